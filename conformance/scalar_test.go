package conformance_test

import (
	"errors"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"lemshub/conformance/tools"
	"lemshub/core/lems"
	"lemshub/core/system"
	"lemshub/exporters"
)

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
				model, sys := scalarLoad(t, test.path)
				dir, err := scalarRun(t, model, sys, target)
				if err != nil {
					t.Fatal(err)
				}
				scalarCompare(t, sys, dir, test.tolerance)
			})
		}
	}
}

// scalarModel makes a model of one component, which records x.
func scalarModel(t *testing.T, members, dynamics string) (*lems.Model, *system.System) {
	t.Helper()
	path := filepath.Join(t.TempDir(), "model.xml")
	text := `<Lems xmlns:hub="urn:lemshub:lems" hub:version="1"><Target component="sim"/><Include file="Simulation.xml"/>
<ComponentType name="T"><Constant name="SEC" dimension="time" value="1s"/>` + members + `
<Dynamics><StateVariable name="x" dimension="none"/>
` + dynamics + `
</Dynamics></ComponentType><T id="model"/>
<Simulation id="sim" length="1s" step="0.013s" target="model">
<OutputFile id="o" fileName="x.dat"><OutputColumn id="x" quantity="x"/></OutputFile></Simulation></Lems>`
	if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	return scalarLoad(t, path)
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
	model, sys := scalarModel(t, members.String(), fmt.Sprintf(`<StateVariable name="when" dimension="none"/>
<DerivedVariable name="done" dimension="none" value="%s"/>
<TimeDerivative variable="when" value="1 / SEC"/><TimeDerivative variable="x" value="done / SEC"/>
<OnCondition test="x .gt. 0.2 + %s"><StateAssignment variable="x" value="-done"/></OnCondition>`,
		strings.Join(terms, " + "), strings.Join(terms[:60], " + ")))
	for _, target := range scalarTargets {
		dir, err := scalarRun(t, model, sys, target)
		if err != nil {
			t.Fatal(err)
		}
		scalarCompare(t, sys, dir, 1e-4)
	}
}

// Doses come at 0.1, 0.35, 0.6 and 0.85 s, each planning the next, and one more at 0.5 s.
func TestXPPAndModelicaStopWhenTheTimeEqualsSomething(t *testing.T) {
	model, sys := scalarModel(t, "", `<StateVariable name="next" dimension="none"/><TimeDerivative variable="x" value="-x / SEC"/>
<OnStart><StateAssignment variable="next" value="0.1"/></OnStart>
<OnCondition test="t / SEC .eq. next"><StateAssignment variable="x" value="x + 1"/><StateAssignment variable="next" value="next + 0.25"/></OnCondition>
<hub:Event trigger="t .eq. SEC / 2" persistent="false"><StateAssignment variable="x" value="x + 10"/></hub:Event>`)
	for _, target := range scalarTargets {
		dir, err := scalarRun(t, model, sys, target)
		if err != nil {
			t.Fatal(err)
		}
		rows := scalarRead(t, dir, "x.dat")
		end := scalarNumber(t, rows[len(rows)-1][0])
		want := math.Exp(0.1-end) + math.Exp(0.35-end) + math.Exp(0.6-end) + math.Exp(0.85-end) + 10*math.Exp(0.5-end)
		if got := scalarNumber(t, rows[len(rows)-1][1]); math.Abs(got-want) > 1e-4 {
			t.Errorf("%s: x ends at %g, want %g", target, got, want)
		}
	}
}

// An assignment of XPP's spells a >= b as 1 - (a < b), which & must not tear apart.
func TestXPPKeepsInclusiveComparisonsWithinAnd(t *testing.T) {
	model, sys := scalarModel(t, "", `<StateVariable name="y" dimension="none"/><TimeDerivative variable="y" value="1 / SEC"/>
<ConditionalDerivedVariable name="dose" dimension="none"><Case condition="y .gt. 5 .and. y .geq. 7" value="100"/><Case value="3"/></ConditionalDerivedVariable>
<OnCondition test="y .gt. 0.6"><StateAssignment variable="x" value="dose"/><StateAssignment variable="y" value="0"/></OnCondition>`)
	dir, err := scalarRun(t, model, sys, "xpp")
	if err != nil {
		t.Fatal(err)
	}
	if rows := scalarRead(t, dir, "x.dat"); scalarNumber(t, rows[len(rows)-1][1]) != 3 {
		t.Errorf("the last row is %v, want x = 3", rows[len(rows)-1])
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
		model, sys := scalarModel(t, "", test.dynamics)
		for target := range strings.FieldsSeq(test.targets) {
			dir, err := scalarRun(t, model, sys, target)
			if _, refused := errors.AsType[*exporters.Refusal](err); !refused || !strings.Contains(err.Error(), test.want) {
				t.Errorf("%s: got %.300v, want a refusal of %s", target, err, test.want)
			}
			if written, _ := os.ReadDir(dir); len(written) > 0 {
				t.Errorf("%s wrote %v", target, written)
			}
		}
	}
}

func TestXPPAndModelicaFailRatherThanLoseEventsOrRows(t *testing.T) {
	for want, dynamics := range map[string]string{
		"more delayed events": `<hub:Event trigger="sin(200 * t / SEC) .gt. 0.5" delay="0.9 * SEC"><StateAssignment variable="x" value="x + 1"/></hub:Event>`,
		"failed to run":       `<TimeDerivative variable="x" value="(1 + x * x) * 9 / SEC"/>`,
	} {
		model, sys := scalarModel(t, "", dynamics)
		for _, target := range scalarTargets {
			dir, err := scalarRun(t, model, sys, target)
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
	model, sys := scalarModel(t, "", `<TimeDerivative variable="x" value="1 / SEC"/>`)
	dir, err := scalarRun(t, model, sys, "modelica")
	if err != nil {
		t.Fatal(err)
	}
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
