package conformance_test

import (
	"errors"
	"fmt"
	"maps"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"lemshub/conformance/tools"
)

// scalarTargets are those that write out each equation, and whose drivers make the output files.
var scalarTargets = []string{"xpp", "modelica"}

// scalarAgree runs an export. It holds every row of every column to a share of its size in the reference, and events
// to half a step.
func scalarAgree(t *testing.T, c subject, target string, share float64) {
	t.Helper()
	dir, reference := mustRunExport(t, target, c.export(t, target)), c.simulate(t)
	for _, file := range c.sys.Experiment.DataFiles {
		mustMatch(t, readColumns(t, filepath.Join(dir, file.Name)), readColumns(t, filepath.Join(reference, file.Name)), share)
	}
	simultaneous := func(a, b []float64) bool {
		return slices.EqualFunc(a, b, func(x, y float64) bool { return math.Abs(x-y) < c.sys.Experiment.Step/2 })
	}
	for _, file := range c.sys.Experiment.EventFiles {
		if got, want := readEvents(t, dir, file), readEvents(t, reference, file); len(want) == 0 || !maps.EqualFunc(got, want, simultaneous) {
			t.Errorf("%s has the events %v, want %v", file.Name, got, want)
		}
	}
}

// scalarEnd runs an export of a scalarModel, and returns its last row.
func scalarEnd(t *testing.T, c subject, target string) (time, x float64) {
	t.Helper()
	columns := readColumns(t, filepath.Join(mustRunExport(t, target, c.export(t, target)), "x.dat"))
	return columns[0][len(columns[0])-1], columns[1][len(columns[1])-1]
}

func TestXPPAndModelicaAgreeWithTheReference(t *testing.T) {
	for _, test := range []struct {
		path      string
		tolerance float64
		slow      bool
	}{
		{"testdata/sbml/formulas.xml", 1e-6, false},
		{"testdata/sbml/conditions.xml", 1e-3, false},
		{"testdata/sbml/triggers.xml", 1e-4, false},
		{"testdata/scalar/cells.xml", 5e-3, false},
		{"testdata/scalar/equations.xml", 1e-3, false},
		{"testdata/scalar/pulses.xml", 1e-4, false},
		{"testdata/order/nested.xml", 1e-3, false},
		{"../examples/LEMS_dosing.xml", 1e-5, false},
		{"../examples/LEMS_relay.xml", 5e-3, true},
	} {
		for _, target := range scalarTargets {
			t.Run(target+"/"+filepath.Base(test.path), func(t *testing.T) {
				if test.slow && testing.Short() {
					t.Skip("slow")
				}
				scalarAgree(t, load(t, test.path), target, test.tolerance)
			})
		}
	}
}

// scalarModel makes a model of one component, which records x.
func scalarModel(t *testing.T, members, dynamics string) subject {
	t.Helper()
	text := `<Lems xmlns:hub="urn:lemshub:lems" hub:version="1"><Target component="sim"/><Include file="Simulation.xml"/>
<ComponentType name="T"><Constant name="SEC" dimension="time" value="1s"/>` + members + `
<Dynamics><StateVariable name="x" dimension="none"/>
` + dynamics + `
</Dynamics></ComponentType><T id="model"/>
<Simulation id="sim" length="1s" step="0.013s" target="model">
<OutputFile id="o" fileName="x.dat"><OutputColumn id="x" quantity="x"/></OutputFile></Simulation></Lems>`
	return load(t, writeModel(t, "model.xml", text))
}

// More parameters than XPP has room for, with names that differ only in case or after nine letters, in formulas
// longer than its lines.
func TestXPPAndModelicaTakeLongFormulasAndManyNames(t *testing.T) {
	var members strings.Builder
	var terms []string
	for i := range 330 {
		name := fmt.Sprint([]string{"conductance", "Conductance"}[i%2], i/2)
		fmt.Fprintf(&members, `<Constant name="%s" dimension="none" value="%v"/>`, name, float64(i)/1e4)
		terms = append(terms, name+" * when")
	}
	c := scalarModel(t, members.String(), fmt.Sprintf(`<StateVariable name="when" dimension="none"/>
<DerivedVariable name="done" dimension="none" value="%s"/>
<TimeDerivative variable="when" value="1 / SEC"/><TimeDerivative variable="x" value="done / SEC"/>
<OnCondition test="x .gt. 0.2 + %s"><StateAssignment variable="x" value="-done"/></OnCondition>`,
		strings.Join(terms, " + "), strings.Join(terms[:60], " + ")))
	for _, target := range scalarTargets {
		scalarAgree(t, c, target, 1e-4)
	}
}

// Doses come at 0.1, 0.35, 0.6 and 0.85 s, each planning the next, and one more at 0.5 s.
func TestXPPAndModelicaStopWhenTheTimeEqualsSomething(t *testing.T) {
	c := scalarModel(t, "", `<StateVariable name="next" dimension="none"/><TimeDerivative variable="x" value="-x / SEC"/>
<OnStart><StateAssignment variable="next" value="0.1"/></OnStart>
<OnCondition test="t / SEC .eq. next"><StateAssignment variable="x" value="x + 1"/><StateAssignment variable="next" value="next + 0.25"/></OnCondition>
<hub:Event trigger="t .eq. SEC / 2" persistent="false"><StateAssignment variable="x" value="x + 10"/></hub:Event>`)
	for _, target := range scalarTargets {
		end, got := scalarEnd(t, c, target)
		want := math.Exp(0.1-end) + math.Exp(0.35-end) + math.Exp(0.6-end) + math.Exp(0.85-end) + 10*math.Exp(0.5-end)
		if !(math.Abs(got-want) <= 1e-4) {
			t.Errorf("%s: x ends at %g, want %g", target, got, want)
		}
	}
}

// An assignment of XPP's spells a >= b as 1 - (a < b), which & must not tear apart.
func TestXPPKeepsInclusiveComparisonsWithinAnd(t *testing.T) {
	c := scalarModel(t, "", `<StateVariable name="y" dimension="none"/><TimeDerivative variable="y" value="1 / SEC"/>
<ConditionalDerivedVariable name="dose" dimension="none"><Case condition="y .gt. 5 .and. y .geq. 7" value="100"/><Case value="3"/></ConditionalDerivedVariable>
<OnCondition test="y .gt. 0.6"><StateAssignment variable="x" value="dose"/><StateAssignment variable="y" value="0"/></OnCondition>`)
	if _, x := scalarEnd(t, c, "xpp"); x != 3 {
		t.Errorf("x ends at %g, want 3", x)
	}
}

func TestXPPAndModelicaWarnThatTiesAreNotBrokenAtRandom(t *testing.T) {
	for priority, warns := range map[string]bool{"1": true, "x": true, "2": false} {
		c := scalarModel(t, "", `<hub:Event name="add" trigger="t .gt. SEC / 2" priority="1"><StateAssignment variable="x" value="x + 1"/></hub:Event>
<hub:Event name="double" trigger="t .gt. SEC / 2" priority="`+priority+`"><StateAssignment variable="x" value="2 * x"/></hub:Event>`)
		for _, target := range scalarTargets {
			if got := fmt.Sprint(c.export(t, target).Warnings); strings.Contains(got, "add and double are due together") != warns {
				t.Errorf("%s, with the priorities 1 and %s: the warnings are %s", target, priority, got)
			}
		}
	}
}

func TestXPPAndModelicaRefusals(t *testing.T) {
	var states strings.Builder
	for i := range 2000 {
		fmt.Fprintf(&states, `<StateVariable name="s%d" dimension="none"/><TimeDerivative variable="s%[1]d" value="1 / SEC"/>`, i)
	}
	for _, test := range []struct{ targets, dynamics, want string }{
		{"xpp modelica", `<OnCondition test="t .gt. 0"><StateAssignment variable="x" value="x + 1"/></OnCondition>`, "conditions that act on every step"},
		{"xpp modelica", `<TimeDerivative variable="x" value="random(1) / SEC"/>`, "random numbers drawn on every step"},
		{"xpp modelica", `<OnStart><StateAssignment variable="x" value="exp(1000)"/></OnStart>`, "an infinite or undefined number"},
		{"xpp modelica", `<hub:Equation unknown="x" zero="x * x + 1"/>`, "no clear solution"},
		{"xpp modelica", `<OnCondition test="sin(t / SEC) .eq. 0.5"><StateAssignment variable="x" value="1"/></OnCondition>`, "the equality of quantities"},
		{"xpp", states.String(), "more than 1940 variables"},
	} {
		c := scalarModel(t, "", test.dynamics)
		for target := range strings.FieldsSeq(test.targets) {
			c.mustRefuse(t, target, test.want)
		}
	}
}

func TestXPPAndModelicaFailRatherThanLoseEventsOrRows(t *testing.T) {
	for want, dynamics := range map[string]string{
		"more delayed events": `<hub:Event trigger="sin(200 * t / SEC) .gt. 0.5" delay="0.9 * SEC"><StateAssignment variable="x" value="x + 1"/></hub:Event>`,
		"failed to run":       `<TimeDerivative variable="x" value="(1 + x * x) * 9 / SEC"/>`,
	} {
		c := scalarModel(t, "", dynamics)
		for _, target := range scalarTargets {
			dir, err := runExport(t, target, c.export(t, target), nil)
			if _, limit := errors.AsType[*tools.LimitError](err); err == nil || limit || !strings.Contains(err.Error(), want) {
				t.Errorf("%s: got %v, want a failure with %q", target, err, want)
			}
			if _, err := os.Stat(filepath.Join(dir, "x.dat")); err == nil {
				t.Errorf("%s wrote results", target)
			}
		}
	}
}

func TestRumocaLimitIsToldFromAFault(t *testing.T) {
	c := scalarModel(t, "", `<TimeDerivative variable="x" value="1 / SEC"/>`)
	dir := mustRunExport(t, "modelica", c.export(t, "modelica"))
	for text, isLimit := range map[string]bool{
		"algorithm when x > 0.5 then while n < 3 loop n := n + 1; end while; end when;": true,
		"n = nowhere;": false,
	} {
		source := "model model_ Real x(start = 0, fixed = true); discrete Real n(start = 0, fixed = true); equation der(x) = 1; " + text + " end model_;"
		if err := os.WriteFile(filepath.Join(dir, "model_.mo"), []byte(source), 0o600); err != nil {
			t.Fatal(err)
		}
		err := tools.Run(t.Context(), "modelica", tools.Job{Dir: dir, Files: []string{"model.mos"}})
		if _, limit := errors.AsType[*tools.LimitError](err); err == nil || limit != isLimit {
			t.Errorf("%s: got %v", text, err)
		}
	}
}
