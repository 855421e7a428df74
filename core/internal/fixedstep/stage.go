package fixedstep

import (
	"time"

	"lemshub/core/internal/kernel"
)

// stage is one piece of a program for some lanes of a group. It is exactly one of: a graph, with what to run
// for each lane in which its result holds; a send; a solver; or a slot of held populations.
type stage struct {
	graph  *kernel.Graph
	kernel *kernel.Kernel
	then   []stage
	send   *outlet
	solver solver
	slot   []*group
}

// solver is work that no kernel does: a kinetic scheme or a cable. Several workers may solve different units at once.
type solver interface {
	solve(m *kernel.Machine, w *worker, lo, hi int)
	duration(units int) time.Duration
	eachAccess(visit func(kernel.Column, kernel.Access))
}

// program is stages that run in every step, for some lanes of a group.
type program struct {
	group  *group
	stages []stage
}

// eachStage visits stages and those that they lead to in the same lane.
func eachStage(stages []stage, visit func(*stage)) {
	for i := range stages {
		visit(&stages[i])
		eachStage(stages[i].then, visit)
	}
}

func (s *Simulation) runTasks(tasks []task) {
	for _, t := range tasks {
		s.runStage(t.stage, t.lo, t.hi)
	}
}

func (s *Simulation) runStages(stages []stage, lo, hi int) {
	for i := range stages {
		s.runStage(&stages[i], lo, hi)
	}
}

func (s *Simulation) runStage(st *stage, lo, hi int) {
	switch {
	case st.kernel != nil:
		base := len(s.hits)
		s.hits = st.kernel.Run(lo, hi, s.hits)
		for i, end := base, len(s.hits); i < end; i++ {
			lane := int(s.hits[i])
			s.runStages(st.then, lane, lane+1)
		}
		s.hits = s.hits[:base]
	case st.send != nil:
		for lane := lo; lane < hi; lane++ {
			s.send(st.send, lane)
		}
	case st.solver != nil:
		st.solver.solve(s.machine, s.team.workers[0], lo, hi)
	}
}

// withHandlers gives the stages of some programs and of all in ports.
func (s *Simulation) withHandlers(programs []program) (all []stage) {
	for _, p := range programs {
		all = append(all, stage{then: p.stages})
	}
	for _, in := range s.inlets {
		all = append(all, stage{then: in.stages})
	}
	return all
}

func (s *Simulation) optimiseAndCompile(steps []program) {
	var graphs []*kernel.Graph
	wanted := append(s.recordedColumns(), s.impulseColumns()...)
	for _, l := range s.lags {
		wanted = append(wanted, l.present)
	}
	for column := range s.integrated {
		wanted = append(wanted, column) // so that a state that blows up is noticed, recorded or not
	}
	eachStage(s.withHandlers(steps), func(st *stage) {
		if st.graph != nil {
			graphs = append(graphs, st.graph)
		} else if st.solver != nil {
			st.solver.eachAccess(func(c kernel.Column, _ kernel.Access) { wanted = append(wanted, c) })
		}
	})
	kernel.Prune(graphs, wanted)
	s.hoist(steps)
	s.compile(s.withHandlers(steps))
}

func (s *Simulation) compile(stages []stage) []stage {
	eachStage(stages, func(st *stage) {
		if st.graph != nil && st.kernel == nil {
			st.kernel = s.machine.Compile(st.graph)
		}
	})
	return stages
}
