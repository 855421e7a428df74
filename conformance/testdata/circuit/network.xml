<Lems>
    <!-- Each way in which synapses and inputs can be joined to cells. -->
    <Target component="sim"/>
    <Include file="Cells.xml"/>
    <Include file="Networks.xml"/>
    <Include file="Simulation.xml"/>

    <!-- It rests above its threshold, so it fires at the start and again whenever it may. -->
    <iafRefCell id="eager" C="100pF" leakConductance="10nS" leakReversal="-45mV" thresh="-50mV" reset="-62mV" refract="2.1ms"/>
    <iafCell id="calm" C="150pF" leakConductance="12nS" leakReversal="-65mV" thresh="-52mV" reset="-68mV"/>
    <spikeGenerator id="clock" period="7.3ms"/>
    <spikeArray id="list"><spike id="0" time="3.1ms"/><spike id="1" time="3.1ms"/><spike id="2" time="17.7ms"/></spikeArray>

    <expOneSynapse id="fast" gbase="3nS" erev="0mV" tauDecay="2ms"/>
    <blockingPlasticSynapse id="tiring" gbase="9nS" erev="0mV" tauRise="0.7ms" tauDecay="4ms">
        <plasticityMechanism type="tsodyksMarkramDepFacMechanism" initReleaseProb="0.4" tauRec="30ms" tauFac="20ms"/>
    </blockingPlasticSynapse>
    <gapJunction id="gap" conductance="2nS"/>
    <pulseGenerator id="pulse" delay="0ms" duration="12.3ms" amplitude="0.21nA"/>
    <sineGenerator id="wave" delay="4.4ms" duration="19ms" amplitude="0.1nA" period="6ms" phase="1"/>
    <voltageClampTriple id="clamp" active="1" delay="5.5ms" duration="9.1ms" conditioningVoltage="-70mV" testingVoltage="-56mV"
        returnVoltage="-66mV" simpleSeriesResistance="20Mohm"/>

    <network id="net">
        <population id="drivers" component="eager" size="1"/>
        <population id="cells" component="calm" size="4"/>
        <population id="ticks" component="clock" size="1"/>
        <population id="listed" component="list" size="1"/>
        <projection id="uneven" presynapticPopulation="drivers" postsynapticPopulation="cells" synapse="fast">
            <connectionWD id="0" preCellId="../drivers[0]" postCellId="../cells[2]" weight="0.5" delay="1.3ms"/>
            <connectionWD id="1" preCellId="../drivers[0]" postCellId="../cells[0]" weight="2" delay="0.4ms"/>
            <connectionWD id="2" preCellId="../drivers[0]" postCellId="../cells[2]" weight="1.5" delay="6.2ms"/>
        </projection>
        <projection id="loop" presynapticPopulation="cells" postsynapticPopulation="cells" synapse="fast">
            <connectionWD id="0" preCellId="../cells[1]" postCellId="../cells[0]" weight="3" delay="0.9ms"/>
            <connectionWD id="1" preCellId="../cells[0]" postCellId="../cells[1]" weight="1" delay="0.9ms"/>
        </projection>
        <synapticConnection from="ticks[0]" to="cells[1]" synapse="tiring" destination="synapses"/>
        <synapticConnection from="listed[0]" to="cells[2]" synapse="fast" destination="synapses"/>
        <synapticConnection from="ticks[0]" to="cells[3]" synapse="fast" destination="synapses"/>
        <electricalProjection id="coupling" presynapticPopulation="cells" postsynapticPopulation="cells">
            <electricalConnection id="0" preCell="2" postCell="3" synapse="gap"/>
        </electricalProjection>
        <explicitInput target="cells[1]" input="pulse" destination="synapses"/>
        <explicitInput target="cells[0]" input="wave" destination="synapses"/>
        <explicitInput target="cells[3]" input="clamp" destination="synapses"/>
    </network>

    <Simulation id="sim" length="30ms" step="0.0137ms" target="net">
        <OutputFile id="values" fileName="results/network.dat">
            <OutputColumn id="driver" quantity="drivers[0]/v"/>
            <OutputColumn id="v0" quantity="cells[0]/v"/>
            <OutputColumn id="v1" quantity="cells[1]/v"/>
            <OutputColumn id="v2" quantity="cells[2]/v"/>
            <OutputColumn id="v3" quantity="cells[3]/v"/>
            <OutputColumn id="late" quantity="cells[2]/synapses:fast:1/g"/>
            <OutputColumn id="total" quantity="cells[0]/iSyn"/>
            <OutputColumn id="clamp" quantity="cells[3]/clamp/i"/>
        </OutputFile>
        <EventOutputFile id="spikes" fileName="network.spikes" format="TIME_ID">
            <EventSelection id="5" select="cells[1]" eventPort="spike"/>
            <EventSelection id="9" select="listed[0]" eventPort="spike"/>
        </EventOutputFile>
    </Simulation>
</Lems>
