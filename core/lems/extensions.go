package lems

import (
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
