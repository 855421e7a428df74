package arrays

import (
	"math"
	"path/filepath"
	"strconv"
	"strings"

	"lemshub/core/flat"
	"lemshub/core/system"
	"lemshub/exporters/internal/scalar"
)

// Experiment is what to run and record.
type Experiment struct {
	Source  string // the model's file, without its folder
	LastRow int    // the first is 0
	// The time of a row is its number times StepOver, divided by StepUnder. Both are whole numbers where they can
	// be, so that the third row of a step of 0.1 is at 0.3.
	StepOver, StepUnder float64
	RandomState         uint64 // of Java's 48-bit generator, at time 0
	DataFiles           []File // with the file of times, which has no columns
	EventFiles          []*system.EventFile
	Displays            []File
}

// File is a data file or a display.
type File struct {
	Name    string // a display's title
	Columns []Column
}

// Column is one instance of a variable.
type Column struct {
	Var      *Var
	Instance int
	Path     string
}

func (b *builder) convertExperiment() {
	sys := b.source.System
	e := &sys.Experiment
	b.Source, b.LastRow, b.EventFiles = filepath.Base(sys.Source), e.Steps, e.EventFiles
	b.StepOver, b.StepUnder = fraction(e.Step)
	b.RandomState = scalar.RandomState(&b.source.Model)
	for i, file := range e.DataFiles {
		b.DataFiles = append(b.DataFiles, File{file.Name, b.columns(file.Columns, b.source.Columns[i])})
	}
	if e.TimesFile != "" {
		b.DataFiles = append(b.DataFiles, File{Name: e.TimesFile})
	}
	for i, display := range e.Displays {
		b.Displays = append(b.Displays, File{display.Title, b.columns(display.Lines, b.source.Lines[i])})
	}
}

func (b *builder) columns(probes []*system.Probe, vars []*flat.Var) (columns []Column) {
	for i, probe := range probes {
		ref := b.read(vars[i].Ref(), nil)
		column := Column{Var: ref.Var, Path: probe.Path}
		if ref.Via != nil {
			column.Instance = int(ref.Via.Values[probe.Index])
		} else if ref.Var.Size > 1 {
			column.Instance = probe.Index
		}
		columns = append(columns, column)
	}
	return columns
}

// fraction writes a step, rounded to 15 digits, as a whole number over a power of ten.
func fraction(step float64) (over, under float64) {
	mantissa, exponent, _ := strings.Cut(strconv.FormatFloat(step, 'e', 14, 64), "e")
	digits := strings.TrimRight(strings.Replace(mantissa, ".", "", 1), "0")
	power, _ := strconv.Atoi(exponent)
	over, err := strconv.ParseFloat(digits, 64)
	if places := len(digits) - 1 - power; err == nil && places > 0 && places <= 22 {
		return over, math.Pow10(places)
	}
	return step, 1
}
