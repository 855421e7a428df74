package kernel

import (
	"math"

	"lemshub/core/expr"
)

// runScalar executes code for one lane.
func (m *Machine) runScalar(code []instruction, lane int) {
	memory := m.memory
	for i := range code {
		in := &code[i]
		x := memory[in.a.address+lane&in.a.column]
		y := memory[in.b.address+lane&in.b.column]
		switch in.op {
		case opAdd:
			x += y
		case opSub:
			x -= y
		case opMul:
			x *= y
		case opDiv:
			x /= y
		case opLess:
			x = truth(x < y)
		case opLessEq:
			x = truth(x <= y)
		case opEqual:
			x = truth(x == y)
		case opNotEqual:
			x = truth(x != y)
		case opAnd:
			x *= y
		case opOr:
			x = truth(x+y != 0)
		case opPow:
			x = expr.Binary(expr.Pow, x, y)
		case opExp:
			x = math.Exp(x)
		case opCall:
			x = in.function(x)
		case opSelect:
			if x == 0 {
				y = memory[in.c.address+lane&in.c.column]
			}
			x = y
		case opAdvance:
			next := x + float64(y*memory[in.c.address]) // the conversion forbids a fused multiply-add
			if !finite(next) {
				m.noteOverflow(in, lane, x)
			}
			x = next
		case opRandom:
			if y != 0 {
				x *= m.Random.Next()
			}
		case opPast:
			x = m.Past(int(in.column), x)
		case opGather:
			x = memory[int(in.column)+int(in.index[lane])]
		case opSum:
			for _, term := range memory[in.column:][in.index[lane]:in.index[lane+1]] {
				x += term
			}
		case opProduct:
			for _, factor := range memory[in.column:][in.index[lane]:in.index[lane+1]] {
				x *= factor
			}
		}
		memory[in.d.address+lane&in.d.column] = x
	}
}
