// Package sweep rewrites all that happens at the instants of a flat model as one list of rules that only assign,
// for targets that have no ports, queues or random numbers. Wires are written out, delayed events wait in
// variables, and each rule's test is false once it has run.
package sweep

import (
	"math"
	"slices"

	"lemshub/core/diag"
	"lemshub/core/expr"
	"lemshub/core/flat"
	"lemshub/core/system"
	"lemshub/exporters/internal/scalar"
	"lemshub/exporters/internal/target"
)

// Features lists what a Program can hold.
func Features() []system.Feature {
	return []system.Feature{
		system.Events, system.HeldAssignments, system.Regimes, system.KineticSchemes, system.RandomNumbers,
		system.Populations, system.NestedPopulations, system.Attachments, system.EventConnections, system.Delays,
		system.Tunnels, system.AlgebraicLoop, system.EventFiles, system.AlgebraicEquations, system.DelayedValues,
		system.Triggers, system.Impulses, system.Wires,
	}
}

// Program is a flat model whose Rules stand for its rules, outlets and triggers. Its values satisfy its algebraic
// equations at the start.
//
// In a sweep, the rules whose tests held at its start run in order. Steps see what was assigned so far, but the
// Derived variables from the start of the sweep. Sweeps are made until no test holds.
type Program struct {
	*flat.Model
	Rules []*Rule
	// Overflow turns 1 if more delayed events are on their way than there is room for. It may be nil.
	Overflow *flat.Var
	Warnings diag.List

	tallies map[*flat.Outlet]tally
	queues  map[route]*queue
	sending map[*flat.Outlet]bool
	sources map[*flat.Var][]*flat.Var
	random  *generator
	steps   int
	limits  target.Unsupported
}

// Rule is assignments that are made when a test holds.
type Rule struct {
	About string // for a reader; it may hold a user's text
	Test  *expr.Expr
	Steps []flat.Step
	// Rivals are the earlier rules that may make the test false. If one of them has run in this sweep, the rule
	// runs only if Recheck holds.
	Rivals []*Rule
	// Enablers are the earlier rules that may make the test true. If one of them has run in this sweep, the rule
	// runs in it too, provided that Rest held at its start and Recheck holds now.
	Enablers []*Rule
	// Recheck is the parts of the test that read what those rules assign, and Rest the others. Either may be nil.
	Recheck, Rest *expr.Expr
	Pos           diag.Pos

	ofModel bool // it stands for a condition; only those enable each other
}

// OverflowMessage tells a user what Program.Overflow means.
const OverflowMessage = "more delayed events were on their way at once than the export has room for"

// maxThousands of variables bound the work of writing out a model that no tool for single equations could take.
const maxThousands = 200

// Lower writes a system out. All states stay, and whatever else they or the recordings need.
func Lower(sys *system.System) (*Program, error) {
	if err := scalar.CheckSize(sys, maxThousands); err != nil {
		return nil, err
	}
	m, err := flat.Build(sys)
	if err != nil {
		return nil, err
	}
	p := &Program{
		Model: m, tallies: map[*flat.Outlet]tally{}, queues: map[route]*queue{},
		sending: map[*flat.Outlet]bool{}, sources: map[*flat.Var][]*flat.Var{},
	}
	scalar.Prune(m, m.States...)
	for _, v := range m.Derived {
		v.Expr = v.Expr.Rewrite(withoutDeadCase)
	}
	p.solveStart()
	p.withoutMoments()
	p.addDeliveries()
	for _, rule := range m.Rules {
		p.Add(&Rule{About: subject(rule.Steps), Test: p.disarmed(rule), Steps: p.expand(rule.Steps, nil), Pos: rule.Pos, ofModel: true})
	}
	p.addTriggers()
	p.findRivals()
	p.fixUnassigned()
	p.checkFinite()
	p.checkTests()
	return p, p.Err()
}

// Add appends a rule, and writes out the random numbers that it draws.
func (p *Program) Add(rule *Rule) {
	rule.Steps = p.withoutRandom(rule.Steps)
	p.Rules = append(p.Rules, rule)
}

// Refuse notes something that the target cannot represent.
func (p *Program) Refuse(what string, pos diag.Pos) {
	if !slices.ContainsFunc(p.limits, func(l target.Limit) bool { return l.What == what }) {
		p.limits = append(p.limits, target.Limit{What: what, Pos: pos})
	}
}

// Err returns what has been refused, or nil.
func (p *Program) Err() error {
	if p.limits == nil {
		return nil
	}
	return p.limits
}

// NewDiscrete makes a variable that the model does not have, beside one that it has.
func (p *Program) NewDiscrete(beside *flat.Var, name, description string) *flat.Var {
	return scalar.AddDiscrete(p.Model, beside, name, description)
}

// subject names the component whose steps these are.
func subject(steps []flat.Step) string {
	v := steps[0].Var
	if v == nil {
		v = scalar.PortOf(steps[0].Send)
	}
	return Owner(v)
}

// Owner names the component that has a variable.
func Owner(v *flat.Var) string {
	if path := v.Path(); len(path) > len(v.Name) {
		return path[:len(path)-len(v.Name)-1]
	}
	return v.Scope.Component.ID
}

// fixUnassigned makes a parameter of each discrete variable that nothing assigns.
func (p *Program) fixUnassigned() {
	assigned := map[*flat.Var]bool{}
	for _, rule := range p.Rules {
		for _, step := range rule.Steps {
			assigned[step.Var] = true
		}
	}
	p.Discretes = slices.DeleteFunc(p.Discretes, func(v *flat.Var) bool {
		if !assigned[v] {
			v.Kind, v.Expr, p.Parameters = flat.Parameter, nil, append(p.Parameters, v)
		}
		return !assigned[v]
	})
	p.Forget()
}

// checkTests refuses a test that holds only at single moments, as no solver stops exactly on them.
func (p *Program) checkTests() {
	var check func(test *expr.Expr, pos diag.Pos)
	check = func(test *expr.Expr, pos diag.Pos) {
		if !test.Op.IsComparison() {
			check(test.Args[0], pos)
			check(test.Args[1], pos)
		} else if test.Op == expr.Equal && p.Drifts(test) {
			p.Refuse("an event on the equality of quantities that change continuously", pos)
		}
	}
	for _, rule := range p.Rules {
		check(rule.Test, rule.Pos)
	}
}

func (p *Program) checkFinite() {
	number := func(x float64, pos diag.Pos) {
		if math.IsNaN(x) || math.IsInf(x, 0) {
			p.Refuse("an infinite or undefined number", pos)
		}
	}
	numbers := func(e *expr.Expr, pos diag.Pos) {
		if e != nil {
			e.Walk(func(node *expr.Expr) { number(node.Value, pos) })
		}
	}
	for _, v := range scalar.Vars(p.Model) {
		if numbers(v.Expr, v.Pos); v.Kind != flat.Derived {
			number(v.Value, v.Pos)
		}
	}
	for _, rule := range p.Rules {
		numbers(rule.Test, rule.Pos)
		for _, step := range rule.Steps {
			numbers(step.Value, rule.Pos)
		}
	}
}
