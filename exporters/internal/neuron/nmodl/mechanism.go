// Package nmodl writes one NEURON mechanism. It is given equations in SI units, and settles the names, the units,
// the integration method and the block in which each equation runs.
package nmodl

import "lemshub/core/expr"

// Mechanism is the content of a mod file.
type Mechanism struct {
	Notes []string // for the head of the file
	Point bool     // a POINT_PROCESS, as against a density mechanism
	// Explicit asks for forward Euler on every state. Otherwise linear equations are solved exactly over a step.
	Explicit bool
	// MayLag gives a density mechanism a switch, File.Lag, that makes its current use the states of the step before.
	MayLag bool
	// OwnsPotential is set if statements assign to v. Rates are then taken at the start of a step, as Begin is.
	OwnsPotential bool

	Vars     []*Var
	Ions     []*Ion
	Currents []Current
	Schemes  []Scheme
	Gifts    []Gift

	Start      []Assignment // initial values; they are put in the order of their dependencies
	AtStart    []Statement  // what follows at time 0
	Begin      []Assignment // at the start of each step
	Conditions []If         // tested after each step, in order
	Alarms     []Alarm      // of a point process
	Ports      []Port       // of a point process; an event's second argument is the index
	Weight     *Var         // takes an event's first argument, if not nil
	AfterEvent []Assignment
}

// Class tells what gives a variable its value.
type Class uint8

// The classes of variable.
const (
	Constant  Class = iota // Value or else Formula, once at the start
	Parameter              // Value by default
	State                  // starts at 0; changed by its Rate, statements and schemes
	Derived                // Formula
	Follower               // Formula, which names the variable itself where the value is to stay
	Pointer                // a variable of another mechanism
	Sum                    // of the Gifts of other mechanisms
	Product                // of the Gifts of other mechanisms
	Provided               // by NEURON
)

// Var is a variable. In a mechanism's expressions each Name has its *Var as Symbol.
type Var struct {
	// Name is a wish until Prepare has settled it.
	Name    string
	Naming  Naming
	Class   Class
	Unit    Unit
	Note    string
	Value   float64 // in SI units
	Formula *expr.Expr
	Rate    *expr.Expr
	// Setting marks a Parameter that each user of the mechanism sets, so that its default does not matter.
	Setting bool
	// OffByDefault makes the default of a setting 0.
	OffByDefault bool
	// Published asks for a Derived variable to be up to date after each step, for others to read.
	Published bool
	// Inbox is where the Gifts to a Sum or Product arrive. Prepare makes it.
	Inbox *Var
}

// Naming tells how strong a variable's claim to its name is.
type Naming uint8

// The claims to a name.
const (
	Ordinary  Naming = iota
	Interface        // other programs look for this name
	Builtin          // the name is NEURON's, and the variable is not the mechanism's own
)

// Ref returns an expression that names the variable.
func (v *Var) Ref() *expr.Expr { return &expr.Expr{Op: expr.Name, Name: v.Name, Symbol: v} }

func varOf(e *expr.Expr) *Var {
	v, _ := e.Symbol.(*Var)
	return v
}

// Ion lists the variables of an ion that a mechanism uses.
type Ion struct {
	Name          string
	Valence       int
	Reads, Writes []*Var
}

// Current is a variable that NEURON adds to the current across the membrane.
type Current struct {
	Var  *Var
	Kind CurrentKind
}

// CurrentKind tells how a current is declared, and so its sign.
type CurrentKind string

// The kinds of current.
const (
	Ionic       CurrentKind = ""                    // outward; it is among an Ion's Writes
	Nonspecific CurrentKind = "NONSPECIFIC_CURRENT" // outward
	Electrode   CurrentKind = "ELECTRODE_CURRENT"   // inward
)

// Scheme is a kinetic scheme.
type Scheme struct {
	States    []*Var
	Reactions []Reaction
}

// Reaction is a reversible transition between two states.
type Reaction struct {
	From, To         *Var
	Forward, Reverse *expr.Expr
}

// Gift adds a value to, or multiplies it into, another mechanism's Inbox before each step.
type Gift struct {
	To    *Var // a Pointer
	Op    expr.Op
	Value *expr.Expr
}

// Port is what happens when an event arrives.
type Port struct {
	Name    string
	Body    []Statement
	Impulse *Var // takes the event's first argument in place of the mechanism's Weight, if not nil
}

// Alarm is what happens at a fixed time.
type Alarm struct {
	Time float64
	Body []Statement
}

// Statement is a Block, an If or a Send.
type Statement interface{ isStatement() }

// Block is assignments that see one another's results, but derived variables from before the block.
type Block []Assignment

// Assignment gives a State a value.
type Assignment struct {
	Var   *Var
	Value *expr.Expr
}

// If runs one of two lists of statements.
type If struct {
	Test       *expr.Expr
	Then, Else []Statement
}

// Send emits the point process's event.
type Send struct{}

func (Block) isStatement() {}
func (If) isStatement()    {}
func (Send) isStatement()  {}
