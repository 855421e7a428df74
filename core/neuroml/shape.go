package neuroml

import "lemshub/core/lems"

// ReadShape reads only the segments and groups of a cell, or of a morphology that stands alone, so it needs no
// biophysics. It returns nil for a component that has no morphology.
func ReadShape(c *lems.Component) (*Cell, error) {
	cell := &Cell{Morphology: c, equivalents: map[*lems.Component]*lems.Component{}}
	if !c.Type.Is("morphology") {
		cell.Morphology = part(c, "morphology")
	}
	if cell.Morphology == nil {
		return nil, nil
	}
	if cell.readSegments(); len(cell.faults) == 0 {
		cell.readGroups()
	}
	if len(cell.faults) > 0 {
		return nil, cell.faults
	}
	return cell, nil
}
