package lems

import (
	"slices"

	"lemshub/core/diag"
	"lemshub/core/expr"
)

// Dynamics is a type's behaviour in time.
type Dynamics struct {
	Behaviour
	Owner          *Type // the type that declares it, whose Requirements it sees
	Simultaneous   bool
	Regimes        []*Regime
	KineticSchemes []*KineticScheme
	Extensions     Extensions
	Pos            diag.Pos
}

// Behaviour is what both a Dynamics and a Regime hold. Every list is in document order.
type Behaviour struct {
	States       []*Variable
	Derived      []*DerivedVariable // conditional ones too
	Derivatives  []*Assignment
	OnStart      []*Block
	OnEvents     []*Block
	OnConditions []*Block
}

// behaviours lists the part outside the regimes, then each regime's. A nil Dynamics has none.
func (d *Dynamics) behaviours() []*Behaviour {
	if d == nil {
		return nil
	}
	list := []*Behaviour{&d.Behaviour}
	for _, regime := range d.Regimes {
		list = append(list, &regime.Behaviour)
	}
	return list
}

// blocks lists every block, those of the regimes too.
func (d *Dynamics) blocks() []*Block {
	var list []*Block
	for _, b := range d.behaviours() {
		list = append(list, slices.Concat(b.OnStart, b.OnEvents, b.OnConditions)...)
	}
	if d != nil {
		for _, regime := range d.Regimes {
			list = append(list, regime.OnEntry...)
		}
	}
	return list
}

// eachExpression visits the root of every expression.
func (d *Dynamics) eachExpression(visit func(*expr.Expr)) {
	var all []*expr.Expr
	for _, b := range d.behaviours() {
		for _, v := range b.Derived {
			all = append(all, v.expressions()...)
		}
		for _, derivative := range b.Derivatives {
			all = append(all, derivative.Value)
		}
	}
	for _, block := range d.blocks() {
		all = append(all, block.Test)
		for _, assignment := range block.Assignments {
			all = append(all, assignment.Value)
		}
	}
	if d != nil {
		all = append(all, d.Extensions.expressions()...)
	}
	for _, e := range all {
		if e != nil {
			visit(e)
		}
	}
}

// Regime is behaviour that holds while it is the active one.
type Regime struct {
	Behaviour
	Name    string
	Initial bool
	OnEntry []*Block
	Pos     diag.Pos
}

// Variable is a state variable, or the common part of a derived one.
type Variable struct {
	Quantity
	Exposure string // the Exposure that it provides, by attribute or by having its name; else empty
}

// DerivedVariable has exactly one of Value, Select and Cases.
type DerivedVariable struct {
	Variable
	Value    *expr.Expr
	Select   string
	Reduce   string // "add", "multiply" or empty
	Optional bool   // required="false"
	Cases    []*Case
}

func (v *DerivedVariable) expressions() []*expr.Expr {
	all := []*expr.Expr{v.Value}
	for _, c := range v.Cases {
		all = append(all, c.Condition, c.Value)
	}
	return slices.DeleteFunc(all, func(e *expr.Expr) bool { return e == nil })
}

// Case is one branch of a conditional derived variable. A nil Condition always holds.
type Case struct {
	Condition *expr.Expr
	Value     *expr.Expr
	Pos       diag.Pos
}

// Assignment is a TimeDerivative, StateAssignment or Assign.
type Assignment struct {
	Variable string
	Value    *expr.Expr
	Pos      diag.Pos
	Relaxes  bool // of a hub:Equation: Value is the unknown's rate on an infinitely fast time scale

	dimension *inferred // of the value of an Assign that was checked
}

// Block is an OnStart, OnEntry, OnEvent or OnCondition. It runs its assignments in order, then sends its
// events, then makes its transition.
type Block struct {
	Port        string     // of an OnEvent
	Test        *expr.Expr // of an OnCondition
	Assignments []*Assignment
	EventOuts   []string // ports
	Transition  string   // a regime, or empty
	Pos         diag.Pos

	eventOutPos   []diag.Pos
	transitionPos diag.Pos
}

// KineticScheme joins the members of two Children lists into a Markov scheme.
type KineticScheme struct {
	Name          string
	Nodes         string
	StateVariable string
	Edges         string
	EdgeSource    string
	EdgeTarget    string
	ForwardRate   string
	ReverseRate   string
	Pos           diag.Pos
}
