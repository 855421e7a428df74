package printer

import "lemshub/core/expr"

// NMODL is NEURON's mechanism language. A file that uses them must define the functions heaviside, whole_factorial,
// random_below and choose; the last evaluates both of its branches.
var NMODL = &Language{
	Name: "NMODL",
	Operators: map[expr.Op]Form{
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
		expr.Pow:       {"%s^%s", 7, false},
		expr.If:        {"choose(%s, %s, %s)", Enclosed, false},
	},
	Functions: map[string]string{
		"sin": "sin", "cos": "cos", "tan": "tan", "sinh": "sinh", "cosh": "cosh", "tanh": "tanh",
		"asin": "asin", "acos": "acos", "atan": "atan",
		"exp": "exp", "sqrt": "sqrt", "abs": "fabs", "ceil": "ceil", "ln": "log", "log": "log",
		"H": "heaviside", "factorial": "whole_factorial", expr.Random: "random_below",
	},
	Infinity: "(1 / 0)",
	NaN:      "(0 / 0)",
}
