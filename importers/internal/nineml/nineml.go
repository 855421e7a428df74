// Package nineml imports NineML 1.0, and the abstraction layer of 0.1.
package nineml

import (
	"maps"
	"slices"
	"strings"

	"github.com/beevik/etree"

	"lemshub/core/diag"
	"lemshub/core/xmlread"
	"lemshub/importers/internal/job"
	"lemshub/importers/internal/neural"
)

// Format is the importer.
var Format = job.Format{
	Name:       "nineml",
	Title:      "NineML",
	Recognises: func(root string) bool { return root == "NineML" },
	Reading:    reading,
	Import:     importNineML,
}

var reading = xmlread.Options{Compact: func(parent *etree.Element) bool { return parent.Tag == "ArrayValue" }}

// reader reads each definition once, whichever file refers to it.
type reader struct {
	model      *neural.Model
	documents  map[*neural.File]*document
	classes    map[classKey]*class
	components map[*etree.Element]*component
	groups     map[*etree.Element][]*neural.Group
	// reading has the definitions that are being read, to find circles of references.
	reading map[*etree.Element]bool
}

// document is one file with its named definitions.
type document struct {
	*reader
	*neural.File
	early       bool // it is NineML 0.1
	definitions []*etree.Element
	byName      map[string]*etree.Element
	dimensions  map[string]*dimension
	units       map[string]*unit
}

func importNineML(main *xmlread.Document, options job.Options) (*job.Result, error) {
	file := neural.OpenMain(main, reading, options.IncludeDirs)
	r := &reader{
		model:     &neural.Model{Language: "NineML 1.0", Pos: main.Pos(main.Root), TimeUnit: 1},
		documents: map[*neural.File]*document{}, classes: map[classKey]*class{}, components: map[*etree.Element]*component{},
		groups: map[*etree.Element][]*neural.Group{}, reading: map[*etree.Element]bool{},
	}
	d := r.open(file)
	if d.early {
		r.model.Language = "NineML 0.1"
	}
	for _, tag := range []string{"ComponentClass", "Component", "Population", "Selection", "Projection"} {
		for _, e := range d.definitions {
			if e.Tag == tag && !d.Full() {
				d.define(e)
			}
		}
	}
	if !d.Failed() {
		r.model.ReadAnnotation(file, "Annotations")
	}
	return r.model.Write(file.Files, options)
}

func (d *document) define(e *etree.Element) {
	switch e.Tag {
	case "ComponentClass":
		d.model.Classes = append(d.model.Classes, d.class(e, "").Class)
	case "Component":
		if c := d.component(e); c != nil && c.class.kind == dynamics {
			d.model.Components = append(d.model.Components, c.Component)
		}
	case "Projection":
		d.projection(e)
	default:
		d.members(e)
	}
}

func (r *reader) open(f *neural.File) *document {
	if d := r.documents[f]; d != nil {
		return d
	}
	d := &document{reader: r, File: f, byName: map[string]*etree.Element{}}
	r.documents[f] = d
	namespace := strings.TrimRight(strings.TrimSpace(f.Root.NamespaceURI()), "/")
	version := namespace[strings.LastIndexByte(namespace, '/')+1:]
	if d.early = strings.HasPrefix(version, "0."); f.Root.Tag != "NineML" || !d.early && version != "1.0" && version != "" {
		f.Fail(f.Root, "", "this is not NineML 1.0 or 0.1").Hintf(`its root should be <NineML xmlns="http://nineml.net/9ML/1.0">`)
		return d
	}
	d.definitions = f.Children(f.Root, "ComponentClass Component Population Selection Projection Dimension Unit")
	for _, e := range d.definitions {
		if e.Tag == "Dimension" || e.Tag == "Unit" {
			continue
		}
		key := kindOfName(e.Tag) + f.Required(e, "name")
		if d.byName[key] != nil {
			f.Fail(e, "name", "the name %q is taken", neural.Attribute(e, "name")).Hintf("choose another")
		}
		d.byName[key] = e
	}
	d.readUnits()
	return d
}

// kindOfName keeps apart the names of things that no reference could confuse.
func kindOfName(tag string) string {
	if tag == "Selection" {
		return "Population "
	}
	return tag + " "
}

// follow finds the definition that a Definition, Prototype or Reference names. The element is nil after a fault.
func (d *document) follow(reference *etree.Element, tag string) (*document, *etree.Element) {
	home := d
	if neural.Attribute(reference, "url") != "" {
		f := d.Open(reference, "url")
		if f == nil {
			return nil, nil
		}
		home = d.open(f)
	}
	name := neural.Text(reference)
	if inner := reference.SelectElement("name"); inner != nil {
		name = neural.Text(inner)
	} else if name == "" {
		name = neural.Attribute(reference, "name")
	}
	const nestedAtMost = 100
	switch e := home.byName[kindOfName(tag)+name]; {
	case e == nil:
		var names []string
		for _, key := range slices.Sorted(maps.Keys(home.byName)) {
			if other, alike := strings.CutPrefix(key, kindOfName(tag)); alike {
				names = append(names, other)
			}
		}
		d.Fail(reference, "", "%s has no %s %q", home.File.File.Path, tag, name).Hintf("%s", diag.Suggest(name, names, "define it, or name its file with url"))
	case d.reading[e]:
		d.Fail(reference, "", "%s is defined by way of itself", name).Hintf("break the circle of references")
	case len(d.reading) > nestedAtMost:
		d.Fail(reference, "", "references are nested deeper than the limit of %d", nestedAtMost).Hintf("refer to the last of them directly")
	default:
		return home, e
	}
	return nil, nil
}
