package tools

import (
	"context"
	"path/filepath"
	"strings"
)

func runOctave(ctx context.Context, job Job) error {
	octave, err := findProgram("Octave", "apt-get install octave", job.Home, "octave-cli", "octave")
	if err != nil {
		return err
	}
	file := filepath.Base(job.Files[0])
	p := process{
		argv: []string{octave, "--norc", "--no-history", "--no-window-system", "--quiet", "--eval", "crash_dumps_octave_core(false); feval(getenv('JNML_FUNCTION'))"},
		dir:  job.Dir, output: job.Output,
		// The matrices are too small for threads to pay.
		env: []string{"JNML_FUNCTION=" + strings.TrimSuffix(file, ".m"), "OPENBLAS_NUM_THREADS=1", "OMP_NUM_THREADS=1"},
	}
	if err := p.run(ctx); err != nil {
		return p.failure("Octave failed to run "+file, err)
	}
	return nil
}
