package adaptive

import (
	"cmp"
	"math"
	"slices"

	"lemshub/core/flat"
	"lemshub/core/internal/sparse"
)

const (
	// leastInertia makes an unknown keep its value while its equation does not depend on it.
	leastInertia = 1e-100
	// sharedInertia, as a share of the coupling, picks one solution where fast flows run in parallel: the one in
	// which they go by their rates.
	sharedInertia = 1e-8
	// maxRelaxations bounds the steps of one relaxation.
	maxRelaxations = 5000
)

// relaxation is what the unknowns need whose equations are infinitely fast flows.
type relaxation struct {
	rows     []int
	diagonal []int   // for each row, the index of its entry of the Jacobian
	coupling [][]int // for each row, those of the entries that tie it to one of the rows
	inertia  float64 // the reciprocal of a step along the flows; 0 for their rest
}

func newRelaxation(vars []*flat.Var, entries []sparse.Entry) *relaxation {
	r, places := &relaxation{}, map[int]int{}
	for row, v := range vars {
		if v.Relaxes {
			places[row], r.rows = len(r.rows), append(r.rows, row)
		}
	}
	if len(r.rows) == 0 {
		return nil
	}
	r.diagonal, r.coupling = make([]int, len(r.rows)), make([][]int, len(r.rows))
	for i, e := range entries {
		if !vars[e.Row].Relaxes || !vars[e.Column].Relaxes {
			continue
		}
		row, column := places[e.Row], places[e.Column]
		r.coupling[row], r.coupling[column] = append(r.coupling[row], i), append(r.coupling[column], i)
		if row == column {
			r.diagonal[row] = i
		}
	}
	return r
}

// regularise gives each flow its inertia, which changes the iterations but not their solution.
func (r *relaxation) regularise(jacobian []float64) {
	if r == nil {
		return
	}
	for k, entries := range r.coupling {
		strongest := 0.0
		for _, i := range entries {
			strongest = max(strongest, math.Abs(jacobian[i]))
		}
		jacobian[r.diagonal[k]] -= max(r.inertia, sharedInertia*strongest, leastInertia)
	}
}

// relax follows the fast flows to their rest, by linearly implicit Euler steps that grow while they are accurate.
// Newton's method alone would as soon find a rest that the flows lead away from.
func (s *Simulation) relax() {
	st, r, first := s.stepper, s.stepper.fast, len(s.model.States)
	y, now := slices.Clone(s.memory[:s.size]), s.now
	moved, step, miss := make([]float64, s.size), make([]float64, s.size), make([]float64, s.size)
	flows := func(at, out []float64) {
		s.place(s.now, at)
		s.lock.Run(0, 1, nil)
		copy(out, s.evaluate(now, at))
		clear(out[:first])
	}
	// solve sets step for an inertia, and returns its size in units of the tolerance.
	solve := func(inertia float64) (size float64) {
		r.inertia = inertia
		flows(y, step)
		st.updateJacobian(now, y)
		if st.realLU.Factor(frozen, st.jacobian) >= 0 {
			return math.NaN()
		}
		st.realLU.Solve(step)
		clear(step[:first])
		for _, i := range r.rows {
			size = max(size, math.Abs(step[i])*st.weight[i])
		}
		return size
	}
	defer func() { s.place(s.now, y) }()

	s.tolerance.weigh(st, y)
	size := solve(0)
	// A rate constant that passes through 0 leaves the direction open, so the flows are taken from just afterwards.
	if slices.ContainsFunc(r.diagonal, func(i int) bool { return st.jacobian[i] == -leastInertia }) {
		start, ahead := slices.Clone(y[:first]), 1e-12*s.end
		for i, rate := range s.evaluate(now, y)[:first] {
			if finite(rate) {
				y[i] += ahead * rate
			}
		}
		now += ahead
		defer copy(y, start)
		size = solve(0)
	}
	inertia := leastInertia
	for _, i := range r.diagonal {
		inertia = max(inertia, 2*math.Abs(st.jacobian[i]))
	}
	for round := 0; s.fault == nil && !(size <= newtonShare || round == 0 && size <= 0.1); round++ {
		if round == maxRelaxations {
			v := s.vars[slices.MaxFunc(r.rows, func(a, b int) int { return cmp.Compare(math.Abs(step[a]), math.Abs(step[b])) })]
			s.fail(v.Pos, "the fast flow of "+v.Path()+" does not come to rest", "a fast reaction needs a rate that falls to 0 as it proceeds")
		}
		flows(y, miss)
		for k, i := range r.rows {
			if miss[i] != 0 { // a longer step would run against a flow that speeds up
				inertia = max(inertia, 2*st.jacobian[r.diagonal[k]])
			}
		}
		accurate := finite(solve(inertia))
		for i := range y {
			moved[i] = y[i] + step[i]
		}
		flows(moved, miss)
		for _, i := range r.rows {
			miss[i] -= inertia * step[i]
		}
		st.realLU.Solve(miss)
		for _, i := range r.rows {
			accurate = accurate && math.Abs(miss[i]) <= 0.3*math.Abs(step[i])+st.reach[i]
		}
		if inertia *= 4; accurate {
			inertia = max(inertia/16, leastInertia)
			copy(y, moved)
			s.tolerance.weigh(st, y)
		}
		size = solve(0)
	}
}
