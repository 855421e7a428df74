package native

import "encoding/binary"

// The general registers that machine code may use; enter fills them. It leaves all others and the stack alone.
const (
	rax           = 0  // the number of the call on return, or -1 at the end
	remainingReg  = 1  // rcx: the lanes that are left
	memoryBase    = 2  // rdx: memory[0]
	laneBase      = 6  // rsi: memory[lane]
	frameBase     = 7  // rdi: saved and spilled registers
	blockBase     = 8  // r8: the lane's place in the block
	constantsBase = 9  // r9
	resumeReg     = 10 // r10: where to go on after a call
)

// The mask registers of AVX-512.
const (
	activeLanes = 1
	scratchMask = 2
)

// operand is a vector register or a place in memory.
type operand struct {
	inMemory bool
	single   bool  // the memory holds one number for all lanes
	reg      uint8 // for memory, the base
	offset   int32
}

func register(r uint8) operand { return operand{reg: r} }

// opcode is an instruction with a VEX or EVEX prefix.
type opcode struct {
	table, code uint8
	prefix      uint8
	wide        bool // VEX.W; under EVEX it is always set
}

const (
	table0F, table0F38, table0F3A = 1, 2, 3
	prefix66, prefixF3, prefixF2  = 1, 2, 3
)

func packed(table, code uint8) opcode { return opcode{table: table, code: code, prefix: prefix66} }

var (
	vmovupdLoad  = packed(table0F, 0x10)
	vmovupdStore = packed(table0F, 0x11)
	vmovapd      = packed(table0F, 0x28)
	vmovmskpd    = packed(table0F, 0x50)
	vsqrtpd      = packed(table0F, 0x51)
	vshiftq      = packed(table0F, 0x73)
	vcmppd       = packed(table0F, 0xC2)
	vbroadcastsd = packed(table0F38, 0x19)
	vroundpd     = packed(table0F3A, 0x09)
	vpternlogq   = packed(table0F3A, 0x25)
	vblendvpd    = packed(table0F3A, 0x4B)
	vpmovm2q     = opcode{table: table0F38, code: 0x38, prefix: prefixF3}
	kxnorw       = opcode{table: table0F, code: 0x46}
	kmovw        = opcode{table: table0F, code: 0x92}
	kortestw     = opcode{table: table0F, code: 0x98}
)

// encoder writes the instructions of one width.
type encoder struct {
	width Width
	code  []byte
}

func (e *encoder) bytes(code ...byte) { e.code = append(e.code, code...) }
func (e *encoder) int32(x int)        { e.code = binary.LittleEndian.AppendUint32(e.code, uint32(x)) }

// arithmetic turns a packed instruction into its form for one number, if that is the width.
func (e *encoder) arithmetic(op opcode) opcode {
	switch {
	case e.width != Scalar:
	case op.table == table0F:
		op.prefix = prefixF2
	default:
		op.code++
	}
	return op
}

// vector writes an instruction whose operands are in the fields reg, vvvv and r/m.
func (e *encoder) vector(op opcode, reg, vvvv uint8, rm operand) { e.masked(op, reg, vvvv, rm, 0) }

// masked is vector for the lanes of a mask register, which only AVX-512 heeds.
func (e *encoder) masked(op opcode, reg, vvvv uint8, rm operand, mask uint8) {
	if e.width != AVX512 {
		e.vex(op, reg, vvvv, rm, e.width == AVX2)
		return
	}
	scale, broadcast := int32(64), rm.single && op != vbroadcastsd
	if rm.single {
		scale = 8
	}
	e.bytes(0x62,
		^(reg&8<<4|rm.reg&16<<2|rm.reg&8<<2|reg&16)&0xF0|op.table,
		0x84|^vvvv&15<<3|op.prefix,
		0x40|bit(broadcast)<<4|^vvvv&16>>1|mask,
		op.code)
	e.modRM(reg, rm, scale)
}

func (e *encoder) vex(op opcode, reg, vvvv uint8, rm operand, long bool) {
	last := ^vvvv&15<<3 | bit(long)<<2 | op.prefix
	if op.table == table0F && rm.reg < 8 {
		e.bytes(0xC5, ^reg&8<<4|last, op.code)
	} else {
		e.bytes(0xC4, ^(reg&8<<4|rm.reg&8<<2)&0xE0|op.table, bit(op.wide)<<7|last, op.code)
	}
	e.modRM(reg, rm, 1)
}

// modRM needs no SIB byte, since no base is rsp or r12. A short offset counts in units of scale.
func (e *encoder) modRM(reg uint8, rm operand, scale int32) {
	fields := reg&7<<3 | rm.reg&7
	switch short := rm.offset / scale; {
	case !rm.inMemory:
		e.bytes(0xC0 | fields)
	case int32(int8(short))*scale == rm.offset:
		e.bytes(0x40|fields, byte(short))
	default:
		e.bytes(0x80 | fields)
		e.int32(int(rm.offset))
	}
}

func bit(set bool) uint8 {
	if set {
		return 1
	}
	return 0
}

func (e *encoder) move(to uint8, from operand) {
	switch {
	case !from.inMemory:
		e.vector(vmovapd, to, 0, from)
	case from.single && e.width != Scalar:
		e.vector(vbroadcastsd, to, 0, from)
	default:
		e.vector(e.arithmetic(vmovupdLoad), to, 0, from)
	}
}

func (e *encoder) store(to operand, from, mask uint8) {
	e.masked(e.arithmetic(vmovupdStore), from, 0, to, mask)
}

// The jumps, each followed by a 32-bit distance.
var (
	jump          = []byte{0xE9}
	jumpIfNotZero = []byte{0x0F, 0x85}
	jumpIfGreater = []byte{0x0F, 0x8F}
)

// jump writes a jump and returns its end, by which aim knows it.
func (e *encoder) jump(kind []byte) int {
	e.bytes(kind...)
	e.int32(0)
	return len(e.code)
}

func (e *encoder) aim(jump, target int) {
	binary.LittleEndian.PutUint32(e.code[jump-4:], uint32(target-jump))
}

// immediate writes a 64-bit add (0), sub (5) or cmp (7) of a small number to a general register.
func (e *encoder) immediate(operation, reg uint8, x int) {
	e.bytes(0x48|reg>>3, 0x83, 0xC0|operation<<3|reg&7, byte(x))
}

func (e *encoder) setResult(x int) {
	e.bytes(0xB8) // mov eax
	e.int32(x)
}

// markActiveLanes sets the mask of the lanes that are left, by which AVX-512 needs no other loop for the last few.
func (e *encoder) markActiveLanes() {
	if e.width != AVX512 {
		return
	}
	e.vex(kxnorw, activeLanes, 0, register(0), true)
	e.immediate(7, remainingReg, int(e.width)-1)
	full := e.jump(jumpIfGreater)
	e.setResult(1)
	e.bytes(0xD3, 0xE0, 0xFF, 0xC8) // shl eax, cl; dec eax
	e.vex(kmovw, activeLanes, 0, register(rax), false)
	e.aim(full, len(e.code))
}

// nextLanes moves on, and goes back to the head of the loop if lanes are left.
func (e *encoder) nextLanes(head int) {
	e.immediate(0, laneBase, 8*int(e.width))
	e.immediate(0, blockBase, 8*int(e.width))
	e.immediate(5, remainingReg, int(e.width))
	e.aim(e.jump(jumpIfGreater), head)
}

// jumpIfAny compares, and jumps if the comparison holds in an active lane.
func (e *encoder) jumpIfAny(holds, scratch, x uint8, y operand) int {
	if e.width == AVX512 {
		e.masked(vcmppd, scratchMask, x, y, activeLanes)
		e.bytes(holds)
		e.vex(kortestw, scratchMask, 0, register(scratchMask), false)
	} else {
		e.vector(e.arithmetic(vcmppd), scratch, x, y)
		e.bytes(holds)
		e.vector(vmovmskpd, rax, 0, register(scratch))
		e.bytes(0xA8, 1<<e.width-1) // test al
	}
	return e.jump(jumpIfNotZero)
}

func (e *encoder) ret()    { e.bytes(0xC3) }
func (e *encoder) resume() { e.bytes(0x41, 0xFF, 0xE0|resumeReg&7) }
