package tools

import (
	"context"
	"errors"
	"os"
	"path/filepath"
)

func runBrian(ctx context.Context, job Job) error {
	if len(job.Files) == 0 {
		return errors.New("there is no script for Brian 2 to run")
	}
	python, err := sbmlEngine{"Brian 2", "brian2", "brian2 'numpy<2.4'"}.python(ctx, job.Home)
	if err != nil {
		return err
	}
	// Brian builds in a temporary folder, which a script that is ended cannot remove.
	scratch, err := plainTempDir()
	if err != nil {
		return err
	}
	defer os.RemoveAll(scratch)
	script := filepath.Base(job.Files[0])
	p := process{argv: []string{python, "./" + script}, dir: job.Dir, output: job.Output, env: []string{"TMPDIR=" + scratch, "PYTHONUNBUFFERED=1"}}
	if err := p.run(ctx); err != nil {
		return p.failure("Brian 2 failed to run "+script, err)
	}
	return nil
}
