package native

import (
	"math"

	"lemshub/core/internal/elementary"
)

// This file repeats package elementary, operation for operation. The rare arguments are left to a call.

// Exp is elementary.Exp.
func (p *Program) Exp(x Value) Value {
	x = p.Apply(greatest, p.Number(elementary.ExpLowest), p.Apply(least, p.Number(elementary.ExpHighest), x))
	return p.scaledSeries(p.reduce(x))
}

func (p *Program) reduce(x Value) (r, rounded Value) {
	rounded = p.Apply(mulAdd, x, p.Number(math.Log2E), p.Number(elementary.Rounder))
	k := p.Apply(Sub, rounded, p.Number(elementary.Rounder))
	return p.Apply(mulAdd, k, p.Number(-elementary.Ln2Low), p.Apply(mulAdd, k, p.Number(-elementary.Ln2High), x)), rounded
}

// polynomial takes every stride-th coefficient, from the last down.
func (p *Program) polynomial(x Value, coefficients []float64, stride int) Value {
	sum := p.Number(coefficients[len(coefficients)-1])
	for i := len(coefficients) - 1 - stride; i >= 0; i -= stride {
		sum = p.Apply(mulAdd, sum, x, p.Number(coefficients[i]))
	}
	return sum
}

func (p *Program) scaledSeries(r, rounded Value) Value {
	p.hasLongChains = true
	c, square := elementary.ExpSeries[:], p.Apply(Mul, r, r)
	even, odd := p.polynomial(square, c[:len(c)-1], 2), p.polynomial(square, c, 2)
	series := p.Apply(Add, p.Apply(mulAdd, p.Apply(mulAdd, odd, r, even), square, r), p.Number(1))
	half := p.detailed(shiftRight, 1, rounded)
	rest := p.Apply(subBits, rounded, half)
	return p.Apply(Mul, p.Apply(Mul, series, p.detailed(shiftLeft, 52, half)), p.detailed(shiftLeft, 52, rest))
}

// unlessOrdinary makes a call where x is not a positive normal number, or where a mask holds if one is given.
func (p *Program) unlessOrdinary(c Call, mask Value) Value {
	rare := p.Apply(Or, p.Compare(Less, c.X, p.Number(elementary.SmallestNormal)), p.Compare(NotLessEq, c.X, p.Number(math.MaxFloat64)))
	if mask != 0 {
		rare = p.Apply(Or, rare, mask)
	}
	c.When, c.Left, c.Right, c.Pure = notNumber, rare, rare, true
	return p.Call(c)
}

// Log is elementary.Log. The request must be answered with that function.
func (p *Program) Log(x Value, request any) Value {
	high, _ := p.longLog(x)
	return p.unlessOrdinary(Call{Request: request, X: x, Otherwise: high}, 0)
}

func (p *Program) longLog(x Value) (high, low Value) {
	one := p.Number(1)
	exponent := p.detailed(shiftRight, 52, p.Apply(addBits, x, p.bits(elementary.OneBits-elementary.SqrtHalfBits)))
	m := p.Apply(subBits, p.Apply(addBits, x, one), p.detailed(shiftLeft, 52, exponent))
	k := p.Apply(Sub, p.Apply(Or, exponent, p.Number(0x1p52)), p.Number(0x1p52+1023))
	above, below := p.Apply(Sub, m, one), p.Apply(Add, m, one)
	s := p.Apply(Div, above, below)
	rest := p.Apply(negMulAdd, s, p.Apply(Sub, m, p.Apply(Sub, below, one)), p.Apply(negMulAdd, s, below, above))
	rest = p.Apply(negMulAdd, rest, s, rest)
	square := p.Apply(Mul, s, s)
	series := p.polynomial(square, elementary.LogSeries[:], 1)
	whole, twice := p.Apply(Mul, k, p.Number(elementary.Ln2High)), p.Apply(Add, s, s)
	sum := p.Apply(Add, whole, twice)
	small := p.Apply(Add, p.Apply(mulAdd, k, p.Number(elementary.Ln2Low), rest), p.Apply(Add, p.Apply(Sub, whole, sum), twice))
	tail := p.Apply(mulAdd, p.Apply(mulAdd, series, s, rest), square, small)
	high = p.Apply(Add, sum, tail)
	return high, p.Apply(Add, p.Apply(Sub, sum, high), tail)
}

// Pow is elementary.Pow. The request must be answered with that function.
func (p *Program) Pow(x, y Value, request any) Value {
	c := Call{Request: request, X: x, Y: y, Pure: true}
	known, exponent := p.nodes[y].op == constant, math.Float64frombits(p.nodes[y].number)
	switch whole := known && math.Ceil(exponent) == exponent; {
	case whole && exponent > 2 && exponent <= elementary.MaxSmallPower:
		return p.smallPower(x, int(exponent))
	case whole && exponent == -1:
		return p.Apply(Div, p.Number(1), x)
	case whole:
		return p.Call(c)
	case known && exponent == 0.5:
		c.Otherwise = p.Apply(Sqrt, x)
		return p.unlessOrdinary(c, 0)
	}
	high, low := p.longLog(x)
	product := p.Apply(Mul, y, high)
	r, rounded := p.reduce(product)
	c.Otherwise = p.scaledSeries(p.Apply(Add, r, p.Apply(mulAdd, y, low, p.Apply(mulSub, y, high, product))), rounded)
	rare := p.Compare(NotLessEq, p.Abs(product), p.Number(elementary.PowReach))
	if !known {
		rare = p.Apply(Or, rare, p.Apply(Or, p.Compare(Equal, p.Apply(Ceil, y), y), p.Compare(Equal, y, p.Number(0.5))))
	}
	return p.unlessOrdinary(c, rare)
}

func (p *Program) smallPower(x Value, n int) Value {
	high := p.Apply(Mul, x, x)
	low := p.Apply(mulSub, x, x, high)
	for range n - 2 {
		product := p.Apply(Mul, high, x)
		high, low = product, p.Apply(mulAdd, low, x, p.Apply(mulSub, high, x, product))
	}
	sum := p.Apply(Add, high, low)
	return p.Apply(Blend, p.Apply(Or, p.Compare(notNumber, sum, sum), p.Compare(Equal, high, p.Number(0))), high, sum)
}
