package system

import (
	"slices"

	"lemshub/core/diag"
	"lemshub/core/expr"
)

// degree tells how a value differs between the instances of a population that have one host.
type degree uint8

const (
	vanishing degree = iota // it is 0
	common                  // it is the same in all
	weighted                // it depends on the weight, but on no state
	linear                  // it is a sum of states, each times something common
	nonlinear
)

// linearity is the analysis of whether a sum over instances follows the equations of one instance.
type linearity struct {
	*Population
	weight *Var // the one property that differs between instances, if any does
	known  map[*Var]degree
}

// superposes returns nil unless the states start at 0, change linearly, and are only added to by events.
func superposes(p *Population) *linearity {
	a := &linearity{Population: p, known: map[*Var]degree{}}
	for v, values := range p.Properties {
		if slices.ContainsFunc(values, func(x float64) bool { return x != values[0] }) {
			if a.weight != nil || v.Kind != Property {
				return nil
			}
			a.weight = v
		}
	}
	if len(p.Unit.Links) > 0 || slices.ContainsFunc(p.Unit.Scopes, func(s *Scope) bool { return !a.linearScope(s) }) {
		return nil
	}
	return a
}

func (a *linearity) linearScope(s *Scope) bool {
	sound := len(s.Regimes)+len(s.Conditions)+len(s.Schemes)+len(s.Equations)+len(s.Triggers) == 0
	s.eachExpr(func(e *expr.Expr, _ diag.Pos) { sound = sound && !e.Calls(expr.Random) })
	assignments := slices.Clone(s.Derivatives)
	for _, block := range s.OnStart {
		assignments = append(assignments, block.Assignments...)
	}
	for _, assignment := range assignments {
		sound = sound && a.adds(assignment.Value)
	}
	for _, h := range s.Handlers {
		for _, assignment := range h.Assignments {
			step := assignment.Increment()
			sound = sound && step != nil && a.of(step) <= weighted
		}
	}
	return sound
}

// adds reports whether the sum of an expression over instances is its value for the sums of their states.
func (a *linearity) adds(e *expr.Expr) bool {
	d := a.of(e)
	return d == linear || d == vanishing
}

// Increment returns what an assignment adds to its variable, or nil if it has not the form x = x + y or x = x - y.
func (a *Assignment) Increment() *expr.Expr {
	switch e := a.Value; {
	case e.Op == expr.Add && VarOf(e.Args[0]) == a.Var:
		return e.Args[1]
	case e.Op == expr.Add && VarOf(e.Args[1]) == a.Var:
		return e.Args[0]
	case e.Op == expr.Sub && VarOf(e.Args[0]) == a.Var:
		return expr.New(expr.Neg, e.Args[1])
	}
	return nil
}

func (a *linearity) of(e *expr.Expr) degree {
	switch {
	case e.IsNumber(0):
		return vanishing
	case e.Op == expr.Number:
		return common
	case e.Op == expr.Name:
		return a.ofVar(VarOf(e))
	case e.Op == expr.Neg:
		return a.of(e.Args[0])
	}
	var args []degree
	for _, arg := range e.Args {
		args = append(args, a.of(arg))
	}
	if e.Op == expr.If && args[0] <= common {
		args = args[1:]
	}
	least, most := slices.Min(args), slices.Max(args)
	switch {
	case len(args) == 2 && least == vanishing && (e.Op == expr.Add || e.Op == expr.Sub || e.Op == expr.If):
		return most
	case most <= weighted:
		return max(most, common)
	case most == nonlinear || e.Op == expr.If && len(args) == 3:
	case least == linear && (e.Op == expr.Add || e.Op == expr.Sub || e.Op == expr.If),
		least <= common && e.Op == expr.Mul,
		e.Op == expr.Div && args[1] <= common:
		return linear
	}
	return nonlinear
}

func (a *linearity) ofVar(v *Var) degree {
	if d, found := a.known[v]; found {
		return d
	}
	a.known[v] = nonlinear // ends a loop
	d := common
	switch {
	case v == a.weight:
		d = weighted
	case v.Kind == State:
		d = linear
	case v.Fixed() && (column{v.Value, a.Properties[v]}).at(0) == 0:
		d = vanishing
	case v.Kind == Derived || v.Kind == Required:
		// A handler sees a derived variable as it was before the event, with the weight of another connection.
		if d = a.of(v.Expr); d == weighted {
			d = nonlinear
		}
	case v.Kind == Input && slices.ContainsFunc(a.Sources[v], func(s Source) bool { return s.Wired || v.Origin.Kind != FromHost }):
		d = nonlinear
	}
	a.known[v] = d
	return d
}
