package system

import (
	"lemshub/core/diag"
	"lemshub/core/expr"
	"lemshub/core/lems"
	"lemshub/core/neuroml"
	"lemshub/core/units"
)

// Unit is one component with all that is nested in it, flattened: a cell with its channels and gates, or a
// synapse with its plasticity. It knows its surroundings only through Input variables and ports, so all
// populations of one component share one Unit.
type Unit struct {
	Component *lems.Component
	Scopes    []*Scope // parents before children; the first is the component itself
	Vars      []*Var   // of all scopes; Var.Index is the place in this list
	// Derived has the Derived and Required variables in dependency order. Where they form a loop across
	// scopes, the system has the feature AlgebraicLoop.
	Derived []*Var
	Links   []Link
	Cell    *neuroml.Cell // morphology, ions and channel placement; nil unless the component is a NeuroML cell

	time       *Var
	hostInputs map[string]*Var
	members    []*memberSet
	anySegment bool   // an outline does not read its cell's morphology, and takes any number for a segment
	plan       []part // what must be built for each instance, in order
}

// Scope is one nested instance within a unit. Equations stay with the scope that they came from, so that a
// target can split a cell into mechanisms again.
type Scope struct {
	Behaviour
	// Name is the id of a list member, the component id of a ChildInstance, or the name of a Child.
	Name      string
	Component *lems.Component
	Unit      *Unit
	Parent    *Scope
	Children  []*Scope // in the order in which jLEMS visits them
	Place     Place
	Member    string // the Child, Children list or ChildInstance reference of the parent that it fills

	Vars    []*Var
	Ports   []*Port
	Regimes []*Regime
	Start   *Regime // the initial regime; nil if there are none
	Active  *Var    // the ActiveRegime variable; nil if there are none
	Schemes []*Scheme
	Sets    []string // Attachments, in the order in which jLEMS visits them
	Extensions
	// Dynamic is false for a mere container, whose type has no Dynamics.
	Dynamic bool
	// Simultaneous asks for the scope and all below it to be integrated as one system.
	Simultaneous bool

	named   map[string]*Var
	exposed map[string]*Var
	steps   map[string]*Scope
	parts   []part // in the order in which jLEMS builds them
	members []*memberSet

	firstIn, firstOut *Port
}

// InRegime returns the test that one of the scope's regimes is the active one.
func (s *Scope) InRegime(r *Regime) *expr.Expr {
	return expr.New(expr.Equal, s.Active.Ref(), expr.Num(float64(r.Index)))
}

// Behaviours returns the scope's own behaviour and then that of each regime.
func (s *Scope) Behaviours() []*Behaviour {
	all := []*Behaviour{&s.Behaviour}
	for _, regime := range s.Regimes {
		all = append(all, &regime.Behaviour)
	}
	return all
}

// Blocks returns every block of the scope: those of OnStart, OnEvent and OnCondition, then those of each regime.
func (s *Scope) Blocks() []*Block {
	var blocks []*Block
	for i, b := range s.Behaviours() {
		blocks = append(blocks, b.OnStart...)
		if i > 0 {
			blocks = append(blocks, s.Regimes[i-1].OnEntry...)
		}
		for _, handler := range b.Handlers {
			blocks = append(blocks, &handler.Block)
		}
		for _, condition := range b.Conditions {
			blocks = append(blocks, &condition.Block)
		}
	}
	return blocks
}

// eachExpr visits the expressions of the scope's derived variables, derivatives, tests and blocks.
func (s *Scope) eachExpr(visit func(*expr.Expr, diag.Pos)) {
	assignments := func(list []*Assignment) {
		for _, a := range list {
			visit(a.Value, a.Pos)
		}
	}
	for _, b := range s.Behaviours() {
		assignments(b.Computed)
		assignments(b.Derivatives)
		for _, condition := range b.Conditions {
			visit(condition.Test, condition.Pos)
		}
	}
	for _, block := range s.Blocks() {
		assignments(block.Assignments)
	}
	assignments(s.Equations)
	for _, t := range s.Triggers {
		assignments(t.Assignments)
		assignments(t.Afterwards)
		for _, e := range []*expr.Expr{t.Test, t.Delay, t.Priority} {
			if e != nil {
				visit(e, t.Pos)
			}
		}
	}
}

// Place tells how a scope belongs to its parent.
type Place uint8

// The places of a scope, in the order in which jLEMS visits them.
const (
	Top Place = iota
	InChild
	InChildInstance
	InList
)

// Behaviour is the equations of a scope, or of one of its regimes. Lists are in document order.
type Behaviour struct {
	// Computed has the Derived variables in the order in which jLEMS evaluates them, which may not be that of
	// their dependencies.
	Computed    []*Assignment
	Derivatives []*Assignment
	OnStart     []*Block
	Handlers    []*Handler
	Conditions  []*Condition
}

// Regime is behaviour that holds, beside the scope's own, while it is active.
type Regime struct {
	Behaviour
	Name    string
	Index   int // in Scope.Regimes
	OnEntry []*Block
}

// Kind tells what gives a variable its value.
type Kind uint8

// The kinds of variable. The first four do not change in time.
const (
	Constant         Kind = iota // Value
	Parameter                    // Value
	DerivedParameter             // Value, computed from Expr
	Property                     // one value an instance; Value is the default
	State                        // starts at 0; changed by derivatives, blocks and kinetic schemes
	Derived                      // Expr; a select is written out as a sum or product of what it selects
	Required                     // Expr names the variable of an enclosing scope, or an Input
	Input                        // comes from outside the unit, by Population.Sources; with no source it is Value
	Time
	ActiveRegime // the Index of the scope's active regime; transitions change it
)

// Var is a variable of a scope. In a system's expressions each Name has its *Var as Symbol.
type Var struct {
	Name         string
	Description  string
	Kind         Kind
	Scope        *Scope
	Index        int
	Dimension    units.Dimension
	AnyDimension bool // the dimension is not known
	Exposure     string
	Value        float64
	// Expr of a variable derived inside regimes tests the scope's ActiveRegime, and is 0 in the others.
	Expr   *expr.Expr
	Origin *InputOrigin // of an Input
	Pos    diag.Pos
}

// Fixed reports whether the variable keeps one value throughout a run.
func (v *Var) Fixed() bool { return v.Kind <= Property }

// Ref returns an expression that names the variable.
func (v *Var) Ref() *expr.Expr { return &expr.Expr{Op: expr.Name, Name: v.Name, Symbol: v} }

// VarOf returns the variable that a node names, or nil if the node is no name.
func VarOf(e *expr.Expr) *Var {
	v, _ := e.Symbol.(*Var)
	return v
}

// InputKind tells where an Input comes from.
type InputKind uint8

// The places that an Input can come from.
const (
	FromHost InputKind = iota // a Requirement that the unit does not meet itself, such as a synapse's v
	FromPeer                  // the other end of a tunnel
	FromSet                   // a sum or product over attachments or members
)

// InputOrigin describes what an Input reads.
type InputOrigin struct {
	Kind   InputKind
	Name   string  // the variable that is read
	Via    string  // the tunnel or set
	Reduce expr.Op // Add or Mul, for a set

	reader   *Var
	declared *lems.DerivedVariable
	steps    []selectStep // from the tunnel or set onwards
}

// Assignment gives a variable a value or, among derivatives, a rate.
type Assignment struct {
	Var   *Var
	Value *expr.Expr
	Pos   diag.Pos
	// Relaxes marks an equation whose Value is its unknown's rate on an infinitely fast time scale.
	Relaxes bool
}

// Block runs its assignments in order, each seeing the earlier ones but the derived variables from before the
// block; then it sends its events; then it makes its transition and runs that regime's OnEntry.
type Block struct {
	Assignments []*Assignment
	Sends       []*Port
	Transition  *Regime
	Pos         diag.Pos
}

// Handler runs when an event reaches its port.
type Handler struct {
	Block
	Port *Port
}

// Condition runs its block on every step on which its test holds.
type Condition struct {
	Block
	Test *expr.Expr
	Kind ConditionKind
}

// ConditionKind tells what a level-triggered condition means in continuous time.
type ConditionKind uint8

// The kinds of condition.
const (
	// Event: the block makes the test false, leaves the regime, or does nothing new when repeated. It runs when
	// the test becomes true, and also if the test is true at the start or on entering its regime. That the block
	// makes the test false is judged from the initial state: should it ever not, it runs again on the next step.
	Event ConditionKind = iota
	// Held: while the test holds, the assigned variables follow their expressions. The block sends nothing.
	// Of several that hold at once and assign one variable, the last wins.
	Held
	// StepDependent: each repeat does something new, so the result depends on the step.
	StepDependent
)

// Port is where a scope sends or receives events.
type Port struct {
	Name  string
	Scope *Scope
	Out   bool
}

// Link is an event connection, without delay, between two scopes of one instance.
type Link struct{ From, To *Port }

// Scheme is a kinetic scheme. The first occupancy starts at 1 and the others at 0.
type Scheme struct {
	Name        string
	Occupancies []*Var // State variables of the node scopes
	Edges       []Edge
	Pos         diag.Pos
}

// Edge is a reversible transition between two of a scheme's occupancies, given by their indices.
type Edge struct {
	From, To         int
	Forward, Reverse *Var
	Scope            *Scope
}
