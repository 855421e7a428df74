// Package edges rewrites a flat model's rules, wires and triggers as one list of events of the kind that SBML has:
// each is set off when its test turns true, and makes all its assignments at once.
package edges

import (
	"slices"

	"lemshub/core/diag"
	"lemshub/core/expr"
	"lemshub/core/flat"
	"lemshub/core/system"
	"lemshub/exporters/internal/names"
	"lemshub/exporters/internal/scalar"
	"lemshub/exporters/internal/target"
)

// Model is a flat model, less what nothing needs, in which Events stand for the Rules, Outlets and Triggers.
type Model struct {
	*flat.Model
	// Events has those first that go first when several are due.
	Events []*Event
	// Initial has the formulas of those parameters and starting values that have one.
	Initial map[*flat.Var]*expr.Expr
	// Tallies has, for each source of each of the experiment's EventFiles, the variables that show its events.
	Tallies [][]Tally
	Names   map[*flat.Var]string
}

// Event is set off when its test turns true. Unless it is Persistent, it lapses if the test turns false first.
type Event struct {
	Name        string // what it is, for a reader
	Test, Delay *expr.Expr
	// Priority is only ever that of a flat.Trigger. Events that stand for no Trigger go before all that do.
	Priority                                 *expr.Expr
	OfTrigger                                bool
	InitialValue, Persistent, UseTriggerTime bool
	Assignments                              []flat.Step // made at once; none is a Send
}

// Tally is how many events a port has sent, and when it sent the last.
type Tally struct{ Count, Last *flat.Var }

// Build lowers a system, and names its variables from the table.
func Build(sys *system.System, table *names.Table) (*Model, error) {
	if err := scalar.CheckSize(sys, maxThousands); err != nil {
		return nil, err
	}
	f, err := flat.Build(sys)
	if err != nil {
		return nil, err
	}
	b := &builder{
		Model:   &Model{Model: f, Initial: map[*flat.Var]*expr.Expr{}},
		tallies: map[*flat.Outlet]Tally{}, pulses: map[*flat.Outlet]*pulse{}, sources: map[*flat.Var]scalar.Set{},
	}
	b.findInitial()
	b.prune()
	b.addTallies()
	rules := b.ruleEvents()
	triggers := b.triggerEvents()
	b.Events = slices.Concat(b.wireEvents(), rules, triggers)
	if b.limits != nil {
		return nil, b.limits
	}
	b.Names = scalar.Names(scalar.Vars(f), table, 0)
	return b.Model, nil
}

// maxThousands of variables bound the memory of an export, whose document takes some kilobytes for each.
const maxThousands = 500

type builder struct {
	*Model
	tallies map[*flat.Outlet]Tally
	pulses  map[*flat.Outlet]*pulse
	sources map[*flat.Var]scalar.Set // by derived variable
	limits  target.Unsupported
}

func (b *builder) refuse(what string, pos diag.Pos) {
	b.limits = append(b.limits, target.Limit{What: what, Pos: pos})
}

// prune keeps all of the dynamics, and what the checks and the starting values read.
func (b *builder) prune() {
	keep, checks := slices.Concat(b.States, b.Unknowns), b.Checks
	add := func(v *flat.Var) { keep = append(keep, v) }
	for _, check := range checks {
		scalar.EachVar(check.Test, add)
	}
	for _, v := range slices.Concat(b.States, b.Discretes) {
		if b.Initial[v] != nil {
			scalar.EachVar(b.Initial[v], add)
		}
	}
	scalar.Prune(b.Model.Model, keep...)
	b.Checks = checks
}

// Helper is scalar.AddDiscrete for this model.
func (m *Model) Helper(beside *flat.Var, name, description string) *flat.Var {
	return scalar.AddDiscrete(m.Model, beside, name, description)
}

// Copy adds a discrete variable that can hold the value of another, and is named after it.
func (m *Model) Copy(v *flat.Var, suffix, description string) *flat.Var {
	return scalar.AddCopy(m.Model, v, v.Name+suffix, description)
}

// triggerEvents carries triggers over as they are, but for their later assignments, which SBML lacks.
func (b *builder) triggerEvents() []*Event {
	var followers, events []*Event
	for _, t := range b.Triggers {
		e := &Event{
			Name: t.Name, Test: t.Test, Delay: t.Delay, Priority: t.Priority, OfTrigger: true,
			InitialValue: t.InitialValue, Persistent: t.Persistent, UseTriggerTime: t.UseTriggerTime,
		}
		events = append(events, e)
		whole := newEffect()
		for _, step := range t.Assignments {
			whole.set(step.Var, step.Value)
		}
		if t.UseTriggerTime && len(t.Afterwards) > 0 {
			// Values of two different times are needed: the event keeps the early ones, and a second applies them.
			due, early := b.Helper(t.Afterwards[0].Var, "event_due", "1 while an event's values wait to be assigned"), newEffect()
			for _, step := range t.Assignments {
				kept := b.Copy(step.Var, "_planned", "computed when the event was triggered")
				early.set(kept, step.Value)
				whole.set(step.Var, kept.Ref())
			}
			early.set(due, expr.Num(1))
			whole.set(due, expr.Num(0))
			e.Assignments = early.steps()
			e = &Event{Name: t.Name + " takes effect", Test: compare(expr.Greater, due, 0)}
			followers = append(followers, e)
		}
		later := make([]*expr.Expr, len(t.Afterwards))
		for i, step := range t.Afterwards {
			later[i] = b.afterwards(whole, step.Value)
		}
		for i, step := range t.Afterwards {
			whole.set(step.Var, later[i])
		}
		e.Assignments = whole.steps()
		b.checkExprs(t.Pos, e.Assignments, t.Test, t.Delay, t.Priority)
		b.checkExprs(t.Pos, t.Assignments)
	}
	return append(followers, events...)
}

// maxNodes bounds one assignment, which can double in size with each conditional step that is folded into it.
const maxNodes = 100_000

func (b *builder) checkExprs(pos diag.Pos, steps []flat.Step, others ...*expr.Expr) (ok bool) {
	for _, step := range steps {
		others = append(others, step.Value)
	}
	for _, e := range others {
		switch {
		case e == nil:
		case TooLong(e):
			b.refuse("so long a chain of events without delay as one formula", pos)
			return false
		case e.Calls(expr.Random):
			b.refuse("random numbers that are drawn during the run", pos)
			return false
		}
	}
	return true
}

// TooLong reports whether an expression has grown too large to be written out.
func TooLong(e *expr.Expr) bool { return spend(e, maxNodes) < 0 }

// spend takes one from the budget for each node, and stops once it is overdrawn.
func spend(e *expr.Expr, budget int) int {
	budget--
	for _, arg := range e.Args {
		if budget >= 0 {
			budget = spend(arg, budget)
		}
	}
	return budget
}

func compare(op expr.Op, v *flat.Var, x float64) *expr.Expr {
	return expr.New(op, v.Ref(), expr.Num(x))
}
