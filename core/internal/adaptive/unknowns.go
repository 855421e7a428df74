package adaptive

import (
	"math"
	"slices"

	"lemshub/core/flat"
)

// frozen is a shift so large that the differential variables stay put while the others are solved for.
const frozen = 1e60

// solveUnknowns brings the algebraic variables to their equations.
func (s *Simulation) solveUnknowns() {
	if fast := s.stepper.fast; fast != nil {
		fast.inertia = frozen
		s.newton()
		s.relax()
		fast.inertia = 0
	}
	s.newton()
}

// newton solves for the algebraic variables by Newton's method with damping.
func (s *Simulation) newton() {
	first := len(s.model.States)
	if first == s.size || s.fault != nil {
		return
	}
	st, y := s.stepper, slices.Clone(s.memory[:s.size])
	step, next, moved := make([]float64, s.size), make([]float64, s.size), make([]float64, s.size)
	// correction is the size of the Newton step from a point, with the factors at hand.
	correction := func(at, out []float64) float64 {
		copy(s.memory, at)
		s.lock.Run(0, 1, nil)
		copy(out, s.evaluate(s.now, at))
		clear(out[:first])
		st.realLU.Solve(out)
		clear(out[:first])
		size := 0.0
		for i := first; i < s.size; i++ {
			if e := math.Abs(out[i]) * st.weight[i]; !(e <= size) {
				size, st.culprit = e, i
			}
		}
		return size
	}
	for round := range 200 {
		s.tolerance.weigh(st, y)
		copy(s.memory, y)
		s.lock.Run(0, 1, nil)
		st.updateJacobian(s.now, y)
		size := math.NaN()
		if st.culprit = st.realLU.Factor(frozen, st.jacobian); st.culprit < 0 {
			size = correction(y, step)
		}
		if size <= 0.1 && round == 0 { // leave it, lest a located crossing be undone
			return
		}
		if !finite(size) { // a guess on a singular point, as 0 is for x^2 = 4
			for i := first; i < s.size; i++ {
				y[i] += 0.1*math.Abs(y[i]) + math.Pow10(round%12-6)*(1+0.01*float64(i%7))
			}
			continue
		}
		for damping := 1.0; ; damping /= 2 {
			for i := range y {
				moved[i] = y[i] + damping*step[i]
			}
			if size <= newtonShare || damping < 1e-12 || correction(moved, next) < size {
				break
			}
		}
		if copy(y, moved); size <= newtonShare {
			copy(s.memory, y)
			return
		}
	}
	v := s.vars[max(st.culprit, first)]
	s.fail(v.Pos, "the algebraic equations have no solution for "+v.Path()+" that can be found", "see that they determine it, and start it nearer to its value")
}

// startUnknowns solves the equations in turn with OnStart's other assignments, which may use their results.
func (s *Simulation) startUnknowns() {
	if len(s.model.Unknowns) == 0 {
		return
	}
	repeatable := slices.DeleteFunc(slices.Clone(s.model.Start), func(step flat.Step) bool {
		return step.Var.Kind == flat.Unknown || step.Value.Calls("random")
	})
	for range 100 {
		s.solveUnknowns()
		s.derive.Run(0, 1, nil)
		if !s.run(repeatable) {
			return
		}
	}
}
