// Package networks_test compares the statistics of large imported networks with those of Brian 2 scripts of our own.
package networks_test

import (
	"fmt"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"lemshub/conformance/testenv"
	"lemshub/conformance/tools"
	"lemshub/core"
	"lemshub/core/lems"
	"lemshub/core/system"
	"lemshub/exporters"
	"lemshub/importers"
)

// trains has the spike times of each cell that fired.
type trains map[string][]float64

func (trains) Row(float64, []float64) error { return nil }

func (s trains) Event(file, source int, t float64) {
	cell := fmt.Sprint(file, " ", source)
	s[cell] = append(s[cell], t)
}

// read adds lines of a time and a cell.
func (s trains) read(t *testing.T, population, text string) trains {
	for line := range strings.Lines(text) {
		var time float64
		var cell string
		if _, err := fmt.Sscan(line, &time, &cell); err != nil {
			t.Fatalf("%q: %v", line, err)
		}
		s[population+cell] = append(s[population+cell], time)
	}
	return s
}

// rate is the mean over all cells, in a span of time.
func (s trains) rate(cells int, from, to float64) float64 {
	count := 0
	for _, train := range s {
		for _, t := range train {
			if t > from && t <= to {
				count++
			}
		}
	}
	return float64(count) / float64(cells) / (to - from)
}

// intervals gives the mean of all intervals, and the mean coefficient of variation of the cells that have several.
func (s trains) intervals() (mean, variation float64) {
	var intervals, cells float64
	for _, train := range s {
		n, span := float64(len(train)-1), train[len(train)-1]-train[0]
		if mean, intervals = mean+span, intervals+n; n < 2 {
			continue
		}
		squares := 0.0
		for i, t := range train[1:] {
			squares += math.Pow(t-train[i]-span/n, 2)
		}
		variation, cells = variation+math.Sqrt(squares/n)/(span/n), cells+1
	}
	return mean / intervals, variation / cells
}

func corpus(t *testing.T) string {
	if testing.Short() {
		t.Skip("large networks take minutes")
	}
	return testenv.Corpus(t)
}

func must[T any](value T, err error) func(*testing.T) T {
	return func(t *testing.T) T {
		t.Helper()
		if err != nil {
			t.Fatal(err)
		}
		return value
	}
}

func reference(t *testing.T, arguments ...any) trains {
	command := exec.CommandContext(t.Context(), testenv.Python(t, "brian2"), strings.Fields(fmt.Sprintln(append([]any{"testdata/reference.py"}, arguments...)...))...)
	command.Stderr = os.Stderr
	return trains{}.read(t, "", string(must(command.Output())(t)))
}

func simulate(t *testing.T, model *lems.Model) trains {
	spikes := trains{}
	must(core.Stream(t.Context(), must(system.Lower(model, system.Options{}))(t), spikes, core.SimulateOptions{Threads: 1}))(t)
	return spikes
}

func near(t *testing.T, what string, got, want, share float64) {
	t.Helper()
	if t.Logf("%s: %.4g beside %.4g", what, got, want); !(math.Abs(got-want) <= share*want) {
		t.Errorf("%s differs by more than %g%%", what, 100*share)
	}
}

const brunelCells, brunelSettled = 12500, 0.05

func importBrunel(t *testing.T, name string, seconds float64) *importers.Result {
	return must(importers.Import(filepath.Join(corpus(t), "nineml/catalog/network/Brunel2000", name+".xml"),
		importers.Options{Duration: fmt.Sprint(seconds, "s"), Step: "0.1ms", Record: []string{"Exc/spike_output", "Inh/spike_output"}}))(t)
}

func TestBrunelBesideBrian(t *testing.T) {
	const seconds = 0.15
	for name, c := range map[string]struct{ g, external, inhibitory float64 }{
		"AI": {5, 52638.7, 250}, "SR": {3, 52638.7, 1000}, "SIfast": {6, 105277.4, 250}, "SIslow": {4.5, 23687.4, 250},
	} {
		t.Run(name, func(t *testing.T) {
			imported := importBrunel(t, name, seconds)
			want := reference(t, "brunel", seconds, c.g, c.external, c.inhibitory).rate(brunelCells, brunelSettled, seconds)
			near(t, "the rate", simulate(t, must(imported.Load())(t)).rate(brunelCells, brunelSettled, seconds), want, 0.05)
		})
	}
}

// The catalogue's external rates are e times the paper's. With the paper's, its rate must come out.
func TestBrunelBesideThePaper(t *testing.T) {
	const seconds, published = 0.25, 37.7
	text := strings.ReplaceAll(string(importBrunel(t, "AI", seconds).LEMS), "52638.7053487", fmt.Sprint(52638.7053487/math.E))
	model := must(lems.Parse("AI.xml", []byte(text), lems.LoadOptions{}))(t)
	near(t, "the rate", simulate(t, model).rate(brunelCells, brunelSettled, seconds), published, 0.05)
}

func TestBretteBesideBrian(t *testing.T) {
	const cells, seconds = 4000, 1
	folder := filepath.Join(corpus(t), "spineml")
	want := reference(t, "brette", seconds)
	compare := func(t *testing.T, got trains) {
		near(t, "the rate", got.rate(cells, 0, seconds), want.rate(cells, 0, seconds), 0.05)
		mean, variation := got.intervals()
		wantMean, wantVariation := want.intervals()
		near(t, "the mean interval", mean, wantMean, 0.05)
		near(t, "the intervals' variation", variation, wantVariation, 0.05)
	}
	for name, file := range map[string]string{
		"post-synapses": "Brette Benchmark/Brette_Benchmark_Experiment.xml",
		"PyNN neurons":  "Brette Benchmark (PyNN Neurons)/Brette_Benchmassrk_PyNN_Experiment.xml",
	} {
		model := must(must(importers.Import(filepath.Join(folder, file), importers.Options{}))(t).Load())(t)
		t.Run(name, func(t *testing.T) { compare(t, simulate(t, model)) })
		t.Run(name+", exported", func(t *testing.T) {
			testenv.Tool(t, "c++")
			dir, spikes := t.TempDir(), trains{}
			exported := must(exporters.Export(t.Context(), model, "brian2", exporters.Options{Dir: dir, NoGUI: true}))(t)
			if err := tools.Run(t.Context(), "brian2", tools.Job{Dir: dir, Files: exported.Files}); err != nil {
				t.Fatal(err)
			}
			for _, path := range must(filepath.Glob(filepath.Join(dir, "*.spikes")))(t) {
				spikes.read(t, path, string(must(os.ReadFile(path))(t)))
			}
			compare(t, spikes)
		})
	}
}
