<Lems xmlns:hub="urn:lemshub:lems" hub:version="1">
    <!-- Events as SBML has them, beside a plain condition. Tests put more where the comment says. -->
    <Target component="sim"/>
    <Include file="Simulation.xml"/>

    <ComponentType name="Tank">
        <Constant name="SEC" dimension="time" value="1s"/>
        <Dynamics>
            <StateVariable name="level" dimension="none"/>
            <StateVariable name="size" dimension="none"/>
            <StateVariable name="amount" dimension="none"/>
            <StateVariable name="digits" dimension="none"/>
            <StateVariable name="lapsed" dimension="none"/>
            <StateVariable name="extra" dimension="none"/>
            <DerivedVariable name="content" dimension="none" value="level * size"/>
            <TimeDerivative variable="level" value="-level / SEC"/>
            <OnStart>
                <StateAssignment variable="level" value="1"/>
                <StateAssignment variable="size" value="2"/>
            </OnStart>
            <OnCondition test="t .gt. 2 * SEC .and. digits .eq. 0"><StateAssignment variable="digits" value="1"/></OnCondition>
            <hub:Event name="dose" trigger="level .lt. 0.5" delay="0.3 * SEC">
                <StateAssignment variable="size" value="size + level"/>
                <StateAssignment variable="level" value="1"/>
                <hub:Assignment variable="amount" value="content + t / SEC"/>
            </hub:Event>
            <hub:Event name="unranked" trigger="t .gt. 2 * SEC" useValuesFromTriggerTime="false">
                <StateAssignment variable="digits" value="10 * digits + 4"/>
                <hub:Assignment variable="lapsed" value="digits / 1000"/>
            </hub:Event>
            <hub:Event name="low" trigger="t .gt. 2 * SEC" priority="-5" useValuesFromTriggerTime="false">
                <StateAssignment variable="digits" value="10 * digits + 3"/>
            </hub:Event>
            <hub:Event name="high" trigger="t .gt. 2 * SEC" priority="100 * size" useValuesFromTriggerTime="false">
                <StateAssignment variable="digits" value="10 * digits + 2"/>
            </hub:Event>
            <hub:Event name="lapses" trigger="level .gt. 0.9" delay="0.5 * SEC" persistent="false" initialValue="false">
                <StateAssignment variable="lapsed" value="lapsed + 7"/>
            </hub:Event>
            <hub:Event name="atOnce" trigger="level .gt. 0" initialValue="false"><StateAssignment variable="lapsed" value="0.5"/></hub:Event>
            <hub:Check test="level .geq. 0" message="level &lt; 0"/>
            <!-- more -->
        </Dynamics>
    </ComponentType>

    <Tank id="tank"/>

    <Simulation id="sim" length="4s" step="0.0371s" target="tank">
        <OutputFile id="out" fileName="triggers.dat">
            <OutputColumn id="level" quantity="level"/>
            <OutputColumn id="size" quantity="size"/>
            <OutputColumn id="amount" quantity="amount"/>
            <OutputColumn id="digits" quantity="digits"/>
            <OutputColumn id="lapsed" quantity="lapsed"/>
            <OutputColumn id="extra" quantity="extra"/>
        </OutputFile>
    </Simulation>
</Lems>
