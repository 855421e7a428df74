package sbml

import (
	"cmp"
	"math"
	"strconv"
	"strings"

	"github.com/beevik/etree"

	"lemshub/core/expr"
	"lemshub/core/flat"
	"lemshub/core/units"
	"lemshub/exporters/internal/formula"
	"lemshub/exporters/internal/markup"
)

var operators = map[expr.Op]string{
	expr.Neg: "minus", expr.Add: "plus", expr.Sub: "minus", expr.Mul: "times", expr.Div: "divide", expr.Pow: "power",
	expr.Less: "lt", expr.LessEq: "leq", expr.Greater: "gt", expr.GreaterEq: "geq", expr.Equal: "eq", expr.NotEqual: "neq",
	expr.And: "and", expr.Or: "or",
}

// renamed has the functions that MathML spells otherwise. Its own log is to base 10.
var renamed = map[string]string{"log": "ln", "sqrt": "root", "ceil": "ceiling", "asin": "arcsin", "acos": "arccos", "atan": "arctan"}

const symbols = "http://www.sbml.org/sbml/symbols/"

// writeMath writes an expression as MathML. Wanted is its dimension where that is known, which a bare number takes.
func (w *writer) writeMath(parent *etree.Element, e *expr.Expr, wanted *units.Dimension) {
	w.writeExpr(markup.Add(parent, "math", "xmlns", MathML), e, wanted)
}

func (w *writer) writeExpr(parent *etree.Element, e *expr.Expr, wanted *units.Dimension) {
	switch {
	case e.Op == expr.Number:
		w.writeNumber(parent, e.Value, wanted)
	case e.Op == expr.Name && flat.VarOf(e) == w.Time:
		markup.Add(parent, "csymbol", "encoding", "text", "definitionURL", symbols+"time").SetText("time")
	case e.Op == expr.Name:
		markup.Add(parent, "ci").SetText(w.Names[flat.VarOf(e)])
	case e.Op == expr.If:
		w.writeCases(markup.Add(parent, "piecewise"), e, cmp.Or(infer(e), wanted))
	case e.Op == expr.Call && e.Name == "H":
		w.writeExpr(parent, formula.Heaviside(e.Args[0]), nil)
	case e.Op == expr.Delay:
		apply := markup.Add(parent, "apply")
		markup.Add(apply, "csymbol", "encoding", "text", "definitionURL", symbols+"delay").SetText("delay")
		w.writeExpr(apply, e.Args[0], wanted)
		w.writeExpr(apply, e.Args[1], &units.Time)
	default:
		apply := markup.Add(parent, "apply")
		markup.Add(apply, cmp.Or(operators[e.Op], renamed[e.Name], e.Name))
		shared := operandDimension(e, wanted)
		for _, operand := range operands(e) {
			w.writeExpr(apply, operand, shared)
		}
	}
}

func (w *writer) writeCases(piecewise *etree.Element, e *expr.Expr, wanted *units.Dimension) {
	for ; e.Op == expr.If; e = e.Args[2] {
		piece := markup.Add(piecewise, "piece")
		w.writeExpr(piece, e.Args[1], wanted)
		w.writeExpr(piece, e.Args[0], nil)
	}
	w.writeExpr(markup.Add(piecewise, "otherwise"), e, wanted)
}

// operands takes a + b + c as one sum, so that a long one does not nest as deeply.
func operands(e *expr.Expr) []*expr.Expr {
	if chains := e.Op == expr.Add || e.Op == expr.Mul || e.Op == expr.And || e.Op == expr.Or; chains && e.Args[0].Op == e.Op {
		return append(operands(e.Args[0]), e.Args[1])
	}
	return append([]*expr.Expr(nil), e.Args...)
}

func (w *writer) writeNumber(parent *etree.Element, x float64, dimension *units.Dimension) {
	switch {
	case math.IsNaN(x):
		markup.Add(parent, "notanumber")
		return
	case math.IsInf(x, -1):
		parent = markup.Add(parent, "apply")
		markup.Add(parent, "minus")
		fallthrough
	case math.IsInf(x, 1):
		markup.Add(parent, "infinity")
		return
	}
	cn := markup.Add(parent, "cn", "sbml:units", w.units.id(*cmp.Or(dimension, &units.Dimension{})))
	// A reader multiplies the two parts of e-notation, and may round otherwise; so it is kept for extremes.
	if size := math.Abs(x); x == 0 || size >= 1e-15 && size < 1e15 {
		cn.SetText(strconv.FormatFloat(x, 'f', -1, 64))
		return
	}
	mantissa, exponent, _ := strings.Cut(strconv.FormatFloat(x, 'e', -1, 64), "e")
	cn.CreateAttr("type", "e-notation")
	cn.CreateText(mantissa)
	markup.Add(cn, "sep")
	cn.CreateText(strings.TrimPrefix(exponent, "+"))
}
