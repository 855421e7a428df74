<Lems>
  <!-- Held assignments that a jump ends: each variable must go on from its value before the jump. -->
  <Target component="sim"/>
  <Include file="Cells.xml"/>
  <Include file="Networks.xml"/>
  <Include file="Simulation.xml"/>

  <ComponentType name="follower" description="y follows x while x is high; each event knocks x down">
    <Constant name="MS" dimension="time" value="1ms"/>
    <EventPort name="in" direction="in"/>
    <Exposure name="y" dimension="none"/>
    <Dynamics>
      <StateVariable name="x" dimension="none"/>
      <StateVariable name="y" dimension="none" exposure="y"/>
      <TimeDerivative variable="x" value="0.1 / MS"/>
      <TimeDerivative variable="y" value="-0.05 * y / MS"/>
      <OnCondition test="x .gt. 0.5">
        <StateAssignment variable="y" value="2 * x"/>
      </OnCondition>
      <OnEvent port="in">
        <StateAssignment variable="x" value="x - 1.7"/>
      </OnEvent>
    </Dynamics>
  </ComponentType>
  <ComponentType name="knock" extends="explicitConnection">
    <Parameter name="delay" dimension="time"/>
    <Structure>
      <With instance="from" as="a"/>
      <With instance="to" as="b"/>
      <EventConnection from="a" to="b" delay="delay"/>
    </Structure>
  </ComponentType>

  <follower id="knocked"/>
  <iafCell id="driver" leakReversal="-70mV" thresh="-40mV" reset="-80mV" C="100pF" leakConductance="10nS"/>
  <iafCell id="listener" leakReversal="-70mV" thresh="0mV" reset="-70mV" C="100pF" leakConductance="10nS"/>
  <pulseGenerator id="drive" delay="1ms" duration="100ms" amplitude="0.4nA"/>
  <silentSynapse id="silent"/>
  <gradedSynapse id="graded" conductance="5nS" delta="1mV" Vth="-60mV" k="0.01per_ms" erev="-10mV"/>

  <network id="net">
    <population id="pre" component="driver" size="1"/>
    <population id="post" component="listener" size="2"/>
    <population id="followers" component="knocked" size="1"/>
    <explicitInput target="pre[0]" input="drive"/>
    <knock from="pre[0]" to="followers[0]" delay="9ms"/>
    <continuousProjection id="p" presynapticPopulation="pre" postsynapticPopulation="post">
      <continuousConnection id="0" preCell="0" postCell="1" preComponent="silent" postComponent="graded"/>
    </continuousProjection>
  </network>

  <Simulation id="sim" length="50ms" step="0.01ms" target="net">
    <OutputFile id="out" fileName="out.dat">
      <OutputColumn id="post" quantity="post[1]/v"/>
      <OutputColumn id="y" quantity="followers[0]/y"/>
    </OutputFile>
  </Simulation>
</Lems>
