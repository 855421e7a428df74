// Package sedml exports a model's simulation as SED-ML Level 1 Version 3, with jNeuroML's ids.
package sedml

import (
	"encoding/xml"
	"io"
	"os"
	"path/filepath"
	"regexp"
	"strings"

	"lemshub/core/diag"
	"lemshub/core/system"
	"lemshub/exporters/internal/sbml"
	"lemshub/exporters/internal/target"
)

// Target writes B.sedml, which points at the LEMS file.
var Target = target.Target{
	Name:     "sedml",
	Summary:  "the simulation as SED-ML, pointing at the LEMS file",
	Features: system.AllFeatures(),
	Build: func(input target.Input) (target.Output, error) {
		source, err := relativeSource(input)
		if err != nil || !isLEMS(input.Model.Path) {
			return WithLEMS(input)
		}
		return forLEMS(input, source)
	},
}

// PairTarget writes B.sbml, and B.sedml, which points at it.
var PairTarget = target.Target{
	Name:     "sbml-sedml",
	Summary:  "SBML, and SED-ML that runs it",
	Features: sbml.Target.Features,
	Build:    WithSBML,
}

// WithSBML makes a SED-ML file and, after it, the SBML file that it runs.
func WithSBML(input target.Input) (target.Output, error) {
	doc, err := sbml.Build(input)
	if err != nil {
		return target.Output{}, err
	}
	name := plainBase(input) + ".sbml"
	data, err := newExperiment(input.System, name, doc).write()
	return target.Output{Files: []target.File{{Name: plainBase(input) + ".sedml", Data: data}, {Name: name, Data: doc.Data}}}, err
}

// WithLEMS makes a SED-ML file and, after it, the canonical LEMS file that it runs.
func WithLEMS(input target.Input) (target.Output, error) {
	data, err := input.Model.Canonical()
	if err != nil {
		return target.Output{}, err
	}
	name := plainBase(input) + "_canonical.xml"
	output, err := forLEMS(input, name)
	output.Files = append(output.Files, target.File{Name: name, Data: data})
	return output, err
}

func forLEMS(input target.Input, source string) (target.Output, error) {
	data, err := newExperiment(input.System, source, nil).write()
	output := target.Output{Files: []target.File{{Name: plainBase(input) + ".sedml", Data: data}}}
	for _, file := range input.System.Experiment.EventFiles {
		output.Warnings = append(output.Warnings, diag.Warnf(file.Pos, "SED-ML cannot name an event port, so the event file %s has no report", file.Name).
			Hintf("the target sbml-sedml reports each port's count of events, and the time of the last"))
	}
	return output, err
}

// plainBase keeps out of file names what a URI would escape: engines do not undo that, and paste names into code.
// libRoadRunner also takes a path with < in it for the text of a model.
func plainBase(input target.Input) string {
	return regexp.MustCompile(`[\x00-\x1f'"\\#%?:<\[\]\x{FFFD}]`).ReplaceAllString(input.Base, "_")
}

func relativeSource(input target.Input) (string, error) {
	var real [2]string
	for i, path := range []string{input.Dir, filepath.Dir(input.Model.Path)} {
		var err error
		if real[i], err = resolve(path); err != nil {
			return "", err
		}
	}
	relative, err := filepath.Rel(real[0], filepath.Join(real[1], filepath.Base(input.Model.Path)))
	return strings.NewReplacer("%", "%25", "#", "%23", "?", "%3F", ":", "%3A", "[", "%5B", "]", "%5D").Replace(filepath.ToSlash(relative)), err
}

// resolve follows the links in the path of a folder that may not exist yet, since .. does not lead back through one.
func resolve(path string) (string, error) {
	path, err := filepath.Abs(path)
	if err != nil {
		return "", err
	}
	if real, err := filepath.EvalSymlinks(path); err == nil || filepath.Dir(path) == path {
		return real, err
	}
	parent, err := resolve(filepath.Dir(path))
	return filepath.Join(parent, filepath.Base(path)), err
}

// isLEMS is false for a model that was imported, or read from a pipe, and so has no LEMS file to point at.
func isLEMS(path string) bool {
	if info, err := os.Stat(path); err != nil || !info.Mode().IsRegular() {
		return false
	}
	file, err := os.Open(path)
	if err != nil {
		return false
	}
	defer file.Close()
	decoder := xml.NewDecoder(file)
	decoder.CharsetReader = func(_ string, input io.Reader) (io.Reader, error) { return input, nil }
	for {
		token, err := decoder.RawToken()
		if start, ok := token.(xml.StartElement); ok || err != nil {
			return start.Name.Local == "Lems"
		}
	}
}
