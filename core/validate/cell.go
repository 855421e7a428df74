package validate

import (
	"strings"

	"lemshub/core/diag"
)

// shape is what a morphology defines, by id.
type shape struct {
	segments, groups, parameters map[string]element
}

// part finds a part of a cell, which stands inside it or is named by an attribute.
func (r *references) part(cell element, name string) (element, bool) {
	if inner, ok := child(cell, name); ok {
		return inner, true
	}
	return r.component(soundModel, cell, name, name)
}

// shapeOfCell returns nil for a cell without a morphology.
func (r *references) shapeOfCell(cell element) *shape {
	if morphology, ok := r.part(cell, "morphology"); ok {
		return r.shapeOf(morphology)
	}
	return nil
}

func (r *references) cell(cell element) {
	s := r.shapeOfCell(cell)
	for _, name := range []string{"biophysicalProperties", "biophysicalProperties2CaPools"} {
		if properties, ok := r.part(cell, name); ok {
			r.biophysics(properties, s)
		}
	}
}

// shapeOf checks a morphology, the first time that it is asked for.
func (r *references) shapeOf(morphology element) *shape {
	if s := r.shapes[morphology]; s != nil {
		return s
	}
	s := &shape{map[string]element{}, map[string]element{}, map[string]element{}}
	r.shapes[morphology] = s
	var segments, groups []element
	for e := range morphology.Children() {
		switch e.Tag {
		case "segment":
			r.unique(segmentIDs, s.segments, e)
			segments = append(segments, e)
		case "segmentGroup":
			r.unique(groupIDs, s.groups, e)
			groups = append(groups, e)
		}
	}
	if _, defined := s.groups["all"]; !defined {
		s.groups["all"] = morphology
	}
	if len(segments) > 0 {
		r.tree(segments, s)
	}
	for _, group := range groups {
		r.group(group, s)
	}
	return s
}

func (r *references) tree(segments []element, s *shape) {
	if _, ok := s.segments["0"]; !ok {
		r.report(rootIsZero, diag.Warnf(segments[0].Pos(), "no segment has the id 0").Hintf("give the root that id: connections and inputs go to segment 0 unless they name another"))
	}
	parents := map[element]element{}
	var roots []element
	for _, segment := range segments {
		if link, ok := child(segment, "parent"); !ok {
			roots = append(roots, segment)
		} else if parent, ok := r.lookUp(cellShape, link, "segment", "segment", s.segments); ok {
			parents[segment] = parent
		}
	}
	if len(roots) == 0 {
		r.report(oneRoot, diag.Errorf(segments[0].Pos(), "every segment has a parent").Hintf("remove the <parent> of the root"))
		return
	}
	for _, extra := range roots[1:] {
		r.report(oneRoot, diag.Errorf(extra.Pos(), "segments %s and %s are both without a parent", roots[0].Get("id"), extra.Get("id")).Hintf("give one of them a <parent>"))
	}
	reachedFrom := map[element]element{}
	for _, start := range segments {
		at, ok := start, true
		for ; ok && reachedFrom[at].Element == nil; at, ok = parents[at] {
			reachedFrom[at] = start
		}
		if link := parents[at]; ok && reachedFrom[at] == start {
			r.report(cellShape, diag.Errorf(at.Pos(), "segment %s is its own ancestor, through segment %s", at.Get("id"), link.Get("id")).Hintf("a morphology is a tree; change a <parent>"))
		}
	}
}

func (r *references) group(group element, s *shape) {
	for e := range group.Children() {
		switch e.Tag {
		case "member":
			r.lookUp(groupMembers, e, "segment", "segment", s.segments)
		case "path", "subTree":
			for end := range e.Children() {
				r.lookUp(groupMembers, end, "segment", "segment", s.segments)
			}
		case "include":
			if included, ok := r.lookUp(includedGroups, e, "segmentGroup", "segment group", s.groups); ok && included.Pos().Offset >= group.Pos().Offset {
				r.report(groupOrder, diag.Warnf(e.ValuePos("segmentGroup"), "the group %q is included before it is defined", included.Get("id")).
					Hintf("define it first, as some simulators need"))
			}
		case "inhomogeneousParameter":
			s.parameters[e.Get("id")] = e
		case "annotation":
			for property := range e.Children() {
				if property.Get("tag") == "numberInternalDivisions" {
					r.report(divisionsPlace, diag.Warnf(property.Pos(), "numberInternalDivisions stands in an annotation, where other tools do not look").
						Hintf("make the <property> a child of the <segmentGroup>"))
				}
			}
		}
	}
}

// biophysics checks the channels and species of a cell, and with a shape, where they lie.
func (r *references) biophysics(properties element, s *shape) {
	for holder := range properties.Children() {
		if !strings.Contains(holder.Tag, "Properties") {
			continue
		}
		ids := map[string]element{}
		for e := range holder.Children() {
			if e.Tag != "species" { // whose id is its ion
				r.unique(partIDs, ids, e)
			}
			r.component(channels, e, "ionChannel", "ion channel")
			r.component(pools, e, "concentrationModel", "concentration model")
			if s != nil {
				r.region(e, s)
			}
		}
	}
}

func (r *references) region(e element, s *shape) {
	r.lookUp(regions, e, "segmentGroup", "segment group", s.groups)
	r.lookUp(regions, e, "segment", "segment", s.segments)
	r.lookUp(regions, e, "inhomogeneousParameter", "inhomogeneous parameter", s.parameters)
	for inner := range e.Children() {
		r.region(inner, s)
	}
}

func (r *references) channel(channel element) {
	gates := map[string]element{}
	for gate := range channel.Children() {
		r.unique(partIDs, gates, gate)
		states := map[string]element{}
		for e := range gate.Children() {
			if strings.HasSuffix(e.Tag, "State") {
				r.unique(partIDs, states, e)
			}
		}
		for e := range gate.Children() {
			if strings.HasSuffix(e.Tag, "Transition") {
				r.lookUp(stateNames, e, "from", "state", states)
				r.lookUp(stateNames, e, "to", "state", states)
			}
		}
	}
}
