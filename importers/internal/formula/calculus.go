package formula

import "lemshub/core/expr"

// Differentiator returns a function that gives the rate of change of a tree between its jumps, from that of each name.
func Differentiator(rate func(name *expr.Expr) *expr.Expr) func(*expr.Expr) *expr.Expr {
	var mapped func(*expr.Expr) *expr.Expr
	d := func(e *expr.Expr) *expr.Expr {
		if e.Op == expr.Number {
			return zero
		}
		return mapped(e)
	}
	mapped = Mapper(func(e *expr.Expr) *expr.Expr {
		switch e.Op {
		case expr.Name:
			return rate(e)
		case expr.Neg:
			return Negative(d(e.Args[0]))
		case expr.Call:
			if slope := slope(e); slope != nil {
				return Times(slope, d(e.Args[0]))
			}
			return zero
		case expr.If:
			if then, otherwise := d(e.Args[1]), d(e.Args[2]); !then.IsNumber(0) || !otherwise.IsNumber(0) {
				return If(e.Args[0], then, otherwise)
			}
			return zero
		}
		a, b := e.Args[0], e.Args[1]
		da, db := d(a), d(b)
		switch e.Op {
		case expr.Add:
			return Plus(da, db)
		case expr.Sub:
			return Minus(da, db)
		case expr.Mul:
			return Plus(Times(da, b), Times(a, db))
		case expr.Div:
			return Over(Minus(da, Times(e, db)), b)
		case expr.Delay:
			return Times(expr.New(expr.Delay, da, b), Minus(one, db))
		}
		return Plus(Times(Times(b, expr.New(expr.Pow, a, Minus(b, one))), da), Times(Times(e, ln(a)), db))
	})
	return d
}

// slope is the derivative of a call by its argument, or nil for a function that only jumps.
func slope(e *expr.Expr) *expr.Expr {
	x := e.Args[0]
	switch e.Name {
	case "sin":
		return expr.Apply("cos", x)
	case "cos":
		return Negative(expr.Apply("sin", x))
	case "tan":
		return Plus(one, square(e))
	case "sinh":
		return expr.Apply("cosh", x)
	case "cosh":
		return expr.Apply("sinh", x)
	case "tanh":
		return Minus(one, square(e))
	case "exp":
		return e
	case "ln", "log":
		return reciprocal(x)
	case "sqrt":
		return reciprocal(Times(two, e))
	case "abs":
		return bySign(x, expr.Num(-1), one)
	case "asin":
		return reciprocal(sqrt(Minus(one, square(x))))
	case "acos":
		return Negative(reciprocal(sqrt(Minus(one, square(x)))))
	case "atan":
		return reciprocal(Plus(one, square(x)))
	}
	return nil
}

// Solve returns the value of the name x for which e is 0, or nil unless e is linear in x.
func Solve(e, x *expr.Expr) *expr.Expr {
	type line struct{ slope, rest *expr.Expr }
	has := Finder(func(node *expr.Expr) bool { return node == x })
	lines := map[*expr.Expr]line{x: {one, zero}}
	linear := true
	var split func(e *expr.Expr) line
	split = func(e *expr.Expr) line {
		result, known := lines[e]
		switch {
		case known:
		case !has(e):
			result = line{zero, e}
		case e.Op == expr.Neg:
			a := split(e.Args[0])
			result = line{Negative(a.slope), Negative(a.rest)}
		case e.Op == expr.Add:
			a, b := split(e.Args[0]), split(e.Args[1])
			result = line{Plus(a.slope, b.slope), Plus(a.rest, b.rest)}
		case e.Op == expr.Sub:
			a, b := split(e.Args[0]), split(e.Args[1])
			result = line{Minus(a.slope, b.slope), Minus(a.rest, b.rest)}
		case e.Op == expr.Mul && !has(e.Args[0]):
			b := split(e.Args[1])
			result = line{Times(e.Args[0], b.slope), Times(e.Args[0], b.rest)}
		case e.Op == expr.Mul && !has(e.Args[1]):
			a := split(e.Args[0])
			result = line{Times(a.slope, e.Args[1]), Times(a.rest, e.Args[1])}
		case e.Op == expr.Div && !has(e.Args[1]):
			a := split(e.Args[0])
			result = line{Over(a.slope, e.Args[1]), Over(a.rest, e.Args[1])}
		default:
			result, linear = line{zero, zero}, false
		}
		lines[e] = result
		return result
	}
	whole := split(e)
	if !linear || whole.slope.IsNumber(0) {
		return nil
	}
	if whole.slope.IsNumber(-1) {
		return whole.rest
	}
	return Over(Negative(whole.rest), whole.slope)
}
