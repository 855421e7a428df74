<Lems xmlns="http://www.neuroml.org/lems/0.7.6">
  <!-- Part of Cells.xml: what cells have in common. -->

  <ComponentType name="baseCell" extends="baseStandalone" description="Anything that a population can be made of."/>

  <ComponentType name="baseSpikingCell" extends="baseCell" description="A cell with a port for its spikes.">
    <EventPort name="spike" direction="out"/>
  </ComponentType>

  <ComponentType name="baseCellMembPot" extends="baseSpikingCell" description="A cell that shows its potential as v.">
    <Exposure name="v" dimension="voltage"/>
  </ComponentType>

  <ComponentType name="baseCellMembPotDL" extends="baseSpikingCell" description="A cell whose potential is a plain number V.">
    <Exposure name="V" dimension="none"/>
  </ComponentType>
</Lems>
