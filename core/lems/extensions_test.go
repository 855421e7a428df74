package lems

import (
	"bytes"
	"fmt"
	"os"
	"strings"
	"testing"

	"lemshub/core/expr"
)

// extended is a fixture whose root element has the given attributes.
func extended(attributes, body string) string {
	return strings.Replace(complete(body), "<Lems", "<Lems "+attributes, 1)
}

const version1 = `xmlns:hub="urn:lemshub:lems" hub:version="1"`

func extension(dynamics string) string { return extended(version1, leaky("", dynamics)) }

func storedVersion1(t testing.TB) string {
	text, err := os.ReadFile("testdata/extensions_version1.xml")
	if err != nil {
		t.Fatal(err)
	}
	return string(text[bytes.Index(text, []byte("<Lems")):])
}

func TestStoredVersion1OpensWhole(t *testing.T) {
	stored := storedVersion1(t)
	for name, text := range map[string]string{
		"as stored":      stored,
		"another prefix": strings.NewReplacer("xmlns:hub", "xmlns:x", " hub:", " x:", "<hub:", "<x:", "</hub:", "</x:").Replace(stored),
		"default namespace": strings.NewReplacer("<hub:Event", `<Event xmlns="urn:lemshub:lems"`, "</hub:Event", "</Event",
			"<hub:Assignment", "<Assignment").Replace(stored),
	} {
		t.Run(name, func(t *testing.T) {
			m := mustParse(t, text)
			expect(t, "the number of warnings", len(m.Warnings), 0)
			d := top(t, m, "drug").Type.Dynamics
			x, delayed := d.Extensions, find(d.Derived, "earlier")
			expect(t, "the delayed variable", fmt.Sprint(delayed.Value, " ", delayed.Exposure), "delay(2 * total, lag) earlier")
			expect(t, "its operator", delayed.Value.Op, expr.Delay)
			expect(t, "the functions", find(d.Derived, "effect").Value.String(), "atan(free) + asin(0.5) - acos(0.5)")
			expect(t, "the equation", fmt.Sprint(x.Equations[0].Variable, ": ", x.Equations[0].Value), "free: 4 * free - total")
			expect(t, "the check", fmt.Sprint(x.Checks[0].Test, ": ", x.Checks[0].Message), "free .geq. 0: the free drug must not be negative")
			dose, forget := x.Events[0], x.Events[1]
			expect(t, "the first event", fmt.Sprintln(dose.Name, dose.Trigger, dose.Delay, dose.Priority, dose.InitialValue, dose.Persistent,
				dose.UseTriggerTime, dose.Assignments[0].Value, dose.Afterwards[0].Variable, dose.Description),
				"dose total .lt. 0.5 lag 2 false false false total + 1 peak The next dose.\n")
			expect(t, "the defaults", forget.Delay == nil && forget.Priority == nil && forget.InitialValue && forget.Persistent && forget.UseTriggerTime, true)
		})
	}
}

func TestExtensionFaults(t *testing.T) {
	const set = `<StateAssignment variable="v" value="0"/>`
	for _, c := range []messageCase{
		{"no version", "‸" + extended(`xmlns:x="urn:lemshub:lems"`, leaky("", "")), "gives no format version", `x:version="1"`},
		{"declared further in", "‸" + complete(leaky("", `<x:Check xmlns:x="urn:lemshub:lems" test="v .gt. 0"/>`)), "gives no format version", "root element"},
		{"later version", extended(`xmlns:hub="urn:lemshub:lems" hub:version="‸3"`, leaky("", "<hub:New/>")), "format version 3", "later release"},
		{"odd version", extended(`xmlns:hub="urn:lemshub:lems" hub:version="‸one"`, ""), `no format version "one"`, `"1"`},
		{"undeclared prefix", leaky("", `‸<hub:Check test="v .gt. 0"/>`), "<hub:Check> cannot stand in", "xmlns:hub"},
		{"foreign namespace", extended(`xmlns:hub="urn:other"`, leaky("", `‸<hub:Check test="v .gt. 0"/>`)), "cannot stand in", "urn:lemshub:lems"},
		{"unknown element", extension(`‸<hub:Evnt trigger="v .gt. 0"/>`), "<hub:Evnt> cannot stand in", `"hub:Event"`},
		{"in a regime", extension(`<Regime name="r">‸<hub:Check test="v .gt. 0"/></Regime>`), "cannot stand in <Regime>", "OnEntry"},
		{"content of a check", extension(`<hub:Check test="v .gt. 0">‸` + set + `</hub:Check>`), "cannot stand in <hub:Check>", "move"},
		{"undeclared function", derived("none", "1 + ‸atan(1)"), `no function "atan"`, "xmlns:hub"},
		{"undeclared function in a constant", `<Constant name="pi" value="4 * ‸atan(1)"/>`, `no function "atan"`, "xmlns:hub"},
		{"no trigger", extension(`‸<hub:Event name="e"/>`), `<hub:Event> needs the attribute "trigger"`, "trigger="},
		{"trigger", extension(`<hub:Event trigger="v .gt. ‸tau"/>`), "compared with", "same dimension"},
		{"event's delay", extension(`<hub:Event trigger="v .gt. 0" delay="‸1"/>`), "the delay is time, but this value is none", "time"},
		{"priority", extension(`<hub:Event trigger="v .gt. 0" priority="‸tau"/>`), "the priority is none", "correct"},
		{"flag", extension(`<hub:Event trigger="v .gt. 0" persistent="‸yes"/>`), `persistent cannot be "yes"`, "true"},
		{"two values", extension(`<hub:Event trigger="v .gt. 0">` + set + "‸" + set + `</hub:Event>`), "two values at once", "remove"},
		{"assigned parameter", extension(`<hub:Event trigger="v .gt. 0"><hub:Assignment variable="‸tau" value="0"/></hub:Event>`), "not a state variable", "declare"},
		{"two events of a name", extension(`<hub:Event name="e" trigger="v .gt. 0"/>‸<hub:Event name="e" trigger="v .lt. 0"/>`), `two events named "e"`, "rename"},
		{"unknown unknown", extension(`<hub:Equation unknown="‸V" zero="v"/>`), `no state variable "V"`, `"v"`},
		{"unknown with a rate", extension(`<TimeDerivative variable="v" value="0"/><hub:Equation unknown="‸v" zero="v"/>`), "has a TimeDerivative", "remove"},
		{"unknown twice", extension(`<hub:Equation unknown="v" zero="v"/><hub:Equation unknown="‸v" zero="v"/>`), "two equations", "of its own"},
		{"equation", extension(`<hub:Equation unknown="v" zero="v - ‸I0"/>`), "subtracted from", "same dimension"},
		{"delayed value", extension(`<hub:DelayedVariable name="d" dimension="time" value="‸v" delay="tau"/>`), "d is time, but this value is voltage", "correct"},
		{"delay", extension(`<hub:DelayedVariable name="d" value="v" delay="2 * ‸tao"/>`), `unknown name "tao"`, `"tau"`},
		{"check", extension(`<hub:Check test="‸w .gt. 0"/>`), `unknown name "w"`, "known"},
	} {
		t.Run(c.name, func(t *testing.T) {
			if rest, atRoot := strings.CutPrefix(c.source, mark); atRoot {
				faults := faultsOf(Parse("m.xml", []byte(rest), withLibrary))
				if len(faults) != 1 || faults[0].Pos.Offset != 0 || !strings.Contains(faults[0].Text, c.text) || !strings.Contains(faults[0].Hint, c.hint) {
					t.Errorf("got %v", faults)
				}
				return
			}
			c.check(t, faultsOf)
		})
	}
}

func TestSuperCarriesExtensions(t *testing.T) {
	m := mustParse(t, extension(`<hub:DelayedVariable name="d" value="v" delay="tau"/><hub:Equation unknown="v" zero="v"/><hub:Check test="v .gt. 0"/>
		<hub:Event name="a" trigger="v .gt. 0"/><hub:Event trigger="v .geq. 0"/></Dynamics></ComponentType>
		<sub id="s" tau="1ms"/><ComponentType name="sub" extends="leaky"><Dynamics><Super/><hub:Equation unknown="v" zero="v - d"/>
		<hub:Event name="a" trigger="v .lt. 0"/><hub:Event trigger="v .leq. 0"/>`))
	x := top(t, m, "s").Type.Dynamics.Extensions
	expect(t, "the merged extensions", fmt.Sprint(len(x.Equations), x.Equations[0].Value, len(x.Checks), len(x.Events), x.Events[0].Trigger, x.Events[1].Trigger),
		"1 v - d 1 3 v .lt. 0 v .geq. 0")
}

func TestCanonicalFormDeclaresTheNamespaceOnlyIfNeeded(t *testing.T) {
	for body, want := range map[string]bool{
		derived("none", "tan(1)"):                                 false,
		derived("none", "atan(1)"):                                true,
		leaky(`<DerivedParameter name="p" value="asin(1)"/>`, ""): true,
	} {
		expect(t, "the namespace for "+body, bytes.Contains(roundTrip(t, mustParse(t, extended(version1, body))), []byte(version1)), want)
	}
}

func TestForwardReferencesDoNotMatterToAdaptive(t *testing.T) {
	for meta, want := range map[string]int{`for="jnml" method="adaptive"`: 0, `for="jnml" method="euler"`: 1, `for="other" method="adaptive"`: 1} {
		m := mustParse(t, `<Target component="sim"/><Include file="Simulation.xml"/><Simulation id="sim" target="c" length="1ms" step="1ms"><Meta `+meta+`/></Simulation>`+
			leaky("", `<DerivedVariable name="a" value="2 * b"/><DerivedVariable name="b" value="v"/>`))
		expect(t, "the number of warnings with "+meta, len(m.Warnings), want)
	}
}
