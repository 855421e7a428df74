<Lems>
    <!-- A stiff system at rest, with short pulses in time that a solver could step over. -->
    <Target component="sim"/>
    <Include file="Simulation.xml"/>

    <ComponentType name="Pulsed">
        <Constant name="SEC" dimension="time" value="1s"/>
        <Dynamics>
            <StateVariable name="x" dimension="none"/>
            <StateVariable name="fast" dimension="none"/>
            <StateVariable name="total" dimension="none"/>
            <DerivedVariable name="phase" dimension="none" value="ceil(t / (31 * SEC)) - t / (31 * SEC)"/>
            <ConditionalDerivedVariable name="periodic" dimension="none">
                <Case condition="phase .gt. 0.3 .and. phase .lt. 0.31" value="1"/>
                <Case value="0"/>
            </ConditionalDerivedVariable>
            <!-- One of the cases always holds, also at the moment when they change over. -->
            <ConditionalDerivedVariable name="share" dimension="none">
                <Case condition="total .lt. 0.45" value="1"/>
                <Case condition="total .geq. 0.45" value="2"/>
            </ConditionalDerivedVariable>
            <DerivedVariable name="gain" dimension="none" value="share / (share * share)"/>
            <TimeDerivative variable="x" value="(H(t / SEC - 70.1) * H(70.3 - t / SEC) - x / 20) / SEC"/>
            <TimeDerivative variable="fast" value="1e6 * (x - fast) / SEC"/>
            <TimeDerivative variable="total" value="gain * periodic / SEC"/>
        </Dynamics>
    </ComponentType>

    <Pulsed id="pulsed"/>

    <Simulation id="sim" length="100s" step="2s" target="pulsed">
        <Meta for="jnml" method="adaptive"/>
        <OutputFile id="out" fileName="pulses.dat">
            <OutputColumn id="fast" quantity="fast"/>
            <OutputColumn id="total" quantity="total"/>
        </OutputFile>
    </Simulation>
</Lems>
