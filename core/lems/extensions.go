package lems

import (
	"slices"

	"lemshub/core/diag"
	"lemshub/core/expr"
)

// Extensions is what a Dynamics says in our own namespace; docs/extensions.md gives the meaning.
// A delayed variable is a DerivedVariable whose Value is an expr.Delay.
type Extensions struct {
	Equations []*Assignment // Variable is the unknown, and Value what must be zero
	Events    []*Event
	Checks    []*Check
}

// Event acts when its trigger turns true.
type Event struct {
	Name            string
	Description     string
	Trigger         *expr.Expr
	Delay, Priority *expr.Expr // either may be nil
	InitialValue    bool
	Persistent      bool
	UseTriggerTime  bool          // the values are computed when it is triggered
	Assignments     []*Assignment // made together
	Afterwards      []*Assignment // made together, from the results of the others
	Pos             diag.Pos
}

// Check is a test that should hold throughout a run.
type Check struct {
	Test    *expr.Expr
	Message string
	Pos     diag.Pos
}

// expressions lists the root of every expression; some may be nil.
func (x *Extensions) expressions() []*expr.Expr {
	var all []*expr.Expr
	assignments := slices.Clone(x.Equations)
	for _, e := range x.Events {
		all = append(all, e.Trigger, e.Delay, e.Priority)
		assignments = append(append(assignments, e.Assignments...), e.Afterwards...)
	}
	for _, a := range assignments {
		all = append(all, a.Value)
	}
	for _, check := range x.Checks {
		all = append(all, check.Test)
	}
	return all
}

// merge does what <Super/> asks for. An event without a name replaces none.
func (x *Extensions) merge(parent *Extensions) {
	x.Equations = overlay(parent.Equations, x.Equations, func(a *Assignment) string { return a.Variable })
	x.Events = overlay(parent.Events, x.Events, func(e *Event) string { return e.Name })
	x.Checks = slices.Concat(parent.Checks, x.Checks)
}

func (v *DerivedVariable) delayed() bool { return v.Value != nil && v.Value.Op == expr.Delay }
