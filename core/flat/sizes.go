package flat

import (
	"cmp"
	"math"

	"lemshub/core/units"
)

// TypicalSize returns a guess of how large each integrated variable is, for absolute tolerances: as at the start or,
// if that is 0, as the least of the others of its dimension, or else of the parameters. No guess is above 1.
func TypicalSize(integrated, parameters []*Var) func(*Var) float64 {
	ofOthers, ofParameters := leastSizes(integrated), leastSizes(parameters)
	return func(v *Var) float64 {
		for _, size := range []float64{math.Abs(v.Value), ofOthers[v.Dimension], ofParameters[v.Dimension]} {
			if size > 0 {
				return min(max(size, 1e-100), 1)
			}
		}
		return 1
	}
}

func leastSizes(vars []*Var) map[units.Dimension]float64 {
	sizes := map[units.Dimension]float64{}
	for _, v := range vars {
		if size := math.Abs(v.Value); size > 0 {
			sizes[v.Dimension] = min(size, cmp.Or(sizes[v.Dimension], size))
		}
	}
	return sizes
}
