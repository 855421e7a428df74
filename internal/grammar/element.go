package grammar

import (
	"iter"
	"strings"

	"github.com/beevik/etree"

	"lemshub/core/diag"
	"lemshub/core/xmlread"
)

// Element is an element of a document, or one row of a run of them, which is read without being made a tree.
type Element struct {
	*etree.Element
	doc *xmlread.Document
	run *xmlread.Run
	row int
}

// Root returns a document's root.
func Root(doc *xmlread.Document) Element { return Element{Element: doc.Root, doc: doc} }

// Children yields the elements in e.
func (e Element) Children() iter.Seq[Element] {
	return func(yield func(Element) bool) {
		for c := range e.ChildElementsSeq() {
			run := e.doc.Run(c)
			for row := 0; row == 0 || run != nil && row < run.Len(); row++ {
				if !yield(Element{c, e.doc, run, row}) {
					return
				}
			}
		}
	}
}

// Pos is where the start tag begins.
func (e Element) Pos() diag.Pos {
	if e.run != nil {
		return e.run.Pos(e.row)
	}
	return e.doc.Pos(e.Element)
}

// ValuePos is where an attribute's value begins, or the tag if it has no such attribute.
func (e Element) ValuePos(name string) diag.Pos { return xmlread.ValuePos(e.Pos(), name, 0) }

// place is where an attribute's value begins, or the tag for a text.
func (e Element) place(a *attribute) diag.Pos {
	if given := e.SelectAttr(a.name); given != nil && e.index(a.name) < 0 {
		return e.ValuePos(given.FullKey())
	}
	return e.ValuePos(a.name)
}

// Get returns an attribute without the space around it, or "" if it is absent.
func (e Element) Get(name string) string {
	if i := e.index(name); i >= 0 {
		return strings.TrimSpace(e.value(i))
	}
	return ""
}

func (e Element) index(name string) int {
	for i := range e.Attr {
		if e.Attr[i].Key == name && e.Attr[i].Space == "" {
			return i
		}
	}
	return -1
}

func (e Element) value(attribute int) string {
	if e.run != nil {
		return e.run.Value(e.row, attribute)
	}
	return e.Attr[attribute].Value
}

func (e Element) hasText() bool {
	for _, token := range e.Child {
		if text, ok := token.(*etree.CharData); ok && strings.TrimSpace(text.Data) != "" {
			return true
		}
	}
	return false
}

// startsWithSpace tells whether white space follows the start tag within the element. The tree does not keep that.
func (e Element) startsWithSpace() bool {
	pos := e.Pos()
	text, quote := pos.File.Text, byte(0)
	for at := pos.Offset; at+1 < len(text); at++ {
		switch c := text[at]; {
		case c == quote:
			quote = 0
		case quote != 0:
		case c == '"' || c == '\'':
			quote = c
		case c == '>':
			return text[at-1] != '/' && text[at+1] <= ' '
		}
	}
	return false
}
