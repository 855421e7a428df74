<Lems description="TEXT">
  <!-- A test puts hostile text in the place of each word in capitals. -->
  <Target component="simNAME" reportFile="reportNAME" timesFile="timesNAME"/>
  <Include file="Cells.xml"/>
  <Include file="Networks.xml"/>
  <Include file="Simulation.xml"/>
  <Dimension name="dimensionNAME" m="2"/>
  <Unit symbol="odd" dimension="dimensionNAME"/>
  <ComponentType name="typeNAME" extends="baseCellMembPot" description="TEXT">
    <Parameter name="tau" dimension="time" description="TEXT"/>
    <Constant name="constantNAME" dimension="dimensionNAME" value="1odd" description="TEXT"/>
    <Constant name="top" dimension="voltage" value="10mV"/>
    <Attachments name="synapses" type="basePointCurrent"/>
    <EventPort name="portNAME" direction="out" description="TEXT"/>
    <Exposure name="exposureNAME" dimension="voltage" description="TEXT"/>
    <Dynamics>
      <StateVariable name="v" dimension="voltage" exposure="v" description="TEXT"/>
      <StateVariable name="stateNAME" dimension="voltage"/>
      <DerivedVariable name="derivedNAME" dimension="voltage" exposure="exposureNAME" value="2 * v" description="TEXT"/>
      <TimeDerivative variable="stateNAME" value="v / tau"/>
      <Regime name="regimeNAME" initial="true">
        <TimeDerivative variable="v" value="(top - v) / tau"/>
        <OnCondition test="v .gt. top / 2"><EventOut port="spike"/><EventOut port="portNAME"/><Transition regime="otherNAME"/></OnCondition>
      </Regime>
      <Regime name="otherNAME"><TimeDerivative variable="v" value="-v / tau"/></Regime>
    </Dynamics>
  </ComponentType>
  <Component id="ownNAME" type="typeNAME" tau="3ms"><notes>TEXT</notes></Component>
  <ionChannelHH id="channelNAME" conductance="1pS" species="ionNAME">
    <notes>TEXT</notes>
    <gateHHtauInf id="gateNAME" instances="1">
      <timeCourse type="fixedTimeCourse" tau="2ms"/>
      <steadyState type="HHSigmoidVariable" rate="1" midpoint="-60mV" scale="9mV"/>
    </gateHHtauInf>
  </ionChannelHH>
  <expOneSynapse id="synapseNAME" gbase="1nS" erev="0mV" tauDecay="2ms"><notes>TEXT</notes></expOneSynapse>
  <cell id="cellNAME">
    <notes>TEXT</notes>
    <property tag="TEXT" value="TEXT"/>
    <morphology id="shapeNAME">
      <segment id="0" name="segmentNAME"><proximal x="0" y="0" z="0" diameter="20"/><distal x="0" y="0" z="0" diameter="20"/></segment>
      <segmentGroup id="groupNAME"><member segment="0"/></segmentGroup>
    </morphology>
    <biophysicalProperties id="insideNAME">
      <membraneProperties>
        <channelDensity id="densityNAME" ionChannel="channelNAME" condDensity="3S_per_m2" erev="-70mV" ion="ionNAME" segmentGroup="groupNAME"/>
        <spikeThresh value="0mV"/><specificCapacitance value="1uF_per_cm2"/><initMembPotential value="-65mV"/>
      </membraneProperties>
      <intracellularProperties><resistivity value="1ohm_m"/></intracellularProperties>
    </biophysicalProperties>
  </cell>
  <pulseGenerator id="pulseNAME" delay="1ms" duration="2ms" amplitude="0.05nA"/>
  <network id="netNAME">
    <notes>TEXT</notes>
    <population id="aNAME" component="ownNAME" size="1"/>
    <population id="bNAME" component="cellNAME" size="1"/>
    <projection id="projectionNAME" presynapticPopulation="aNAME" postsynapticPopulation="bNAME" synapse="synapseNAME">
      <connection id="connectionNAME" preCellId="../aNAME[0]" postCellId="../bNAME[0]" sourcePort="spike"/>
    </projection>
    <inputList id="listNAME" population="bNAME" component="pulseNAME"><input id="inputNAME" target="../bNAME[0]" destination="synapses"/></inputList>
  </network>
  <Simulation id="simNAME" target="netNAME" length="6ms" step="0.01ms">
    <Display id="displayNAME" title="TEXT" timeScale="1ms" xmin="0" xmax="6" ymin="-80" ymax="20">
      <Line id="lineNAME" quantity="bNAME[0]/v" scale="1mV" timeScale="1ms" color="TEXT"/>
    </Display>
    <OutputFile id="outNAME" fileName="dataNAME.dat">
      <OutputColumn id="columnNAME" quantity="bNAME[0]/v"/>
      <OutputColumn id="secondNAME" quantity="aNAME[0]/exposureNAME"/>
    </OutputFile>
    <EventOutputFile id="eventsNAME" fileName="eventsNAME.spikes" format="TIME_ID"><EventSelection id="0" select="aNAME[0]" eventPort="portNAME"/></EventOutputFile>
  </Simulation>
</Lems>
