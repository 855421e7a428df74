<Lems xmlns="http://www.neuroml.org/lems/0.7.6">
  <!-- Part of Cells.xml: the cell with a shape, its membrane and its calcium pools. These equations treat the
       whole cell as one compartment, and take no notice of segment groups or resistivity. The types named
       2CaPools add a second, separate pool, whose ion is "ca2". -->

  <ComponentType name="specificCapacitance" description="The membrane's capacitance per area.">
    <Parameter name="value" dimension="specificCapacitance"/>
    <Text name="segmentGroup"/>
    <Exposure name="specCap" dimension="specificCapacitance"/>
    <Dynamics>
      <DerivedVariable name="specCap" dimension="specificCapacitance" exposure="specCap" value="value"/>
    </Dynamics>
  </ComponentType>

  <ComponentType name="initMembPotential" description="The potential at t = 0.">
    <Parameter name="value" dimension="voltage"/>
  </ComponentType>

  <ComponentType name="spikeThresh" description="Rising through this potential counts as a spike.">
    <Parameter name="value" dimension="voltage"/>
  </ComponentType>

  <ComponentType name="membraneProperties" description="Holds the membrane's capacitance and channels, and totals them.">
    <Child name="initMembPotential" type="initMembPotential"/>
    <Child name="spikeThresh" type="spikeThresh"/>
    <Children name="specificCapacitances" type="specificCapacitance"/>
    <Children name="populations" type="baseChannelPopulation"/>
    <Children name="channelDensities" type="baseChannelDensity"/>
    <Requirement name="surfaceArea" dimension="area"/>
    <Exposure name="totChanCurrent" dimension="current"/>
    <Exposure name="iCa" dimension="current"/>
    <Exposure name="totSpecCap" dimension="specificCapacitance"/>
    <Dynamics>
      <DerivedVariable name="totSpecCap" dimension="specificCapacitance" exposure="totSpecCap" select="specificCapacitances[*]/specCap" reduce="add"/>
      <DerivedVariable name="totChanPopCurrent" dimension="current" select="populations[*]/i" reduce="add"/>
      <DerivedVariable name="totChanDensCurrentDensity" dimension="currentDensity" select="channelDensities[*]/iDensity" reduce="add"/>
      <DerivedVariable name="totChanCurrent" dimension="current" exposure="totChanCurrent" value="totChanPopCurrent + (totChanDensCurrentDensity * surfaceArea)"/>
      <DerivedVariable name="totChanPopCurrentCa" dimension="current" select="populations[ion='ca']/i" reduce="add"/>
      <DerivedVariable name="totChanDensCurrentDensityCa" dimension="currentDensity" select="channelDensities[ion='ca']/iDensity" reduce="add"/>
      <DerivedVariable name="iCa" dimension="current" exposure="iCa" value="totChanPopCurrentCa + (totChanDensCurrentDensityCa * surfaceArea)"/>
    </Dynamics>
  </ComponentType>

  <ComponentType name="membraneProperties2CaPools" extends="membraneProperties" description="A membrane that totals each pool's calcium current apart.">
    <Child name="initMembPotential" type="initMembPotential"/>
    <Child name="spikeThresh" type="spikeThresh"/>
    <Children name="specificCapacitances" type="specificCapacitance"/>
    <Children name="populations" type="baseChannelPopulation"/>
    <Children name="channelDensities" type="baseChannelDensity"/>
    <Requirement name="surfaceArea" dimension="area"/>
    <Exposure name="totChanCurrent" dimension="current"/>
    <Exposure name="iCa" dimension="current"/>
    <Exposure name="iCa2" dimension="current"/>
    <Exposure name="totSpecCap" dimension="specificCapacitance"/>
    <Dynamics>
      <DerivedVariable name="totSpecCap" dimension="specificCapacitance" exposure="totSpecCap" select="specificCapacitances[*]/specCap" reduce="add"/>
      <DerivedVariable name="totChanPopCurrent" dimension="current" select="populations[*]/i" reduce="add"/>
      <DerivedVariable name="totChanDensCurrentDensity" dimension="currentDensity" select="channelDensities[*]/iDensity" reduce="add"/>
      <DerivedVariable name="totChanCurrent" dimension="current" exposure="totChanCurrent" value="totChanPopCurrent + (totChanDensCurrentDensity * surfaceArea)"/>
      <DerivedVariable name="totChanPopCurrentCa" dimension="current" select="populations[ion='ca']/i" reduce="add"/>
      <DerivedVariable name="totChanDensCurrentDensityCa" dimension="currentDensity" select="channelDensities[ion='ca']/iDensity" reduce="add"/>
      <DerivedVariable name="iCa" dimension="current" exposure="iCa" value="totChanPopCurrentCa + (totChanDensCurrentDensityCa * surfaceArea)"/>
      <DerivedVariable name="totChanPopCurrentCa2" dimension="current" select="populations[ion='ca2']/i" reduce="add"/>
      <DerivedVariable name="totChanDensCurrentDensityCa2" dimension="currentDensity" select="channelDensities[ion='ca2']/iDensity" reduce="add"/>
      <DerivedVariable name="iCa2" dimension="current" exposure="iCa2" value="totChanPopCurrentCa2 + (totChanDensCurrentDensityCa2 * surfaceArea)"/>
    </Dynamics>
  </ComponentType>

  <ComponentType name="biophysicalProperties" description="A cell's membrane and its inside.">
    <Child name="membraneProperties" type="membraneProperties"/>
    <Child name="intracellularProperties" type="intracellularProperties"/>
    <Exposure name="totSpecCap" dimension="specificCapacitance"/>
    <Dynamics>
      <DerivedVariable name="totSpecCap" dimension="specificCapacitance" exposure="totSpecCap" select="membraneProperties/totSpecCap"/>
    </Dynamics>
  </ComponentType>

  <ComponentType name="biophysicalProperties2CaPools" description="The membrane and inside of a cell2CaPools.">
    <Child name="membraneProperties2CaPools" type="membraneProperties2CaPools"/>
    <Child name="intracellularProperties2CaPools" type="intracellularProperties2CaPools"/>
    <Exposure name="totSpecCap" dimension="specificCapacitance"/>
    <Dynamics>
      <DerivedVariable name="totSpecCap" dimension="specificCapacitance" exposure="totSpecCap" select="membraneProperties2CaPools/totSpecCap"/>
    </Dynamics>
  </ComponentType>

  <ComponentType name="intracellularProperties" description="The cytoplasm's resistivity and ions. Calcium is zero unless a species gives it.">
    <Children name="resistivity" type="resistivity"/>
    <Children name="speciesList" type="species"/>
    <Exposure name="caConc" dimension="concentration"/>
    <Exposure name="caConcExt" dimension="concentration"/>
    <Dynamics>
      <DerivedVariable name="caConc" dimension="concentration" exposure="caConc" select="speciesList[ion='ca']/concentration" reduce="add" required="false"/>
      <DerivedVariable name="caConcExt" dimension="concentration" exposure="caConcExt" select="speciesList[ion='ca']/extConcentration" reduce="add" required="false"/>
    </Dynamics>
  </ComponentType>

  <ComponentType name="intracellularProperties2CaPools" extends="intracellularProperties" description="A cytoplasm that shows the concentrations of both pools.">
    <Children name="speciesList" type="species"/>
    <Children name="resistivity" type="resistivity"/>
    <Exposure name="caConc2" dimension="concentration"/>
    <Exposure name="caConcExt2" dimension="concentration"/>
    <Exposure name="caConc" dimension="concentration"/>
    <Exposure name="caConcExt" dimension="concentration"/>
    <Dynamics>
      <DerivedVariable name="caConc2" dimension="concentration" exposure="caConc2" select="speciesList[ion='ca2']/concentration" reduce="add" required="false"/>
      <DerivedVariable name="caConcExt2" dimension="concentration" exposure="caConcExt2" select="speciesList[ion='ca2']/extConcentration" reduce="add" required="false"/>
      <DerivedVariable name="caConc" dimension="concentration" exposure="caConc" select="speciesList[ion='ca']/concentration" reduce="add" required="false"/>
      <DerivedVariable name="caConcExt" dimension="concentration" exposure="caConcExt" select="speciesList[ion='ca']/extConcentration" reduce="add" required="false"/>
    </Dynamics>
  </ComponentType>

  <ComponentType name="resistivity" description="How the cytoplasm resists current along the cell.">
    <Parameter name="value" dimension="resistivity"/>
    <Text name="segmentGroup"/>
  </ComponentType>

  <!-- Pools -->

  <ComponentType name="concentrationModel" description="An ion's concentrations inside and outside. They stay as they start unless a subtype moves them.">
    <Text name="ion"/>
    <Requirement name="surfaceArea" dimension="area"/>
    <Requirement name="initialConcentration" dimension="concentration"/>
    <Requirement name="initialExtConcentration" dimension="concentration"/>
    <Exposure name="concentration" dimension="concentration"/>
    <Exposure name="extConcentration" dimension="concentration"/>
    <Dynamics>
      <StateVariable name="concentration" dimension="concentration" exposure="concentration"/>
      <StateVariable name="extConcentration" dimension="concentration" exposure="extConcentration"/>
      <OnStart>
        <StateAssignment variable="concentration" value="initialConcentration"/>
        <StateAssignment variable="extConcentration" value="initialExtConcentration"/>
      </OnStart>
    </Dynamics>
  </ComponentType>

  <ComponentType name="decayingPoolConcentrationModel" extends="concentrationModel" description="Calcium enters the outer shell of a sphere with the cell's area, and relaxes to rest.">
    <Constant name="Faraday" dimension="charge_per_mole" value="96485.3C_per_mol"/>
    <Constant name="AREA_SCALE" dimension="area" value="1m2"/>
    <Constant name="LENGTH_SCALE" dimension="length" value="1m"/>
    <Parameter name="restingConc" dimension="concentration"/>
    <Parameter name="decayConstant" dimension="time"/>
    <Parameter name="shellThickness" dimension="length"/>
    <Text name="ion"/>
    <Requirement name="iCa" dimension="current"/>
    <Dynamics>
      <StateVariable name="concentration" dimension="concentration" exposure="concentration"/>
      <StateVariable name="extConcentration" dimension="concentration" exposure="extConcentration"/>
      <DerivedVariable name="effectiveRadius" dimension="length" value="LENGTH_SCALE * sqrt(surfaceArea / (AREA_SCALE * (4 * 3.14159)))"/>
      <DerivedVariable name="innerRadius" dimension="length" value="effectiveRadius - shellThickness"/>
      <DerivedVariable name="shellVolume" dimension="volume" value="(4 * (effectiveRadius * effectiveRadius * effectiveRadius) * 3.14159 / 3) - (4 * (innerRadius * innerRadius * innerRadius) * 3.14159 / 3)"/>
      <TimeDerivative variable="concentration" value="iCa / (2 * Faraday * shellVolume) - ((concentration - restingConc) / decayConstant)"/>
      <OnStart>
        <StateAssignment variable="concentration" value="initialConcentration"/>
        <StateAssignment variable="extConcentration" value="initialExtConcentration"/>
      </OnStart>
      <OnCondition test="concentration .lt. 0">
        <StateAssignment variable="concentration" value="0"/>
      </OnCondition>
    </Dynamics>
  </ComponentType>

  <ComponentType name="fixedFactorConcentrationModel" extends="concentrationModel" description="Calcium rises at rho times its current density, and relaxes to rest.">
    <Parameter name="restingConc" dimension="concentration"/>
    <Parameter name="decayConstant" dimension="time"/>
    <Parameter name="rho" dimension="rho_factor"/>
    <Text name="ion"/>
    <Requirement name="iCa" dimension="current"/>
    <Requirement name="surfaceArea" dimension="area"/>
    <Dynamics>
      <StateVariable name="concentration" dimension="concentration" exposure="concentration"/>
      <StateVariable name="extConcentration" dimension="concentration" exposure="extConcentration"/>
      <TimeDerivative variable="concentration" value="(iCa / surfaceArea) * rho - ((concentration - restingConc) / decayConstant)"/>
      <OnStart>
        <StateAssignment variable="concentration" value="initialConcentration"/>
        <StateAssignment variable="extConcentration" value="initialExtConcentration"/>
      </OnStart>
      <OnCondition test="concentration .lt. 0">
        <StateAssignment variable="concentration" value="0"/>
      </OnCondition>
    </Dynamics>
  </ComponentType>

  <ComponentType name="fixedFactorConcentrationModelTraub" extends="concentrationModel" description="Calcium rises at 1e-9 * phi times its current density, and relaxes to rest at the rate beta.">
    <Parameter name="restingConc" dimension="concentration"/>
    <Parameter name="beta" dimension="per_time"/>
    <Parameter name="phi" dimension="rho_factor"/>
    <Text name="species"/>
    <Requirement name="iCa" dimension="current"/>
    <Requirement name="surfaceArea" dimension="area"/>
    <Dynamics>
      <StateVariable name="concentration" dimension="concentration" exposure="concentration"/>
      <StateVariable name="extConcentration" dimension="concentration" exposure="extConcentration"/>
      <TimeDerivative variable="concentration" value="(iCa / surfaceArea) * 1e-9 * phi - ((concentration - restingConc) * beta)"/>
      <OnStart>
        <StateAssignment variable="concentration" value="initialConcentration"/>
        <StateAssignment variable="extConcentration" value="initialExtConcentration"/>
      </OnStart>
      <OnCondition test="concentration .lt. 0">
        <StateAssignment variable="concentration" value="0"/>
      </OnCondition>
    </Dynamics>
  </ComponentType>

  <ComponentType name="species" description="Puts a pool of one ion in a cell, and gives its starting concentrations.">
    <Parameter name="initialConcentration" dimension="concentration"/>
    <Parameter name="initialExtConcentration" dimension="concentration"/>
    <Text name="ion"/>
    <Text name="segmentGroup"/>
    <ComponentReference name="concentrationModel" type="concentrationModel"/>
    <Exposure name="concentration" dimension="concentration"/>
    <Exposure name="extConcentration" dimension="concentration"/>
    <Structure>
      <ChildInstance component="concentrationModel"/>
    </Structure>
    <Dynamics>
      <DerivedVariable name="concentration" dimension="concentration" exposure="concentration" select="concentrationModel/concentration"/>
      <DerivedVariable name="extConcentration" dimension="concentration" exposure="extConcentration" select="concentrationModel/extConcentration"/>
    </Dynamics>
  </ComponentType>

  <!-- Cells -->

  <ComponentType name="cell" extends="baseCellMembPot" description="A conductance-based cell whose morphology gives its area.">
    <Text name="neuroLexId"/>
    <Child name="morphology" type="morphology"/>
    <Child name="biophysicalProperties" type="biophysicalProperties"/>
    <Attachments name="synapses" type="basePointCurrent"/>
    <Exposure name="spiking" dimension="none"/>
    <Exposure name="iChannels" dimension="current"/>
    <Exposure name="iSyn" dimension="current"/>
    <Exposure name="totSpecCap" dimension="specificCapacitance"/>
    <Exposure name="surfaceArea" dimension="area"/>
    <Exposure name="iCa" dimension="current"/>
    <Exposure name="caConc" dimension="concentration"/>
    <Exposure name="caConcExt" dimension="concentration"/>
    <Dynamics>
      <StateVariable name="v" dimension="voltage" exposure="v"/>
      <StateVariable name="spiking" dimension="none" exposure="spiking"/>
      <DerivedVariable name="initMembPot" dimension="voltage" select="biophysicalProperties/membraneProperties/initMembPotential/value"/>
      <DerivedVariable name="thresh" dimension="voltage" select="biophysicalProperties/membraneProperties/spikeThresh/value"/>
      <DerivedVariable name="surfaceArea" dimension="area" exposure="surfaceArea" select="morphology/segments[*]/surfaceArea" reduce="add"/>
      <DerivedVariable name="totSpecCap" dimension="specificCapacitance" exposure="totSpecCap" select="biophysicalProperties/totSpecCap"/>
      <DerivedVariable name="totCap" dimension="capacitance" value="totSpecCap * surfaceArea"/>
      <DerivedVariable name="iChannels" dimension="current" exposure="iChannels" select="biophysicalProperties/membraneProperties/totChanCurrent"/>
      <DerivedVariable name="iSyn" dimension="current" exposure="iSyn" select="synapses[*]/i" reduce="add"/>
      <DerivedVariable name="iCa" dimension="current" exposure="iCa" select="biophysicalProperties/membraneProperties/iCa"/>
      <DerivedVariable name="caConc" dimension="concentration" exposure="caConc" select="biophysicalProperties/intracellularProperties/caConc"/>
      <DerivedVariable name="caConcExt" dimension="concentration" exposure="caConcExt" select="biophysicalProperties/intracellularProperties/caConcExt"/>
      <TimeDerivative variable="v" value="(iChannels + iSyn) / totCap"/>
      <OnStart>
        <StateAssignment variable="spiking" value="0"/>
        <StateAssignment variable="v" value="initMembPot"/>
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

  <ComponentType name="cell2CaPools" extends="cell" description="A cell that keeps its calcium in two pools.">
    <Text name="neuroLexId"/>
    <Child name="biophysicalProperties2CaPools" type="biophysicalProperties2CaPools"/>
    <Attachments name="synapses" type="basePointCurrent"/>
    <Exposure name="iCa2" dimension="current"/>
    <Exposure name="caConc2" dimension="concentration"/>
    <Exposure name="caConcExt2" dimension="concentration"/>
    <Dynamics>
      <StateVariable name="v" dimension="voltage" exposure="v"/>
      <StateVariable name="spiking" dimension="none" exposure="spiking"/>
      <DerivedVariable name="initMembPot" dimension="voltage" select="biophysicalProperties2CaPools/membraneProperties2CaPools/initMembPotential/value"/>
      <DerivedVariable name="thresh" dimension="voltage" select="biophysicalProperties2CaPools/membraneProperties2CaPools/spikeThresh/value"/>
      <DerivedVariable name="surfaceArea" dimension="area" exposure="surfaceArea" select="morphology/segments[*]/surfaceArea" reduce="add"/>
      <DerivedVariable name="totSpecCap" dimension="specificCapacitance" exposure="totSpecCap" select="biophysicalProperties2CaPools/totSpecCap"/>
      <DerivedVariable name="totCap" dimension="capacitance" value="totSpecCap * surfaceArea"/>
      <DerivedVariable name="iChannels" dimension="current" exposure="iChannels" select="biophysicalProperties2CaPools/membraneProperties2CaPools/totChanCurrent"/>
      <DerivedVariable name="iSyn" dimension="current" exposure="iSyn" select="synapses[*]/i" reduce="add"/>
      <DerivedVariable name="iCa" dimension="current" exposure="iCa" select="biophysicalProperties2CaPools/membraneProperties2CaPools/iCa"/>
      <DerivedVariable name="caConc" dimension="concentration" exposure="caConc" select="biophysicalProperties2CaPools/intracellularProperties2CaPools/caConc"/>
      <DerivedVariable name="caConcExt" dimension="concentration" exposure="caConcExt" select="biophysicalProperties2CaPools/intracellularProperties2CaPools/caConcExt"/>
      <DerivedVariable name="iCa2" dimension="current" exposure="iCa2" select="biophysicalProperties2CaPools/membraneProperties2CaPools/iCa2"/>
      <DerivedVariable name="caConc2" dimension="concentration" exposure="caConc2" select="biophysicalProperties2CaPools/intracellularProperties2CaPools/caConc2"/>
      <DerivedVariable name="caConcExt2" dimension="concentration" exposure="caConcExt2" select="biophysicalProperties2CaPools/intracellularProperties2CaPools/caConcExt2"/>
      <TimeDerivative variable="v" value="(iChannels + iSyn) / totCap"/>
      <OnStart>
        <StateAssignment variable="spiking" value="0"/>
        <StateAssignment variable="v" value="initMembPot"/>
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
