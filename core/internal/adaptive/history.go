package adaptive

import (
	"math"
	"slices"
	"sort"
)

// history keeps the steps taken, for the variables whose past is read.
type history struct {
	*tableau
	slots   []int
	initial []float64
	pieces  []piece
	// fromLeft asks for the value before a jump that falls on the time asked for, as the end of a step needs it.
	fromLeft bool
}

// piece is a step's arc, with four numbers for each variable: its start and three stages.
type piece struct {
	t, h float64
	data []float64
}

func (h *history) coefficients(i int, a *arc, values []float64) [4]float64 {
	if slot := h.slots[i]; slot < len(a.start) {
		return [4]float64{a.start[slot], a.stages[0][slot], a.stages[1][slot], a.stages[2][slot]}
	}
	return [4]float64{values[h.slots[i]]}
}

// add keeps a step, and forgets those that ended before a time.
func (h *history) add(a *arc, values []float64, needFrom float64) {
	p := piece{t: a.t, h: a.h, data: make([]float64, 0, 4*len(h.slots))}
	for i := range h.slots {
		coefficients := h.coefficients(i, a, values)
		p.data = append(p.data, coefficients[:]...)
	}
	h.pieces = append(h.pieces, p)
	for len(h.pieces) > 2 && h.pieces[2].t < needFrom {
		h.pieces = h.pieces[1:]
	}
}

// at gives a variable at a time up to now. Within a step that is being tried, that step's arc answers.
func (h *history) at(i int, time, now float64, trial *arc, values []float64) float64 {
	side := time + slop(now)
	if h.fromLeft {
		side = time - slop(now)
	}
	on := func(t, step float64, c []float64) float64 {
		w, _ := h.weights((time - t) / step)
		return c[0] + (w[0]*c[1] + w[1]*c[2] + w[2]*c[3])
	}
	switch {
	case math.Abs(time-now) <= slop(now):
		return values[h.slots[i]]
	case !(time < now):
		return math.NaN()
	case trial.h > 0 && side > trial.t:
		c := h.coefficients(i, trial, values)
		return on(trial.t, trial.h, c[:])
	case side < 0 || len(h.pieces) == 0:
		return h.initial[i]
	}
	p := h.pieces[max(sort.Search(len(h.pieces), func(k int) bool { return h.pieces[k].t > side })-1, 0)]
	return on(p.t, p.h, p.data[4*i:])
}

// slop is how far rounding may move a time such as (T + lag) - lag.
func slop(t float64) float64 { return 2e-15 * math.Abs(t) }

// noteJump plans a stop wherever a delayed value will show what has just happened.
func (s *Simulation) noteJump() {
	for _, lag := range s.lags {
		i, planned := slices.BinarySearch(s.echoes, s.now+lag)
		if !planned && lag > 0 && len(s.remembered) > 0 {
			s.echoes = slices.Insert(s.echoes, i, s.now+lag)
		}
	}
}
