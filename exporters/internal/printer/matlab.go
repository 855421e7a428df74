package printer

import "lemshub/core/expr"

// MATLAB is the element-wise part of the language that MATLAB and Octave share. Their own roots, logarithms and
// powers turn complex where others give NaN, so a file must define the real_ functions that it uses, and print as
// real_power any power that may not be whole. It must also define choose, which evaluates both of its branches,
// heaviside_step, whole_factorial, random_below and, for delayed values, past and epoch.
var MATLAB = &Language{
	Name: "MATLAB",
	Operators: map[expr.Op]Form{
		expr.If:        {"choose(%s, %s, %s)", Enclosed, false},
		expr.Or:        {"%s | %s", 1, true},
		expr.And:       {"%s & %s", 2, true},
		expr.Less:      {"%s < %s", 3, false},
		expr.LessEq:    {"%s <= %s", 3, false},
		expr.Greater:   {"%s > %s", 3, false},
		expr.GreaterEq: {"%s >= %s", 3, false},
		expr.Equal:     {"%s == %s", 3, false},
		expr.NotEqual:  {"%s ~= %s", 3, false},
		expr.Add:       {"%s + %s", 4, true},
		expr.Sub:       {"%s - %s", 4, true},
		expr.Mul:       {"%s .* %s", 5, true},
		expr.Div:       {"%s ./ %s", 5, true},
		expr.Neg:       {"-%s", 6, false},
		expr.Pow:       {"%s .^ %s", 7, false},
	},
	Functions: map[string]string{
		"sin": "sin", "cos": "cos", "tan": "tan", "asin": "real_asin", "acos": "real_acos", "atan": "atan",
		"sinh": "sinh", "cosh": "cosh", "tanh": "tanh",
		"exp": "exp", "sqrt": "real_sqrt", "abs": "abs", "ceil": "ceil", "ln": "real_log", "log": "real_log",
		"H": "heaviside_step", "factorial": "whole_factorial", expr.Random: "random_below",
		"real_power": "real_power", "past": "past", "epoch": "epoch", "double": "double",
	},
	Infinity: "Inf",
	NaN:      "NaN",
}
