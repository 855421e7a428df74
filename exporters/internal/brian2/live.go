package brian2

import (
	"slices"

	"lemshub/core/expr"
	"lemshub/core/system"
)

// reading is one variable in one population.
type reading struct {
	population *system.Population
	v          *system.Var
}

// terminal is one port in one population.
type terminal struct {
	population *system.Population
	port       *system.Port
}

// liveness tells what the script needs: the cells' own states and events, the recordings, and all that those depend on.
// Whatever else it held would only cost Brian time to compile.
type liveness struct {
	vars     map[reading]bool
	shown    map[reading]bool  // recorded, or read by another population
	heard    map[terminal]bool // an event here has an effect
	external map[terminal]bool // out ports that become Brian's events
	grew     bool
}

func findLive(sys *system.System) *liveness {
	l := &liveness{vars: map[reading]bool{}, shown: map[reading]bool{}, heard: map[terminal]bool{}, external: map[terminal]bool{}}
	for _, probe := range probes(sys) {
		l.show(probe.Population, probe.Var)
	}
	for _, file := range sys.Experiment.EventFiles {
		for _, probe := range file.Sources {
			l.expose(terminal{probe.Population, probe.Port})
		}
	}
	for _, p := range sys.Populations {
		if p.Role != system.Attached && p.Count > 0 {
			l.keepOwn(p)
		}
	}
	for l.grew = true; l.grew; {
		l.grew = false
		for _, p := range sys.Populations {
			if p.Count > 0 {
				l.spread(p)
			}
		}
		for _, projection := range sys.Projections {
			if l.carries(projection) {
				l.expose(terminal{projection.Source, projection.SourcePort})
			}
		}
	}
	return l
}

// probes lists what the data files and the displays record.
func probes(sys *system.System) []*system.Probe {
	var all []*system.Probe
	for _, file := range sys.Experiment.DataFiles {
		all = append(all, file.Columns...)
	}
	for _, display := range sys.Experiment.Displays {
		all = append(all, display.Lines...)
	}
	return all
}

func (l *liveness) carries(p *system.Projection) bool {
	return len(p.From) > 0 && l.heard[terminal{p.Target, p.TargetPort}]
}

// keepOwn keeps a cell whole even if nothing records it, so that a user can add monitors to the script.
func (l *liveness) keepOwn(p *system.Population) {
	top := p.Unit.Scopes[0]
	for _, behaviour := range top.Behaviours() {
		for _, d := range behaviour.Derivatives {
			l.use(p, d.Var)
		}
		for _, c := range behaviour.Conditions {
			for _, port := range c.Sends {
				l.expose(terminal{p, port})
			}
		}
	}
}

func (l *liveness) hear(t terminal) {
	if !l.heard[t] {
		l.heard[t], l.grew = true, true
	}
}

func (l *liveness) expose(t terminal) {
	l.hear(t)
	l.external[t] = true
}

func (l *liveness) show(p *system.Population, v *system.Var) {
	l.shown[reading{p, v}] = true
	l.use(p, v)
}

func (l *liveness) use(p *system.Population, v *system.Var) {
	if l.vars[reading{p, v}] || p.Count == 0 {
		return
	}
	l.vars[reading{p, v}], l.grew = true, true
	if v.Kind == system.Derived || v.Kind == system.Required {
		l.read(p, v.Expr)
	}
	for _, source := range p.Sources[v] {
		l.show(source.Population, source.Var)
	}
}

func (l *liveness) read(p *system.Population, e *expr.Expr) {
	e.Walk(func(node *expr.Expr) {
		if v := system.VarOf(node); v != nil {
			l.use(p, v)
		}
	})
}

func (l *liveness) spread(p *system.Population) {
	for _, link := range p.Unit.Links {
		if l.heard[terminal{p, link.To}] {
			l.hear(terminal{p, link.From})
		}
	}
	for _, scope := range p.Unit.Scopes {
		for i, behaviour := range scope.Behaviours() {
			if l.spreadBehaviour(p, scope, behaviour) && i > 0 {
				l.use(p, scope.Active)
			}
		}
		for _, scheme := range scope.Schemes {
			if slices.ContainsFunc(scheme.Occupancies, func(v *system.Var) bool { return l.vars[reading{p, v}] }) {
				for _, edge := range scheme.Edges {
					l.read(p, flux(scheme, edge))
				}
			}
		}
	}
}

// spreadBehaviour reports whether any of the behaviour is needed.
func (l *liveness) spreadBehaviour(p *system.Population, scope *system.Scope, behaviour *system.Behaviour) (needed bool) {
	for _, d := range behaviour.Derivatives {
		if l.vars[reading{p, d.Var}] {
			l.read(p, d.Value)
			needed = true
		}
	}
	for _, c := range behaviour.Conditions {
		if l.matters(p, scope, &c.Block, 0) {
			l.read(p, c.Test)
			needed = true
		}
	}
	for _, h := range behaviour.Handlers {
		if l.matters(p, scope, &h.Block, 0) {
			l.hear(terminal{p, h.Port})
			needed = true
		}
	}
	return needed
}

// matters reports whether a block changes anything that is live, and makes live what it needs for that.
func (l *liveness) matters(p *system.Population, scope *system.Scope, block *system.Block, depth int) bool {
	matters := slices.ContainsFunc(block.Sends, func(port *system.Port) bool { return l.heard[terminal{p, port}] })
	for _, a := range block.Assignments {
		if l.vars[reading{p, a.Var}] {
			l.read(p, a.Value)
			matters = true
		}
	}
	if block.Transition == nil || depth > len(scope.Regimes) {
		return matters
	}
	for _, entry := range block.Transition.OnEntry {
		matters = l.matters(p, scope, entry, depth+1) || matters
	}
	return matters || l.vars[reading{p, scope.Active}]
}

// flux is the net flow along an edge of a kinetic scheme.
func flux(scheme *system.Scheme, edge system.Edge) *expr.Expr {
	return expr.New(expr.Sub,
		expr.New(expr.Mul, edge.Forward.Ref(), scheme.Occupancies[edge.From].Ref()),
		expr.New(expr.Mul, edge.Reverse.Ref(), scheme.Occupancies[edge.To].Ref()))
}
