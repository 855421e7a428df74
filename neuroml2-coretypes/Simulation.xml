<Lems xmlns="http://www.neuroml.org/lems/0.7.6">
  <!-- What to run, for how long, and what to plot and save. -->
  <Include file="NeuroMLCoreDimensions.xml"/>

  <ComponentType name="Simulation" description="One run of the target in fixed steps, with its plots and output files.">
    <Parameter name="length" dimension="time" description="Simulated time in all."/>
    <Parameter name="step" dimension="time"/>
    <Text name="seed" description="Whole number that starts the random stream."/>
    <ComponentReference name="target" type="Component"/>
    <Children name="metas" type="Meta"/>
    <Children name="displays" type="Display"/>
    <Children name="outputs" type="OutputFile"/>
    <Children name="events" type="EventOutputFile"/>
    <Dynamics>
      <StateVariable name="t" dimension="time"/>
    </Dynamics>
    <Simulation>
      <Run component="target" variable="t" increment="step" total="length"/>
    </Simulation>
  </ComponentType>

  <ComponentType name="Display" description="A plot against time. Its limits are in the scaled units of its lines.">
    <Parameter name="xmin" dimension="none"/>
    <Parameter name="xmax" dimension="none"/>
    <Parameter name="ymin" dimension="none"/>
    <Parameter name="ymax" dimension="none"/>
    <Parameter name="timeScale" dimension="time" description="One unit of the time axis."/>
    <Text name="title"/>
    <Children name="lines" type="Line"/>
    <Simulation>
      <DataDisplay title="title" dataRegion="xmin,xmax,ymin,ymax"/>
    </Simulation>
  </ComponentType>

  <ComponentType name="Line" description="One curve of a plot.">
    <Parameter name="scale" dimension="*" description="Values are divided by this."/>
    <Parameter name="timeScale" dimension="*" description="Times are divided by this."/>
    <Text name="color"/>
    <Path name="quantity"/>
    <Simulation>
      <Record quantity="quantity" timeScale="timeScale" scale="scale" color="color"/>
    </Simulation>
  </ComponentType>

  <ComponentType name="OutputFile" description="A table with a row for each step: the time, then the columns, in SI units.">
    <Text name="path"/>
    <Text name="fileName"/>
    <Children name="outputColumn" type="OutputColumn"/>
    <Simulation>
      <DataWriter path="path" fileName="fileName"/>
    </Simulation>
  </ComponentType>

  <ComponentType name="OutputColumn" description="One saved quantity.">
    <Path name="quantity"/>
    <Simulation>
      <Record quantity="quantity"/>
    </Simulation>
  </ComponentType>

  <ComponentType name="EventOutputFile" description="A table with a row for each event: its time and its selection's id.">
    <Text name="path"/>
    <Text name="fileName"/>
    <Text name="format" description="Column order: TIME_ID or ID_TIME."/>
    <Children name="eventSelection" type="EventSelection"/>
    <Simulation>
      <EventWriter path="path" fileName="fileName" format="format"/>
    </Simulation>
  </ComponentType>

  <ComponentType name="EventSelection" description="One port whose events are saved.">
    <Text name="eventPort"/>
    <Path name="select" description="The instance that has the port."/>
    <Simulation>
      <EventRecord quantity="select" eventPort="eventPort"/>
    </Simulation>
  </ComponentType>

  <ComponentType name="Meta" description="Solver settings meant for one simulator.">
    <Text name="for" description="That simulator's name."/>
    <Text name="method"/>
    <Text name="abs_tolerance"/>
    <Text name="rel_tolerance"/>
  </ComponentType>
</Lems>
