<?xml version="1.0" encoding="UTF-8"?>
<SpineML xmlns="http://www.shef.ac.uk/SpineMLComponentLayer">
  <ComponentClass name="weight" type="weight_update">
    <Dynamics initial_regime="waiting">
      <Regime name="waiting">
        <OnEvent src_port="spike" target_regime="waiting"><ImpulseOut port="w"/></OnEvent>
      </Regime>
    </Dynamics>
    <EventReceivePort name="spike"/>
    <ImpulseSendPort name="w"/>
    <Parameter name="w" dimension="nA"/>
  </ComponentClass>
</SpineML>
