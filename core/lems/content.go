package lems

import (
	"iter"
	"slices"
	"strings"

	"lemshub/core/diag"
)

// Attributes yields the names and texts of the component's attributes, other than its id, type and prototype.
func (c *Component) Attributes() iter.Seq2[string, string] {
	return func(yield func(string, string) bool) {
		for _, a := range c.attributes {
			if !yield(a.name, a.text) {
				return
			}
		}
	}
}

// proseIn yields the component's notes or annotations, by their tag.
func (c *Component) proseIn(tag string) iter.Seq[node] {
	return func(yield func(node) bool) {
		prose := slices.Clone(c.remarks)
		for _, child := range c.Children {
			if child.prose.Element != nil {
				prose = append(prose, child.prose)
			}
		}
		for _, n := range prose {
			if n.Tag == tag && !yield(n) {
				return
			}
		}
	}
}

// Notes returns the text of the component's notes, or "".
func (c *Component) Notes() string {
	for n := range c.proseIn("notes") {
		return strings.TrimSpace(n.Text())
	}
	return ""
}

// Annotated finds a <property> with a tag in the component's annotation, and returns its value and where that stands.
func (c *Component) Annotated(tag string) (value string, pos diag.Pos, found bool) {
	for annotation := range c.proseIn("annotation") {
		for e := range annotation.ChildElementsSeq() {
			if n := (node{e, annotation.doc}); n.Tag == "property" && n.attr("tag") == tag {
				value, pos, found = n.attr("value"), n.valuePos("value"), true
			}
		}
	}
	return value, pos, found
}
