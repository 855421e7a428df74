package kernel

import (
	"math"

	"lemshub/core/expr"
	"lemshub/core/internal/elementary"
	"lemshub/core/internal/native"
)

// Making machine code costs as much as interpreting so many instructions, and so many more for each of its own.
const fixedCost, costPerInstruction = 8000, 60

func (k *Kernel) tierFor(lanes int) *tier {
	if lanes > 1 {
		return &k.vector
	}
	return &k.scalar
}

// warm counts the work of a run that is about to be interpreted, and makes machine code once that would have paid.
func (k *Kernel) warm(t *tier, lanes int) {
	size := len(k.values) + 4
	if t.work += size * (1 + lanes/4); t.work >= fixedCost+costPerInstruction*size {
		k.assemble(t)
	}
}

// Ready makes the machine code at once, as a Worker does not.
func (k *Kernel) Ready() {
	k.machine.catchUp()
	k.assemble(&k.vector)
}

func (k *Kernel) assemble(t *tier) {
	width := k.machine.width
	if t.refused = t.refused || width == 0; t.refused || t.routine != nil {
		return
	}
	if t == &k.scalar {
		width = native.Scalar
	} else if width == native.AVX2 {
		k.assemble(&k.scalar) // for the last few lanes
	}
	routine, err := k.lower().Assemble(width)
	if t.refused = err != nil; !t.refused {
		t.routine = routine
	}
}

// lowering writes a kernel in the processor's operations. A truth value stays a mask unless it is used as a number.
type lowering struct {
	*native.Program
	numbers, masks []native.Value // by Value.id
	feeds          int
}

func (k *Kernel) lower() *native.Program {
	count := 1
	if len(k.values) > 0 {
		count += int(k.values[len(k.values)-1].id)
	}
	l := &lowering{Program: native.NewProgram(2 * len(k.values)), numbers: make([]native.Value, count), masks: make([]native.Value, count)}
	stores := make(map[*Value][]Column, len(k.stores))
	for _, store := range k.stores {
		stores[store.Value] = append(stores[store.Value], store.Column)
	}
	for _, v := range k.values {
		if l.masks[v.id] = l.truthOf(v); l.masks[v.id] == 0 {
			l.numbers[v.id] = l.numberOf(v)
		}
		for _, c := range stores[v] {
			l.Store(int(c), l.number(v))
		}
	}
	if k.test != nil {
		holds := l.mask(k.test)
		l.Call(native.Call{Request: hitRequest{}, X: holds, When: native.NotEqual, Left: holds, Right: l.Number(0)})
	}
	return l.Program
}

func (l *lowering) number(v *Value) native.Value {
	if l.numbers[v.id] == 0 {
		l.numbers[v.id] = l.Apply(native.And, l.masks[v.id], l.Number(1))
	}
	return l.numbers[v.id]
}

// mask tells where a value is not 0.
func (l *lowering) mask(v *Value) native.Value {
	if l.masks[v.id] != 0 {
		return l.masks[v.id]
	}
	return l.Compare(native.NotEqual, l.number(v), l.Number(0))
}

var (
	predicates = [...]native.Predicate{opLess: native.Less, opLessEq: native.LessEq, opEqual: native.Equal, opNotEqual: native.NotEqual}
	arithmetic = [...]native.Op{opAdd: native.Add, opSub: native.Sub, opMul: native.Mul, opDiv: native.Div, opAnd: native.Mul}
)

// truthOf gives the mask of a value that is certain to be 1 or 0.
func (l *lowering) truthOf(v *Value) native.Value {
	x, y := v.args[0], v.args[1]
	switch v.op {
	case opLess, opLessEq, opEqual, opNotEqual:
		return l.Compare(predicates[v.op], l.number(x), l.number(y))
	case opAnd, opOr:
		switch both := l.masks[x.id] != 0 && l.masks[y.id] != 0; {
		case both && v.op == opAnd:
			return l.Apply(native.And, l.mask(x), l.mask(y))
		case both:
			return l.Apply(native.Or, l.mask(x), l.mask(y))
		case v.op == opOr:
			return l.Compare(native.NotEqual, l.Apply(native.Add, l.number(x), l.number(y)), l.Number(0))
		}
	}
	return 0
}

func (l *lowering) numberOf(v *Value) native.Value {
	arg := func(i int) native.Value { return l.number(v.args[i]) }
	switch v.op {
	case opConstant:
		return l.Number(v.number)
	case opLoad:
		if v.uniform {
			return l.Shared(int(v.column))
		}
		return l.Column(int(v.column))
	case opFeed:
		l.feeds++
		return l.Block((l.feeds - 1) * feedStride)
	case opPow:
		return l.Pow(arg(0), arg(1), v)
	case opExp:
		return l.Exp(arg(0))
	case opCall:
		return l.function(v.function, arg(0))
	case opSelect:
		return l.Apply(native.Blend, l.mask(v.args[0]), arg(1), arg(2))
	case opAdvance:
		next := l.Apply(native.Add, arg(0), l.Apply(native.Mul, arg(1), arg(2)))
		l.Call(native.Call{Request: v, X: arg(0), Y: next, When: native.NotLessEq, Left: l.Abs(next), Right: l.Number(math.MaxFloat64)})
		return next
	case opRandom:
		return l.Call(native.Call{Request: v, X: arg(0), Y: arg(1), When: native.NotEqual, Left: arg(1), Right: l.Number(0), Otherwise: arg(0)})
	case opPast:
		return l.Call(native.Call{Request: v, X: arg(0)})
	}
	return l.Apply(arithmetic[v.op], arg(0), arg(1))
}

func (l *lowering) function(name string, x native.Value) native.Value {
	switch name {
	case "sqrt":
		return l.Apply(native.Sqrt, x)
	case "ceil":
		return l.Apply(native.Ceil, x)
	case "abs":
		return l.Abs(x)
	case "ln", "log":
		return l.Log(x, expr.Function(name))
	case "H":
		zero := l.Number(0)
		return l.Apply(native.Blend, l.Compare(native.Less, zero, x), l.Number(1), l.Apply(native.And, l.Compare(native.NotLess, x, zero), l.Number(0.5)))
	}
	return l.Call(native.Call{Request: expr.Function(name), X: x, Pure: true})
}

// helper is a Worker as machine code calls it. A request is a hitRequest, a function, or the value that is wanted.
type helper Worker

type hitRequest struct{}

func (h *helper) Help(request any, lane int, result, x, y []float64) {
	switch request := request.(type) {
	case hitRequest:
		for i, holds := range x {
			if holds != 0 {
				h.hits = append(h.hits, int32(lane+i))
			}
		}
	case func(float64) float64:
		for i := range result {
			result[i] = request(x[i])
		}
	case *Value:
		for i := range result {
			result[i] = h.compute(request, lane+i, x[i], y[i])
		}
	}
}

func (h *helper) compute(v *Value, lane int, x, y float64) float64 {
	switch {
	case v.op == opPow:
		return elementary.Pow(x, y)
	case v.op == opPast:
		return h.machine.Past(int(v.column), x)
	case v.op == opRandom && y != 0:
		return x * h.machine.Random.Next()
	case v.op == opAdvance && !finite(y):
		(*Worker)(h).noteOverflow(v.column, lane, x)
	}
	return x
}
