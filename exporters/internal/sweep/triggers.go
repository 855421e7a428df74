package sweep

import (
	"cmp"
	"math"
	"slices"

	"lemshub/core/diag"
	"lemshub/core/expr"
	"lemshub/core/flat"
	"lemshub/exporters/internal/formula"
	"lemshub/exporters/internal/scalar"
)

// triggerRoom is how many executions of a persistent, delayed trigger may be pending.
const triggerRoom = 8

// planned is a trigger with the executions that it has pending.
type planned struct {
	*flat.Trigger
	*queue
}

// addTriggers gives each trigger three rules: its test turns true, it turns false, and it is executed. After any
// planning or execution the next execution waits for a sweep, in which all tests are looked at again.
func (p *Program) addTriggers() {
	if len(p.Triggers) == 0 {
		return
	}
	wait := p.NewDiscrete(p.Time, "waiting", "1 while the triggers are looked at again")
	var all []planned
	for _, t := range p.Triggers {
		all = append(all, p.watch(t, wait))
	}
	varies := func(t planned) bool { return t.Priority != nil && len(p.Sources(t.Priority)) > 0 }
	rank := func(t planned) float64 {
		if t.Priority == nil {
			return math.Inf(-1)
		}
		return scalar.Value(t.Priority)
	}
	slices.SortStableFunc(all, func(a, b planned) int { return cmp.Compare(rank(b), rank(a)) })
	for _, t := range all {
		test := formula.Join(expr.And, IsClear(wait), p.isDue(t.queue))
		for _, other := range all {
			if other == t || t.Priority == nil || other.Priority == nil {
				continue
			}
			varying := varies(t) || varies(other)
			if p.Warnings == nil && (varying || rank(t) == rank(other)) {
				p.Warnings = diag.List{diag.Warnf(t.Pos, "if the events %s and %s are due together with equal priority, the export runs them in a fixed order, "+
					"where the model asks for a random one", t.Name, other.Name).Hintf("if their order matters, give them different priorities")}
			}
			if varying {
				test = formula.Join(expr.And, test, expr.New(expr.Or, flat.Negate(p.isDue(other.queue)), expr.New(expr.GreaterEq, t.Priority, other.Priority)))
			}
		}
		p.Add(&Rule{About: "event " + t.Name + " is executed", Test: test, Steps: append(p.execute(t), Set(wait, 1)), Pos: t.Pos})
	}
	p.Add(&Rule{About: "the next event may be executed", Test: IsSet(wait), Steps: []flat.Step{Set(wait, 0)}, Pos: all[0].Pos})
}

func (p *Program) watch(t *flat.Trigger, wait *flat.Var) planned {
	beside, name := slices.Concat(t.Assignments, t.Afterwards)[0].Var, cmp.Or(t.Name, "event")
	held := p.NewDiscrete(beside, name+"_held", "1 while the event's trigger holds")
	if t.InitialValue {
		held.Value = 1
	}
	room, event := 1, []*expr.Expr{p.Time.Ref()}
	if t.Delay != nil {
		event[0] = p.after(t.Delay)
	}
	if t.Persistent {
		if room = 2; t.Delay != nil {
			room = triggerRoom
		}
	}
	var carried []*flat.Var
	for _, a := range t.Assignments {
		if t.UseTriggerTime && a.Value.Op != expr.Number {
			carried, event = append(carried, a.Var), append(event, a.Value)
		}
	}
	q := p.newQueue(beside, name, room, carried)
	rise := append(p.push(q, event...), Set(held, 1), Set(wait, 1))
	fall := []flat.Step{Set(held, 0)}
	if !t.Persistent {
		fall = append(fall, q.pop()...)
	}
	p.Add(&Rule{About: "event " + t.Name + " is triggered", Test: formula.Join(expr.And, IsClear(held), t.Test), Steps: rise, Pos: t.Pos})
	p.Add(&Rule{About: "the trigger of event " + t.Name + " lapses", Test: formula.Join(expr.And, IsSet(held), flat.Negate(t.Test)), Steps: fall, Pos: t.Pos})
	return planned{t, q}
}

func (p *Program) execute(t planned) []flat.Step {
	steps := slices.Clone(t.Assignments)
	if carried := t.places[0][1:]; t.UseTriggerTime {
		for i, a := range steps {
			if a.Value.Op != expr.Number {
				steps[i].Value, carried = carried[0].Ref(), carried[1:]
			}
		}
	}
	afterwards := slices.Clone(t.Afterwards)
	for i, a := range afterwards {
		afterwards[i].Value = p.Inline(a.Value)
	}
	return slices.Concat(p.together(steps), p.together(afterwards), t.pop())
}

// together makes steps that all read the values from before any of them.
func (p *Program) together(steps []flat.Step) []flat.Step {
	var first []flat.Step
	for i, step := range steps {
		reads := Reads(step.Value)
		if slices.ContainsFunc(steps[:i], func(earlier flat.Step) bool { return slices.Contains(reads, earlier.Var) }) {
			next := scalar.AddCopy(p.Model, step.Var, step.Var.Name+"_next", "what an event is about to assign")
			first, steps[i].Value = append(first, flat.Step{Var: next, Value: step.Value}), next.Ref()
		}
	}
	return append(first, steps...)
}

// maxInlined bounds the nodes that writing out derived variables may make of one expression.
const maxInlined = 20_000

// Inline replaces each derived variable by its formula.
func (p *Program) Inline(e *expr.Expr) *expr.Expr {
	nodes := 0
	var inline func(node *expr.Expr) *expr.Expr
	inline = func(node *expr.Expr) *expr.Expr {
		v := flat.VarOf(node)
		if nodes++; v == nil || v.Kind != flat.Derived {
			return node
		}
		if nodes > maxInlined {
			p.Refuse("an event that reads a formula too large to write out", v.Pos)
			return expr.Num(0)
		}
		return v.Expr.Rewrite(inline)
	}
	return e.Rewrite(inline)
}
