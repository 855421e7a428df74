package fixedstep

import (
	"slices"

	"lemshub/core/internal/kernel"
	"lemshub/core/system"
)

const noColumn kernel.Column = -1

// group is a population in memory, one lane an instance.
type group struct {
	*system.Population
	host   *group
	depth  int
	starts []int32 // host lane h holds lanes starts[h] to starts[h+1]

	// Both are indexed by Var.Index. An exposed variable has a published column of its own only if it can
	// change after its scope has published it; otherwise the two are the same.
	own, published []kernel.Column
	scopes         map[*system.Scope]*scopeState
	outlets        map[*system.Port]*outlet
	inlets         map[*system.Port]*inlet

	step                 []stage
	stepOrder, initOrder laneOrder
}

// scopeState is what running a scope needs beyond its variables.
type scopeState struct {
	slots [][]*group // the populations that it holds, set by set in the order of stepping
	// clock is the time of the scope's latest step, which is the t that a handler sees.
	clock kernel.Column
	// The regime that was active when the step or the handler began.
	steppingRegime, handlingRegime kernel.Column
	firstPass, fullPass            []stage
}

func (s *Simulation) layOut() {
	s.time = s.machine.NewColumn(1)
	for _, p := range s.system.Populations {
		if p.Count == 0 {
			continue
		}
		g := &group{
			Population: p, host: s.groupOf[p.Host], scopes: map[*system.Scope]*scopeState{},
			outlets: map[*system.Port]*outlet{}, inlets: map[*system.Port]*inlet{},
		}
		s.groups, s.groupOf[p] = append(s.groups, g), g
		if g.host != nil {
			g.depth = g.host.depth + 1
			g.starts = startsOf(p.HostIndex, p.Host.Count)
		}
		s.allot(g)
	}
	for _, g := range s.groups {
		for _, scope := range g.Unit.Scopes {
			g.scopes[scope].slots = s.slotsOf(g, scope)
		}
		s.preset(g)
	}
}

// startsOf gives where each key's items begin once they are sorted by key, and then their number.
func startsOf(keys []int32, limit int) []int32 {
	starts := make([]int32, limit+1)
	for _, key := range keys {
		starts[key+1]++
	}
	for i := range limit {
		starts[i+1] += starts[i]
	}
	return starts
}

func (s *Simulation) allot(g *group) {
	column := func(needed bool) kernel.Column {
		if !needed {
			return noColumn
		}
		return s.machine.NewColumn(g.Count)
	}
	late := changedAfterPublishing(g.Unit)
	for _, v := range g.Unit.Vars {
		own := column(v.Kind != system.Time && v.Kind != system.Input && (!v.Fixed() || g.Properties[v] != nil))
		published := own
		if late[v] && v.Exposure != "" {
			published = column(true)
		}
		g.own, g.published = append(g.own, own), append(g.published, published)
	}
	for _, scope := range g.Unit.Scopes {
		handlesInRegime := slices.ContainsFunc(scope.Regimes, func(r *system.Regime) bool { return len(r.Handlers) > 0 })
		g.scopes[scope] = &scopeState{
			clock: column(handlersReadTime(scope)), steppingRegime: column(scope.Active != nil), handlingRegime: column(handlesInRegime),
		}
	}
}

// changedAfterPublishing finds the variables that regimes, handlers and kinetic schemes write.
func changedAfterPublishing(u *system.Unit) map[*system.Var]bool {
	late := map[*system.Var]bool{}
	note := func(assignments []*system.Assignment) {
		for _, a := range assignments {
			late[a.Var] = true
		}
	}
	for _, scope := range u.Scopes {
		for _, block := range handlerBlocks(scope) {
			note(block.Assignments)
		}
		for _, regime := range scope.Regimes {
			note(regime.Computed)
			note(regime.Derivatives)
			for _, condition := range regime.Conditions {
				note(condition.Assignments)
			}
		}
		for _, scheme := range scope.Schemes {
			for _, v := range scheme.Occupancies {
				late[v] = true
			}
		}
	}
	return late
}

// handlerBlocks lists the blocks that an arriving event can run.
func handlerBlocks(scope *system.Scope) []*system.Block {
	var blocks []*system.Block
	for _, b := range scope.Behaviours() {
		for _, handler := range b.Handlers {
			blocks = append(blocks, &handler.Block)
		}
	}
	for _, regime := range scope.Regimes {
		blocks = append(blocks, regime.OnEntry...)
	}
	return blocks
}

func handlersReadTime(scope *system.Scope) bool {
	reads := false
	for _, block := range handlerBlocks(scope) {
		for _, a := range block.Assignments {
			eachVar(a.Value, func(v *system.Var) { reads = reads || v.Kind == system.Time })
		}
	}
	return reads
}

// slotsOf orders what a scope holds as jLEMS visits it: listed members, attachments, then MultiInstantiate's.
func (s *Simulation) slotsOf(g *group, scope *system.Scope) [][]*group {
	var listed, multiple [][]*group
	attached := make([][]*group, 1+len(scope.Sets)) // first the parts of projections that are in no set
	for _, p := range g.Children {
		switch child := s.groupOf[p]; {
		case child == nil || p.HostScope != scope:
		case p.Role == system.Attached:
			i := 1 + slices.Index(scope.Sets, p.Set)
			attached[i] = append(attached[i], child)
		case p.Listed != nil:
			listed = append(listed, []*group{child})
		default:
			multiple = append(multiple, []*group{child})
		}
	}
	return slices.DeleteFunc(slices.Concat(listed, attached, multiple), func(slot []*group) bool { return slot == nil })
}

// preset fills in what is not zero before initialisation.
func (s *Simulation) preset(g *group) {
	for v, values := range g.Properties {
		copy(s.machine.Values(g.own[v.Index], g.Count), values)
	}
	for _, scope := range g.Unit.Scopes {
		if scope.Active != nil {
			s.fill(g, scope.Active, scope.Active.Value)
		}
		for _, scheme := range scope.Schemes {
			s.fill(g, scheme.Occupancies[0], 1)
		}
	}
}

// columnOf returns where others read a variable. A parameter gets a column only when one is asked for.
func (s *Simulation) columnOf(g *group, v *system.Var) kernel.Column {
	if v.Kind == system.Time {
		return s.time
	}
	if g.published[v.Index] == noColumn {
		g.own[v.Index] = s.machine.NewColumn(g.Count)
		g.published[v.Index] = g.own[v.Index]
		s.fill(g, v, v.Value)
	}
	return g.published[v.Index]
}

func (s *Simulation) fill(g *group, v *system.Var, x float64) {
	values := s.machine.Values(g.own[v.Index], g.Count)
	for i := range values {
		values[i] = x
	}
}

// runsStartTwice tells the instances that jLEMS builds from a copied type, in which each OnStart stands twice.
// They are also the only ones that it integrates simultaneously.
func (g *group) runsStartTwice(scope *system.Scope) bool {
	switch scope.Place {
	case system.Top:
		return !g.Plain
	case system.InChild:
		return g.runsStartTwice(scope.Parent)
	}
	return scope.Place == system.InChildInstance
}
