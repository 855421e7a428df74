// Package tools finds real simulators on this machine and runs exported models in them.
package tools

import (
	"context"
	"errors"
	"fmt"
	"io"
	"time"

	"lemshub/core/outfile"
)

// Job is an export to compile or run.
type Job struct {
	// Dir is the folder that holds the export. It runs there, so its results land there too.
	Dir string
	// Files are the export's files in Dir, the one to run first. Only their base names count.
	Files []string
	// Output receives what the tool prints while it runs the model. It may be nil.
	Output io.Writer
	// Home is the folder above the tool's bin folder. If it is empty, the environment tells.
	Home string
	// Timeout, if it is not 0, is the time after which the tool is ended. The error then wraps ErrTimeout.
	Timeout time.Duration
	// Ranks, if it is more than 1, is the number of MPI processes that run the export. Only NEURON has them.
	Ranks int
}

// ErrTimeout is the cause of the failure of a tool that took longer than its job's Timeout.
var ErrTimeout = errors.New("it was ended at the time limit")

func (job Job) limited(ctx context.Context) (context.Context, context.CancelFunc) {
	if job.Timeout == 0 {
		return ctx, func() {}
	}
	return context.WithTimeoutCause(ctx, job.Timeout, fmt.Errorf("%w of %v", ErrTimeout, job.Timeout.Round(time.Millisecond)))
}

// driver knows one target's tool.
type driver struct {
	compile, run func(context.Context, Job) error
	ranks        bool
	own          bool // the tool is our own importer and simulator
	startsEarly  bool // as StartsBeforeConditions tells
}

func driverOf(target string) (driver, bool) {
	switch target {
	case "neuron":
		return driver{compile: compileNeuron, run: runNeuron, ranks: true, startsEarly: true}, true
	case "brian2":
		return driver{run: runBrian}, true
	case "xpp":
		return driver{run: runXPP}, true
	case "modelica":
		return driver{run: runModelica}, true
	case "matlab":
		return driver{run: runOctave}, true
	case "cvode":
		return driver{compile: compileCVODE, run: runCVODE}, true
	case "sbml":
		return driver{run: roadRunner.runSBML}, true
	case "sbml-sedml", "omex":
		return driver{run: tellurium.runSBML}, true
	case "nineml", "spineml":
		return driver{run: runImported, own: true, startsEarly: true}, true
	}
	return driver{}, false
}

// CanRun reports whether this package knows a tool for an export target, installed or not.
func CanRun(target string) bool {
	_, ok := driverOf(target)
	return ok
}

// HasRanks reports whether a target's tool can run on several MPI ranks.
func HasRanks(target string) bool {
	d, _ := driverOf(target)
	return d.ranks
}

// IsOwn reports whether a target's tool is our own importer and simulator, and not an outside one.
func IsOwn(target string) bool {
	d, _ := driverOf(target)
	return d.own
}

// StartsBeforeConditions reports whether a target's first row may show the state before the conditions that hold at
// time 0, as jLEMS's does. No NineML trigger can fire until a moment later, and SpineML and NEURON test their
// conditions after a step.
func StartsBeforeConditions(target string) bool {
	d, _ := driverOf(target)
	return d.startsEarly
}

// Compile builds what an export needs before it can run, unless that is up to date.
func Compile(ctx context.Context, target string, job Job) error {
	d, ok := driverOf(target)
	if !ok {
		return fmt.Errorf("no tool runs exports to %q", target)
	}
	if d.compile == nil {
		return nil
	}
	ctx, cancel := job.limited(ctx)
	defer cancel()
	defer outfile.Hold()()
	return d.compile(ctx, job)
}

// Run compiles an export and runs it to its end. Any failure of the tool is an error with the end of its output.
func Run(ctx context.Context, target string, job Job) error {
	if job.Ranks > 1 {
		if !HasRanks(target) {
			return fmt.Errorf("exports to %q do not run on several ranks", target)
		}
		if _, err := findMPI(); err != nil { // before the wait for the compiler
			return err
		}
	}
	ctx, cancel := job.limited(ctx)
	defer cancel()
	if err := Compile(ctx, target, job); err != nil {
		return err
	}
	if len(job.Files) == 0 {
		return errors.New("there is no file to run")
	}
	defer outfile.Hold()() // until the tool has ended
	d, _ := driverOf(target)
	return d.run(ctx, job)
}

// MissingError tells that a tool is not installed.
type MissingError struct {
	Tool    string
	Looked  string // where it was looked for
	Install string // how to get it
}

func (e *MissingError) Error() string {
	return fmt.Sprintf("%s was not found %s\n  %s", e.Tool, e.Looked, e.Install)
}

// LimitError tells that the tool lacks something which its language has, so that the export may well be right.
type LimitError struct {
	Tool string
	What string // what the tool cannot do, in its own words where it has any
}

func (e *LimitError) Error() string {
	return fmt.Sprintf("%s cannot run this export, which is a limit of the tool and not of the language: %s", e.Tool, e.What)
}
