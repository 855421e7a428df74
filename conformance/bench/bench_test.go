package main

import (
	"errors"
	"math"
	"testing"
)

func TestCompare(t *testing.T) {
	want := [][]float64{{0, -0.06, 0}, {1, 0.04, 0}}
	if largest, err := compareWithin([][]float64{{0, -0.06, 0}, {1, 0.040001, 0}}, want, tolerance); err != nil || math.Abs(largest-1e-5) > 1e-9 {
		t.Errorf("close tables: %g, %v; want 1e-5", largest, err)
	}
	for name, got := range map[string][][]float64{
		"a value off":        {{0, -0.06, 0}, {1, 0.0401, 0}},
		"a constant off":     {{0, -0.06, 0}, {1, 0.04, 1e-9}},
		"not a number":       {{0, math.NaN(), 0}, {1, 0.04, 0}},
		"a row missing":      {{0, -0.06, 0}},
		"a column missing":   {{0, -0.06}, {1, 0.04}},
		"nothing whatsoever": nil,
	} {
		if _, err := compareWithin(got, want, tolerance); err == nil {
			t.Errorf("%s passed for agreement", name)
		}
	}
}

// sawtooth falls after each period, for 1000 rows.
func sawtooth(period int) (table [][]float64) {
	for i := range 1001 {
		table = append(table, []float64{float64(i), float64(i % period)})
	}
	return table
}

func TestCompareSpikes(t *testing.T) {
	// The fourth spike is at 1000 in one, and beyond the end in the other.
	if shift, err := compareSpikes(sawtooth(250), sawtooth(253)); err != nil || shift != 0.009 {
		t.Errorf("close trains: %g, %v; want 0.009", shift, err)
	}
	for name, want := range map[string][][]float64{
		"a slower train": sawtooth(260), "no spike": sawtooth(2000), "a shorter run": sawtooth(250)[:900], "no rows": nil,
	} {
		if _, err := compareSpikes(sawtooth(250), want); err == nil {
			t.Errorf("%s passed for agreement", name)
		}
	}
}

func TestVerdicts(t *testing.T) {
	f := figure{work: "w", against: "p", goal: faster(3)}
	against := func(whole, compile float64) outcome {
		return outcome{sample{1, 0, 0.75, 20, 3}, sample{whole, compile, 2, 100, 1}, "alike"}
	}
	want := "| w | p | 3× faster | 3.50× | met | 0.250 + 0.750 = 1.00 s, 20 MB, n=3 | (10.0 +) 1.50 + 2.00 = 3.50 s, 100 MB, n=1 | alike |\n"
	if _, line := f.judge(against(13.5, 10), nil, false); line != want {
		t.Errorf("got %q, want %q", line, want)
	}
	for want, c := range map[string]struct {
		outcome
		err   error
		trial bool
	}{
		missed:      {outcome: against(12.5, 10)},
		failed:      {outcome: against(9, 0), err: errors.New("they differ")},
		notMeasured: {err: peerError{errors.New("it crashed")}},
		tried:       {outcome: against(9, 0), trial: true},
	} {
		if got, _ := f.judge(c.outcome, c.err, c.trial); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}

func TestChoosingRows(t *testing.T) {
	if chosen, err := choose("jneuroml,c", "hhnet"); err != nil || len(chosen) != 1 || chosen[0].against != "jNeuroML" {
		t.Errorf("got %d rows, %v; want hhnet against jNeuroML", len(chosen), err)
	}
	if _, err := choose("c,nets", ""); err == nil {
		t.Error("an unknown group passed")
	}
}

func TestMedian(t *testing.T) {
	if odd, even := median([]float64{9, 1, 2}), median([]float64{9, 1, 2, 4}); odd != 2 || even != 3 {
		t.Errorf("medians %g and %g, want 2 and 3", odd, even)
	}
}
