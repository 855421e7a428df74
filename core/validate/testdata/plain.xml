<Lems>
<Target component="s"/>
<Dimension name="time" t="1"/>
<Unit symbol="s" dimension="time"/>
<ComponentType name="cell"><Parameter name="p"/><Attachments name="in" type="cell"/><Children name="parts" type="cell"/>
<EventPort name="o" direction="out"/><EventPort name="i" direction="in"/>
<Dynamics><StateVariable name="x" dimension="none"/><DerivedVariable name="y" dimension="none" select="parts[id='q']/x" reduce="add"/>
<OnCondition test="x .lt. p"><StateAssignment variable="x" value="p+y"/><EventOut port="o"/></OnCondition></Dynamics></ComponentType>
<ComponentType name="pop"><ComponentReference name="of"/><Parameter name="size"/><Structure><MultiInstantiate number="size" component="of"/></Structure></ComponentType>
<ComponentType name="link"><Path name="a"/><Path name="b"/><ComponentReference name="by"/>
<Structure><With instance="a" as="a"/><With instance="b" as="b"/><EventConnection from="a" to="b" receiver="by"/></Structure></ComponentType>
<ComponentType name="net"><Children name="pops" type="pop"/><Children name="links" type="link"/></ComponentType>
<ComponentType name="column"><Path name="q"/><Simulation><Record quantity="q"/></Simulation></ComponentType>
<ComponentType name="file"><Text name="f"/><Children name="columns" type="column"/><Simulation><DataWriter fileName="f"/></Simulation></ComponentType>
<ComponentType name="run"><Parameter name="d" dimension="time"/><ComponentReference name="of"/><Children name="files" type="file"/>
<Simulation><Run component="of" increment="d" total="d"/></Simulation></ComponentType>
<cell id="c" p="1"><cell id="q" p="2"/></cell>
<cell id="d" p="3"/>
<net id="n"><pop id="u" of="c" size="2"/><link a="u[0]" b="u/1/c" by="d"/></net>
<run id="s" d="1s" of="n"><file f="f"><column q="u[1]/in:d:0/x"/></file></run>
</Lems>
