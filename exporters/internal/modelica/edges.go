package modelica

import (
	"fmt"

	"lemshub/core/expr"
)

// printWatched prints a formula, and gives a Boolean to each moving comparison that it joins with another.
// OpenModelica watches "a and b" as a whole, and so steps over a short time in which both hold.
func (x *export) printWatched(e *expr.Expr) string {
	e.Walk(func(node *expr.Expr) {
		if node.Op != expr.And && node.Op != expr.Or {
			return
		}
		if joined := x.movingComparisons(node); len(joined) > 1 {
			for _, comparison := range joined {
				x.watchEdge(x.print(comparison))
			}
		}
	})
	return x.print(e)
}

func (x *export) movingComparisons(test *expr.Expr) (found []*expr.Expr) {
	switch {
	case test.Op == expr.Less, test.Op == expr.LessEq, test.Op == expr.Greater, test.Op == expr.GreaterEq:
		if x.program.Drifts(test) {
			return []*expr.Expr{test}
		}
	case test.Op == expr.And, test.Op == expr.Or:
		for _, arg := range test.Args {
			found = append(found, x.movingComparisons(arg)...)
		}
	}
	return found
}

func (x *export) watchEdge(comparison string) {
	if x.edges[comparison] {
		return
	}
	x.edges[comparison] = true
	name := x.table.Claim(fmt.Sprint("edge", len(x.edges)))
	x.Variables = append(x.Variables, declaration{Type: "Boolean", Name: name, About: "stops the solver where a part of a test changes"})
	x.Definitions = append(x.Definitions, name+" = "+comparison)
}
