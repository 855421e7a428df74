package chart

import (
	"math"
	"slices"

	"lemshub/core/internal/picture"
)

const (
	// mostPoints is about twice the pixels across a panel.
	mostPoints = 2000
	// slots leaves room for a trace's two ends, and for a slot that holds the last time alone.
	slots = mostPoints/2 - 2
	// largest keeps the arithmetic of an axis finite.
	largest = 1e100
)

// thinner keeps of a trace its ends, and the lowest and highest point in each slot of time.
type thinner struct {
	width           float64 // of a slot
	slotEnd         float64
	low, high, last picture.Point
	kept            []picture.Point
}

func (t *thinner) add(time, value float64) {
	if !finite(value) {
		return
	}
	p := picture.Point{X: time, Y: value}
	switch {
	case t.kept == nil:
		t.kept, t.low, t.high, t.slotEnd = []picture.Point{p}, p, p, time+t.width
	case time >= t.slotEnd:
		t.kept, t.low, t.high, t.slotEnd = t.withSlot(), p, p, time+t.width
	case value < t.low.Y:
		t.low = p
	case value > t.high.Y:
		t.high = p
	}
	t.last = p
}

func (t *thinner) withSlot() []picture.Point {
	if t.low.X <= t.high.X {
		return append(t.kept, t.low, t.high)
	}
	return append(t.kept, t.high, t.low)
}

func (t *thinner) all() []picture.Point {
	if t.kept == nil {
		return nil
	}
	return slices.Compact(slices.Concat(t.withSlot(), []picture.Point{t.last}))
}

func finite(x float64) bool { return !math.IsNaN(x) && !math.IsInf(x, 0) }
