package adaptive

import (
	"cmp"
	"math"

	"lemshub/core/flat"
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
	typical := flat.TypicalSize(integrated, m.Parameters)
	for _, v := range integrated {
		t.floor = append(t.floor, typicalShare*typical(v))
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
