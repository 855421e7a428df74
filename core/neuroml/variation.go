package neuroml

import (
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"

	"lemshub/core/expr"
	"lemshub/core/lems"
)

// Variation is a parameter of a placement that changes with the distance along the cell.
type Variation struct {
	Parameter string
	Region    Region
	// Value, in SI units, has one name: the distance in micrometres, shifted and scaled as the cell asks.
	Value *expr.Expr

	measure *lems.Component // the inhomogeneousParameter
	over    Region          // the group that holds it
}

// readVariations reads a non-uniform density. Its LEMS type carries no current, so the placement gets the type of
// the uniform density with the same law.
func (c *Cell) readVariations(p *Placement, types []*lems.Type) {
	union := &Group{}
	for _, element := range children(p.Component, "variableParameter") {
		v := &Variation{Parameter: text(element, "parameter"), Region: readRegion(element)}
		c.checkRegion(element)
		given := element.Child("inhomogeneousValue")
		if given == nil {
			c.fault(element.Pos, "add an <inhomogeneousValue>", "the variable parameter %s has no value", v.Parameter)
			continue
		}
		c.readVariation(v, given)
		p.Variations, union.own = append(p.Variations, v), append(union.own, c.SegmentsOf(v.Region)...)
	}
	p.Region = Region{Group: "\x00" + strconv.Itoa(len(c.groups))} // no id can be this
	c.groups[p.Region.Group] = union

	uniform := *p.Component
	for t := p.Component.Type; t != nil; t = t.Base {
		name := strings.Replace(t.Name, "NonUniform", "", 1)
		if i := slices.IndexFunc(types, func(other *lems.Type) bool { return other.Name == name }); name != t.Name && i >= 0 {
			uniform.Type = types[i]
			break
		}
	}
	for _, v := range p.Variations {
		if !slices.ContainsFunc(uniform.Type.Parameters, func(q *lems.Quantity) bool { return q.Name == v.Parameter }) {
			c.fault(uniform.Pos, "vary condDensity, permeability or erev", "%s has no parameter %q to vary", uniform.ID, v.Parameter)
		}
	}
	c.equivalents[p.Component], p.Component = &uniform, &uniform
}

func (c *Cell) readVariation(v *Variation, given *lems.Component) {
	id := text(given, "inhomogeneousParameter")
	for _, group := range children(c.Morphology, "segmentGroup") {
		for _, candidate := range children(group, "inhomogeneousParameter") {
			if candidate.ID == id && (v.measure == nil || group.ID == v.Region.Group) {
				v.measure, v.over = candidate, Region{Group: group.ID}
			}
		}
	}
	if v.measure == nil {
		c.fault(given.TextPos("inhomogeneousParameter"), "declare it in a segment group", "the inhomogeneous parameter %s does not exist", id)
		return
	}
	if metric := text(v.measure, "metric"); metric != "Path Length from root" {
		c.fault(v.measure.TextPos("metric"), `NeuroML has only "Path Length from root"`, "unknown metric %q", metric)
	}
	var err error
	if v.Value, _, err = expr.Parse(text(given, "value")); err != nil {
		c.fault(given.TextPos("value"), "write it as a LEMS expression", "the value cannot be read: %v", err)
		return
	}
	variable := text(v.measure, "variable")
	v.Value.Walk(func(node *expr.Expr) {
		if node.Op == expr.Name && node.Name != variable || node.Op == expr.Call && node.Name == expr.Random {
			c.fault(given.TextPos("value"), "it may depend on "+variable+" alone", "the value uses %s", node.Name)
		}
	})
}

// Equivalent returns the component whose equations stand for one of the cell's: for most, the same.
func (c *Cell) Equivalent(component *lems.Component) *lems.Component {
	if equivalent := c.equivalents[component]; equivalent != nil {
		return equivalent
	}
	return component
}

// channelCount is the parameter of a channel population that is shared out over its region.
const channelCount = "number"

// LocalValues gives, for each parameter of a placement that differs over the cell, its value in each compartment.
// A population's channels are spread evenly over the area of its region.
func (c *Cell) LocalValues(p *Placement) map[string][]float64 {
	values := map[string][]float64{}
	if total, ok := p.Component.Value(channelCount); ok && !p.PerArea {
		area := 0.0
		values[channelCount] = make([]float64, len(c.Compartments))
		c.eachCompartment(p.Region, func(_ int, node Compartment) { area += node.Area })
		c.eachCompartment(p.Region, func(i int, node Compartment) { values[channelCount][i] = total * node.Area / area })
	}
	for _, v := range p.Variations {
		if values[v.Parameter] == nil {
			plain, _ := p.Component.Value(v.Parameter)
			values[v.Parameter] = slices.Repeat([]float64{plain}, len(c.Compartments))
		}
		shift, scale := c.rescaling(v)
		c.eachCompartment(v.Region, func(i int, node Compartment) {
			if node.Area > 0 {
				values[v.Parameter][i] = v.Value.Eval(func(*expr.Expr) float64 { return (node.Distance + shift) * scale }, nil)
			}
		})
	}
	return values
}

func (c *Cell) checkVariations(p *Placement) {
	values := c.LocalValues(p)
	for _, name := range slices.Sorted(maps.Keys(values)) {
		if i := slices.IndexFunc(values[name], func(x float64) bool { return math.IsNaN(x) || math.IsInf(x, 0) }); i >= 0 {
			c.fault(p.Component.Pos, "mend its inhomogeneousValue", "%s of %s is not finite on segment %s", name, p.Component.ID, c.SegmentAt(i).ID)
		}
	}
}

func (c *Cell) eachCompartment(region Region, visit func(int, Compartment)) {
	for i, node := range c.Compartments {
		if c.Covers(region, node.Section.Segments[0]) {
			visit(i, node)
		}
	}
}

// rescaling applies translationStart and normalizationEnd, which fix the value at a group's nearest and furthest point.
func (c *Cell) rescaling(v *Variation) (shift, scale float64) {
	nearest, furthest := math.Inf(1), 0.0
	c.eachCompartment(v.over, func(_ int, node Compartment) {
		start := node.Distance - node.X*node.Section.Length
		nearest, furthest = min(nearest, start), max(furthest, start+node.Section.Length)
	})
	number := func(child, attribute string) (float64, bool) {
		element := v.measure.Child(child)
		if element == nil {
			return 0, false
		}
		x, err := strconv.ParseFloat(text(element, attribute), 64)
		if err != nil {
			return math.NaN(), true
		}
		return x, true
	}
	scale = 1
	if start, given := number("proximal", "translationStart"); given {
		shift = start - nearest
	}
	if end, given := number("distal", "normalizationEnd"); given {
		scale = end / (furthest + shift)
	}
	return shift, scale
}
