<Lems xmlns:hub="urn:lemshub:lems" hub:version="2">
    <!-- What an imported network has: rules, values that differ between instances, impulses and analogue wires. -->
    <Target component="sim"/>
    <Include file="Networks.xml"/>
    <Include file="Simulation.xml"/>

    <ComponentType name="node">
        <Property name="at" dimension="time" defaultValue="0.001"/>
        <Constant name="MS" dimension="time" value="1ms"/>
        <EventPort name="spike" direction="out"/>
        <EventPort name="in" direction="in"/>
        <Attachments name="inputs"/>
        <Dynamics>
            <StateVariable name="fired" dimension="none"/>
            <StateVariable name="amount" dimension="none"/>
            <StateVariable name="x" dimension="none"/>
            <DerivedVariable name="drive" dimension="none" select="inputs[*]/drive" reduce="add"/>
            <TimeDerivative variable="x" value="(drive - x) / (4 * MS)"/>
            <OnCondition test="t .gt. at .and. fired .lt. 0.5">
                <StateAssignment variable="fired" value="1"/>
                <EventOut port="spike"/>
            </OnCondition>
            <OnEvent port="in"><StateAssignment variable="x" value="x + amount"/></OnEvent>
        </Dynamics>
    </ComponentType>

    <ComponentType name="weight">
        <Property name="w" dimension="none" defaultValue="1"/>
        <EventPort name="in" direction="in"/>
        <EventPort name="out" direction="out"/>
        <Dynamics><OnEvent port="in"><EventOut port="out"/></OnEvent></Dynamics>
    </ComponentType>

    <ComponentType name="passer">
        <EventPort name="in" direction="in"/>
        <EventPort name="out" direction="out"/>
        <Dynamics>
            <StateVariable name="got" dimension="none"/>
            <StateVariable name="sent" dimension="none"/>
            <OnEvent port="in"><StateAssignment variable="sent" value="got"/><EventOut port="out"/></OnEvent>
        </Dynamics>
    </ComponentType>

    <node id="node"/>
    <weight id="weight"/>
    <passer id="passer"/>

    <network id="net">
        <population id="few" component="node" size="2"><hub:Values property="at" unit="ms">0.77 1.91</hub:Values></population>
        <population id="many" component="node" size="5">
            <hub:Values property="at" unit="ms" distribution="uniform" minimum="1" maximum="2"/>
        </population>
        <hub:Projection id="spread" source="few" target="many" rule="fanIn" number="1">
            <hub:Delay value="0.31" unit="ms"/>
            <hub:Part name="update" component="weight" per="connection"><hub:Values property="w" value="0.7"/></hub:Part>
            <hub:Part name="post" component="passer" per="target"/>
            <hub:EventWire from="source.spike" to="update.in"/>
            <hub:EventWire from="update.out" to="post.in" value="w" into="got"/>
            <hub:EventWire from="post.out" to="target.in" value="sent" into="amount"/>
        </hub:Projection>
        <hub:Projection id="gather" source="many" target="few" rule="allToAll">
            <hub:Part name="update" component="weight" per="connection"><hub:Values property="w" value="0.5"/></hub:Part>
            <hub:EventWire from="source.spike" to="update.in"/>
            <hub:EventWire from="update.out" to="target.in" value="w" into="amount"/>
        </hub:Projection>
        <hub:Projection id="cross" source="few" target="few" rule="list">
            <hub:Pairs>1 0  0 1</hub:Pairs>
            <hub:Delay unit="ms">5.3 4.1</hub:Delay>
            <hub:Part name="update" component="weight" per="connection"><hub:Values property="w">-2 3</hub:Values></hub:Part>
            <hub:EventWire from="source.spike" to="update.in"/>
            <hub:EventWire from="update.out" to="target.in" value="w" into="amount"/>
        </hub:Projection>
        <hub:Projection id="pull" source="few" target="many" rule="list">
            <hub:Pairs>0 4  1 4  1 2</hub:Pairs>
            <hub:Wire from="source.x" to="target.drive"/>
        </hub:Projection>
    </network>

    <Simulation id="sim" length="10ms" step="0.0137ms" target="net">
        <OutputFile id="values" fileName="rules.dat">
            <OutputColumn id="a" quantity="few[0]/x"/>
            <OutputColumn id="b" quantity="few[1]/x"/>
            <OutputColumn id="last" quantity="few[1]/amount"/>
            <OutputColumn id="c" quantity="many[0]/x"/>
            <OutputColumn id="d" quantity="many[4]/x"/>
        </OutputFile>
    </Simulation>
</Lems>
