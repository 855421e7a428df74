package lems

import (
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"lemshub/core/diag"
)

// searchPath lists the folders in which a file's includes are looked for.
func (s *sources) searchPath(from *diag.File) []string {
	var folders []string
	if !from.Builtin {
		folders = append(folders, filepath.Dir(from.Path))
	}
	folders = append(folders, s.folders[0], ".")
	for _, folder := range slices.Backward(s.folders) {
		folders = append(folders, folder)
	}
	var distinct []string
	for _, folder := range append(folders, s.options.IncludeDirs...) {
		if !slices.Contains(distinct, folder) {
			distinct = append(distinct, folder)
		}
	}
	return distinct
}

func (s *sources) locate(name string, from *diag.File) (location, bool) {
	slashed := strings.ReplaceAll(name, `\`, "/")
	folder, base := path.Split(slashed)
	if from.Builtin && folder != "" {
		return location{name, true}, s.inLibrary(name) // a part of a library file, which nothing overrides
	}
	folders := s.searchPath(from)
	// jLEMS drops the spaces from a name, so a model may name a file with more spaces than it has.
	for _, spelling := range slices.Compact([]string{name, slashed, strings.ReplaceAll(slashed, " ", "")}) {
		for _, folder := range folders {
			candidate := filepath.Join(folder, spelling)
			if filepath.IsAbs(spelling) {
				candidate = spelling
			}
			if info, err := os.Stat(candidate); err == nil && info.Mode().IsRegular() {
				return location{path: candidate}, true
			}
		}
	}
	if folder != "" && folder != "./" && path.Base(folder) != "NeuroML2CoreTypes" || !s.inLibrary(base) {
		return location{}, false
	}
	if s.local[base] != "" {
		return location{path: s.local[base]}, true
	}
	if folder != "" {
		return s.locate(base, from) // a local copy overrides the library by any of its names
	}
	return location{base, true}, true
}

func (s *sources) inLibrary(name string) bool {
	if s.options.Library == nil {
		return false
	}
	info, err := fs.Stat(s.options.Library, name)
	return err == nil && !info.IsDir()
}

func (s *sources) notFound(name string, at diag.Pos) *diag.Message {
	if strings.Contains(name, "://") {
		return diag.Errorf(at, "cannot include %s: nothing is fetched from a network", name).Hintf("download the file, and include it by its path")
	}
	folder, base := path.Split(name)
	var known []string
	entries, _ := os.ReadDir(filepath.Join(filepath.Dir(at.File.Path), folder))
	if s.options.Library != nil && folder == "" {
		builtin, _ := fs.ReadDir(s.options.Library, ".")
		entries = append(entries, builtin...)
	}
	for _, entry := range entries {
		known = append(known, entry.Name())
	}
	hint := "correct the path, or add the file's folder with -I (searched: " + strings.Join(s.searchPath(at.File), ", ") + ")"
	if isNear(base, known) {
		hint = diag.Suggest(base, known, "") + " If not, " + hint
	}
	return diag.Errorf(at, "cannot find the included file %q", name).Hintf("%s", hint)
}
