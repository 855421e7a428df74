package core

import (
	"context"
	"slices"
	"time"

	"lemshub/core/diag"
	"lemshub/core/internal/record"
	"lemshub/core/system"
)

// SimulateOptions are the settings of Simulate. The zero value is ready to use.
type SimulateOptions struct {
	// Method overrides the model's choice of integration method. It is "euler", "implicit" or "adaptive".
	Method string
	// RelTolerance and AbsTolerance override the model's for the adaptive method, where they are not 0.
	RelTolerance, AbsTolerance float64
	// ExactGates makes the implicit method step every gate by its exponential, and use it at once. That is more
	// accurate than the default, which repeats spike times published from jNeuroML's NEURON export.
	ExactGates bool
	// Dir is the folder that relative output names start from; by default, the working directory.
	Dir string
	// Every thins the data and times files to one row in so many seconds, a whole number of steps. 0 keeps every row.
	Every float64
	// Threads is the most that a method with a fixed step uses; 0 leaves it to the size of the model. The results
	// are the same for any number.
	Threads int
	// Watcher and Progress, where they are set, follow the run.
	Watcher  Watcher
	Progress *Progress
}

// Result tells what a run did.
type Result struct {
	Files    []string // the paths written
	Warnings diag.List
}

// Simulate runs a system and writes its data, event, times and report files. A run that fails or is cancelled
// leaves the files of an earlier run as they were.
func Simulate(ctx context.Context, sys *system.System, options SimulateOptions) (*Result, error) {
	method, err := ableMethod(sys, options)
	if err != nil {
		return nil, err
	}
	files, err := record.Open(sys, record.Options{Dir: options.Dir, FullPrecision: method.fullPrecision, Every: options.Every})
	if err != nil {
		return nil, err
	}
	defer files.Discard()
	sys, recorder := options.watch(sys, files)
	run, err := method.prepare(sys, recorder, options)
	if err != nil {
		return nil, err
	}
	stepping := time.Now()
	warnings, err := run(ctx)
	result := &Result{Warnings: slices.Concat(files.Warnings, method.unheeded(options), warnings)}
	if err == nil {
		result.Files, err = files.Commit(Version, stepping)
	}
	return result, err
}

// Check builds all that Simulate would run, and reports its faults, without stepping or writing.
// A model that is sound but beyond the simulator passes, as scripts use this to validate a model.
func Check(sys *system.System, options SimulateOptions) (*Result, error) {
	method, err := chooseMethod(sys, options)
	if err == nil && method.refusal(sys) == nil {
		_, err = method.prepare(sys, record.Discard{}, options)
	}
	if err != nil {
		return nil, err
	}
	return &Result{}, nil
}

// Recorder takes a run's results as they come, in full precision.
type Recorder interface {
	// Row takes the columns of all of the experiment's DataFiles, one file after another. The slice is reused.
	Row(t float64, values []float64) error
	// Event takes an event of one source of one of its EventFiles, both given by their index.
	Event(file, source int, t float64)
}

// Stream runs a system as Simulate does, but gives the results to a recorder and writes no file.
func Stream(ctx context.Context, sys *system.System, recorder Recorder, options SimulateOptions) (*Result, error) {
	method, err := ableMethod(sys, options)
	if err != nil {
		return nil, err
	}
	sys, recorder = options.watch(sys, recorder)
	run, err := method.prepare(sys, recorder, options)
	if err != nil {
		return nil, err
	}
	warnings, err := run(ctx)
	return &Result{Warnings: append(method.unheeded(options), warnings...)}, err
}
