package fixedstep

import (
	"runtime"
	"sync"
	"sync/atomic"

	"lemshub/core/internal/kernel"
)

// A round takes microseconds, and waking a goroutine as long; so a thread that waits first looks again and
// again, then lets others run between looks, and only then sleeps.
const spinsBeforeYielding, spinsBeforeSleeping = 20_000, 25_000

// team is the threads of a run. The first worker is the caller's.
type team struct {
	machine *kernel.Machine
	workers []*worker
	_       [64]byte // keeps what follows in a cache line of its own
	pending atomic.Int32
	_       [64]byte
}

// worker is one thread's scratch space and letter box.
type worker struct {
	*kernel.Worker
	rows    []cableRow
	numbers []float64

	_      [64]byte
	share  atomic.Pointer[[]piece] // whoever takes it out runs it
	asleep atomic.Bool
	wake   chan struct{}
	_      [64]byte
}

func newTeam(m *kernel.Machine) *team {
	return &team{machine: m, workers: []*worker{{Worker: m.Worker}}}
}

// staff adds the workers for a step's tasks: as many as were asked for, or for 0 as many as the step keeps busy.
func (t *team) staff(threads int, tasks []task) {
	if threads == 1 {
		return
	}
	if threads <= 0 {
		threads = int(totalDuration(tasks) / workPerThread)
	}
	for len(t.workers) < min(threads, runtime.GOMAXPROCS(0)) {
		t.workers = append(t.workers, &worker{Worker: t.machine.NewWorker(), wake: make(chan struct{}, 1)})
	}
}

// start starts the threads, and returns the function that ends them.
func (t *team) start() (stop func()) {
	var running sync.WaitGroup
	for _, w := range t.workers[1:] {
		running.Go(func() { t.serve(w) })
	}
	return func() {
		for _, w := range t.workers[1:] {
			close(w.wake)
		}
		running.Wait()
	}
}

func (t *team) serve(w *worker) {
	for spins := 0; ; spins++ {
		switch {
		case w.share.Load() != nil:
			t.take(w, w)
			spins = 0
		case spins > spinsBeforeSleeping:
			// A share that comes just before this is taken back by the first thread, and the next one wakes us.
			w.asleep.Store(true)
			if _, open := <-w.wake; !open {
				return
			}
			spins = 0
		case spins > spinsBeforeYielding:
			runtime.Gosched()
		}
	}
}

// run returns when all shares are done. The caller takes over those that their threads have not begun, so that a
// busy machine is not waited for.
func (t *team) run(shares [][]piece) {
	first, others := t.workers[0], t.workers[1:len(shares)]
	t.pending.Store(int32(len(others)))
	for i, w := range others {
		w.share.Store(&shares[i+1])
		if w.asleep.Load() && w.asleep.Swap(false) {
			w.wake <- struct{}{}
		}
	}
	t.work(first, shares[0])
	for _, w := range others {
		t.take(first, w)
	}
	for spins := 0; t.pending.Load() > 0; spins++ {
		if spins > spinsBeforeYielding {
			runtime.Gosched()
		}
	}
	for _, w := range others {
		if len(w.Overflows) > 0 {
			first.Overflows, w.Overflows = append(first.Overflows, w.Overflows...), nil
		}
	}
}

func (t *team) take(w, from *worker) {
	if share := from.share.Swap(nil); share != nil {
		t.work(w, *share)
		t.pending.Add(-1)
	}
}

func (t *team) work(w *worker, share []piece) {
	for i := range share {
		if p := &share[i]; p.stage.kernel != nil {
			p.hits = w.Run(p.stage.kernel, p.lo, p.hi, p.hits[:0])
		} else {
			p.stage.solver.solve(t.machine, w, p.lo, p.hi)
		}
	}
}
