package conformance_test

import (
	"errors"
	"math"
	"os"
	"path/filepath"
	"slices"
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

// scalarTargets are those that write out each equation, and whose drivers make the output files.
var scalarTargets = []string{"xpp", "modelica"}

func scalarLoad(t *testing.T, path string) (*lems.Model, *system.System) {
	t.Helper()
	model, err := core.Load(path, core.LoadOptions{})
	if err != nil {
		t.Fatal(err)
	}
	sys, err := system.Lower(model, system.Options{})
	if err != nil {
		t.Fatal(err)
	}
	return model, sys
}

// scalarRun exports a system and runs it in the real tool. It returns the folder of the results.
func scalarRun(t *testing.T, model *lems.Model, sys *system.System, target string) (string, error) {
	t.Helper()
	t.Setenv("PATH", filepath.Join(testenv.Root(t), ".tools", "bin")+string(os.PathListSeparator)+os.Getenv("PATH"))
	dir := t.TempDir()
	result, err := exporters.ExportSystem(t.Context(), model, sys, target, exporters.Options{Dir: dir})
	if err != nil {
		return dir, err
	}
	err = tools.Run(t.Context(), target, tools.Job{Dir: dir, Files: result.Files, Timeout: 2 * time.Minute})
	if missing, ok := errors.AsType[*tools.MissingError](err); ok {
		testenv.Skip(t, missing.Error())
	}
	return dir, err
}

func scalarRead(t *testing.T, dir, name string) (rows [][]string) {
	t.Helper()
	text, err := os.ReadFile(filepath.Join(dir, name))
	if err != nil {
		t.Fatal(err)
	}
	for line := range strings.Lines(string(text)) {
		rows = append(rows, strings.Split(strings.TrimRight(line, "\t\n"), "\t"))
	}
	return rows
}

func scalarNumber(t *testing.T, text string) float64 {
	t.Helper()
	x, err := strconv.ParseFloat(text, 64)
	if err != nil {
		t.Fatal(err)
	}
	return x
}

// scalarCompare holds every row of every column to a share of its size in the reference, and events to half a step.
func scalarCompare(t *testing.T, sys *system.System, dir string, tolerance float64) {
	t.Helper()
	reference := t.TempDir()
	if _, err := core.Simulate(t.Context(), sys, core.SimulateOptions{Method: "adaptive", Dir: reference}); err != nil {
		t.Fatal(err)
	}
	both := func(name string) (got, want [][]string) {
		got, want = scalarRead(t, dir, name), scalarRead(t, reference, name)
		if len(got) != len(want) || len(want) == 0 || len(got[0]) != len(want[0]) {
			t.Fatalf("%s has %d rows, want %d, or their lengths differ", name, len(got), len(want))
		}
		return got, want
	}
	for _, file := range sys.Experiment.DataFiles {
		got, want := both(file.Name)
		for column := range want[0] {
			size, worst, where := 0.0, 0.0, 0
			for i, row := range want {
				x := scalarNumber(t, row[column])
				if size = max(size, math.Abs(x)); !(math.Abs(scalarNumber(t, got[i][column])-x) <= worst) {
					worst, where = math.Abs(scalarNumber(t, got[i][column])-x), i
				}
			}
			if !(worst <= tolerance*size+1e-20) {
				t.Errorf("%s, column %d (%s): %s at t = %s, want %s", file.Name, column, file.Columns[max(column-1, 0)].Path, got[where][column], want[where][0], want[where][column])
			}
		}
	}
	for _, file := range sys.Experiment.EventFiles {
		got, want := both(file.Name)
		id, when := 0, 1
		if file.TimeFirst {
			id, when = 1, 0
		}
		for _, rows := range [][][]string{got, want} {
			slices.SortStableFunc(rows, func(a, b []string) int { return strings.Compare(a[id], b[id]) })
		}
		for i, row := range want {
			if got[i][id] != row[id] || !(math.Abs(scalarNumber(t, got[i][when])-scalarNumber(t, row[when])) < sys.Experiment.Step/2) {
				t.Errorf("%s has the event %v, want %v", file.Name, got[i], row)
			}
		}
	}
}
