// Package dlems exports a system as dLEMS: one flat set of equations in JSON, laid out as jNeuroML's.
package dlems

import (
	"cmp"
	"fmt"
	"maps"
	"path/filepath"
	"slices"
	"strconv"

	"lemshub/core/expr"
	"lemshub/core/flat"
	"lemshub/core/system"
	"lemshub/exporters/internal/edges"
	"lemshub/exporters/internal/names"
	"lemshub/exporters/internal/printer"
	"lemshub/exporters/internal/target"
	"lemshub/schemas"
)

// Target writes B.json.
var Target = target.Target{
	Name:    "dlems",
	Summary: "the flattened equations as JSON",
	Features: []system.Feature{
		system.Events, system.HeldAssignments, system.Regimes, system.KineticSchemes, system.RandomNumbers,
		system.Populations, system.NestedPopulations, system.Attachments, system.EventConnections, system.Tunnels,
		system.AlgebraicLoop, system.EventFiles, system.Impulses, system.Wires,
	},
	Build: build,
}

const formatVersion = 1

type writer struct {
	*edges.Model
	ids *names.Table
	err error
}

func build(input target.Input) (target.Output, error) {
	reserved := slices.AppendSeq([]string{"t", "ln", "Inf", "NaN"}, maps.Values(printer.DLEMS.Functions))
	w := &writer{ids: names.New(names.Rules{Reserved: reserved})}
	if w.Model, w.err = edges.Build(input.System, w.ids); w.err != nil {
		return target.Output{}, w.err
	}
	if len(w.Unknowns) > 0 {
		return target.Output{}, target.Unsupported{{What: string(system.AlgebraicLoop), Pos: w.Unknowns[0].Pos}}
	}
	data, err := w.document().indented()
	if err = cmp.Or(w.err, err); err == nil {
		err = schemas.Validate(schemas.DLEMS, data)
	}
	return target.Output{Files: []target.File{{Name: input.Base + ".json", Data: data}}}, err
}

func (w *writer) name(v *flat.Var) string { return cmp.Or(w.Names[v], "t") }

func (w *writer) formula(e *expr.Expr) string {
	text, err := printer.DLEMS.Print(e, func(name *expr.Expr) string { return w.name(flat.VarOf(name)) })
	w.err = cmp.Or(w.err, err)
	return text
}

func number(x float64) string { return printer.DLEMS.Number(x) }

func (w *writer) document() object {
	e, root := &w.System.Experiment, w.System.Populations[0].Unit.Component
	choice := e.OwnMethod()
	tolerance := func(x float64) string {
		if x == 0 {
			return "None"
		}
		return number(x)
	}
	doc := object{
		{"format_version", formatVersion},
		{"dt", number(e.Step)},
		{"cvode", strconv.FormatBool(choice.Method == "adaptive")},
		{"abs_tol", tolerance(choice.AbsTolerance)},
		{"rel_tol", tolerance(choice.RelTolerance)},
		{"seed", strconv.FormatInt(e.Seed, 10)},
	}
	if e.ReportFile != "" {
		doc.add("report_file", e.ReportFile)
	}
	doc = slices.Concat(doc, object{{"name", root.ID}, {"type", root.Type.Name}}, w.equations(), w.outputs())
	doc.add("comment", "Exported by lemshub from "+filepath.Base(w.System.Source)+". All values are in SI units.")
	return doc
}

func (w *writer) equations() object {
	events := []object{} // first, as they may add variables
	for i, e := range w.Events {
		events = append(events, w.event(i, e))
	}
	var dynamics, parameters, state, functions, variables object
	for _, v := range w.Parameters {
		if formula := w.Initial[v]; formula != nil {
			functions.add(w.name(v), w.formula(formula))
		} else {
			parameters.add(w.name(v), number(v.Value))
		}
	}
	for _, v := range w.Derived {
		functions.add(w.name(v), w.formula(v.Expr))
	}
	for _, v := range slices.Concat(w.States, w.Discretes) {
		state.add(w.name(v), w.formula(w.start(v)))
		dynamics.add(w.name(v), w.formula(cmp.Or(v.Expr, expr.Num(0))))
	}
	for _, v := range slices.Concat(w.States, w.Discretes, w.Parameters, w.Derived) {
		about := object{{"path", v.Path()}}
		if !v.AnyDimension {
			about.add("unit", v.Dimension.String())
		}
		variables.add(w.name(v), about)
	}
	return object{{"dynamics", dynamics}, {"events", events}, {"parameters", parameters}, {"state", state}, {"state_functions", functions}, {"variables", variables}}
}

// start is a formula only if it reads plain parameters alone, which are all that a reader has by then.
func (w *writer) start(v *flat.Var) *expr.Expr {
	start := cmp.Or(w.Initial[v], expr.Num(v.Value))
	start.Walk(func(node *expr.Expr) {
		if read := flat.VarOf(node); read != nil && (read.Kind != flat.Parameter || w.Initial[read] != nil) {
			start = expr.Num(v.Value)
		}
	})
	return start
}

var directions = map[expr.Op]string{expr.Greater: "+", expr.GreaterEq: "+", expr.Less: "-", expr.LessEq: "-", expr.Equal: "0"}

func (w *writer) event(i int, e *edges.Event) object {
	condition, direction := expr.New(expr.If, e.Test, expr.Num(1), expr.Num(-1)), "+"
	if crossing, simple := directions[e.Test.Op]; simple {
		condition, direction = expr.New(expr.Sub, e.Test.Args...), crossing
	}
	var assignments object
	for _, step := range w.inTurn(e.Assignments) {
		assignments.add(w.name(step.Var), w.formula(step.Value))
	}
	return object{
		{"name", fmt.Sprint("event", i+1)}, {"description", e.Name}, {"test", w.formula(e.Test)},
		{"condition", w.formula(condition)}, {"direction", direction}, {"effect", object{{"state", assignments}}},
	}
}

// inTurn orders assignments that are made at once so that they can be made one after another. Where each waits
// for another, a new variable keeps a value until the end.
func (w *writer) inTurn(steps []flat.Step) []flat.Step {
	readers := map[*flat.Var]int{}
	count := func(step flat.Step, change int) {
		step.Value.Walk(func(node *expr.Expr) {
			if v := flat.VarOf(node); v != step.Var {
				readers[v] += change
			}
		})
	}
	for _, step := range steps {
		count(step, 1)
	}
	var ordered, last []flat.Step
	for waiting := slices.Clone(steps); len(waiting) > 0; {
		i := max(0, slices.IndexFunc(waiting, func(step flat.Step) bool { return readers[step.Var] == 0 }))
		step := waiting[i]
		count(step, -1)
		if v := step.Var; readers[v] > 0 {
			step.Var = w.Copy(v, "_next", "")
			w.Names[step.Var] = w.ids.Claim(w.Names[v] + "_next")
			last = append(last, flat.Step{Var: v, Value: step.Var.Ref()})
		}
		ordered, waiting = append(ordered, step), slices.Delete(waiting, i, i+1)
	}
	return append(ordered, last...)
}
