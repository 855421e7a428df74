<Lems>
    <!-- Point cells with each kind of synapse, connection and input that involves no chance. -->
    <Target component="sim" timesFile="times/t.dat" reportFile="report.__SIMULATOR__.txt"/>
    <Include file="Cells.xml"/>
    <Include file="Networks.xml"/>
    <Include file="Simulation.xml"/>

    <iafRefCell id="leaky" C="100pF" leakConductance="10nS" leakReversal="-65mV" thresh="-50mV" reset="-70mV" refract="3ms"/>
    <adExIaFCell id="adaptive" C="200pF" gL="12nS" EL="-70mV" VT="-50mV" thresh="-30mV" reset="-58mV" delT="2mV"
                 tauw="30ms" a="2nS" b="0.06nA" refract="0ms"/>
    <izhikevichCell id="quadratic" v0="-70mV" thresh="30mV" a="0.02" b="0.2" c="-65" d="6"/>
    <spikeGenerator id="clock" period="10ms"/>

    <expOneSynapse id="fast" gbase="8nS" erev="0mV" tauDecay="2ms"/>
    <blockingPlasticSynapse id="plastic" gbase="20nS" erev="0mV" tauRise="1ms" tauDecay="6ms">
        <plasticityMechanism id="stp" type="tsodyksMarkramDepFacMechanism" initReleaseProb="0.3" tauFac="40ms" tauRec="90ms"/>
        <blockMechanism id="mg" type="voltageConcDepBlockMechanism" species="mg" blockConcentration="0.1mM" scalingConc="2mM" scalingVolt="16mV"/>
    </blockingPlasticSynapse>
    <doubleSynapse id="both" synapse1="fast" synapse2="plastic" synapse1Path="./fast" synapse2Path="./plastic"/>
    <gapJunction id="gap" conductance="3nS"/>
    <silentSynapse id="silent"/>
    <gradedSynapse id="graded" conductance="4nS" delta="3mV" Vth="-58mV" k="0.2per_ms" erev="-10mV"/>

    <compoundInput id="mixed">
        <pulseGenerator id="pulse" delay="0ms" duration="45ms" amplitude="0.3nA"/>
        <sineGenerator id="sine" phase="1" delay="10ms" duration="30ms" amplitude="0.1nA" period="12ms"/>
        <rampGenerator id="rise" delay="20ms" duration="30ms" startAmplitude="0nA" finishAmplitude="0.3nA" baselineAmplitude="0.02nA"/>
    </compoundInput>
    <pulseGeneratorDL id="drive" delay="5ms" duration="50ms" amplitude="14"/>
    <voltageClampTriple id="clamp" active="1" delay="15ms" duration="20ms" conditioningVoltage="-75mV" testingVoltage="-55mV"
                        returnVoltage="-80mV" simpleSeriesResistance="2Mohm"/>
    <timedSynapticInput id="train" synapse="fast" spikeTarget="./fast">
        <spike id="0" time="4ms"/>
        <spike id="1" time="4ms"/>
        <spike id="2" time="31.5ms"/>
    </timedSynapticInput>

    <network id="net">
        <population id="source" component="clock" size="1"/>
        <population id="cells" component="leaky" size="8"/>
        <population id="adex" component="adaptive" size="1"/>
        <population id="izh" component="quadratic" size="1"/>

        <projection id="kick" presynapticPopulation="source" postsynapticPopulation="cells" synapse="fast">
            <connectionWD id="0" preCellId="../source[0]" postCellId="../cells[2]" weight="0.5" delay="2.5ms"/>
            <connectionWD id="1" preCellId="../source[0]" postCellId="../cells[0]" weight="3" delay="0ms"/>
        </projection>
        <projection id="learn" presynapticPopulation="cells" postsynapticPopulation="cells" synapse="both">
            <connectionWD id="0" preCellId="../cells[0]" postCellId="../cells[1]" weight="0.7" delay="1ms"/>
        </projection>
        <synapticConnection from="adex[0]" to="cells[7]" synapse="plastic" destination="synapses"/>
        <electricalProjection id="coupling" presynapticPopulation="cells" postsynapticPopulation="cells">
            <electricalConnectionInstanceW id="0" preCell="../cells[3]" postCell="../cells[2]" synapse="gap" weight="2"/>
        </electricalProjection>
        <continuousProjection id="analog" presynapticPopulation="adex" postsynapticPopulation="cells">
            <continuousConnection id="0" preCell="0" postCell="4" preComponent="silent" postComponent="graded"/>
        </continuousProjection>

        <inputList id="stim" component="mixed" population="cells">
            <input id="0" target="../cells[0]" destination="synapses"/>
            <inputW id="9" target="../cells[3]" destination="synapses" weight="0.4"/>
        </inputList>
        <inputList id="strong" component="mixed" population="adex">
            <inputW id="0" target="../adex[0]" destination="synapses" weight="2.5"/>
        </inputList>
        <explicitInput target="izh[0]" input="drive" destination="synapses"/>
        <explicitInput target="cells[5]" input="clamp" destination="synapses"/>
        <explicitInput target="cells[6]" input="train" destination="synapses"/>
    </network>

    <Simulation id="sim" length="60ms" step="0.001ms" target="net">
        <Display id="picture" title="Potentials" timeScale="1ms" xmin="0" xmax="60" ymin="-80" ymax="-40">
            <Line id="first" quantity="cells[0]/v" scale="1mV" color="#000000" timeScale="1ms"/>
        </Display>
        <OutputFile id="out" path="deep" fileName="er/network.dat">
            <OutputColumn id="c0" quantity="cells[0]/v"/>
            <OutputColumn id="c1" quantity="cells[1]/v"/>
            <OutputColumn id="c2" quantity="cells[2]/v"/>
            <OutputColumn id="c3" quantity="cells[3]/v"/>
            <OutputColumn id="c4" quantity="cells[4]/v"/>
            <OutputColumn id="c5" quantity="cells[5]/v"/>
            <OutputColumn id="c6" quantity="cells[6]/v"/>
            <OutputColumn id="c7" quantity="cells[7]/v"/>
            <OutputColumn id="c8" quantity="cells[0]/iSyn"/>
            <OutputColumn id="c9" quantity="cells[1]/iMemb"/>
            <OutputColumn id="c10" quantity="cells[0]/lastSpikeTime"/>
            <OutputColumn id="c11" quantity="cells[1]/both/plastic/stp/U"/>
            <OutputColumn id="c12" quantity="cells[1]/both/plastic/g"/>
            <OutputColumn id="c13" quantity="cells[2]/fast/i"/>
            <OutputColumn id="c14" quantity="cells[2]/fast/weight"/>
            <OutputColumn id="c15" quantity="cells[3]/gap/i"/>
            <OutputColumn id="c16" quantity="cells[3]/gap/vpeer"/>
            <OutputColumn id="c17" quantity="cells[4]/graded/s"/>
            <OutputColumn id="c18" quantity="cells[3]/mixed/sine/i"/>
            <OutputColumn id="c19" quantity="cells[5]/clamp/i"/>
            <OutputColumn id="c20" quantity="cells[7]/plastic/mg/blockFactor"/>
            <OutputColumn id="c21" quantity="adex[0]/v"/>
            <OutputColumn id="c22" quantity="adex[0]/w"/>
            <OutputColumn id="c23" quantity="izh[0]/v"/>
            <OutputColumn id="c24" quantity="izh[0]/ISyn"/>
            <OutputColumn id="c25" quantity="source[0]/tsince"/>
        </OutputFile>
        <EventOutputFile id="spikes" fileName="network.spikes" format="TIME_ID">
            <EventSelection id="10" select="source[0]" eventPort="spike"/>
            <EventSelection id="11" select="cells[0]" eventPort="spike"/>
            <EventSelection id="12" select="adex[0]" eventPort="spike"/>
            <EventSelection id="13" select="izh[0]" eventPort="spike"/>
        </EventOutputFile>
        <EventOutputFile id="again" fileName="again.spikes" format="ID_TIME">
            <EventSelection id="first cell" select="cells[0]" eventPort="spike"/>
            <EventSelection id="train" select="cells[6]/train" eventPort="spike"/>
        </EventOutputFile>
    </Simulation>
</Lems>
