package edges

import (
	"slices"

	"lemshub/core/expr"
	"lemshub/core/flat"
)

// These functions answer false where they cannot tell.

// fixed reports whether an expression has one value throughout a run.
func fixed(e *expr.Expr) bool {
	if v := flat.VarOf(e); v != nil {
		return v.Kind == flat.Parameter
	}
	return !slices.ContainsFunc(e.Args, func(arg *expr.Expr) bool { return !fixed(arg) })
}

func same(a, b *expr.Expr) bool {
	if fixed(a) && fixed(b) {
		return valueAtStart(a) == valueAtStart(b)
	}
	return a.Op == b.Op && a.Name == b.Name && a.Symbol == b.Symbol && slices.EqualFunc(a.Args, b.Args, same)
}

// never reports whether a test cannot hold.
func never(test *expr.Expr) bool {
	switch {
	case test.Op == expr.And:
		return never(test.Args[0]) || never(test.Args[1])
	case test.Op == expr.Or:
		return never(test.Args[0]) && never(test.Args[1])
	case fixed(test):
		return valueAtStart(test) == 0
	}
	return same(test.Args[0], test.Args[1]) && expr.Binary(test.Op, 0, 0) == 0
}

// exclusive reports whether two tests cannot hold together.
func exclusive(a, b *expr.Expr) bool {
	switch {
	case a.Op == expr.Or:
		return exclusive(a.Args[0], b) && exclusive(a.Args[1], b)
	case b.Op == expr.Or:
		return exclusive(b, a)
	case a.Op == expr.And:
		return exclusive(b, a.Args[0]) || exclusive(b, a.Args[1])
	case b.Op == expr.And:
		return exclusive(b, a)
	case never(a) || never(b):
		return true
	case !same(a.Args[0], b.Args[0]):
		return false
	}
	// Both compare one thing with a bound, so it is enough to try it at, between and beyond the bounds.
	var p, q float64
	if fixed(a.Args[1]) && fixed(b.Args[1]) {
		switch x, y := valueAtStart(a.Args[1]), valueAtStart(b.Args[1]); {
		case x < y:
			q = 2
		case x > y:
			p = 2
		}
	} else if !same(a.Args[1], b.Args[1]) {
		return false
	}
	return !slices.ContainsFunc([]float64{-1, 0, 1, 2, 3}, func(x float64) bool {
		return expr.Binary(a.Op, x, p) != 0 && expr.Binary(b.Op, x, q) != 0
	})
}
