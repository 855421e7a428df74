package nmodl

import (
	"math"

	"lemshub/core/expr"
	"lemshub/core/units"
	"lemshub/exporters/internal/printer"
)

// converter rewrites equations in SI units for variables in NEURON's units. It tracks the power of ten of every
// term and inserts a factor wherever two differ, so even an equation whose dimensions disagree, which LEMS allows
// in places, keeps its value.
type converter struct {
	// unchecked is set when a result would not pass NEURON's check of units.
	unchecked bool
	functions map[string]bool // the LEMS functions called, and "choose"
	err       error
}

// term is a converted expression and its unit.
type term struct {
	*expr.Expr
	unit Unit
}

// text converts e to a unit and prints it.
func (c *converter) text(e *expr.Expr, to Unit) string {
	text, err := printer.NMODL.Print(c.in(c.convert(e), to), func(name *expr.Expr) string { return name.Name })
	if err != nil {
		c.err = err
	}
	return text
}

func (c *converter) in(t term, to Unit) *expr.Expr {
	if t.IsNumber(0) {
		return t.Expr
	}
	c.unchecked = c.unchecked || to.unknown || t.unit.dimension != to.dimension
	power := t.unit.Power - to.Power
	switch {
	case power == 0:
		return t.Expr
	case t.Op == expr.Number:
		c.unchecked = true
		return expr.Num(shift(t.Value, power))
	}
	// A number alone in parentheses is how NMODL marks a conversion factor.
	return expr.New(expr.Mul, expr.Ref("("+printer.NMODL.Number(math.Pow10(power))+")"), t.Expr)
}

func (c *converter) convert(e *expr.Expr) term {
	switch e.Op {
	case expr.Number:
		return term{Expr: e}
	case expr.Name:
		v := varOf(e)
		c.unchecked = c.unchecked || v.Unit.unknown
		return term{expr.Ref(v.Name), v.Unit}
	case expr.Neg:
		operand := c.convert(e.Args[0])
		return term{expr.New(expr.Neg, operand.Expr), operand.unit}
	case expr.Mul, expr.Div:
		return c.product(e.Op, c.convert(e.Args[0]), c.convert(e.Args[1]))
	case expr.Pow:
		return c.power(c.convert(e.Args[0]), e.Args[1])
	case expr.Call:
		c.functions[e.Name] = true
		return term{Expr: expr.Apply(e.Name, c.pure(e.Args[0]))}
	case expr.If:
		c.functions["choose"] = true
		return term{Expr: expr.New(expr.If, c.pure(e.Args[0]), c.pure(e.Args[1]), c.pure(e.Args[2]))}
	}
	left, right := c.convert(e.Args[0]), c.convert(e.Args[1])
	unit := left.unit
	if left.Op == expr.Number {
		unit = right.unit
	}
	result := expr.New(e.Op, c.in(left, unit), c.in(right, unit))
	if e.Op.IsTruth() {
		return term{Expr: result}
	}
	return term{result, unit}
}

// pure converts e to a number without a unit.
func (c *converter) pure(e *expr.Expr) *expr.Expr { return c.in(c.convert(e), Unit{}) }

func (c *converter) product(op expr.Op, left, right term) term {
	unit := Unit{Power: left.unit.Power + right.unit.Power, dimension: left.unit.dimension.Times(right.unit.dimension)}
	if op == expr.Div {
		unit = Unit{Power: left.unit.Power - right.unit.Power, dimension: left.unit.dimension.Over(right.unit.dimension)}
	}
	result := term{expr.New(op, left.Expr, right.Expr), unit}
	if unit.dimension.IsNone() {
		return term{Expr: c.in(result, Unit{})}
	}
	return result
}

func (c *converter) power(base term, exponent *expr.Expr) term {
	if n := exponent.Value; exponent.Op == expr.Number && n >= 1 && n <= 9 && n == math.Floor(n) {
		var dimension units.Dimension
		for range int(n) {
			dimension = dimension.Times(base.unit.dimension)
		}
		return term{expr.New(expr.Pow, base.Expr, exponent), Unit{Power: base.unit.Power * int(n), dimension: dimension}}
	}
	return term{Expr: expr.New(expr.Pow, c.in(base, Unit{}), c.pure(exponent))}
}
