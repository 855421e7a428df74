// Package xmlread is the XML reader of every format. It gives etree elements with their positions, and keeps
// long lists as arrays.
//
// It has its own tokenizer because encoding/xml reports no positions of attributes, and refuses the small faults
// that published models have and jLEMS lets pass. Those are warnings here. Entities that a document declares are
// expanded up to a limit, and nothing outside the given bytes is ever opened.
package xmlread

import (
	"unsafe"

	"github.com/beevik/etree"

	"lemshub/core/diag"
)

// Options adapt the reader to a format. The zero value gives a plain tree.
type Options struct {
	// Compact tells whether long runs of like children of this element may be kept as a Run.
	Compact func(parent *etree.Element) bool
	// Prose tells whether an element of this local name holds text for people. White space is kept there,
	// and content that is not well-formed becomes plain text, with a warning.
	Prose func(tag string) bool
	// Strict also warns of faults of XML that leave no doubt about the meaning.
	Strict bool
	// Defer names elements whose content is passed over until Document.Complete is called. It is for a text that is
	// known to be sound: the content is taken to end at the first end tag of that name.
	Defer string
}

// Document is a file that was read. Comments, and white space between elements, are left out.
type Document struct {
	File     *diag.File
	Root     *etree.Element
	Warnings diag.List // the first of each kind of fault that was let pass

	offsets map[*etree.Element]int
	runs    map[*etree.Element]*Run
	options Options
}

// Parse reads a file's bytes, which may be gzipped, in any common encoding or NeuroML in HDF5, and sets
// file.Text to the decoded text. The document shares memory with data, which must not change afterwards. An error is a *diag.Message.
func Parse(file *diag.File, data []byte, options Options) (*Document, error) {
	doc := &Document{File: file}
	if fault := doc.decode(data); fault != nil {
		return nil, fault
	}
	p := newParser(doc, options, nil)
	if fault := p.document(); fault != nil {
		return nil, fault
	}
	if p.strict {
		p.checkCharacters()
	}
	return doc, nil
}

// Complete reads the content of an element that Options.Defer names. An error is a *diag.Message.
func (d *Document) Complete(e *etree.Element) error {
	p := &parser{scanner: newScanner(d.Pos(e)), doc: d, options: d.options, depth: 1}
	fault := p.startTag()
	if fault == nil && !p.tag.empty && len(e.Child) == 0 {
		fault = p.content(e, p.tag.name)
	}
	if fault != nil {
		return fault
	}
	return nil
}

// Pos returns where an element's start tag begins. An element that was added later has its parent's position.
func (d *Document) Pos(e *etree.Element) diag.Pos {
	for ; e != nil; e = e.Parent() {
		if offset, read := d.offsets[e]; read {
			return diag.Pos{File: d.File, Offset: offset}
		}
	}
	return diag.Pos{File: d.File}
}

// Run returns the rows that an element stands for, itself the first, or nil if it stands only for itself.
func (d *Document) Run(e *etree.Element) *Run { return d.runs[e] }

// Expand returns an element for each row that e stands for, e itself the first. The others are in no tree.
func (d *Document) Expand(e *etree.Element) []*etree.Element {
	elements, run := []*etree.Element{e}, d.runs[e]
	delete(d.runs, e)
	for row := 1; run != nil && row < run.Len(); row++ {
		elements = append(elements, d.rowElement(run, row))
	}
	return elements
}

// Attribute reads an attribute again from the start tag at a position. Because this and ValuePos need no more
// than the tag's position, nobody has to store positions of attributes.
func Attribute(element diag.Pos, name string) (value string, found bool) {
	s := newScanner(element)
	span, found := s.find(name)
	if !found {
		return "", false
	}
	return s.unescape(span.from, span.to, true), true
}

// ValuePos returns the position of a byte of an attribute's value, or the element's own if it has no such
// attribute. The offset counts in the value as it was read, with entities replaced.
func ValuePos(element diag.Pos, name string, offset int) diag.Pos {
	s := newScanner(element)
	span, found := s.find(name)
	if !found {
		return element
	}
	at := span.from
	for offset > 0 && at < span.to {
		text, length := nextPiece(s.text[at:span.to], true)
		offset -= len(text)
		at += length
	}
	return s.pos(at)
}

// view is the bytes as a string, without the copy that would double the memory of a large network.
func view(text []byte) string { return unsafe.String(unsafe.SliceData(text), len(text)) }
