// Command matrix verifies the corpus's models against every target, and counts the verdicts beside jNeuroML's.
// docs/verify.md gives the method.
package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"os"
	"os/signal"
	"regexp"
	"slices"
	"strings"
	"sync"
	"syscall"
	"time"

	"lemshub/conformance/verify"
)

// matrix is one call of the command.
type matrix struct {
	store   store
	targets []string
	budget  time.Duration
	redo    *regexp.Regexp // the stored results to compute again; nil for none
	peer    string         // jNeuroML's command; empty to leave it out
}

func main() {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	defer stop()
	if err := run(ctx); err != nil {
		fmt.Fprintln(os.Stderr, "matrix:", err)
		os.Exit(1)
	}
}

func run(ctx context.Context) error {
	var m matrix
	only := regexp.MustCompile("")
	corpus := flag.String("corpus", "", "the corpus's `folder`")
	flag.StringVar((*string)(&m.store), "store", "out/matrix", "the `folder` that keeps each pair's result")
	flag.StringVar(&m.peer, "peer", "", "jNeuroML's `command`; without it, only its stored results are counted")
	targets := flag.String("targets", strings.Join(verify.Targets(), ","), "the `list` of targets")
	flag.Func("models", "take only the models whose names match this `expression`", func(s string) (err error) {
		only, err = regexp.Compile(s)
		return err
	})
	flag.Func("redo", "compute again the stored results whose label matches this `expression`, such as 'disagrees|failed' or '.'", func(s string) (err error) {
		m.redo, err = regexp.Compile(s)
		return err
	})
	flag.DurationVar(&m.budget, "budget", 2*time.Minute, "the `time` for each pair")
	jobs := flag.Int("jobs", 2, "the `number` of models at once; 0 only prints what is stored")
	flag.Parse()

	m.targets = strings.Split(*targets, ",")
	for _, target := range m.targets {
		if !slices.Contains(verify.Targets(), target) {
			return fmt.Errorf("unknown target %q; the targets are %s", target, strings.Join(verify.Targets(), ", "))
		}
	}
	models, err := listModels(*corpus)
	if err != nil {
		return err
	}
	if models = slices.DeleteFunc(models, func(model model) bool { return !only.MatchString(model.name) }); len(models) == 0 {
		return errors.New("no model matches -models")
	}
	if err := m.compute(ctx, models, *jobs); err != nil {
		return err
	}
	counts := m.count(models)
	counts.write(os.Stdout)
	return counts.err()
}

func (m *matrix) compute(ctx context.Context, models []model, jobs int) error {
	ctx, fail := context.WithCancelCause(ctx)
	defer fail(nil)
	queue := make(chan model, len(models))
	for _, model := range models {
		queue <- model
	}
	close(queue)
	var workers sync.WaitGroup
	for range jobs {
		workers.Go(func() {
			for model := range queue {
				if ctx.Err() != nil {
					return
				}
				if err := errors.Join(m.verifyOurs(ctx, model), m.verifyPeer(ctx, model)); err != nil {
					fail(err)
				}
			}
		})
	}
	workers.Wait()
	return context.Cause(ctx)
}

// pending lists the targets that have no result to keep for a model.
func (m *matrix) pending(side string, model model) []string {
	return slices.DeleteFunc(slices.Clone(m.targets), func(target string) bool {
		r, stored := m.store.get(side, model, target)
		return stored && r.Label != string(verify.ToolMissing) && (m.redo == nil || !m.redo.MatchString(r.Label))
	})
}

func (m *matrix) keep(side string, model model, target string, r result) error {
	fmt.Fprintf(os.Stderr, "%-8s %-10s %-26s %6.1f s  %s\n", side, target, r.Label, r.Seconds, model.name)
	return m.store.put(side, model, target, r)
}

// verifyOurs takes all of a model's targets in one call, so that they share the reference.
func (m *matrix) verifyOurs(ctx context.Context, model model) error {
	targets := m.pending(ours, model)
	if len(targets) == 0 {
		return nil
	}
	var unstored error
	loaded, kind, err := model.load()
	done := func(o verify.Outcome) {
		unstored = errors.Join(unstored, m.keep(ours, model, o.Target, result{kind, labelOf(o), o.Reason, o.Seconds}))
	}
	if err == nil {
		_, err = verify.Verify(ctx, loaded, verify.Options{Targets: targets, Budget: m.budget, Done: done})
	}
	if err != nil && ctx.Err() == nil {
		for _, target := range targets {
			done(verify.Outcome{Target: target, Verdict: verify.Undecided, Basis: verify.NoReference, Reason: err.Error()})
		}
	}
	return unstored
}

func labelOf(o verify.Outcome) string {
	switch {
	case o.Basis == verify.ToolLimit || o.Basis == verify.Failed:
		return string(o.Basis)
	case o.Verdict == verify.Undecided:
		return fmt.Sprintf("%s (%s)", o.Verdict, o.Basis)
	}
	return string(o.Verdict)
}
