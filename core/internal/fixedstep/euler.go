package fixedstep

import (
	"math"

	"lemshub/core/expr"
	"lemshub/core/internal/kernel"
	"lemshub/core/system"
)

func (s *Simulation) stepEuler(step plan) {
	// Time is summed and not multiplied, since its rounding decides on which step a test of t first holds.
	s.setTime(s.now + s.system.Experiment.Step)
	s.deliverDue(s.now)
	s.run(step)
}

// step writes one step of a scope in jLEMS's order: everything within it, then its own derived variables, rates,
// conditions, exposures and last its regime.
func (w *writer) step(scope *system.Scope) {
	if scope.Simultaneous && w.group.runsStartTwice(scope) {
		w.stepSimultaneously(scope)
		return
	}
	for _, child := range scope.Children {
		w.step(child)
	}
	w.stepHeld(scope)
	w.refresh(scope)
	w.assign(scope.Computed, w.always())
	rates := make([]*kernel.Value, len(scope.Derivatives))
	for i, d := range scope.Derivatives {
		rates[i] = w.value(d.Value, scope, w.always())
	}
	for i, d := range scope.Derivatives {
		w.advance(d.Var, rates[i])
	}
	w.testConditions(scope)
	w.publish(scope)
	w.stepRegimes(scope, func(regime *system.Regime, active *kernel.Value) {
		w.assign(regime.Computed, active)
		for _, d := range regime.Derivatives {
			w.advance(d.Var, w.Select(active, w.value(d.Value, scope, active), w.Number(0)))
		}
	})
}

// stepHeld steps a scope's populations and kinetic schemes, and sets its clock.
func (w *writer) stepHeld(scope *system.Scope) {
	state := w.group.scopes[scope]
	for _, slot := range state.slots {
		w.then(stage{slot: slot})
	}
	for _, declared := range scope.Schemes {
		w.then(stage{solver: w.sim.newScheme(w.group, declared)})
	}
	if state.clock != noColumn {
		w.Store(state.clock, w.Shared(w.sim.time))
	}
}

func (w *writer) advance(v *system.Var, rate *kernel.Value) {
	column := w.group.own[v.Index]
	w.sim.integrated[column] = groupVar{w.group, v}
	w.Store(column, w.Advance(column, w.load(column), rate, w.sim.system.Experiment.Step))
}

func (w *writer) testConditions(scope *system.Scope) {
	for _, c := range scope.Conditions {
		if w.countingSteps || c.Kind != system.StepDependent {
			w.guarded(&c.Block, scope, w.value(c.Test, scope, w.always()))
		}
	}
}

// stepRegimes runs the regime that is active now. A transition does not cut its remaining conditions short.
func (w *writer) stepRegimes(scope *system.Scope, integrate func(*system.Regime, *kernel.Value)) {
	if scope.Active == nil {
		return
	}
	stepping := w.group.scopes[scope].steppingRegime
	w.Store(stepping, w.read(scope.Active, scope))
	for _, regime := range scope.Regimes {
		integrate(regime, w.inRegime(stepping, regime))
		for _, c := range regime.Conditions {
			if active := w.inRegime(stepping, regime); w.countingSteps || c.Kind != system.StepDependent {
				w.guarded(&c.Block, scope, w.Binary(expr.And, active, w.value(c.Test, scope, active)))
			}
		}
	}
}

// handle writes what an event on a port does: the scope's handlers, then the active regime's.
func (w *writer) handle(port *system.Port) {
	scope := port.Scope
	w.handling = true
	for _, h := range scope.Handlers {
		if h.Port == port {
			w.block(&h.Block, scope, w.always())
		}
	}
	handling := w.group.scopes[scope].handlingRegime
	if handling == noColumn {
		return
	}
	w.Store(handling, w.read(scope.Active, scope))
	for _, regime := range scope.Regimes {
		for _, h := range regime.Handlers {
			if h.Port == port {
				w.guarded(&h.Block, scope, w.inRegime(handling, regime))
			}
		}
	}
}

// writeHandlers writes the programs of all in ports.
func (s *Simulation) writeHandlers() {
	for _, in := range s.inlets {
		w := s.newWriter(in.group)
		w.handle(in.port)
		in.stages = w.finish()
	}
}

// compileStep makes the kernels of a step, after initialisation. Most derived variables of a cell (areas,
// temperature factors) never change; they are found by assuming that nothing does, and writing the step again
// until no assumption is contradicted.
func (s *Simulation) compileStep() {
	s.assumeSteady()
	var steps []program
	for s.contradicted = true; s.contradicted; {
		s.contradicted, steps = false, nil
		s.writeHandlers()
		for _, g := range s.groups {
			w := s.newWriter(g)
			w.step(g.Unit.Scopes[0])
			g.step = w.finish()
			steps = append(steps, program{g, g.step})
		}
	}
	s.optimiseAndCompile(steps)
}

// withHandlers gives the stages of some programs and of all in ports.
func (s *Simulation) withHandlers(programs []program) (all []stage) {
	for _, p := range programs {
		all = append(all, stage{then: p.stages})
	}
	for _, in := range s.inlets {
		all = append(all, stage{then: in.stages})
	}
	return all
}

func (s *Simulation) optimiseAndCompile(steps []program) {
	var graphs []*kernel.Graph
	wanted := append(s.recordedColumns(), s.impulseColumns()...)
	for _, l := range s.lags {
		wanted = append(wanted, l.present)
	}
	for column := range s.integrated {
		wanted = append(wanted, column) // so that a state that blows up is noticed, recorded or not
	}
	eachStage(s.withHandlers(steps), func(st *stage) {
		if st.graph != nil {
			graphs = append(graphs, st.graph)
		} else if st.solver != nil {
			st.solver.eachAccess(func(c kernel.Column, _ kernel.Access) { wanted = append(wanted, c) })
		}
	})
	kernel.Prune(graphs, wanted)
	s.hoist(steps)
	s.compile(s.withHandlers(steps))
}

func (s *Simulation) compile(stages []stage) []stage {
	eachStage(stages, func(st *stage) {
		if st.graph != nil && st.kernel == nil {
			st.kernel = s.machine.Compile(st.graph)
		}
	})
	return stages
}

// assumeSteady notes each column that holds one value in all lanes, unless it is a state.
func (s *Simulation) assumeSteady() {
	s.steady = map[kernel.Column]float64{}
	for _, g := range s.groups {
		for _, v := range g.Unit.Vars {
			column := g.own[v.Index]
			if column == noColumn || v.Kind == system.State || v.Kind == system.ActiveRegime {
				continue
			}
			if values := s.machine.Values(column, g.Count); allSame(values) {
				s.steady[column] = values[0]
			}
		}
	}
	for _, column := range s.impulseColumns() {
		delete(s.steady, column)
	}
}

func allSame(values []float64) bool {
	for _, x := range values {
		if math.Float64bits(x) != math.Float64bits(values[0]) {
			return false
		}
	}
	return true
}

func (s *Simulation) checkAssumptions(graph *kernel.Graph) {
	for _, store := range graph.Stores {
		assumed, steady := s.steady[store.Column]
		if x, constant := store.Value.Constant(); steady && !(constant && allSame([]float64{x, assumed})) {
			delete(s.steady, store.Column)
			s.contradicted = true
		}
	}
}
