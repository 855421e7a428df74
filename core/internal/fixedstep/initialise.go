package fixedstep

import (
	"lemshub/core/internal/record"
	"lemshub/core/system"
)

// Start is a system's state after initialisation, from which every method and export begins.
type Start struct {
	simulation *Simulation
	Draws      int // random numbers used so far
}

// Initialise computes the state at time 0.
func Initialise(sys *system.System) (*Start, error) {
	s := initialised(sys, record.Discard{})
	return &Start{s, s.machine.Random.Draws}, s.fault
}

// Values returns a state variable, or the active regime, of each instance of a population.
func (s *Start) Values(p *system.Population, v *system.Var) []float64 {
	if p.Count == 0 {
		return nil
	}
	return s.simulation.machine.Values(s.simulation.groupOf[p].own[v.Index], p.Count)
}

// initialise brings the system to its state at time 0, as jLEMS does.
func (s *Simulation) initialise() {
	s.writeHandlers()
	s.compile(s.withHandlers(nil))
	for _, g := range s.groups {
		w := s.newWriter(g)
		for _, scope := range g.Unit.Scopes {
			state := g.scopes[scope]
			state.firstPass, state.fullPass = s.compilePass(g, scope, false), s.compilePass(g, scope, true)
			for _, regime := range scope.Regimes {
				for _, block := range regime.OnStart {
					w.block(block, scope, w.always())
				}
			}
		}
		s.runStages(s.compile(w.finish()), 0, g.Count)
	}
	s.orderInitialisation()
	root := s.groups[0]
	for _, zone := range root.zones() {
		s.initScope(root, root.Unit.Scopes[0], zone.First, zone.End)
	}
}

func (s *Simulation) compilePass(g *group, scope *system.Scope, full bool) []stage {
	w := s.newWriter(g)
	w.refresh(scope)
	if full {
		w.assign(scope.Computed, w.always())
	}
	repeats := 1
	if g.runsStartTwice(scope) {
		repeats = 2
	}
	for range repeats {
		for _, block := range scope.OnStart {
			w.block(block, scope, w.always())
		}
	}
	for _, regime := range scope.Regimes {
		for _, block := range regime.OnEntry {
			w.guarded(block, scope, w.inRegime(g.own[scope.Active.Index], regime))
		}
	}
	w.publish(scope)
	return s.compile(w.finish())
}

// initScope makes a pass without derived variables, and then twice initialises all that the scope holds and makes
// a full pass. It reports whether anything changed. The repeats double with each level, and the random stream
// depends on their number; so a repeat is left out only where it is certain to change nothing.
func (s *Simulation) initScope(g *group, scope *system.Scope, lo, hi int) bool {
	if g.Cable != nil && g.Cable.ZoneOf(lo).Absent[scope] {
		return false
	}
	state := g.scopes[scope]
	var parts []func() bool
	addScope := func(child *system.Scope) { parts = append(parts, func() bool { return s.initScope(g, child, lo, hi) }) }
	for _, child := range scope.Children {
		addScope(child)
	}
	for _, slot := range state.slots {
		parts = append(parts, func() bool { return s.initSlot(g, slot, lo, hi) })
	}
	for _, scheme := range scope.Schemes {
		for _, v := range scheme.Occupancies {
			addScope(v.Scope)
		}
		for _, edge := range scheme.Edges {
			addScope(edge.Scope)
		}
	}

	changed := s.runPass(state.firstPass, lo, hi)
	unsettled := make([]bool, len(parts))
	for i, part := range parts {
		unsettled[i] = part()
		changed = changed || unsettled[i]
	}
	passChanged := s.runPass(state.fullPass, lo, hi)
	for i, part := range parts {
		if (unsettled[i] || passChanged || s.sentDuringInit) && part() {
			changed = true
		}
	}
	if changed || passChanged {
		s.runPass(state.fullPass, lo, hi)
	}
	// A tunnel's end or a wire reads another instance, which may change at any time.
	return changed || passChanged || g.Peer != nil || len(g.wires()) > 0
}

func (s *Simulation) initSlot(host *group, slot []*group, lo, hi int) bool {
	changed := false
	eachChunk(host, slot, lo, hi, func(g *group) *laneOrder { return &g.initOrder }, func(g *group, lo, hi int) {
		root := g.Unit.Scopes[0]
		again := s.initScope(g, root, lo, hi)
		if again && g.Listed != nil { // each listing element is one more level
			s.initScope(g, root, lo, hi)
		}
		changed = changed || again
	})
	return changed
}

func (s *Simulation) runPass(stages []stage, lo, hi int) bool {
	changed, draws := false, s.machine.Random.Draws
	for i := range stages {
		if st := &stages[i]; st.kernel != nil && st.then == nil {
			changed = st.kernel.RunChanging(lo, hi) || changed
		} else {
			s.runStage(st, lo, hi)
			changed, s.sentDuringInit = true, s.sentDuringInit || st.send != nil
		}
	}
	return changed || draws != s.machine.Random.Draws
}
