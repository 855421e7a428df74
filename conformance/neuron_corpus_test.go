package conformance_test

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"lemshub/conformance/testenv"
	"lemshub/core/system"
)

// coarse is what published models must meet, at their own step or a shorter one.
var coarse = closeness{value: 0.02, drift: 0.005}

// maxRows bounds a run at a shortened step, which then covers only the start of the model's time.
const maxRows = 2_000_000

// converge runs a model here and in NEURON, and shortens the step of both until they agree.
func converge(t *testing.T, path string) {
	e := exportToNeuron(t, path, noGUI)
	e.checkUnits(t)
	byChance := e.dependOnTheSeed(t)
	run := &e.sys.Experiment
	e.run(t)
	differences := e.differences(t, e.reference(t), coarse, byChance)
	for shorter := 4; differences != nil && shorter <= 64; shorter *= 4 {
		t.Logf("at a step of %g s: %q", run.Step, differences)
		run.Step /= 4
		run.Steps = min(4*run.Steps, maxRows)
		run.Length = float64(run.Steps) * run.Step
		e.mustDrive(t, fmt.Sprintf("export.NeuronSimulation(tstop=%v, dt=%v).run()", run.Length*1e3, run.Step*1e3))
		differences = e.differences(t, e.reference(t), coarse, byChance)
	}
	for _, difference := range differences {
		t.Errorf("at a step of %g s, %s", run.Step, difference)
	}
}

// dependOnTheSeed finds the recordings that change with the seed. The two simulators have different streams.
func (e *neuronExport) dependOnTheSeed(t *testing.T) map[any]bool {
	if _, random := e.sys.Uses(system.RandomNumbers); !random {
		return nil
	}
	found, first := map[any]bool{}, e.reference(t)
	for range 3 {
		e.sys.Experiment.Seed += 1000003
		other := e.reference(t)
		for _, file := range e.sys.Experiment.DataFiles {
			a, b := readColumns(t, filepath.Join(first, file.Name)), readColumns(t, filepath.Join(other, file.Name))
			for i, probe := range file.Columns {
				found[probe] = found[probe] || !slices.Equal(a[i+1], b[i+1])
			}
		}
		for _, file := range e.sys.Experiment.EventFiles {
			a, b := readEvents(t, first, file), readEvents(t, other, file)
			for _, probe := range file.Sources {
				found[probe] = found[probe] || !slices.Equal(a[probe.ID], b[probe.ID])
			}
		}
	}
	return found
}

const paper = "NML2_LEMS_Examples/"

var figures = []string{
	paper + "Figure2_PassiveChannel.xml", paper + "Figure3_HHcell.xml", paper + "Figure4_AdEx.xml", paper + "Figure5_NMDA.xml",
}

func TestNeuronAgreesOnThePapersFigures(t *testing.T) {
	corpus := testenv.Corpus(t)
	for _, model := range figures {
		t.Run(filepath.Base(model), func(t *testing.T) {
			converge(t, filepath.Join(corpus, "models", model))
		})
	}
}

// The pyloric rhythm's period moves by 3% with euler's lags at the model's step, which shifts every later burst.
// The implicit method is NEURON's scheme, so it can be held to the traces themselves.
func TestNeuronAgreesOnThePyloricNetwork(t *testing.T) {
	if testing.Short() {
		t.Skip("a long test")
	}
	e := exportToNeuron(t, filepath.Join(testenv.Corpus(t), "models", paper, "Figure9_Pyloric", "LEMS_PyloricPacemakerNetwork.xml"), noGUI)
	e.sys.Experiment.Methods = []system.MethodChoice{{For: "jnml", Method: "implicit"}}
	e.run(t)
	e.mustAgree(t, coarse)
}

func TestNeuronCasesThatJNeuroMLFails(t *testing.T) {
	if testing.Short() {
		t.Skip("a long test")
	}
	corpus, peer, compiler := testenv.Corpus(t), testenv.Tool(t, "jneuroml"), testenv.Tool(t, "nrnivmodl")
	list, err := os.ReadFile(filepath.Join("cases", "neuron-except.txt"))
	if err != nil {
		t.Fatal(err)
	}
	for line := range strings.Lines(string(list)) {
		if strings.HasPrefix(line, "#") {
			continue
		}
		model := filepath.Join(corpus, "models", strings.TrimSpace(line))
		t.Run(filepath.Base(model), func(t *testing.T) {
			dir := t.TempDir()
			if said, err := exec.Command(peer, model, "-neuron", "-nogui", "-outputdir", dir).CombinedOutput(); err != nil {
				t.Fatalf("%v\n%s", err, said)
			}
			compile := exec.Command(compiler)
			compile.Dir = dir
			if said, err := compile.CombinedOutput(); err == nil || !strings.Contains(string(said), "nrn_random_arg") {
				t.Errorf("jNeuroML's random mechanism no longer fails to compile, so the case belongs in the suite (%v)", err)
			}
			converge(t, model)
		})
	}
}
