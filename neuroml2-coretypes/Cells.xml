<Lems xmlns="http://www.neuroml.org/lems/0.7.6">
  <!-- Cell models, from integrate-and-fire to those with a shape, channels and calcium. -->
  <Include file="NeuroMLCoreDimensions.xml"/>
  <Include file="Channels.xml"/>
  <Include file="Synapses.xml"/>
  <Include file="Inputs.xml"/>
  <Include file="coretypes-cells/base.xml"/>
  <Include file="coretypes-cells/currents.xml"/>
  <Include file="coretypes-cells/point.xml"/>
  <Include file="coretypes-cells/morphology.xml"/>
  <Include file="coretypes-cells/biophysics.xml"/>
  <Include file="coretypes-cells/reduced.xml"/>
</Lems>
