package lems

import (
	"strings"

	"github.com/beevik/etree"

	"lemshub/core/diag"
	"lemshub/core/xmlread"
)

// node is an element with the document that knows its position.
type node struct {
	*etree.Element
	doc *xmlread.Document
}

func (n node) pos() diag.Pos { return n.doc.Pos(n.Element) }

func (n node) builtin() bool { return n.doc.File.Builtin }

// valuePos is the position of an attribute's value.
func (n node) valuePos(name string) diag.Pos { return xmlread.ValuePos(n.pos(), name, 0) }

// raw returns an attribute without a prefix, as it was written.
func (n node) raw(name string) (string, bool) {
	for i := range n.Attr {
		if a := &n.Attr[i]; a.Key == name && a.Space == "" {
			return a.Value, true
		}
	}
	return "", false
}

// attr returns an attribute without the white space around it, or "" if it is absent.
func (n node) attr(name string) string {
	value, _ := n.raw(name)
	return strings.TrimSpace(value)
}

// rows lists the elements that the node stands for: itself, or all of a run.
func (n node) rows() []node {
	elements := n.doc.Expand(n.Element)
	list := make([]node, len(elements))
	for i, e := range elements {
		list[i] = node{e, n.doc}
	}
	return list
}

// isProse tells the elements whose content is for people or for other tools.
func isProse(tag string) bool {
	return tag == "notes" || tag == "annotation" || tag == "About" || tag == "Meta"
}
