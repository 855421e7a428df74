<Lems>
    <!-- Sources of chance, whose statistics have closed forms. -->
    <Target component="sim"/>
    <Include file="Cells.xml"/>
    <Include file="Networks.xml"/>
    <Include file="Simulation.xml"/>

    <!-- A current drawn anew at each step. -->
    <ComponentType name="hiss" extends="basePointCurrent">
        <Parameter name="amplitude" dimension="current"/>
        <EventPort name="in" direction="in"/>
        <Dynamics>
            <DerivedVariable name="i" exposure="i" dimension="current" value="amplitude * random(1)"/>
        </Dynamics>
    </ComponentType>

    <spikeGeneratorPoisson id="poisson" averageRate="200Hz"/>
    <spikeGeneratorRandom id="uniform" minISI="2ms" maxISI="6ms"/>
    <hiss id="noise" amplitude="0.2nA"/>
    <iafCell id="membrane" C="100pF" leakConductance="10nS" leakReversal="-60mV" thresh="0mV" reset="-60mV"/>

    <network id="net">
        <population id="p" component="poisson" size="2"/>
        <population id="u" component="uniform" size="1"/>
        <population id="cells" component="membrane" size="2"/>
        <explicitInput target="cells[0]" input="noise" destination="synapses"/>
        <explicitInput target="cells[1]" input="noise" destination="synapses"/>
    </network>

    <Simulation id="sim" length="10s" step="0.1ms" target="net" seed="77">
        <OutputFile id="out" fileName="random.dat">
            <OutputColumn id="v0" quantity="cells[0]/v"/>
            <OutputColumn id="v1" quantity="cells[1]/v"/>
        </OutputFile>
        <EventOutputFile id="spikes" fileName="random.spikes" format="TIME_ID">
            <EventSelection id="0" select="p[0]" eventPort="spike"/>
            <EventSelection id="1" select="p[1]" eventPort="spike"/>
            <EventSelection id="2" select="u[0]" eventPort="spike"/>
        </EventOutputFile>
    </Simulation>
</Lems>
