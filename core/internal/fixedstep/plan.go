package fixedstep

import (
	"slices"
	"time"
)

// A step's tasks are sorted into rounds, in each of which none touches what another writes. The threads share a
// round's kernels. What follows from the conditions that held, and so every event and random number, is then left
// to the first thread, in the tasks' own order. So the results are those of one thread, bit for bit.

const (
	// leastShare is the work for which it pays to hand a thread a share of one round.
	leastShare = 1500 * time.Nanosecond
	// workPerThread is how much of a step it takes to start one more thread unasked.
	workPerThread = 25 * time.Microsecond
)

// plan is how a list of tasks is run.
type plan []round

// round has tasks for the first thread alone, or else a share for each of several threads.
type round struct {
	tasks  []task
	shares [][]piece
}

// piece is some lanes of a task, with those in which its condition held.
type piece struct {
	task
	hits []int32
}

// run runs one step's worth of a plan.
func (s *Simulation) run(p plan) {
	for i := range p {
		if p[i].shares == nil {
			s.runTasks(p[i].tasks)
			continue
		}
		s.team.run(p[i].shares)
		for _, share := range p[i].shares {
			for k := range share {
				for _, lane := range share[k].hits {
					s.runStages(share[k].stage.then, int(lane), int(lane)+1)
				}
			}
		}
	}
}

func (t task) duration() time.Duration {
	switch st := t.stage; {
	case st.solver != nil:
		return st.solver.duration(t.hi - t.lo)
	case st.kernel != nil && st.kernel.Divisible():
		return st.kernel.Duration(t.hi - t.lo)
	}
	return 0 // it cannot be shared
}

func totalDuration(tasks []task) (total time.Duration) {
	for _, t := range tasks {
		total += t.duration()
	}
	return total
}

func (s *Simulation) newPlan(tasks []task) (p plan) {
	tasks = slices.DeleteFunc(slices.Clone(tasks), func(t task) bool { return t.stage.graph != nil && t.stage.graph.Empty() })
	if len(s.team.workers) == 1 {
		return plan{{tasks: tasks}}
	}
	for _, independent := range sortIntoRounds(tasks) {
		total := totalDuration(independent)
		switch threads := min(len(s.team.workers), int(total/leastShare)); {
		case threads > 1:
			p = append(p, round{shares: divide(independent, threads, total)})
		case len(p) > 0 && p[len(p)-1].shares == nil:
			p[len(p)-1].tasks = append(p[len(p)-1].tasks, independent...)
		default:
			p = append(p, round{tasks: independent})
		}
	}
	return p
}

// divide cuts tasks into shares of about equal length, in their order.
func divide(tasks []task, threads int, total time.Duration) [][]piece {
	shares, done := make([][]piece, threads), time.Duration(0)
	for _, t := range tasks {
		grain := 1
		if t.stage.kernel != nil {
			t.stage.kernel.Ready()
			grain = 8 // a vector, and a cache line
		}
		length, first, lanes := max(t.duration(), 1), t.lo, t.hi-t.lo
		for t.lo < first+lanes {
			begins := done + length*time.Duration(t.lo-first)/time.Duration(lanes)
			thread := min(int(begins*time.Duration(threads)/total), threads-1)
			ends := total * time.Duration(thread+1) / time.Duration(threads)
			cut := first + int((ends-done)*time.Duration(lanes)/length)
			t.hi = min((max(cut, t.lo)/grain+1)*grain, first+lanes)
			shares[thread], t.lo = append(shares[thread], piece{task: t}), t.hi
		}
		done += length
	}
	return shares
}
