<Lems xmlns="http://www.neuroml.org/lems/0.7.6">
  <!-- Part of Cells.xml: cells with channels but no shape. Each sends a spike as v rises through thresh. -->

  <ComponentType name="pointCellCondBased" extends="baseCellMembPotCap" description="A capacitor that channel populations and synapses charge.">
    <Parameter name="v0" dimension="voltage"/>
    <Parameter name="thresh" dimension="voltage"/>
    <Children name="populations" type="baseChannelPopulation"/>
    <Attachments name="synapses" type="basePointCurrent"/>
    <Dynamics>
      <StateVariable name="v" dimension="voltage" exposure="v"/>
      <StateVariable name="spiking" dimension="none"/>
      <DerivedVariable name="iChannels" dimension="current" select="populations[*]/i" reduce="add"/>
      <DerivedVariable name="iSyn" dimension="current" exposure="iSyn" select="synapses[*]/i" reduce="add"/>
      <DerivedVariable name="iMemb" dimension="current" exposure="iMemb" value="iChannels + iSyn"/>
      <TimeDerivative variable="v" value="iMemb / C"/>
      <OnStart>
        <StateAssignment variable="v" value="v0"/>
        <StateAssignment variable="spiking" value="0"/>
      </OnStart>
      <OnCondition test="v .gt. thresh .and. spiking .lt. 0.5">
        <StateAssignment variable="spiking" value="1"/>
        <EventOut port="spike"/>
      </OnCondition>
      <OnCondition test="v .lt. thresh">
        <StateAssignment variable="spiking" value="0"/>
      </OnCondition>
    </Dynamics>
  </ComponentType>

  <ComponentType name="pointCellCondBasedCa" extends="baseCellMembPotCap" description="A pointCellCondBased that also sums its calcium current and pools.">
    <Parameter name="v0" dimension="voltage"/>
    <Parameter name="thresh" dimension="voltage"/>
    <Children name="populations" type="baseChannelPopulation"/>
    <Children name="concentrationModels" type="concentrationModel"/>
    <Attachments name="synapses" type="basePointCurrent"/>
    <Exposure name="iCa" dimension="current"/>
    <Exposure name="caConc" dimension="concentration"/>
    <Dynamics>
      <StateVariable name="v" dimension="voltage" exposure="v"/>
      <StateVariable name="spiking" dimension="none"/>
      <DerivedVariable name="iChannels" dimension="current" select="populations[*]/i" reduce="add"/>
      <DerivedVariable name="iCa" dimension="current" exposure="iCa" select="populations[ion='ca']/i" reduce="add"/>
      <DerivedVariable name="caConc" dimension="concentration" exposure="caConc" select="concentrationModels[species='ca']/concentration" reduce="add"/>
      <DerivedVariable name="iSyn" dimension="current" exposure="iSyn" select="synapses[*]/i" reduce="add"/>
      <DerivedVariable name="iMemb" dimension="current" exposure="iMemb" value="iChannels + iSyn"/>
      <TimeDerivative variable="v" value="iMemb / C"/>
      <OnStart>
        <StateAssignment variable="v" value="v0"/>
        <StateAssignment variable="spiking" value="0"/>
      </OnStart>
      <OnCondition test="v .gt. thresh .and. spiking .lt. 0.5">
        <StateAssignment variable="spiking" value="1"/>
        <EventOut port="spike"/>
      </OnCondition>
      <OnCondition test="v .lt. thresh">
        <StateAssignment variable="spiking" value="0"/>
      </OnCondition>
    </Dynamics>
  </ComponentType>
</Lems>
