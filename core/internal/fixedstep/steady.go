package fixedstep

import (
	"math"

	"lemshub/core/internal/kernel"
	"lemshub/core/system"
)

// assumeSteady notes each column that holds one value in all lanes, unless it is a state.
func (s *Simulation) assumeSteady() {
	s.steady = map[kernel.Column]float64{}
	for _, g := range s.groups {
		for _, v := range g.Unit.Vars {
			column := g.own[v.Index]
			if column == noColumn || v.Kind == system.State || v.Kind == system.ActiveRegime {
				continue
			}
			if values := s.machine.Values(column, g.Count); allSame(values) {
				s.steady[column] = values[0]
			}
		}
	}
	for _, column := range s.impulseColumns() {
		delete(s.steady, column)
	}
}

func allSame(values []float64) bool {
	for _, x := range values {
		if math.Float64bits(x) != math.Float64bits(values[0]) {
			return false
		}
	}
	return true
}

func (s *Simulation) checkAssumptions(graph *kernel.Graph) {
	for _, store := range graph.Stores {
		assumed, steady := s.steady[store.Column]
		if x, constant := store.Value.Constant(); steady && !(constant && allSame([]float64{x, assumed})) {
			delete(s.steady, store.Column)
			s.contradicted = true
		}
	}
}
