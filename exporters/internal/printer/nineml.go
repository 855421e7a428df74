package printer

import "lemshub/core/expr"

// NineML is the inline mathematics of NineML 1.0. It has no conditional value and no test of equality, and
// comparisons may stand only in a trigger.
var NineML = &Language{
	Name: "NineML",
	Operators: map[expr.Op]Form{
		expr.Or:        {"%s || %s", 1, true},
		expr.And:       {"%s && %s", 2, true},
		expr.Less:      {"%s < %s", 3, false},
		expr.LessEq:    {"!(%s > %s)", Enclosed, false},
		expr.Greater:   {"%s > %s", 3, false},
		expr.GreaterEq: {"!(%s < %s)", Enclosed, false},
		expr.Add:       {"%s + %s", 4, true},
		expr.Sub:       {"%s - %s", 4, true},
		expr.Mul:       {"%s * %s", 5, true},
		expr.Div:       {"%s / %s", 5, true},
		expr.Neg:       {"-%s", 6, false},
		expr.Pow:       {"pow(%s, %s)", Enclosed, false},
	},
	Functions: map[string]string{
		"sin": "sin", "cos": "cos", "asin": "asin", "acos": "acos", "atan": "atan",
		"sinh": "sinh", "cosh": "cosh", "tanh": "tanh", "exp": "exp", "sqrt": "sqrt", "ln": "log", "log": "log",
	},
	Infinity:        "(1.0 / 0.0)",
	NaN:             "(0.0 / 0.0)",
	PointInIntegers: true,
}
