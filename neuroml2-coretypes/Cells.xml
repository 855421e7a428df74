<Lems xmlns="http://www.neuroml.org/lems/0.7.6">
  <!-- Cell models, from integrate-and-fire to those with a shape, channels and calcium. -->
  <Include file="NeuroMLCoreDimensions.xml"/>
  <Include file="Channels.xml"/>
  <Include file="Synapses.xml"/>
  <Include file="Inputs.xml"/>
  <Include file="cells/base.xml"/>
  <Include file="cells/currents.xml"/>
  <Include file="cells/point.xml"/>
  <Include file="cells/morphology.xml"/>
  <Include file="cells/biophysics.xml"/>
  <Include file="cells/reduced.xml"/>
</Lems>
