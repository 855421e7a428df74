package scalar

import (
	"slices"

	"lemshub/core/expr"
	"lemshub/core/flat"
)

// Prune removes from a model all that has no bearing on what it records or draws, or on the variables to keep;
// pass m.States to keep the whole of the dynamics. Checks go too. Vars stays whole, so that Var.Index still holds,
// and the other lists have what is left. A step that goes takes its random draws with it.
func Prune(m *flat.Model, keep ...*flat.Var) {
	p := &pruner{model: m, needed: map[*flat.Var]bool{}, heard: map[*flat.Outlet]bool{}}
	for _, v := range slices.Concat(slices.Concat(m.Columns...), slices.Concat(m.Lines...), keep) {
		p.need(v)
	}
	for p.grown = true; p.grown; {
		p.grown = false
		p.followEvents()
	}
	p.remove()
}

type pruner struct {
	model  *flat.Model
	needed map[*flat.Var]bool
	heard  map[*flat.Outlet]bool
	grown  bool
}

func (p *pruner) need(v *flat.Var) {
	if p.needed[v] {
		return
	}
	p.needed[v], p.grown = true, true
	p.read(v.Expr)
	if v.Kind == flat.Unknown { // any of the equations may be the one that determines it
		for _, other := range p.model.Unknowns {
			p.need(other)
		}
	}
}

func (p *pruner) read(list ...*expr.Expr) {
	for _, e := range list {
		if e != nil {
			EachVar(e, p.need)
		}
	}
}

func (p *pruner) idle(step flat.Step) bool { return !p.needed[step.Var] && !p.heard[step.Send] }

// matter reports whether any of the steps matters, and needs what those read.
func (p *pruner) matter(steps []flat.Step) (some bool) {
	for _, step := range steps {
		if !p.idle(step) {
			some = true
			p.read(step.Value)
		}
	}
	return some
}

func (p *pruner) rulesMatter(rules []*flat.Rule) (some bool) {
	for _, rule := range rules {
		if p.matter(rule.Steps) {
			some = true
			p.read(rule.Test)
		}
	}
	return some
}

func (p *pruner) inletMatters(in *flat.Inlet) bool {
	always, byRegime := p.matter(in.Steps), p.rulesMatter(in.ByRegime)
	return always || byRegime
}

func (p *pruner) followEvents() {
	m := p.model
	for _, out := range m.Outlets {
		heard := len(out.Listeners) > 0
		for _, wire := range out.Wires {
			heard = p.inletMatters(wire.To) || heard
		}
		if heard && !p.heard[out] {
			p.heard[out], p.grown = true, true
		}
	}
	p.rulesMatter(m.Rules)
	for _, t := range m.Triggers {
		if p.matter(slices.Concat(t.Assignments, t.Afterwards)) {
			p.read(t.Test, t.Delay, t.Priority)
		}
	}
	if len(m.Unknowns) > 0 { // otherwise Var.Value has the results
		p.matter(m.Start)
	}
}

func (p *pruner) steps(list []flat.Step) []flat.Step { return slices.DeleteFunc(list, p.idle) }

func (p *pruner) rules(list []*flat.Rule) []*flat.Rule {
	return slices.DeleteFunc(list, func(rule *flat.Rule) bool {
		rule.Steps = p.steps(rule.Steps)
		return len(rule.Steps) == 0
	})
}

func (p *pruner) remove() {
	m := p.model
	for _, list := range []*[]*flat.Var{&m.Parameters, &m.States, &m.Discretes, &m.Unknowns, &m.Derived} {
		*list = slices.DeleteFunc(*list, func(v *flat.Var) bool { return !p.needed[v] })
	}
	m.Rules, m.Start, m.Checks = p.rules(m.Rules), p.steps(m.Start), nil
	if len(m.Unknowns) == 0 {
		m.Start = nil
	}
	m.Triggers = slices.DeleteFunc(m.Triggers, func(t *flat.Trigger) bool {
		t.Assignments, t.Afterwards = p.steps(t.Assignments), p.steps(t.Afterwards)
		return len(t.Assignments)+len(t.Afterwards) == 0
	})
	m.Outlets = slices.DeleteFunc(m.Outlets, func(out *flat.Outlet) bool {
		out.Wires = slices.DeleteFunc(out.Wires, func(wire flat.Wire) bool {
			in := wire.To
			in.Steps, in.ByRegime = p.steps(in.Steps), p.rules(in.ByRegime)
			return len(in.Steps)+len(in.ByRegime) == 0
		})
		return !p.heard[out]
	})
}
