<Lems xmlns:hub="urn:lemshub:lems" hub:version="2">
  <Target component="sim"/>
  <Include file="Networks.xml"/>
  <Include file="Simulation.xml"/>

  <ComponentType name="node">
    <Property name="offset" dimension="voltage" defaultValue="0"/>
    <EventPort name="out" direction="out"/>
    <EventPort name="in" direction="in"/>
    <Attachments name="inputs"/>
    <Dynamics>
      <StateVariable name="kick" dimension="voltage"/>
      <StateVariable name="v" dimension="voltage"/>
      <DerivedVariable name="sum" dimension="voltage" select="inputs[*]/v" reduce="add"/>
      <OnEvent port="in"><StateAssignment variable="v" value="v + kick"/></OnEvent>
    </Dynamics>
  </ComponentType>
  <node id="cell"/>

  <network id="net">
    <population id="a" component="cell" size="4">
      <hub:Values property="offset" distribution="normal" mean="-60" variance="4" unit="mV"/>
    </population>
    <population id="b" component="cell" size="2">
      <hub:Values property="offset">0.5 0.25</hub:Values>
    </population>
    <hub:Projection id="chance" source="a" target="a b" rule="probability" probability="0.3" seed="1">
      <hub:Delay distribution="uniform" minimum="1" maximum="2" unit="ms" seed="2"/>
      <hub:EventWire from="source.out" to="target.in" value="offset" into="kick"/>
    </hub:Projection>
    <hub:Projection id="converging" source="a" target="b" rule="fanIn" number="3">
      <hub:Part name="each" component="cell" per="connection">
        <hub:Values property="offset" distribution="gamma" shape="2" scale="1"/>
      </hub:Part>
      <hub:Part name="shared" component="cell" per="target">
        <hub:Values property="offset" value="3" unit="mV"/>
      </hub:Part>
      <hub:EventWire from="source.out" to="each.in"/>
      <hub:Wire from="each.v" to="shared.sum"/>
      <hub:Wire from="shared.sum" to="target.sum"/>
    </hub:Projection>
    <hub:Projection id="diverging" source="b" target="a" rule="fanOut" number="3" repeats="true">
      <hub:EventWire from="source.out" to="target.in"/>
    </hub:Projection>
    <hub:Projection id="listed" source="b" target="converging.shared" rule="list">
      <hub:Pairs>0 1  1 0</hub:Pairs>
      <hub:Delay unit="ms">1 2</hub:Delay>
      <hub:EventWire from="source.out" to="target.in"/>
    </hub:Projection>
  </network>

  <Simulation id="sim" length="1ms" step="0.1ms" target="net" seed="3"/>
</Lems>
