package neural

import (
	"math"
	"slices"

	"lemshub/core/diag"
	"lemshub/core/expr"
	"lemshub/importers/internal/formula"
	"lemshub/importers/internal/lemsdoc"
)

// Value is a number for each instance of a group: the same for all, listed, or drawn.
type Value struct {
	Pos  diag.Pos
	Unit *lemsdoc.Unit // nil for a pure number, and for one in SI units

	Single float64
	List   []float64 // unless it is nil
	// Distribution, unless it is "", and its Arguments are named as in hub:Values.
	Distribution string
	Arguments    map[string]float64
	Seed         string
}

// Listed makes a value from one number for each instance, which is a single one if all are equal.
func Listed(numbers []float64, unit *lemsdoc.Unit, pos diag.Pos) *Value {
	if len(numbers) > 0 && slices.Min(numbers) == slices.Max(numbers) {
		return &Value{Pos: pos, Unit: unit, Single: numbers[0]}
	}
	return &Value{Pos: pos, Unit: unit, List: append([]float64{}, numbers...)}
}

// Varies reports whether instances may differ.
func (v *Value) Varies() bool { return v.List != nil || v.Distribution != "" }

// IsZero reports whether the value is 0 in all instances, as the nil Value is.
func (v *Value) IsZero() bool { return v == nil || !v.Varies() && v.Single == 0 }

func (v *Value) scale() float64 {
	if v.Unit == nil {
		return 1
	}
	return v.Unit.Scale
}

// span is the least and the greatest that a number can be.
type span struct{ low, high float64 }

var anything = span{math.Inf(-1), math.Inf(1)}

// span bounds the value in SI units. The nil Value is 0.
func (v *Value) span() span {
	if v == nil {
		return span{}
	}
	s := span{0, math.Inf(1)}
	switch v.Distribution {
	case "":
		if s = (span{v.Single, v.Single}); len(v.List) > 0 {
			s = span{slices.Min(v.List), slices.Max(v.List)}
		}
	case "uniform":
		s = span{v.Arguments["minimum"], v.Arguments["maximum"]}
	case "normal", "cauchy", "laplace", "logistic":
		s = anything
	}
	return span{s.low * v.scale(), s.high * v.scale()}
}

// typical is a value that an instance may well have, in SI units.
func (v *Value) typical() float64 {
	if s := v.span(); !math.IsInf(s.high, 0) {
		return s.low + (s.high-s.low)/2
	}
	if v.Distribution == "exponential" && v.Arguments["rate"] > 0 {
		return v.scale() / v.Arguments["rate"]
	}
	for _, name := range []string{"mean", "location", "scale", "rate"} {
		if centre, given := v.Arguments[name]; given {
			return centre * v.scale()
		}
	}
	return v.scale()
}

// evaluate computes an expression, with one number for all its random draws.
func evaluate(e *expr.Expr, value func(*Variable) float64, draw float64) float64 {
	undraw := formula.Mapper(func(node *expr.Expr) *expr.Expr {
		switch {
		case isCount(node), node.Op == expr.Delay:
			return expr.Num(math.NaN())
		case isDraw(node):
			return expr.Num(draw)
		}
		return nil
	})
	return formula.Evaluator(func(name *expr.Expr) float64 { return value(variableOf(name)) })(undraw(e))
}

// bounds knows the values of one component's parameters, in the units of its class's expressions. With a nil
// component it knows only the constants.
type bounds struct {
	class     *Class
	component *Component
}

func (b bounds) ofValue(v *Variable, value *Value) span {
	s := value.span()
	if scale := customaryScale(v.Dimension); b.class.Customary {
		return span{s.low / scale, s.high / scale}
	}
	return s
}

// variable bounds a variable for the whole run, or for its start.
func (b bounds) variable(v *Variable, atStart bool) span {
	switch {
	case v.Role == Constant:
		return b.ofValue(v, v.Value)
	case v.Role == clock && atStart:
		return span{}
	case b.component != nil && (v.Role == Parameter || v.Role == State && atStart):
		return b.ofValue(v, b.component.Values[v])
	}
	return anything
}

// of bounds an expression that is constant, or is a sum of such and of variables.
func (b bounds) of(e *expr.Expr, atStart bool) span {
	exact := true
	value := evaluate(e, func(v *Variable) float64 {
		s := b.variable(v, atStart)
		exact = exact && s.low == s.high
		return s.low
	}, math.NaN())
	switch {
	case exact && !math.IsNaN(value):
		return span{value, value}
	case e.Op == expr.Name:
		return b.variable(variableOf(e), atStart)
	case e.Op == expr.Add:
		x, y := b.of(e.Args[0], atStart), b.of(e.Args[1], atStart)
		return span{x.low + y.low, x.high + y.high}
	case e.Op == expr.Sub:
		x, y := b.of(e.Args[0], atStart), b.of(e.Args[1], atStart)
		return span{x.low - y.high, x.high - y.low}
	}
	return anything
}

// refutes reports whether a test is certainly false.
func (b bounds) refutes(test *expr.Expr, atStart bool) bool {
	switch test.Op {
	case expr.And:
		return b.refutes(test.Args[0], atStart) || b.refutes(test.Args[1], atStart)
	case expr.Or:
		return b.refutes(test.Args[0], atStart) && b.refutes(test.Args[1], atStart)
	}
	if same(test.Args[0], test.Args[1]) {
		return expr.Binary(test.Op, 0, 0) == 0
	}
	x, y := b.of(test.Args[0], atStart), b.of(test.Args[1], atStart)
	switch test.Op {
	case expr.Greater, expr.GreaterEq:
		return expr.Binary(test.Op, x.high, y.low) == 0 && !math.IsNaN(x.high-y.low)
	case expr.Less, expr.LessEq:
		return expr.Binary(test.Op, x.low, y.high) == 0 && !math.IsNaN(x.low-y.high)
	}
	return test.Op == expr.Equal && (x.high < y.low || x.low > y.high)
}
