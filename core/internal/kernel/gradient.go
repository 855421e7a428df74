package kernel

import (
	"sync"

	"lemshub/core/expr"
)

// Partial is a derivative with respect to one column.
type Partial struct {
	Column Column
	Value  *Value
}

// Differentiator takes derivatives with respect to the columns that were loaded with certain tags. It works
// forwards, so that a branch that a selection leaves out cannot spoil the result with a NaN.
type Differentiator struct {
	b     *Builder
	tags  Tags
	seed  *Value // if set, the one independent variable
	known map[*Value][]Partial
}

// Differentiator returns one that adds its values to the builder.
func (b *Builder) Differentiator(tags Tags) *Differentiator {
	return &Differentiator{b, tags, nil, map[*Value][]Partial{}}
}

// Derivative differentiates one value by another that it may be computed from.
func (b *Builder) Derivative(of, by *Value) *Value {
	d := &Differentiator{b, 0, by, map[*Value][]Partial{by: {{Value: b.Number(1)}}}}
	if gradient := d.Gradient(of); by.op != opConstant && len(gradient) > 0 {
		return gradient[0].Value
	}
	return b.Number(0)
}

// Gradient lists the derivatives of v that may not be zero, in order of column. Steps and the past count as constant.
func (d *Differentiator) Gradient(v *Value) []Partial {
	if d.seed == nil && v.tags&d.tags == 0 {
		return nil
	}
	gradient, known := d.known[v]
	if !known {
		gradient = d.differentiate(v)
		d.known[v] = gradient
	}
	return gradient
}

func (d *Differentiator) differentiate(v *Value) []Partial {
	b, x, y := d.b, v.args[0], v.args[1]
	// times treats a zero that stands for no dependence as exact.
	times := func(factor, partial *Value) *Value {
		if partial.is(0) {
			return partial
		}
		return b.Binary(expr.Mul, partial, factor)
	}
	switch v.op {
	case opLoad:
		if d.seed == nil {
			return []Partial{{v.column, b.Number(1)}}
		}
	case opAdd:
		return d.combine(x, y, func(dx, dy *Value) *Value { return b.Binary(expr.Add, dx, dy) })
	case opSub:
		return d.combine(x, y, func(dx, dy *Value) *Value { return b.Binary(expr.Sub, dx, dy) })
	case opMul:
		return d.combine(x, y, func(dx, dy *Value) *Value { return b.Binary(expr.Add, times(y, dx), times(x, dy)) })
	case opDiv:
		return d.combine(x, y, func(dx, dy *Value) *Value { return b.Binary(expr.Div, b.Binary(expr.Sub, dx, times(v, dy)), y) })
	case opPow:
		if len(d.Gradient(x))+len(d.Gradient(y)) == 0 {
			return nil
		}
		byBase := b.Binary(expr.Mul, y, b.Binary(expr.Pow, x, b.Binary(expr.Sub, y, b.Number(1))))
		byExponent := b.Select(b.Binary(expr.Greater, x, b.Number(0)), b.Binary(expr.Mul, v, b.Call("ln", x)), b.Number(0))
		return d.combine(x, y, func(dx, dy *Value) *Value { return b.Binary(expr.Add, times(byBase, dx), times(byExponent, dy)) })
	case opSelect:
		return d.combine(y, v.args[2], func(yes, no *Value) *Value { return b.Select(x, yes, no) })
	case opExp, opCall:
		if len(d.Gradient(x)) == 0 {
			return nil
		}
		slope := d.slope(v)
		return d.combine(x, x, func(dx, _ *Value) *Value { return times(dx, slope) })
	}
	return nil
}

// slopes has the derivative of each function that is not a step, in its argument x and its value f.
var slopes = map[string]string{
	"exp": "f", "sin": "cos(x)", "cos": "-sin(x)", "tan": "1 + f^2", "sinh": "cosh(x)", "cosh": "sinh(x)", "tanh": "1 - f^2",
	"sqrt": "0.5 / f", "abs": "2*H(x) - 1", "ln": "1 / x", "log": "1 / x",
	"asin": "1 / sqrt(1 - x^2)", "acos": "-1 / sqrt(1 - x^2)", "atan": "1 / (1 + x^2)",
}

var parsedSlopes = sync.OnceValue(func() map[string]*expr.Expr {
	parsed := map[string]*expr.Expr{}
	for function, slope := range slopes {
		parsed[function], _, _ = expr.Parse(slope)
	}
	return parsed
})

func (d *Differentiator) slope(v *Value) *Value {
	slope := parsedSlopes()[v.function]
	if slope == nil {
		return d.b.Number(0)
	}
	return d.b.Expr(slope, d.b.Number(1), func(name *expr.Expr) *Value {
		if name.Name == "f" {
			return v
		}
		return v.args[0]
	})
}

// combine applies a rule to the derivatives of two values, column by column.
func (d *Differentiator) combine(x, y *Value, rule func(dx, dy *Value) *Value) []Partial {
	left, right, zero := d.Gradient(x), d.Gradient(y), d.b.Number(0)
	merged := make([]Partial, 0, max(len(left), len(right)))
	for len(left)+len(right) > 0 {
		var next Partial
		switch {
		case len(right) == 0 || len(left) > 0 && left[0].Column < right[0].Column:
			next, left = Partial{left[0].Column, rule(left[0].Value, zero)}, left[1:]
		case len(left) == 0 || right[0].Column < left[0].Column:
			next, right = Partial{right[0].Column, rule(zero, right[0].Value)}, right[1:]
		default:
			next, left, right = Partial{left[0].Column, rule(left[0].Value, right[0].Value)}, left[1:], right[1:]
		}
		if !next.Value.is(0) {
			merged = append(merged, next)
		}
	}
	return merged
}
