package neuron

import (
	"math"
	"slices"

	"lemshub/core/expr"
	"lemshub/core/lems"
	"lemshub/core/neuroml"
	"lemshub/core/system"
	"lemshub/exporters/internal/neuron/nmodl"
)

// group is a population as NEURON has it. Each instance has a section or, if it is attached, shares its host's.
type group struct {
	*system.Population
	host *group

	// own is the point process that holds every scope that is in none of the parts.
	own    *part
	parts  []*part // density mechanisms; if split is set, the section itself integrates the potential
	split  bool
	partOf map[*system.Scope]*part

	potential   *system.Var // the state that is the section's v, if any
	capacitance float64     // of the section, if there is a potential
	// natural lists the sums of attachments' currents that NEURON adds to the membrane's by itself.
	natural      []*system.Var
	startingFrom float64 // the potential of a split cell

	// constants takes a local variable for its formula, which is enough to learn the form of the equations.
	// everywhere tells what has one value in all instances.
	constants, everywhere *analysis
	followers             map[*system.Var]*expr.Expr
	demands
	template *cellTemplate
}

// part is the scopes that become one mechanism.
type part struct {
	group *group
	root  *system.Scope
	// subject is the scope whose component names the mechanism. Its variables, like the root's, have no prefix.
	subject   *system.Scope
	placement *neuroml.Placement
	current   *system.Var // of a placement
	species   *neuroml.Species
	// inner and outer are the states of a species that are its ion's concentrations in NEURON, if any.
	inner, outer *system.Var
	absent       bool // it lies on no segment
	active       bool // it is to be written
	translation
}

// spareCapacitance is that of a section whose equation for the potential implies none.
const spareCapacitance = 1e-9

func (x *export) layOut() error {
	ports := x.usedPorts()
	for _, p := range x.System.Populations {
		if p.Count == 0 {
			continue
		}
		top := p.Unit.Scopes[0]
		g := &group{Population: p, host: x.groupOf[p.Host], constants: analyse(), demands: newDemands()}
		g.everywhere = g.analysePlaces()
		g.own = &part{group: g, root: top, subject: top}
		if v := offered(top, neuroml.Potential); p.Role != system.Attached && has(v, nmodl.Voltage) && v.Kind == system.State {
			g.potential = v
			g.findCapacitance()
			x.splitCell(g, ports[p])
		}
		if p.Unit.Cell != nil && !g.split {
			x.refuseUnsplit(g)
		}
		g.followers = findFollowers(p.Unit, g.potential)
		x.groups, x.groupOf[p] = append(x.groups, g), g
	}
	for _, scope := range x.groups[0].Unit.Scopes {
		if v := offered(scope, neuroml.Temperature); x.celsius == nil && has(v, nmodl.Temperature) && v.Kind == system.Parameter {
			x.celsius = v
		}
	}
	return nil
}

// usedPorts lists the ports through which each population meets others, or a recording.
func (x *export) usedPorts() map[*system.Population][]*system.Port {
	ports := map[*system.Population][]*system.Port{}
	for _, p := range x.System.Projections {
		ports[p.Source] = append(ports[p.Source], p.SourcePort)
		ports[p.Target] = append(ports[p.Target], p.TargetPort)
	}
	for _, file := range x.System.Experiment.EventFiles {
		for _, probe := range file.Sources {
			ports[probe.Population] = append(ports[probe.Population], probe.Port)
		}
	}
	return ports
}

// findCapacitance looks for sums of attachments' currents that enter the potential's equation as i / C.
func (g *group) findCapacitance() {
	g.capacitance = spareCapacitance
	for _, v := range g.Unit.Vars {
		if v.Kind != system.Input || v.Origin.Kind != system.FromSet || v.Origin.Reduce != expr.Add || !has(v, nmodl.Charging) ||
			slices.ContainsFunc(g.Sources[v], func(s system.Source) bool { return s.Population.Role != system.Attached }) {
			continue
		}
		if c, ok := capacitanceFor(v, g.potential); ok && (g.natural == nil || near(c, g.capacitance)) {
			g.natural, g.capacitance = append(g.natural, v), c
		}
	}
}

func capacitanceFor(current, potential *system.Var) (float64, bool) {
	factor := 0.0
	for _, rate := range ratesOf(potential) {
		if rate == nil {
			continue
		}
		c := analyse(current).of(rate)
		if c.tangled || !(c.factors[current] > 0) || factor != 0 && !near(factor, c.factors[current]) {
			return 0, false
		}
		factor = c.factors[current]
	}
	return 1 / factor, factor > 0 && !math.IsInf(factor, 0)
}

func (g *group) owner(s *system.Scope) *part {
	if p := g.partOf[s]; p != nil {
		return p
	}
	return g.own
}

func (g *group) allParts() []*part { return append(slices.Clone(g.parts), g.own) }

// hasMorphology reports whether the instances are made from a hoc template.
func (g *group) hasMorphology() bool { return g.split && g.Unit.Cell != nil }

// sectionOwner is the group whose sections the instances lie on.
func (g *group) sectionOwner() *group {
	if g.Role == system.Attached {
		return g.host.sectionOwner()
	}
	return g
}

func (g *group) scopeOf(c *lems.Component) *system.Scope {
	if i := slices.IndexFunc(g.Unit.Scopes, func(s *system.Scope) bool { return s.Component == c }); i >= 0 {
		return g.Unit.Scopes[i]
	}
	return nil
}

func (p *part) scopes() []*system.Scope {
	return slices.DeleteFunc(slices.Clone(p.group.Unit.Scopes), func(s *system.Scope) bool { return p.group.owner(s) != p })
}

func (p *part) isPoint() bool { return p == p.group.own }
