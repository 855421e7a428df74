package model

import (
	"errors"
	"os"
	"slices"
	"strconv"
	"strings"

	"github.com/beevik/etree"

	"lemshub/core/diag"
	"lemshub/core/xmlread"
	"lemshub/importers/internal/job"
	"lemshub/importers/internal/sbml/mathml"
)

// Reading is how SBML files are parsed.
var Reading = xmlread.Options{Prose: func(tag string) bool { return tag == "notes" || tag == "annotation" || tag == "message" }}

const packagePrefix = "http://www.sbml.org/sbml/level3/"

// file is one SBML document.
type file struct {
	*reader
	doc            *xmlread.Document
	level, version int
	packages       []string // those that it declares and we do not implement
}

// packageOf returns the name of the package that has this namespace, or "".
func packageOf(namespace string) string {
	rest, found := strings.CutPrefix(namespace, packagePrefix)
	if parts := strings.Split(rest, "/"); found && len(parts) > 1 && parts[1] != "core" {
		return parts[1]
	}
	return ""
}

// open checks a document's level and packages. It returns nil if the document cannot be read further.
func (r *reader) open(doc *xmlread.Document) *file {
	f, root := &file{reader: r, doc: doc}, doc.Root
	r.model.Sources = append(r.model.Sources, doc.File.Path)
	r.WarnOf(doc)
	f.level, _ = strconv.Atoi(attribute(root, "level"))
	f.version, _ = strconv.Atoi(attribute(root, "version"))
	if versions := map[int]int{1: 2, 2: 5, 3: 2}; root.Tag != "sbml" || f.version < 1 || f.version > versions[f.level] {
		f.fail(root, "", "this is not SBML of a known level and version").
			Hintf(`<sbml level="" version=""> may say Level 1 up to Version 2, Level 2 up to Version 5, or Level 3 up to Version 2`)
		return nil
	}
	for _, a := range root.Attr {
		if a.Key != "required" || a.Space == "" {
			continue
		}
		name := packageOf(a.NamespaceURI())
		if name == "comp" {
			continue
		} else if name == "" {
			name = a.Space
		}
		f.packages = append(f.packages, name)
		if value := strings.TrimSpace(a.Value); value == "true" || value == "1" {
			f.fail(root, a.FullKey(), "the model requires the SBML package %q, which is not supported", name).
				Hintf("only core SBML and the package comp can be imported")
			return nil
		}
	}
	return f
}

// Pos is where an element starts.
func (f *file) Pos(e *etree.Element) diag.Pos { return f.doc.Pos(e) }

// at is the position of an attribute's value, or of the element if the attribute is "" or absent.
func (f *file) at(e *etree.Element, name string) diag.Pos {
	if a := findAttribute(e, name); a != nil {
		name = a.FullKey()
	}
	if name == "" {
		return f.Pos(e)
	}
	return xmlread.ValuePos(f.Pos(e), name, 0)
}

func (f *file) fail(e *etree.Element, name, format string, args ...any) *diag.Message {
	return f.Errorf(f.at(e, name), format, args...)
}

// findAttribute finds an attribute of core SBML or of comp.
func findAttribute(e *etree.Element, name string) *etree.Attr {
	for i := range e.Attr {
		if a := &e.Attr[i]; a.Key == name && (a.Space == "" || a.Space == e.Space) {
			return a
		}
	}
	return nil
}

// attribute returns the first of these attributes that the element has, or "".
func attribute(e *etree.Element, names ...string) string {
	for _, name := range names {
		if a := findAttribute(e, name); a != nil {
			return strings.TrimSpace(a.Value)
		}
	}
	return ""
}

func (f *file) flag(e *etree.Element, name string, fallback bool) bool {
	switch text := attribute(e, name); text {
	case "true", "1":
		return true
	case "false", "0":
		return false
	case "":
	default:
		f.fail(e, name, "%s is %q", name, text).Hintf(`write "true" or "false"`)
	}
	return fallback
}

func (f *file) number(e *etree.Element, name string, fallback float64) (value float64, given bool) {
	if findAttribute(e, name) == nil {
		return fallback, false
	}
	value, ok := mathml.ParseNumber(attribute(e, name))
	if !ok {
		f.fail(e, name, "%s is %q, which is not a number", name, attribute(e, name)).
			Hintf("%s", job.NumberHint(attribute(e, name), "write one such as 1.5e-3"))
	}
	return value, true
}

// id returns an element's identifier, which Level 1 calls its name.
func (f *file) id(e *etree.Element) string {
	if f.level == 1 {
		return attribute(e, "name")
	}
	return attribute(e, "id")
}

// isForeign tells the elements that say nothing of the mathematics: prose, and those of other packages.
func (f *file) isForeign(e *etree.Element) bool {
	if e.Tag == "notes" || e.Tag == "annotation" {
		return true
	}
	if parent := e.Parent(); e.Tag == "math" || e.Space == parent.Space && e.SelectAttr("xmlns") == nil {
		return false
	}
	namespace := e.NamespaceURI()
	return namespace != f.doc.Root.NamespaceURI() && packageOf(namespace) != "comp"
}

// children returns an element's children of core SBML and comp.
func (f *file) children(e *etree.Element) []*etree.Element {
	return slices.DeleteFunc(e.ChildElements(), f.isForeign)
}

// text returns the words in an element, which may be nil.
func text(e *etree.Element) string {
	var words strings.Builder
	var gather func(e *etree.Element)
	gather = func(e *etree.Element) {
		for _, child := range e.Child {
			switch child := child.(type) {
			case *etree.CharData:
				words.WriteString(child.Data)
			case *etree.Element:
				gap := " "
				if slices.Contains([]string{"a", "b", "i", "u", "em", "strong", "span", "sub", "sup", "font"}, child.Tag) {
					gap = ""
				}
				if words.WriteString(gap); child.Tag != "head" && child.Tag != "style" {
					gather(child)
				}
				words.WriteString(gap)
			}
		}
	}
	if e != nil {
		gather(e)
	}
	return strings.Join(strings.Fields(words.String()), " ")
}

func (f *file) describe(e *etree.Element) string {
	name, notes := attribute(e, "name"), text(e.SelectElement("notes"))
	switch {
	case name == "" || name == f.id(e):
		return notes
	case notes == "":
		return name
	}
	return name + ": " + notes
}

// external opens the file that an externalModelDefinition names.
func (f *file) external(definition *etree.Element) *file {
	at := f.at(definition, "source")
	path, info, fault := job.Locate(attribute(definition, "source"), at, f.includeDirs)
	if fault != nil {
		f.Add(fault)
		return nil
	}
	for _, earlier := range f.files {
		if os.SameFile(earlier.info, info) {
			return earlier.file
		}
	}
	loaded := f.load(path, at)
	f.files = append(f.files, opened{info, loaded})
	return loaded
}

// opened is a file on disk, and what it was read as; that is nil if it could not be.
type opened struct {
	info os.FileInfo
	file *file
}

func (r *reader) load(path string, at diag.Pos) *file {
	data, fault := job.ReadFile(path, at)
	if fault == nil {
		doc, err := xmlread.Parse(&diag.File{Path: path, IncludedAt: at}, data, Reading)
		if err == nil {
			return r.open(doc)
		}
		fault, _ = errors.AsType[*diag.Message](err)
	}
	r.Add(fault)
	return nil
}
