// Package chart draws traces against time, in panels, as a PNG or SVG file.
package chart

import (
	"bytes"
	"fmt"
	"image/color"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/vgimg"
	"gonum.org/v1/plot/vg/vgsvg"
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

const (
	panelWidth, panelHeight = 16 * vg.Centimeter, 5.5 * vg.Centimeter
	gap                     = 3 * vg.Millimeter
	legendLine              = 4.5 * vg.Millimeter
	// mostPoints is about twice the pixels across a panel.
	mostPoints = 2000
)

// Endings lists the endings of the file names that Save takes.
func Endings() []string { return []string{".png", ".svg"} }

// Thin turns values at even intervals into the points that a panel can show, keeping every peak.
func Thin(interval float64, values []float64) (x, y []float64) {
	size := 2*len(values)/mostPoints + 1
	for start := 0; start < len(values); start += size {
		low, high := start, start
		for i := start; i < min(start+size, len(values)); i++ {
			if values[i] < values[low] {
				low = i
			} else if values[i] > values[high] {
				high = i
			}
		}
		for _, i := range slices.Compact([]int{min(low, high), max(low, high)}) {
			x, y = append(x, float64(i)*interval), append(y, values[i])
		}
	}
	return x, y
}

// Save draws at least one panel, in the format that the name's ending gives.
func Save(path string, panels []Panel) error {
	if len(panels) == 0 {
		return fmt.Errorf("there is nothing to draw in %s", path)
	}
	tiles := draw.Tiles{Cols: 1 + min(len(panels)/5, 1), PadX: gap, PadY: gap, PadTop: gap, PadLeft: gap, PadRight: 2 * gap, PadBottom: gap}
	tiles.Rows = (len(panels) + tiles.Cols - 1) / tiles.Cols
	legendHeight := legendLine*vg.Length(len(panels[0].Lines)) + gap
	width, height := panelWidth*vg.Length(tiles.Cols), panelHeight*vg.Length(tiles.Rows)+legendHeight
	var canvas vg.CanvasWriterTo
	switch strings.ToLower(filepath.Ext(path)) {
	case ".png":
		canvas = vgimg.PngCanvas{Canvas: vgimg.NewWith(vgimg.UseWH(width, height), vgimg.UseDPI(144))}
	case ".svg":
		canvas = vgsvg.New(width, height)
	default:
		return fmt.Errorf("cannot draw %s: its name must end in %s", path, strings.Join(Endings(), " or "))
	}

	whole, legend := draw.New(canvas), plot.NewLegend()
	whole.SetColor(color.White)
	whole.Fill(whole.Rectangle.Path())
	plots := make([][]*plot.Plot, tiles.Rows)
	for row := range plots {
		plots[row] = make([]*plot.Plot, tiles.Cols)
	}
	for i, panel := range panels {
		p, lines := panel.plot()
		plots[i/tiles.Cols][i%tiles.Cols] = p
		if i+tiles.Cols >= len(panels) {
			p.X.Label.Text = "time (s)"
		}
		for k := 0; i == 0 && k < len(lines); k++ {
			legend.Add(panel.Lines[k].Name, lines[k])
		}
	}
	areas := plot.Align(plots, tiles, draw.Crop(whole, 0, 0, 0, -legendHeight))
	for i := range panels {
		plots[i/tiles.Cols][i%tiles.Cols].Draw(areas[i/tiles.Cols][i%tiles.Cols])
	}
	legend.Top, legend.Left, legend.ThumbnailWidth = true, true, 2*vg.Centimeter
	legend.Draw(draw.Crop(whole, gap, 0, 0, -gap))

	var data bytes.Buffer
	if _, err := canvas.WriteTo(&data); err != nil {
		return err
	}
	return os.WriteFile(path, data.Bytes(), 0o666)
}

func (panel Panel) plot() (*plot.Plot, []*plotter.Line) {
	// Okabe and Ito's colours, which the colour-blind can tell apart.
	palette := []color.RGBA{{0, 114, 178, 255}, {213, 94, 0, 255}, {0, 158, 115, 255}, {204, 121, 167, 255}, {230, 159, 0, 255}, {86, 180, 233, 255}, {0, 0, 0, 255}}
	p := plot.New()
	p.Title.Text = panel.Title
	p.X.Tick.Marker, p.Y.Tick.Marker = plot.TickerFunc(shortTicks), plot.TickerFunc(shortTicks)
	backdrop := slices.IndexFunc(panel.Lines, func(l Line) bool { return l.Backdrop })
	low, high := -1e100, 1e100
	if backdrop >= 0 { // a line that runs away must not flatten the others
		_, _, least, most := plotter.XYRange(panel.Lines[backdrop].points(low, high))
		if room := max(most-least, 0.01*math.Abs(most)); room > 0 && least <= most {
			low, high = least-2*room, most+2*room
		}
	}
	var lines []*plotter.Line
	coloured := 0
	for _, l := range panel.Lines {
		line := &plotter.Line{XYs: l.points(low, high), LineStyle: draw.LineStyle{Color: color.Gray{Y: 205}, Width: 4}}
		if !l.Backdrop {
			line.Color, line.Width = palette[coloured%len(palette)], 1.2
			if n := vg.Length(len(panel.Lines) - 1); backdrop >= 0 && n > 1 { // each takes its turn along the path
				line.Dashes, line.DashOffs = []vg.Length{5, 5 * (n - 1)}, 5*(n-vg.Length(coloured))
			}
			coloured++
		}
		if lines = append(lines, line); len(line.XYs) > 0 {
			p.Add(line)
		}
	}
	if room := 1e-4 * math.Abs(p.Y.Max); p.Y.Min <= p.Y.Max && p.Y.Max-p.Y.Min < room { // a constant, with its rounding errors
		p.Y.Min, p.Y.Max = p.Y.Min-100*room, p.Y.Max+100*room
	}
	return p, lines
}

func (l Line) points(low, high float64) plotter.XYs {
	var points plotter.XYs
	for i, y := range l.Y {
		if !math.IsNaN(y) && !math.IsInf(y, 0) {
			points = append(points, plotter.XY{X: l.X[i], Y: max(low, min(y, high))})
		}
	}
	return points
}

// shortTicks labels values in SI units, which are often tiny, without rows of zeros.
func shortTicks(low, high float64) []plot.Tick {
	ticks := plot.DefaultTicks{}.Ticks(low, high)
	for i, tick := range ticks {
		if math.Abs(tick.Value) < 1e-9*(high-low) {
			tick.Value = 0
		}
		if tick.Label != "" {
			ticks[i].Label = strconv.FormatFloat(tick.Value, 'g', 6, 64)
		}
	}
	return ticks
}
