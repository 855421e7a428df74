package exporters

import (
	"context"
	"errors"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"lemshub/core/diag"
	"lemshub/core/lems"
	"lemshub/core/system"
	"lemshub/exporters/internal/target"
)

// files makes a file of each name, holding "new".
func files(names ...string) []target.File {
	var made []target.File
	for _, name := range names {
		made = append(made, target.File{Name: name, Data: []byte("new")})
	}
	return made
}

func format(name string, fault error, features ...system.Feature) target.Target {
	return target.Target{Name: name, Features: features, Build: func(target.Input) (target.Output, error) {
		return target.Output{Files: files("out.txt")}, fault
	}}
}

func line(n int) diag.Pos {
	return diag.Pos{File: &diag.File{Path: "m.xml", Text: []byte(strings.Repeat("x\n", 9))}, Offset: 2 * (n - 1)}
}

// inputUsing has each feature on a line of its own.
func inputUsing(features ...system.Feature) target.Input {
	sys := &system.System{}
	for i, feature := range features {
		sys.Features = append(sys.Features, system.FeatureUse{Feature: feature, Pos: line(i + 1)})
	}
	return target.Input{Model: &lems.Model{}, System: sys}
}

func folderWith(t *testing.T, names ...string) string {
	dir := t.TempDir()
	for _, name := range names {
		if err := os.WriteFile(filepath.Join(dir, name), []byte("old"), 0o666); err != nil {
			t.Fatal(err)
		}
	}
	return dir
}

// wantContents checks all that is in dir. A folder's content is "/".
func wantContents(t *testing.T, dir string, want map[string]string) {
	t.Helper()
	got := map[string]string{}
	err := fs.WalkDir(os.DirFS(dir), ".", func(path string, entry fs.DirEntry, err error) error {
		if err != nil || path == "." {
			return err
		}
		data := []byte("/")
		if !entry.IsDir() {
			data, err = os.ReadFile(filepath.Join(dir, path))
		}
		got[path] = string(data)
		return err
	})
	if err != nil || !maps.Equal(got, want) {
		t.Errorf("the folder holds %q (%v), want %q", got, err, want)
	}
}

func TestRefusalNamesFeaturesAndTargetsThatReallyTakeTheModel(t *testing.T) {
	all := system.AllFeatures()
	formats := registry{
		format("smooth", nil, system.Populations),
		format("able", nil, all...),
		format("limited", target.Unsupported{{What: "a loop", Pos: line(7)}, {What: "a knot", Pos: line(8)}}, all...),
		format("broken", errors.New("fault"), all...),
	}
	for i, reasons := range map[int][]string{
		0: {"m.xml:1:1: target smooth cannot represent regimes", "m.xml:3:1: target smooth cannot represent connection delays"},
		2: {"m.xml:7:1: target limited cannot represent a loop", "m.xml:8:1: target limited cannot represent a knot"},
	} {
		dir := t.TempDir()
		_, err := formats.export(t.Context(), formats[i], inputUsing(system.Regimes, system.Populations, system.Delays), filepath.Join(dir, "out"))
		refusal, ok := errors.AsType[*Refusal](err)
		if !ok || len(refusal.Reasons) != 2 || !slices.Equal(refusal.Alternatives, []string{"able"}) {
			t.Fatalf("got %v, want a refusal with two reasons that points to able", err)
		}
		for _, want := range append(reasons, "take this model: able") {
			if !strings.Contains(err.Error(), want) {
				t.Errorf("no %q in:\n%v", want, err)
			}
		}
		wantContents(t, dir, nil)
	}
}

func TestFeatureThatNobodyDeclaredIsRefused(t *testing.T) {
	formats := registry{format("a", nil, system.AllFeatures()...), format("b", nil, system.AllFeatures()...)}
	_, err := formats.export(t.Context(), formats[0], inputUsing("a novelty"), t.TempDir())
	if _, ok := errors.AsType[*Refusal](err); !ok || !strings.Contains(err.Error(), "No other target") {
		t.Errorf("got %v, want a refusal without alternatives", err)
	}
}

func TestFailedOrInterruptedBuildWritesNothing(t *testing.T) {
	dir, fault := t.TempDir(), errors.New("fault")
	if _, err := (registry{}).export(t.Context(), format("a", fault), inputUsing(), dir); err != fault {
		t.Errorf("got %v, want the builder's error", err)
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := (registry{}).export(ctx, format("a", nil), inputUsing(), dir); err != context.Canceled {
		t.Errorf("got %v, want the context's error", err)
	}
	wantContents(t, dir, nil)
}

func TestWriteCreatesFoldersAndReplacesFiles(t *testing.T) {
	dir := folderWith(t, "a", "other")
	for _, to := range []string{dir, filepath.Join(dir, "x", "y z")} {
		paths, err := writeAll(to, files("b", "a"), nil)
		if want := []string{filepath.Join(to, "b"), filepath.Join(to, "a")}; err != nil || !slices.Equal(paths, want) {
			t.Fatalf("got %q, %v; want %q", paths, err, want)
		}
	}
	wantContents(t, dir, map[string]string{
		"a": "new", "b": "new", "other": "old", "x": "/", "x/y z": "/", "x/y z/a": "new", "x/y z/b": "new",
	})
}

func TestUnchangedFileKeepsItsTimeStamp(t *testing.T) {
	dir, then := folderWith(t, "a"), time.Unix(1e9, 0)
	path := filepath.Join(dir, "a")
	if err := os.Chtimes(path, then, then); err != nil {
		t.Fatal(err)
	}
	if _, err := writeAll(dir, append(files("b"), target.File{Name: "a", Data: []byte("old")}), nil); err != nil {
		t.Fatal(err)
	}
	if info, err := os.Stat(path); err != nil || !info.ModTime().Equal(then) {
		t.Errorf("the file was written again (%v)", err)
	}
}

func TestFailedWriteLeavesTheDiskAsItWas(t *testing.T) {
	for cause, last := range map[string]string{
		"model's own files":     "model.xml",
		"is not a plain file":   "folder",
		"not a plain file name": "../escape",
		"two files":             "a",
		"cannot write":          strings.Repeat("long", 100), // fails only when the others are in place
	} {
		dir := folderWith(t, "a", "model.xml")
		if err := os.Mkdir(filepath.Join(dir, "folder"), 0o777); err != nil {
			t.Fatal(err)
		}
		_, err := writeAll(dir, files("a", "b", last), []string{dir + "/folder/../model.xml"})
		if err == nil || !strings.Contains(err.Error(), cause) {
			t.Errorf("got %v, want %q", err, cause)
		}
		wantContents(t, dir, map[string]string{"a": "old", "model.xml": "old", "folder": "/"})
	}
}

func TestFailedWriteRemovesTheFoldersThatItMade(t *testing.T) {
	dir := t.TempDir()
	if _, err := writeAll(filepath.Join(dir, "x", "y"), files("a", strings.Repeat("long", 100)), nil); err == nil {
		t.Error("a name that is too long was written")
	}
	wantContents(t, dir, nil)
}
