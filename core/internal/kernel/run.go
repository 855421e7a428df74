package kernel

import (
	"math"
	"slices"

	"lemshub/core/internal/native"
)

const (
	// vectorFrom is the number of lanes from which the interpreter's loop for each instruction beats running
	// lane by lane.
	vectorFrom = 4
	// runLanes is how many lanes run at a time. Their feeds stay in the first-level cache, and machine code
	// returns within microseconds.
	runLanes   = 512
	feedStride = runLanes + native.Overreach
)

// Worker is what one goroutine needs to run kernels.
type Worker struct {
	// Overflows lists the lanes in which an integration step turned a finite value into one that is not.
	// The caller empties it.
	Overflows []Overflow

	machine *Machine
	hits    []int32
	feeds   []float64
	spaces  [spaceCount][]float64
	context native.Context
}

// Overflow is one lane of a column that is being integrated.
type Overflow struct {
	Column Column
	Lane   int
}

// NewWorker makes a worker. Several may run at once on lanes that do not meet, if their kernels are Ready and
// Divisible.
func (m *Machine) NewWorker() *Worker {
	w := &Worker{machine: m, feeds: make([]float64, feedStride)}
	w.context.Helper = (*helper)(w)
	return w
}

// Run executes the kernel for lanes lo to hi. If the graph has a result, the lanes in which it holds are
// appended to hits. A kernel with several random draws keeps their order only if it is run one lane at a time.
func (k *Kernel) Run(lo, hi int, hits []int32) []int32 {
	w := k.machine.Worker
	k.machine.catchUp()
	if hi-lo == 1 && k.scalar.routine != nil && len(k.feeds) == 0 { // for one cell, the rest takes as long as the code
		w.hits, w.context.Block = hits, w.feeds
		k.scalar.routine.Run(&w.context, lo, hi)
		return w.hits
	}
	if t := k.tierFor(hi - lo); t.routine == nil && !t.refused {
		k.warm(t, hi-lo)
	}
	return w.Run(k, lo, hi, hits)
}

// Run is Kernel.Run on this worker.
func (w *Worker) Run(k *Kernel, lo, hi int, hits []int32) []int32 {
	if len(w.feeds) < len(k.feeds)*feedStride {
		w.feeds = make([]float64, len(k.feeds)*feedStride)
	}
	w.hits, w.context.Memory = hits, w.machine.memory
	for ; lo < hi; lo += runLanes {
		end := min(lo+runLanes, hi)
		for i, f := range k.feeds {
			f.fill(w.feeds[i*feedStride:][:end-lo], w.machine.memory, lo)
		}
		rest := lo
		if n := end - lo; n > 1 && k.vector.routine != nil {
			if rest = end; w.machine.width == native.AVX2 {
				rest -= n % int(native.AVX2)
			}
			w.context.Block = w.feeds
			k.vector.routine.Run(&w.context, lo, rest)
		}
		switch {
		case rest == end:
		case k.scalar.routine != nil:
			w.context.Block = w.feeds[rest-lo:]
			k.scalar.routine.Run(&w.context, rest, end)
		default:
			w.interpret(k, w.feeds[rest-lo:], rest, end)
		}
	}
	return w.hits
}

func (w *Worker) interpret(k *Kernel, feeds []float64, lo, hi int) {
	temps := k.temps
	if hi-lo >= vectorFrom {
		temps *= blockSize
	}
	if len(w.spaces[inTemps]) < temps {
		w.spaces[inTemps] = make([]float64, temps)
	}
	if len(w.spaces[inUniforms]) < len(k.prologue) {
		w.spaces[inUniforms] = make([]float64, len(k.prologue))
	}
	w.spaces[inShared], w.spaces[inConstants] = w.machine.memory, k.constants
	w.runScalar(k.prologue, 0)
	for lane, n := lo, 0; lane < hi; lane += n {
		w.spaces[inColumns], w.spaces[inFeeds] = w.machine.memory[lane:], feeds[lane-lo:]
		if n = min(blockSize, hi-lane); n < vectorFrom {
			n = 1
			if w.runScalar(k.body, lane); k.test != nil && *w.at(k.result) != 0 {
				w.hits = append(w.hits, int32(lane))
			}
		} else if w.runVector(k.body, lane, n); k.test != nil {
			result, mask := w.strided(k.result, n)
			for i := range n {
				if result[i&mask] != 0 {
					w.hits = append(w.hits, int32(lane+i))
				}
			}
		}
	}
}

// RunChanging is Run for a graph without a result. It reports whether any stored value changed.
func (k *Kernel) RunChanging(lo, hi int) bool {
	m, changed := k.machine, false
	for ; lo < hi; lo += runLanes {
		end := min(lo+runLanes, hi)
		m.snapshot = m.snapshot[:0]
		for _, store := range k.stores {
			m.snapshot = append(m.snapshot, m.Values(store.Column, end)[lo:]...)
		}
		k.Run(lo, end, nil)
		for i, store := range k.stores {
			changed = changed || !slices.EqualFunc(m.snapshot[i*(end-lo):][:end-lo], m.Values(store.Column, end)[lo:], same)
		}
	}
	return changed
}

// same tells 0 from -0, but no NaN from another.
func same(a, b float64) bool {
	return math.Float64bits(a) == math.Float64bits(b) || math.IsNaN(a) && math.IsNaN(b)
}

func finite(x float64) bool { return math.Abs(x) <= math.MaxFloat64 }

func truth(holds bool) float64 {
	if holds {
		return 1
	}
	return 0
}

func (w *Worker) noteOverflow(c Column, lane int, old float64) {
	if finite(old) {
		w.Overflows = append(w.Overflows, Overflow{c, lane})
	}
}
