package kernel

import (
	"math"
	"slices"
	"time"
)

// cost is roughly how many additions take as long as a value's own operation.
func (v *Value) cost() int {
	switch v.op {
	case opConstant, opLoad:
		return 0
	case opDiv, opAdvance:
		return 4
	case opExp, opPow, opCall, opFeed:
		return 24
	}
	return 1
}

// Duration guesses how long a run of many lanes takes.
func (k *Kernel) Duration(lanes int) time.Duration {
	cost := 2 * len(k.stores)
	for _, v := range k.values {
		cost += v.cost()
	}
	additionsPerNanosecond := max(4, 8*int(k.machine.width))
	return time.Duration(cost * lanes / additionsPerNanosecond)
}

// Divisible reports whether different lanes may run at the same time: the kernel draws no random number, and no
// lane reads what another writes.
func (k *Kernel) Divisible() bool {
	return !slices.ContainsFunc(k.values, func(v *Value) bool {
		return v.op == opRandom || v.op == opFeed && slices.ContainsFunc(v.feed.terms, func(t Term) bool {
			return slices.ContainsFunc(k.stores, func(store Store) bool { return store.Column == t.Column })
		})
	})
}

// Access is a way in which a kernel uses a column.
type Access uint8

// The kinds of access.
const (
	Reads Access = iota
	Writes
)

// EachAccess visits the columns that a run of the lanes lo to hi uses, each with the elements that it may reach.
func (k *Kernel) EachAccess(lo, hi int, visit func(c Column, access Access, lo, hi int)) {
	for _, v := range k.values {
		switch {
		case v.uniform || v.op == opFeed && v.feed.index != nil:
			v.eachColumn(func(c Column) { visit(c, Reads, 0, math.MaxInt) })
		case v.op == opFeed:
			for _, term := range v.feed.terms {
				visit(term.Column, Reads, int(term.Starts[lo]), int(term.Starts[hi]))
			}
		case v.op == opLoad:
			visit(v.column, Reads, lo, hi)
		}
	}
	for _, store := range k.stores {
		visit(store.Column, Writes, lo, hi)
	}
}
