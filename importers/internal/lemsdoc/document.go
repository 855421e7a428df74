// Package lemsdoc writes the LEMS file of an import. An importer describes each component type as quantities and
// equations over expression trees; this package names them, orders them for jLEMS, and turns what a LEMS expression
// cannot hold into further variables.
package lemsdoc

import (
	"bytes"
	"slices"
	"sort"
	"strconv"
	"strings"
	"sync"
	"unicode"

	"github.com/beevik/etree"

	"lemshub/core/diag"
	"lemshub/core/xmlread"
)

// Document is a LEMS file in the making.
type Document struct {
	description string
	source      diag.Pos
	// The parts of the file, in the order in which they are written.
	target, dimensions, units, types, components, library []*etree.Element

	origins    map[*etree.Element]diag.Pos
	extensions []string
	version    int // of the extensions
	typeNames  *Names
	ids        *Names
	table      unitTable
}

// New starts the file for a source, whose position stands for all that has no other.
func New(description string, source diag.Pos) *Document {
	return &Document{
		description: description, source: source, origins: map[*etree.Element]diag.Pos{},
		typeNames: NewNames(reservedTypes), ids: NewNames(reservedIDs), table: newUnitTable(),
	}
}

// Extensions lists, in words, what needed the extension elements.
func (d *Document) Extensions() []string { return d.extensions }

// Extend notes a use of the extension elements of a version.
func (d *Document) Extend(version int, what string) {
	d.version = max(d.version, version)
	if !slices.Contains(d.extensions, what) {
		d.extensions = append(d.extensions, what)
	}
}

// Element makes an element from pairs of attribute names and values, of which the empty ones are left out.
func Element(tag string, attributes ...string) *etree.Element {
	e := etree.NewElement(tag)
	for pair := range slices.Chunk(attributes, 2) {
		if pair[1] != "" {
			e.CreateAttr(pair[0], pair[1])
		}
	}
	return e
}

// Add appends an element that was made from what stands at pos.
func (d *Document) Add(parent *etree.Element, pos diag.Pos, tag string, attributes ...string) *etree.Element {
	e := Element(tag, attributes...)
	parent.AddChild(e)
	if pos.File != nil {
		d.origins[e] = pos
	}
	return e
}

// AddType starts a ComponentType, and returns it with the name that it got.
func (d *Document) AddType(wanted, description string, pos diag.Pos) (definition *etree.Element, name string) {
	name = d.typeNames.Claim(wanted)
	definition = Element("ComponentType", "name", name, "description", Prose(description))
	d.origins[definition], d.types = pos, append(d.types, definition)
	return definition, name
}

// AddComponent starts a top-level component, and returns it with the id that it got.
func (d *Document) AddComponent(wanted, typeName string, pos diag.Pos) (component *etree.Element, id string) {
	id = d.ids.Claim(wanted)
	component = Element("Component", "id", id, "type", typeName)
	d.origins[component], d.components = pos, append(d.components, component)
	return component, id
}

// Prose puts a user's text on one line. jLEMS takes a backslash in an attribute for an escape.
func Prose(text string) string {
	return strings.Join(strings.FieldsFunc(strings.ReplaceAll(text, `\`, "\u29F5"), func(r rune) bool {
		return unicode.IsSpace(r) || unicode.IsControl(r)
	}), " ")
}

// Number writes a number in full precision.
func Number(x float64) string { return strconv.FormatFloat(x, 'g', -1, 64) }

// Write returns the file's text, and a function that tells which part of the source an offset in it was made from.
func (d *Document) Write() (text []byte, origin func(offset int) diag.Pos) {
	doc := etree.NewDocument()
	doc.CreateProcInst("xml", `version="1.0" encoding="UTF-8"`)
	root := Element("Lems", "xmlns", "http://www.neuroml.org/lems/0.7.6")
	doc.SetRoot(root)
	if len(d.extensions) > 0 {
		root.CreateAttr("xmlns:hub", "urn:lemshub:lems")
		root.CreateAttr("hub:version", strconv.Itoa(d.version))
	}
	root.CreateAttr("description", Prose(d.description))
	for _, e := range slices.Concat(d.target, d.dimensions, d.units, d.types, d.components, d.library) {
		root.AddChild(e)
	}
	doc.Indent(2)
	doc.WriteSettings.CanonicalAttrVal = true // a line break in a file's name would be read as a space
	var buffer bytes.Buffer
	_, _ = doc.WriteTo(&buffer) // a buffer takes all
	text = bytes.ReplaceAll(buffer.Bytes(), []byte("&apos;"), []byte("'"))

	marks := sync.OnceValue(func() []mark { return d.marks(text, root) })
	return text, func(offset int) diag.Pos {
		all := marks()
		if i := sort.Search(len(all), func(i int) bool { return all[i].offset > offset }); i > 0 {
			return all[i-1].origin
		}
		return d.source
	}
}

// mark is where an element starts in the text.
type mark struct {
	offset int
	origin diag.Pos
}

// marks reads the text back to learn its offsets, which only a message needs.
func (d *Document) marks(text []byte, root *etree.Element) []mark {
	read, err := xmlread.Parse(&diag.File{}, text, xmlread.Options{})
	if err != nil {
		return nil
	}
	var marks []mark
	var pair func(made, found *etree.Element, origin diag.Pos)
	pair = func(made, found *etree.Element, origin diag.Pos) {
		if own, known := d.origins[made]; known {
			origin = own
		}
		marks = append(marks, mark{read.Pos(found).Offset, origin})
		children := found.ChildElements()
		for i, child := range made.ChildElements() {
			pair(child, children[i], origin)
		}
	}
	pair(root, read.Root, d.source)
	return marks
}
