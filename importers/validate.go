package importers

import (
	"errors"
	"os"
	"slices"

	"lemshub/core/diag"
	"lemshub/core/lems"
	"lemshub/core/validate"
	"lemshub/core/xmlread"
	"lemshub/importers/internal/job"
	"lemshub/importers/internal/sbml"
	"lemshub/importers/internal/spineml"
	"lemshub/internal/grammar"
)

// Validate finds the faults of a file's content, and of the files that it refers to: against the rules of their
// format, in the import, and in the model that this makes. The path names it in messages and places those files.
func Validate(path string, data []byte, includeDirs []string) *validate.Report {
	format, _ := detect(data)
	options := Options{IncludeDirs: includeDirs}
	if format.Name == sbml.Format.Name {
		options.DefaultDuration = "100" // only a model with a simulation is built
	}
	var model *lems.Model
	var warnings diag.List
	imported, err := translate(path, data, options)
	if err == nil {
		model, err = imported.Load()
		warnings = imported.Warnings
	}
	return validate.Foreign(format.Name, structureOf(path, data, includeDirs), model, warnings, err)
}

// structure checks files against the rules of their format, also those that an import does not read.
type structure struct {
	reading     xmlread.Options
	includeDirs []string
	seen        []os.FileInfo
	faults      diag.List
}

func structureOf(path string, data []byte, includeDirs []string) diag.List {
	format, _ := detect(data)
	s := &structure{reading: format.Reading, includeDirs: includeDirs}
	s.reading.Strict = true
	if info, err := os.Stat(path); err == nil {
		s.seen = append(s.seen, info)
	}
	s.check(&diag.File{Path: path}, data)
	return s.faults
}

func (s *structure) check(file *diag.File, data []byte) {
	doc, err := xmlread.Parse(file, data, s.reading)
	if fault, failed := errors.AsType[*diag.Message](err); failed {
		s.faults = append(s.faults, fault)
		return
	}
	for _, tolerated := range doc.Warnings {
		tolerated.Warning = false
	}
	faults := grammar.Check(grammar.Root(doc), grammar.Options{Limit: job.ListedAtMost, Follow: s.follow})
	s.faults = slices.Concat(s.faults, doc.Warnings, faults)
}

func (s *structure) follow(reference string, pos diag.Pos) {
	if reference == spineml.SpikeSource || len(s.faults) >= job.ListedAtMost {
		return
	}
	path, info, fault := job.Locate(reference, pos, s.includeDirs)
	if fault == nil {
		if slices.ContainsFunc(s.seen, func(other os.FileInfo) bool { return os.SameFile(info, other) }) {
			return
		}
		s.seen = append(s.seen, info)
		var data []byte
		if data, fault = job.ReadFile(path, pos); fault == nil {
			s.check(&diag.File{Path: path, IncludedAt: pos}, data)
			return
		}
	}
	s.faults = append(s.faults, fault)
}
