package edges

import (
	"cmp"
	"maps"
	"slices"

	"lemshub/core/expr"
	"lemshub/core/flat"
	"lemshub/exporters/internal/scalar"
)

// effect is what a sequence of steps comes to: each new value in terms of those from before the first step.
type effect struct {
	order  []*flat.Var
	values map[*flat.Var]*expr.Expr
	sends  map[*flat.Outlet]int // the most events that it can send
}

func newEffect() *effect {
	return &effect{values: map[*flat.Var]*expr.Expr{}, sends: map[*flat.Outlet]int{}}
}

func (f *effect) set(v *flat.Var, value *expr.Expr) {
	if f.values[v] == nil {
		f.order = append(f.order, v)
	}
	f.values[v] = value
}

func (f *effect) valueOf(v *flat.Var) *expr.Expr { return cmp.Or(f.values[v], v.Ref()) }

// seen returns an expression as the next step sees it: with what was assigned so far, and stale derived variables.
func (f *effect) seen(e *expr.Expr) *expr.Expr {
	return e.Rewrite(func(node *expr.Expr) *expr.Expr { return cmp.Or(f.values[flat.VarOf(node)], node) })
}

// steps leaves out an assignment to an unknown, which is no more than a guess.
func (f *effect) steps() []flat.Step {
	var steps []flat.Step
	for _, v := range f.order {
		if v.Kind != flat.Unknown {
			steps = append(steps, flat.Step{Var: v, Value: f.values[v]})
		}
	}
	return steps
}

// afterwards returns an expression as it is once the effect is complete, and the derived variables have followed.
func (b *builder) afterwards(f *effect, e *expr.Expr) *expr.Expr {
	changed := map[*flat.Var]*expr.Expr{}
	var change func(node *expr.Expr) *expr.Expr
	change = func(node *expr.Expr) *expr.Expr {
		v := flat.VarOf(node)
		if v == nil || v.Kind != flat.Derived || v.Expr.Op == expr.Delay || !b.sourcesOf(v).HasAny(f.order) {
			return cmp.Or(f.values[v], node)
		}
		if changed[v] == nil {
			changed[v] = v.Expr.Rewrite(change)
		}
		return changed[v]
	}
	return e.Rewrite(change)
}

// run adds steps to an effect, with all that their events cause at once. Sending lists the outlets that led here.
func (b *builder) run(f *effect, steps []flat.Step, sending []*flat.Outlet) {
	for _, step := range steps {
		out := step.Send
		switch {
		case out == nil:
			f.set(step.Var, f.seen(step.Value))
		case slices.Contains(sending, out):
			b.refuse("events without delay that go round in a circle", out.Port.Scope.Component.Pos)
		case b.limits == nil:
			b.send(f, out, append(slices.Clip(sending), out))
		}
	}
}

func (b *builder) send(f *effect, out *flat.Outlet, sending []*flat.Outlet) {
	count := func(v *flat.Var) { f.set(v, expr.New(expr.Add, f.valueOf(v), expr.Num(1))) }
	f.sends[out]++
	if tally, recorded := b.tallies[out]; recorded {
		count(tally.Count)
		f.set(tally.Last, b.Time.Ref())
	}
	if p := b.pulses[out]; p != nil {
		count(p.height)
		p.highest = max(p.highest, f.sends[out])
	}
	for _, wire := range out.Wires {
		if wire.Delay == 0 {
			b.receive(f, wire.To, sending)
		}
	}
}

func (b *builder) receive(f *effect, in *flat.Inlet, sending []*flat.Outlet) {
	b.run(f, in.Steps, sending)
	if len(in.ByRegime) == 0 {
		return
	}
	before := &effect{order: slices.Clone(f.order), values: maps.Clone(f.values)}
	for _, rule := range slices.Backward(in.ByRegime) {
		branch := &effect{order: slices.Clone(before.order), values: maps.Clone(before.values), sends: f.sends}
		b.run(branch, rule.Steps, sending)
		test := before.seen(rule.Test)
		// The tests name different regimes, so a branch need not undo the others.
		for _, v := range branch.order {
			if value := branch.values[v]; value != before.values[v] {
				f.set(v, expr.New(expr.If, test, value, f.valueOf(v)))
			}
		}
	}
}

// sourcesOf returns the variables that events can assign, and on which a derived variable or an unknown depends.
func (b *builder) sourcesOf(derived *flat.Var) scalar.Set {
	if b.sources[derived] != nil {
		return b.sources[derived]
	}
	found, seen := scalar.Set{}, scalar.Set{}
	var visit func(v *flat.Var)
	visit = func(v *flat.Var) {
		if seen[v] {
			return
		}
		switch seen[v] = true; v.Kind {
		case flat.State, flat.Discrete:
			found[v] = true
		case flat.Derived:
			scalar.EachVar(v.Expr, visit)
		case flat.Unknown: // any of the equations may be the one that determines it
			for _, other := range b.Unknowns {
				scalar.EachVar(other.Expr, visit)
			}
		}
	}
	visit(derived)
	b.sources[derived] = found
	return found
}
