package printer

import "lemshub/core/expr"

// XPP is the language of XPPAUT's .ode files. There, comparisons bind as tightly as powers, & as products and | as
// sums, and a minus sign may only open an expression. A file that uses them must define the functions halfstep, ceil and
// factorial; the last five functions are not of LEMS.
var XPP = &Language{
	Name: "XPP",
	Operators: map[expr.Op]Form{
		expr.If:        {"if(%s)then(%s)else(%s)", Enclosed, false},
		expr.Or:        {"%s|%s", 1, true},
		expr.And:       {"%s&%s", 2, true},
		expr.Neg:       {"-%s", 3, false},
		expr.Add:       {"%s+%s", 3, true},
		expr.Sub:       {"%s-%s", 3, true},
		expr.Mul:       {"%s*%s", 4, true},
		expr.Div:       {"%s/%s", 4, true},
		expr.Pow:       {"%s^%s", 5, false},
		expr.Less:      {"%s<%s", 5, false},
		expr.LessEq:    {"%s<=%s", 5, false},
		expr.Greater:   {"%s>%s", 5, false},
		expr.GreaterEq: {"%s>=%s", 5, false},
		expr.Equal:     {"%s==%s", 5, false},
		expr.NotEqual:  {"(%s)!=(%s)", 5, false}, // a number cannot end at !
	},
	Functions: map[string]string{
		"sin": "sin", "cos": "cos", "tan": "tan", "sinh": "sinh", "cosh": "cosh", "tanh": "tanh",
		"asin": "asin", "acos": "acos", "atan": "atan", "exp": "exp", "sqrt": "sqrt", "abs": "abs",
		"ln": "ln", "log": "ln", "H": "halfstep", "ceil": "ceil", "factorial": "factorial",
		"min": "min", "max": "max", "mod": "mod", "delay": "delay", "group": "",
	},
}
