package verify

import (
	"context"
	"os"
	"testing"

	"lemshub/conformance/testenv"
	"lemshub/core/system"
)

func skipIfMissing(t *testing.T, report *Report) {
	for _, o := range report.Outcomes {
		if o.Verdict == ToolMissing {
			testenv.Skip(t, o.Reason)
		}
	}
}

// The fault is planted in what is exported, and the reference is of the sound model.
func TestFaultsPlantedInRealExports(t *testing.T) {
	testenv.UseTools(t)
	targets := []string{"neuron"}
	if !testing.Short() {
		targets = Targets()
	}
	for _, target := range targets {
		for name, fault := range faults {
			t.Run(target+"/"+name, func(t *testing.T) {
				faulty := load(t, edited(t, cellText(t), fault...))
				report := reportOf(t, load(t, cellText(t)), Options{
					Targets: []string{target},
					Produce: func(ctx context.Context, asked *system.System, target, dir string) error {
						sys, err := as(faulty, asked)
						if err != nil {
							return err
						}
						return exportAndRun(ctx, faulty, sys, target, dir)
					},
				})
				skipIfMissing(t, report)
				expect(t, report, Disagrees, Refinement)
			})
		}
	}
}

func TestACoarseStepInARealToolIsNotBlamed(t *testing.T) {
	testenv.UseTools(t)
	report := reportOf(t, load(t, edited(t, cellText(t), "0.05ms", "1ms")), Options{Targets: []string{"neuron"}})
	skipIfMissing(t, report)
	if o := expect(t, report, Agrees, Refinement); o.Runs[0].Error < 10*tolerance {
		t.Errorf("the step is not coarse: its error is %g", o.Runs[0].Error)
	}
}

// The rows are 1,000 of the fast time constant apart, so a fixed step at their interval overflows.
func TestAModelThatAsksForErrorControlGetsItInNeuron(t *testing.T) {
	testenv.UseTools(t)
	text := plainText(`<OnStart><StateAssignment variable="a" value="1e-6"/></OnStart>
<TimeDerivative variable="a" value="(1e4 * (b - a) - k * a) / S"/><TimeDerivative variable="b" value="1e4 * (a - b) / S"/>`, 5, 0.1, "a", "b")
	model := load(t, edited(t, text, "<OutputFile", `<Meta for="jnml" method="adaptive"/><OutputFile`))
	report := reportOf(t, model, Options{Targets: []string{"neuron"}})
	skipIfMissing(t, report)
	expect(t, report, Agrees, Direct)
}

// Euler's method tests each condition on each step, so it cannot share a fault of the equations in continuous time.
func TestAHeldValueIsKeptFromBeforeTheJumpThatEndsIt(t *testing.T) {
	text, err := os.ReadFile("testdata/saturated.xml")
	if err != nil {
		t.Fatal(err)
	}
	model := load(t, string(text))
	expect(t, reportOf(t, model, Options{Produce: simulator(model, "euler")}), Agrees, Direct)
	testenv.UseTools(t)
	for _, target := range []string{"cvode", "matlab", "xpp", "modelica", "sbml"} {
		t.Run(target, func(t *testing.T) {
			report := reportOf(t, model, Options{Targets: []string{target}})
			skipIfMissing(t, report)
			expect(t, report, Agrees, Direct)
		})
	}
}
