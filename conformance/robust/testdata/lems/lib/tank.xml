<?xml version="1.0" encoding="UTF-8"?>
<Lems xmlns="http://www.neuroml.org/lems/0.7.6">
  <ComponentType name="tank" extends="baseStandalone">
    <Parameter name="full" dimension="concentration"/>
    <Parameter name="tau" dimension="time"/>
    <Constant name="LOW" dimension="concentration" value="0.5mM"/>
    <Exposure name="level" dimension="concentration"/>
    <Dynamics>
      <StateVariable name="level" dimension="concentration" exposure="level"/>
      <TimeDerivative variable="level" value="-level / tau"/>
      <OnStart><StateAssignment variable="level" value="full"/></OnStart>
      <OnCondition test="level .lt. LOW"><StateAssignment variable="level" value="full"/></OnCondition>
    </Dynamics>
  </ComponentType>
  <Include file="NeuroMLCoreCompTypes.xml"/>
</Lems>
