package neuroml

import (
	"fmt"
	"math"
	"slices"

	"lemshub/core/diag"
)

// Section is an unbranched cable that has the same channels and properties throughout: an unbranched group, or a
// segment that lies in none. A group is cut into several where a region begins or ends within it.
type Section struct {
	Name     string // the group's id, or the segment's name; two sections may have the same
	Index    int    // in Cell.Sections
	Group    *Group // nil for a lone segment
	Segments []*Segment
	// Points is its outline. That of a sphere is a cylinder as long as it is wide, which has the same area.
	Points    []Point
	Length    float64 // in micrometres
	Parent    *Section
	At        float64 // where on the parent it starts, from 0 to 1
	Divisions int
	Pos       diag.Pos

	first int // its first compartment
}

// Along turns a fraction along the segment into one along its section.
func (s *Segment) Along(fraction float64) float64 {
	if fraction == 1 && s.to == s.Section.Length {
		return 1
	}
	return (s.from + fraction*(s.to-s.from)) / s.Section.Length
}

// SectionsOf lists the sections that have a segment in a region. The regions of a cell's biophysics hold whole sections.
func (c *Cell) SectionsOf(region Region) []*Section {
	var sections []*Section
	for _, s := range c.SegmentsOf(region) {
		sections = append(sections, s.Section)
	}
	slices.SortFunc(sections, func(a, b *Section) int { return a.Index - b.Index })
	return slices.Compact(sections)
}

// On returns the last of some settings that covers a section.
func (c *Cell) On(section *Section, settings []Setting) (value float64, found bool) {
	for _, setting := range slices.Backward(settings) {
		if c.Covers(setting.Region, section.Segments[0]) {
			return setting.Value, true
		}
	}
	return 0, false
}

func (c *Cell) formSections() {
	groupOf := make([]*Group, len(c.Segments))
	for _, group := range slices.Backward(c.Groups) {
		if group.Unbranched {
			for _, s := range c.SegmentsOf(Region{Group: group.ID}) {
				groupOf[s.Index] = group
			}
		}
	}
	regions := c.regions()
	continues := func(s *Segment) bool {
		p := s.Parent
		return p != nil && groupOf[s.Index] != nil && groupOf[s.Index] == groupOf[p.Index] && s.Fraction == 1 &&
			p == p.Section.Segments[len(p.Section.Segments)-1] &&
			!slices.ContainsFunc(regions, func(r Region) bool { return c.Covers(r, s) != c.Covers(r, p) })
	}
	pieces := map[*Group][]*Section{}
	for _, s := range c.tree {
		if continues(s) {
			s.Section = s.Parent.Section
		} else {
			s.Section = newSection(s, groupOf[s.Index], len(pieces[groupOf[s.Index]]))
			s.Section.Index, c.Sections = len(c.Sections), append(c.Sections, s.Section)
			pieces[s.Section.Group] = append(pieces[s.Section.Group], s.Section)
		}
		s.Section.extend(s)
	}
	for _, section := range c.Sections {
		if section.Length == 0 {
			section.makeSphere()
		}
		if first := section.Segments[0]; first.Parent != nil {
			section.Parent, section.At = first.Parent.Section, first.Parent.Along(first.Fraction)
		}
	}
	for group, sections := range pieces {
		if group != nil {
			shareDivisions(group.Divisions, sections)
		}
	}
}

func newSection(first *Segment, group *Group, earlierPieces int) *Section {
	section := &Section{Name: first.Name, Group: group, Points: []Point{*first.Proximal}, Divisions: 1, Pos: first.Pos}
	switch {
	case group != nil && earlierPieces > 0:
		section.Name, section.Pos = fmt.Sprintf("%s_from_%s", group.ID, first.ID), group.Pos
	case group != nil:
		section.Name, section.Pos = group.ID, group.Pos
	case first.Name == "":
		section.Name = "section_" + first.ID
	}
	return section
}

func (section *Section) extend(s *Segment) {
	add := func(p Point) float64 {
		if last := section.Points[len(section.Points)-1]; p != last {
			section.Points, section.Length = append(section.Points, p), section.Length+last.distance(p)
		}
		return section.Length
	}
	s.from = add(*s.Proximal)
	s.to = add(s.Distal)
	section.Segments = append(section.Segments, s)
}

func (section *Section) makeSphere() {
	start := section.Points[len(section.Points)-1]
	end := start
	end.Y += start.Diameter
	section.Points, section.Length = []Point{start, end}, start.Diameter
	for _, s := range section.Segments {
		s.from, s.to = 0, section.Length
	}
}

func shareDivisions(divisions int, sections []*Section) {
	total := 0.0
	for _, section := range sections {
		total += section.Length
	}
	for _, section := range sections {
		if total > 0 {
			section.Divisions = max(1, int(math.Round(float64(divisions)*section.Length/total)))
		}
	}
}
