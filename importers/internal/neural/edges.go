package neural

import (
	"math"
	"slices"

	"lemshub/core/expr"
	"lemshub/core/units"
	"lemshub/importers/internal/formula"
)

// A LEMS condition acts whenever its test holds, a NineML trigger only on turning true. The two agree if the test is
// false each time that it begins to be watched: at the start, on entering its regime, and after it has fired. Where the
// import's numbers do not prove that, the condition gets a latch, a state that is 1 once the test has been seen false.

// latch is a trigger that needs one.
type latch struct {
	*Transition
	armedAtStart bool
}

// findLatches must see the assignments as the source has them, reading the values from before.
func (x *translation) findLatches() []latch {
	var latches []latch
	for _, t := range x.transitions() {
		if t.Trigger == nil || x.timer(t) || x.isOnlyWayOut(t) {
			continue
		}
		// A switch that does nothing else puts right a first regime that had to be guessed.
		bare := t.To != t.From && len(t.Assignments) == 0 && len(t.Sends) == 0
		armed := t.From != x.Start || bare && !x.startNamed || x.refuted(t.Trigger, true)
		watchedAfter := x.entries(t.From)
		if t.To == t.From {
			watchedAfter = append(watchedAfter, t)
		}
		if !armed || !x.falseAfterAll(watchedAfter, t.Trigger, nil) {
			latches = append(latches, latch{t, armed})
		}
	}
	return latches
}

// addLatch must come after the assignments have been put in order, since it reads their results.
func (x *translation) addLatch(l latch) {
	zero, half, one := expr.Num(0), expr.Num(0.5), expr.Num(1)
	armed, idle := x.helper("armed", State, units.Dimension{}, l.Pos), formula.Not(l.Trigger)
	l.Trigger = expr.New(expr.And, expr.New(expr.Greater, armed.Ref(), half), l.Trigger)
	l.Assign(armed, zero)
	rearm := &Transition{Trigger: expr.New(expr.And, expr.New(expr.Less, armed.Ref(), half), idle), From: l.From, To: l.From, Pos: l.Pos}
	rearm.Assign(armed, one)

	// The latch must be set before the test can turn true. A condition outside the regimes comes in time for that,
	// unless the test reads what moves earlier in a step; then the latch is computed.
	watched := formula.Number(idle)
	if len(x.Regimes) > 1 && !reads(idle, func(v *Variable) bool { return v.Role == clock || v.Role == Receive || v.Role == Reduce }) {
		watched, x.always.Transitions = zero, append(x.always.Transitions, rearm)
	} else {
		l.From.Transitions = append(l.From.Transitions, rearm)
	}
	start := watched
	if l.armedAtStart {
		start = one
	}
	x.onStart = append(x.onStart, &Equation{armed, start, l.Pos})
	for _, entry := range x.entries(l.From) {
		entry.Assign(armed, watched)
	}
	// A handler may put off a deadline by less than a step, so that no test would ever find it false.
	for _, t := range l.From.Transitions {
		if t.Port != nil && t.To == t.From && readsVariable(idle, x.time) && reads(idle, func(v *Variable) bool { return t.assignment(v) != nil }) {
			t.Assign(armed, formula.If(idle, one, armed.Ref()))
		}
	}
}

// entries lists the transitions into a regime from the others.
func (c *Class) entries(regime *Regime) []*Transition {
	return slices.DeleteFunc(c.transitions(), func(t *Transition) bool { return t.To != regime || t.From == regime })
}

func (x *translation) refuted(test *expr.Expr, atStart bool) bool {
	return !slices.ContainsFunc(x.allBounds(), func(b bounds) bool { return !b.refutes(test, atStart) })
}

// falseAfterAll proves a test false after each of the transitions. It follows the test back through the regimes
// that cannot change it, such as a refractory one, but not through one that it has passed.
func (x *translation) falseAfterAll(transitions []*Transition, test *expr.Expr, passed []*Regime) bool {
	const regimesAtMost = 3
	return !slices.ContainsFunc(transitions, func(t *Transition) bool {
		before := t.before(test)
		if x.refuted(before, false) || t.Trigger != nil && contrary(t.Trigger, before) {
			return false
		}
		return slices.Contains(passed, t.From) || len(passed) == regimesAtMost || reads(before, t.From.changes) ||
			t.From == x.Start && !x.refuted(before, true) ||
			!x.falseAfterAll(x.entries(t.From), before, append(passed, t.From))
	})
}

// before says, in the values from before the transition, what an expression is after it.
func (t *Transition) before(e *expr.Expr) *expr.Expr {
	return formula.Mapper(func(node *expr.Expr) *expr.Expr {
		if a := t.assignment(variableOf(node)); a != nil {
			return a.Value
		}
		return nil
	})(e)
}

// changes reports whether a variable can change while the class stays in the regime.
func (r *Regime) changes(v *Variable) bool {
	if v.Role != State {
		return v.Role != Parameter && v.Role != Constant
	}
	return equationOf(r.Rates, v) != nil ||
		slices.ContainsFunc(r.Transitions, func(t *Transition) bool { return t.To == r && t.assignment(v) != nil })
}

// ordered gives the sides of an inequality, the greater first. They are nil for any other test.
func ordered(test *expr.Expr) (greater, lesser *expr.Expr, strict bool) {
	switch test.Op {
	case expr.Greater, expr.GreaterEq:
		return test.Args[0], test.Args[1], test.Op == expr.Greater
	case expr.Less, expr.LessEq:
		return test.Args[1], test.Args[0], test.Op == expr.Less
	}
	return nil, nil, false
}

// contrary recognises two inequalities that cannot both hold.
func contrary(a, b *expr.Expr) bool {
	aGreater, aLesser, aStrict := ordered(a)
	bGreater, bLesser, bStrict := ordered(b)
	return aGreater != nil && bGreater != nil && (aStrict || bStrict) && same(aGreater, bLesser) && same(aLesser, bGreater)
}

func same(a, b *expr.Expr) bool {
	return a == b || a.Op == b.Op && a.Op != expr.Name && !isDraw(a) && a.Value == b.Value && a.Name == b.Name && slices.EqualFunc(a.Args, b.Args, same)
}

// isOnlyWayOut recognises the end of a refractory period: a deadline that is the one exit of a regime. It is taken
// even if it has passed already, since the instance would otherwise stay there for good.
func (x *translation) isOnlyWayOut(t *Transition) bool {
	greater, lesser, _ := ordered(t.Trigger)
	exit := func(other *Transition) bool { return other != t && other.To != other.From }
	if greater != nil && greater.Op == expr.Sub && !readsVariable(greater.Args[1], x.time) {
		greater = greater.Args[0] // as in t - last > period
	}
	return greater == x.Time() && !readsVariable(lesser, x.time) &&
		t.To != t.From && t.From != x.Start && !slices.ContainsFunc(t.From.Transitions, exit)
}

// timer recognises a spike source: on t > next, it sets next = t + interval. On the edge t is exactly next, so the
// interval is counted from there, and the rate is kept whatever the step.
func (x *translation) timer(t *Transition) bool {
	greater, lesser, _ := ordered(t.Trigger)
	if greater != x.Time() || len(x.Regimes) > 1 {
		return false
	}
	next := variableOf(lesser)
	set := t.assignment(next)
	if set == nil || set.Value.Op != expr.Add || equationOf(t.From.Rates, next) != nil ||
		slices.ContainsFunc(t.From.Transitions, func(other *Transition) bool { return other != t && other.assignment(next) != nil }) {
		return false
	}
	i := slices.IndexFunc(set.Value.Args, func(e *expr.Expr) bool { return e == greater || e == lesser })
	if i < 0 {
		return false
	}
	interval := set.Value.Args[1-i]
	mean := x.shortestMean(interval)
	if mean <= 0 || readsVariable(interval, x.time) || readsVariable(interval, next) {
		return false
	}
	set.Value = expr.New(expr.Add, lesser, interval)
	x.Timers = append(x.Timers, Timer{t, mean})
	return true
}

// Timer is a transition that fires when the time passes a state, and moves that state on.
type Timer struct {
	*Transition
	Interval float64 // the shortest mean of any instance, in seconds; infinite if that is not known
}

func (x *translation) shortestMean(interval *expr.Expr) float64 {
	const quantiles = 64
	shortest := math.Inf(1)
	for _, b := range x.allBounds() {
		for _, end := range []func(span) float64{func(s span) float64 { return s.low }, func(s span) float64 { return s.high }} {
			value := func(v *Variable) float64 {
				if s := b.variable(v, false); !math.IsInf(s.high, 0) {
					return end(s)
				} else if v.Role == Parameter && b.component != nil {
					return b.ofValue(v, &Value{Single: b.component.Values[v].typical()}).low
				}
				return math.NaN()
			}
			mean := 0.0
			for i := range quantiles {
				mean += evaluate(interval, value, (float64(i)+0.5)/quantiles) / quantiles
			}
			if mean < shortest {
				shortest = mean
			}
		}
	}
	if x.Customary {
		return shortest * Millisecond.Scale
	}
	return shortest
}

// repeat tests a timer several times a step, if its events come too fast for one. The repeats fire only once an event
// is overdue, which it never is where events are located in time.
func (x *translation) repeat(t Timer) {
	const headroom, repeatsAtMost = 1.5, 100
	repeats := math.Floor(headroom * x.stepSize / t.Interval)
	if repeats > repeatsAtMost {
		x.Errorf(t.Pos, "this condition fires about %.0f times a step, which is beyond the limit of %d", x.stepSize/t.Interval, repeatsAtMost).
			Hintf("take a shorter step")
	}
	if repeats < 1 || repeats > repeatsAtMost {
		return
	}
	overdue := x.helper("overdue", Constant, units.Time, t.Pos)
	overdue.Value = &Value{Single: x.stepSize / 1000}
	now, next, _ := ordered(t.Trigger)
	for range int(repeats) {
		again := *t.Transition
		again.Trigger = expr.New(expr.Greater, now, expr.New(expr.Add, next, overdue.Ref()))
		t.From.Transitions = append(t.From.Transitions, &again)
	}
}
