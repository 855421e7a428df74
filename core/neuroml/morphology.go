package neuroml

import (
	"math"
	"strconv"

	"lemshub/core/diag"
	"lemshub/core/lems"
)

// Point is a place on a cell with the diameter there, in micrometres.
type Point struct{ X, Y, Z, Diameter float64 }

func (p Point) distance(q Point) float64 {
	dx, dy, dz := q.X-p.X, q.Y-p.Y, q.Z-p.Z
	return math.Sqrt(dx*dx + dy*dy + dz*dz)
}

func (p Point) towards(q Point, fraction float64) Point {
	if fraction == 1 {
		return q
	}
	between := func(a, b float64) float64 { return a + fraction*(b-a) }
	return Point{between(p.X, q.X), between(p.Y, q.Y), between(p.Z, q.Z), between(p.Diameter, q.Diameter)}
}

// Segment is a truncated cone or, if its ends coincide, a sphere.
type Segment struct {
	ID       string
	Name     string
	Index    int    // in Cell.Segments
	Proximal *Point // if the file gives none, the place where the segment sits on its parent
	Distal   Point
	Parent   *Segment
	Fraction float64 // along the parent
	Section  *Section
	Pos      diag.Pos

	children []*Segment
	from, to float64 // its ends along the section, in micrometres
}

// Length is the distance between the ends, in micrometres.
func (s *Segment) Length() float64 { return s.Proximal.distance(s.Distal) }

// Segment finds a segment by its id, or returns nil.
func (c *Cell) Segment(id string) *Segment { return c.segments[canonicalID(id)] }

// canonicalID lets 07 be 7, as the schema's integers are.
func canonicalID(id string) string {
	if len(id) > 1 && (id[0] == '0' || id[0] == '+') {
		if n, err := strconv.Atoi(id); err == nil {
			return strconv.Itoa(n)
		}
	}
	return id
}

func (c *Cell) fault(pos diag.Pos, hint, format string, args ...any) {
	c.faults = append(c.faults, diag.Errorf(pos, format, args...).Hintf("%s", hint))
}

func (c *Cell) readSegments() {
	elements := children(c.Morphology, "segment")
	c.segments = make(map[string]*Segment, len(elements))
	for i, element := range elements {
		segment := &Segment{ID: element.ID, Name: text(element, "name"), Index: i, Fraction: 1, Pos: element.Pos}
		if proximal := element.Child("proximal"); proximal != nil {
			segment.Proximal = new(readPoint(proximal))
		}
		if distal := element.Child("distal"); distal != nil {
			segment.Distal = readPoint(distal)
		} else {
			c.fault(element.Pos, "add a <distal> element with x, y, z and diameter", "segment %s has no distal point", element.ID)
		}
		if c.Segment(segment.ID) != nil {
			c.fault(element.Pos, "give each segment an id of its own", "the segment id %s is used twice", segment.ID)
		}
		c.Segments, c.segments[canonicalID(segment.ID)] = append(c.Segments, segment), segment
	}
	if len(elements) == 0 {
		c.fault(c.Morphology.Pos, "add a <segment> with a proximal and a distal point", "the morphology has no segment")
	}
	for i, element := range elements {
		c.readParent(c.Segments[i], element.Child("parent"))
	}
	if len(c.faults) == 0 {
		c.orderSegments()
	}
	if len(c.faults) == 0 && len(elements) > 1 {
		// LEMS cannot say what several segments mean. The root stands for them, until a compartment takes its place.
		outline := *c.Morphology
		outline.Children = elements[c.tree[0].Index:][:1]
		c.equivalents[c.Morphology] = &outline
	}
}

func readPoint(c *lems.Component) Point {
	value := func(name string) float64 {
		x, _ := c.Value(name)
		return x
	}
	return Point{value("x"), value("y"), value("z"), value("diameter")}
}

func (c *Cell) readParent(s *Segment, parent *lems.Component) {
	switch {
	case parent != nil && len(c.Segments) > 1:
		id := text(parent, "segment")
		if s.Parent = c.Segment(id); s.Parent == nil {
			c.fault(parent.TextPos("segment"), "name a segment of this morphology", "the parent %s of segment %s does not exist", id, s.ID)
			return
		}
		s.Parent.children = append(s.Parent.children, s)
		var fault *diag.Message
		if s.Fraction, fault = readFraction(parent, "fractionAlong", 1); fault != nil {
			c.faults = append(c.faults, fault)
		}
	case len(c.tree) > 0:
		c.fault(s.Pos, "give one of them a <parent>", "segments %s and %s are both without a parent", c.tree[0].ID, s.ID)
	case s.Proximal == nil:
		c.fault(s.Pos, "add a <proximal> element with x, y, z and diameter", "the root segment %s has no proximal point", s.ID)
	default:
		c.tree = []*Segment{s}
	}
}

func readFraction(c *lems.Component, attribute string, otherwise float64) (float64, *diag.Message) {
	given, ok := c.Text(attribute)
	if !ok {
		return otherwise, nil
	}
	fraction, err := strconv.ParseFloat(given, 64)
	if err != nil || !(fraction >= 0 && fraction <= 1) {
		return otherwise, diag.Errorf(c.TextPos(attribute), "the fraction %q is not between 0 and 1", given).Hintf("0 is a segment's proximal end, and 1 its distal end")
	}
	return fraction, nil
}

// orderSegments lists the segments depth first from the root, and gives each its proximal point.
func (c *Cell) orderSegments() {
	pending := c.tree
	c.tree = nil
	reached := make([]bool, len(c.Segments))
	for len(pending) > 0 {
		s := pending[len(pending)-1]
		pending, c.tree, reached[s.Index] = pending[:len(pending)-1], append(c.tree, s), true
		if s.Proximal == nil {
			s.Proximal = new(s.Parent.Proximal.towards(s.Parent.Distal, s.Fraction))
		}
		if len(c.Segments) > 1 && !(min(s.Proximal.Diameter, s.Distal.Diameter) > 0) {
			c.fault(s.Pos, "no current could pass; give both ends a positive diameter", "segment %s has a diameter of zero or less", s.ID)
		}
		for i := range s.children {
			pending = append(pending, s.children[len(s.children)-1-i])
		}
	}
	for _, s := range c.Segments {
		if !reached[s.Index] {
			for range c.Segments { // far enough up to be within the cycle
				s = s.Parent
			}
			c.fault(s.Pos, "a morphology is a tree with one segment that has no parent", "segment %s is its own ancestor", s.ID)
			return
		}
	}
}
