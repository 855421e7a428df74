package tools

import (
	"context"
	"os"
	"path/filepath"
)

func runBrian(ctx context.Context, job Job) error {
	python, err := pythonTool{"Brian 2", "brian2", "brian2 'numpy<2.4'"}.python(ctx, job.Home)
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
