package neuroml

import (
	"math"
	"sort"
	"strconv"
	"strings"

	"lemshub/core/diag"
	"lemshub/core/lems"
)

const micrometre = 1e-6

// Compartment is a node of NEURON's discretisation. A section has one at the middle of each of its equal divisions,
// and one without membrane at its far end; the first of all is such a node at the start of the root. A cell of
// a single division has only its middle.
type Compartment struct {
	Section  *Section
	X        float64 // along the section; 0 or 1 at an end
	Area     float64 // in square metres; 0 at an end
	Parent   int     // an earlier compartment, or -1
	Coupling float64 // the axial conductance to the parent, in siemens
	Distance float64 // along the cell from the start of its root, in micrometres
}

// Extended reports whether the place on the cell matters: it has several segments, or one that is divided.
func (c *Cell) Extended() bool { return len(c.Segments) > 1 || len(c.Compartments) > 1 }

func (c *Cell) discretise() {
	if root := c.Sections[0]; len(c.Segments) == 1 && root.Divisions == 1 {
		area, _ := root.measure(0, 1)
		c.Compartments = []Compartment{{Section: root, X: 0.5, Area: area, Parent: -1, Distance: root.Length / 2}}
		return
	}
	c.Compartments = []Compartment{{Section: c.Sections[0], Parent: -1}}
	for _, s := range c.Sections {
		s.first = len(c.Compartments)
		resistivity, _ := c.On(s, c.Resistivities)
		parent, previous, n := c.compartmentAt(s, 0), 0.0, float64(s.Divisions)
		start := c.Compartments[parent].Distance
		for i := range s.Divisions + 1 {
			node := Compartment{Section: s, X: min((float64(i)+0.5)/n, 1), Parent: parent}
			if i < s.Divisions {
				node.Area, _ = s.measure(float64(i)/n, float64(i+1)/n)
			}
			_, resistance := s.measure(previous, node.X)
			node.Coupling, node.Distance = 1/(resistivity*resistance), start+node.X*s.Length
			parent, previous, c.Compartments = len(c.Compartments), node.X, append(c.Compartments, node)
		}
	}
}

// measure gives the membrane area of part of a section, and its axial resistance per unit of resistivity, in SI units.
func (s *Section) measure(from, to float64) (area, resistance float64) {
	lo, hi, at := from*s.Length, to*s.Length, 0.0
	for i, b := range s.Points[1:] {
		a := s.Points[i]
		length := a.distance(b)
		if start, end := max(at, lo), min(at+length, hi); end > start {
			near, far := a.towards(b, (start-at)/length).Diameter, a.towards(b, (end-at)/length).Diameter
			area += math.Pi * (near + far) / 2 * math.Hypot(end-start, (far-near)/2)
			resistance += 4 * (end - start) / (math.Pi * near * far)
		} else if length == 0 && at <= hi && (at > lo || from == 0) { // the ring at a step in diameter
			area += math.Pi * math.Abs(b.Diameter*b.Diameter-a.Diameter*a.Diameter) / 4
		}
		if at += length; at > hi {
			break
		}
	}
	return area * micrometre * micrometre, resistance / micrometre
}

func (c *Cell) compartmentAt(s *Section, x float64) int {
	for x == 0 && s.Parent != nil {
		s, x = s.Parent, s.At
	}
	if x == 0 || len(c.Compartments) == 1 {
		return 0
	}
	return s.first + int(x*float64(s.Divisions))
}

// Site is a place on a cell.
type Site struct {
	Segment  int32 // its Index
	Fraction float64
}

// CompartmentAt returns the index of the compartment in which a site lies.
func (c *Cell) CompartmentAt(site Site) int {
	s := c.Segments[site.Segment]
	return c.compartmentAt(s.Section, s.Along(site.Fraction))
}

// SegmentAt returns the segment in which a compartment's node lies.
func (c *Cell) SegmentAt(compartment int) *Segment {
	node := c.Compartments[compartment]
	segments := node.Section.Segments
	return segments[sort.Search(len(segments)-1, func(i int) bool { return segments[i].to >= node.X*node.Section.Length })]
}

// DefaultSite is the middle of segment 0, or of the root if there is no segment 0.
func (c *Cell) DefaultSite() Site {
	s := c.Segment("0")
	if s == nil {
		s = c.tree[0]
	}
	return Site{int32(s.Index), 0.5}
}

// SiteInPath reads a step of a path: a segment's id, or that with a fraction after a point, as 3.25.
func (c *Cell) SiteInPath(step string) (Site, bool) {
	id, digits, hasFraction := strings.Cut(step, ".")
	s, fraction := c.Segment(id), 0.5
	if s == nil {
		return Site{}, false
	}
	if hasFraction {
		var err error
		if fraction, err = strconv.ParseFloat("0."+digits, 64); err != nil || fraction > 1 {
			return Site{}, false
		}
	}
	return Site{int32(s.Index), fraction}, true
}

// siteAttributes gives, for the attribute that names a cell, those that name the segment and the fraction.
var siteAttributes = map[string][2]string{
	"preCellId": {"preSegmentId", "preFractionAlong"}, "postCellId": {"postSegmentId", "postFractionAlong"},
	"preCell": {"preSegment", "preFractionAlong"}, "postCell": {"postSegment", "postFractionAlong"},
	"target": {"segmentId", "fractionAlong"},
}

// SiteOf reads where a connection or input meets the cell that one of its attributes names. What it does not
// say is taken from the site given.
func (c *Cell) SiteOf(element *lems.Component, attribute string, site Site) (Site, *diag.Message) {
	names, known := siteAttributes[attribute]
	if !known {
		return site, nil
	}
	if id, given := element.Text(names[0]); given {
		s := c.Segment(id)
		if s == nil {
			return site, diag.Errorf(element.TextPos(names[0]), "the cell has no segment %s", id).Hintf("give the id of one of its %d segments", len(c.Segments))
		}
		site.Segment = int32(s.Index)
	}
	var fault *diag.Message
	site.Fraction, fault = readFraction(element, names[1], site.Fraction)
	return site, fault
}
