<?xml version="1.0" encoding="UTF-8"?>
<SpineML xmlns="http://www.shef.ac.uk/SpineMLComponentLayer">
  <ComponentClass name="bucket" type="neuron_body">
    <Dynamics initial_regime="filling">
      <Regime name="filling">
        <TimeDerivative variable="level"><MathInline>gain * inflow</MathInline></TimeDerivative>
      </Regime>
      <StateVariable name="level" dimension="mV"/>
    </Dynamics>
    <AnalogReducePort name="inflow" reduce_op="+" dimension="nA"/>
    <AnalogSendPort name="level"/>
    <Parameter name="gain" dimension="?"/>
  </ComponentClass>
</SpineML>
