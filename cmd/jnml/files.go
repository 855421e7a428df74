package main

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"lemshub/core/diag"
)

// misnamed tells why a name on the command line is no file, with the nearest that is one. It is nil for a file.
func misnamed(path string) error {
	info, err := os.Stat(path)
	switch {
	case err == nil && info.IsDir():
		return diag.Errorf(diag.Pos{}, "cannot read %s: it is a folder", path).Hintf("name a model's file in it")
	case !errors.Is(err, fs.ErrNotExist):
		return nil
	}
	hint := "check the file's name and folder"
	if nearest := nearestFile(path); nearest != "" {
		hint = "did you mean " + nearest + "?"
	}
	return diag.Errorf(diag.Pos{}, "cannot read %s: there is no such file", path).Hintf("%s", hint)
}

// nearestFile finds a file that a missing one's name lacks the ending of, or misspells. It may find none.
func nearestFile(path string) string {
	for _, ending := range []string{".xml", ".nml", ".sbml"} {
		if _, err := os.Stat(path + ending); err == nil {
			return path + ending
		}
	}
	folder, name := filepath.Split(path)
	entries, _ := os.ReadDir(filepath.Clean(folder))
	var names []string
	for _, entry := range entries {
		if !entry.IsDir() {
			names = append(names, entry.Name())
		}
	}
	if _, quoted, found := strings.Cut(diag.Suggest(name, names, ""), `did you mean "`); found {
		return folder + strings.TrimSuffix(quoted, `"?`)
	}
	return ""
}

// expanded replaces each pattern, such as *.nml, by the files that it matches. Windows' shells leave that to the program.
func expanded(names []string) (files []string) {
	for _, name := range names {
		matches, _ := filepath.Glob(name)
		if _, err := os.Stat(name); err == nil || matches == nil {
			matches = []string{name}
		}
		files = append(files, matches...)
	}
	return files
}
