// Package record streams a run's results into data, event, times and report files, in jLEMS's formats.
package record

import (
	"fmt"
	"math"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"lemshub/core/diag"
	"lemshub/core/outfile"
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
	appendNumber  func([]byte, float64) []byte

	stride, skip int // of so many rows one is kept; how many to leave out before the next
	filling      *batch
	batches      int      // how many may be under way
	underWay     []*batch // the oldest first
	err          error
}

// Options say where and how results are written.
type Options struct {
	Dir           string  // where relative names start from
	FullPrecision bool    // and not single, as in jLEMS
	Every         float64 // the time between rows, if it is not the step
}

// Open starts every file of a system's experiment.
func Open(sys *system.System, options Options) (*Files, error) {
	r := &Files{system: sys, dir: options.Dir, started: time.Now(), appendNumber: appendSingle, filling: &batch{}, batches: batchLimit()}
	if options.FullPrecision {
		r.appendNumber = appendDouble
	}
	e := &sys.Experiment
	var err error
	if r.stride, err = stride(options.Every, e); err != nil {
		return nil, err
	}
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

// stride is the number of steps between rows.
func stride(every float64, e *system.Experiment) (int, error) {
	if every == 0 {
		return 1, nil
	}
	steps := math.Round(every / e.Step)
	if !(steps >= 1 && math.Abs(every/e.Step-steps) <= 1e-9*steps) {
		return 0, diag.Errorf(e.Simulation.Pos, "rows cannot be %g s apart, since the step is %g s", every, e.Step).
			Hintf("choose a whole number of steps, such as %.12gs", max(math.Ceil(every/e.Step), 1)*e.Step)
	}
	return int(min(steps, float64(e.Steps+1))), nil
}

func (r *Files) open(name string, pos diag.Pos) (*file, error) {
	path := filepath.Clean(filepath.FromSlash(name))
	if !filepath.IsAbs(path) {
		path = filepath.Join(r.dir, path)
	}
	if outfile.IsAmong(path, r.system.SourceFiles) {
		return nil, diag.Errorf(pos, "the output %s would overwrite a file of the model", name).Hintf("choose another file name")
	}
	if slices.ContainsFunc(r.all, func(f *file) bool { return f.path == path }) {
		r.Warnings = append(r.Warnings, diag.Warnf(pos, "%s is written twice, and only the last is kept", name).Hintf("give each output its own file"))
	}
	f, err := create(path, pos)
	if err == nil {
		f.index, r.all = len(r.all), append(r.all, f)
	}
	return f, err
}

// Commit completes the files and puts them in place, and returns their paths. Stepping is when the first step began.
func (r *Files) Commit(version string, stepping time.Time) ([]string, error) {
	stepped := time.Now()
	r.handOver()
	r.wait()
	for _, f := range r.all {
		if f == r.report { // the last, so that it can tell how long the others took
			r.writeReport(version, stepping, stepped)
		}
		if err := f.close(); err != nil {
			return nil, err
		}
	}
	defer outfile.Hold()()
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
	r.report.write(fmt.Appendf(nil, `# Report of running simulation with lemshub v%[1]s
Simulator=lemshub
SimulatorVersion=%[1]s
SimulationFile=%s
StartTime=%s
SetupTime=%.6f
RealSimulationTime=%.6f
SimulationSaveTime=%.6f
`, version, source, r.started.Format(time.DateTime), stepping.Sub(r.started).Seconds(), stepped.Sub(stepping).Seconds(), time.Since(stepped).Seconds()))
}

// Discard removes whatever has not been committed.
func (r *Files) Discard() {
	r.wait()
	for _, f := range r.all {
		f.discard()
	}
}
