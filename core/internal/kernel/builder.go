package kernel

import (
	"math"
	"slices"

	"lemshub/core/expr"
)

type opcode uint8

const (
	opConstant opcode = iota
	opLoad
	opCopy
	opAdd
	opSub
	opMul
	opDiv
	opLess
	opLessEq
	opEqual
	opNotEqual
	opAnd
	opOr
	opPow
	opExp
	opCall
	opSelect  // b if a holds, else c
	opAdvance // a + b*c, noting overflow
	opRandom  // a times a draw where b holds
	opPast    // Machine.Past of the slot in column, at the time a
	opFeed    // numbers from another population
)

var opcodes = map[expr.Op]opcode{
	expr.Add: opAdd, expr.Sub: opSub, expr.Mul: opMul, expr.Div: opDiv, expr.Pow: opPow,
	expr.Less: opLess, expr.LessEq: opLessEq, expr.Equal: opEqual, expr.NotEqual: opNotEqual, expr.And: opAnd, expr.Or: opOr,
}

// Value is a number in each lane. Truth values are 1 and 0.
type Value struct {
	op       opcode
	uniform  bool // the same in every lane
	live     bool
	tags     Tags
	id       int32 // its place among the builder's values, from 1
	args     [3]*Value
	number   float64
	column   Column
	feed     *feed
	function string
}

// Tags are marks that a caller puts on what it loads. A value has the tags of all that it is computed from.
type Tags uint8

// Tags returns the value's tags.
func (v *Value) Tags() Tags { return v.tags }

// Constant returns the value's number, if it is known before the run.
func (v *Value) Constant() (float64, bool) { return v.number, v.op == opConstant }

func (v *Value) is(x float64) bool { return v.op == opConstant && v.number == x }

// valueKey identifies a computation, so that it is made only once.
type valueKey struct {
	kind   int32
	args   [3]int32
	detail uint64
}

// Store is the last value that a graph gives a column.
type Store struct {
	Column Column
	Value  *Value
}

// Graph is one straight-line program. It reads columns as they were when it began.
type Graph struct {
	Stores []Store
	Draws  int // how many places draw a random number
	values []*Value
	result *Value
}

// Builder makes a Graph. It folds constants and shares equal computations, but never changes a result's rounding.
type Builder struct {
	graph     *Graph
	made      map[valueKey]*Value
	stored    map[Column]int // place in graph.Stores
	spare     []Value        // allotted many at a time
	functions []string
	feeds     []*Value
}

// NewBuilder starts an empty graph.
func NewBuilder() *Builder {
	return &Builder{graph: &Graph{}, made: map[valueKey]*Value{}, stored: map[Column]int{}}
}

// Finish returns the graph. If result is not nil, the kernel can report the lanes in which it holds.
func (b *Builder) Finish(result *Value) *Graph {
	b.graph.result = result
	return b.graph
}

// Empty reports whether running the graph would do nothing.
func (g *Graph) Empty() bool { return len(g.Stores) == 0 && g.Draws == 0 && g.result == nil }

func (b *Builder) add(v Value) *Value {
	key := valueKey{kind: int32(v.op), detail: math.Float64bits(v.number) | uint64(v.column)}
	if v.uniform {
		key.kind = ^key.kind
	}
	if v.op == opCall {
		if !slices.Contains(b.functions, v.function) {
			b.functions = append(b.functions, v.function)
		}
		key.detail = uint64(slices.Index(b.functions, v.function))
	}
	for i, arg := range v.args {
		if arg != nil {
			key.args[i], v.tags = arg.id, v.tags|arg.tags
		}
	}
	made := b.made[key]
	if made == nil {
		made = b.addNew(v)
		b.made[key] = made
	}
	return made
}

// addNew adds a value that is not shared with an equal one.
func (b *Builder) addNew(v Value) *Value {
	if len(b.spare) == 0 {
		b.spare = make([]Value, min(4+len(b.graph.values)/2, 512))
	}
	made := &b.spare[0]
	b.spare, b.graph.values = b.spare[1:], append(b.graph.values, made)
	*made = v
	made.id = int32(len(b.graph.values))
	return made
}

func (b *Builder) pure(op opcode, function string, args ...*Value) *Value {
	v := Value{op: op, function: function, uniform: true}
	for i, arg := range args {
		v.args[i], v.uniform = arg, v.uniform && arg.uniform
	}
	return b.add(v)
}

// Number makes a constant.
func (b *Builder) Number(x float64) *Value {
	return b.add(Value{op: opConstant, number: x, uniform: true})
}

// Stored returns what the graph has put in a column so far, or nil.
func (b *Builder) Stored(c Column) *Value {
	if i, ok := b.stored[c]; ok {
		return b.graph.Stores[i].Value
	}
	return nil
}

// Load reads a column.
func (b *Builder) Load(c Column) *Value {
	if v := b.Stored(c); v != nil {
		return v
	}
	return b.add(Value{op: opLoad, column: c})
}

// Tagged is Load for a column that the graph does not write, and that is always loaded with these tags.
func (b *Builder) Tagged(c Column, tags Tags) *Value {
	return b.add(Value{op: opLoad, column: c, tags: tags})
}

// Past asks Machine.Past for the value that something had at a time.
func (b *Builder) Past(slot int, time *Value, tags Tags) *Value {
	return b.add(Value{op: opPast, args: [3]*Value{time}, column: Column(slot), tags: tags})
}

// Extract makes a graph of some stores alone, so that several programs can share one builder's values.
func (b *Builder) Extract(stores []Store) *Graph {
	return &Graph{Stores: stores, values: b.graph.values}
}

// Shared reads the first element of a column that the graph does not write, for all lanes.
func (b *Builder) Shared(c Column) *Value { return b.add(Value{op: opLoad, column: c, uniform: true}) }

// Store writes a column.
func (b *Builder) Store(c Column, v *Value) {
	if i, ok := b.stored[c]; ok {
		b.graph.Stores[i].Value = v
		return
	}
	b.stored[c] = len(b.graph.Stores)
	b.graph.Stores = append(b.graph.Stores, Store{c, v})
}

// Binary applies an operator of two operands.
func (b *Builder) Binary(op expr.Op, x, y *Value) *Value {
	switch {
	case x.op == opConstant && y.op == opConstant:
		return b.Number(expr.Binary(op, x.number, y.number))
	case op == expr.Greater:
		return b.Binary(expr.Less, y, x)
	case op == expr.GreaterEq:
		return b.Binary(expr.LessEq, y, x)
	case x.uniform && !y.uniform && (op == expr.Add || op == expr.Mul), x.op == opConstant && (op == expr.And || op == expr.Or):
		return b.Binary(op, y, x)
	case y.is(0) && (op == expr.Add || op == expr.Sub || op == expr.Or),
		y.is(1) && (op == expr.Mul || op == expr.Div || op == expr.Pow || op == expr.And):
		return x
	case y.is(0) && op == expr.And, y.is(1) && op == expr.Or:
		return y
	case y.is(0) && op == expr.Pow:
		return b.Number(1)
	case y.is(2) && op == expr.Pow:
		return b.Binary(expr.Mul, x, x)
	}
	return b.pure(opcodes[op], "", x, y)
}

// Not negates a truth value.
func (b *Builder) Not(x *Value) *Value { return b.Binary(expr.Equal, x, b.Number(0)) }

// Call applies one of the pure functions of package expr.
func (b *Builder) Call(function string, x *Value) *Value {
	switch {
	case x.op == opConstant:
		return b.Number(expr.Function(function)(x.number))
	case function == "exp":
		return b.pure(opExp, function, x)
	}
	return b.pure(opCall, function, x)
}

// Select chooses between two values.
func (b *Builder) Select(test, yes, no *Value) *Value {
	switch {
	case test.is(0) || yes == no:
		return no
	case test.op == opConstant:
		return yes
	}
	return b.pure(opSelect, "", test, yes, no)
}

// Advance is x + rate*step for the state in column c. It notes in Machine.Overflows where that stops being finite.
func (b *Builder) Advance(c Column, x, rate *Value, step float64) *Value {
	if rate.is(0) {
		return x
	}
	return b.add(Value{op: opAdvance, args: [3]*Value{x, rate, b.Number(step)}, column: c})
}

// Random is scale times a new draw, made lane by lane and only where the guard holds.
func (b *Builder) Random(scale, guard *Value) *Value {
	if guard.is(0) {
		return guard
	}
	b.graph.Draws++
	return b.addNew(Value{op: opRandom, args: [3]*Value{scale, guard}})
}

// Expr computes an expression in the lanes where the guard holds; name gives the value of each Name.
func (b *Builder) Expr(e *expr.Expr, guard *Value, name func(*expr.Expr) *Value) *Value {
	switch e.Op {
	case expr.Number:
		return b.Number(e.Value)
	case expr.Name:
		return name(e)
	}
	first := b.Expr(e.Args[0], guard, name)
	where := func(holds *Value, arg *expr.Expr) *Value { return b.Expr(arg, b.Binary(expr.And, guard, holds), name) }
	switch {
	case e.Op == expr.Delay: // as at the start; a method that keeps a history uses Past
		return first
	case e.Op == expr.Neg:
		return b.Binary(expr.Sub, b.Number(0), first)
	case e.Op == expr.Call && e.Name == expr.Random:
		return b.Random(first, guard)
	case e.Op == expr.Call:
		return b.Call(e.Name, first)
	case e.Op == expr.If:
		return b.Select(first, where(first, e.Args[1]), where(b.Not(first), e.Args[2]))
	case e.Op == expr.And:
		return b.Binary(e.Op, first, where(first, e.Args[1]))
	case e.Op == expr.Or:
		return b.Binary(e.Op, first, where(b.Not(first), e.Args[1]))
	}
	return b.Binary(e.Op, first, b.Expr(e.Args[1], guard, name))
}
