package record

import (
	"errors"
	"fmt"
	"io/fs"
	"math/rand/v2"
	"os"
	"path/filepath"

	"lemshub/core/diag"
	"lemshub/core/outfile"
)

// file is written under a temporary name, so that a run that fails leaves earlier results whole.
type file struct {
	index   int // among the run's files
	path    string
	pos     diag.Pos
	handle  *os.File
	inPlace bool   // a device or pipe, which cannot be replaced
	remove  func() // the temporary file
	err     error
}

func create(path string, pos diag.Pos) (*file, error) {
	f := &file{path: path, pos: pos}
	if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
		return nil, f.explain(err)
	}
	var err error
	if info, statErr := os.Stat(path); statErr == nil && !info.Mode().IsRegular() {
		f.inPlace = true
		f.handle, err = os.OpenFile(path, os.O_WRONLY, 0)
	} else {
		temporary := filepath.Join(filepath.Dir(f.destination()), fmt.Sprintf(".jnml-%x.part", rand.Uint64()))
		f.remove = outfile.Scratch(temporary)
		f.handle, err = os.OpenFile(temporary, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	}
	if err != nil {
		return nil, f.explain(err)
	}
	return f, nil
}

// destination follows symbolic links, which renaming would otherwise replace.
func (f *file) destination() string {
	if resolved, err := filepath.EvalSymlinks(f.path); err == nil {
		return resolved
	}
	return f.path
}

func (f *file) explain(err error) error {
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		err = pathErr.Err
	}
	return diag.Errorf(f.pos, "cannot write %s: %v", f.path, err).Hintf("choose another file name, or run in a folder that can be written")
}

func (f *file) write(text []byte) {
	if len(text) == 0 || f.err != nil {
		return
	}
	if _, err := f.handle.Write(text); err != nil {
		f.err = f.explain(err)
	}
}

func (f *file) close() error {
	if err := f.handle.Close(); err != nil && f.err == nil {
		f.err = f.explain(err)
	}
	return f.err
}

func (f *file) commit() error {
	if f.inPlace {
		return nil
	}
	if err := os.Rename(f.handle.Name(), f.destination()); err != nil {
		return f.explain(err)
	}
	f.remove()
	return nil
}

// discard removes what is not committed.
func (f *file) discard() {
	f.handle.Close()
	if !f.inPlace {
		f.remove()
	}
}
