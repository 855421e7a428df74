<Lems xmlns="http://www.neuroml.org/lems/0.7.6">
  <!-- Part of Inputs.xml: current and voltage clamps. Each waveform lasts from delay to delay + duration.
       Events at the port "in" do nothing: it is there because an input is attached by an EventConnection. -->

  <ComponentType name="pulseGenerator" extends="basePointCurrent" description="One rectangular step of current.">
    <Property name="weight" dimension="none" defaultValue="1"/>
    <Parameter name="delay" dimension="time"/>
    <Parameter name="duration" dimension="time"/>
    <Parameter name="amplitude" dimension="current"/>
    <EventPort name="in" direction="in"/>
    <Dynamics>
      <StateVariable name="i" dimension="current" exposure="i"/>
      <OnEvent port="in"/>
      <OnCondition test="t .lt. delay">
        <StateAssignment variable="i" value="0"/>
      </OnCondition>
      <OnCondition test="t .geq. delay .and. t .lt. duration + delay">
        <StateAssignment variable="i" value="weight * amplitude"/>
      </OnCondition>
      <OnCondition test="t .geq. duration + delay">
        <StateAssignment variable="i" value="0"/>
      </OnCondition>
    </Dynamics>
  </ComponentType>

  <ComponentType name="compoundInput" extends="basePointCurrent" description="Several currents added into one input.">
    <Property name="weight" dimension="none" defaultValue="1"/>
    <Children name="currents" type="basePointCurrent"/>
    <EventPort name="in" direction="in"/>
    <Dynamics>
      <DerivedVariable name="i_total" dimension="current" select="currents[*]/i" reduce="add"/>
      <DerivedVariable name="i" dimension="current" exposure="i" value="weight * i_total"/>
      <OnEvent port="in"/>
    </Dynamics>
  </ComponentType>

  <ComponentType name="compoundInputDL" extends="basePointCurrentDL" description="Several dimensionless drives added into one input.">
    <Property name="weight" dimension="none" defaultValue="1"/>
    <Children name="currents" type="basePointCurrentDL"/>
    <EventPort name="in" direction="in"/>
    <Dynamics>
      <DerivedVariable name="I_total" dimension="none" select="currents[*]/I" reduce="add"/>
      <DerivedVariable name="I" dimension="none" exposure="I" value="weight * I_total"/>
      <OnEvent port="in"/>
    </Dynamics>
  </ComponentType>

  <ComponentType name="pulseGeneratorDL" extends="basePointCurrentDL" description="One rectangular step of dimensionless drive.">
    <Property name="weight" dimension="none" defaultValue="1"/>
    <Parameter name="delay" dimension="time"/>
    <Parameter name="duration" dimension="time"/>
    <Parameter name="amplitude" dimension="none"/>
    <EventPort name="in" direction="in"/>
    <Dynamics>
      <StateVariable name="I" dimension="none" exposure="I"/>
      <OnEvent port="in"/>
      <OnCondition test="t .lt. delay">
        <StateAssignment variable="I" value="0"/>
      </OnCondition>
      <OnCondition test="t .geq. delay .and. t .lt. duration + delay">
        <StateAssignment variable="I" value="weight * amplitude"/>
      </OnCondition>
      <OnCondition test="t .geq. duration + delay">
        <StateAssignment variable="I" value="0"/>
      </OnCondition>
    </Dynamics>
  </ComponentType>

  <ComponentType name="sineGenerator" extends="basePointCurrent" description="A stretch of sinusoidal current about zero.">
    <Property name="weight" dimension="none" defaultValue="1"/>
    <Parameter name="phase" dimension="none" description="In radians, at t = delay."/>
    <Parameter name="delay" dimension="time"/>
    <Parameter name="duration" dimension="time"/>
    <Parameter name="amplitude" dimension="current"/>
    <Parameter name="period" dimension="time"/>
    <EventPort name="in" direction="in"/>
    <Dynamics>
      <StateVariable name="i" dimension="current" exposure="i"/>
      <OnEvent port="in"/>
      <OnCondition test="t .lt. delay">
        <StateAssignment variable="i" value="0"/>
      </OnCondition>
      <OnCondition test="t .geq. delay .and. t .lt. duration + delay">
        <StateAssignment variable="i" value="weight * amplitude * sin(phase + (2 * 3.14159265 * (t - delay) / period))"/>
      </OnCondition>
      <OnCondition test="t .geq. duration + delay">
        <StateAssignment variable="i" value="0"/>
      </OnCondition>
    </Dynamics>
  </ComponentType>

  <ComponentType name="sineGeneratorDL" extends="basePointCurrentDL" description="A stretch of sinusoidal dimensionless drive about zero.">
    <Property name="weight" dimension="none" defaultValue="1"/>
    <Parameter name="phase" dimension="none" description="In radians, at t = delay."/>
    <Parameter name="delay" dimension="time"/>
    <Parameter name="duration" dimension="time"/>
    <Parameter name="amplitude" dimension="none"/>
    <Parameter name="period" dimension="time"/>
    <EventPort name="in" direction="in"/>
    <Dynamics>
      <StateVariable name="I" dimension="none" exposure="I"/>
      <OnEvent port="in"/>
      <OnCondition test="t .lt. delay">
        <StateAssignment variable="I" value="0"/>
      </OnCondition>
      <OnCondition test="t .geq. delay .and. t .lt. duration + delay">
        <StateAssignment variable="I" value="weight * amplitude * sin(phase + (2 * 3.14159265 * (t - delay) / period))"/>
      </OnCondition>
      <OnCondition test="t .geq. duration + delay">
        <StateAssignment variable="I" value="0"/>
      </OnCondition>
    </Dynamics>
  </ComponentType>

  <ComponentType name="rampGenerator" extends="basePointCurrent" description="A linear sweep of current.">
    <Property name="weight" dimension="none" defaultValue="1"/>
    <Parameter name="delay" dimension="time"/>
    <Parameter name="duration" dimension="time"/>
    <Parameter name="startAmplitude" dimension="current"/>
    <Parameter name="finishAmplitude" dimension="current"/>
    <Parameter name="baselineAmplitude" dimension="current" description="Holds outside the sweep; not added to it."/>
    <EventPort name="in" direction="in"/>
    <Dynamics>
      <StateVariable name="i" dimension="current" exposure="i"/>
      <OnStart>
        <StateAssignment variable="i" value="baselineAmplitude"/>
      </OnStart>
      <OnEvent port="in"/>
      <OnCondition test="t .lt. delay">
        <StateAssignment variable="i" value="weight * baselineAmplitude"/>
      </OnCondition>
      <OnCondition test="t .geq. delay .and. t .lt. duration + delay">
        <StateAssignment variable="i" value="weight * (startAmplitude + (finishAmplitude - startAmplitude) * (t - delay) / (duration))"/>
      </OnCondition>
      <OnCondition test="t .geq. duration + delay">
        <StateAssignment variable="i" value="weight * baselineAmplitude"/>
      </OnCondition>
    </Dynamics>
  </ComponentType>

  <ComponentType name="rampGeneratorDL" extends="basePointCurrentDL" description="A linear sweep of dimensionless drive.">
    <Property name="weight" dimension="none" defaultValue="1"/>
    <Parameter name="delay" dimension="time"/>
    <Parameter name="duration" dimension="time"/>
    <Parameter name="startAmplitude" dimension="none"/>
    <Parameter name="finishAmplitude" dimension="none"/>
    <Parameter name="baselineAmplitude" dimension="none" description="Holds outside the sweep; not added to it."/>
    <EventPort name="in" direction="in"/>
    <Dynamics>
      <StateVariable name="I" dimension="none" exposure="I"/>
      <OnStart>
        <StateAssignment variable="I" value="baselineAmplitude"/>
      </OnStart>
      <OnEvent port="in"/>
      <OnCondition test="t .lt. delay">
        <StateAssignment variable="I" value="weight * baselineAmplitude"/>
      </OnCondition>
      <OnCondition test="t .geq. delay .and. t .lt. duration + delay">
        <StateAssignment variable="I" value="weight * (startAmplitude + (finishAmplitude - startAmplitude) * (t - delay) / (duration))"/>
      </OnCondition>
      <OnCondition test="t .geq. duration + delay">
        <StateAssignment variable="I" value="weight * baselineAmplitude"/>
      </OnCondition>
    </Dynamics>
  </ComponentType>

  <ComponentType name="voltageClamp" extends="baseVoltageDepPointCurrent" description="Pulls the cell to one potential through a resistor, and lets it go afterwards.">
    <Property name="weight" dimension="none" defaultValue="1"/>
    <Parameter name="delay" dimension="time"/>
    <Parameter name="duration" dimension="time"/>
    <Parameter name="targetVoltage" dimension="voltage"/>
    <Parameter name="simpleSeriesResistance" dimension="resistance"/>
    <EventPort name="in" direction="in"/>
    <Dynamics>
      <StateVariable name="i" dimension="current" exposure="i"/>
      <OnEvent port="in"/>
      <OnCondition test="t .lt. delay">
        <StateAssignment variable="i" value="0"/>
      </OnCondition>
      <OnCondition test="t .geq. delay">
        <StateAssignment variable="i" value="weight * (targetVoltage - v) / simpleSeriesResistance"/>
      </OnCondition>
      <OnCondition test="t .gt. duration + delay">
        <StateAssignment variable="i" value="0"/>
      </OnCondition>
    </Dynamics>
  </ComponentType>

  <ComponentType name="voltageClampTriple" extends="baseVoltageDepPointCurrent" description="Pulls the cell through a resistor to three potentials in turn: before, during and after the test.">
    <Property name="weight" dimension="none" defaultValue="1"/>
    <Parameter name="active" dimension="none" description="The clamp works only if this is 1."/>
    <Parameter name="delay" dimension="time"/>
    <Parameter name="duration" dimension="time"/>
    <Parameter name="conditioningVoltage" dimension="voltage"/>
    <Parameter name="testingVoltage" dimension="voltage"/>
    <Parameter name="returnVoltage" dimension="voltage"/>
    <Parameter name="simpleSeriesResistance" dimension="resistance"/>
    <EventPort name="in" direction="in"/>
    <Dynamics>
      <StateVariable name="i" dimension="current" exposure="i"/>
      <OnEvent port="in"/>
      <OnCondition test="active .eq. 1 .and. t .lt. delay">
        <StateAssignment variable="i" value="weight * (conditioningVoltage - v) / simpleSeriesResistance"/>
      </OnCondition>
      <OnCondition test="active .eq. 1 .and. t .geq. delay">
        <StateAssignment variable="i" value="weight * (testingVoltage - v) / simpleSeriesResistance"/>
      </OnCondition>
      <OnCondition test="active .eq. 1 .and. t .gt. duration + delay">
        <StateAssignment variable="i" value="weight * (returnVoltage - v) / simpleSeriesResistance"/>
      </OnCondition>
    </Dynamics>
  </ComponentType>
</Lems>
