package system

import (
	"lemshub/core/diag"
	"lemshub/core/expr"
	"lemshub/core/lems"
)

// Extensions is what a scope says beyond plain LEMS; docs/extensions.md gives the meaning. A delayed value is a
// Derived variable whose Expr is an expr.Delay.
type Extensions struct {
	Equations []*Assignment // Var is a State that takes whatever value makes Value zero
	Triggers  []*Trigger
	Checks    []*Check
}

// Trigger is an event that is set off when its test turns true, as SBML's are.
type Trigger struct {
	Name            string
	Test            *expr.Expr
	Delay, Priority *expr.Expr // either may be nil
	InitialValue    bool
	Persistent      bool
	UseTriggerTime  bool
	Assignments     []*Assignment // made together
	Afterwards      []*Assignment // made together, from the results of the others
	Pos             diag.Pos
}

// Check is a test that should hold throughout a run. It changes no result, so it is no feature.
type Check struct {
	Test    *expr.Expr
	Message string
	Pos     diag.Pos
}

func (l *lowering) bindExtensions(s *Scope, declared *lems.Extensions) {
	s.Equations = l.bindAssignments(s, declared.Equations)
	for _, e := range declared.Events {
		optional := func(value *expr.Expr) *expr.Expr {
			if value == nil {
				return nil
			}
			return l.bind(s, value, e.Pos)
		}
		s.Triggers = append(s.Triggers, &Trigger{
			Name: e.Name, Test: l.bind(s, e.Trigger, e.Pos), Delay: optional(e.Delay), Priority: optional(e.Priority),
			InitialValue: e.InitialValue, Persistent: e.Persistent, UseTriggerTime: e.UseTriggerTime,
			Assignments: l.bindAssignments(s, e.Assignments), Afterwards: l.bindAssignments(s, e.Afterwards), Pos: e.Pos,
		})
	}
	for _, c := range declared.Checks {
		s.Checks = append(s.Checks, &Check{Test: l.bind(s, c.Test, c.Pos), Message: c.Message, Pos: c.Pos})
	}
}
