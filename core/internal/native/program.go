// Package native turns a straight-line program over arrays into amd64 machine code, and runs it. A Program is a list
// of operations that the processor has; Assemble gives them registers and puts them in a loop over the lanes.
package native

import "math"

// Op is an operation on the numbers of one lane.
type Op uint8

// The operations. A mask has all bits set where something holds, and none elsewhere.
const (
	constant Op = iota
	shared
	column
	block

	Add
	Sub
	Mul
	Div
	Sqrt
	Ceil
	And
	Or
	Blend // of a mask, the value where it holds and the value elsewhere
	least // the second operand if either is NaN; so is greatest
	greatest
	mulAdd    // a*b + c, rounded once
	mulSub    // a*b - c
	negMulAdd // c - a*b
	addBits
	subBits
	shiftLeft
	shiftRight
	compare
	store
	call
)

// Predicate is a comparison, by the processor's number for it.
type Predicate uint8

// The comparisons. Only those that begin with Not hold for NaN.
const (
	Equal     Predicate = 0
	Less      Predicate = 1
	LessEq    Predicate = 2
	notNumber Predicate = 3
	NotEqual  Predicate = 4
	NotLess   Predicate = 5
	NotLessEq Predicate = 6
)

// Value is a number in each lane. The zero Value is none.
type Value int32

type node struct {
	op      Op
	detail  uint8 // a predicate, or the length of a shift
	uniform bool  // the same in all lanes
	ordered bool  // a call that keeps its place among such calls
	args    [5]Value
	number  uint64 // a constant's bits, an address, or a call's place in Program.requests
}

func (n *node) isLeaf() bool { return n.op <= block }

// Program is the work of one lane. It reads every column as it was before any store.
type Program struct {
	nodes     []node
	constants map[uint64]Value
	columns   map[uint64]Value
	requests  []any

	hasLongChains bool
}

// NewProgram starts an empty program, with room for about so many operations.
func NewProgram(size int) *Program {
	return &Program{nodes: make([]node, 1, size+1), constants: map[uint64]Value{}, columns: map[uint64]Value{}}
}

func (p *Program) add(n node) Value {
	p.nodes = append(p.nodes, n)
	return Value(len(p.nodes) - 1)
}

func (p *Program) once(known map[uint64]Value, n node) Value {
	v := known[n.number]
	if v == 0 {
		v = p.add(n)
		known[n.number] = v
	}
	return v
}

func (p *Program) bits(bits uint64) Value {
	return p.once(p.constants, node{op: constant, uniform: true, number: bits})
}

// Number makes a constant.
func (p *Program) Number(x float64) Value { return p.bits(math.Float64bits(x)) }

// Column reads memory[address+lane].
func (p *Program) Column(address int) Value {
	return p.once(p.columns, node{op: column, number: uint64(address)})
}

// Shared reads memory[address], which the program must not write.
func (p *Program) Shared(address int) Value {
	return p.add(node{op: shared, uniform: true, number: uint64(address)})
}

// Block reads Context.Block[address+i] in the i-th lane of a run.
func (p *Program) Block(address int) Value { return p.add(node{op: block, number: uint64(address)}) }

// Store writes memory[address+lane]. No address may be written twice.
func (p *Program) Store(address int, v Value) {
	p.add(node{op: store, args: [5]Value{v}, number: uint64(address)})
}

// Apply makes an operation.
func (p *Program) Apply(op Op, args ...Value) Value { return p.detailed(op, 0, args...) }

func (p *Program) detailed(op Op, detail uint8, args ...Value) Value {
	n := node{op: op, detail: detail, uniform: true}
	for i, arg := range args {
		n.args[i], n.uniform = arg, n.uniform && p.nodes[arg].uniform
	}
	return p.add(n)
}

// Compare makes a mask.
func (p *Program) Compare(holds Predicate, x, y Value) Value {
	return p.detailed(compare, uint8(holds), x, y)
}

// Abs is the absolute value.
func (p *Program) Abs(x Value) Value { return p.Apply(And, x, p.bits(math.MaxInt64)) }

// Call leaves the machine code for Helper.Help, which does what is rare or has no instruction.
type Call struct {
	Request any
	X, Y    Value // the operands, if any
	// If Left is given, the call is made only for the groups of lanes in one of which the comparison holds.
	When        Predicate
	Left, Right Value
	Otherwise   Value // the result where no call is made
	// Pure says that the result depends on the operands alone, and nothing else happens. Other calls keep their order.
	Pure bool
}

// The places of a call's operands.
const (
	callX = iota
	callY
	callLeft
	callRight
	callOtherwise
)

// Call makes a call, and returns its result.
func (p *Program) Call(c Call) Value {
	n := node{op: call, detail: uint8(c.When), uniform: c.Pure, ordered: !c.Pure, args: [5]Value{c.X, c.Y, c.Left, c.Right, c.Otherwise}, number: uint64(len(p.requests))}
	for _, arg := range n.args {
		n.uniform = n.uniform && (arg == 0 || p.nodes[arg].uniform)
	}
	p.requests = append(p.requests, c.Request)
	return p.add(n)
}
