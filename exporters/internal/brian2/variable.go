package brian2

import (
	"lemshub/core/expr"
	"lemshub/core/system"
	"lemshub/core/units"
)

// kind tells what a name stands for in Brian.
type kind uint8

const (
	builtin       kind = iota // t, dt, a unit, or a call without arguments
	constant                  // an entry of the group's namespace
	property                  // a constant with a value for each instance
	state                     // has a rate, or only statements change it
	subexpression             // computed where it is used
	noise                     // a random number, drawn once a step
	fed                       // the target of a wire
	neighbour                 // for a synapse, a variable of the cell before or after it
	temporary                 // lives within one block of statements
)

// variable is a name in a group's equations. In translated expressions each Name has its *variable as Symbol.
type variable struct {
	kind      kind
	scope     *system.Scope // nil for one that the model does not have
	id        string        // within its scope
	name      string        // settled when the script is written
	note      string
	dimension units.Dimension
	truth     bool
	values    []float64  // of a constant, or for each instance at the start
	value     *expr.Expr // of a subexpression
	rate      *expr.Expr
	wire      *wire     // that feeds it
	of        *variable // the neighbour's own
	suffix    string    // _pre or _post
}

var (
	now      = &variable{name: "t", dimension: units.Time}
	timeStep = &variable{name: "dt", dimension: units.Time}
	uniform  = &variable{name: "rand()"}
)

func (v *variable) ref() *expr.Expr { return &expr.Expr{Op: expr.Name, Name: v.id, Symbol: v} }

func (v *variable) spelling() string {
	if v.kind == neighbour {
		return v.of.name + v.suffix
	}
	return v.name
}

func variableOf(e *expr.Expr) *variable {
	v, _ := e.Symbol.(*variable)
	return v
}

// dependencies lists what expressions read, directly or through subexpressions.
func dependencies(exprs ...*expr.Expr) map[*variable]bool {
	found := map[*variable]bool{}
	var visit func(node *expr.Expr)
	visit = func(node *expr.Expr) {
		if v := variableOf(node); v != nil && !found[v] {
			if found[v] = true; v.kind == subexpression {
				v.value.Walk(visit)
			}
		}
	}
	for _, e := range exprs {
		e.Walk(visit)
	}
	return found
}

// anyDependency reports whether an expression reads, directly or through subexpressions, a variable that passes a test.
func anyDependency(e *expr.Expr, test func(*variable) bool) bool {
	for v := range dependencies(e) {
		if test(v) {
			return true
		}
	}
	return false
}

// fixedValue computes an expression of constants alone. A subexpression of constants has its value at hand.
func fixedValue(e *expr.Expr) (value float64, fixed bool) {
	fixed = true
	e.Walk(func(node *expr.Expr) {
		if v := variableOf(node); v != nil && (v.values == nil || v.kind == state || v.kind == property) {
			fixed = false
		}
	})
	if !fixed {
		return 0, false
	}
	return e.Eval(func(name *expr.Expr) float64 { return variableOf(name).values[0] }, nil), true
}

func allEqual[T comparable](values []T) bool {
	for _, value := range values[1:] {
		if value != values[0] {
			return false
		}
	}
	return true
}
