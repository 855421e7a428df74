package tools

import (
	"context"
	"errors"
	"path/filepath"
	"slices"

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
	if len(job.Files) == 0 {
		return errors.New("there is no file to import")
	}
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
	options, variables := core.SimulateOptions{Dir: job.Dir}, 0
	for _, p := range sys.Populations {
		variables += p.Count * len(p.Unit.Vars)
	}
	needsStep := func(use system.FeatureUse) bool {
		return use.Feature == system.RandomNumbers || slices.Contains(flat.Beyond(), use.Feature)
	}
	if variables <= maxExactVars && !slices.ContainsFunc(sys.Features, needsStep) {
		options.Method = "adaptive"
	}
	if _, err = core.Simulate(ctx, sys, options); ctx.Err() != nil {
		return context.Cause(ctx)
	}
	return err
}
