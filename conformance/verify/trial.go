package verify

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"lemshub/conformance/tools"
	"lemshub/core/system"
)

const (
	refinement = 4 // the factor by which each further run shortens the step
	mostRuns   = 6
	// mostKept and mostWritten bound the numbers that a run holds in memory, and that a refined run writes.
	mostKept, mostWritten = 10_000_000, 100_000_000

	// A run that is not within the tolerance converges if it has enough steps, is near, and its error fell to a
	// share of the last run's everywhere. A method of the first order leaves a share of 1/refinement.
	enoughSteps, near, fallen = 20_000, 0.03, 0.4
	// A run has settled elsewhere if its error is this many times what refining still changes.
	settled = 4
	// It has not while its greatest error falls below this share of the last run's: near a bifurcation, two
	// oscillating runs are close to each other in time, and both far from a reference that has come to rest.
	stalled = 0.75
)

// trial is the work on one target.
type trial struct {
	Outcome
	ref     *reference
	purse   purse
	produce func(ctx context.Context, sys *system.System, stride int) (*recording, error)

	// horizon has, for each series, the number of stretches in which runs can be compared point by point.
	horizon []int
	random  []bool    // by series: it depends on the seed; nil if none does
	drift   []profile // how far a nudge moves the reference; nil until that is needed
	first   *level
}

// level is one run of the target, compared.
type level struct {
	grid
	run    *recording
	gauge  *gauge
	errors []profile // from the reference
	// moved and referenceMoved are from the level before, and nil if that had other rows.
	moved, referenceMoved []profile
}

// judge refines the target's run until the verdict is clear.
func (t *trial) judge(ctx context.Context) error {
	e := &t.ref.sys.Experiment
	width := len(columnsOf(t.ref.sys)) + 1
	g := grid{1, 1}
	for e.Steps/g.stride*width > mostKept {
		g.stride *= refinement
	}
	var before *level
	for {
		had := t.purse
		now, err := t.runLevel(ctx, g, before)
		if err != nil {
			return err
		}
		if decided, err := t.decide(ctx, now, before); decided || err != nil {
			return err
		}
		if before, g = now, g.finer(); len(t.Runs) == 1 && e.Steps < fineRows {
			// Few rows cannot tell a jump that falls on a row from one that is a whole row late.
			g = grid{max(refinement, (fineRows-1)/max(e.Steps, 1)+1), 1}
		}
		switch {
		case len(t.Runs) == mostRuns || e.Steps*g.factor > mostWritten/width:
			t.conclude(Undecided, Unsettled, "%s: the runs neither reach the reference nor settle elsewhere", t.history())
			return nil
		case len(t.Runs) > 1 && t.purse < 2*(had-t.purse):
			return fmt.Errorf("for a finer run %w", errBudget)
		}
	}
}

// runLevel runs the target before the reference, so that a refusal or a missing tool costs nothing.
func (t *trial) runLevel(ctx context.Context, g grid, before *level) (*level, error) {
	// Another seed each time keeps a rare random event from passing for a lasting difference.
	seedOffset := 0
	if t.random != nil {
		seedOffset = len(t.Runs)
	}
	sys := variant(t.ref.sys, g.factor, seedOffset)
	if before != nil {
		tighten(sys, len(t.Runs))
	}
	run, err := t.produce(ctx, sys, g.stride)
	if err != nil {
		return nil, err
	}
	now := &level{grid: g, run: run}
	if now.gauge, err = t.ref.at(ctx, g); err != nil {
		return nil, err
	}
	if tools.StartsBeforeConditions(t.Target) {
		if err := t.ref.alignStart(ctx, run, now.gauge.recording); err != nil {
			return nil, err
		}
	}
	now.errors = now.gauge.distances(run, now.gauge.recording)
	if before == nil {
		t.first, t.trace = now, thin(run)
		t.horizon = slices.Repeat([]int{stretches}, run.series())
	} else if before.factor*g.stride == g.factor*before.stride {
		now.moved = now.gauge.distances(run, before.run)
		now.referenceMoved = now.gauge.distances(now.gauge.recording, before.gauge.recording)
	}
	t.Runs = append(t.Runs, Run{Step: sys.Experiment.Step})
	t.describe(now)
	return now, nil
}

// decide gives the verdict if a level makes it clear.
func (t *trial) decide(ctx context.Context, now, before *level) (bool, error) {
	// Triggers of equal priority run in a random order.
	if before == nil && !t.agrees(now, before) && uses(t.ref.sys, system.RandomNumbers, system.Noise, system.Triggers) {
		if err := t.findRandomSeries(ctx); err != nil {
			return false, err
		}
		t.describe(now)
	}
	if now.moved != nil && !t.agrees(now, before) {
		if err := t.findHorizons(ctx, now); err != nil {
			return false, err
		}
		t.describe(now)
	}
	if t.agrees(now, before) {
		return true, t.concludeAgreement(ctx, now)
	}
	if series := t.settledElsewhere(now, before); series >= 0 {
		s := t.Series[series]
		t.conclude(Disagrees, Refinement, "%s: the runs settle on another solution; %s parts from the reference at t = %.6g s",
			t.history(), s.Name, now.errors[series].parts)
		return true, nil
	}
	return false, nil
}

// worst returns the greatest error before the horizons.
func (t *trial) worst(l *level) float64 {
	worst := 0.0
	for i := range l.errors {
		worst = max(worst, l.errors[i].within(0, t.horizon[i]))
	}
	return worst
}

func (t *trial) agrees(now, before *level) bool {
	worst := t.worst(now)
	if worst <= tolerance {
		return true
	}
	if now.moved == nil || worst > near || t.ref.sys.Experiment.Steps*now.factor < enoughSteps {
		return false
	}
	for i := range now.errors {
		for stretch, distance := range now.errors[i].in[:t.horizon[i]] {
			if distance > tolerance && distance > fallen*before.errors[i].within(stretch-1, stretch+2) {
				return false
			}
		}
	}
	return true
}

// settledElsewhere returns the series that first shows an error which two refinements cannot explain, or else -1.
func (t *trial) settledElsewhere(now, before *level) int {
	if now.moved == nil || before.moved == nil || t.worst(now) < stalled*t.worst(before) {
		return -1
	}
	// A fixed step rounds the time of each event up, and by the same amount on all grids that are coarser than the
	// rounding: such runs look settled and are not.
	rounding := 0.0
	if uses(t.ref.sys, system.Events, system.Regimes, system.StepDependence) {
		for i := range now.errors {
			if spikes := now.gauge.spikesIn(now.gauge.recording, i); t.random == nil || !t.random[i] {
				rounding = max(rounding, float64(len(spikes))*t.Runs[len(t.Runs)-1].Step/now.gauge.timeScale)
			}
		}
	}
	for stretch := range stretches {
		for i := range now.errors {
			distance := now.errors[i].in[stretch]
			if stretch >= t.horizon[i] || distance <= tolerance+rounding {
				continue
			}
			soFar := func(p []profile) float64 { return p[i].within(0, stretch+1) }
			doubt := max(soFar(now.moved), soFar(before.moved)/refinement) + soFar(now.referenceMoved) + soFar(t.drift)
			if distance > tolerance+rounding+settled*doubt {
				return i
			}
		}
	}
	return -1
}

// findHorizons ends the comparison of each sensitive series where a nudge of the reference begins to show.
func (t *trial) findHorizons(ctx context.Context, now *level) (err error) {
	if t.drift, err = t.ref.sensitivity(ctx, now.grid); err != nil {
		return err
	}
	for i := range t.drift {
		if t.drift[i].reaches(10*tolerance) < stretches {
			t.horizon[i] = min(t.horizon[i], t.drift[i].reaches(tolerance/100))
		}
	}
	return nil
}

// concludeAgreement gives the verdict when all that can be compared point by point agrees.
func (t *trial) concludeAgreement(ctx context.Context, now *level) error {
	horizon, sensitive := stretches, 0
	for i, h := range t.horizon {
		if h < stretches && (t.random == nil || !t.random[i]) {
			horizon, sensitive = min(horizon, h), sensitive+1
		}
	}
	if t.random != nil {
		if err := t.compareStatistics(ctx); err != nil || t.Verdict != Agrees || sensitive == 0 {
			return err
		}
	}
	switch until := now.run.length * float64(horizon) / stretches; {
	case sensitive > 0 && horizon == 0:
		t.conclude(Undecided, Sensitive, "%d of %d series are chaotic or very sensitive from the start: a change of %g in the parameters moves them visibly",
			sensitive, len(t.horizon), nudge)
	case sensitive > 0:
		t.conclude(Undecided, Sensitive, "agrees up to t = %.6g s; from there %d of %d series are chaotic or very sensitive: a change of %g in the parameters moves them visibly",
			until, sensitive, len(t.horizon), nudge)
	case len(t.Runs) == 1:
		t.conclude(Agrees, Direct, "within %g as exported", tolerance)
	default:
		t.conclude(Agrees, Refinement, "%s: the difference is an error of integration", t.history())
	}
	return nil
}

func (t *trial) conclude(verdict Verdict, basis Basis, format string, args ...any) {
	t.Verdict, t.Basis, t.Reason = verdict, basis, fmt.Sprintf(format, args...)
}

// history words the errors of the runs so far.
func (t *trial) history() string {
	parts := make([]string, len(t.Runs))
	for i, run := range t.Runs {
		parts[i] = fmt.Sprintf("%.2g at step/%.0f", run.Error, t.Runs[0].Step/run.Step)
	}
	parts[0] = strings.Replace(parts[0], "step/1", "the model's step", 1)
	return "error " + strings.Join(parts, ", ")
}
