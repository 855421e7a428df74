package chart

import (
	"cmp"
	"math"
	"slices"
	"strconv"
	"strings"

	"lemshub/core/internal/picture"
)

// span is the values from low to high.
type span struct{ low, high float64 }

// nowhere is the span of no values.
var nowhere = span{math.MaxFloat64, -math.MaxFloat64}

func (s span) size() float64 { return s.high - s.low }

func (s span) with(o span) span { return span{min(s.low, o.low), max(s.high, o.high)} }

// padded leaves a margin, and gives a size to a span that has none or only that of rounding errors.
func (s span) padded() span {
	room := 0.05 * s.size()
	switch magnitude := max(math.Abs(s.low), math.Abs(s.high)); {
	case s.low > s.high || magnitude < 1/largest:
		return span{-1, 1}
	case s.size() < 1e-6*magnitude:
		room = 0.01 * magnitude
	}
	return span{s.low - room, s.high + room}
}

func extent(points []picture.Point) (x, y span) {
	x, y = nowhere, nowhere
	for _, p := range points {
		x, y = x.with(span{p.X, p.X}), y.with(span{p.Y, p.Y})
	}
	return x, y
}

type tick struct {
	value float64
	label string
}

// ticks returns round values within the span, no more than one beyond the number asked for.
func (s span) ticks(most float64) []tick {
	var ticks []tick
	step := picture.RoundStep(s.size() / most)
	tidy := strings.NewReplacer("e-0", "e−", "e+0", "e", "e+", "e", "-", "−")
	for i := math.Ceil(s.low/step - 1e-6); i <= s.high/step+1e-6; i++ {
		value := float64(int64(i)) * step // never minus zero
		ticks = append(ticks, tick{value, tidy.Replace(strconv.FormatFloat(value, 'g', 9, 64))})
	}
	return ticks
}

// series is lines of one pen, in the values of the axes.
type series struct {
	pen   picture.Pen
	lines [][]picture.Point
}

// axes is one panel, ready to be drawn.
type axes struct {
	title, xLabel, yLabel string
	x, y                  span
	yTicks                []tick // in place of round values
	series                []series
	legend                []picture.Key
	height                float64 // if it is not frameHeight
}

// addLine widens the axes to hold a line.
func (a *axes) addLine(pen picture.Pen, points []picture.Point) {
	if x, y := extent(points); len(points) > 0 {
		a.x, a.y = a.x.with(x), a.y.with(y)
		a.series = append(a.series, series{pen, [][]picture.Point{points}})
	}
}

const (
	frameWidth, frameHeight = 430, 130
	margin                  = 14
	tickLength              = 3
	belowFrame              = 30
)

// layOut draws panels in a grid, row by row, with their frames in line.
func layOut(panels []axes) *picture.Picture {
	columns := max(int(math.Sqrt(float64(len(panels))/2)+0.45), 1)
	left := 0.0
	for i := range panels {
		a := &panels[i]
		if !(a.x.size() > 0) {
			a.x = a.x.padded()
		}
		if a.yTicks == nil {
			a.yTicks = a.y.ticks(7)
		}
		left = max(left, margin+a.leftOfFrame())
	}
	p := &picture.Picture{Width: float64(columns)*(left+frameWidth+margin) + margin/2}
	for row := range slices.Chunk(panels, columns) {
		top, heading, height := p.Height+margin+picture.Heading.Size, 0.0, 0.0
		x := func(column int) float64 { return left + float64(column)*(left+frameWidth+margin) }
		for i, a := range row {
			p.Text(picture.Point{X: x(i), Y: top}, picture.Heading.Fit(a.title, frameWidth), picture.Heading)
			heading = max(heading, p.Legend(picture.Point{X: x(i), Y: top + 1}, frameWidth, a.legend))
			height = max(height, cmp.Or(a.height, frameHeight))
		}
		top = math.Round(top + heading + 8)
		for i, a := range row {
			a.draw(p, picture.Point{X: x(i), Y: top}, height)
		}
		p.Height = top + height + belowFrame - 4
	}
	p.Height += margin
	return p
}

// leftOfFrame is the room that the labels of the upright axis take.
func (a axes) leftOfFrame() (room float64) {
	for _, t := range a.yTicks {
		room = max(room, picture.Label.Width(t.label))
	}
	if a.yLabel != "" {
		room += picture.LineHeight
	}
	return math.Ceil(room) + 2*tickLength
}

// draw puts the frame below and right of a corner.
func (a axes) draw(p *picture.Picture, corner picture.Point, height float64) {
	left, right, bottom := corner.X, corner.X+frameWidth, corner.Y+height
	toX := func(x float64) float64 { return left + (x-a.x.low)/a.x.size()*frameWidth }
	toY := func(y float64) float64 { return bottom - (y-a.y.low)/a.y.size()*height }
	level := func(y, from, to float64) []picture.Point { return []picture.Point{{X: from, Y: y}, {X: to, Y: y}} }
	var grid [][]picture.Point
	frame := [][]picture.Point{{corner, {X: left, Y: bottom}, {X: right, Y: bottom}}}
	for _, t := range a.yTicks {
		y := toY(t.value)
		grid, frame = append(grid, level(y, left, right)), append(frame, level(y, left-tickLength, left))
		p.Text(picture.Point{X: left - 2*tickLength, Y: y + 3}, t.label, picture.Label.Anchored(picture.End))
	}
	for _, t := range a.x.ticks(10) {
		x := toX(t.value)
		frame = append(frame, []picture.Point{{X: x, Y: bottom}, {X: x, Y: bottom + tickLength}})
		p.Text(picture.Point{X: x, Y: bottom + tickLength + 10}, t.label, picture.Label.Anchored(picture.Middle))
	}
	p.Stroke(picture.Pen{Colour: picture.Grey(232), Width: 0.5}, grid...)
	p.Stroke(picture.Pen{Colour: picture.Grey(110), Width: 0.6}, frame...)

	label := picture.Label.Anchored(picture.Middle)
	p.Text(picture.Point{X: (left + right) / 2, Y: bottom + belowFrame - 4}, a.xLabel, label)
	label.Upwards = true
	p.Text(picture.Point{X: left - a.leftOfFrame() + label.Size - 2, Y: bottom - height/2}, label.Fit(a.yLabel, height+belowFrame), label)

	for _, s := range a.series {
		lines := make([][]picture.Point, len(s.lines))
		for i, line := range s.lines {
			for _, point := range line {
				lines[i] = append(lines[i], picture.Point{X: toX(point.X), Y: max(corner.Y, min(toY(point.Y), bottom))})
			}
		}
		p.Stroke(s.pen, lines...)
	}
}
