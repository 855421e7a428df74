package lems

import (
	"errors"
	"fmt"
	"strings"
	"testing"

	"lemshub/core/diag"
)

// mark stands in a fixture where a message must point.
const mark = "‸"

// leaky is a type with room for more members and dynamics, and a component of it.
func leaky(members, dynamics string) string {
	return `<ComponentType name="leaky"><Parameter name="tau" dimension="time"/><Constant name="I0" dimension="current" value="1nA"/>` + members +
		"\n" + `<Dynamics><StateVariable name="v" dimension="voltage"/>` + dynamics + `</Dynamics></ComponentType><leaky id="c" tau="1ms"/>`
}

func derived(dimension, value string) string {
	return leaky("", `<DerivedVariable name="d" dimension="`+dimension+`" value="`+value+`"/>`)
}

const (
	cell   = `<ComponentType name="cell"><Parameter name="rest" dimension="voltage"/></ComponentType>` + "\n"
	holder = `<ComponentType name="holder"><ComponentReference name="part" type="Component"/><Children name="more" type="holder"/></ComponentType>` + "\n"
)

type messageCase struct{ name, source, text, hint string }

var faultCases = []messageCase{
	{"malformed XML", `<a>‸</b>`, "</b> does not match <a>", "</a>"},
	{"missing include", `<Include file="‸Cels.xml"/>`, `cannot find the included file "Cels.xml"`, `"Cells.xml"`},
	{"include from a network", `<include href="‸https://example.invalid/a.nml"/>`, "nothing is fetched", "download"},
	{"include of a part of the library", `<Include file="‸coretypes-inputs/base.xml"/>`, "cannot find", "-I"},
	{"include without a file", `‸<Include href="a.xml"/>`, "names no file", "file="},

	{"dimension redefined", `<Dimension name="‸time" t="2"/>`, "both as s and as s^2", "agree"},
	{"fractional exponent", `<Dimension name="x" t="‸0.5"/>`, "exponent t", "whole"},
	{"unit redefined", `<Unit symbol="‸ms" dimension="time" power="3"/>`, "defined twice", "agree"},
	{"unknown dimension", leaky(`<Exposure name="x" dimension="‸voltag"/>`, ""), `unknown dimension "voltag"`, `"voltage"`},
	{"failed assertion", `<Assertion dimension="current" matches="‸voltage * time"/>`, "voltage times time, not current", "correct"},
	{"constant from a later one", `<Constant name="a" value="2 * ‸b"/><Constant name="b" value="1"/>`, `unknown name "b"`, "declare"},

	{"unknown type", cell + `‸<cel id="c"/>`, `unknown type "cel"`, `"cell"`},
	{"unknown type attribute", cell + `<Component id="c" type="‸cel"/>`, `unknown type "cel"`, `"cell"`},
	{"core type not included", `‸<iafCell/>`, `unknown type "iafCell"`, `<Include file="Cells.xml"/>`},
	{"element without a type", `<neuroml><network id="n">‸<extracellularProperties id="s"><species id="ca"/></extracellularProperties></network></neuroml>`, `unknown type "extracellularProperties"`, "NeuroML allows it"},
	{"no type", `‸<Component id="c"/>`, "has no type", "type="},
	{"unknown base", cell + `<ComponentType name="b" extends="‸cel"/><b rest="1mV"/>`, `unknown type "cel"`, `"cell"`},
	{"unknown slot type", `<ComponentType name="b"><Children name="x" type="‸nothing"/></ComponentType>`, "unknown type", "define"},
	{"type twice", cell + `<ComponentType name="‸cell"/>`, "also defined at m.xml:2:1", "rename"},
	{"core type again", `<Lems><ComponentType name="‸iafCell"/><Include file="Cells.xml"/></Lems>`, "among NeuroML's core types", "rename"},
	{"circular types", `<ComponentType name="a" extends="b"/><ComponentType name="b" extends="‸a"/><a/>`, "b -> a -> b", "remove"},
	{"unknown element in a type", leaky("", `‸<TimeDerivativ variable="v" value="0"/>`), "cannot stand in <Dynamics>", `"TimeDerivative"`},
	{"missing attribute", leaky("", `‸<TimeDerivative variable="v" valeu="0"/>`), `needs the attribute "value"`, "value="},
	{"declared twice", leaky(`‸<Parameter name="tau" dimension="voltage"/>`, ""), "already declared on line 2", "rename"},
	{"unknown fixed parameter", cell + `<ComponentType name="b" extends="cell"><Fixed parameter="‸rst" value="1mV"/></ComponentType>`, `no parameter "rst"`, `"rest"`},
	{"contradicted Fixed", cell + `<ComponentType name="b" extends="cell"><Fixed parameter="rest" value="1mV"/></ComponentType><b rest="‸2mV"/>`, "fixes it at 1mV", "remove"},
	{"contradicted Constant", leaky("", "") + `<leaky tau="1ms" I0="‸2nA"/>`, "fixes it at 1nA", "remove"},

	{"unknown unit", cell + `<cell rest="-65 ‸mv"/>`, `unknown unit "mv"`, `"mV"`},
	{"wrong unit", cell + `<cell rest="3‸ms"/>`, "has dimension time, but voltage is needed", "mV, V"},
	{"no unit", cell + `<cell rest="‸0"/>`, "none, but voltage", "mV"},
	{"decimal comma", cell + `<cell rest="1‸,5mV"/>`, "comma", "decimal point"},
	{"missing parameter", cell + `‸<cell id="c" Rest="1mV"/>`, `cell "c" has no value for the parameter "rest"`, "Rest may be a misspelling"},
	{"id twice", holder + `<holder id="h"/><holder id="‸h"/>`, "already taken", "rename"},
	{"no place", cell + holder + `<holder id="h">‸<cell rest="1mV"/></holder>`, `holder "h" has no place for <cell>`, "holder"},
	{"unknown reference", holder + `<holder id="first"/><holder part="‸frst"/>`, `unknown component "frst"`, `"first"`},
	{"unknown prototype", holder + `<holder extends="‸h"/>`, `unknown component "h"`, "define"},
	{"unknown target", `<Target component="‸sim"/>`, `unknown component "sim"`, "define"},
	{"circular prototypes", holder + `<holder id="a" extends="b"/><holder id="b" extends="‸a"/>`, "made from itself", "circle"},
	{"insertion into itself", holder + `<holder id="a"><Insertion component="‸a"/></holder>`, "made from itself", "circle"},
	{"endless instances", `<ComponentType name="n"><ComponentReference name="r"/><Structure><ChildInstance component="r"/></Structure></ComponentType>
		<n id="a" r="b"/><n id="b" r="‸a"/>`, "instance of itself", "another"},
	{"unknown sibling", `<neuroml><network id="n"><electricalProjection presynapticPopulation="‸p"/></network></neuroml>`, `unknown component "p" in network "n"`, "beside"},
	{"unknown morphology", `<neuroml><cell id="c" morphology="‸shape"/></neuroml>`, `unknown component "shape"`, "define"},
	{"core file left out", `<Lems><Include file="Inputs.xml"/>‸<pulseGenerator delay="0s" duration="1s" amplitude="1nA"/></Lems>`, "lacks a definition", "Cells.xml"},
	{"path to nothing", cell + `<ComponentType name="p"><DerivedParameter name="e" dimension="voltage" select="‸//cell[id='x']/rest"/></ComponentType>
		<p/><cell id="c" rest="1mV"/>`, "selects nothing", "predicate"},
	{"path to another dimension", cell + `<ComponentType name="p"><DerivedParameter name="e" dimension="time" select="‸//cell/rest"/></ComponentType>
		<p/><cell rest="1mV"/>`, "dimension voltage, but e is time", "correct"},
	{"path to itself", `<ComponentType name="p"><DerivedParameter name="e" select="‸./e"/></ComponentType><p/>`, "back to itself", "Parameter"},

	{"syntax", derived("voltage", "v &#42; ‸) 2"), "a value is needed", "add"},
	{"unknown name", derived("voltage", "v * tau / ‸tao"), `unknown name "tao"`, `"tau"`},
	{"rate", leaky("", `<TimeDerivative variable="v" value="‸-v"/>`), "the rate of v is voltage per time, but this value is voltage", "per_time"},
	{"rate in an unused type", `<ComponentType name="u"><Dynamics><StateVariable name="x" dimension="none"/><TimeDerivative variable="x" value="‸-x"/></Dynamics></ComponentType>`,
		"per_time, but this value is none", "multiply"},
	{"derived variable", derived("voltage", "‸I0"), "d is voltage, but this value is current", "multiply"},
	{"sum", derived("voltage", "v * I0 / I0 + 2 * ‸I0"), "2 * I0 (current) is added to v * I0 / I0 (voltage)", "same dimension"},
	{"function", derived("none", "1 + ‸exp(v)"), "argument of exp is voltage", "divide"},
	{"power", derived("none", "‸v^0.5"), "whole number", "divide"},
	{"test", leaky("", `<OnCondition test="v .gt. ‸tau"/>`), "tau (time) is compared with v (voltage)", "same"},
	{"assignment", leaky("", `<OnStart><StateAssignment variable="v" value="‸1"/></OnStart>`), "v is voltage, but this value is none", "voltage"},
	{"later case", leaky("", `<ConditionalDerivedVariable name="d" dimension="voltage"><Case condition="v .gt. 0" value="v"/><Case value="‸I0"/></ConditionalDerivedVariable>`),
		"voltage, but this value is current", "multiply"},
	{"regime", leaky("", `<Regime name="r"><TimeDerivative variable="v" value="‸v"/></Regime>`), "voltage per time", "per_time"},
	{"derived parameter", leaky(`<DerivedParameter name="p" dimension="time" value="‸1/tau"/>`, ""), "p is time, but this value is per_time", "multiply"},
	{"inferred dimension", leaky("", `<DerivedVariable name="d" value="2 * I0"/><OnStart><StateAssignment variable="v" value="‸d"/></OnStart>`), "this value is current", "multiply"},
	{"cycle", leaky("", `‸<DerivedVariable name="a" value="b"/><DerivedVariable name="b" value="c"/><DerivedVariable name="c" value="a"/>`), "a -> b -> c -> a", "state variable"},
	{"cycle of parameters", leaky(`‸<DerivedParameter name="p" value="p + 1"/>`, ""), "derived parameters: p -> p", "each needs"},
	{"unknown state", leaky("", `<TimeDerivative variable="‸V" value="0"/>`), `no state variable "V"`, `"v"`},
	{"assigned parameter", leaky("", `<OnStart><StateAssignment variable="‸tau" value="0"/></OnStart>`), "not a state variable", "declare"},
	{"unknown exposure", leaky("", `<StateVariable name="w" exposure="‸w"/>`), `no Exposure "w"`, "declare"},
	{"unknown port", leaky(`<EventPort name="spike" direction="out"/>`, `<OnCondition test="v .gt. 0"><EventOut port="‸spik"/></OnCondition>`), `no out port "spik"`, `"spike"`},
	{"port of the other direction", leaky(`<EventPort name="p" direction="out"/>`, `<OnEvent port="‸p"/>`), `no in port "p"`, "declare"},
	{"unknown regime", leaky("", `<Regime name="rest"><OnCondition test="v .gt. 0"><Transition regime="‸rst"/></OnCondition></Regime>`), `no regime "rst"`, `"rest"`},
	{"value and select", leaky("", `‸<DerivedVariable name="d" value="1" select="a/b"/>`), "either a value or a select", "one"},
	{"reduce", leaky("", `<DerivedVariable name="d" select="a[*]/b" reduce="‸sum"/>`), `reduce cannot be "sum"`, "add or multiply"},

	{"builder's attribute", leaky(`<Structure>‸<MultiInstantiate number="tau"/></Structure>`, ""), `needs the attribute "component"`, "add"},
	{"With", leaky(`<Structure>‸<With list="l" as="a"/></Structure>`, ""), "a list and an index", "one"},
	{"unbound end", leaky(`<Structure><With instance="this" as="a"/><EventConnection from="a" to="‸b"/></Structure>`, ""), `binds "b"`, "known: a"},
	{"Assign", `<ComponentType name="s"><Property name="w" dimension="voltage"/></ComponentType><s id="s"/><ComponentType name="k"><ComponentReference name="r"/>
		<Structure><With instance="this" as="a"/><EventConnection from="a" to="a" receiver="r"><Assign property="w" value="‸2"/></EventConnection></Structure></ComponentType><k r="s"/>`,
		"w of s is voltage, but this value is none", "correct"},
	{"value in a run", projection(40, map[int]string{30: `weight="1" delay="2‸mV"`}), "delay: ", "ms"},
	{"reference in a run", `<neuroml><expOneSynapse id="s" gbase="1nS" erev="0mV" tauDecay="1ms"/><network id="n">` +
		strings.Repeat(`<synapticConnection from="a" to="b" synapse="s"/>`, 30) + `<synapticConnection from="a" to="b" synapse="‸ss"/></network></neuroml>`, `unknown component "ss"`, `"s"`},
}

var warningCases = []messageCase{
	{"second derivative", leaky("", `<TimeDerivative variable="v" value="0"/>‸<TimeDerivative variable="v" value="0"/>`), "second TimeDerivative", "join"},
	{"forward reference", leaky("", `<DerivedVariable name="a" value="2 * ‸b"/><DerivedVariable name="b" value="v"/>`), "a uses b before it is computed", "declare b before a"},
	{"conditional comes last", leaky("", `<ConditionalDerivedVariable name="b"><Case value="v"/></ConditionalDerivedVariable><DerivedVariable name="a" value="‸b"/>`),
		"previous step's value", "conditional variables come last"},
	{"precedence", derived("none", "2^3‸^2"), "(a^b)^c", "parentheses"},
	{"unknown attribute", cell + `<cell rest="1mV" colour="‸red"/><cell rest="1mV" colour="blue"/>`, `no attribute "colour"`, "remove"},
	{"parameter of a subtype", `<neuroml><network id="n" temperature="‸6.3degC"/></neuroml>`, "ignored", "networkWithTemperature"},
	{"exposure's dimension", leaky(`<Exposure name="w" dimension="time"/>`, `<StateVariable name="w" dimension="‸none"/>`), "the Exposure w is time", "same"},
	{"bare time constant", leaky("", `<StateVariable name="s" dimension="none"/><TimeDerivative variable="s" value="‸-s/150"/>`), "per_time", "multiply"},
	{"fault outside the simulation", derived("voltage", "‸I0") + holder + `<holder id="h"/><Target component="h"/>`, "this value is current", "multiply"},
	{"dashes in a comment", `<!-- a ‸-- b -->`, "inside a comment", "- -"},
	{"slot filled twice", cell + `<ComponentType name="o"><Child name="cell" type="cell"/></ComponentType><o>‸<cell rest="1mV"/><cell rest="2mV"/></o>`, "ignored for a later one", "remove"},
}

// projection is a network of many connections; special gives the values of some.
func projection(connections int, special map[int]string) string {
	var b strings.Builder
	b.WriteString(`<neuroml><expOneSynapse id="s" gbase="1nS" erev="0mV" tauDecay="1ms"/><network id="n"><projection id="p" synapse="s">` + "\n")
	for i := range connections {
		values := special[i]
		if values == "" {
			values = fmt.Sprintf(`weight="%d.5" delay="%dms"`, i, i%5)
		}
		fmt.Fprintf(&b, `<connectionWD id="%d" preCellId="../a[%d]" postCellId="../b[%d]" %s/>`+"\n", i, i%1000, i/1000, values)
	}
	return b.String() + "</projection></network></neuroml>"
}

func (c messageCase) check(t *testing.T, messagesOf func(*Model, error) diag.List) {
	before, after, _ := strings.Cut(complete(c.source), mark)
	messages := messagesOf(Parse("m.xml", []byte(before+after), withLibrary))
	if len(messages) != 1 {
		t.Fatalf("want one message, got %d:\n%v", len(messages), messages)
	}
	m := messages[0]
	if m.Pos.Builtin() || m.Pos.Offset != len(before) || !strings.Contains(m.Text, c.text) || !strings.Contains(m.Hint, c.hint) {
		t.Errorf("want %q and %q at %s, got\n%v", c.text, c.hint, diag.Pos{File: m.Pos.File, Offset: len(before)}, m)
	}
}

func faultsOf(_ *Model, err error) diag.List {
	faults, _ := errors.AsType[diag.List](err)
	return faults
}

func TestFaults(t *testing.T) {
	for _, c := range faultCases {
		t.Run(c.name, func(t *testing.T) { c.check(t, faultsOf) })
	}
}

func TestWarnings(t *testing.T) {
	for _, c := range warningCases {
		t.Run(c.name, func(t *testing.T) {
			c.check(t, func(m *Model, err error) diag.List {
				if err != nil {
					t.Fatal(err)
				}
				return m.Warnings
			})
		})
	}
}

func TestSoundModelsGetNoMessage(t *testing.T) {
	for name, source := range map[string]string{
		"zero fits anything":        leaky("", `<TimeDerivative variable="v" value="0"/><OnCondition test="v .gt. 0 .and. 0 - t .lt. tau"/>`),
		"functions that keep units": derived("voltage", "abs(v) * H(v) + sqrt(v^2) + random(v) + v^-1 * v * v"),
		"state and derived at once": leaky("", `<StateVariable name="s" dimension="none"/><DerivedVariable name="s" dimension="none" value="1"/>`),
		"selects come first":        leaky("", `<DerivedVariable name="a" value="b"/><DerivedVariable name="b" select="x[*]/y" reduce="add"/>`),
		"fault in an unused type":   strings.TrimSuffix(derived("voltage", "I0"), `<leaky id="c" tau="1ms"/>`),
		"Fixed repeated":            cell + `<ComponentType name="b" extends="cell"><Fixed parameter="rest" value="9mV"/></ComponentType><b rest="0.009V"/>`,
		"circle of references":      holder + `<holder id="a" part="b"/><holder id="b" part="a"/>`,
		"schema's attributes":       `<neuroml><spikeThresh value="0mV" segmentGroup="all" metaid="m"/></neuroml>`,
		"the library's own faults":  `<neuroml><alphaCurrSynapse id="s" tau_syn="1"/></neuroml>`,
	} {
		t.Run(name, func(t *testing.T) {
			if warnings := mustParse(t, source).Warnings; len(warnings) > 0 {
				t.Error(warnings)
			}
		})
	}
}

func TestAllFaultsComeInReadingOrder(t *testing.T) {
	dir := writeFiles(t, map[string]string{
		"m.xml":     complete(`<first/>` + "\n" + `<Include file="other.xml"/>` + "\n" + `<Unit symbol="u" dimension="fourth"/>`),
		"other.xml": `<Lems><second/><ComponentType name="t" extends="third"/></Lems>`,
	})
	var got []string
	for _, m := range faultsOf(Load(dir+"/m.xml", LoadOptions{})) {
		got = append(got, strings.Split(m.Text, `"`)[1])
	}
	expect(t, "the order", strings.Join(got, " "), "first second third fourth")
}

func TestLimits(t *testing.T) {
	var doubling, types, prototypes strings.Builder
	for i := range 2 * maxLineage {
		fmt.Fprintf(&types, `<ComponentType name="t%d" extends="t%d"/>`, i+1, i)
		fmt.Fprintf(&prototypes, `<holder id="h%d" extends="h%d"/>`, i, i+1)
	}
	for i := range 40 {
		fmt.Fprintf(&doubling, `<holder id="h%d"><Insertion component="h%d"/><Insertion component="h%[2]d"/></holder>`, i+1, i)
	}
	for want, source := range map[string]string{
		"copy more than the limit":             holder + `<holder id="h0"/>` + doubling.String(),
		"types extend each other deeper":       `<ComponentType name="t0"/>` + types.String(),
		"made from each other deeper":          holder + prototypes.String(),
		"there are more faults than these 100": strings.ReplaceAll(projection(5000, nil), "ms", "mS"),
	} {
		if _, err := Parse("m.xml", []byte(complete(source)), withLibrary); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("no %q in %.300v", want, err)
		}
	}
}

func TestUnreadableMainFile(t *testing.T) {
	dir := writeFiles(t, map[string]string{"sbml.xml": "<sbml/>", "net.h5": "\x89HDF\r\n"})
	for name, want := range map[string]string{"absent.xml": "cannot read", ".": "cannot read", "sbml.xml": "sbml.xml:1:1: the root element is <sbml>", "net.h5": "truncated or damaged"} {
		if _, err := Load(dir+"/"+name, withLibrary); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %q", name, err, want)
		}
	}
}
