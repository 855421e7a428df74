package tools

import (
	"bytes"
	"context"
	"debug/elf"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"lemshub/conformance/testenv"
)

func write(t *testing.T, path, text string) {
	t.Helper()
	if err := errors.Join(os.MkdirAll(filepath.Dir(path), 0o777), os.WriteFile(path, []byte(text), 0o777)); err != nil {
		t.Fatal(err)
	}
}

func wantError(t *testing.T, err error, parts ...string) {
	t.Helper()
	for _, part := range parts {
		if err == nil || !strings.Contains(err.Error(), part) {
			t.Errorf("got %v, want an error with %q", err, part)
		}
	}
}

// mockCompiler's library is the mod files joined. It logs each call in its own folder.
const mockCompiler = `echo *.mod >> "$0.log"; mkdir x86_64; cat *.mod > x86_64/libnrnmech.so`

// mockJob is an export with a NEURON whose programs are the given shell commands.
func mockJob(t *testing.T, nrnivmodl, nrniv string) Job {
	job := Job{Dir: t.TempDir(), Files: []string{"m_nrn.py", "a.mod"}, Home: t.TempDir()}
	write(t, filepath.Join(job.Home, "bin", "nrnivmodl"), "#!/bin/sh\n"+nrnivmodl)
	write(t, filepath.Join(job.Home, "bin", "nrniv"), "#!/bin/sh\n"+nrniv)
	write(t, filepath.Join(job.Dir, "a.mod"), "one")
	return job
}

func TestCompileTakesOnlyTheExportsFilesAndOnlyWhenNeeded(t *testing.T) {
	job := mockJob(t, mockCompiler, "")
	library := filepath.Join(job.Dir, "x86_64", "libnrnmech.so")
	compile := func(when string, wantCalls int, wantLibrary string) {
		t.Helper()
		if err := Compile(t.Context(), "neuron", job); err != nil {
			t.Fatal(err)
		}
		log, _ := os.ReadFile(filepath.Join(job.Home, "bin", "nrnivmodl.log"))
		got, _ := os.ReadFile(library)
		if calls := bytes.Count(log, []byte("\n")); calls != wantCalls || string(got) != wantLibrary {
			t.Fatalf("%s: %d calls made %q, want %d and %q", when, calls, got, wantCalls, wantLibrary)
		}
	}
	write(t, filepath.Join(job.Dir, "b.mod"), "other")
	compile("at first", 1, "one")
	compile("unchanged", 1, "one")
	write(t, filepath.Join(job.Dir, "a.mod"), "two")
	compile("after an edit", 2, "two")
	write(t, library, "the user's")
	compile("after the user's own nrnivmodl", 3, "two")
	job.Files = []string{"n_nrn.py", "b.mod"}
	compile("for another model", 4, "other")
}

func TestEveryFailureOfTheToolIsAnError(t *testing.T) {
	for _, c := range []struct{ nrnivmodl, nrniv, cause, output string }{
		{`seq 100000; echo "syntax error" >&2; exit 2`, "", "failed to compile the mod files: exit status 2", "100000\n    syntax error"},
		{"echo nothing to do", "", "made no library", "nothing to do"},
		{mockCompiler, "echo crash; exit 9", "failed to run m_nrn.py: exit status 9", "crash"},
		{mockCompiler, "echo Traceback; cat", "stopped before the script's end", "Traceback"},
	} {
		err := Run(t.Context(), "neuron", mockJob(t, c.nrnivmodl, c.nrniv))
		wantError(t, err, c.cause, c.output)
		if lines := strings.Count(fmt.Sprint(err), "\n"); lines > tailLines {
			t.Errorf("the message has %d lines", lines)
		}
	}
}

func TestCancellingEndsTheTool(t *testing.T) {
	ctx, cancel := context.WithTimeout(t.Context(), 200*time.Millisecond)
	defer cancel()
	if err := Run(ctx, "neuron", mockJob(t, mockCompiler, "exec sleep 3600")); !errors.Is(err, context.DeadlineExceeded) {
		t.Errorf("got %v, want the context's error", err)
	}
}

func TestFindNeuron(t *testing.T) {
	first, second, links := mockJob(t, "", "").Home, mockJob(t, "", "").Home, t.TempDir()
	first, _ = filepath.EvalSymlinks(first)
	second, _ = filepath.EvalSymlinks(second)
	if err := os.Symlink(filepath.Join(second, "bin", "nrnivmodl"), filepath.Join(links, "nrnivmodl")); err != nil {
		t.Fatal(err)
	}
	for _, c := range []struct{ home, variable, path, want string }{
		{first, second, second + "/bin", first},
		{"", first, second + "/bin", first},
		{"", "", second + "/bin", second},
		{"", "", links, second},
		{"", links, second + "/bin", ""},
		{"", "", "", ""},
	} {
		t.Setenv("NEURON_HOME", c.variable)
		t.Setenv("PATH", c.path)
		n, err := findNeuron(c.home)
		if c.want == "" {
			wantError(t, err, "NEURON was not found", "pip install neuron")
		} else if err != nil || n.bin != filepath.Join(c.want, "bin") {
			t.Errorf("%+v: got %s, %v", c, n.bin, err)
		}
	}
}

const rampMod = `NEURON { POINT_PROCESS ramp }
STATE { level }
BREAKPOINT { SOLVE grow METHOD cnexp }
DERIVATIVE grow { level' = 3 }
`

const rampScript = `from neuron import h
section = h.Section()
ramp = h.ramp(section(0.5))
h.finitialize()
for _ in range(80):
    h.fadvance()
print(f"level {ramp.level:.3f}")
`

// realNeuron returns the virtual environment that has NEURON.
func realNeuron(t *testing.T) string {
	home := filepath.Dir(filepath.Dir(testenv.Tool(t, "nrnivmodl")))
	if !(neuron{bin: filepath.Join(home, "bin")}).inVirtualEnvironment() {
		testenv.Skip(t, "NEURON is not in a virtual environment; run `make tools`")
	}
	return home
}

// systemNeuron returns a prefix with the real programs and no Python, as a system's package has them.
func systemNeuron(t *testing.T) string {
	prefix := t.TempDir()
	link := filepath.Join(prefix, "real") // a plain path, wherever the checkout is
	if err := os.Symlink(realNeuron(t), link); err != nil {
		t.Fatal(err)
	}
	for _, name := range []string{"nrnivmodl", "nrniv"} {
		write(t, filepath.Join(prefix, "bin", name), fmt.Sprintf("#!/bin/sh\nexec %s/bin/python %[1]s/bin/%s \"$@\"", link, name))
	}
	return prefix
}

func TestRealNeuron(t *testing.T) {
	environment, system := realNeuron(t), systemNeuron(t)
	dir := filepath.Join(t.TempDir(), `it's a "$HOME" (é) #1; 50%`)
	write(t, filepath.Join(dir, "ramp.mod"), rampMod)
	write(t, filepath.Join(dir, "stale.mod"), "not NMODL")
	t.Setenv("TMPDIR", dir)
	t.Setenv("PATH", "")

	for name, home := range map[string]string{"python": environment, "nrniv": system} {
		t.Run(name, func(t *testing.T) {
			run := func(script string) (string, error) {
				write(t, filepath.Join(dir, "-a b_nrn.py"), script)
				var output strings.Builder
				err := Run(t.Context(), "neuron", Job{Dir: dir, Files: []string{"-a b_nrn.py", "ramp.mod"}, Output: &output, Home: home})
				return output.String(), err
			}
			if output, err := run(rampScript + "raise SystemExit"); err != nil || !strings.Contains(output, "level 6.000") {
				t.Errorf("got %q, %v; want level 6.000", output, err)
			}
			_, err := run("1 / 0")
			wantError(t, err, "ZeroDivisionError")
			_, err = run("raise SystemExit(4)")
			wantError(t, err, "exited with: 4")
		})
	}
}

func TestUsersOwnNrnivmodlWorksAfterOurs(t *testing.T) {
	job := Job{Dir: t.TempDir(), Files: []string{"m_nrn.py", "ramp.mod"}, Home: systemNeuron(t)}
	write(t, filepath.Join(job.Dir, "m_nrn.py"), rampScript)
	write(t, filepath.Join(job.Dir, "ramp.mod"), rampMod)
	if err := Compile(t.Context(), "neuron", job); err != nil {
		t.Fatal(err)
	}
	write(t, filepath.Join(job.Dir, "ramp.mod"), strings.Replace(rampMod, "= 3", "= 4", 1))
	cmd := exec.Command("sh", "-c", `"$0/bin/nrnivmodl" && "$0/bin/nrniv" -python m_nrn.py`, job.Home)
	cmd.Dir = job.Dir
	if output, err := cmd.CombinedOutput(); err != nil || !bytes.Contains(output, []byte("level 8.000")) {
		t.Errorf("got %s, %v; want level 8.000", output, err)
	}
}

func TestNeuronInstalledUnderAPathWithSpaces(t *testing.T) {
	installed := realNeuron(t)
	job := Job{Dir: t.TempDir(), Files: []string{"m_nrn.py", "ramp.mod"}, Home: filepath.Join(t.TempDir(), "my tools")}
	nrnivmodl, err := os.ReadFile(filepath.Join(installed, "bin", "nrnivmodl"))
	if err != nil {
		t.Fatal(err)
	}
	_, body, _ := strings.Cut(string(nrnivmodl), "\n")
	// pip writes this first line there, although the system cannot start it.
	write(t, filepath.Join(job.Home, "bin", "nrnivmodl"), "#!"+job.Home+"/bin/python\n"+body)
	for _, part := range []string{"bin/python", "lib", "pyvenv.cfg"} {
		if err := os.Symlink(filepath.Join(installed, part), filepath.Join(job.Home, part)); err != nil {
			t.Fatal(err)
		}
	}
	write(t, filepath.Join(job.Dir, "m_nrn.py"), rampScript)
	write(t, filepath.Join(job.Dir, "ramp.mod"), rampMod)
	var output strings.Builder
	job.Output = &output
	if err := Run(t.Context(), "neuron", job); err != nil || !strings.Contains(output.String(), "level 6.000") {
		t.Errorf("got %q, %v; want level 6.000", output.String(), err)
	}
	if library, err := elf.Open(libraries(job.Dir)[0]); err == nil {
		defer library.Close()
		if paths, _ := library.DynString(elf.DT_RUNPATH); len(paths) > 0 {
			t.Errorf("the library searches %q", paths)
		}
	}
}
