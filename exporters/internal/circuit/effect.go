package circuit

import (
	"cmp"
	"maps"
	"slices"

	"lemshub/core/expr"
	"lemshub/core/flat"
	"lemshub/exporters/internal/edges"
	"lemshub/exporters/internal/scalar"
)

// effect is what a sequence of steps comes to within one instance: each new value in terms of those from before
// the first step, and the events that leave the instance.
type effect struct {
	order  []*flat.Var
	values map[*flat.Var]*expr.Expr
	sends  []*flat.Outlet
}

func newEffect() *effect { return &effect{values: map[*flat.Var]*expr.Expr{}} }

func (f *effect) clone() *effect {
	return &effect{slices.Clone(f.order), maps.Clone(f.values), slices.Clone(f.sends)}
}

func (f *effect) isEmpty() bool { return len(f.order)+len(f.sends) == 0 }

func (f *effect) set(v *flat.Var, value *expr.Expr) {
	if f.values[v] == nil {
		f.order = append(f.order, v)
	}
	f.values[v] = value
}

// seen returns an expression as the next step sees it: with what was assigned so far, but with derived variables
// from before the first step.
func (u *unit) seen(f *effect, e *expr.Expr) *expr.Expr {
	return fold(e.Rewrite(func(node *expr.Expr) *expr.Expr {
		v := flat.VarOf(node)
		switch {
		case v == nil:
			return node
		case f.values[v] != nil:
			return f.values[v]
		case v == u.Tick: // what waits for the end of a step is tested at no other time
			return expr.Num(2)
		case u.active != nil && (v == u.active || v.Kind == flat.Derived && flat.VarOf(v.Expr) == u.active):
			return expr.Num(float64(u.now))
		}
		return node
	}))
}

// afterwards returns an expression as it is once the effect is complete, and the derived variables have followed.
func (u *unit) afterwards(f *effect, e *expr.Expr) *expr.Expr {
	followed := maps.Clone(f.values)
	var follow func(node *expr.Expr) *expr.Expr
	follow = func(node *expr.Expr) *expr.Expr {
		v := flat.VarOf(node)
		if v != nil && followed[v] == nil && u.reads(node).HasAny(f.order) {
			followed[v] = v.Expr.Rewrite(follow)
		}
		return cmp.Or(followed[v], node)
	}
	return e.Rewrite(follow)
}

// run adds steps to an effect, with all that their events cause within the instance. Sending lists the outlets
// that led here.
func (u *unit) run(f *effect, steps []flat.Step, sending []*flat.Outlet) {
	for _, step := range steps {
		switch out := step.Send; {
		case u.limits != nil:
		case out == nil:
			if f.set(step.Var, u.seen(f, step.Value)); edges.TooLong(f.values[step.Var]) {
				u.refuse("so long a chain of assignments as one formula", step.Var.Pos)
			}
		case slices.Contains(sending, out):
			u.refuse("events without delay that go round in a circle", out.Port.Scope.Component.Pos)
		default:
			if u.outer[out] {
				f.sends = append(f.sends, out)
			}
			for _, inlet := range u.inner[out] {
				u.receive(f, inlet, append(slices.Clip(sending), out))
			}
		}
	}
}

func (u *unit) receive(f *effect, inlet *flat.Inlet, sending []*flat.Outlet) {
	u.run(f, inlet.Steps, sending)
	before := f.clone()
	for _, rule := range inlet.ByRegime {
		test := u.seen(before, rule.Test)
		if test.IsNumber(1) {
			u.run(f, rule.Steps, sending)
		}
		if test.Op == expr.Number {
			continue
		}
		branch := before.clone()
		if u.run(branch, rule.Steps, sending); len(branch.sends) > len(before.sends) {
			u.refuse("an event that is passed on in only some regimes of a nested component", rule.Pos)
		}
		// The tests name different regimes, so a branch need not undo the others.
		for _, v := range branch.order {
			if value := branch.values[v]; value != before.values[v] {
				f.set(v, expr.New(expr.If, test, value, cmp.Or(f.values[v], v.Ref())))
			}
		}
	}
}

// assignments orders an effect so that none reads what an earlier one assigns: it then means the same whether they
// are made at once or in turn. Where values are swapped that is impossible, and if need be a state keeps one.
func (u *unit) assignments(f *effect) []flat.Step {
	reads := map[*flat.Var]scalar.Set{}
	for _, v := range f.order {
		reads[v] = u.reads(f.values[v])
	}
	var steps, last []flat.Step
	waiting := slices.DeleteFunc(slices.Clone(f.order), func(v *flat.Var) bool { return flat.VarOf(f.values[v]) == v })
	for len(waiting) > 0 {
		free := slices.IndexFunc(waiting, func(v *flat.Var) bool {
			return !slices.ContainsFunc(waiting, func(other *flat.Var) bool { return other != v && reads[other][v] })
		})
		v := waiting[max(free, 0)]
		step := flat.Step{Var: v, Value: f.values[v]}
		if free < 0 && !u.Edges {
			step.Var = u.helper(v.Name+"_next", flat.Discrete, v.Dimension)
			last = append(last, flat.Step{Var: v, Value: step.Var.Ref()})
		}
		steps, waiting = append(steps, step), slices.DeleteFunc(waiting, func(other *flat.Var) bool { return other == v })
	}
	return append(steps, last...)
}
