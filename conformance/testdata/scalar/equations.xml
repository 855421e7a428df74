<Lems xmlns:hub="urn:lemshub:lems" hub:version="1">
    <!-- A tiny unknown that a starting value rests on, and delayed values with a fixed and a moving delay. -->
    <Target component="sim"/>
    <Include file="Simulation.xml"/>

    <ComponentType name="Loop">
        <Constant name="SEC" dimension="time" value="1s"/>
        <Dynamics>
            <StateVariable name="x" dimension="none"/>
            <StateVariable name="free" dimension="none"/>
            <StateVariable name="y" dimension="none"/>
            <DerivedVariable name="square" dimension="none" value="x * x"/>
            <hub:DelayedVariable name="earlier" dimension="none" value="square + t / (5 * SEC)" delay="0.7 * SEC"/>
            <hub:DelayedVariable name="moving" dimension="none" value="y" delay="0.1 * SEC + t / 3"/>
            <hub:Equation unknown="free" zero="free + 1e24 * free^3 - 1e-12 * (3 + x)"/>
            <TimeDerivative variable="x" value="(0.5 - earlier) / SEC"/>
            <TimeDerivative variable="y" value="(1e12 * free - moving) / SEC"/>
            <OnStart>
                <StateAssignment variable="x" value="1"/>
                <StateAssignment variable="free" value="1e-12"/>
                <StateAssignment variable="y" value="2e12 * free"/>
            </OnStart>
        </Dynamics>
    </ComponentType>

    <Loop id="loop"/>

    <Simulation id="sim" length="3s" step="0.05s" target="loop">
        <OutputFile id="out" fileName="equations.dat">
            <OutputColumn id="x" quantity="x"/>
            <OutputColumn id="free" quantity="free"/>
            <OutputColumn id="y" quantity="y"/>
            <OutputColumn id="earlier" quantity="earlier"/>
        </OutputFile>
    </Simulation>
</Lems>
