package robust

import (
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"lemshub/core"
	"lemshub/core/diag"
	"lemshub/core/lems"
	"lemshub/core/system"
	"lemshub/importers"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// files are the texts of a model, by their paths.
type files map[string]string

func readFolder(dir string) files {
	all := files{}
	for _, pattern := range []string{"*.*", "*/*.*"} {
		for _, name := range must(fs.Glob(os.DirFS(dir), pattern)) {
			all[name] = string(must(os.ReadFile(filepath.Join(dir, name))))
		}
	}
	return all
}

// save writes the files into a new folder, and returns the path of one of them.
func (all files) save(t *testing.T, main string) string {
	t.Helper()
	dir := filepath.Join(t.TempDir(), "mes modèles")
	for name, text := range all {
		path := filepath.Join(dir, name)
		if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
			t.Fatal(err)
		}
		if err := os.WriteFile(path, []byte(text), 0o666); err != nil {
			t.Fatal(err)
		}
	}
	return filepath.Join(dir, main)
}

// load reads a model of any format, and returns the warnings too.
func load(path string, options importers.Options) (*lems.Model, diag.List, error) {
	if _, foreign := importers.Detect(must(os.ReadFile(path))); !foreign {
		model, err := core.Load(path, core.LoadOptions{})
		if err != nil {
			return nil, nil, err
		}
		return model, model.Warnings, nil
	}
	imported, err := importers.Import(path, options)
	if err != nil {
		return nil, nil, err
	}
	model, err := imported.Load()
	return model, imported.Warnings, err
}

// recording is the rows of a run, each with its time first, and its events as file, source and time.
type recording struct{ rows, events [][]float64 }

func (r *recording) Row(t float64, values []float64) error {
	r.rows = append(r.rows, slices.Concat([]float64{t}, values))
	return nil
}

func (r *recording) Event(file, source int, t float64) {
	r.events = append(r.events, []float64{float64(file), float64(source), t})
}

func simulate(t *testing.T, model *lems.Model, options core.SimulateOptions) *recording {
	t.Helper()
	r := &recording{}
	sys, err := system.Lower(model, system.Options{})
	if err == nil {
		_, err = core.Stream(t.Context(), sys, r, options)
	}
	if err != nil {
		t.Fatal(err)
	}
	if len(r.rows) < 2 || slices.Equal(r.rows[0][1:], r.rows[len(r.rows)-1][1:]) {
		t.Fatal("nothing that is recorded changes")
	}
	return r
}
