package adaptive

import "lemshub/core/internal/kernel"

// forcing is a part of the rates that depends on time alone.
type forcing struct{ value, slope *kernel.Enclosure }

// withoutPulses shortens a step until no function of time has, between the points at which the method looks, an
// excursion beyond what those points show.
func (s *Simulation) withoutPulses(h float64) float64 {
	for i := 0; i < len(s.forcings); i++ {
		f := s.forcings[i]
		bounds := f.value.Over(s.now, s.now+h)
		if bounds.Lo == bounds.Hi {
			continue
		}
		first, last := f.value.At(s.now), f.value.At(s.now+h)
		seen := kernel.Interval{Lo: min(first, last), Hi: max(first, last)}
		if bounds.Lo >= seen.Lo && bounds.Hi <= seen.Hi {
			continue
		}
		for _, theta := range [...]float64{s.stepper.nodes[0], s.stepper.nodes[1], defectAt} {
			x := f.value.At(s.now + theta*h)
			seen = kernel.Interval{Lo: min(seen.Lo, x), Hi: max(seen.Hi, x)}
		}
		margin := (seen.Hi-seen.Lo)/4 + s.tolerance.relative*max(-seen.Lo, seen.Hi)
		search := excursionSearch{f, kernel.Interval{Lo: seen.Lo - margin, Hi: seen.Hi + margin}, 200}
		if at, found := search.within(s.now, s.now+h, bounds); found && at-s.now > s.shortestStep() {
			h, i = at-s.now, -1
		}
	}
	return h
}

// excursionSearch looks for a time at which a forcing leaves a range, in a limited number of intervals.
type excursionSearch struct {
	forcing
	allowed kernel.Interval
	budget  int
}

func (e *excursionSearch) exceeds(lo, hi float64) bool { return lo < e.allowed.Lo || hi > e.allowed.Hi }

// within searches an interval at whose ends the forcing is in range, given its bounds there.
func (e *excursionSearch) within(lo, hi float64, bounds kernel.Interval) (at float64, found bool) {
	half := (hi - lo) / 2
	middle := lo + half
	if e.budget--; e.budget < 0 || middle <= lo || middle >= hi || !e.exceeds(bounds.Lo, bounds.Hi) {
		return 0, false
	}
	x := e.value.At(middle)
	if e.exceeds(x, x) {
		return middle, true
	}
	// Where time stands in several places the bounds are loose, and those from the slope close in far sooner.
	if slope := e.slope.Over(lo, hi); finite(x) && finite(slope.Lo) && finite(slope.Hi) {
		if reach := half * max(-slope.Lo, slope.Hi); slope.Lo >= 0 || slope.Hi <= 0 || !e.exceeds(x-reach, x+reach) {
			return 0, false
		}
	}
	if at, found = e.within(lo, middle, e.value.Over(lo, middle)); found {
		return at, true
	}
	return e.within(middle, hi, e.value.Over(middle, hi))
}
