package tools

import (
	"context"
	"errors"
	"os/exec"
	"path/filepath"
	"strings"
)

func findOctave(home string) (string, error) {
	folder, looked := "", "on PATH"
	if home != "" {
		folder, looked = filepath.Join(home, "bin"), "in "+home
	}
	for _, name := range []string{"octave-cli", "octave"} {
		if path, err := exec.LookPath(filepath.Join(folder, name)); err == nil {
			return filepath.Abs(path)
		}
	}
	return "", &MissingError{Tool: "Octave", Looked: looked, Install: "install it with `apt-get install octave`"}
}

func runOctave(ctx context.Context, job Job) error {
	if len(job.Files) == 0 {
		return errors.New("there is no function for Octave to run")
	}
	octave, err := findOctave(job.Home)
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
