// Package printer writes expressions in the syntax of other languages. One algorithm places the parentheses, and
// a table describes each language. It never simplifies or regroups, so the target rounds as the model does.
package printer

import (
	"fmt"
	"math"
	"strconv"
	"strings"

	"lemshub/core/expr"
)

// Language is the table of one language. Each is written out in full, so that it can be read beside that language's manual.
type Language struct {
	Name      string
	Operators map[expr.Op]Form
	// Functions spells each LEMS function that the language has, or that the exporter defines for it.
	Functions map[string]string
	// Infinity and NaN must bind as tightly as a name.
	Infinity, NaN string
	// PointInIntegers writes 2 as 2.0, for a language whose integers divide or overflow in their own way.
	PointInIntegers bool
}

// Form is how a language writes one operator.
type Form struct {
	// Layout has a %s for each operand, or %[n]s where their order differs from the tree's.
	Layout string
	// Level is how tightly the operator binds; a higher one binds more tightly.
	Level int
	// Chains is set if the first operand may be of the same level without parentheses: a - b + c. Powers never
	// chain, since languages and readers disagree on their direction.
	Chains bool
}

// Enclosed is the Level of a form that has brackets of its own, such as pow(a, b).
const Enclosed = math.MaxInt

// Print writes e. The function name spells each Name, and its result must bind as tightly as a name does.
// It fails on an operator or function that the language lacks.
func (l *Language) Print(e *expr.Expr, name func(*expr.Expr) string) (string, error) {
	switch e.Op {
	case expr.Number:
		return l.Number(e.Value), nil
	case expr.Name:
		return name(e), nil
	}
	form, err := l.form(e)
	if err != nil {
		return "", err
	}
	operands := make([]any, len(e.Args))
	for i, arg := range e.Args {
		text, err := l.Print(arg, name)
		if err != nil {
			return "", err
		}
		if l.encloses(e, form, i) {
			text = "(" + text + ")"
		}
		operands[i] = text
	}
	return fmt.Sprintf(form.Layout, operands...), nil
}

func (l *Language) form(e *expr.Expr) (Form, error) {
	if e.Op != expr.Call {
		form, ok := l.Operators[e.Op]
		if !ok {
			return Form{}, fmt.Errorf("%s has no operator for %s", l.Name, e)
		}
		return form, nil
	}
	function, ok := l.Functions[e.Name]
	if !ok {
		return Form{}, fmt.Errorf("%s has no function %s", l.Name, e.Name)
	}
	return Form{Layout: function + "(%s" + strings.Repeat(", %s", len(e.Args)-1) + ")", Level: Enclosed}, nil
}

// encloses reports whether operand i of e needs parentheses.
func (l *Language) encloses(e *expr.Expr, form Form, i int) bool {
	arg := e.Args[i]
	switch level := l.level(arg); {
	case form.Level == Enclosed:
		return false
	case e.Op == expr.Or && arg.Op == expr.And: // languages agree on this one, but readers forget
		return true
	case (i > 0 && !e.Op.IsTruth() || e.Op == expr.Neg) && l.startsWithSign(arg): // two signs fuse in C
		return true
	case level == form.Level:
		return i > 0 || !form.Chains
	default:
		return level < form.Level
	}
}

func (l *Language) level(e *expr.Expr) int {
	switch {
	case signed(e):
		return l.Operators[expr.Neg].Level
	case e.Op == expr.Number, e.Op == expr.Name, e.Op == expr.Call:
		return Enclosed
	}
	return l.Operators[e.Op].Level
}

func signed(e *expr.Expr) bool { return e.Op == expr.Neg || e.Op == expr.Number && e.Value < 0 }

func (l *Language) startsWithSign(e *expr.Expr) bool {
	return signed(e) || l.level(e) != Enclosed && !l.encloses(e, l.Operators[e.Op], 0) && l.startsWithSign(e.Args[0])
}

// Number writes the shortest text that reads back as exactly x.
func (l *Language) Number(x float64) string {
	switch {
	case math.IsNaN(x):
		return l.NaN
	case x < 0:
		return "-" + l.Number(-x)
	case math.IsInf(x, 1):
		return l.Infinity
	}
	format := byte('f')
	if x != 0 && (x < 1e-4 || x >= 1e6) {
		format = 'e'
	}
	text := strconv.FormatFloat(math.Abs(x), format, -1, 64)
	if mantissa, exponent, ok := strings.Cut(text, "e"); ok {
		n, _ := strconv.Atoi(exponent)
		return mantissa + "e" + strconv.Itoa(n)
	}
	if l.PointInIntegers && !strings.Contains(text, ".") {
		return text + ".0"
	}
	return text
}
