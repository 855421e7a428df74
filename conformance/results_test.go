package conformance_test

import (
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"lemshub/core/system"
)

// closely is the share of a column's size within which an error-controlled tool must match the exact method.
const closely = 1e-4

// readFields reads a file's rows, which tabs part.
func readFields(t *testing.T, path string) (rows [][]string) {
	t.Helper()
	text, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	for line := range strings.Lines(string(text)) {
		rows = append(rows, strings.Split(strings.TrimSuffix(line, "\n"), "\t"))
	}
	return rows
}

func number(t *testing.T, text string) float64 {
	x, err := strconv.ParseFloat(text, 64)
	if err != nil {
		t.Fatal(err)
	}
	return x
}

// readColumns reads a data file.
func readColumns(t *testing.T, path string) (columns [][]float64) {
	t.Helper()
	text, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	for line := range strings.Lines(string(text)) {
		fields := strings.Fields(line)
		if columns == nil {
			columns = make([][]float64, len(fields))
		}
		if len(fields) != len(columns) {
			t.Fatalf("%s: a row has %d values, and the first %d", path, len(fields), len(columns))
		}
		for i, field := range fields {
			columns[i] = append(columns[i], number(t, field))
		}
	}
	return columns
}

// readEvents reads an event file into the times of each id.
func readEvents(t *testing.T, dir string, file *system.EventFile) map[string][]float64 {
	t.Helper()
	times := map[string][]float64{}
	for _, row := range readFields(t, filepath.Join(dir, file.Name)) {
		if len(row) != 2 {
			t.Fatalf("%s has the row %q", file.Name, row)
		}
		if file.TimeFirst {
			slices.Reverse(row)
		}
		times[row[0]] = append(times[row[0]], number(t, row[1]))
	}
	return times
}

// difference tells where two series part by more than a share of the second's largest size, or is empty.
func difference(got, want []float64, share float64) string {
	if len(got) != len(want) {
		return fmt.Sprintf("has %d values, want %d", len(got), len(want))
	}
	size := 0.0
	for _, x := range want {
		size = max(size, math.Abs(x))
	}
	for i := range want {
		if !(math.Abs(got[i]-want[i]) <= share*size) {
			return fmt.Sprintf("has %g at row %d, want %g", got[i], i, want[i])
		}
	}
	return ""
}

func mustMatch(t *testing.T, got, want [][]float64, share float64) {
	t.Helper()
	if len(got) != len(want) || len(want) < 2 {
		t.Fatalf("got %d columns, want %d", len(got), len(want))
	}
	for k := range want {
		if where := difference(got[k], want[k], share); where != "" {
			t.Errorf("column %d %s", k, where)
		}
	}
}

// mustAgree compares the files in a folder with the simulator's.
func (c subject) mustAgree(t *testing.T, dir string) {
	t.Helper()
	reference := c.simulate(t)
	for _, file := range c.sys.Experiment.DataFiles {
		mustMatch(t, readColumns(t, filepath.Join(dir, file.Name)), readColumns(t, filepath.Join(reference, file.Name)), closely)
	}
	for _, file := range c.sys.Experiment.EventFiles {
		got, want := readEvents(t, dir, file), readEvents(t, reference, file)
		if len(want) == 0 {
			t.Errorf("%s has no events to compare", file.Name)
		}
		for _, source := range file.Sources {
			if where := difference(got[source.ID], want[source.ID], closely); where != "" {
				t.Errorf("source %s of %s %s", source.ID, file.Name, where)
			}
		}
	}
}
