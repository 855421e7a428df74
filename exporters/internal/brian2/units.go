package brian2

import (
	"fmt"
	"math"
	"strconv"
	"strings"

	"lemshub/core/expr"
	"lemshub/core/units"
	"lemshub/exporters/internal/printer"
)

// unit is a coherent SI unit, with the multiples that its values are usually given in.
type unit struct {
	name      string
	dimension units.Dimension
	multiples []multiple
}

type multiple struct {
	name  string
	scale float64
}

var (
	baseUnits  = [7]string{"kilogram", "metre", "second", "amp", "kelvin", "mole", "candle"}
	usualUnits = []unit{
		{"second", units.Time, []multiple{{"ms", 1e-3}}},
		{"hertz", units.Dimension{T: -1}, nil},
		{"volt", units.Dimension{M: 1, L: 2, T: -3, I: -1}, []multiple{{"mV", 1e-3}}},
		{"amp", units.Dimension{I: 1}, []multiple{{"nA", 1e-9}, {"pA", 1e-12}}},
		{"siemens", units.Dimension{M: -1, L: -2, T: 3, I: 2}, []multiple{{"uS", 1e-6}, {"nS", 1e-9}, {"psiemens", 1e-12}}},
		{"farad", units.Dimension{M: -1, L: -2, T: 4, I: 2}, []multiple{{"nF", 1e-9}, {"pF", 1e-12}}},
		{"ohm", units.Dimension{M: 1, L: 2, T: -3, I: -2}, []multiple{{"Mohm", 1e6}}},
		{"metre", units.Dimension{L: 1}, []multiple{{"um", 1e-6}}},
		{"mmolar", units.Dimension{L: -3, N: 1}, nil},
		{"coulomb", units.Dimension{T: 1, I: 1}, nil},
		{"joule", units.Dimension{M: 1, L: 2, T: -2}, nil},
	}
	divisors = []unit{
		{name: "second", dimension: units.Time}, {name: "metre**2", dimension: units.Dimension{L: 2}},
		{name: "volt", dimension: usualUnits[2].dimension}, {name: "mole", dimension: units.Dimension{N: 1}},
	}
)

// unitText spells the SI unit of a dimension.
func unitText(d units.Dimension) string {
	if d.IsNone() {
		return "1"
	}
	for _, u := range usualUnits {
		if u.dimension == d {
			return u.name
		}
	}
	for _, u := range usualUnits[2:] {
		for _, divisor := range divisors {
			if u.dimension.Over(divisor.dimension) == d {
				return u.name + "/" + divisor.name
			}
		}
	}
	var factors []string
	for i, power := range d.Exponents() {
		switch power {
		case 0:
		case 1:
			factors = append(factors, baseUnits[i])
		default:
			factors = append(factors, fmt.Sprintf("%s**%d", baseUnits[i], power))
		}
	}
	return strings.Join(factors, "*")
}

// quantity writes a value as Python, in a usual multiple of its unit if that gives back exactly the same number.
func quantity(x float64, d units.Dimension) string {
	for _, u := range usualUnits {
		for _, m := range u.multiples {
			scaled, _ := strconv.ParseFloat(strconv.FormatFloat(x/m.scale, 'g', 12, 64), 64)
			if size := math.Abs(scaled); u.dimension == d && scaled*m.scale == x && size >= 0.01 && size < 1e4 {
				return printer.Brian.Number(scaled) + " * " + m.name
			}
		}
	}
	return withUnit(printer.Brian.Number(x), d)
}

func withUnit(value string, d units.Dimension) string {
	if d.IsNone() {
		return value
	}
	return value + " * " + unitText(d)
}

func unitRef(d units.Dimension) *expr.Expr {
	text := unitText(d)
	if strings.ContainsAny(text, "*/") {
		text = "(" + text + ")"
	}
	return (&variable{name: text, dimension: d}).ref()
}

// LEMS lets a bare zero, a variable of unknown dimension or a function's argument have any dimension, and a test stand
// for a number. Brian does not, so these functions write in the SI units that are missing, which changes no value.

// inDimension returns e as a number of a dimension.
func inDimension(e *expr.Expr, want units.Dimension) *expr.Expr {
	if e.Op == expr.If {
		return expr.New(expr.If, asTest(e.Args[0]), inDimension(e.Args[1], want), inDimension(e.Args[2], want))
	}
	typed, have := asNumber(e)
	return convert(typed, have, want)
}

func convert(e *expr.Expr, have, want units.Dimension) *expr.Expr {
	switch {
	case have == want:
		return e
	case want.IsNone():
		return expr.New(expr.Div, e, unitRef(have))
	}
	return expr.New(expr.Mul, e, unitRef(want.Over(have)))
}

func isTest(e *expr.Expr) bool { return e.Op.IsTruth() || e.Op == expr.Name && variableOf(e).truth }

func asTest(e *expr.Expr) *expr.Expr {
	switch {
	case !isTest(e):
		return asTest(expr.New(expr.NotEqual, e, expr.Num(0)))
	case e.Op == expr.Name:
		return e
	case e.Op.IsComparison():
		a, b, _ := alike(e.Args[0], e.Args[1])
		return expr.New(e.Op, a, b)
	}
	return expr.New(e.Op, asTest(e.Args[0]), asTest(e.Args[1]))
}

// alike gives two numbers one dimension.
func alike(a, b *expr.Expr) (_, _ *expr.Expr, d units.Dimension) {
	a, da := asNumber(a)
	b, db := asNumber(b)
	if d = da; da.IsNone() {
		d = db
	}
	return convert(a, da, d), convert(b, db, d), d
}

func asNumber(e *expr.Expr) (*expr.Expr, units.Dimension) {
	var none units.Dimension
	if isTest(e) {
		return expr.New(expr.If, asTest(e), expr.Num(1), expr.Num(0)), none
	}
	switch e.Op {
	case expr.Number:
		return e, none
	case expr.Name:
		return e, variableOf(e).dimension
	case expr.If:
		a, b, d := alike(e.Args[1], e.Args[2])
		return expr.New(expr.If, asTest(e.Args[0]), a, b), d
	case expr.Add, expr.Sub:
		a, b, d := alike(e.Args[0], e.Args[1])
		return expr.New(e.Op, a, b), d
	}
	a, d := asNumber(e.Args[0])
	switch e.Op {
	case expr.Neg:
		return expr.New(expr.Neg, a), d
	case expr.Mul:
		b, db := asNumber(e.Args[1])
		return expr.New(e.Op, a, b), d.Times(db)
	case expr.Div:
		b, db := asNumber(e.Args[1])
		return expr.New(e.Op, a, b), d.Over(db)
	case expr.Pow:
		power, fixed := fixedValue(e.Args[1])
		if result, whole := d.Pow(power); fixed && whole && !d.IsNone() {
			return expr.New(expr.Pow, a, expr.Num(power)), result
		}
		return expr.New(expr.Pow, convert(a, d, none), inDimension(e.Args[1], none)), none
	}
	if root, whole := d.Pow(0.5); e.Name == "sqrt" && whole {
		return expr.Apply(e.Name, a), root
	}
	if e.Name == "abs" {
		return expr.Apply(e.Name, a), d
	}
	return expr.Apply(e.Name, convert(a, d, none)), none
}
