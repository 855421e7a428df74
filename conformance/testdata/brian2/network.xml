<Lems>
    <!-- Synapses of each kind, both as Brian's Synapses and, where a derived variable is recorded, as groups. -->
    <Target component="sim"/>
    <Include file="Cells.xml"/>
    <Include file="Networks.xml"/>
    <Include file="Simulation.xml"/>

    <iafRefCell id="leaky" C="100pF" leakConductance="10nS" leakReversal="-65mV" thresh="-50mV" reset="-70mV" refract="3ms"/>
    <!-- Its potential runs away to infinity within a step, before it reaches the threshold. -->
    <adExIaFCell id="steep" C="200pF" gL="12nS" EL="-70mV" VT="-50mV" thresh="0mV" reset="-58mV" delT="0.5mV"
                 tauw="30ms" a="2nS" b="0.06nA" refract="1ms"/>
    <spikeArray id="source"><spike id="0" time="3ms"/><spike id="1" time="3ms"/><spike id="2" time="21ms"/></spikeArray>

    <expOneSynapse id="fast" gbase="8nS" erev="0mV" tauDecay="2ms"/>
    <blockingPlasticSynapse id="plastic" gbase="20nS" erev="0mV" tauRise="1ms" tauDecay="6ms">
        <plasticityMechanism id="stp" type="tsodyksMarkramDepFacMechanism" initReleaseProb="0.3" tauFac="40ms" tauRec="90ms"/>
        <blockMechanism id="mg" type="voltageConcDepBlockMechanism" species="mg" blockConcentration="0.1mM" scalingConc="2mM" scalingVolt="16mV"/>
    </blockingPlasticSynapse>
    <gapJunction id="gap" conductance="3nS"/>
    <silentSynapse id="silent"/>
    <gradedSynapse id="graded" conductance="4nS" delta="5mV" Vth="-58mV" k="0.2per_ms" erev="-10mV"/>
    <compoundInput id="mixed">
        <pulseGenerator id="pulse" delay="0ms" duration="30ms" amplitude="0.3nA"/>
        <sineGenerator id="sine" phase="1" delay="10ms" duration="20ms" amplitude="0.1nA" period="12ms"/>
    </compoundInput>
    <voltageClamp id="clamp" delay="15ms" duration="10ms" targetVoltage="-55mV" simpleSeriesResistance="5Mohm"/>

    <network id="net">
        <population id="times" component="source" size="1"/>
        <population id="cells" component="leaky" size="6"/>
        <population id="adex" component="steep" size="1"/>
        <projection id="kick" presynapticPopulation="times" postsynapticPopulation="cells" synapse="fast">
            <connectionWD id="0" preCellId="../times[0]" postCellId="../cells[2]" weight="0.5" delay="2.5ms"/>
            <connectionWD id="1" preCellId="../times[0]" postCellId="../cells[0]" weight="1.5" delay="0ms"/>
        </projection>
        <projection id="learn" presynapticPopulation="cells" postsynapticPopulation="cells" synapse="plastic">
            <connectionWD id="0" preCellId="../cells[0]" postCellId="../cells[1]" weight="0.7" delay="1ms"/>
        </projection>
        <synapticConnection from="adex[0]" to="cells[5]" synapse="plastic" destination="synapses"/>
        <electricalProjection id="coupling" presynapticPopulation="cells" postsynapticPopulation="cells">
            <electricalConnectionInstanceW id="0" preCell="../cells[3]" postCell="../cells[2]" synapse="gap" weight="2"/>
        </electricalProjection>
        <continuousProjection id="analog" presynapticPopulation="cells" postsynapticPopulation="cells">
            <continuousConnection id="0" preCell="0" postCell="4" preComponent="silent" postComponent="graded"/>
        </continuousProjection>
        <inputList id="stim" component="mixed" population="cells"><input id="0" target="../cells[0]" destination="synapses"/></inputList>
        <inputList id="strong" component="mixed" population="adex"><inputW id="0" target="../adex[0]" destination="synapses" weight="2.5"/></inputList>
        <explicitInput target="cells[3]" input="clamp" destination="synapses"/>
    </network>

    <Simulation id="sim" length="40ms" step="0.002ms" target="net">
        <OutputFile id="out" fileName="network.dat">
            <OutputColumn id="c0" quantity="cells[0]/v"/>
            <OutputColumn id="c1" quantity="cells[1]/v"/>
            <OutputColumn id="c2" quantity="cells[2]/v"/>
            <OutputColumn id="c3" quantity="cells[3]/v"/>
            <OutputColumn id="c4" quantity="cells[4]/v"/>
            <OutputColumn id="c5" quantity="cells[5]/v"/>
            <OutputColumn id="c6" quantity="cells[1]/plastic/stp/U"/>
            <OutputColumn id="c7" quantity="cells[5]/plastic/i"/>
            <OutputColumn id="c8" quantity="adex[0]/w"/>
        </OutputFile>
        <EventOutputFile id="spikes" fileName="network.spikes" format="TIME_ID">
            <EventSelection id="0" select="times[0]" eventPort="spike"/>
            <EventSelection id="1" select="cells[0]" eventPort="spike"/>
            <EventSelection id="2" select="adex[0]" eventPort="spike"/>
        </EventOutputFile>
    </Simulation>
</Lems>
