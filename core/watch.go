package core

import (
	"math"
	"slices"
	"sync/atomic"

	"lemshub/core/system"
)

// Watcher follows a run beside its files, as a plot does. Its Row is given the values of its own Probes at every
// step, and its Event the events of the experiment's EventFiles.
type Watcher interface {
	Recorder
	Probes() []*system.Probe
}

// Progress tells another goroutine how far a run has come. The zero value is ready to use.
type Progress struct{ time atomic.Uint64 }

// Time returns the simulated time so far, in seconds.
func (p *Progress) Time() float64 { return math.Float64frombits(p.time.Load()) }

// watched passes results on to a recorder, and to whatever follows the run.
type watched struct {
	Recorder
	watcher  Watcher
	columns  int // the watcher's, which stand last
	progress *Progress
}

// watch returns the system to run and its recorder, with the options' Watcher and Progress put in.
func (o SimulateOptions) watch(sys *system.System, recorder Recorder) (*system.System, Recorder) {
	if o.Watcher == nil && o.Progress == nil {
		return sys, recorder
	}
	w := &watched{Recorder: recorder, watcher: o.Watcher, progress: o.Progress}
	if o.Watcher != nil {
		file := &system.DataFile{Columns: o.Watcher.Probes()}
		sys, w.columns = new(*sys), len(file.Columns)
		sys.Experiment.DataFiles = append(slices.Clone(sys.Experiment.DataFiles), file)
	}
	return sys, w
}

func (w *watched) Row(t float64, values []float64) error {
	if w.progress != nil {
		w.progress.time.Store(math.Float64bits(t))
	}
	recorded := len(values) - w.columns
	if w.watcher != nil {
		if err := w.watcher.Row(t, values[recorded:]); err != nil {
			return err
		}
	}
	return w.Recorder.Row(t, values[:recorded])
}

func (w *watched) Event(file, source int, t float64) {
	if w.watcher != nil {
		w.watcher.Event(file, source, t)
	}
	w.Recorder.Event(file, source, t)
}
