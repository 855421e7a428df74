<Lems description="A leaky cell that fires regularly, and adapts">
  <Target component="sim"/>
  <Include file="Simulation.xml"/>
  <ComponentType name="adapting">
    <Parameter name="rest" dimension="voltage"/>
    <Parameter name="drive" dimension="voltage"/>
    <Parameter name="threshold" dimension="voltage"/>
    <Parameter name="kick" dimension="voltage"/>
    <Parameter name="tau" dimension="time"/>
    <Parameter name="recovery" dimension="time"/>
    <Exposure name="v" dimension="voltage"/>
    <Exposure name="w" dimension="voltage"/>
    <EventPort name="spike" direction="out"/>
    <Dynamics>
      <StateVariable name="v" dimension="voltage" exposure="v"/>
      <StateVariable name="w" dimension="voltage" exposure="w"/>
      <TimeDerivative variable="v" value="(rest - v + drive - w) / tau"/>
      <TimeDerivative variable="w" value="-w / recovery"/>
      <OnStart><StateAssignment variable="v" value="rest"/></OnStart>
      <OnCondition test="v .gt. threshold">
        <StateAssignment variable="v" value="rest"/>
        <StateAssignment variable="w" value="w + kick"/>
        <EventOut port="spike"/>
      </OnCondition>
    </Dynamics>
  </ComponentType>
  <adapting id="cell" rest="-70mV" drive="33mV" threshold="-50mV" kick="2mV" tau="11ms" recovery="40ms"/>
  <Simulation id="sim" target="cell" length="100ms" step="0.05ms">
    <OutputFile id="traces" fileName="results/cell.dat">
      <OutputColumn id="v" quantity="v"/>
      <OutputColumn id="w" quantity="w"/>
    </OutputFile>
  </Simulation>
</Lems>
