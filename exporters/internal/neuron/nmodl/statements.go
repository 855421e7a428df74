package nmodl

import (
	"math"
	"slices"
	"strings"

	"lemshub/core/expr"
	"lemshub/exporters/internal/printer"
)

const (
	indent    = "    "
	lineWidth = 108
)

// writer prints a plan's statements as lines.
type writer struct {
	*plan
	converter
	sends bool
}

// checked runs a function that prints one whole statement, and exempts that from the check of units if need be.
func (w *writer) checked(print func() []string) []string {
	w.unchecked = false
	lines := print()
	if w.unchecked {
		return slices.Concat([]string{"UNITSOFF"}, lines, []string{"UNITSON"})
	}
	return lines
}

func (w *writer) assignments(list []Assignment) []string {
	var lines []string
	for _, a := range list {
		lines = append(lines, w.checked(func() []string { return w.assign(a.Var, a.Value) })...)
	}
	return lines
}

// assign prints a conditional value as an if statement, so that only the chosen branch is evaluated.
func (w *writer) assign(v *Var, value *expr.Expr) []string {
	switch {
	case varOf(value) == v:
		return nil
	case value.Op == expr.If:
		return w.branch(value.Args[0], w.assign(v, value.Args[1]), w.assign(v, value.Args[2]), value.Args[2].Op == expr.If)
	}
	plain := func(e *expr.Expr) []string { return wrap(v.Name + " = " + w.text(e, v.Unit)) }
	if test, product := smallPower(value); test != nil {
		return w.branch(test, plain(product), plain(value), false)
	}
	return plain(value)
}

// smallPower rewrites a gate's power, whose exponent is a parameter, as a product that is right while the test holds.
// C's pow would take a sixth of a detailed cell's time.
func smallPower(e *expr.Expr) (test, product *expr.Expr) {
	if e.Op != expr.Pow {
		return nil, nil
	}
	base, exponent := varOf(e.Args[0]), varOf(e.Args[1])
	if base == nil || exponent == nil || base.Unit != (Unit{}) || exponent.Unit != (Unit{}) || exponent.Class != Parameter ||
		exponent.Setting || !slices.Contains([]float64{1, 2, 3, 4}, exponent.Value) {
		return nil, nil
	}
	product = e.Args[0]
	for range int(exponent.Value) - 1 {
		product = expr.New(expr.Mul, product, e.Args[0])
	}
	return expr.New(expr.Equal, e.Args[1], expr.Num(exponent.Value)), product
}

// branch prints an if statement. If chained, the other lines are a single if statement.
func (w *writer) branch(test *expr.Expr, then, other []string, chained bool) []string {
	lines := append(wrap("if ("+w.text(test, Unit{})+") {"), indented(then)...)
	switch {
	case len(other) == 0:
		return append(lines, "}")
	case chained && strings.HasPrefix(other[0], "if "):
		return slices.Concat(lines, []string{"} else " + other[0]}, other[1:])
	}
	return slices.Concat(lines, []string{"} else {"}, indented(other), []string{"}"})
}

func (w *writer) statements(list []Statement) []string {
	var lines []string
	for _, s := range list {
		lines = append(lines, w.checked(func() []string { return w.nested([]Statement{s}) })...)
	}
	return lines
}

func (w *writer) nested(list []Statement) []string {
	var lines []string
	for _, s := range list {
		switch s := s.(type) {
		case Send:
			lines, w.sends = append(lines, "net_event(t)"), true
		case Block:
			lines = append(lines, w.calls(values(s)...)...)
			for _, a := range s {
				lines = append(lines, w.assign(a.Var, a.Value)...)
			}
		case If:
			lines = slices.Concat(lines, w.calls(s.Test), w.branch(s.Test, w.nested(s.Then), w.nested(s.Else), len(s.Else) == 1))
		}
	}
	return lines
}

// constant gives a Constant its value. NMODL's CONSTANT block is of no use: its names may clash with any in C.
func (w *writer) constant(v *Var) []string {
	value := v.Unit.FromSI(v.Value)
	switch {
	case v.Formula != nil:
		return w.assignments([]Assignment{{v, v.Formula}})
	case v.Unit.text == "" || math.IsNaN(value*0):
		return w.assignments([]Assignment{{v, expr.Num(v.Value)}})
	}
	return []string{v.Name + " = " + printer.NMODL.Number(value) + " (" + v.Unit.text + ")"}
}

func indented(lines []string) []string {
	result := make([]string, len(lines))
	for i, line := range lines {
		result[i] = indent + line
	}
	return result
}

// wrap breaks a statement at spaces. NMODL reads no line of more than 511 characters.
func wrap(text string) []string {
	var lines []string
	line := ""
	for word := range strings.FieldsSeq(text) {
		switch {
		case line == "":
			line = word
		case len(line)+len(word) >= lineWidth:
			lines, line = append(lines, line), indent+indent+word
		default:
			line += " " + word
		}
	}
	return append(lines, line)
}
