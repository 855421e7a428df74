package sweep

import (
	"slices"

	"lemshub/core/expr"
	"lemshub/core/flat"
	"lemshub/exporters/internal/formula"
)

// needs is what must hold at the start of a sweep for the rule to run in it, or nil.
func (r *Rule) needs() *expr.Expr {
	if r.Enablers != nil {
		return r.Rest
	}
	return r.Test
}

// Exclusive reports whether two rules plainly cannot run in one sweep.
func Exclusive(a, b *Rule) bool { return contrary(a.needs(), b.needs()) }

// contrary recognises tests that cannot both hold, as they compare one thing with one other, or with numbers.
func contrary(a, b *expr.Expr) bool {
	switch {
	case a == nil || b == nil:
		return false
	case a.Op == expr.Or:
		return contrary(a.Args[0], b) && contrary(a.Args[1], b)
	case b.Op == expr.Or || b.Op == expr.And && a.Op != expr.And:
		return contrary(b, a)
	case a.Op == expr.And:
		return contrary(a.Args[0], b) || contrary(a.Args[1], b)
	}
	x, y := a.Args[1], b.Args[1]
	if !formula.Identical(a.Args[0], b.Args[0]) || !formula.Identical(x, y) && (x.Op != expr.Number || y.Op != expr.Number) {
		return false
	}
	low, high := min(x.Value, y.Value), max(x.Value, y.Value)
	return !slices.ContainsFunc([]float64{-never, low, (low + high) / 2, high, never}, func(z float64) bool {
		return expr.Binary(a.Op, z, x.Value)*expr.Binary(b.Op, z, y.Value) != 0
	})
}

// findRivals finds the earlier rules that bear on each rule's test.
func (p *Program) findRivals() {
	writers := map[*flat.Var][]*Rule{}
	writersOf := func(part *expr.Expr) (rules []*Rule) {
		for _, v := range Reads(part) {
			rules = append(rules, writers[v]...)
		}
		return rules
	}
	place := map[*Rule]int{}
	// untouched is the parts of a test that no rule from a given one onwards assigns to: that one saw them as they are.
	untouched := func(test *expr.Expr, since *Rule) (parts *expr.Expr) {
		for _, part := range formula.Split(expr.And, test) {
			if !slices.ContainsFunc(writersOf(part), func(r *Rule) bool { return place[r] >= place[since] }) {
				parts = formula.Join(expr.And, parts, part)
			}
		}
		return parts
	}
	for i, rule := range p.Rules {
		place[rule] = i
		for _, part := range formula.Split(expr.And, rule.Test) {
			contested := false
			for _, writer := range writersOf(part) {
				if rule.ofModel && writer.ofModel && !contrary(writer.Test, untouched(rule.Test, writer)) {
					contested, rule.Enablers = true, including(rule.Enablers, writer)
				}
				if !contrary(writer.needs(), rule.Test) {
					contested, rule.Rivals = true, including(rule.Rivals, writer)
				}
			}
			if contested {
				rule.Recheck = formula.Join(expr.And, rule.Recheck, part)
			} else {
				rule.Rest = formula.Join(expr.And, rule.Rest, part)
			}
		}
		for _, step := range rule.Steps {
			writers[step.Var] = including(writers[step.Var], rule)
		}
	}
}

func including(rules []*Rule, rule *Rule) []*Rule {
	if slices.Contains(rules, rule) {
		return rules
	}
	return append(rules, rule)
}

// Origins lists the rules from which a chain of Enablers leads to this one.
func (r *Rule) Origins() []*Rule {
	origins := slices.Clone(r.Enablers)
	for i := 0; i < len(origins); i++ {
		for _, earlier := range origins[i].Enablers {
			origins = including(origins, earlier)
		}
	}
	return origins
}
