// Package chart draws traces and spikes against time, in panels, as PNG, SVG or PDF.
package chart

import (
	"fmt"
	"math"
	"slices"

	"lemshub/core/internal/picture"
	"lemshub/core/outfile"
)

// Panel is one pair of axes. The first panel's lines give the legend, so the others should have theirs in that order.
type Panel struct {
	Title string
	Lines []Line
}

// Line is one trace, with X in seconds. Points that are not finite are left out.
type Line struct {
	Name string
	X, Y []float64
	// Backdrop draws the line broad and grey, and the others dashed, so that all show where they coincide.
	Backdrop bool
}

// Endings lists the endings of the file names that Save takes.
func Endings() []string { return picture.Endings() }

// Thin turns values at even intervals into the points that a panel can show, keeping every peak.
func Thin(interval float64, values []float64) (x, y []float64) {
	trace := thinner{width: interval * float64(len(values)) / slots}
	for i, value := range values {
		trace.add(float64(i)*interval, value)
	}
	for _, p := range trace.all() {
		x, y = append(x, p.X), append(y, p.Y)
	}
	return x, y
}

// Save draws at least one panel, in the format that the name's ending gives.
func Save(path string, panels []Panel) error {
	if len(panels) == 0 {
		return fmt.Errorf("there is nothing to draw in %s", path)
	}
	var all []axes
	for i, panel := range panels {
		all = append(all, panel.axes(i == 0))
	}
	data, err := layOut(all).Encode(path)
	if err != nil {
		return err
	}
	return outfile.Replace(path, data)
}

func (panel Panel) axes(withLegend bool) axes {
	a := axes{title: panel.Title, xLabel: "time (s)", x: nowhere, y: nowhere}
	backdrop := slices.IndexFunc(panel.Lines, func(l Line) bool { return l.Backdrop })
	bounds := span{-largest, largest}
	if backdrop >= 0 { // a line that runs away must not flatten the others
		_, y := extent(panel.Lines[backdrop].points(bounds))
		if room := max(y.size(), 0.01*math.Abs(y.high)); room > 0 && y.low <= y.high {
			bounds = span{y.low - 2*room, y.high + 2*room}
		}
	}
	coloured := 0
	for _, l := range panel.Lines {
		pen := picture.Pen{Colour: picture.Grey(205), Width: 4}
		if !l.Backdrop {
			pen = picture.Pen{Colour: picture.Palette(coloured), Width: 1.2}
			if n := float64(len(panel.Lines) - 1); backdrop >= 0 && n > 1 { // each takes its turn along the path
				pen.Dashes, pen.DashOffset = [2]float64{5, 5 * (n - 1)}, 5*(n-float64(coloured))
			}
			coloured++
		}
		a.addLine(pen, l.points(bounds))
		if withLegend {
			a.legend = append(a.legend, picture.Key{Name: l.Name, Pen: pen})
		}
	}
	a.y = a.y.padded()
	return a
}

func (l Line) points(bounds span) []picture.Point {
	var points []picture.Point
	for i, y := range l.Y {
		if finite(y) && finite(l.X[i]) {
			points = append(points, picture.Point{X: l.X[i], Y: max(bounds.low, min(y, bounds.high))})
		}
	}
	return points
}
