package circuit

import (
	"lemshub/core/expr"
	"lemshub/core/flat"
	"lemshub/exporters/internal/edges"
)

// fold decides the tests that compare numbers, which become 1 or 0, and drops the terms that do nothing.
func fold(e *expr.Expr) *expr.Expr { return e.Rewrite(foldNode) }

func foldNode(e *expr.Expr) *expr.Expr {
	if e.Op == expr.Neg && e.Args[0].Op == expr.Number {
		return expr.Num(0 - e.Args[0].Value)
	}
	if len(e.Args) < 2 {
		return e
	}
	a, b := e.Args[0], e.Args[1]
	switch {
	case e.Op == expr.If:
		return foldChoice(e)
	case e.Op.IsComparison() && a.Op == expr.Number && b.Op == expr.Number:
		return expr.Num(expr.Binary(e.Op, a.Value, b.Value))
	case e.Op == expr.Sub && a.IsNumber(0):
		return foldNode(expr.New(expr.Neg, b))
	case e.Op == expr.Add || e.Op == expr.Or:
		return foldEither(e, 0, e.Op == expr.Or)
	case e.Op == expr.Mul || e.Op == expr.And:
		return foldEither(e, 1, true)
	case e.Op == expr.Sub && b.IsNumber(0), e.Op == expr.Div && a.IsNumber(0):
		return a
	}
	return e
}

// foldEither drops a neutral operand, which is 0 or 1. The other of those two numbers may decide the result.
func foldEither(e *expr.Expr, neutral float64, decides bool) *expr.Expr {
	for i, operand := range e.Args {
		if operand.IsNumber(neutral) {
			return e.Args[1-i]
		}
		if decides && operand.IsNumber(1-neutral) {
			return operand
		}
	}
	return e
}

func foldChoice(e *expr.Expr) *expr.Expr {
	test, then, otherwise := e.Args[0], e.Args[1], e.Args[2]
	switch {
	case test.IsNumber(1):
		return then
	case test.IsNumber(0):
		return otherwise
	case otherwise.Op == expr.If && implies(flat.Negate(test), otherwise.Args[0]) && !edges.Fixed(test):
		return expr.New(expr.If, test, then, otherwise.Args[1])
	}
	return e
}

func implies(a, b *expr.Expr) bool { return edges.Exclusive(a, flat.Negate(b)) }
