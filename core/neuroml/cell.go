// Package neuroml interprets what only NeuroML's text defines, and its LEMS types do not: morphology, ions and
// the placement of channels.
package neuroml

import (
	"lemshub/core/diag"
	"lemshub/core/lems"
)

// Cell is a NeuroML cell with a morphology.
type Cell struct {
	Morphology *lems.Component
	Segments   []*Segment // in document order
	Groups     []*Group   // in document order
	Biophysics
}

// ReadCell interprets a component. It returns nil for one that is not a cell with a morphology.
func ReadCell(c *lems.Component) (*Cell, error) {
	if !c.Type.Is("cell") {
		return nil, nil
	}
	cell := &Cell{Morphology: part(c, "morphology")}
	if cell.Morphology == nil {
		return nil, nil
	}
	var faults diag.List
	cell.readMorphology(&faults)
	if properties := part(c, "biophysicalProperties2CaPools"); properties != nil {
		cell.Biophysics.read(properties)
	} else if properties := part(c, "biophysicalProperties"); properties != nil {
		cell.Biophysics.read(properties)
	}
	return cell, faults.Err()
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
