package tools

import (
	"errors"
	"os"
	"path/filepath"
	"testing"
)

func TestAMissingMPIIsNamedBeforeCompiling(t *testing.T) {
	job := mockJob(t, "exit 1", "")
	job.Ranks = 2
	t.Setenv("PATH", t.TempDir())
	err := Run(t.Context(), "neuron", job)
	if _, missing := errors.AsType[*MissingError](err); !missing {
		t.Errorf("got %v, want a MissingError", err)
	}
	wantError(t, err, "mpiexec", "apt-get install openmpi-bin")
}

func TestEveryRankMustFinish(t *testing.T) {
	bin := t.TempDir()
	write(t, filepath.Join(bin, "mpiexec"), "#!/bin/sh\n"+`n=$2; shift 2; for r in $(seq $n); do RANK=$r "$@"; done; true`)
	t.Setenv("PATH", bin+string(os.PathListSeparator)+os.Getenv("PATH"))
	job := mockJob(t, mockCompiler, `test $RANK -le 2 && touch "$JNML_FINISHED/$RANK"`)
	job.Ranks = 2
	if err := Run(t.Context(), "neuron", job); err != nil {
		t.Error(err)
	}
	job.Ranks = 3
	wantError(t, Run(t.Context(), "neuron", job), "only 2 of 3 ranks")
	if left, _ := filepath.Glob(filepath.Join(job.Dir, ".jnml-*")); left != nil {
		t.Errorf("the runs left %v", left)
	}
}
