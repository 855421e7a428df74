package conformance_test

import (
	"math"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"lemshub/conformance/testenv"
	"lemshub/conformance/tools"
	"lemshub/core"
	"lemshub/core/system"
	"lemshub/exporters"
)

// neuronExport is a model and its export to NEURON, in a folder of its own.
type neuronExport struct {
	subject
	job tools.Job
}

func neuronFixture(name string) string { return filepath.Join("testdata", "neuron", name) }

func exportToNeuron(t *testing.T, path string, options exporters.Options) *neuronExport {
	t.Helper()
	home := filepath.Dir(filepath.Dir(testenv.Tool(t, "nrnivmodl")))
	c := load(t, path)
	options.Dir = t.TempDir()
	return &neuronExport{c, tools.Job{Dir: options.Dir, Files: c.exportWith(t, "neuron", options).Files, Home: home}}
}

var noGUI = exporters.Options{NoGUI: true}

// run runs the exported script.
func (e *neuronExport) run(t *testing.T) {
	t.Helper()
	if err := tools.Run(t.Context(), "neuron", e.job); err != nil {
		t.Fatal(err)
	}
}

// drive runs Python code that has the exported script as the module named export.
func (e *neuronExport) drive(t *testing.T, code string) error {
	t.Helper()
	module := strings.TrimSuffix(filepath.Base(e.job.Files[0]), ".py")
	code = "import importlib\nexport = importlib.import_module(" + strconv.Quote(module) + ")\n" + code
	if err := os.WriteFile(filepath.Join(e.job.Dir, "driver.py"), []byte(code), 0o666); err != nil {
		t.Fatal(err)
	}
	job := e.job
	job.Files = append([]string{"driver.py"}, job.Files...)
	return tools.Run(t.Context(), "neuron", job)
}

func (e *neuronExport) mustDrive(t *testing.T, code string) {
	t.Helper()
	if err := e.drive(t, code); err != nil {
		t.Fatal(err)
	}
}

// checkUnits runs NEURON's modlunit on every mod file.
func (e *neuronExport) checkUnits(t *testing.T) {
	t.Helper()
	for _, file := range e.job.Files {
		if filepath.Ext(file) != ".mod" {
			continue
		}
		if said, err := modlunit(t, file); err != nil {
			t.Errorf("modlunit %s: %v\n%s", filepath.Base(file), err, said)
		}
	}
}

// reference runs our simulator, and returns the folder of its results.
func (e *neuronExport) reference(t *testing.T) string {
	t.Helper()
	dir := t.TempDir()
	if _, err := core.Simulate(t.Context(), e.sys, core.SimulateOptions{Dir: dir}); err != nil {
		t.Fatal(err)
	}
	return dir
}

// closeness is how far two first-order methods may differ.
type closeness struct {
	value float64 // as a share of a column's range
	drift float64 // in time, as a share of the time since the start, beyond lagSteps
}

const (
	// lagSteps allows for the steps that a value or an event takes to pass between components, in either simulator.
	lagSteps = 4
	// strayShare of the rows may be farther off: NEURON records a potential before its reset, and we after.
	strayShare = 0.002
)

// strays counts the rows of a that have no value near them in b, at nearly the same time.
func (c closeness) strays(a, b []float64) int {
	low, high := slices.Min(b), slices.Max(b)
	allowed := c.value*(high-low) + 1e-6*max(-low, high)
	above := c.windowMaxima(b, 1)
	below := c.windowMaxima(b, -1)
	count := 0
	for i, x := range a {
		if !(x <= above[i]+allowed && x >= -below[i]-allowed) {
			count++
		}
	}
	return count
}

// windowMaxima gives, for each row, the largest of sign * x in the rows that count as simultaneous.
func (c closeness) windowMaxima(x []float64, sign float64) []float64 {
	maxima := make([]float64, len(x))
	var falling []int
	next := 0
	for i := range x {
		reach := lagSteps + int(c.drift*float64(i))
		for ; next < len(x) && next <= i+reach; next++ {
			for len(falling) > 0 && sign*x[falling[len(falling)-1]] <= sign*x[next] {
				falling = falling[:len(falling)-1]
			}
			falling = append(falling, next)
		}
		for falling[0] < i-reach {
			falling = falling[1:]
		}
		maxima[i] = sign * x[falling[0]]
	}
	return maxima
}

// differences compares every data and event file of NEURON's with the reference's. What skip holds is left out.
func (e *neuronExport) differences(t *testing.T, reference string, c closeness, skip map[any]bool) []string {
	t.Helper()
	var found []string
	step := e.sys.Experiment.Step
	for _, file := range e.sys.Experiment.DataFiles {
		got, want := readColumns(t, filepath.Join(e.job.Dir, file.Name)), readColumns(t, filepath.Join(reference, file.Name))
		if len(got) != len(want) || len(got[0]) != len(want[0]) {
			t.Fatalf("%s has %d columns of %d rows, want %d of %d", file.Name, len(got), len(got[0]), len(want), len(want[0]))
		}
		for row, time := range got[0] {
			if math.Abs(time-float64(row)*step) > step/100 {
				t.Fatalf("%s: row %d has the time %g", file.Name, row, time)
			}
		}
		for i, probe := range file.Columns {
			strays := max(c.strays(got[i+1], want[i+1]), c.strays(want[i+1], got[i+1]))
			if rows := len(want[0]); !skip[probe] && strays > lagSteps+int(strayShare*float64(rows)) {
				found = append(found, probe.Path+" is off in "+strconv.Itoa(strays)+" of "+strconv.Itoa(rows)+" rows")
			}
		}
	}
	for _, file := range e.sys.Experiment.EventFiles {
		got, want := readEvents(t, e.job.Dir, file), readEvents(t, reference, file)
		for _, probe := range file.Sources {
			if !skip[probe] && !c.sameEvents(got[probe.ID], want[probe.ID], e.sys.Experiment) {
				found = append(found, "the events of "+probe.Path+" differ: "+strconv.Itoa(len(got[probe.ID]))+" against "+strconv.Itoa(len(want[probe.ID])))
			}
		}
	}
	return found
}

// sameEvents allows one list an extra event so near the end that the other may have it just after.
func (c closeness) sameEvents(a, b []float64, run system.Experiment) bool {
	near := func(x, y float64) bool { return math.Abs(x-y) <= lagSteps*run.Step+c.drift*y }
	if len(a) < len(b) {
		a, b = b, a
	}
	if len(a) == len(b)+1 && near(a[len(b)], run.Length) {
		a = a[:len(b)]
	}
	return slices.EqualFunc(a, b, near)
}

func (e *neuronExport) mustAgree(t *testing.T, c closeness) {
	t.Helper()
	for _, difference := range e.differences(t, e.reference(t), c, nil) {
		t.Error(difference)
	}
}

func TestNeuronComparisonSeesDifferences(t *testing.T) {
	pulses := func(period, height float64) []float64 {
		x := make([]float64, 10000)
		for i := range x {
			if math.Mod(float64(i), period) > period-50 {
				x[i] = height
			}
		}
		return x
	}
	c, want := closeness{value: 0.01, drift: 0.002}, pulses(1000, 1)
	if n := c.strays(pulses(1001, 1.005), want); n > 0 {
		t.Errorf("%d rows stray in a trace within the tolerance", n)
	}
	for name, got := range map[string][]float64{"late": pulses(1010, 1), "tall": pulses(1000, 1.03), "NaN": pulses(1000, math.NaN())} {
		if n := c.strays(got, want); n < 100 {
			t.Errorf("only %d rows stray in the %s trace", n, name)
		}
	}
}
