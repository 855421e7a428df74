package native

import "slices"

// schedule orders the operations that are needed: those that can be done before the loop, and the others.
func (p *Program) schedule(width Width) (before, loop []Value) {
	needed := make([]bool, len(p.nodes))
	for v := len(p.nodes) - 1; v > 0; v-- {
		n := &p.nodes[v]
		if n.isLeaf() || !needed[v] && n.op != store && n.op != call {
			continue
		}
		for _, arg := range n.args {
			needed[arg] = true
		}
		if n.uniform && width != Scalar {
			before = append(before, Value(v))
		} else {
			loop = append(loop, Value(v))
		}
	}
	slices.Reverse(before)
	slices.Reverse(loop)
	if p.hasLongChains && len(loop) <= maxInterleaved {
		loop = p.interleave(loop, width.registers()-spareRegisters)
	}
	return before, loop
}

const (
	// A longer program is written in its own order, which takes half the time.
	maxInterleaved = 8000
	// spareRegisters are left for loading operands.
	spareRegisters = 3
	// lookAhead is how many of the operations that could come next are weighed.
	lookAhead = 24
)

// ticks is roughly how long a result takes, where one operation starts in each tick.
func (op Op) ticks() int32 {
	const perCycle = 3
	switch op {
	case Div, Sqrt:
		return 16 * perCycle
	case Mul, mulAdd, mulSub, negMulAdd, compare:
		return 4 * perCycle
	}
	return 2 * perCycle
}

// pending is an operation while it is being ordered.
type pending struct {
	inLoop     bool
	awaited    int32 // operands that are not yet ordered
	due        int32 // the tick at which they have their results
	uses       int32 // by operations that are not yet ordered
	dependents []Value
}

// interleave fills the waits of one chain of operations, such as an exponential, with the steps of later chains, as
// far as there are registers. The processor would do the same, but looks too short a way ahead.
func (p *Program) interleave(loop []Value, registers int) []Value {
	all, ready := p.dependencies(loop)
	// growth is how many more registers are in use after an operation.
	growth := func(v Value) int {
		n, args := int(bit(all[v].uses > 0)), &p.nodes[v].args
		for _, arg := range args {
			n -= int(bit(all[arg].inLoop && all[arg].uses == 1))
		}
		return n
	}
	order, now, live := loop[:0], int32(0), 0
	for len(ready) > 0 {
		best := 0
		for i := 1; i < min(len(ready), lookAhead) && all[ready[best]].due > now; i++ {
			if all[ready[i]].due < all[ready[best]].due && (live < registers || growth(ready[i]) <= 0) {
				best = i
			}
		}
		v := ready[best]
		copy(ready[1:], ready[:best])
		order, ready, now, live = append(order, v), ready[1:], max(now, all[v].due)+1, live+int(bit(all[v].uses > 0))
		for _, arg := range p.nodes[v].args {
			if all[arg].uses--; all[arg].inLoop && all[arg].uses == 0 {
				live--
			}
		}
		for _, next := range all[v].dependents {
			all[next].due = max(all[next].due, now+p.nodes[v].op.ticks())
			if all[next].awaited--; all[next].awaited == 0 {
				at, _ := slices.BinarySearch(ready, next)
				ready = slices.Insert(ready, at, next)
			}
		}
	}
	return order
}

// dependencies links each operation to those that wait for it, and lists those that wait for none.
func (p *Program) dependencies(loop []Value) (all []pending, ready []Value) {
	all, room := make([]pending, len(p.nodes)), make([]Value, 2*len(p.nodes))
	var lastOrdered Value
	for _, v := range loop {
		n := &p.nodes[v]
		await := func(first Value) {
			if all[first].inLoop {
				all[first].dependents = append(all[first].dependents, v)
				all[v].awaited++
			}
		}
		for _, arg := range n.args {
			await(arg)
			all[arg].uses++
		}
		if n.ordered {
			await(lastOrdered)
			lastOrdered = v
		}
		if all[v].inLoop, all[v].dependents = true, room[2*v:][:0:2]; all[v].awaited == 0 {
			ready = append(ready, v)
		}
	}
	return all, ready
}
