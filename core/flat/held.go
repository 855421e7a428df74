package flat

import (
	"fmt"
	"slices"

	"lemshub/core/expr"
	"lemshub/core/system"
)

// A held assignment "while test: x = e" becomes a flag that two rules keep equal to the test, and
//
//	x = if flag then e else x_stored
//
// where x_stored takes over x's rate and other assignments, and catches x's value when the flag drops.

func isHeld(c *system.Condition) bool {
	return c.Kind == system.Held && c.Transition == nil && !isClamp(c)
}

// isClamp recognises "if x < bound: x = bound", and the same with >, for a bound that does not change.
func isClamp(c *system.Condition) bool {
	if c.Kind != system.Held || len(c.Assignments) != 1 || c.Test.Op < expr.Less || c.Test.Op > expr.GreaterEq {
		return false
	}
	x, bound := c.Test.Args[0], c.Test.Args[1]
	if system.VarOf(x) != c.Assignments[0].Var {
		x, bound = bound, x
	}
	fixed := true
	value := func(name *expr.Expr) float64 {
		fixed = fixed && system.VarOf(name).Fixed()
		return system.VarOf(name).Value
	}
	return system.VarOf(x) == c.Assignments[0].Var && bound.Eval(value, nil) == c.Assignments[0].Value.Eval(value, nil) && fixed
}

// clamp stops the rate while it would take the variable past its bound; as an event alone, it would fire without end.
func (in *instance) clamp(c *system.Condition, scope *system.Scope, regime *system.Regime, test *expr.Expr) {
	in.addRule(test, in.assignments(c.Assignments), position(c.Pos, scope))
	in.clamps[in.Rules[len(in.Rules)-1]] = true
	a := c.Assignments[0]
	x := in.target(a.Var)
	if x.Kind != State {
		return
	}
	reached, pushes := expr.GreaterEq, expr.Greater
	if (c.Test.Op <= expr.LessEq) == (system.VarOf(c.Test.Args[0]) == a.Var) {
		reached, pushes = expr.LessEq, expr.Less
	}
	free := in.helper(a.Var.Scope, fmt.Sprintf("%s_rate%d", a.Var.Name, len(in.Rules)), Derived)
	free.Expr, free.Dimension, free.AnyDimension = x.Expr, x.Dimension, x.AnyDimension
	free.Dimension.T--
	stuck := expr.New(expr.And, expr.New(reached, x.Ref(), in.bind(a.Value)), expr.New(pushes, free.Ref(), expr.Num(0)))
	if regime != nil {
		stuck = expr.New(expr.And, in.bind(scope.InRegime(regime)), stuck)
	}
	x.Expr = expr.New(expr.If, stuck, expr.Num(0), free.Ref())
}

// separateHeld makes each variable that a scope holds a derived one, with a stored variable behind it.
func (in *instance) separateHeld(scope *system.Scope) {
	for _, behaviour := range scope.Behaviours() {
		for _, c := range behaviour.Conditions {
			if !isHeld(c) {
				continue
			}
			for _, a := range c.Assignments {
				obtain(&in.stored, a.Var, func() *Var {
					x, stored := in.variable(a.Var), in.helper(scope, a.Var.Name+"_stored", Discrete)
					stored.Value, stored.Dimension, stored.AnyDimension = x.Value, x.Dimension, x.AnyDimension
					x.Kind, x.Expr = Derived, stored.Ref()
					return stored
				})
			}
		}
	}
}

// target returns the variable that takes a state's assignments and rate.
func (in *instance) target(v *system.Var) *Var {
	if stored := in.stored[v]; stored != nil {
		return stored
	}
	return in.variable(v)
}

// current binds an expression of a test or step, which must see assignments made earlier in the sweep. A held
// variable is derived, and would not show them; so while nothing holds it, the stored variable is read.
func (in *instance) current(e *expr.Expr) *expr.Expr {
	return e.Rewrite(func(node *expr.Expr) *expr.Expr {
		v := system.VarOf(node)
		switch {
		case v == nil:
			return node
		case in.stored[v] != nil:
			return expr.New(expr.If, in.heldFlag(v), in.variable(v).Ref(), in.stored[v].Ref())
		}
		return in.variable(v).Ref()
	})
}

// heldFlag returns the test that any condition holds a variable.
func (in *instance) heldFlag(v *system.Var) *expr.Expr {
	var held *expr.Expr
	for i, behaviour := range v.Scope.Behaviours() {
		for k, c := range behaviour.Conditions {
			for _, a := range c.Assignments {
				if a.Var == v && isHeld(c) {
					held = join(expr.Or, held, isSet(in.flag(c, v.Scope, i, k)))
				}
			}
		}
	}
	return held
}

func (in *instance) flag(c *system.Condition, scope *system.Scope, behaviour, condition int) *Var {
	return obtain(&in.flags, c, func() *Var {
		name := fmt.Sprint("holding", condition+1)
		if behaviour > 0 {
			name = fmt.Sprint("holding", behaviour, "_", condition+1)
		}
		return in.helper(scope, name, Discrete)
	})
}

func isSet(flag *Var) *expr.Expr { return expr.New(expr.Greater, flag.Ref(), expr.Num(0.5)) }

func (in *instance) hold(c *system.Condition, scope *system.Scope, test *expr.Expr, behaviour, condition int) {
	flag := in.flag(c, scope, behaviour, condition)
	h := &hold{flag: flag, test: test}
	for _, a := range c.Assignments {
		if system.VarOf(a.Value) == a.Var {
			continue
		}
		x, stored := in.variable(a.Var), in.stored[a.Var]
		before := x.Expr
		// A later assignment of the block may build on an earlier one to the same variable.
		followed := in.bind(a.Value).Rewrite(func(node *expr.Expr) *expr.Expr {
			if VarOf(node) == x {
				return before
			}
			return node
		})
		x.Expr = expr.New(expr.If, isSet(flag), followed, before)
		if stored.Kind == State {
			stored.Expr = expr.New(expr.If, isSet(flag), expr.Num(0), stored.Expr)
		}
		h.values, h.catches = append(h.values, followed), append(h.catches, Step{Var: stored, Value: x.Ref()})
	}
	pos, unset := position(c.Pos, scope), expr.New(expr.Less, flag.Ref(), expr.Num(0.5))
	h.take = &Rule{Test: expr.New(expr.And, unset, test), Steps: []Step{{Var: flag, Value: expr.Num(1)}}, Pos: pos}
	h.drop = &Rule{Test: expr.New(expr.And, isSet(flag), Negate(test)), Steps: append(slices.Clone(h.catches), Step{Var: flag, Value: expr.Num(0)}), Pos: pos}
	in.Rules, in.holds = append(in.Rules, h.take, h.drop), append(in.holds, h)
}

var opposites = map[expr.Op]expr.Op{
	expr.Less: expr.GreaterEq, expr.LessEq: expr.Greater, expr.Greater: expr.LessEq, expr.GreaterEq: expr.Less,
	expr.Equal: expr.NotEqual, expr.NotEqual: expr.Equal, expr.And: expr.Or, expr.Or: expr.And,
}

// Negate returns the opposite of a test, for operands that are not NaN.
func Negate(test *expr.Expr) *expr.Expr {
	if test.Op.IsComparison() {
		return expr.New(opposites[test.Op], test.Args...)
	}
	return expr.New(opposites[test.Op], Negate(test.Args[0]), Negate(test.Args[1]))
}
