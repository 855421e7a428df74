package verify

import (
	"context"
	"fmt"
	"math"
	"slices"
	"time"

	"lemshub/core"
	"lemshub/core/flat"
	"lemshub/core/lems"
	"lemshub/core/system"
)

const (
	exact = "adaptive"
	// largeSystem is the number of variables from which the exact method is not tried.
	largeSystem = 300_000
	// nudge is the relative change of parameters by which sensitivity is found.
	nudge = 1e-7
)

// referenceMethods lists the methods that may give a system's reference, the best first.
func referenceMethods(sys *system.System) []string {
	variables := 0
	for _, p := range sys.Populations {
		variables += p.Count * len(p.Unit.Vars)
	}
	asksForExact := slices.ContainsFunc(sys.Experiment.Methods, func(m system.MethodChoice) bool { return m.For == "jnml" && m.Method == exact })
	switch {
	case uses(sys, system.Compartments, system.NonUniformChannels):
		return []string{"implicit"}
	case uses(sys, flat.Beyond()...):
		return []string{"euler"}
	case asksForExact || uses(sys, system.AlgebraicEquations, system.DelayedValues, system.Triggers):
		return []string{exact}
	case variables > largeSystem:
		return []string{"euler"}
	}
	return []string{exact, "euler"}
}

// reference runs our simulator as the trials of all targets need it, and keeps the results.
type reference struct {
	model *lems.Model
	sys   *system.System
	purse purse
	share float64 // of the purse, that one run may take

	method   string // empty until a first run has shown which works
	fault    error  // why none does
	gauges   map[grid]*gauge
	first    *gauge
	early    []float64 // as earlyStart gives it; nil until that is needed
	response map[grid][]profile
	ensemble *ensemble
}

// referenceError tells that our own simulator gave no result.
type referenceError struct{ error }

func (e referenceError) Error() string {
	return "the reference could not be computed: " + e.error.Error()
}
func (e referenceError) Unwrap() error { return e.error }

func newReference(model *lems.Model, sys *system.System, budget time.Duration) *reference {
	return &reference{model: model, sys: sys, purse: purse(budget), gauges: map[grid]*gauge{}, response: map[grid][]profile{}}
}

// start chooses the method, by making the first run. One that has another to fall back on gets only a part of the
// time, which leaves enough to run it again.
func (r *reference) start(ctx context.Context, g grid) error {
	methods := referenceMethods(r.sys)
	for i, method := range methods {
		r.method, r.share = method, 1
		if i+1 < len(methods) {
			r.share = 0.25
		}
		if r.first, r.fault = r.at(ctx, g); r.fault == nil {
			r.share = 1
			return nil
		}
	}
	r.method = ""
	return r.fault
}

// own returns the grid of the reference for a target's. The exact method needs only the rows. A fixed step is kept
// ahead of the target's, unless the step is part of the model's meaning, or the method is the target's own scheme.
func (r *reference) own(method string, g grid) grid {
	switch {
	case method == exact && g.factor%g.stride == 0:
		return grid{g.factor / g.stride, 1}
	case method == exact:
		return grid{1, g.stride / g.factor}
	case method == "implicit" || uses(r.sys, system.StepDependence, system.Noise):
		return g
	}
	return g.finer()
}

// at returns the reference for a target's run on a grid.
func (r *reference) at(ctx context.Context, g grid) (*gauge, error) {
	if r.method == "" && (r.fault != nil || r.start(ctx, g) != nil) {
		return nil, r.fault
	}
	own := r.own(r.method, g)
	if r.gauges[own] == nil {
		run, err := r.run(ctx, r.method, variant(r.sys, own.factor, 0), own.stride, 0)
		if err != nil {
			return nil, err
		}
		r.gauges[own] = newGauge(r.sys, run)
	}
	return r.gauges[own], nil
}

func (r *reference) run(ctx context.Context, method string, sys *system.System, stride int, tolerance float64) (*recording, error) {
	sys.Experiment.Methods = nil // the model's own tolerances may be loose
	run := &pacedRecording{recording: newRecording(sys, stride), started: time.Now()}
	err := r.purse.spend(ctx, r.share, func(ctx context.Context) error {
		run.deadline, _ = ctx.Deadline()
		_, err := core.Stream(ctx, sys, run, core.SimulateOptions{Method: method, RelTolerance: tolerance})
		return err
	})
	if err != nil {
		return nil, referenceError{err}
	}
	run.mergeSharedIDs(sys)
	return run.recording, nil
}

// pacedRecording gives up a run as soon as it is clear that it would end long after its deadline.
type pacedRecording struct {
	*recording
	started, deadline time.Time
}

func (p *pacedRecording) Row(t float64, values []float64) error {
	if p.seen%64 == 63 {
		spent, allowed := time.Since(p.started).Seconds(), p.deadline.Sub(p.started).Seconds()
		if spent > allowed/8 && spent*p.length/t > 3*allowed {
			return fmt.Errorf("it would take about %.0f s, and %w", spent*p.length/t, errBudget)
		}
	}
	return p.recording.Row(t, values)
}

// sensitivity returns how far the reference moves when its parameters are nudged and its tolerance is changed.
func (r *reference) sensitivity(ctx context.Context, g grid) ([]profile, error) {
	if r.method != exact {
		g = grid{g.factor / gcd(g.factor, g.stride), g.stride / gcd(g.factor, g.stride)} // the cheapest with these rows
	}
	own := r.own(r.method, g)
	if r.response[own] != nil {
		return r.response[own], nil
	}
	plain, err := r.at(ctx, g)
	if err != nil {
		return nil, err
	}
	sys, err := lowerForScratch(r.model)
	if err != nil {
		return nil, err
	}
	nudgeParameters(sys)
	nudged, err := r.run(ctx, r.method, variant(sys, own.factor, 0), own.stride, 2e-9)
	if err != nil {
		return nil, err
	}
	r.response[own] = plain.distances(nudged, plain.recording)
	return r.response[own], nil
}

// nudgeParameters leaves whole numbers alone, since they may be counts, powers or switches. Equal values stay
// equal, so that events at one instant keep their order.
func nudgeParameters(sys *system.System) {
	done := map[*system.Unit]bool{}
	for _, p := range sys.Populations {
		if done[p.Unit] {
			continue
		}
		done[p.Unit] = true
		for _, v := range p.Unit.Vars {
			if v.Kind == system.Parameter && v.Value != math.Round(v.Value) {
				v.Value *= 1 + nudge*math.Sin(float64(math.Float64bits(math.Abs(v.Value))%1009))
			}
		}
	}
}

func gcd(a, b int) int {
	for b != 0 {
		a, b = b, a%b
	}
	return a
}
