<Lems>
  <!-- Connections without delay within one population: a spike reaches later cells in the same step. -->
  <Target component="sim"/>
  <Include file="Cells.xml"/>
  <Include file="Networks.xml"/>
  <Include file="Simulation.xml"/>

  <iafCell id="leaky" C="100pF" thresh="-50mV" reset="-62mV" leakConductance="8nS" leakReversal="-60mV"/>
  <expOneSynapse id="fast" gbase="6nS" erev="0mV" tauDecay="2ms"/>
  <gapJunction id="gap" conductance="2nS"/>
  <pulseGenerator id="drive" delay="1ms" duration="60ms" amplitude="0.25nA"/>

  <network id="net">
    <population id="ring" component="leaky" size="8"/>
    <projection id="loop" presynapticPopulation="ring" postsynapticPopulation="ring" synapse="fast">
      <connection id="0" preCellId="../ring[2]" postCellId="../ring[6]"/>
      <connection id="1" preCellId="../ring[6]" postCellId="../ring[1]"/>
      <connection id="2" preCellId="../ring[2]" postCellId="../ring[3]"/>
      <connection id="3" preCellId="../ring[2]" postCellId="../ring[2]"/>
      <connectionWD id="4" preCellId="../ring[2]" postCellId="../ring[0]" weight="2" delay="1.5ms"/>
      <connectionWD id="5" preCellId="../ring[2]" postCellId="../ring[7]" weight="3" delay="0ms"/>
    </projection>
    <electricalProjection id="gaps" presynapticPopulation="ring" postsynapticPopulation="ring">
      <electricalConnection id="0" preCell="5" postCell="2" synapse="gap"/>
      <electricalConnection id="1" preCell="0" postCell="4" synapse="gap"/>
    </electricalProjection>
    <explicitInput target="ring[2]" input="drive" destination="synapses"/>
  </network>

  <Simulation id="sim" length="60ms" step="0.05ms" target="net">
    <OutputFile id="volts" fileName="out.dat">
      <OutputColumn id="v0" quantity="ring[0]/v"/>
      <OutputColumn id="v1" quantity="ring[1]/v"/>
      <OutputColumn id="v2" quantity="ring[2]/v"/>
      <OutputColumn id="v3" quantity="ring[3]/v"/>
      <OutputColumn id="v4" quantity="ring[4]/v"/>
      <OutputColumn id="v5" quantity="ring[5]/v"/>
      <OutputColumn id="v6" quantity="ring[6]/v"/>
      <OutputColumn id="v7" quantity="ring[7]/v"/>
      <OutputColumn id="g6" quantity="ring[6]/synapses:fast:0/g"/>
    </OutputFile>
  </Simulation>
</Lems>
