package formula

import "lemshub/core/expr"

type unary = func(x *expr.Expr) *expr.Expr

// Function returns a function of one number, by its name in C or else in MathML, made of what LEMS has.
// It is nil for an unknown name. The name log is left out, as languages differ on its base.
func Function(name string) func(x *expr.Expr) *expr.Expr { return functions[name] }

var functions = map[string]unary{
	"abs": call("abs"), "exp": call("exp"), "ln": ln, "sqrt": sqrt, "factorial": call("factorial"),
	"ceil": ceil, "floor": floor, "trunc": trunc,
	"log10": func(x *expr.Expr) *expr.Expr { return Log(expr.Num(10), x) },

	"sin": call("sin"), "cos": call("cos"), "tan": call("tan"),
	"csc": reciprocalOf(call("sin")), "sec": reciprocalOf(call("cos")), "cot": reciprocalOf(call("tan")),
	"sinh": call("sinh"), "cosh": call("cosh"), "tanh": call("tanh"),
	"csch": reciprocalOf(call("sinh")), "sech": reciprocalOf(call("cosh")), "coth": reciprocalOf(call("tanh")),

	"asin": arc("asin"), "acos": arc("acos"), "atan": arc("atan"),
	"acsc": ofReciprocal(arc("asin")), "asec": ofReciprocal(arc("acos")), "acot": ofReciprocal(arc("atan")),
	"asinh": asinh, "acosh": acosh, "atanh": atanh,
	"acsch": ofReciprocal(asinh), "asech": ofReciprocal(acosh), "acoth": ofReciprocal(atanh),
}

var (
	one  = expr.Num(1)
	two  = expr.Num(2)
	zero = expr.Num(0)

	ln   = call("ln")
	sqrt = call("sqrt")
	ceil = call("ceil")
)

func call(name string) unary {
	return func(x *expr.Expr) *expr.Expr { return expr.Apply(name, x) }
}

// arc computes an inverse trigonometric function of a literal at once, since LEMS has it only as an extension.
func arc(name string) unary {
	return func(x *expr.Expr) *expr.Expr {
		if x.Op == expr.Number {
			return expr.Num(expr.Function(name)(x.Value))
		}
		return expr.Apply(name, x)
	}
}

func reciprocal(x *expr.Expr) *expr.Expr { return expr.New(expr.Div, one, x) }

func reciprocalOf(f unary) unary {
	return func(x *expr.Expr) *expr.Expr { return reciprocal(f(x)) }
}

func ofReciprocal(f unary) unary {
	return func(x *expr.Expr) *expr.Expr {
		if x.Op == expr.Number {
			return f(expr.Num(1 / x.Value))
		}
		return f(reciprocal(x))
	}
}

func square(x *expr.Expr) *expr.Expr { return expr.New(expr.Pow, x, two) }

// bySign picks by the sign of x, at once if that is a literal.
func bySign(x, negative, other *expr.Expr) *expr.Expr {
	switch {
	case x.Op != expr.Number:
		return If(expr.New(expr.Less, x, zero), negative, other)
	case x.Value < 0:
		return negative
	}
	return other
}

func floor(x *expr.Expr) *expr.Expr { return Negative(ceil(Negative(x))) }

func trunc(x *expr.Expr) *expr.Expr { return bySign(x, ceil(x), floor(x)) }

// asinh has two branches, because x + sqrt(x^2 + 1) cancels for a negative x.
func asinh(x *expr.Expr) *expr.Expr {
	root := sqrt(Plus(square(x), one))
	return bySign(x, Negative(ln(Minus(root, x))), ln(Plus(x, root)))
}

func acosh(x *expr.Expr) *expr.Expr { return ln(Plus(x, sqrt(Minus(square(x), one)))) }

func atanh(x *expr.Expr) *expr.Expr { return Over(ln(Over(Plus(one, x), Minus(one, x))), two) }

// Log is the logarithm of x to a base.
func Log(base, x *expr.Expr) *expr.Expr { return Over(ln(x), ln(base)) }

// Root is the real root of x, which for an odd degree may be negative.
func Root(degree, x *expr.Expr) *expr.Expr {
	if degree.IsNumber(2) {
		return sqrt(x)
	}
	root := func(x *expr.Expr) *expr.Expr { return expr.New(expr.Pow, x, reciprocal(degree)) }
	if whole := int(degree.Value); degree.IsNumber(float64(whole)) && whole%2 != 0 {
		return bySign(x, Negative(root(Negative(x))), root(x))
	}
	return root(x)
}

// Quotient is a / b, rounded towards 0.
func Quotient(a, b *expr.Expr) *expr.Expr { return trunc(expr.New(expr.Div, a, b)) }

// Remainder is what Quotient leaves. It has the sign of a.
func Remainder(a, b *expr.Expr) *expr.Expr { return expr.New(expr.Sub, a, Times(b, Quotient(a, b))) }

// Max is the greater of a and b.
func Max(a, b *expr.Expr) *expr.Expr { return If(expr.New(expr.Less, a, b), b, a) }

// Min is the lesser of a and b.
func Min(a, b *expr.Expr) *expr.Expr { return If(expr.New(expr.Greater, a, b), b, a) }
