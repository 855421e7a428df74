<Lems>
    <!-- Three branched cells with each way of placing a channel, a pool, a synapse, an input and a recording. -->
    <Target component="sim"/>
    <Include file="Cells.xml"/>
    <Include file="Networks.xml"/>
    <Include file="Simulation.xml"/>

    <ComponentType name="calciumActivation" extends="baseVoltageConcDepVariable">
        <Parameter name="half" dimension="concentration"/>
        <Dynamics>
            <DerivedVariable name="x" exposure="x" dimension="none" value="caConc / (caConc + half)"/>
        </Dynamics>
    </ComponentType>

    <ionChannelPassive id="leak" conductance="10pS"/>
    <ionChannelHH id="sodium" conductance="10pS">
        <gateHHrates id="m" instances="3">
            <forwardRate type="HHExpLinearRate" rate="1per_ms" midpoint="-40mV" scale="10mV"/>
            <reverseRate type="HHExpRate" rate="4per_ms" midpoint="-65mV" scale="-18mV"/>
        </gateHHrates>
        <gateHHrates id="h" instances="1">
            <forwardRate type="HHExpRate" rate="0.07per_ms" midpoint="-65mV" scale="-20mV"/>
            <reverseRate type="HHSigmoidRate" rate="1per_ms" midpoint="-35mV" scale="10mV"/>
        </gateHHrates>
    </ionChannelHH>
    <ionChannelHH id="potassium" conductance="10pS">
        <gateHHrates id="n" instances="4">
            <forwardRate type="HHExpLinearRate" rate="0.1per_ms" midpoint="-55mV" scale="10mV"/>
            <reverseRate type="HHExpRate" rate="0.125per_ms" midpoint="-65mV" scale="-80mV"/>
        </gateHHrates>
    </ionChannelHH>
    <ionChannelHH id="calcium" conductance="10pS">
        <gateHHtauInf id="s" instances="2">
            <timeCourse type="fixedTimeCourse" tau="1ms"/>
            <steadyState type="HHSigmoidVariable" rate="1" midpoint="-30mV" scale="9mV"/>
        </gateHHtauInf>
    </ionChannelHH>
    <ionChannelHH id="afterpotential" conductance="10pS">
        <gateHHtauInf id="z" instances="1">
            <timeCourse type="fixedTimeCourse" tau="2ms"/>
            <steadyState type="calciumActivation" half="0.002mM"/>
        </gateHHtauInf>
    </ionChannelHH>
    <decayingPoolConcentrationModel id="quick" ion="ca" restingConc="1e-4mM" decayConstant="5ms" shellThickness="0.2um"/>
    <decayingPoolConcentrationModel id="slow" ion="ca" restingConc="2e-4mM" decayConstant="30ms" shellThickness="0.1um"/>

    <cell id="tree">
        <morphology id="shape">
            <segment id="0" name="soma">
                <proximal x="0" y="0" z="0" diameter="20"/>
                <distal x="0" y="0" z="0" diameter="20"/>
            </segment>
            <segment id="1">
                <parent segment="0"/>
                <proximal x="0" y="10" z="0" diameter="3"/>
                <distal x="0" y="70" z="0" diameter="2.5"/>
            </segment>
            <segment id="2"><parent segment="1"/><distal x="0" y="120" z="0" diameter="2"/></segment>
            <segment id="3"><parent segment="2"/><distal x="10" y="200" z="0" diameter="1.5"/></segment>
            <segment id="4"><parent segment="3"/><distal x="60" y="260" z="0" diameter="1"/></segment>
            <segment id="5"><parent segment="4"/><distal x="90" y="330" z="20" diameter="0.8"/></segment>
            <segment id="6" name="twig"><parent segment="3" fractionAlong="0.4"/><distal x="-70" y="190" z="0" diameter="0.9"/></segment>
            <segment id="9" name="axon">
                <parent segment="0" fractionAlong="0"/>
                <proximal x="0" y="-10" z="0" diameter="1"/>
                <distal x="0" y="-160" z="0" diameter="1"/>
            </segment>
            <segmentGroup id="soma"><member segment="0"/></segmentGroup>
            <segmentGroup id="trunk" neuroLexId="sao864921383">
                <property tag="numberInternalDivisions" value="9"/>
                <member segment="1"/><member segment="2"/><member segment="3"/>
            </segmentGroup>
            <segmentGroup id="tuft" neuroLexId="sao864921383">
                <property tag="numberInternalDivisions" value="5"/>
                <member segment="4"/><member segment="5"/>
            </segmentGroup>
            <segmentGroup id="fibre" neuroLexId="sao864921383">
                <property tag="numberInternalDivisions" value="3"/>
                <member segment="9"/>
            </segmentGroup>
            <segmentGroup id="dendrites">
                <member segment="6"/>
                <include segmentGroup="trunk"/><include segmentGroup="tuft"/>
                <inhomogeneousParameter id="along" variable="p" metric="Path Length from root"/>
            </segmentGroup>
        </morphology>
        <biophysicalProperties id="b">
            <membraneProperties id="m">
                <channelDensity id="leaks" ionChannel="leak" condDensity="0.2mS_per_cm2" erev="-60mV" ion="non_specific"/>
                <channelDensity id="naSoma" ionChannel="sodium" condDensity="160mS_per_cm2" erev="50mV" ion="na" segmentGroup="soma"/>
                <channelDensity id="naAxon" ionChannel="sodium" condDensity="120mS_per_cm2" erev="55mV" ion="na" segmentGroup="fibre"/>
                <channelDensity id="naSpot" ionChannel="sodium" condDensity="30mS_per_cm2" erev="50mV" ion="na" segment="2"/>
                <channelDensity id="kSoma" ionChannel="potassium" condDensity="40mS_per_cm2" erev="-77mV" ion="k" segmentGroup="soma"/>
                <channelPopulation id="kAxon" ionChannel="potassium" number="17000" erev="-77mV" ion="k" segmentGroup="fibre"/>
                <channelDensityNonUniform id="kDendrites" ionChannel="potassium" erev="-80mV" ion="k">
                    <variableParameter parameter="condDensity" segmentGroup="dendrites">
                        <inhomogeneousValue inhomogeneousParameter="along" value="60 * exp(-p / 150)"/>
                    </variableParameter>
                </channelDensityNonUniform>
                <channelDensityNernst id="caSoma" ionChannel="calcium" condDensity="0.2mS_per_cm2" ion="ca" segmentGroup="soma"/>
                <channelDensity id="caTuft" ionChannel="calcium" condDensity="0.2mS_per_cm2" erev="80mV" ion="ca" segmentGroup="tuft"/>
                <channelDensity id="ahpSoma" ionChannel="afterpotential" condDensity="1mS_per_cm2" erev="-90mV" ion="k" segmentGroup="soma"/>
                <channelDensity id="ahpTuft" ionChannel="afterpotential" condDensity="0.5mS_per_cm2" erev="-90mV" ion="k" segmentGroup="tuft"/>
                <spikeThresh value="-10mV"/>
                <specificCapacitance value="1uF_per_cm2"/>
                <specificCapacitance value="1.6uF_per_cm2" segmentGroup="tuft"/>
                <initMembPotential value="-66mV"/>
            </membraneProperties>
            <intracellularProperties id="i">
                <species id="inSoma" ion="ca" concentrationModel="quick" initialConcentration="1e-4mM" initialExtConcentration="2mM" segmentGroup="soma"/>
                <species id="inTuft" ion="ca" concentrationModel="slow" initialConcentration="3e-4mM" initialExtConcentration="2mM" segmentGroup="tuft"/>
                <resistivity value="0.12kohm_cm"/>
                <resistivity value="0.08kohm_cm" segmentGroup="fibre"/>
            </intracellularProperties>
        </biophysicalProperties>
    </cell>

    <expTwoSynapse id="excitatory" gbase="12nS" erev="0mV" tauRise="0.3ms" tauDecay="3ms"/>
    <gapJunction id="gap" conductance="2nS"/>
    <pulseGenerator id="push" delay="2ms" duration="35ms" amplitude="0.45nA"/>
    <poissonFiringSynapse id="noise" averageRate="300Hz" synapse="excitatory" spikeTarget="./excitatory"/>

    <network id="net" type="networkWithTemperature" temperature="20degC">
        <population id="p" component="tree" type="populationList" size="3">
            <instance id="0"><location x="0" y="0" z="0"/></instance>
            <instance id="1"><location x="200" y="0" z="0"/></instance>
            <instance id="2"><location x="400" y="0" z="30"/></instance>
        </population>
        <!-- The simulator has other random streams, so these cells send to no others. -->
        <population id="noisy" component="tree" size="2"/>
        <projection id="chain" presynapticPopulation="p" postsynapticPopulation="p" synapse="excitatory">
            <connectionWD id="0" preCellId="../p/0/tree" preSegmentId="9" preFractionAlong="0.9" postCellId="../p/1/tree" postSegmentId="1" postFractionAlong="0.2" weight="2" delay="1.5ms"/>
            <connectionWD id="1" preCellId="../p/0/tree" preSegmentId="9" preFractionAlong="0.9" postCellId="../p/2/tree" postSegmentId="5" postFractionAlong="0.8" weight="0.5" delay="3ms"/>
            <connectionWD id="2" preCellId="../p/1/tree" postCellId="../p/2/tree" postSegmentId="0" weight="1.5" delay="2ms"/>
        </projection>
        <projection id="onward" presynapticPopulation="p" postsynapticPopulation="noisy" synapse="excitatory">
            <connectionWD id="0" preCellId="../p/0/tree" postCellId="../noisy[0]" postSegmentId="6" weight="1" delay="1ms"/>
        </projection>
        <electricalProjection id="gaps" presynapticPopulation="p" postsynapticPopulation="p">
            <electricalConnectionInstanceW id="0" preCell="../p/0/tree" preSegment="6" preFractionAlong="0.7" postCell="../p/1/tree" postSegment="4" postFractionAlong="0.3" synapse="gap" weight="1.5"/>
        </electricalProjection>
        <inputList id="stimulus" component="push" population="p">
            <input id="0" target="../p/0/tree" segmentId="1" fractionAlong="0.1" destination="synapses"/>
        </inputList>
        <inputList id="background" component="noise" population="noisy">
            <input id="0" target="../noisy[0]" segmentId="3" fractionAlong="0.3" destination="synapses"/>
            <input id="1" target="../noisy[1]" segmentId="3" fractionAlong="0.3" destination="synapses"/>
        </inputList>
    </network>

    <Simulation id="sim" length="40ms" step="0.005ms" target="net">
        <OutputFile id="out" fileName="branched.dat">
            <OutputColumn id="c0" quantity="p/0/tree/v"/>
            <OutputColumn id="c1" quantity="p/0/tree/2/v"/>
            <OutputColumn id="c2" quantity="p/0/tree/5/v"/>
            <OutputColumn id="c3" quantity="p/0/tree/9/v"/>
            <OutputColumn id="c4" quantity="p/1/tree/0/v"/>
            <OutputColumn id="c5" quantity="p/1/tree/4/v"/>
            <OutputColumn id="c6" quantity="p/2/tree/6/v"/>
            <OutputColumn id="c7" quantity="p/1/tree/0/caConc"/>
            <OutputColumn id="c8" quantity="p/2/tree/5/caConc"/>
            <OutputColumn id="c9" quantity="p/2/tree/0/iSyn"/>
            <OutputColumn id="c10" quantity="p/0/tree/2/b/m/naSpot/iDensity"/>
            <OutputColumn id="c11" quantity="p/1/tree/0/b/m/kSoma/iDensity"/>
            <OutputColumn id="c12" quantity="p/1/tree/0/b/m/ahpSoma/iDensity"/>
            <OutputColumn id="c13" quantity="p/0/tree/4/b/m/ahpTuft/afterpotential/z/q"/>
            <OutputColumn id="c14" quantity="p/0/tree/9/b/m/kAxon/i"/>
            <OutputColumn id="c15" quantity="p/1/tree/3/b/m/kDendrites/gDensity"/>
            <OutputColumn id="c16" quantity="p/1/tree/1/synapses:excitatory:0/g"/>
            <OutputColumn id="c17" quantity="noisy[0]/v"/>
            <OutputColumn id="c18" quantity="noisy[1]/3/v"/>
        </OutputFile>
        <EventOutputFile id="spikes" fileName="branched.spikes" format="ID_TIME">
            <EventSelection id="0" select="p/0/tree" eventPort="spike"/>
            <EventSelection id="1" select="p/1/tree" eventPort="spike"/>
            <EventSelection id="2" select="p/2/tree" eventPort="spike"/>
        </EventOutputFile>
    </Simulation>
</Lems>
