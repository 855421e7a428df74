package neuron

import (
	"math"
	"slices"

	"lemshub/core/lems"
	"lemshub/core/neuroml"
	"lemshub/core/system"
	"lemshub/core/units"
	"lemshub/exporters/internal/neuron/nmodl"
)

// splitCell makes a density mechanism of each channel and pool, and leaves the potential to NEURON. It does so only
// if the cell's own equations are those of a section; otherwise the cell stays one point process.
func (x *export) splitCell(g *group, ports []*system.Port) {
	cell := g.Unit.Cell
	biophysics := neuroml.Biophysics{Channels: neuroml.PointChannels(g.Unit.Component)}
	if cell != nil {
		biophysics = cell.Biophysics
	}
	if cell == nil && len(biophysics.Channels) == 0 || cell != nil && g.Cable == nil {
		return
	}
	g.split = g.cutParts(biophysics) && g.partsStandAlone(ports) && g.startsFixed() && g.followsCableEquation()
	if !g.split {
		g.parts, g.partOf = nil, nil
	} else if cell != nil {
		x.placeParts(g)
	}
}

func (g *group) cutParts(biophysics neuroml.Biophysics) bool {
	g.partOf = map[*system.Scope]*part{}
	cut := func(root, subject *lems.Component) *part {
		p := &part{group: g, root: g.scopeOf(root)}
		if p.root == nil {
			return nil
		}
		p.subject, g.partOf[p.root] = p.root, p
		for _, s := range g.Unit.Scopes {
			if g.partOf[s.Parent] == p {
				g.partOf[s] = p
			}
			if s.Parent == p.root && s.Component == subject {
				p.subject = s
			}
		}
		g.parts = append(g.parts, p)
		return p
	}
	for _, placement := range biophysics.Channels {
		p := cut(placement.Component, placement.Channel)
		if p == nil {
			return false
		}
		p.placement, p.current = placement, offered(p.root, placement.Current)
		if !has(p.current, map[bool]units.Dimension{true: nmodl.CurrentDensity, false: nmodl.Charging}[placement.PerArea]) {
			return false
		}
	}
	for _, species := range biophysics.Species {
		p := cut(species.Component, species.Model)
		if p == nil {
			return false
		}
		p.species = species
		rival := func(other *part) bool {
			return other != p && other.species != nil && other.species.Ion == species.Ion && p.meets(other)
		}
		if species.Ion != "" && !slices.ContainsFunc(g.parts, rival) {
			p.inner, p.outer = p.concentration(neuroml.InnerConcentration), p.concentration(neuroml.OuterConcentration)
		}
	}
	return true
}

func (p *part) concentration(name string) *system.Var {
	v := original(offered(p.root, name))
	if !has(v, nmodl.Concentration) || v.Kind != system.State || p.group.owner(v.Scope) != p {
		return nil
	}
	return v
}

func (g *group) poolOf(ion string) *part {
	if i := slices.IndexFunc(g.parts, func(p *part) bool { return p.species != nil && p.species.Ion == ion }); i >= 0 {
		return g.parts[i]
	}
	return nil
}

// partsStandAlone reports whether the parts need nothing that only a point process has: events and attachments.
func (g *group) partsStandAlone(ports []*system.Port) bool {
	return !slices.ContainsFunc(ports, func(port *system.Port) bool { return g.partOf[port.Scope] != nil }) &&
		!slices.ContainsFunc(g.Unit.Links, func(l system.Link) bool { return g.partOf[l.From.Scope] != g.partOf[l.To.Scope] }) &&
		!slices.ContainsFunc(g.Unit.Vars, func(v *system.Var) bool {
			return v.Kind == system.Input && v.Origin.Kind == system.FromSet && g.partOf[v.Scope] != nil
		})
}

// startsFixed reports whether the potential is given one fixed value at the start, and none later.
func (g *group) startsFixed() bool {
	top := g.own.root
	for _, block := range top.Blocks() {
		for _, a := range block.Assignments {
			if a.Var != g.potential {
				continue
			}
			value, fixed := g.constants.constant(a.Value)
			if !fixed || !slices.Contains(top.OnStart, block) {
				return false
			}
			g.startingFrom = value
		}
	}
	return len(top.Regimes) == 0
}

// currents analyses expressions as combinations of the parts' and attachments' currents.
func (g *group) currents() *analysis {
	chosen := slices.Clone(g.natural)
	for _, p := range g.parts {
		if p.current != nil {
			chosen = append(chosen, p.current)
		}
	}
	return analyse(chosen...)
}

// area is the variable that holds the cell's area as its type computes it, and the value. A point cell has none.
func (g *group) area() (*system.Var, float64) {
	if v := offered(g.own.root, neuroml.SurfaceArea); g.Unit.Cell != nil && has(v, nmodl.Area) {
		if value, ok := g.constants.constant(v.Ref()); ok {
			return g.original(v), value
		}
	}
	return nil, math.NaN()
}

// share is the factor with which a placement's current counts in the whole cell's.
func (g *group) share(p *part) float64 {
	if p.placement.PerArea {
		_, area := g.area()
		return area
	}
	return 1
}

// followsCableEquation reports whether dv/dt is the sum of all currents over one capacitance, and nothing more.
func (g *group) followsCableEquation() bool {
	rate := rateOf(g.potential)
	if rate == nil {
		return false
	}
	c := g.currents().of(rate)
	if c.tangled || c.rest || c.constant != 0 {
		return false
	}
	capacitance := g.capacitance
	if _, area := g.area(); g.Unit.Cell != nil {
		capacitance = 0
		for _, setting := range g.Unit.Cell.Capacitances {
			capacitance += setting.Value * area
		}
	} else if g.natural == nil {
		capacitance = 1 / c.factors[g.parts[0].current]
	}
	if !(capacitance > 0) || math.IsInf(capacitance, 0) || g.natural != nil && !near(capacitance, g.capacitance) ||
		slices.ContainsFunc(g.parts, func(p *part) bool {
			return p.current != nil && !near(g.share(p)/capacitance, c.factors[p.current])
		}) {
		return false
	}
	g.capacitance = capacitance
	return true
}
