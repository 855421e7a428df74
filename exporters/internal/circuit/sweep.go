package circuit

import (
	"slices"

	"lemshub/core/expr"
	"lemshub/core/flat"
	"lemshub/exporters/internal/edges"
	"lemshub/exporters/internal/formula"
	"lemshub/exporters/internal/scalar"
)

// LEMS runs the conditions that hold at one instant in order, and each sees the states as the earlier ones left
// them. Transitions have no order. So where rules can interfere, each set of them that can run together gets a
// transition of its own, and the triggers exclude one another.

// maxOutcomes bounds the transitions for one group of rules, whose number can double with each rule.
const maxOutcomes = 256

// outcome is a trigger with all that happens when it holds.
type outcome struct {
	trigger *expr.Expr
	*effect
}

// rule is a flat.Rule within the present regime, with what it does when it runs alone.
type rule struct {
	*flat.Rule
	outcome
	// tested and stale are what it reads in its test, and through derived variables in its values.
	tested, stale scalar.Set
	direct        map[*flat.Var]scalar.Set // what each of its values reads
}

// outcomes rewrites the rules of the present regime.
func (u *unit) outcomes() (all []outcome) {
	var rules []*rule
	for _, source := range u.rules {
		r := &rule{Rule: source, outcome: outcome{u.seen(newEffect(), source.Test), newEffect()}}
		if r.trigger.IsNumber(1) {
			r.trigger = u.always()
		}
		if u.run(r.effect, r.Steps, nil); !r.trigger.IsNumber(0) && !r.isEmpty() && u.limits == nil {
			rules = append(rules, u.study(r))
		}
	}
	for _, group := range u.groups(rules) {
		var found []outcome
		if u.sweep(group, nil, newEffect(), &found); len(found) > maxOutcomes {
			u.refuse("so many conditions that can hold at once and depend on their order", group[0].Pos)
		}
		all = append(all, found...)
	}
	return all
}

func (u *unit) always() *expr.Expr { return expr.New(expr.GreaterEq, u.Time.Ref(), expr.Num(0)) }

func (u *unit) study(r *rule) *rule {
	r.tested, r.stale, r.direct = u.reads(r.trigger), scalar.Set{}, map[*flat.Var]scalar.Set{}
	for v, value := range r.values {
		r.direct[v] = u.reads(value)
		scalar.EachVar(value, func(read *flat.Var) {
			if read.Kind == flat.Derived {
				for source := range u.reads(read.Ref()) {
					r.stale[source] = true
				}
			}
		})
	}
	return r
}

// groups parts rules so that none interferes with one of another group. Each group keeps their order.
func (u *unit) groups(rules []*rule) (groups [][]*rule) {
	label := make([]int, len(rules))
	for j, later := range rules {
		label[j] = j
		for i, earlier := range rules[:j] {
			if label[i] == label[j] || !u.interfere(earlier, later) {
				continue
			}
			kept, merged := min(label[i], label[j]), max(label[i], label[j])
			for k := range label[:j+1] {
				if label[k] == merged {
					label[k] = kept
				}
			}
		}
	}
	groups = make([][]*rule, len(rules))
	for i, r := range rules {
		groups[label[i]] = append(groups[label[i]], r)
	}
	return slices.DeleteFunc(groups, func(group []*rule) bool { return group == nil })
}

// interfere reports whether two rules can run in one sweep, and running one can change what the other does.
func (u *unit) interfere(earlier, later *rule) bool {
	// NineML's library keeps a regime's transitions by their triggers, so equal ones must be joined too.
	if !u.disturbs(earlier, later) && !u.disturbs(later, earlier) && !edges.Same(earlier.trigger, later.trigger) {
		return false
	}
	next := u.seen(earlier.effect, later.trigger)
	return !edges.Exclusive(earlier.trigger, later.trigger) || next.IsNumber(1) || !next.IsNumber(0) && !edges.Exclusive(earlier.trigger, next)
}

// disturbs passes over what both rules assign alike, as two spikes of one input add to its synapse in either order.
func (u *unit) disturbs(a, b *rule) bool {
	if a.values[u.active] != nil || b.tested.HasAny(a.order) || b.stale.HasAny(a.order) {
		return true
	}
	alike := func(v *flat.Var) bool {
		return a.values[v] != nil && b.values[v] != nil && edges.Same(a.values[v], b.values[v])
	}
	for _, v := range a.order {
		for _, w := range b.order {
			if (v == w || b.direct[w][v]) && (!alike(v) || !alike(w)) {
				return true
			}
		}
	}
	return false
}

// sweep finds the outcomes of the remaining rules, given the tests that are known to hold and the effect so far.
func (u *unit) sweep(rules []*rule, known []*expr.Expr, f *effect, found *[]outcome) {
	if len(*found) > maxOutcomes || u.limits != nil {
		return
	}
	if len(rules) == 0 {
		if !f.isEmpty() {
			if known == nil {
				known = []*expr.Expr{u.always()}
			}
			*found = append(*found, outcome{formula.Join(expr.And, known...), f})
		}
		return
	}
	test := u.seen(f, rules[0].Test)
	if holding, possible := assume(known, test); possible {
		ran := f.clone()
		u.run(ran, rules[0].Steps, nil)
		u.sweep(rules[1:], holding, ran, found)
	}
	if failing, possible := assume(known, negate(test)); possible {
		u.sweep(rules[1:], failing, f, found)
	}
}

func negate(test *expr.Expr) *expr.Expr {
	if test.Op == expr.Number {
		return expr.Num(1 - test.Value)
	}
	return flat.Negate(test)
}

// assume adds a test to those that hold, and leaves out whatever the others then decide.
func assume(known []*expr.Expr, test *expr.Expr) (all []*expr.Expr, possible bool) {
	if test.Op == expr.Number {
		return known, test.Value != 0
	}
	all = slices.Concat(known, formula.Split(expr.And, test))
	for i := len(all) - 1; i >= 0; i-- {
		others := slices.Delete(slices.Clone(all), i, i+1)
		cannot := func(e *expr.Expr) bool {
			return edges.Never(e) || slices.ContainsFunc(others, func(other *expr.Expr) bool { return edges.Exclusive(other, e) })
		}
		options := formula.Split(expr.Or, all[i])
		switch left := slices.DeleteFunc(slices.Clone(options), cannot); {
		case len(left) == 0:
			return nil, false
		case cannot(flat.Negate(all[i])):
			all = others
		case len(left) < len(options):
			return assume(others, formula.Join(expr.Or, left...))
		}
	}
	if len(all) == 0 {
		return nil, true
	}
	return all, true
}
