<Lems xmlns="http://www.neuroml.org/lems/0.7.6">
  <!-- PyNN's standard models. The parameters of cells and synapses are plain numbers in PyNN's units: ms, mV, nA,
       nF and uS. A cell's name tells which synapses belong on it, but the synapses are separate components, so
       the cell's own tau_syn_E, tau_syn_I, e_rev_E and e_rev_I enter no equation. -->
  <Include file="Cells.xml"/>
  <Include file="Synapses.xml"/>

  <ComponentType name="basePyNNCell" extends="baseCellMembPot" description="What all of PyNN's cells share.">
    <Constant name="MSEC" dimension="time" value="1ms"/>
    <Constant name="MVOLT" dimension="voltage" value="1mV"/>
    <Constant name="NFARAD" dimension="capacitance" value="1nF"/>
    <Parameter name="cm" dimension="none" description="The whole cell's capacitance."/>
    <Parameter name="i_offset" dimension="none" description="Steady injected current."/>
    <Parameter name="tau_syn_E" dimension="none"/>
    <Parameter name="tau_syn_I" dimension="none"/>
    <Parameter name="v_init" dimension="none"/>
    <Exposure name="iSyn" dimension="current"/>
    <EventPort name="spike_in_E" direction="in"/>
    <EventPort name="spike_in_I" direction="in"/>
  </ComponentType>

  <ComponentType name="basePyNNIaFCell" extends="basePyNNCell" description="A PyNN cell that is held at v_reset for tau_refrac after a spike.">
    <Parameter name="tau_refrac" dimension="none"/>
    <Parameter name="v_thresh" dimension="none"/>
    <Parameter name="tau_m" dimension="none"/>
    <Parameter name="v_rest" dimension="none"/>
    <Parameter name="v_reset" dimension="none"/>
  </ComponentType>

  <ComponentType name="basePyNNIaFCondCell" extends="basePyNNIaFCell" description="Such a cell, with reversal potentials for its synapses.">
    <Parameter name="e_rev_E" dimension="none"/>
    <Parameter name="e_rev_I" dimension="none"/>
  </ComponentType>

  <ComponentType name="IF_curr_alpha" extends="basePyNNIaFCell" description="The leaky integrator, meant for alphaCurrSynapse.">
    <Attachments name="synapses" type="baseSynapse"/>
    <Dynamics>
      <StateVariable name="v" dimension="voltage" exposure="v"/>
      <StateVariable name="lastSpikeTime" dimension="time"/>
      <DerivedVariable name="iSyn" dimension="current" exposure="iSyn" select="synapses[*]/i" reduce="add"/>
      <OnStart>
        <StateAssignment variable="v" value="v_init * MVOLT"/>
      </OnStart>
      <Regime name="refractory">
        <OnEntry>
          <StateAssignment variable="lastSpikeTime" value="t"/>
          <StateAssignment variable="v" value="v_reset * MVOLT"/>
        </OnEntry>
        <OnCondition test="t .gt. lastSpikeTime + (tau_refrac * MSEC)">
          <Transition regime="integrating"/>
        </OnCondition>
      </Regime>
      <Regime name="integrating" initial="true">
        <TimeDerivative variable="v" value="(MVOLT * ((i_offset / cm) + ((v_rest - (v / MVOLT)) / tau_m)) / MSEC) + (iSyn / (cm * NFARAD))"/>
        <OnCondition test="v .gt. v_thresh * MVOLT">
          <EventOut port="spike"/>
          <Transition regime="refractory"/>
        </OnCondition>
      </Regime>
    </Dynamics>
  </ComponentType>

  <ComponentType name="IF_curr_exp" extends="basePyNNIaFCell" description="The leaky integrator, meant for expCurrSynapse.">
    <Attachments name="synapses" type="baseSynapse"/>
    <Dynamics>
      <StateVariable name="v" dimension="voltage" exposure="v"/>
      <StateVariable name="lastSpikeTime" dimension="time"/>
      <DerivedVariable name="iSyn" dimension="current" exposure="iSyn" select="synapses[*]/i" reduce="add"/>
      <OnStart>
        <StateAssignment variable="v" value="v_init * MVOLT"/>
      </OnStart>
      <Regime name="refractory">
        <OnEntry>
          <StateAssignment variable="lastSpikeTime" value="t"/>
          <StateAssignment variable="v" value="v_reset * MVOLT"/>
        </OnEntry>
        <OnCondition test="t .gt. lastSpikeTime + (tau_refrac * MSEC)">
          <Transition regime="integrating"/>
        </OnCondition>
      </Regime>
      <Regime name="integrating" initial="true">
        <TimeDerivative variable="v" value="(MVOLT * (((i_offset) / cm) + ((v_rest - (v / MVOLT)) / tau_m)) / MSEC) + (iSyn / (cm * NFARAD))"/>
        <OnCondition test="v .gt. v_thresh * MVOLT">
          <EventOut port="spike"/>
          <Transition regime="refractory"/>
        </OnCondition>
      </Regime>
    </Dynamics>
  </ComponentType>

  <ComponentType name="IF_cond_alpha" extends="basePyNNIaFCondCell" description="The leaky integrator, meant for alphaCondSynapse.">
    <Attachments name="synapses" type="baseSynapse"/>
    <Dynamics>
      <StateVariable name="v" dimension="voltage" exposure="v"/>
      <StateVariable name="lastSpikeTime" dimension="time"/>
      <DerivedVariable name="iSyn" dimension="current" exposure="iSyn" select="synapses[*]/i" reduce="add"/>
      <OnStart>
        <StateAssignment variable="v" value="v_init * MVOLT"/>
      </OnStart>
      <Regime name="refractory">
        <OnEntry>
          <StateAssignment variable="lastSpikeTime" value="t"/>
          <StateAssignment variable="v" value="v_reset * MVOLT"/>
        </OnEntry>
        <OnCondition test="t .gt. lastSpikeTime + (tau_refrac * MSEC)">
          <Transition regime="integrating"/>
        </OnCondition>
      </Regime>
      <Regime name="integrating" initial="true">
        <TimeDerivative variable="v" value="(MVOLT * (((i_offset) / cm) + ((v_rest - (v / MVOLT)) / tau_m)) / MSEC) + (iSyn / (cm * NFARAD))"/>
        <OnCondition test="v .gt. v_thresh * MVOLT">
          <EventOut port="spike"/>
          <Transition regime="refractory"/>
        </OnCondition>
      </Regime>
    </Dynamics>
  </ComponentType>

  <ComponentType name="IF_cond_exp" extends="basePyNNIaFCondCell" description="The leaky integrator, meant for expCondSynapse.">
    <Attachments name="synapses" type="baseSynapse"/>
    <Dynamics>
      <StateVariable name="v" dimension="voltage" exposure="v"/>
      <StateVariable name="lastSpikeTime" dimension="time"/>
      <DerivedVariable name="iSyn" dimension="current" exposure="iSyn" select="synapses[*]/i" reduce="add"/>
      <OnStart>
        <StateAssignment variable="v" value="v_init * MVOLT"/>
      </OnStart>
      <Regime name="refractory">
        <OnEntry>
          <StateAssignment variable="lastSpikeTime" value="t"/>
          <StateAssignment variable="v" value="v_reset * MVOLT"/>
        </OnEntry>
        <OnCondition test="t .gt. lastSpikeTime + (tau_refrac * MSEC)">
          <Transition regime="integrating"/>
        </OnCondition>
      </Regime>
      <Regime name="integrating" initial="true">
        <TimeDerivative variable="v" value="(MVOLT * (((i_offset) / cm) + ((v_rest - (v / MVOLT)) / tau_m)) / MSEC) + (iSyn / (cm * NFARAD))"/>
        <OnCondition test="v .gt. v_thresh * MVOLT">
          <EventOut port="spike"/>
          <Transition regime="refractory"/>
        </OnCondition>
      </Regime>
    </Dynamics>
  </ComponentType>

  <!-- The next two spike at v_spike, or at v_thresh if delta_T is zero and so there is no upstroke. -->

  <ComponentType name="EIF_cond_exp_isfa_ista" extends="basePyNNIaFCondCell" description="An exponential upstroke and an adaptation current w, meant for expCondSynapse.">
    <Parameter name="v_rest" dimension="none"/>
    <Parameter name="v_spike" dimension="none"/>
    <Parameter name="delta_T" dimension="none" description="The upstroke grows e-fold over this."/>
    <Parameter name="tau_w" dimension="none"/>
    <Parameter name="a" dimension="none" description="Pull of v on w, in uS."/>
    <Parameter name="b" dimension="none" description="Jump in w at a spike."/>
    <Parameter name="i_offset" dimension="none"/>
    <Parameter name="tau_refrac" dimension="none"/>
    <DerivedParameter name="eif_threshold" dimension="none" value="v_spike * H(delta_T - 1e-12) + v_thresh * H(-1 * delta_T + 1e-9)"/>
    <Attachments name="synapses" type="baseSynapse"/>
    <Exposure name="w" dimension="none"/>
    <Dynamics>
      <StateVariable name="v" dimension="voltage" exposure="v"/>
      <StateVariable name="w" dimension="none" exposure="w"/>
      <StateVariable name="lastSpikeTime" dimension="time"/>
      <DerivedVariable name="iSyn" dimension="current" exposure="iSyn" select="synapses[*]/i" reduce="add"/>
      <ConditionalDerivedVariable name="delta_I" dimension="none">
        <Case condition="delta_T .gt. 0" value="delta_T * exp(((v / MVOLT) - v_thresh) / delta_T)"/>
        <Case condition="delta_T .eq. 0" value="0"/>
      </ConditionalDerivedVariable>
      <OnStart>
        <StateAssignment variable="v" value="v_init * MVOLT"/>
        <StateAssignment variable="w" value="0"/>
      </OnStart>
      <Regime name="refractory">
        <TimeDerivative variable="w" value="(1 / tau_w) * (a * ((v / MVOLT) - v_rest) - w) / MSEC"/>
        <OnEntry>
          <StateAssignment variable="lastSpikeTime" value="t"/>
          <StateAssignment variable="v" value="v_reset * MVOLT"/>
          <StateAssignment variable="w" value="w + b"/>
        </OnEntry>
        <OnCondition test="t .gt. lastSpikeTime + (tau_refrac * MSEC)">
          <Transition regime="integrating"/>
        </OnCondition>
      </Regime>
      <Regime name="integrating" initial="true">
        <TimeDerivative variable="v" value="(MVOLT * ((-1 * ((v / MVOLT) - v_rest) + delta_I) / tau_m + (i_offset - w) / cm) / MSEC) + (iSyn / (cm * NFARAD))"/>
        <TimeDerivative variable="w" value="(1 / tau_w) * (a * ((v / MVOLT) - v_rest) - w) / MSEC"/>
        <OnCondition test="v .gt. eif_threshold * MVOLT">
          <EventOut port="spike"/>
          <Transition regime="refractory"/>
        </OnCondition>
      </Regime>
    </Dynamics>
  </ComponentType>

  <ComponentType name="EIF_cond_alpha_isfa_ista" extends="basePyNNIaFCondCell" description="An exponential upstroke and an adaptation current w, meant for alphaCondSynapse.">
    <Parameter name="v_rest" dimension="none"/>
    <Parameter name="v_spike" dimension="none"/>
    <Parameter name="delta_T" dimension="none" description="The upstroke grows e-fold over this."/>
    <Parameter name="tau_w" dimension="none"/>
    <Parameter name="a" dimension="none" description="Pull of v on w, in uS."/>
    <Parameter name="b" dimension="none" description="Jump in w at a spike."/>
    <Parameter name="i_offset" dimension="none"/>
    <Parameter name="tau_refrac" dimension="none"/>
    <DerivedParameter name="eif_threshold" dimension="none" value="v_spike * H(delta_T - 1e-12) + v_thresh * H(-1 * delta_T + 1e-9)"/>
    <Attachments name="synapses" type="baseSynapse"/>
    <Exposure name="w" dimension="none"/>
    <Dynamics>
      <StateVariable name="v" dimension="voltage" exposure="v"/>
      <StateVariable name="w" dimension="none" exposure="w"/>
      <StateVariable name="lastSpikeTime" dimension="time"/>
      <DerivedVariable name="iSyn" dimension="current" exposure="iSyn" select="synapses[*]/i" reduce="add"/>
      <ConditionalDerivedVariable name="delta_I" dimension="none">
        <Case condition="delta_T .gt. 0" value="delta_T * exp(((v / MVOLT) - v_thresh) / delta_T)"/>
        <Case condition="delta_T .eq. 0" value="0"/>
      </ConditionalDerivedVariable>
      <OnStart>
        <StateAssignment variable="v" value="v_init * MVOLT"/>
        <StateAssignment variable="w" value="0"/>
      </OnStart>
      <Regime name="refractory">
        <TimeDerivative variable="w" value="(1 / tau_w) * (a * ((v / MVOLT) - v_rest) - w) / MSEC"/>
        <OnEntry>
          <StateAssignment variable="lastSpikeTime" value="t"/>
          <StateAssignment variable="v" value="v_reset * MVOLT"/>
          <StateAssignment variable="w" value="w + b"/>
        </OnEntry>
        <OnCondition test="t .gt. lastSpikeTime + (tau_refrac * MSEC)">
          <Transition regime="integrating"/>
        </OnCondition>
      </Regime>
      <Regime name="integrating" initial="true">
        <TimeDerivative variable="v" value="(MVOLT * ((-1 * ((v / MVOLT) - v_rest) + delta_I) / tau_m + (i_offset - w) / cm) / MSEC) + (iSyn / (cm * NFARAD))"/>
        <TimeDerivative variable="w" value="(1 / tau_w) * (a * ((v / MVOLT) - v_rest) - w) / MSEC"/>
        <OnCondition test="v .gt. eif_threshold * MVOLT">
          <EventOut port="spike"/>
          <Transition regime="refractory"/>
        </OnCondition>
      </Regime>
    </Dynamics>
  </ComponentType>

  <ComponentType name="HH_cond_exp" extends="basePyNNCell" description="Sodium, potassium and leak currents with Traub's kinetics. The gates start at zero, and the cell sends no spike events.">
    <Parameter name="gbar_K" dimension="none"/>
    <Parameter name="gbar_Na" dimension="none"/>
    <Parameter name="g_leak" dimension="none"/>
    <Parameter name="e_rev_K" dimension="none"/>
    <Parameter name="e_rev_Na" dimension="none"/>
    <Parameter name="e_rev_leak" dimension="none"/>
    <Parameter name="v_offset" dimension="none" description="The rates are functions of v less this."/>
    <Parameter name="e_rev_E" dimension="none"/>
    <Parameter name="e_rev_I" dimension="none"/>
    <Attachments name="synapses" type="baseSynapse"/>
    <Exposure name="m" dimension="none"/>
    <Exposure name="h" dimension="none"/>
    <Exposure name="n" dimension="none"/>
    <Dynamics>
      <StateVariable name="v" dimension="voltage" exposure="v"/>
      <StateVariable name="m" dimension="none" exposure="m"/>
      <StateVariable name="h" dimension="none" exposure="h"/>
      <StateVariable name="n" dimension="none" exposure="n"/>
      <DerivedVariable name="iSyn" dimension="current" exposure="iSyn" select="synapses[*]/i" reduce="add"/>
      <DerivedVariable name="iLeak" dimension="none" value="g_leak * (e_rev_leak - (v / MVOLT))"/>
      <DerivedVariable name="iNa" dimension="none" value="gbar_Na * (m * m * m) * h * (e_rev_Na - (v / MVOLT))"/>
      <DerivedVariable name="iK" dimension="none" value="gbar_K * (n * n * n * n) * (e_rev_K - (v / MVOLT))"/>
      <DerivedVariable name="iMemb" dimension="none" value="iLeak + iNa + iK + i_offset"/>
      <DerivedVariable name="alpham" dimension="none" value="0.32 * (13 - (v / MVOLT) + v_offset) / (exp((13 - (v / MVOLT) + v_offset) / 4.0) - 1)"/>
      <DerivedVariable name="betam" dimension="none" value="0.28 * ((v / MVOLT) - v_offset - 40) / (exp(((v / MVOLT) - v_offset - 40) / 5.0) - 1)"/>
      <DerivedVariable name="alphah" dimension="none" value="0.128 * exp((17 - (v / MVOLT) + v_offset) / 18.0)"/>
      <DerivedVariable name="betah" dimension="none" value="4.0 / (1 + exp((40 - (v / MVOLT) + v_offset) / 5))"/>
      <DerivedVariable name="alphan" dimension="none" value="0.032 * (15 - (v / MVOLT) + v_offset) / (exp((15 - (v / MVOLT) + v_offset) / 5) - 1)"/>
      <DerivedVariable name="betan" dimension="none" value="0.5 * exp((10 - (v / MVOLT) + v_offset) / 40)"/>
      <TimeDerivative variable="v" value="(MVOLT * (iMemb / cm) / MSEC) + (iSyn / (cm * NFARAD))"/>
      <TimeDerivative variable="m" value="(alpham * (1 - m) - betam * m) / MSEC"/>
      <TimeDerivative variable="h" value="(alphah * (1 - h) - betah * h) / MSEC"/>
      <TimeDerivative variable="n" value="(alphan * (1 - n) - betan * n) / MSEC"/>
      <OnStart>
        <StateAssignment variable="v" value="v_init * MVOLT"/>
      </OnStart>
    </Dynamics>
  </ComponentType>

  <!-- Synapses. The weight is the peak of one spike's effect, in uS or nA. -->

  <ComponentType name="basePynnSynapse" extends="baseVoltageDepSynapse" description="What all of PyNN's synapses share.">
    <Constant name="MSEC" dimension="time" value="1ms"/>
    <Constant name="MVOLT" dimension="voltage" value="1mV"/>
    <Constant name="NAMP" dimension="current" value="1nA"/>
    <Parameter name="tau_syn" dimension="none"/>
  </ComponentType>

  <ComponentType name="expCondSynapse" extends="basePynnSynapse" description="A conductance that jumps by the weight and decays.">
    <Property name="weight" dimension="none" defaultValue="1"/>
    <Parameter name="e_rev" dimension="none"/>
    <Exposure name="g" dimension="none"/>
    <Dynamics>
      <StateVariable name="g" dimension="none" exposure="g"/>
      <DerivedVariable name="i" dimension="current" exposure="i" value="g * (e_rev - (v / MVOLT)) * NAMP"/>
      <TimeDerivative variable="g" value="-g / (tau_syn * MSEC)"/>
      <OnEvent port="in">
        <StateAssignment variable="g" value="g + weight"/>
      </OnEvent>
    </Dynamics>
  </ComponentType>

  <ComponentType name="expCurrSynapse" extends="basePynnSynapse" description="A current that jumps by the weight and decays.">
    <Property name="weight" dimension="none" defaultValue="1"/>
    <Dynamics>
      <StateVariable name="I" dimension="none"/>
      <DerivedVariable name="i" dimension="current" exposure="i" value="I * NAMP"/>
      <TimeDerivative variable="I" value="-I / (tau_syn * MSEC)"/>
      <OnEvent port="in">
        <StateAssignment variable="I" value="I + weight"/>
      </OnEvent>
    </Dynamics>
  </ComponentType>

  <ComponentType name="alphaCondSynapse" extends="basePynnSynapse" description="An alpha function of conductance, at its peak after tau_syn.">
    <Property name="weight" dimension="none" defaultValue="1"/>
    <Parameter name="e_rev" dimension="none"/>
    <Exposure name="g" dimension="none"/>
    <Exposure name="A" dimension="none"/>
    <Dynamics>
      <StateVariable name="g" dimension="none" exposure="g"/>
      <StateVariable name="A" dimension="none" exposure="A"/>
      <DerivedVariable name="i" dimension="current" exposure="i" value="g * (e_rev - (v / MVOLT)) * NAMP"/>
      <TimeDerivative variable="g" value="(2.7182818 * A - g) / (tau_syn * MSEC)"/>
      <TimeDerivative variable="A" value="-A / (tau_syn * MSEC)"/>
      <OnEvent port="in">
        <StateAssignment variable="A" value="A + weight"/>
      </OnEvent>
    </Dynamics>
  </ComponentType>

  <ComponentType name="alphaCurrSynapse" extends="basePynnSynapse" description="An alpha function of current, at its peak after tau_syn.">
    <Property name="weight" dimension="none" defaultValue="1"/>
    <!-- The standard exposes A as a current, although the variable is a plain number. -->
    <Exposure name="A" dimension="current"/>
    <Dynamics>
      <StateVariable name="I" dimension="none"/>
      <StateVariable name="A" dimension="none" exposure="A"/>
      <DerivedVariable name="i" dimension="current" exposure="i" value="I * NAMP"/>
      <TimeDerivative variable="I" value="(2.7182818 * A - I) / (tau_syn * MSEC)"/>
      <TimeDerivative variable="A" value="-A / (tau_syn * MSEC)"/>
      <OnEvent port="in">
        <StateAssignment variable="A" value="A + weight"/>
      </OnEvent>
    </Dynamics>
  </ComponentType>

  <!-- Sources -->

  <ComponentType name="SpikeSourcePoisson" extends="baseSpikeSource" description="A Poisson train from start to start + duration. Its parameters take units.">
    <Constant name="LONG_TIME" dimension="time" value="1e9hour"/>
    <Constant name="SMALL_TIME" dimension="time" value="1e-9ms"/>
    <Parameter name="start" dimension="time"/>
    <Parameter name="duration" dimension="time"/>
    <Parameter name="rate" dimension="per_time"/>
    <DerivedParameter name="end" dimension="time" value="start + duration"/>
    <Exposure name="isi" dimension="time"/>
    <Exposure name="tnextIdeal" dimension="time"/>
    <Exposure name="tnextUsed" dimension="time"/>
    <EventPort name="in" direction="in"/>
    <Dynamics>
      <StateVariable name="tsince" dimension="time" exposure="tsince"/>
      <StateVariable name="tnextIdeal" dimension="time" exposure="tnextIdeal"/>
      <StateVariable name="tnextUsed" dimension="time" exposure="tnextUsed"/>
      <StateVariable name="isi" dimension="time" exposure="isi"/>
      <TimeDerivative variable="tsince" value="1"/>
      <TimeDerivative variable="tnextUsed" value="0"/>
      <TimeDerivative variable="tnextIdeal" value="0"/>
      <OnStart>
        <StateAssignment variable="isi" value="start - log(random(1)) / rate"/>
        <StateAssignment variable="tsince" value="0"/>
        <StateAssignment variable="tnextIdeal" value="isi + H(((isi) - (start + duration)) / duration) * LONG_TIME"/>
        <StateAssignment variable="tnextUsed" value="tnextIdeal"/>
      </OnStart>
      <OnCondition test="t .gt. tnextUsed">
        <StateAssignment variable="isi" value="-1 * log(random(1)) / rate"/>
        <StateAssignment variable="tnextIdeal" value="(tnextIdeal + isi) + H(((tnextIdeal + isi) - (start + duration)) / duration) * LONG_TIME"/>
        <StateAssignment variable="tnextUsed" value="tnextIdeal * H((tnextIdeal - t) / t) + (t + SMALL_TIME) * H((t - tnextIdeal) / t)"/>
        <StateAssignment variable="tsince" value="0"/>
        <EventOut port="spike"/>
      </OnCondition>
    </Dynamics>
  </ComponentType>
</Lems>
