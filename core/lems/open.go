package lems

import (
	"bytes"
	"errors"
	"io"
	"io/fs"
	"os"

	"github.com/beevik/etree"

	"lemshub/core/diag"
	"lemshub/core/xmlread"
)

// streamedFrom is the size on disk from which LoadOptions.Lean streams a file.
const streamedFrom = 256 << 10

// opener reads a file's XML, as often as it is asked. An error other than a *diag.Message is the file system's.
type opener func(file *diag.File) (*xmlread.Document, error)

var reading = xmlread.Options{Compact: isComponent, Prose: isProse}

func isComponent(e *etree.Element) bool {
	isRoot := func(e *etree.Element) bool { return e.Parent().Parent() == nil }
	if isRoot(e) {
		return false
	}
	for !isRoot(e.Parent()) {
		e = e.Parent()
	}
	return !definitions[currentTag(e.Tag)].topLevel
}

func fromMemory(data []byte) opener {
	return func(file *diag.File) (*xmlread.Document, error) { return xmlread.Parse(file, data, reading) }
}

// fromDisk keeps the bytes of a file that it does not stream, since a pipe cannot be read again.
func (o LoadOptions) fromDisk() opener {
	var data []byte
	return func(file *diag.File) (doc *xmlread.Document, err error) {
		if info, err := os.Stat(file.Path); o.Lean && err == nil && info.Mode().IsRegular() && info.Size() >= streamedFrom {
			return stream(file, info.Size())
		}
		if data == nil {
			if data, err = os.ReadFile(file.Path); err != nil {
				return nil, err
			}
		}
		return xmlread.Parse(file, data, reading)
	}
}

func stream(file *diag.File, size int64) (*xmlread.Document, error) {
	source, err := os.Open(file.Path)
	if err != nil {
		return nil, err
	}
	defer source.Close()
	return xmlread.Stream(file, io.NewSectionReader(source, 0, size), reading)
}

func (o LoadOptions) fromLibrary(file *diag.File) (*xmlread.Document, error) {
	data, err := fs.ReadFile(o.Library, file.Path)
	if err != nil {
		return nil, err
	}
	options := reading
	if o.Lean {
		options.Defer = "ComponentType"
	}
	return xmlread.Parse(file, data, options)
}

// openFault words an opener's error.
func openFault(file *diag.File, err error) *diag.Message {
	if fault, ok := errors.AsType[*diag.Message](err); ok {
		return fault
	}
	if pathError, ok := errors.AsType[*fs.PathError](err); ok {
		err = pathError.Err
	}
	fault := diag.Errorf(file.IncludedAt, "cannot read %s: %v", file.Path, err)
	if file.IncludedAt.File == nil {
		return fault.Hintf("check the file's name and folder")
	}
	return fault.Hintf("check the file's permissions")
}

// sameText compares two files, either of which may have been streamed.
func sameText(a, b *diag.File) bool {
	for at := 0; ; {
		first, firstStart := a.TextAt(at)
		second, secondStart := b.TextAt(at)
		first, second = first[at-firstStart.Offset:], second[at-secondStart.Offset:]
		n := min(len(first), len(second))
		if n == 0 || !bytes.Equal(first[:n], second[:n]) {
			return len(first)+len(second) == 0
		}
		at += n
	}
}
