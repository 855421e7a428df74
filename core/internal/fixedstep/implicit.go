package fixedstep

import (
	"slices"

	"lemshub/core/expr"
	"lemshub/core/internal/kernel"
	"lemshub/core/internal/record"
	"lemshub/core/neuroml"
	"lemshub/core/system"
	"lemshub/core/units"
	"lemshub/internal/decimal"
)

var (
	voltage       = units.Dimension{M: 1, L: 2, T: -3, I: -1}
	current       = units.Dimension{I: 1}
	concentration = units.Dimension{L: -3, N: 1}
)

// implicit is NEURON's fixed step. Membrane potentials take a backward Euler step, linearised about the present
// currents and coupled along cables. Then the other states follow the new potentials, each by the exponential of
// its own linear part, which is exact for a gate. Derived variables have no lag: each phase computes those it needs.
type implicit struct {
	*Simulation
	// published makes a cell's gates move as in jNeuroML's NEURON export, from which published spike times come:
	// by a linear step where the time constant is longer than the step, and reaching the currents one step late.
	// Both are errors of the order of the step, but large enough to change a spike count.
	published bool
	membranes map[*group]*membrane
	// slopes has, for what an attachment gives its host, the derivative by the host's potential.
	slopes map[groupVar]kernel.Column
	// gating has, for what a channel's current takes from its gates, the value from before their last step.
	gating map[groupVar]kernel.Column
	steps  []program

	atMiddle, atEnd plan
}

// membrane is a group's potential, with the columns in which its step is prepared.
type membrane struct {
	potential   *system.Var
	rate, slope kernel.Column
	cable       *cableSolver
}

// NewImplicit compiles and initialises a system for the implicit method.
func NewImplicit(sys *system.System, recorder record.Recorder, options Options) (*Simulation, error) {
	sys, err := sys.Discretise()
	if err != nil {
		return nil, err
	}
	s := initialised(sys.Merged(), recorder)
	m := &implicit{Simulation: s, published: !options.ExactGates, membranes: map[*group]*membrane{}, slopes: map[groupVar]kernel.Column{}, gating: map[groupVar]kernel.Column{}}
	for _, g := range s.groups {
		g.published = g.own
		m.findMembrane(g)
	}
	s.startLags()
	atStart, atMiddle, atEnd := m.write()
	s.optimiseAndCompile(m.steps)
	s.runTasks(atStart)
	s.team.staff(options.Threads, slices.Concat(atMiddle, atEnd))
	m.atMiddle, m.atEnd = s.newPlan(atMiddle), s.newPlan(atEnd)
	s.takeStep = m.step
	return s, s.fault
}

func (m *implicit) findMembrane(g *group) {
	root := g.Unit.Scopes[0]
	i := slices.IndexFunc(root.Vars, func(v *system.Var) bool {
		return v.Kind == system.State && v.Exposure == neuroml.Potential && v.Dimension == voltage
	})
	if i < 0 || g.Role == system.Attached && g.Cable == nil {
		return
	}
	m.membranes[g] = &membrane{potential: root.Vars[i], rate: m.machine.NewColumn(g.Count), slope: m.machine.NewColumn(g.Count)}
	if g.Cable != nil && len(g.Cable.Nodes) > 1 {
		m.membranes[g].cable = newCableSolver(g, m.membranes[g], m.system.Experiment.Step)
	}
}

func (m *implicit) step(n int) {
	step := m.system.Experiment.Step
	m.deliverDue(m.now + step/2)
	m.setTime(m.now + step/2)
	m.run(m.atMiddle)
	m.setTime(decimal.Tidy(float64(n) * step))
	m.run(m.atEnd)
}

func (m *implicit) write() (atStart, atMiddle, atEnd []task) {
	atMiddle = slices.Concat(m.phase(drawing, drawNoise), m.phase(charging, m.linearise))
	for _, g := range m.groups {
		if membrane := m.membranes[g]; membrane != nil {
			w := m.newWriter(g)
			if membrane.cable != nil {
				w.then(stage{solver: membrane.cable})
				atMiddle = append(atMiddle, m.tasksOf(w, 0, g.Cable.Cells)...)
				w = m.newWriter(g)
			}
			w.advance(membrane.potential, w.Load(membrane.rate))
			atMiddle = append(atMiddle, m.tasksOf(w, 0, g.Count)...)
		}
	}
	// As in NEURON, gates see the new concentrations.
	isPool := func(g *group, v *system.Var) bool { return g.Cable != nil && v.Dimension == concentration }
	handlers := m.phase(following, func(e *evaluator) { e.values(handlerReads(e.group.Unit.Scopes...)) })
	observe := m.phase(following, m.observe)
	atStart = slices.Concat(m.phase(following, func(e *evaluator) { e.test(false) }), observe)
	atEnd = slices.Concat(
		m.phase(following, func(e *evaluator) { m.integrate(e, isPool, false) }),
		m.phase(following, func(e *evaluator) { m.integrate(e, func(g *group, v *system.Var) bool { return !isPool(g, v) }, true) }),
		handlers, m.phase(following, func(e *evaluator) { e.test(true) }), observe)
	for _, in := range m.inlets {
		e := m.newEvaluator(in.group, system.Zone{}, following)
		e.keep(handlerReads(in.port.Scope))
		e.handle(in.port)
		in.stages = e.finish()
	}
	return atStart, atMiddle, atEnd
}

func (m *implicit) tasksOf(w *writer, lo, hi int) []task {
	stages := w.finish()
	m.steps = append(m.steps, program{w.group, stages})
	tasks := make([]task, len(stages))
	for i := range stages {
		tasks[i] = task{&stages[i], lo, hi}
	}
	return tasks
}

func isNoise(v *system.Var) bool { return v.Kind == system.Derived && v.Expr.Calls(expr.Random) }

// isMembraneCurrent tells the totals that are computed once a step, so that a pool takes in the very charge that
// moved the potential.
func isMembraneCurrent(g *group, v *system.Var) bool {
	return g.Cable != nil && v.Kind == system.Derived && v.Scope.Parent == nil && v.Dimension == current
}

// isGating tells a channel's derived variables that depend on its gates alone.
func isGating(g *group, v *system.Var) bool {
	if g.Cable == nil || v.Kind != system.Derived || v.Scope.Parent == nil || g.Properties[v] != nil {
		return false
	}
	gated, other, seen := false, false, map[*system.Var]bool{}
	var visit func(*system.Var)
	visit = func(read *system.Var) {
		switch {
		case seen[read] || read.Fixed() || g.Properties[read] != nil:
		case read.Kind == system.Derived || read.Kind == system.Required:
			seen[read] = true
			eachVar(read.Expr, visit)
		case read.Kind == system.State && read.Scope.Parent != nil && read.Dimension.IsNone():
			gated = true
		case read.Kind != system.Input || len(g.Sources[read]) != 1 || !g.Sources[read][0].Var.Fixed():
			other = true
		}
	}
	visit(v)
	return gated && !other
}

func (m *implicit) gatingColumn(g *group, v *system.Var) kernel.Column {
	if _, allotted := m.gating[groupVar{g, v}]; !allotted {
		column := m.machine.NewColumn(g.Count)
		copy(m.machine.Values(column, g.Count), m.machine.Values(g.own[v.Index], g.Count))
		m.gating[groupVar{g, v}] = column
	}
	return m.gating[groupVar{g, v}]
}

func drawNoise(e *evaluator) {
	for _, v := range e.group.Unit.Derived {
		if isNoise(v) {
			e.set(v, e.variable(v), e.always())
		}
	}
}

// linearise stores the potential's rate and the derivative of that by the potential.
func (m *implicit) linearise(e *evaluator) {
	g, membrane := e.group, m.membranes[e.group]
	if membrane == nil {
		return
	}
	rate := e.Number(0)
	if states, rates := ratesOf(g.Unit.Scopes[:1]); slices.Contains(states, membrane.potential) {
		rate = e.value(rates[slices.Index(states, membrane.potential)])
	}
	slope := e.Derivative(rate, e.variable(membrane.potential))
	for _, v := range g.Unit.Vars {
		if isMembraneCurrent(g, v) {
			e.set(v, e.variable(v), e.always())
		}
		if v.Kind != system.Input || v.Origin.Kind != system.FromSet || v.Origin.Reduce != expr.Add || e.known[v] == nil {
			continue
		}
		var terms []kernel.Term
		for _, source := range g.Sources[v] {
			from := m.groupOf[source.Population]
			if column, conducts := m.slopes[groupVar{from, source.Var}]; conducts {
				terms = append(terms, from.term(column))
			}
		}
		if len(terms) > 0 {
			slope = e.Binary(expr.Add, slope, e.Binary(expr.Mul, e.Derivative(rate, e.known[v]), e.Reduce(expr.Add, 0, terms)))
		}
	}
	// A steep upstroke would take the linearised step through a pole; and NaN is no slope at all.
	step := m.system.Experiment.Step
	slope = e.Select(e.Binary(expr.Less, slope, e.Number(0.5/step)), slope, e.Number(0.5/step))
	if membrane.cable == nil {
		rate = e.Binary(expr.Div, rate, e.Binary(expr.Sub, e.Number(1), e.Binary(expr.Mul, slope, e.Number(step))))
	}
	e.Store(membrane.rate, rate)
	e.Store(membrane.slope, slope)
}

// noteSlope stores how something that an attachment gives its host changes with the host's potential.
func (m *implicit) noteSlope(e *evaluator, v *system.Var) {
	g := e.group
	for _, input := range g.Unit.Vars {
		sources := g.Sources[input]
		if len(sources) != 1 || m.membranes[g.host] == nil || input.Origin.Kind != system.FromHost || sources[0].Wired || sources[0].Var != m.membranes[g.host].potential {
			continue
		}
		slope := e.Derivative(e.variable(v), e.variable(input))
		if x, constant := slope.Constant(); constant && x == 0 {
			continue
		}
		if _, allotted := m.slopes[groupVar{g, v}]; !allotted {
			m.slopes[groupVar{g, v}] = m.machine.NewColumn(g.Count)
		}
		e.Store(m.slopes[groupVar{g, v}], slope)
	}
}

// integrate steps the chosen states, other than the potential, and with the gates the kinetic schemes.
func (m *implicit) integrate(e *evaluator, chosen func(*group, *system.Var) bool, gates bool) {
	g, step := e.group, m.system.Experiment.Step
	states, rates := ratesOf(e.scopes())
	effective := make([]*kernel.Value, len(states))
	for i, v := range states {
		if membrane := m.membranes[g]; !chosen(g, v) || membrane != nil && v == membrane.potential {
			continue
		}
		rate := e.value(rates[i])
		z := e.Binary(expr.Mul, e.Derivative(rate, e.variable(v)), e.Number(step))
		linearUpTo := 1e-7
		if m.published && gates && g.Cable != nil {
			linearUpTo = 1
		}
		usable := e.Binary(expr.And, e.Binary(expr.Greater, e.Call("abs", z), e.Number(linearUpTo)), e.Binary(expr.Less, z, e.Number(50)))
		growth := e.Binary(expr.Div, e.Binary(expr.Sub, e.Call("exp", z), e.Number(1)), z)
		effective[i] = e.Binary(expr.Mul, rate, e.Select(usable, growth, e.Number(1)))
	}
	var schemes []*system.Scheme
	for _, scope := range e.scopes() {
		if !gates {
			break
		}
		schemes = append(schemes, scope.Schemes...)
		for _, v := range scope.Vars {
			if column, lags := m.gating[groupVar{g, v}]; lags {
				e.Store(column, e.variable(v))
			}
		}
	}
	for _, scheme := range schemes {
		for _, edge := range scheme.Edges {
			e.keep([]*expr.Expr{edge.Forward.Ref(), edge.Reverse.Ref()})
		}
	}
	for i, v := range states {
		if effective[i] != nil {
			e.advance(v, effective[i])
		}
	}
	for _, scheme := range schemes {
		e.then(stage{solver: m.newScheme(g, scheme)})
	}
}

func (m *implicit) observe(e *evaluator) {
	m.eachProbe(func(probe *system.Probe, _ kernel.Column) {
		if probe.Population == e.group.Population && probe.Index >= e.zone.First && probe.Index < e.zone.End {
			e.keep([]*expr.Expr{probe.Var.Ref()})
		}
	})
}

func handlerReads(scopes ...*system.Scope) []*expr.Expr {
	var reads []*expr.Expr
	for _, scope := range scopes {
		for _, block := range handlerBlocks(scope) {
			for _, a := range block.Assignments {
				reads = append(reads, a.Value)
			}
		}
	}
	return reads
}

// test runs the conditions. At the start, those that count steps are left out.
func (e *evaluator) test(afterStep bool) {
	scopes := e.scopes()
	for _, scope := range scopes {
		e.keep(handlerReads(scope))
		for _, b := range scope.Behaviours() {
			for _, c := range b.Conditions {
				e.keep([]*expr.Expr{c.Test})
				for _, a := range c.Assignments {
					e.keep([]*expr.Expr{a.Value})
				}
			}
		}
	}
	e.countingSteps = afterStep
	for _, scope := range scopes {
		if clock := e.group.scopes[scope].clock; clock != noColumn {
			e.Store(clock, e.Shared(e.sim.time))
		}
		e.testConditions(scope)
		e.stepRegimes(scope, func(*system.Regime, *kernel.Value) {})
	}
}
