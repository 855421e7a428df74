package tools

import (
	"context"
	_ "embed"
	"fmt"
	"os"
	"path/filepath"
)

//go:embed sbml_runner.py
var sbmlRunner []byte

var (
	roadRunner = pythonTool{"libRoadRunner", "roadrunner", "libroadrunner"}
	tellurium  = pythonTool{"tellurium", "tellurium", "tellurium six"} // it imports six without asking for it
)

// runSBML runs SBML, alone or as SED-ML directs.
func (e pythonTool) runSBML(ctx context.Context, job Job) error {
	python, err := e.python(ctx, job.Home)
	if err != nil {
		return err
	}
	scratch, err := plainTempDir()
	if err != nil {
		return err
	}
	defer os.RemoveAll(scratch)
	runner, limit := filepath.Join(scratch, "runner.py"), filepath.Join(scratch, "limit")
	if err := os.WriteFile(runner, sbmlRunner, 0o600); err != nil {
		return err
	}
	file := filepath.Base(job.Files[0])
	p := process{argv: []string{python, runner, file, limit}, dir: job.Dir, output: job.Output,
		env: []string{"TMPDIR=" + scratch, "MPLBACKEND=Agg", "PYTHONUNBUFFERED=1"}}
	if err = p.run(ctx); err == nil {
		return nil
	}
	if what, unread := os.ReadFile(limit); unread == nil {
		return &LimitError{Tool: e.name, What: string(what)}
	}
	return p.failure(fmt.Sprintf("%s failed to run %s", e.name, file), err)
}
