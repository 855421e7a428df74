<?xml version="1.0" encoding="UTF-8"?>
<SpineML xmlns="http://www.shef.ac.uk/SpineMLExperimentLayer" xmlns:UL="http://www.shef.ac.uk/SpineMLNetworkLayer">
  <Experiment name="one volley">
    <Model network_layer_url="net.xml"></Model>
    <Simulation duration="0.02"><EulerIntegration dt="0.01"/></Simulation>
    <TimeVaryingInput name="volley" target="spike source" port="spike"><TimePointValue time="1"/></TimeVaryingInput>
    <LogOutput name="levels" target="buckets" port="level"/>
    <LogOutput name="spikes" target="spike source" port="spike"/>
  </Experiment>
</SpineML>
