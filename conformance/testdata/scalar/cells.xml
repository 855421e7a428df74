<Lems>
    <!-- A spike that runs away within a step, a refractory period of 0, random spikes, delays and a gap junction. -->
    <Target component="sim" timesFile="times/t.dat"/>
    <Include file="Cells.xml"/>
    <Include file="Networks.xml"/>
    <Include file="Simulation.xml"/>

    <iafRefCell id="leaky" C="100pF" leakConductance="10nS" leakReversal="-65mV" thresh="-50mV" reset="-70mV" refract="2.013ms"/>
    <adExIaFCell id="runaway" C="200pF" gL="12nS" EL="-70mV" VT="-50mV" thresh="-32mV" reset="-58mV" delT="2mV"
                 tauw="30ms" a="2nS" b="0.06nA" refract="0ms"/>
    <spikeGeneratorPoisson id="chance" averageRate="200Hz"/>
    <expTwoSynapse id="fast" gbase="8nS" erev="0mV" tauRise="0.5ms" tauDecay="2ms"/>
    <gapJunction id="gap" conductance="3nS"/>
    <pulseGenerator id="pulse" delay="0ms" duration="27.003ms" amplitude="0.8nA"/>

    <network id="net">
        <population id="noise" component="chance" size="1"/>
        <population id="adex" component="runaway" size="1"/>
        <population id="cells" component="leaky" size="2"/>
        <projection id="kick" presynapticPopulation="noise" postsynapticPopulation="cells" synapse="fast">
            <connectionWD id="0" preCellId="../noise[0]" postCellId="../cells[0]" weight="2" delay="4.5ms"/>
        </projection>
        <electricalProjection id="coupling" presynapticPopulation="cells" postsynapticPopulation="cells">
            <electricalConnection id="0" preCell="0" postCell="1" synapse="gap"/>
        </electricalProjection>
        <explicitInput target="adex[0]" input="pulse" destination="synapses"/>
    </network>

    <Simulation id="sim" length="30ms" step="0.05ms" target="net" seed="5">
        <OutputFile id="v" fileName="v.dat">
            <OutputColumn id="a" quantity="cells[0]/v"/>
            <OutputColumn id="b" quantity="cells[1]/v"/>
        </OutputFile>
        <OutputFile id="w" fileName="more/w.dat"><OutputColumn id="w" quantity="adex[0]/w"/></OutputFile>
        <EventOutputFile id="spikes" fileName="spikes.txt" format="TIME_ID">
            <EventSelection id="0" select="noise[0]" eventPort="spike"/>
            <EventSelection id="1" select="adex[0]" eventPort="spike"/>
            <EventSelection id="a b" select="cells[0]" eventPort="spike"/>
        </EventOutputFile>
    </Simulation>
</Lems>
