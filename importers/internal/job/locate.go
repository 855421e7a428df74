package job

import (
	"cmp"
	"errors"
	"io/fs"
	"net/url"
	"os"
	"path/filepath"
	"strings"

	"lemshub/core/diag"
)

// Locate finds the file that a reference in another file names: beside that file, then in the folders. A URL is never
// fetched, but its path is looked for there, with ever fewer of its leading folders; so is a path from another
// machine.
func Locate(reference string, at diag.Pos, folders []string) (path string, info os.FileInfo, fault *diag.Message) {
	folders = append([]string{filepath.Dir(at.File.Path)}, folders...)
	for _, name := range spellings(reference) {
		for _, folder := range folders {
			if path = filepath.FromSlash(name); !filepath.IsAbs(path) {
				path = filepath.Join(folder, path)
			}
			if info, err := os.Stat(path); err == nil && info.Mode().IsRegular() {
				return path, info, nil
			}
		}
	}
	return "", nil, diag.Errorf(at, "cannot find the file %q", reference).
		Hintf("put it beside this one, or name its folder with -I; nothing is fetched from a network")
}

// ReadFile reads a file that is named at a position.
func ReadFile(path string, at diag.Pos) ([]byte, *diag.Message) {
	data, err := os.ReadFile(path)
	if err == nil {
		return data, nil
	}
	hint := "check the file's name and folder"
	if errors.Is(err, fs.ErrPermission) {
		hint = "check the file's permissions"
	}
	return nil, diag.Errorf(at, "cannot read %s: %v", path, cmp.Or(errors.Unwrap(err), err)).Hintf("%s", hint)
}

// spellings lists the paths that a reference may stand for, the likeliest first.
func spellings(reference string) []string {
	path := strings.ReplaceAll(reference, `\`, "/")
	names := []string{reference, path}
	if address, err := url.Parse(path); err == nil {
		if path = address.Path; address.Opaque != "" { // as in file:name.xml
			path, _ = url.PathUnescape(address.Opaque)
		}
		if address.Scheme == "" || address.Scheme == "file" {
			names = append(names, path)
		}
	}
	for more := true; more; {
		if _, path, more = strings.Cut(path, "/"); more && !strings.HasPrefix(path, "/") {
			names = append(names, path)
		}
	}
	return names
}
