// Package neural is what NineML and SpineML have in common: component classes with regimes, networks of their
// instances, and experiments. Each language's importer reads its files into a Model, which Write turns into LEMS.
package neural

import (
	"slices"

	"lemshub/core/diag"
	"lemshub/core/expr"
	"lemshub/core/units"
	"lemshub/importers/internal/formula"
)

// Role says how a variable gets its value.
type Role uint8

// The roles of variables.
const (
	Parameter Role = iota
	Constant
	State
	Alias
	Receive // from one send port
	Reduce  // the sum of any number of send ports
	Impulse // what came with the last event on the port of its name
	clock
)

// Variable is a named number of a class.
type Variable struct {
	Name      string
	Pos       diag.Pos
	Role      Role
	Dimension units.Dimension
	Label     string     // SpineML's word for its unit, which changes no number
	Value     *Value     // of a Constant
	Expr      *expr.Expr // of an Alias
	Sent      bool       // it is an analogue send port

	added  bool   // it is ours, not the source's
	addend string // of a Reduce port in a plain network: the name of what it adds up
	ref    expr.Expr
}

// Ref returns the one node that stands for the variable in expressions.
func (v *Variable) Ref() *expr.Expr { return &v.ref }

func variableOf(e *expr.Expr) *Variable {
	v, _ := e.Symbol.(*Variable)
	return v
}

// reads reports whether an expression names a variable that matches. It does not look into aliases.
func reads(e *expr.Expr, matches func(*Variable) bool) bool {
	return formula.Finder(func(node *expr.Expr) bool { v := variableOf(node); return v != nil && matches(v) })(e)
}

func readsVariable(e *expr.Expr, v *Variable) bool {
	return reads(e, func(read *Variable) bool { return read == v })
}

// Port sends or receives events.
type Port struct {
	Name    string
	Pos     diag.Pos
	Out     bool
	Payload *Variable // of an impulse port
}

// Equation gives a state its rate or, in a transition, its new value.
type Equation struct {
	State *Variable
	Value *expr.Expr
	Pos   diag.Pos
}

// Transition is taken when its Trigger fires or, if it has none, on an event at its Port.
type Transition struct {
	Trigger     *expr.Expr
	Port        *Port
	Assignments []*Equation
	Sends       []*Port
	From, To    *Regime
	Pos         diag.Pos
}

func (t *Transition) assignment(v *Variable) *Equation { return equationOf(t.Assignments, v) }

// Assign appends an assignment.
func (t *Transition) Assign(v *Variable, value *expr.Expr) {
	t.Assignments = append(t.Assignments, &Equation{v, value, t.Pos})
}

func equationOf(list []*Equation, v *Variable) *Equation {
	return find(list, func(e *Equation) bool { return e.State == v })
}

func find[T any](list []*T, matches func(*T) bool) *T {
	if i := slices.IndexFunc(list, matches); i >= 0 {
		return list[i]
	}
	return nil
}

// Regime is a set of rates, with the transitions that can happen under them.
type Regime struct {
	Name        string
	Pos         diag.Pos
	Rates       []*Equation
	Transitions []*Transition
}

// Class is a ComponentClass.
type Class struct {
	Name      string
	Pos       diag.Pos
	Variables []*Variable
	Ports     []*Port
	Regimes   []*Regime
	Start     *Regime
	Timers    []Timer

	// Edges gives transitions NineML's meaning: a trigger fires on turning true, and assignments read the values from
	// before. Without it a trigger holds by level and assignments run in order, as in SpineML.
	Edges bool
	// Customary makes expressions plain numbers, which count ms, mV, nA and the units that follow from these.
	Customary bool

	startNamed    bool
	idle, sending *Port     // for attaching in plain LEMS
	step          *Variable // SpineML's dt, if the class reads it
	byName        map[string]*Variable
	time          *Variable
}

// NewClass starts a class that has the time and nothing else.
func NewClass(name string, pos diag.Pos) *Class {
	c := &Class{Name: name, Pos: pos, byName: map[string]*Variable{}, time: &Variable{Name: "t", Role: clock, Dimension: units.Time}}
	c.time.ref = expr.Expr{Op: expr.Name, Name: "t", Symbol: c.time}
	return c
}

// Time returns the node for the time.
func (c *Class) Time() *expr.Expr { return c.time.Ref() }

// Declare makes v one of the class's variables.
func (c *Class) Declare(v *Variable) *Variable {
	v.ref = expr.Expr{Op: expr.Name, Name: v.Name, Symbol: v}
	c.Variables = append(c.Variables, v)
	if !v.added {
		c.byName[v.Name] = v
	}
	return v
}

// helper declares a variable that the source does not have.
func (c *Class) helper(name string, role Role, dimension units.Dimension, pos diag.Pos) *Variable {
	return c.Declare(&Variable{Name: name, Role: role, Dimension: dimension, Pos: pos, added: true})
}

// before returns an alias of a variable. In a step that has the value from before the class moves, which is what
// forward Euler gives to those that are stepped later.
func (c *Class) before(v *Variable, name string) *Variable {
	alias := find(c.Variables, func(other *Variable) bool { return other.added && other.Name == name && other.Expr == v.Ref() })
	if alias == nil {
		alias = c.helper(name, Alias, v.Dimension, v.Pos)
		alias.Expr = v.Ref()
	}
	return alias
}

// Variable returns the variable of that name, or nil.
func (c *Class) Variable(name string) *Variable { return c.byName[name] }

// Port returns the event or impulse port of that name and direction, or nil.
func (c *Class) Port(name string, out bool) *Port {
	return find(c.Ports, func(p *Port) bool { return p.Name == name && p.Out == out })
}

// Names lists the names of the source's variables that have one of the roles.
func (c *Class) Names(roles ...Role) []string {
	var names []string
	for _, v := range c.Variables {
		if !v.added && slices.Contains(roles, v.Role) {
			names = append(names, v.Name)
		}
	}
	return names
}

// Sole returns the one regime of a class that is being built, and makes it at the first call.
func (c *Class) Sole() *Regime {
	if c.Start == nil {
		c.Start = &Regime{Name: "sole", Pos: c.Pos}
		c.Regimes = []*Regime{c.Start}
	}
	return c.Start
}

// On adds a transition to the Sole regime.
func (c *Class) On(t *Transition) {
	t.From, t.To, t.Pos = c.Sole(), c.Sole(), c.Pos
	c.Start.Transitions = append(c.Start.Transitions, t)
}

func (c *Class) transitions() []*Transition {
	var all []*Transition
	for _, regime := range c.Regimes {
		all = append(all, regime.Transitions...)
	}
	return all
}

// Uses reports whether any expression names the variable.
func (c *Class) Uses(v *Variable) bool { return c.usesOutside(v, nil) }

// Divides reports whether any expression divides by the variable itself.
func (c *Class) Divides(v *Variable) bool {
	return c.anywhere(func(e *expr.Expr) bool { return e.Op == expr.Div && e.Args[1] == v.Ref() }, nil)
}

// usesOutside is Uses, without the handlers of a port.
func (c *Class) usesOutside(v *Variable, port *Port) bool {
	return c.anywhere(func(e *expr.Expr) bool { return e == v.Ref() }, port)
}

func (c *Class) anywhere(matches func(*expr.Expr) bool, except *Port) bool {
	has := formula.Finder(matches)
	in := func(e *Equation) bool { return has(e.Value) }
	return slices.ContainsFunc(c.Variables, func(alias *Variable) bool { return has(alias.Expr) }) ||
		slices.ContainsFunc(c.Regimes, func(r *Regime) bool { return slices.ContainsFunc(r.Rates, in) }) ||
		slices.ContainsFunc(c.transitions(), func(t *Transition) bool {
			return (except == nil || t.Port != except) && (has(t.Trigger) || slices.ContainsFunc(t.Assignments, in))
		})
}
