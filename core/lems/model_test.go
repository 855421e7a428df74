package lems

import (
	"fmt"
	"runtime"
	"strings"
	"testing"

	"lemshub/core/units"
)

func typeNamed(m *Model, name string) *Type {
	for _, t := range m.Types {
		if t.Name == name {
			return t
		}
	}
	return nil
}

func TestInheritance(t *testing.T) {
	m := mustParse(t, `
		<ComponentType name="base">
		  <Parameter name="a" dimension="time"/><Constant name="k" value="1"/><Constant name="shift" dimension="voltage" value="0mV"/>
		  <Property name="w" dimension="none" defaultValue="2"/><Attachments name="inputs" type="base"/><ComponentReference name="r"/>
		  <Exposure name="x" dimension="time"/>
		  <Dynamics><StateVariable name="x"/><TimeDerivative variable="x" value="1"/><OnStart><StateAssignment variable="x" value="a"/></OnStart></Dynamics>
		  <Structure><ChildInstance component="r"/></Structure>
		</ComponentType>
		<ComponentType name="plain" extends="base">
		  <Parameter name="shift" dimension="voltage"/><Constant name="k" value="3"/><Fixed parameter="a" value="4ms"/>
		</ComponentType>
		<ComponentType name="replacing" extends="base"><Dynamics/></ComponentType>
		<ComponentType name="bare" extends="base"><Structure/></ComponentType>
		<ComponentType name="adding" extends="base">
		  <Dynamics><Super/><StateVariable name="y" dimension="time"/><TimeDerivative variable="y" value="k"/><TimeDerivative variable="x" value="w"/></Dynamics>
		</ComponentType>
		<plain id="p" shift="5mV"/><adding a="1ms"/><bare a="1ms"/><replacing a="1ms"/>`)
	p, base := top(t, m, "p"), typeNamed(m, "base")
	expect(t, "the fixed value", value(p, "a"), 0.004)
	expect(t, "the subtype's constant", value(p, "k"), 3)
	expect(t, "the parameter over a constant", value(p, "shift"), 0.005)
	expect(t, "the members", fmt.Sprint(names(p.Type.Parameters), names(p.Type.Constants), names(p.Type.Properties), names(p.Type.Attachments)), "[shift a] [k] [w] [inputs]")
	expect(t, "the inherited dynamics", p.Type.Dynamics, base.Dynamics)
	expect(t, "the exposure by name", base.Dynamics.States[0].Exposure, "x")
	expect(t, "the exposure's dimension", base.Dynamics.States[0].Dimension, units.Time)
	for name, want := range map[string]int{"plain": 1, "adding": 1, "replacing": 0, "bare": 0} {
		expect(t, "the builders of "+name, len(typeNamed(m, name).Structure), want)
	}
	merged := typeNamed(m, "adding").Dynamics
	expect(t, "the merged dynamics", fmt.Sprintln(names(merged.States), merged.Derivatives[0].Value, merged.Derivatives[1].Value, len(merged.OnStart)), "[x y] w k 1\n")
}

func TestTopLevelConstants(t *testing.T) {
	m := mustParse(t, `<Constant name="thermal voltage" symbol="kT" dimension="voltage" value="0.025"/>
		<Constant name="step" value="2ms"/><Constant name="slope" value="kT / step"/>
		<Assertion dimension="none" matches="time * per_time"/>`)
	slope := m.Constants[2]
	expect(t, "the names", fmt.Sprint(names(m.Constants)), "[kT step slope]")
	expect(t, "the slope", slope.Value, 12.5)
	expect(t, "its dimension", m.Units.Describe(slope.Dimension), "voltage per time")
}

func TestElementsToTypes(t *testing.T) {
	m := mustParse(t, `<neuroml xmlns:n="urn:n">
		<n:ionChannel id="k" type="ionChannelHH" conductance="1pS"><gate id="n" type="gateHHrates" instances="4">
		  <forwardRate type="HHExpRate" rate="1per_ms" midpoint="0mV" scale="1mV"/></gate></n:ionChannel>
		<cell id="c" morphology="shape"/><morphology id="shape"><segment id="0"/></morphology>
		<network id="net" type="networkWithTemperature" temperature="0degC">
		  <electricalProjection id="e" presynapticPopulation="p"/><population id="p" type="populationList" component="c"/></network>
		<Simulation id="s" length="1s" step="1ms" target="net"><Meta for="jnml" method="adaptive"/></Simulation>
		<Target component="s" timesFile="t.dat"/><Target component="c"/></neuroml>`)
	gate, net := top(t, m, "k").Children[0], top(t, m, "net")
	expect(t, "the gate's list", gate.Member.Name, "gates")
	expect(t, "the rate's type", gate.Child("forwardRate").Type.Name, "HHExpRate")
	expect(t, "an empty slot", gate.Child("reverseRate"), nil)
	expect(t, "the temperature", value(net, "temperature"), 273.15)
	expect(t, "the local reference", net.Children[0].Reference("presynapticPopulation"), net.Children[1])
	expect(t, "a missing reference", net.Children[0].Reference("postsynapticPopulation"), nil)
	shape := top(t, m, "c").Child("morphology")
	expect(t, "the copy's parent", shape.Parent, top(t, m, "c"))
	expect(t, "the parent of the copy's segment", shape.Children[0].Parent, shape)
	expect(t, "the original's parent", top(t, m, "shape").Parent, nil)
	expect(t, "the target", m.Target.Component.ID+" "+m.Target.TimesFile, "s t.dat")
	method, _ := m.Target.Component.Children[0].Text("method")
	expect(t, "the method", method, "adaptive")
}

func TestPrototypes(t *testing.T) {
	m := mustParse(t, `
		<ComponentType name="part"><Exposure name="g" dimension="none"/></ComponentType>
		<ComponentType name="whole">
		  <Parameter name="a" dimension="time"/><Parameter name="b" dimension="time"/><Text name="label"/><Text name="ion"/>
		  <ComponentReference name="r"/><Child name="core" type="part"/><Children name="parts" type="part"/>
		  <Dynamics><DerivedVariable name="g" select="parts[ion='ca']/g" reduce="add"/></Dynamics>
		</ComponentType>
		<Component id="second" extends="first" b="3ms"/>
		<whole id="first" a="1ms" b="2ms" r="shared" label="L" ion="ca"><Insertion component="shared"/><core id="k"/><part id="listed"/></whole>
		<part id="shared"/>`)
	first, second := top(t, m, "first"), top(t, m, "second")
	expect(t, "the values", [2]float64{value(second, "a"), value(second, "b")}, [2]float64{0.001, 0.003})
	expect(t, "a copied value's position", second.TextPos("a"), first.TextPos("a"))
	expect(t, "the reference", second.Reference("r"), top(t, m, "shared"))
	label, _ := second.Text("label")
	expect(t, "the text", label, "L")
	expect(t, "the prototype's children", ids(first.Children), "k listed shared")
	// jLEMS sums over the list without "listed", and matches no predicate on ion.
	expect(t, "the copied children", ids(second.Children), "k shared")
	expect(t, "their parent", second.Children[0].Parent, second)
	_, hasIon := second.Text("ion")
	expect(t, "that ion is copied", hasIon, false)
	expect(t, "the warnings", len(m.Warnings), 2)
}

func TestDerivedParameterPaths(t *testing.T) {
	for path, want := range map[string]float64{
		"channel/species/e":             2,
		"../e":                          7,
		"./channel/species/twice":       4,
		"../potentials[name='outer']/e": 5,
		"../inner/e":                    6,
		"//potential/e":                 6,
		"//potential[species = channel/species]/e": 5,
	} {
		m := mustParse(t, `
			<ComponentType name="base"><Parameter name="e" dimension="voltage"/><DerivedParameter name="twice" value="2 * e"/></ComponentType>
			<ComponentType name="potential" extends="base"><ComponentReference name="species"/><Text name="name"/></ComponentType>
			<ComponentType name="channel"><ComponentReference name="species"/></ComponentType>
			<ComponentType name="user"><ComponentReference name="channel"/><DerivedParameter name="found" dimension="voltage" select="`+path+`"/></ComponentType>
			<ComponentType name="cell" extends="base"><Children name="potentials" type="potential"/><Child name="user" type="user"/></ComponentType>
			<base id="na" e="2V"/><base id="k" e="3V"/><channel id="fast" species="na"/>
			<cell id="c" e="7V"><user channel="fast"/><potential name="outer" species="na" e="5V"/><potential id="inner" species="k" e="6V"/></cell>`)
		expect(t, path, value(top(t, m, "c").Child("user"), "found"), want)
	}
}

func TestProseNeverStopsAModelAndIsKept(t *testing.T) {
	m := mustParse(t, `<neuroml xmlns:x="urn:x"><notes>v < 0 & <b>rising</b> <i>fast</i></notes>
		<network id="n" description="the net"><notes>an unclosed <br> tag</notes>
		  <annotation><x:thing x:of="1"><Include file="absent.xml"/><population/></x:thing></annotation>
		  <projection id="p"><notes>no slot for these</notes></projection></network></neuroml>`)
	expect(t, "the projection's children", len(top(t, m, "n").Children[2].Children), 0)
	canonical := string(roundTrip(t, m))
	for _, want := range []string{
		"<notes>v &lt; 0 &amp; <b>rising</b> <i>fast</i></notes>", "an unclosed &lt;br&gt; tag", "no slot for these",
		`<annotation xmlns:x="urn:x"><x:thing x:of="1">`, `description="the net"`,
	} {
		if !strings.Contains(canonical, want) {
			t.Errorf("the canonical form lacks %s", want)
		}
	}
}

func TestCanonicalFormHoldsOnlyWhatIsNeeded(t *testing.T) {
	canonical := string(roundTrip(t, mustParse(t, `<neuroml><cell id="c"/></neuroml>`)))
	for text, want := range map[string]bool{`name="membraneProperties"`: true, "[ion='ca']": true, "iafCell": false, "rdf_": false, `"hour"`: false, "<Include": false} {
		expect(t, "that it has "+text, strings.Contains(canonical, text), want)
	}
}

func TestCanonicalConditionsSuitJLEMS(t *testing.T) {
	canonical := string(roundTrip(t, mustParse(t, leaky("", `<OnCondition test="t .gt. tau .and. (v .eq. 0)"/>`))))
	if want := `test="(t .gt. tau) .and. (v .eq. 0)"`; !strings.Contains(canonical, want) {
		t.Errorf("no %s in\n%s", want, canonical)
	}
}

func TestRuns(t *testing.T) {
	source := projection(100, map[int]string{60: `delay="0ms" weight="60.5"`})
	connections := top(t, mustParse(t, source), "n").Children[0].Children
	expect(t, "the lengths", fmt.Sprint(len(connections), connections[0].Len(), connections[1].Len(), connections[2].Len()), "3 60 1 39")
	i := 0
	for _, c := range connections {
		for row := range c.Rows() {
			from, _ := row.Text("preCellId")
			line, _ := row.TextPos("weight").LineColumn()
			expect(t, "the row", fmt.Sprintln(row.ID, from, value(row, "weight"), value(row, "delay"), line, row.Len(), row.Parent.ID),
				fmt.Sprintln(i, fmt.Sprintf("../a[%d]", i), float64(i)+0.5, float64(i%5)*0.001, i+2, 1, "p"))
			i++
		}
	}
	expect(t, "the rows", i, 100)
	if allocations := testing.AllocsPerRun(10, func() { sumWeights(connections[0]) }); allocations > 5 {
		t.Errorf("reading 60 rows allocates %v times", allocations)
	}
}

func sumWeights(c *Component) (sum float64) {
	for row := range c.Rows() {
		sum += value(row, "weight")
	}
	return sum
}

func TestRunsKeepEachRowsReference(t *testing.T) {
	m := mustParse(t, `<neuroml><gapJunction id="a" conductance="1pS"/><gapJunction id="b" conductance="2pS"/><network id="n"><electricalProjection>`+
		strings.Repeat(`<electricalConnection preCell="0" postCell="1" synapse="a"/><electricalConnection preCell="0" postCell="2" synapse="b"/>`, 10)+
		`</electricalProjection>`+strings.Repeat(`<population component="a" size="1"/>`, 20)+`</network></neuroml>`)
	children, got := top(t, m, "n").Children, ""
	for row := range children[0].Children[0].Rows() {
		got += fmt.Sprint(row.Reference("synapse").ID, value(row, "postCell"))
	}
	expect(t, "the rows", got, strings.Repeat("a1b2", 10))
	expect(t, "the children, with populations one by one,", len(children), 21)
}

func TestRowsCostTensOfBytes(t *testing.T) {
	const rows = 100_000
	data := []byte(projection(rows, nil))
	before := liveHeap()
	m, err := Parse("m.xml", data, withLibrary)
	if perRow := (liveHeap() - before) / rows; err != nil || perRow > 80 {
		t.Errorf("a row takes %d bytes: %v", perRow, err)
	}
	runtime.KeepAlive(m)
}

func BenchmarkLoad(b *testing.B) {
	for _, rows := range []int{0, 4000, 1_000_000} {
		b.Run(fmt.Sprint(rows, " connections"), func(b *testing.B) {
			path := writeFiles(b, map[string]string{"net.nml": projection(rows, nil)}) + "/net.nml"
			b.ReportAllocs()
			for b.Loop() {
				if _, err := Load(path, lean); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}

func BenchmarkRows(b *testing.B) {
	m, err := Parse("m.xml", []byte(projection(100_000, nil)), withLibrary)
	if err != nil {
		b.Fatal(err)
	}
	for b.Loop() {
		sumWeights(m.Components[1].Children[0].Children[0])
	}
}
