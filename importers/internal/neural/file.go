package neural

import (
	"bytes"
	"errors"
	"maps"
	"math"
	"os"
	"slices"
	"strconv"
	"strings"

	"github.com/beevik/etree"

	"lemshub/core/diag"
	"lemshub/core/xmlread"
	"lemshub/importers/internal/job"
)

// Files opens the files of one import, each once.
type Files struct {
	*job.Report
	Sources []string // the paths of all that were read

	folders []string
	reading xmlread.Options
	opened  []*File
}

// File is an XML file, with the means to report what is wrong in it.
type File struct {
	*Files
	*xmlread.Document
	info os.FileInfo
}

// OpenMain starts an import from its main file.
func OpenMain(main *xmlread.Document, reading xmlread.Options, folders []string) *File {
	files := &Files{Report: &job.Report{}, Sources: []string{main.File.Path}, folders: folders, reading: reading}
	info, _ := os.Stat(main.File.Path) // without it the file is only read a second time
	return files.add(main, info)
}

func (files *Files) add(doc *xmlread.Document, info os.FileInfo) *File {
	files.WarnOf(doc)
	f := &File{files, doc, info}
	files.opened = append(files.opened, f)
	return f
}

// Open returns the XML file that an attribute names, or nil after a fault.
func (f *File) Open(e *etree.Element, attribute string) *File {
	path, info := f.locate(e, attribute)
	if info == nil {
		return nil
	}
	if known := find(f.opened, func(other *File) bool { return os.SameFile(other.info, info) }); known != nil {
		return known
	}
	data, ok := f.read(path, e, attribute)
	if !ok {
		return nil
	}
	doc, err := xmlread.Parse(&diag.File{Path: path, IncludedAt: f.At(e, attribute)}, data, f.reading)
	if fault, ok := errors.AsType[*diag.Message](err); ok {
		f.Add(fault)
		return nil
	}
	return f.add(doc, info)
}

// Bytes returns the content of the file that an attribute names.
func (f *File) Bytes(e *etree.Element, attribute string) (data []byte, ok bool) {
	path, info := f.locate(e, attribute)
	if info == nil {
		return nil, false
	}
	return f.read(path, e, attribute)
}

func (f *File) locate(e *etree.Element, attribute string) (path string, info os.FileInfo) {
	reference := f.Required(e, attribute)
	path, info, fault := job.Locate(reference, f.At(e, attribute), f.folders)
	if fault != nil && reference != "" {
		f.Add(fault)
	}
	return path, info
}

func (f *File) read(path string, e *etree.Element, attribute string) ([]byte, bool) {
	data, fault := job.ReadFile(path, f.At(e, attribute))
	if fault != nil {
		f.Add(fault)
		return nil, false
	}
	if !slices.Contains(f.Sources, path) {
		f.Sources = append(f.Sources, path)
	}
	return data, true
}

// At is the position of an attribute's value, or of the element if the attribute is "" or absent.
func (f *File) At(e *etree.Element, attribute string) diag.Pos {
	if attribute == "" {
		return f.Pos(e)
	}
	return xmlread.ValuePos(f.Pos(e), attribute, 0)
}

// within is the position of a byte of an element's text.
func (f *File) within(e *etree.Element, offset int) diag.Pos {
	pos, text := f.Pos(e), f.File.Text
	at := pos.Offset + bytes.IndexByte(text[pos.Offset:], '>') + 1
	for ; offset > 0 && at < len(text); offset-- {
		if text[at] == '&' {
			at += max(bytes.IndexByte(text[at:], ';'), 0)
		}
		at++
	}
	return diag.Pos{File: pos.File, Offset: at}
}

// Fail reports a fault in an attribute, or in the element if the attribute is "".
func (f *File) Fail(e *etree.Element, attribute, format string, args ...any) *diag.Message {
	return f.Errorf(f.At(e, attribute), format, args...)
}

// Attribute returns the first of these attributes that the element has, without white space around it, or "".
func Attribute(e *etree.Element, names ...string) string {
	for _, name := range names {
		if a := e.SelectAttr(name); a != nil {
			return strings.TrimSpace(a.Value)
		}
	}
	return ""
}

// Text returns an element's text, without white space around it.
func Text(e *etree.Element) string { return strings.TrimSpace(e.Text()) }

// Required is Attribute, with a fault if there is none.
func (f *File) Required(e *etree.Element, names ...string) string {
	value := Attribute(e, names...)
	if value == "" {
		f.Fail(e, "", "<%s> has no %s", e.Tag, names[0]).Hintf(`add %s="…"`, names[0])
	}
	return value
}

// Named looks up what an attribute names. The result is nil after a fault.
func Named[T any](f *File, e *etree.Element, attribute, what string, known map[string]*T) *T {
	name := f.Required(e, attribute)
	if known[name] == nil && name != "" {
		f.Fail(e, attribute, "there is no %s %q", what, name).Hintf("%s", diag.Suggest(name, slices.Sorted(maps.Keys(known)), "define it, or name another"))
	}
	return known[name]
}

// Children returns an element's children, which must have one of these space-separated names. Annotations are left out.
func (f *File) Children(e *etree.Element, names string) []*etree.Element {
	var children []*etree.Element
	for child := range e.ChildElementsSeq() {
		switch {
		case hasWord(names, child.Tag):
			children = append(children, f.Expand(child)...)
		case !hasWord("Annotation Annotations", child.Tag):
			known := strings.Fields(names)
			f.Fail(child, "", "<%s> cannot stand in <%s>", child.Tag, e.Tag).
				Hintf("%s", diag.Suggest(child.Tag, known, "it may hold "+strings.Join(append(known, "annotations"), ", ")))
		}
	}
	return children
}

func hasWord(words, word string) bool { return strings.Contains(" "+words+" ", " "+word+" ") }

// One returns the only child that has one of these space-separated names, or nil after a fault.
func (f *File) One(e *etree.Element, names string) *etree.Element {
	found := f.Optional(e, names)
	if found == nil {
		f.Fail(e, "", "<%s> has no <%s>", e.Tag, strings.ReplaceAll(names, " ", "> or <")).Hintf("add one")
	}
	return found
}

// Optional is One, for a child that may be absent.
func (f *File) Optional(e *etree.Element, names string) (found *etree.Element) {
	for child := range e.ChildElementsSeq() {
		switch {
		case !hasWord(names, child.Tag):
		case found == nil:
			found = child
		default:
			f.Fail(child, "", "<%s> has a <%s> already", e.Tag, found.Tag).Hintf("keep one of the two")
		}
	}
	return found
}

// Number reads an attribute that must be there, or the element's text if the attribute is "".
func (f *File) Number(e *etree.Element, attribute string) float64 {
	if attribute == "" {
		return f.ParseNumber(Text(e), e, "")
	}
	if text := f.Required(e, attribute); text != "" {
		return f.ParseNumber(text, e, attribute)
	}
	return 0
}

// NumberOr reads an attribute that may be absent.
func (f *File) NumberOr(e *etree.Element, attribute string, fallback float64) float64 {
	if Attribute(e, attribute) == "" {
		return fallback
	}
	return f.Number(e, attribute)
}

// ParseNumber reads a finite number that came from an attribute or element.
func (f *File) ParseNumber(text string, e *etree.Element, attribute string) float64 {
	value, err := strconv.ParseFloat(text, 64)
	if err == nil && !math.IsNaN(value) && !math.IsInf(value, 0) {
		return value
	}
	f.Fail(e, attribute, "%q is not a number", text).Hintf("%s", job.NumberHint(text, "write a finite number such as 1.5e-3, without a unit"))
	return 0
}

// SizeAtMost bounds a population, and so every list that has an entry for each of its members.
const SizeAtMost = 10_000_000

// Count reads a whole number from 0 up to a limit, as Number does.
func (f *File) Count(e *etree.Element, attribute string, limit int) int {
	value := f.Number(e, attribute)
	if !IsIndex(value, limit+1) {
		f.Fail(e, attribute, "%.10g is not a whole number from 0 to %d", value, limit).Hintf("give one within that limit")
		return 0
	}
	return int(value)
}

// IsIndex reports whether a number can index a list of that size.
func IsIndex(value float64, size int) bool {
	return value >= 0 && value < float64(size) && value == math.Trunc(value)
}
