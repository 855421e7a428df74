package conformance_test

import (
	"math"
	"path/filepath"
	"slices"
	"testing"

	"lemshub/conformance/testenv"
	"lemshub/conformance/tools"
	"lemshub/exporters"
	"lemshub/importers"
)

// Figure 8 of the LEMS paper: the two coupled circadian oscillators of Locke et al. (2008), here over four days.
func TestBioModelGoesFromSBMLToNeuron(t *testing.T) {
	const (
		rows      = 9601
		agreement = 1e-3 // of a species' range, in every row
	)
	home := filepath.Dir(filepath.Dir(testenv.Tool(t, "nrnivmodl")))
	sbml := filepath.Join(testenv.Corpus(t), "biomodels", "BIOMD0000000185", "BIOMD0000000185_url.xml")
	species := []string{"[X1]", "[Y1]", "[Z1]", "[V1]", "[X2]", "[Y2]", "[Z2]", "[V2]"}
	c := importedCase(t, sbml, importers.Options{Duration: "96", Step: "0.01", Record: species, Output: "clock.dat"})
	dir := t.TempDir()
	export := c.exportWith(t, "neuron", exporters.Options{Dir: dir, NoGUI: true})
	if err := tools.Run(t.Context(), "neuron", tools.Job{Dir: dir, Files: export.Files, Home: home}); err != nil {
		t.Fatal(err)
	}

	got, want := readColumns(t, filepath.Join(dir, "clock.dat")), c.firstTable(t)
	if len(got) != len(species)+1 || len(want) != len(got) || len(got[0]) != rows || len(want[0]) != rows {
		t.Fatalf("NEURON has %d columns of %d rows, and we have %d of %d", len(got), len(got[0]), len(want), len(want[0]))
	}
	for i, name := range append([]string{"time"}, species...) {
		worst := 0.0
		for row := range rows {
			worst = max(worst, math.Abs(got[i][row]-want[i][row]))
		}
		worst /= slices.Max(want[i]) - slices.Min(want[i])
		t.Logf("%s differs by at most %.2g of its range", name, worst)
		if !(worst <= agreement) {
			t.Errorf("%s is off by more than %g", name, agreement)
		}
		if i > 0 && peaks(got[i]) < 3 {
			t.Errorf("%s has %d peaks in four days", name, peaks(got[i]))
		}
	}
}

// peaks counts the turns from rising to falling; equal neighbours, which rounding makes, are passed over.
func peaks(x []float64) (count int) {
	x = slices.Compact(slices.Clone(x))
	for i := 1; i+1 < len(x); i++ {
		if x[i-1] < x[i] && x[i] > x[i+1] {
			count++
		}
	}
	return count
}
