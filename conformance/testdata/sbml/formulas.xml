<Lems xmlns:hub="urn:lemshub:lems" hub:version="1">
    <!-- Every operator and function, on variables and in files whose names mean something else to a target. -->
    <Target component="import"/>
    <Include file="Simulation.xml"/>

    <ComponentType name="Formulas">
        <Parameter name="pi" dimension="none" description="&lt;b&gt; &amp; ]]&gt; é"/>
        <Parameter name="delay" dimension="time"/>
        <Constant name="Inf" dimension="voltage" value="2mV"/>
        <DerivedParameter name="avogadro" dimension="none" value="7 / 2 + pi"/>
        <Dynamics>
            <StateVariable name="time" dimension="none"/>
            <StateVariable name="zero" dimension="none"/>
            <DerivedVariable name="powers" dimension="none" value="-(time^2) + (-time)^3 + (2^time)^2 + 2^(time^2) + 2^(-time)"/>
            <DerivedVariable name="grouping" dimension="none" value="1 - (time - 3) - 1 / (2 / time) + 7 / 2 * (time * -2) + avogadro"/>
            <DerivedVariable name="circular" dimension="none" value="sin(time) + 2 * cos(time) + 3 * tan(time / 4)"/>
            <DerivedVariable name="inverse" dimension="none" value="asin(time / 4) + 2 * acos(time / 5) + 3 * atan(time)"/>
            <DerivedVariable name="hyperbolic" dimension="none" value="sinh(time) + 2 * cosh(time) + 3 * tanh(time)"/>
            <DerivedVariable name="logs" dimension="none" value="log(time) + 2 * ln(time + 1) + exp(-time) + sqrt(time)"/>
            <DerivedVariable name="whole" dimension="none" value="abs(1 - time) + ceil(-time) + factorial(ceil(time) + 1)"/>
            <DerivedVariable name="steps" dimension="none" value="H(zero) + 2 * H(time - 1.2)"/>
            <DerivedVariable name="extremes" dimension="none" value="1.5e-30 * time * 2.5e31"/>
            <ConditionalDerivedVariable name="cases" dimension="voltage">
                <Case condition="time .lt. 0.8 .or. time .geq. 2.3 .and. zero .eq. 0" value="Inf"/>
                <Case condition="time .leq. 1.3 .and. zero .neq. 1" value="0"/>
                <Case condition="zero .gt. 0 .or. zero .lt. 0" value="9 * Inf"/>
                <Case condition="zero .geq. 0 .and. zero .leq. 0 .and. time .gt. 2" value="3 * Inf"/>
                <Case value="-Inf * t / delay"/>
            </ConditionalDerivedVariable>
            <TimeDerivative variable="time" value="1 / delay"/>
            <OnStart><StateAssignment variable="time" value="pi / 8"/></OnStart>
        </Dynamics>
    </ComponentType>

    <Formulas id="np" pi="4" delay="10ms"/>

    <Simulation id="import" length="20ms" step="0.37ms" target="np">
        <Display id="class" title="it's &quot;x&quot;&#10;\" timeScale="1ms" xmin="0" xmax="20" ymin="0" ymax="9">
            <Line id="a'b" quantity="logs" scale="1" color="#000000" timeScale="1ms"/>
        </Display>
        <OutputFile id="o'" path="new" fileName="it's &quot;100%d&quot; é.dat">
            <OutputColumn id="v 0" quantity="time"/>
            <OutputColumn id="v-0" quantity="powers"/>
            <OutputColumn id="&#10;" quantity="grouping"/>
            <OutputColumn id="c3" quantity="circular"/>
            <OutputColumn id="c4" quantity="inverse"/>
            <OutputColumn id="c5" quantity="hyperbolic"/>
            <OutputColumn id="c6" quantity="logs"/>
            <OutputColumn id="c7" quantity="whole"/>
            <OutputColumn id="c8" quantity="steps"/>
            <OutputColumn id="c9" quantity="extremes"/>
            <OutputColumn id="time" quantity="cases"/>
            <OutputColumn id="c11" quantity="pi"/>
            <OutputColumn id="again" quantity="powers"/>
        </OutputFile>
    </Simulation>
</Lems>
