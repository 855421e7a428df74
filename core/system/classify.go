package system

import (
	"slices"

	"lemshub/core/expr"
)

// classifyConditions sorts a unit's level-triggered conditions into events, held assignments and those that
// depend on the step.
func classifyConditions(u *Unit) {
	var start trial
	for _, scope := range u.Scopes {
		for i, b := range scope.Behaviours() {
			for _, c := range b.Conditions {
				if c.Transition != nil && i > 0 && c.Transition.Index != i-1 || disarms(c.Test, c.Assignments) {
					c.Kind = Event
					continue
				}
				if start.unit == nil {
					start = initialTrial(u)
				}
				c.Kind = classify(c, start)
			}
		}
	}
}

// disarms recognises a test with a part, such as armed .gt. 0.5, that the block's constants make false.
func disarms(test *expr.Expr, assignments []*Assignment) bool {
	if test.Op != expr.And {
		return false // a lone comparison may be a clamp, which only a trial can tell
	}
	constant := map[*Var]float64{}
	for _, a := range assignments {
		if delete(constant, a.Var); a.Value.Op == expr.Number && !a.Var.drifts() {
			constant[a.Var] = a.Value.Value
		}
	}
	return slices.ContainsFunc(test.Args, func(part *expr.Expr) bool {
		known := true
		eachVar(part, func(v *Var) { _, set := constant[v]; known = known && set })
		return known && part.Eval(func(name *expr.Expr) float64 { return constant[VarOf(name)] }, nil) == 0 || disarms(part, assignments)
	})
}

func classify(c *Condition, start trial) ConditionKind {
	assignments, sends := slices.Clone(c.Assignments), len(c.Sends) > 0
	if c.Transition != nil {
		for _, entry := range c.Transition.OnEntry {
			assignments, sends = append(assignments, entry.Assignments...), sends || len(entry.Sends) > 0
		}
	}
	tested := changingVars(c.Test)
	if slices.ContainsFunc(assignments, func(a *Assignment) bool { return slices.Contains(tested, a.Var) }) {
		movable := slices.DeleteFunc(tested, func(v *Var) bool { return v.Kind == State && !v.drifts() && len(otherWriters(v, c)) == 0 })
		switch start.firstFiring(c.Test, assignments, movable) {
		case leavesBoundary:
			return Event
		case staysOnBoundary:
			if !sends && repeatable(assignments) {
				return Held // a clamp, such as a concentration kept from going below zero
			}
			return Event
		}
	}
	switch {
	case sends || !repeatable(assignments):
		return StepDependent
	case c.Transition == nil && !slices.ContainsFunc(assignments, func(a *Assignment) bool { return !settles(a, c) }):
		return Event
	}
	return Held
}

// changingVars lists the states, inputs, regimes and time that an expression depends on, through derived variables.
func changingVars(e *expr.Expr) []*Var {
	var found []*Var
	seen := map[*Var]bool{}
	var visit func(v *Var)
	visit = func(v *Var) {
		switch {
		case seen[v] || v.Fixed():
		case v.Kind == Derived || v.Kind == Required:
			seen[v] = true
			eachVar(v.Expr, visit)
		default:
			seen[v], found = true, append(found, v)
		}
	}
	eachVar(e, visit)
	return found
}

// drifts reports whether a state changes between events.
func (v *Var) drifts() bool {
	for _, b := range v.Scope.Behaviours() {
		if slices.ContainsFunc(b.Derivatives, func(d *Assignment) bool { return d.Var == v && !d.Value.IsNumber(0) }) {
			return true
		}
	}
	if slices.ContainsFunc(v.Scope.Equations, func(e *Assignment) bool { return e.Var == v }) {
		return true
	}
	parent := v.Scope.Parent
	return parent != nil && slices.ContainsFunc(parent.Schemes, func(s *Scheme) bool { return slices.Contains(s.Occupancies, v) })
}

// writer is an assignment made during a run; condition is nil for one in a handler or on entry.
type writer struct {
	*Assignment
	condition *Condition
}

func otherWriters(v *Var, except *Condition) []writer {
	var writers []writer
	collect := func(block *Block, condition *Condition) {
		for _, a := range block.Assignments {
			if a.Var == v && condition != except {
				writers = append(writers, writer{a, condition})
			}
		}
	}
	for _, b := range v.Scope.Behaviours() {
		for _, c := range b.Conditions {
			collect(&c.Block, c)
		}
		for _, h := range b.Handlers {
			collect(&h.Block, nil)
		}
	}
	for _, regime := range v.Scope.Regimes {
		for _, entry := range regime.OnEntry {
			collect(entry, nil)
		}
	}
	for _, t := range v.Scope.Triggers {
		collect(&Block{Assignments: slices.Concat(t.Assignments, t.Afterwards)}, nil)
	}
	return writers
}

// repeatable reports whether running the assignments twice gives what running them once does.
func repeatable(assignments []*Assignment) bool {
	for i, a := range assignments {
		if VarOf(a.Value) == a.Var {
			continue
		}
		if a.Value.Calls(expr.Random) {
			return false
		}
		stale := false
		eachVar(a.Value, func(read *Var) {
			// A state is seen as the block has left it so far; a derived variable, as it was before the block.
			pending := assignments
			if read.Kind == State {
				pending = assignments[i:]
			}
			sources := changingVars(read.Ref())
			stale = stale || slices.ContainsFunc(pending, func(later *Assignment) bool {
				return VarOf(later.Value) != later.Var && slices.Contains(sources, later.Var)
			})
		})
		if stale {
			return false
		}
	}
	return true
}

// settles reports whether an assignment, made once, stays true for as long as its condition holds.
func settles(a *Assignment, c *Condition) bool {
	if len(changingVars(a.Value)) > 0 || a.Var.drifts() {
		return false
	}
	return !slices.ContainsFunc(otherWriters(a.Var, c), func(w writer) bool {
		return !sameExpr(w.Value, a.Value) && (w.condition == nil || !exclusive(w.condition.Test, c.Test))
	})
}

// exclusive recognises tests that cannot both hold because they compare the same two things in contrary ways.
func exclusive(a, b *expr.Expr) bool {
	switch {
	case a.Op == expr.And:
		return exclusive(a.Args[0], b) || exclusive(a.Args[1], b)
	case a.Op == expr.Or:
		return exclusive(a.Args[0], b) && exclusive(a.Args[1], b)
	case !b.Op.IsComparison():
		return exclusive(b, a)
	case !sameExpr(a.Args[0], b.Args[0]) || !sameExpr(a.Args[1], b.Args[1]):
		return false
	}
	return !slices.ContainsFunc([]float64{-1, 0, 1}, func(x float64) bool { return expr.Binary(a.Op, x, 0)*expr.Binary(b.Op, x, 0) != 0 })
}

func sameExpr(a, b *expr.Expr) bool {
	return a.Op == b.Op && a.Value == b.Value && a.Name == b.Name && a.Symbol == b.Symbol && slices.EqualFunc(a.Args, b.Args, sameExpr)
}
