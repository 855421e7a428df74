package adaptive

import (
	"math"
	"slices"
	"sort"

	"lemshub/core/diag"
	"lemshub/core/expr"
	"lemshub/core/flat"
	"lemshub/internal/decimal"
)

const (
	// maxSweeps bounds what may happen at one instant, beyond one sweep for each trigger.
	maxSweeps = 100_000
	// maxRelays bounds a chain of events without delay.
	maxRelays = 10_000
)

// pending is a delayed event: one on a wire, or the execution of a trigger.
type pending struct {
	due     float64
	inlet   *flat.Inlet
	trigger *flat.Trigger
	values  []float64 // if they were computed at the time of triggering
}

// settle does all that happens at the present instant, and reports whether any variable changed.
func (s *Simulation) settle() (changed bool) {
	s.history.fromLeft = false
	for sweeps := 0; s.fault == nil; sweeps++ {
		s.solveUnknowns()
		s.derive.Run(0, 1, nil)
		s.watchTriggers()
		if !s.deliverDue() && !s.sweep() && !s.executeNext() {
			break
		}
		if changed = true; sweeps > maxSweeps+len(s.model.Triggers) {
			s.fail(s.lastAction, "events set each other off without end, this one among them", "make each event leave its own condition, or give one a delay")
		}
	}
	s.lock.Run(0, 1, nil)
	for i, check := range s.model.Checks {
		if !s.broken[i] && s.eval(check.Test) == 0 {
			s.broken[i] = true
			s.Warnings = append(s.Warnings, diag.Warnf(check.Pos, "at t = %.9g this constraint is broken: %s", s.now, check.Message))
		}
	}
	return changed
}

func (s *Simulation) eval(e *expr.Expr) float64 { return e.Eval(s.valueOf, s.draw) }

// sweep runs each rule whose test holds, and reports whether that had any effect.
func (s *Simulation) sweep() bool {
	s.before, s.sent = append(s.before[:0], s.memory[:s.assignable]...), false
	for _, rule := range s.model.Rules {
		if s.eval(rule.Test) != 0 && s.run(rule.Steps) {
			s.lastAction = rule.Pos
		}
	}
	return s.sent || !slices.EqualFunc(s.before, s.memory[:s.assignable], func(a, b float64) bool { return !differs(a, b) })
}

func (s *Simulation) run(steps []flat.Step) (acted bool) {
	for _, step := range steps {
		if step.Send != nil {
			s.send(step.Send)
			acted = true
			continue
		}
		x, slot := s.eval(step.Value), &s.memory[s.slots[step.Var.Index]]
		acted, *slot = acted || differs(x, *slot), x
	}
	return acted
}

func (s *Simulation) send(out *flat.Outlet) {
	if s.relays >= maxRelays {
		s.fail(out.Port.Scope.Component.Pos, "events without delay go round in a circle through the port "+out.Port.Name, "give one of the connections a delay")
	}
	if s.sent = true; s.fault != nil {
		return
	}
	s.relays++
	for _, l := range out.Listeners {
		s.recorder.Event(l.File, l.Source, s.now)
	}
	for _, wire := range out.Wires {
		if wire.Delay == 0 {
			s.receive(wire.To)
		} else {
			s.plan(pending{due: s.after(wire.Delay), inlet: wire.To})
		}
	}
	s.relays--
}

// after adds a delay to the present. Rounding to 15 digits lets 0.1 + 0.2 meet what happens at 0.3.
func (s *Simulation) after(delay float64) float64 {
	if delay == 0 {
		return s.now
	}
	return max(decimal.Tidy(s.now+delay), s.now)
}

func (s *Simulation) receive(in *flat.Inlet) {
	s.run(in.Steps)
	if i := slices.IndexFunc(in.ByRegime, func(rule *flat.Rule) bool { return s.eval(rule.Test) != 0 }); i >= 0 {
		s.run(in.ByRegime[i].Steps)
	}
}

func (s *Simulation) plan(p pending) {
	s.queue = slices.Insert(s.queue, sort.Search(len(s.queue), func(i int) bool { return s.queue[i].due > p.due }), p)
}

func (s *Simulation) due() []pending {
	return s.queue[:sort.Search(len(s.queue), func(i int) bool { return s.queue[i].due > s.now })]
}

func (s *Simulation) take(i int) pending {
	p := s.queue[i]
	copy(s.queue[1:], s.queue[:i])
	s.queue = s.queue[1:]
	return p
}

func (s *Simulation) deliverDue() (delivered bool) {
	for s.fault == nil {
		i := slices.IndexFunc(s.due(), func(p pending) bool { return p.inlet != nil })
		if i < 0 {
			break
		}
		s.receive(s.take(i).inlet)
		delivered = true
	}
	return delivered
}

// watchTriggers plans the triggers that have turned true, and cancels those that have lapsed.
func (s *Simulation) watchTriggers() {
	for i, t := range s.model.Triggers {
		holds := s.eval(t.Test) != 0
		switch {
		case holds && !s.held[i]:
			p := pending{due: s.now, trigger: t}
			if t.Delay != nil {
				delay := s.eval(t.Delay)
				if !(delay >= 0) {
					s.fail(t.Pos, "the delay of this event is negative or not a number", "keep it at zero or above")
				}
				p.due = s.after(delay)
			}
			if t.UseTriggerTime {
				p.values = s.valuesOf(t.Assignments)
			}
			s.plan(p)
		case !holds && s.held[i] && !t.Persistent:
			s.queue = slices.DeleteFunc(s.queue, func(p pending) bool { return p.trigger == t })
		}
		s.held[i] = holds
	}
}

func (s *Simulation) valuesOf(steps []flat.Step) []float64 {
	values := make([]float64, len(steps))
	for i, step := range steps {
		values[i] = s.eval(step.Value)
	}
	return values
}

// executeNext executes the due trigger of the highest priority, if there is one.
func (s *Simulation) executeNext() bool {
	due := s.due()
	if len(due) == 0 {
		return false
	}
	chosen, highest, ties := 0, math.Inf(-1), 0
	for i, p := range due {
		if p.trigger.Priority == nil {
			continue
		}
		if priority := s.eval(p.trigger.Priority); priority > highest || ties == 0 {
			chosen, highest, ties = i, priority, 1
		} else if priority == highest {
			if ties++; s.draw()*float64(ties) < 1 {
				chosen = i
			}
		}
	}
	p := s.take(chosen)
	if !p.trigger.UseTriggerTime {
		p.values = s.valuesOf(p.trigger.Assignments)
	}
	s.assign(p.trigger.Assignments, p.values)
	if len(p.trigger.Afterwards) > 0 {
		s.derive.Run(0, 1, nil)
		s.assign(p.trigger.Afterwards, s.valuesOf(p.trigger.Afterwards))
	}
	s.lastAction = p.trigger.Pos
	return true
}

func (s *Simulation) assign(steps []flat.Step, values []float64) {
	for i, step := range steps {
		s.memory[s.slots[step.Var.Index]] = values[i]
	}
}
