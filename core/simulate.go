package core

import (
	"context"
	"time"

	"lemshub/core/diag"
	"lemshub/core/internal/euler"
	"lemshub/core/internal/record"
	"lemshub/core/system"
)

// SimulateOptions are the settings of Simulate. The zero value is ready to use.
type SimulateOptions struct {
	// Method overrides the model's choice of integration method. It is "euler" or "adaptive".
	Method string
	// RelTolerance and AbsTolerance override the model's for the adaptive method, where they are not 0.
	RelTolerance, AbsTolerance float64
	// Dir is the folder that relative output names start from; by default, the working directory.
	Dir string
}

// Result tells what a run did.
type Result struct {
	Files    []string // the paths written
	Warnings diag.List
}

// Simulate runs a system and writes its data, event, times and report files. A run that fails or is cancelled
// leaves the files of an earlier run as they were.
func Simulate(ctx context.Context, sys *system.System, options SimulateOptions) (*Result, error) {
	if err := checkMethod(sys, options); err != nil {
		return nil, err
	}
	if err := refusal(sys); err != nil {
		return nil, err
	}
	files, err := record.Open(sys, options.Dir)
	if err != nil {
		return nil, err
	}
	defer files.Discard()
	simulation, err := euler.New(sys, files)
	if err != nil {
		return nil, err
	}
	stepping := time.Now()
	if err := simulation.Run(ctx); err != nil {
		return nil, err
	}
	paths, err := files.Commit(Version, stepping)
	if err != nil {
		return nil, err
	}
	return &Result{Files: paths, Warnings: files.Warnings}, nil
}

// Check builds all that Simulate would run, and reports its faults, without stepping or writing.
// A model that is sound but beyond the simulator passes, as scripts use this to validate a model.
func Check(sys *system.System, options SimulateOptions) (*Result, error) {
	if err := checkMethod(sys, options); err != nil {
		return nil, err
	}
	if refusal(sys) == nil {
		if _, err := euler.New(sys, noRecorder{}); err != nil {
			return nil, err
		}
	}
	return &Result{}, nil
}

type noRecorder struct{}

func (noRecorder) Row(float64, []float64) error { return nil }
func (noRecorder) Event(int, int, float64)      {}

func checkMethod(sys *system.System, options SimulateOptions) error {
	method, pos := options.Method, diag.Pos{}
	for _, choice := range sys.Experiment.Methods {
		if options.Method == "" && choice.For == "jnml" {
			method, pos = choice.Method, choice.Pos
		}
	}
	switch method {
	case "", "euler":
		return nil
	case "implicit", "adaptive":
		return diag.Errorf(pos, "the method %s is not supported yet", method).Hintf("use euler")
	}
	return diag.Errorf(pos, "unknown method %q", method).Hintf("use euler")
}

// refusal names what the LEMS equations of a model leave out, so that euler would give a wrong answer.
func refusal(sys *system.System) error {
	var faults diag.List
	for _, feature := range []system.Feature{system.Compartments, system.NonUniformChannels} {
		if pos, used := sys.Uses(feature); used {
			faults = append(faults, diag.Errorf(pos, "the simulator does not support %s yet", feature).
				Hintf("it takes cells of one segment, with uniform channel densities"))
		}
	}
	return faults.Err()
}
