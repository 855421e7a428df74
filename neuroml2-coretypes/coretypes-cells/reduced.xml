<Lems xmlns="http://www.neuroml.org/lems/0.7.6">
  <!-- Part of Cells.xml: cells that are a closed set of equations, with no channels or shape to plug in. -->

  <ComponentType name="baseCellMembPotCap" extends="baseCellMembPot" description="A cell whose net inward current iMemb charges a capacitance C.">
    <Parameter name="C" dimension="capacitance"/>
    <Exposure name="iSyn" dimension="current" description="From all synapses and inputs."/>
    <Exposure name="iMemb" dimension="current"/>
  </ComponentType>

  <!-- Leaky integrate-and-fire -->

  <ComponentType name="baseIaf" extends="baseCellMembPot" description="A cell that spikes above thresh and jumps to reset.">
    <Parameter name="thresh" dimension="voltage"/>
    <Parameter name="reset" dimension="voltage"/>
  </ComponentType>

  <ComponentType name="iafTauCell" extends="baseIaf" description="Relaxes to leakReversal with time constant tau. It takes no input, so it fires only if that lies above thresh.">
    <Parameter name="leakReversal" dimension="voltage"/>
    <Parameter name="tau" dimension="time"/>
    <Dynamics>
      <StateVariable name="v" dimension="voltage" exposure="v"/>
      <TimeDerivative variable="v" value="(leakReversal - v) / tau"/>
      <OnStart>
        <StateAssignment variable="v" value="leakReversal"/>
      </OnStart>
      <OnCondition test="v .gt. thresh">
        <StateAssignment variable="v" value="reset"/>
        <EventOut port="spike"/>
      </OnCondition>
    </Dynamics>
  </ComponentType>

  <ComponentType name="iafTauRefCell" extends="iafTauCell" description="An iafTauCell that is held at reset for the time refract after a spike.">
    <Parameter name="refract" dimension="time"/>
    <Dynamics>
      <StateVariable name="v" dimension="voltage" exposure="v"/>
      <StateVariable name="lastSpikeTime" dimension="time"/>
      <OnStart>
        <StateAssignment variable="v" value="leakReversal"/>
      </OnStart>
      <Regime name="refractory">
        <OnEntry>
          <StateAssignment variable="lastSpikeTime" value="t"/>
          <StateAssignment variable="v" value="reset"/>
        </OnEntry>
        <OnCondition test="t .gt. lastSpikeTime + refract">
          <Transition regime="integrating"/>
        </OnCondition>
      </Regime>
      <Regime name="integrating" initial="true">
        <TimeDerivative variable="v" value="(leakReversal - v) / tau"/>
        <OnCondition test="v .gt. thresh">
          <EventOut port="spike"/>
          <Transition regime="refractory"/>
        </OnCondition>
      </Regime>
    </Dynamics>
  </ComponentType>

  <ComponentType name="baseIafCapCell" extends="baseCellMembPotCap" description="A capacitor that spikes above thresh and jumps to reset.">
    <Parameter name="thresh" dimension="voltage"/>
    <Parameter name="reset" dimension="voltage"/>
  </ComponentType>

  <ComponentType name="iafCell" extends="baseIafCapCell" description="The leaky integrator of synaptic and injected currents.">
    <Parameter name="leakConductance" dimension="conductance"/>
    <Parameter name="leakReversal" dimension="voltage"/>
    <Attachments name="synapses" type="basePointCurrent"/>
    <Dynamics>
      <StateVariable name="v" dimension="voltage" exposure="v"/>
      <DerivedVariable name="iSyn" dimension="current" exposure="iSyn" select="synapses[*]/i" reduce="add"/>
      <DerivedVariable name="iMemb" dimension="current" exposure="iMemb" value="leakConductance * (leakReversal - v) + iSyn"/>
      <TimeDerivative variable="v" value="iMemb / C"/>
      <OnStart>
        <StateAssignment variable="v" value="leakReversal"/>
      </OnStart>
      <OnCondition test="v .gt. thresh">
        <StateAssignment variable="v" value="reset"/>
        <EventOut port="spike"/>
      </OnCondition>
    </Dynamics>
  </ComponentType>

  <ComponentType name="iafRefCell" extends="iafCell" description="An iafCell that is held at reset for the time refract after a spike.">
    <Parameter name="refract" dimension="time"/>
    <Attachments name="synapses" type="basePointCurrent"/>
    <Dynamics>
      <StateVariable name="v" dimension="voltage" exposure="v"/>
      <StateVariable name="lastSpikeTime" dimension="time"/>
      <DerivedVariable name="iSyn" dimension="current" exposure="iSyn" select="synapses[*]/i" reduce="add"/>
      <DerivedVariable name="iMemb" dimension="current" exposure="iMemb" value="leakConductance * (leakReversal - v) + iSyn"/>
      <OnStart>
        <StateAssignment variable="v" value="leakReversal"/>
      </OnStart>
      <Regime name="refractory">
        <OnEntry>
          <StateAssignment variable="lastSpikeTime" value="t"/>
          <StateAssignment variable="v" value="reset"/>
        </OnEntry>
        <OnCondition test="t .gt. lastSpikeTime + refract">
          <Transition regime="integrating"/>
        </OnCondition>
      </Regime>
      <Regime name="integrating" initial="true">
        <TimeDerivative variable="v" value="iMemb / C"/>
        <OnCondition test="v .gt. thresh">
          <EventOut port="spike"/>
          <Transition regime="refractory"/>
        </OnCondition>
      </Regime>
    </Dynamics>
  </ComponentType>

  <!-- Integrate-and-fire with an upstroke and a recovery variable -->

  <ComponentType name="izhikevichCell" extends="baseCellMembPot" description="Izhikevich's quadratic model of 2003, with dimensionless recovery U and inputs.">
    <Constant name="MSEC" dimension="time" value="1ms"/>
    <Constant name="MVOLT" dimension="voltage" value="1mV"/>
    <Parameter name="v0" dimension="voltage"/>
    <Parameter name="a" dimension="none" description="Rate of U, per ms."/>
    <Parameter name="b" dimension="none" description="Pull of v on U, per mV."/>
    <Parameter name="c" dimension="none" description="v after a spike, in mV."/>
    <Parameter name="d" dimension="none" description="Jump in U at a spike."/>
    <Parameter name="thresh" dimension="voltage"/>
    <Attachments name="synapses" type="basePointCurrentDL"/>
    <Exposure name="U" dimension="none"/>
    <Dynamics>
      <StateVariable name="v" dimension="voltage" exposure="v"/>
      <StateVariable name="U" dimension="none" exposure="U"/>
      <DerivedVariable name="ISyn" dimension="none" select="synapses[*]/I" reduce="add"/>
      <TimeDerivative variable="v" value="(0.04 * v^2 / MVOLT + 5 * v + (140.0 - U + ISyn) * MVOLT) / MSEC"/>
      <TimeDerivative variable="U" value="a * (b * v / MVOLT - U) / MSEC"/>
      <OnStart>
        <StateAssignment variable="v" value="v0"/>
        <StateAssignment variable="U" value="v0 * b / MVOLT"/>
      </OnStart>
      <OnCondition test="v .gt. thresh">
        <StateAssignment variable="v" value="c * MVOLT"/>
        <StateAssignment variable="U" value="U + d"/>
        <EventOut port="spike"/>
      </OnCondition>
    </Dynamics>
  </ComponentType>

  <ComponentType name="izhikevich2007Cell" extends="baseCellMembPotCap" description="Izhikevich's quadratic model in physical units, with recovery current u.">
    <Parameter name="v0" dimension="voltage"/>
    <Parameter name="k" dimension="conductance_per_voltage" description="Gain of the quadratic current."/>
    <Parameter name="vr" dimension="voltage" description="Its lower zero: rest."/>
    <Parameter name="vt" dimension="voltage" description="Its upper zero: threshold."/>
    <Parameter name="vpeak" dimension="voltage"/>
    <Parameter name="a" dimension="per_time" description="Rate of u."/>
    <Parameter name="b" dimension="conductance" description="Pull of v on u."/>
    <Parameter name="c" dimension="voltage" description="v after a spike."/>
    <Parameter name="d" dimension="current" description="Jump in u at a spike."/>
    <Attachments name="synapses" type="basePointCurrent"/>
    <Exposure name="u" dimension="current"/>
    <Dynamics>
      <StateVariable name="v" dimension="voltage" exposure="v"/>
      <StateVariable name="u" dimension="current" exposure="u"/>
      <DerivedVariable name="iSyn" dimension="current" exposure="iSyn" select="synapses[*]/i" reduce="add"/>
      <DerivedVariable name="iMemb" dimension="current" exposure="iMemb" value="k * (v - vr) * (v - vt) + iSyn - u"/>
      <TimeDerivative variable="v" value="iMemb / C"/>
      <TimeDerivative variable="u" value="a * (b * (v - vr) - u)"/>
      <OnStart>
        <StateAssignment variable="v" value="v0"/>
        <StateAssignment variable="u" value="0"/>
      </OnStart>
      <OnCondition test="v .gt. vpeak">
        <StateAssignment variable="v" value="c"/>
        <StateAssignment variable="u" value="u + d"/>
        <EventOut port="spike"/>
      </OnCondition>
    </Dynamics>
  </ComponentType>

  <ComponentType name="adExIaFCell" extends="baseCellMembPotCap" description="Brette and Gerstner's cell: an exponential upstroke and an adaptation current w.">
    <Parameter name="gL" dimension="conductance" description="Of the leak."/>
    <Parameter name="EL" dimension="voltage" description="The leak's reversal, and v at the start."/>
    <Parameter name="VT" dimension="voltage" description="Where the upstroke takes over."/>
    <Parameter name="thresh" dimension="voltage" description="Where the upstroke is cut off as a spike."/>
    <Parameter name="reset" dimension="voltage"/>
    <Parameter name="delT" dimension="voltage" description="The upstroke grows e-fold over this."/>
    <Parameter name="tauw" dimension="time"/>
    <Parameter name="refract" dimension="time"/>
    <Parameter name="a" dimension="conductance" description="Pull of v on w."/>
    <Parameter name="b" dimension="current" description="Jump in w at a spike."/>
    <Attachments name="synapses" type="basePointCurrent"/>
    <Exposure name="w" dimension="current"/>
    <Dynamics>
      <StateVariable name="v" dimension="voltage" exposure="v"/>
      <StateVariable name="w" dimension="current" exposure="w"/>
      <StateVariable name="lastSpikeTime" dimension="time"/>
      <DerivedVariable name="iSyn" dimension="current" exposure="iSyn" select="synapses[*]/i" reduce="add"/>
      <DerivedVariable name="iMemb" dimension="current" exposure="iMemb" value="-1 * gL * (v - EL) + gL * delT * exp((v - VT) / delT) - w + iSyn"/>
      <OnStart>
        <StateAssignment variable="v" value="EL"/>
        <StateAssignment variable="w" value="0"/>
      </OnStart>
      <Regime name="refractory">
        <TimeDerivative variable="w" value="(a * (v - EL) - w) / tauw"/>
        <OnEntry>
          <StateAssignment variable="lastSpikeTime" value="t"/>
          <StateAssignment variable="v" value="reset"/>
          <StateAssignment variable="w" value="w + b"/>
        </OnEntry>
        <OnCondition test="t .gt. lastSpikeTime + refract">
          <Transition regime="integrating"/>
        </OnCondition>
      </Regime>
      <Regime name="integrating" initial="true">
        <TimeDerivative variable="v" value="iMemb / C"/>
        <TimeDerivative variable="w" value="(a * (v - EL) - w) / tauw"/>
        <OnCondition test="v .gt. thresh">
          <EventOut port="spike"/>
          <Transition regime="refractory"/>
        </OnCondition>
      </Regime>
    </Dynamics>
  </ComponentType>

  <!-- Smooth models, with no reset. Of these only hindmarshRose1984Cell takes inputs or sends spikes. -->

  <ComponentType name="fitzHughNagumo1969Cell" extends="baseCellMembPotDL" description="The FitzHugh-Nagumo oscillator with free coefficients, timed in milliseconds.">
    <Constant name="TS" dimension="time" value="1ms"/>
    <Parameter name="a" dimension="none" description="Offset in the recovery W."/>
    <Parameter name="b" dimension="none" description="Damping of W."/>
    <Parameter name="I" dimension="none" description="Steady drive."/>
    <Parameter name="phi" dimension="none" description="Speed of W against V."/>
    <Parameter name="V0" dimension="none"/>
    <Parameter name="W0" dimension="none"/>
    <Exposure name="W" dimension="none"/>
    <Exposure name="F" dimension="none"/>
    <Dynamics>
      <StateVariable name="V" dimension="none" exposure="V"/>
      <StateVariable name="W" dimension="none" exposure="W"/>
      <DerivedVariable name="F" dimension="none" exposure="F" value="V - V^3 / 3"/>
      <TimeDerivative variable="V" value="(F - W + I) / TS"/>
      <TimeDerivative variable="W" value="phi * (V + a - b * W) / TS"/>
      <OnStart>
        <StateAssignment variable="V" value="V0"/>
        <StateAssignment variable="W" value="W0"/>
      </OnStart>
    </Dynamics>
  </ComponentType>

  <ComponentType name="fitzHughNagumoCell" extends="baseCellMembPotDL" description="The FitzHugh-Nagumo oscillator with the usual coefficients, timed in seconds.">
    <Constant name="SEC" dimension="time" value="1s"/>
    <Parameter name="I" dimension="none" description="Steady drive."/>
    <Exposure name="W" dimension="none"/>
    <Dynamics>
      <StateVariable name="V" dimension="none" exposure="V"/>
      <StateVariable name="W" dimension="none" exposure="W"/>
      <TimeDerivative variable="V" value="((V - ((V^3) / 3)) - W + I) / SEC"/>
      <TimeDerivative variable="W" value="(0.08 * (V + 0.7 - 0.8 * W)) / SEC"/>
    </Dynamics>
  </ComponentType>

  <ComponentType name="pinskyRinzelCA3Cell" extends="baseCellMembPot" description="Pinsky and Rinzel's bursting pyramidal cell: a soma (s) with fast currents, coupled to a dendrite (d) with calcium.">
    <Constant name="MSEC" dimension="time" value="1ms"/>
    <Constant name="MVOLT" dimension="voltage" value="1mV"/>
    <Constant name="UAMP_PER_CM2" dimension="currentDensity" value="1uA_per_cm2"/>
    <Constant name="Smax" dimension="none" value="125.0"/>
    <Constant name="Vsyn" dimension="voltage" value="60.0mV"/>
    <Constant name="betaqd" dimension="none" value="0.001"/>
    <Parameter name="iSoma" dimension="currentDensity"/>
    <Parameter name="iDend" dimension="currentDensity"/>
    <Parameter name="gLs" dimension="conductanceDensity"/>
    <Parameter name="gLd" dimension="conductanceDensity"/>
    <Parameter name="gNa" dimension="conductanceDensity"/>
    <Parameter name="gKdr" dimension="conductanceDensity"/>
    <Parameter name="gCa" dimension="conductanceDensity"/>
    <Parameter name="gKahp" dimension="conductanceDensity"/>
    <Parameter name="gKC" dimension="conductanceDensity"/>
    <Parameter name="gc" dimension="conductanceDensity" description="Couples soma and dendrite."/>
    <Parameter name="eNa" dimension="voltage"/>
    <Parameter name="eCa" dimension="voltage"/>
    <Parameter name="eK" dimension="voltage"/>
    <Parameter name="eL" dimension="voltage"/>
    <Parameter name="pp" dimension="none" description="The soma's share of the area."/>
    <Parameter name="cm" dimension="specificCapacitance"/>
    <Parameter name="alphac" dimension="none" description="Has no effect."/>
    <Parameter name="betac" dimension="none" description="Has no effect."/>
    <Parameter name="gNmda" dimension="conductanceDensity"/>
    <Parameter name="gAmpa" dimension="conductanceDensity"/>
    <Parameter name="qd0" dimension="none"/>
    <Exposure name="Vs" dimension="voltage"/>
    <Exposure name="Vd" dimension="voltage"/>
    <Exposure name="ICad" dimension="currentDensity"/>
    <Exposure name="Cad" dimension="none"/>
    <Exposure name="hs" dimension="none"/>
    <Exposure name="ns" dimension="none"/>
    <Exposure name="sd" dimension="none"/>
    <Exposure name="cd" dimension="none"/>
    <Exposure name="qd" dimension="none"/>
    <Exposure name="Si" dimension="none"/>
    <Exposure name="Wi" dimension="none"/>
    <Dynamics>
      <StateVariable name="Vs" dimension="voltage" exposure="Vs"/>
      <StateVariable name="Vd" dimension="voltage" exposure="Vd"/>
      <StateVariable name="Cad" dimension="none" exposure="Cad"/>
      <StateVariable name="hs" dimension="none" exposure="hs"/>
      <StateVariable name="ns" dimension="none" exposure="ns"/>
      <StateVariable name="sd" dimension="none" exposure="sd"/>
      <StateVariable name="cd" dimension="none" exposure="cd"/>
      <StateVariable name="qd" dimension="none" exposure="qd"/>
      <StateVariable name="Si" dimension="none" exposure="Si"/>
      <StateVariable name="Wi" dimension="none" exposure="Wi"/>
      <!-- The standard declares Sisat twice: here, and as a conditional variable below. -->
      <StateVariable name="Sisat" dimension="none"/>
      <DerivedVariable name="v" dimension="voltage" exposure="v" value="Vs"/>
      <DerivedVariable name="ICad" dimension="currentDensity" exposure="ICad" value="gCa * sd * sd * (Vd - eCa)"/>
      <DerivedVariable name="alphams_Vs" dimension="none" value="0.32 * (-46.9 - Vs / MVOLT) / (exp((-46.9 - Vs / MVOLT) / 4.0) - 1.0)"/>
      <DerivedVariable name="betams_Vs" dimension="none" value="0.28 * (Vs / MVOLT + 19.9) / (exp((Vs / MVOLT + 19.9) / 5.0) - 1.0)"/>
      <DerivedVariable name="Minfs_Vs" dimension="none" value="alphams_Vs / (alphams_Vs + betams_Vs)"/>
      <DerivedVariable name="alphans_Vs" dimension="none" value="0.016 * (-24.9 - Vs / MVOLT) / (exp((-24.9 - Vs / MVOLT) / 5.0) - 1.0)"/>
      <DerivedVariable name="betans_Vs" dimension="none" value="0.25 * exp(-1.0 - 0.025 * Vs / MVOLT)"/>
      <DerivedVariable name="alphahs_Vs" dimension="none" value="0.128 * exp((-43.0 - Vs / MVOLT) / 18.0)"/>
      <DerivedVariable name="betahs_Vs" dimension="none" value="4.0 / (1.0 + exp((-20.0 - Vs / MVOLT) / 5.0))"/>
      <DerivedVariable name="alphasd_Vd" dimension="none" value="1.6 / (1.0 + exp(-0.072 * (Vd / MVOLT - 5.0)))"/>
      <DerivedVariable name="betasd_Vd" dimension="none" value="0.02 * (Vd / MVOLT + 8.9) / (exp((Vd / MVOLT + 8.9) / 5.0) - 1.0)"/>
      <DerivedVariable name="Iampa" dimension="currentDensity" value="gAmpa * Wi * (Vd - Vsyn)"/>
      <DerivedVariable name="Inmda" dimension="currentDensity" value="gNmda * Sisat * (Vd - Vsyn) / (1.0 + 0.28 * exp(-0.062 * (Vd / MVOLT - 60.0)))"/>
      <DerivedVariable name="Isyn" dimension="currentDensity" value="Iampa + Inmda"/>
      <ConditionalDerivedVariable name="alphaqd" dimension="none">
        <Case condition="0.00002 * Cad .gt. 0.01" value="0.01"/>
        <Case value="0.00002 * Cad"/>
      </ConditionalDerivedVariable>
      <ConditionalDerivedVariable name="chid" dimension="none">
        <Case condition="Cad / 250 .gt. 1" value="1"/>
        <Case value="Cad / 250"/>
      </ConditionalDerivedVariable>
      <ConditionalDerivedVariable name="alphacd_Vd" dimension="none">
        <Case condition="Vd .lt. -10 * MVOLT" value="exp((Vd / MVOLT + 50.0) / 11 - (Vd / MVOLT + 53.5) / 27) / 18.975"/>
        <Case value="2.0 * exp((-53.5 - Vd / MVOLT) / 27.0)"/>
      </ConditionalDerivedVariable>
      <ConditionalDerivedVariable name="betacd_Vd" dimension="none">
        <Case condition="Vd .lt. -10 * MVOLT" value="(2.0 * exp((-53.5 - Vd / MVOLT) / 27.0) - alphacd_Vd)"/>
        <Case value="0"/>
      </ConditionalDerivedVariable>
      <ConditionalDerivedVariable name="Sisat" dimension="none">
        <Case condition="Si .gt. Smax" value="Smax"/>
        <Case value="Si"/>
      </ConditionalDerivedVariable>
      <TimeDerivative variable="Vs" value="(-gLs * (Vs - eL) - gNa * (Minfs_Vs^2) * hs * (Vs - eNa) - gKdr * ns * (Vs - eK) + (gc / pp) * (Vd - Vs) + iSoma / pp) / cm"/>
      <TimeDerivative variable="Vd" value="(iDend / (1.0 - pp) - Isyn / (1.0 - pp) - gLd * (Vd - eL) - ICad - gKahp * qd * (Vd - eK) - gKC * cd * chid * (Vd - eK) + (gc * (Vs - Vd)) / (1.0 - pp)) / cm"/>
      <TimeDerivative variable="Cad" value="(-0.13 * ICad / UAMP_PER_CM2 - 0.075 * Cad) / MSEC"/>
      <TimeDerivative variable="hs" value="(alphahs_Vs - (alphahs_Vs + betahs_Vs) * hs) / MSEC"/>
      <TimeDerivative variable="ns" value="(alphans_Vs - (alphans_Vs + betans_Vs) * ns) / MSEC"/>
      <TimeDerivative variable="sd" value="(alphasd_Vd - (alphasd_Vd + betasd_Vd) * sd) / MSEC"/>
      <TimeDerivative variable="cd" value="(alphacd_Vd - (alphacd_Vd + betacd_Vd) * cd) / MSEC"/>
      <TimeDerivative variable="qd" value="(alphaqd - (alphaqd + betaqd) * qd) / MSEC"/>
      <!-- The standard gives these two no unit of time. Nothing raises Si or Wi from zero, so no result depends on it. -->
      <TimeDerivative variable="Si" value="-Si / 150.0"/>
      <TimeDerivative variable="Wi" value="-Wi / 2.0"/>
      <OnStart>
        <StateAssignment variable="Vs" value="eL"/>
        <StateAssignment variable="Vd" value="eL"/>
        <StateAssignment variable="qd" value="qd0"/>
      </OnStart>
    </Dynamics>
  </ComponentType>

  <ComponentType name="hindmarshRose1984Cell" extends="baseCellMembPotCap" description="Hindmarsh and Rose's burster: potential x, fast recovery y and slow adaptation z. It spikes as v rises through zero.">
    <Constant name="MSEC" dimension="time" value="1ms"/>
    <Parameter name="a" dimension="none" description="Of x^3 in the rate of x."/>
    <Parameter name="b" dimension="none" description="Of x^2 in the rate of x."/>
    <Parameter name="c" dimension="none" description="Offset in the rate of y."/>
    <Parameter name="d" dimension="none" description="Of x^2 in the rate of y."/>
    <Parameter name="r" dimension="none" description="Rate of z, per ms."/>
    <Parameter name="s" dimension="none" description="Pull of x on z."/>
    <Parameter name="x1" dimension="none" description="The x at which z settles to zero."/>
    <Parameter name="v_scaling" dimension="voltage" description="v when x is 1."/>
    <Parameter name="x0" dimension="none"/>
    <Parameter name="y0" dimension="none"/>
    <Parameter name="z0" dimension="none"/>
    <Attachments name="synapses" type="basePointCurrent"/>
    <Exposure name="x" dimension="none"/>
    <Exposure name="y" dimension="none"/>
    <Exposure name="z" dimension="none"/>
    <Exposure name="phi" dimension="none"/>
    <Exposure name="chi" dimension="none"/>
    <Exposure name="rho" dimension="none"/>
    <Exposure name="spiking" dimension="none"/>
    <Dynamics>
      <StateVariable name="v" dimension="voltage" exposure="v"/>
      <StateVariable name="y" dimension="none" exposure="y"/>
      <StateVariable name="z" dimension="none" exposure="z"/>
      <StateVariable name="spiking" dimension="none" exposure="spiking"/>
      <DerivedVariable name="iSyn" dimension="current" exposure="iSyn" select="synapses[*]/i" reduce="add"/>
      <DerivedVariable name="x" dimension="none" exposure="x" value="v / v_scaling"/>
      <DerivedVariable name="phi" dimension="none" exposure="phi" value="y - a * x^3 + b * x^2"/>
      <DerivedVariable name="chi" dimension="none" exposure="chi" value="c - d * x^2 - y"/>
      <DerivedVariable name="rho" dimension="none" exposure="rho" value="s * (x - x1) - z"/>
      <DerivedVariable name="iMemb" dimension="current" exposure="iMemb" value="(C * (v_scaling * (phi - z) / MSEC)) + iSyn"/>
      <TimeDerivative variable="v" value="iMemb / C"/>
      <TimeDerivative variable="y" value="chi / MSEC"/>
      <TimeDerivative variable="z" value="r * rho / MSEC"/>
      <OnStart>
        <StateAssignment variable="v" value="x0 * v_scaling"/>
        <StateAssignment variable="y" value="y0"/>
        <StateAssignment variable="z" value="z0"/>
      </OnStart>
      <OnCondition test="v .gt. 0 .and. spiking .lt. 0.5">
        <StateAssignment variable="spiking" value="1"/>
        <EventOut port="spike"/>
      </OnCondition>
      <OnCondition test="v .lt. 0">
        <StateAssignment variable="spiking" value="0"/>
      </OnCondition>
    </Dynamics>
  </ComponentType>
</Lems>
