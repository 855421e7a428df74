<?xml version="1.0" encoding="UTF-8"?>
<Lems xmlns="http://www.neuroml.org/lems/0.7.6" description="A tank that drains, and is filled again">
  <Target component="sim"/>
  <Include file="Simulation.xml"/>
  <Include file="lib/tank.xml"/>
  <tank id="one" full="2.5mM" tau="4ms"><notes>It starts full.</notes></tank>
  <Simulation id="sim" target="one" length="20ms" step="0.1ms" seed="3">
    <OutputFile id="out" fileName="out.dat"><OutputColumn id="level" quantity="level"/></OutputFile>
  </Simulation>
</Lems>
