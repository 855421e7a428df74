package adaptive

import (
	"context"
	"fmt"
	"math"

	"lemshub/core/diag"
)

const (
	// maxForced is how many steps in a row may be as short as time can resolve, and still miss the tolerance.
	maxForced = 200
	// dwellShare is the part of the run for which a switch that keeps flipping is left as it is.
	dwellShare = 1e-5
	// maxCrowded is how many instants may fall within such a time.
	maxCrowded = 20_000
	// maxCreeping is how many steps may, before the run is given up as one that would never end.
	maxCreeping = 2_000_000
)

// crowding counts what has happened within the latest short stretch of time.
type crowding struct {
	since                   float64
	instants, flips, steps  int
	slidingUntil            float64
	warnedOfSliding, forced int
}

func (s *Simulation) sliding() bool { return s.now < s.crowding.slidingUntil }

func (s *Simulation) shortestStep() float64 {
	return max(16*(math.Nextafter(s.now, math.Inf(1))-s.now), s.end*1e-40)
}

// flow integrates up to the next instant, recording the rows before it.
func (s *Simulation) flow(ctx context.Context) {
	stop := s.end
	for len(s.echoes) > 0 && s.echoes[0] <= s.now {
		s.echoes = s.echoes[1:]
	}
	if len(s.echoes) > 0 {
		stop = min(stop, s.echoes[0])
	}
	if len(s.queue) > 0 {
		stop = min(stop, s.queue[0].due)
	}
	if s.sliding() {
		stop = min(stop, s.now+dwellShare*s.end)
	}
	stop = min(stop, s.nextTimeSwitch(stop))
	if stop-s.now < s.shortestStep()/4 { // as from t .geq. T to t .gt. T
		s.now, s.memory[s.size] = stop, stop
		s.countStep()
	}
	var switched *toggle
	for s.now < stop && switched == nil && s.fault == nil {
		if s.fault = ctx.Err(); s.fault != nil {
			return
		}
		end := s.step(stop)
		if s.fault != nil {
			return
		}
		if len(s.remembered) > 0 {
			s.history.add(s.stepper.previous, s.memory, s.oldestNeeded())
		}
		end, switched = s.firstStateSwitch(end)
		s.followWaves(switched == nil)
		for s.rowTime < end && s.fault == nil {
			s.interpolate(s.rowTime)
			s.record()
		}
		s.interpolate(end)
		s.now = end
	}
	s.watchCrowding(switched)
}

func (s *Simulation) oldestNeeded() float64 {
	oldest := s.now
	for _, lag := range s.lags {
		oldest = min(oldest, s.now-lag)
	}
	if s.lagVaries {
		return 0
	}
	return oldest
}

// step takes one step towards stop, as long as the tolerance allows, and returns where it ends.
func (s *Simulation) step(stop float64) float64 {
	st := s.stepper
	st.begin(s.now, s.memory[:s.size])
	s.tolerance.weigh(st, st.trial.start)
	for rejections := 0; ; rejections++ {
		shortest, end := s.shortestStep(), stop
		h := max(s.h, shortest)
		if s.now+1.05*h >= stop {
			h = stop - s.now
		}
		if h = s.withoutPulses(h); h != stop-s.now {
			end = s.now + h
		}
		estimate := st.try(h)
		factor := min(max(0.9*math.Pow(estimate, -0.25), 0.1), 5)
		if forced := h <= 1.05*shortest; estimate <= 1 || forced && finite(estimate) && s.crowding.forced < maxForced {
			if s.crowding.forced++; estimate <= 1 {
				s.crowding.forced = 0
			}
			s.planNext(h, factor, rejections > 0, end == stop)
			st.accept()
			st.trial.h = 0
			s.countStep()
			return end
		} else if !s.remedy(forced, rejections) {
			return s.now
		}
		if s.h = h * factor; !finite(estimate) {
			s.h = h / 3
		}
	}
}

func (s *Simulation) planNext(h, factor float64, rejected, cutShort bool) {
	switch {
	case rejected:
		s.h = h * min(factor, 1)
	case cutShort && factor >= 1:
		s.h = max(s.h, h*factor)
	case factor >= 1 && factor < s.stepper.idleGrowth: // not worth a new factorisation
		s.h = h
	default:
		s.h = h * factor
	}
}

// remedy looks for a cause of a failed step other than its length, and reports whether to try again.
func (s *Simulation) remedy(shortest bool, rejections int) bool {
	st := s.stepper
	i := st.culprit
	if st.overflowed && s.memory[s.unlocked] == 0 && len(s.stateSwitches) > 0 && (rejections > 2 || shortest) {
		// A locked branch can be taken beyond where it is defined, as a root is below zero.
		s.memory[s.unlocked] = 1
		return true
	}
	if !st.overflowed && shortest && s.tolerance.raise(i) {
		s.tolerance.weigh(st, st.trial.start)
		return true
	}
	if v := s.vars[i]; shortest && st.overflowed {
		s.fail(v.Pos, fmt.Sprintf("the rate of %s is not finite", v.Path()), "look for a division by zero, or a root or logarithm of a negative number")
	} else if shortest {
		hint := "see whether it grows without bound there, or loosen the tolerances"
		if v.Value != 0 && math.Abs(v.Value) < s.tolerance.absolute {
			hint = fmt.Sprintf("it starts at %g, below the absolute tolerance, so its error was not controlled; give a smaller one, or none", v.Value)
		}
		s.fail(v.Pos, fmt.Sprintf("the solver cannot go on: %s (now %g) changes faster than any step can follow", v.Path(), st.trial.start[i]), hint)
	}
	return !shortest
}

func (s *Simulation) countStep() {
	s.Steps++
	c := &s.crowding
	if s.now > c.since+dwellShare*s.end {
		c.since, c.instants, c.flips, c.steps = s.now, 0, 0, 0
	}
	if c.steps++; c.steps%1000 == 0 && s.size > 0 {
		s.tolerance.raise(s.stepper.culprit)
	}
	if c.steps > maxCreeping {
		v := s.vars[s.stepper.culprit]
		s.fail(v.Pos, fmt.Sprintf("the solver makes no headway: %s needs steps of %g", v.Path(), s.h), "loosen the tolerances, or look for a rate that jumps back and forth")
	}
}

// watchCrowding notices instants that pile up. If a switch of the rates causes them, the solution slides along its
// boundary, and is followed by letting the switch flip only at short intervals.
func (s *Simulation) watchCrowding(switched *toggle) {
	c := &s.crowding
	if switched != nil && !switched.tested {
		if c.flips++; c.flips > 20 {
			c.slidingUntil = s.now + 100*dwellShare*s.end
			if c.warnedOfSliding++; c.warnedOfSliding == 1 {
				s.Warnings = append(s.Warnings, diag.Warnf(switched.owner.Pos, "from t = %.9g a condition in the rate of %s flips back and forth, and is followed only to within a time of %g",
					s.now, switched.owner.Path(), dwellShare*s.end).Hintf("a smooth function in its place would give an exact result"))
			}
		}
	}
	// A state that leaves its bound with a rate of 0 seems, by the error of a long step's curve, to cross it at once.
	if last := s.stepper.previous; switched != nil && switched.tested && c.instants > 3 && s.now-last.t < 1e-6*last.h {
		s.h = min(s.h, last.h/4)
	}
	if c.instants++; c.instants > maxCrowded {
		s.fail(s.lastAction, "events follow each other ever more closely, this one among them", "make the event move the state away from its condition")
	}
}
