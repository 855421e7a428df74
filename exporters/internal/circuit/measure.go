package circuit

import (
	"math"
	"strconv"
	"strings"

	"lemshub/core/expr"
	"lemshub/core/flat"
	"lemshub/core/units"
)

// LEMS computes in SI units, and lets a number such as 0 stand for any dimension. Wherever dimensions differ, the
// value is here multiplied by the SI unit that makes up the difference: a constant in NineML, and in SpineML the
// number that this unit is among its own.

// measured returns an expression in the given dimension.
func (u *unit) measured(e *expr.Expr, want units.Dimension) *expr.Expr {
	e, has := u.measure(e)
	return u.convert(e, has, want)
}

func (u *unit) convert(e *expr.Expr, has, want units.Dimension) *expr.Expr {
	switch {
	case has == want:
		return e
	case u.Power != nil && e.Op == expr.Number:
		return expr.Num(shift(e.Value, u.Power(has)-u.Power(want)))
	case u.Power != nil:
		return op(expr.Mul, e, expr.Num(shift(1, u.Power(has)-u.Power(want))))
	case e.IsNumber(0): // a reader that simplifies would lose the dimension of a product with 0
		return u.constant("zero", want, 0)
	case want.IsNone():
		return expr.New(expr.Div, e, u.constant("one", has, 1))
	}
	return op(expr.Mul, e, u.constant("one", want.Over(has), 1))
}

type constantKey struct {
	dimension units.Dimension
	value     float64
}

func (u *unit) constant(word string, dimension units.Dimension, value float64) *expr.Expr {
	key := constantKey{dimension, value}
	if u.constants[key] == nil {
		_, symbol := Describe(dimension)
		u.constants[key] = u.helper(word+"_"+symbol, flat.Parameter, dimension)
		u.constants[key].Value, u.literal[u.constants[key]] = value, true
	}
	return u.constants[key].Ref()
}

// measure returns an expression that is sound in its dimensions, and the dimension of its value.
func (u *unit) measure(e *expr.Expr) (*expr.Expr, units.Dimension) {
	var none units.Dimension
	switch e.Op {
	case expr.Number:
		return e, none
	case expr.Name:
		return e, flat.VarOf(e).Dimension
	case expr.Neg:
		x, dimension := u.measure(e.Args[0])
		return expr.New(expr.Neg, x), dimension
	case expr.Add, expr.Sub:
		operands, dimension := u.alike(e.Args)
		return expr.New(e.Op, operands...), dimension
	case expr.If:
		cases, dimension := u.alike(e.Args[1:])
		return expr.New(expr.If, u.measured(e.Args[0], none), cases[0], cases[1]), dimension
	case expr.Mul, expr.Div:
		a, first := u.measure(e.Args[0])
		b, second := u.measure(e.Args[1])
		if e.Op == expr.Mul {
			return expr.New(e.Op, a, b), first.Times(second)
		}
		return expr.New(e.Op, a, b), first.Over(second)
	case expr.Pow:
		base, dimension := u.measure(e.Args[0])
		if n := e.Args[1]; n.Op == expr.Number && n.Value == math.Trunc(n.Value) && n.Value > 0 && n.Value < 100 {
			// NineML's library wants the exponent of a quantity written without a point.
			dimension, _ = dimension.Pow(n.Value)
			return expr.New(expr.Pow, base, expr.Ref(strconv.Itoa(int(n.Value)))), dimension
		}
		return expr.New(expr.Pow, u.convert(base, dimension, none), u.measured(e.Args[1], none)), none
	case expr.Call:
		if e.Name == bare {
			return u.measured(e.Args[0], none), none
		}
		x, dimension := u.measure(e.Args[0])
		if e.Name == "abs" {
			return expr.Apply(e.Name, x), dimension
		}
		return expr.Apply(e.Name, u.convert(x, dimension, none)), none
	}
	operands, _ := u.alike(e.Args)
	return expr.New(e.Op, operands...), none
}

// alike gives two operands one dimension: that of the first that has any.
func (u *unit) alike(pair []*expr.Expr) ([]*expr.Expr, units.Dimension) {
	a, first := u.measure(pair[0])
	b, second := u.measure(pair[1])
	want := first
	if first.IsNone() {
		want = second
	}
	return []*expr.Expr{u.convert(a, first, want), u.convert(b, second, want)}, want
}

// power is that of the dialect's unit for a dimension.
func (b *builder) power(dimension units.Dimension) int {
	if b.Power == nil {
		return 0
	}
	return b.Power(dimension)
}

// inUnits turns SI values into the dialect's units.
func (b *builder) inUnits(values []float64, dimension units.Dimension) []float64 {
	converted := make([]float64, len(values))
	for i, x := range values {
		converted[i] = shift(x, -b.power(dimension))
	}
	return converted
}

// shift multiplies by a power of ten without adding digits, so that 0.07 s is 70 ms and not 70.00000000000001.
func shift(x float64, power int) float64 {
	digits, exponent, finite := strings.Cut(strconv.FormatFloat(x, 'e', -1, 64), "e")
	if !finite || power == 0 {
		return x
	}
	n, _ := strconv.Atoi(exponent)
	shifted, _ := strconv.ParseFloat(digits+"e"+strconv.Itoa(n+power), 64)
	return shifted
}

var familiar = map[units.Dimension][2]string{
	{}:                         {"dimensionless", "unitless"},
	{T: 1}:                     {"time", "s"},
	{T: -1}:                    {"per_time", "Hz"},
	{I: 1}:                     {"current", "A"},
	{L: 1}:                     {"length", "m"},
	{L: 2}:                     {"area", "m2"},
	{K: 1}:                     {"temperature", "K"},
	{T: 1, I: 1}:               {"charge", "C"},
	{L: -3, N: 1}:              {"concentration", "mol_per_m3"},
	{L: -2, I: 1}:              {"current_density", "A_per_m2"},
	{M: 1, L: 2, T: -3, I: -1}: {"voltage", "V"},
	{M: 1, L: 2, T: -3, I: -2}: {"resistance", "ohm"},
	{M: -1, L: -2, T: 3, I: 2}: {"conductance", "siemens"},
	{M: -1, L: -2, T: 4, I: 2}: {"capacitance", "F"},
	{M: -1, L: -4, T: 3, I: 2}: {"conductance_density", "S_per_m2"},
	{M: -1, L: -4, T: 4, I: 2}: {"specific_capacitance", "F_per_m2"},
}

// Describe returns identifiers for a dimension and for its SI unit.
func Describe(dimension units.Dimension) (name, symbol string) {
	if words, ok := familiar[dimension]; ok {
		return words[0], words[1]
	}
	var parts []string
	for _, factor := range strings.Fields(dimension.String()) {
		base, exponent, _ := strings.Cut(factor, "^")
		if below, isNegative := strings.CutPrefix(exponent, "-"); isNegative {
			base, exponent = "per_"+base, below
		}
		if exponent != "1" {
			base += exponent
		}
		parts = append(parts, base)
	}
	symbol = strings.Join(parts, "_")
	return "dimension_" + symbol, symbol
}
