package system

import (
	"slices"

	"lemshub/core/diag"
	"lemshub/core/expr"
)

var conditionFeatures = map[ConditionKind]Feature{Event: Events, Held: HeldAssignments, StepDependent: StepDependence}

// Uses returns where the system first uses a feature, if it does.
func (s *System) Uses(feature Feature) (diag.Pos, bool) {
	i := slices.IndexFunc(s.Features, func(use FeatureUse) bool { return use.Feature == feature })
	if i < 0 {
		return diag.Pos{}, false
	}
	return s.Features[i].Pos, true
}

func (s *System) note(feature Feature, pos diag.Pos) {
	if _, noted := s.Uses(feature); !noted {
		s.Features = append(s.Features, FeatureUse{feature, pos})
	}
}

func (l *lowering) findFeatures() {
	sys := l.sys
	sys.dropUnheard()
	surveyed := map[*Unit]bool{}
	for _, p := range sys.Populations {
		switch {
		case p.Count == 0:
			continue
		case p.Peer != nil:
			sys.note(Tunnels, p.Pos)
		case p.Role == Attached:
			sys.note(Attachments, p.Pos)
		case p.Role == Members && p.Host.Role == Root:
			sys.note(Populations, p.Pos)
		case p.Role == Members:
			sys.note(NestedPopulations, p.Pos)
		}
		if !surveyed[p.Unit] {
			surveyed[p.Unit] = true
			sys.surveyUnit(p.Unit)
		}
	}
	for _, p := range sys.Projections {
		sys.note(EventConnections, p.Pos)
		if p.Delays != nil {
			sys.note(Delays, p.Pos)
		}
		if p.Impulse != nil {
			sys.note(Impulses, p.Pos)
		}
		if p.Impulse != nil && p.Impulse.From != nil && p.Delays != nil {
			sys.note(QueuedValues, p.Pos)
		}
	}
	for _, file := range sys.Experiment.EventFiles {
		sys.note(EventFiles, file.Pos)
	}
	sys.findLoop()
}

// dropUnheard removes the conditions that do nothing but send, on every step, events that nobody receives.
// Rate models have them only to count as spiking cells.
func (s *System) dropUnheard() {
	heard := map[*Port]bool{}
	for _, p := range s.Projections {
		heard[p.SourcePort] = true
	}
	for _, file := range s.Experiment.EventFiles {
		for _, probe := range file.Sources {
			heard[probe.Port] = true
		}
	}
	idle := func(c *Condition) bool {
		return c.Kind == StepDependent && len(c.Assignments) == 0 && c.Transition == nil && !c.Test.Calls(expr.Random) &&
			!slices.ContainsFunc(c.Sends, func(port *Port) bool { return heard[port] })
	}
	for _, p := range s.Populations {
		for _, link := range p.Unit.Links {
			heard[link.From] = true
		}
		for _, scope := range p.Unit.Scopes {
			for _, b := range scope.Behaviours() {
				b.Conditions = slices.DeleteFunc(b.Conditions, idle)
			}
		}
	}
}

func (s *System) surveyUnit(u *Unit) {
	if u.Cell != nil && len(u.Cell.Segments) > 1 {
		s.note(Compartments, u.Cell.Segments[1].Pos)
	}
	if u.Cell != nil && len(u.Cell.NonUniform) > 0 {
		s.note(NonUniformChannels, u.Cell.NonUniform[0].Pos)
	}
	for _, scope := range u.Scopes {
		if scope.Active != nil {
			s.note(Regimes, blame(scope.Active.Pos, scope))
		}
		for _, scheme := range scope.Schemes {
			s.note(KineticSchemes, blame(scheme.Pos, scope))
		}
		for _, b := range scope.Behaviours() {
			for _, condition := range b.Conditions {
				s.note(conditionFeatures[condition.Kind], blame(condition.Pos, scope))
				if condition.Test.Calls(expr.Random) {
					s.note(Noise, blame(condition.Pos, scope))
				}
			}
			for _, a := range slices.Concat(b.Computed, b.Derivatives) {
				if a.Value.Calls(expr.Random) {
					s.note(Noise, blame(a.Pos, scope))
				}
			}
		}
		for _, equation := range scope.Equations {
			s.note(AlgebraicEquations, equation.Pos)
			if equation.Relaxes {
				s.note(FastReactions, equation.Pos)
			}
		}
		for _, trigger := range scope.Triggers {
			s.note(Triggers, trigger.Pos)
		}
		scope.eachExpr(func(e *expr.Expr, pos diag.Pos) {
			if e.Calls(expr.Random) {
				s.note(RandomNumbers, blame(pos, scope))
			}
			if e.Op == expr.Delay {
				s.note(DelayedValues, pos)
			}
		})
	}
}

// findLoop looks for a derived variable that depends on itself through other scopes or populations. Euler's
// lags make such a loop computable; the equations alone do not.
func (s *System) findLoop() {
	const open, done = 1, 2
	state := map[reading]uint8{}
	var visit func(r reading)
	visit = func(r reading) {
		switch state[r] {
		case open:
			s.note(AlgebraicLoop, blame(r.v.Pos, r.v.Scope))
		case 0:
			state[r] = open
			r.eachDependency(visit)
			state[r] = done
		}
	}
	for _, p := range s.Populations {
		for _, v := range p.Unit.Derived {
			visit(reading{p, v})
		}
	}
}
