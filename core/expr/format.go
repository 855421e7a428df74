package expr

import (
	"math"
	"strconv"
	"strings"
)

var spellings = map[Op]string{
	Add: " + ", Sub: " - ", Mul: " * ", Div: " / ", Pow: "^",
	Less: " .lt. ", LessEq: " .leq. ", Greater: " .gt. ", GreaterEq: " .geq. ", Equal: " .eq. ", NotEqual: " .neq. ",
	And: " .and. ", Or: " .or. ", If: "if", Delay: "delay",
}

// String writes e as LEMS text that parses back to the same tree, and that mathematics reads the same way.
// If and Delay have no LEMS form and are written as calls, for messages.
func (e *Expr) String() string {
	var b strings.Builder
	e.format(&b, true)
	return b.String()
}

// format writes e; leading tells whether it starts the text or follows a (, where a sign needs no parentheses.
func (e *Expr) format(b *strings.Builder, leading bool) {
	switch e.Op {
	case Number:
		b.WriteString(formatNumber(e.Value))
	case Name:
		b.WriteString(e.Name)
	case Neg:
		b.WriteByte('-')
		e.Args[0].formatOperand(b, false, e.Args[0].binding() <= subLevel)
	case Call, If, Delay:
		b.WriteString(spellings[e.Op] + e.Name + "(")
		for i, arg := range e.Args {
			if i > 0 {
				b.WriteString(", ")
			}
			arg.format(b, true)
		}
		b.WriteByte(')')
	default:
		left, right, own := e.Args[0], e.Args[1], level(e.Op)
		misleading := left.binding() == own && (e.Op == Pow || own == logicLevel && left.Op != e.Op)
		left.formatOperand(b, leading, left.binding() < own || misleading)
		b.WriteString(spellings[e.Op])
		// In jLEMS .eq. binds as loosely as .and. and .or.
		right.formatOperand(b, false, right.binding() <= own || own == logicLevel && right.Op == Equal)
	}
}

func (e *Expr) formatOperand(b *strings.Builder, leading, enclose bool) {
	if !enclose && (leading || !e.signed()) {
		e.format(b, leading)
		return
	}
	b.WriteByte('(')
	e.format(b, true)
	b.WriteByte(')')
}

func (e *Expr) signed() bool { return e.Op == Neg || e.Op == Number && e.Value < 0 }

func (e *Expr) binding() int {
	if e.signed() {
		return subLevel
	}
	return level(e.Op)
}

var shortExponent = strings.NewReplacer("e+0", "e", "e+", "e", "e-0", "e-")

func formatNumber(x float64) string {
	switch {
	case math.IsNaN(x):
		return "(0 / 0)"
	case math.IsInf(x, 1):
		return "(1 / 0)"
	case math.IsInf(x, -1):
		return "-(1 / 0)"
	case x == 0:
		return "0"
	}
	return shortExponent.Replace(strconv.FormatFloat(x, 'g', -1, 64))
}
