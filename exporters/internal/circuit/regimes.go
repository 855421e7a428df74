package circuit

import (
	"slices"

	"lemshub/core/expr"
	"lemshub/core/flat"
	"lemshub/core/system"
	"lemshub/core/units"
	"lemshub/exporters/internal/edges"
	"lemshub/exporters/internal/formula"
)

type regime struct {
	name        string
	index       int // the value of the unit's active variable
	rates       []flat.Step
	transitions []*transition
}

// transition has a trigger, or else a port.
type transition struct {
	trigger *expr.Expr
	port    *flat.Var
	steps   []flat.Step
	sends   []*flat.Var
	target  int
}

// maxRegimeRules bounds the rules of a unit that keeps its regimes. A rule that leaves a regime interferes with
// all the others, so with many of them it is better to hold the regime in a variable.
const maxRegimeRules = 8

// findRegimes writes the regimes that can be reached. A class has one set of them, so those of several nested
// components stay in variables.
func (u *unit) findRegimes() {
	for _, rule := range u.rules {
		rule.Steps = u.drawAhead(rule.Steps)
	}
	for _, inlet := range u.inlets {
		inlet.Steps = u.drawAhead(inlet.Steps)
		for _, rule := range inlet.ByRegime {
			rule.Steps = u.drawAhead(rule.Steps)
		}
	}
	u.regimes = []*regime{{name: soleRegime}}
	scopes := slices.DeleteFunc(slices.Clone(u.population.Unit.Scopes), func(s *system.Scope) bool { return s.Active == nil })
	if len(scopes) == 1 && len(u.rules) <= maxRegimeRules {
		if active := u.find(scopes[0].Active); len(u.start(active)) == 1 {
			u.active, u.optional[active], u.regimes[0].index = active, true, int(u.start(active)[0])
		}
	}
	var stops []outcome
	if u.Edges {
		stops = u.findStops()
	}
	for i := 0; i < len(u.regimes); i++ {
		r := u.regimes[i]
		if u.now = r.index; u.active != nil {
			r.name = scopes[0].Regimes[r.index].Name
		}
		u.fill(r, stops)
		for _, t := range r.transitions {
			if u.regimeAt(t.target) == nil {
				u.regimes = append(u.regimes, &regime{index: t.target})
			}
		}
	}
	u.findAssigned()
	if u.Edges {
		u.markInitialRegime()
	}
}

func (u *unit) regimeAt(index int) *regime {
	for _, r := range u.regimes {
		if r.index == index {
			return r
		}
	}
	return nil
}

func (u *unit) fill(r *regime, stops []outcome) {
	for _, v := range u.vars {
		if v.Kind != flat.State {
			continue
		}
		if rate := u.seen(newEffect(), v.Expr); !rate.IsNumber(0) {
			r.rates = append(r.rates, flat.Step{Var: v, Value: rate})
		}
	}
	for _, o := range u.withStops(u.outcomes(), stops) {
		if u.Edges {
			o.trigger = u.edge(o)
		}
		t := u.newTransition(o.effect)
		t.trigger, r.transitions = o.trigger, append(r.transitions, t)
	}
	done := map[entry]bool{}
	for _, a := range u.arrivals {
		if done[a.entry] {
			continue
		}
		done[a.entry] = true
		if f := u.handle(a.entry); !f.isEmpty() {
			t := u.newTransition(f)
			t.port, r.transitions = portFor(u, u.eventsIn, a.entry, a.Projection.TargetPort), append(r.transitions, t)
		}
	}
}

func (u *unit) newTransition(f *effect) *transition {
	t := &transition{target: u.now}
	if next := f.values[u.active]; next != nil {
		t.target = int(next.Value)
	}
	if u.Edges && t.target != u.now {
		u.markTime(f)
	}
	t.steps = u.assignments(f)
	for _, step := range t.steps {
		if step.Value.Op != expr.Name && u.reads(step.Value)[u.chance] {
			u.refuse("a random assignment that is made twice at one instant", step.Var.Pos)
		}
	}
	for _, out := range f.sends {
		port := portFor(u, u.eventsOut, out, out.Port)
		if slices.Contains(t.sends, port) {
			u.refuse("two events from one port in one transition", out.Port.Scope.Component.Pos)
		}
		t.sends = append(t.sends, port)
	}
	return t
}

// portFor returns the variable that names an event port.
func portFor[End comparable](u *unit, ports map[End]*flat.Var, end End, port *system.Port) *flat.Var {
	if ports[end] == nil {
		ports[end] = &flat.Var{Name: port.Name, Scope: port.Scope}
		u.ports = append(u.ports, ports[end])
	}
	return ports[end]
}

// edge returns a trigger that turns true whenever LEMS would run the outcome. A test that holds at the start, on
// entering the regime, or still after its own transition has no edge, so it is held back until a moment later.
func (u *unit) edge(o outcome) *expr.Expr {
	var since *expr.Expr
	switch {
	case u.mayRepeat(o):
		u.markTime(o.effect)
		since = u.lastTime.Ref()
	case u.active != nil:
		u.markTime(newEffect())
		since = u.lastTime.Ref()
	case u.actsAtStart(o):
		since = expr.Num(0)
	default:
		return o.trigger
	}
	return expr.New(expr.And, o.trigger, expr.New(expr.Greater, u.Time.Ref(), since))
}

func (u *unit) markTime(f *effect) {
	if u.lastTime == nil {
		u.lastTime = u.helper("t_last", flat.Discrete, units.Time)
	}
	f.set(u.lastTime, u.Time.Ref())
}

// mayRepeat reports whether the trigger may still hold afterwards, and running again would do something new.
func (u *unit) mayRepeat(o outcome) bool {
	after := u.afterwards(o.effect, o.trigger)
	if !edges.TooLong(after) && edges.Never(after) {
		return false
	}
	return len(o.sends) > 0 || slices.ContainsFunc(o.order, func(v *flat.Var) bool {
		reads := u.reads(o.values[v])
		return reads.HasAny(o.order) || reads[u.chance]
	})
}

func (u *unit) actsAtStart(o outcome) bool {
	acts := o.trigger
	if len(o.sends) == 0 {
		var changes []*expr.Expr
		for _, v := range o.order {
			changes = append(changes, expr.New(expr.NotEqual, v.Ref(), o.values[v]))
		}
		acts = expr.New(expr.And, acts, formula.Join(expr.Or, changes...))
	}
	return slices.Contains(u.atStart(acts, u.population.Count), 1)
}

func (u *unit) findAssigned() {
	isBit := func(x float64) bool { return x == 0 || x == 1 }
	for _, r := range u.regimes {
		for _, t := range r.transitions {
			for _, step := range t.steps {
				v := step.Var
				if !u.assigned[v] {
					u.assigned[v] = true
					u.switches[v] = v.Kind == flat.Discrete && !slices.ContainsFunc(u.start(v), func(x float64) bool { return !isBit(x) })
				}
				u.switches[v] = u.switches[v] && step.Value.Op == expr.Number && isBit(step.Value.Value)
			}
		}
	}
}

// markInitialRegime gives the first regime more rates than any other, by adding rates of 0. NineML 1.0 cannot name
// the initial regime, and its library takes the one with most.
func (u *unit) markInitialRegime() {
	first, most := u.regimes[0], -1
	for _, other := range u.regimes[1:] {
		most = max(most, len(other.rates))
	}
	for _, v := range u.vars {
		hasRate := slices.ContainsFunc(first.rates, func(rate flat.Step) bool { return rate.Var == v })
		if len(first.rates) <= most && !hasRate && u.roleOf(v) == state && !u.optional[v] {
			first.rates = append(first.rates, flat.Step{Var: v, Value: expr.Num(0)})
		}
	}
}
