// Package fixedstep has the two methods with a fixed step, which share their memory, events and initialisation.
// Euler is jLEMS's scheme, step for step and with its random stream; implicit is NEURON's. Each writes the
// populations' equations as kernels.
package fixedstep

import (
	"cmp"
	"context"
	"math"
	"slices"

	"lemshub/core/diag"
	"lemshub/core/internal/kernel"
	"lemshub/core/internal/lcg"
	"lemshub/core/internal/record"
	"lemshub/core/system"
)

// Simulation is a system that is initialised and ready to run once.
type Simulation struct {
	system   *system.System
	recorder record.Recorder
	machine  *kernel.Machine
	groups   []*group // hosts first, without the empty populations
	groupOf  map[*system.Population]*group
	inlets   []*inlet
	time     kernel.Column

	steady         map[kernel.Column]float64 // columns that no step changes
	contradicted   bool                      // one of them has turned out to change
	integrated     map[kernel.Column]groupVar
	lags           map[groupVar]*lag
	handlersDraw   bool
	sentDuringInit bool

	takeStep func(n int)
	team     *team
	now      float64
	hits     []int32 // a stack of the lanes in which conditions hold
	queue    queue
	sending  []delivery // a stack of the events that are being sent
	relays   int
	fault    error
}

type groupVar struct {
	group *group
	v     *system.Var
}

// Options are the settings of a run.
type Options struct {
	Threads    int  // 0 for as many as pay
	ExactGates bool // for the implicit method: no gate repeats the errors of published NEURON runs
}

// NewEuler compiles and initialises a system for jLEMS's method.
func NewEuler(sys *system.System, recorder record.Recorder, options Options) (*Simulation, error) {
	s := initialised(sys.Merged(), recorder)
	s.startLags()
	s.compileStep()
	tasks := s.schedule()
	s.team.staff(options.Threads, tasks)
	step := s.newPlan(tasks)
	s.takeStep = func(int) { s.stepEuler(step) }
	return s, s.fault
}

func initialised(sys *system.System, recorder record.Recorder) *Simulation {
	random := lcg.New(sys.Experiment.Seed)
	for range sys.Draws {
		random.Next()
	}
	s := &Simulation{
		system: sys, recorder: recorder, machine: kernel.NewMachine(random),
		groupOf: map[*system.Population]*group{}, integrated: map[kernel.Column]groupVar{}, lags: map[groupVar]*lag{},
	}
	s.team = newTeam(s.machine)
	s.layOut()
	s.connect()
	s.initialise()
	return s
}

// Run records the initial state and then takes every step.
func (s *Simulation) Run(ctx context.Context) error {
	defer s.team.start()()
	probes := s.probeAddresses()
	row := make([]float64, len(probes))
	experiment := &s.system.Experiment
	for n := 0; ; n++ {
		for i, address := range probes {
			row[i] = s.machine.Values(address, 1)[0]
		}
		if err := s.recorder.Row(s.now, row); err != nil || n == experiment.Steps {
			return err
		}
		if err := ctx.Err(); err != nil {
			return err
		}
		if len(s.lags) > 0 {
			s.advanceLags(n + 1)
		}
		s.takeStep(n + 1)
		if len(s.machine.Overflows) > 0 {
			s.checkOverflows()
		}
		if s.fault != nil {
			return s.fault
		}
	}
}

func (s *Simulation) setTime(t float64) { s.now, s.machine.Values(s.time, 1)[0] = t, t }

// checkOverflows ends the run if a state that integration made infinite has not been reset within the step.
func (s *Simulation) checkOverflows() {
	// The order in which they were noted depends on the back end and the threads.
	slices.SortFunc(s.machine.Overflows, func(a, b kernel.Overflow) int { return cmp.Or(int(a.Column-b.Column), a.Lane-b.Lane) })
	for _, o := range s.machine.Overflows {
		x := s.machine.Values(o.Column, o.Lane+1)[o.Lane]
		if at := s.integrated[o.Column]; s.fault == nil && (math.IsNaN(x) || math.IsInf(x, 0)) {
			s.fault = diag.Errorf(at.v.Scope.Component.Pos, "the run blew up at t = %.9g s: %s became %v in %q", s.now, at.group.Path(o.Lane, at.v), x, s.groups[0].Unit.Component.ID).
				Hintf("try a step shorter than %g s; if that does not help, look for a division by zero in the rate of %s", s.system.Experiment.Step, at.v.Name)
		}
	}
	s.machine.Overflows = s.machine.Overflows[:0]
}
