package adaptive

import (
	"math"

	"lemshub/core/internal/sparse"
)

const (
	maxIterations = 8
	// newtonShare is the part of the tolerance that is left to Newton's iteration. It is small because the error
	// estimate is that of the dense output, and the ends of steps are far more accurate.
	newtonShare = 0.003
	// defectAt is about where the collocation polynomial strays furthest from a stiff solution.
	defectAt = 0.85
)

// equations is what the stepper integrates: M y' = f(t, y), with ones and then zeros on M's diagonal.
type equations interface {
	// evaluate returns f. The result is valid until the next call.
	evaluate(t float64, y []float64) []float64
	// differentiate returns the Jacobian's entries.
	differentiate(t float64, y []float64) []float64
}

// thrift says how long a factorisation is kept: while the step could grow by less than a factor, and while
// Newton's iteration contracts at least so well.
type thrift struct{ idleGrowth, worstContraction float64 }

// thriftFor gives up some length of step, and some iterations, where a factorisation costs far more than they do.
func thriftFor(pattern *sparse.Pattern) thrift {
	if pattern.Effort() > 5 {
		return thrift{2, 0.05}
	}
	return thrift{1.2, 0.001}
}

// stepper tries single steps.
type stepper struct {
	*tableau
	equations
	differential int
	weight       []float64 // the reciprocal of each variable's tolerance
	reach        []float64 // how far each variable may be nudged off a singular point
	trial        *arc      // the step being tried
	previous     *arc      // the last one taken, whose continuation is the first guess
	continues    bool
	fast         *relaxation // nil if no unknown relaxes

	realLU     *sparse.LU[float64]
	pairLU     *sparse.LU[complex128]
	jacobian   []float64
	current    bool    // the Jacobian is that of the step's start
	stale      bool    // it should be computed again
	factoredAt float64 // the step size, or 0
	thrift

	startRate, y, realW, realB []float64
	pairW, pairB               []complex128
	stageRates                 [3][]float64
	contraction                float64 // how fast the last iteration converged
	slack                      float64 // error left over per size of the last correction
	iterations                 int
	culprit                    int  // the variable that did worst in the last failure
	overflowed                 bool // the last failure was a rate that is not finite
}

func newStepper(e equations, size, differential int, entries []sparse.Entry) *stepper {
	pattern := sparse.Analyse(size, differential, entries)
	vector := func() []float64 { return make([]float64, size) }
	return &stepper{
		tableau: newTableau(), equations: e, differential: differential, weight: vector(), reach: vector(), trial: newArc(size), previous: newArc(size),
		realLU: sparse.NewReal(pattern), pairLU: sparse.NewComplex(pattern), jacobian: make([]float64, len(entries)), stale: true, slack: 1,
		stageRates: [3][]float64{vector(), vector(), vector()}, thrift: thriftFor(pattern),
		startRate: vector(), y: vector(), realW: vector(), realB: vector(), pairW: make([]complex128, size), pairB: make([]complex128, size),
	}
}

// begin sets where the next step starts.
func (s *stepper) begin(t float64, y []float64) {
	s.trial.t, s.trial.h, s.current = t, 0, false
	copy(s.trial.start, y)
	copy(s.startRate, s.evaluate(t, s.trial.start))
}

// restart forgets the last step, after a jump.
func (s *stepper) restart() { s.continues, s.stale = false, true }

// accept makes the step that was tried the previous one.
func (s *stepper) accept() {
	s.trial, s.previous, s.continues = s.previous, s.trial, true
	s.stale = s.contraction > s.worstContraction
}

func (s *stepper) updateJacobian(t float64, y []float64) {
	for i, x := range s.differentiate(t, y) {
		if s.jacobian[i] = x; !finite(x) { // a root at zero; Newton's iteration needs only an approximation
			s.jacobian[i] = 0
		}
	}
	s.fast.regularise(s.jacobian)
	s.factoredAt = 0
}

// try takes a step of size h, and returns its error in units of the tolerance, or +Inf if it found no solution.
func (s *stepper) try(h float64) float64 {
	a := s.trial
	if s.stale && !s.current {
		a.h = 0
		for i, y := range a.start {
			s.y[i] = y + s.nudge(i, h)
		}
		if s.fast != nil && !s.continues { // a rate constant may be 0 at this instant alone
			s.updateJacobian(a.t+0.01*h, s.y)
		} else {
			s.updateJacobian(a.t, s.y)
		}
		s.current = true
	}
	a.h, s.overflowed = h, false
	if s.factor(h) && s.iterate() {
		return max(s.defect(0), s.defect(defectAt))
	}
	s.stale, s.slack = true, 1
	return math.Inf(1)
}

// nudge is a small move along the solution, after a jump. An event stops the state exactly on a threshold, where
// rates such as x / (1 - exp(-x)) are 0/0, and their derivatives nothing but rounding noise.
func (s *stepper) nudge(i int, h float64) float64 {
	switch {
	case s.continues || i >= s.differential:
		return 0
	case !finite(s.startRate[i]):
		return s.reach[i]
	}
	return min(max(0.01*h*s.startRate[i], -s.reach[i]), s.reach[i])
}

func (s *stepper) factor(h float64) bool {
	if h == s.factoredAt {
		return true
	}
	singular := s.realLU.Factor(s.realRoot/h, s.jacobian)
	if singular < 0 {
		singular = s.pairLU.Factor(scale(s.complexRoot, 1/h), s.jacobian)
	}
	if s.factoredAt = h; singular >= 0 {
		s.factoredAt, s.culprit = 0, singular
	}
	return singular < 0
}

func (s *stepper) guess() {
	a, p := s.trial, s.previous
	if !s.continues || a.h > 8*p.h {
		for i := range a.start {
			z := s.nudge(i, a.h)
			a.stages[0][i], a.stages[1][i], a.stages[2][i] = z, z, z
		}
	} else {
		from, _ := s.weights((a.t - p.t) / p.h)
		for k, c := range s.nodes {
			to, _ := s.weights((a.t + c*a.h - p.t) / p.h)
			p.combine(a.stages[k], [3]float64{to[0] - from[0], to[1] - from[1], to[2] - from[2]})
		}
	}
	if s.fast != nil { // where the equations leave these open, a guess would never be corrected
		for _, i := range s.fast.rows {
			a.stages[0][i], a.stages[1][i], a.stages[2][i] = 0, 0, 0
		}
	}
	s.transform(s.realW, s.pairW, a.stages)
}

// transform takes three stages into the method's eigenvectors.
func (t *tableau) transform(single []float64, pair []complex128, stages [3][]float64) {
	n, r, p := len(single), t.realLeft, t.pairLeft
	pair, z0, z1, z2 := pair[:n], stages[0][:n], stages[1][:n], stages[2][:n]
	for i := range single {
		x, y, z := z0[i], z1[i], z2[i]
		single[i], pair[i] = r[0]*x+r[1]*y+r[2]*z, scale(p[0], x)+scale(p[1], y)+scale(p[2], z)
	}
}

func scale(z complex128, x float64) complex128 { return complex(real(z)*x, imag(z)*x) }

// iterate solves the collocation equations by a simplified Newton iteration.
func (s *stepper) iterate() bool {
	s.guess()
	s.slack, s.contraction = math.Pow(max(s.slack, 1e-16), 0.8), 0
	last := 0.0
	for s.iterations = 1; s.iterations <= maxIterations; s.iterations++ {
		size := s.correct()
		if !finite(size) {
			return false
		}
		if s.iterations > 1 && size > 1e-4*newtonShare { // below that, rounding decides the ratio
			s.contraction = size / last
			s.slack = s.contraction / (1 - s.contraction)
			if s.contraction >= 0.99 || s.slack*size*math.Pow(s.contraction, float64(maxIterations-s.iterations)) > newtonShare {
				return size <= newtonShare
			}
		}
		if last = size; s.slack*size <= newtonShare {
			return true
		}
	}
	return false
}

// correct makes one Newton correction to the stages, and returns its size.
func (s *stepper) correct() float64 {
	a, n := s.trial, len(s.y)
	for k, c := range s.nodes {
		y, start, kept := s.y[:n], a.start[:n], s.stageRates[k][:n]
		for i, z := range a.stages[k][:n] {
			y[i] = start[i] + z
		}
		for i, rate := range s.evaluate(a.t+c*a.h, y)[:n] {
			if kept[i] = rate; !finite(rate) {
				s.culprit, s.overflowed = i, true
				return rate
			}
		}
	}
	realW, realB, pairW, pairB := s.realW[:n], s.realB[:n], s.pairW[:n], s.pairB[:n]
	s.transform(realB, pairB, s.stageRates)
	realShift, pairShift := s.realRoot/a.h, scale(s.complexRoot, 1/a.h)
	for i, w := range realW[:s.differential] {
		realB[i] -= realShift * w
		pairB[i] -= pairShift * pairW[i]
	}
	s.realLU.Solve(realB)
	s.pairLU.Solve(pairB)

	size, weight := 0.0, s.weight[:n]
	z0, z1, z2, r, p := a.stages[0][:n], a.stages[1][:n], a.stages[2][:n], s.realRight, s.pairRight
	for i, b := range realB {
		w, v := realW[i]+b, pairW[i]+pairB[i]
		realW[i], pairW[i] = w, v
		z0[i], z1[i], z2[i] = r[0]*w+2*real(p[0]*v), r[1]*w+2*real(p[1]*v), r[2]*w+2*real(p[2]*v)
		if change := (math.Abs(b) + 2*math.Abs(real(pairB[i])) + math.Abs(imag(pairB[i]))) * weight[i]; !(change <= size) {
			size, s.culprit = change, i
		}
	}
	return size
}

// defect measures how far the collocation polynomial is from solving the equations at θ, as the displacement
// that would make up for it. At 0 this is the method's usual embedded estimate. Within the step it also catches
// stiff and algebraic variables that are right at the nodes and wrong between them.
func (s *stepper) defect(theta float64) float64 {
	a := s.trial
	value, slope := s.weights(theta)
	rates := s.startRate
	if theta > 0 {
		a.at(s.y, value)
		rates = s.evaluate(a.t+theta*a.h, s.y)
	}
	a.combine(s.realB, [3]float64{slope[0] / a.h, slope[1] / a.h, slope[2] / a.h})
	clear(s.realB[s.differential:])
	for i, rate := range rates {
		s.realB[i] = rate - s.realB[i]
		if !finite(rate) {
			s.realB[i] = 0 // a single singular point, such as 0/0 at the start, does not matter to the solution
		}
	}
	s.realLU.Solve(s.realB)
	size := 0.0
	for i, e := range s.realB {
		if e = math.Abs(e) * s.weight[i]; e > size {
			size, s.culprit = e, i
		}
	}
	return size
}

// finite holds for neither an infinity nor NaN, whose products with 0 are NaN.
func finite(x float64) bool { return 0*x == 0 }
