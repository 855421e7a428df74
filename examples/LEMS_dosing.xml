<Lems description="A type of one's own: a drug that is given at intervals and cleared in between">
  <Target component="sim"/>

  <Include file="Simulation.xml"/>

  <ComponentType name="repeatedDose">
    <Parameter name="dose" dimension="concentration"/>
    <Parameter name="interval" dimension="time"/>
    <Parameter name="halfLife" dimension="time"/>
    <Exposure name="level" dimension="concentration"/>
    <Dynamics>
      <StateVariable name="level" dimension="concentration" exposure="level"/>
      <StateVariable name="nextDose" dimension="time"/>
      <TimeDerivative variable="level" value="-level * log(2) / halfLife"/>
      <OnStart>
        <StateAssignment variable="level" value="dose"/>
        <StateAssignment variable="nextDose" value="interval"/>
      </OnStart>
      <OnCondition test="t .geq. nextDose">
        <StateAssignment variable="level" value="level + dose"/>
        <StateAssignment variable="nextDose" value="nextDose + interval"/>
      </OnCondition>
    </Dynamics>
  </ComponentType>

  <repeatedDose id="drug" dose="2mM" interval="2s" halfLife="1s"/>

  <Simulation id="sim" target="drug" length="7s" step="1ms">
    <OutputFile id="levels" fileName="dosing.dat">
      <OutputColumn id="level" quantity="level"/>
    </OutputFile>
  </Simulation>
</Lems>
