package tools

import (
	"context"
	_ "embed"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"
)

//go:embed rumoca_runner.py
var rumocaRunner []byte

// runRumoca runs a Modelica export. Rumoca reads no scripts, so the script's comments tell what to run.
func runRumoca(ctx context.Context, job Job) error {
	python, err := pythonTool{"Rumoca", "rumoca", "rumoca numpy"}.python(ctx, job.Home)
	if err != nil {
		return err
	}
	results, err := readModelicaScript("Rumoca", job)
	if err != nil {
		return err
	}
	scratch, err := plainTempDir()
	if err != nil {
		return err
	}
	defer os.RemoveAll(scratch)
	runner := filepath.Join(scratch, "runner.py")
	err = errors.Join(os.WriteFile(runner, rumocaRunner, 0o600),
		os.WriteFile(filepath.Join(scratch, "columns"), []byte(strings.Join(results.columns, "\n")), 0o600))
	if err != nil {
		return err
	}
	argv := append([]string{python, runner, scratch, fmt.Sprint(results.steps), fmt.Sprint(results.step)}, results.model...)
	p := process{argv: argv, dir: job.Dir, output: job.Output, env: []string{"PYTHONUNBUFFERED=1"}}
	if err = p.run(ctx); err == nil {
		err = results.read(filepath.Join(scratch, "table"), func(_ int, time float64) bool { return time >= 0 })
	}
	if what, unread := os.ReadFile(filepath.Join(scratch, "limit")); unread == nil {
		return &LimitError{Tool: "Rumoca", What: string(what)}
	}
	return results.conclude(&p, results.model[0]+".mo", job.Dir, err)
}
