package verify

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"lemshub/core"
	"lemshub/core/lems"
	"lemshub/core/system"
)

type producer = func(ctx context.Context, sys *system.System, target, dir string) error

func cellText(t *testing.T) string {
	text, err := os.ReadFile("testdata/cell.xml")
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}

// plainText is a model of dimensionless states, with time in units of S, that records the named ones.
func plainText(dynamics string, length, step float64, recorded ...string) string {
	var declared, columns string
	for _, name := range recorded {
		declared += fmt.Sprintf(`<StateVariable name=%q dimension="none"/>`, name)
		columns += fmt.Sprintf(`<OutputColumn id=%q quantity=%[1]q/>`, name)
	}
	return fmt.Sprintf(`<Lems><Target component="sim"/><Include file="Simulation.xml"/>
<ComponentType name="plain"><Constant name="S" dimension="time" value="1s"/><Parameter name="k" dimension="none"/>
<Dynamics>%s%s</Dynamics></ComponentType><plain id="it" k="1.1"/>
<Simulation id="sim" target="it" length="%gs" step="%gs"><OutputFile id="o" fileName="o.dat">%s</OutputFile></Simulation></Lems>`,
		declared, dynamics, length, step, columns)
}

func edited(t *testing.T, text string, changes ...string) string {
	t.Helper()
	for i := 0; i < len(changes); i += 2 {
		if !strings.Contains(text, changes[i]) {
			t.Fatalf("the model lacks %q", changes[i])
		}
		text = strings.Replace(text, changes[i], changes[i+1], 1)
	}
	return text
}

func load(t *testing.T, text string) *lems.Model {
	t.Helper()
	path := filepath.Join(t.TempDir(), "model.xml")
	if err := os.WriteFile(path, []byte(text), 0o666); err != nil {
		t.Fatal(err)
	}
	model, err := core.Load(path, core.LoadOptions{})
	if err != nil {
		t.Fatal(err)
	}
	return model
}

// as lowers a model with the step and seed that are asked of another.
func as(model *lems.Model, asked *system.System) (*system.System, error) {
	sys, err := lowerForScratch(model)
	if err == nil {
		e, want := &sys.Experiment, &asked.Experiment
		e.Step, e.Steps, e.Seed, e.SeedGiven, e.Methods = want.Step, want.Steps, want.Seed, want.SeedGiven, want.Methods
	}
	return sys, err
}

// simulator stands in for a tool: it runs a model by one of our methods, with a random stream of its own.
func simulator(model *lems.Model, method string) producer {
	return func(ctx context.Context, asked *system.System, _, dir string) error {
		sys, err := as(model, asked)
		if err == nil {
			sys.Experiment.Seed = sys.Experiment.Seed*7919 + 100003
			_, err = core.Simulate(ctx, sys, core.SimulateOptions{Method: method, Dir: dir})
		}
		return err
	}
}

func reportOf(t *testing.T, model *lems.Model, options Options) *Report {
	t.Helper()
	if options.Targets == nil {
		options.Targets = []string{"stand-in"}
	}
	report, err := Verify(t.Context(), model, options)
	if err != nil {
		t.Fatal(err)
	}
	if _, err := report.JSON(); err != nil {
		t.Error(err)
	}
	return report
}

func expect(t *testing.T, report *Report, verdict Verdict, basis Basis) Outcome {
	t.Helper()
	o := report.Outcomes[0]
	if o.Verdict != verdict || o.Basis != basis {
		t.Fatalf("got %s on the basis %q, want %s on %q:\n%s", o.Verdict, o.Basis, verdict, basis, report.Text())
	}
	t.Log(o.Reason)
	return o
}

// faults are changes to testdata/cell.xml.
var faults = map[string][]string{
	"a wrong sign":          {"drive - w", "drive + w"},
	"a unit off by 1000":    {`recovery="40ms"`, `recovery="40s"`},
	"a dropped reset":       {"<OnCondition", "<!-- <OnCondition", "</OnCondition>", "</OnCondition> -->"},
	"a parameter off by 2%": {`recovery="40ms"`, `recovery="40.8ms"`},
}
