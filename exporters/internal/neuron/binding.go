package neuron

import (
	"slices"

	"lemshub/core/system"
)

// place is where a value is really kept.
type place struct {
	group *group
	v     *system.Var
	// index gives the instance there for each reading instance; it is nil within one group.
	index []int32
	// remote is set if the way leads off the reader's section.
	remote bool
}

// trace follows copies, requirements and tunnels to the variable that they come from.
func (x *export) trace(g *group, v *system.Var) place {
	at := place{group: g, v: g.original(v)}
	for at.v.Kind == system.Input && at.v.Origin.Kind != system.FromSet && len(at.group.Sources[at.v]) > 0 {
		source := at.group.Sources[at.v][0]
		next := place{group: x.groupOf[source.Population], v: x.groupOf[source.Population].original(source.Var), index: source.Index}
		next.remote = at.remote || at.v.Origin.Kind == system.FromPeer || source.Wired || next.group.sectionOwner() != g.sectionOwner()
		if at.index != nil {
			next.index = make([]int32, len(at.index))
			for i, instance := range at.index {
				next.index[i] = source.Index[instance]
			}
		}
		at = next
	}
	return at
}

// fixedValues returns what a place holds if that never changes: one value for all, or one for each reading instance.
func (at place) fixedValues() ([]float64, bool) {
	column := at.group.Properties[at.v]
	switch {
	case column != nil && at.index == nil:
		return column, true
	case column != nil:
		values := make([]float64, len(at.index))
		for i, instance := range at.index {
			values[i] = column[instance]
		}
		return values, true
	case at.v.Fixed(), at.v.Kind == system.Input && at.v.Origin.Kind != system.FromSet: // the latter has no source
		return []float64{at.v.Value}, true
	}
	value, ok := at.group.everywhere.constant(at.v.Ref())
	return []float64{value}, ok
}

// access tells how a mechanism comes by a value.
type access uint8

const (
	ownVariable access = iota
	clock
	sectionPotential
	sectionArea
	globalTemperature
	ionConcentration // of another part
	ionCurrent       // the inward current of an ion over the whole section
	copiedValue
	pointer
)

// binding is how a part reads a variable.
type binding struct {
	access access
	place
	ion string
}

func (x *export) bind(p *part, v *system.Var) binding {
	g := p.group
	for v.Kind == system.Required {
		v = system.VarOf(v.Expr)
	}
	owns := func(v *system.Var) bool {
		return g.owner(v.Scope) == p && v != g.potential && v.Kind != system.Time && !g.isLocal(v) &&
			(v.Kind != system.Input || v.Origin.Kind == system.FromSet)
	}
	if owns(v) {
		return binding{place: place{group: g, v: v}}
	}
	b := binding{access: pointer, place: x.trace(g, v)}
	local := b.index == nil
	area, _ := g.area()
	_, fixed := b.fixedValues()
	switch keeper := b.group.owner(b.v.Scope); {
	case local && owns(b.v):
		b.access = ownVariable
	case b.v.Kind == system.Time:
		b.access = clock
	case b.v == b.group.potential && !b.remote:
		b.access = sectionPotential
	case b.v == x.celsius && b.group.Role == system.Root:
		b.access = globalTemperature
	case local && !p.isPoint() && b.v == area:
		b.access = sectionArea
	case fixed:
		b.access = copiedValue
	case local && !p.isPoint() && (b.v == keeper.inner || b.v == keeper.outer):
		b.access, b.ion = ionConcentration, keeper.species.Ion
	case local && p.species != nil:
		if b.ion = g.ionCarrying(b.v); b.ion != "" {
			b.access = ionCurrent
		}
	}
	return b
}

// ionCarrying names the ion if a variable is the sum of the currents of all its channels.
func (g *group) ionCarrying(v *system.Var) string {
	c := g.currents().of(v.Ref())
	i := slices.IndexFunc(g.parts, func(p *part) bool { return c.factors[p.current] != 0 })
	if i < 0 || c.tangled || c.rest || c.constant != 0 {
		return ""
	}
	ion, channels := g.parts[i].placement.Ion, 0
	for _, p := range g.parts {
		if p.placement != nil && p.placement.Ion == ion {
			if channels++; !near(g.share(p), c.factors[p.current]) {
				return ""
			}
		}
	}
	if channels != len(c.factors) {
		return ""
	}
	return ion
}
