package flat

import (
	"lemshub/core/diag"
	"lemshub/core/expr"
	"lemshub/core/system"
)

func (b *builder) connect() {
	b.eachInstance(func(in *instance) {
		for _, link := range in.population.Unit.Links {
			out := in.outlet(link.From)
			out.Wires = append(out.Wires, Wire{To: in.inlet(link.To)})
		}
	})
	for _, p := range b.System.Projections {
		for k, from := range p.From {
			wire := Wire{To: b.instances[p.Target][p.To[k]].inlet(p.TargetPort)}
			if p.Delays != nil {
				wire.Delay = p.Delays[k]
			}
			out := b.instances[p.Source][from].outlet(p.SourcePort)
			if p.Impulse != nil {
				wire.To = b.instances[p.Target][p.To[k]].impulseInlet(p, k, b.instances[p.Source][from])
			}
			out.Wires = append(out.Wires, wire)
		}
	}
	for i, file := range b.System.Experiment.EventFiles {
		for k, probe := range file.Sources {
			out := b.instances[probe.Population][probe.Index].outlet(probe.Port)
			out.Listeners = append(out.Listeners, Listener{i, k})
		}
	}
}

// obtain returns a map's entry, making the map and the entry if need be.
func obtain[K comparable, V any](m *map[K]*V, key K, create func() *V) *V {
	if *m == nil {
		*m = map[K]*V{}
	}
	if (*m)[key] == nil {
		(*m)[key] = create()
	}
	return (*m)[key]
}

func (in *instance) outlet(port *system.Port) *Outlet {
	return obtain(&in.outlets, port, func() *Outlet {
		in.Outlets = append(in.Outlets, &Outlet{Population: in.population, Instance: in.index, Port: port})
		return in.Outlets[len(in.Outlets)-1]
	})
}

func (in *instance) inlet(port *system.Port) *Inlet {
	return obtain(&in.inlets, port, func() *Inlet {
		in.allInlets = append(in.allInlets, &Inlet{})
		return in.allInlets[len(in.allInlets)-1]
	})
}

func (in *instance) defineRules(scope *system.Scope) {
	for i, behaviour := range scope.Behaviours() {
		var regime *system.Regime
		if i > 0 {
			regime = scope.Regimes[i-1]
		}
		for k, c := range behaviour.Conditions {
			test := in.current(c.Test)
			if regime != nil {
				test = expr.New(expr.And, in.wasIn(scope, regime), test)
			}
			switch {
			case c.Kind == system.StepDependent:
				in.addRule(in.afterStep(test), in.steps(&c.Block, scope, 0), position(c.Pos, scope))
			case isClamp(c) && !in.byLevel:
				in.clamp(c, scope, regime, test)
			case isHeld(c) && !in.byLevel:
				in.hold(c, scope, test, i, k)
			default:
				in.addRule(test, in.steps(&c.Block, scope, 0), position(c.Pos, scope))
			}
		}
		in.defineHandlers(scope, behaviour, regime)
	}
}

func position(pos diag.Pos, scope *system.Scope) diag.Pos {
	if pos.Builtin() {
		return scope.Component.Pos
	}
	return pos
}

func (in *instance) addRule(test *expr.Expr, steps []Step, pos diag.Pos) {
	if len(steps) > 0 {
		in.Rules = append(in.Rules, &Rule{Test: test, Steps: steps, Pos: pos})
	}
}

// wasIn tests the regime at the start of the sweep, so that a new regime's conditions first see fresh derived variables.
func (in *instance) wasIn(scope *system.Scope, regime *system.Regime) *expr.Expr {
	active := obtain(&in.active, scope, func() *Var {
		v := in.helper(scope, "active_regime", Derived)
		v.Expr = in.variable(scope.Active).Ref()
		return v
	})
	return expr.New(expr.Equal, active.Ref(), expr.Num(float64(regime.Index)))
}

func (in *instance) defineHandlers(scope *system.Scope, behaviour *system.Behaviour, regime *system.Regime) {
	var rules map[*Inlet]*Rule
	for _, h := range behaviour.Handlers {
		inlet := in.inlets[h.Port]
		if inlet == nil {
			continue
		}
		steps := &inlet.Steps
		if regime != nil {
			steps = &obtain(&rules, inlet, func() *Rule {
				inlet.ByRegime = append(inlet.ByRegime, &Rule{Test: in.bind(scope.InRegime(regime)), Pos: position(h.Pos, scope)})
				return inlet.ByRegime[len(inlet.ByRegime)-1]
			}).Steps
		}
		*steps = append(*steps, in.steps(&h.Block, scope, 0)...)
	}
}

func (in *instance) steps(block *system.Block, scope *system.Scope, depth int) []Step {
	steps := in.assignments(block.Assignments)
	for _, port := range block.Sends {
		if out := in.outlets[port]; out != nil {
			steps = append(steps, Step{Send: out})
		}
	}
	if block.Transition != nil && depth <= len(scope.Regimes) {
		steps = append(steps, Step{Var: in.variable(scope.Active), Value: expr.Num(float64(block.Transition.Index))})
		for _, entry := range block.Transition.OnEntry {
			steps = append(steps, in.steps(entry, scope, depth+1)...)
		}
	}
	return steps
}

func (in *instance) assignments(list []*system.Assignment) []Step {
	var steps []Step
	for _, a := range list {
		steps = append(steps, Step{Var: in.target(a.Var), Value: in.current(a.Value)})
	}
	return steps
}
