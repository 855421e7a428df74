package neural

import (
	"math"
	"slices"

	"lemshub/core/diag"
	"lemshub/core/expr"
	"lemshub/core/units"
	"lemshub/importers/internal/formula"
	"lemshub/importers/internal/neural/cmath"
)

// nodesAtMost bounds an expression once its aliases and shared parts are written out.
const nodesAtMost = 100_000

// fits reports whether an expression is small enough to be written out.
func (x *translation) fits(e *expr.Expr, pos diag.Pos) bool {
	room := nodesAtMost
	var count func(*expr.Expr) bool
	count = func(node *expr.Expr) bool { room--; return room < 0 || slices.ContainsFunc(node.Args, count) }
	if count(e) {
		x.Errorf(pos, "written out, this expression is longer than the limit of %d symbols", nodesAtMost).Hintf("simplify it and the aliases that it reads")
	}
	return room >= 0
}

// inlineAliases writes aliases out in transitions. A LEMS derived variable would be a step old there.
func (x *translation) inlineAliases() {
	for _, t := range x.transitions() {
		var inline func(*expr.Expr) *expr.Expr
		inline = formula.Mapper(func(e *expr.Expr) *expr.Expr {
			if v := variableOf(e); v != nil && v.Role == Alias {
				return inline(v.Expr)
			}
			return nil
		})
		if t.Trigger != nil {
			t.Trigger = inline(t.Trigger)
			x.fits(t.Trigger, t.Pos)
		}
		for _, a := range t.Assignments {
			a.Value = inline(a.Value)
			x.fits(a.Value, a.Pos)
		}
	}
}

// carryImpulses gives each impulse port the kind of variable that a wire can read or set.
func (x *translation) carryImpulses() {
	for _, port := range x.Ports {
		if v := port.Payload; v != nil && port.Out && (v.Role == Alias || v.Role == Impulse) {
			port.Payload = x.helper(v.Name+"_sent", State, v.Dimension, port.Pos)
			for _, t := range x.transitions() {
				if slices.Contains(t.Sends, port) {
					t.Assign(port.Payload, v.Ref())
				}
			}
		}
	}
	for _, port := range x.Ports {
		if v := port.Payload; v != nil && !port.Out && x.usesOutside(v, port) {
			port.Payload = x.helper(v.Name+"_arrived", Impulse, v.Dimension, port.Pos)
			for _, regime := range x.Regimes {
				keep := &Transition{Port: port, From: regime, To: regime, Pos: port.Pos}
				keep.Assign(v, port.Payload.Ref())
				regime.Transitions = slices.Insert(regime.Transitions, 0, keep)
			}
		}
	}
}

// order makes simultaneous assignments sequential: each comes after those that read its state. In a circle, one new
// value waits in a state of its own.
func (x *translation) order(t *Transition) {
	pending := t.Assignments
	var last []*Equation
	for t.Assignments = nil; len(pending) > 0; {
		i := slices.IndexFunc(pending, func(a *Equation) bool {
			return !slices.ContainsFunc(pending, func(other *Equation) bool { return other != a && readsVariable(other.Value, a.State) })
		})
		a := pending[max(i, 0)]
		if pending = slices.Delete(pending, max(i, 0), max(i, 0)+1); i < 0 {
			waiting := x.helper(a.State.Name+"_new", State, a.State.Dimension, a.Pos)
			last, a = append(last, &Equation{a.State, waiting.Ref(), a.Pos}), &Equation{waiting, a.Value, a.Pos}
		}
		t.Assignments = append(t.Assignments, a)
	}
	t.Assignments = append(t.Assignments, last...)
}

// joinHandlers leaves a regime one handler for each port, since jLEMS runs only the last.
func joinHandlers(regime *Regime) {
	first := map[*Port]*Transition{}
	regime.Transitions = slices.DeleteFunc(regime.Transitions, func(t *Transition) bool {
		earlier := first[t.Port]
		if earlier == nil || t.Port == nil {
			first[t.Port] = t
			return false
		}
		earlier.Assignments, earlier.Sends = append(earlier.Assignments, t.Assignments...), append(earlier.Sends, t.Sends...)
		if t.To != regime {
			earlier.To = t.To
		}
		return true
	})
}

// arithmetic writes choices as sums, for the places where LEMS has only expressions. Both branches are then computed.
func arithmetic() func(*expr.Expr) *expr.Expr {
	var rewrite func(*expr.Expr) *expr.Expr
	var indicator func(test *expr.Expr) *expr.Expr
	one := expr.Num(1)
	indicator = func(test *expr.Expr) *expr.Expr {
		switch test.Op {
		case expr.And:
			return formula.Times(indicator(test.Args[0]), indicator(test.Args[1]))
		case expr.Or:
			return expr.Apply("ceil", formula.Over(formula.Plus(indicator(test.Args[0]), indicator(test.Args[1])), expr.Num(2)))
		case expr.Equal:
			return indicator(expr.New(expr.And, expr.New(expr.GreaterEq, test.Args...), expr.New(expr.LessEq, test.Args...)))
		case expr.NotEqual:
			return formula.Minus(one, indicator(expr.New(expr.Equal, test.Args...)))
		}
		greater, lesser, strict := ordered(test)
		step := expr.Apply("H", formula.Minus(rewrite(greater), rewrite(lesser))) // which is a half at 0
		if strict {
			step = formula.Minus(step, expr.Num(0.5))
		}
		return expr.Apply("ceil", step)
	}
	rewrite = formula.Mapper(func(e *expr.Expr) *expr.Expr {
		if e.Op != expr.If {
			return nil
		}
		holds := indicator(e.Args[0])
		return formula.Plus(formula.Times(holds, rewrite(e.Args[1])), formula.Times(formula.Minus(one, holds), rewrite(e.Args[2])))
	})
	return rewrite
}

func isDraw(e *expr.Expr) bool { return e.Op == expr.Call && e.Name == expr.Random || isCount(e) }

func isCount(e *expr.Expr) bool {
	return e.Op == expr.Call && (e.Name == cmath.Poisson || e.Name == cmath.Binomial)
}

// sharedDraws finds the draws that would be made more than once if the expressions were written out.
func sharedDraws(equations ...*Equation) map[*expr.Expr]bool {
	shared := map[*expr.Expr]bool{}
	for _, equation := range equations {
		equation.Value.Walk(func(e *expr.Expr) {
			if isDraw(e) {
				_, shared[e] = shared[e]
			}
		})
	}
	return shared
}

// keepDraws gives a state to each draw of a transition that is read twice, or that takes several statements.
func (x *translation) keepDraws(t *Transition) {
	assignments, shared := t.Assignments, sharedDraws(t.Assignments...)
	t.Assignments = nil
	var keep func(*expr.Expr) *expr.Expr
	keep = formula.Mapper(func(e *expr.Expr) *expr.Expr {
		if !shared[e] && !isCount(e) {
			return nil
		}
		drawn := x.helper("drawn", State, units.Dimension{}, t.Pos)
		if isCount(e) {
			x.count(t, drawn, formula.WithOperands(e, keep))
		} else {
			t.Assign(drawn, e)
		}
		return drawn.Ref()
	})
	for _, a := range assignments {
		value := keep(a.Value)
		t.Assignments = append(t.Assignments, &Equation{a.State, value, a.Pos})
	}
}

// count draws a binomial number trial by trial, and a Poisson number as the arrivals within its mean. A block has no
// loops, so there is a statement for each trial or arrival that the import's numbers allow.
func (x *translation) count(t *Transition, total *Variable, call *expr.Expr) {
	const assumed, countedAtMost = 100, 500
	most := 0.0
	for _, b := range x.allBounds() {
		most = max(most, b.of(call.Args[0], false).high)
	}
	if !(most < math.Inf(1)) {
		most = assumed
		x.Warnf(t.Pos, "%s is right here only while its first argument is at most %d", call.Name, assumed).Hintf("give that argument by a parameter with a value")
	} else if most > countedAtMost {
		x.Errorf(t.Pos, "the first argument of %s is beyond the limit of %d", call.Name, countedAtMost).Hintf("use random.normal with the same mean and variance")
		return
	}
	limit := x.helper("drawn_limit", State, units.Dimension{}, t.Pos)
	t.Assign(limit, call.Args[0])
	t.Assign(total, expr.Num(0))
	tally := func(test *expr.Expr) { t.Assign(total, formula.Plus(total.Ref(), arithmetic()(formula.Number(test)))) }
	if call.Name == cmath.Binomial {
		for trial := range int(most) {
			tally(expr.New(expr.And, expr.New(expr.Less, expr.Num(float64(trial)), limit.Ref()), expr.New(expr.Less, cmath.Uniform(), call.Args[1])))
		}
		return
	}
	for range int(most + 8*math.Sqrt(most) + 12) { // more than these is rarer than 1e-14
		t.Assign(limit, formula.Minus(limit.Ref(), cmath.Exponential()))
		tally(expr.New(expr.Greater, limit.Ref(), expr.Num(0)))
	}
}
