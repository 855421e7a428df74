package adaptive

import (
	"cmp"
	"math"

	"lemshub/core/flat"
	"lemshub/core/units"
)

const (
	defaultRelative = 1e-8
	// With no absolute tolerance given, a variable is held to the relative one down to this share of the largest
	// size that it has had, or of the smallest that is usual in its dimension.
	peakShare, typicalShare = 1e-4, 1e-4
)

// tolerance decides the error allowed in each variable. One absolute tolerance cannot suit a model in SI units,
// with volts beside nanosiemens; so by default each variable has its own.
type tolerance struct {
	relative, absolute float64
	floor              []float64
	vars               []*flat.Var
}

func newTolerance(options Options, m *flat.Model, integrated []*flat.Var) *tolerance {
	t := &tolerance{relative: max(options.RelTolerance, 1e-14), absolute: options.AbsTolerance, vars: integrated}
	if options.RelTolerance == 0 {
		t.relative = defaultRelative
	}
	smallest := func(vars []*flat.Var) map[units.Dimension]float64 {
		sizes := map[units.Dimension]float64{}
		for _, v := range vars {
			if size := math.Abs(v.Value); size > 0 && (sizes[v.Dimension] == 0 || size < sizes[v.Dimension]) {
				sizes[v.Dimension] = size
			}
		}
		return sizes
	}
	states, parameters := smallest(integrated), smallest(m.Parameters)
	for _, v := range integrated {
		typical := 1.0
		if size := math.Abs(v.Value); size > 0 {
			typical = size
		} else if size := states[v.Dimension]; size > 0 {
			typical = size
		} else if size := parameters[v.Dimension]; size > 0 {
			typical = size
		}
		t.floor = append(t.floor, typicalShare*min(max(typical, 1e-100), 1))
	}
	return t
}

// weigh sets the stepper's tolerances for a step from y.
func (t *tolerance) weigh(s *stepper, y []float64) {
	for i, x := range y {
		size := math.Abs(x)
		if !finite(size) {
			s.weight[i], s.reach[i] = 0, 0
			continue
		}
		t.floor[i] = max(t.floor[i], peakShare*size)
		s.weight[i], s.reach[i] = 1/(cmp.Or(t.absolute, t.relative*t.floor[i])+t.relative*size), 0.01*t.floor[i]
	}
}

// raise lifts a variable's floor towards the highest in its dimension, so that one which is only the rounding noise
// of a difference of large terms does not drive the step to nothing. It reports any change.
func (t *tolerance) raise(i int) bool {
	highest := t.floor[i]
	for k, v := range t.vars {
		if v.Dimension == t.vars[i].Dimension {
			highest = max(highest, t.floor[k])
		}
	}
	before := t.floor[i]
	t.floor[i] = min(100*before, highest)
	return t.absolute == 0 && t.floor[i] > before
}
