package verify

import (
	"context"

	"lemshub/core"
	"lemshub/core/system"
)

// startsBeforeConditions reports whether a target's first row may show the state before the conditions that hold at
// time 0, as jLEMS's does. No NineML trigger can fire until a moment later, and SpineML and NEURON test their
// conditions after a step. The exact method's row is from after them.
func startsBeforeConditions(target string) bool { return isReimported(target) || target == "neuron" }

// alignStart gives a run the reference's first row in each column where it has that of the method euler.
func alignStart(ctx context.Context, sys *system.System, run, reference *recording) {
	start := *sys
	start.Experiment.Steps, start.Experiment.Length = 0, 0
	before := newRecording(&start, 1)
	if _, err := core.Stream(ctx, &start, before, core.SimulateOptions{Method: "euler"}); err != nil {
		return // that method does not take the model, so there is no such row
	}
	const singlePrecision = 1e-7
	for i, column := range before.columns {
		if gap(run.columns[i][0], column[0]) <= singlePrecision*gap(column[0], 0) {
			run.columns[i][0] = reference.columns[i][0]
		}
	}
}
