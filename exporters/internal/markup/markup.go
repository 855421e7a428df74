// Package markup builds the XML documents of the exporters.
package markup

import (
	"math"
	"strconv"

	"github.com/beevik/etree"
)

// ExperimentNamespace is that of our annotations, which keep the simulation where a format has no place for it.
const ExperimentNamespace = "urn:lemshub:experiment"

// Add appends an element. Its attributes are given as a name and a value in turn.
func Add(parent *etree.Element, tag string, attributes ...string) *etree.Element {
	element := parent.CreateElement(tag)
	SetAttrs(element, attributes...)
	return element
}

// SetAttrs sets attributes, given as a name and a value in turn.
func SetAttrs(element *etree.Element, attributes ...string) {
	for i := 0; i < len(attributes); i += 2 {
		element.CreateAttr(attributes[i], attributes[i+1])
	}
}

// List returns the child with a tag, which is added when it is first needed: readers reject an empty list.
func List(parent *etree.Element, tag string) *etree.Element {
	if list := parent.SelectElement(tag); list != nil {
		return list
	}
	return parent.CreateElement(tag)
}

// Number writes the value of an attribute, so that it reads back exactly.
func Number(x float64) string {
	switch {
	case math.IsInf(x, 1):
		return "INF"
	case math.IsInf(x, -1):
		return "-INF"
	}
	return strconv.FormatFloat(x, 'g', -1, 64)
}

// Serialise writes a document with the given root.
func Serialise(root *etree.Element) ([]byte, error) {
	doc := etree.NewDocument()
	doc.CreateProcInst("xml", `version="1.0" encoding="UTF-8"`)
	doc.AddChild(root)
	doc.WriteSettings.CanonicalAttrVal = true // a line break in an attribute would be read as a space
	indent(root, "\n")
	doc.InsertChildAt(1, etree.NewText("\n"))
	doc.CreateText("\n")
	return doc.WriteToBytes()
}

// indent leaves alone an element with text, such as a number in two parts, where etree's own would add to it.
func indent(element *etree.Element, margin string) {
	children := element.ChildElements()
	if len(children) == 0 || len(children) < len(element.Child) {
		return
	}
	inner := margin + "  "
	element.Child = nil
	for _, child := range children {
		indent(child, inner)
		element.Child = append(element.Child, etree.NewText(inner), child)
	}
	element.Child = append(element.Child, etree.NewText(margin))
}
