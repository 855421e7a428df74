package chart

import (
	"cmp"
	"errors"
	"fmt"
	"image/color"
	"math"
	"path"
	"slices"
	"strconv"
	"strings"

	"lemshub/core/internal/picture"
	"lemshub/core/system"
	"lemshub/core/units"
)

// Plots gathers from a run what its picture can show: a panel for each Display, or without those for the columns
// of each data file, and a raster for each event file. Its memory does not grow with the length of the run.
// It is a core.Watcher.
type Plots struct {
	units    *units.Table
	length   float64
	displays []*system.Display
	probes   []*system.Probe
	windows  []span // the times that each probe's display shows
	traces   []thinner
	rasters  []*raster
}

// NewPlots prepares the picture of a system's run, with the units of its model. It fails if nothing is recorded.
func NewPlots(sys *system.System, table *units.Table) (*Plots, error) {
	e := &sys.Experiment
	p := &Plots{units: table, length: max(e.Length, float64(e.Steps)*e.Step, e.Step)}
	p.displays = slices.DeleteFunc(slices.Clone(e.Displays), func(d *system.Display) bool { return len(d.Lines) == 0 })
	if len(p.displays) == 0 {
		p.displays = displaysOf(e.DataFiles)
	}
	for _, display := range p.displays {
		window := p.window(display, e.Step)
		for _, line := range display.Lines {
			p.probes, p.windows, p.traces = append(p.probes, line), append(p.windows, window), append(p.traces, thinner{width: window.size() / slots})
		}
	}
	for _, file := range e.EventFiles {
		p.rasters = append(p.rasters, newRaster(file, p.length))
	}
	if len(p.displays)+len(p.rasters) == 0 {
		return nil, errors.New("there is nothing to plot\n  add a Display, an OutputFile or an EventOutputFile to the Simulation")
	}
	return p, nil
}

// window is the part of the run between a Display's xmin and xmax, or the whole run if they show too little of it
// to be drawn.
func (p *Plots) window(display *system.Display, step float64) span {
	whole := span{0, p.length}
	if display.Component == nil {
		return whole
	}
	scale, given := display.Lines[0].Component.Value("timeScale") // which is what jLEMS divides the times by
	if !given {
		scale, _ = display.Component.Value("timeScale")
	}
	from, _ := display.Component.Value("xmin")
	to, _ := display.Component.Value("xmax")
	window := span{max(from*scale, 0), min(to*scale, p.length)}
	if !(window.size() >= 2*step && window.size() > 1e-6*p.length) || window.size() > p.length-step {
		return whole
	}
	return window
}

// displaysOf makes a display for each dimension in each file.
func displaysOf(files []*system.DataFile) []*system.Display {
	var displays []*system.Display
	for _, file := range files {
		byDimension := map[units.Dimension]*system.Display{}
		for _, column := range file.Columns {
			display := byDimension[column.Var.Dimension]
			if display == nil {
				display = &system.Display{Title: path.Base(file.Name)}
				displays, byDimension[column.Var.Dimension] = append(displays, display), display
			}
			display.Lines = append(display.Lines, column)
		}
	}
	return displays
}

// Probes returns the variables whose values Row takes.
func (p *Plots) Probes() []*system.Probe { return p.probes }

// Row takes the values at one time.
func (p *Plots) Row(t float64, values []float64) error {
	for i, value := range values {
		if window, rounding := p.windows[i], 1e-12*p.length; t >= window.low-rounding && t <= window.high+rounding {
			p.traces[i].add(t, value)
		}
	}
	return nil
}

// Event takes an event of one source of one event file.
func (p *Plots) Event(file, source int, t float64) { p.rasters[file].add(source, t) }

// Encode returns the picture in the format that a file name's ending gives.
func (p *Plots) Encode(name string) ([]byte, error) {
	var panels []axes
	time, first := p.timeUnit(), 0
	add := func(a axes, window span) {
		a.x, a.xLabel = span{window.low / time.size, window.high / time.size}, time.label()
		if window.size() < p.length {
			a.xLabel += fmt.Sprintf("; xmin and xmax show only this part of the run of %.6g %s", p.length/time.size, time.symbol)
		}
		panels = append(panels, a)
	}
	for _, display := range p.displays {
		add(p.displayAxes(display, p.traces[first:], time.size), p.windows[first])
		first += len(display.Lines)
	}
	for _, r := range p.rasters {
		add(r.axes(time.size), span{0, p.length})
	}
	return layOut(panels).Encode(name)
}

// timeUnit is that of the first Display, for all panels.
func (p *Plots) timeUnit() axisUnit {
	if len(p.displays) > 0 && p.displays[0].Component != nil {
		if size, _ := p.displays[0].Component.Value("timeScale"); unitOfSize(p.units, units.Time, size) != nil {
			return scaledUnit(p.units, units.Time, size)
		}
	}
	if p.length < 10 {
		return axisUnit{"time", "ms", 1e-3}
	}
	return axisUnit{"time", "s", 1}
}

func (p *Plots) displayAxes(display *system.Display, traces []thinner, timeSize float64) axes {
	a := axes{title: cmp.Or(display.Title, display.ID), y: nowhere}
	lines, peak := make([][]picture.Point, len(display.Lines)), 0.0
	for i := range lines {
		lines[i] = traces[i].all()
		for _, point := range lines[i] {
			peak = max(peak, math.Abs(point.Y))
		}
	}
	var lineUnits []axisUnit
	for _, probe := range display.Lines {
		if scale, _ := probe.Component.Value("scale"); scale != 0 && finite(scale) {
			lineUnits = append(lineUnits, scaledUnit(p.units, probe.Var.Dimension, scale))
		} else {
			lineUnits = append(lineUnits, handyUnit(p.units, probe.Var.Dimension, peak))
		}
	}
	mixed := slices.ContainsFunc(lineUnits, func(u axisUnit) bool { return u != lineUnits[0] })
	if !mixed {
		a.yLabel = lineUnits[0].label()
	}
	for i, name := range lineNames(display.Lines) {
		for k, point := range lines[i] {
			lines[i][k] = picture.Point{X: point.X / timeSize, Y: max(-largest, min(point.Y/lineUnits[i].size, largest))}
		}
		if symbol := lineUnits[i].symbol; mixed && !strings.HasSuffix(name, "("+symbol+")") {
			name = axisUnit{quantity: name, symbol: symbol}.label()
		}
		given, _ := display.Lines[i].Component.Text("color")
		pen := picture.Pen{Colour: lineColour(given, i), Width: 1}
		a.addLine(pen, lines[i])
		a.legend = append(a.legend, picture.Key{Name: name, Pen: pen})
	}
	a.setRange(display)
	return a
}

// setRange takes a Display's own range, widened to hide nothing. It is not taken if it would flatten the lines,
// and not widened if a few peaks would.
func (a *axes) setRange(display *system.Display) {
	var limits span
	if display.Component != nil {
		limits.low, _ = display.Component.Value("ymin")
		limits.high, _ = display.Component.Value("ymax")
	}
	usable := limits.size() > 1e-6*math.Abs(limits.high) && limits.size() < largest
	switch whole := limits.with(a.y); {
	case !usable, a.y.size() > 0 && a.y.size() < 0.01*limits.size():
		a.y = a.y.padded()
	case whole == limits:
		a.y = limits
	case whole.size() > 4*limits.size() && a.shareOutside(limits) < 0.02:
		a.y, a.title = limits, a.title+" (peaks cut off)"
	default:
		a.y = whole.padded()
	}
}

// shareOutside is the greatest part of any line that lies outside a range.
func (a *axes) shareOutside(y span) (share float64) {
	for _, s := range a.series {
		inside := slices.DeleteFunc(slices.Clone(s.lines[0]), func(p picture.Point) bool { return p.Y < y.low || p.Y > y.high })
		share = max(share, 1-float64(len(inside))/float64(len(s.lines[0])))
	}
	return share
}

// lineNames are the lines' ids where those tell them apart, and otherwise their paths.
func lineNames(lines []*system.Probe) []string {
	var ids, paths []string
	telling := map[string]bool{}
	for _, line := range lines {
		ids, paths = append(ids, line.ID), append(paths, line.Path)
		if _, err := strconv.Atoi(line.ID); err != nil && line.ID != "" {
			telling[line.ID] = true
		}
	}
	if len(telling) == len(lines) {
		return ids
	}
	return paths
}

// lineColour reads #rrggbb, and darkens what would be lost on white. Any other text gives the i-th colour of the palette.
func lineColour(text string, i int) color.RGBA {
	c := color.RGBA{A: 255}
	if _, err := fmt.Sscanf(strings.TrimSpace(text), "#%2x%2x%2x", &c.R, &c.G, &c.B); err != nil {
		return picture.Palette(i)
	}
	const palest = 175
	if light := 0.2126*float64(c.R) + 0.7152*float64(c.G) + 0.0722*float64(c.B); light > palest {
		for _, part := range []*uint8{&c.R, &c.G, &c.B} {
			*part = uint8(float64(*part) * palest / light)
		}
	}
	return c
}
