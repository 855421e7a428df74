<Lems xmlns:hub="urn:lemshub:lems" hub:version="2"
      description="A small network that is given by rules: pacemakers excite followers, which are also coupled by their rates.">
  <Target component="sim"/>
  <Include file="Networks.xml"/>
  <Include file="Simulation.xml"/>

  <ComponentType name="leaky" description="An integrate-and-fire cell, with a trace of its own spikes.">
    <Parameter name="tau" dimension="time"/>
    <Parameter name="threshold" dimension="voltage"/>
    <Property name="drive" dimension="voltage" defaultValue="0"/>
    <EventPort name="spike" direction="out"/>
    <EventPort name="kick" direction="in"/>
    <Attachments name="inputs"/>
    <Exposure name="v" dimension="voltage"/>
    <Dynamics>
      <StateVariable name="v" dimension="voltage" exposure="v"/>
      <StateVariable name="trace" dimension="none"/>
      <StateVariable name="jump" dimension="voltage"/>
      <DerivedVariable name="input" dimension="voltage" select="inputs[*]/u" reduce="add"/>
      <TimeDerivative variable="v" value="(drive + input - v) / tau"/>
      <TimeDerivative variable="trace" value="-trace / tau"/>
      <OnCondition test="v .gt. threshold">
        <StateAssignment variable="v" value="0"/>
        <StateAssignment variable="trace" value="trace + 1"/>
        <EventOut port="spike"/>
      </OnCondition>
      <OnEvent port="kick"><StateAssignment variable="v" value="v + jump"/></OnEvent>
    </Dynamics>
  </ComponentType>

  <ComponentType name="weighting" description="Passes each spike on, with a weight.">
    <Property name="w" dimension="voltage" defaultValue="0.001"/>
    <EventPort name="in" direction="in"/>
    <EventPort name="out" direction="out"/>
    <Dynamics>
      <OnEvent port="in"><EventOut port="out"/></OnEvent>
    </Dynamics>
  </ComponentType>

  <ComponentType name="decaying" description="Adds up weighted spikes, and forgets them.">
    <Parameter name="tau" dimension="time"/>
    <EventPort name="in" direction="in"/>
    <Dynamics>
      <StateVariable name="u" dimension="voltage"/>
      <StateVariable name="amount" dimension="voltage"/>
      <TimeDerivative variable="u" value="-u / tau"/>
      <OnEvent port="in"><StateAssignment variable="u" value="u + amount"/></OnEvent>
    </Dynamics>
  </ComponentType>

  <ComponentType name="scaling" description="Gives a multiple of what it reads.">
    <Parameter name="gain" dimension="voltage"/>
    <Requirement name="x" dimension="none"/>
    <Dynamics>
      <DerivedVariable name="u" dimension="voltage" value="gain * x"/>
    </Dynamics>
  </ComponentType>

  <ComponentType name="summing" description="Adds up what it is given.">
    <Attachments name="terms"/>
    <Dynamics>
      <DerivedVariable name="u" dimension="voltage" select="terms[*]/u" reduce="add"/>
    </Dynamics>
  </ComponentType>

  <leaky id="cell" tau="10ms" threshold="15mV"/>
  <weighting id="weight"/>
  <decaying id="current" tau="4ms"/>
  <scaling id="inhibition" gain="-1mV"/>
  <summing id="sum"/>

  <network id="net">
    <population id="pacemakers" component="cell" size="4">
      <hub:Values property="drive" distribution="uniform" minimum="18" maximum="30" unit="mV"/>
    </population>
    <population id="followers" component="cell" size="3">
      <hub:Values property="drive" unit="mV">2 4 6</hub:Values>
    </population>

    <hub:Projection id="excitation" source="pacemakers" target="followers" rule="fanIn" number="3">
      <hub:Delay distribution="uniform" minimum="1" maximum="3" unit="ms"/>
      <hub:Part name="update" component="weight" per="connection">
        <hub:Values property="w" distribution="normal" mean="4" variance="1" unit="mV"/>
      </hub:Part>
      <hub:Part name="response" component="current" per="target"/>
      <hub:EventWire from="source.spike" to="update.in"/>
      <hub:EventWire from="update.out" to="response.in" value="w" into="amount"/>
      <hub:Wire from="response.u" to="target.input"/>
    </hub:Projection>

    <hub:Projection id="kicks" source="pacemakers" target="followers" rule="list">
      <hub:Pairs>0 2  3 0</hub:Pairs>
      <hub:Delay value="2" unit="ms"/>
      <hub:Part name="update" component="weight" per="connection"/>
      <hub:EventWire from="source.spike" to="update.in"/>
      <hub:EventWire from="update.out" to="target.kick" value="w" into="jump"/>
    </hub:Projection>

    <hub:Projection id="coupling" source="pacemakers followers" target="followers" rule="probability" probability="0.4">
      <hub:Part name="scale" component="inhibition" per="connection"/>
      <hub:Part name="total" component="sum" per="target"/>
      <hub:Wire from="source.trace" to="scale.x"/>
      <hub:Wire from="scale.u" to="total.u"/>
      <hub:Wire from="total.u" to="target.input"/>
    </hub:Projection>
  </network>

  <Simulation id="sim" length="60ms" step="0.01ms" target="net" seed="1">
    <OutputFile id="potentials" fileName="rules.dat">
      <OutputColumn id="first" quantity="followers[0]/v"/>
      <OutputColumn id="second" quantity="followers[1]/v"/>
      <OutputColumn id="third" quantity="followers[2]/v"/>
    </OutputFile>
  </Simulation>
</Lems>
