package sweep

import (
	"math"
	"slices"

	"lemshub/core/expr"
	"lemshub/core/flat"
	"lemshub/exporters/internal/formula"
	"lemshub/exporters/internal/scalar"
)

// IsSet tests a variable that is 0 or 1.
func IsSet(flag *flat.Var) *expr.Expr { return expr.New(expr.Greater, flag.Ref(), expr.Num(0.5)) }

// IsClear is the opposite of IsSet.
func IsClear(flag *flat.Var) *expr.Expr { return expr.New(expr.Less, flag.Ref(), expr.Num(0.5)) }

// Set makes a step that assigns a number.
func Set(v *flat.Var, x float64) flat.Step { return flat.Step{Var: v, Value: expr.Num(x)} }

// Reads lists the variables that an expression names.
func Reads(e *expr.Expr) (vars []*flat.Var) {
	e.Walk(func(node *expr.Expr) {
		if v := flat.VarOf(node); v != nil && !slices.Contains(vars, v) {
			vars = append(vars, v)
		}
	})
	return vars
}

// Sources lists the variables other than parameters that an expression depends on, through derived ones.
// A delayed value depends on time as well.
func (p *Program) Sources(e *expr.Expr) (sources []*flat.Var) {
	seen := map[*flat.Var]bool{}
	add := func(vars ...*flat.Var) {
		for _, v := range vars {
			if !seen[v] {
				seen[v], sources = true, append(sources, v)
			}
		}
	}
	e.Walk(func(node *expr.Expr) {
		switch v := flat.VarOf(node); {
		case node.Op == expr.Delay:
			add(p.Time)
		case v == nil || v.Kind == flat.Parameter:
		case v.Kind == flat.Derived:
			if _, known := p.sources[v]; !known {
				p.sources[v] = p.Sources(v.Expr)
			}
			add(p.sources[v]...)
		default:
			add(v)
		}
	})
	return sources
}

// Drifts reports whether an expression changes between instants.
func (p *Program) Drifts(e *expr.Expr) bool {
	return slices.ContainsFunc(p.Sources(e), func(v *flat.Var) bool { return v.Kind != flat.Discrete })
}

// withoutDeadCase drops a case whose test is the opposite of the last. A tool that watches the two apart may for a
// moment find neither true.
func withoutDeadCase(node *expr.Expr) *expr.Expr {
	if node.Op == expr.If && node.Args[2].Op == expr.If && formula.Identical(flat.Negate(node.Args[0]), node.Args[2].Args[0]) {
		return expr.New(expr.If, node.Args[0], node.Args[1], node.Args[2].Args[1])
	}
	return node
}

// clampMargin is how far, as a share of its size, a solver may leave a variable beyond its clamp.
const clampMargin = 1e-9

// disarmed returns a test that the rule's steps make false, where the rule would stay true and do nothing new.
func (p *Program) disarmed(rule *flat.Rule) *expr.Expr {
	results := map[*flat.Var]*expr.Expr{}
	afterwards := func(e *expr.Expr) *expr.Expr {
		return e.Rewrite(func(node *expr.Expr) *expr.Expr {
			if result := results[flat.VarOf(node)]; result != nil {
				return result
			}
			return node
		})
	}
	var assigned []*flat.Var
	for _, step := range rule.Steps {
		if step.Send != nil || step.Value.Calls(expr.Random) {
			return rule.Test
		}
		if results[step.Var] == nil {
			assigned = append(assigned, step.Var)
		}
		results[step.Var] = afterwards(step.Value)
	}
	parts := formula.Split(expr.And, rule.Test)
	for _, part := range parts {
		if after := afterwards(p.throughAliases(part)); len(Reads(after)) == 0 && scalar.Value(after) == 0 {
			return rule.Test
		}
	}
	// A clamp's rate stops at its bound, so the rule is for jumps beyond it, and must not be true on it.
	if last := parts[len(parts)-1]; len(assigned) == 1 && assigned[0].Kind == flat.State && last.Op >= expr.Less && last.Op <= expr.GreaterEq {
		if after := afterwards(last); !p.Drifts(after) && !formula.Identical(after, last) && scalar.Value(after.Args[0]) == scalar.Value(after.Args[1]) {
			low, high := last.Args[0], last.Args[1]
			if last.Op >= expr.Greater {
				low, high = high, low
			}
			margin := expr.Num(clampMargin * max(p.Sizes()[assigned[0]], math.Abs(scalar.Value(after.Args[0]))))
			return formula.Join(expr.And, append(parts[:len(parts)-1], expr.New(expr.Less, expr.New(expr.Add, low, margin), high))...)
		}
	}
	var changes *expr.Expr
	for _, v := range assigned {
		if v.Kind != flat.Discrete || p.Drifts(results[v]) {
			return rule.Test
		}
		changes = formula.Join(expr.Or, changes, expr.New(expr.NotEqual, v.Ref(), results[v]))
	}
	return formula.Join(expr.And, rule.Test, changes)
}

// throughAliases replaces each derived variable that is only another's name.
func (p *Program) throughAliases(e *expr.Expr) *expr.Expr {
	return e.Rewrite(func(node *expr.Expr) *expr.Expr {
		for v := flat.VarOf(node); v != nil && v.Kind == flat.Derived && v.Expr.Op == expr.Name; v = flat.VarOf(node) {
			node = v.Expr
		}
		return node
	})
}

// Forget drops what Sources has remembered, after a change of formulas or kinds.
func (p *Program) Forget() { clear(p.sources) }
