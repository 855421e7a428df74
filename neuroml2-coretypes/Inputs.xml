<Lems xmlns="http://www.neuroml.org/lems/0.7.6">
  <!-- What drives a cell from outside. As in the standard, baseStandalone, baseSynapse and so on are used but
       not included here: a model gets them from Synapses.xml or Cells.xml. -->
  <Include file="NeuroMLCoreDimensions.xml"/>
  <Include file="coretypes-inputs/base.xml"/>
  <Include file="coretypes-inputs/spikes.xml"/>
  <Include file="coretypes-inputs/currents.xml"/>
</Lems>
