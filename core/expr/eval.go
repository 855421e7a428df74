package expr

import (
	"maps"
	"math"
	"slices"

	"lemshub/core/internal/elementary"
)

// Random names the one function with a side effect: random(x) is x times a uniform draw from [0, 1).
const Random = "random"

var functions = map[string]func(float64) float64{
	"sin": math.Sin, "cos": math.Cos, "tan": math.Tan,
	"sinh": math.Sinh, "cosh": math.Cosh, "tanh": math.Tanh,
	"exp": elementary.Exp, "sqrt": math.Sqrt, "abs": math.Abs, "ceil": math.Ceil,
	"ln": elementary.Log, "log": elementary.Log, "H": heaviside, "factorial": factorial,
	"asin": math.Asin, "acos": math.Acos, "atan": math.Atan, // only for a file that declares our extensions
}

// Function returns the pure function of that name, or nil.
func Function(name string) func(float64) float64 { return functions[name] }

func functionNames() []string { return append(slices.Sorted(maps.Keys(functions)), Random) }

func heaviside(x float64) float64 {
	switch {
	case x > 0:
		return 1
	case x < 0:
		return 0
	}
	return 0.5
}

func factorial(x float64) float64 {
	if x < 0 || x != math.Floor(x) {
		return math.NaN()
	}
	product := 1.0
	for k := 2.0; k <= x && !math.IsInf(product, 0); k++ {
		product *= k
	}
	return product
}

// Binary applies a two-operand operator. Truth values are 1 and 0.
func Binary(op Op, a, b float64) float64 {
	switch op {
	case Add:
		return a + b
	case Sub:
		return a - b
	case Mul:
		return float64(a * b)
	case Div:
		return a / b
	case Pow:
		return elementary.Pow(a, b)
	case Less:
		return truth(a < b)
	case LessEq:
		return truth(a <= b)
	case Greater:
		return truth(a > b)
	case GreaterEq:
		return truth(a >= b)
	case Equal:
		return truth(a == b)
	case NotEqual:
		return truth(a != b)
	case And:
		return truth(a != 0 && b != 0)
	case Or:
		return truth(a != 0 || b != 0)
	}
	return math.NaN()
}

func truth(holds bool) float64 {
	if holds {
		return 1
	}
	return 0
}

// Eval computes e by walking it, for set-up work. value gives each Name's value and draw each uniform random
// number; draw may be nil, and random is then NaN.
func (e *Expr) Eval(value func(name *Expr) float64, draw func() float64) float64 {
	switch e.Op {
	case Number:
		return e.Value
	case Name:
		return value(e)
	}
	first := e.Args[0].Eval(value, draw)
	switch {
	case e.Op == Delay: // without a history, as at the start, the past is the present
		return first
	case e.Op == Neg:
		return 0 - first
	case e.Op == Call && e.Name == Random && draw != nil:
		return first * draw()
	case e.Op == Call && functions[e.Name] != nil:
		return functions[e.Name](first)
	case e.Op == Call:
		return math.NaN()
	case e.Op == If && first != 0:
		return e.Args[1].Eval(value, draw)
	case e.Op == If:
		return e.Args[2].Eval(value, draw)
	case e.Op == And && first == 0, e.Op == Or && first != 0:
		return first
	}
	return Binary(e.Op, first, e.Args[1].Eval(value, draw))
}
