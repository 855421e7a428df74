<?xml version="1.0" encoding="UTF-8"?>
<NineML xmlns="http://nineml.net/9ML/1.0">
  <ComponentClass name="Metronome">
    <Parameter name="period" dimension="time"/>
    <EventSendPort name="tick"/>
    <Dynamics>
      <StateVariable name="due" dimension="time"/>
      <Regime name="ticking">
        <OnCondition>
          <Trigger><MathInline>t &gt; due</MathInline></Trigger>
          <StateAssignment variable="due"><MathInline>t + period</MathInline></StateAssignment>
          <OutputEvent port="tick"/>
        </OnCondition>
      </Regime>
    </Dynamics>
  </ComponentClass>
  <ComponentClass name="Capacitor">
    <Parameter name="C" dimension="capacitance"/>
    <AnalogReducePort name="inflow" dimension="current" operator="+"/>
    <AnalogSendPort name="u" dimension="voltage"/>
    <Dynamics>
      <StateVariable name="u" dimension="voltage"/>
      <Regime name="charging">
        <TimeDerivative variable="u"><MathInline>inflow / C</MathInline></TimeDerivative>
      </Regime>
    </Dynamics>
  </ComponentClass>
  <ComponentClass name="Pulse">
    <Parameter name="decay" dimension="time"/>
    <AnalogReceivePort name="height" dimension="current"/>
    <EventReceivePort name="arrival"/>
    <AnalogSendPort name="flow" dimension="current"/>
    <Dynamics>
      <StateVariable name="flow" dimension="current"/>
      <Regime name="fading">
        <TimeDerivative variable="flow"><MathInline>-flow / decay</MathInline></TimeDerivative>
        <OnEvent port="arrival">
          <StateAssignment variable="flow"><MathInline>flow + height</MathInline></StateAssignment>
        </OnEvent>
      </Regime>
    </Dynamics>
  </ComponentClass>
  <ComponentClass name="Steady">
    <Parameter name="strength" dimension="current"/>
    <AnalogSendPort name="level" dimension="current"/>
    <Dynamics>
      <Alias name="level"><MathInline>strength</MathInline></Alias>
      <Regime name="still"/>
    </Dynamics>
  </ComponentClass>
  <ComponentClass name="Leak">
    <Parameter name="g" dimension="conductance"/>
    <AnalogReceivePort name="there" dimension="voltage"/>
    <AnalogReceivePort name="here" dimension="voltage"/>
    <AnalogSendPort name="flow" dimension="current"/>
    <Dynamics>
      <Alias name="flow"><MathInline>g * (there - here)</MathInline></Alias>
      <Regime name="still"/>
    </Dynamics>
  </ComponentClass>
  <ComponentClass name="Everyone">
    <ConnectionRule standard_library="http://nineml.net/9ML/1.0/connectionrules/AllToAll"/>
  </ComponentClass>
  <Component name="nanofarad">
    <Definition>Capacitor</Definition>
    <Property name="C" units="nF"><SingleValue>1</SingleValue></Property>
    <Initial name="u" units="mV"><SingleValue>0</SingleValue></Initial>
  </Component>
  <Dimension name="time" t="1"/>
  <Dimension name="current" i="1"/>
  <Dimension name="voltage" m="1" l="2" t="-3" i="-1"/>
  <Dimension name="capacitance" m="-1" l="-2" t="4" i="2"/>
  <Dimension name="conductance" m="-1" l="-2" t="3" i="2"/>
  <Unit symbol="nF" dimension="capacitance" power="-9"/>
  <Unit symbol="mV" dimension="voltage" power="-3"/>
</NineML>
