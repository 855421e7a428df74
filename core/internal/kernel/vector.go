package kernel

import (
	"lemshub/core/internal/elementary"
)

// blockSize is how many lanes one instruction covers at a time: enough to hide its dispatch, and few enough
// that the temporaries stay in the first-level cache.
const blockSize = 128

// strided returns an operand's block, and a mask that turns a place in the block into an index of it.
func (w *Worker) strided(o operand, n int) ([]float64, int) {
	switch o.space {
	case inTemps:
		return w.spaces[inTemps][o.address*blockSize:][:n], -1
	case inColumns, inFeeds:
		return w.spaces[o.space][o.address:][:n], -1
	}
	return w.spaces[o.space][o.address:][:1], 0
}

// runVector executes code for n lanes from lo, one instruction after another.
func (w *Worker) runVector(code []instruction, lo, n int) {
	for i := range code {
		in := &code[i]
		d, _ := w.strided(in.d, n)
		a, aMask := w.strided(in.a, n)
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
		default:
			b, bMask := w.strided(in.b, n)
			switch {
			case in.op == opAdvance && aMask != 0 && bMask != 0:
				w.advance(in, lo, d, a, b)
			case in.op > opDiv:
				w.general(in, lo, d, a, b, aMask, bMask)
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

func exponentials(d, a []float64) {
	for i, x := range a[:len(d)] {
		d[i] = elementary.Exp(x)
	}
}

func (w *Worker) advance(in *instruction, lo int, d, a, rate []float64) {
	a, rate = a[:len(d)], rate[:len(d)]
	step := w.spaces[inConstants][in.c.address]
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
			w.noteOverflow(in.column, lo+i, a[i])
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
func (w *Worker) general(in *instruction, lo int, d, a, b []float64, aMask, bMask int) {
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
			d[i] = elementary.Pow(a[i&aMask], b[i&bMask])
		}
	case opSelect:
		c, cMask := w.strided(in.c, len(d))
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
			if d[i] = old + float64(b[i&bMask]*w.spaces[inConstants][in.c.address]); !finite(d[i]) {
				w.noteOverflow(in.column, lo+i, old)
			}
		}
	case opPast:
		for i := range d {
			d[i] = w.machine.Past(int(in.column), a[i&aMask])
		}
	case opRandom:
		for i := range d {
			x := a[i&aMask]
			if b[i&bMask] != 0 {
				x *= w.machine.Random.Next()
			}
			d[i] = x
		}
	}
}
