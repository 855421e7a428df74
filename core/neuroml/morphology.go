package neuroml

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"lemshub/core/diag"
	"lemshub/core/lems"
)

// unbranchedID is the NeuroLex term that marks a group as one unbranched stretch of cable.
const unbranchedID = "sao864921383"

// Point is a place on a cell with the diameter there, in micrometres.
type Point struct{ X, Y, Z, Diameter float64 }

// Segment is a truncated cone or, if its ends coincide, a sphere.
type Segment struct {
	ID       string
	Name     string
	Proximal *Point // nil if the segment starts on its parent
	Distal   Point
	Pos      diag.Pos
}

// Length is the distance between the ends, in micrometres. It needs a proximal point.
func (s *Segment) Length() float64 {
	dx, dy, dz := s.Distal.X-s.Proximal.X, s.Distal.Y-s.Proximal.Y, s.Distal.Z-s.Proximal.Z
	return math.Sqrt(dx*dx + dy*dy + dz*dz)
}

// Group is a named set of segments.
type Group struct {
	ID         string
	Unbranched bool
	Divisions  int // numberInternalDivisions; 1 if it is not given
	Pos        diag.Pos

	members  []string // ids of segments, with the ends of paths and the roots of subtrees
	includes []string
}

func (c *Cell) readMorphology(faults *diag.List) {
	for _, element := range children(c.Morphology, "segment") {
		segment := &Segment{ID: element.ID, Name: text(element, "name"), Pos: element.Pos}
		if proximal := element.Child("proximal"); proximal != nil {
			segment.Proximal = new(readPoint(proximal))
		}
		if distal := element.Child("distal"); distal != nil {
			segment.Distal = readPoint(distal)
		} else {
			*faults = append(*faults, diag.Errorf(element.Pos, "segment %s has no distal point", element.ID).
				Hintf("add a <distal> element with x, y, z and diameter"))
		}
		c.Segments = append(c.Segments, segment)
	}
	for _, element := range children(c.Morphology, "segmentGroup") {
		c.Groups = append(c.Groups, readGroup(element))
	}
}

func readPoint(c *lems.Component) Point {
	value := func(name string) float64 {
		x, _ := c.Value(name)
		return x
	}
	return Point{value("x"), value("y"), value("z"), value("diameter")}
}

func readGroup(c *lems.Component) *Group {
	group := &Group{ID: c.ID, Unbranched: text(c, "neuroLexId") == unbranchedID, Divisions: 1, Pos: c.Pos}
	for _, child := range c.Children {
		switch {
		case child.Type.Is("member"):
			group.members = append(group.members, text(child, "segment"))
		case child.Type.Is("include"):
			group.includes = append(group.includes, text(child, "segmentGroup"))
		case child.Type.Is("path"), child.Type.Is("subTree"):
			for _, end := range child.Children {
				group.members = append(group.members, text(end, "segment"))
			}
		case child.Type.Is("property") && text(child, "tag") == "numberInternalDivisions":
			if n, err := strconv.Atoi(strings.TrimSpace(text(child, "value"))); err == nil && n > 0 {
				group.Divisions = n
			}
		}
	}
	return group
}

// Region is where on a cell a property holds: a segment, a group or, if both are empty, everywhere.
type Region struct{ Group, Segment string }

func readRegion(c *lems.Component) Region {
	return Region{Group: text(c, "segmentGroup"), Segment: text(c, "segment")}
}

// Covers reports whether a region names the segment, directly or through included groups. Of a path or subtree
// only the named ends count, which is all of it on a cell of one segment.
func (c *Cell) Covers(region Region, segment *Segment) bool {
	if region.Segment != "" {
		return region.Segment == segment.ID
	}
	pending, seen := []string{region.Group}, map[string]bool{}
	for ; len(pending) > 0; pending = pending[1:] {
		id := pending[0]
		if id == "" || id == "all" {
			return true
		}
		for _, group := range c.Groups {
			if group.ID != id || seen[id] {
				continue
			}
			if slices.Contains(group.members, segment.ID) {
				return true
			}
			pending = append(pending, group.includes...)
		}
		seen[id] = true
	}
	return false
}
