// Package kernel runs straight-line programs over flat float64 arrays, one array a variable and one lane an
// instance. A Builder makes a Graph of values, which Compile turns into a Kernel for the back end.
package kernel

import (
	"math"
	"slices"

	"lemshub/core/internal/lcg"
)

// blockSize is how many lanes one instruction covers at a time: enough to hide its dispatch, and few enough
// that the temporaries stay in the first-level cache.
const blockSize = 128

// Column is an array in a Machine's memory, by the address of its first element.
type Column int

// Machine is the memory and the random stream that kernels share.
type Machine struct {
	Random *lcg.Stream
	// Overflows lists the lanes in which an integration step turned a finite value into one that is not.
	// The caller empties it.
	Overflows []Overflow
	// Past answers a graph's questions about earlier times.
	Past func(slot int, time float64) float64

	memory    []float64
	size      int // of all that is allotted; memory catches up when it is next used
	constants map[uint64]int
	temps     []int // shared by all kernels, since none is interrupted
	snapshot  []float64
}

// Overflow is one lane of a column that is being integrated.
type Overflow struct {
	Column Column
	Lane   int
}

// NewMachine makes an empty machine.
func NewMachine(random *lcg.Stream) *Machine {
	return &Machine{Random: random, constants: map[uint64]int{}}
}

// NewColumn allots an array of zeros.
func (m *Machine) NewColumn(lanes int) Column {
	m.size += lanes
	return Column(m.size - lanes)
}

// Values returns a column's first lanes. The slice is valid until something else is allotted or compiled.
func (m *Machine) Values(c Column, lanes int) []float64 {
	if len(m.memory) < m.size {
		m.materialise()
	}
	return m.memory[c : int(c)+lanes]
}

func (m *Machine) materialise() {
	// The spare room saves copying the columns when kernels add their constants and temporaries.
	const spare = 1 << 15
	if cap(m.memory) < m.size {
		m.memory = slices.Grow(m.memory, m.size-len(m.memory)+spare)
	}
	m.memory = m.memory[:m.size]
}

func (m *Machine) constant(x float64) int {
	address, known := m.constants[math.Float64bits(x)]
	if !known {
		c := m.NewColumn(1)
		m.Values(c, 1)[0] = x
		address = int(c)
		m.constants[math.Float64bits(x)] = address
	}
	return address
}

func (m *Machine) temp(i int) int {
	for len(m.temps) <= i {
		m.temps = append(m.temps, int(m.NewColumn(blockSize)))
	}
	return m.temps[i]
}
