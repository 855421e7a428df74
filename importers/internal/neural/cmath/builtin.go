package cmath

import (
	"math"

	"lemshub/core/expr"
	"lemshub/importers/internal/formula"
)

// Poisson and Binomial name the calls that are left in a tree for draws which no LEMS expression can make.
const (
	Poisson  = "random.poisson"
	Binomial = "random.binomial"
)

var synonyms = map[string]string{
	"log": "ln", "fabs": "abs", "ceiling": "ceil", "fmin": "min", "fmax": "max", "mod": "fmod", "M_PI": "pi",
	"randomUniform": "random.uniform", "randomNormal": "random.normal", "randomExponential": "random.exponential",
}

// builtin returns the value of a constant, function or draw, or nil if there is none of that name and arity.
func builtin(name string, arguments []*expr.Expr) *expr.Expr {
	if other, known := synonyms[name]; known {
		name = other
	}
	switch len(arguments) {
	case 0:
		return constant(name)
	case 1:
		return unary(name, arguments[0])
	case 2:
		return binary(name, arguments[0], arguments[1])
	}
	return nil
}

func constant(name string) *expr.Expr {
	switch name {
	case "pi":
		return expr.Num(math.Pi)
	case "true":
		return expr.Num(1)
	case "false":
		return expr.Num(0)
	case "random.uniform":
		return Uniform()
	case "random.exponential":
		return Exponential()
	case "random.normal":
		radius := expr.Apply("sqrt", formula.Times(expr.Num(2), Exponential()))
		return formula.Times(radius, expr.Apply("cos", formula.Times(expr.Num(2*math.Pi), Uniform())))
	}
	return nil
}

// Uniform is a new draw from 0 up to 1.
func Uniform() *expr.Expr { return expr.Apply(expr.Random, expr.Num(1)) }

// Exponential is a new draw whose mean is 1.
func Exponential() *expr.Expr {
	return formula.Negative(expr.Apply("ln", formula.Minus(expr.Num(1), Uniform())))
}

func unary(name string, x *expr.Expr) *expr.Expr {
	switch name {
	case "random.exponential":
		return formula.Over(Exponential(), x)
	case Poisson:
		return expr.Apply(Poisson, x)
	case "round": // halves go away from 0
		half, floor := expr.Num(0.5), formula.Function("floor")
		return formula.If(expr.New(expr.Less, x, expr.Num(0)), expr.Apply("ceil", formula.Minus(x, half)), floor(formula.Plus(x, half)))
	}
	if function := formula.Function(name); function != nil {
		return function(x)
	}
	return nil
}

func binary(name string, a, b *expr.Expr) *expr.Expr {
	switch name {
	case "pow":
		return expr.New(expr.Pow, a, b)
	case "min":
		return formula.Min(a, b)
	case "max":
		return formula.Max(a, b)
	case "fmod":
		return formula.Remainder(a, b)
	case "atan2":
		return atan2(a, b)
	case "random.uniform":
		return formula.Plus(a, formula.Times(formula.Minus(b, a), Uniform()))
	case Binomial:
		return expr.Apply(Binomial, a, b)
	}
	return nil
}

// atan2 keeps every branch finite, except at the origin.
func atan2(y, x *expr.Expr) *expr.Expr {
	zero := expr.Num(0)
	turn := formula.If(expr.New(expr.Less, y, zero), expr.Num(-math.Pi), expr.Num(math.Pi))
	return formula.Plus(expr.Apply("atan", expr.New(expr.Div, y, x)), formula.If(expr.New(expr.Less, x, zero), turn, zero))
}
