package native

import "math"

const (
	never      = math.MaxInt32
	noRegister = 0xFF
	// A frame starts with room for every register, savedSize numbers each.
	savedSize  = 8
	savedTotal = 32 * savedSize
)

// place is where a value is while code is being written.
type place struct {
	reg     uint8
	home    operand // if inMemory, a copy that makes the register free to take
	spilled bool    // home is a slot, which is free again after the last use
	nextUse int32
}

// allocator keeps values in registers. When none is free, the value that is needed latest gives way.
type allocator struct {
	encoder
	places    []place
	holders   []Value // by register
	locked    uint32  // the registers that the present instruction reads
	now       int32
	slots     int
	freeSlots []operand
}

func (a *allocator) inRegister(v Value) bool { return a.places[v].reg != noRegister }

// location gives a value's register if it has one, and otherwise its home.
func (a *allocator) location(v Value) operand {
	if a.inRegister(v) {
		return register(a.places[v].reg)
	}
	return a.places[v].home
}

// vacant frees a register, and locks it.
func (a *allocator) vacant() uint8 {
	best, farthest := 0, int64(-1)
	for r, v := range a.holders {
		if a.locked>>r&1 != 0 {
			continue
		}
		if v == 0 {
			best = r
			break
		}
		distance := int64(a.places[v].nextUse - a.now)
		if a.places[v].home.inMemory {
			distance *= 4 // it needs no store
		}
		if distance > farthest {
			best, farthest = r, distance
		}
	}
	a.evict(uint8(best))
	a.locked |= 1 << best
	return uint8(best)
}

func (a *allocator) evict(r uint8) {
	v := a.holders[r]
	if v == 0 {
		return
	}
	p := &a.places[v]
	if !p.home.inMemory {
		if len(a.freeSlots) == 0 {
			a.freeSlots = append(a.freeSlots, operand{inMemory: true, reg: frameBase, offset: int32(8 * (savedTotal + a.slots*int(a.width)))})
			a.slots++
		}
		last := len(a.freeSlots) - 1
		p.home, p.spilled, a.freeSlots = a.freeSlots[last], true, a.freeSlots[:last]
		a.store(p.home, r, 0)
	}
	p.reg, a.holders[r] = noRegister, 0
}

func (a *allocator) hold(v Value, r uint8) {
	if old := a.holders[r]; old != 0 {
		a.places[old].reg = noRegister
	}
	a.places[v].reg, a.holders[r] = r, v
}

// load brings a value into a register.
func (a *allocator) load(v Value) uint8 {
	if !a.inRegister(v) {
		r := a.vacant()
		a.move(r, a.places[v].home)
		a.hold(v, r)
	}
	return a.places[v].reg
}

// dying reports whether the present instruction is the last to need a value's register.
func (a *allocator) dying(v Value) bool { return a.inRegister(v) && a.places[v].nextUse == never }

// overwritable gives a register with a value in it, for an instruction that puts its result there.
func (a *allocator) overwritable(v Value) uint8 {
	if a.dying(v) {
		return a.places[v].reg
	}
	r := a.vacant()
	a.move(r, a.location(v))
	return r
}

// destination gives a register for a result, which may be an operand's.
func (a *allocator) destination(args []Value) uint8 {
	for _, v := range args {
		if v != 0 && a.dying(v) {
			return a.places[v].reg
		}
	}
	return a.vacant()
}

// release frees what a value has, if nothing more needs it.
func (a *allocator) release(v Value) {
	p := &a.places[v]
	if p.nextUse != never {
		return
	}
	if p.reg != noRegister {
		a.holders[p.reg], p.reg = 0, noRegister
	}
	if p.spilled {
		a.freeSlots, p.spilled = append(a.freeSlots, p.home), false
	}
}

// settle puts every value in memory for good, as the head of a loop needs.
func (a *allocator) settle() {
	for r := range a.holders {
		a.evict(uint8(r))
	}
	for i := range a.places {
		a.places[i].spilled = false
	}
}
