package lems

import (
	"slices"
	"strings"

	"lemshub/core/diag"
	"lemshub/core/expr"
)

// derivation is a derived variable or parameter with the expressions that give it.
type derivation struct {
	quantity    *Quantity
	expressions []*expr.Expr
}

// eachRead visits the names in the expressions, with what each stands for.
func (c *checker) eachRead(expressions []*expr.Expr, visit func(name *expr.Expr, q *Quantity)) {
	for _, root := range expressions {
		root.Walk(func(e *expr.Expr) {
			if e.Op == expr.Name {
				visit(e, c.scope[e.Name])
			}
		})
	}
}

// dependencyOrder returns the indices of the definitions, each after those that it uses, and notes every cycle.
func (c *checker) dependencyOrder(definitions []derivation, kind string) []int {
	index := make(map[*Quantity]int, len(definitions))
	for i, d := range definitions {
		index[d.quantity] = i
	}
	state := make([]progress, len(definitions))
	var order, path []int
	var visit func(i int)
	visit = func(i int) {
		state[i], path = underway, append(path, i)
		c.eachRead(definitions[i].expressions, func(_ *expr.Expr, q *Quantity) {
			switch next, derived := index[q]; {
			case !derived:
			case state[next] == waiting:
				visit(next)
			case state[next] == underway:
				var cycle []string
				for _, member := range path[slices.Index(path, next):] {
					cycle = append(cycle, definitions[member].quantity.Name)
				}
				c.note(fatalIfRun, diag.Errorf(q.Pos, "a cycle of %s: %s -> %s", kind, strings.Join(cycle, " -> "), q.Name).
					Hintf("each needs the next; write one of them without that, or make it a state variable"))
			}
		})
		state[i], path, order = done, path[:len(path)-1], append(order, i)
	}
	for i := range definitions {
		if state[i] == waiting {
			visit(i)
		}
	}
	return order
}

// stage is the group in which jLEMS evaluates a derived variable.
func (v *DerivedVariable) stage() int {
	switch {
	case v.Select != "":
		return 0
	case v.Cases == nil:
		return 1
	}
	return 2
}

// warnOfForwardReferences points out where jLEMS's order of evaluation makes a value a step old.
func (c *checker) warnOfForwardReferences(derived []*DerivedVariable) {
	ordered := slices.Clone(derived)
	slices.SortStableFunc(ordered, func(a, b *DerivedVariable) int { return a.stage() - b.stage() })
	later := make(map[*Quantity]*DerivedVariable, len(ordered))
	for _, v := range ordered {
		later[&v.Quantity] = v
	}
	for _, v := range ordered {
		delete(later, &v.Quantity)
		if v.delayed() {
			continue
		}
		formulas := []formula{c.formula(v.Value, v.Pos, "value", advisory)}
		for _, branch := range v.Cases {
			formulas = append(formulas, c.formula(branch.Condition, branch.Pos, "condition", advisory), c.formula(branch.Value, branch.Pos, "value", advisory))
		}
		var warned []*Quantity
		for _, f := range formulas {
			if f.expr == nil {
				continue
			}
			c.eachRead([]*expr.Expr{f.expr}, func(name *expr.Expr, q *Quantity) {
				used := later[q]
				if used == nil || slices.Contains(warned, q) {
					return
				}
				warned = append(warned, q)
				hint := "declare " + used.Name + " before " + v.Name
				if used.stage() > v.stage() {
					hint = "conditional variables come last: make " + v.Name + " a ConditionalDerivedVariable with one Case, after " + used.Name
				}
				c.note(advisoryUnlessAdaptive, diag.Warnf(f.pos(name), "%s uses %s before it is computed, so method euler, like jLEMS, takes the previous step's value", v.Name, used.Name).
					Hintf("%s", hint))
			})
		}
	}
}
