<Lems xmlns="http://www.neuroml.org/lems/0.7.6">
  <!-- Ion channels and their parts: Hodgkin-Huxley gates and kinetic schemes. -->
  <Include file="NeuroMLCoreCompTypes.xml"/>

  <!-- Rates -->

  <ComponentType name="baseVoltageDepRate" description="A rate r as a function of the potential.">
    <Requirement name="v" dimension="voltage"/>
    <Exposure name="r" dimension="per_time"/>
  </ComponentType>

  <ComponentType name="baseVoltageConcDepRate" extends="baseVoltageDepRate" description="A rate that also reads internal calcium.">
    <Requirement name="caConc" dimension="concentration"/>
  </ComponentType>

  <ComponentType name="baseHHRate" extends="baseVoltageDepRate" description="A rate of the form rate * f((v - midpoint) / scale).">
    <Parameter name="rate" dimension="per_time"/>
    <Parameter name="midpoint" dimension="voltage"/>
    <Parameter name="scale" dimension="voltage"/>
  </ComponentType>

  <ComponentType name="HHExpRate" extends="baseHHRate" description="A rate with f(x) = exp(x).">
    <Dynamics>
      <DerivedVariable name="r" dimension="per_time" exposure="r" value="rate * exp((v - midpoint) / scale)"/>
    </Dynamics>
  </ComponentType>

  <ComponentType name="HHSigmoidRate" extends="baseHHRate" description="A rate with f(x) = 1 / (1 + exp(-x)).">
    <Dynamics>
      <DerivedVariable name="r" dimension="per_time" exposure="r" value="rate / (1 + exp(0 - (v - midpoint) / scale))"/>
    </Dynamics>
  </ComponentType>

  <ComponentType name="HHExpLinearRate" extends="baseHHRate" description="A rate with f(x) = x / (1 - exp(-x)), and f(0) = 1.">
    <Dynamics>
      <DerivedVariable name="x" dimension="none" value="(v - midpoint) / scale"/>
      <ConditionalDerivedVariable name="r" dimension="per_time" exposure="r">
        <Case condition="x .neq. 0" value="rate * x / (1 - exp(0 - x))"/>
        <Case condition="x .eq. 0" value="rate"/>
      </ConditionalDerivedVariable>
    </Dynamics>
  </ComponentType>

  <!-- Steady states -->

  <ComponentType name="baseVoltageDepVariable" description="A plain number x as a function of the potential.">
    <Requirement name="v" dimension="voltage"/>
    <Exposure name="x" dimension="none"/>
  </ComponentType>

  <ComponentType name="baseVoltageConcDepVariable" extends="baseVoltageDepVariable" description="A plain number that also reads internal calcium.">
    <Requirement name="caConc" dimension="concentration"/>
  </ComponentType>

  <ComponentType name="baseHHVariable" extends="baseVoltageDepVariable" description="A plain number of the form rate * f((v - midpoint) / scale).">
    <Parameter name="rate" dimension="none"/>
    <Parameter name="midpoint" dimension="voltage"/>
    <Parameter name="scale" dimension="voltage"/>
  </ComponentType>

  <ComponentType name="HHExpVariable" extends="baseHHVariable" description="A number with f(a) = exp(a).">
    <Dynamics>
      <DerivedVariable name="x" dimension="none" exposure="x" value="rate * exp((v - midpoint) / scale)"/>
    </Dynamics>
  </ComponentType>

  <ComponentType name="HHSigmoidVariable" extends="baseHHVariable" description="A number with f(a) = 1 / (1 + exp(-a)).">
    <Dynamics>
      <DerivedVariable name="x" dimension="none" exposure="x" value="rate / (1 + exp(0 - (v - midpoint) / scale))"/>
    </Dynamics>
  </ComponentType>

  <ComponentType name="HHExpLinearVariable" extends="baseHHVariable" description="A number with f(a) = a / (1 - exp(-a)), which is undefined at the midpoint itself.">
    <Dynamics>
      <DerivedVariable name="a" dimension="none" value="(v - midpoint) / scale"/>
      <DerivedVariable name="x" dimension="none" exposure="x" value="rate * a / (1 - exp(0 - a))"/>
    </Dynamics>
  </ComponentType>

  <!-- Time constants. In these types t is the result, not the clock. -->

  <ComponentType name="baseVoltageDepTime" description="A time constant t as a function of the potential.">
    <Requirement name="v" dimension="voltage"/>
    <Exposure name="t" dimension="time"/>
  </ComponentType>

  <ComponentType name="baseVoltageConcDepTime" extends="baseVoltageDepTime" description="A time constant that also reads internal calcium.">
    <Requirement name="caConc" dimension="concentration"/>
  </ComponentType>

  <ComponentType name="fixedTimeCourse" extends="baseVoltageDepTime" description="The same time constant at every potential.">
    <Parameter name="tau" dimension="time"/>
    <Dynamics>
      <DerivedVariable name="t" dimension="time" exposure="t" value="tau"/>
    </Dynamics>
  </ComponentType>

  <!-- Temperature -->

  <ComponentType name="baseQ10Settings" description="Gives a factor q10 that speeds a gate up.">
    <Requirement name="temperature" dimension="temperature"/>
    <Exposure name="q10" dimension="none"/>
  </ComponentType>

  <ComponentType name="q10Fixed" extends="baseQ10Settings" description="The same speed-up at every temperature.">
    <Parameter name="fixedQ10" dimension="none"/>
    <Dynamics>
      <DerivedVariable name="q10" dimension="none" exposure="q10" value="fixedQ10"/>
    </Dynamics>
  </ComponentType>

  <ComponentType name="q10ExpTemp" extends="baseQ10Settings" description="A speed-up of q10Factor for each 10 K above experimentalTemp.">
    <Constant name="TENDEGREES" dimension="temperature" value="10K"/>
    <Parameter name="q10Factor" dimension="none"/>
    <Parameter name="experimentalTemp" dimension="temperature"/>
    <Dynamics>
      <DerivedVariable name="q10" dimension="none" exposure="q10" value="q10Factor^((temperature - experimentalTemp) / TENDEGREES)"/>
    </Dynamics>
  </ComponentType>

  <ComponentType name="baseConductanceScaling" description="Gives a factor on a channel's conductance.">
    <Requirement name="temperature" dimension="temperature"/>
    <Exposure name="factor" dimension="none"/>
  </ComponentType>

  <ComponentType name="q10ConductanceScaling" extends="baseConductanceScaling" description="A conductance gain of q10Factor for each 10 K above experimentalTemp.">
    <Constant name="TENDEGREES" dimension="temperature" value="10K"/>
    <Parameter name="q10Factor" dimension="none"/>
    <Parameter name="experimentalTemp" dimension="temperature"/>
    <Dynamics>
      <DerivedVariable name="factor" dimension="none" exposure="factor" value="q10Factor^((temperature - experimentalTemp) / TENDEGREES)"/>
    </Dynamics>
  </ComponentType>

  <ComponentType name="baseConductanceScalingCaDependent" extends="baseConductanceScaling" description="A conductance factor that also reads internal calcium.">
    <Requirement name="caConc" dimension="concentration"/>
  </ComponentType>

  <!-- Hodgkin-Huxley gates. In most, q starts at inf and relaxes to it with time constant tau; they differ in
       where those two come from. -->

  <ComponentType name="baseGate" description="A gate with open share q, which scales its channel by fcond.">
    <Parameter name="instances" dimension="none" description="The power of q in fcond."/>
    <Child name="notes" type="notes"/>
    <Exposure name="fcond" dimension="none"/>
    <Exposure name="q" dimension="none"/>
  </ComponentType>

  <ComponentType name="gate" extends="baseGate" description="Any gate that a Hodgkin-Huxley channel accepts."/>

  <ComponentType name="gateHHrates" extends="gate" description="A gate whose inf and tau both follow from its opening and closing rates.">
    <Child name="forwardRate" type="baseVoltageDepRate"/>
    <Child name="reverseRate" type="baseVoltageDepRate"/>
    <Children name="q10Settings" type="baseQ10Settings"/>
    <Exposure name="alpha" dimension="per_time"/>
    <Exposure name="beta" dimension="per_time"/>
    <Exposure name="tau" dimension="time"/>
    <Exposure name="inf" dimension="none"/>
    <Exposure name="rateScale" dimension="none"/>
    <Dynamics>
      <StateVariable name="q" dimension="none" exposure="q"/>
      <DerivedVariable name="rateScale" dimension="none" exposure="rateScale" select="q10Settings[*]/q10" reduce="multiply"/>
      <DerivedVariable name="alpha" dimension="per_time" exposure="alpha" select="forwardRate/r"/>
      <DerivedVariable name="beta" dimension="per_time" exposure="beta" select="reverseRate/r"/>
      <DerivedVariable name="fcond" dimension="none" exposure="fcond" value="q^instances"/>
      <DerivedVariable name="inf" dimension="none" exposure="inf" value="alpha / (alpha + beta)"/>
      <DerivedVariable name="tau" dimension="time" exposure="tau" value="1 / ((alpha + beta) * rateScale)"/>
      <TimeDerivative variable="q" value="(inf - q) / tau"/>
      <OnStart>
        <StateAssignment variable="q" value="inf"/>
      </OnStart>
    </Dynamics>
  </ComponentType>

  <ComponentType name="gateHHtauInf" extends="gate" description="A gate whose inf and tau are both given.">
    <Child name="timeCourse" type="baseVoltageDepTime"/>
    <Child name="steadyState" type="baseVoltageDepVariable"/>
    <Children name="q10Settings" type="baseQ10Settings"/>
    <Exposure name="tau" dimension="time"/>
    <Exposure name="inf" dimension="none"/>
    <Exposure name="rateScale" dimension="none"/>
    <Dynamics>
      <StateVariable name="q" dimension="none" exposure="q"/>
      <DerivedVariable name="rateScale" dimension="none" exposure="rateScale" select="q10Settings[*]/q10" reduce="multiply"/>
      <DerivedVariable name="fcond" dimension="none" exposure="fcond" value="q^instances"/>
      <DerivedVariable name="inf" dimension="none" exposure="inf" select="steadyState/x"/>
      <DerivedVariable name="tauUnscaled" dimension="time" select="timeCourse/t"/>
      <DerivedVariable name="tau" dimension="time" exposure="tau" value="tauUnscaled / rateScale"/>
      <TimeDerivative variable="q" value="(inf - q) / tau"/>
      <OnStart>
        <StateAssignment variable="q" value="inf"/>
      </OnStart>
    </Dynamics>
  </ComponentType>

  <ComponentType name="gateHHInstantaneous" extends="gate" description="A gate without lag: q is inf.">
    <Constant name="SEC" dimension="time" value="1s"/>
    <Child name="steadyState" type="baseVoltageDepVariable"/>
    <Exposure name="tau" dimension="time"/>
    <Exposure name="inf" dimension="none"/>
    <Dynamics>
      <DerivedVariable name="inf" dimension="none" exposure="inf" select="steadyState/x"/>
      <DerivedVariable name="tau" dimension="time" exposure="tau" value="0 * SEC"/>
      <DerivedVariable name="q" dimension="none" exposure="q" value="inf"/>
      <DerivedVariable name="fcond" dimension="none" exposure="fcond" value="q^instances"/>
    </Dynamics>
  </ComponentType>

  <ComponentType name="gateHHratesTau" extends="gate" description="A gate whose tau is given and whose inf follows from its rates.">
    <Child name="forwardRate" type="baseVoltageDepRate"/>
    <Child name="reverseRate" type="baseVoltageDepRate"/>
    <Child name="timeCourse" type="baseVoltageDepTime"/>
    <Children name="q10Settings" type="baseQ10Settings"/>
    <Exposure name="alpha" dimension="per_time"/>
    <Exposure name="beta" dimension="per_time"/>
    <Exposure name="tau" dimension="time"/>
    <Exposure name="inf" dimension="none"/>
    <Exposure name="rateScale" dimension="none"/>
    <Dynamics>
      <StateVariable name="q" dimension="none" exposure="q"/>
      <DerivedVariable name="rateScale" dimension="none" exposure="rateScale" select="q10Settings[*]/q10" reduce="multiply"/>
      <DerivedVariable name="alpha" dimension="per_time" exposure="alpha" select="forwardRate/r"/>
      <DerivedVariable name="beta" dimension="per_time" exposure="beta" select="reverseRate/r"/>
      <DerivedVariable name="fcond" dimension="none" exposure="fcond" value="q^instances"/>
      <DerivedVariable name="inf" dimension="none" exposure="inf" value="alpha / (alpha + beta)"/>
      <DerivedVariable name="tauUnscaled" dimension="time" select="timeCourse/t"/>
      <DerivedVariable name="tau" dimension="time" exposure="tau" value="tauUnscaled / rateScale"/>
      <TimeDerivative variable="q" value="(inf - q) / tau"/>
      <OnStart>
        <StateAssignment variable="q" value="inf"/>
      </OnStart>
    </Dynamics>
  </ComponentType>

  <ComponentType name="gateHHratesInf" extends="gate" description="A gate whose inf is given and whose tau follows from its rates.">
    <Child name="forwardRate" type="baseVoltageDepRate"/>
    <Child name="reverseRate" type="baseVoltageDepRate"/>
    <Child name="steadyState" type="baseVoltageDepVariable"/>
    <Children name="q10Settings" type="baseQ10Settings"/>
    <Exposure name="alpha" dimension="per_time"/>
    <Exposure name="beta" dimension="per_time"/>
    <Exposure name="tau" dimension="time"/>
    <Exposure name="inf" dimension="none"/>
    <Exposure name="rateScale" dimension="none"/>
    <Dynamics>
      <StateVariable name="q" dimension="none" exposure="q"/>
      <DerivedVariable name="rateScale" dimension="none" exposure="rateScale" select="q10Settings[*]/q10" reduce="multiply"/>
      <DerivedVariable name="alpha" dimension="per_time" exposure="alpha" select="forwardRate/r"/>
      <DerivedVariable name="beta" dimension="per_time" exposure="beta" select="reverseRate/r"/>
      <DerivedVariable name="fcond" dimension="none" exposure="fcond" value="q^instances"/>
      <DerivedVariable name="inf" dimension="none" exposure="inf" select="steadyState/x"/>
      <DerivedVariable name="tau" dimension="time" exposure="tau" value="1 / ((alpha + beta) * rateScale)"/>
      <TimeDerivative variable="q" value="(inf - q) / tau"/>
      <OnStart>
        <StateAssignment variable="q" value="inf"/>
      </OnStart>
    </Dynamics>
  </ComponentType>

  <ComponentType name="gateHHratesTauInf" extends="gate" description="A gate whose inf and tau are both given, by children that may read its rates alpha and beta.">
    <Child name="forwardRate" type="baseVoltageDepRate"/>
    <Child name="reverseRate" type="baseVoltageDepRate"/>
    <Child name="timeCourse" type="baseVoltageDepTime"/>
    <Child name="steadyState" type="baseVoltageDepVariable"/>
    <Children name="q10Settings" type="baseQ10Settings"/>
    <Exposure name="alpha" dimension="per_time"/>
    <Exposure name="beta" dimension="per_time"/>
    <Exposure name="tau" dimension="time"/>
    <Exposure name="inf" dimension="none"/>
    <Exposure name="rateScale" dimension="none"/>
    <Dynamics>
      <StateVariable name="q" dimension="none" exposure="q"/>
      <DerivedVariable name="rateScale" dimension="none" exposure="rateScale" select="q10Settings[*]/q10" reduce="multiply"/>
      <DerivedVariable name="alpha" dimension="per_time" exposure="alpha" select="forwardRate/r"/>
      <DerivedVariable name="beta" dimension="per_time" exposure="beta" select="reverseRate/r"/>
      <DerivedVariable name="inf" dimension="none" exposure="inf" select="steadyState/x"/>
      <DerivedVariable name="tauUnscaled" dimension="time" select="timeCourse/t"/>
      <DerivedVariable name="tau" dimension="time" exposure="tau" value="tauUnscaled / rateScale"/>
      <DerivedVariable name="fcond" dimension="none" exposure="fcond" value="q^instances"/>
      <TimeDerivative variable="q" value="(inf - q) / tau"/>
      <OnStart>
        <StateAssignment variable="q" value="inf"/>
      </OnStart>
    </Dynamics>
  </ComponentType>

  <ComponentType name="gateFractional" extends="gate" description="A gate whose q is a weighted sum of parts, such as a fast and a slow one.">
    <Children name="q10Settings" type="baseQ10Settings"/>
    <Children name="subGate" type="subGate"/>
    <Exposure name="rateScale" dimension="none"/>
    <Dynamics>
      <DerivedVariable name="q" dimension="none" exposure="q" select="subGate[*]/qfrac" reduce="add"/>
      <DerivedVariable name="fcond" dimension="none" exposure="fcond" value="q^instances"/>
      <DerivedVariable name="rateScale" dimension="none" exposure="rateScale" select="q10Settings[*]/q10" reduce="multiply"/>
    </Dynamics>
  </ComponentType>

  <ComponentType name="subGate" description="One part of a gateFractional, with its own inf and tau.">
    <Parameter name="fractionalConductance" dimension="none" description="Its weight in the sum."/>
    <Child name="notes" type="notes"/>
    <Child name="timeCourse" type="baseVoltageDepTime"/>
    <Child name="steadyState" type="baseVoltageDepVariable"/>
    <Requirement name="rateScale" dimension="none"/>
    <Exposure name="tau" dimension="time"/>
    <Exposure name="inf" dimension="none"/>
    <Exposure name="qfrac" dimension="none"/>
    <Exposure name="q" dimension="none"/>
    <Dynamics>
      <StateVariable name="q" dimension="none" exposure="q"/>
      <DerivedVariable name="inf" dimension="none" exposure="inf" select="steadyState/x"/>
      <DerivedVariable name="tauUnscaled" dimension="time" select="timeCourse/t"/>
      <DerivedVariable name="tau" dimension="time" exposure="tau" value="tauUnscaled / rateScale"/>
      <DerivedVariable name="qfrac" dimension="none" exposure="qfrac" value="q * fractionalConductance"/>
      <TimeDerivative variable="q" value="(inf - q) / tau"/>
      <OnStart>
        <StateAssignment variable="q" value="inf"/>
      </OnStart>
    </Dynamics>
  </ComponentType>

  <!-- Channels -->

  <ComponentType name="baseIonChannel" description="A kind of channel, with open share fopen and mean conductance g.">
    <Parameter name="conductance" dimension="conductance" description="Of one open channel. Populations use it; densities do not."/>
    <Text name="neuroLexId"/>
    <Child name="notes" type="notes"/>
    <Child name="annotation" type="annotation"/>
    <Requirement name="v" dimension="voltage"/>
    <Exposure name="g" dimension="conductance"/>
    <Exposure name="fopen" dimension="none"/>
  </ComponentType>

  <ComponentType name="ionChannelPassive" extends="ionChannel" description="A leak: it never closes.">
    <Text name="species"/>
    <Dynamics>
      <DerivedVariable name="fopen" dimension="none" exposure="fopen" value="1"/>
      <DerivedVariable name="g" dimension="conductance" exposure="g" value="conductance"/>
    </Dynamics>
  </ComponentType>

  <ComponentType name="ionChannelHH" extends="baseIonChannel" description="A channel whose open share is the product of its gates and scalings.">
    <Text name="species"/>
    <Children name="conductanceScaling" type="baseConductanceScaling"/>
    <Children name="gates" type="gate"/>
    <Dynamics>
      <DerivedVariable name="conductanceScale" dimension="none" select="conductanceScaling[*]/factor" reduce="multiply"/>
      <DerivedVariable name="fopen0" dimension="none" select="gates[*]/fcond" reduce="multiply"/>
      <DerivedVariable name="fopen" dimension="none" exposure="fopen" value="conductanceScale * fopen0"/>
      <DerivedVariable name="g" dimension="conductance" exposure="g" value="conductance * fopen"/>
    </Dynamics>
  </ComponentType>

  <ComponentType name="ionChannel" extends="ionChannelHH" description="A shorter name for ionChannelHH.">
    <Dynamics>
      <DerivedVariable name="conductanceScale" dimension="none" select="conductanceScaling[*]/factor" reduce="multiply"/>
      <DerivedVariable name="fopen0" dimension="none" select="gates[*]/fcond" reduce="multiply"/>
      <DerivedVariable name="fopen" dimension="none" exposure="fopen" value="conductanceScale * fopen0"/>
      <DerivedVariable name="g" dimension="conductance" exposure="g" value="conductance * fopen"/>
    </Dynamics>
  </ComponentType>

  <ComponentType name="ionChannelVShift" extends="ionChannel" description="A channel that offers vShift to its rates. Only rates that require it are shifted.">
    <Parameter name="vShift" dimension="voltage"/>
    <Text name="species"/>
  </ComponentType>

  <!-- Kinetic schemes -->

  <ComponentType name="KSState" description="A node of a kinetic scheme, holding a share of the channels.">
    <Parameter name="relativeConductance" dimension="none"/>
    <Exposure name="occupancy" dimension="none"/>
    <Exposure name="q" dimension="none"/>
    <Dynamics>
      <StateVariable name="occupancy" dimension="none" exposure="occupancy"/>
      <DerivedVariable name="q" dimension="none" exposure="q" value="relativeConductance * occupancy"/>
    </Dynamics>
  </ComponentType>

  <ComponentType name="closedState" extends="KSState" description="A node that does not conduct.">
    <Fixed parameter="relativeConductance" value="0"/>
  </ComponentType>

  <ComponentType name="openState" extends="KSState" description="A node that conducts fully.">
    <Fixed parameter="relativeConductance" value="1"/>
  </ComponentType>

  <ComponentType name="ionChannelKS" extends="baseIonChannel" description="A channel whose open share is the product of its kinetic schemes. Its conductanceScaling has no effect.">
    <Text name="species"/>
    <Children name="conductanceScaling" type="baseConductanceScaling"/>
    <Children name="gates" type="gateKS"/>
    <Dynamics>
      <DerivedVariable name="fopen" dimension="none" exposure="fopen" select="gates[*]/fcond" reduce="multiply"/>
      <DerivedVariable name="g" dimension="conductance" exposure="g" value="fopen * conductance"/>
    </Dynamics>
  </ComponentType>

  <ComponentType name="KSTransition" description="An edge of a kinetic scheme, with rate rf along it and rr against it.">
    <Link name="from" type="KSState"/>
    <Link name="to" type="KSState"/>
    <Exposure name="rf" dimension="per_time"/>
    <Exposure name="rr" dimension="per_time"/>
  </ComponentType>

  <ComponentType name="forwardTransition" extends="KSTransition" description="An edge with flow only in its own direction.">
    <Constant name="SEC" dimension="time" value="1s"/>
    <Link name="from" type="KSState"/>
    <Link name="to" type="KSState"/>
    <Child name="rate" type="baseHHRate"/>
    <Dynamics>
      <DerivedVariable name="rf0" dimension="per_time" select="rate/r"/>
      <DerivedVariable name="rf" dimension="per_time" exposure="rf" value="rf0"/>
      <DerivedVariable name="rr" dimension="per_time" exposure="rr" value="0 / SEC"/>
    </Dynamics>
  </ComponentType>

  <ComponentType name="reverseTransition" extends="KSTransition" description="An edge with flow only against its direction.">
    <Constant name="SEC" dimension="time" value="1s"/>
    <Link name="from" type="KSState"/>
    <Link name="to" type="KSState"/>
    <Child name="rate" type="baseHHRate"/>
    <Dynamics>
      <DerivedVariable name="rr0" dimension="per_time" select="rate/r"/>
      <DerivedVariable name="rr" dimension="per_time" exposure="rr" value="rr0"/>
      <DerivedVariable name="rf" dimension="per_time" exposure="rf" value="0 / SEC"/>
    </Dynamics>
  </ComponentType>

  <ComponentType name="vHalfTransition" extends="KSTransition" description="A two-way edge in which a gating charge crosses one energy barrier.">
    <Constant name="kte" dimension="voltage" value="25.3mV"/>
    <Parameter name="vHalf" dimension="voltage" description="The two rates are equal here."/>
    <Parameter name="z" dimension="none" description="Gating charge, in elementary charges."/>
    <Parameter name="gamma" dimension="none" description="Place of the barrier, from 0 to 1."/>
    <Parameter name="tau" dimension="time" description="Each rate is 1 / (tau + tauMin) at vHalf."/>
    <Parameter name="tauMin" dimension="time" description="Neither rate exceeds 1 / tauMin."/>
    <Requirement name="v" dimension="voltage"/>
    <Dynamics>
      <DerivedVariable name="rf0" dimension="per_time" value="exp(z * gamma * (v - vHalf) / kte) / tau"/>
      <DerivedVariable name="rr0" dimension="per_time" value="exp(-z * (1 - gamma) * (v - vHalf) / kte) / tau"/>
      <DerivedVariable name="rf" dimension="per_time" exposure="rf" value="1 / (1 / rf0 + tauMin)"/>
      <DerivedVariable name="rr" dimension="per_time" exposure="rr" value="1 / (1 / rr0 + tauMin)"/>
    </Dynamics>
  </ComponentType>

  <ComponentType name="tauInfTransition" extends="KSTransition" description="A two-way edge whose rates follow from a steady state and a time constant.">
    <Link name="from" type="KSState"/>
    <Link name="to" type="KSState"/>
    <Child name="timeCourse" type="baseVoltageDepTime"/>
    <Child name="steadyState" type="baseVoltageDepVariable"/>
    <Dynamics>
      <DerivedVariable name="tau" dimension="time" select="timeCourse/t"/>
      <DerivedVariable name="inf" dimension="none" select="steadyState/x"/>
      <DerivedVariable name="rf" dimension="per_time" exposure="rf" value="inf / tau"/>
      <DerivedVariable name="rr" dimension="per_time" exposure="rr" value="(1 - inf) / tau"/>
    </Dynamics>
  </ComponentType>

  <ComponentType name="gateKS" extends="baseGate" description="A gate that is a kinetic scheme. Its q10Settings act only on rates that require rateScale.">
    <Children name="states" type="KSState"/>
    <Children name="transitions" type="KSTransition"/>
    <Children name="q10Settings" type="baseQ10Settings"/>
    <Exposure name="rateScale" dimension="none"/>
    <Dynamics>
      <DerivedVariable name="rateScale" dimension="none" exposure="rateScale" select="q10Settings[*]/q10" reduce="multiply"/>
      <DerivedVariable name="q" dimension="none" exposure="q" select="states[*]/q" reduce="add"/>
      <DerivedVariable name="fcond" dimension="none" exposure="fcond" value="q^instances"/>
      <KineticScheme name="ks" nodes="states" stateVariable="occupancy" edges="transitions" edgeSource="from" edgeTarget="to" forwardRate="rf" reverseRate="rr"/>
    </Dynamics>
  </ComponentType>
</Lems>
