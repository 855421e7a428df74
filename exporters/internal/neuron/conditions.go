package neuron

import (
	"math"
	"slices"

	"lemshub/core/expr"
	"lemshub/core/system"
)

// condition is a scope's condition, with its regime made part of its test.
type condition struct {
	*system.Condition
	test *expr.Expr
}

func conditionsOf(s *system.Scope) []condition {
	var list []condition
	for i, b := range s.Behaviours() {
		for _, c := range b.Conditions {
			test := c.Test
			if i > 0 {
				test = expr.New(expr.And, s.InRegime(s.Regimes[i-1]), test)
			}
			list = append(list, condition{c, test})
		}
	}
	return list
}

func assigns(b *system.Block, v *system.Var) bool {
	return slices.ContainsFunc(b.Assignments, func(a *system.Assignment) bool { return a.Var == v })
}

// findFollowers gives a formula to each state that conditions only keep equal to some expression, as they do the
// current of a pulse, a sine or a clamp. Such a state is evaluated with the currents, so that it switches at the
// right instant and a clamp is solved implicitly. Other conditions run as events.
func findFollowers(u *system.Unit, potential *system.Var) map[*system.Var]*expr.Expr {
	formulas := map[*system.Var]*expr.Expr{}
	var all []condition
	for _, scope := range u.Scopes {
		all = append(all, conditionsOf(scope)...)
	}
	unfit := map[*system.Var]bool{}
	for _, c := range all {
		for _, a := range c.Assignments {
			if formulas[a.Var] == nil {
				formulas[a.Var] = a.Var.Ref()
			}
			formulas[a.Var] = expr.New(expr.If, c.test, a.Value, formulas[a.Var])
			unfit[a.Var] = unfit[a.Var] || c.Kind == system.StepDependent || len(c.Sends) > 0 || c.Transition != nil ||
				a.Value.Calls(expr.Random) || a.Var == potential || rateOf(a.Var) != nil || schemeOf(a.Var) != nil
		}
	}
	for _, c := range all {
		for _, a := range c.Assignments {
			unfit[a.Var] = unfit[a.Var] || feeds(a.Var, formulas, c.test, a.Value)
		}
	}
	for spread := true; spread; { // a block's assignments stay together
		spread = false
		for _, c := range all {
			if slices.ContainsFunc(c.Assignments, func(a *system.Assignment) bool { return unfit[a.Var] }) {
				for _, a := range c.Assignments {
					spread, unfit[a.Var] = spread || !unfit[a.Var], true
					delete(formulas, a.Var)
				}
			}
		}
	}
	return formulas
}

// feeds reports whether the expressions depend on a state at the same instant.
func feeds(state *system.Var, formulas map[*system.Var]*expr.Expr, roots ...*expr.Expr) bool {
	seen := map[*system.Var]bool{}
	var visit func(v *system.Var)
	visit = func(v *system.Var) {
		if seen[v] {
			return
		}
		if seen[v] = true; hasFormula(v) {
			eachVar(v.Expr, visit)
		} else if formulas[v] != nil {
			eachVar(formulas[v], visit)
		}
	}
	for _, root := range roots {
		eachVar(root, visit)
	}
	return seen[state]
}

// alarm recognises a condition that only sends once, at a fixed time, as each spike of a list does:
//
//	t >= time and latch == 0:  latch = 1, send
//
// Unless something reads the states that it assigns, an event that is queued at the start does the same. A list of
// thousands then costs no variables, and nothing per step.
func (g *group) alarm(s *system.Scope, c condition) (float64, bool) {
	if c.test.Op != expr.And || c.Transition != nil || g.partOf[s] != nil {
		return 0, false
	}
	when, armed := c.test.Args[0], c.test.Args[1]
	if when.Op != expr.GreaterEq || armed.Op != expr.Equal || !armed.Args[1].IsNumber(0) {
		return 0, false
	}
	clock, latch := system.VarOf(when.Args[0]), system.VarOf(armed.Args[0])
	if clock == nil || clock.Kind != system.Time || latch == nil || !assigns(&c.Block, latch) || rateOf(latch) != nil {
		return 0, false
	}
	for _, b := range s.Blocks() {
		if slices.ContainsFunc(b.Assignments, func(a *system.Assignment) bool {
			return a.Var == latch && (b != &c.Block || !a.Value.IsNumber(1))
		}) {
			return 0, false
		}
	}
	time, fixed := g.constants.constant(when.Args[1])
	return max(0, time), fixed && !math.IsNaN(time*0)
}

// threshold recognises a port that sends whenever the potential rises through a fixed value, which a NetCon detects
// without a mechanism:
//
//	v > threshold and latch < 0.5:  latch = 1, send
//	v < threshold:                  latch = 0
func (g *group) threshold(port *system.Port) (float64, bool) {
	s := port.Scope
	var fire, rearm *system.Condition
	for _, c := range s.Conditions {
		if slices.Contains(c.Sends, port) && c.Test.Op == expr.And && len(c.Assignments) == 1 && len(c.Sends) == 1 {
			fire = c
		}
	}
	if fire == nil || len(s.Regimes) > 0 {
		return 0, false
	}
	latch := fire.Assignments[0].Var
	sets := func(b *system.Block, value float64) bool {
		return !slices.ContainsFunc(b.Assignments, func(a *system.Assignment) bool { return a.Var == latch && !a.Value.IsNumber(value) })
	}
	for _, c := range s.Conditions {
		if c != fire && assigns(&c.Block, latch) {
			rearm = c
		}
	}
	if rearm == nil || rateOf(latch) != nil || !sets(&fire.Block, 1) {
		return 0, false
	}
	for _, b := range s.Blocks() {
		mayClear := b == &rearm.Block || slices.Contains(s.OnStart, b)
		if b != &fire.Block && (slices.Contains(b.Sends, port) || !sets(b, 0) || assigns(b, latch) && !mayClear) {
			return 0, false
		}
	}
	bound := func(test *expr.Expr, op expr.Op, v *system.Var) (float64, bool) {
		if test.Op != op || original(system.VarOf(test.Args[0])) != v {
			return 0, false
		}
		return g.constants.constant(test.Args[1])
	}
	above, rises := bound(fire.Test.Args[0], expr.Greater, g.potential)
	middle, latched := bound(fire.Test.Args[1], expr.Less, latch)
	below, falls := bound(rearm.Test, expr.Less, g.potential)
	return above, rises && latched && falls && above == below && middle > 0 && middle <= 1
}
