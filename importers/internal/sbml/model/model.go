// Package model reads SBML of any level into one flat model: submodels are merged, defaults filled in, functions
// expanded and every id resolved.
package model

import (
	"lemshub/core/diag"
	"lemshub/core/expr"
	"lemshub/importers/internal/lemsdoc"
)

// Model is an SBML model. In its expressions a name is Time or has a *Symbol, and a call may be of RateOf.
type Model struct {
	Label
	Level, Version int
	TimeUnit       float64 // in seconds
	Symbols        []*Symbol
	// ByID finds a symbol by any of its ids. Those of a submodel are written submodel__id, and those of a local
	// parameter reaction.id.
	ByID        map[string]*Symbol
	Reactions   []*Reaction
	Algebraic   []*Rule
	Events      []*Event
	Constraints []*Constraint
	Sources     []string // the files read
}

// Time stands for the model's time.
var Time = expr.Ref("time")

// RateOf is the name of the call that gives its argument's rate of change.
const RateOf = "rateOf"

// Label is how people know an element.
type Label struct {
	ID          string
	Description string // its name and notes
	Pos         diag.Pos
}

// Kind is the sort of element that a symbol is.
type Kind string

// The kinds, as messages name them.
const (
	Compartment    Kind = "compartment"
	Species        Kind = "species"
	Parameter      Kind = "parameter"
	LocalParameter Kind = "local parameter"
	Stoichiometry  Kind = "species reference"
	Rate           Kind = "reaction"
)

// Symbol is an element that has a value.
type Symbol struct {
	Label
	Kind     Kind
	Value    *expr.Expr    // from its attribute; nil if it has none
	Unit     *lemsdoc.Unit // for a species, of its amount; nil if unknown or a pure number
	Constant bool
	// Each of these may be nil. A reaction's Assignment is its kinetic law.
	Initial, Assignment, Rate *Rule

	// Pointlike marks a compartment in which concentrations have no meaning.
	Pointlike bool

	// The rest is for a species.
	Compartment          *Symbol
	ValueIsConcentration bool
	OnlySubstance        bool // its id stands for its amount
	Boundary             bool
	ConversionFactor     *expr.Expr // from extent to amount; it may be 1

	ref expr.Expr
}

// Ref returns the node that stands for the symbol.
func (s *Symbol) Ref() *expr.Expr { return &s.ref }

// SymbolOf returns the symbol that a node stands for, or nil.
func SymbolOf(e *expr.Expr) *Symbol {
	s, _ := e.Symbol.(*Symbol)
	return s
}

// String names the symbol in a message.
func (s *Symbol) String() string { return "the " + string(s.Kind) + ` "` + s.ID + `"` }

// Rule is a formula with its place.
type Rule struct {
	Math *expr.Expr
	Pos  diag.Pos
}

// Reaction changes species at the rate that its symbol has.
type Reaction struct {
	*Symbol
	Fast         bool
	Participants []Participant
}

// Participant is a reactant or a product.
type Participant struct {
	Species       *Symbol
	Stoichiometry *expr.Expr
	IsProduct     bool
	Pos           diag.Pos
}

// Event has a trigger; one without is left out.
type Event struct {
	Label
	Trigger, Delay, Priority *expr.Expr // the last two may be nil
	InitialValue, Persistent bool
	UseTriggerTime           bool
	Assignments              []EventAssignment
}

// EventAssignment sets a symbol.
type EventAssignment struct {
	Target *Symbol
	Rule
}

// Constraint is a test that should always hold.
type Constraint struct {
	Rule
	Message string
}
