package printer

import "lemshub/core/expr"

// Python is Python with the math module, which raises an exception where a result is not finite. A script that
// uses them must define the functions heaviside, whole_factorial and random_below.
var Python = &Language{
	Name: "Python",
	Operators: map[expr.Op]Form{
		expr.If:        {"%[2]s if %[1]s else %[3]s", 0, false},
		expr.Or:        {"%s or %s", 1, true},
		expr.And:       {"%s and %s", 2, true},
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
		expr.Pow:       {"math.pow(%s, %s)", Enclosed, false}, // ** makes a complex number of a negative base
	},
	Functions: map[string]string{
		"sin": "math.sin", "cos": "math.cos", "tan": "math.tan",
		"asin": "math.asin", "acos": "math.acos", "atan": "math.atan",
		"sinh": "math.sinh", "cosh": "math.cosh", "tanh": "math.tanh",
		"exp": "math.exp", "sqrt": "math.sqrt", "abs": "math.fabs", "ceil": "math.ceil",
		"ln": "math.log", "log": "math.log",
		"H": "heaviside", "factorial": "whole_factorial", expr.Random: "random_below",
	},
	Infinity:        "math.inf",
	NaN:             "math.nan",
	PointInIntegers: true,
}
