package nmodl

import (
	"fmt"
	"slices"

	"lemshub/core/expr"
	"lemshub/core/units"
)

// In each step NEURON delivers events, runs BEFORE BREAKPOINT, evaluates BREAKPOINT's currents at v + 0.001 and at
// v, advances v, solves for the states, runs AFTER SOLVE and records.

func (w *writer) emptyInboxes() []Assignment {
	var list []Assignment
	for _, v := range w.Vars {
		switch v.Class {
		case Sum:
			list = append(list, Assignment{v.Inbox, expr.Num(0)})
		case Product:
			list = append(list, Assignment{v.Inbox, expr.Num(1)})
		}
	}
	return list
}

func (w *writer) redraw() []string {
	var list []Assignment
	for _, draw := range w.draws {
		list = append(list, Assignment{draw, expr.Apply(expr.Random, expr.Num(1))})
	}
	return w.assignments(list)
}

// begin takes the rates of a mechanism that owns its potential, all at one instant, as forward Euler does.
func (w *writer) begin() []string {
	if !w.OwnsPotential {
		return nil
	}
	return append(w.calls(w.rateRoots()...), w.assignments(w.Begin)...)
}

func (w *writer) beforeBreakpoint() []string {
	var lines []string
	if w.stepBegins == nil {
		lines = w.begin()
	} else {
		lines = []string{w.stepBegins.Name + " = 1"}
	}
	if w.vBegin != nil {
		lines = append(lines, w.vBegin.Name+" = v")
	}
	var gifts []Assignment
	for _, gift := range w.Gifts {
		gifts = append(gifts, Assignment{gift.To, expr.New(gift.Op, gift.To.Ref(), gift.Value)})
	}
	return slices.Concat(lines, w.calls(values(gifts)...), w.assignments(gifts))
}

// breakpoint prints what follows the SOLVE statements. Inboxes are emptied here, since the order of mechanisms
// within BEFORE BREAKPOINT, where they are filled, is not ours to choose.
func (w *writer) breakpoint() []string {
	lines := w.calls(w.currentRoots()...)
	if w.stepBegins == nil {
		return lines
	}
	taken := []Assignment{{w.stepBegins, expr.Num(0)}}
	for _, v := range w.Vars {
		if v.Inbox != nil {
			taken = append(taken, Assignment{v, v.Inbox.Ref()})
		}
	}
	body := w.assignments(append(taken, w.emptyInboxes()...))
	if w.vBegin != nil {
		body = slices.Concat([]string{"LOCAL v_now"}, body,
			[]string{"UNITSOFF", "v_now = v", "v = " + w.vBegin.Name, "UNITSON"}, w.begin(), []string{"UNITSOFF", "v = v_now", "UNITSON"})
	}
	return append(w.branch(expr.New(expr.Equal, w.stepBegins.Ref(), expr.Num(1)), body, nil, false), lines...)
}

func (w *writer) derivatives() []string {
	var lines []string
	if !w.OwnsPotential {
		lines = w.calls(values(w.equations)...)
	}
	if w.lag != nil {
		lines = slices.Insert(lines, 0, "if ("+w.lag.Name+" != 0) { "+gatingCall+" }")
	}
	for _, e := range w.equations {
		lines = append(lines, w.checked(func() []string {
			rate := w.text(e.Value, e.Var.Unit.perTime())
			slope := slopeOf(e.Value, e.Var)
			if w.lag == nil || slope == nil {
				return wrap(e.Var.Name + "' = " + rate)
			}
			w.unchecked = true
			return w.gateStep(e.Var.Name, rate, w.text(slope, Unit{}.perTime()))
		})...)
	}
	return lines
}

// gateStep lets cnexp move a gate, unless the lag is on and the gate is slower than the step. Then it moves linearly,
// as in jNeuroML's export.
func (w *writer) gateStep(gate, rate, slope string) []string {
	return slices.Concat(wrap(fmt.Sprintf("if (%s != 0 && dt * (%s) >= -1) {", w.lag.Name, slope)),
		indented(wrap(fmt.Sprintf("%s = %[1]s + dt * (%s)", gate, rate))), []string{"} else {"}, indented(wrap(gate+"' = "+rate)), []string{"}"})
}

func (w *writer) kinetics() []string {
	var lines []string
	if !w.OwnsPotential {
		lines = w.calls(w.reactionRates()...)
	}
	perTime := Unit{}.perTime()
	for _, scheme := range w.Schemes {
		for _, r := range scheme.Reactions {
			lines = append(lines, w.checked(func() []string {
				w.unchecked = r.From.Unit != Unit{} || r.Forward.IsNumber(0) || r.Reverse.IsNumber(0)
				return wrap(fmt.Sprintf("~ %s <-> %s (%s, %s)", r.From.Name, r.To.Name, w.text(r.Forward, perTime), w.text(r.Reverse, perTime)))
			})...)
		}
	}
	return lines
}

// afterStep brings up to date what others read, and tests the conditions. A point process only notes that one is
// due: its block runs as an event, where it may send, set v and restart the variable-step method.
func (w *writer) afterStep() []string {
	lines := w.redraw()
	roots := refs(w.Vars, func(v *Var) bool { return v.Published || v.Class == Follower && w.procedure[v] == derive })
	var tests []Assignment
	for _, c := range w.Conditions {
		if w.Point {
			tests = append(tests, Assignment{w.due, expr.New(expr.If, wouldAct(c), expr.Num(1), w.due.Ref())})
			continue
		}
		c.Then = append(slices.Clone(c.Then), Block{{w.acted, expr.Num(1)}})
		lines = append(lines, w.statements([]Statement{c})...)
	}
	lines = slices.Concat(lines, w.calls(append(roots, values(tests)...)...), w.assignments(tests))
	times, _ := w.switchingTimes()
	for _, time := range times {
		lines = append(lines, w.checked(func() []string { return wrap("at_time(" + w.text(time, UnitOf(units.Time)) + ")") })...)
	}
	for _, current := range w.Currents {
		if lines != nil && current.Kind == Ionic {
			lines = append(lines, current.Var.Name+" = 0 : or NEURON would add it to the ion's current again here")
		}
	}
	return lines
}

// wouldAct narrows a condition's test to the steps on which its block changes something.
func wouldAct(c If) *expr.Expr {
	block, ok := c.Then[0].(Block)
	if !ok || len(c.Then) > 1 {
		return c.Test
	}
	var changes *expr.Expr
	for _, a := range block {
		if a.Value.Calls(expr.Random) {
			return c.Test
		}
		differs := expr.New(expr.NotEqual, a.Var.Ref(), a.Value)
		if changes != nil {
			differs = expr.New(expr.Or, changes, differs)
		}
		changes = differs
	}
	return expr.New(expr.And, c.Test, changes)
}

// switchingTimes lists the fixed times at which formulas jump, where the variable-step method must stop. If the time
// makes them jump in some other way too, complete is false.
func (p *plan) switchingTimes() (times []*expr.Expr, complete bool) {
	isTime := func(v *Var) bool { return v != nil && v.Naming == Builtin && v.Name == "t" }
	complete = true
	listed := map[string]bool{}
	visit := func(e *expr.Expr) {
		if !e.Op.IsComparison() && (e.Op != expr.Call || e.Name != "H" && e.Name != "ceil") || !reads(e, isTime) {
			return
		}
		i := slices.IndexFunc(e.Args, fixed)
		if i < 0 || !isTime(varOf(e.Args[1-i])) {
			complete = false
			return
		}
		key := e.Args[i].Rewrite(func(node *expr.Expr) *expr.Expr {
			if v := varOf(node); v != nil {
				return v.Ref() // under its settled name
			}
			return node
		}).String()
		if !listed[key] {
			times, listed[key] = append(times, e.Args[i]), true
		}
	}
	for _, v := range p.derived {
		v.Formula.Walk(visit)
	}
	return times, complete
}
