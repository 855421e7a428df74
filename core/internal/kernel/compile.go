package kernel

import (
	"slices"

	"lemshub/core/expr"
)

// operand is a place in memory. A column moves with the first lane of a block; a temporary holds one block;
// a scalar is the same for all lanes.
type operand struct {
	address int
	column  int // all ones for a column, else zero: a mask for the lane
	scalar  bool
}

type instruction struct {
	op         opcode
	d, a, b, c operand
	column     Column
	index      []int32
	function   func(float64) float64
}

// Kernel is a compiled Graph.
type Kernel struct {
	machine   *Machine
	prologue  []instruction // the values that are the same in all lanes
	body      []instruction
	result    operand
	hasResult bool
	written   []Column
}

// compiler places each value and orders the stores, so that none overwrites a value that is still to be read.
type compiler struct {
	*Kernel
	places  map[*Value]operand
	uses    map[*Value]int    // by instructions and stores that are yet to be emitted
	loads   map[Column]*Value // each written column's old value
	waiting map[*Value][]Column
	blocked []Store
	inTemp  map[*Value]int
	free    []int
	temps   int
}

// Compile makes a graph runnable.
func (m *Machine) Compile(g *Graph) *Kernel {
	c := &compiler{
		Kernel: &Kernel{machine: m}, places: map[*Value]operand{}, uses: map[*Value]int{},
		loads: map[Column]*Value{}, waiting: map[*Value][]Column{}, inTemp: map[*Value]int{},
	}
	roots := g.effects()
	for _, store := range g.Stores {
		if v := store.Value; v.op != opLoad || v.uniform || v.column != store.Column {
			roots, c.written = append(roots, v), append(c.written, store.Column)
			c.waiting[v] = append(c.waiting[v], store.Column)
			c.uses[v]++
		}
	}
	if g.result != nil {
		c.uses[g.result]++
	}
	for _, v := range g.values {
		v.live = false
	}
	markLive(roots, func(Column) []*Value { return nil })
	live := slices.DeleteFunc(slices.Clone(g.values), func(v *Value) bool { return !v.live })
	for _, v := range live {
		for _, arg := range v.args {
			c.uses[arg]++
		}
		if v.op == opLoad && !v.uniform {
			c.loads[v.column] = v
		}
	}
	for _, v := range live {
		c.emit(v)
	}
	c.finishStores()
	c.result, c.hasResult = c.places[g.result], g.result != nil
	m.materialise()
	return c.Kernel
}

func columnOperand(c Column) operand { return operand{address: int(c), column: -1} }

func (c *compiler) emit(v *Value) {
	switch {
	case v.op == opConstant:
		c.places[v] = operand{address: c.machine.constant(v.number), scalar: true}
	case v.op == opLoad && v.uniform:
		c.places[v] = operand{address: int(v.column), scalar: true}
	case v.op == opLoad:
		c.places[v] = columnOperand(v.column)
	default:
		in := instruction{
			op: v.op, a: c.places[v.args[0]], b: c.places[v.args[1]], c: c.places[v.args[2]],
			column: v.column, index: v.index, function: expr.Function(v.function),
		}
		for _, arg := range v.args {
			c.release(arg)
		}
		if v.uniform {
			in.d = operand{address: int(c.machine.NewColumn(1)), scalar: true}
			c.prologue = append(c.prologue, in)
		} else {
			in.d = c.destination(v)
			c.body = append(c.body, in)
		}
		c.places[v] = in.d
	}
	for _, column := range c.waiting[v] {
		c.blocked = append(c.blocked, Store{column, v})
	}
	delete(c.waiting, v)
	c.flushStores()
}

// destination is the value's own column if that is free to be written, which saves a copy.
func (c *compiler) destination(v *Value) operand {
	if i := slices.IndexFunc(c.waiting[v], c.writable); i >= 0 {
		column := c.waiting[v][i]
		c.waiting[v] = slices.Delete(c.waiting[v], i, i+1)
		c.uses[v]--
		return columnOperand(column)
	}
	return c.newTemp(v)
}

func (c *compiler) writable(column Column) bool {
	old := c.loads[column]
	return old == nil || c.uses[old] == 0
}

func (c *compiler) newTemp(v *Value) operand {
	if len(c.free) == 0 {
		c.free = append(c.free, c.machine.temp(c.temps))
		c.temps++
	}
	c.inTemp[v], c.free = c.free[len(c.free)-1], c.free[:len(c.free)-1]
	return operand{address: c.inTemp[v]}
}

func (c *compiler) release(v *Value) {
	c.uses[v]--
	if address, ok := c.inTemp[v]; ok && c.uses[v] == 0 {
		c.free = append(c.free, address)
	}
}

func (c *compiler) flushStores() {
	for {
		i := slices.IndexFunc(c.blocked, func(store Store) bool { return c.writable(store.Column) })
		if i < 0 {
			return
		}
		store := c.blocked[i]
		c.blocked = slices.Delete(c.blocked, i, i+1)
		c.body = append(c.body, instruction{op: opCopy, d: columnOperand(store.Column), a: c.places[store.Value]})
		c.release(store.Value)
	}
}

// finishStores ends the stores that wait for each other, as in a swap, by moving an old value out of the way.
func (c *compiler) finishStores() {
	for len(c.blocked) > 0 {
		column := c.blocked[0].Column
		old := c.loads[column]
		c.places[old] = c.newTemp(old)
		c.body = append(c.body, instruction{op: opCopy, d: c.places[old], a: columnOperand(column)})
		delete(c.loads, column)
		c.flushStores()
	}
}
