<Lems description="A current step makes one cell fire, and its synapse makes a second cell follow">
  <Target component="sim"/>

  <Include file="Cells.xml"/>
  <Include file="Networks.xml"/>
  <Include file="Simulation.xml"/>
  <Include file="relay.net.nml"/>

  <Simulation id="sim" target="relay" length="100ms" step="0.01ms">
    <OutputFile id="voltages" fileName="relay.v.dat">
      <OutputColumn id="sender" quantity="sender[0]/v"/>
      <OutputColumn id="follower" quantity="follower[0]/v"/>
    </OutputFile>
    <EventOutputFile id="spikes" fileName="relay.spikes" format="ID_TIME">
      <EventSelection id="0" select="sender[0]" eventPort="spike"/>
      <EventSelection id="1" select="follower[0]" eventPort="spike"/>
    </EventOutputFile>
    <Display id="potentials" title="Each spike of the sender makes the follower fire" timeScale="1ms" xmin="0" xmax="100" ymin="-80" ymax="50">
      <Line id="sender" quantity="sender[0]/v" scale="1mV" timeScale="1ms" color="#0072b2"/>
      <Line id="follower" quantity="follower[0]/v" scale="1mV" timeScale="1ms" color="#d55e00"/>
    </Display>
  </Simulation>
</Lems>
