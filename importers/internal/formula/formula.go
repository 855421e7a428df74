// Package formula builds and transforms expression trees for importers. Its trees share nodes, so every walk here
// visits a node once, however many paths lead to it.
package formula

import (
	"math"
	"slices"

	"lemshub/core/expr"
)

// If is then where the test holds, and otherwise elsewhere. Any of the three may be a number or a truth value.
func If(test, then, otherwise *expr.Expr) *expr.Expr {
	return expr.New(expr.If, Truth(test), Number(then), Number(otherwise))
}

// Number gives a truth value as 1 or 0, and leaves a number as it is.
func Number(e *expr.Expr) *expr.Expr {
	if !e.Op.IsTruth() {
		return e
	}
	return expr.New(expr.If, e, expr.Num(1), expr.Num(0))
}

// Truth reads a number as true unless it is 0, and leaves a truth value as it is.
func Truth(e *expr.Expr) *expr.Expr {
	switch {
	case e.Op.IsTruth():
		return e
	case e.Op == expr.If && e.Args[1].IsNumber(1) && e.Args[2].IsNumber(0):
		return e.Args[0]
	}
	return expr.New(expr.NotEqual, e, expr.Num(0))
}

var opposites = map[expr.Op]expr.Op{
	expr.Less: expr.GreaterEq, expr.LessEq: expr.Greater, expr.Greater: expr.LessEq, expr.GreaterEq: expr.Less,
	expr.Equal: expr.NotEqual, expr.NotEqual: expr.Equal, expr.And: expr.Or, expr.Or: expr.And,
}

// Not negates a test. LEMS has no such operator, so the negation goes down to the comparisons; a test that is too
// long to be written a second time is compared as a number.
func Not(e *expr.Expr) *expr.Expr {
	e = Truth(e)
	room := 64
	var negate func(test *expr.Expr) *expr.Expr
	negate = func(test *expr.Expr) *expr.Expr {
		if room--; room < 0 || test.Op.IsComparison() {
			return expr.New(opposites[test.Op], test.Args...)
		}
		return expr.New(opposites[test.Op], negate(test.Args[0]), negate(test.Args[1]))
	}
	if negated := negate(e); room >= 0 {
		return negated
	}
	return expr.New(expr.Equal, Number(e), expr.Num(0))
}

// The arithmetic below leaves out terms of 0 and factors of 1. It is for what an importer adds, not for a
// modeller's own formula, in which 0 * x must stay NaN where x is.

// Plus is a + b.
func Plus(a, b *expr.Expr) *expr.Expr {
	switch {
	case a.IsNumber(0):
		return b
	case b.IsNumber(0):
		return a
	case b.Op == expr.Neg:
		return Minus(a, b.Args[0])
	}
	return expr.New(expr.Add, a, b)
}

// Minus is a - b.
func Minus(a, b *expr.Expr) *expr.Expr {
	switch {
	case a.IsNumber(0):
		return Negative(b)
	case b.IsNumber(0):
		return a
	case a.Op == expr.Add: // as LEMS groups x + y - b, so that it needs no brackets
		return expr.New(expr.Add, a.Args[0], expr.New(expr.Sub, a.Args[1], b))
	}
	return expr.New(expr.Sub, a, b)
}

// Negative is -a.
func Negative(a *expr.Expr) *expr.Expr {
	switch a.Op {
	case expr.Number:
		return expr.Num(0 - a.Value)
	case expr.Neg:
		return a.Args[0]
	}
	return expr.New(expr.Neg, a)
}

// Times is a * b.
func Times(a, b *expr.Expr) *expr.Expr {
	switch {
	case a.IsNumber(0), b.IsNumber(1):
		return a
	case b.IsNumber(0), a.IsNumber(1):
		return b
	case a.Op == expr.Number && a.Value < 0, a.Op == expr.Neg:
		return Negative(Times(Negative(a), b))
	}
	return expr.New(expr.Mul, a, b)
}

// Over is a / b.
func Over(a, b *expr.Expr) *expr.Expr {
	switch {
	case a.IsNumber(0), b.IsNumber(1):
		return a
	case b.IsNumber(-1):
		return Negative(a)
	}
	return expr.New(expr.Div, a, b)
}

// IsFinite reports whether e is a literal that an attribute can hold.
func IsFinite(e *expr.Expr) bool {
	return e.Op == expr.Number && !math.IsNaN(e.Value) && !math.IsInf(e.Value, 0)
}

// Mapper returns a function that transforms trees from the top. Where change gives nil, the node's operands are
// transformed instead. A node in which nothing changes stays the same node. Results are kept from call to call.
func Mapper(change func(*expr.Expr) *expr.Expr) func(*expr.Expr) *expr.Expr {
	done := map[*expr.Expr]*expr.Expr{}
	var transform func(*expr.Expr) *expr.Expr
	transform = func(e *expr.Expr) *expr.Expr {
		if e == nil || e.Op == expr.Number {
			return e
		}
		if known := done[e]; known != nil {
			return known
		}
		result := change(e)
		if result == nil {
			result = WithOperands(e, transform)
		}
		done[e] = result
		return result
	}
	return transform
}

// WithOperands returns e with each operand transformed.
func WithOperands(e *expr.Expr, transform func(*expr.Expr) *expr.Expr) *expr.Expr {
	result := e
	for i, operand := range e.Args {
		if changed := transform(operand); changed != operand {
			if result == e {
				result = &expr.Expr{Op: e.Op, Name: e.Name, Args: slices.Clone(e.Args)}
			}
			result.Args[i] = changed
		}
	}
	return result
}

// Walker returns a function that walks trees, and goes below a node only if visit says so. It visits no node twice,
// also from call to call.
func Walker(visit func(*expr.Expr) (descend bool)) func(*expr.Expr) {
	seen := map[*expr.Expr]bool{}
	var walk func(*expr.Expr)
	walk = func(e *expr.Expr) {
		if e == nil || e.Op == expr.Number || seen[e] {
			return
		}
		seen[e] = true
		if visit(e) {
			for _, operand := range e.Args {
				walk(operand)
			}
		}
	}
	return walk
}

// Finder returns a function that tells whether a tree has a node that matches. It remembers every answer.
func Finder(matches func(*expr.Expr) bool) func(*expr.Expr) bool {
	answers := map[*expr.Expr]bool{}
	var find func(*expr.Expr) bool
	find = func(e *expr.Expr) bool {
		if e == nil || e.Op == expr.Number {
			return false
		}
		found, known := answers[e]
		if !known {
			answers[e] = false // ends a circle of definitions that matches follows
			found = matches(e) || slices.ContainsFunc(e.Args, find)
			answers[e] = found
		}
		return found
	}
	return find
}

// Evaluator returns a function that computes trees, with the value of each name from name. Unlike Expr.Eval, it
// computes a shared node once.
func Evaluator(name func(*expr.Expr) float64) func(*expr.Expr) float64 {
	var fold func(*expr.Expr) *expr.Expr
	fold = Mapper(func(e *expr.Expr) *expr.Expr { return expr.Num(WithOperands(e, fold).Eval(name, nil)) })
	return func(e *expr.Expr) float64 { return fold(e).Value }
}
