package conformance_test

import (
	"errors"
	"fmt"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"testing"
	"time"

	"lemshub/conformance/testenv"
	"lemshub/conformance/tools"
	"lemshub/core"
	"lemshub/core/lems"
	"lemshub/core/system"
	"lemshub/exporters"
)

// sbmlCase is a model, for the targets that write it out as one set of equations.
type sbmlCase struct {
	model *lems.Model
	sys   *system.System
}

// sbmlLoad reads a fixture, after replacing each old text by the new one that follows it.
func sbmlLoad(t *testing.T, fixture string, edits ...string) sbmlCase {
	t.Helper()
	data, err := os.ReadFile(filepath.Join("testdata", fixture))
	if err != nil {
		t.Fatal(err)
	}
	text := string(data)
	for i := 0; i < len(edits); i += 2 {
		if !strings.Contains(text, edits[i]) {
			t.Fatalf("%s has no %q", fixture, edits[i])
		}
		text = strings.ReplaceAll(text, edits[i], edits[i+1])
	}
	path := filepath.Join(t.TempDir(), filepath.Base(fixture))
	if err := os.WriteFile(path, []byte(text), 0o666); err != nil {
		t.Fatal(err)
	}
	model, err := core.Load(path, core.LoadOptions{})
	return sbmlLower(t, model, err)
}

func sbmlLower(t *testing.T, model *lems.Model, err error) sbmlCase {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
	sys, err := system.Lower(model, system.Options{})
	if err != nil {
		t.Fatal(err)
	}
	return sbmlCase{model, sys}
}

// The shared fixtures get a step that puts no row on a jump, where either side would be right.
func sbmlCells(t *testing.T) sbmlCase {
	return sbmlLoad(t, "neuron/cells.xml", `length="50ms" step="0.0005ms"`, `length="20ms" step="0.0371ms"`,
		`spikeThresh value="0mV"`, `spikeThresh value="-1mV"`) // libRoadRunner would restart where the GHK law is 0/0
}

func sbmlNetwork(t *testing.T, edits ...string) sbmlCase {
	return sbmlLoad(t, "neuron/network.xml", append(edits, `step="0.001ms"`, `step="0.0371ms"`)...)
}

func (c sbmlCase) export(t *testing.T, to string) *exporters.Result {
	t.Helper()
	result, err := exporters.ExportSystem(t.Context(), c.model, c.sys, to, exporters.Options{Dir: filepath.Join(t.TempDir(), "it's here")})
	if err != nil {
		t.Fatal(err)
	}
	return result
}

func (c sbmlCase) mustRefuse(t *testing.T, to, why string) {
	t.Helper()
	dir := filepath.Join(t.TempDir(), "out")
	_, err := exporters.ExportSystem(t.Context(), c.model, c.sys, to, exporters.Options{Dir: dir})
	if _, refused := errors.AsType[*exporters.Refusal](err); !refused || !strings.Contains(err.Error(), why) || !strings.Contains(err.Error(), c.model.Path+":") {
		t.Errorf("got %v, want a refusal of %s with its place", err, why)
	}
	if _, err := os.Stat(dir); err == nil {
		t.Error("a refused export left a folder")
	}
}

// sbmlRun runs an export in its tool, and returns the folder of the results.
func sbmlRun(t *testing.T, to string, export *exporters.Result) (string, error) {
	t.Helper()
	job := tools.Job{Dir: filepath.Dir(export.Files[0]), Files: export.Files, Timeout: 5 * time.Minute}
	job.Home = filepath.Dir(filepath.Dir(testenv.Tool(t, "python3")))
	err := tools.Run(t.Context(), to, job)
	if missing, ok := errors.AsType[*tools.MissingError](err); ok {
		testenv.Skip(t, missing.Error())
	}
	return job.Dir, err
}

func (c sbmlCase) mustRunAndAgree(t *testing.T, to string, export *exporters.Result) {
	t.Helper()
	dir, err := sbmlRun(t, to, export)
	if err != nil {
		t.Fatal(err)
	}
	c.mustAgree(t, dir)
}

// sbmlMustBeValid asks libSBML or libSEDML, and takes not even a warning.
func sbmlMustBeValid(t *testing.T, paths ...string) {
	t.Helper()
	output, err := exec.CommandContext(t.Context(), testenv.Tool(t, "python3"), append([]string{"testdata/sbml/check.py"}, paths...)...).CombinedOutput()
	if strings.Contains(string(output), "ModuleNotFoundError") {
		testenv.Skip(t, "python-libsbml or python-libsedml is not installed; run `make tools`")
	}
	if err != nil {
		t.Fatalf("%v\n%s", err, output)
	}
	for fault := range strings.Lines(string(output)) {
		// NeuroML's channelDensityGHK2 declares a voltage that its formula does not have, and the export keeps both.
		if !strings.Contains(fault, "Warning 10513") || !strings.Contains(fault, "pOpen") {
			t.Error(fault)
		}
	}
}

func (c sbmlCase) simulate(t *testing.T) string {
	t.Helper()
	dir := t.TempDir()
	if _, err := core.Simulate(t.Context(), c.sys, core.SimulateOptions{Method: "adaptive", RelTolerance: 1e-10, Dir: dir}); err != nil {
		t.Fatal(err)
	}
	return dir
}

// sbmlTable reads a file of numbers, by column.
func sbmlTable(t *testing.T, path string) (columns [][]float64) {
	t.Helper()
	data, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	for line := range strings.Lines(string(data)) {
		for k, field := range strings.Fields(line) {
			x, err := strconv.ParseFloat(field, 64)
			if err != nil {
				t.Fatal(err)
			}
			if k == len(columns) {
				columns = append(columns, nil)
			}
			columns[k] = append(columns[k], x)
		}
	}
	return columns
}

// sbmlDifference tells where two series part by more than 0.01% of the second's largest size, or is empty.
func sbmlDifference(got, want []float64) string {
	if len(got) != len(want) {
		return fmt.Sprintf("has %d values, want %d", len(got), len(want))
	}
	size := 0.0
	for _, x := range want {
		size = max(size, math.Abs(x))
	}
	for i := range want {
		if !(math.Abs(got[i]-want[i]) <= 1e-4*size) {
			return fmt.Sprintf("has %g at row %d, want %g", got[i], i, want[i])
		}
	}
	return ""
}

func sbmlMustMatch(t *testing.T, got, want [][]float64) {
	t.Helper()
	if len(got) != len(want) || len(want) < 2 {
		t.Fatalf("got %d columns, want %d", len(got), len(want))
	}
	for k := range want {
		if difference := sbmlDifference(got[k], want[k]); difference != "" {
			t.Errorf("column %d %s", k, difference)
		}
	}
}

// mustAgree compares the files in a folder with the simulator's.
func (c sbmlCase) mustAgree(t *testing.T, dir string) {
	t.Helper()
	reference := c.simulate(t)
	for _, file := range c.sys.Experiment.DataFiles {
		sbmlMustMatch(t, sbmlTable(t, filepath.Join(dir, file.Name)), sbmlTable(t, filepath.Join(reference, file.Name)))
	}
	for _, file := range c.sys.Experiment.EventFiles {
		got, want := readEvents(t, dir, file), readEvents(t, reference, file)
		if len(want) == 0 {
			t.Errorf("%s has no events to compare", file.Name)
		}
		for _, source := range file.Sources {
			if difference := sbmlDifference(got[source.ID], want[source.ID]); difference != "" {
				t.Errorf("source %s of %s %s", source.ID, file.Name, difference)
			}
		}
	}
}
