package nmodl

import (
	"cmp"
	"math"
	"slices"

	"lemshub/core/expr"
)

// equation returns the right side for a state in the DERIVATIVE block, which cnexp solves. That method is exact for
// an equation linear in its state. Given a rate computed beforehand it is forward Euler, and unlike METHOD euler
// it is safe in threads.
func (p *plan) equation(x *Var) *expr.Expr {
	if x.Rate.Op == expr.Number && plain(x.Rate) {
		return x.Rate
	}
	if !p.Explicit {
		l := linearity{x: x, budget: maxInlined, anyFactor: !p.Point}
		if e, slope, ok := l.analyse(x.Rate); ok && slope != 0 && !math.IsNaN(slope) {
			return p.simplified(e, x)
		}
	}
	return p.add(&Var{Name: "rate_" + x.Name, Class: Derived, Unit: x.rateUnit(), Formula: x.Rate}).Ref()
}

// hasCoupledStates reports whether one state's rate reads another, as in an alpha synapse. Since cnexp holds the
// other fixed over a step, it would give a short synapse too much charge; forward Euler gives exactly the right one.
func (m *Mechanism) hasCoupledStates() bool {
	return slices.ContainsFunc(m.Vars, func(x *Var) bool {
		return x.Rate != nil && reads(x.Rate, func(v *Var) bool { return v != x && v.Rate != nil })
	})
}

// maxInlined bounds the size of an equation for cnexp, whose translator has fixed buffers.
const maxInlined = 30

// linearity tests an expression for the form a + b * x. Since cnexp divides by b, a factor of x must be fixed,
// unless anyFactor is set: a gate's rates vary, but their sum is never zero.
type linearity struct {
	x         *Var
	budget    int
	anyFactor bool
}

func (l *linearity) depends(e *expr.Expr) bool {
	return reads(e, func(v *Var) bool { return v == l.x })
}

// analyse returns e with the formulas that lead to x written out, and a typical value of b.
func (l *linearity) analyse(e *expr.Expr) (inlined *expr.Expr, slope float64, ok bool) {
	if !l.depends(e) {
		return e, 0, true
	}
	if l.budget--; l.budget < 0 {
		return nil, 0, false
	}
	switch v := varOf(e); {
	case v == l.x:
		return e, 1, true
	case v != nil && v.Class == Derived:
		return l.analyse(v.Formula)
	case e.Op == expr.Neg:
		operand, slope, ok := l.analyse(e.Args[0])
		return expr.New(expr.Neg, operand), -slope, ok
	case !arithmetic(e.Op):
		return nil, 0, false
	}
	left, a, okLeft := l.analyse(e.Args[0])
	right, b, okRight := l.analyse(e.Args[1])
	if !okLeft || !okRight {
		return nil, 0, false
	}
	inlined = expr.New(e.Op, left, right)
	switch {
	case e.Op == expr.Add || e.Op == expr.Sub:
		return inlined, expr.Binary(e.Op, a, b), true
	case !l.depends(right):
		return inlined, expr.Binary(e.Op, a, typical(right)), e.Op == expr.Div || l.steady(right)
	}
	return inlined, typical(left) * b, e.Op == expr.Mul && !l.depends(left) && l.steady(left)
}

func (l *linearity) steady(factor *expr.Expr) bool {
	return l.anyFactor || fixed(factor) && !reads(factor, func(v *Var) bool { return v.Setting })
}

// typical evaluates e, with an arbitrary value for whatever changes during a run or among instances.
func typical(e *expr.Expr) float64 {
	known := map[*Var]float64{}
	value := func(name *expr.Expr) float64 { return known[varOf(name)] }
	reach(func(v *Var) {
		switch {
		case v.Setting || !fixed(v.Ref()):
			known[v] = 1 / math.Pi
		case v.Formula != nil:
			known[v] = v.Formula.Eval(value, nil)
		default:
			known[v] = v.Value
		}
	}, e)
	return e.Eval(value, nil)
}

func arithmetic(op expr.Op) bool {
	return op == expr.Add || op == expr.Sub || op == expr.Mul || op == expr.Div || op == expr.Neg
}

// plain reports whether cnexp's own parser can read e.
func plain(e *expr.Expr) bool {
	size, ok := 0, true
	e.Walk(func(node *expr.Expr) {
		size++
		ok = ok && (arithmetic(node.Op) || node.Op == expr.Name || node.Op == expr.Number && !math.IsNaN(node.Value*0))
	})
	return ok && size <= maxInlined
}

// simplified moves the terms of a linear equation that are not plain into variables of their own.
func (p *plan) simplified(e *expr.Expr, x *Var) *expr.Expr {
	if plain(e) {
		return e
	}
	if !reads(e, func(v *Var) bool { return v == x }) {
		return p.add(&Var{Name: "term_" + x.Name, Class: Derived, Unit: Unknown, Formula: e}).Ref()
	}
	args := make([]*expr.Expr, len(e.Args))
	for i, arg := range e.Args {
		args[i] = p.simplified(arg, x)
	}
	return expr.New(e.Op, args...)
}

// slopeOf returns b of an equation that has the form a + b * x, or nil if x is not in it.
func slopeOf(e *expr.Expr, x *Var) *expr.Expr {
	if varOf(e) == x {
		return expr.Num(1)
	}
	if !arithmetic(e.Op) {
		return nil
	}
	left, right := slopeOf(e.Args[0], x), slopeOf(e.Args[len(e.Args)-1], x)
	switch {
	case left == nil && right == nil:
		return nil
	case e.Op == expr.Neg, e.Op == expr.Sub && left == nil:
		return expr.New(expr.Neg, right)
	case e.Op == expr.Mul && left == nil:
		return expr.New(expr.Mul, e.Args[0], right)
	case e.Op == expr.Mul || e.Op == expr.Div:
		return expr.New(e.Op, left, e.Args[1])
	case left == nil || right == nil:
		return cmp.Or(left, right)
	}
	return expr.New(e.Op, left, right)
}
