// Package sbml exports a system as SBML Level 3 Version 2: every variable is a parameter in SI units, with a rule
// where it has an equation, and conditions and connections are events.
package sbml

import (
	"path/filepath"
	"slices"
	"strconv"

	"github.com/beevik/etree"

	"lemshub/core/expr"
	"lemshub/core/flat"
	"lemshub/core/system"
	"lemshub/exporters/internal/edges"
	"lemshub/exporters/internal/markup"
	"lemshub/exporters/internal/names"
	"lemshub/exporters/internal/target"
)

// The XML namespaces of SBML, of its mathematics, and of its notes.
const (
	Namespace = "http://www.sbml.org/sbml/level3/version2/core"
	MathML    = "http://www.w3.org/1998/Math/MathML"
	xhtml     = "http://www.w3.org/1999/xhtml"
)

// Target writes B.sbml.
var Target = target.Target{
	Name:    "sbml",
	Summary: "SBML Level 3 Version 2, with units, rate rules and events",
	Features: []system.Feature{
		system.Events, system.HeldAssignments, system.Regimes, system.KineticSchemes, system.RandomNumbers,
		system.Populations, system.NestedPopulations, system.Attachments, system.EventConnections, system.Delays,
		system.Tunnels, system.AlgebraicLoop, system.EventFiles, system.AlgebraicEquations, system.DelayedValues,
		system.Triggers, system.Impulses, system.Wires,
	},
	Build: func(input target.Input) (target.Output, error) {
		doc, err := Build(input)
		if err != nil {
			return target.Output{}, err
		}
		return target.Output{Files: []target.File{{Name: input.Base + ".sbml", Data: doc.Data}}}, nil
	},
}

// Document is an SBML file, with what an experiment on it needs to know.
type Document struct {
	*edges.Model
	Data   []byte
	Solver Solver
}

// reserved has words that SBML allows, but that its formula syntax, and so most tools, read as something else.
var reserved = []string{
	"time", "avogadro", "pi", "exponentiale", "true", "false", "inf", "infinity", "nan", "notanumber", "delay", "rateOf",
}

// Build makes the document of a system that has only the Target's features.
func Build(input target.Input) (*Document, error) {
	ids := names.New(names.Rules{Reserved: reserved})
	model, err := edges.Build(input.System, ids)
	if err != nil {
		return nil, err
	}
	w := &writer{Document: &Document{Model: model, Solver: chooseSolver(model)}, ids: ids, units: newUnitTable(input.Model.Units)}
	w.guardAgainstRewinding()
	root := etree.NewElement("sbml")
	markup.SetAttrs(root, "xmlns", Namespace, "xmlns:sbml", Namespace, "level", "3", "version", "2")
	w.writeModel(root)
	w.Data, err = markup.Serialise(root)
	return w.Document, err
}

type writer struct {
	*Document
	ids   *names.Table
	units *unitTable
}

func (w *writer) writeModel(root *etree.Element) {
	name := w.System.Populations[0].Unit.Component.ID
	model := markup.Add(root, "model", "id", w.ids.Claim(name), "name", name, "timeUnits", "second")
	Note(model, "Exported by lemshub from "+filepath.Base(w.System.Source)+". All values are in SI units. "+
		"The name of each parameter is its path in that model.")
	w.writeExperiment(Annotate(model, "experiment"))
	definitions := markup.Add(model, "listOfUnitDefinitions")
	w.writeVariables(model)
	for _, check := range w.Checks {
		constraint := markup.Add(markup.List(model, "listOfConstraints"), "constraint")
		w.writeMath(constraint, check.Test, nil)
		markup.Add(markup.Add(constraint, "message"), "p", "xmlns", xhtml).SetText(check.Message)
	}
	w.writeEvents(model)
	if w.units.write(definitions); len(definitions.Child) == 0 {
		model.RemoveChild(definitions)
	}
}

func (w *writer) writeVariables(model *etree.Element) {
	assigned := map[*flat.Var]bool{}
	for _, e := range w.Events {
		for _, step := range e.Assignments {
			assigned[step.Var] = true
		}
	}
	vars := slices.Concat(w.States, w.Unknowns, w.Discretes, w.Parameters, w.Derived)
	for _, v := range vars {
		p := markup.Add(markup.List(model, "listOfParameters"), "parameter", "id", w.Names[v], "name", v.Path())
		if v.Kind != flat.Derived {
			p.CreateAttr("value", markup.Number(v.Value))
		}
		if !v.AnyDimension {
			p.CreateAttr("units", w.units.id(v.Dimension))
		}
		p.CreateAttr("constant", strconv.FormatBool(v.Kind == flat.Parameter || v.Kind == flat.Discrete && !assigned[v]))
		if v.Description != "" {
			Note(p, v.Description)
		}
	}
	for _, v := range slices.Concat(w.Parameters, w.States, w.Discretes) {
		if formula := w.Initial[v]; formula != nil {
			w.writeMath(markup.Add(markup.List(model, "listOfInitialAssignments"), "initialAssignment", "symbol", w.Names[v]), formula, dimensionOf(v))
		}
	}
	rule := func(tag string, v *flat.Var) *etree.Element {
		return markup.Add(markup.List(model, "listOfRules"), tag, "variable", w.Names[v])
	}
	for _, v := range w.Derived {
		w.writeMath(rule("assignmentRule", v), v.Expr, dimensionOf(v))
	}
	for _, v := range w.States {
		w.writeMath(rule("rateRule", v), v.Expr, rateOf(v))
	}
	for _, v := range w.Unknowns {
		w.writeMath(markup.Add(markup.List(model, "listOfRules"), "algebraicRule"), v.Expr, nil)
		// An algebraic rule may be solved for any variable that has no rule of its own.
		v.Expr.Walk(func(node *expr.Expr) {
			if read := flat.VarOf(node); assigned[read] && read.Kind == flat.Discrete {
				delete(assigned, read)
				w.writeMath(rule("rateRule", read), expr.Num(0), rateOf(read))
			}
		})
	}
}

// farPriority puts our own events above, and triggers without a priority below, those that a model ranks itself.
const farPriority = 1e12

func (w *writer) writeEvents(model *etree.Element) {
	ranked := slices.ContainsFunc(w.Events, func(e *edges.Event) bool { return e.Priority != nil })
	for i, e := range w.Events {
		id := "event" + strconv.Itoa(i+1)
		if e.OfTrigger && e.Name != "" {
			id = e.Name
		}
		event := markup.Add(markup.List(model, "listOfEvents"), "event", "id", w.ids.Claim(id), "name", e.Name,
			"useValuesFromTriggerTime", strconv.FormatBool(e.UseTriggerTime))
		w.writeMath(markup.Add(event, "trigger", "initialValue", strconv.FormatBool(e.InitialValue), "persistent", strconv.FormatBool(e.Persistent)), e.Test, nil)
		priority, place := e.Priority, float64(len(w.Events)-i)
		switch {
		case priority != nil:
		case !ranked:
			priority = expr.Num(place)
		case e.OfTrigger:
			priority = expr.Num(place - farPriority)
		default:
			priority = expr.Num(place + farPriority)
		}
		w.writeMath(markup.Add(event, "priority"), priority, nil)
		if e.Delay != nil {
			w.writeMath(markup.Add(event, "delay"), e.Delay, dimensionOf(w.Time))
		}
		for _, step := range e.Assignments {
			w.writeMath(markup.Add(markup.List(event, "listOfEventAssignments"), "eventAssignment", "variable", w.Names[step.Var]), step.Value, dimensionOf(step.Var))
		}
	}
}

// Note gives an element a paragraph of notes, in SBML or in SED-ML.
func Note(element *etree.Element, text string) {
	markup.Add(markup.Add(element, "notes"), "p", "xmlns", xhtml).SetText(text)
}

// Annotate gives an element an annotation of ours, and returns that.
func Annotate(element *etree.Element, tag string) *etree.Element {
	return markup.Add(markup.Add(element, "annotation"), "hub:"+tag, "xmlns:hub", markup.ExperimentNamespace, "version", "1")
}
