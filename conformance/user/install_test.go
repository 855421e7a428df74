package user

import (
	"debug/elf"
	"math"
	"net/url"
	"path/filepath"
	"runtime"
	"slices"
	"strconv"
	"strings"
	"testing"

	"lemshub/conformance/testenv"
)

func TestInstallFromThePackages(t *testing.T) {
	dist := newShell(t)
	dist.in(testenv.Root(t)).run("go", "run", "./cmd/dist", "-o", dist.dir, "-only", runtime.GOOS+"/"+runtime.GOARCH)
	if checked := dist.run("shasum", "-a", "256", "--check", "SHA256SUMS"); strings.Count(checked, ": OK") != 2 {
		t.Errorf("the checksums are not of an archive and a wheel:\n%s", checked)
	}

	t.Run("archive", func(t *testing.T) {
		s := newShell(t)
		s.run("tar", "-xzf", only(t, dist.dir, "*.tar.gz"), "--strip-components=1")
		jnml := filepath.Join(s.dir, "jnml")
		if program, err := elf.Open(jnml); err == nil {
			defer program.Close()
			if slices.ContainsFunc(program.Progs, func(p *elf.Prog) bool { return p.Type == elf.PT_INTERP }) {
				t.Error("the binary is not static")
			}
		}
		if !strings.Contains(s.read("THIRD_PARTY_LICENSES.txt"), "github.com/spf13/cobra") {
			t.Error("a library's licence is missing")
		}
		checkMainJob(t, jnml, filepath.Join(s.dir, "examples"))
	})

	t.Run("wheel", func(t *testing.T) {
		s := newShell(t)
		s.run(testenv.Tool(t, "python3"), "-m", "venv", "env")
		s.run("env/bin/pip", "install", "--find-links", dist.dir, "lemshub")
		jnml := filepath.Join(s.dir, "env", "bin", "jnml")
		checkMainJob(t, jnml, examples(t))
		s.run("env/bin/pip", "uninstall", "--yes", "lemshub")
		if _, err := s.try(jnml, "-v"); err == nil {
			t.Error("pip does not remove the program")
		}
	})
}

// The clone has what is committed, and is gone before the program runs.
func TestInstallFromAClone(t *testing.T) {
	s, installed := newShell(t), t.TempDir()
	s.run("git", "clone", "--depth=1", (&url.URL{Scheme: "file", Path: testenv.Root(t)}).String(), "lemshub")
	s.in(filepath.Join(s.dir, "lemshub")).with("GOBIN="+installed).run("go", "install", "./cmd/jnml")
	s.run("rm", "-rf", "lemshub")
	checkMainJob(t, filepath.Join(installed, "jnml"), examples(t))
}

func only(t *testing.T, dir, pattern string) string {
	paths, _ := filepath.Glob(filepath.Join(dir, pattern))
	if len(paths) != 1 {
		t.Fatalf("%s gives %q", pattern, paths)
	}
	return paths[0]
}

// checkMainJob has a program simulate, draw, validate, export and import the examples, in a new folder and without
// any environment.
func checkMainJob(t *testing.T, jnml, examples string) {
	s := newShell(t)
	s.copyIn(examples)
	for _, line := range []string{
		"run LEMS_relay.xml --plot relay.png", "-validate relay.net.nml", "LEMS_relay.xml -neuron -nogui",
		"import absorption.sbml --duration 10 --step 1 --record dose", "run absorption_LEMS.xml",
	} {
		s.run("env", append([]string{"-i", jnml}, strings.Fields(line)...)...)
	}
	for name, want := range map[string]string{
		"relay.spikes":      "\n1\t0.07627\n", // the follower's last spike in jNeuroML 0.14.0
		"relay.png":         "\x89PNG",
		"sodium.mod":        "SUFFIX sodium",
		"LEMS_relay_nrn.py": "class NeuronSimulation",
	} {
		if !strings.Contains(s.read(name), want) {
			t.Errorf("%s lacks %q", name, want)
		}
	}
	numbers := strings.Fields(s.read("absorption_LEMS.dat"))
	if left, _ := strconv.ParseFloat(numbers[len(numbers)-1], 64); !(math.Abs(left/(10*math.Exp(-10))-1) < 1e-3) {
		t.Errorf("%g of the dose is left, not 10 exp(-10)", left)
	}
}
