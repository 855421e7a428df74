package main

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"

	"lemshub/conformance/testenv"
)

func TestMain(m *testing.M) {
	testscript.Main(m, map[string]func(){"jnml": main})
}

// TestTranscripts runs each file in testdata: commands, what they must print and leave, then the files they start with.
func TestTranscripts(t *testing.T) {
	testscript.Run(t, transcripts(t, "testdata"))
}

func TestTranscriptsWithNeuron(t *testing.T) {
	home := filepath.Dir(filepath.Dir(testenv.Tool(t, "nrnivmodl")))
	testscript.Run(t, transcripts(t, "testdata/neuron", "NEURON_HOME="+home))
}

func transcripts(t *testing.T, dir string, variables ...string) testscript.Params {
	jnml, err := exec.LookPath("jnml")
	if err != nil {
		t.Fatal(err)
	}
	variables = append(variables, "JNML="+jnml, "EXAMPLES="+filepath.Join(testenv.Root(t), "examples"))
	return testscript.Params{
		Dir: dir,
		Setup: func(env *testscript.Env) error {
			env.Vars = append(env.Vars, variables...)
			return nil
		},
		Cmds: map[string]func(*testscript.TestScript, bool, []string){
			"status": statusCommand, "holds": holdsCommand, "near": nearCommand, "edit": editCommand,
		},
	}
}

// status N COMMAND...: the command ends with exit status N.
func statusCommand(ts *testscript.TestScript, _ bool, args []string) {
	status, err := 0, ts.Exec(args[1], args[2:]...)
	if exit, ok := errors.AsType[*exec.ExitError](err); ok {
		status, err = exit.ExitCode(), nil
	}
	ts.Check(err)
	if strconv.Itoa(status) != args[0] {
		ts.Fatalf("exit status %d, want %s", status, args[0])
	}
}

// holds DIR NAME...: the folder holds these files and folders, and no others.
func holdsCommand(ts *testscript.TestScript, _ bool, args []string) {
	names, err := fs.Glob(os.DirFS(ts.MkAbs(args[0])), "*")
	ts.Check(err)
	names = slices.DeleteFunc(names, func(name string) bool { return name == ".tmp" }) // testscript's own
	if !slices.Equal(names, slices.Sorted(slices.Values(args[1:]))) {
		ts.Fatalf("the folder holds %q", names)
	}
}

// near FILE ROW COLUMN VALUE TOLERANCE: a number in a table, with rows and columns counted from 0.
func nearCommand(ts *testscript.TestScript, _ bool, args []string) {
	var row, column int
	var want, tolerance float64
	_, err := fmt.Sscan(strings.Join(args[1:], " "), &row, &column, &want, &tolerance)
	ts.Check(err)
	rows := strings.Split(ts.ReadFile(args[0]), "\n")
	if row >= len(rows) || column >= len(strings.Fields(rows[row])) {
		ts.Fatalf("there is no such cell")
	}
	got, err := strconv.ParseFloat(strings.Fields(rows[row])[column], 64)
	ts.Check(err)
	if !(math.Abs(got-want) <= tolerance) {
		ts.Fatalf("got %g", got)
	}
}

// edit FROM TO OLD NEW: copies a file, with the one place that reads OLD changed.
func editCommand(ts *testscript.TestScript, _ bool, args []string) {
	text := ts.ReadFile(args[0])
	if n := strings.Count(text, args[2]); n != 1 {
		ts.Fatalf("%q stands %d times in the file", args[2], n)
	}
	ts.Check(os.WriteFile(ts.MkAbs(args[1]), []byte(strings.Replace(text, args[2], args[3], 1)), 0o666))
}

func TestPanicAndInterruptEndInAShortMessage(t *testing.T) {
	t.Setenv("LEMSHUB_TRACE", "")
	for want, work := range map[string]func() error{
		"jnml: internal error: oh dear\n": func() error { panic("oh dear") },
		"jnml: interrupted\n":             func() error { return fmt.Errorf("stepping: %w", context.Canceled) },
	} {
		var stderr strings.Builder
		status := console{err: &stderr}.statusOf(work)
		if got := stderr.String(); status != exitFailed || !strings.HasPrefix(got, want) || strings.Count(got, "\n") > 2 {
			t.Errorf("status %d and %q, want 1 and %q", status, got, want)
		}
	}
}
