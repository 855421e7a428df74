// Package arrays prepares a model for targets that get a program with an error-controlled solver of its own. Each
// variable is an array over its population, each comparison that can change in time is a switch that the solver
// watches, and each derived variable knows what it is needed for.
package arrays

import (
	"errors"
	"slices"

	"lemshub/core/diag"
	"lemshub/core/expr"
	"lemshub/core/flat"
	"lemshub/core/system"
	"lemshub/exporters/internal/names"
	"lemshub/exporters/internal/target"
)

// Features lists what a Model can hold.
func Features() []system.Feature {
	return []system.Feature{
		system.Events, system.HeldAssignments, system.StepDependence, system.Regimes, system.KineticSchemes,
		system.RandomNumbers, system.Populations, system.NestedPopulations, system.Attachments, system.EventConnections,
		system.Delays, system.Tunnels, system.AlgebraicLoop, system.EventFiles, system.Noise, system.AlgebraicEquations,
		system.FastReactions, system.DelayedValues, system.Triggers, system.Impulses, system.Wires,
	}
}

// Model means what a flat.Model does. In its expressions each Name has a *Ref as Symbol.
type Model struct {
	Experiment
	// Parameters are in dependency order. The solver's vector is the States and then the Unknowns, and is never empty.
	Parameters, States, Unknowns, Discretes []*Var
	Blocks                                  []Block // the derived variables, in dependency order
	Switches                                []*Var  // those that a test depends on come first
	Remembered                              []*Var  // the variables whose past is read, by slot
	Time, Tick                              *Var    // Tick is as in flat.Vectors, and may be nil
	Tables                                  []*Table

	Rules    []*Rule
	Inlets   []*Inlet
	Triggers []*Trigger
	Start    []*Rule // without tests; they are repeated in turn with solving for the Unknowns
	// Wires has the columns outlet, inlet, instance and delay; Listeners, the columns outlet and source, where the
	// sources of all event files are counted through. Both are sorted by outlet, and count from 0.
	Wires, Listeners *Table
	Outlets          int

	// Forced is set if a rate or a test may have features in time that the solver's steps could pass over.
	Forced bool
}

// Var is a variable of all instances of a population or, if its Size is 1, one that they have in common.
type Var struct {
	Name   string
	Kind   flat.Kind
	Size   int
	Expr   *expr.Expr // a formula, a rate, or what an unknown makes zero
	Value  float64    // unless there is a formula or a Table
	Table  *Table
	Offset int     // in the solver's vector, or among the switches
	Floor  float64 // below this size, a state is held to an absolute tolerance
	// Relaxes marks an unknown whose Expr is its rate on an infinitely fast time scale.
	Relaxes bool
	// Switch marks a derived variable whose Expr is an inequality, or a call of ceil or epoch. Within a step, the
	// rates see the value that it had at the last instant.
	Switch, Tested bool

	origin *flat.Var
	needs  Need
	varies bool // between instants
	timed  bool // it reads the time other than through a switch
}

// Need tells what the derived variables are computed for. An instant needs them all.
type Need uint8

// The needs.
const (
	ForRates Need = 1 << iota
	ForSwitches
	ForOutputs
	ForInstants
)

// Block is derived variables that are needed for the same things.
type Block struct {
	Needs Need
	Vars  []*Var
}

// Ref names a variable, for each instance that reads it.
type Ref struct {
	Var *Var
	// Via, if it is not nil, has the instance that each reader reads.
	Via *Table
	// Sets, if it is not nil, asks for a sum or product: reader i takes the instances from Sets[i] up to Sets[i+1].
	Sets   *Table
	Reduce expr.Op
}

// RefOf returns what a node names, or nil if it is no name.
func RefOf(e *expr.Expr) *Ref {
	ref, _ := e.Symbol.(*Ref)
	return ref
}

// Size is the number of readers, or 1 if all read the same.
func (r *Ref) Size() int {
	switch {
	case r.Via != nil:
		return len(r.Via.Values)
	case r.Sets != nil:
		return len(r.Sets.Values) - 1
	}
	return r.Var.Size
}

// Ref returns an expression that names the variable.
func (v *Var) Ref() *expr.Expr { return (&Ref{Var: v}).node() }

func (r *Ref) node() *expr.Expr { return &expr.Expr{Op: expr.Name, Symbol: r} }

// Table is a list of numbers that does not change.
type Table struct {
	Name   string
	Values []float64
	Width  int // numbers in a row
	Kind   TableKind
}

// TableKind tells what a table holds.
type TableKind uint8

// The kinds of table.
const (
	Numbers TableKind = iota
	Indices           // a Ref's Via
	Bounds            // a Ref's Sets
)

// Rule is steps that each of Size instances runs if its test holds.
type Rule struct {
	Size  int
	Test  *expr.Expr
	Steps []Step
	// Stepwise, for a rule that waits for the Tick, is the rest of its test.
	Stepwise *expr.Expr
	Note     string
}

// Step is an assignment or, if Var is nil, an event on the outlet whose number is Outlet plus that of the instance.
type Step struct {
	Var    *Var
	Value  *expr.Expr
	Outlet int
	Note   string
}

// Inlet is a flat.Inlet of Size instances.
type Inlet struct {
	Size     int
	Steps    []Step
	ByRegime []*Rule
	Note     string
}

// Trigger is a flat.Trigger. A model that has one has no arrays.
type Trigger struct {
	Test, Delay, Priority                    *expr.Expr
	InitialValue, Persistent, UseTriggerTime bool
	Assignments, Afterwards                  []Step
	Note                                     string
}

// Build prepares a system, and claims its names from a table.
func Build(sys *system.System, table *names.Table, maxLength int) (*Model, error) {
	b := newBuilder()
	var err error
	if b.unrolled = needsUnrolling(sys); !b.unrolled {
		b.source, err = flat.BuildVectors(sys)
		b.unrolled = err == nil && b.source.HeldThroughJumps
	}
	if b.unrolled {
		b.source, err = unroll(sys)
	}
	if err != nil {
		return nil, err
	}
	b.convertVariables()
	b.convertEvents()
	b.convertExperiment()
	b.findSwitches()
	b.order()
	b.name(table, maxLength)
	return b.Model, nil
}

// needsUnrolling finds triggers or delayed values in a population of several, which the solvers keep one by one;
// and impulses that read their sender.
func needsUnrolling(sys *system.System) bool {
	_, delayed := sys.Uses(system.DelayedValues)
	_, triggered := sys.Uses(system.Triggers)
	fromState := func(p *system.Projection) bool {
		return p.Impulse != nil && p.Impulse.From != nil
	}
	return slices.ContainsFunc(sys.Projections, fromState) ||
		(delayed || triggered) && slices.ContainsFunc(sys.Populations, func(p *system.Population) bool { return p.Count > 1 })
}

func unroll(sys *system.System) (*flat.Vectors, error) {
	m, err := flat.Build(sys)
	if faults, ok := errors.AsType[diag.List](err); ok {
		var limits target.Unsupported
		for _, fault := range faults {
			limits = append(limits, target.Limit{What: "this in a network that also has delayed values, SBML's events, events that carry a state, or held assignments that an event can end: " + fault.Text, Pos: fault.Pos})
		}
		return nil, limits
	}
	if err != nil {
		return nil, err
	}
	return &flat.Vectors{Model: *m}, nil
}

// Length counts the numbers in a list of variables.
func Length(vars []*Var) (n int) {
	for _, v := range vars {
		n += v.Size
	}
	return n
}

// Integrated lists the variables of the solver's vector.
func (m *Model) Integrated() []*Var { return slices.Concat(m.States, m.Unknowns) }

// Derived lists the variables of all blocks.
func (m *Model) Derived() (vars []*Var) {
	for _, block := range m.Blocks {
		vars = append(vars, block.Vars...)
	}
	return vars
}

// TestedSwitches counts the numbers at the head of the switches that some test depends on.
func (m *Model) TestedSwitches() int {
	return Length(slices.DeleteFunc(slices.Clone(m.Switches), func(v *Var) bool { return !v.Tested }))
}

// TruthsAsNumbers wraps each truth value that e computes with in a call of double.
func TruthsAsNumbers(e *expr.Expr) *expr.Expr {
	return e.Rewrite(func(node *expr.Expr) *expr.Expr {
		for i, arg := range node.Args {
			tests := node.Op == expr.And || node.Op == expr.Or || node.Op == expr.If && i == 0
			if arg.Op.IsTruth() && !tests {
				node.Args[i] = expr.Apply("double", arg)
			}
		}
		return node
	})
}
