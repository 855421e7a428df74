<Lems>
    <!-- Ids that are keywords, NEURON's own names, alike once made safe, or code. The test adds populations and connections. -->
    <Target component="import os" reportFile="{0} %s &quot;'.txt"/>
    <Include file="Cells.xml"/>
    <Include file="Networks.xml"/>
    <Include file="Simulation.xml"/>

    <ComponentType name="ENDCOMMENT" extends="baseVoltageDepVariable">
        <Parameter name="half" dimension="voltage" description="*/ &quot; \&#10;VERBATIM ??/ é \"/>
        <Dynamics><DerivedVariable name="x" exposure="x" dimension="none" value="1 / (1 + (v / half)^2)"/></Dynamics>
    </ComponentType>

    <spikeGenerator id="IClamp" period="3ms"/>
    <expOneSynapse id="class" gbase="1nS" erev="0mV" tauDecay="2ms"/>
    <pulseGenerator id="Class" delay="1ms" duration="5ms" amplitude="5pA"/>
    <ionChannelPassive id="sec" conductance="10pS"/>
    <ionChannelHH id="2 &quot;fast&quot;&#10;quit()" conductance="10pS">
        <gateHHtauInf id="m-1" instances="1">
            <timeCourse type="fixedTimeCourse" tau="1ms"/>
            <steadyState type="ENDCOMMENT" half="30mV"/>
        </gateHHtauInf>
        <gateHHtauInf id="m.1" instances="2">
            <timeCourse type="fixedTimeCourse" tau="3ms"/>
            <steadyState type="ENDCOMMENT" half="90mV"/>
        </gateHHtauInf>
    </ionChannelHH>
    <cell id="proc">
        <morphology id="m">
            <segment id="0" name="insert"><proximal x="0" y="0" z="0" diameter="20"/><distal x="0" y="0" z="0" diameter="20"/></segment>
            <segmentGroup id="x"><member segment="0"/></segmentGroup>
            <segmentGroup id="proc"><include segmentGroup="x"/></segmentGroup>
            <segmentGroup id="ek"/>
        </morphology>
        <biophysicalProperties id="b">
            <membraneProperties>
                <channelDensity id="}&#10;quit()" ionChannel="sec" condDensity="0.3mS_per_cm2" erev="-60mV" ion="f" segmentGroup="proc"/>
                <channelDensity id="d" ionChannel="2 &quot;fast&quot;&#10;quit()" condDensity="2mS_per_cm2" erev="-90mV" ion="d"/>
                <spikeThresh value="-65mV"/>
                <specificCapacitance value="1uF_per_cm2"/>
                <initMembPotential value="-62mV"/>
            </membraneProperties>
            <intracellularProperties/>
        </biophysicalProperties>
    </cell>

    <network id="&quot;&quot;&quot;">
        <population id="a-b" component="proc" size="2"/>
        <population id="a.b" component="proc" size="2"/>
        <!-- more -->
    </network>

    <Simulation id="import os" length="10ms" step="0.001ms" target="&quot;&quot;&quot;">
        <OutputFile id="for" fileName="it's &quot;100%d&quot; \n é.dat">
            <OutputColumn id="v 0" quantity="a-b[0]/v"/>
            <OutputColumn id="v-0" quantity="a-b[1]/v"/>
            <OutputColumn id="v.0" quantity="a.b[0]/v"/>
            <OutputColumn id="&#10;" quantity="a.b[1]/v"/>
            <OutputColumn id="q" quantity="a.b[1]/b/membraneProperties/d/ionChannel/m-1/q"/>
            <OutputColumn id="q2" quantity="a.b[1]/b/membraneProperties/d/ionChannel/m.1/q"/>
            <OutputColumn id="since" quantity="self[0]/tsince"/>
        </OutputFile>
        <EventOutputFile id="while" fileName="events.txt" format="ID_TIME">
            <EventSelection id="{%s}" select="forall[0]" eventPort="spike"/>
            <EventSelection id="above at the start" select="a-b[0]" eventPort="spike"/>
        </EventOutputFile>
    </Simulation>
</Lems>
