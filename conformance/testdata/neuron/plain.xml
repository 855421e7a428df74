<Lems>
    <!-- LEMS with none of NeuroML's cells: a root with dynamics, populations within populations, several ports. -->
    <Target component="sim"/>
    <Include file="Simulation.xml"/>

    <!-- Grows towards what the world provides, and reports on two ports. -->
    <ComponentType name="Grain">
        <Parameter name="tau" dimension="time"/>
        <Property name="rank" dimension="none" defaultValue="0"/>
        <Requirement name="supply" dimension="none"/>
        <Requirement name="temperature" dimension="temperature"/>
        <Constant name="KELVIN" dimension="temperature" value="1K"/>
        <Exposure name="y" dimension="none"/>
        <Exposure name="factor" dimension="none"/>
        <EventPort name="full" direction="out"/>
        <EventPort name="empty" direction="out"/>
        <Dynamics>
            <StateVariable name="y" exposure="y" dimension="none"/>
            <StateVariable name="first" dimension="none"/>
            <DerivedVariable name="factor" exposure="factor" dimension="none" value="1 + y * temperature / (300 * KELVIN)"/>
            <OnStart>
                <StateAssignment variable="first" value="factor"/>
                <StateAssignment variable="y" value="supply / 10"/>
            </OnStart>
            <Regime name="filling" initial="true">
                <TimeDerivative variable="y" value="(supply * (1 + rank) - y) / tau"/>
                <OnCondition test="y .gt. 1"><EventOut port="full"/><Transition regime="draining"/></OnCondition>
            </Regime>
            <Regime name="draining">
                <TimeDerivative variable="y" value="-0.9 / tau"/>
                <OnCondition test="y .lt. 0.2"><EventOut port="empty"/><Transition regime="filling"/></OnCondition>
            </Regime>
        </Dynamics>
    </ComponentType>

    <ComponentType name="Heap">
        <Parameter name="size" dimension="none"/>
        <ComponentReference name="grain" type="Grain"/>
        <Structure>
            <MultiInstantiate number="size" component="grain"><Assign property="rank" value="index"/></MultiInstantiate>
        </Structure>
    </ComponentType>

    <ComponentType name="Heaps">
        <Parameter name="size" dimension="none"/>
        <ComponentReference name="of" type="Component"/>
        <Structure><MultiInstantiate number="size" component="of"/></Structure>
    </ComponentType>

    <ComponentType name="Filter">
        <Parameter name="tau" dimension="time"/>
        <Exposure name="open" dimension="none"/>
        <EventPort name="in" direction="in"/>
        <Dynamics>
            <StateVariable name="open" exposure="open" dimension="none"/>
            <TimeDerivative variable="open" value="(1 - open) / tau"/>
            <OnStart><StateAssignment variable="open" value="0.9"/></OnStart>
            <OnEvent port="in"><StateAssignment variable="open" value="open / 2"/></OnEvent>
        </Dynamics>
    </ComponentType>

    <ComponentType name="Tally">
        <Parameter name="late" dimension="time"/>
        <Constant name="MS" dimension="time" value="1ms"/>
        <Constant name="MV" dimension="voltage" value="1mV"/>
        <Attachments name="filters" type="Filter"/>
        <EventPort name="up" direction="in"/>
        <EventPort name="down" direction="in"/>
        <EventPort name="ready" direction="out"/>
        <Dynamics>
            <StateVariable name="v" dimension="voltage"/>
            <StateVariable name="steps" dimension="none"/>
            <StateVariable name="started" dimension="none"/>
            <StateVariable name="peak" dimension="voltage"/>
            <StateVariable name="sample" dimension="none"/>
            <DerivedVariable name="through" dimension="none" select="filters[*]/open" reduce="multiply"/>
            <TimeDerivative variable="v" value="(through * MV - v) / (5 * MS)"/>
            <OnEvent port="up"><StateAssignment variable="v" value="v + 2 * MV"/></OnEvent>
            <OnEvent port="down"><StateAssignment variable="v" value="v - MV"/></OnEvent>
            <OnCondition test="started .eq. 0"><StateAssignment variable="started" value="1"/><EventOut port="ready"/></OnCondition>
            <OnCondition test="t .gt. late"><StateAssignment variable="steps" value="steps + 1"/></OnCondition>
            <OnCondition test="v .gt. peak"><StateAssignment variable="peak" value="v"/></OnCondition>
            <OnCondition test="t .lt. late"><StateAssignment variable="sample" value="through"/></OnCondition>
        </Dynamics>
    </ComponentType>

    <ComponentType name="Wire">
        <Parameter name="delay" dimension="time"/>
        <Path name="from"/>
        <Path name="to"/>
        <Text name="sourcePort"/>
        <Text name="targetPort"/>
        <Structure>
            <With instance="from" as="a"/>
            <With instance="to" as="b"/>
            <EventConnection from="a" to="b" sourcePort="sourcePort" targetPort="targetPort" delay="delay"/>
        </Structure>
    </ComponentType>

    <ComponentType name="Plug">
        <ComponentReference name="filter" type="Filter"/>
        <Path name="from"/>
        <Path name="to"/>
        <Text name="sourcePort"/>
        <Structure>
            <With instance="from" as="a"/>
            <With instance="to" as="b"/>
            <EventConnection from="a" to="b" receiver="filter" sourcePort="sourcePort"/>
        </Structure>
    </ComponentType>

    <ComponentType name="World">
        <Parameter name="period" dimension="time"/>
        <Parameter name="warm" dimension="temperature"/>
        <Children name="heaps" type="Heaps"/>
        <Children name="wires" type="Wire"/>
        <Children name="plugs" type="Plug"/>
        <Exposure name="supply" dimension="none"/>
        <Exposure name="temperature" dimension="temperature"/>
        <Dynamics>
            <StateVariable name="temperature" exposure="temperature" dimension="temperature"/>
            <DerivedVariable name="supply" exposure="supply" dimension="none" value="1.5 + 0.3 * sin(t / period)"/>
            <OnStart><StateAssignment variable="temperature" value="warm"/></OnStart>
            <OnCondition test="t .gt. 5 * period"><StateAssignment variable="temperature" value="warm / 2"/></OnCondition>
        </Dynamics>
    </ComponentType>

    <Grain id="grain" tau="6ms"/>
    <Heap id="heap" size="3" grain="grain"/>
    <Filter id="filter" tau="8ms"/>
    <Tally id="tally" late="30ms"/>

    <World id="world" period="4ms" warm="300K">
        <Heaps id="heaps" size="2" of="heap"/>
        <Heaps id="tallies" size="2" of="tally"/>
        <Wire from="heaps[1][2]" to="tallies[0]" sourcePort="full" targetPort="up" delay="1ms"/>
        <Wire from="heaps[0][1]" to="tallies[0]" sourcePort="empty" targetPort="down" delay="0ms"/>
        <Plug from="heaps[0][0]" to="tallies[0]" sourcePort="full" filter="filter"/>
        <Plug from="heaps[0][2]" to="tallies[0]" sourcePort="empty" filter="filter"/>
    </World>

    <Simulation id="sim" length="40ms" step="0.001ms" target="world">
        <OutputFile id="out" fileName="plain.dat">
            <OutputColumn id="c0" quantity="supply"/>
            <OutputColumn id="c1" quantity="temperature"/>
            <OutputColumn id="c2" quantity="heaps[0][0]/y"/>
            <OutputColumn id="c3" quantity="heaps[1][2]/y"/>
            <OutputColumn id="c4" quantity="heaps[1][2]/factor"/>
            <OutputColumn id="c5" quantity="heaps[1][2]/rank"/>
            <OutputColumn id="c6" quantity="heaps[1][1]/first"/>
            <OutputColumn id="c7" quantity="heaps[0][1]/supply"/>
            <OutputColumn id="c8" quantity="tallies[0]/v"/>
            <OutputColumn id="c9" quantity="tallies[0]/through"/>
            <OutputColumn id="c10" quantity="tallies[0]/steps"/>
            <OutputColumn id="c11" quantity="tallies[0]/peak"/>
            <OutputColumn id="c12" quantity="tallies[0]/sample"/>
            <OutputColumn id="c13" quantity="tallies[1]/v"/>
            <OutputColumn id="c14" quantity="tallies[0]/filters:filter:1/open"/>
        </OutputFile>
        <EventOutputFile id="events" fileName="plain.events" format="TIME_ID">
            <EventSelection id="0" select="heaps[1][1]" eventPort="full"/>
            <EventSelection id="1" select="heaps[1][1]" eventPort="empty"/>
            <EventSelection id="2" select="tallies[1]" eventPort="ready"/>
        </EventOutputFile>
    </Simulation>
</Lems>
