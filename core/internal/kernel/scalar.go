package kernel

import "lemshub/core/internal/elementary"

func (w *Worker) at(o operand) *float64 { return &w.spaces[o.space%spaceCount][o.address] }

// runScalar executes code for one lane.
func (w *Worker) runScalar(code []instruction, lane int) {
	for i := range code {
		in := &code[i]
		x, y := *w.at(in.a), *w.at(in.b)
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
			x = elementary.Pow(x, y)
		case opExp:
			x = elementary.Exp(x)
		case opCall:
			x = in.function(x)
		case opSelect:
			if x == 0 {
				y = *w.at(in.c)
			}
			x = y
		case opAdvance:
			next := x + float64(y**w.at(in.c)) // the conversion forbids a fused multiply-add
			if !finite(next) {
				w.noteOverflow(in.column, lane, x)
			}
			x = next
		case opRandom:
			if y != 0 {
				x *= w.machine.Random.Next()
			}
		case opPast:
			x = w.machine.Past(int(in.column), x)
		}
		*w.at(in.d) = x
	}
}
