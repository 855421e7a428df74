package lems

import "testing"

const modelOf2011 = `<Lems>
<Dimension name="time" t="1"/><Unit symbol="ms" dimension="time" powTen="-3"/>
<ComponentType name="Part"><Behavior><StateVariable name="p" exposure="p" dimension="none"/></Behavior></ComponentType>
<ComponentType name="Unit1">
  <Parameter name="tau" Dimension="time"/><ComponentRef name="part" type="Part"/><Child name="Core" type="Part"/>
  <Children name="nodes" type="Part" min="0"/><EventPort direction="in"/>
  <Behavior>
    <GlobalVariable name="t" dimension="time"/>
    <DerivedVariable name="one" select="part/p"/><DerivedVariable name="all" select="sum(nodes[*]/p)"/>
    <KineticScheme name="ks"><Nodes children="nodes" variable="p"/><Tabulable variable="v" increment="d"/>
      <Edges children="nodes" sourceNodeName="from" targetNodeName="to" forwardRate="rf" reverseRate="rr"/></KineticScheme>
  </Behavior>
</ComponentType>
<ComponentType name="Fast" extends="Unit1"><SetParam parameter="tau" value="1ms"/></ComponentType>
<ComponentType name="Many"><ComponentRef name="of" type="Component"/><Parameter name="n" dimension="none"/>
  <Behavior><Build><MultiInstantiate number="n" component="of"/></Build></Behavior></ComponentType>
<ComponentType name="Trace"><Parameter name="scale" Dimension="*"/><Path name="quantity"/>
  <Behavior><Record quantity="quantity" scale="scale"/></Behavior></ComponentType>
<ComponentType name="Plot"><Children name="traces" type="Trace"/><Behavior><Show src="traces"/></Behavior></ComponentType>
<ComponentType name="Trial"><Parameter name="dt" dimension="time"/><ComponentRef name="on" type="Many"/><Children name="plots" type="Plot"/>
  <Behavior><StateVariable name="t" dimension="time"/><Run component="on" variable="t" increment="dt" total="dt"/><Show src="plots"/></Behavior>
</ComponentType>
<Part id="part"/><Fast id="u" part="part"><Component type="Part" role="Core"/></Fast><Many id="many" of="u" n="2"/>
<Trial id="trial" dt="1ms" on="many"><Plot><Trace quantity="[0]/one" scale="ms"/></Plot></Trial>`

const modelOfToday = `<Lems><Target component="trial"/>
<Dimension name="time" t="1"/><Unit symbol="ms" dimension="time" power="-3"/>
<ComponentType name="Part"><Exposure name="p" dimension="none"/><Dynamics><StateVariable name="p" exposure="p" dimension="none"/></Dynamics></ComponentType>
<ComponentType name="Unit1">
  <Parameter name="tau" dimension="time"/><ComponentReference name="part" type="Part"/><Child name="Core" type="Part"/>
  <Children name="nodes" type="Part"/><EventPort name="in" direction="in"/>
  <Dynamics>
    <DerivedVariable name="one" select="part/p"/><DerivedVariable name="all" select="nodes[*]/p" reduce="add"/>
    <KineticScheme name="ks" nodes="nodes" stateVariable="p" edges="nodes" edgeSource="from" edgeTarget="to" forwardRate="rf" reverseRate="rr"/>
  </Dynamics>
  <Structure><ChildInstance component="part"/></Structure>
</ComponentType>
<ComponentType name="Fast" extends="Unit1"><Fixed parameter="tau" value="1ms"/></ComponentType>
<ComponentType name="Many"><ComponentReference name="of" type="Component"/><Parameter name="n" dimension="none"/>
  <Structure><MultiInstantiate number="n" component="of"/></Structure></ComponentType>
<ComponentType name="Trace"><Parameter name="scale" dimension="*"/><Path name="quantity"/>
  <Simulation><Record quantity="quantity" scale="scale"/></Simulation></ComponentType>
<ComponentType name="Plot"><Children name="traces" type="Trace"/><Simulation><DataDisplay/></Simulation></ComponentType>
<ComponentType name="Trial"><Parameter name="dt" dimension="time"/><ComponentReference name="on" type="Many"/><Children name="plots" type="Plot"/>
  <Dynamics><StateVariable name="t" dimension="time"/></Dynamics>
  <Simulation><Run component="on" variable="t" increment="dt" total="dt"/></Simulation>
</ComponentType>
<Part id="part"/><Fast id="u" part="part"><Core/></Fast><Many id="many" of="u" n="2"/>
<Trial id="trial" dt="1ms" on="many"><Plot><Trace quantity="[0]/one" scale="1ms"/></Plot></Trial></Lems>`

func TestSpellingsOf2011MeanTheSame(t *testing.T) {
	want := meaning(mustParse(t, modelOfToday))
	for _, ending := range []string{`<DefaultRun component="trial"/></Lems>`, "</Lems>"} {
		old := mustParse(t, modelOf2011+ending)
		sameLines(t, "the old model", meaning(old), want)
		if len(old.Warnings) > 0 {
			t.Error(old.Warnings)
		}
	}
}
