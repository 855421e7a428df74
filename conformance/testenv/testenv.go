// Package testenv finds what tests need beyond Go: the corpus of public models and real simulators.
// A test that lacks one is skipped with the reason, or fails if LEMSHUB_REQUIRE_ALL is set.
package testenv

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
)

// Skip ends a test that cannot run on this machine.
func Skip(t testing.TB, reason string) {
	t.Helper()
	if os.Getenv("LEMSHUB_REQUIRE_ALL") != "" {
		t.Fatalf("%s, and LEMSHUB_REQUIRE_ALL forbids skipping", reason)
	}
	t.Skip(reason)
}

// Root returns the top folder of the checkout.
func Root(t testing.TB) string {
	t.Helper()
	dir, err := os.Getwd()
	if err != nil {
		t.Fatal(err)
	}
	return rootAbove(t, dir)
}

func rootAbove(t testing.TB, dir string) string {
	if _, err := os.Stat(filepath.Join(dir, "go.mod")); err == nil {
		return dir
	}
	if filepath.Dir(dir) == dir {
		t.Fatal("the test does not run inside the checkout")
	}
	return rootAbove(t, filepath.Dir(dir))
}

// Corpus returns the folder of public models: LEMSHUB_CORPUS, or else ../shared/corpus beside the checkout.
func Corpus(t testing.TB) string {
	t.Helper()
	dir := os.Getenv("LEMSHUB_CORPUS")
	if dir == "" {
		dir = filepath.Join(Root(t), "..", "shared", "corpus")
	}
	if _, err := os.Stat(filepath.Join(dir, "models")); err != nil {
		Skip(t, "no corpus at "+dir+"; set LEMSHUB_CORPUS")
	}
	return dir
}

// Tool returns the path of a program from `make tools`, or else of one on PATH.
func Tool(t testing.TB, name string) string {
	t.Helper()
	if path, err := exec.LookPath(filepath.Join(Root(t), ".tools", "bin", name)); err == nil {
		return path
	}
	path, err := exec.LookPath(name)
	if err != nil {
		Skip(t, name+" is not installed; run `make tools`")
	}
	return path
}

// UseTools puts the programs of `make tools` first on PATH.
func UseTools(t testing.TB) {
	t.Setenv("PATH", filepath.Join(Root(t), ".tools", "bin")+string(os.PathListSeparator)+os.Getenv("PATH"))
}

// Python returns a Python that has some modules, and calls UseTools.
func Python(t testing.TB, modules ...string) string {
	t.Helper()
	const probe = "import importlib.util, sys; sys.exit(not all(map(importlib.util.find_spec, sys.argv[1:])))"
	python := Tool(t, "python3")
	if exec.Command(python, append([]string{"-c", probe}, modules...)...).Run() != nil {
		Skip(t, "Python lacks one of "+strings.Join(modules, ", ")+"; run `make tools`")
	}
	UseTools(t)
	return python
}
