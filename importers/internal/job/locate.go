package job

import (
	"net/url"
	"os"
	"path/filepath"
	"strings"
)

// Locate finds the file that a reference in another file names: beside that file, then in the folders. A URL is never
// fetched, but its path is looked for there, with ever fewer of its leading folders; so is a path from another
// machine. The info is nil if there is no such file.
func Locate(reference, from string, folders []string) (path string, info os.FileInfo) {
	folders = append([]string{filepath.Dir(from)}, folders...)
	for _, name := range spellings(reference) {
		for _, folder := range folders {
			if path = filepath.FromSlash(name); !filepath.IsAbs(path) {
				path = filepath.Join(folder, path)
			}
			if info, err := os.Stat(path); err == nil && info.Mode().IsRegular() {
				return path, info
			}
		}
	}
	return "", nil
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
