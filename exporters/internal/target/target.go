// Package target is the shape that every exporter has.
package target

import (
	"strings"

	"lemshub/core/diag"
	"lemshub/core/lems"
	"lemshub/core/system"
)

// Target is one export format.
type Target struct {
	Name    string // as --to spells it
	Summary string
	// Features are those that the format can represent. A system that uses any other is refused.
	Features []system.Feature
	// WritesModel is set for a format that reads only the LEMS model, and so needs no simulation and
	// declares no features.
	WritesModel bool
	// Build makes every file in memory. It returns Unsupported for a limit that no feature describes.
	Build func(Input) (Output, error)
	// Stage is set for a format that also takes components without a simulation. It returns a model that simulates
	// them, or nil if there are none.
	Stage func(model *lems.Model, includeDirs []string) (*lems.Model, error)
}

// Input is what an exporter reads.
type Input struct {
	Model  *lems.Model
	System *system.System // may be nil if the target WritesModel
	Base   string         // the source's file name less a final .xml, .9ml, .spineml or .proj, from which output names are made
	Dir    string         // where the files will go, for a format that points at the source
	NoGUI  bool           // the export is to run without windows
	// Variant, if it is not empty, stands for the target's name in the names of files.
	Variant string
	// Staged is set if the model came from the target's Stage. Only the files of the components are then wanted.
	Staged bool
}

// Output is what an exporter makes.
type Output struct {
	Files    []File // the first is the one to run or open
	Warnings diag.List
}

// File is a generated file. Its name has no folder.
type File struct {
	Name string
	Data []byte
}

// Limit is one thing in a model that a format cannot represent.
type Limit struct {
	What string // a noun phrase: "a delay inside a synapse"
	Pos  diag.Pos
}

// Unsupported is the error of an exporter that meets such things.
type Unsupported []Limit

func (u Unsupported) Error() string {
	parts := make([]string, len(u))
	for i, limit := range u {
		parts[i] = limit.Pos.String() + ": cannot represent " + limit.What
	}
	return strings.Join(parts, "\n")
}
