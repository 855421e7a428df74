package tools

import (
	"context"
	_ "embed"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
)

//go:embed sbml_runner.py
var sbmlRunner []byte

// sbmlEngine is a Python package that runs SBML, alone or as SED-ML directs.
type sbmlEngine struct {
	name, module, packages string
}

var (
	roadRunner = sbmlEngine{"libRoadRunner", "roadrunner", "libroadrunner"}
	tellurium  = sbmlEngine{"tellurium", "tellurium", "tellurium six"} // it imports six without asking for it
)

// python returns the first Python that has the engine: that of home if one is named, or else of a folder on PATH.
func (e sbmlEngine) python(ctx context.Context, home string) (string, error) {
	folders, looked := filepath.SplitList(os.Getenv("PATH")), "by any Python on PATH"
	if home != "" {
		folders, looked = []string{filepath.Join(home, "bin")}, "in "+home
	}
	for _, folder := range folders {
		for _, name := range []string{"python3", "python"} {
			path, err := exec.LookPath(filepath.Join(folder, name))
			probe := "import importlib.util, sys; del sys.path[0]; sys.exit(not importlib.util.find_spec(sys.argv[1]))"
			if err == nil && exec.CommandContext(ctx, path, "-c", probe, e.module).Run() == nil {
				return filepath.Abs(path)
			}
		}
	}
	if ctx.Err() != nil {
		return "", context.Cause(ctx)
	}
	return "", &MissingError{Tool: e.name, Looked: looked, Install: "install it with `pip install " + e.packages + "`"}
}

func (e sbmlEngine) run(ctx context.Context, job Job) error {
	if len(job.Files) == 0 {
		return errors.New("there is no file for " + e.name + " to run")
	}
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
