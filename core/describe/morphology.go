package describe

import (
	"errors"
	"image/color"
	"slices"
	"strings"

	"lemshub/core/internal/picture"
	"lemshub/core/lems"
	"lemshub/core/neuroml"
)

const (
	// mostCells is the number of cells that get a figure of their own.
	mostCells = 12
	// mostSegments is the size of a network beyond which only the root of each cell is drawn.
	mostSegments = 200_000
	// pointCellSize is the diameter, in micrometres, of a cell that has no morphology.
	pointCellSize = 10
)

// cone is a segment in space. If its ends coincide it is a sphere.
type cone struct {
	from, to neuroml.Point
	colour   color.RGBA
}

// figure is a cell or a network, to be seen from three sides.
type figure struct {
	title  string
	cones  []cone
	legend []picture.Key
}

// Morphology draws each network whose cells have locations, and then each cell's segments, from three sides.
// It returns the picture in the format that a file name's ending gives.
func Morphology(model *lems.Model, name string) ([]byte, error) {
	var networks, cells []figure
	shapes, drawn := map[*lems.Component]*neuroml.Cell{}, map[*lems.Component]bool{}
	for _, c := range model.Components {
		shape, err := neuroml.ReadShape(c)
		if err != nil {
			return nil, err
		}
		if shape != nil {
			if shapes[c] = shape; !drawn[shape.Morphology] {
				cells, drawn[shape.Morphology] = append(cells, cellFigure(c, shape)), true
			}
		}
	}
	for _, c := range model.Components {
		if f := networkFigure(c, shapes); len(f.cones) > 0 {
			networks = append(networks, f)
		}
	}
	if len(networks)+len(cells) == 0 {
		return nil, errors.New("there is nothing to draw, since no cell has a morphology and no population lists its locations\n" +
			"  -lems-graph draws the model's structure, and --plot its results")
	}
	p := &picture.Picture{Width: 2*margin + viewsWidth}
	for _, f := range append(networks, cells[:min(len(cells), mostCells)]...) {
		f.draw(p)
	}
	if rest := len(cells) - mostCells; rest > 0 {
		p.Height += 2 * margin
		p.Text(picture.Point{X: margin, Y: p.Height}, "and "+counted(rest, "other cell"), picture.Heading)
	}
	p.Height += margin
	return p.Encode(name)
}

func cellFigure(c *lems.Component, shape *neuroml.Cell) figure {
	f := figure{title: nameOf(c) + ": " + counted(len(shape.Segments), "segment")}
	// NeuroML's names for these groups are a convention, so only their start is compared. The later part wins.
	parts := []struct {
		name, starts string
		colour       int
	}{{"dendrite", "dend basal", 0}, {"apical dendrite", "apic", 5}, {"axon", "axon", 2}, {"soma", "soma", 1}}
	partOf := slices.Repeat([]int{-1}, len(shape.Segments))
	for i, part := range parts {
		for _, group := range shape.Groups {
			id := strings.ToLower(group.ID)
			if slices.ContainsFunc(strings.Fields(part.starts), func(start string) bool { return strings.HasPrefix(id, start) }) &&
				!(part.name == "soma" && (strings.Contains(id, "dend") || strings.Contains(id, "axon"))) {
				for _, segment := range shape.SegmentsOf(neuroml.Region{Group: group.ID}) {
					partOf[segment.Index] = i
				}
			}
		}
	}
	for i, segment := range shape.Segments {
		colour := picture.Grey(110)
		if partOf[i] >= 0 {
			colour = picture.Palette(parts[partOf[i]].colour)
		}
		f.cones = append(f.cones, cone{*segment.Proximal, segment.Distal, colour})
	}
	for i, part := range slices.Backward(parts) {
		if slices.Contains(partOf, i) {
			f.legend = append(f.legend, key(part.name, picture.Palette(part.colour)))
		}
	}
	return f
}

func key(name string, colour color.RGBA) picture.Key {
	return picture.Key{Name: name, Pen: picture.Pen{Colour: colour, Width: 3}}
}

func networkFigure(c *lems.Component, shapes map[*lems.Component]*neuroml.Cell) figure {
	populations := slices.DeleteFunc(partsOf(c), func(part *lems.Component) bool { return !part.Type.Is("populationList") })
	cells, segments := 0, 0
	for _, population := range populations {
		n := rowsIn(partsOf(population))
		if cells += n; shapes[population.Reference("component")] != nil {
			segments += n * len(shapes[population.Reference("component")].Segments)
		}
	}
	if cells < 2 {
		return figure{}
	}
	f := figure{title: nameOf(c) + ": " + counted(cells, "cell") + " with a location"}
	if segments > mostSegments {
		f.title += ", each shown by its first segment"
	}
	for i, population := range populations {
		colour, ball := picture.Palette(i), neuroml.Point{Diameter: pointCellSize}
		body := []*neuroml.Segment{{Proximal: &ball, Distal: ball}}
		if shape := shapes[population.Reference("component")]; shape != nil {
			if body = shape.Segments; segments > mostSegments {
				body = body[:1]
			}
		}
		for _, run := range partsOf(population) {
			for instance := range run.Rows() {
				at := neuroml.Location(instance)
				moved := func(p neuroml.Point) neuroml.Point {
					return neuroml.Point{X: p.X + at.X, Y: p.Y + at.Y, Z: p.Z + at.Z, Diameter: p.Diameter}
				}
				for _, segment := range body {
					f.cones = append(f.cones, cone{moved(*segment.Proximal), moved(segment.Distal), colour})
				}
			}
		}
		f.legend = append(f.legend, key(population.ID, colour))
	}
	return f
}
