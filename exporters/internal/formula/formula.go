// Package formula builds and compares expressions, whatever their names stand for.
package formula

import (
	"slices"

	"lemshub/core/expr"
)

// Join applies an operator to those of its operands that are not nil, and gives nil for none.
func Join(op expr.Op, operands ...*expr.Expr) (joined *expr.Expr) {
	for _, operand := range operands {
		if joined == nil {
			joined = operand
		} else if operand != nil {
			joined = expr.New(op, joined, operand)
		}
	}
	return joined
}

// Split is the reverse of Join.
func Split(op expr.Op, e *expr.Expr) []*expr.Expr {
	if e.Op != op {
		return []*expr.Expr{e}
	}
	return append(Split(op, e.Args[0]), Split(op, e.Args[1])...)
}

// Identical reports whether two expressions are the same tree, of the same variables.
func Identical(a, b *expr.Expr) bool {
	return a.Op == b.Op && a.Value == b.Value && a.Name == b.Name && a.Symbol == b.Symbol && slices.EqualFunc(a.Args, b.Args, Identical)
}

// Heaviside spells H(x) as a conditional value.
func Heaviside(x *expr.Expr) *expr.Expr {
	zero := expr.Num(0)
	return expr.New(expr.If, expr.New(expr.Greater, x, zero), expr.Num(1), expr.New(expr.If, expr.New(expr.Less, x, zero), zero, expr.Num(0.5)))
}
