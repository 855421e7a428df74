package cmath

import (
	"testing"

	"lemshub/core/expr"
	"lemshub/importers/internal/formula"
)

type onlyX struct{}

func (onlyX) Lookup(name string) *expr.Expr {
	if name == "x" {
		return expr.Ref(name)
	}
	return nil
}

func (onlyX) Suggest(string) string { return "write x" }

// A fault lies within the text, and a tree never has a truth value where a number belongs, nor the other way round.
func FuzzParse(f *testing.F) {
	for _, seed := range []string{"-x^2 + 1e-3f * pow(x, 2) % 3", "!(x < 1) && x || x >= 2 ? atan2(x, 1) : random.poisson(x);", "1,5", "((x", "é"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		e, fault := Parse(text, onlyX{})
		if fault != nil && (fault.Offset < 0 || fault.Offset > len(text) || fault.Text == "" || fault.Hint == "") {
			t.Fatalf("%+v", fault)
		}
		formula.Walker(func(node *expr.Expr) bool {
			for i, operand := range node.Args {
				if logical := node.Op == expr.And || node.Op == expr.Or || node.Op == expr.If && i == 0; operand.Op.IsTruth() != logical {
					t.Fatalf("operand %d of an operator %d is an operator %d", i, node.Op, operand.Op)
				}
			}
			return true
		})(e)
	})
}
