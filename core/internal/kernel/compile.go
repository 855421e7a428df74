package kernel

import (
	"slices"

	"lemshub/core/expr"
	"lemshub/core/internal/native"
)

// space is one of the arrays that instructions name.
type space uint8

const (
	inShared   space = iota // the machine's memory
	inColumns               // the same, from the present lane on
	inFeeds                 // the worker's block of each feed, from the present lane on
	inTemps                 // a number, or a block of them, for each temporary
	inUniforms              // what the prologue computes
	inConstants
	spaceCount = 8
)

type operand struct {
	address int
	space   space
}

type instruction struct {
	op         opcode
	d, a, b, c operand
	column     Column
	function   func(float64) float64
}

// Kernel is a compiled Graph.
type Kernel struct {
	machine *Machine
	values  []*Value // those that are needed, operands first
	stores  []Store  // those that change something
	test    *Value
	feeds   []*feed

	// For the interpreter:
	prologue  []instruction // the values that are the same in all lanes
	body      []instruction
	result    operand
	constants []float64
	temps     int

	scalar, vector tier
}

// tier is a kernel's machine code of one width, or how much has been interpreted without it.
type tier struct {
	routine *native.Routine
	work    int
	refused bool
}

// compiler places each value and orders the stores, so that none overwrites a value that is still to be read.
type compiler struct {
	*Kernel
	notes []note            // by Value.id
	loads map[Column]*Value // each column's old value
	due   []Store           // those whose columns have become free
	free  []int
}

type note struct {
	place     operand
	uses      int // by instructions and stores that are yet to be emitted
	waiting   []Column
	successor *Value // for a column's old value, the new one that waits for its last use
}

// Compile makes a graph runnable.
func (m *Machine) Compile(g *Graph) *Kernel {
	m.notes = append(m.notes[:0], make([]note, len(g.values)+1)...)
	c := &compiler{Kernel: &Kernel{machine: m, test: g.result}, notes: m.notes, loads: map[Column]*Value{}}
	roots := g.effects()
	for _, store := range g.Stores {
		if v := store.Value; v.op != opLoad || v.uniform || v.column != store.Column {
			roots, c.stores = append(roots, v), append(c.stores, store)
			c.notes[v.id].waiting = append(c.notes[v.id].waiting, store.Column)
			c.notes[v.id].uses++
		}
	}
	c.noteOf(g.result).uses++
	c.values = g.needed(roots)
	for _, v := range c.values {
		for _, arg := range v.args {
			c.noteOf(arg).uses++
		}
		if v.op == opLoad && !v.uniform {
			c.loads[v.column] = v
		}
	}
	c.body = make([]instruction, 0, len(c.values))
	for _, v := range c.values {
		c.emit(v)
	}
	c.finishStores()
	c.result = c.noteOf(g.result).place
	return c.Kernel
}

// needed lists some values with all that they are computed from, operands first.
func (g *Graph) needed(roots []*Value) []*Value {
	for _, v := range g.values {
		v.live = false
	}
	needed := make([]*Value, 0, markLive(slices.Clone(roots), func(Column) []*Value { return nil }))
	for _, v := range g.values {
		if v.live {
			needed = append(needed, v)
		}
	}
	return needed
}

func (c *compiler) noteOf(v *Value) *note {
	if v == nil {
		return &c.notes[0]
	}
	return &c.notes[v.id]
}

func columnOperand(c Column) operand { return operand{int(c), inColumns} }

func (c *compiler) emit(v *Value) {
	n := c.noteOf(v)
	switch {
	case v.op == opConstant:
		n.place, c.constants = operand{len(c.constants), inConstants}, append(c.constants, v.number)
	case v.op == opFeed:
		n.place, c.feeds = operand{len(c.feeds) * feedStride, inFeeds}, append(c.feeds, v.feed)
	case v.op == opLoad && v.uniform:
		n.place = operand{int(v.column), inShared}
	case v.op == opLoad:
		n.place = columnOperand(v.column)
	default:
		in := instruction{op: v.op, a: c.noteOf(v.args[0]).place, b: c.noteOf(v.args[1]).place, c: c.noteOf(v.args[2]).place, column: v.column}
		if v.op == opCall {
			in.function = expr.Function(v.function)
		}
		for _, arg := range v.args {
			c.release(arg)
		}
		if v.uniform {
			in.d = operand{len(c.prologue), inUniforms}
			c.prologue = append(c.prologue, in)
		} else {
			in.d = c.destination(n)
			c.body = append(c.body, in)
		}
		n.place = in.d
	}
	for _, column := range n.waiting {
		if c.writable(column) {
			c.due = append(c.due, Store{column, v})
		} else {
			c.noteOf(c.loads[column]).successor = v
		}
	}
	c.flushStores()
}

// destination is the value's own column if that is free to be written, which saves a copy.
func (c *compiler) destination(n *note) operand {
	if i := slices.IndexFunc(n.waiting, c.writable); i >= 0 {
		column := n.waiting[i]
		n.waiting = slices.Delete(n.waiting, i, i+1)
		n.uses--
		return columnOperand(column)
	}
	return c.newTemp()
}

func (c *compiler) writable(column Column) bool {
	old := c.loads[column]
	return old == nil || c.noteOf(old).uses == 0
}

func (c *compiler) newTemp() operand {
	if len(c.free) == 0 {
		c.temps++
		return operand{c.temps - 1, inTemps}
	}
	last := c.free[len(c.free)-1]
	c.free = c.free[:len(c.free)-1]
	return operand{last, inTemps}
}

func (c *compiler) release(v *Value) {
	n := c.noteOf(v)
	if n.uses--; n.uses > 0 {
		return
	}
	if n.place.space == inTemps {
		c.free = append(c.free, n.place.address)
	}
	c.giveWay(v)
}

// giveWay lets the store go ahead that waits for a column's old value, if one does.
func (c *compiler) giveWay(old *Value) {
	if n := c.noteOf(old); n.successor != nil {
		c.due, n.successor = append(c.due, Store{old.column, n.successor}), nil
	}
}

func (c *compiler) flushStores() {
	for i := 0; i < len(c.due); i++ {
		store := c.due[i]
		c.body = append(c.body, instruction{op: opCopy, d: columnOperand(store.Column), a: c.noteOf(store.Value).place})
		c.release(store.Value)
	}
	c.due = c.due[:0]
}

// finishStores ends the stores that wait for each other, as in a swap, by moving an old value out of the way.
func (c *compiler) finishStores() {
	for _, store := range c.stores {
		if old := c.loads[store.Column]; c.noteOf(old).successor != nil {
			c.noteOf(old).place = c.newTemp()
			c.body = append(c.body, instruction{op: opCopy, d: c.noteOf(old).place, a: columnOperand(store.Column)})
			c.giveWay(old)
			c.flushStores()
		}
	}
}
