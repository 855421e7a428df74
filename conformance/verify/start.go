package verify

import (
	"context"

	"lemshub/core"
)

// earlyStart returns the first row of the method euler, which is from before the conditions that hold at time 0. The
// exact method's is from after them. It is empty if euler does not take the model or fails on it.
func (r *reference) earlyStart(ctx context.Context) ([]float64, error) {
	if r.early != nil {
		return r.early, nil
	}
	start := *r.sys
	start.Experiment.Steps, start.Experiment.Length = 0, 0
	run := newRecording(&start, 1)
	_, err := core.Stream(ctx, &start, run, core.SimulateOptions{Method: "euler"})
	if ctx.Err() != nil {
		return nil, ctx.Err()
	}
	r.early = []float64{}
	if err == nil {
		for _, column := range run.columns {
			r.early = append(r.early, column[0])
		}
	}
	return r.early, nil
}

// alignStart gives a run the reference's first row in each column where it has the early one.
func (r *reference) alignStart(ctx context.Context, run, reference *recording) error {
	if r.method != exact {
		return nil // a fixed step starts before the conditions too
	}
	const singlePrecision = 1e-7
	early, err := r.earlyStart(ctx)
	for i, x := range early {
		if gap(run.columns[i][0], x) <= singlePrecision*gap(x, 0) {
			run.columns[i][0] = reference.columns[i][0]
		}
	}
	return err
}
