package system

import (
	"math"
	"slices"

	"lemshub/core/expr"
)

// trial is a state of one instance of a unit, on which a condition can be tried out. Whether a block makes its
// test false depends on numbers (is the reset below the threshold?), so it is found by running the block at the
// point where the test first becomes true.
type trial struct {
	unit   *Unit
	values []float64 // by Var.Index; those of derived variables are not kept
}

// halfway stands in for every random number.
func halfway() float64 { return 0.5 }

func initialTrial(u *Unit) trial {
	t := trial{u, make([]float64, len(u.Vars))}
	for i, v := range u.Vars {
		t.values[i] = v.Value
	}
	for range 2 { // a scope's OnStart may read what another's sets
		for _, scope := range u.Scopes {
			for _, block := range scope.OnStart {
				t = t.after(block.Assignments)
			}
		}
	}
	return t
}

// eval computes an expression, with derived variables taken from the state given.
func (t trial) eval(e *expr.Expr, derivedFrom trial, known map[*Var]float64) float64 {
	return e.Eval(func(name *expr.Expr) float64 {
		v := VarOf(name)
		if v.Kind != Derived && v.Kind != Required {
			return t.values[v.Index]
		}
		if _, ok := known[v]; !ok {
			known[v] = 0 // ends a loop
			known[v] = derivedFrom.eval(v.Expr, derivedFrom, known)
		}
		return known[v]
	}, halfway)
}

func (t trial) value(e *expr.Expr) float64 { return t.eval(e, t, map[*Var]float64{}) }

func (t trial) holds(test *expr.Expr) bool { return t.value(test) != 0 }

func (t trial) clone() trial { return trial{t.unit, slices.Clone(t.values)} }

func (t trial) after(assignments []*Assignment) trial {
	next, known := t.clone(), map[*Var]float64{}
	for _, a := range assignments {
		next.values[a.Var.Index] = next.eval(a.Value, t, known)
	}
	return next
}

// firing is what a block does to its own test.
type firing uint8

const (
	neverFires firing = iota
	staysTrue
	staysOnBoundary
	leavesBoundary
)

// firstFiring moves the variables that can change, each alone and then in pairs, from the initial state until the
// test holds, and tells the best that the block then does.
func (t trial) firstFiring(test *expr.Expr, assignments []*Assignment, movable []*Var) firing {
	if t.holds(test) {
		next := t.after(assignments)
		if next.holds(test) {
			return staysTrue
		}
		if next.firstFiring(test, assignments, movable) == staysOnBoundary {
			return staysOnBoundary // a clamp that starts beyond its bound
		}
		return leavesBoundary
	}
	moves := t.moves(test)
	best := t.fireByOne(test, assignments, movable, moves)
	for i := 0; i < len(movable)-1 && best == neverFires; i++ {
		for _, move := range moves {
			moved := t.clone()
			moved.values[movable[i].Index] += move
			if best = max(best, moved.fireByOne(test, assignments, movable[i+1:], moves)); best == leavesBoundary {
				break
			}
		}
	}
	return best
}

func (t trial) fireByOne(test *expr.Expr, assignments []*Assignment, movable []*Var, moves []float64) firing {
	best, moved := neverFires, t.clone()
	for _, v := range movable {
		origin := t.values[v.Index]
		for _, sign := range []float64{1, -1} {
			holdsAt := func(distance float64) bool {
				moved.values[v.Index] = origin + sign*distance
				return moved.holds(test)
			}
			i := slices.IndexFunc(moves, func(move float64) bool { return move*sign > 0 && holdsAt(move*sign) })
			if i < 0 || v.Kind == Time && sign < 0 {
				continue
			}
			reach := moves[i] * sign
			outside, inside := 0.0, reach
			for range 44 {
				if middle := (outside + inside) / 2; holdsAt(middle) {
					inside = middle
				} else {
					outside = middle
				}
			}
			holdsAt(inside)
			best = max(best, moved.fire(test, assignments, v, reach))
		}
		moved.values[v.Index] = origin
	}
	return best
}

// fire runs a block at the boundary that v has crossed after a move of some reach.
func (t trial) fire(test *expr.Expr, assignments []*Assignment, v *Var, reach float64) firing {
	next := t.after(assignments)
	jumps := func(a *Assignment) bool {
		return a.Var != v || math.Abs(next.values[v.Index]-t.values[v.Index]) > 1e-9*reach+1e-15*math.Abs(t.values[v.Index])
	}
	switch {
	case next.holds(test):
		return staysTrue
	case slices.ContainsFunc(assignments, jumps):
		return leavesBoundary
	}
	return staysOnBoundary
}

// moves lists, smallest first, changes to try on a variable: the gap in each comparison, which finds equalities
// and narrow windows, and powers of ten.
func (t trial) moves(test *expr.Expr) []float64 {
	var sizes []float64
	test.Walk(func(node *expr.Expr) {
		if node.Op.IsComparison() {
			if gap := math.Abs(t.value(node.Args[0]) - t.value(node.Args[1])); gap > 0 && !math.IsInf(gap, 0) {
				sizes = append(sizes, gap, gap*(1+1e-9))
			}
		}
	})
	for power := -15; power <= 15; power++ {
		sizes = append(sizes, math.Pow10(power))
	}
	slices.Sort(sizes)
	var moves []float64
	for _, size := range sizes {
		moves = append(moves, size, -size)
	}
	return moves
}
