package neural

import (
	"math"

	"lemshub/core/diag"
	"lemshub/core/expr"
	"lemshub/core/units"
)

// measure is what is known of an expression's dimension. The literal 0 is free, and fits any.
type measure struct {
	units.Dimension
	free bool
}

func (m measure) fits(other measure) bool {
	return m.free || other.free || m.Dimension == other.Dimension
}

// measurer infers dimensions, and keeps the first fault.
type measurer struct {
	known map[*expr.Expr]measure
	fault *diag.Message
}

func newMeasurer() *measurer { return &measurer{known: map[*expr.Expr]measure{}} }

func (m *measurer) fail(format string, args ...any) measure {
	if m.fault == nil {
		m.fault = diag.Errorf(diag.Pos{}, "dimension mismatch: "+format, args...).
			Hintf("correct the declarations; a number with a unit goes in a Constant")
	}
	return measure{free: true}
}

func (m *measurer) of(e *expr.Expr) measure {
	found, known := m.known[e]
	if !known {
		found = m.infer(e)
		m.known[e] = found
	}
	return found
}

func (m *measurer) infer(e *expr.Expr) measure {
	switch e.Op {
	case expr.Number:
		return measure{free: e.Value == 0}
	case expr.Name:
		return measure{Dimension: variableOf(e).Dimension}
	case expr.Neg, expr.Delay:
		return m.of(e.Args[0])
	case expr.Call:
		return m.call(e)
	case expr.If:
		m.of(e.Args[0])
		return m.common(e.Args[1], e.Args[2])
	}
	left, right := m.of(e.Args[0]), m.of(e.Args[1])
	switch {
	case e.Op == expr.Mul:
		return measure{left.Times(right.Dimension), left.free || right.free}
	case e.Op == expr.Div:
		return measure{left.Over(right.Dimension), left.free}
	case e.Op == expr.Pow && !right.fits(measure{}):
		return m.fail("an exponent has the dimension %s", right.Dimension)
	case e.Op == expr.Pow:
		return m.power(left, e.Args[1])
	case e.Op.IsTruth():
		m.common(e.Args[0], e.Args[1])
		return measure{}
	}
	return m.common(e.Args[0], e.Args[1])
}

func (m *measurer) common(a, b *expr.Expr) measure {
	switch left, right := m.of(a), m.of(b); {
	case !left.fits(right):
		return m.fail("%s stands beside %s", left.Dimension, right.Dimension)
	case left.free:
		return right
	default:
		return left
	}
}

func (m *measurer) power(base measure, exponent *expr.Expr) measure {
	if base.fits(measure{}) {
		return measure{}
	}
	result, whole := base.Pow(evaluate(exponent, func(*Variable) float64 { return math.NaN() }, math.NaN()))
	if !whole {
		return m.fail("a power of %s needs an exponent that is written out and leaves whole dimensions", base.Dimension)
	}
	return measure{Dimension: result}
}

func (m *measurer) call(e *expr.Expr) measure {
	switch e.Name {
	case "abs":
		return m.of(e.Args[0])
	case "sqrt":
		return m.power(m.of(e.Args[0]), expr.Num(0.5))
	case "H":
		return measure{}
	}
	for _, argument := range e.Args {
		if found := m.of(argument); !found.fits(measure{}) {
			return m.fail("the argument of %s has the dimension %s", e.Name, found.Dimension)
		}
	}
	return measure{}
}

// CheckDimensions gives each alias the dimension of its expression, and returns the first mismatch in the class, or nil.
// After one, the aliases are as they were declared.
func (c *Class) CheckDimensions() *diag.Message {
	m := newMeasurer()
	locate := func(pos diag.Pos) {
		if m.fault != nil && m.fault.Pos.File == nil {
			m.fault.Pos = pos
		}
	}
	check := func(e *Equation, what string, wanted units.Dimension) {
		if found := m.of(e.Value); !found.fits(measure{Dimension: wanted}) {
			m.fail("the %s of %s must have the dimension %s, but has %s", what, e.State.Name, wanted, found.Dimension)
		}
		locate(e.Pos)
	}
	declared := map[*Variable]units.Dimension{}
	for _, v := range c.Variables {
		if v.Role == Alias {
			found := m.of(v.Expr)
			if declared[v] = v.Dimension; !found.free {
				v.Dimension = found.Dimension
			}
			m.known[v.Ref()] = found
			locate(v.Pos)
		}
	}
	for _, regime := range c.Regimes {
		for _, rate := range regime.Rates {
			check(rate, "rate", rate.State.Dimension.Over(units.Time))
		}
		for _, t := range regime.Transitions {
			if t.Trigger != nil {
				m.of(t.Trigger)
				locate(t.Pos)
			}
			for _, a := range t.Assignments {
				check(a, "new value", a.State.Dimension)
			}
		}
	}
	if m.fault != nil {
		for v, dimension := range declared {
			v.Dimension = dimension
		}
	}
	return m.fault
}

// customaryScale is the size, in SI, of the unit that goes with ms, mV and nA.
func customaryScale(d units.Dimension) float64 { return math.Pow10(-21*d.M - 3*d.T - 9*d.I) }
