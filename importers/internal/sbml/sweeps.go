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
}

// planSweeps returns nil if the events need more than sweeps can do.
func (x *translator) planSweeps(events []*event) *sweeps {
	s := &sweeps{translator: x, events: events, writers: map[*quantity][]*event{}, times: map[*event]float64{}}
	for _, e := range events {
		if e.Delay != nil {
			return nil
		}
		for _, a := range e.effects {
			s.writers[a.State] = append(s.writers[a.State], e)
		}
		if time := x.fixedTime(e.Trigger); !math.IsNaN(time) {
			s.times[e] = time
		}
	}
	if slices.ContainsFunc(events, s.isDisturbed) {
		return nil
	}
	return s
}

// fixedTime returns the constant that the time reaches when a trigger turns true, or NaN if the trigger is not of that form.
func (x *translator) fixedTime(trigger *expr.Expr) float64 {
	var limit *expr.Expr
	switch op, now := trigger.Op, x.clock.Ref(); {
	case trigger.Args[0] == now && (op == expr.Equal || op == expr.Greater || op == expr.GreaterEq):
		limit = trigger.Args[1]
	case trigger.Args[1] == now && (op == expr.Equal || op == expr.Less || op == expr.LessEq):
		limit = trigger.Args[0]
	}
	if limit == nil || x.varies(limit) {
		return math.NaN()
	}
	var evaluate func(*expr.Expr) float64
	evaluate = formula.Evaluator(func(name *expr.Expr) float64 {
		q := lemsdoc.QuantityOf(name)
		if q.Kind == lemsdoc.Derived {
			return evaluate(q.Expr)
		}
		return q.Value
	})
	if time := evaluate(limit); time >= 0 {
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

// write gives each event a flag that its firing clears, and that is set again once its trigger is false.
func (s *sweeps) write() {
	half := expr.Num(0.5)
	for _, e := range s.events {
		trigger := e.Trigger
		if _, timed := s.times[e]; timed && trigger.Op == expr.Equal { // a fixed step would pass over the instant
			limit := trigger.Args[1]
			if limit == s.clock.Ref() {
				limit = trigger.Args[0]
			}
			trigger = expr.New(expr.GreaterEq, s.clock.Ref(), limit)
		}
		armed := s.t.Add(&quantity{Name: e.ID + "_armed", Description: "1 while the event " + e.ID + " waits for its trigger", Pos: e.Pos,
			Kind: lemsdoc.State, Initial: expr.Num(1)})
		if e.Description != "" {
			armed.Description += ": " + e.Description
		}
		if e.InitialValue { // jLEMS makes no sweep at time 0
			armed.Initial = s.armedAtStart(e, trigger)
		}
		if s.frozen && len(statesBehind(trigger)) > 0 {
			trigger = expr.New(expr.Greater, s.derived(e, "trigger", formula.Number(trigger)), half)
		}
		set := func(value float64) []*lemsdoc.Assignment {
			return []*lemsdoc.Assignment{{State: armed, Value: expr.Num(value), Pos: e.Pos}}
		}
		s.t.Conditions = append(s.t.Conditions,
			&lemsdoc.Condition{Test: expr.New(expr.And, expr.New(expr.Less, armed.Ref(), half), formula.Not(trigger)), Assignments: set(1), Pos: e.Pos},
			&lemsdoc.Condition{Test: expr.New(expr.And, expr.New(expr.Greater, armed.Ref(), half), trigger), Assignments: append(set(0), s.inTurn(e)...), Pos: e.Pos})
	}
}

func (s *sweeps) armedAtStart(e *event, trigger *expr.Expr) *expr.Expr {
	armed := formula.If(s.atStart(trigger), expr.Num(0), expr.Num(1))
	if formula.Finder(func(node *expr.Expr) bool { return node.Op == expr.Name })(armed) {
		return s.derived(e, "armed_at_start", armed)
	}
	return expr.Num(formula.Evaluator(nil)(armed))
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
