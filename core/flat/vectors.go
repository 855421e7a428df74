package flat

import (
	"fmt"

	"lemshub/core/expr"
	"lemshub/core/internal/fixedstep"
	"lemshub/core/system"
)

// Vectors is a Model for targets that have arrays. Each variable, rule and port stands for all the instances of
// its population, and Var.Value is that of the first. Outlets have no Wires; Routes take their place.
type Vectors struct {
	Model
	// Values has, for each instance, the value of a property or the start of a variable that is assigned.
	Values map[*Var][]float64
	// Across has the names that stand for other instances than the reader's own. They occur only in the Expr of
	// an input. Where that is one such name with an Index, tests and steps read through it, and see assignments at once.
	Across map[*expr.Expr]Source
	Routes []Route
	// RuleOwners and InletOwners give the population of each of the Rules, and of each inlet.
	RuleOwners  map[*Rule]*system.Population
	InletOwners map[*Inlet]*system.Population
	// Tick is nil unless something happens on every step of the experiment. Each row's time is then an instant, in
	// whose first sweep Tick is the row's number, counted from 1; otherwise it is 0. A rule that waits for it has a
	// comparison of Tick as its test, or as the first operand of an And.
	Tick *Var
	// HeldThroughJumps is set if an event can end a held assignment and change its value at once. Arrays then take
	// the value from after the jump, which is wrong; only Build keeps the one from before.
	HeldThroughJumps bool
}

// Source tells which instances a name stands for and, for a set, whether they are added or multiplied.
type Source struct {
	system.Source
	Reduce expr.Op
}

// Route is the connections from an outlet to an inlet. Without a Projection, each instance sends to itself at once.
type Route struct {
	From       *Outlet
	To         *Inlet
	Projection *system.Projection
	Into       *Var // must be given the value of the projection's Impulse before the inlet's steps; nil without one
}

// BuildVectors writes each population out once. Unlike Build, it takes noise and conditions that act on every step.
func BuildVectors(sys *system.System) (*Vectors, error) { return buildVectors(sys, false) }

// BuildStepwise is BuildVectors for a target that tests each condition after each step, as LEMS does. Held
// assignments and clamps then stay the rules that they were.
func BuildStepwise(sys *system.System) (*Vectors, error) { return buildVectors(sys, true) }

func buildVectors(sys *system.System, byLevel bool) (*Vectors, error) {
	start, err := fixedstep.Initialise(sys)
	if err != nil {
		return nil, err
	}
	m := &Vectors{
		Model: Model{System: sys, Draws: start.Draws}, Values: map[*Var][]float64{}, Across: map[*expr.Expr]Source{},
		RuleOwners: map[*Rule]*system.Population{}, InletOwners: map[*Inlet]*system.Population{},
	}
	b := &builder{Model: &m.Model, start: start, clamps: map[*Rule]bool{}, byLevel: byLevel}
	var all []*instance
	of := map[*system.Population]*instance{}
	for _, p := range sys.Populations {
		if p.Count > 0 {
			of[p] = &instance{builder: b, population: p, vars: make([]*Var, len(p.Unit.Vars))}
			all = append(all, of[p])
		}
	}
	top := sys.Populations[0].Unit.Scopes[0]
	m.Time = all[0].newVar(top, "t", Time)
	m.Time.Dimension.T = 1
	_, stepwise := sys.Uses(system.StepDependence)
	if _, noisy := sys.Uses(system.Noise); noisy || stepwise {
		m.Tick = all[0].helper(top, "tick", Discrete)
		b.tick = m.Tick
	}
	m.route(all, of)
	for _, in := range all {
		m.declare(in)
	}
	for _, in := range all {
		m.define(in, of)
	}
	for i, route := range m.Routes {
		if p := route.Projection; p != nil && p.Impulse != nil {
			m.Routes[i].Into = of[p.Target].target(p.Impulse.Into)
		}
	}
	for _, file := range sys.Experiment.DataFiles {
		m.Columns = append(m.Columns, probedIn(of, file.Columns))
	}
	for _, display := range sys.Experiment.Displays {
		m.Lines = append(m.Lines, probedIn(of, display.Lines))
	}
	m.HeldThroughJumps = len(b.exposedHolds()) > 0
	m.sort()
	return m, nil
}

func probedIn(of map[*system.Population]*instance, probes []*system.Probe) []*Var {
	vars := make([]*Var, len(probes))
	for i, probe := range probes {
		vars[i] = of[probe.Population].variable(probe.Var)
	}
	return vars
}

func (m *Vectors) route(all []*instance, of map[*system.Population]*instance) {
	add := func(from, to *instance, out, in *system.Port, projection *system.Projection) {
		m.Routes = append(m.Routes, Route{From: from.outlet(out), To: to.inlet(in), Projection: projection})
		m.InletOwners[to.inlet(in)] = to.population
	}
	for _, in := range all {
		for _, link := range in.population.Unit.Links {
			add(in, in, link.From, link.To, nil)
		}
	}
	for _, p := range m.System.Projections {
		if len(p.From) > 0 {
			add(of[p.Source], of[p.Target], p.SourcePort, p.TargetPort, p)
		}
	}
	for i, file := range m.System.Experiment.EventFiles {
		for k, probe := range file.Sources {
			out := of[probe.Population].outlet(probe.Port)
			out.Listeners = append(out.Listeners, Listener{i, k})
		}
	}
}

func (m *Vectors) declare(in *instance) {
	in.declare()
	for _, v := range in.population.Unit.Vars {
		switch made := in.vars[v.Index]; {
		case made == nil && v.Kind == system.Input:
			made = in.newVar(v.Scope, v.Name, Derived)
			made.Dimension, made.AnyDimension = v.Dimension, v.AnyDimension
			in.vars[v.Index] = made
		case made == nil:
		case made.Kind == Discrete:
			m.Values[made] = in.start.Values(in.population, v)
		case in.population.Properties[v] != nil:
			m.Values[made] = in.population.Properties[v]
		}
	}
}

func (m *Vectors) define(in *instance, of map[*system.Population]*instance) {
	for _, v := range in.population.Unit.Vars {
		made := in.vars[v.Index]
		if made == nil {
			continue
		}
		if v.Kind != system.Input {
			made.Expr = in.bind(v.Expr)
			continue
		}
		for _, source := range in.population.Sources[v] {
			if other := of[source.Population]; other != nil {
				name := other.variable(source.Var).Ref()
				m.Across[name] = Source{source, v.Origin.Reduce}
				made.Expr = join(v.Origin.Reduce, made.Expr, name)
			}
		}
		if made.Expr == nil {
			made.Expr = expr.Num(v.Value)
		}
	}
	firstRule, firstVar := len(m.Rules), len(m.Vars)
	in.defineScope(in.population.Unit.Scopes[0])
	for v, stored := range in.stored {
		m.Values[stored] = m.Values[in.vars[v.Index]]
		delete(m.Values, in.vars[v.Index])
	}
	if m.Tick != nil {
		m.holdNoise(in, firstRule, firstVar)
	}
	for _, rule := range m.Rules[firstRule:] {
		m.RuleOwners[rule] = in.population
	}
}

// holdNoise gives each random number of an equation or test a variable, which the first rule draws anew on each step.
func (m *Vectors) holdNoise(in *instance, firstRule, firstVar int) {
	var draws []Step
	held := func(e *expr.Expr) *expr.Expr {
		if e == nil || !e.Calls(expr.Random) {
			return e
		}
		return e.Rewrite(func(node *expr.Expr) *expr.Expr {
			if node.Op != expr.Call || node.Name != expr.Random {
				return node
			}
			noise := in.helper(in.population.Unit.Scopes[0], fmt.Sprint("noise", len(draws)+1), Discrete)
			noise.Value, noise.Description = 0.5, "uniform between 0 and 1, drawn on each step"
			draws = append(draws, Step{Var: noise, Value: expr.Apply(expr.Random, expr.Num(1))})
			return expr.New(expr.Mul, node.Args[0], noise.Ref())
		})
	}
	for _, vars := range [][]*Var{in.vars, m.Vars[firstVar:]} {
		for _, v := range vars {
			if v != nil {
				v.Expr = held(v.Expr)
			}
		}
	}
	for _, rule := range m.Rules[firstRule:] {
		rule.Test = held(rule.Test)
	}
	if draws != nil {
		rule := &Rule{Test: expr.New(expr.Greater, m.Tick.Ref(), expr.Num(0)), Steps: draws, Pos: in.population.Unit.Component.Pos}
		m.Rules = append(m.Rules[:firstRule:firstRule], append([]*Rule{rule}, m.Rules[firstRule:]...)...)
	}
}

// afterStep restricts a test to the ends of the experiment's steps.
func (b *builder) afterStep(test *expr.Expr) *expr.Expr {
	return expr.New(expr.And, expr.New(expr.Greater, b.tick.Ref(), expr.Num(1)), test)
}
