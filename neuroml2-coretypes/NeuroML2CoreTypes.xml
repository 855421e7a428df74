<Lems xmlns="http://www.neuroml.org/lems/0.7.6">
  <!-- The whole library, apart from PyNN.xml and Simulation.xml. -->
  <Include file="Cells.xml"/>
  <Include file="Networks.xml"/>
</Lems>
