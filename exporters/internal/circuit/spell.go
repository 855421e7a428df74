package circuit

import (
	"math"
	"slices"
	"strconv"

	"lemshub/core/expr"
	"lemshub/core/flat"
	"lemshub/core/units"
	"lemshub/exporters/internal/edges"
	"lemshub/exporters/internal/formula"
)

// NineML has no conditional values. They are spelt with the sign of a difference,
//
//	sign(d) = d / sqrt(d² + 1e-100)
//
// which in double precision is exactly -1, 0 or 1 unless d lies between 0 and 1e-41. From it comes a weight for each
// case, which is 1 or 0. Unlike a flag that transitions set, this never lags behind its test.

const tiny = 1e-100

// bare is a function of ours that gives its argument's value in SI units, without the dimension.
const bare = "bare"

var one = expr.Num(1)

func op(o expr.Op, args ...*expr.Expr) *expr.Expr { return foldNode(expr.New(o, args...)) }

// spell replaces what the language lacks.
func (u *unit) spell(e *expr.Expr) *expr.Expr {
	if _, chooses := u.Language.Operators[expr.If]; !chooses {
		return u.arithmetic(e, choice{weight: one})
	}
	return e.Rewrite(func(node *expr.Expr) *expr.Expr {
		if node.Op != expr.Call || node.Name != "H" {
			return node
		}
		return formula.Heaviside(node.Args[0])
	})
}

// withoutWholeNumbers replaces a call of ceil or factorial where that is possible. Plain LEMS has no choice in an
// assignment, so imported models write one as the ceiling of a number that lies between -1 and 1.
func (u *unit) withoutWholeNumbers(call *expr.Expr) *expr.Expr {
	if edges.Fixed(call) {
		return expr.Num(u.atStart(call, 1)[0])
	}
	if low, high := bounds(call.Args[0]); call.Name == "ceil" && low > -1 && high <= 1 {
		return expr.New(expr.If, expr.New(expr.Greater, call.Args[0], expr.Num(0)), one, expr.Num(0))
	}
	return call
}

// bounds gives the range of an expression that is made of steps and numbers; for any other, both ends are NaN.
func bounds(e *expr.Expr) (low, high float64) {
	switch {
	case e.Op == expr.Number:
		return e.Value, e.Value
	case e.Op == expr.Call && e.Name == "H", e.Op == expr.If && e.Args[1].IsNumber(1) && e.Args[2].IsNumber(0):
		return 0, 1
	case e.Op == expr.Add, e.Op == expr.Sub, e.Op == expr.Mul, e.Op == expr.Div && e.Args[1].Op == expr.Number:
		a, b := bounds(e.Args[0])
		c, d := bounds(e.Args[1])
		corners := []float64{expr.Binary(e.Op, a, c), expr.Binary(e.Op, a, d), expr.Binary(e.Op, b, c), expr.Binary(e.Op, b, d)}
		return slices.Min(corners), slices.Max(corners)
	}
	return math.NaN(), math.NaN()
}

// choice is the case that an expression stands in.
type choice struct {
	weight *expr.Expr  // 1 while the case is chosen, else 0
	tested []*flat.Var // what decides that
	ranges bool        // it is left over whole ranges, and not just at single points
}

// arithmetic spells an expression without conditional values. Every case is then computed, and 0 times NaN is
// NaN. So while a case is not chosen, whatever could fail in it gets a harmless operand.
func (u *unit) arithmetic(e *expr.Expr, c choice) *expr.Expr {
	if v := flat.VarOf(e); v != nil && u.canFail(v, c) {
		return u.arithmetic(u.tidy(v.Expr), c)
	}
	if e.Op == expr.If {
		weight := u.weight(e.Args[0], c)
		then, otherwise := c.within(weight, e.Args[0], u), c.within(op(expr.Sub, one, weight), e.Args[0], u)
		return op(expr.Add, op(expr.Mul, weight, u.arithmetic(e.Args[1], then)), op(expr.Mul, op(expr.Sub, one, weight), u.arithmetic(e.Args[2], otherwise)))
	}
	if len(e.Args) == 0 {
		return e
	}
	node := *e
	node.Args = make([]*expr.Expr, len(e.Args))
	for i, arg := range e.Args {
		node.Args[i] = u.arithmetic(arg, c)
	}
	if i, harmless := u.hazard(e, c); i >= 0 {
		node.Args[i] = op(expr.Add, op(expr.Mul, c.weight, node.Args[i]), op(expr.Mul, expr.Num(harmless), op(expr.Sub, one, c.weight)))
	}
	switch x := node.Args[0]; {
	case e.Op == expr.Equal:
		y := node.Args[1]
		return op(expr.And, op(expr.Less, op(expr.Sub, x, y), expr.Num(tiny)), op(expr.Less, op(expr.Sub, y, x), expr.Num(tiny)))
	case e.Op == expr.NotEqual:
		return op(expr.Or, op(expr.Less, node.Args...), op(expr.Greater, node.Args...))
	case e.Op != expr.Call:
	case e.Name == "H":
		return op(expr.Div, op(expr.Add, one, u.sign(x)), expr.Num(2))
	case e.Name == "abs":
		return op(expr.Mul, u.sign(x), x)
	case e.Name == "tan":
		return op(expr.Div, expr.Apply("sin", x), expr.Apply("cos", x))
	}
	return &node
}

func (c choice) within(weight, test *expr.Expr, u *unit) choice {
	c.weight, c.tested = op(expr.Mul, c.weight, weight), slices.Clip(c.tested)
	c.ranges = c.ranges || test.Op != expr.NotEqual
	for v := range u.reads(test) {
		c.tested = append(c.tested, v)
	}
	return c
}

// hazard returns the operand for which a node may not be finite while its case is not chosen, or else -1, and a
// value for which it is.
func (u *unit) hazard(e *expr.Expr, c choice) (operand int, harmless float64) {
	isWhole := func(x *expr.Expr) bool {
		return x.Op == expr.Number && x.Value >= 0 && x.Value == float64(int(x.Value))
	}
	calls := func(names ...string) bool { return e.Op == expr.Call && slices.Contains(names, e.Name) }
	switch {
	case c.weight == one:
	case e.Op == expr.Div && !u.positive(e.Args[1]) && !u.positive(expr.New(expr.Neg, e.Args[1])):
		return 1, 1
	case (e.Op == expr.Pow && !isWhole(e.Args[1]) || calls("log", "ln", "sqrt")) && !u.positive(e.Args[0]):
		return 0, 1
	case calls("asin", "acos"), c.ranges && calls("exp", "sinh", "cosh"):
		return 0, 0
	}
	return -1, 0
}

// positive reports whether an expression is sure to be above 0.
func (u *unit) positive(e *expr.Expr) bool {
	switch {
	case edges.Fixed(e):
		return u.atStart(e, 1)[0] > 0
	case e.Op == expr.Add:
		return u.positive(e.Args[0]) && (u.positive(e.Args[1]) || e.Args[1].Op == expr.Call && e.Args[1].Name == "exp")
	}
	return e.Op == expr.Mul && u.positive(e.Args[0]) && u.positive(e.Args[1])
}

// canFail reports whether an alias may not be finite for the very reason that a case which reads it is not chosen.
func (u *unit) canFail(v *flat.Var, c choice) (fails bool) {
	if c.weight == one || u.roleOf(v) != alias {
		return false
	}
	if v.Kind == flat.Parameter {
		return v.Value-v.Value != 0
	}
	if len(c.tested) > 0 && !u.reads(v.Expr).HasAny(c.tested) {
		return false
	}
	v.Expr.Walk(func(node *expr.Expr) {
		operand, _ := u.hazard(node, c)
		read := flat.VarOf(node)
		fails = fails || operand >= 0 || read != nil && u.canFail(read, c)
	})
	return fails
}

// weight returns what is 1 where a test holds, and 0 elsewhere.
func (u *unit) weight(test *expr.Expr, c choice) *expr.Expr {
	a, b := test.Args[0], test.Args[1]
	switch {
	case test.Op == expr.And || test.Op == expr.Or:
		first := u.weight(a, c)
		if test.Op == expr.And {
			return op(expr.Mul, first, u.weight(b, c.within(first, a, u)))
		}
		rest := op(expr.Sub, one, first)
		return op(expr.Add, first, op(expr.Mul, rest, u.weight(b, c.within(rest, a, u))))
	case u.switches[flat.VarOf(a)] && b.IsNumber(0.5) && test.Op == expr.Greater:
		return a
	}
	sign := u.sign(op(expr.Sub, u.arithmetic(a, c), u.arithmetic(b, c)))
	square, half := op(expr.Mul, sign, sign), func(e *expr.Expr) *expr.Expr { return op(expr.Div, e, expr.Num(2)) }
	switch test.Op {
	case expr.Greater:
		return u.named("above", half(op(expr.Add, square, sign)))
	case expr.Less:
		return u.named("below", half(op(expr.Sub, square, sign)))
	case expr.NotEqual:
		return u.named("differs", square)
	}
	return op(expr.Sub, one, u.weight(flat.Negate(test), c))
}

func (u *unit) sign(d *expr.Expr) *expr.Expr {
	d = expr.Apply(bare, d)
	return u.named("sign", expr.New(expr.Div, d, expr.Apply("sqrt", op(expr.Add, op(expr.Mul, d, d), expr.Num(tiny)))))
}

// named returns an alias for a part of a choice.
func (u *unit) named(stem string, e *expr.Expr) *expr.Expr {
	for _, v := range u.choices {
		if formula.Identical(v.Expr, e) {
			return v.Ref()
		}
	}
	v := u.helper(stem+strconv.Itoa(len(u.choices)+1), flat.Derived, units.Dimension{})
	v.Expr, u.choices = e, append(u.choices, v)
	return v.Ref()
}
