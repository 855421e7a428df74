<Lems>
  <!-- Populations within a population, with Assign, ForEach and a requirement met two levels up. -->
  <Target component="sim"/>
  <Include file="Simulation.xml"/>

  <ComponentType name="counter">
    <Parameter name="period" dimension="time"/>
    <Property name="offset" dimension="none" defaultValue="0"/>
    <Requirement name="level" dimension="none"/>
    <EventPort name="tick" direction="out"/>
    <EventPort name="nudge" direction="in"/>
    <Exposure name="phase" dimension="none"/>
    <Dynamics>
      <StateVariable name="phase" dimension="none" exposure="phase"/>
      <StateVariable name="heard" dimension="time"/>
      <TimeDerivative variable="phase" value="(1 + level) / period"/>
      <OnStart><StateAssignment variable="phase" value="offset + random(0.1)"/></OnStart>
      <OnEvent port="nudge">
        <StateAssignment variable="phase" value="phase * 1.05"/>
        <StateAssignment variable="heard" value="t"/>
      </OnEvent>
      <OnCondition test="phase .gt. 1">
        <StateAssignment variable="phase" value="0"/>
        <EventOut port="tick"/>
      </OnCondition>
    </Dynamics>
  </ComponentType>

  <ComponentType name="crowd">
    <Parameter name="size" dimension="none"/>
    <ComponentReference name="member" type="Component"/>
    <Structure><MultiInstantiate number="size" component="member"/></Structure>
  </ComponentType>

  <ComponentType name="staggered" extends="crowd">
    <Structure>
      <MultiInstantiate number="size" component="member"><Assign property="offset" value="index / size"/></MultiInstantiate>
    </Structure>
  </ComponentType>

  <ComponentType name="everyPair">
    <Structure>
      <ForEach instances="../from" as="a">
        <ForEach instances="../to" as="b"><EventConnection from="a" to="b"/></ForEach>
      </ForEach>
    </Structure>
  </ComponentType>

  <ComponentType name="wiring">
    <Link name="from" type="crowd"/>
    <Link name="to" type="crowd"/>
    <Child name="rule" type="everyPair"/>
  </ComponentType>

  <ComponentType name="room">
    <Children name="crowds" type="crowd"/>
    <Children name="wirings" type="wiring"/>
  </ComponentType>

  <ComponentType name="house">
    <Parameter name="tau" dimension="time"/>
    <Children name="crowds" type="crowd"/>
    <Exposure name="level" dimension="none"/>
    <Dynamics>
      <StateVariable name="level" dimension="none" exposure="level"/>
      <TimeDerivative variable="level" value="(1 - level) / tau"/>
    </Dynamics>
  </ComponentType>

  <counter id="clock" period="7ms"/>
  <room id="hall">
    <staggered id="clocks" size="5" member="clock"/>
    <wiring id="all" from="clocks" to="clocks"><rule/></wiring>
  </room>
  <house id="home" tau="20ms"><crowd id="rooms" size="3" member="hall"/></house>

  <Simulation id="sim" length="40ms" step="0.1ms" target="home">
    <OutputFile id="phases" fileName="out.dat">
      <OutputColumn id="a" quantity="rooms[0]/clocks[0]/phase"/>
      <OutputColumn id="b" quantity="rooms[1]/clocks[3]/phase"/>
      <OutputColumn id="c" quantity="rooms[2]/clocks[4]/phase"/>
      <OutputColumn id="d" quantity="rooms[2]/clocks[4]/heard"/>
      <OutputColumn id="e" quantity="rooms[2]/clocks[0]/heard"/>
    </OutputFile>
  </Simulation>
</Lems>
