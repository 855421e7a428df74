package conformance_test

import (
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"lemshub/exporters"
)

// fine is what the fixtures, with their short steps, must meet.
var fine = closeness{value: 0.01, drift: 0.002}

func readFixture(t *testing.T, name string) string {
	t.Helper()
	text, err := os.ReadFile(neuronFixture(name))
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}

// mustVary guards against a fixture that agrees because nothing happens in it.
func (e *neuronExport) mustVary(t *testing.T, constantColumns int) {
	t.Helper()
	var constant []string
	for _, file := range e.sys.Experiment.DataFiles {
		for i, column := range readColumns(t, filepath.Join(e.job.Dir, file.Name))[1:] {
			if slices.Min(column) == slices.Max(column) {
				constant = append(constant, file.Columns[i].Path)
			}
		}
	}
	if len(constant) != constantColumns {
		t.Errorf("these columns are constant, want %d: %q", constantColumns, constant)
	}
	for _, file := range e.sys.Experiment.EventFiles {
		if times := readEvents(t, e.job.Dir, file); len(times) != len(file.Sources) {
			t.Errorf("in %s only these sources have events: %v", file.Name, times)
		}
	}
}

func TestNeuronConductanceBasedCells(t *testing.T) {
	e := exportToNeuron(t, neuronFixture("cells.xml"), noGUI)
	e.checkUnits(t)
	e.run(t)
	e.mustAgree(t, fine)
	e.mustVary(t, 5)
	t.Run("template", func(t *testing.T) { e.mustDrive(t, readFixture(t, "template.py")) })
}

func TestNeuronNetwork(t *testing.T) {
	e := exportToNeuron(t, neuronFixture("network.xml"), exporters.Options{})
	e.checkUnits(t)
	t.Setenv("DISPLAY", "") // restores it afterwards; with a screen, the script would wait on its windows
	os.Unsetenv("DISPLAY")
	t.Run("interface", func(t *testing.T) { e.mustDrive(t, readFixture(t, "interface.py")) })
	e.run(t)
	e.mustAgree(t, fine)
	e.mustVary(t, 1)

	if times := readColumns(t, filepath.Join(e.job.Dir, "times", "t.dat"))[0]; len(times) != 60001 || math.Abs(times[60000]-0.06) > 1e-9 {
		t.Errorf("the times file has %d rows, and ends at %g", len(times), times[len(times)-1])
	}
	if ticks := readEvents(t, e.job.Dir, e.sys.Experiment.EventFiles[0])["10"]; len(ticks) != 6 {
		t.Errorf("the clock ticks at %v, want six times, the last at the very end", ticks)
	}
	if report, _ := os.ReadFile(filepath.Join(e.job.Dir, "report.NEURON.txt")); !strings.Contains(string(report), "\nSimulator=NEURON\n") {
		t.Errorf("the report is %q", report)
	}

	keepsTheTimes := func(t *testing.T) {
		t.Helper()
		if files, _ := filepath.Glob(filepath.Join(e.job.Dir, "times", "*")); len(files) != 1 || len(readColumns(t, files[0])[0]) != 60001 {
			t.Errorf("the earlier times file is not alone and whole, among %q", files)
		}
	}
	t.Run("a run that blows up fails", func(t *testing.T) {
		defer keepsTheTimes(t)
		err := e.drive(t, "s = export.NeuronSimulation(tstop=1)\nexport.h.m_adaptive_adex[0].tauw = 1e-7\ns.run()")
		if err == nil || !strings.Contains(err.Error(), "adex[0]/") {
			t.Errorf("got %v, want a failure that names the variable", err)
		}
	})
	t.Run("a file that cannot be saved fails", func(t *testing.T) {
		blocked := filepath.Join(e.job.Dir, "network.spikes")
		if os.Remove(blocked) != nil || os.Mkdir(blocked, 0o777) != nil {
			t.Fatal("cannot put a folder in the file's place")
		}
		if err := e.drive(t, "export.NeuronSimulation(tstop=1).run()"); err == nil {
			t.Error("a short run was saved")
		}
		keepsTheTimes(t)
		err := e.drive(t, "try:\n    export._main()\nexcept SystemExit as stop:\n    assert stop.code == 1\nelse:\n    assert False")
		if err != nil {
			t.Errorf("the script did not exit with 1: %v", err)
		}
	})
}

func TestNeuronPlainLEMS(t *testing.T) {
	e := exportToNeuron(t, neuronFixture("plain.xml"), noGUI)
	e.checkUnits(t)
	e.run(t)
	e.mustAgree(t, fine)
	e.mustVary(t, 2)

	columns := readColumns(t, filepath.Join(e.job.Dir, "plain.dat"))
	if first := columns[7][0]; math.Abs(first-1.15) > 1e-9 {
		t.Errorf("an initial value that reads a later one, and the root's, is %v, want 1.15", first)
	}
	if steps := columns[11][40000]; math.Abs(steps-10000) > 2 {
		t.Errorf("a condition that held for 10000 steps acted %v times", steps)
	}
}

func TestNeuronRecordsRowsThatAreMonthsApart(t *testing.T) {
	text := oneType(`<Parameter name="tau" dimension="time"/><Exposure name="x" dimension="none"/>`,
		`<StateVariable name="x" dimension="none" exposure="x"/><TimeDerivative variable="x" value="(1 - x) / tau"/>`, `tau="1.1e7s"`, []string{"x"})
	text = strings.Replace(text, `length="1ms" step="0.1ms" target="subject">`, `length="2.2e7s" step="1.1e7s" target="subject"><Meta for="jnml" method="adaptive"/>`, 1)
	path := filepath.Join(t.TempDir(), "slow.xml")
	if err := os.WriteFile(path, []byte(text), 0o666); err != nil {
		t.Fatal(err)
	}
	e := exportToNeuron(t, path, noGUI)
	e.run(t)
	got := readColumns(t, filepath.Join(e.job.Dir, "out.dat"))
	if len(got[0]) != 3 || got[0][2] != 2.2e7 || math.Abs(got[1][1]-(1-math.Exp(-1))) > 1e-4 || math.Abs(got[1][2]-(1-math.Exp(-2))) > 1e-4 {
		t.Errorf("got %v, want 1 - exp(-t / tau) at 0, tau and 2 tau", got)
	}
}

func TestNeuronVariableStep(t *testing.T) {
	e := exportToNeuron(t, neuronFixture("cvode.xml"), noGUI)
	e.run(t)
	e.mustAgree(t, fine)
	e.mustVary(t, 0)

	// Forward Euler at this step would be off by 2e-5.
	columns := readColumns(t, filepath.Join(e.job.Dir, "cvode.dat"))
	for row, time := range columns[0] {
		if want := math.Exp(-time / 0.01); math.Abs(columns[1][row]-want) > 2e-7 {
			t.Fatalf("the decay is %v at %g s, want %v", columns[1][row], time, want)
		}
	}
}

func moments(x []float64) (mean, deviation float64) {
	for _, value := range x {
		mean += value / float64(len(x))
	}
	for _, value := range x {
		deviation += (value - mean) * (value - mean) / float64(len(x))
	}
	return mean, math.Sqrt(deviation)
}

func TestNeuronRandomSources(t *testing.T) {
	e := exportToNeuron(t, neuronFixture("random.xml"), noGUI)
	e.checkUnits(t)
	e.run(t)
	file := e.sys.Experiment.EventFiles[0]
	spikes := readEvents(t, e.job.Dir, file)
	check := func(what string, x []float64, wantMean, wantDeviation, meanError float64) {
		t.Helper()
		if mean, deviation := moments(x); math.Abs(mean-wantMean) > meanError || math.Abs(deviation/wantDeviation-1) > 0.12 {
			t.Errorf("%s: mean %g and deviation %g, want %g and %g", what, mean, deviation, wantMean, wantDeviation)
		}
	}
	for id, want := range map[string][2]float64{"0": {0.005, 0.005}, "1": {0.005, 0.005}, "2": {0.004, 0.004 / math.Sqrt(12)}} {
		var intervals []float64
		for i, time := range spikes[id][1:] {
			intervals = append(intervals, time-spikes[id][i])
		}
		check("intervals of source "+id, intervals, want[0], want[1], 4*want[1]/math.Sqrt(10/want[0]))
	}
	// Each step keeps 0.99 of the distance from rest and adds up to 0.2 mV.
	columns := readColumns(t, filepath.Join(e.job.Dir, "random.dat"))
	for _, v := range columns[1:] {
		check("a membrane under noise", v[1000:], -0.05, 2e-4/math.Sqrt(12*(1-0.99*0.99)), 1e-4)
	}
	if spikes["0"][0] == spikes["1"][0] || columns[1][100] == columns[2][100] {
		t.Error("two instances share a stream")
	}

	for seed, wantSame := range map[int]bool{77: true, 78: false} {
		e.mustDrive(t, fmt.Sprintf("export.NeuronSimulation(tstop=100, seed=%d).run()", seed))
		if again := readEvents(t, e.job.Dir, file)["0"]; slices.Equal(again, spikes["0"][:len(again)]) != wantSame {
			t.Errorf("seed %d gives %v; the model's own, 77, gave %v", seed, again, spikes["0"][:len(again)])
		}
	}
	t.Run("noiseFromRandom", func(t *testing.T) {
		e.mustDrive(t, `
h, simulation = export.h, export.NeuronSimulation(tstop=1)
def stream():
    random = h.Random()
    random.Random123(1, 2, 3)
    random.negexp(1)
    return random
h.m_poisson_p[0].noiseFromRandom(stream())
simulation.advance()
assert abs(h.m_poisson_p[0].isi - 5 * stream().repick()) < 1e-9`)
	})
}
