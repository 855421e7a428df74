package kernel

import (
	"math"
	"testing"

	"lemshub/core/expr"
)

var formulas = []string{
	"x*x - 3*x", "1/(x + 2)", "(x + 1.5)^2.5", "2^x", "(x - 0.2)^2", "exp(-x)", "ln(x + 2)", "sqrt(x + 2)", "abs(x - 0.11)",
	"sin(7*x)", "cos(7*x)", "tan(x)", "sinh(x)", "cosh(x)", "tanh(x)", "asin(x)", "acos(x)", "atan(x)", "x*H(x - 0.11) + ceil(x + 0.11)",
}

func build(t *testing.T, formula string) (*Machine, *Builder, Column, *Value) {
	e, _, err := expr.Parse(formula)
	if err != nil {
		t.Fatal(err)
	}
	m, b := NewMachine(nil), NewBuilder()
	x := filled(m, 0)
	return m, b, x, b.Expr(e, b.Number(1), func(*expr.Expr) *Value { return b.Tagged(x, 1) })
}

func TestGradientsMatchDifferences(t *testing.T) {
	for _, formula := range formulas {
		m, b, x, v := build(t, formula)
		f, slope := m.Enclose(v, x), m.Enclose(b.Differentiator(1).Gradient(v)[0].Value, x)
		for _, at := range []float64{-0.7, 0.05, 0.6} {
			if want := (f.At(at+1e-6) - f.At(at-1e-6)) / 2e-6; !(math.Abs(slope.At(at)-want) < 1e-7) {
				t.Errorf("%s has slope %v at %v, want %v", formula, slope.At(at), at, want)
			}
		}
	}
}

func TestEnclosuresHoldEveryValue(t *testing.T) {
	for _, formula := range formulas {
		m, _, x, v := build(t, formula)
		f := m.Enclose(v, x)
		for _, span := range []Interval{{-0.9, 0.9}, {0.1, 0.3}, {-0.5, -0.4}} {
			bounds := f.Over(span.Lo, span.Hi)
			for at := span.Lo; at <= span.Hi; at += 0.001 {
				if !bounds.has(f.At(at)) || bounds == everything {
					t.Fatalf("%s is %v at %v, but bounded by %v", formula, f.At(at), at, bounds)
				}
			}
		}
	}
}
