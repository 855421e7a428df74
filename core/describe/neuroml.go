package describe

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"lemshub/core/lems"
	"lemshub/core/neuroml"
)

func (s *summary) cell(c *lems.Component) error {
	s.heading(kindOf(c).name, c)
	s.settings(c)
	shape, err := neuroml.ReadShape(c)
	if err != nil {
		return err
	}
	if shape != nil {
		s.shape(shape)
	}
	for _, part := range partsOf(c) {
		if c.Type.Is("cell") && !part.Type.Is("morphology") {
			s.biophysics(part)
		}
	}
	return nil
}

func (s *summary) shape(shape *neuroml.Cell) {
	row := func(name string, segments []*neuroml.Segment) []string {
		length, area := 0.0, 0.0
		for _, segment := range segments {
			length, area = length+segment.Length(), area+areaOf(segment)
		}
		return []string{name, grouped(len(segments)), fmt.Sprintf("%.1f", length), fmt.Sprintf("%.1f", area)}
	}
	rows := [][]string{row("all", shape.Segments)}
	const mostRows = 16
	hidden := 0
	for _, group := range shape.Groups {
		if group.Unbranched || len(rows) == mostRows {
			hidden++
		} else if group.ID != "all" {
			rows = append(rows, row(group.ID, shape.SegmentsOf(neuroml.Region{Group: group.ID})))
		}
	}
	s.rows([]string{"Segment group", "Segments", "Length (µm)", "Area (µm²)"}, rows)
	if hidden > 0 {
		s.row("  ", "and "+counted(hidden, "other group"))
	}
}

// areaOf is a segment's membrane, in square micrometres.
func areaOf(segment *neuroml.Segment) float64 {
	near, far := segment.Proximal.Diameter/2, segment.Distal.Diameter/2
	if segment.Length() == 0 {
		return 4 * math.Pi * far * far
	}
	return math.Pi * (near + far) * math.Hypot(near-far, segment.Length())
}

func (s *summary) biophysics(c *lems.Component) {
	var channels, others [][]string
	for _, properties := range partsOf(c) {
		for _, part := range partsOf(properties) {
			where := cmp.Or(attribute(part, "segmentGroup"), "all")
			if segment := attribute(part, "segment"); segment != "" {
				where = "segment " + segment
			}
			if channel := attribute(part, "ionChannel"); channel != "" {
				channels = append(channels, channelRow(part, channel, where))
			} else {
				value := cmp.Or(attribute(part, "value"), strings.Join(settings(part, "segmentGroup", "segment"), ", "))
				others = append(others, []string{part.Element + " " + part.ID, where, value})
			}
		}
	}
	s.rows([]string{"Channel", "On", "Ion", "Amount", "Reversal"}, channels)
	s.rows([]string{"Property", "On", "Value"}, others)
}

func channelRow(density *lems.Component, channel, where string) []string {
	amount := attribute(density, "condDensity", "permeability", "number")
	for _, variation := range partsOf(density) {
		for _, value := range partsOf(variation) {
			amount, where = attribute(value, "value"), attribute(variation, "segmentGroup")
		}
	}
	reversal := attribute(density, "erev")
	for _, law := range []string{"Nernst", "GHK"} {
		if strings.Contains(density.Type.Name, law) {
			reversal = law
		}
	}
	return []string{channel, where, attribute(density, "ion"), amount, reversal}
}

func (s *summary) network(c *lems.Component) {
	var populations, projections, inputs [][]string
	var cells, connections, driven int
	for _, part := range partsOf(c) {
		n := rowsIn(partsOf(part))
		switch holder := neuroml.HolderOf(part); {
		case part.Type.Is("basePopulation"):
			if size, given := part.Value("size"); given {
				n = int(size)
			}
			cells, populations = cells+n, append(populations, []string{part.ID, grouped(n), attribute(part, "component")})
		case holder == neuroml.InputList:
			driven, inputs = driven+n, append(inputs, []string{part.ID, grouped(n), attribute(part, "population"), attribute(part, "component")})
		case holder != neuroml.OtherHolder:
			connections, projections = connections+n, append(projections, []string{
				part.ID, grouped(n), attribute(part, "presynapticPopulation"), attribute(part, "postsynapticPopulation"), synapsesOf(part),
			})
		}
	}
	for _, p := range c.Projections() {
		var parts []string
		for _, part := range p.Parts {
			if part.Component != nil {
				parts = append(parts, part.Component.ID)
			}
		}
		projections = append(projections, []string{p.ID, "by the rule " + string(p.Rule), strings.Join(p.Source, ", "), strings.Join(p.Target, ", "), strings.Join(parts, ", ")})
	}
	var others [][]string
	for _, part := range bunches(c) {
		if part.Type.Is("basePopulation") || neuroml.HolderOf(part.Component) != neuroml.OtherHolder {
			continue
		}
		others = append(others, []string{part.Type.Name, strings.Join(settings(part.Component), ", ") + " " + part.more()})
		if part.Type.Is("explicitInput") {
			driven += part.count
		} else if part.Type.Is("explicitConnection") {
			connections += part.count
		}
	}
	s.heading(kindOf(c).name, c)
	s.settings(c)
	s.row("  ", counted(cells, "cell")+", "+counted(connections, "listed connection")+", "+counted(driven, "input"))
	s.rows([]string{"Population", "Cells", "Of"}, populations)
	s.rows([]string{"Projection", "Connections", "From", "To", "Synapse"}, projections)
	s.rows([]string{"Input list", "Inputs", "To", "Of"}, inputs)
	s.rows([]string{"Element", "Attributes"}, others)
}

// synapsesOf names a projection's synapse, or those of its connections.
func synapsesOf(projection *lems.Component) string {
	if name := attribute(projection, "synapse"); name != "" {
		return name
	}
	var names []string
	for _, run := range partsOf(projection) {
		for connection := range run.Rows() {
			if name := attribute(connection, "synapse", "postComponent"); !slices.Contains(names, name) {
				names = append(names, name)
			}
		}
	}
	return strings.Join(names, ", ")
}
