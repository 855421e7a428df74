package neuron

import (
	"slices"

	"lemshub/core/diag"
	"lemshub/core/expr"
	"lemshub/core/lems"
	"lemshub/core/system"
)

// demands is what a group's mechanisms must do.
type demands struct {
	impulses map[*system.Port]*system.Var // nil for a port whose events carry nothing
	needs    map[*system.Var]need
	// gathered has the sums and products that other mechanisms give their values to.
	gathered map[*system.Var]bool
	gifts    []gift
	injected []*system.Var // currents into the host's membrane
	// sent has the ports whose events leave the point process. It can emit only the first itself.
	sent      []*system.Port
	received  []*system.Port
	crossings map[*system.Port]float64 // ports that a NetCon stands in for, with its threshold
	listener  bool                     // a projection reaches it
}

// need tells how much depends on a variable.
type need uint8

const (
	unneeded need = iota
	// present: it is in the mod file. If it adds up currents that NEURON handles, it may leave those out.
	present
	observed // it must have its true value
)

// gift is a variable that counts in a sum or product of the host's.
type gift struct{ value, total *system.Var }

// publication names a variable in every mechanism made of one component, so that recording it in one population
// does not give that population a mod file of its own.
type publication struct {
	subject *lems.Component
	name    string
}

func newDemands() demands {
	return demands{impulses: map[*system.Port]*system.Var{}, needs: map[*system.Var]need{}, gathered: map[*system.Var]bool{}, crossings: map[*system.Port]float64{}}
}

func (x *export) gatherDemands() error {
	x.demandPorts()
	for _, g := range x.groups {
		for _, p := range g.parts {
			x.activate(p)
		}
		dynamic := slices.ContainsFunc(g.Unit.Scopes, func(s *system.Scope) bool { return s.Dynamic })
		if g.Role == system.Attached || dynamic && !g.hasMorphology() || len(g.sent)+len(g.received) > 0 {
			x.activate(g.own)
		}
		for _, total := range g.natural {
			for _, source := range g.Sources[total] {
				if member := x.groupOf[source.Population]; member != nil {
					member.injected = append(member.injected, source.Var)
					x.need(member.own, source.Var, observed)
				}
			}
		}
	}
	for _, probe := range x.probes() {
		at := x.trace(x.groupOf[probe.Population], probe.Var)
		if _, fixed := at.fixedValues(); !fixed && at.v.Kind != system.Time {
			x.publish(at, probe.Component.Pos)
		}
	}
	return nil
}

func (x *export) probes() []*system.Probe {
	var probes []*system.Probe
	for _, file := range x.System.Experiment.DataFiles {
		probes = append(probes, file.Columns...)
	}
	for _, display := range x.displays() {
		probes = append(probes, display.Lines...)
	}
	return probes
}

func (x *export) displays() []*system.Display {
	if x.NoGUI {
		return nil
	}
	return x.System.Experiment.Displays
}

func sends(port *system.Port) bool {
	return port.Out && slices.ContainsFunc(port.Scope.Blocks(), func(b *system.Block) bool { return slices.Contains(b.Sends, port) })
}

func listens(port *system.Port) bool {
	return slices.ContainsFunc(port.Scope.Behaviours(), func(b *system.Behaviour) bool {
		return slices.ContainsFunc(b.Handlers, func(h *system.Handler) bool {
			return h.Port == port && (len(h.Assignments)+len(h.Sends) > 0 || h.Transition != nil)
		})
	})
}

// projections leaves out those along which nothing can happen.
func (x *export) projections() []*system.Projection {
	return slices.DeleteFunc(slices.Clone(x.System.Projections), func(p *system.Projection) bool {
		return len(p.From) == 0 || !sends(p.SourcePort) || !listens(p.TargetPort)
	})
}

func (x *export) demandPorts() {
	include := func(ports *[]*system.Port, port *system.Port) {
		if !slices.Contains(*ports, port) {
			*ports = append(*ports, port)
		}
	}
	send := func(g *group, port *system.Port) {
		if threshold, ok := g.threshold(port); ok && g.hasMorphology() {
			g.crossings[port] = threshold
		} else if sends(port) {
			include(&g.sent, port)
		}
	}
	for _, g := range x.groups { // a user's own NetCons may use these
		for _, port := range g.own.root.Ports {
			if listens(port) {
				include(&g.received, port)
			}
		}
	}
	for _, p := range x.projections() {
		send(x.groupOf[p.Source], p.SourcePort)
		include(&x.groupOf[p.Target].received, p.TargetPort)
		x.groupOf[p.Target].listener = true
		x.demandImpulse(p)
	}
	for _, file := range x.System.Experiment.EventFiles {
		for _, probe := range file.Sources {
			send(x.groupOf[probe.Population], probe.Port)
		}
	}
	for _, g := range x.groups {
		if i := slices.IndexFunc(g.own.root.Ports, sends); i >= 0 && g.sent == nil && g.Role != system.Attached {
			send(g, g.own.root.Ports[i])
		}
	}
}

// demandImpulse notes which variable a port puts the weight of its NetCons into.
func (x *export) demandImpulse(p *system.Projection) {
	g := x.groupOf[p.Target]
	var into *system.Var
	if p.Impulse != nil {
		if into = p.Impulse.Into; p.Impulse.From != nil {
			x.refuse(p.Pos, "an event that carries a state of its sender")
		}
	}
	if earlier, known := g.impulses[p.TargetPort]; known && earlier != into {
		x.refuse(p.Pos, "a port whose connections do not all carry a value into one variable")
	}
	g.impulses[p.TargetPort] = into
}

// activate makes a part a mechanism, with what its events need and what a reader of its file would expect.
func (x *export) activate(p *part) {
	if p.active || p.absent {
		return
	}
	p.active = true
	g := p.group
	remainder := g.split && p.isPoint()
	for _, s := range p.scopes() {
		for _, v := range s.Vars {
			top := s == p.root && !(remainder && g.hasMorphology())
			if v.Kind == system.Derived && !remainder || top && (v.Kind == system.State || v.Fixed() && v.Kind != system.Constant) {
				x.need(p, v, present)
			}
		}
		if s.Active != nil {
			x.need(p, s.Active, observed)
		}
		for _, c := range conditionsOf(s) {
			if _, alarm := g.alarm(s, c); !alarm && (c.Transition != nil || slices.ContainsFunc(c.Sends, g.isHeard)) {
				x.needAll(p, c.test, observed)
			}
		}
	}
	if p.current != nil {
		x.need(p, p.current, observed)
	}
	if g.potential != nil && !g.split {
		x.needChanges(p, g.potential, present)
	}
}

// isHeard reports whether a port's events go anywhere.
func (g *group) isHeard(port *system.Port) bool {
	return slices.Contains(g.sent, port) || slices.ContainsFunc(g.Unit.Links, func(l system.Link) bool { return l.From == port })
}

func (x *export) needAll(p *part, e *expr.Expr, level need) {
	eachVar(e, func(v *system.Var) { x.need(p, v, level) })
}

// need notes that a part reads a variable.
func (x *export) need(p *part, v *system.Var, level need) {
	x.activate(p)
	g, b := p.group, x.bind(p, v)
	if b.access == pointer {
		x.publish(b.place, p.root.Component.Pos)
		if hasFormula(b.v) || b.group.followers[b.v] != nil {
			x.needFixedStep(nameOf(p.subject.Component) + " reads a derived variable of another mechanism")
		}
	}
	if b.access == ionConcentration {
		x.publish(b.place, p.root.Component.Pos)
	}
	if v = b.v; b.access != ownVariable || g.needs[v] >= level {
		return
	}
	g.needs[v] = level
	switch v.Kind {
	case system.Derived, system.DerivedParameter:
		x.needAll(p, v.Expr, level)
	case system.State:
		g.needs[v] = observed
		x.needChanges(p, v, observed)
	case system.Input:
		if !g.gathered[v] && (level == observed || !slices.Contains(g.natural, v)) {
			x.gather(g, v)
		}
	}
}

// needChanges notes all that changes a state; level is for what its derivative reads.
func (x *export) needChanges(p *part, v *system.Var, level need) {
	if rate := rateOf(v); rate != nil {
		x.needAll(p, rate, level)
	}
	for _, block := range v.Scope.Blocks() {
		for _, a := range block.Assignments {
			if a.Var == v {
				x.needAll(p, a.Value, observed)
			}
		}
	}
	for _, c := range conditionsOf(v.Scope) {
		if assigns(&c.Block, v) {
			x.needAll(p, c.test, observed)
		}
	}
	if scheme := schemeOf(v); scheme != nil {
		for _, occupancy := range scheme.Occupancies {
			x.need(p, occupancy, observed)
		}
		for _, edge := range scheme.Edges {
			x.need(p, edge.Forward, observed)
			x.need(p, edge.Reverse, observed)
		}
	}
}

func (x *export) gather(g *group, total *system.Var) {
	for _, source := range g.Sources[total] {
		if member := x.groupOf[source.Population]; member != nil {
			g.gathered[total] = true
			member.gifts = append(member.gifts, gift{source.Var, total})
		}
	}
	for _, source := range g.Sources[total] {
		if member := x.groupOf[source.Population]; member != nil {
			x.need(member.own, source.Var, observed)
		}
	}
}

// publish makes a variable readable from outside its mechanism.
func (x *export) publish(at place, by diag.Pos) {
	if at.v == at.group.potential {
		return
	}
	p := at.group.owner(at.v.Scope)
	if p.absent {
		x.refuse(by, "a use of %s, which lies on no segment", nameOf(p.root.Component))
		return
	}
	x.published[publication{p.subject.Component, p.nameFor(at.v)}] = true
	x.need(p, at.v, observed)
}
