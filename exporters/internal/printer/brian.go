package printer

import "lemshub/core/expr"

// Brian is the language of Brian 2's equations and statements. A script that uses them must define the functions
// choose and factorial. H and random have no spelling, since the exporter writes them out.
var Brian = &Language{
	Name: "Brian",
	Operators: map[expr.Op]Form{
		expr.If:        {"choose(%s, %s, %s)", Enclosed, false},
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
		expr.Pow:       {"%s**%s", 7, false},
	},
	Functions: map[string]string{
		"sin": "sin", "cos": "cos", "tan": "tan", "asin": "arcsin", "acos": "arccos", "atan": "arctan",
		"sinh": "sinh", "cosh": "cosh", "tanh": "tanh",
		"exp": "exp", "sqrt": "sqrt", "abs": "abs", "ceil": "ceil",
		"ln": "log", "log": "log", "factorial": "factorial",
	},
	Infinity:        "inf",
	NaN:             "nan",
	PointInIntegers: true, // Brian's C++ divides whole numbers in single precision
}
