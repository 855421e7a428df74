package adaptive

import (
	"math"
	"testing"

	"lemshub/core/internal/sparse"
)

// logistic is y' = y (1 - y), with the algebraic 0 = z - y^2.
type logistic struct{}

func (logistic) evaluate(_ float64, y []float64) []float64 {
	return []float64{y[0] * (1 - y[0]), y[1] - y[0]*y[0]}
}

func (logistic) differentiate(_ float64, y []float64) []float64 {
	return []float64{1 - 2*y[0], -2 * y[0], 1}
}

// errorsWith takes equal steps to t = 2, and returns the worst errors of y and z at their ends, and of y between them.
func errorsWith(t *testing.T, steps int) (worst [3]float64) {
	exact := func(t float64) float64 { return 1 / (1 + 9*math.Exp(-t)) }
	s := newStepper(logistic{}, 2, 1, []sparse.Entry{{Row: 0, Column: 0}, {Row: 1, Column: 0}, {Row: 1, Column: 1}})
	s.weight = []float64{1e10, 1e10}
	y, middle, h := []float64{0.1, 0.01}, make([]float64, 2), 2/float64(steps)
	for n := range steps {
		now := float64(n) * h
		s.begin(now, y)
		if s.restart(); math.IsInf(s.try(h), 0) {
			t.Fatalf("no solution at t = %v", now)
		}
		halfway, _ := s.weights(0.5)
		s.trial.at(middle, halfway)
		s.trial.at(y, [3]float64{0, 0, 1})
		for i, e := range []float64{y[0] - exact(now+h), y[1] - math.Pow(exact(now+h), 2), middle[0] - exact(now+h/2)} {
			worst[i] = max(worst[i], math.Abs(e))
		}
	}
	return worst
}

func TestOrderOfConvergence(t *testing.T) {
	coarse, fine := errorsWith(t, 8), errorsWith(t, 16)
	for i, want := range []float64{5, 5, 4} {
		order := math.Log2(coarse[i] / fine[i])
		if t.Logf("errors %.3g and %.3g: order %.2f", coarse[i], fine[i], order); !(math.Abs(order-want) < 0.25) {
			t.Errorf("measure %d has order %.2f, want %v", i, order, want)
		}
	}
}
