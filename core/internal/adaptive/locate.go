package adaptive

import (
	"math"
	"slices"

	"lemshub/core/internal/kernel"
)

// nextTimeSwitch returns the first time, up to limit, at which a switch of time alone changes, or +Inf. Bounds
// over intervals make sure that none is missed, however short the pulse.
func (s *Simulation) nextTimeSwitch(limit float64) float64 {
	first := math.Inf(1)
	for _, t := range s.timeSwitches {
		budget := 4000
		first = min(first, firstChange(t.enclosure, s.memory[t.locked], s.now, min(limit, first), &budget))
	}
	return first
}

// firstChange searches (lo, hi] for the first time at which a value differs from what it is. An expression whose
// bounds never get tight, such as t - t, uses up the budget; then only the ends of intervals are looked at.
func firstChange(e *kernel.Enclosure, value, lo, hi float64, budget *int) float64 {
	middle := lo + (hi-lo)/2
	if *budget--; *budget < 0 || middle <= lo || middle >= hi {
		if !differs(e.At(hi), value) {
			return math.Inf(1)
		}
		if middle <= lo || middle >= hi {
			return hi
		}
	} else if bounds := e.Over(lo, hi); !differs(bounds.Lo, value) && !differs(bounds.Hi, value) {
		return math.Inf(1)
	}
	if found := firstChange(e, value, lo, middle, budget); found <= middle {
		return found
	}
	return firstChange(e, value, middle, hi, budget)
}

func differs(a, b float64) bool { return a != b && !(math.IsNaN(a) && math.IsNaN(b)) }

// samples is how many parts a step is cut into when looking for a change of the state's switches.
const samples = 4

// changedAt evaluates the state's switches at a time within the last step, and returns one that differs from its lock.
func (s *Simulation) changedAt(t float64) *toggle {
	s.interpolate(t)
	s.monitor.Run(0, 1, nil)
	for _, sw := range s.stateSwitches {
		if differs(s.memory[sw.seen], s.memory[sw.locked]) && (sw.tested || !s.sliding()) {
			return sw
		}
	}
	return nil
}

// firstStateSwitch returns the first time in the last step, up to end, at which a switch of the state changes.
func (s *Simulation) firstStateSwitch(end float64) (float64, *toggle) {
	if len(s.stateSwitches) == 0 {
		return end, nil
	}
	start := s.stepper.previous.t
	at := func(k float64) float64 { return min(start+(end-start)*k/samples, end) }
	for k := range samples + 1 {
		t := at(float64(k))
		if k == samples {
			t = end
		}
		if s.changedAt(t) != nil && k > 0 {
			return s.bisect(at(float64(k-1)), t)
		}
		for i, sw := range s.stateSwitches {
			s.gaps[i][k] = s.memory[sw.gapOut]
		}
	}
	// A gap may touch zero between samples: look at the vertex of each parabola that says so.
	first := math.Inf(1)
	for _, g := range s.gaps {
		for k := 1; k < samples; k++ {
			slope, curvature := (g[k+1]-g[k-1])/2, g[k+1]-2*g[k]+g[k-1]
			offset := -slope / curvature
			if t := at(float64(k) + offset); math.Abs(offset) < 1 && (g[k]+slope*offset/2)/g[k] < 0.5 && t < first && s.changedAt(t) != nil {
				first = t
			}
		}
	}
	if first <= end {
		return s.bisect(start, first)
	}
	return end, nil
}

// bisect narrows a change down to two neighbouring numbers, and returns the later.
func (s *Simulation) bisect(before, after float64) (float64, *toggle) {
	for range 64 {
		middle := before + (after-before)/2
		if middle <= before || middle >= after {
			break
		}
		if s.changedAt(middle) != nil {
			after = middle
		} else {
			before = middle
		}
	}
	return after, s.changedAt(after)
}

// followWaves keeps the next step short enough for its samples to follow each periodic gap. The state alone does
// not see to that: with x' = 1, steps would grow past whole periods of sin(x).
func (s *Simulation) followWaves(sampled bool) {
	for i, sw := range s.stateSwitches {
		if !sw.periodic {
			continue
		}
		g, growth := s.gaps[i][:], 2.0
		if !sampled {
			growth = 1
		} else if math.Abs(g[0]-4*g[1]+6*g[2]-4*g[3]+g[4]) > 2e-3*(slices.Max(g)-slices.Min(g))+1e-12*math.Abs(g[2]) {
			growth = 0.5
		}
		s.h = min(s.h, growth*s.stepper.previous.h)
	}
}
