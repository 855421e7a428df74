// Package sbmlsuite runs a copy of the SBML Test Suite: each file is imported, and the LEMS text is loaded and simulated.
package sbmlsuite

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"strconv"
	"sync"
	"time"

	"lemshub/core"
	"lemshub/core/outfile"
	"lemshub/core/system"
	"lemshub/importers"
)

// Options are the settings of Run. The zero value is ready to use.
type Options struct {
	// Timeout is the time that one file may take; by default, a minute.
	Timeout time.Duration
	// Progress, if it is set, is called after each file, never twice at once.
	Progress func(done, total int)
}

// Run tries every file of the suite in dir, on all processors. A file that does not pass is no error.
func Run(ctx context.Context, dir string, options Options) (*Report, error) {
	return runner{options, simulate}.run(ctx, dir)
}

type runner struct {
	Options
	// simulate returns the rows of a run. It may use the scratch folder.
	simulate func(ctx context.Context, model string, s *settings, scratch string) ([][]float64, error)
}

func (r runner) run(ctx context.Context, dir string) (*Report, error) {
	models, err := findModels(dir)
	if err != nil {
		return nil, err
	}
	scratch, err := os.MkdirTemp("", "jnml-sbml-")
	if err != nil {
		return nil, err
	}
	defer outfile.Scratch(scratch)()

	report := &Report{outcomes: make([]outcome, len(models))}
	waiting, finished := make(chan int, len(models)), make(chan struct{})
	for i := range models {
		waiting <- i
	}
	close(waiting)
	var workers sync.WaitGroup
	for range runtime.GOMAXPROCS(0) {
		workers.Go(func() {
			for i := range waiting {
				if ctx.Err() != nil {
					return
				}
				report.outcomes[i] = r.try(ctx, models[i], scratch)
				finished <- struct{}{}
			}
		})
	}
	go func() { workers.Wait(); close(finished) }()
	done := 0
	for range finished {
		if done++; r.Progress != nil {
			r.Progress(done, len(models))
		}
	}
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	return report, nil
}

// refusal is the error of an import.
type refusal struct{ error }

func (r runner) try(ctx context.Context, model, scratch string) outcome {
	description, err := readFields(companion(model, "model.m"))
	o := outcome{Case: caseOf(model), File: filepath.Base(model), Tags: description.tags(), Status: passed}
	if kind := description["testType"]; kind != "" && kind != "TimeCourse" {
		o.Status, o.Reason = skipped, "its test type is "+kind+", not TimeCourse"
		return o
	}
	// The description gives only tags, so a copy of the suite can do without it.
	if err == nil || errors.Is(err, os.ErrNotExist) {
		err = r.isolated(ctx, func(ctx context.Context) error { return r.check(ctx, model, scratch) })
	}
	if _, declined := errors.AsType[refusal](err); declined {
		o.Status, o.Reason = refused, err.Error()
	} else if err != nil {
		o.Status, o.Reason = failed, err.Error()
	}
	return o
}

// isolated turns a panic or a hang into an error. Work that ignores its context is left behind.
func (r runner) isolated(ctx context.Context, work func(context.Context) error) error {
	limit := cmp.Or(r.Timeout, time.Minute)
	ctx, cancel := context.WithTimeout(ctx, limit)
	defer cancel()
	result := make(chan error, 1)
	go func() {
		defer func() {
			if cause := recover(); cause != nil {
				result <- fmt.Errorf("internal error: %v", cause)
			}
		}()
		result <- work(ctx)
	}()
	select {
	case err := <-result:
		if !errors.Is(err, context.DeadlineExceeded) {
			return err
		}
	case <-ctx.Done():
	}
	return fmt.Errorf("no result in %v", limit)
}

func (r runner) check(ctx context.Context, model, scratch string) error {
	s, err := readSettings(companion(model, "settings.txt"))
	if err != nil {
		return err
	}
	want, err := readTable(companion(model, "results.csv"))
	if err != nil {
		return err
	}
	own, err := os.MkdirTemp(scratch, "")
	if err != nil {
		return err
	}
	defer os.RemoveAll(own)
	got, err := r.simulate(ctx, model, s, own)
	if err != nil {
		return err
	}
	return s.judge(got, want)
}

// simulate does what `jnml import` and then `jnml run` do.
func simulate(ctx context.Context, sbml string, s *settings, scratch string) ([][]float64, error) {
	const lemsName, dataName = "model.xml", "model.dat"
	text := func(x float64) string { return strconv.FormatFloat(x, 'g', -1, 64) }
	imported, err := importers.Import(sbml, importers.Options{
		Duration: text(s.start + s.duration), Step: text(s.step()), Record: s.record, Output: dataName,
	})
	if err != nil {
		return nil, refusal{err}
	}
	path := filepath.Join(scratch, lemsName)
	if err := os.WriteFile(path, imported.LEMS, 0o666); err != nil {
		return nil, err
	}
	model, err := core.Load(path, core.LoadOptions{})
	if err != nil {
		return nil, err
	}
	sys, err := system.Lower(model, system.Options{})
	if err != nil {
		return nil, err
	}
	if _, err := core.Simulate(ctx, sys, core.SimulateOptions{Dir: scratch}); err != nil {
		return nil, err
	}
	return readTable(filepath.Join(scratch, dataName))
}
