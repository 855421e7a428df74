// Package record streams a run's results into data, event, times and report files, in jLEMS's formats.
package record

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"lemshub/core/diag"
	"lemshub/core/system"
)

// Files is the open output of one run.
type Files struct {
	Warnings diag.List

	system        *system.System
	dir           string
	started       time.Time
	all           []*file
	data, events  []*file
	times, report *file
	stamp         []byte
	format        func([]byte, float64) []byte
}

// Open starts every file of a system's experiment. Relative names start from dir. Numbers have single
// precision, as jLEMS's do, unless full precision is asked for.
func Open(sys *system.System, dir string, fullPrecision bool) (*Files, error) {
	r := &Files{system: sys, dir: dir, started: time.Now(), format: appendSingle}
	if fullPrecision {
		r.format = appendDouble
	}
	e := &sys.Experiment
	var err error
	open := func(name string, pos diag.Pos) (f *file) {
		if name != "" && err == nil {
			f, err = r.open(name, pos)
		}
		return f
	}
	for _, data := range e.DataFiles {
		r.data = append(r.data, open(data.Name, data.Pos))
	}
	for _, events := range e.EventFiles {
		r.events = append(r.events, open(events.Name, events.Pos))
	}
	r.times = open(e.TimesFile, e.Simulation.Pos)
	// Scripts find the report by the name that jNeuroML gives it.
	placeholders := strings.NewReplacer("__SIMULATOR__", "jLEMS", "__TIMESTAMP__", r.started.Format("20060102150405"))
	r.report = open(placeholders.Replace(e.ReportFile), e.Simulation.Pos)
	if err != nil {
		r.Discard()
		return nil, err
	}
	return r, nil
}

func (r *Files) open(name string, pos diag.Pos) (*file, error) {
	path := filepath.Clean(filepath.FromSlash(name))
	if !filepath.IsAbs(path) {
		path = filepath.Join(r.dir, path)
	}
	if existing, err := os.Stat(path); err == nil && slices.ContainsFunc(r.system.SourceFiles, func(source string) bool {
		info, err := os.Stat(source)
		return err == nil && os.SameFile(existing, info)
	}) {
		return nil, diag.Errorf(pos, "the output %s would overwrite a file of the model", name).Hintf("choose another file name")
	}
	if slices.ContainsFunc(r.all, func(f *file) bool { return f.path == path }) {
		r.Warnings = append(r.Warnings, diag.Warnf(pos, "%s is written twice, and only the last is kept", name).Hintf("give each output its own file"))
	}
	f, err := create(path, pos)
	if err == nil {
		r.all = append(r.all, f)
	}
	return f, err
}

// Row writes one line of each data file; values has their columns one file after another.
func (r *Files) Row(t float64, values []float64) error {
	if len(r.data) == 0 && r.times == nil {
		return nil
	}
	r.stamp = r.format(r.stamp[:0], t)
	for i, f := range r.data {
		width := len(r.system.Experiment.DataFiles[i].Columns)
		line := append(append(f.pending, r.stamp...), '\t')
		for _, x := range values[:width] {
			line = append(r.format(line, x), '\t')
		}
		f.pending, values = line, values[width:]
		if f.endLine(); f.err != nil {
			return f.err
		}
	}
	if r.times != nil {
		r.times.pending = append(r.times.pending, r.stamp...)
		r.times.endLine()
	}
	return nil
}

// Event writes one line of an event file.
func (r *Files) Event(file, source int, t float64) {
	f, declared := r.events[file], r.system.Experiment.EventFiles[file]
	if id := declared.Sources[source].ID; declared.TimeFirst {
		f.pending = append(append(r.format(f.pending, t), '\t'), id...)
	} else {
		f.pending = r.format(append(append(f.pending, id...), '\t'), t)
	}
	f.endLine()
}

// Commit completes the files and puts them in place, and returns their paths. Stepping is when the first step began.
func (r *Files) Commit(version string, stepping time.Time) ([]string, error) {
	stepped := time.Now()
	for _, f := range r.all {
		if f == r.report { // the last, so that it can tell how long the others took
			r.writeReport(version, stepping, stepped)
		}
		if err := f.close(); err != nil {
			return nil, err
		}
	}
	var paths []string
	for _, f := range r.all {
		if err := f.commit(); err != nil {
			return nil, err
		}
		paths = append(paths, f.path)
	}
	r.all = nil
	return paths, nil
}

func (r *Files) writeReport(version string, stepping, stepped time.Time) {
	source, err := filepath.Abs(r.system.Source)
	if err != nil {
		source = r.system.Source
	}
	r.report.pending = fmt.Appendf(nil, `# Report of running simulation with lemshub v%[1]s
Simulator=lemshub
SimulatorVersion=%[1]s
SimulationFile=%s
StartTime=%s
SetupTime=%.6f
RealSimulationTime=%.6f
SimulationSaveTime=%.6f
`, version, source, r.started.Format(time.DateTime), stepping.Sub(r.started).Seconds(), stepped.Sub(stepping).Seconds(), time.Since(stepped).Seconds())
}

// Discard removes whatever has not been committed.
func (r *Files) Discard() {
	for _, f := range r.all {
		f.discard()
	}
}
