// Package picture holds a drawing as a list of shapes, and writes it as PNG, SVG or PDF.
// Lengths are in points, from the top left corner.
package picture

import (
	"fmt"
	"image/color"
	"math"
	"path/filepath"
	"strings"
)

// Point is a place in a picture.
type Point struct{ X, Y float64 }

// Pen says how a line is drawn.
type Pen struct {
	Colour color.RGBA
	Width  float64
	// Dashes are the lengths of a dash and of the gap after it, or else zero. The pattern starts at DashOffset.
	Dashes     [2]float64
	DashOffset float64
	RoundEnds  bool
}

func (p Pen) dashes() []float64 {
	if p.Dashes[0] == 0 {
		return nil
	}
	return p.Dashes[:]
}

// Picture is a drawing on white.
type Picture struct {
	Width, Height float64
	shapes        []func(surface)
}

// surface is one file format.
type surface interface {
	stroke(Pen, [][]Point)
	fill(color.RGBA, []Point)
	text(Point, string, Style)
	encode() ([]byte, error)
}

// Stroke draws lines, each through its points.
func (p *Picture) Stroke(pen Pen, lines ...[]Point) {
	if len(lines) > 0 {
		p.shapes = append(p.shapes, func(s surface) { s.stroke(pen, lines) })
	}
}

// Fill draws a polygon.
func (p *Picture) Fill(colour color.RGBA, corners []Point) {
	p.shapes = append(p.shapes, func(s surface) { s.fill(colour, corners) })
}

// Text writes one line, with its baseline through a point.
func (p *Picture) Text(at Point, text string, style Style) {
	if text = printable(text); text != "" {
		p.shapes = append(p.shapes, func(s surface) { s.text(at, text, style) })
	}
}

// Endings lists the endings of the file names that Encode takes.
func Endings() []string { return []string{".png", ".svg", ".pdf"} }

// Encode returns the picture in the format that a file name's ending gives.
func (p *Picture) Encode(name string) ([]byte, error) {
	var s surface
	switch strings.ToLower(filepath.Ext(name)) {
	case ".png":
		s = newPNG(p.Width, p.Height)
	case ".svg":
		s = newSVG(p.Width, p.Height)
	case ".pdf":
		s = newPDF(p.Width, p.Height)
	default:
		return nil, fmt.Errorf("cannot draw %s: its name must end in %s", name, strings.Join(Endings(), " or "))
	}
	s.fill(Grey(255), Box(0, 0, p.Width, p.Height))
	for _, draw := range p.shapes {
		draw(s)
	}
	return s.encode()
}

// Box returns the corners of a rectangle, with the first repeated at the end.
func Box(x, y, width, height float64) []Point {
	return []Point{{x, y}, {x + width, y}, {x + width, y + height}, {x, y + height}, {x, y}}
}

// Ellipse returns the outline of an ellipse whose first half-axis points along an angle.
func Ellipse(centre Point, first, second, angle float64) []Point {
	outline := make([]Point, int(min(8+3*max(first, second), 72)))
	sin, cos := math.Sincos(angle)
	for i := range outline {
		v, u := math.Sincos(2 * math.Pi * float64(i) / float64(len(outline)))
		outline[i] = Point{centre.X + first*u*cos - second*v*sin, centre.Y + first*u*sin + second*v*cos}
	}
	return outline
}

// Grey returns a level of grey, from black at 0 to white at 255.
func Grey(level uint8) color.RGBA { return color.RGBA{level, level, level, 255} }

// Palette returns the i-th of Okabe and Ito's colours, which the colour-blind can tell apart. They repeat after seven.
func Palette(i int) color.RGBA {
	colours := [...]color.RGBA{{0, 114, 178, 255}, {213, 94, 0, 255}, {0, 158, 115, 255}, {204, 121, 167, 255}, {230, 159, 0, 255}, {86, 180, 233, 255}, {0, 0, 0, 255}}
	return colours[i%len(colours)]
}
