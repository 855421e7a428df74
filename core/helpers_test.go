package core_test

import (
	"math"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"lemshub/core"
	"lemshub/core/system"
)

// experiment wraps definitions in a model that runs the component "it" and records some paths in out.dat.
func experiment(definitions, length, step string, paths ...string) string {
	columns := ""
	for i, path := range paths {
		columns += `<OutputColumn id="c` + strconv.Itoa(i) + `" quantity="` + path + `"/>`
	}
	return `<Lems><Target component="sim"/><Include file="Cells.xml"/><Include file="Networks.xml"/><Include file="Simulation.xml"/>
` + definitions + `
<Simulation id="sim" length="` + length + `" step="` + step + `" target="it"><OutputFile id="out" fileName="out.dat">` + columns + `</OutputFile></Simulation></Lems>`
}

// solo defines "it" by the members and Dynamics of its type, which has the constant SEC.
func solo(members, dynamics string) string {
	return `<ComponentType name="solo"><Constant name="SEC" dimension="time" value="1s"/>` + members +
		`<Dynamics>` + dynamics + `</Dynamics></ComponentType><solo id="it"/>`
}

func lower(t testing.TB, dir, model string) (*system.System, error) {
	t.Helper()
	path := filepath.Join(dir, "model.xml")
	if err := os.WriteFile(path, []byte(model), 0o666); err != nil {
		t.Fatal(err)
	}
	loaded, err := core.Load(path, core.LoadOptions{})
	if err != nil {
		t.Fatal(err)
	}
	return system.Lower(loaded, system.Options{})
}

func simulateIn(t testing.TB, dir, model string, change ...func(*core.SimulateOptions)) error {
	t.Helper()
	sys, err := lower(t, dir, model)
	options := core.SimulateOptions{Dir: dir}
	for _, set := range change {
		set(&options)
	}
	if err == nil {
		_, err = core.Simulate(t.Context(), sys, options)
	}
	return err
}

func read(t testing.TB, dir, name string) string {
	t.Helper()
	data, err := os.ReadFile(filepath.Join(dir, name))
	if err != nil {
		t.Fatal(err)
	}
	return string(data)
}

// simulate returns the columns of out.dat after the time.
func simulate(t *testing.T, model string, change ...func(*core.SimulateOptions)) [][]float64 {
	t.Helper()
	dir := t.TempDir()
	if err := simulateIn(t, dir, model, change...); err != nil {
		t.Fatal(err)
	}
	var columns [][]float64
	for line := range strings.Lines(read(t, dir, "out.dat")) {
		for i, field := range strings.Fields(line)[1:] {
			x, err := strconv.ParseFloat(field, 64)
			if err != nil {
				t.Fatal(err)
			}
			if i == len(columns) {
				columns = append(columns, nil)
			}
			columns[i] = append(columns[i], x)
		}
	}
	return columns
}

func expect(t *testing.T, got []float64, want ...float64) {
	t.Helper()
	if !slices.EqualFunc(got, want, func(x, y float64) bool { return x == y || math.Abs(x-y) <= 2e-7*math.Abs(y) }) {
		t.Errorf("got %v, want %v", got, want)
	}
}
