package printer

import "lemshub/core/expr"

// DLEMS is the formulas of a dLEMS document: LEMS's arithmetic and functions, with C's tests and choice.
var DLEMS = &Language{
	Name: "dLEMS",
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
		// Readers disagree on which of these two binds more tightly, so each encloses the other.
		expr.Neg: {"-%s", 6, false},
		expr.Pow: {"%s^%s", 6, false},
	},
	Functions: map[string]string{
		"sin": "sin", "cos": "cos", "tan": "tan", "sinh": "sinh", "cosh": "cosh", "tanh": "tanh",
		"asin": "asin", "acos": "acos", "atan": "atan", "exp": "exp", "sqrt": "sqrt", "abs": "abs", "ceil": "ceil",
		"ln": "log", "log": "log", "H": "H", "factorial": "factorial",
	},
	Infinity: "Inf",
	NaN:      "NaN",
}
