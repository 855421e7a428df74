package sbml

import (
	"slices"

	"lemshub/core/expr"
	"lemshub/core/flat"
	"lemshub/core/units"
	"lemshub/exporters/internal/edges"
)

// guardAgainstRewinding adds a test that always holds, for the sake of libRoadRunner. After each delayed event, its
// version 2.12 tries all triggers with the time set to 0, and so ends every pulse that began later.
func (w *writer) guardAgainstRewinding() {
	timed := map[*flat.Var]bool{w.Time: true}
	readsTime := func(e *expr.Expr) (found bool) {
		e.Walk(func(node *expr.Expr) { found = found || timed[flat.VarOf(node)] })
		return found
	}
	for _, v := range w.Derived {
		timed[v] = readsTime(v.Expr)
	}
	// An event that waits and may lapse would be cancelled by the guard.
	exposed := func(e *edges.Event) bool { return readsTime(e.Test) && (e.Delay == nil || e.Persistent) }
	if !slices.ContainsFunc(w.Events, exposed) || !slices.ContainsFunc(w.Events, func(e *edges.Event) bool { return e.Delay != nil }) {
		return
	}
	passed := w.Helper(w.Time, "time_passed", "A time that has passed. Triggers test it so that no simulator can take them back to before a delayed event.")
	passed.Dimension, w.Names[passed] = units.Time, w.ids.Claim(passed.Name)
	for _, e := range w.Events {
		if exposed(e) {
			e.Test = expr.New(expr.And, e.Test, expr.New(expr.GreaterEq, w.Time.Ref(), passed.Ref()))
		}
		if e.Delay == nil {
			continue
		}
		value := w.Time.Ref()
		if e.UseTriggerTime { // that may be 0, and the whole delay may round to a time that is yet to come
			value = expr.New(expr.Add, value, expr.New(expr.Div, e.Delay, expr.Num(2)))
		}
		e.Assignments = append(slices.Clip(e.Assignments), flat.Step{Var: passed, Value: value})
	}
}
