package units

import "testing"

// FuzzParse wants a value, or a problem that lies within the text and has a hint.
func FuzzParse(f *testing.F) {
	for _, seed := range []string{"1mV", " -2.5e-3 mV ", "1,5mV", "NaN", "1e999", "2e", "µV"} {
		f.Add(seed, true)
	}
	table, voltage := &Table{}, Dimension{M: 1, L: 2, T: -3, I: -1}
	table.AddUnit(Unit{Symbol: "mV", Dimension: voltage, Power: -3, Scale: 1})
	f.Fuzz(func(t *testing.T, text string, anyDimension bool) {
		want := &voltage
		if anyDimension {
			want = nil
		}
		if _, _, problem := table.Parse(text, want); problem != nil && (problem.Offset < 0 || problem.Offset > len(text) || problem.Hint == "") {
			t.Errorf("got %+v", problem)
		}
	})
}
