<?xml version="1.0" encoding="UTF-8"?>
<Lems xmlns="http://www.neuroml.org/lems/0.7.6">
  <Target component="sim"/>
  <Include file="Cells.xml"/>
  <Include file="Networks.xml"/>
  <Include file="Simulation.xml"/>
  <Include file="net.nml"/>
  <Simulation id="sim" target="net" length="20ms" step="0.05ms">
    <OutputFile id="out" fileName="out.dat"><OutputColumn id="v" quantity="listeners/0/ball/v"/></OutputFile>
    <EventOutputFile id="spikes" fileName="out.spikes" format="TIME_ID"><EventSelection id="0" select="clocks[0]" eventPort="spike"/></EventOutputFile>
  </Simulation>
</Lems>
