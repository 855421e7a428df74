<?xml version="1.0" encoding="UTF-8"?>
<!-- A stored file of format version 1. Every later release must open it whole, so it is never edited. -->
<Lems xmlns="http://www.neuroml.org/lems/0.7.6" xmlns:hub="urn:lemshub:lems" hub:version="1">
  <Target component="sim"/>
  <Include file="Simulation.xml"/>

  <ComponentType name="infusion" description="A drug, part of it bound, that is topped up when it runs low.">
    <Parameter name="tau" dimension="time"/>
    <Parameter name="lag" dimension="time"/>
    <Exposure name="total" dimension="none"/>
    <Exposure name="free" dimension="none"/>
    <Exposure name="earlier" dimension="none"/>
    <Dynamics>
      <StateVariable name="total" dimension="none" exposure="total"/>
      <StateVariable name="free" dimension="none" exposure="free"/>
      <StateVariable name="peak" dimension="none"/>
      <DerivedVariable name="effect" dimension="none" value="atan(free) + asin(0.5) - acos(0.5)"/>
      <hub:DelayedVariable name="earlier" dimension="none" exposure="earlier" value="2 * total" delay="lag"/>
      <TimeDerivative variable="total" value="-total / tau"/>
      <OnStart>
        <StateAssignment variable="total" value="1"/>
      </OnStart>
      <hub:Equation unknown="free" zero="4 * free - total"/>
      <hub:Event name="dose" trigger="total .lt. 0.5" delay="lag" priority="2" description="The next dose."
                 initialValue="false" persistent="false" useValuesFromTriggerTime="false">
        <StateAssignment variable="total" value="total + 1"/>
        <hub:Assignment variable="peak" value="total"/>
      </hub:Event>
      <hub:Event name="forget" trigger="t .gt. 10 * tau">
        <StateAssignment variable="peak" value="0"/>
      </hub:Event>
      <hub:Check test="free .geq. 0" message="the free drug must not be negative"/>
    </Dynamics>
  </ComponentType>

  <infusion id="drug" tau="1s" lag="0.25s"/>

  <Simulation id="sim" target="drug" length="2s" step="0.1s">
    <Meta for="jnml" method="adaptive" abs_tolerance="1e-12" rel_tolerance="1e-9"/>
    <OutputFile id="levels" fileName="infusion.dat">
      <OutputColumn id="total" quantity="total"/>
      <OutputColumn id="free" quantity="free"/>
      <OutputColumn id="earlier" quantity="earlier"/>
    </OutputFile>
  </Simulation>
</Lems>
