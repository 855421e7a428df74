// Package kernel runs straight-line programs over flat float64 arrays, one array a variable and one lane an
// instance. A Builder makes a Graph of values, which Compile turns into a Kernel. A kernel is interpreted at first
// and becomes machine code once it has run enough to pay for that. Both give the same bits.
package kernel

import (
	"fmt"
	"os"
	"slices"

	"lemshub/core/internal/lcg"
	"lemshub/core/internal/native"
)

// Column is an array in a Machine's memory, by the address of its first element.
type Column int

// Machine is the memory and the random stream that kernels share.
type Machine struct {
	Random *lcg.Stream
	// Worker runs the kernels that are given no other.
	*Worker
	// Past answers a graph's questions about earlier times.
	Past func(slot int, time float64) float64

	width    native.Width // 0 for the portable back end alone
	memory   []float64
	size     int // of all that is allotted; memory catches up when it is next used
	snapshot []float64
	notes    []note // Compile's, kept for the next graph
}

// NewMachine makes an empty machine.
func NewMachine(random *lcg.Stream) *Machine {
	m := &Machine{Random: random}
	m.width, _ = chosenWidth()
	m.Worker = m.NewWorker()
	return m
}

// CheckBackEnd reports a choice of back end that is not known.
func CheckBackEnd() error {
	_, err := chosenWidth()
	return err
}

func chosenWidth() (native.Width, error) {
	switch choice := os.Getenv("LEMSHUB_BACKEND"); choice {
	case "", "native":
		return native.Widest(), nil
	case "avx2":
		return min(native.Widest(), native.AVX2), nil
	case "portable":
		return 0, nil
	default:
		return 0, fmt.Errorf("LEMSHUB_BACKEND is %q, and must be native, avx2 or portable", choice)
	}
}

// NewColumn allots an array of zeros. Short ones follow each other without a gap.
func (m *Machine) NewColumn(lanes int) Column {
	const line = 8 // numbers in a cache line
	if lanes >= 2*line {
		// An odd number of whole lines keeps the columns of one lane in different sets of the cache.
		m.size, lanes = (m.size+line-1)/line*line, ((lanes+line-1)/line|1)*line
	}
	m.size += lanes
	return Column(m.size - lanes)
}

// Values returns a column's first lanes. The slice is valid until another column is allotted.
func (m *Machine) Values(c Column, lanes int) []float64 {
	m.catchUp()
	return m.memory[c : int(c)+lanes]
}

func (m *Machine) catchUp() {
	if len(m.memory) < m.size+native.Overreach {
		m.grow()
	}
}

func (m *Machine) grow() {
	// The spare room saves copying the columns for a few more.
	const spare = 1 << 12
	size := m.size + native.Overreach
	if cap(m.memory) < size {
		m.memory = slices.Grow(m.memory, size-len(m.memory)+spare)
	}
	m.memory = m.memory[:size]
	m.context.Memory = m.memory
}
