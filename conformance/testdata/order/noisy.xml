<Lems>
  <!-- Many users of the one random stream: several inputs on a cell, noise on every step, unreliable synapses. -->
  <Target component="sim"/>
  <Include file="Cells.xml"/>
  <Include file="Networks.xml"/>
  <Include file="Simulation.xml"/>

  <ComponentType name="hiss" extends="basePointCurrent">
    <Parameter name="size" dimension="current"/>
    <EventPort name="in" direction="in"/>
    <Dynamics>
      <DerivedVariable name="first" dimension="none" value="random(1)"/>
      <ConditionalDerivedVariable name="i" dimension="current" exposure="i">
        <Case condition="first .gt. 0.5" value="size * random(2)"/>
        <Case value="size * first"/>
      </ConditionalDerivedVariable>
      <OnEvent port="in"/>
    </Dynamics>
  </ComponentType>

  <ComponentType name="unreliableSynapse" extends="baseConductanceBasedSynapse">
    <Parameter name="tau" dimension="time"/>
    <Property name="weight" dimension="none" defaultValue="1"/>
    <Dynamics>
      <StateVariable name="g" dimension="conductance" exposure="g"/>
      <DerivedVariable name="i" dimension="current" exposure="i" value="g * (erev - v)"/>
      <TimeDerivative variable="g" value="-g / tau"/>
      <OnEvent port="in">
        <StateAssignment variable="g" value="g + gbase * weight * H(random(1) - 0.4)"/>
      </OnEvent>
    </Dynamics>
  </ComponentType>

  <iafRefCell id="leaky" C="100pF" thresh="-52mV" reset="-62mV" leakConductance="8nS" leakReversal="-60mV" refract="2ms"/>
  <expOneSynapse id="excite" gbase="3nS" erev="0mV" tauDecay="3ms"/>
  <expOneSynapse id="inhibit" gbase="2nS" erev="-75mV" tauDecay="5ms"/>
  <unreliableSynapse id="flaky" gbase="4nS" erev="0mV" tau="2ms"/>
  <poissonFiringSynapse id="up" averageRate="400Hz" synapse="excite" spikeTarget="./excite"/>
  <poissonFiringSynapse id="down" averageRate="300Hz" synapse="inhibit" spikeTarget="./inhibit"/>
  <hiss id="noise" size="50pA"/>
  <spikeGeneratorPoisson id="source" averageRate="200Hz"/>

  <network id="net">
    <population id="sources" component="source" size="5"/>
    <population id="cells" component="leaky" type="populationList" size="5">
      <instance id="0"><location x="0" y="0" z="0"/></instance>
      <instance id="1"><location x="1" y="0" z="0"/></instance>
      <instance id="2"><location x="2" y="0" z="0"/></instance>
      <instance id="3"><location x="3" y="0" z="0"/></instance>
      <instance id="4"><location x="4" y="0" z="0"/></instance>
    </population>
    <projection id="feed" presynapticPopulation="sources" postsynapticPopulation="cells" synapse="flaky">
      <connection id="0" preCellId="../sources[4]" postCellId="../cells/0/leaky"/>
      <connection id="1" preCellId="../sources[1]" postCellId="../cells/3/leaky"/>
      <connectionWD id="2" preCellId="../sources[1]" postCellId="../cells/4/leaky" weight="2" delay="1ms"/>
    </projection>
    <projection id="side" presynapticPopulation="cells" postsynapticPopulation="cells" synapse="flaky">
      <connection id="0" preCellId="../cells/1/leaky" postCellId="../cells/2/leaky"/>
    </projection>
    <explicitInput target="cells/3/leaky" input="down" destination="synapses"/>
    <explicitInput target="cells/3/leaky" input="up" destination="synapses"/>
    <explicitInput target="cells/1/leaky" input="up" destination="synapses"/>
    <explicitInput target="cells/1/leaky" input="noise" destination="synapses"/>
    <explicitInput target="cells/1/leaky" input="up" destination="synapses"/>
    <explicitInput target="cells/0/leaky" input="noise" destination="synapses"/>
  </network>

  <Simulation id="sim" length="80ms" step="0.1ms" target="net" seed="77">
    <OutputFile id="volts" fileName="out.dat">
      <OutputColumn id="v0" quantity="cells/0/leaky/v"/>
      <OutputColumn id="v1" quantity="cells/1/leaky/v"/>
      <OutputColumn id="v2" quantity="cells/2/leaky/v"/>
      <OutputColumn id="v3" quantity="cells/3/leaky/v"/>
      <OutputColumn id="v4" quantity="cells/4/leaky/v"/>
    </OutputFile>
    <EventOutputFile id="spikes" fileName="out.spikes" format="ID_TIME">
      <EventSelection id="0" select="sources[3]" eventPort="spike"/>
      <EventSelection id="1" select="cells/1/leaky" eventPort="spike"/>
    </EventOutputFile>
  </Simulation>
</Lems>
