<Lems>
    <!-- Populations of several, so that every kind of reading and sending is between arrays. -->
    <Target component="sim" timesFile="times/t.dat"/>
    <Include file="Cells.xml"/>
    <Include file="Networks.xml"/>
    <Include file="Simulation.xml"/>

    <iafRefCell id="leaky" C="100pF" leakConductance="10nS" leakReversal="-65mV" thresh="-55mV" reset="-70mV" refract="2.03ms"/>
    <spikeGeneratorPoisson id="poisson" averageRate="120Hz"/>
    <expOneSynapse id="fast" gbase="8nS" erev="0mV" tauDecay="2ms"/>
    <gapJunction id="gap" conductance="3nS"/>
    <pulseGenerator id="pulse" delay="1ms" duration="20ms" amplitude="0.3nA"/>
    <sineGenerator id="sine" phase="1" delay="3ms" duration="12ms" amplitude="0.1nA" period="5ms"/>

    <network id="net">
        <population id="sources" component="poisson" size="2"/>
        <population id="cells" component="leaky" size="4"/>
        <projection id="kick" presynapticPopulation="sources" postsynapticPopulation="cells" synapse="fast">
            <connectionWD id="0" preCellId="../sources[0]" postCellId="../cells[2]" weight="0.5" delay="2.5ms"/>
            <connectionWD id="1" preCellId="../sources[1]" postCellId="../cells[2]" weight="2" delay="0ms"/>
            <connectionWD id="2" preCellId="../sources[1]" postCellId="../cells[0]" weight="1" delay="0ms"/>
            <connectionWD id="3" preCellId="../sources[0]" postCellId="../cells[3]" weight="0.3" delay="2.5ms"/>
        </projection>
        <projection id="ring" presynapticPopulation="cells" postsynapticPopulation="cells" synapse="fast">
            <connectionWD id="0" preCellId="../cells[0]" postCellId="../cells[1]" weight="3" delay="1ms"/>
            <connectionWD id="1" preCellId="../cells[1]" postCellId="../cells[2]" weight="1" delay="0ms"/>
            <connectionWD id="2" preCellId="../cells[2]" postCellId="../cells[3]" weight="1" delay="0.7ms"/>
            <connectionWD id="3" preCellId="../cells[3]" postCellId="../cells[0]" weight="1" delay="1ms"/>
            <connectionWD id="4" preCellId="../cells[0]" postCellId="../cells[3]" weight="0.2" delay="1ms"/>
        </projection>
        <electricalProjection id="coupling" presynapticPopulation="cells" postsynapticPopulation="cells">
            <electricalConnectionInstanceW id="0" preCell="../cells[3]" postCell="../cells[2]" synapse="gap" weight="2"/>
            <electricalConnectionInstanceW id="1" preCell="../cells[0]" postCell="../cells[3]" synapse="gap" weight="1"/>
        </electricalProjection>
        <inputList id="steps" component="pulse" population="cells">
            <input id="0" target="../cells[0]" destination="synapses"/>
            <inputW id="1" target="../cells[3]" destination="synapses" weight="0.4"/>
        </inputList>
        <explicitInput target="cells[1]" input="sine" destination="synapses"/>
    </network>

    <Simulation id="sim" length="25ms" step="0.05ms" target="net" seed="5">
        <OutputFile id="out" path="deep" fileName="er/network.dat">
            <OutputColumn id="c0" quantity="cells[0]/v"/>
            <OutputColumn id="c1" quantity="cells[1]/v"/>
            <OutputColumn id="c2" quantity="cells[2]/v"/>
            <OutputColumn id="c3" quantity="cells[3]/v"/>
            <OutputColumn id="c4" quantity="cells[3]/iSyn"/>
            <OutputColumn id="c5" quantity="cells[0]/gap/vpeer"/>
            <OutputColumn id="c6" quantity="cells[3]/pulse/weight"/>
            <OutputColumn id="c7" quantity="cells[1]/sine/i"/>
        </OutputFile>
        <EventOutputFile id="spikes" fileName="cells.spikes" format="TIME_ID">
            <EventSelection id="10" select="cells[0]" eventPort="spike"/>
            <EventSelection id="12" select="cells[2]" eventPort="spike"/>
        </EventOutputFile>
        <EventOutputFile id="again" fileName="sources.spikes" format="ID_TIME">
            <EventSelection id="0" select="sources[0]" eventPort="spike"/>
            <EventSelection id="1" select="sources[1]" eventPort="spike"/>
        </EventOutputFile>
    </Simulation>
</Lems>
