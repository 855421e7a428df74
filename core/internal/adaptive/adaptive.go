// Package adaptive integrates a flat model with error control, by the Radau IIA method of order 5 with an analytic,
// sparse Jacobian. It takes stiff equations, algebraic ones of index 1, and delays, and locates events in time.
package adaptive

import (
	"context"
	"math"
	"slices"

	"lemshub/core/diag"
	"lemshub/core/expr"
	"lemshub/core/flat"
	"lemshub/core/internal/kernel"
	"lemshub/core/internal/lcg"
	"lemshub/core/internal/record"
	"lemshub/internal/decimal"
)

// Options are the tolerances. One that is 0 has its default.
type Options struct{ RelTolerance, AbsTolerance float64 }

// Simulation is a model that is ready to run once.
type Simulation struct {
	Warnings diag.List
	Steps    int // taken so far

	*program
	model      *flat.Model
	recorder   record.Recorder
	memory     []float64
	assignable int // how much of the memory steps can change
	unlocked   kernel.Column
	stepper    *stepper
	tolerance  *tolerance
	history    *history
	valueOf    func(*expr.Expr) float64
	draw       func() float64

	now, end float64
	h        float64 // the next step
	row      int
	rowTime  float64
	columns  []int // slots
	line     []float64
	gaps     [][samples + 1]float64
	echoes   []float64 // times at which a delayed value jumps
	crowding crowding

	queue        []pending // in order of due time
	held, broken []bool    // by trigger; by check
	before       []float64
	sent         bool
	relays       int
	lastAction   diag.Pos
	fault        error
}

// New compiles a model.
func New(m *flat.Model, recorder record.Recorder, options Options) *Simulation {
	experiment := &m.System.Experiment
	random := lcg.New(experiment.Seed)
	for range m.Draws {
		random.Next()
	}
	s := &Simulation{model: m, recorder: recorder, draw: random.Next, broken: make([]bool, len(m.Checks))}
	machine := kernel.NewMachine(random)
	s.program, s.unlocked = compile(m, machine)
	s.memory, s.assignable = machine.Values(0, int(machine.NewColumn(0))), s.size+1+len(m.Discretes)
	for slot, v := range s.vars {
		s.memory[slot] = v.Value
	}
	s.valueOf = func(name *expr.Expr) float64 { return s.memory[s.slots[flat.VarOf(name).Index]] }
	s.stepper = newStepper(s, s.size, len(m.States), s.entries)
	s.stepper.fast = newRelaxation(s.vars[:s.size], s.entries)
	s.tolerance = newTolerance(options, m, s.vars[:s.size])
	s.history = &history{tableau: s.stepper.tableau, slots: s.remembered, initial: make([]float64, len(s.remembered))}
	machine.Past = func(i int, time float64) float64 {
		return s.history.at(i, time, s.memory[s.size], s.stepper.trial, s.memory)
	}
	s.gaps = make([][samples + 1]float64, len(s.stateSwitches))
	for _, v := range slices.Concat(m.Columns...) {
		s.columns, s.line = append(s.columns, s.slots[v.Index]), append(s.line, 0)
	}
	for _, t := range m.Triggers {
		s.held = append(s.held, t.InitialValue)
	}
	s.end = decimal.Tidy(float64(experiment.Steps) * experiment.Step)
	return s
}

func (s *Simulation) place(t float64, y []float64) {
	copy(s.memory, y)
	s.memory[s.size] = t
}

func (s *Simulation) evaluate(t float64, y []float64) []float64 {
	s.place(t, y)
	s.history.fromLeft = t > s.now
	s.rates.Run(0, 1, nil)
	rates := s.memory[s.rateOut:][:s.size]
	for i, x := range s.stepper.trial.start[:len(s.model.States)] {
		if !finite(x) { // assigned on purpose, and it stays
			rates[i] = 0
		}
	}
	return rates
}

func (s *Simulation) differentiate(t float64, y []float64) []float64 {
	s.place(t, y)
	s.jacobian.Run(0, 1, nil)
	return s.memory[s.jacobiOut:][:len(s.entries)]
}

// interpolate puts the state at a time within the last step into memory.
func (s *Simulation) interpolate(t float64) {
	a, theta := s.stepper.previous, 1.0
	if t != a.t+a.h {
		theta = (t - a.t) / a.h
	}
	weights, _ := s.stepper.weights(theta)
	a.at(s.memory[:s.size], weights)
	s.memory[s.size], s.history.fromLeft = t, false
}

func (s *Simulation) fail(pos diag.Pos, what, hint string) {
	if s.fault == nil {
		s.fault = diag.Errorf(pos, "at t = %.9g %s", s.now, what).Hintf("%s", hint)
	}
}

// Run records every row.
func (s *Simulation) Run(ctx context.Context) error {
	remember := func() {
		for i, slot := range s.remembered {
			s.history.initial[i] = s.memory[slot]
		}
	}
	remember()
	s.startUnknowns()
	remember()
	s.h = s.end * 1e-6
	for jumped := true; s.fault == nil; jumped = false {
		locks := s.locks()
		if changed := s.settle(); changed || jumped || !slices.Equal(locks, s.locks()) {
			s.stepper.restart()
			s.noteJump()
		}
		if s.fault == nil && s.rowTime <= s.now {
			s.record()
		}
		if s.now >= s.end || s.fault != nil {
			break
		}
		s.flow(ctx)
	}
	return s.fault
}

// locks lists what the rates take the switches to be.
func (s *Simulation) locks() []float64 {
	locks := make([]float64, 0, len(s.timeSwitches)+len(s.stateSwitches))
	for _, switches := range [][]*toggle{s.timeSwitches, s.stateSwitches} {
		for _, t := range switches {
			locks = append(locks, s.memory[t.locked])
		}
	}
	return locks
}

// record writes the next row from what is in memory.
func (s *Simulation) record() {
	s.observe.Run(0, 1, nil)
	for i, slot := range s.columns {
		s.line[i] = s.memory[slot]
	}
	if err := s.recorder.Row(s.rowTime, s.line); err != nil && s.fault == nil {
		s.fault = err
	}
	experiment := &s.model.System.Experiment
	if s.row++; s.row > experiment.Steps {
		s.rowTime = math.Inf(1)
	} else {
		s.rowTime = decimal.Tidy(float64(s.row) * experiment.Step)
	}
}
