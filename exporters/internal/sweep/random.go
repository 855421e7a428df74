package sweep

import (
	"lemshub/core/expr"
	"lemshub/core/flat"
	"lemshub/exporters/internal/formula"
	"lemshub/exporters/internal/scalar"
)

// Modulo names the function, beyond those of LEMS, that a Program's steps may call: the remainder of two whole,
// positive numbers.
const Modulo = "mod"

// generator is Java's 48-bit linear congruential generator, and so the simulator's. Its state is kept in two
// halves, so that each product is exact in double precision.
type generator struct{ high, low *flat.Var }

const (
	multiplier = scalar.RandomMultiplier
	increment  = scalar.RandomIncrement
	half       = 1 << 24
)

func (p *Program) newGenerator() *generator {
	state := scalar.RandomState(p.Model)
	g := &generator{
		p.NewDiscrete(p.Time, "random_hi", "the upper 24 bits of the random generator"),
		p.NewDiscrete(p.Time, "random_lo", "the lower 24 bits of the random generator"),
	}
	g.high.Value, g.low.Value = float64(state/half), float64(state%half)
	return g
}

func scaled(e *expr.Expr, factor float64) *expr.Expr { return expr.New(expr.Mul, e, expr.Num(factor)) }

func modulo(e *expr.Expr, n float64) *expr.Expr { return expr.Apply(Modulo, e, expr.Num(n)) }

func quotient(e *expr.Expr, n float64) *expr.Expr {
	return expr.New(expr.Div, expr.New(expr.Sub, e, modulo(e, n)), expr.Num(n))
}

func (g *generator) advance() []flat.Step {
	low := expr.New(expr.Add, scaled(g.low.Ref(), multiplier%half), expr.Num(increment))
	high := formula.Join(expr.Add, scaled(g.high.Ref(), multiplier%half), scaled(g.low.Ref(), multiplier/half), quotient(low, half))
	return []flat.Step{{Var: g.high, Value: modulo(high, half)}, {Var: g.low, Value: modulo(low, half)}}
}

// top gives the upper 24 bits and so many more, as a fraction.
func (g *generator) top(more int) *expr.Expr {
	bits := expr.New(expr.Add, scaled(g.high.Ref(), float64(int(1)<<more)), quotient(g.low.Ref(), float64(int(half)>>more)))
	return expr.New(expr.Div, bits, expr.Num(float64(int(half)<<more)))
}

// withoutRandom draws each random number into a variable, before the step that uses it.
func (p *Program) withoutRandom(steps []flat.Step) (plain []flat.Step) {
	for _, step := range steps {
		step.Value = step.Value.Rewrite(func(node *expr.Expr) *expr.Expr {
			if node.Op != expr.Call || node.Name != expr.Random {
				return node
			}
			if p.random == nil {
				p.random = p.newGenerator()
			}
			g, draw := p.random, p.NewDiscrete(step.Var, "draw", "a uniform random number")
			plain = append(append(plain, g.advance()...), flat.Step{Var: draw, Value: g.top(2)})
			rest := expr.New(expr.Div, g.top(3), expr.Num(1<<26))
			plain = append(append(plain, g.advance()...), flat.Step{Var: draw, Value: expr.New(expr.Add, draw.Ref(), rest)})
			return expr.New(expr.Mul, node.Args[0], draw.Ref())
		})
		plain = append(plain, step)
	}
	return plain
}
