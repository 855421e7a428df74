package sparse

import (
	"math/cmplx"
	"math/rand/v2"
	"testing"
)

func TestSolutionsSatisfyRandomSystems(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	for round := range 300 {
		n := 2 + r.IntN(80)
		differential := n - 2*(round%2) // two algebraic rows that need an exchange
		var entries []Entry
		var jacobian []float64
		for i := range n {
			for j := range n {
				if i < differential && r.IntN(n) < 3 || i >= differential && j >= differential && i != j {
					entries, jacobian = append(entries, Entry{i, j}), append(jacobian, r.NormFloat64())
				}
			}
		}
		shift, x, b := complex(3, 2), make([]complex128, n), make([]complex128, n)
		for i := range x {
			if x[i] = complex(r.NormFloat64(), r.NormFloat64()); i < differential {
				b[i] = shift * x[i]
			}
		}
		for k, e := range entries {
			b[e.Row] -= complex(jacobian[k], 0) * x[e.Column]
		}
		lu := NewComplex(Analyse(n, differential, entries))
		if singular := lu.Factor(shift, jacobian); singular >= 0 {
			t.Fatalf("round %d: singular at %d", round, singular)
		}
		lu.Solve(b)
		for i := range x {
			if cmplx.Abs(b[i]-x[i]) > 1e-8 {
				t.Fatalf("round %d: x[%d] = %v, want %v", round, i, b[i], x[i])
			}
		}
	}
}

func TestAnUndeterminedVariableIsNamed(t *testing.T) {
	if singular := NewReal(Analyse(2, 1, []Entry{{1, 0}})).Factor(1, []float64{1}); singular != 1 {
		t.Errorf("got %d", singular)
	}
}
