package brian2

import (
	"fmt"
	"math"
	"slices"

	"lemshub/core/expr"
	"lemshub/core/system"
)

// method is how the script integrates.
type method struct {
	// Adaptive is set if the model asks for error control, so that its step is only the interval between rows.
	Adaptive  bool
	Tolerance float64
	// Substeps is how many of Brian's steps make one row. A power of two keeps the two clocks exactly together.
	Substeps int
}

func chooseMethod(n *network) method {
	asked := n.sys.Experiment.OwnMethod()
	m := method{Adaptive: asked.Method == "adaptive", Tolerance: asked.RelTolerance, Substeps: 1}
	switch {
	case m.Tolerance > 0:
		m.Tolerance = max(m.Tolerance, 1e-10) // differences for the Jacobian allow no better
	case m.Adaptive:
		m.Tolerance = 1e-8
	default:
		m.Tolerance = 1e-6
	}
	if m.Adaptive && !n.stepped && (len(n.wires) > 0 || slices.ContainsFunc(n.groups, (*group).switches)) {
		// Events and sums happen only at Brian's steps. Few rows get many steps each, and a finer row interval
		// always gives a finer step.
		for float64(m.Substeps) < math.Sqrt(4e7/float64(max(1, n.sys.Experiment.Steps))) {
			m.Substeps *= 2
		}
	}
	return m
}

// switches reports whether the group has conditions, or rates with jumps that a long step could pass over.
func (g *group) switches() bool {
	found := len(g.before)+len(g.events) > 0
	for _, v := range g.variables {
		for _, e := range []*expr.Expr{v.rate, v.value} {
			if e != nil && !found {
				e.Walk(func(node *expr.Expr) {
					if node.Op == expr.If || node.Op == expr.Call && node.Name == "ceil" {
						_, fixed := fixedValue(node.Args[0])
						found = found || !fixed
					}
				})
			}
		}
	}
	return found
}

// methodOf writes the method of a group, or nothing if it has no rates. A few rates that are polynomials or quotients
// get Euler's method: it is the default of Brian and of LEMS, and the published results of such models depend on it.
// Brian's own methods are unstable for fast gates and kinetic schemes, and slow to write out a large cell's equations.
func (s *script) methodOf(g *group) string {
	var rates []*expr.Expr
	for _, v := range g.variables {
		if v.rate != nil {
			rates = append(rates, v.rate)
		}
	}
	if rates == nil {
		return ""
	}
	stiff := s.Adaptive || slices.ContainsFunc(g.population.Unit.Scopes, func(scope *system.Scope) bool { return scope.Schemes != nil })
	if !stiff && isPlain(rates) {
		return `"euler"`
	}
	s.Controlled = true
	arguments := g.namespace
	if stiff {
		arguments += ", stiff=True"
	}
	if until := s.printTests(g.resetTests()); until != "" {
		arguments += fmt.Sprintf(", until=%q", until)
	}
	return "_ErrorControlled(" + arguments + ")"
}

// maxPlainSize is the most operators and operands that plain rates have, with their subexpressions written out.
const maxPlainSize = 150

func isPlain(rates []*expr.Expr) bool {
	size := 0
	var visit func(node *expr.Expr)
	visit = func(node *expr.Expr) {
		if size++; size > maxPlainSize {
			return
		}
		if v := variableOf(node); v != nil && v.kind == subexpression {
			v.value.Walk(visit)
		} else if _, fixed := fixedValue(node); !fixed && (node.Op == expr.Call || node.Op == expr.Pow && node.Args[1].Op != expr.Number) {
			size += maxPlainSize
		}
	}
	for _, rate := range rates {
		rate.Walk(visit)
	}
	return size <= maxPlainSize
}

// resetTests lists the tests of the events that can catch a variable which runs away within a step.
func (g *group) resetTests() []*expr.Expr {
	var tests []*expr.Expr
	drifts := func(v *variable) bool { return v.rate != nil }
	for _, c := range g.conditions(g.population.Unit.Scopes[0]) {
		resets := c.Transition != nil || slices.ContainsFunc(c.Assignments, func(a *system.Assignment) bool {
			return g.isLive(a.Var) && drifts(g.variable(a.Var))
		})
		if c.Kind == system.Event && resets && !c.Test.Calls(expr.Random) {
			if test := (&block{group: g}).test(c); anyDependency(test, drifts) {
				tests = append(tests, test)
			}
		}
	}
	return tests
}
