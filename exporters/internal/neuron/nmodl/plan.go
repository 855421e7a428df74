package nmodl

import (
	"slices"

	"lemshub/core/expr"
	"lemshub/core/units"
)

// plan is a mechanism with the variables that NMODL needs beside the model's, and each equation given its place.
type plan struct {
	*Mechanism
	made       map[*Var]bool // not the caller's
	integrated map[*Var]bool // the STATE block
	equations  []Assignment  // of the DERIVATIVE block
	draws      []*Var
	derived    []*Var // Derived and Followers, in dependency order
	procedure  map[*Var]procedure

	due, stepBegins, vBegin, vStart, acted, lag *Var
}

// procedure is a group of derived variables. Each depends only on the ones before it.
type procedure int

const (
	gating   procedure = iota // what currents need of the states alone, if that may lag
	common                    // needed by both of the next two
	rates                     // needed by derivatives
	currents                  // needed by currents
	derive                    // the rest
)

var procedureNames = [...]string{"gating", "common", "rates", "currents", "derive"}

func newPlan(m *Mechanism) *plan {
	p := &plan{Mechanism: m, made: map[*Var]bool{}, integrated: map[*Var]bool{}, procedure: map[*Var]procedure{}}
	p.holdDraws()
	m.Explicit = m.Explicit || m.Point && m.hasCoupledStates()
	for _, v := range slices.Clone(m.Vars) {
		if v.Rate != nil {
			p.integrated[v] = true
			p.equations = append(p.equations, Assignment{v, p.equation(v)})
		}
	}
	for _, scheme := range m.Schemes {
		for _, v := range scheme.States {
			p.integrated[v] = true
		}
	}
	for _, ion := range m.Ions {
		for _, v := range ion.Writes {
			if v.Class != Derived && !p.integrated[v] { // NMODL wants an equation for each concentration
				p.integrated[v], p.equations = true, append(p.equations, Assignment{v, expr.Num(0)})
			}
		}
	}
	p.addBookkeeping()
	p.assignProcedures()
	p.settleNames()
	return p
}

func (p *plan) add(v *Var) *Var {
	p.Vars, p.made[v] = append(p.Vars, v), true
	return v
}

func (p *plan) addBookkeeping() {
	memory := func(name string, unit Unit, note string) *Var {
		return p.add(&Var{Name: name, Class: State, Unit: unit, Note: note})
	}
	for _, v := range slices.Clone(p.Vars) {
		if v.Class == Sum || v.Class == Product {
			v.Inbox = p.add(&Var{Name: v.Name + "_inbox", Class: Provided, Unit: v.Unit, Note: "where others put their part of " + v.Name})
			if p.stepBegins == nil {
				p.stepBegins = memory("step_begins", Unit{}, "1 until the inboxes have been emptied in this step")
			}
		}
	}
	if p.stepBegins != nil && len(p.Currents) == 0 {
		none := p.add(&Var{Name: "i_none", Class: Derived, Unit: UnitOf(Charging), Formula: expr.Num(0), Note: "only a mechanism with a current runs between the inboxes' filling and the step"})
		p.Currents = append(p.Currents, Current{none, Nonspecific})
	}
	if p.OwnsPotential {
		p.vStart = memory("v_start", UnitOf(Voltage), "INITIAL cannot set the section's v; the first event does")
	}
	if p.OwnsPotential && p.stepBegins != nil {
		p.vBegin = memory("v_begin", UnitOf(Voltage), "v at the start of the step")
	}
	switch {
	case p.Point && (len(p.Conditions) > 0 || p.OwnsPotential): // v is writable only where there is a WATCH
		p.due = memory("due", Unit{}, "1 if a condition is to act")
	case len(p.Conditions) > 0:
		p.acted = memory("acted", Unit{}, "1 once a condition has acted, which a variable-step run would not see")
	}
}

// holdDraws makes each random number outside a block last for one step. NEURON evaluates such equations several
// times a step, and takes differences of the results.
func (p *plan) holdDraws() {
	hold := func(e *expr.Expr) *expr.Expr {
		if e == nil || !e.Calls(expr.Random) {
			return e
		}
		return e.Rewrite(func(node *expr.Expr) *expr.Expr {
			if node.Op != expr.Call || node.Name != expr.Random {
				return node
			}
			p.draws = append(p.draws, p.add(&Var{Name: "draw", Class: Provided, Note: "uniform in [0, 1), new after each step"}))
			return expr.New(expr.Mul, node.Args[0], p.draws[len(p.draws)-1].Ref())
		})
	}
	for _, v := range slices.Clone(p.Vars) {
		v.Formula, v.Rate = hold(v.Formula), hold(v.Rate)
	}
	for i := range p.Conditions {
		p.Conditions[i].Test = hold(p.Conditions[i].Test)
	}
}

// reach visits, dependencies first, each variable that the expressions read directly or through formulas.
func reach(visit func(*Var), roots ...*expr.Expr) {
	seen := map[*Var]bool{}
	var walk func(e *expr.Expr)
	walk = func(e *expr.Expr) {
		if v := varOf(e); v != nil && !seen[v] {
			seen[v] = true
			if v.Formula != nil {
				v.Formula.Walk(walk)
			}
			visit(v)
		}
	}
	for _, root := range roots {
		root.Walk(walk)
	}
}

func reads(e *expr.Expr, is func(*Var) bool) bool {
	found := false
	reach(func(v *Var) { found = found || is(v) }, e)
	return found
}

func computed(v *Var) bool { return v.Class == Derived || v.Class == Follower }

// fixed reports whether e keeps one value throughout a run.
func fixed(e *expr.Expr) bool {
	return !reads(e, func(v *Var) bool { return v.Class != Constant && v.Class != Parameter && v.Class != Derived })
}

func refs(vars []*Var, keep func(*Var) bool) []*expr.Expr {
	var list []*expr.Expr
	for _, v := range vars {
		if keep(v) {
			list = append(list, v.Ref())
		}
	}
	return list
}

func values(assignments []Assignment) []*expr.Expr {
	list := make([]*expr.Expr, len(assignments))
	for i, a := range assignments {
		list[i] = a.Value
	}
	return list
}

func (p *plan) reactionRates() []*expr.Expr {
	var list []*expr.Expr
	for _, scheme := range p.Schemes {
		for _, r := range scheme.Reactions {
			list = append(list, r.Forward, r.Reverse)
		}
	}
	return list
}

func (p *plan) rateRoots() []*expr.Expr {
	return slices.Concat(values(p.equations), p.reactionRates(), values(p.Begin))
}

func (p *plan) currentRoots() []*expr.Expr {
	var list []*expr.Expr
	for _, current := range p.Currents {
		list = append(list, current.Var.Ref())
	}
	return list
}

func (p *plan) assignProcedures() {
	reach(func(v *Var) {
		if computed(v) {
			p.derived, p.procedure[v] = append(p.derived, v), derive
		}
	}, refs(p.Vars, computed)...)
	reach(func(v *Var) { p.procedure[v] = rates }, p.rateRoots()...)
	reach(func(v *Var) {
		if p.procedure[v] == rates {
			p.procedure[v] = common
		} else {
			p.procedure[v] = currents
		}
	}, p.currentRoots()...)
	if p.MayLag {
		p.findGating()
	}
}

func (p *plan) findGating() {
	var gates []*expr.Expr
	reach(func(v *Var) {
		moves := func(v *Var) bool { return v.Rate != nil }
		other := func(v *Var) bool {
			return !moves(v) && v.Class != Constant && v.Class != Parameter && v.Class != Derived
		}
		if v.Class == Derived && reads(v.Formula, moves) && !reads(v.Formula, other) {
			gates = append(gates, v.Ref())
		}
	}, p.currentRoots()...)
	reach(func(v *Var) { p.procedure[v] = gating }, gates...)
	if gates != nil {
		p.lag = p.add(&Var{Name: "lag", Class: Parameter, Note: "if 1, the current follows the gates one step late; only for fixed steps"})
	}
}

// calls lists the statements that bring what the expressions read up to date, or as near as the lag allows.
func (p *plan) calls(roots ...*expr.Expr) []string {
	lines := p.allCalls(roots...)
	if len(lines) > 0 && lines[0] == gatingCall {
		lines[0] = "if (" + p.lag.Name + " == 0) { " + gatingCall + " }"
	}
	return lines
}

var gatingCall = procedureNames[gating] + "()"

// allCalls is calls without regard to the lag.
func (p *plan) allCalls(roots ...*expr.Expr) []string {
	var needed [len(procedureNames)]bool
	reach(func(v *Var) {
		if computed(v) {
			needed[p.procedure[v]] = true
		}
	}, roots...)
	var lines []string
	for i, name := range procedureNames {
		if needed[i] {
			lines = append(lines, name+"()")
		}
	}
	return lines
}

func (v *Var) rateUnit() Unit {
	if v.Unit.unknown {
		return Unknown
	}
	return UnitOf(v.Unit.dimension.Over(units.Time))
}
