<Lems>
    <!-- Conductance-based cells: every current law, two calcium pools, and each kind of variable recorded. -->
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

    <!-- A gate whose equation is linear only once its derived variable is written out, and which reads the cell. -->
    <ComponentType name="fatigueGate" extends="gate">
        <Parameter name="tau" dimension="time"/>
        <Requirement name="spiking" dimension="none"/>
        <Dynamics>
            <StateVariable name="q" exposure="q" dimension="none"/>
            <DerivedVariable name="change" dimension="per_time" value="(exp(-spiking)^2 - q) / tau"/>
            <DerivedVariable name="fcond" exposure="fcond" dimension="none" value="q^instances"/>
            <TimeDerivative variable="q" value="change"/>
            <OnStart><StateAssignment variable="q" value="1"/></OnStart>
        </Dynamics>
    </ComponentType>

    <ComponentType name="secondPool" extends="concentrationModel">
        <Parameter name="rho" dimension="rho_factor"/>
        <Parameter name="tau" dimension="time"/>
        <Requirement name="iCa2" dimension="current"/>
        <Text name="ion"/>
        <Dynamics>
            <StateVariable name="concentration" exposure="concentration" dimension="concentration"/>
            <StateVariable name="extConcentration" exposure="extConcentration" dimension="concentration"/>
            <TimeDerivative variable="concentration" value="rho * iCa2 / surfaceArea + (initialConcentration - concentration) / tau"/>
            <TimeDerivative variable="extConcentration" value="-100 * rho * iCa2 / surfaceArea"/>
            <OnStart>
                <StateAssignment variable="concentration" value="initialConcentration"/>
                <StateAssignment variable="extConcentration" value="initialExtConcentration"/>
            </OnStart>
        </Dynamics>
    </ComponentType>

    <ComponentType name="shiftedSigmoid" extends="baseHHVariable">
        <Requirement name="vShift" dimension="voltage"/>
        <Dynamics>
            <DerivedVariable name="x" exposure="x" dimension="none" value="rate / (1 + exp((midpoint + vShift - v) / scale))"/>
        </Dynamics>
    </ComponentType>

    <ionChannelPassive id="pas" conductance="10pS"/>
    <ionChannelHH id="sodium" conductance="10pS">
        <gateHHrates id="m" instances="3">
            <q10Settings type="q10ExpTemp" q10Factor="2" experimentalTemp="10degC"/>
            <forwardRate type="HHExpLinearRate" rate="1per_ms" midpoint="-40mV" scale="10mV"/>
            <reverseRate type="HHExpRate" rate="4per_ms" midpoint="-65mV" scale="-18.123456789mV"/>
        </gateHHrates>
        <gateHHrates id="h" instances="1">
            <forwardRate type="HHExpRate" rate="0.07per_ms" midpoint="-65mV" scale="-20mV"/>
            <reverseRate type="HHSigmoidRate" rate="1per_ms" midpoint="-35mV" scale="10mV"/>
        </gateHHrates>
    </ionChannelHH>
    <ionChannelKS id="potassium" conductance="10pS">
        <gateKS id="n" instances="4">
            <closedState id="shut"/>
            <openState id="open"/>
            <forwardTransition id="up" from="shut" to="open">
                <rate type="HHExpLinearRate" rate="0.1per_ms" midpoint="-55mV" scale="10mV"/>
            </forwardTransition>
            <reverseTransition id="down" from="shut" to="open">
                <rate type="HHExpRate" rate="0.125per_ms" midpoint="-65mV" scale="-80mV"/>
            </reverseTransition>
        </gateKS>
    </ionChannelKS>
    <ionChannelHH id="calcium" conductance="10pS">
        <gateHHtauInf id="s" instances="2">
            <timeCourse type="fixedTimeCourse" tau="1ms"/>
            <steadyState type="HHSigmoidVariable" rate="1" midpoint="-20mV" scale="9mV"/>
        </gateHHtauInf>
    </ionChannelHH>
    <ionChannelHH id="slow" conductance="10pS">
        <gateHHInstantaneous id="c" instances="1">
            <steadyState type="calciumActivation" half="0.002mM"/>
        </gateHHInstantaneous>
        <gateHHInstantaneous id="s" instances="1">
            <steadyState type="shiftedSigmoid" rate="1" midpoint="-60mV" scale="20mV"/>
        </gateHHInstantaneous>
        <fatigueGate id="f" instances="1" tau="4ms"/>
    </ionChannelHH>
    <decayingPoolConcentrationModel id="shell" ion="ca" restingConc="1e-4mM" decayConstant="12ms" shellThickness="0.2um"/>
    <secondPool id="deep" ion="ca2" rho="0.05mol_per_m_per_A_per_s" tau="20ms"/>

    <morphology id="ball">
        <segment id="3" name="soma">
            <proximal x="0" y="0" z="0" diameter="18"/>
            <distal x="0" y="0" z="0" diameter="18"/>
        </segment>
        <segmentGroup id="soma"><member segment="3"/></segmentGroup>
    </morphology>
    <biophysicalProperties id="plain">
        <membraneProperties>
            <channelDensity id="leak" ionChannel="pas" condDensity="0.3mS_per_cm2" erev="-54mV" ion="non_specific"/>
            <channelDensity id="na1" ionChannel="sodium" condDensity="70mS_per_cm2" erev="55mV" ion="na" segmentGroup="soma"/>
            <channelDensity id="na2" ionChannel="sodium" condDensity="50mS_per_cm2" erev="35mV" ion="na"/>
            <channelPopulation id="k" ionChannel="potassium" number="36000" erev="-77mV" ion="k"/>
            <spikeThresh value="-10mV"/>
            <specificCapacitance value="1.1uF_per_cm2"/>
            <initMembPotential value="-66mV"/>
        </membraneProperties>
        <intracellularProperties><resistivity value="0.1kohm_cm"/></intracellularProperties>
    </biophysicalProperties>
    <cell id="outside" morphology="ball" biophysicalProperties="plain"/>

    <cell2CaPools id="pools">
        <morphology id="rod">
            <segment id="0">
                <proximal x="1" y="2" z="3" diameter="12"/>
                <distal x="21" y="17" z="3" diameter="12"/>
            </segment>
        </morphology>
        <biophysicalProperties2CaPools id="b">
            <membraneProperties2CaPools id="m">
                <channelDensity id="leak" ionChannel="pas" condDensity="0.3mS_per_cm2" erev="-54mV" ion="non_specific"/>
                <channelDensity id="na" ionChannel="sodium" condDensity="120mS_per_cm2" erev="50mV" ion="na"/>
                <channelPopulation id="k" ionChannel="potassium" number="34000" erev="-77mV" ion="k"/>
                <channelDensityVShift id="kca" ionChannel="slow" condDensity="0.4mS_per_cm2" erev="-90mV" vShift="12mV" ion="k"/>
                <channelDensity id="fixed" ionChannel="calcium" condDensity="0.1mS_per_cm2" erev="80mV" ion="ca"/>
                <channelDensityNernst id="nernst" ionChannel="calcium" condDensity="0.1mS_per_cm2" ion="ca"/>
                <channelDensityGHK id="ghk" ionChannel="calcium" permeability="1e-5cm_per_s" ion="ca"/>
                <channelDensityGHK2 id="ghk2" ionChannel="calcium" condDensity="0.2mS_per_cm2" ion="ca"/>
                <channelDensityNernstCa2 id="second" ionChannel="calcium" condDensity="0.1mS_per_cm2" ion="ca2"/>
                <spikeThresh value="0mV"/>
                <specificCapacitance value="1uF_per_cm2"/>
                <initMembPotential value="-65mV"/>
            </membraneProperties2CaPools>
            <intracellularProperties2CaPools id="i">
                <species id="ca" ion="ca" concentrationModel="shell" initialConcentration="2e-4mM" initialExtConcentration="2mM"/>
                <species id="ca2" ion="ca2" concentrationModel="deep" initialConcentration="5e-5mM" initialExtConcentration="1.5mM"/>
            </intracellularProperties2CaPools>
        </biophysicalProperties2CaPools>
    </cell2CaPools>

    <pointCellCondBased id="point" C="10pF" v0="-64mV" thresh="-5mV">
        <channelPopulation id="leak" ionChannel="pas" number="300" erev="-54mV"/>
        <channelPopulation id="k" ionChannel="potassium" number="36000" erev="-77mV" ion="k"/>
        <channelPopulation id="na" ionChannel="sodium" number="120000" erev="50mV"/>
    </pointCellCondBased>

    <pulseGenerator id="push" delay="3ms" duration="40ms" amplitude="0.15nA"/>

    <network id="net" type="networkWithTemperature" temperature="12degC">
        <population id="one" component="outside" type="populationList" size="1">
            <instance id="7"><location x="10" y="-20" z="30"/></instance>
        </population>
        <population id="two" component="pools" size="1"/>
        <population id="three" component="point" size="1"/>
        <inputList id="stim" component="push" population="one">
            <input id="5" target="../one/7/outside" destination="synapses"/>
        </inputList>
        <explicitInput target="two[0]" input="push" destination="synapses"/>
        <explicitInput target="three[0]" input="push" destination="synapses"/>
    </network>

    <Simulation id="sim" length="50ms" step="0.0005ms" target="net">
        <OutputFile id="out" fileName="cells.dat">
            <OutputColumn id="c0" quantity="one/7/outside/v"/>
            <OutputColumn id="c1" quantity="one/7/outside/spiking"/>
            <OutputColumn id="c2" quantity="one/7/outside/iSyn"/>
            <OutputColumn id="c3" quantity="one/7/outside/surfaceArea"/>
            <OutputColumn id="c4" quantity="one/7/outside/plain/membraneProperties/na1/iDensity"/>
            <OutputColumn id="c5" quantity="one/7/outside/plain/membraneProperties/na2/iDensity"/>
            <OutputColumn id="c6" quantity="one/7/outside/plain/membraneProperties/na2/erev"/>
            <OutputColumn id="c7" quantity="one/7/outside/plain/membraneProperties/na2/sodium/m/tau"/>
            <OutputColumn id="c8" quantity="one/7/outside/plain/membraneProperties/na1/sodium/m/reverseRate/scale"/>
            <OutputColumn id="c9" quantity="one/7/outside/plain/membraneProperties/k/i"/>
            <OutputColumn id="c10" quantity="one/7/outside/plain/membraneProperties/k/potassium/n/open/occupancy"/>
            <OutputColumn id="c11" quantity="one/7/outside/push/i"/>
            <OutputColumn id="c12" quantity="two[0]/v"/>
            <OutputColumn id="c13" quantity="two[0]/caConc"/>
            <OutputColumn id="c14" quantity="two[0]/caConc2"/>
            <OutputColumn id="c15" quantity="two[0]/caConcExt2"/>
            <OutputColumn id="c16" quantity="two[0]/iCa"/>
            <OutputColumn id="c17" quantity="two[0]/b/m/kca/gDensity"/>
            <OutputColumn id="c18" quantity="two[0]/b/m/kca/slow/f/q"/>
            <OutputColumn id="c19" quantity="two[0]/b/m/fixed/iDensity"/>
            <OutputColumn id="c20" quantity="two[0]/b/m/nernst/erev"/>
            <OutputColumn id="c21" quantity="two[0]/b/m/ghk/iDensity"/>
            <OutputColumn id="c22" quantity="two[0]/b/m/ghk2/iDensity"/>
            <OutputColumn id="c23" quantity="two[0]/b/m/second/erev"/>
            <OutputColumn id="c24" quantity="two[0]/b/i/ca/shell/shellVolume"/>
            <OutputColumn id="c25" quantity="three[0]/v"/>
            <OutputColumn id="c26" quantity="three[0]/iChannels"/>
            <OutputColumn id="c27" quantity="three[0]/na/sodium/h/q"/>
            <OutputColumn id="c28" quantity="temperature"/>
        </OutputFile>
        <EventOutputFile id="spikes" fileName="cells.spikes" format="ID_TIME">
            <EventSelection id="4" select="one/7/outside" eventPort="spike"/>
            <EventSelection id="5" select="two[0]" eventPort="spike"/>
            <EventSelection id="6" select="three[0]" eventPort="spike"/>
        </EventOutputFile>
    </Simulation>
</Lems>
