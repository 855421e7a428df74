// Package importers turns models in other formats into LEMS that stands alone.
package importers

import (
	"bytes"
	"errors"
	"path/filepath"
	"regexp"
	"strings"

	"lemshub/core/diag"
	"lemshub/core/lems"
	"lemshub/core/xmlread"
	"lemshub/importers/internal/job"
	"lemshub/importers/internal/nineml"
	"lemshub/importers/internal/sbml"
	"lemshub/importers/internal/spineml"
)

var formats = []job.Format{sbml.Format, nineml.Format, spineml.Format}

// Options say what experiment an import gets, and how it is named. The zero value imports the model alone.
type Options struct {
	// Duration and Step are times. A bare number is in the model's own unit; one may also carry a unit, as in "10s".
	// Without a Duration there is no Simulation, unless the source has one. The default Step is a thousandth of it,
	// and for NineML and SpineML at most 0.01 ms.
	Duration, Step string
	// Record lists the data file's columns after the time. For SBML, S1 is a species' amount, [S1] its
	// concentration, and any other id its value. For NineML and SpineML an entry is population[index]/name.
	Record []string
	// Output is the LEMS file's path. Its run writes the file of that base name with the ending .dat, in the working
	// directory. By default the data file is named after the source.
	Output string
	// Classic asks for the names, columns and data file of jNeuroML's -sbml-import. Duration and Step are then
	// seconds, and there is no Simulation unless both are positive.
	Classic bool
	// Units gives quantities the dimensions that the source declares, as -sbml-import-units does.
	Units bool
	// IncludeDirs are searched for the files that the source refers to, after its own folder.
	IncludeDirs []string
	// DefaultDuration stands in for Duration where neither that nor the source gives one.
	DefaultDuration string
}

// Result is an imported model.
type Result struct {
	LEMS       []byte
	Sources    []string // absolute paths of the files that were read
	Extensions []string // what plain LEMS could not say, in words for the user
	Warnings   diag.List
	// DurationAssumed is set if the run lasts for Options.DefaultDuration.
	DurationAssumed bool

	path   string
	origin func(offset int) diag.Pos
}

// firstTag finds the root's name in a file that is not well-formed, which its format should then report.
var firstTag = regexp.MustCompile(`^(?s:\s|<\?.*?\?>|<!--.*?-->|<!DOCTYPE[^[>]*\[.*?\]\s*>|<![A-Z][^>]*>)*<(?:[\w.-]+:)?([\w.-]+)`)

// Detect tells the format of a file from its content: "sbml", "nineml" or "spineml". It is not ok for LEMS and NeuroML, which need no import.
func Detect(data []byte) (format string, ok bool) {
	found, ok := detect(data)
	return found.Name, ok
}

func detect(data []byte) (job.Format, bool) {
	const head = 4096
	match := firstTag.FindSubmatch(bytes.TrimPrefix(data[:min(head, len(data))], []byte("\uFEFF")))
	if match == nil || len(match[0]) > head/2 {
		// The file is packed, in another encoding, or has a long preamble. Reading decodes it even if it then fails.
		file := &diag.File{}
		_, _ = xmlread.Parse(file, data, xmlread.Options{})
		match = firstTag.FindSubmatch(file.Text)
	}
	for _, format := range formats {
		if match != nil && format.Recognises(string(match[1])) {
			return format, true
		}
	}
	return job.Format{}, false
}

// Import translates the file at path. Faults in it come as a *diag.Message or a diag.List.
func Import(path string, options Options) (*Result, error) {
	data, fault := job.ReadFile(path, diag.Pos{})
	if fault != nil {
		return nil, fault
	}
	return translate(path, data, options)
}

func translate(path string, data []byte, options Options) (*Result, error) {
	format, known := detect(data)
	main, err := xmlread.Parse(&diag.File{Path: path}, data, format.Reading)
	if err != nil {
		return nil, err
	}
	if !known {
		return nil, diag.Errorf(main.Pos(main.Root), "cannot import a file whose root is <%s>", main.Root.Tag).
			Hintf("import takes %s; LEMS and NeuroML are run and exported as they are", formatNames())
	}
	if options.Classic && format.Name != sbml.Format.Name {
		return nil, diag.Errorf(main.Pos(main.Root), "this is %s, not SBML", format.Title).Hintf("translate it with jnml import")
	}
	made, err := format.Import(main, job.Options(options))
	if err != nil {
		return nil, err
	}
	result := &Result{Extensions: made.Document.Extensions(), Warnings: made.Warnings, DurationAssumed: made.DurationAssumed, path: path}
	result.LEMS, result.origin = made.Document.Write()
	for _, source := range made.Sources {
		absolute, err := filepath.Abs(source)
		if err != nil {
			return nil, err
		}
		result.Sources = append(result.Sources, absolute)
	}
	return result, nil
}

func formatNames() string {
	var names []string
	for _, format := range formats {
		names = append(names, format.Title)
	}
	return strings.Join(names, ", ")
}

// Load reads the imported model, under the source's path. Messages about it, such as an exporter's refusal or a
// solver's failure, show the line of the source that the part in question was made from.
func (r *Result) Load() (*lems.Model, error) {
	model, err := lems.Parse(r.path, r.LEMS, lems.LoadOptions{})
	if err != nil {
		faults, _ := errors.AsType[diag.List](err)
		for _, fault := range faults {
			if fault.Pos.File != nil {
				fault.Pos.File.Origin = r.origin
			}
		}
		return nil, err
	}
	model.Pos.File.Origin = r.origin
	model.Sources = r.Sources
	return model, nil
}
