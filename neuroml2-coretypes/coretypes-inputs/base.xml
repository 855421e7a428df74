<Lems xmlns="http://www.neuroml.org/lems/0.7.6">
  <!-- Part of Inputs.xml: what inputs offer and need. A name that ends in DL is a dimensionless form. -->

  <ComponentType name="basePointCurrent" extends="baseStandalone" description="Delivers a current at one place; positive i depolarises.">
    <Exposure name="i" dimension="current"/>
  </ComponentType>

  <ComponentType name="baseVoltageDepPointCurrent" extends="basePointCurrent" description="A point current that reads its cell's potential.">
    <Requirement name="v" dimension="voltage"/>
  </ComponentType>

  <ComponentType name="baseVoltageDepPointCurrentSpiking" extends="baseVoltageDepPointCurrent" description="A point current that reads its cell's potential and also sends spikes.">
    <Exposure name="tsince" dimension="time" description="Age of the latest spike."/>
    <EventPort name="spike" direction="out"/>
  </ComponentType>

  <ComponentType name="basePointCurrentDL" description="Delivers a drive I that is a plain number.">
    <Exposure name="I" dimension="none"/>
  </ComponentType>

  <ComponentType name="baseVoltageDepPointCurrentDL" extends="basePointCurrentDL" description="A dimensionless drive that reads its cell's V.">
    <Requirement name="V" dimension="none"/>
  </ComponentType>

  <ComponentType name="baseSpikeSource" description="Sends spikes, and has no membrane.">
    <Exposure name="tsince" dimension="time" description="Age of the latest spike."/>
    <EventPort name="spike" direction="out"/>
  </ComponentType>
</Lems>
