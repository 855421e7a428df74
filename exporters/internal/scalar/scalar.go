// Package scalar is what the exporters of flat models share: it reads and adds variables, drops what nothing needs,
// and names what is left.
package scalar

import (
	"fmt"
	"slices"

	"lemshub/core/expr"
	"lemshub/core/flat"
	"lemshub/core/system"
	"lemshub/exporters/internal/target"
)

// CheckSize refuses a system that has more than some thousands of variables when each instance is written out.
func CheckSize(sys *system.System, thousands int) error {
	total := 0
	for _, p := range sys.Populations {
		if total += p.Count * len(p.Unit.Vars); total > 1000*thousands {
			return target.Unsupported{{What: fmt.Sprintf("more than %d,000 variables, as it has no populations and writes out each one", thousands), Pos: p.Pos}}
		}
	}
	return nil
}

// Vars lists the variables that a model's lists hold, states first. Time is not among them.
func Vars(m *flat.Model) []*flat.Var {
	return slices.Concat(m.States, m.Unknowns, m.Discretes, m.Derived, m.Parameters)
}

// Set is some variables.
type Set map[*flat.Var]bool

// HasAny reports whether any of the variables is in the set.
func (s Set) HasAny(vars []*flat.Var) bool {
	return slices.ContainsFunc(vars, func(v *flat.Var) bool { return s[v] })
}

// EachVar visits the variable of each name in an expression.
func EachVar(e *expr.Expr, visit func(*flat.Var)) {
	e.Walk(func(node *expr.Expr) {
		if v := flat.VarOf(node); v != nil {
			visit(v)
		}
	})
}

// Value computes an expression from the values that its variables have.
func Value(e *expr.Expr) float64 {
	return e.Eval(func(name *expr.Expr) float64 { return flat.VarOf(name).Value }, nil)
}

// AddDiscrete adds a dimensionless discrete variable that starts at 0, in the same scope as another.
func AddDiscrete(m *flat.Model, beside *flat.Var, name, description string) *flat.Var {
	v := &flat.Var{
		Name: name, Description: description, Kind: flat.Discrete, Index: len(m.Vars),
		Population: beside.Population, Instance: beside.Instance, Scope: beside.Scope, Pos: beside.Pos,
	}
	m.Vars, m.Discretes = append(m.Vars, v), append(m.Discretes, v)
	return v
}

// AddCopy adds a discrete variable that can hold the value of another.
func AddCopy(m *flat.Model, of *flat.Var, name, description string) *flat.Var {
	v := AddDiscrete(m, of, name, description)
	v.Dimension, v.AnyDimension = of.Dimension, of.AnyDimension
	return v
}

// PortOf returns a stand-in for an outlet, beside which variables can be added.
func PortOf(out *flat.Outlet) *flat.Var {
	scope := out.Port.Scope
	return &flat.Var{Name: out.Port.Name, Population: out.Population, Instance: out.Instance, Scope: scope, Pos: scope.Component.Pos}
}

// The constants of Java's 48-bit linear congruential generator, which is the simulator's.
const (
	RandomMultiplier = 0x5DEECE66D
	RandomIncrement  = 11
)

// RandomState is where that generator stands after the draws of the start, each of which takes two steps.
func RandomState(m *flat.Model) uint64 {
	state := uint64(m.System.Experiment.Seed) ^ RandomMultiplier
	for range 2 * m.Draws {
		state = state*RandomMultiplier + RandomIncrement
	}
	return state % (1 << 48)
}
