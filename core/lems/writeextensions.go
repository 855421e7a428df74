package lems

import (
	"slices"

	"github.com/beevik/etree"

	"lemshub/core/expr"
)

// usesExtensions tells whether a type's definition needs our namespace.
func (t *Type) usesExtensions() bool {
	d, uses := t.ownDynamics(), false
	visit := func(e *expr.Expr) { uses = uses || e != nil && (e.Op == expr.Delay || extensionCall(e) != "") }
	d.eachExpression(visit)
	for _, p := range own(t, t.DerivedParameters) {
		visit(p.Value)
	}
	walkBuilders(t.Structure, func(b *Builder) {
		for _, a := range b.Assigns {
			visit(a.Value)
		}
	})
	return uses || d != nil && slices.ContainsFunc(d.Extensions.expressions(), func(e *expr.Expr) bool { return e != nil })
}

func writeExtensions(parent *etree.Element, x *Extensions) {
	for _, equation := range x.Equations {
		element(parent, "hub:Equation", "unknown", equation.Variable, "zero", expression(equation.Value), "relaxes", when(equation.Relaxes, "true"))
	}
	for _, event := range x.Events {
		e := element(parent, "hub:Event", "name", event.Name, "trigger", expression(event.Trigger),
			"delay", expression(event.Delay), "priority", expression(event.Priority),
			"initialValue", when(!event.InitialValue, "false"), "persistent", when(!event.Persistent, "false"),
			"useValuesFromTriggerTime", when(!event.UseTriggerTime, "false"), "description", flow(event.Description))
		writeAssignments(e, "StateAssignment", "variable", event.Assignments)
		writeAssignments(e, "hub:Assignment", "variable", event.Afterwards)
	}
	for _, check := range x.Checks {
		element(parent, "hub:Check", "test", expression(check.Test), "message", check.Message)
	}
}
