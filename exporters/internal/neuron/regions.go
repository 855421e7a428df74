package neuron

import (
	"maps"
	"slices"

	"lemshub/core/diag"
	"lemshub/core/expr"
	"lemshub/core/neuroml"
	"lemshub/core/system"
)

// The system is discretised, so an instance of a cell with a morphology is one compartment: a NEURON segment.

func (p *part) region() neuroml.Region {
	if p.placement != nil {
		return p.placement.Region
	}
	return p.species.Region
}

// meets reports whether two parts of a cell lie on a common section.
func (p *part) meets(other *part) bool {
	cell := p.group.Unit.Cell
	return cell == nil || slices.ContainsFunc(cell.SectionsOf(p.region()), func(s *neuroml.Section) bool { return cell.Covers(other.region(), s.Segments[0]) })
}

// isLocal reports whether a variable has each compartment's own value in place of its formula, as the area has.
func (g *group) isLocal(v *system.Var) bool {
	return v.Kind == system.Derived && g.Properties[v] != nil
}

func (g *group) analysePlaces() *analysis { return analyse(slices.Collect(maps.Keys(g.Properties))...) }

// original follows variables that only copy another, up to one that is local. The sum over an ion's pools, each on
// sections of its own, is the one concentration that NEURON keeps for the ion; the first pool's stands for it.
func (g *group) original(v *system.Var) *system.Var {
	for v != nil && !g.isLocal(v) && hasFormula(v) && v.Expr.Op == expr.Name {
		v = system.VarOf(v.Expr)
	}
	if v == nil || !hasFormula(v) || v.Expr.Op != expr.Add {
		return v
	}
	terms := summands(v.Expr)
	first := g.partOf[scopeOf(terms[0])]
	if first == nil || first.species == nil {
		return v
	}
	var concentrations []*system.Var
	for _, p := range g.parts {
		if p.species != nil && p.species.Ion == first.species.Ion {
			concentrations = append(concentrations, map[bool]*system.Var{true: p.inner, false: p.outer}[terms[0] == first.inner])
		}
	}
	if slices.Equal(terms, concentrations) && !slices.Contains(terms, nil) {
		return terms[0]
	}
	return v
}

func summands(e *expr.Expr) []*system.Var {
	if e.Op == expr.Add {
		return append(summands(e.Args[0]), summands(e.Args[1])...)
	}
	return []*system.Var{original(system.VarOf(e))}
}

func scopeOf(v *system.Var) *system.Scope {
	if v == nil {
		return nil
	}
	return v.Scope
}

// cellOf gives the cell, or other instance with sections, that an instance lies on, and on a cable the compartment.
func (g *group) cellOf(instance int) (owner *group, cell, node int) {
	for ; g.Role == system.Attached; g = g.host {
		instance = int(g.HostIndex[instance])
	}
	if g.Cable == nil {
		return g, instance, 0
	}
	cell, node = g.Cable.Locate(instance)
	return g, cell, node
}

func (g *group) cells() int {
	if g.Cable != nil {
		return g.Cable.Cells
	}
	return g.Count
}

// placeParts applies what NeuroML says of regions and shapes, which the LEMS types ignore.
func (x *export) placeParts(g *group) {
	cell := g.Unit.Cell
	for _, p := range g.parts {
		if p.absent = len(cell.SegmentsOf(p.region())) == 0; p.absent {
			x.warn(diag.Warnf(p.root.Component.Pos, "%s lies on no segment, so NEURON leaves it out; the euler method counts it", nameOf(p.root.Component)).
				Hintf("remove it, or put a segment in its group"))
		}
	}
	if len(cell.Segments) > 1 {
		return
	}
	if len(cell.Capacitances) > 1 {
		x.warn(diag.Warnf(cell.Capacitances[0].Component.Pos, "NEURON takes the last specific capacitance that lies on the segment; the euler method adds up all").
			Hintf("give the cell one specificCapacitance"))
	}
	if segment := cell.Segments[0]; segment.Length() > 0 && segment.Proximal.Diameter != segment.Distal.Diameter {
		x.warn(diag.Warnf(segment.Pos, "NEURON takes this segment as a truncated cone; the euler method takes a cylinder of its distal diameter").
			Hintf("give both ends one diameter for the two to agree"))
	}
}

// refuseUnsplit deals with a NeuroML cell whose equations are not those of a section.
func (x *export) refuseUnsplit(g *group) {
	c := g.Unit.Component
	if g.Unit.Cell.Extended() || g.Unit.Cell.NonUniform != nil {
		x.refuse(c.Pos, "a cell of several compartments whose equations are not those of NEURON's sections")
		return
	}
	x.warn(diag.Warnf(c.Pos, "the equations of %s are not those of a NEURON section, so it is exported as one point process, without a template", nameOf(c)))
}
