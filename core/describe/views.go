package describe

import (
	"fmt"
	"math"
	"slices"

	"lemshub/core/internal/picture"
	"lemshub/core/neuroml"
)

const viewsWidth, viewsHeight = 640, 420

func coordinates(p neuroml.Point) [3]float64 { return [3]float64{p.X, p.Y, p.Z} }

// bounds returns the middle and the size of the box that holds the figure.
func (f figure) bounds() (middle, size [3]float64) {
	for axis := range 3 {
		low, high := math.Inf(1), math.Inf(-1)
		for _, c := range f.cones {
			for _, p := range []neuroml.Point{c.from, c.to} {
				x, radius := coordinates(p)[axis], math.Abs(p.Diameter)/2
				low, high = min(low, x-radius), max(high, x+radius)
			}
		}
		middle[axis], size[axis] = (low+high)/2, max(high-low, 1e-3)
	}
	return middle, size
}

// draw adds the figure below what the picture holds, with all three views at one scale.
func (f figure) draw(p *picture.Picture) {
	const gap, narrowest, widestCone = 30, 60, 110
	p.Height += margin + picture.Heading.Size
	p.Text(picture.Point{X: margin, Y: p.Height}, picture.Heading.Fit(f.title, viewsWidth), picture.Heading)
	top := p.Height + p.Legend(picture.Point{X: margin, Y: p.Height + 1}, viewsWidth, f.legend) + margin

	middle, size := f.bounds()
	scale := min((viewsWidth-2*gap-narrowest)/(2*size[0]+size[2]), viewsHeight/max(size[1], size[2]))
	for _, c := range f.cones {
		scale = min(scale, widestCone/math.Abs(c.to.Diameter))
	}
	height := scale * max(size[1], size[2])
	left, spare := float64(margin), (viewsWidth-scale*(2*size[0]+size[2]))/3
	for _, view := range [][2]int{{0, 1}, {2, 1}, {0, 2}} {
		across, up := view[0], view[1]
		centre := picture.Point{X: left + (scale*size[across]+spare)/2, Y: top + height/2}
		drawCones(p, f.cones, scale, func(point neuroml.Point) picture.Point {
			at := coordinates(point)
			return picture.Point{X: centre.X + scale*(at[across]-middle[across]), Y: centre.Y - scale*(at[up]-middle[up])}
		})
		p.Text(picture.Point{X: centre.X, Y: top + height + 16}, fmt.Sprintf("%c across, %c up", "xyz"[across], "xyz"[up]), picture.Label.Anchored(picture.Middle))
		left += scale*size[across] + spare
	}

	p.Height = top + height + 34
	length := picture.RoundStep(40 / scale)
	p.Stroke(picture.Pen{Colour: picture.Grey(0), Width: 1.5}, []picture.Point{{X: margin, Y: p.Height - 3}, {X: margin + length*scale, Y: p.Height - 3}})
	p.Text(picture.Point{X: margin + length*scale + 5, Y: p.Height}, fmt.Sprintf("%.6g µm", length), picture.Label)
}

// drawCones draws thin cones as lines, and the others over those by their outlines.
func drawCones(p *picture.Picture, cones []cone, scale float64, place func(neuroml.Point) picture.Point) {
	const thinnest, thickestLine = 0.5, 2.5
	var pens []picture.Pen
	var thick []cone
	lines := map[picture.Pen][][]picture.Point{}
	for _, c := range cones {
		width := scale * (c.from.Diameter + c.to.Diameter) / 2
		if width > thickestLine || coordinates(c.from) == coordinates(c.to) {
			thick = append(thick, c)
			continue
		}
		pen := picture.Pen{Colour: c.colour, Width: max(math.Round(4*width)/4, thinnest), RoundEnds: true}
		if lines[pen] == nil {
			pens = append(pens, pen)
		}
		lines[pen] = append(lines[pen], []picture.Point{place(c.from), place(c.to)})
	}
	for _, pen := range pens {
		p.Stroke(pen, lines[pen]...)
	}
	for _, c := range slices.Backward(thick) { // the root last
		from, to := place(c.from), place(c.to)
		near, far := max(scale*c.from.Diameter/2, 1), max(scale*c.to.Diameter/2, 1)
		length := scale * (&neuroml.Segment{Proximal: &c.from, Distal: c.to}).Length()
		if length == 0 {
			p.Fill(c.colour, picture.Ellipse(to, far, far, 0))
			continue
		}
		// Its ends are circles, which look the flatter the more the cone is seen from its side.
		seen, angle := math.Hypot(to.X-from.X, to.Y-from.Y)/length, math.Atan2(to.Y-from.Y, to.X-from.X)
		roundness := math.Sqrt(max(1-seen*seen, 0))
		p.Fill(c.colour, picture.Ellipse(from, roundness*near, near, angle))
		p.Fill(c.colour, picture.Ellipse(to, roundness*far, far, angle))
		sin, cos := math.Sincos(angle)
		beside := func(at picture.Point, by float64) picture.Point {
			return picture.Point{X: at.X - by*sin, Y: at.Y + by*cos}
		}
		outline := []picture.Point{beside(from, near), beside(to, far), beside(to, -far), beside(from, -near), beside(from, near)}
		p.Fill(c.colour, outline)
		p.Stroke(picture.Pen{Colour: c.colour, Width: thinnest}, outline) // it closes the seams
	}
}
