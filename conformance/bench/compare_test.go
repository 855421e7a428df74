package main

import (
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

func TestMedian(t *testing.T) {
	if odd, even := median([]float64{9, 1, 2}), median([]float64{9, 1, 2, 4}); odd != 2 || even != 3 {
		t.Errorf("medians %g and %g, want 2 and 3", odd, even)
	}
}
