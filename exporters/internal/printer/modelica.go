package printer

import "lemshub/core/expr"

// Modelica is the Modelica language. It cannot compare real numbers for equality, and has no H. A model that uses it
// must define the function factorial; the last five functions are not of LEMS.
var Modelica = &Language{
	Name: "Modelica",
	Operators: map[expr.Op]Form{
		expr.If:        {"if %s then %s else %s", 0, false},
		expr.Or:        {"%s or %s", 1, true},
		expr.And:       {"%s and %s", 2, true},
		expr.Less:      {"%s < %s", 3, false},
		expr.LessEq:    {"%s <= %s", 3, false},
		expr.Greater:   {"%s > %s", 3, false},
		expr.GreaterEq: {"%s >= %s", 3, false},
		expr.Neg:       {"-%s", 4, false},
		expr.Add:       {"%s + %s", 4, true},
		expr.Sub:       {"%s - %s", 4, true},
		expr.Mul:       {"%s * %s", 5, true},
		expr.Div:       {"%s / %s", 5, true},
		expr.Pow:       {"%s ^ %s", 6, false},
	},
	Functions: map[string]string{
		"sin": "sin", "cos": "cos", "tan": "tan", "sinh": "sinh", "cosh": "cosh", "tanh": "tanh",
		"asin": "asin", "acos": "acos", "atan": "atan", "exp": "exp", "sqrt": "sqrt", "abs": "abs",
		"ln": "log", "log": "log", "ceil": "ceil", "factorial": "factorial",
		"min": "min", "mod": "mod", "delay": "delay", "noEvent": "noEvent", "not": "not ",
	},
	PointInIntegers: true,
}
