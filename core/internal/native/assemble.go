package native

import (
	"errors"
	"math"
	"slices"
)

// maxAddress keeps every offset in bytes within 32 bits.
const maxAddress = math.MaxInt32 / 8

// assembler writes a program's machine code.
type assembler struct {
	allocator
	*Program
	routine *Routine
	exits   []int // for each of routine.calls, its jump
}

// Assemble makes a program runnable at a width that the processor has. It fails where the system refuses
// executable memory, or the program reaches too far.
func (p *Program) Assemble(width Width) (*Routine, error) {
	a := &assembler{Program: p, routine: &Routine{width: width}}
	a.width, a.holders, a.code = width, make([]Value, width.registers()), make([]byte, 0, 8*len(p.nodes)+512)
	before, loop := p.schedule(width)
	order := append(before, loop...)
	nextUses := a.findUses(order)
	a.placeLeaves()
	if max(a.routine.sharedReach, a.routine.laneReach) > maxAddress {
		return nil, errors.New("the columns are too far apart for machine code")
	}
	if len(before) > 0 {
		a.markActiveLanes()
	}
	for i, v := range before {
		a.write(v, i, &nextUses[i])
	}
	a.settle()
	head := len(a.code)
	a.markActiveLanes()
	for i := len(before); i < len(order); i++ {
		a.write(order[i], i, &nextUses[i])
	}
	a.nextLanes(head)
	a.setResult(-1)
	a.ret()
	a.writeExits()
	a.routine.frameSize = savedTotal + a.slots*int(width)
	return a.routine, a.routine.install(a.code)
}

// findUses notes each value's first use, and returns for each operand of each instruction its next one.
func (a *assembler) findUses(order []Value) [][5]int32 {
	a.places = slices.Repeat([]place{{reg: noRegister, nextUse: never}}, len(a.nodes))
	nextUses := make([][5]int32, len(order))
	for i, v := range slices.Backward(order) {
		for k, arg := range a.nodes[v].args {
			nextUses[i][k] = a.places[arg].nextUse
		}
		for _, arg := range a.nodes[v].args {
			a.places[arg].nextUse = int32(i)
		}
	}
	return nextUses
}

func (a *assembler) placeLeaves() {
	r := a.routine
	var constants []float64
	for v := 1; v < len(a.nodes); v++ {
		n, home := &a.nodes[v], operand{inMemory: true, offset: int32(8 * a.nodes[v].number)}
		switch n.op {
		case constant:
			home.reg, home.offset, home.single = constantsBase, int32(8*len(constants)), a.width != AVX2
			if constants = append(constants, math.Float64frombits(n.number)); !home.single {
				x := constants[len(constants)-1]
				constants = append(constants, x, x, x)
			}
		case shared:
			home.reg, home.single, r.sharedReach = memoryBase, true, max(r.sharedReach, int(n.number))
		case column, store:
			home.reg, r.laneReach = laneBase, max(r.laneReach, int(n.number))
		case block:
			home.reg, r.blockReach = blockBase, max(r.blockReach, int(n.number))
		}
		if n.isLeaf() {
			a.places[v].home = home
		}
	}
	r.constants = aligned(len(constants) + 1) // an operation on bits reads two numbers at the least
	copy(r.constants, constants)
}

// source gives a value as an instruction's last operand, which may be in memory. Operations on bits have no form
// that reads one number, so for one lane only constants are read in place.
func (a *assembler) source(v Value, onBits bool) operand {
	at := a.location(v)
	if at.inMemory && (a.width == AVX2 && at.single || a.width == Scalar && onBits && at.reg != constantsBase) {
		return register(a.load(v))
	}
	return at
}

var binaries = [...]struct {
	code             uint8
	commutes, onBits bool
}{
	Add: {0x58, true, false}, Mul: {0x59, true, false}, Sub: {0x5C, false, false}, Div: {0x5E, false, false},
	least: {0x5D, false, false}, greatest: {0x5F, false, false},
	And: {0x54, true, true}, Or: {0x56, true, true}, addBits: {0xD4, true, true}, subBits: {0xFB, false, true},
}

// write writes the instructions of one value.
func (a *assembler) write(v Value, position int, nextUses *[5]int32) {
	n := &a.nodes[v]
	a.now, a.locked = int32(position), 0
	for k, arg := range n.args {
		if arg != 0 {
			if a.places[arg].nextUse = nextUses[k]; a.inRegister(arg) {
				a.locked |= 1 << a.places[arg].reg
			}
		}
	}
	var result uint8
	switch n.op {
	case store:
		a.writeStore(n)
	case call:
		result = a.writeCall(n)
	case mulAdd, mulSub, negMulAdd:
		result = a.writeFused(n)
	case Blend:
		result = a.writeBlend(n)
	case compare:
		result = a.writeCompare(n)
	case Sqrt, Ceil, shiftLeft, shiftRight:
		result = a.writeUnary(n)
	default:
		result = a.writeBinary(n)
	}
	for _, arg := range n.args {
		if arg != 0 {
			a.release(arg)
		}
	}
	if a.places[v].nextUse != never {
		a.hold(v, result)
	}
}

func (a *assembler) writeBinary(n *node) uint8 {
	x, y, form := n.args[0], n.args[1], binaries[n.op]
	if form.commutes && !a.inRegister(x) && a.inRegister(y) {
		x, y = y, x
	}
	op := packed(table0F, form.code)
	if !form.onBits {
		op = a.arithmetic(op)
	}
	first, second := a.load(x), a.source(y, form.onBits)
	result := a.destination(n.args[:2])
	a.vector(op, result, first, second)
	return result
}

func (a *assembler) writeUnary(n *node) uint8 {
	x := a.load(n.args[0])
	result := a.destination(n.args[:1])
	switch {
	case n.op == Sqrt && a.width == Scalar:
		a.vector(a.arithmetic(vsqrtpd), result, x, register(x))
	case n.op == Sqrt:
		a.vector(vsqrtpd, result, 0, register(x))
	case n.op == Ceil:
		a.vector(vroundpd, result, 0, register(x))
		a.bytes(0x0A) // upwards
	case n.op == shiftLeft:
		a.vector(vshiftq, 6, result, register(x))
		a.bytes(n.detail)
	default:
		a.vector(vshiftq, 2, result, register(x))
		a.bytes(n.detail)
	}
	return result
}

// writeFused chooses among the three forms, which differ in the operand that they overwrite and the one that
// may be in memory.
func (a *assembler) writeFused(n *node) uint8 {
	const form132, form213, form231 = 0x98, 0xA8, 0xB8
	x, y, term := n.args[0], n.args[1], n.args[2]
	// expendable ranks the operands by how cheaply each can be overwritten.
	expendable := func(v Value) uint8 { return 2*bit(a.dying(v)) + bit(!a.inRegister(v)) }
	if expendable(y) > expendable(x) {
		x, y = y, x
	}
	form, target, second, last := uint8(form213), x, y, term
	switch {
	case expendable(term) >= expendable(x):
		form, target, second, last = form231, term, y, x
		if !a.inRegister(y) {
			second, last = x, y
		}
	case !a.inRegister(y):
		form, second, last = form132, term, y
	}
	vvvv, rm := a.load(second), a.source(last, false)
	result := a.overwritable(target)
	a.vector(a.arithmetic(opcode{table0F38, form + 2*uint8(n.op-mulAdd), prefix66, true}), result, vvvv, rm)
	return result
}

func (a *assembler) writeCompare(n *node) uint8 {
	x, y := a.load(n.args[0]), a.source(n.args[1], false)
	result := a.destination(n.args[:2])
	if a.width != AVX512 {
		a.vector(a.arithmetic(vcmppd), result, x, y)
		a.bytes(n.detail)
		return result
	}
	a.vector(vcmppd, scratchMask, x, y)
	a.bytes(n.detail)
	a.vector(vpmovm2q, result, 0, register(scratchMask))
	return result
}

func (a *assembler) writeBlend(n *node) uint8 {
	if a.width == AVX512 {
		yes, no := a.load(n.args[1]), a.source(n.args[2], true)
		result := a.overwritable(n.args[0])
		a.vector(vpternlogq, result, yes, no)
		a.bytes(0xCA) // the truth table of a choice
		return result
	}
	mask, no, yes := a.load(n.args[0]), a.load(n.args[2]), a.source(n.args[1], true)
	result := a.destination(n.args[:3])
	a.vector(vblendvpd, result, no, yes)
	a.bytes(mask << 4)
	return result
}

func (a *assembler) writeStore(n *node) {
	to, value := operand{inMemory: true, reg: laneBase, offset: int32(8 * n.number)}, a.load(n.args[0])
	if old := a.columns[n.number]; old != 0 && a.places[old].nextUse != never {
		a.load(old)
		a.places[old].home = operand{}
	}
	a.store(to, value, activeLanes)
}

func (a *assembler) writeCall(n *node) uint8 {
	site := callSite{request: a.requests[n.number]}
	if x := n.args[callX]; x != 0 {
		site.x = a.load(x)
	}
	if y := n.args[callY]; y != 0 {
		site.y = a.load(y)
	}
	if otherwise := n.args[callOtherwise]; otherwise != 0 {
		site.result = a.overwritable(otherwise)
	} else {
		site.result = a.vacant()
	}
	if left := n.args[callLeft]; left != 0 {
		x, y, scratch := a.load(left), a.source(n.args[callRight], false), site.result
		if n.args[callOtherwise] != 0 {
			scratch = a.vacant()
		}
		a.exits = append(a.exits, a.jumpIfAny(n.detail, scratch, x, y))
	} else {
		a.exits = append(a.exits, a.jump(jump))
	}
	site.resume = len(a.code)
	a.routine.calls = append(a.routine.calls, site)
	return site.result
}

// writeExits writes the way out for each call, which saves every register in the frame, and the way back.
func (a *assembler) writeExits() {
	if len(a.exits) == 0 {
		return
	}
	saved := func(r int) operand { return operand{inMemory: true, reg: frameBase, offset: int32(8 * savedSize * r)} }
	leave := len(a.code)
	for r := range a.holders {
		a.store(saved(r), uint8(r), 0)
	}
	a.ret()
	a.routine.reentry = len(a.code)
	for r := range a.holders {
		a.move(uint8(r), saved(r))
	}
	a.markActiveLanes()
	a.resume()
	for i, exit := range a.exits {
		a.aim(exit, len(a.code))
		a.setResult(i)
		a.aim(a.jump(jump), leave)
	}
}
