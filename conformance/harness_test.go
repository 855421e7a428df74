package conformance_test

import (
	"errors"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"lemshub/conformance/testenv"
	"lemshub/conformance/tools"
	"lemshub/conformance/verify"
	"lemshub/core"
	"lemshub/core/lems"
	"lemshub/core/system"
	"lemshub/exporters"
	"lemshub/importers"
)

// subject is a model, lowered.
type subject struct {
	model *lems.Model
	sys   *system.System
}

// writeModel saves a generated model under a name.
func writeModel(t *testing.T, name, text string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), name)
	if err := os.WriteFile(path, []byte(text), 0o666); err != nil {
		t.Fatal(err)
	}
	return path
}

func load(t *testing.T, path string) subject {
	t.Helper()
	model, err := core.Load(path, core.LoadOptions{})
	return lower(t, model, err)
}

// fixture loads a file of testdata, after replacing each old text by the new one that follows it.
func fixture(t *testing.T, name string, edits ...string) subject {
	t.Helper()
	data, err := os.ReadFile(filepath.Join("testdata", name))
	if err != nil {
		t.Fatal(err)
	}
	text := string(data)
	for pair := range slices.Chunk(edits, 2) {
		if !strings.Contains(text, pair[0]) {
			t.Fatalf("%s has no %q", name, pair[0])
		}
		text = strings.ReplaceAll(text, pair[0], pair[1])
	}
	return load(t, writeModel(t, filepath.Base(name), text))
}

// The shared fixtures get a step that puts no row on a jump, where either side would be right.
func cellsFixture(t *testing.T) subject {
	return fixture(t, "neuron/cells.xml", `length="50ms" step="0.0005ms"`, `length="20ms" step="0.0371ms"`,
		`spikeThresh value="0mV"`, `spikeThresh value="-1mV"`) // libRoadRunner would restart where the GHK law is 0/0
}

func networkFixture(t *testing.T, edits ...string) subject {
	return fixture(t, "neuron/network.xml", append(edits, `step="0.001ms"`, `step="0.0371ms"`)...)
}

func importedCase(t *testing.T, path string, options importers.Options) subject {
	t.Helper()
	imported, err := importers.Import(path, options)
	if err != nil {
		t.Fatal(err)
	}
	model, err := imported.Load()
	return lower(t, model, err)
}

func lower(t *testing.T, model *lems.Model, err error) subject {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
	sys, err := system.Lower(model, system.Options{})
	if err != nil {
		t.Fatal(err)
	}
	return subject{model, sys}
}

func (c subject) export(t *testing.T, to string) *exporters.Result {
	t.Helper()
	return c.exportWith(t, to, exporters.Options{Dir: filepath.Join(t.TempDir(), "it's here")})
}

func (c subject) exportWith(t *testing.T, to string, options exporters.Options) *exporters.Result {
	t.Helper()
	result, err := exporters.ExportSystem(t.Context(), c.model, c.sys, to, options)
	if err != nil {
		t.Fatal(err)
	}
	return result
}

func (c subject) mustRefuse(t *testing.T, to, why string) {
	t.Helper()
	dir := filepath.Join(t.TempDir(), "out")
	_, err := exporters.ExportSystem(t.Context(), c.model, c.sys, to, exporters.Options{Dir: dir})
	if _, refused := errors.AsType[*exporters.Refusal](err); !refused || !strings.Contains(err.Error(), why) || !strings.Contains(err.Error(), c.model.Path+":") {
		t.Errorf("got %v, want a refusal of %s with its place", err, why)
	}
	if _, err := os.Stat(dir); err == nil {
		t.Error("a refused export left a folder")
	}
}

// runExport runs an export in its tool, and returns the folder of the results. What the tool prints goes to output,
// which may be nil.
func runExport(t *testing.T, to string, export *exporters.Result, output io.Writer) (string, error) {
	t.Helper()
	testenv.UseTools(t)
	job := tools.Job{Dir: filepath.Dir(export.Files[0]), Files: export.Files, Output: output, Timeout: 5 * time.Minute}
	err := tools.Run(t.Context(), to, job)
	if missing, ok := errors.AsType[*tools.MissingError](err); ok {
		testenv.Skip(t, missing.Error())
	}
	return job.Dir, err
}

func mustRunExport(t *testing.T, to string, export *exporters.Result) string {
	t.Helper()
	dir, err := runExport(t, to, export, nil)
	if err != nil {
		t.Fatal(err)
	}
	return dir
}

func (c subject) mustRunAndAgree(t *testing.T, to string, export *exporters.Result) {
	t.Helper()
	c.mustAgree(t, mustRunExport(t, to, export))
}

// mustVerify returns the outcome for each target, all of which must agree.
func (c subject) mustVerify(t *testing.T, options verify.Options) []verify.Outcome {
	t.Helper()
	report, err := verify.Verify(t.Context(), c.model, options)
	if err != nil {
		t.Fatal(err)
	}
	for _, o := range report.Outcomes {
		if o.Verdict != verify.Agrees {
			t.Errorf("%s: %s: %s", o.Target, o.Verdict, o.Reason)
		}
	}
	return report.Outcomes
}

// simulate returns the folder of the exact method's results.
func (c subject) simulate(t *testing.T) string {
	t.Helper()
	dir := t.TempDir()
	if _, err := core.Simulate(t.Context(), c.sys, core.SimulateOptions{Method: "adaptive", RelTolerance: 1e-10, Dir: dir}); err != nil {
		t.Fatal(err)
	}
	return dir
}
