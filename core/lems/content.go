package lems

import (
	"iter"
	"strings"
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

// Notes returns the text of the component's notes, or "".
func (c *Component) Notes() string {
	prose := append([]node{}, c.remarks...)
	for _, child := range c.Children {
		prose = append(prose, child.prose)
	}
	for _, n := range prose {
		if n.Element != nil && n.Tag == "notes" {
			return strings.TrimSpace(n.Text())
		}
	}
	return ""
}
