package sbml

import (
	"slices"
	"strconv"

	"lemshub/core/expr"
	"lemshub/importers/internal/formula"
	"lemshub/importers/internal/lemsdoc"
	"lemshub/importers/internal/sbml/model"
)

// event is an SBML event with what it does to the states.
type event struct {
	*model.Event
	effects []*lemsdoc.Assignment // made together
	// converts has the states that turning its values into effects reads when it is executed, such as a size.
	converts []*quantity
}

func (x *translator) translateEvents() {
	var events []*event
	for i, source := range x.model.Events {
		e := &event{Event: source}
		if e.ID == "" {
			e.ID = "event" + strconv.Itoa(i+1)
		}
		if e.Delay != nil && e.Delay.IsNumber(0) {
			e.Delay = nil
		}
		e.effects = x.effects(e, func(a model.EventAssignment) *expr.Expr { return a.Math })
		e.converts = statesBehind(valuesOf(x.effects(e, func(model.EventAssignment) *expr.Expr { return expr.Num(2) }))...)
		if len(e.effects) > 0 {
			events = append(events, e)
		}
	}
	if plan := x.planSweeps(events); plan != nil {
		plan.write()
		return
	}
	for _, e := range events {
		x.writeExtended(e)
	}
}

func valuesOf(assignments []*lemsdoc.Assignment) []*expr.Expr {
	var values []*expr.Expr
	for _, a := range assignments {
		values = append(values, a.Value)
	}
	return values
}

// effects gives the states' new values, as formulas over the moment before an event is executed. A species that is
// set gets its amount by the size that its compartment has then; a change of size keeps every amount.
func (x *translator) effects(e *event, valueOf func(model.EventAssignment) *expr.Expr) []*lemsdoc.Assignment {
	var effects []*lemsdoc.Assignment
	byState := map[*quantity]*lemsdoc.Assignment{}
	effect := func(q *quantity) *lemsdoc.Assignment {
		if byState[q] == nil {
			byState[q] = &lemsdoc.Assignment{State: q, Value: q.Ref(), Pos: e.Pos}
			effects = append(effects, byState[q])
		}
		return byState[q]
	}
	for _, a := range e.Assignments {
		q, value := x.values[a.Target], valueOf(a)
		if sp := x.species[a.Target]; sp != nil {
			q, value = sp.kept, sp.convert(value, q, sp.kept)
		}
		*effect(q) = lemsdoc.Assignment{State: q, Value: value, Pos: a.Pos}
	}
	var after func(*expr.Expr) *expr.Expr
	after = formula.Mapper(func(node *expr.Expr) *expr.Expr {
		switch q := lemsdoc.QuantityOf(node); {
		case node.Op == expr.Delay:
			return node
		case byState[q] != nil:
			return byState[q].Value
		case q != nil && after(q.Expr) != q.Expr:
			return after(q.Expr)
		}
		return nil
	})
	for _, s := range x.model.Symbols {
		switch sp := x.species[s]; {
		case sp == nil:
		case sp.slow != nil && (byState[sp.kept] != nil || after(sp.moved) != sp.moved):
			a := effect(sp.kept)
			a.State, a.Value = sp.slow, formula.Minus(a.Value, after(sp.moved))
			delete(byState, sp.kept)
		case sp.kept == sp.concentration && sp.kept.Rate != nil && after(sp.size.Ref()) != sp.size.Ref():
			a := effect(sp.kept)
			a.Value = formula.Times(a.Value, formula.Over(sp.size.Ref(), after(sp.size.Ref())))
		}
	}
	return effects
}

// writeExtended writes a hub:Event. If its values are taken early but converted late, they wait in states of their own.
func (x *translator) writeExtended(e *event) {
	written := &lemsdoc.Event{
		Name: e.ID, Description: e.Description, Pos: e.Pos, Trigger: e.Trigger, Delay: e.Delay, Priority: e.Priority,
		InitialValue: e.InitialValue, Persistent: e.Persistent, UseTriggerTime: e.UseTriggerTime,
	}
	x.t.Events = append(x.t.Events, written)
	if !e.UseTriggerTime || len(e.converts) == 0 {
		written.Assignments = slices.Clone(e.effects)
		return
	}
	written.Afterwards = x.effects(e, func(a model.EventAssignment) *expr.Expr {
		saved := x.t.Add(&quantity{
			Name: e.ID + "_" + a.Target.ID, Description: "the value that " + e.ID + " gives " + a.Target.ID, Pos: a.Pos,
			Kind: lemsdoc.State, Initial: expr.Num(0),
		})
		written.Assignments = append(written.Assignments, &lemsdoc.Assignment{State: saved, Value: a.Math, Pos: a.Pos})
		return saved.Ref()
	})
}
