<Lems xmlns="http://www.neuroml.org/lems/0.7.6">
  <!-- Part of Cells.xml: channels placed in a membrane, by number or by density, and the currents that they
       pass. Inward current is positive. The Nernst and GHK forms are for calcium, whatever "ion" says. -->

  <ComponentType name="baseChannelPopulation" extends="baseVoltageDepPointCurrent" description="The current through a counted set of like channels.">
    <ComponentReference name="ionChannel" type="baseIonChannel"/>
  </ComponentType>

  <ComponentType name="channelPopulation" extends="baseChannelPopulation" description="Counted channels with a constant reversal potential.">
    <Constant name="vShift" dimension="voltage" value="0mV"/>
    <Parameter name="number" dimension="none"/>
    <Parameter name="erev" dimension="voltage"/>
    <Text name="ion"/>
    <Structure>
      <ChildInstance component="ionChannel"/>
    </Structure>
    <Dynamics>
      <DerivedVariable name="channelg" dimension="conductance" select="ionChannel/g"/>
      <DerivedVariable name="geff" dimension="conductance" value="channelg * number"/>
      <DerivedVariable name="i" dimension="current" exposure="i" value="geff * (erev - v)"/>
    </Dynamics>
  </ComponentType>

  <ComponentType name="channelPopulationNernst" extends="baseChannelPopulation" description="Counted channels that reverse at calcium's Nernst potential.">
    <Constant name="R" dimension="idealGasConstantDims" value="8.3144621J_per_K_per_mol"/>
    <Constant name="zCa" dimension="none" value="2"/>
    <Constant name="F" dimension="charge_per_mole" value="96485.3C_per_mol"/>
    <Constant name="vShift" dimension="voltage" value="0mV"/>
    <Parameter name="number" dimension="none"/>
    <Text name="ion"/>
    <Requirement name="temperature" dimension="temperature"/>
    <Requirement name="caConc" dimension="concentration"/>
    <Requirement name="caConcExt" dimension="concentration"/>
    <Exposure name="erev" dimension="voltage"/>
    <Structure>
      <ChildInstance component="ionChannel"/>
    </Structure>
    <Dynamics>
      <DerivedVariable name="singleChannelConductance" dimension="conductance" select="ionChannel/g"/>
      <DerivedVariable name="totalConductance" dimension="conductance" value="singleChannelConductance * number"/>
      <DerivedVariable name="erev" dimension="voltage" exposure="erev" value="(R * temperature / (zCa * F)) * log(caConcExt / caConc)"/>
      <DerivedVariable name="i" dimension="current" exposure="i" value="totalConductance * (erev - v)"/>
    </Dynamics>
  </ComponentType>

  <ComponentType name="baseChannelDensity" description="The current per area through channels spread over the membrane.">
    <ComponentReference name="ionChannel" type="baseIonChannel"/>
    <Requirement name="v" dimension="voltage"/>
    <Exposure name="iDensity" dimension="currentDensity"/>
  </ComponentType>

  <ComponentType name="baseChannelDensityCond" extends="baseChannelDensity" description="Spread channels whose amount is a conductance per area.">
    <Parameter name="condDensity" dimension="conductanceDensity" description="With every channel open."/>
    <Exposure name="gDensity" dimension="conductanceDensity"/>
  </ComponentType>

  <!-- Densities that vary along a cell. LEMS cannot express the variation, so their own equations give no
       current: a tool has to read variableParameter itself. -->

  <ComponentType name="variableParameter" description="Names a parameter that varies over a segment group.">
    <Text name="parameter"/>
    <Text name="segmentGroup"/>
    <Child name="inhomogeneousValue" type="inhomogeneousValue"/>
  </ComponentType>

  <ComponentType name="inhomogeneousValue" description="A formula in the variable of an inhomogeneousParameter.">
    <Text name="inhomogeneousParameter"/>
    <Text name="value"/>
  </ComponentType>

  <ComponentType name="channelDensityNonUniform" extends="baseChannelDensity" description="A channelDensity that varies with place.">
    <Constant name="ZERO_CURR_DENS" dimension="currentDensity" value="0A_per_m2"/>
    <Parameter name="erev" dimension="voltage"/>
    <Text name="segmentGroup"/>
    <Text name="ion"/>
    <Child name="variableParameter" type="variableParameter"/>
    <Structure>
      <ChildInstance component="ionChannel"/>
    </Structure>
    <Dynamics>
      <DerivedVariable name="iDensity" dimension="currentDensity" exposure="iDensity" value="ZERO_CURR_DENS"/>
    </Dynamics>
  </ComponentType>

  <ComponentType name="channelDensityNonUniformNernst" extends="baseChannelDensity" description="A channelDensityNernst that varies with place.">
    <Constant name="ZERO_CURR_DENS" dimension="currentDensity" value="0A_per_m2"/>
    <Text name="segmentGroup"/>
    <Text name="ion"/>
    <Child name="variableParameter" type="variableParameter"/>
    <Structure>
      <ChildInstance component="ionChannel"/>
    </Structure>
    <Dynamics>
      <DerivedVariable name="iDensity" dimension="currentDensity" exposure="iDensity" value="ZERO_CURR_DENS"/>
    </Dynamics>
  </ComponentType>

  <ComponentType name="channelDensityNonUniformGHK" extends="baseChannelDensity" description="A channelDensityGHK that varies with place.">
    <Constant name="ZERO_CURR_DENS" dimension="currentDensity" value="0A_per_m2"/>
    <Text name="segmentGroup"/>
    <Text name="ion"/>
    <Child name="variableParameter" type="variableParameter"/>
    <Structure>
      <ChildInstance component="ionChannel"/>
    </Structure>
    <Dynamics>
      <DerivedVariable name="iDensity" dimension="currentDensity" exposure="iDensity" value="ZERO_CURR_DENS"/>
    </Dynamics>
  </ComponentType>

  <!-- Even densities. Those for calcium pass nothing while there is no calcium outside. -->

  <ComponentType name="channelDensity" extends="baseChannelDensityCond" description="Spread channels with a constant reversal potential.">
    <Constant name="vShift" dimension="voltage" value="0mV"/>
    <Parameter name="erev" dimension="voltage"/>
    <Text name="segmentGroup"/>
    <Text name="ion"/>
    <Structure>
      <ChildInstance component="ionChannel"/>
    </Structure>
    <Dynamics>
      <DerivedVariable name="channelf" dimension="none" select="ionChannel/fopen"/>
      <DerivedVariable name="gDensity" dimension="conductanceDensity" exposure="gDensity" value="condDensity * channelf"/>
      <DerivedVariable name="iDensity" dimension="currentDensity" exposure="iDensity" value="gDensity * (erev - v)"/>
    </Dynamics>
  </ComponentType>

  <ComponentType name="channelDensityVShift" extends="channelDensity" description="A channelDensity that sets vShift, for those rates that require it.">
    <Parameter name="vShift" dimension="voltage"/>
    <Text name="segmentGroup"/>
    <Text name="ion"/>
    <Structure>
      <ChildInstance component="ionChannel"/>
    </Structure>
  </ComponentType>

  <ComponentType name="channelDensityNernst" extends="baseChannelDensityCond" description="Spread channels that reverse at calcium's Nernst potential.">
    <Constant name="R" dimension="idealGasConstantDims" value="8.3144621J_per_K_per_mol"/>
    <Constant name="zCa" dimension="none" value="2"/>
    <Constant name="F" dimension="charge_per_mole" value="96485.3C_per_mol"/>
    <Text name="segmentGroup"/>
    <Text name="ion"/>
    <Requirement name="temperature" dimension="temperature"/>
    <Requirement name="caConc" dimension="concentration"/>
    <Requirement name="caConcExt" dimension="concentration"/>
    <Exposure name="erev" dimension="voltage"/>
    <Structure>
      <ChildInstance component="ionChannel"/>
    </Structure>
    <Dynamics>
      <DerivedVariable name="channelf" dimension="none" select="ionChannel/fopen"/>
      <ConditionalDerivedVariable name="gDensity" dimension="conductanceDensity" exposure="gDensity">
        <Case condition="caConcExt .gt. 0" value="condDensity * channelf"/>
        <Case condition="caConcExt .leq. 0" value="0"/>
      </ConditionalDerivedVariable>
      <ConditionalDerivedVariable name="erev" dimension="voltage" exposure="erev">
        <Case condition="caConcExt .gt. 0" value="(R * temperature / (zCa * F)) * log(caConcExt / caConc)"/>
        <Case condition="caConcExt .leq. 0" value="0"/>
      </ConditionalDerivedVariable>
      <ConditionalDerivedVariable name="iDensity" dimension="currentDensity" exposure="iDensity">
        <Case condition="caConcExt .gt. 0" value="gDensity * (erev - v)"/>
        <Case condition="caConcExt .leq. 0" value="0"/>
      </ConditionalDerivedVariable>
    </Dynamics>
  </ComponentType>

  <ComponentType name="channelDensityNernstCa2" extends="baseChannelDensityCond" description="Spread channels that reverse at the Nernst potential of the second calcium pool.">
    <Constant name="R" dimension="idealGasConstantDims" value="8.3144621J_per_K_per_mol"/>
    <Constant name="zCa" dimension="none" value="2"/>
    <Constant name="F" dimension="charge_per_mole" value="96485.3C_per_mol"/>
    <Text name="segmentGroup"/>
    <Text name="ion"/>
    <Requirement name="temperature" dimension="temperature"/>
    <Requirement name="caConc2" dimension="concentration"/>
    <Requirement name="caConcExt2" dimension="concentration"/>
    <Exposure name="erev" dimension="voltage"/>
    <Structure>
      <ChildInstance component="ionChannel"/>
    </Structure>
    <Dynamics>
      <DerivedVariable name="channelf" dimension="none" select="ionChannel/fopen"/>
      <ConditionalDerivedVariable name="gDensity" dimension="conductanceDensity" exposure="gDensity">
        <Case condition="caConcExt2 .gt. 0" value="condDensity * channelf"/>
        <Case condition="caConcExt2 .leq. 0" value="0"/>
      </ConditionalDerivedVariable>
      <ConditionalDerivedVariable name="erev" dimension="voltage" exposure="erev">
        <Case condition="caConcExt2 .gt. 0" value="(R * temperature / (zCa * F)) * log(caConcExt2 / caConc2)"/>
        <Case condition="caConcExt2 .leq. 0" value="0"/>
      </ConditionalDerivedVariable>
      <ConditionalDerivedVariable name="iDensity" dimension="currentDensity" exposure="iDensity">
        <Case condition="caConcExt2 .gt. 0" value="gDensity * (erev - v)"/>
        <Case condition="caConcExt2 .leq. 0" value="0"/>
      </ConditionalDerivedVariable>
    </Dynamics>
  </ComponentType>

  <ComponentType name="channelDensityGHK" extends="baseChannelDensity" description="Calcium current by the Goldman-Hodgkin-Katz flux equation, which as written is undefined at exactly 0 mV.">
    <Constant name="R" dimension="idealGasConstantDims" value="8.3144621J_per_K_per_mol"/>
    <Constant name="zCa" dimension="none" value="2"/>
    <Constant name="F" dimension="charge_per_mole" value="96485.3C_per_mol"/>
    <Parameter name="permeability" dimension="permeability"/>
    <Text name="segmentGroup"/>
    <Text name="ion"/>
    <Requirement name="temperature" dimension="temperature"/>
    <Requirement name="caConc" dimension="concentration"/>
    <Requirement name="caConcExt" dimension="concentration"/>
    <Structure>
      <ChildInstance component="ionChannel"/>
    </Structure>
    <Dynamics>
      <DerivedVariable name="K" dimension="per_voltage" value="(zCa * F) / (R * temperature)"/>
      <DerivedVariable name="expKv" dimension="none" value="exp(-1 * K * v)"/>
      <DerivedVariable name="channelf" dimension="none" select="ionChannel/fopen"/>
      <ConditionalDerivedVariable name="iDensity" dimension="currentDensity" exposure="iDensity">
        <Case condition="caConcExt .gt. 0" value="-1 * channelf * permeability * zCa * F * K * v * (caConc - (caConcExt * expKv)) / (1 - expKv)"/>
        <Case condition="caConcExt .leq. 0" value="0"/>
      </ConditionalDerivedVariable>
    </Dynamics>
  </ComponentType>

  <ComponentType name="channelDensityGHK2" extends="baseChannelDensityCond" description="Calcium current as a conductance times a Goldman-Hodgkin-Katz driving force, pOpen.">
    <Constant name="VOLT_SCALE" dimension="voltage" value="1mV"/>
    <Constant name="CONC_SCALE" dimension="concentration" value="1mM"/>
    <Constant name="TEMP_SCALE" dimension="temperature" value="1K"/>
    <Text name="segmentGroup"/>
    <Text name="ion"/>
    <Requirement name="temperature" dimension="temperature"/>
    <Requirement name="caConc" dimension="concentration"/>
    <Requirement name="caConcExt" dimension="concentration"/>
    <Structure>
      <ChildInstance component="ionChannel"/>
    </Structure>
    <Dynamics>
      <DerivedVariable name="V" dimension="none" value="v / VOLT_SCALE"/>
      <DerivedVariable name="ca_conc_i" dimension="none" value="caConc / CONC_SCALE"/>
      <DerivedVariable name="ca_conc_ext" dimension="none" value="caConcExt / CONC_SCALE"/>
      <DerivedVariable name="T" dimension="none" value="temperature / TEMP_SCALE"/>
      <DerivedVariable name="channelf" dimension="none" select="ionChannel/fopen"/>
      <DerivedVariable name="gDensity" dimension="conductanceDensity" exposure="gDensity" value="condDensity * channelf"/>
      <DerivedVariable name="tmp" dimension="none" value="(25 * T) / (293.15 * 2)"/>
      <!-- The standard's values here are plain numbers, meant as volts. -->
      <ConditionalDerivedVariable name="pOpen" dimension="voltage">
        <Case condition="V / tmp .eq. 0." value="tmp * 1e-3 * (1 - ((ca_conc_i / ca_conc_ext) * exp(V / tmp))) * (1 - (V / tmp) / 2)"/>
        <Case condition="V / tmp .neq. 0." value="tmp * 1e-3 * (1 - ((ca_conc_i / ca_conc_ext) * exp(V / tmp))) * ((V / tmp) / (exp(V / tmp) - 1))"/>
      </ConditionalDerivedVariable>
      <ConditionalDerivedVariable name="iDensity" dimension="currentDensity" exposure="iDensity">
        <Case condition="ca_conc_ext .gt. 0" value="gDensity * pOpen"/>
        <Case condition="ca_conc_ext .leq. 0" value="0"/>
      </ConditionalDerivedVariable>
    </Dynamics>
  </ComponentType>
</Lems>
