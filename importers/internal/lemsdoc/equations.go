package lemsdoc

import (
	"lemshub/core/diag"
	"lemshub/core/expr"
	"lemshub/importers/internal/formula"
)

// Kind says how a quantity gets its value.
type Kind uint8

// The kinds of quantity.
const (
	Parameter Kind = iota // from the component
	Derived               // from an expression; it is written as a DerivedParameter if it can be one
	State
	Clock // the time, in the type's unit of time
)

// Quantity is a named number of a type. In expressions it is always a pure number, a count of its unit.
type Quantity struct {
	Name        string // the wanted name; writing the type replaces it with a safe one
	Description string
	Pos         diag.Pos
	Kind        Kind
	Unit        *Unit // nil for a pure number
	// Own marks a quantity of the source. It has the first choice of names, and is written even if nothing uses it.
	Own bool
	// Recorded ones are written too.
	Recorded bool

	Value   float64    // of a Parameter
	Expr    *expr.Expr // of a Derived
	Initial *expr.Expr // of a State; it may read no other state, except an unknown
	Rate    *expr.Expr // of a State, per unit of the type's time; nil if it has none
	Zero    *expr.Expr // of a State that is an unknown: what its value makes 0
	Relaxes bool       // Zero is the unknown's rate on an infinitely fast time scale
	RulePos diag.Pos   // of the source's equation for it, if that is not at Pos

	ref expr.Expr
}

// Ref returns the one node that stands for the quantity in expressions.
func (q *Quantity) Ref() *expr.Expr { return &q.ref }

// QuantityOf returns the quantity that a node stands for, or nil.
func QuantityOf(e *expr.Expr) *Quantity {
	q, _ := e.Symbol.(*Quantity)
	return q
}

func (q *Quantity) expressions() []**expr.Expr {
	return []**expr.Expr{&q.Expr, &q.Initial, &q.Rate, &q.Zero}
}

// EquationPos is where the source says how the quantity changes.
func (q *Quantity) EquationPos() diag.Pos {
	if q.RulePos.File != nil {
		return q.RulePos
	}
	return q.Pos
}

// Assignment sets a state.
type Assignment struct {
	State *Quantity
	Value *expr.Expr
	Pos   diag.Pos
}

// Condition is an OnCondition.
type Condition struct {
	Test        *expr.Expr
	Assignments []*Assignment
	Pos         diag.Pos
}

// Event is a hub:Event.
type Event struct {
	Name, Description        string
	Trigger, Delay, Priority *expr.Expr // the last two may be nil
	InitialValue, Persistent bool
	UseTriggerTime           bool
	Assignments, Afterwards  []*Assignment
	Pos                      diag.Pos
}

// Check is a hub:Check.
type Check struct {
	Test    *expr.Expr
	Message string
	Pos     diag.Pos
}

// Type is a component type whose Dynamics has no regimes. Its expressions may hold If and Delay nodes anywhere.
type Type struct {
	Name, Description string
	Pos               diag.Pos
	// TimeUnit is the seconds in the unit of the Clock, of rates and of delays.
	TimeUnit float64
	// TimeScale writes that unit as its reciprocal, tscale, as jNeuroML does.
	TimeScale bool

	Quantities []*Quantity
	Conditions []*Condition
	Events     []*Event
	Checks     []*Check
}

// Add makes q one of the type's quantities.
func (t *Type) Add(q *Quantity) *Quantity {
	q.ref = expr.Expr{Op: expr.Name, Symbol: q}
	t.Quantities = append(t.Quantities, q)
	return q
}

// eachAction visits the place of every expression that is not part of a quantity, with a name for its parts.
func (t *Type) eachAction(visit func(place **expr.Expr, name string, pos diag.Pos)) {
	assignments := func(list []*Assignment) {
		for _, a := range list {
			visit(&a.Value, a.State.Name, a.Pos)
		}
	}
	for _, c := range t.Conditions {
		visit(&c.Test, "test", c.Pos)
		assignments(c.Assignments)
	}
	for _, e := range t.Events {
		visit(&e.Trigger, e.Name, e.Pos)
		visit(&e.Delay, e.Name, e.Pos)
		visit(&e.Priority, e.Name, e.Pos)
		assignments(e.Assignments)
		assignments(e.Afterwards)
	}
	for _, c := range t.Checks {
		visit(&c.Test, "check", c.Pos)
	}
}

// Transform replaces every expression of the type, but not those of quantities that are added meanwhile.
func (t *Type) Transform(transform func(*expr.Expr) *expr.Expr) {
	for _, q := range t.Quantities {
		for _, place := range q.expressions() {
			*place = transform(*place)
		}
	}
	t.eachAction(func(place **expr.Expr, _ string, _ diag.Pos) { *place = transform(*place) })
}

// Used returns the quantities that will be written.
func (t *Type) Used() map[*Quantity]bool {
	used := map[*Quantity]bool{}
	var walk func(*expr.Expr)
	walk = formula.Walker(func(e *expr.Expr) bool {
		if q := QuantityOf(e); q != nil {
			used[q] = true
			for _, place := range q.expressions() {
				walk(*place)
			}
		}
		return true
	})
	for _, q := range t.Quantities {
		if q.Own || q.Recorded || q.Kind == State {
			walk(q.Ref())
		}
	}
	t.eachAction(func(place **expr.Expr, _ string, _ diag.Pos) { walk(*place) })
	return used
}
