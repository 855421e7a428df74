// Package lems is the canonical model: types, components and the experiment, resolved and dimension-checked,
// each with its source position.
package lems

import (
	"lemshub/core/diag"
	"lemshub/core/units"
)

// Model is a main file with everything that it includes.
type Model struct {
	Path       string       // the main file, as it was named
	Pos        diag.Pos     // its root element
	Sources    []string     // absolute paths of the files that were read from disk
	Units      *units.Table // its named dimensions and units
	Constants  []*Constant  // top-level ones; Name is the name that expressions use
	Types      []*Type      // in document order
	Components []*Component // top-level ones, in document order
	Target     *Target      // nil if the model has none
	Warnings   diag.List

	description string
	remarks     []node // notes and the like that are no components, kept for the canonical form
}

// Target names the simulation to run.
type Target struct {
	Component  *Component
	ReportFile string
	TimesFile  string
	Pos        diag.Pos
}
