package lems

import (
	"strings"
	"testing"
	"unicode"
)

const networkSeed = `<ComponentType name="c"><Property name="w" dimension="voltage" defaultValue="0"/></ComponentType><c id="c"/>
<ComponentType name="p"><ComponentReference name="of"/><Parameter name="n" dimension="none"/><Children name="more"/>
<Structure><MultiInstantiate number="n" component="of"/></Structure></ComponentType>
<p id="net" of="c" n="2"><hub:Values property="w" unit="mV">1 2</hub:Values>
<hub:Projection id="a" source="net" target="net" rule="fanIn" number="1" repeats="true" seed="3"><hub:Delay value="1" unit="ms"/>
<hub:Part name="s" component="c" per="connection"><hub:Values property="w" distribution="normal" mean="0" variance="1"/></hub:Part>
<hub:EventWire from="source.out" to="s.in" value="w" into="x"/><hub:Wire from="s.i" to="target.i"/></hub:Projection>
<hub:Projection id="b" source="a.s" target="net" rule="list"><hub:Pairs>0 1 1 0</hub:Pairs></hub:Projection></p>`

const neuromlSeed = `<neuroml xmlns:rdf="urn:rdf"><notes>a <b>cell</b></notes><cell id="c" morphology="m"><annotation><rdf:RDF><rdf:li/></rdf:RDF></annotation></cell>
<morphology id="m"><segment id="0"><distal x="0" y="0" z="0" diameter="1"/></segment></morphology><cell id="d" extends="c"><Insertion component="m"/></cell>
<Simulation id="s" length="1s" step="1ms" target="c"><Meta for="jnml" method="adaptive"/></Simulation><Target component="s"/></neuroml>`

func seeds(t testing.TB) []string {
	return []string{
		modelOf2011 + "</Lems>", modelOfToday, storedVersion1(t), neuromlSeed, projection(17, nil),
		extended(strings.Replace(version1, `"1"`, `"2"`, 1), networkSeed),
	}
}

// A seed that did not load would leave most of the loader out of the fuzzer's reach.
func TestSeedsAreSound(t *testing.T) {
	for _, seed := range seeds(t) {
		mustParse(t, seed)
	}
}

// harmlessIncludes removes the includes that can only lead into the library.
var harmlessIncludes = strings.NewReplacer(`<Include file="Cells.xml"/>`, "", `<Include file="Inputs.xml"/>`, "")

// FuzzParse wants, of any text, either faults that can be printed or a model that survives the canonical form.
func FuzzParse(f *testing.F) {
	for _, seed := range seeds(f) {
		f.Add(seed)
	}
	for _, c := range append(warningCases, faultCases...) {
		f.Add(complete(strings.ReplaceAll(c.source, mark, "")))
	}
	f.Fuzz(func(t *testing.T, text string) {
		if strings.Contains(harmlessIncludes.Replace(text), "nclude") || strings.Contains(text, "ENTITY") || strings.ContainsAny(text, "\x00\x1f") {
			return // an include, perhaps encoded, could name any file on this machine
		}
		m, err := Parse("m.xml", []byte(text), lean)
		if err != nil {
			if err.Error() == "" {
				t.Error("a fault has no text")
			}
			return
		}
		// XML cannot hold a control character, so the canonical form has the replacement character for one.
		if canonical, _ := m.Canonical(); !strings.ContainsRune(string(canonical), unicode.ReplacementChar) {
			roundTrip(t, m)
		}
	})
}
