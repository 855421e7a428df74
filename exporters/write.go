package exporters

import (
	"bytes"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"

	"lemshub/core/outfile"
	"lemshub/exporters/internal/target"
)

// writeAll puts every file into dir, or none, and returns their absolute paths. It never replaces one of the sources.
func writeAll(dir string, files []target.File, sources []string) ([]string, error) {
	dir, err := filepath.Abs(dir)
	if err != nil {
		return nil, err
	}
	paths := make([]string, len(files))
	var changed []target.File
	for i, file := range files {
		paths[i] = filepath.Join(dir, file.Name)
		if !filepath.IsLocal(file.Name) || filepath.Base(file.Name) != file.Name {
			return nil, fmt.Errorf("cannot export: %q is not a plain file name", file.Name)
		}
		if slices.Contains(paths[:i], paths[i]) {
			return nil, fmt.Errorf("cannot export: two files would be named %q", file.Name)
		}
		if err := checkReplaceable(paths[i], sources); err != nil {
			return nil, err
		}
		// An unchanged file keeps its time stamp, so that make-like tools do not build it again.
		if old, err := os.ReadFile(paths[i]); err != nil || !bytes.Equal(old, file.Data) {
			changed = append(changed, file)
		}
	}
	if len(changed) == 0 {
		return paths, nil
	}

	defer outfile.Hold()()
	created := missingFolders(dir)
	if err = os.MkdirAll(dir, 0o777); err == nil {
		err = replace(dir, changed)
	}
	if err != nil {
		for _, folder := range created {
			os.Remove(folder)
		}
		return nil, fmt.Errorf("cannot write the export to %s: %w", dir, err)
	}
	return paths, nil
}

func checkReplaceable(path string, sources []string) error {
	existing, err := os.Stat(path)
	if err != nil {
		return nil // nothing is there to lose; if the place is unusable, writing will say why
	}
	if !existing.Mode().IsRegular() {
		return fmt.Errorf("cannot export: %s exists and is not a plain file\n  move it, or export to another folder", path)
	}
	if outfile.IsAmong(path, sources) {
		return fmt.Errorf("cannot export: %s is one of the model's own files\n  rename it, or export to another folder", path)
	}
	return nil
}

// missingFolders lists dir and those above it that do not exist, the deepest first.
func missingFolders(dir string) []string {
	var missing []string
	for ; dir != filepath.Dir(dir); dir = filepath.Dir(dir) {
		if _, err := os.Lstat(dir); !errors.Is(err, fs.ErrNotExist) {
			break
		}
		missing = append(missing, dir)
	}
	return missing
}

// move is one renaming.
type move struct{ from, to string }

// replace writes the files in a staging folder, and only then swaps them for those in dir.
func replace(dir string, files []target.File) error {
	stage, err := os.MkdirTemp(dir, ".jnml-export-")
	if err != nil {
		return err
	}
	var moves []move
	for i, file := range files {
		path, fresh := filepath.Join(dir, file.Name), filepath.Join(stage, fmt.Sprint("new", i))
		if err := os.WriteFile(fresh, file.Data, 0o666); err != nil {
			os.RemoveAll(stage)
			return err
		}
		if _, err := os.Lstat(path); err == nil {
			moves = append(moves, move{path, filepath.Join(stage, fmt.Sprint("old", i))})
		}
		moves = append(moves, move{fresh, path})
	}
	undone, err := moveAll(moves)
	if err != nil && !undone {
		return fmt.Errorf("%w; the earlier files are kept in %s", err, stage)
	}
	os.RemoveAll(stage)
	return err
}

// moveAll makes every move. If one fails, it takes back those before it, and reports whether it could.
func moveAll(moves []move) (undone bool, err error) {
	for i, m := range moves {
		if err := os.Rename(m.from, m.to); err != nil {
			for _, made := range slices.Backward(moves[:i]) {
				if os.Rename(made.to, made.from) != nil {
					return false, err
				}
			}
			return true, err
		}
	}
	return false, nil
}
