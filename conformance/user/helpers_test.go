// Package user tests the product from outside, as it is met: through the README, an installation, and other programs.
package user

import (
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"lemshub/conformance/testenv"
)

// shell runs commands in one folder, with settings that override the test's own.
type shell struct {
	t   *testing.T
	dir string
	env []string
}

// newShell starts in an empty folder.
func newShell(t *testing.T) shell {
	if testing.Short() {
		t.Skip("it builds the command; run `make conformance-user`")
	}
	return shell{t, t.TempDir(), []string{"CGO_ENABLED=0", "GOFLAGS=-trimpath", "PIP_NO_INDEX=1", "MPLBACKEND=Agg"}}
}

func (s shell) in(dir string) shell {
	s.dir = dir
	return s
}

func (s shell) with(settings ...string) shell {
	s.env = slices.Concat(s.env, settings)
	return s
}

// withTools puts a folder first on the PATH, and the real simulators after it.
func (s shell) withTools(first string) shell {
	tools := filepath.Dir(testenv.Tool(s.t, "nrnivmodl"))
	return s.with("PATH=" + strings.Join([]string{first, tools, os.Getenv("PATH")}, string(filepath.ListSeparator)))
}

func (s shell) try(name string, args ...string) (string, error) {
	command := exec.CommandContext(s.t.Context(), name, args...)
	command.Dir = s.dir
	command.Env = append(command.Environ(), s.env...)
	output, err := command.CombinedOutput()
	return string(output), err
}

func (s shell) run(name string, args ...string) string {
	s.t.Helper()
	output, err := s.try(name, args...)
	if err != nil {
		s.t.Fatalf("%s %q: %v\n%s", name, args, err, output)
	}
	return output
}

// copyIn copies what a folder holds into the shell's.
func (s shell) copyIn(dir string) {
	s.t.Helper()
	if err := os.CopyFS(s.dir, os.DirFS(dir)); err != nil {
		s.t.Fatal(err)
	}
}

func (s shell) read(name string) string {
	s.t.Helper()
	data, err := os.ReadFile(filepath.Join(s.dir, name))
	if err != nil {
		s.t.Fatal(err)
	}
	return string(data)
}

// build returns the path of a new jnml, alone in its folder.
func (s shell) build() string {
	jnml := filepath.Join(s.t.TempDir(), "jnml")
	s.in(testenv.Root(s.t)).run("go", "build", "-o", jnml, "./cmd/jnml")
	return jnml
}

func examples(t *testing.T) string { return filepath.Join(testenv.Root(t), "examples") }
