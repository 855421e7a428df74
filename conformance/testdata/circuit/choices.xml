<Lems>
    <!-- What NineML has no expression for, and what a class without nesting must hold in one piece. -->
    <Target component="sim"/>
    <Include file="NeuroMLCoreDimensions.xml"/>
    <Include file="Simulation.xml"/>

    <ComponentType name="Blinker">
        <Parameter name="period" dimension="time"/>
        <Exposure name="lit" dimension="none"/>
        <Dynamics>
            <StateVariable name="lit" dimension="none" exposure="lit"/>
            <StateVariable name="since" dimension="time"/>
            <Regime name="on">
                <OnEntry><StateAssignment variable="since" value="t"/></OnEntry>
                <TimeDerivative variable="lit" value="1 / period"/>
                <OnCondition test="t .gt. since + period"><Transition regime="off"/></OnCondition>
            </Regime>
            <Regime name="off" initial="true">
                <OnEntry><StateAssignment variable="since" value="t"/></OnEntry>
                <OnCondition test="t .gt. since + period"><Transition regime="on"/></OnCondition>
            </Regime>
        </Dynamics>
    </ComponentType>

    <ComponentType name="Choices">
        <Parameter name="lambda" dimension="voltage"/>
        <Parameter name="area_" dimension="area"/>
        <Constant name="MS" dimension="time" value="1ms"/>
        <Constant name="MV" dimension="voltage" value="1mV"/>
        <Children name="blinkers" type="Blinker"/>
        <Dynamics>
            <StateVariable name="v" dimension="voltage"/>
            <StateVariable name="V" dimension="none"/>
            <StateVariable name="a" dimension="none"/>
            <StateVariable name="b" dimension="none"/>
            <StateVariable name="next" dimension="time"/>
            <DerivedVariable name="x" dimension="none" value="v / lambda"/>
            <DerivedVariable name="inverse" dimension="none" value="1 / x"/>
            <DerivedVariable name="lit" dimension="none" select="blinkers[*]/lit" reduce="add"/>
            <DerivedVariable name="side" dimension="length" value="sqrt(area_ * (1 + x^2))"/>
            <DerivedVariable name="mixed" dimension="none" value="abs(v) / MV + 3 * H(v) + tan(x / 3) + ceil(lambda / MV) + 1 / 2"/>
            <!-- The run starts at x = 0, where the cases that are not chosen are not finite. -->
            <ConditionalDerivedVariable name="ratio" dimension="none">
                <Case condition="x .neq. 0" value="sin(x) * inverse"/>
                <Case value="1"/>
            </ConditionalDerivedVariable>
            <ConditionalDerivedVariable name="drop" dimension="voltage">
                <Case condition="v .gt. 0 .and. log(x) .gt. -2" value="MV * log(x)"/>
                <Case condition="v .leq. -0.5 * MV .or. t .geq. 9.01 * MS" value="v"/>
                <Case value="0"/>
            </ConditionalDerivedVariable>
            <ConditionalDerivedVariable name="flash" dimension="per_time">
                <Case condition="t .gt. 5.001 * MS .and. t .lt. 5.002 * MS" value="1000 / MS"/>
                <Case value="0"/>
            </ConditionalDerivedVariable>
            <TimeDerivative variable="v" value="MV * cos(t / MS) / MS"/>
            <TimeDerivative variable="V" value="flash"/>
            <OnStart>
                <StateAssignment variable="a" value="1"/>
                <StateAssignment variable="b" value="5"/>
            </OnStart>
            <!-- It holds at the start, and each of a and b needs the other's old value. -->
            <OnCondition test="t .geq. next">
                <StateAssignment variable="next" value="next + 2.77 * MS"/>
                <StateAssignment variable="a" value="a + b"/>
                <StateAssignment variable="b" value="a - b + H(a - 8)"/>
            </OnCondition>
        </Dynamics>
    </ComponentType>

    <Choices id="choices" lambda="1.5mV" area_="9um2">
        <Blinker id="quick" period="1.13ms"/>
        <Blinker id="slow" period="3.07ms"/>
    </Choices>

    <Simulation id="sim" length="10ms" step="0.0371ms" target="choices">
        <OutputFile id="values" fileName="choices.dat">
            <OutputColumn id="ratio" quantity="ratio"/>
            <OutputColumn id="drop" quantity="drop"/>
            <OutputColumn id="mixed" quantity="mixed"/>
            <OutputColumn id="side" quantity="side"/>
            <OutputColumn id="V" quantity="V"/>
            <OutputColumn id="a" quantity="a"/>
            <OutputColumn id="b" quantity="b"/>
            <OutputColumn id="lit" quantity="lit"/>
            <OutputColumn id="lambda" quantity="lambda"/>
        </OutputFile>
    </Simulation>
</Lems>
