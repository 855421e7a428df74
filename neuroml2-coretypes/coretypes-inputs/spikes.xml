<Lems xmlns="http://www.neuroml.org/lems/0.7.6">
  <!-- Part of Inputs.xml: spike trains, and synapses that bring their own train.

       The Poisson sources keep two times. tnextIdeal is the running sum of the intervals drawn. tnextUsed is the
       same unless that has passed already, when it is just after now: spikes that fall in one step come out in
       successive steps, and none is lost. -->

  <ComponentType name="spikeGenerator" extends="baseSpikeSource" description="A regular train, whose first spike comes after one period.">
    <Constant name="SMALL_TIME" dimension="time" value="1e-9ms"/>
    <Parameter name="period" dimension="time"/>
    <Exposure name="tnext" dimension="time"/>
    <Dynamics>
      <StateVariable name="tsince" dimension="time" exposure="tsince"/>
      <StateVariable name="tnext" dimension="time" exposure="tnext"/>
      <TimeDerivative variable="tsince" value="1"/>
      <TimeDerivative variable="tnext" value="0"/>
      <OnStart>
        <StateAssignment variable="tsince" value="0"/>
        <StateAssignment variable="tnext" value="period"/>
      </OnStart>
      <OnCondition test="tnext - t .lt. SMALL_TIME">
        <StateAssignment variable="tsince" value="0"/>
        <StateAssignment variable="tnext" value="tnext + period"/>
        <EventOut port="spike"/>
      </OnCondition>
    </Dynamics>
  </ComponentType>

  <ComponentType name="spikeGeneratorRandom" extends="baseSpikeSource" description="A train whose intervals are uniform from minISI to maxISI.">
    <Constant name="MSEC" dimension="time" value="1ms"/>
    <Parameter name="maxISI" dimension="time"/>
    <Parameter name="minISI" dimension="time"/>
    <Exposure name="isi" dimension="time"/>
    <Exposure name="tnext" dimension="time"/>
    <Dynamics>
      <StateVariable name="tsince" dimension="time" exposure="tsince"/>
      <StateVariable name="tnext" dimension="time" exposure="tnext"/>
      <StateVariable name="isi" dimension="time" exposure="isi"/>
      <TimeDerivative variable="tsince" value="1"/>
      <TimeDerivative variable="tnext" value="0"/>
      <OnStart>
        <StateAssignment variable="tsince" value="0"/>
        <StateAssignment variable="isi" value="minISI + MSEC * random((maxISI - minISI) / MSEC)"/>
        <StateAssignment variable="tnext" value="isi"/>
      </OnStart>
      <OnCondition test="t .gt. tnext">
        <StateAssignment variable="isi" value="minISI + MSEC * random((maxISI - minISI) / MSEC)"/>
        <StateAssignment variable="tsince" value="0"/>
        <StateAssignment variable="tnext" value="tnext + isi"/>
        <EventOut port="spike"/>
      </OnCondition>
    </Dynamics>
  </ComponentType>

  <ComponentType name="spikeGeneratorPoisson" extends="baseSpikeSource" description="A Poisson train of constant rate.">
    <Constant name="SMALL_TIME" dimension="time" value="1e-9ms"/>
    <Parameter name="averageRate" dimension="per_time"/>
    <Exposure name="isi" dimension="time"/>
    <Exposure name="tnextIdeal" dimension="time"/>
    <Exposure name="tnextUsed" dimension="time"/>
    <Dynamics>
      <StateVariable name="tsince" dimension="time" exposure="tsince"/>
      <StateVariable name="tnextIdeal" dimension="time" exposure="tnextIdeal"/>
      <StateVariable name="tnextUsed" dimension="time" exposure="tnextUsed"/>
      <StateVariable name="isi" dimension="time" exposure="isi"/>
      <TimeDerivative variable="tsince" value="1"/>
      <TimeDerivative variable="tnextUsed" value="0"/>
      <TimeDerivative variable="tnextIdeal" value="0"/>
      <OnStart>
        <StateAssignment variable="tsince" value="0"/>
        <StateAssignment variable="isi" value="-1 * log(random(1)) / averageRate"/>
        <StateAssignment variable="tnextIdeal" value="isi"/>
        <StateAssignment variable="tnextUsed" value="isi"/>
      </OnStart>
      <OnCondition test="t .gt. tnextUsed">
        <StateAssignment variable="tsince" value="0"/>
        <StateAssignment variable="isi" value="-1 * log(random(1)) / averageRate"/>
        <StateAssignment variable="tnextIdeal" value="(tnextIdeal + isi)"/>
        <StateAssignment variable="tnextUsed" value="tnextIdeal * H((tnextIdeal - t) / t) + (t + SMALL_TIME) * H((t - tnextIdeal) / t)"/>
        <EventOut port="spike"/>
      </OnCondition>
    </Dynamics>
  </ComponentType>

  <ComponentType name="spikeGeneratorRefPoisson" extends="spikeGeneratorPoisson" description="A Poisson train with a dead time after each spike; the mean rate is still averageRate.">
    <Parameter name="minimumISI" dimension="time" description="The dead time."/>
    <DerivedParameter name="averageIsi" dimension="time" value="1 / averageRate"/>
    <Dynamics>
      <StateVariable name="tsince" dimension="time" exposure="tsince"/>
      <StateVariable name="tnextIdeal" dimension="time" exposure="tnextIdeal"/>
      <StateVariable name="tnextUsed" dimension="time" exposure="tnextUsed"/>
      <StateVariable name="isi" dimension="time" exposure="isi"/>
      <TimeDerivative variable="tsince" value="1"/>
      <TimeDerivative variable="tnextUsed" value="0"/>
      <TimeDerivative variable="tnextIdeal" value="0"/>
      <OnStart>
        <StateAssignment variable="tsince" value="0"/>
        <StateAssignment variable="isi" value="minimumISI - (averageIsi - minimumISI) * log(random(1))"/>
        <StateAssignment variable="tnextIdeal" value="isi"/>
        <StateAssignment variable="tnextUsed" value="isi"/>
      </OnStart>
      <OnCondition test="t .gt. tnextUsed">
        <StateAssignment variable="tsince" value="0"/>
        <StateAssignment variable="isi" value="minimumISI - (averageIsi - minimumISI) * log(random(1))"/>
        <StateAssignment variable="tnextIdeal" value="(tnextIdeal + isi)"/>
        <StateAssignment variable="tnextUsed" value="tnextIdeal * H((tnextIdeal - t) / t) + (t + SMALL_TIME) * H((t - tnextIdeal) / t)"/>
        <EventOut port="spike"/>
      </OnCondition>
    </Dynamics>
  </ComponentType>

  <ComponentType name="poissonFiringSynapse" extends="baseVoltageDepPointCurrentSpiking" description="The current of a synapse that its own Poisson train drives.">
    <Constant name="SMALL_TIME" dimension="time" value="1e-9ms"/>
    <Property name="weight" dimension="none" defaultValue="1"/>
    <Parameter name="averageRate" dimension="per_time"/>
    <DerivedParameter name="averageIsi" dimension="time" value="1 / averageRate"/>
    <Path name="spikeTarget" description="Leads to the synapse: ./ and its id."/>
    <ComponentReference name="synapse" type="baseSynapse"/>
    <Exposure name="tsince" dimension="time"/>
    <Exposure name="isi" dimension="time"/>
    <Exposure name="tnextIdeal" dimension="time"/>
    <Exposure name="tnextUsed" dimension="time"/>
    <EventPort name="spike" direction="out"/>
    <EventPort name="in" direction="in"/>
    <Structure>
      <ChildInstance component="synapse"/>
      <With instance="this" as="a"/>
      <With instance="spikeTarget" as="b"/>
      <EventConnection from="a" to="b"/>
    </Structure>
    <Dynamics>
      <StateVariable name="tsince" dimension="time" exposure="tsince"/>
      <StateVariable name="tnextIdeal" dimension="time" exposure="tnextIdeal"/>
      <StateVariable name="tnextUsed" dimension="time" exposure="tnextUsed"/>
      <StateVariable name="isi" dimension="time" exposure="isi"/>
      <DerivedVariable name="iSyn" dimension="current" select="synapse/i"/>
      <DerivedVariable name="i" dimension="current" exposure="i" value="weight * iSyn"/>
      <TimeDerivative variable="tsince" value="1"/>
      <TimeDerivative variable="tnextUsed" value="0"/>
      <TimeDerivative variable="tnextIdeal" value="0"/>
      <OnStart>
        <StateAssignment variable="tsince" value="0"/>
        <StateAssignment variable="isi" value="-averageIsi * log(random(1))"/>
        <StateAssignment variable="tnextIdeal" value="isi"/>
        <StateAssignment variable="tnextUsed" value="isi"/>
      </OnStart>
      <OnCondition test="t .gt. tnextUsed">
        <StateAssignment variable="tsince" value="0"/>
        <StateAssignment variable="isi" value="-averageIsi * log(1 - random(1))"/>
        <StateAssignment variable="tnextIdeal" value="(tnextIdeal + isi)"/>
        <StateAssignment variable="tnextUsed" value="tnextIdeal * H((tnextIdeal - t) / t) + (t + SMALL_TIME) * H((t - tnextIdeal) / t)"/>
        <EventOut port="spike"/>
      </OnCondition>
    </Dynamics>
  </ComponentType>

  <!-- The first spike is not tested against the end of the window, so it comes even if it falls after it. -->
  <ComponentType name="transientPoissonFiringSynapse" extends="baseVoltageDepPointCurrentSpiking" description="The current of a synapse that its own Poisson train drives from delay to delay + duration.">
    <Constant name="SMALL_TIME" dimension="time" value="1e-9ms"/>
    <Constant name="LONG_TIME" dimension="time" value="1e9hour"/>
    <Property name="weight" dimension="none" defaultValue="1"/>
    <Parameter name="averageRate" dimension="per_time"/>
    <Parameter name="delay" dimension="time"/>
    <Parameter name="duration" dimension="time"/>
    <DerivedParameter name="averageIsi" dimension="time" value="1 / averageRate"/>
    <Path name="spikeTarget" description="Leads to the synapse: ./ and its id."/>
    <ComponentReference name="synapse" type="baseSynapse"/>
    <Exposure name="tsince" dimension="time"/>
    <Exposure name="isi" dimension="time"/>
    <Exposure name="tnextIdeal" dimension="time"/>
    <Exposure name="tnextUsed" dimension="time"/>
    <EventPort name="spike" direction="out"/>
    <EventPort name="in" direction="in"/>
    <Structure>
      <ChildInstance component="synapse"/>
      <With instance="this" as="a"/>
      <With instance="spikeTarget" as="b"/>
      <EventConnection from="a" to="b"/>
    </Structure>
    <Dynamics>
      <StateVariable name="tsince" dimension="time" exposure="tsince"/>
      <StateVariable name="tnextIdeal" dimension="time" exposure="tnextIdeal"/>
      <StateVariable name="tnextUsed" dimension="time" exposure="tnextUsed"/>
      <StateVariable name="isi" dimension="time" exposure="isi"/>
      <DerivedVariable name="iSyn" dimension="current" select="synapse/i"/>
      <DerivedVariable name="i" dimension="current" exposure="i" value="weight * iSyn"/>
      <TimeDerivative variable="tsince" value="1"/>
      <TimeDerivative variable="tnextUsed" value="0"/>
      <TimeDerivative variable="tnextIdeal" value="0"/>
      <OnStart>
        <StateAssignment variable="tsince" value="0"/>
        <StateAssignment variable="isi" value="-averageIsi * log(1 - random(1)) + delay"/>
        <StateAssignment variable="tnextIdeal" value="isi"/>
        <StateAssignment variable="tnextUsed" value="isi"/>
      </OnStart>
      <OnCondition test="t .gt. tnextUsed">
        <StateAssignment variable="tsince" value="0"/>
        <StateAssignment variable="isi" value="-averageIsi * log(1 - random(1))"/>
        <StateAssignment variable="tnextIdeal" value="(tnextIdeal + isi) + H(((t + isi) - (delay + duration)) / duration) * LONG_TIME"/>
        <StateAssignment variable="tnextUsed" value="tnextIdeal * H((tnextIdeal - t) / t) + (t + SMALL_TIME) * H((t - tnextIdeal) / t)"/>
        <EventOut port="spike"/>
      </OnCondition>
    </Dynamics>
  </ComponentType>

  <!-- Attaching this joins the cell's spike port to "in", so the cell's own spikes strike the synapse too. -->
  <ComponentType name="timedSynapticInput" extends="baseVoltageDepPointCurrentSpiking" description="The current of a synapse that is struck at listed times.">
    <Property name="weight" dimension="none" defaultValue="1"/>
    <Path name="spikeTarget" description="Leads to the synapse: ./ and its id."/>
    <ComponentReference name="synapse" type="baseSynapse"/>
    <Children name="spikes" type="spike"/>
    <Exposure name="tsince" dimension="time"/>
    <EventPort name="in" direction="in"/>
    <Structure>
      <ChildInstance component="synapse"/>
      <With instance="this" as="a"/>
      <With instance="spikeTarget" as="b"/>
      <EventConnection from="a" to="b"/>
    </Structure>
    <Dynamics>
      <StateVariable name="tsince" dimension="time" exposure="tsince"/>
      <DerivedVariable name="iSyn" dimension="current" select="synapse/i"/>
      <DerivedVariable name="i" dimension="current" exposure="i" value="weight * iSyn"/>
      <TimeDerivative variable="tsince" value="1"/>
      <OnEvent port="in">
        <StateAssignment variable="tsince" value="0"/>
        <EventOut port="spike"/>
      </OnEvent>
    </Dynamics>
  </ComponentType>

  <ComponentType name="spikeArray" extends="baseSpikeSource" description="A train of listed times: it passes on what its spike children send.">
    <Children name="spikes" type="spike"/>
    <EventPort name="in" direction="in"/>
    <Dynamics>
      <StateVariable name="tsince" dimension="time" exposure="tsince"/>
      <TimeDerivative variable="tsince" value="1"/>
      <OnStart>
        <StateAssignment variable="tsince" value="0"/>
      </OnStart>
      <OnEvent port="in">
        <StateAssignment variable="tsince" value="0"/>
        <EventOut port="spike"/>
      </OnEvent>
    </Dynamics>
  </ComponentType>

  <ComponentType name="spike" extends="baseSpikeSource" description="Sends one event to its parent, in the first step that reaches its time.">
    <Parameter name="time" dimension="time"/>
    <Exposure name="spiked" dimension="none"/>
    <Structure>
      <With instance="this" as="a"/>
      <With instance="parent" as="b"/>
      <EventConnection from="a" to="b"/>
    </Structure>
    <Dynamics>
      <StateVariable name="tsince" dimension="time" exposure="tsince"/>
      <StateVariable name="spiked" dimension="none" exposure="spiked"/>
      <TimeDerivative variable="tsince" value="1"/>
      <OnStart>
        <StateAssignment variable="tsince" value="0"/>
      </OnStart>
      <OnCondition test="(t .geq. time) .and. (spiked .eq. 0)">
        <StateAssignment variable="spiked" value="1"/>
        <StateAssignment variable="tsince" value="0"/>
        <EventOut port="spike"/>
      </OnCondition>
    </Dynamics>
  </ComponentType>
</Lems>
