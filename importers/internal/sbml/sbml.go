// Package sbml imports SBML: it turns the flat model of package model into the equations of one LEMS type.
package sbml

import (
	"fmt"
	"path/filepath"

	"lemshub/core/expr"
	"lemshub/core/xmlread"
	"lemshub/importers/internal/formula"
	"lemshub/importers/internal/job"
	"lemshub/importers/internal/lemsdoc"
	"lemshub/importers/internal/sbml/model"
)

// Format is the importer.
var Format = job.Format{
	Name:       "sbml",
	Title:      "SBML",
	Recognises: func(root string) bool { return root == "sbml" },
	Reading:    model.Reading,
	Import:     importSBML,
}

type quantity = lemsdoc.Quantity

// translator holds a model on its way to LEMS.
type translator struct {
	*job.Report
	model   *model.Model
	options job.Options
	t       *lemsdoc.Type
	clock   *quantity
	// bind turns a formula over the model's symbols into one over quantities.
	bind func(*expr.Expr) *expr.Expr

	assigned map[*model.Symbol]bool        // by an event
	reacting map[*model.Symbol]bool        // changed by a reaction
	unknowns map[*model.Symbol]*model.Rule // each with the algebraic rule that determines it
	values   map[*model.Symbol]*quantity   // what each id stands for in a formula
	species  map[*model.Symbol]*species
	lacking  []*model.Symbol // have no value, which matters only if one is needed

	// start has the formulas that hold up to time 0, over quantities as they are at that time.
	start map[*quantity]*expr.Expr
	jumps map[*quantity]bool // states that an event may set
	rates rates
	origin
}

func importSBML(main *xmlread.Document, options job.Options) (*job.Result, error) {
	report, assumed := &job.Report{}, options.AssumeDuration()
	m := model.Read(main, options.IncludeDirs, report)
	if report.Failed() {
		return nil, report.Err()
	}
	x := &translator{
		Report: report, model: m, options: options,
		t:        &lemsdoc.Type{Name: m.ID, Description: m.Description, Pos: m.Pos, TimeUnit: m.TimeUnit, TimeScale: options.Classic},
		assigned: map[*model.Symbol]bool{}, reacting: map[*model.Symbol]bool{}, unknowns: map[*model.Symbol]*model.Rule{},
		values: map[*model.Symbol]*quantity{}, species: map[*model.Symbol]*species{},
		start: map[*quantity]*expr.Expr{}, jumps: map[*quantity]bool{},
	}
	if options.Classic && !options.Units {
		x.t.TimeUnit = 1
	}
	x.clock = x.t.Add(&quantity{Name: "time", Description: "in the model's unit", Pos: m.Pos, Kind: lemsdoc.Clock})
	x.bind = formula.Mapper(x.bindNode)

	var columns []column
	for _, step := range []func(){
		x.findChanges, x.matchAlgebraicRules, x.declare, x.defineValues, x.defineReactions, x.bindActions, x.resolveRates,
		x.solveLinearRules, x.refuseCircles, x.closeInitialValues, x.translateEvents, x.translateHistories,
		func() { columns = x.columns() }, x.checkLackingValues,
	} {
		if step(); report.Failed() {
			return nil, report.Err()
		}
	}

	source := main.File.Path
	document := lemsdoc.New(fmt.Sprintf("Imported by lemshub from %s, SBML Level %d Version %d.", filepath.Base(source), m.Level, m.Version), m.Pos)
	if err := x.addExperiment(document, document.AddModel(x.t), columns, source); err != nil {
		return nil, err
	}
	return &job.Result{Document: document, Sources: m.Sources, Warnings: report.Warnings(), DurationAssumed: assumed}, nil
}

func (x *translator) bindNode(e *expr.Expr) *expr.Expr {
	switch s := model.SymbolOf(e); {
	case s != nil:
		return x.values[s].Ref()
	case e == model.Time:
		return x.clock.Ref()
	case e.Op == expr.Call && e.Name == model.RateOf:
		return x.rateOf(x.bind(e.Args[0]), 1)
	}
	return nil
}

// bindActions translates the constraints, and binds the events' formulas so that their rates are resolved with the rest.
func (x *translator) bindActions() {
	for _, c := range x.model.Constraints {
		x.t.Checks = append(x.t.Checks, &lemsdoc.Check{Test: x.bind(c.Math), Message: c.Message, Pos: c.Pos})
	}
	for _, e := range x.model.Events {
		e.Trigger, e.Delay, e.Priority = x.bind(e.Trigger), x.bind(e.Delay), x.bind(e.Priority)
		for i := range e.Assignments {
			e.Assignments[i].Math = x.bind(e.Assignments[i].Math)
		}
	}
}
