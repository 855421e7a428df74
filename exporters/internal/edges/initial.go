package edges

import (
	"math"

	"lemshub/core/expr"
	"lemshub/core/flat"
	"lemshub/exporters/internal/scalar"
)

// findInitial keeps the formula of a starting value where it gives that value, so that the start follows when a
// user changes a parameter. OnStart runs in order and a target solves for all values at once, so others stay numbers.
func (b *builder) findInitial() {
	for _, v := range b.Parameters {
		if v.Expr != nil && v.Expr.Op != expr.Number && gives(v.Expr, v.Value) {
			b.Initial[v] = v.Expr
		}
	}
	last := map[*flat.Var]*expr.Expr{}
	for _, step := range b.Start {
		last[step.Var] = step.Value
	}
	// A value that rests on an algebraic equation is not known yet, and only its formula can give it.
	unsolved := map[*flat.Var]bool{}
	for _, v := range b.Unknowns {
		unsolved[v] = true
	}
	for grown := len(b.Unknowns) > 0; grown; {
		grown = false
		for _, step := range b.Start {
			if !unsolved[step.Var] && b.reaches(step.Value, func(v *flat.Var) bool { return unsolved[v] }) {
				unsolved[step.Var], grown = true, true
			}
		}
	}
	for _, step := range b.Start {
		v, e := step.Var, step.Value
		if last[v] != e || v.Kind == flat.Unknown || e.Op == expr.Number {
			continue
		}
		circular := b.reaches(e, func(read *flat.Var) bool { return read == v })
		switch {
		case unsolved[v] && (circular || e.Calls(expr.Random)):
			b.refuse("a starting value that rests on an algebraic equation, and also on itself or on chance", v.Pos)
		case unsolved[v], !circular && gives(e, v.Value) && !b.reaches(e, followsTime):
			b.Initial[v] = e
		}
	}
}

func gives(e *expr.Expr, x float64) bool { return math.Abs(scalar.Value(e)-x) <= 1e-14*math.Abs(x) }

// followsTime finds what would make a starting formula differ before time 0, where delayed values look.
func followsTime(v *flat.Var) bool { return v.Kind == flat.Time }

// reaches reports whether an expression reads such a variable at the start, through any formulas.
func (b *builder) reaches(e *expr.Expr, wanted func(*flat.Var) bool) (found bool) {
	seen := scalar.Set{}
	var visit func(v *flat.Var)
	visit = func(v *flat.Var) {
		if found || seen[v] || v.Kind == flat.Parameter {
			return
		}
		seen[v], found = true, wanted(v)
		if v.Kind == flat.Derived {
			scalar.EachVar(v.Expr, visit)
		} else if start := b.Initial[v]; start != nil {
			scalar.EachVar(start, visit)
		}
	}
	scalar.EachVar(e, visit)
	return found
}
