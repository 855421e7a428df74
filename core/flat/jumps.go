package flat

import (
	"slices"

	"lemshub/core/diag"
	"lemshub/core/expr"
)

// A jump can end a held assignment and change its value at the same instant, as when a cell's reset takes a graded
// synapse out of saturation. The variable must then keep its value from before the jump. So whatever makes such a
// jump lets go of the variable first, and the next sweep takes hold of it again if the test still holds.

// hold is one held assignment of one instance.
type hold struct {
	flag       *Var
	test       *expr.Expr
	values     []*expr.Expr // what its variables follow
	catches    []Step       // they give each stored variable the present value
	take, drop *Rule
}

// exposedHolds lists, for each variable that is assigned, the holds whose value it moves and whose test can jump too.
func (b *builder) exposedHolds() map[*Var][]*hold {
	assigned := map[*Var]bool{}
	b.eachStepList(func(steps *[]Step) {
		for _, step := range *steps {
			assigned[step.Var] = true
		}
	})
	exposed := map[*Var][]*hold{}
	for _, h := range b.holds {
		jumping := func(list ...*expr.Expr) []*Var {
			return slices.DeleteFunc(sourcesOf(list), func(v *Var) bool { return !assigned[v] || v == h.flag })
		}
		if len(jumping(h.test)) > 0 {
			for _, v := range jumping(h.values...) {
				exposed[v] = append(exposed[v], h)
			}
		}
	}
	return exposed
}

func (b *builder) eachStepList(visit func(*[]Step)) {
	for _, rule := range b.Rules {
		if !b.clamps[rule] {
			visit(&rule.Steps)
		}
	}
	for _, t := range b.Triggers {
		visit(&t.Assignments)
		visit(&t.Afterwards)
	}
	b.eachHandler(visit)
}

func (b *builder) eachHandler(visit func(*[]Step)) {
	for _, in := range b.allInlets {
		visit(&in.Steps)
		for _, rule := range in.ByRegime {
			visit(&rule.Steps)
		}
	}
}

// sourcesOf lists the variables that expressions depend on, through derived ones and equations.
func sourcesOf(list []*expr.Expr) (sources []*Var) {
	seen := map[*Var]bool{nil: true}
	var visit func(node *expr.Expr)
	visit = func(node *expr.Expr) {
		if v := VarOf(node); !seen[v] {
			seen[v], sources = true, append(sources, v)
			if v.Kind == Derived || v.Kind == Unknown {
				v.Expr.Walk(visit)
			}
		}
	}
	for _, e := range list {
		e.Walk(visit)
	}
	return sources
}

// releaseBeforeJumps makes rules, handlers and triggers let go of the holds that their assignments bear on.
func (b *builder) releaseBeforeJumps() error {
	exposed := b.exposedHolds()
	if len(exposed) == 0 {
		return nil
	}
	disturbed := func(steps []Step) (holds []*hold) {
		for _, step := range steps {
			for _, h := range exposed[step.Var] {
				if !slices.Contains(holds, h) {
					holds = append(holds, h)
				}
			}
		}
		return holds
	}
	releases := func(steps []Step) (first []Step) {
		for _, h := range disturbed(steps) {
			for _, c := range h.catches {
				first = append(first, Step{Var: c.Var, Value: expr.New(expr.If, isSet(h.flag), c.Value, c.Var.Ref())})
			}
			first = append(first, Step{Var: h.flag, Value: expr.Num(0)})
		}
		return first
	}
	b.eachHandler(func(steps *[]Step) { *steps = append(releases(*steps), *steps...) })
	for _, t := range b.Triggers {
		first := releases(slices.Concat(t.Assignments, t.Afterwards))
		if first != nil && t.UseTriggerTime && t.Delay != nil {
			return diag.List{diag.Errorf(t.Pos, "this delayed event, with values from the time of its trigger, can end a held assignment").
				Hintf(`give it useValuesFromTriggerTime="false"`)}
		}
		t.Assignments = append(first, t.Assignments...)
	}

	// Rules that take hold go first. Later in a sweep than a jump, they would see derived variables from before it.
	early, drops := map[*Rule]bool{}, map[*Rule]bool{}
	for _, holds := range exposed {
		for _, h := range holds {
			early[h.take] = true
		}
	}
	for _, h := range b.holds {
		drops[h.drop] = true
	}
	var first, rest []*Rule
	for _, rule := range b.Rules {
		list := &rest
		if early[rule] {
			list = &first
		}
		if !b.clamps[rule] && !drops[rule] { // those change nothing at a jump
			for _, h := range disturbed(rule.Steps) {
				test := join(expr.And, isSet(h.flag), acts(rule))
				*list = append(*list, &Rule{Test: test, Steps: slices.Clone(h.drop.Steps), Pos: h.drop.Pos})
			}
		}
		*list = append(*list, rule)
	}
	b.Rules = append(first, rest...)
	return nil
}

// acts returns the test that a rule does something. One that only sets discrete variables may stay true once it has.
func acts(rule *Rule) *expr.Expr {
	var changes *expr.Expr
	for _, step := range rule.Steps {
		if step.Send != nil || step.Var.Kind != Discrete || step.Value.Calls(expr.Random) {
			return rule.Test
		}
		if slices.ContainsFunc(sourcesOf([]*expr.Expr{step.Value}), func(v *Var) bool { return v.Kind == State || v.Kind == Time }) {
			return rule.Test
		}
		changes = join(expr.Or, changes, expr.New(expr.NotEqual, step.Var.Ref(), step.Value))
	}
	return expr.New(expr.And, rule.Test, changes)
}
