package neuroml

import (
	"slices"
	"strconv"

	"lemshub/core/diag"
	"lemshub/core/lems"
)

// unbranchedID is the NeuroLex term that marks a group as one unbranched stretch of cable.
const unbranchedID = "sao864921383"

// divisionsTag names the property that says into how many parts a group is divided.
const divisionsTag = "numberInternalDivisions"

// maxDivisions is the most that NEURON allows in a section.
const maxDivisions = 32767

// Group is a named set of segments.
type Group struct {
	ID         string
	Unbranched bool
	Divisions  int // numberInternalDivisions; 1 if it is not given
	Pos        diag.Pos

	own      []*Segment
	includes []*Group
	members  []*Segment // with those of included groups, by index; nil until they are asked for
}

// Region is where on a cell a property holds: a segment, a group or, if both are empty, everywhere.
type Region struct{ Group, Segment string }

func readRegion(c *lems.Component) Region {
	return Region{Group: text(c, "segmentGroup"), Segment: text(c, "segment")}
}

// missing reports a reference to nothing. On a cell of one segment jLEMS lets that pass, and so do we.
func (c *Cell) missing(element *lems.Component, attribute, kind string, known []string) {
	if id := text(element, attribute); len(c.Segments) > 1 {
		c.fault(element.TextPos(attribute), diag.Suggest(id, known, "name one that the morphology has"), "the %s %s does not exist", kind, id)
	}
}

func (c *Cell) groupIDs() []string {
	ids := make([]string, len(c.Groups))
	for i, group := range c.Groups {
		ids[i] = group.ID
	}
	return ids
}

func (c *Cell) readGroups() {
	elements := children(c.Morphology, "segmentGroup")
	c.groups = map[string]*Group{"all": {ID: "all", own: c.Segments}}
	for _, element := range elements {
		group := &Group{ID: element.ID, Unbranched: text(element, "neuroLexId") == unbranchedID, Divisions: 1, Pos: element.Pos}
		if earlier := c.groups[group.ID]; earlier != nil && group.ID != "all" && len(c.Segments) > 1 {
			c.fault(element.Pos, "give each group an id of its own", "the segment group id %s is used twice", group.ID)
		} else if earlier != nil {
			group.includes = []*Group{earlier} // so that "all" holds every segment, whatever it lists
		}
		c.Groups, c.groups[group.ID] = append(c.Groups, group), group
	}
	for i, element := range elements {
		if divisions, at, found := element.Annotated(divisionsTag); found { // as early files have it
			c.divide(c.Groups[i], divisions, at)
		}
		for _, child := range element.Children {
			c.addToGroup(c.Groups[i], child)
		}
	}
}

func (c *Cell) addToGroup(group *Group, element *lems.Component) {
	segmentOf := func(end *lems.Component) *Segment {
		if end == nil {
			return nil
		}
		s := c.Segment(text(end, "segment"))
		if s == nil {
			c.missing(end, "segment", "segment", nil)
		}
		return s
	}
	switch t := element.Type; {
	case t.Is("member"):
		if s := segmentOf(element); s != nil {
			group.own = append(group.own, s)
		}
	case t.Is("include"):
		if included := c.groups[text(element, "segmentGroup")]; included != nil {
			group.includes = append(group.includes, included)
		} else {
			c.missing(element, "segmentGroup", "segment group", c.groupIDs())
		}
	case t.Is("path"), t.Is("subTree"):
		group.own = append(group.own, stretch(segmentOf(element.Child("from")), segmentOf(element.Child("to")))...)
	case t.Is("property") && text(element, "tag") == divisionsTag:
		c.divide(group, text(element, "value"), element.TextPos("value"))
	}
}

func (c *Cell) divide(group *Group, divisions string, at diag.Pos) {
	if n, err := strconv.Atoi(divisions); err != nil || n < 1 || n > maxDivisions {
		c.fault(at, "give a whole number from 1 to 32767", "the group %s cannot have %q divisions", group.ID, divisions)
	} else {
		group.Divisions = n
	}
}

// stretch lists the segments between two, all that lie beyond from alone, or all from the root up to to alone.
func stretch(from, to *Segment) []*Segment {
	if to == nil && from != nil {
		found := []*Segment{from}
		for i := 0; i < len(found); i++ {
			found = append(found, found[i].children...)
		}
		return found
	}
	ancestry := func(s *Segment) (line []*Segment) {
		for ; s != nil; s = s.Parent {
			line = append(line, s)
		}
		return line
	}
	up, down := ancestry(from), ancestry(to)
	for len(up) > 1 && len(down) > 1 && up[len(up)-2] == down[len(down)-2] {
		up, down = up[:len(up)-1], down[:len(down)-1]
	}
	return append(up, down...)
}

// SegmentsOf lists a region's segments, in document order.
func (c *Cell) SegmentsOf(region Region) []*Segment {
	if s := c.Segment(region.Segment); region.Segment != "" {
		return slices.DeleteFunc([]*Segment{s}, func(s *Segment) bool { return s == nil })
	}
	if region.Group == "" {
		return c.Segments
	}
	group := c.groups[region.Group]
	if group == nil {
		return nil
	}
	if group.members == nil {
		seen := map[*Group]bool{group: true}
		for pending := []*Group{group}; len(pending) > 0; pending = pending[1:] {
			group.members = append(group.members, pending[0].own...)
			for _, included := range pending[0].includes {
				if !seen[included] {
					seen[included], pending = true, append(pending, included)
				}
			}
		}
		slices.SortFunc(group.members, byIndex)
		group.members = slices.Compact(group.members)
	}
	return group.members
}

func byIndex(a, b *Segment) int { return a.Index - b.Index }

// Covers reports whether a region holds a segment.
func (c *Cell) Covers(region Region, segment *Segment) bool {
	_, found := slices.BinarySearchFunc(c.SegmentsOf(region), segment, byIndex)
	return found
}
