package verify

import (
	"math"

	"lemshub/core/system"
	"lemshub/core/units"
)

// gauge is a run of the reference, with what it takes to measure other runs against it.
type gauge struct {
	*recording
	shapes []shape // by column
	// timeScale is the shift in time that counts as much as an error of a column's whole range.
	timeScale float64
}

// shape is what a column of the reference looks like.
type shape struct {
	scale float64 // its range, or what stands for that if it hardly moves
	// A spike rises through threshold, and ends when the column falls below rearm.
	threshold, rearm float64
	sharp            bool // it spikes or jumps, so that a shift in time is told apart from an error in value
}

const (
	// A column's scale is at least these shares of its own size, and of the largest size in its dimension.
	ownShare, dimensionShare = 1e-3, 1e-11
	leastScale               = 1e-30
	// shiftRows is the shift, in rows, that is within the tolerance in a run of usual length.
	shiftRows = 1.5
)

func newGauge(sys *system.System, r *recording) *gauge {
	g := &gauge{recording: r, shapes: make([]shape, len(r.columns))}
	g.timeScale = max(min(max(shiftRows*r.interval/tolerance, r.length/100), r.length/2), r.interval)
	probes, largest := columnsOf(sys), map[units.Dimension]float64{}
	for i, column := range r.columns {
		low, high := extent(column)
		largest[probes[i].Var.Dimension] = max(largest[probes[i].Var.Dimension], -low, high)
	}
	for i, column := range r.columns {
		low, high := extent(column)
		s, dimension := &g.shapes[i], probes[i].Var.Dimension
		s.scale = max(high-low, ownShare*max(-low, high), dimensionShare*largest[dimension], leastScale)
		s.threshold, s.rearm = low+0.7*s.scale, low+0.5*s.scale
		if volts := (units.Dimension{M: 1, L: 2, T: -3, I: -1}); dimension == volts && low < -0.04 && high > 0.01 {
			s.threshold, s.rearm = 0, -0.01
		}
		s.sharp = len(s.crossings(column, r.interval)) > 0 || len(jumpsOf(column, s.scale)) > 0
	}
	return g
}

// extent returns the least and greatest of the finite values, or zeros if there is none.
func extent(column []float64) (low, high float64) {
	low, high = math.Inf(1), math.Inf(-1)
	for _, x := range column {
		if finite(x) {
			low, high = min(low, x), max(high, x)
		}
	}
	if low > high {
		return 0, 0
	}
	return low, high
}

// crossings returns the times at which a column rises through the threshold, leaving out a lone rise that stays.
func (s *shape) crossings(column []float64, interval float64) []float64 {
	var times []float64
	armed := false
	for i, x := range column {
		if armed && x >= s.threshold {
			share := (s.threshold - column[i-1]) / (x - column[i-1])
			if !finite(share) {
				share = 1
			}
			times, armed = append(times, (float64(i-1)+share)*interval), false
		} else if x < s.rearm {
			armed = true
		}
	}
	if len(times) == 1 && !armed {
		return nil
	}
	return times
}

// spikesIn returns a series' events or threshold crossings in a run.
func (g *gauge) spikesIn(r *recording, series int) []float64 {
	if series >= len(r.columns) {
		return r.events[series-len(r.columns)]
	}
	return g.shapes[series].crossings(r.columns[series], r.interval)
}

// jumpsOf lists the rows after which a column changes abruptly, with no other such change near.
func jumpsOf(column []float64, scale float64) []int {
	abrupt := func(row int) bool {
		if row < 0 || row+1 >= len(column) {
			return false
		}
		d := change(column, row)
		standsOut := func(other float64) bool { return d*other <= 0 || math.Abs(d) > 3*math.Abs(other) }
		return math.Abs(d) > tolerance*scale && standsOut(change(column, row-1)) && standsOut(change(column, row+1))
	}
	// The last rise before a reset may be abrupt too; the larger change is the jump.
	rival := func(row, other int) bool {
		return abrupt(other) && math.Abs(change(column, other)) > 0.99*math.Abs(change(column, row))
	}
	var jumps []int
	for row := 1; row+1 < len(column); row++ {
		if abrupt(row) && !rival(row, row-1) && !rival(row, row+1) {
			jumps = append(jumps, row)
		}
	}
	return jumps
}

// change is how far a column moves from a row to the next.
func change(column []float64, row int) float64 {
	if row < 0 || row+1 >= len(column) {
		return 0
	}
	return column[row+1] - column[row]
}
