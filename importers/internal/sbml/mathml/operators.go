package mathml

import (
	"math"
	"strings"

	"lemshub/core/expr"
	"lemshub/importers/internal/formula"
)

// The constants true and false are numbers, which serve as truth values where one is needed.
var constants = map[string]*expr.Expr{
	"true": expr.Num(1), "false": expr.Num(0), "pi": expr.Num(math.Pi), "exponentiale": expr.Num(math.E),
	"infinity": expr.Num(math.Inf(1)), "notanumber": expr.Num(math.NaN()),
}

// qualifiers has the operators that take a second operand in an element of its own, with its default.
var qualifiers = map[string]struct {
	tag   string
	value *expr.Expr
	build func(qualifier, x *expr.Expr) *expr.Expr
}{
	"log":  {"logbase", expr.Num(10), formula.Log},
	"root": {"degree", expr.Num(2), formula.Root},
}

const many = math.MaxInt

type operator struct {
	least, most int                         // operands
	operand     func(*expr.Expr) *expr.Expr // makes each a number or a truth value
	build       func([]*expr.Expr) *expr.Expr
}

type pairwise = func(a, b *expr.Expr) *expr.Expr

var operators = map[string]operator{
	"plus":     {0, many, formula.Number, fold(node(expr.Add), 0)},
	"times":    {0, many, formula.Number, fold(node(expr.Mul), 1)},
	"minus":    {1, 2, formula.Number, minus},
	"divide":   {2, 2, formula.Number, fold(node(expr.Div), 0)},
	"power":    {2, 2, formula.Number, fold(node(expr.Pow), 0)},
	"quotient": {2, 2, formula.Number, fold(formula.Quotient, 0)},
	"rem":      {2, 2, formula.Number, fold(formula.Remainder, 0)},
	"max":      {1, many, formula.Number, fold(formula.Max, 0)},
	"min":      {1, many, formula.Number, fold(formula.Min, 0)},

	"eq":  {0, many, formula.Number, chain(expr.Equal)},
	"neq": {2, 2, formula.Number, chain(expr.NotEqual)},
	"lt":  {0, many, formula.Number, chain(expr.Less)},
	"leq": {0, many, formula.Number, chain(expr.LessEq)},
	"gt":  {0, many, formula.Number, chain(expr.Greater)},
	"geq": {0, many, formula.Number, chain(expr.GreaterEq)},

	"and": {0, many, formula.Truth, fold(node(expr.And), 1)},
	"or":  {0, many, formula.Truth, fold(node(expr.Or), 0)},
	"xor": {0, many, formula.Truth, fold(func(a, b *expr.Expr) *expr.Expr {
		return expr.New(expr.NotEqual, formula.Number(a), formula.Number(b))
	}, 0)},
	"not": {1, 1, formula.Truth, func(x []*expr.Expr) *expr.Expr { return formula.Not(x[0]) }},
	"implies": {2, 2, formula.Truth, func(x []*expr.Expr) *expr.Expr {
		return expr.New(expr.Or, formula.Not(x[0]), x[1])
	}},
}

func operatorOf(name string) (operator, bool) {
	if o, known := operators[name]; known {
		return o, true
	}
	if rest, inverse := strings.CutPrefix(name, "arc"); inverse {
		name = "a" + rest
	} else if name == "ceiling" {
		name = "ceil"
	}
	function := formula.Function(name)
	return operator{1, 1, formula.Number, func(x []*expr.Expr) *expr.Expr { return function(x[0]) }}, function != nil
}

func node(op expr.Op) pairwise {
	return func(a, b *expr.Expr) *expr.Expr { return expr.New(op, a, b) }
}

// fold joins operands from the left; empty is the value of none.
func fold(join pairwise, empty float64) func([]*expr.Expr) *expr.Expr {
	return func(operands []*expr.Expr) *expr.Expr {
		if len(operands) == 0 {
			return expr.Num(empty)
		}
		result := operands[0]
		for _, operand := range operands[1:] {
			result = join(result, operand)
		}
		return result
	}
}

// chain compares each operand with the next.
func chain(op expr.Op) func([]*expr.Expr) *expr.Expr {
	return func(operands []*expr.Expr) *expr.Expr {
		var comparisons []*expr.Expr
		for i := 1; i < len(operands); i++ {
			comparisons = append(comparisons, expr.New(op, operands[i-1], operands[i]))
		}
		return fold(node(expr.And), 1)(comparisons)
	}
}

func minus(operands []*expr.Expr) *expr.Expr {
	if len(operands) == 1 {
		return formula.Negative(operands[0])
	}
	return expr.New(expr.Sub, operands[0], operands[1])
}

// piecewise takes each value and its test in turn, and then the value for all else, without which that is undefined.
func piecewise(operands []*expr.Expr) *expr.Expr {
	result := unknown
	if len(operands)%2 == 1 {
		result = operands[len(operands)-1]
	}
	for i := len(operands)/2 - 1; i >= 0; i-- {
		result = formula.If(operands[2*i+1], operands[2*i], result)
	}
	return result
}
