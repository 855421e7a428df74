package conformance_test

import (
	"bytes"
	"os"
	"path/filepath"
	"slices"
	"testing"
	"time"

	"lemshub/conformance/testenv"
)

// onRanks is the same export, to be run under mpiexec.
func (e neuronExport) onRanks(t *testing.T, ranks int) *neuronExport {
	t.Helper()
	testenv.Tool(t, "mpiexec")
	// A test machine may have one core, and only the user root.
	for _, name := range []string{"OMPI_ALLOW_RUN_AS_ROOT", "OMPI_ALLOW_RUN_AS_ROOT_CONFIRM", "OMPI_MCA_rmaps_base_oversubscribe", "OMPI_MCA_mpi_yield_when_idle"} {
		t.Setenv(name, "1")
	}
	e.job.Ranks, e.job.Timeout = ranks, 10*time.Minute
	return &e
}

// takeResults reads the result files and removes them.
func (e *neuronExport) takeResults(t *testing.T) map[string][]byte {
	t.Helper()
	results := map[string][]byte{"time.dat": nil}
	for _, file := range e.sys.Experiment.DataFiles {
		results[file.Name] = nil
	}
	for _, file := range e.sys.Experiment.EventFiles {
		results[file.Name] = nil
	}
	for name := range results {
		path := filepath.Join(e.job.Dir, name)
		if results[name], _ = os.ReadFile(path); len(results[name]) == 0 || os.Remove(path) != nil {
			t.Fatalf("%s is missing or empty", name)
		}
	}
	return results
}

// mustRepeatOnTwoRanks runs the simulation that some Python builds, alone and on two ranks that both have cells.
func (e *neuronExport) mustRepeatOnTwoRanks(t *testing.T, build string) {
	t.Helper()
	two := e.onRanks(t, 2)
	e.mustDrive(t, build+"\nsimulation.run()")
	for _, file := range e.sys.Experiment.DataFiles {
		for i, column := range readColumns(t, filepath.Join(e.job.Dir, file.Name))[1:] {
			if slices.Min(column) == slices.Max(column) {
				t.Errorf("%s is constant, so the run is too short to show anything", file.Columns[i].Path)
			}
		}
	}
	want := e.takeResults(t)
	two.mustDrive(t, build+`
assert export.h.ParallelContext().nhost() == 2
assert any(section.name() != "spare" for section in export.h.allsec()), "a rank has no cells"
simulation.run()`)
	for name, got := range e.takeResults(t) {
		if !bytes.Equal(got, want[name]) {
			t.Errorf("%s on two ranks differs from that on one", name)
		}
	}
}

func TestNeuronCorpusNetworksRepeatOnTwoRanks(t *testing.T) {
	if testing.Short() {
		t.Skip("a long test")
	}
	folder := filepath.Join(testenv.Corpus(t), "models", "NetPyNEShowcase", "NeuroML2")
	// With gap junctions the ranks meet on every step, which is slow on a busy machine.
	for model, run := range map[string]string{"scaling/LEMS_Balanced.xml": "tstop=100", "LEMS_GJ.xml": "tstop=100, dt=0.1"} {
		t.Run(filepath.Base(model), func(t *testing.T) {
			e := exportToNeuron(t, filepath.Join(folder, model), noGUI)
			e.mustRepeatOnTwoRanks(t, "simulation = export.NeuronSimulation("+run+")")
		})
	}
}
