// Package validate finds the faults of a model without running it: against NeuroML's schema, in its references,
// units and dimensions, and in the paths that it connects and records.
package validate

import (
	"slices"
	"sync"

	"github.com/beevik/etree"

	"lemshub/core"
	"lemshub/core/diag"
	"lemshub/core/internal/hdf5"
	"lemshub/core/lems"
	"lemshub/core/neuroml"
	"lemshub/core/system"
	"lemshub/core/units"
	"lemshub/core/xmlread"
	"lemshub/internal/grammar"
	coretypes "lemshub/neuroml2-coretypes"
)

// Document validates the content of a LEMS or NeuroML file. The path names it in messages and places its includes.
func Document(path string, data []byte, options core.LoadOptions) *Report {
	report, fromHDF5 := &Report{}, hdf5.Is(data)
	main, err := read(&diag.File{Path: path}, data)
	if err != nil {
		report.add(found(wellFormed, messagesOf(err)))
		return report
	}
	report.Format = map[string]string{"Lems": "lems", "neuroml": "neuroml"}[main.Root.Tag]
	isNeuroML := report.Format == "neuroml"
	if isNeuroML {
		report.add(found(Schema, slices.Concat(graded(main.Warnings, false), checkSchema(main, fromHDF5))))
	} else {
		report.add(found(wellFormed, main.Warnings))
	}

	loaded := inspect(main, options)
	roots := []element{grammar.Root(main)}
	var beyondSchema diag.List
	for _, file := range loaded.Included {
		doc, err := read(file, file.Text)
		if err != nil {
			report.add(found(wellFormed, messagesOf(err)))
			continue
		}
		root := grammar.Root(doc)
		if roots = append(roots, root); root.Tag != "neuroml" {
			continue
		}
		if faults := checkSchema(doc, true); extendsNeuroML(root) {
			beyondSchema = append(beyondSchema, faults...)
		} else {
			report.add(found(Schema, graded(faults, !isNeuroML))) // a simulation runs whether or not its parts follow the schema
		}
	}
	report.add(checkReferences(roots, loaded))
	if isNeuroML {
		excuse(loaded.Messages, roots, beyondSchema)
	}
	report.add(found(soundModel, loaded.Messages))
	if loaded.Model != nil {
		report.build(loaded.Model)
	}
	if loaded.Simulation != nil && !report.Valid() { // building may not have got as far as the recordings
		report.add(found(soundModel, system.CheckRecordings(loaded.Draft, loaded.Simulation)))
	}
	return report
}

// inspect loads a model. A LEMS file without a Target is often a part that leaves the core types to the file that
// includes it, so it gets them if that helps.
func inspect(main *xmlread.Document, options core.LoadOptions) *lems.Inspection {
	load := func(withCoreTypes bool) (*lems.Inspection, int) {
		loaded := lems.Inspect(main.File.Path, main.File.Text, lems.LoadOptions{IncludeDirs: options.IncludeDirs, Library: coretypes.Files()}, withCoreTypes)
		return loaded, len(slices.DeleteFunc(slices.Clone(loaded.Messages), func(m *diag.Message) bool { return m.Warning }))
	}
	alone, faults := load(false)
	if faults == 0 || main.Root.Tag != "Lems" || main.Root.SelectElement("Target") != nil {
		return alone
	}
	helped, fewer := load(true)
	if fewer >= faults {
		return alone
	}
	helped.Messages = append(helped.Messages, diag.Warnf(main.Pos(main.Root), "the file uses NeuroML's types or units without including them").
		Hintf(`the file that includes this one must have them, as with <Include file="Cells.xml"/>`))
	return helped
}

// Imported validates what an importer made of a file: the model or the error, and the importer's warnings.
func Imported(format string, model *lems.Model, warnings diag.List, err error) *Report {
	return Foreign(format, nil, model, warnings, err)
}

// Foreign is Imported, with what was found against the rules of the file's own format.
func Foreign(format string, structure diag.List, model *lems.Model, warnings diag.List, err error) *Report {
	report := &Report{Format: format}
	report.add(found(ownFormat, structure))
	report.add(found(soundModel, slices.Concat(warnings, messagesOf(err))))
	if err == nil {
		report.build(model)
	}
	return report
}

func read(file *diag.File, data []byte) (*xmlread.Document, error) {
	return xmlread.Parse(file, data, xmlread.Options{
		Strict:  true,
		Compact: func(*etree.Element) bool { return true },
		Prose:   func(tag string) bool { return tag == "notes" || tag == "annotation" || tag == "About" || tag == "Meta" },
	})
}

var standardUnits = sync.OnceValue(func() *units.Table {
	const text = `<Lems><Include file="NeuroML2CoreTypes/NeuroMLCoreDimensions.xml"/></Lems>`
	return lems.Inspect("", []byte(text), lems.LoadOptions{Library: coretypes.Files()}, false).Model.Units
})

func checkSchema(doc *xmlread.Document, anyOrder bool) diag.List {
	return grammar.Check(grammar.Root(doc), grammar.Options{Units: standardUnits(), Limit: maxFindings, AnyOrder: anyOrder})
}

// build makes what a run would make, which tries every path. A file without a simulation has only its cells built.
func (r *Report) build(model *lems.Model) {
	if model.Target == nil {
		for _, c := range model.Components {
			if c.Child("biophysicalProperties") != nil && r.Valid() {
				_, err := neuroml.ReadCell(model, c)
				r.add(found(cellShape, graded(messagesOf(err), true)))
			}
		}
		return
	}
	sys, err := system.Lower(model, system.Options{})
	if err == nil {
		r.add(found(soundModel, sys.Warnings))
		if r.Valid() {
			_, err = core.Check(sys, core.SimulateOptions{})
		}
	}
	r.add(found(soundModel, messagesOf(err)))
}
