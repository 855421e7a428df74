<?xml version="1.0" encoding="UTF-8"?>
<SpineML xmlns="http://www.shef.ac.uk/SpineMLComponentLayer">
  <ComponentClass name="pulse" type="postsynapse">
    <Dynamics initial_regime="fading">
      <Regime name="fading">
        <TimeDerivative variable="flow"><MathInline>-flow / decay</MathInline></TimeDerivative>
        <OnImpulse src_port="kick" target_regime="fading">
          <StateAssignment variable="flow"><MathInline>flow + kick</MathInline></StateAssignment>
        </OnImpulse>
      </Regime>
      <StateVariable name="flow" dimension="nA"/>
    </Dynamics>
    <ImpulseReceivePort name="kick" dimension="nA"/>
    <AnalogSendPort name="flow"/>
    <Parameter name="decay" dimension="ms"/>
  </ComponentClass>
</SpineML>
