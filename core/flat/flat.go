// Package flat writes a system out as one hybrid system of scalar equations, for methods and targets that work
// in continuous time and know no populations. Regimes, kinetic schemes, held assignments, requirements and loops
// of derived variables are all rewritten here, once, into rates, equations and rules.
package flat

import (
	"lemshub/core/diag"
	"lemshub/core/expr"
	"lemshub/core/system"
	"lemshub/core/units"
)

// Model is the equations of every instance of a system.
//
// Between instants, States follow their rates and Unknowns their equations. An instant is time 0, a time at which
// a rule's or trigger's test changes, or one at which a delayed event is due. Then sweeps are made until one changes
// nothing: the Derived variables are computed, and each rule whose test holds is run, in order. Within a sweep,
// tests and steps see what was assigned so far, but the Derived variables from its start.
type Model struct {
	System *system.System
	Vars   []*Var // Var.Index is the place in this list
	Time   *Var
	// Parameters and Derived are in dependency order.
	Parameters, States, Discretes, Unknowns, Derived []*Var

	Rules    []*Rule
	Triggers []*Trigger
	Checks   []*Check
	Outlets  []*Outlet
	// Start is the assignments of OnStart. Var.Value already has their results, unless they use an Unknown.
	Start []Step
	// Columns has the variable of each column of each of the experiment's DataFiles; Lines, likewise, of its Displays.
	Columns, Lines [][]*Var
	Draws          int // random numbers used up to time 0
}

// Kind tells what gives a variable its value.
type Kind uint8

// The kinds of variable.
const (
	Parameter Kind = iota // Value; if Expr is not nil, it was computed from other parameters by that
	State                 // starts at Value, and Expr is its rate; steps may assign to it
	Discrete              // starts at Value, and only steps change it
	Unknown               // has whatever value makes Expr zero; Value is a first guess
	Derived               // Expr; Value is what it is at the start
	Time
)

// Var is one variable of one instance. In a Model's expressions each Name has its *Var as Symbol.
type Var struct {
	Name         string // within its scope, and unique there
	Description  string
	Kind         Kind
	Index        int
	Value        float64
	Expr         *expr.Expr
	Dimension    units.Dimension
	AnyDimension bool
	Relaxes      bool // of an Unknown: Expr is its rate on an infinitely fast time scale

	Population *system.Population
	Instance   int
	Scope      *system.Scope
	Pos        diag.Pos
}

// Path names the variable as a recording would: pop[3]/bio/na/m/q.
func (v *Var) Path() string {
	return v.Population.Path(v.Instance, &system.Var{Name: v.Name, Scope: v.Scope})
}

// Ref returns an expression that names the variable.
func (v *Var) Ref() *expr.Expr { return &expr.Expr{Op: expr.Name, Name: v.Name, Symbol: v} }

// VarOf returns the variable that a node names, or nil if the node is no name.
func VarOf(e *expr.Expr) *Var {
	v, _ := e.Symbol.(*Var)
	return v
}

// Step is an assignment or, if Send is not nil, the sending of an event.
type Step struct {
	Var   *Var
	Value *expr.Expr
	Send  *Outlet
}

// Rule is steps that are run while a test holds. They make the test false, or do nothing new when repeated.
type Rule struct {
	Test  *expr.Expr
	Steps []Step
	Pos   diag.Pos
}

// Outlet is an out port of one instance that something listens to.
type Outlet struct {
	Population *system.Population
	Instance   int
	Port       *system.Port
	Wires      []Wire // those without delay are followed at once, in order and depth first
	Listeners  []Listener
}

// Wire carries events to an inlet.
type Wire struct {
	To    *Inlet
	Delay float64
}

// Listener is one source of one of the experiment's EventFiles, both by index.
type Listener struct{ File, Source int }

// Inlet is an in port of one instance. An event runs its Steps, and then the first of ByRegime whose test holds.
type Inlet struct {
	Steps    []Step
	ByRegime []*Rule
}

// Trigger is a system.Trigger of one instance.
type Trigger struct {
	Name                                     string
	Test, Delay, Priority                    *expr.Expr
	InitialValue, Persistent, UseTriggerTime bool
	Assignments, Afterwards                  []Step
	Pos                                      diag.Pos
}

// Check is a system.Check of one instance.
type Check struct {
	Test    *expr.Expr
	Message string
	Pos     diag.Pos
}

// Beyond lists the features that have no meaning in continuous time, or none in LEMS. Build refuses them.
func Beyond() []system.Feature {
	return []system.Feature{system.StepDependence, system.Noise, system.Compartments, system.NonUniformChannels, system.QueuedValues}
}
