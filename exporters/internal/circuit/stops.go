package circuit

import (
	"slices"

	"lemshub/core/expr"
	"lemshub/core/flat"
	"lemshub/core/units"
	"lemshub/exporters/internal/edges"
)

// A solver cannot see where a choice that is spelt in arithmetic jumps. It would stride over a short pulse, and
// crawl along a bound at which a state is held. So these get transitions, at which it stops. They change nothing
// that a rule reads, and need no place in the order of the rules.

// findStops returns those transitions.
func (u *unit) findStops() (stops []outcome) {
	add := func(test *expr.Expr, v *flat.Var, value *expr.Expr) {
		f := newEffect()
		f.set(v, value)
		stops = append(stops, outcome{test, f})
	}
	var crossed *flat.Var
	for _, v := range u.vars {
		if v.Expr == nil || u.isInput(v) {
			continue
		}
		for _, test := range u.testsOfTime(v.Expr) {
			if crossed == nil {
				crossed = u.helper("t_switched", flat.Discrete, units.Time)
			}
			add(test, crossed, u.Time.Ref())
			add(flat.Negate(test), crossed, u.Time.Ref())
		}
		if e := v.Expr; v.Kind == flat.State && e.Op == expr.If && e.Args[1].IsNumber(0) && e.Args[2].Op == expr.Name && u.reads(e.Args[0])[v] {
			test, stuck := e.Args[0], u.helper(v.Name+"_at_bound", flat.Discrete, units.Dimension{})
			isStuck := expr.New(expr.Greater, stuck.Ref(), expr.Num(0.5))
			u.starts[stuck], v.Expr = u.atStart(test, u.population.Count), expr.New(expr.If, isStuck, e.Args[1], e.Args[2])
			add(expr.New(expr.And, expr.New(expr.Less, isStuck.Args...), test), stuck, one)
			add(expr.New(expr.And, isStuck, flat.Negate(test)), stuck, expr.Num(0))
		}
	}
	return stops
}

// testsOfTime lists the comparisons in an expression that only the passing of time, or an event, can change.
func (u *unit) testsOfTime(e *expr.Expr) (tests []*expr.Expr) {
	e.Walk(func(node *expr.Expr) {
		if node.Op == expr.Call && node.Name == "H" {
			node = expr.New(expr.Greater, node.Args[0], expr.Num(0))
		}
		if node.Op < expr.Less || node.Op > expr.GreaterEq {
			return
		}
		reads := u.reads(node)
		for v := range reads {
			if v.Kind != flat.Time && v.Kind != flat.Discrete {
				return
			}
		}
		if reads[u.Time] {
			tests = append(tests, node)
		}
	})
	return tests
}

// withStops adds to the outcomes of the present regime the stops that are not among them.
func (u *unit) withStops(outcomes, stops []outcome) []outcome {
	for _, stop := range stops {
		trigger := u.seen(newEffect(), stop.trigger)
		if trigger.Op != expr.Number && !slices.ContainsFunc(outcomes, func(o outcome) bool { return edges.Same(o.trigger, trigger) }) {
			outcomes = append(outcomes, outcome{trigger, stop.clone()})
		}
	}
	return outcomes
}
