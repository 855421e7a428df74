package printer

import "lemshub/core/expr"

// C is C99 with math.h. A file that uses them must define the functions heaviside, whole_factorial and random_below,
// and, for delayed values, past and epoch.
var C = &Language{
	Name: "C",
	Operators: map[expr.Op]Form{
		expr.If:        {"%s ? %s : %s", 0, false},
		expr.Or:        {"%s || %s", 1, true},
		expr.And:       {"%s && %s", 2, true},
		expr.Less:      {"%s < %s", 3, false},
		expr.LessEq:    {"%s <= %s", 3, false},
		expr.Greater:   {"%s > %s", 3, false},
		expr.GreaterEq: {"%s >= %s", 3, false},
		expr.Equal:     {"%s == %s", 3, false},
		expr.NotEqual:  {"%s != %s", 3, false},
		expr.Add:       {"%s + %s", 4, true},
		expr.Sub:       {"%s - %s", 4, true},
		expr.Mul:       {"%s * %s", 5, true},
		expr.Div:       {"%s / %s", 5, true},
		expr.Neg:       {"-%s", 6, false},
		expr.Pow:       {"pow(%s, %s)", Enclosed, false},
	},
	Functions: map[string]string{
		"sin": "sin", "cos": "cos", "tan": "tan", "asin": "asin", "acos": "acos", "atan": "atan",
		"sinh": "sinh", "cosh": "cosh", "tanh": "tanh",
		"exp": "exp", "sqrt": "sqrt", "abs": "fabs", "ceil": "ceil", "ln": "log", "log": "log",
		"H": "heaviside", "factorial": "whole_factorial", expr.Random: "random_below",
		"past": "past", "epoch": "epoch", "double": "(double)",
	},
	Infinity:        "INFINITY",
	NaN:             "NAN",
	PointInIntegers: true,
}
