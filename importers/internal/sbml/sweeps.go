package sbml

import (
	"math"
	"slices"

	"lemshub/core/expr"
	"lemshub/importers/internal/formula"
	"lemshub/importers/internal/lemsdoc"
)

// maxPairs bounds the pairs of events that are examined for an effect on each other.
const maxPairs = 10_000_000

// sweeps writes events as plain OnConditions. LEMS goes through those in sweeps, in which derived variables keep the
// values from before the sweep. So all that are triggered together are executed together, and triggers are looked at
// again only after the last. SBML looks after each, which comes to the same unless the events disturb each other.
type sweeps struct {
	*translator
	events  []*event
	writers map[*quantity][]*event
	times   map[*event]float64 // of those that happen once, at a fixed time
	// frozen is set if an event can change another's trigger, so that triggers must be derived variables.
	frozen bool
	pairs  int
	// evaluate computes a formula that does not vary.
	evaluate func(*expr.Expr) float64
}

// planSweeps returns nil if the events need more than sweeps can do.
func (x *translator) planSweeps(events []*event) *sweeps {
	s := &sweeps{translator: x, events: events, writers: map[*quantity][]*event{}, times: map[*event]float64{}}
	s.evaluate = formula.Evaluator(func(name *expr.Expr) float64 {
		q := lemsdoc.QuantityOf(name)
		if q.Kind == lemsdoc.Derived {
			return s.evaluate(q.Expr)
		}
		return q.Value
	})
	for _, e := range events {
		if e.Delay != nil {
			return nil
		}
		for _, a := range e.effects {
			s.writers[a.State] = append(s.writers[a.State], e)
		}
		if time := s.fixedTime(e.Trigger); !math.IsNaN(time) {
			s.times[e] = time
		}
	}
	if slices.ContainsFunc(events, s.isDisturbed) {
		return nil
	}
	return s
}

// fixedTime returns the constant that the time reaches when a trigger turns true, or NaN if the trigger is not of that form.
func (s *sweeps) fixedTime(trigger *expr.Expr) float64 {
	var limit *expr.Expr
	switch op, now := trigger.Op, s.clock.Ref(); {
	case trigger.Args[0] == now && (op == expr.Equal || op == expr.Greater || op == expr.GreaterEq):
		limit = trigger.Args[1]
	case trigger.Args[1] == now && (op == expr.Equal || op == expr.Less || op == expr.LessEq):
		limit = trigger.Args[0]
	}
	if limit == nil || s.varies(limit) {
		return math.NaN()
	}
	if time := s.evaluate(limit); time >= 0 {
		return time
	}
	return math.NaN()
}

func (s *sweeps) writersOf(states []*quantity) []*event {
	var writers []*event
	listed := map[*event]bool{}
	for _, q := range states {
		for _, e := range s.writers[q] {
			if !listed[e] {
				listed[e], writers = true, append(writers, e)
			}
		}
	}
	return writers
}

// coincides reports whether e can be triggered at the same instant as one of the others.
func (s *sweeps) coincides(e *event, others []*event) bool {
	time, timed := s.times[e]
	return slices.ContainsFunc(others, func(other *event) bool {
		s.pairs++
		otherTime, otherTimed := s.times[other]
		apart := timed && otherTimed && math.Abs(time-otherTime) > 1e-9*time
		return other != e && (s.pairs > maxPairs || !apart && !exclusive(e.Trigger, other.Trigger))
	})
}

// isDisturbed reports whether the order of events within one instant can change what e does, or whether it does it.
func (s *sweeps) isDisturbed(e *event) bool {
	triggering := s.writersOf(statesBehind(e.Trigger))
	feeding := s.writersOf(statesBehind(valuesOf(e.effects)...))
	late := feeding
	if e.UseTriggerTime {
		late = s.writersOf(e.converts)
	}
	if e.Priority != nil && s.coincides(e, s.events) || !e.Persistent && s.coincides(e, triggering) || s.coincides(e, late) {
		return true
	}
	feeding = slices.DeleteFunc(feeding, func(other *event) bool { return other == e })
	return slices.ContainsFunc(triggering, func(cause *event) bool {
		s.frozen = s.frozen || cause != e
		return s.coincides(cause, triggering) || cause != e && s.coincides(cause, feeding)
	})
}

// exclusive recognises two comparisons of the same things that cannot both hold.
func exclusive(a, b *expr.Expr) bool {
	const depth = 6
	if !a.Op.IsComparison() || !b.Op.IsComparison() || !same(a.Args[0], b.Args[0], depth) || !same(a.Args[1], b.Args[1], depth) {
		return false
	}
	return !slices.ContainsFunc([]float64{-1, 0, 1}, func(x float64) bool { return expr.Binary(a.Op, x, 0)*expr.Binary(b.Op, x, 0) != 0 })
}

func same(a, b *expr.Expr, depth int) bool {
	return a == b || depth > 0 && a.Op == b.Op && a.Value == b.Value && a.Name == b.Name && a.Symbol == b.Symbol &&
		slices.EqualFunc(a.Args, b.Args, func(a, b *expr.Expr) bool { return same(a, b, depth-1) })
}

// The values of an event's flag. Its firing clears the flag, and a false trigger sets it again.
const (
	fired = iota
	armed
	due // whatever the trigger is by now
)

func (s *sweeps) write() {
	for _, e := range s.events {
		trigger := e.Trigger
		if _, timed := s.times[e]; timed && trigger.Op == expr.Equal { // a fixed step would pass over the instant
			limit := trigger.Args[1]
			if limit == s.clock.Ref() {
				limit = trigger.Args[0]
			}
			trigger = expr.New(expr.GreaterEq, s.clock.Ref(), limit)
		}
		flag := s.t.Add(&quantity{Name: e.ID + "_armed", Description: "0 from when the event " + e.ID + " fires until its trigger is false",
			Pos: e.Pos, Kind: lemsdoc.State})
		if e.Description != "" {
			flag.Description += ". " + e.Description
		}
		startsDue := s.startFlag(e, flag, trigger)
		if s.frozen && len(statesBehind(trigger)) > 0 {
			trigger = expr.New(expr.Greater, s.derived(e, "trigger", formula.Number(trigger)), expr.Num(0.5))
		}
		reaches := func(value float64) *expr.Expr { return expr.New(expr.Greater, flag.Ref(), expr.Num(value-0.5)) }
		set := func(value float64) []*lemsdoc.Assignment {
			return []*lemsdoc.Assignment{{State: flag, Value: expr.Num(value), Pos: e.Pos}}
		}
		rearms := expr.New(expr.And, expr.New(expr.Less, flag.Ref(), expr.Num(armed-0.5)), formula.Not(trigger))
		if startsDue {
			trigger = expr.New(expr.Or, trigger, reaches(due))
		}
		s.t.Conditions = append(s.t.Conditions, &lemsdoc.Condition{Test: rearms, Assignments: set(armed), Pos: e.Pos},
			&lemsdoc.Condition{Test: expr.New(expr.And, reaches(armed), trigger), Assignments: append(set(fired), s.inTurn(e)...), Pos: e.Pos})
	}
}

// startFlag gives the flag what a sweep at time 0 would leave, since jLEMS makes none. It reports whether that may be due.
func (s *sweeps) startFlag(e *event, flag *quantity, trigger *expr.Expr) bool {
	holds, ifTrue := s.atStart(trigger), float64(due)
	if e.InitialValue {
		ifTrue = fired
	}
	switch {
	case slices.ContainsFunc(statesBehind(trigger), func(q *quantity) bool { return q.Zero != nil }): // only the solver knows
		flag.Initial = expr.Num(min(ifTrue, armed))
		return false
	case !e.InitialValue && s.evaluate(holds) == 0:
		flag.Initial = expr.Num(armed)
		return false
	}
	value := formula.If(holds, expr.Num(ifTrue), expr.Num(armed))
	if formula.Finder(func(node *expr.Expr) bool { return node.Op == expr.Name })(value) {
		flag.Initial = s.derived(e, "armed_at_start", value)
	} else {
		flag.Initial = expr.Num(s.evaluate(value))
	}
	return !e.InitialValue
}

func (s *sweeps) derived(e *event, suffix string, value *expr.Expr) *expr.Expr {
	return s.t.Add(&quantity{Name: e.ID + "_" + suffix, Pos: e.Pos, Kind: lemsdoc.Derived, Expr: value}).Ref()
}

// inTurn lets an event's effects be made one after another: a value that reads a state which may have been set
// earlier in the sweep becomes a derived variable.
func (s *sweeps) inTurn(e *event) []*lemsdoc.Assignment {
	done := map[*quantity]bool{}
	for _, a := range e.effects {
		stale := formula.Finder(func(node *expr.Expr) bool {
			q := lemsdoc.QuantityOf(node)
			return done[q] || s.coincides(e, s.writers[q])
		})
		if stale(a.Value) {
			a.Value = s.derived(e, a.State.Name, a.Value)
		}
		done[a.State] = true
	}
	return e.effects
}
