package sedml

import (
	"cmp"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"

	"github.com/beevik/etree"

	"lemshub/core/flat"
	"lemshub/core/system"
	"lemshub/exporters/internal/markup"
	"lemshub/exporters/internal/names"
	"lemshub/exporters/internal/sbml"
	"lemshub/exporters/internal/target"
)

// Terms of the Kinetic Simulation Algorithm Ontology.
const (
	cvode        = "KISAO:0000019"
	relTolerance = "KISAO:0000209"
	absTolerance = "KISAO:0000211"
	maxSteps     = "KISAO:0000415"
	maxStepSize  = "KISAO:0000467"
)

// reserved has what tellurium needs for itself, as it makes a Python variable of each id.
var reserved = strings.Fields(`False None True and as assert async await break class continue def del elif else except
	finally for from global if import in is lambda nonlocal not or pass raise return try while with yield
	Config enumerate len libsedml np os pandas plt print range te workingDir`)

// experiment is one SED-ML document, being written.
type experiment struct {
	*system.System
	source string
	doc    *sbml.Document // nil if the model is the LEMS

	ids                 *names.Table
	time, task          string
	generators, outputs *etree.Element
}

func newExperiment(sys *system.System, source string, doc *sbml.Document) *experiment {
	// Engines take a source that starts so for an address.
	if regexp.MustCompile(`(?i)^(http|urn)`).MatchString(source) {
		source = "./" + source
	}
	return &experiment{System: sys, source: source, doc: doc, ids: names.New(names.Rules{Reserved: reserved})}
}

func (x *experiment) write() ([]byte, error) {
	e := &x.Experiment
	x.time = x.ids.Claim("time")
	simulation, model := x.ids.Claim(e.Simulation.ID), x.ids.Claim(x.Populations[0].Unit.Component.ID)
	x.task = x.ids.Claim(simulation + "_" + model)

	root, language := etree.NewElement("sedML"), "urn:sedml:language:lems"
	markup.SetAttrs(root, "xmlns", "http://sed-ml.org/sed-ml/level1/version3", "level", "1", "version", "3")
	if x.doc != nil {
		language = "urn:sedml:language:sbml"
		root.CreateAttr("xmlns:sbml", sbml.Namespace)
	}
	sbml.Note(root, "Exported by lemshub from "+filepath.Base(x.Source)+". All values are in SI units.")
	x.writeAlgorithm(markup.Add(markup.Add(root, "listOfSimulations"), "uniformTimeCourse", "id", simulation, "initialTime", "0",
		"outputStartTime", "0", "outputEndTime", markup.Number(target.End(e)), "numberOfPoints", strconv.Itoa(e.Steps)))
	markup.Add(markup.Add(root, "listOfModels"), "model", "id", model, "language", language, "source", x.source)
	markup.Add(markup.Add(root, "listOfTasks"), "task", "id", x.task, "simulationReference", simulation, "modelReference", model)

	x.generators, x.outputs = markup.Add(root, "listOfDataGenerators"), markup.Add(root, "listOfOutputs")
	x.generate(x.time, "time", "var_time_0", "")
	x.writePlots()
	x.writeReports()
	if x.doc != nil {
		x.writeEventReports()
	}
	if len(x.outputs.Child) == 0 {
		root.RemoveChild(x.outputs)
	}
	return markup.Serialise(root)
}

func (x *experiment) writeAlgorithm(course *etree.Element) {
	algorithm := markup.Add(course, "algorithm", "kisaoID", cvode)
	set := func(term string, value float64) {
		if value != 0 {
			markup.Add(markup.List(algorithm, "listOfAlgorithmParameters"), "algorithmParameter", "kisaoID", term, "value", markup.Number(value))
		}
	}
	asked := x.Experiment.OwnMethod()
	relative, absolute := asked.RelTolerance, asked.AbsTolerance
	if x.doc != nil {
		relative, absolute = x.doc.Solver.RelTolerance, x.doc.Solver.AbsTolerance
		set(maxSteps, sbml.MaxSteps)
		set(maxStepSize, x.doc.Solver.MaxStep)
	}
	set(relTolerance, relative)
	set(absTolerance, absolute)
}

// generate adds a data generator of one variable, which is the time if it has no target.
func (x *experiment) generate(id, name, variableID, target string) {
	generator := markup.Add(x.generators, "dataGenerator", "id", id, "name", label(name))
	variableID = x.ids.Claim(variableID)
	variable := markup.Add(markup.Add(generator, "listOfVariables"), "variable", "id", variableID, "taskReference", x.task)
	if target == "" {
		variable.CreateAttr("symbol", "urn:sedml:symbol:time")
	} else {
		variable.CreateAttr("target", target)
	}
	markup.Add(markup.Add(generator, "math", "xmlns", sbml.MathML), "ci").SetText(variableID)
}

// quantity adds the data generator of a path or, in SBML, of its variable, and returns the id.
func (x *experiment) quantity(id, path string, v *flat.Var) string {
	id, target := x.ids.Claim(id), path
	switch {
	case x.doc == nil:
	case v == x.doc.Time:
		target = ""
	default:
		target = "/sbml:sbml/sbml:model/sbml:listOfParameters/sbml:parameter[@id='" + x.doc.ID(v) + "']"
	}
	x.generate(id, path, id+"_"+regexp.MustCompile(`\W+`).ReplaceAllString(path, "_"), target)
	return id
}

func (x *experiment) writePlots() {
	for i, display := range x.Experiment.Displays {
		if len(display.Lines) == 0 {
			continue
		}
		plot := markup.Add(x.outputs, "plot2D", "id", x.ids.Claim(display.ID), "name", label(cmp.Or(display.Title, display.ID)))
		for k, line := range display.Lines {
			var v *flat.Var
			if x.doc != nil {
				v = x.doc.Lines[i][k]
			}
			markup.Add(markup.List(plot, "listOfCurves"), "curve", "id", x.ids.Claim("curve_"+line.ID), "name", label(line.ID), "logX", "false", "logY", "false",
				"xDataReference", x.time, "yDataReference", x.quantity("DISPLAY__"+display.ID+"_"+line.ID, line.Path, v))
		}
	}
}

// report starts a report of the time. An annotation says which of the model's files it stands for.
func (x *experiment) report(tag, fileName string) (annotation *etree.Element, addSet func(column, generator string)) {
	id := x.ids.Claim(strings.TrimSuffix(fileName, ".dat"))
	report := markup.Add(x.outputs, "report", "id", id)
	annotation = sbml.Annotate(report, tag)
	annotation.CreateAttr("name", fileName)
	addSet = func(column, generator string) {
		markup.Add(markup.List(report, "listOfDataSets"), "dataSet", "id", x.ids.Claim(id+"_"+column), "name", generator, "dataReference", generator, "label", generator)
	}
	addSet("time", x.time)
	return annotation, addSet
}

func (x *experiment) writeReports() {
	for i, file := range x.Experiment.DataFiles {
		_, addSet := x.report("dataFile", file.Name)
		for k, column := range file.Columns {
			var v *flat.Var
			if x.doc != nil {
				v = x.doc.Columns[i][k]
			}
			addSet(column.ID, x.quantity("OUTPUT__"+file.ID+"_"+column.ID, column.Path, v))
		}
	}
}

// writeEventReports gives each source two data sets: its count of events, and the time of the last.
func (x *experiment) writeEventReports() {
	for i, file := range x.Experiment.EventFiles {
		annotation, addSet := x.report("eventFile", file.Name)
		annotation.CreateAttr("format", target.EventFormat(file))
		for k, source := range file.Sources {
			tally, id := x.doc.Tallies[i][k], "EVENTS__"+file.ID+"_"+source.ID
			count, last := x.quantity(id+"_count", tally.Count.Path(), tally.Count), x.quantity(id+"_last", tally.Last.Path(), tally.Last)
			markup.Add(annotation, "hub:source", "id", source.ID, "count", count, "last", last)
			addSet(source.ID+"_count", count)
			addSet(source.ID+"_last", last)
		}
	}
}

// label keeps a user's text as text in an engine that pastes it between quotes in a script, as tellurium does.
func label(text string) string {
	words := strings.FieldsFunc(text, func(r rune) bool { return r <= ' ' })
	return strings.NewReplacer("'", "’", `"`, "”", `\`, "∖").Replace(strings.Join(words, " "))
}
