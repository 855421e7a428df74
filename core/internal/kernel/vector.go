package kernel

import (
	"math"

	"lemshub/core/expr"
)

// strided returns an operand's block, and a mask that turns a place in the block into an index of it.
func (m *Machine) strided(o operand, lo, n int) ([]float64, int) {
	if o.scalar {
		return m.memory[o.address:][:1], 0
	}
	return m.memory[o.address+lo&o.column:][:n], -1
}

// runVector executes code for n lanes from lo, one instruction after another.
func (m *Machine) runVector(code []instruction, lo, n int) {
	for i := range code {
		in := &code[i]
		d, _ := m.strided(in.d, lo, n)
		if in.op == opGather {
			gather(d, m.memory[in.column:], in.index[lo:])
			continue
		}
		a, aMask := m.strided(in.a, lo, n)
		switch {
		case in.op == opCopy && aMask != 0:
			copy(d, a)
		case in.op == opCopy:
			fill(d, a[0])
		case in.op == opExp:
			exponentials(d, a)
		case in.op == opCall:
			for i, x := range a {
				d[i] = in.function(x)
			}
		case in.op == opSum || in.op == opProduct:
			reduce(in.op, d, a, aMask, m.memory[in.column:], in.index[lo:])
		default:
			b, bMask := m.strided(in.b, lo, n)
			switch {
			case in.op == opAdvance && aMask != 0 && bMask != 0:
				m.advance(in, lo, d, a, b)
			case in.op > opDiv:
				m.general(in, lo, d, a, b, aMask, bMask)
			case aMask == 0:
				scalarVector(in.op, d, a[0], b)
			case bMask == 0:
				vectorScalar(in.op, d, a, b[0])
			default:
				vectorVector(in.op, d, a, b)
			}
		}
	}
}

func fill(d []float64, x float64) {
	for i := range d {
		d[i] = x
	}
}

func gather(d, column []float64, index []int32) {
	for i, at := range index[:len(d)] {
		d[i] = column[at]
	}
}

func exponentials(d, a []float64) {
	for i, x := range a[:len(d)] {
		d[i] = math.Exp(x)
	}
}

func reduce(op opcode, d, start []float64, mask int, column []float64, bounds []int32) {
	for i := range d {
		x := start[i&mask]
		if items := column[bounds[i]:bounds[i+1]]; op == opSum {
			for _, term := range items {
				x += term
			}
		} else {
			for _, factor := range items {
				x *= factor
			}
		}
		d[i] = x
	}
}

func (m *Machine) advance(in *instruction, lo int, d, a, rate []float64) {
	a, rate = a[:len(d)], rate[:len(d)]
	step := m.memory[in.c.address]
	for i := 0; i < len(d); i++ {
		// The inner loop calls nothing, so that it can keep all in registers.
		for ; i < len(d); i++ {
			next := a[i] + float64(rate[i]*step)
			if !finite(next) {
				break
			}
			d[i] = next
		}
		if i < len(d) {
			m.noteOverflow(in, lo+i, a[i])
			d[i] = a[i] + float64(rate[i]*step)
		}
	}
}

func vectorVector(op opcode, d, a, b []float64) {
	a, b = a[:len(d)], b[:len(d)]
	switch op {
	case opAdd:
		for i := range d {
			d[i] = a[i] + b[i]
		}
	case opSub:
		for i := range d {
			d[i] = a[i] - b[i]
		}
	case opMul:
		for i := range d {
			d[i] = a[i] * b[i]
		}
	case opDiv:
		for i := range d {
			d[i] = a[i] / b[i]
		}
	}
}

func vectorScalar(op opcode, d, a []float64, y float64) {
	a = a[:len(d)]
	switch op {
	case opAdd:
		for i := range d {
			d[i] = a[i] + y
		}
	case opSub:
		for i := range d {
			d[i] = a[i] - y
		}
	case opMul:
		for i := range d {
			d[i] = a[i] * y
		}
	case opDiv:
		for i := range d {
			d[i] = a[i] / y
		}
	}
}

// scalarVector needs no sum or product: the builder puts their scalar second.
func scalarVector(op opcode, d []float64, x float64, b []float64) {
	b = b[:len(d)]
	if op == opSub {
		for i := range d {
			d[i] = x - b[i]
		}
		return
	}
	for i := range d {
		d[i] = x / b[i]
	}
}

// general runs the rarer instructions, whose operands may each be a block or a scalar.
func (m *Machine) general(in *instruction, lo int, d, a, b []float64, aMask, bMask int) {
	switch in.op {
	case opLess:
		for i := range d {
			d[i] = truth(a[i&aMask] < b[i&bMask])
		}
	case opLessEq:
		for i := range d {
			d[i] = truth(a[i&aMask] <= b[i&bMask])
		}
	case opEqual:
		for i := range d {
			d[i] = truth(a[i&aMask] == b[i&bMask])
		}
	case opNotEqual:
		for i := range d {
			d[i] = truth(a[i&aMask] != b[i&bMask])
		}
	case opAnd:
		for i := range d {
			d[i] = a[i&aMask] * b[i&bMask]
		}
	case opOr:
		for i := range d {
			d[i] = truth(a[i&aMask]+b[i&bMask] != 0)
		}
	case opPow:
		for i := range d {
			d[i] = expr.Binary(expr.Pow, a[i&aMask], b[i&bMask])
		}
	case opSelect:
		c, cMask := m.strided(in.c, lo, len(d))
		for i := range d {
			if a[i&aMask] != 0 {
				d[i] = b[i&bMask]
			} else {
				d[i] = c[i&cMask]
			}
		}
	case opAdvance:
		for i := range d {
			old := a[i&aMask]
			if d[i] = old + float64(b[i&bMask]*m.memory[in.c.address]); !finite(d[i]) {
				m.noteOverflow(in, lo+i, old)
			}
		}
	case opPast:
		for i := range d {
			d[i] = m.Past(int(in.column), a[i&aMask])
		}
	case opRandom:
		for i := range d {
			x := a[i&aMask]
			if b[i&bMask] != 0 {
				x *= m.Random.Next()
			}
			d[i] = x
		}
	}
}
