<Lems>
    <!-- The variable-step method, with resets, a refractory time, a pulse and a synapse. -->
    <Target component="sim"/>
    <Include file="Cells.xml"/>
    <Include file="Networks.xml"/>
    <Include file="Simulation.xml"/>

    <ComponentType name="decay" extends="baseCell">
        <Parameter name="tau" dimension="time"/>
        <Dynamics>
            <StateVariable name="x" dimension="none"/>
            <DerivedVariable name="square" dimension="none" value="x^2"/>
            <TimeDerivative variable="x" value="-x / tau"/>
            <OnStart><StateAssignment variable="x" value="1"/></OnStart>
        </Dynamics>
    </ComponentType>

    <decay id="fading" tau="10ms"/>
    <iafRefCell id="leaky" C="100pF" leakConductance="10nS" leakReversal="-65mV" thresh="-50mV" reset="-70mV" refract="3ms"/>
    <pulseGenerator id="push" delay="5ms" duration="40ms" amplitude="0.4nA"/>
    <expOneSynapse id="fast" gbase="8nS" erev="0mV" tauDecay="2ms"/>
    <ionChannelHH id="inward" conductance="10pS">
        <gateHHtauInf id="s" instances="1">
            <timeCourse type="fixedTimeCourse" tau="2ms"/>
            <steadyState type="HHSigmoidVariable" rate="1" midpoint="-40mV" scale="12mV"/>
        </gateHHtauInf>
    </ionChannelHH>
    <fixedFactorConcentrationModel id="pool" ion="ca" restingConc="1e-4mM" decayConstant="8ms" rho="1mol_per_m_per_A_per_s"/>
    <cell id="ball">
        <morphology id="m">
            <segment id="0"><proximal x="0" y="0" z="0" diameter="50"/><distal x="0" y="0" z="0" diameter="50"/></segment>
        </morphology>
        <biophysicalProperties id="b">
            <membraneProperties>
                <channelDensityNernst id="ca" ionChannel="inward" condDensity="0.01mS_per_cm2" ion="ca"/>
                <spikeThresh value="-30mV"/>
                <specificCapacitance value="1uF_per_cm2"/>
                <initMembPotential value="-70mV"/>
            </membraneProperties>
            <intracellularProperties>
                <species id="ca" ion="ca" concentrationModel="pool" initialConcentration="1e-4mM" initialExtConcentration="2mM"/>
            </intracellularProperties>
        </biophysicalProperties>
    </cell>

    <network id="net" type="networkWithTemperature" temperature="20degC">
        <population id="tracer" component="fading" size="1"/>
        <population id="pre" component="leaky" size="1"/>
        <population id="post" component="ball" size="1"/>
        <synapticConnectionWD from="pre[0]" to="post[0]" synapse="fast" weight="1.5" delay="1ms"/>
        <explicitInput target="pre[0]" input="push" destination="synapses"/>
    </network>

    <Simulation id="sim" length="50ms" step="0.001ms" target="net">
        <Meta for="neuron" method="cvode" abs_tolerance="1e-9" rel_tolerance="1e-9"/>
        <OutputFile id="out" fileName="cvode.dat">
            <OutputColumn id="x" quantity="tracer[0]/x"/>
            <OutputColumn id="square" quantity="tracer[0]/square"/>
            <OutputColumn id="pre" quantity="pre[0]/v"/>
            <OutputColumn id="input" quantity="pre[0]/iSyn"/>
            <OutputColumn id="post" quantity="post[0]/v"/>
            <OutputColumn id="ca" quantity="post[0]/caConc"/>
            <OutputColumn id="erev" quantity="post[0]/b/membraneProperties/ca/erev"/>
        </OutputFile>
        <EventOutputFile id="spikes" fileName="cvode.spikes" format="TIME_ID">
            <EventSelection id="0" select="pre[0]" eventPort="spike"/>
            <EventSelection id="1" select="post[0]" eventPort="spike"/>
        </EventOutputFile>
    </Simulation>
</Lems>
