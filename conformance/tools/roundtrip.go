package tools

import (
	"cmp"
	"context"
	"path/filepath"
	"slices"
	"time"

	"lemshub/core"
	"lemshub/core/flat"
	"lemshub/core/system"
	"lemshub/importers"
)

// maxExactVars is the size up to which an import is run with error control. Each event restarts that method, so a
// larger network is far quicker with a fixed step.
const maxExactVars = 5000

// runImported stands for the tool of NineML and of SpineML: it imports the export, and runs that in our simulator.
func runImported(ctx context.Context, job Job) error {
	imported, err := importers.Import(filepath.Join(job.Dir, filepath.Base(job.Files[0])), importers.Options{})
	if err != nil {
		return err
	}
	model, err := imported.Load()
	if err != nil {
		return err
	}
	sys, err := system.Lower(model, system.Options{})
	if err != nil {
		return err
	}
	if suitsErrorControl(sys) && runExactly(ctx, sys, job.Dir) {
		return nil
	}
	if ctx.Err() == nil {
		_, err = core.Simulate(ctx, sys, core.SimulateOptions{Dir: job.Dir})
	}
	return cmp.Or(context.Cause(ctx), err)
}

// runExactly leaves no error of integration to tell from a fault. It fails on a model that runs away between steps,
// as an exponential cell does, and crawls where events never end; so half of the time is kept for a fixed step.
func runExactly(ctx context.Context, sys *system.System, dir string) bool {
	if deadline, limited := ctx.Deadline(); limited {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, time.Until(deadline)/2)
		defer cancel()
	}
	_, err := core.Simulate(ctx, sys, core.SimulateOptions{Dir: dir, Method: "adaptive"})
	return err == nil
}

func suitsErrorControl(sys *system.System) bool {
	variables := 0
	for _, p := range sys.Populations {
		variables += p.Count * len(p.Unit.Vars)
	}
	return variables <= maxExactVars && !slices.ContainsFunc(sys.Features, func(use system.FeatureUse) bool {
		return use.Feature == system.RandomNumbers || slices.Contains(flat.Beyond(), use.Feature)
	})
}
