package kernel

import (
	"math"
	"slices"
)

// vectorFrom is the number of lanes from which a loop for each instruction beats running lane by lane.
const vectorFrom = 4

// Run executes the kernel for lanes lo to hi. If the graph has a result, the lanes in which it holds are
// appended to hits. A kernel with several random draws keeps their order only if it is run one lane at a time.
func (k *Kernel) Run(lo, hi int, hits []int32) []int32 {
	m, test := k.machine, k.hasResult
	if len(k.prologue) > 0 {
		m.runScalar(k.prologue, 0)
	}
	for ; hi-lo >= vectorFrom; lo += min(blockSize, hi-lo) {
		n := min(blockSize, hi-lo)
		m.runVector(k.body, lo, n)
		if test {
			result, mask := m.strided(k.result, lo, n)
			for i := range n {
				if result[i&mask] != 0 {
					hits = append(hits, int32(lo+i))
				}
			}
		}
	}
	for ; lo < hi; lo++ {
		m.runScalar(k.body, lo)
		if test && m.memory[k.result.address+lo&k.result.column] != 0 {
			hits = append(hits, int32(lo))
		}
	}
	return hits
}

// RunChanging is Run for a graph without a result. It reports whether any stored value changed.
func (k *Kernel) RunChanging(lo, hi int) bool {
	m := k.machine
	m.snapshot = m.snapshot[:0]
	for _, c := range k.written {
		m.snapshot = append(m.snapshot, m.Values(c, hi)[lo:]...)
	}
	k.Run(lo, hi, nil)
	for i, c := range k.written {
		if !slices.EqualFunc(m.snapshot[i*(hi-lo):][:hi-lo], m.Values(c, hi)[lo:], sameBits) {
			return true
		}
	}
	return false
}

func sameBits(a, b float64) bool { return math.Float64bits(a) == math.Float64bits(b) }

func finite(x float64) bool { return math.Abs(x) <= math.MaxFloat64 }

func truth(holds bool) float64 {
	if holds {
		return 1
	}
	return 0
}

func (m *Machine) noteOverflow(in *instruction, lane int, old float64) {
	if finite(old) {
		m.Overflows = append(m.Overflows, Overflow{in.column, lane})
	}
}
