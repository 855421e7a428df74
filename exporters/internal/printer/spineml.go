package printer

// SpineML is the inline mathematics of SpineML, which its simulators compile as C.
var SpineML = &Language{
	Name:      "SpineML",
	Operators: C.Operators,
	Functions: map[string]string{
		"sin": "sin", "cos": "cos", "tan": "tan", "asin": "asin", "acos": "acos", "atan": "atan",
		"sinh": "sinh", "cosh": "cosh", "tanh": "tanh",
		"exp": "exp", "sqrt": "sqrt", "abs": "fabs", "ceil": "ceil", "ln": "log", "log": "log",
	},
	Infinity:        "(1.0 / 0.0)",
	NaN:             "(0.0 / 0.0)",
	PointInIntegers: true,
}
