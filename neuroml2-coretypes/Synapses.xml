<Lems xmlns="http://www.neuroml.org/lems/0.7.6">
  <!-- Chemical, electrical and graded synapses. A connection sets the property "weight" of each one it makes. -->
  <Include file="NeuroMLCoreCompTypes.xml"/>
  <Include file="Inputs.xml"/>

  <ComponentType name="baseSynapse" extends="basePointCurrent" description="A point current that can receive spikes.">
    <EventPort name="in" direction="in"/>
  </ComponentType>

  <ComponentType name="baseVoltageDepSynapse" extends="baseSynapse" description="A synapse that reads the postsynaptic potential.">
    <Requirement name="v" dimension="voltage"/>
  </ComponentType>

  <ComponentType name="baseSynapseDL" extends="baseVoltageDepPointCurrentDL" description="A synapse for dimensionless cells."/>

  <ComponentType name="baseCurrentBasedSynapse" extends="baseSynapse" description="A synapse whose current ignores the potential."/>

  <ComponentType name="alphaCurrentSynapse" extends="baseCurrentBasedSynapse" description="Each spike adds an alpha function of current, which peaks at weight * ibase after tau.">
    <Property name="weight" dimension="none" defaultValue="1"/>
    <Parameter name="tau" dimension="time"/>
    <Parameter name="ibase" dimension="current"/>
    <Dynamics>
      <StateVariable name="I" dimension="current"/>
      <StateVariable name="J" dimension="current"/>
      <DerivedVariable name="i" dimension="current" exposure="i" value="I"/>
      <TimeDerivative variable="I" value="(2.7182818284590451 * J - I) / tau"/>
      <TimeDerivative variable="J" value="-J / tau"/>
      <OnStart>
        <StateAssignment variable="I" value="0"/>
        <StateAssignment variable="J" value="0"/>
      </OnStart>
      <OnEvent port="in">
        <StateAssignment variable="J" value="J + weight * ibase"/>
      </OnEvent>
    </Dynamics>
  </ComponentType>

  <!-- Conductances that spikes open -->

  <ComponentType name="baseConductanceBasedSynapse" extends="baseVoltageDepSynapse" description="A conductance g that pulls the cell towards erev.">
    <Parameter name="gbase" dimension="conductance" description="Peak after one spike of weight 1."/>
    <Parameter name="erev" dimension="voltage"/>
    <Exposure name="g" dimension="conductance"/>
  </ComponentType>

  <ComponentType name="baseConductanceBasedSynapseTwo" extends="baseVoltageDepSynapse" description="A conductance g in two parts, which pull the cell towards one erev.">
    <Parameter name="gbase1" dimension="conductance"/>
    <Parameter name="gbase2" dimension="conductance"/>
    <Parameter name="erev" dimension="voltage"/>
    <Exposure name="g" dimension="conductance"/>
  </ComponentType>

  <ComponentType name="expOneSynapse" extends="baseConductanceBasedSynapse" description="The conductance jumps at each spike and decays exponentially.">
    <Property name="weight" dimension="none" defaultValue="1"/>
    <Parameter name="tauDecay" dimension="time"/>
    <Dynamics>
      <StateVariable name="g" dimension="conductance" exposure="g"/>
      <DerivedVariable name="i" dimension="current" exposure="i" value="g * (erev - v)"/>
      <TimeDerivative variable="g" value="-g / tauDecay"/>
      <OnStart>
        <StateAssignment variable="g" value="0"/>
      </OnStart>
      <OnEvent port="in">
        <StateAssignment variable="g" value="g + (weight * gbase)"/>
      </OnEvent>
    </Dynamics>
  </ComponentType>

  <ComponentType name="alphaSynapse" extends="baseConductanceBasedSynapse" description="Each spike adds an alpha function of conductance, which peaks after tau.">
    <Property name="weight" dimension="none" defaultValue="1"/>
    <Parameter name="tau" dimension="time"/>
    <Dynamics>
      <StateVariable name="g" dimension="conductance" exposure="g"/>
      <StateVariable name="A" dimension="conductance"/>
      <DerivedVariable name="i" dimension="current" exposure="i" value="g * (erev - v)"/>
      <TimeDerivative variable="g" value="(2.7182818284590451 * A - g) / tau"/>
      <TimeDerivative variable="A" value="-A / tau"/>
      <OnStart>
        <StateAssignment variable="g" value="0"/>
        <StateAssignment variable="A" value="0"/>
      </OnStart>
      <OnEvent port="in">
        <StateAssignment variable="A" value="A + (gbase * weight)"/>
      </OnEvent>
    </Dynamics>
  </ComponentType>

  <ComponentType name="expTwoSynapse" extends="baseConductanceBasedSynapse" description="Each spike adds a difference of two exponentials, whose time constants must differ.">
    <Property name="weight" dimension="none" defaultValue="1"/>
    <Parameter name="tauRise" dimension="time"/>
    <Parameter name="tauDecay" dimension="time"/>
    <DerivedParameter name="peakTime" dimension="time" value="log(tauDecay / tauRise) * (tauRise * tauDecay) / (tauDecay - tauRise)"/>
    <DerivedParameter name="waveformFactor" dimension="none" value="1 / (-exp(-peakTime / tauRise) + exp(-peakTime / tauDecay))"/>
    <Dynamics>
      <StateVariable name="A" dimension="none"/>
      <StateVariable name="B" dimension="none"/>
      <DerivedVariable name="g" dimension="conductance" exposure="g" value="gbase * (B - A)"/>
      <DerivedVariable name="i" dimension="current" exposure="i" value="g * (erev - v)"/>
      <TimeDerivative variable="A" value="-A / tauRise"/>
      <TimeDerivative variable="B" value="-B / tauDecay"/>
      <OnStart>
        <StateAssignment variable="A" value="0"/>
        <StateAssignment variable="B" value="0"/>
      </OnStart>
      <OnEvent port="in">
        <StateAssignment variable="A" value="A + (weight * waveformFactor)"/>
        <StateAssignment variable="B" value="B + (weight * waveformFactor)"/>
      </OnEvent>
    </Dynamics>
  </ComponentType>

  <ComponentType name="expThreeSynapse" extends="baseConductanceBasedSynapseTwo" description="Two double exponentials, of peaks gbase1 and gbase2, that share their rise.">
    <Property name="weight" dimension="none" defaultValue="1"/>
    <Parameter name="tauRise" dimension="time"/>
    <Parameter name="tauDecay1" dimension="time"/>
    <Parameter name="tauDecay2" dimension="time"/>
    <DerivedParameter name="peakTime1" dimension="time" value="log(tauDecay1 / tauRise) * (tauRise * tauDecay1) / (tauDecay1 - tauRise)"/>
    <DerivedParameter name="waveformFactor1" dimension="none" value="1 / (-exp(-peakTime1 / tauRise) + exp(-peakTime1 / tauDecay1))"/>
    <DerivedParameter name="peakTime2" dimension="time" value="log(tauDecay2 / tauRise) * (tauRise * tauDecay2) / (tauDecay2 - tauRise)"/>
    <DerivedParameter name="waveformFactor2" dimension="none" value="1 / (-exp(-peakTime2 / tauRise) + exp(-peakTime2 / tauDecay2))"/>
    <Dynamics>
      <StateVariable name="A" dimension="none"/>
      <StateVariable name="B" dimension="none"/>
      <StateVariable name="C" dimension="none"/>
      <DerivedVariable name="g" dimension="conductance" exposure="g" value="gbase1 * (B - A) + gbase2 * (C - A)"/>
      <DerivedVariable name="i" dimension="current" exposure="i" value="g * (erev - v)"/>
      <TimeDerivative variable="A" value="-A / tauRise"/>
      <TimeDerivative variable="B" value="-B / tauDecay1"/>
      <TimeDerivative variable="C" value="-C / tauDecay2"/>
      <OnStart>
        <StateAssignment variable="A" value="0"/>
        <StateAssignment variable="B" value="0"/>
        <StateAssignment variable="C" value="0"/>
      </OnStart>
      <OnEvent port="in">
        <StateAssignment variable="A" value="A + (gbase1 * weight * waveformFactor1 + gbase2 * weight * waveformFactor2) / (gbase1 + gbase2)"/>
        <StateAssignment variable="B" value="B + (weight * waveformFactor1)"/>
        <StateAssignment variable="C" value="C + (weight * waveformFactor2)"/>
      </OnEvent>
    </Dynamics>
  </ComponentType>

  <!-- Block and plasticity -->

  <ComponentType name="baseBlockMechanism" description="Gives the share of a synapse's conductance that is left unblocked.">
    <Exposure name="blockFactor" dimension="none"/>
  </ComponentType>

  <ComponentType name="voltageConcDepBlockMechanism" extends="baseBlockMechanism" description="A block that depolarisation lifts, like that of NMDA receptors by magnesium.">
    <Parameter name="blockConcentration" dimension="concentration"/>
    <Parameter name="scalingConc" dimension="concentration" description="Blocks half at 0 mV."/>
    <Parameter name="scalingVolt" dimension="voltage" description="Weakens the binding e-fold."/>
    <Text name="species"/>
    <Requirement name="v" dimension="voltage"/>
    <Dynamics>
      <DerivedVariable name="blockFactor" dimension="none" exposure="blockFactor" value="1 / (1 + (blockConcentration / scalingConc) * exp(-1 * (v / scalingVolt)))"/>
    </Dynamics>
  </ComponentType>

  <ComponentType name="basePlasticityMechanism" description="Scales the effect of a synapse's next spike by the history of its spikes.">
    <Exposure name="plasticityFactor" dimension="none"/>
    <EventPort name="in" direction="in"/>
  </ComponentType>

  <ComponentType name="tsodyksMarkramDepMechanism" extends="basePlasticityMechanism" description="Short-term depression: each spike spends a fixed share U of the resources R.">
    <Parameter name="initReleaseProb" dimension="none"/>
    <Parameter name="tauRec" dimension="time" description="R recovers with this time constant."/>
    <Structure>
      <With instance="parent" as="a"/>
      <With instance="this" as="b"/>
      <EventConnection from="a" to="b"/>
    </Structure>
    <Dynamics>
      <StateVariable name="R" dimension="none"/>
      <DerivedVariable name="U" dimension="none" value="initReleaseProb"/>
      <DerivedVariable name="plasticityFactor" dimension="none" exposure="plasticityFactor" value="R * U"/>
      <TimeDerivative variable="R" value="(1 - R) / tauRec"/>
      <OnStart>
        <StateAssignment variable="R" value="1"/>
      </OnStart>
      <OnEvent port="in">
        <StateAssignment variable="R" value="R * (1 - U)"/>
      </OnEvent>
    </Dynamics>
  </ComponentType>

  <ComponentType name="tsodyksMarkramDepFacMechanism" extends="basePlasticityMechanism" description="Short-term depression and facilitation: each spike spends a share U of the resources R, then raises U.">
    <Parameter name="initReleaseProb" dimension="none"/>
    <Parameter name="tauRec" dimension="time" description="R recovers with this time constant."/>
    <Parameter name="tauFac" dimension="time" description="U falls back with this time constant."/>
    <Structure>
      <With instance="parent" as="a"/>
      <With instance="this" as="b"/>
      <EventConnection from="a" to="b"/>
    </Structure>
    <Dynamics>
      <StateVariable name="R" dimension="none"/>
      <StateVariable name="U" dimension="none"/>
      <DerivedVariable name="plasticityFactor" dimension="none" exposure="plasticityFactor" value="R * U"/>
      <TimeDerivative variable="R" value="(1 - R) / tauRec"/>
      <TimeDerivative variable="U" value="(initReleaseProb - U) / tauFac"/>
      <OnStart>
        <StateAssignment variable="R" value="1"/>
        <StateAssignment variable="U" value="initReleaseProb"/>
      </OnStart>
      <OnEvent port="in">
        <StateAssignment variable="R" value="R * (1 - U)"/>
        <StateAssignment variable="U" value="U + initReleaseProb * (1 - U)"/>
      </OnEvent>
    </Dynamics>
  </ComponentType>

  <ComponentType name="blockingPlasticSynapse" extends="expTwoSynapse" description="A double exponential in which plasticity scales each spike and block scales the conductance.">
    <Property name="weight" dimension="none" defaultValue="1"/>
    <Children name="plasticityMechanisms" type="basePlasticityMechanism"/>
    <Children name="blockMechanisms" type="baseBlockMechanism"/>
    <EventPort name="relay" direction="out"/>
    <Dynamics>
      <StateVariable name="A" dimension="none"/>
      <StateVariable name="B" dimension="none"/>
      <DerivedVariable name="plasticityFactor" dimension="none" select="plasticityMechanisms[*]/plasticityFactor" reduce="multiply"/>
      <DerivedVariable name="blockFactor" dimension="none" select="blockMechanisms[*]/blockFactor" reduce="multiply"/>
      <DerivedVariable name="g" dimension="conductance" exposure="g" value="blockFactor * gbase * (B - A)"/>
      <DerivedVariable name="i" dimension="current" exposure="i" value="g * (erev - v)"/>
      <TimeDerivative variable="A" value="-A / tauRise"/>
      <TimeDerivative variable="B" value="-B / tauDecay"/>
      <OnStart>
        <StateAssignment variable="A" value="0"/>
        <StateAssignment variable="B" value="0"/>
      </OnStart>
      <OnEvent port="in">
        <StateAssignment variable="A" value="A + (weight * plasticityFactor * waveformFactor)"/>
        <StateAssignment variable="B" value="B + (weight * plasticityFactor * waveformFactor)"/>
        <EventOut port="relay"/>
      </OnEvent>
    </Dynamics>
  </ComponentType>

  <ComponentType name="doubleSynapse" extends="baseVoltageDepSynapse" description="Two synapses that get the same spikes; the weight scales the sum of their currents.">
    <Property name="weight" dimension="none" defaultValue="1"/>
    <Path name="synapse1Path"/>
    <Path name="synapse2Path"/>
    <ComponentReference name="synapse1" type="baseSynapse"/>
    <ComponentReference name="synapse2" type="baseSynapse"/>
    <EventPort name="relay" direction="out"/>
    <Structure>
      <ChildInstance component="synapse1"/>
      <ChildInstance component="synapse2"/>
      <With instance="this" as="a"/>
      <With instance="synapse1Path" as="b"/>
      <With instance="synapse2Path" as="c"/>
      <EventConnection from="a" to="c"/>
      <EventConnection from="a" to="b"/>
    </Structure>
    <Dynamics>
      <StateVariable name="weightFactor" dimension="none"/>
      <DerivedVariable name="i1" dimension="current" select="synapse1/i"/>
      <DerivedVariable name="i2" dimension="current" select="synapse2/i"/>
      <DerivedVariable name="i" dimension="current" exposure="i" value="weightFactor * (i1 + i2)"/>
      <OnEvent port="in">
        <StateAssignment variable="weightFactor" value="weight"/>
        <EventOut port="relay"/>
      </OnEvent>
    </Dynamics>
  </ComponentType>

  <ComponentType name="stdpSynapse" extends="expTwoSynapse" description="A double exponential that times its spikes. Despite the name it does not learn (M and P stay 1), and it ignores the weight.">
    <Constant name="tsinceRate" dimension="none" value="1"/>
    <Constant name="longTime" dimension="time" value="1000s"/>
    <Exposure name="tsince" dimension="time"/>
    <Exposure name="M" dimension="none"/>
    <Exposure name="P" dimension="none"/>
    <Dynamics>
      <StateVariable name="A" dimension="none"/>
      <StateVariable name="B" dimension="none"/>
      <StateVariable name="M" dimension="none" exposure="M"/>
      <StateVariable name="P" dimension="none" exposure="P"/>
      <StateVariable name="tsince" dimension="time" exposure="tsince"/>
      <DerivedVariable name="g" dimension="conductance" exposure="g" value="gbase * (B - A)"/>
      <DerivedVariable name="i" dimension="current" exposure="i" value="g * (erev - v)"/>
      <TimeDerivative variable="A" value="-A / tauRise"/>
      <TimeDerivative variable="B" value="-B / tauDecay"/>
      <TimeDerivative variable="tsince" value="tsinceRate"/>
      <OnStart>
        <StateAssignment variable="A" value="0"/>
        <StateAssignment variable="B" value="0"/>
        <StateAssignment variable="M" value="1"/>
        <StateAssignment variable="P" value="1"/>
        <StateAssignment variable="tsince" value="longTime"/>
      </OnStart>
      <OnEvent port="in">
        <StateAssignment variable="A" value="A + waveformFactor"/>
        <StateAssignment variable="B" value="B + waveformFactor"/>
        <StateAssignment variable="tsince" value="0"/>
      </OnEvent>
    </Dynamics>
  </ComponentType>

  <!-- Synapses that work in pairs, one on each cell. Each reads the other cell's potential through "peer". -->

  <ComponentType name="gapJunction" extends="baseSynapse" description="One end of an ohmic link between two cells.">
    <Property name="weight" dimension="none" defaultValue="1"/>
    <Parameter name="conductance" dimension="conductance"/>
    <Requirement name="v" dimension="voltage"/>
    <InstanceRequirement name="peer" type="gapJunction"/>
    <Exposure name="i" dimension="current"/>
    <Dynamics>
      <DerivedVariable name="vpeer" dimension="voltage" select="peer/v"/>
      <DerivedVariable name="i" exposure="i" value="weight * conductance * (vpeer - v)"/>
    </Dynamics>
  </ComponentType>

  <ComponentType name="baseGradedSynapse" extends="baseSynapse" description="One end of a continuous connection."/>

  <ComponentType name="silentSynapse" extends="baseGradedSynapse" description="The sending end of a one-way connection: it passes no current.">
    <Constant name="AMP" dimension="current" value="1A"/>
    <Property name="weight" dimension="none" defaultValue="1"/>
    <Requirement name="v" dimension="voltage"/>
    <InstanceRequirement name="peer" type="baseGradedSynapse"/>
    <Exposure name="i" dimension="current"/>
    <Dynamics>
      <DerivedVariable name="vpeer" dimension="voltage" select="peer/v"/>
      <DerivedVariable name="i" dimension="current" exposure="i" value="0 * AMP"/>
    </Dynamics>
  </ComponentType>

  <ComponentType name="linearGradedSynapse" extends="baseGradedSynapse" description="A current in proportion to the difference between the two potentials.">
    <Property name="weight" dimension="none" defaultValue="1"/>
    <Parameter name="conductance" dimension="conductance"/>
    <Requirement name="v" dimension="voltage"/>
    <InstanceRequirement name="peer" type="baseGradedSynapse"/>
    <Exposure name="i" dimension="current"/>
    <Dynamics>
      <DerivedVariable name="vpeer" dimension="voltage" select="peer/v"/>
      <DerivedVariable name="i" exposure="i" value="weight * conductance * (vpeer - v)"/>
    </Dynamics>
  </ComponentType>

  <ComponentType name="gradedSynapse" extends="baseGradedSynapse" description="A conductance whose open share s follows a sigmoid of the other cell's potential.">
    <Property name="weight" dimension="none" defaultValue="1"/>
    <Parameter name="conductance" dimension="conductance"/>
    <Parameter name="delta" dimension="voltage" description="Width of the sigmoid."/>
    <Parameter name="k" dimension="per_time" description="Closing rate."/>
    <Parameter name="Vth" dimension="voltage" description="Midpoint of the sigmoid."/>
    <Parameter name="erev" dimension="voltage"/>
    <Requirement name="v" dimension="voltage"/>
    <InstanceRequirement name="peer" type="baseGradedSynapse"/>
    <Exposure name="i" dimension="current"/>
    <Exposure name="inf" dimension="none"/>
    <Exposure name="tau" dimension="time"/>
    <Dynamics>
      <StateVariable name="s" dimension="none"/>
      <DerivedVariable name="vpeer" dimension="voltage" select="peer/v"/>
      <DerivedVariable name="inf" dimension="none" exposure="inf" value="1 / (1 + exp((Vth - vpeer) / delta))"/>
      <DerivedVariable name="tau" dimension="time" exposure="tau" value="(1 - inf) / k"/>
      <DerivedVariable name="i" exposure="i" value="weight * conductance * s * (erev - v)"/>
      <!-- Near saturation tau vanishes, so s is set there and not integrated. -->
      <ConditionalDerivedVariable name="s_rate" dimension="per_time">
        <Case condition="(1 - inf) .gt. 1e-4" value="(inf - s) / tau"/>
        <Case value="0"/>
      </ConditionalDerivedVariable>
      <TimeDerivative variable="s" value="s_rate"/>
      <OnCondition test="(1 - inf) .lt. 1e-4">
        <StateAssignment variable="s" value="inf"/>
      </OnCondition>
    </Dynamics>
  </ComponentType>
</Lems>
