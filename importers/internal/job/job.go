// Package job is what passes between the registry and a format's importer.
package job

import (
	"path/filepath"
	"strings"

	"lemshub/core/diag"
	"lemshub/core/units"
	"lemshub/core/xmlread"
	"lemshub/importers/internal/lemsdoc"
)

// Options are those of importers.Options, which documents them.
type Options struct {
	Duration, Step string
	Record         []string
	Output         string
	Classic        bool
	Units          bool
	IncludeDirs    []string

	DefaultDuration string
}

// AssumeDuration is for a source that gives none. It reports whether the default one is taken.
func (o *Options) AssumeDuration() bool {
	assumed := o.Duration == "" && o.DefaultDuration != ""
	if assumed {
		o.Duration = o.DefaultDuration
	}
	return assumed
}

// DataFile names the file that a run of the import of source writes.
func (o Options) DataFile(source string) string {
	if o.Output != "" {
		source = o.Output
	}
	name := filepath.Base(source)
	return strings.TrimSuffix(name, filepath.Ext(name)) + ".dat"
}

// Seconds reads a time that a user gave for an experiment. A bare number counts units of so many seconds.
func Seconds(what, text string, unit float64) (float64, error) {
	seconds, ok := units.Seconds(text, unit)
	if !ok {
		return 0, diag.Errorf(diag.Pos{}, "the %s %q is not a time", what, text).
			Hintf("%s", NumberHint(text, "give a number in the model's own unit, or with one of us, ms, s, min, hour and day"))
	}
	return seconds, nil
}

// ErrNoDuration is the fault of options that give only a step.
func ErrNoDuration() error {
	return diag.Errorf(diag.Pos{}, "there is a step but no duration").Hintf("give one with --duration")
}

// ErrTimes is the fault of options whose times make no run.
func ErrTimes() error {
	return diag.Errorf(diag.Pos{}, "the duration and the step must be positive, and the step no longer than the duration").
		Hintf("give times such as --duration 10 --step 0.1")
}

// Format is an importer.
type Format struct {
	Name  string
	Title string // as people write it
	// Recognises tells the format by the local name of a file's root element.
	Recognises func(root string) bool
	// Reading is how its files are parsed.
	Reading xmlread.Options
	Import  func(main *xmlread.Document, options Options) (*Result, error)
}

// Result is what an importer made.
type Result struct {
	Document *lemsdoc.Document
	Sources  []string // the files read, the main one first
	Warnings diag.List

	DurationAssumed bool
}
