package edges

import (
	"maps"
	"slices"
	"strings"

	"lemshub/core/expr"
	"lemshub/core/flat"
	"lemshub/exporters/internal/formula"
	"lemshub/exporters/internal/scalar"
)

// A rule runs for as long as its test holds, in sweeps that see stale derived variables; an event runs once, and
// sees fresh ones. Most rules cannot tell the difference, and each becomes one event. Where that cannot be shown,
// the rule and those that share variables with it are swept: one event starts a sweep and keeps the derived
// variables' values, a counter lets each rule have its turn, and a last event makes ready for the next sweep.

// rule is a flat.Rule with what is known of it.
type rule struct {
	*flat.Rule
	*effect
	place int
	// tested and read are the assignable variables behind the test, and behind the test and the values.
	// Those in stale are read through derived variables.
	tested, read, stale scalar.Set
	disarms             bool // it is sure to make its test false
	group               *rule
}

func (b *builder) ruleEvents() []*Event {
	var rules []*rule
	for _, r := range b.Rules {
		f := newEffect()
		if b.run(f, r.Steps, nil); b.checkExprs(r.Pos, f.steps(), r.Test) && len(f.steps()) > 0 {
			rules = append(rules, b.study(r, f, len(rules)))
		}
	}
	if b.limits != nil {
		return nil
	}
	outside := b.assignedOutsideRules()
	var events []*Event
	for _, group := range groups(rules) {
		if needsSweeps(group, outside) {
			events = append(events, b.swept(group)...)
			continue
		}
		for _, r := range group {
			events = append(events, &Event{Name: r.name(), Test: r.Test, Assignments: r.steps()})
		}
	}
	return events
}

func (b *builder) study(source *flat.Rule, f *effect, place int) *rule {
	r := &rule{Rule: strictClamp(source), effect: f, place: place, read: scalar.Set{}, stale: scalar.Set{}}
	note := func(v *flat.Var) {
		if v.Kind == flat.Derived || v.Kind == flat.Unknown {
			maps.Copy(r.stale, b.sourcesOf(v))
			maps.Copy(r.read, b.sourcesOf(v))
		} else if v.Kind == flat.State || v.Kind == flat.Discrete {
			r.read[v] = true
		}
	}
	scalar.EachVar(r.Test, note)
	r.tested = maps.Clone(r.read)
	for _, v := range f.order {
		scalar.EachVar(f.values[v], note)
	}
	after := b.afterwards(f, r.Test)
	r.disarms, r.group = !TooLong(after) && Never(after), r
	return r
}

// strictClamp makes "if x <= bound: x = bound" test x < bound, which does the same and is false afterwards.
func strictClamp(r *flat.Rule) *flat.Rule {
	strict, inclusive := map[expr.Op]expr.Op{expr.LessEq: expr.Less, expr.GreaterEq: expr.Greater}[r.Test.Op]
	if step := r.Steps[0]; !inclusive || len(r.Steps) > 1 || step.Var == nil || flat.VarOf(r.Test.Args[0]) != step.Var || !Same(r.Test.Args[1], step.Value) {
		return r
	}
	return &flat.Rule{Test: expr.New(strict, r.Test.Args...), Steps: r.Steps, Pos: r.Pos}
}

func (r *rule) name() string {
	var assigned []string
	for _, v := range r.order[:min(len(r.order), 3)] {
		assigned = append(assigned, v.Path())
	}
	if len(r.order) > len(assigned) {
		assigned = append(assigned, "...")
	}
	return "set " + strings.Join(assigned, ", ")
}

func (r *rule) leader() *rule {
	for r.group != r {
		r.group, r = r.group.group, r.group
	}
	return r
}

// groups parts rules so that none touches a variable which one of another group assigns. Each keeps their order.
func groups(rules []*rule) [][]*rule {
	writer := map[*flat.Var]*rule{}
	for _, r := range rules {
		for _, v := range r.order {
			writer[v] = r
		}
	}
	for _, r := range rules {
		for _, v := range slices.AppendSeq(slices.Clone(r.order), maps.Keys(r.read)) {
			if w := writer[v]; w != nil {
				r.leader().group = w.leader()
			}
		}
	}
	var all [][]*rule
	index := map[*rule]int{}
	for _, r := range rules {
		if _, known := index[r.leader()]; !known {
			index[r.leader()], all = len(all), append(all, nil)
		}
		all[index[r.leader()]] = append(all[index[r.leader()]], r)
	}
	return all
}

// assignedOutsideRules returns what delayed events and triggers assign.
func (b *builder) assignedOutsideRules() scalar.Set {
	assigned := scalar.Set{}
	for _, out := range b.Outlets {
		for _, wire := range out.Wires {
			if wire.Delay == 0 {
				continue
			}
			f := newEffect()
			b.receive(f, wire.To, nil)
			for _, v := range f.order {
				assigned[v] = true
			}
		}
	}
	for _, t := range b.Triggers {
		for _, step := range slices.Concat(t.Assignments, t.Afterwards) {
			assigned[step.Var] = true
		}
	}
	return assigned
}

func needsSweeps(group []*rule, outside scalar.Set) bool {
	for i, r := range group {
		if !r.disarms && !r.staysDone(group, outside) {
			return true
		}
		var setters []*rule // the other rules that can turn its test true
		for _, other := range group {
			if other != r && r.tested.HasAny(other.order) {
				setters = append(setters, other)
			}
		}
		for _, later := range group[i+1:] {
			if later.stale.HasAny(r.order) && !Exclusive(r.Test, r.seen(later.Test)) {
				return true
			}
			// Set off in the middle of a sweep, the rule waits for the next; an event would go before the later one.
			jumpsQueue := slices.ContainsFunc(setters, func(s *rule) bool { return s.place < later.place })
			if jumpsQueue && r.touches(later) && !Exclusive(r.Test, later.Test) {
				return true
			}
		}
	}
	return false
}

func (r *rule) touches(other *rule) bool {
	return r.read.HasAny(other.order) || other.read.HasAny(r.order) ||
		slices.ContainsFunc(r.order, func(v *flat.Var) bool { return other.values[v] != nil })
}

// staysDone reports whether the rule sets constants that nothing disturbs for as long as its test holds.
func (r *rule) staysDone(group []*rule, outside scalar.Set) bool {
	for v, value := range r.values {
		disturbs := func(other *rule) bool {
			return other.values[v] != nil && !Same(other.values[v], value) && !Exclusive(r.Test, other.Test)
		}
		if v.Kind != flat.Discrete || outside[v] || !Fixed(value) || slices.ContainsFunc(group, disturbs) {
			return false
		}
	}
	return true
}

// acts returns the test that the rule would change something.
func (r *rule) acts() *expr.Expr {
	if r.disarms || len(r.sends) > 0 {
		return r.Test
	}
	var changes *expr.Expr
	for _, step := range r.steps() {
		changes = formula.Join(expr.Or, changes, expr.New(expr.NotEqual, step.Var.Ref(), step.Value))
	}
	return expr.New(expr.And, r.Test, changes)
}

func (b *builder) swept(group []*rule) []*Event {
	turn := b.Helper(group[0].order[0], "turn", "which of some conditions is tested next, within an instant; otherwise 0")
	var assigned []*flat.Var
	var anyActs *expr.Expr
	for _, r := range group {
		assigned, anyActs = append(assigned, r.order...), formula.Join(expr.Or, anyActs, r.acts())
	}
	start := &Event{
		Name: "start the turns of " + turn.Path(), Test: expr.New(expr.And, compare(expr.Equal, turn, 0), anyActs),
		Assignments: []flat.Step{{Var: turn, Value: expr.Num(1)}},
	}
	kept := map[*flat.Var]*flat.Var{}
	frozen := func(node *expr.Expr) *expr.Expr {
		v := flat.VarOf(node)
		if v == nil || v.Kind != flat.Derived && v.Kind != flat.Unknown || !b.sourcesOf(v).HasAny(assigned) {
			return node
		}
		if kept[v] == nil {
			kept[v] = b.Copy(v, "_before", "the value when the turns started")
			start.Assignments = append(start.Assignments, flat.Step{Var: kept[v], Value: node})
		}
		return kept[v].Ref()
	}
	events := []*Event{start}
	for i, r := range group {
		due := expr.New(expr.And, compare(expr.Greater, turn, 0), compare(expr.LessEq, turn, float64(i+1)))
		e := &Event{Name: r.name(), Test: expr.New(expr.And, due, r.Test.Rewrite(frozen))}
		for _, step := range r.steps() {
			e.Assignments = append(e.Assignments, flat.Step{Var: step.Var, Value: step.Value.Rewrite(frozen)})
		}
		e.Assignments = append(e.Assignments, flat.Step{Var: turn, Value: expr.Num(float64(i + 2))})
		events = append(events, e)
	}
	return append(events, &Event{
		Name: "end the turns of " + turn.Path(), Test: compare(expr.Greater, turn, 0),
		Assignments: []flat.Step{{Var: turn, Value: expr.Num(0)}},
	})
}
