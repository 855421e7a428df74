package fixedstep

import (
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
