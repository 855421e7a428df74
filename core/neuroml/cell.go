// Package neuroml interprets what only NeuroML's text defines, and its LEMS types do not: morphology, ions and
// the placement of channels.
package neuroml

import (
	"cmp"
	"slices"

	"lemshub/core/diag"
	"lemshub/core/lems"
)

// Cell is a NeuroML cell with a morphology.
type Cell struct {
	Morphology   *lems.Component
	Segments     []*Segment // in document order
	Groups       []*Group   // in document order
	Sections     []*Section // parents first
	Compartments []Compartment
	Biophysics

	segments    map[string]*Segment
	groups      map[string]*Group
	tree        []*Segment // parents first
	equivalents map[*lems.Component]*lems.Component
	faults      diag.List
}

// ReadCell interprets a component of a model. It returns nil for one that is not a cell with a morphology.
func ReadCell(model *lems.Model, c *lems.Component) (*Cell, error) {
	if !c.Type.Is("cell") {
		return nil, nil
	}
	cell := &Cell{Morphology: part(c, "morphology"), equivalents: map[*lems.Component]*lems.Component{}}
	if cell.Morphology == nil {
		return nil, nil
	}
	if properties := cmp.Or(part(c, "biophysicalProperties2CaPools"), part(c, "biophysicalProperties")); properties != nil {
		cell.Biophysics.read(properties)
	}
	for _, phase := range []func(){
		cell.readSegments, cell.readGroups, func() { cell.readRegions(model.Types) }, cell.formSections, cell.discretise, cell.checkCable,
	} {
		if phase(); len(cell.faults) > 0 {
			return nil, cell.faults
		}
	}
	return cell, nil
}

func (c *Cell) readRegions(types []*lems.Type) {
	for _, setting := range c.settings() {
		c.checkRegion(setting.Component)
	}
	for _, species := range c.Species {
		c.checkRegion(species.Component)
	}
	for _, p := range c.Channels {
		if c.checkRegion(p.Component); slices.Contains(c.NonUniform, p.Component) {
			c.readVariations(p, types)
		}
	}
}

func (c *Cell) checkRegion(element *lems.Component) {
	if region := readRegion(element); region.Segment != "" && c.Segment(region.Segment) == nil {
		c.missing(element, "segment", "segment", nil)
	} else if region.Group != "" && c.groups[region.Group] == nil {
		c.missing(element, "segmentGroup", "segment group", c.groupIDs())
	}
}

// checkCable sees that each section has what the cable equation needs.
func (c *Cell) checkCable() {
	for _, p := range c.Channels {
		c.checkVariations(p)
	}
	if len(c.Segments) == 1 {
		return
	}
	need := func(settings []Setting, element string, positive bool) {
		if i := slices.IndexFunc(c.Sections, func(s *Section) bool {
			value, found := c.On(s, settings)
			return !found || positive && !(value > 0)
		}); i >= 0 {
			first := c.Sections[i].Segments[0]
			c.fault(first.Pos, "add a <"+element+"> whose segmentGroup holds it", "segment %s has no %s", first.ID, element)
		}
	}
	need(c.Capacitances, "specificCapacitance", true)
	need(c.Resistivities, "resistivity", true)
	need(c.InitialPotentials, "initMembPotential", false)
}

// part finds a part of a cell, which stands inside it or is named by an attribute.
func part(c *lems.Component, name string) *lems.Component {
	if child := c.Child(name); child != nil {
		return child
	}
	return c.Reference(name)
}

// children lists the children whose type is or extends the named one.
func children(c *lems.Component, typeName string) []*lems.Component {
	var found []*lems.Component
	for _, child := range c.Children {
		if child.Type.Is(typeName) {
			found = append(found, child)
		}
	}
	return found
}

func text(c *lems.Component, name string) string {
	value, _ := c.Text(name)
	return value
}
