<Lems xmlns="http://www.neuroml.org/lems/0.7.6">
  <!-- Populations, and the connections and inputs among them. A W in a name adds a weight, and a D a delay.
       As in the standard, baseCell is used but not included here: a model gets it from Cells.xml. -->
  <Include file="NeuroMLCoreDimensions.xml"/>
  <Include file="Synapses.xml"/>

  <ComponentType name="network" extends="baseStandalone" description="Cells, their wiring and their inputs: the usual target of a simulation.">
    <Children name="regions" type="region"/>
    <Children name="populations" type="basePopulation"/>
    <Children name="projections" type="projection"/>
    <Children name="synapticConnections" type="explicitConnection"/>
    <Children name="electricalProjection" type="electricalProjection"/>
    <Children name="continuousProjection" type="continuousProjection"/>
    <Children name="explicitInputs" type="explicitInput"/>
    <Children name="inputs" type="inputList"/>
  </ComponentType>

  <ComponentType name="networkWithTemperature" extends="network" description="A network that gives its temperature to everything in it.">
    <Parameter name="temperature" dimension="temperature"/>
  </ComponentType>

  <!-- Populations -->

  <ComponentType name="basePopulation" extends="baseStandalone" description="Copies of one cell.">
    <ComponentReference name="component" type="baseCell"/>
    <Child name="notes" type="notes"/>
    <Child name="annotation" type="annotation"/>
    <Children name="property" type="property"/>
  </ComponentType>

  <ComponentType name="population" extends="basePopulation" description="A given number of copies, reached as pop[0], pop[1] and so on.">
    <Parameter name="size" dimension="none"/>
    <Structure>
      <MultiInstantiate component="component" number="size"/>
    </Structure>
  </ComponentType>

  <ComponentType name="populationList" extends="basePopulation" description="One copy for each listed instance, reached as pop/0/cell and so on.">
    <Text name="size"/>
    <Children name="instances" type="instance"/>
  </ComponentType>

  <ComponentType name="instance" description="One placed cell of a populationList.">
    <Child name="location" type="location"/>
    <Structure>
      <ChildInstance component="../component"/>
    </Structure>
  </ComponentType>

  <ComponentType name="location" description="Where a cell stands.">
    <Parameter name="x" dimension="none"/>
    <Parameter name="y" dimension="none"/>
    <Parameter name="z" dimension="none"/>
  </ComponentType>

  <ComponentType name="region" description="A named volume. It does not affect a run.">
    <Child name="rectangularExtent" type="rectangularExtent"/>
  </ComponentType>

  <ComponentType name="rectangularExtent" description="A box, by one corner and its sides.">
    <Parameter name="xStart" dimension="none"/>
    <Parameter name="yStart" dimension="none"/>
    <Parameter name="zStart" dimension="none"/>
    <Parameter name="xLength" dimension="none"/>
    <Parameter name="yLength" dimension="none"/>
    <Parameter name="zLength" dimension="none"/>
  </ComponentType>

  <!-- Chemical connections. Each attaches a new synapse to its target cell. -->

  <ComponentType name="projection" description="Connections between two populations that all use one kind of synapse.">
    <Path name="presynapticPopulation"/>
    <Path name="postsynapticPopulation"/>
    <ComponentReference name="synapse" type="baseSynapse"/>
    <Children name="connections" type="connection"/>
    <Children name="connectionsWD" type="connectionWD"/>
  </ComponentType>

  <ComponentType name="explicitConnection" description="Names the two ends of a connection outside any projection; subtypes make it.">
    <Text name="targetPort"/>
    <Path name="from"/>
    <Path name="to"/>
  </ComponentType>

  <ComponentType name="connection" description="Carries one cell's spikes at once to its projection's synapse on another.">
    <Text name="destination"/>
    <Text name="preFractionAlong"/>
    <Text name="postFractionAlong"/>
    <Text name="preSegmentId"/>
    <Text name="postSegmentId"/>
    <Path name="preCellId"/>
    <Path name="postCellId"/>
    <Structure>
      <With instance="preCellId" as="a"/>
      <With instance="postCellId" as="b"/>
      <EventConnection from="a" to="b" receiver="../synapse" receiverContainer="destination" sourcePort="sourcePort" targetPort="targetPort"/>
    </Structure>
  </ComponentType>

  <ComponentType name="synapticConnection" extends="explicitConnection" description="A lone connection that names its own synapse.">
    <Text name="destination"/>
    <Path name="from"/>
    <Path name="to"/>
    <ComponentReference name="synapse" type="baseSynapse"/>
    <Structure>
      <With instance="from" as="a"/>
      <With instance="to" as="b"/>
      <EventConnection from="a" to="b" receiver="synapse" receiverContainer="destination" sourcePort="sourcePort" targetPort="targetPort"/>
    </Structure>
  </ComponentType>

  <ComponentType name="synapticConnectionWD" extends="synapticConnection" description="A lone connection, weighted and delayed.">
    <Parameter name="weight" dimension="none"/>
    <Parameter name="delay" dimension="time"/>
    <Path name="from"/>
    <Path name="to"/>
    <Structure>
      <With instance="from" as="a"/>
      <With instance="to" as="b"/>
      <EventConnection from="a" to="b" receiver="synapse" delay="delay">
        <Assign property="weight" value="weight"/>
      </EventConnection>
    </Structure>
  </ComponentType>

  <ComponentType name="connectionWD" extends="connection" description="A projection's connection, weighted and delayed.">
    <Parameter name="weight" dimension="none"/>
    <Parameter name="delay" dimension="time"/>
    <Text name="destination"/>
    <Text name="preFractionAlong"/>
    <Text name="postFractionAlong"/>
    <Text name="preSegmentId"/>
    <Text name="postSegmentId"/>
    <Path name="preCellId"/>
    <Path name="postCellId"/>
    <Structure>
      <With instance="preCellId" as="a"/>
      <With instance="postCellId" as="b"/>
      <EventConnection from="a" to="b" receiver="../synapse" delay="delay">
        <Assign property="weight" value="weight"/>
      </EventConnection>
    </Structure>
  </ComponentType>

  <!-- Electrical connections. Each attaches a gap junction to both cells. -->

  <ComponentType name="electricalConnection" description="Couples two cells, given by index.">
    <IndexParameter name="preCell"/>
    <IndexParameter name="postCell"/>
    <ComponentReference name="synapse" type="gapJunction"/>
    <ComponentRequirement name="presynapticPopulation"/>
    <ComponentRequirement name="postsynapticPopulation"/>
    <Structure>
      <With list="presynapticPopulation" index="preCell" as="a"/>
      <With list="postsynapticPopulation" index="postCell" as="b"/>
      <Tunnel name="peer" endA="a" endB="b" componentA="synapse" componentB="synapse"/>
    </Structure>
  </ComponentType>

  <ComponentType name="electricalConnectionInstance" description="Couples two cells, given by path.">
    <Text name="preFractionAlong"/>
    <Text name="postFractionAlong"/>
    <Text name="preSegment"/>
    <Text name="postSegment"/>
    <Path name="preCell"/>
    <Path name="postCell"/>
    <ComponentReference name="synapse" type="gapJunction"/>
    <Structure>
      <With instance="preCell" as="a"/>
      <With instance="postCell" as="b"/>
      <Tunnel name="peer" endA="a" endB="b" componentA="synapse" componentB="synapse"/>
    </Structure>
  </ComponentType>

  <ComponentType name="electricalConnectionInstanceW" extends="electricalConnectionInstance" description="Couples two cells, given by path, with a weight.">
    <Parameter name="weight" dimension="none"/>
    <Text name="preFractionAlong"/>
    <Text name="postFractionAlong"/>
    <Text name="preSegment"/>
    <Text name="postSegment"/>
    <Path name="preCell"/>
    <Path name="postCell"/>
    <Structure>
      <With instance="preCell" as="a"/>
      <With instance="postCell" as="b"/>
      <Tunnel name="peer" endA="a" endB="b" componentA="synapse" componentB="synapse">
        <Assign property="weight" value="weight"/>
      </Tunnel>
    </Structure>
  </ComponentType>

  <ComponentType name="electricalProjection" description="The gap junctions between two populations.">
    <ComponentReference name="presynapticPopulation" type="population" local="true"/>
    <ComponentReference name="postsynapticPopulation" type="population" local="true"/>
    <Children name="connections" type="electricalConnection"/>
    <Children name="connectionInstances" type="electricalConnectionInstance"/>
  </ComponentType>

  <!-- Continuous connections. Each attaches preComponent to one cell and postComponent to the other. -->

  <ComponentType name="continuousConnection" description="A graded link between two cells, given by index.">
    <IndexParameter name="preCell"/>
    <IndexParameter name="postCell"/>
    <ComponentReference name="preComponent" type="baseGradedSynapse"/>
    <ComponentReference name="postComponent" type="baseGradedSynapse"/>
    <ComponentRequirement name="presynapticPopulation"/>
    <ComponentRequirement name="postsynapticPopulation"/>
    <Structure>
      <With list="presynapticPopulation" index="preCell" as="a"/>
      <With list="postsynapticPopulation" index="postCell" as="b"/>
      <Tunnel name="peer" endA="a" endB="b" componentA="preComponent" componentB="postComponent"/>
    </Structure>
  </ComponentType>

  <ComponentType name="continuousConnectionInstance" description="A graded link between two cells, given by path.">
    <Text name="preFractionAlong"/>
    <Text name="postFractionAlong"/>
    <Text name="preSegment"/>
    <Text name="postSegment"/>
    <Path name="preCell"/>
    <Path name="postCell"/>
    <ComponentReference name="preComponent" type="baseGradedSynapse"/>
    <ComponentReference name="postComponent" type="baseGradedSynapse"/>
    <Structure>
      <With instance="preCell" as="a"/>
      <With instance="postCell" as="b"/>
      <Tunnel name="peer" endA="a" endB="b" componentA="preComponent" componentB="postComponent"/>
    </Structure>
  </ComponentType>

  <ComponentType name="continuousConnectionInstanceW" extends="continuousConnectionInstance" description="A graded link between two cells, given by path, with a weight.">
    <Parameter name="weight" dimension="none"/>
    <Text name="preFractionAlong"/>
    <Text name="postFractionAlong"/>
    <Text name="preSegment"/>
    <Text name="postSegment"/>
    <Path name="preCell"/>
    <Path name="postCell"/>
    <Structure>
      <With instance="preCell" as="a"/>
      <With instance="postCell" as="b"/>
      <Tunnel name="peer" endA="a" endB="b" componentA="preComponent" componentB="postComponent">
        <Assign property="weight" value="weight"/>
      </Tunnel>
    </Structure>
  </ComponentType>

  <ComponentType name="continuousProjection" description="The graded links between two populations.">
    <ComponentReference name="presynapticPopulation" type="population" local="true"/>
    <ComponentReference name="postsynapticPopulation" type="population" local="true"/>
    <Children name="connections" type="continuousConnection"/>
    <Children name="connectionInstances" type="continuousConnectionInstance"/>
  </ComponentType>

  <!-- Inputs. Each is attached as the receiver of a connection from its cell to that same cell. -->

  <ComponentType name="explicitInput" description="Attaches a current, which it names itself, to one cell.">
    <Text name="destination"/>
    <Text name="sourcePort"/>
    <Text name="targetPort"/>
    <Path name="target"/>
    <ComponentReference name="input" type="basePointCurrent"/>
    <Structure>
      <With instance="target" as="a"/>
      <With instance="target" as="b"/>
      <EventConnection from="a" to="b" receiver="input" receiverContainer="destination"/>
    </Structure>
  </ComponentType>

  <ComponentType name="inputList" description="The cells of a population that each get their own copy of one current.">
    <Text name="population"/>
    <ComponentReference name="component" type="basePointCurrent"/>
    <Children name="inputs" type="input"/>
  </ComponentType>

  <ComponentType name="input" description="Attaches its list's current to one cell.">
    <Text name="segmentId"/>
    <Text name="fractionAlong"/>
    <Text name="destination"/>
    <Path name="target"/>
    <Structure>
      <With instance="target" as="a"/>
      <With instance="target" as="b"/>
      <EventConnection from="a" to="b" receiver="../component" receiverContainer="destination"/>
    </Structure>
  </ComponentType>

  <ComponentType name="inputW" extends="input" description="Attaches its list's current to one cell, with a weight.">
    <Parameter name="weight" dimension="none"/>
    <Text name="destination"/>
    <Path name="target"/>
    <Structure>
      <With instance="target" as="a"/>
      <With instance="target" as="b"/>
      <EventConnection from="a" to="b" receiver="../component" receiverContainer="destination">
        <Assign property="weight" value="weight"/>
      </EventConnection>
    </Structure>
  </ComponentType>
</Lems>
