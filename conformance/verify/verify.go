// Package verify runs a model's exports in the real tools, and judges their results against the reference
// simulator. docs/verify.md gives the method.
package verify

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"slices"
	"time"

	"lemshub/conformance/tools"
	"lemshub/core/lems"
	"lemshub/core/outfile"
	"lemshub/core/system"
	"lemshub/exporters"
)

// DefaultBudget is the Budget of Options that give none.
const DefaultBudget = 5 * time.Minute

// Options are the settings of Verify. The zero value is ready to use.
type Options struct {
	// Targets are those to verify; by default, those of Targets() that an outside tool runs.
	Targets []string
	// Budget is the time that each target may take, beyond which its verdict is Undecided. The reference,
	// which they share, has the same again.
	Budget time.Duration
	// Produce, if it is not nil, takes the place of exporting and running, so that another translator can be
	// judged. It must leave the output files of the system's experiment in dir, which is the same for each run of
	// a target.
	Produce func(ctx context.Context, sys *system.System, target, dir string) error
	// Done, if it is not nil, is told each outcome as it is reached.
	Done func(Outcome)
}

// Targets returns the export targets that have a tool to run them, installed or not.
func Targets() []string {
	return slices.DeleteFunc(exporters.Targets(), func(name string) bool { return !tools.CanRun(name) })
}

// Verify judges a model's exports. It writes only in a temporary folder, which it removes. An error is a fault of
// the model or an interruption; all that befalls a target is in the report.
func Verify(ctx context.Context, model *lems.Model, options Options) (*Report, error) {
	sys, err := lowerForScratch(model)
	if err != nil {
		return nil, err
	}
	report := &Report{Model: model.Path, Warnings: sys.Warnings, named: len(options.Targets) > 0}
	if !report.named {
		// Our own importer is always there, and must not make up for real tools that are missing.
		options.Targets = slices.DeleteFunc(Targets(), tools.IsOwn)
	}
	options.Budget = cmp.Or(options.Budget, DefaultBudget)
	if options.Produce == nil {
		options.Produce = func(ctx context.Context, sys *system.System, target, dir string) error {
			return exportAndRun(ctx, model, sys, target, dir)
		}
	}
	ref := newReference(model, sys, options.Budget)
	report.reference = ref
	for _, target := range options.Targets {
		outcome, err := verifyTarget(ctx, ref, target, options)
		if err = cmp.Or(ctx.Err(), err); err != nil {
			return nil, err
		}
		report.Outcomes = append(report.Outcomes, outcome)
		if options.Done != nil {
			options.Done(outcome)
		}
	}
	return report, nil
}

func verifyTarget(ctx context.Context, ref *reference, target string, options Options) (Outcome, error) {
	dir, err := os.MkdirTemp("", "jnml-verify-")
	if err != nil {
		return Outcome{}, err
	}
	defer outfile.Scratch(dir)()
	started := time.Now()
	t := &trial{Outcome: Outcome{Target: target}, ref: ref, purse: purse(options.Budget)}
	t.produce = func(ctx context.Context, sys *system.System, stride int) (*recording, error) {
		removeOutputs(sys, dir)
		if err := t.purse.spend(ctx, 1, func(ctx context.Context) error { return options.Produce(ctx, sys, target, dir) }); err != nil {
			return nil, err
		}
		return readOutputs(sys, dir, stride)
	}
	if err := t.judge(ctx); err != nil {
		t.stop(err)
	}
	t.Seconds = time.Since(started).Seconds()
	return t.Outcome, nil
}

func exportAndRun(ctx context.Context, model *lems.Model, sys *system.System, target, dir string) error {
	result, err := exporters.ExportSystem(ctx, model, sys, target, exporters.Options{Dir: dir, NoGUI: true})
	if err != nil {
		return err
	}
	return tools.Run(ctx, target, tools.Job{Dir: dir, Files: result.Files})
}

// stop gives the verdict on a trial that an error ended.
func (t *trial) stop(err error) {
	t.Verdict, t.Basis, t.Reason = Undecided, Failed, err.Error()
	refusal, refused := errors.AsType[*exporters.Refusal](err)
	switch {
	case refused && len(t.Runs) == 0:
		t.Verdict, t.Basis, t.Reason = Refused, "", refusal.Reasons.Error()
	case is[*tools.MissingError](err):
		t.Verdict, t.Basis = ToolMissing, ""
	case is[*tools.LimitError](err), refused:
		t.Basis = ToolLimit
	case errors.Is(err, errBudget):
		t.Basis = Time
	case is[referenceError](err):
		t.Basis = NoReference
	case is[shapeError](err):
		t.Verdict, t.Basis = Disagrees, Shape
	}
	if n := len(t.Runs); n > 0 && t.Verdict == Undecided {
		t.Reason = fmt.Sprintf("%s; then: %s", t.history(), t.Reason)
	}
}

func is[E error](err error) bool {
	_, ok := errors.AsType[E](err)
	return ok
}
