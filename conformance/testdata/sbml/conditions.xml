<Lems>
    <!-- Conditions that an event which acts only when its test turns true, on fresh values, would get wrong. -->
    <Target component="sim"/>
    <Include file="Simulation.xml"/>

    <ComponentType name="Conditions">
        <Constant name="MS" dimension="time" value="1ms"/>
        <EventPort name="out" direction="out"/>
        <Dynamics>
            <StateVariable name="stock" dimension="none"/>
            <StateVariable name="filled" dimension="none"/>
            <StateVariable name="x" dimension="none"/>
            <StateVariable name="seen" dimension="none"/>
            <StateVariable name="peak" dimension="none"/>
            <StateVariable name="a" dimension="none"/>
            <StateVariable name="b" dimension="none"/>
            <StateVariable name="go" dimension="none"/>
            <StateVariable name="early" dimension="none"/>
            <StateVariable name="late" dimension="none"/>
            <StateVariable name="level" dimension="none"/>
            <StateVariable name="wave" dimension="none"/>
            <DerivedVariable name="double" dimension="none" value="2 * x"/>
            <TimeDerivative variable="stock" value="0.3 / MS"/>
            <TimeDerivative variable="x" value="(1 + t / MS) / (7 * MS)"/>
            <TimeDerivative variable="level" value="sin(t / MS) / MS - 0.4 / MS"/>
            <OnStart>
                <StateAssignment variable="a" value="1"/>
                <StateAssignment variable="b" value="a + 1"/>
                <StateAssignment variable="a" value="a + b"/>
            </OnStart>

            <!-- The second leaves the first true after it has run, twice. -->
            <OnCondition test="stock .gt. 1"><StateAssignment variable="stock" value="stock - 1"/><EventOut port="out"/></OnCondition>
            <OnCondition test="t .gt. 4 * MS .and. filled .lt. 0.5">
                <StateAssignment variable="filled" value="1"/>
                <StateAssignment variable="stock" value="stock + 3"/>
            </OnCondition>

            <!-- The second sees the derived variable from before the reset, and each of its steps sees the last. -->
            <OnCondition test="x .gt. 1"><StateAssignment variable="x" value="0"/></OnCondition>
            <OnCondition test="double .gt. 2 .and. x .lt. 0.5 .and. seen .lt. 0.5">
                <StateAssignment variable="seen" value="1"/>
                <StateAssignment variable="peak" value="double / 4 + t / MS"/>
                <StateAssignment variable="a" value="a + b"/>
                <StateAssignment variable="b" value="a - 2 * b"/>
            </OnCondition>

            <!-- The middle one sets off both others, and the last goes first. -->
            <OnCondition test="go .gt. 0.5 .and. early .eq. 0"><StateAssignment variable="early" value="1 + late * late"/></OnCondition>
            <OnCondition test="t .gt. 6 * MS .and. go .lt. 0.5"><StateAssignment variable="go" value="1"/></OnCondition>
            <OnCondition test="go .gt. 0.5 .and. late .eq. 0"><StateAssignment variable="late" value="3 + early * early"/></OnCondition>

            <!-- A clamp that holds at the start, and a held assignment. -->
            <OnCondition test="level .leq. 0"><StateAssignment variable="level" value="0"/></OnCondition>
            <OnCondition test="t .gt. 2 * MS .and. t .lt. 7 * MS"><StateAssignment variable="wave" value="cos(t / MS)"/></OnCondition>
        </Dynamics>
    </ComponentType>

    <ComponentType name="Listener">
        <Constant name="MS" dimension="time" value="1ms"/>
        <EventPort name="in" direction="in"/>
        <Dynamics>
            <StateVariable name="y" dimension="none"/>
            <Regime name="open" initial="true">
                <OnEvent port="in"><StateAssignment variable="y" value="y + 1"/></OnEvent>
                <OnCondition test="t .gt. 5.5 * MS"><Transition regime="shut"/></OnCondition>
            </Regime>
            <Regime name="shut">
                <OnEntry><StateAssignment variable="y" value="y * 10"/></OnEntry>
                <OnEvent port="in"><StateAssignment variable="y" value="y / 2"/></OnEvent>
                <TimeDerivative variable="y" value="-y / (9 * MS)"/>
            </Regime>
        </Dynamics>
    </ComponentType>

    <ComponentType name="Wire">
        <Parameter name="delay" dimension="time"/>
        <Path name="from"/>
        <Path name="to"/>
        <Structure>
            <With instance="from" as="a"/>
            <With instance="to" as="b"/>
            <EventConnection from="a" to="b" delay="delay"/>
        </Structure>
    </ComponentType>

    <ComponentType name="Group">
        <ComponentReference name="of" type="Component"/>
        <Parameter name="size" dimension="none"/>
        <Structure><MultiInstantiate number="size" component="of"/></Structure>
    </ComponentType>

    <ComponentType name="World">
        <Children name="groups" type="Group"/>
        <Children name="wires" type="Wire"/>
    </ComponentType>

    <Conditions id="conditions"/>
    <Listener id="listener"/>
    <World id="world">
        <Group id="p" of="conditions" size="1"/>
        <Group id="q" of="listener" size="2"/>
        <Wire from="p[0]" to="q[0]" delay="0ms"/>
        <!-- Several events are under way at once, and three of them left at one instant. -->
        <Wire from="p[0]" to="q[1]" delay="1.9ms"/>
    </World>

    <Simulation id="sim" length="12ms" step="0.0371ms" target="world">
        <OutputFile id="out" fileName="conditions.dat">
            <OutputColumn id="stock" quantity="p[0]/stock"/>
            <OutputColumn id="x" quantity="p[0]/x"/>
            <OutputColumn id="peak" quantity="p[0]/peak"/>
            <OutputColumn id="a" quantity="p[0]/a"/>
            <OutputColumn id="b" quantity="p[0]/b"/>
            <OutputColumn id="early" quantity="p[0]/early"/>
            <OutputColumn id="late" quantity="p[0]/late"/>
            <OutputColumn id="level" quantity="p[0]/level"/>
            <OutputColumn id="wave" quantity="p[0]/wave"/>
            <OutputColumn id="near" quantity="q[0]/y"/>
            <OutputColumn id="far" quantity="q[1]/y"/>
        </OutputFile>
        <EventOutputFile id="events" fileName="conditions.events" format="ID_TIME">
            <EventSelection id="7" select="p[0]" eventPort="out"/>
        </EventOutputFile>
    </Simulation>
</Lems>
