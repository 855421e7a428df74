package edges

import (
	"slices"

	"lemshub/core/expr"
	"lemshub/core/flat"
	"lemshub/exporters/internal/scalar"
)

// These functions answer false where they cannot tell.

// Fixed reports whether an expression has one value throughout a run.
func Fixed(e *expr.Expr) bool {
	if v := flat.VarOf(e); v != nil {
		return v.Kind == flat.Parameter
	}
	return !slices.ContainsFunc(e.Args, func(arg *expr.Expr) bool { return !Fixed(arg) })
}

// Same reports whether two expressions always have one value.
func Same(a, b *expr.Expr) bool {
	if Fixed(a) && Fixed(b) {
		return scalar.Value(a) == scalar.Value(b)
	}
	return a.Op == b.Op && a.Name == b.Name && a.Symbol == b.Symbol && slices.EqualFunc(a.Args, b.Args, Same)
}

// Never reports whether a test cannot hold.
func Never(test *expr.Expr) bool {
	switch {
	case test.Op == expr.And:
		return Never(test.Args[0]) || Never(test.Args[1])
	case test.Op == expr.Or:
		return Never(test.Args[0]) && Never(test.Args[1])
	case Fixed(test):
		return scalar.Value(test) == 0
	}
	return Same(test.Args[0], test.Args[1]) && expr.Binary(test.Op, 0, 0) == 0
}

// Exclusive reports whether two tests cannot hold together.
func Exclusive(a, b *expr.Expr) bool {
	switch {
	case a.Op == expr.Or:
		return Exclusive(a.Args[0], b) && Exclusive(a.Args[1], b)
	case b.Op == expr.Or:
		return Exclusive(b, a)
	case a.Op == expr.And:
		return Exclusive(b, a.Args[0]) || Exclusive(b, a.Args[1])
	case b.Op == expr.And:
		return Exclusive(b, a)
	case Never(a) || Never(b):
		return true
	case !Same(a.Args[0], b.Args[0]):
		return false
	}
	// Both compare one thing with a bound, so it is enough to try it at, between and beyond the bounds.
	var p, q float64
	if Fixed(a.Args[1]) && Fixed(b.Args[1]) {
		switch x, y := scalar.Value(a.Args[1]), scalar.Value(b.Args[1]); {
		case x < y:
			q = 2
		case x > y:
			p = 2
		}
	} else if !Same(a.Args[1], b.Args[1]) {
		return false
	}
	return !slices.ContainsFunc([]float64{-1, 0, 1, 2, 3}, func(x float64) bool {
		return expr.Binary(a.Op, x, p) != 0 && expr.Binary(b.Op, x, q) != 0
	})
}
