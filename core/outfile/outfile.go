// Package outfile writes a file whole or not at all, and tells an output from the inputs.
package outfile

import (
	"errors"
	"fmt"
	"io/fs"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
)

// Replace leaves an earlier file as it is unless the new one is complete. It creates a missing folder.
func Replace(path string, data []byte) error {
	defer Hold()()
	err := replace(path, data)
	if cause := errors.Unwrap(err); cause != nil { // without the temporary file's name
		return &fs.PathError{Op: "cannot write", Path: path, Err: cause}
	}
	return err
}

func replace(path string, data []byte) error {
	if info, err := os.Stat(path); err == nil && !info.Mode().IsRegular() { // a device or pipe must stay what it is
		return os.WriteFile(path, data, 0o666)
	}
	if target, err := filepath.EvalSymlinks(path); err == nil {
		path = target
	}
	if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
		return err
	}
	temporary := filepath.Join(filepath.Dir(path), fmt.Sprintf(".jnml-%x.part", rand.Uint64()))
	defer os.Remove(temporary)
	if err := os.WriteFile(temporary, data, 0o666); err != nil {
		return err
	}
	return os.Rename(temporary, path)
}

// IsAmong reports whether a path leads to one of some files, under whatever name or link.
func IsAmong(path string, files []string) bool {
	existing, err := os.Stat(path)
	return err == nil && slices.ContainsFunc(files, func(file string) bool {
		info, err := os.Stat(file)
		return err == nil && os.SameFile(existing, info)
	})
}
