<Lems>
  <Target component="sim"/>
  <Include file="Cells.xml"/><Include file="Networks.xml"/><Include file="Simulation.xml"/>
  <Include file="network.nml"/>
  <pulseGenerator id="spare" delay="1ms" duration="5ms" amplitude="1nA"/>
  <Simulation id="sim" length="10ms" step="0.05ms" target="net">
    <OutputFile id="out" fileName="out.dat">
      <OutputColumn id="v" quantity="a[0]/v"/>
    </OutputFile>
  </Simulation>
</Lems>
