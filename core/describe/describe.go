// Package describe shows a model to people: as a summary, a graph of its components, or a picture of its cells.
package describe

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"lemshub/core/lems"
)

// isRemark tells the components that say something about their parent, and are no part of it.
func isRemark(c *lems.Component) bool {
	return c.Type.Is("notes") || c.Type.Is("annotation") || c.Type.Is("property")
}

func withoutRemarks(components []*lems.Component) []*lems.Component {
	return slices.DeleteFunc(slices.Clone(components), isRemark)
}

func partsOf(c *lems.Component) []*lems.Component { return withoutRemarks(c.Children) }

// nameOf is a component's id, or else its element.
func nameOf(c *lems.Component) string {
	if c.ID != "" {
		return c.ID
	}
	return c.Element
}

// settings lists a component's attributes as "name = text", less those that are named.
func settings(c *lems.Component, except ...string) []string {
	var list []string
	for name, text := range c.Attributes() {
		if !slices.Contains(except, name) && name != "metaid" && name != "neuroLexId" {
			list = append(list, name+" = "+oneLine(text))
		}
	}
	return list
}

// attribute returns the first of some attributes that a component has.
func attribute(c *lems.Component, names ...string) string {
	for _, name := range names {
		if text, ok := c.Text(name); ok {
			return text
		}
	}
	return ""
}

// oneLine also takes out what a terminal would obey.
func oneLine(text string) string {
	return strings.Join(strings.FieldsFunc(text, func(r rune) bool { return unicode.IsSpace(r) || unicode.IsControl(r) }), " ")
}

// grouped writes a number with commas between its thousands.
func grouped(n int) string {
	if n < 1000 {
		return strconv.Itoa(n)
	}
	return fmt.Sprintf("%s,%03d", grouped(n/1000), n%1000)
}

func counted(n int, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return grouped(n) + " " + noun
}

// rowsIn counts components, with all that each stands for.
func rowsIn(components []*lems.Component) (n int) {
	for _, c := range components {
		n += c.Len()
	}
	return n
}

// bunch is one component, shown for a number of siblings like it.
type bunch struct {
	*lems.Component
	count int
}

// bunches lists a component's parts. Many of one type that name the same components are shown by their first.
func bunches(c *lems.Component) []bunch {
	const mostAlike = 6
	parts := partsOf(c)
	kinds, alike := make([]string, len(parts)), map[string]int{}
	for i, part := range parts {
		kinds[i] = part.Type.Name
		for _, slot := range part.Type.References {
			kinds[i] += " " + attribute(part, slot.Name)
		}
		alike[kinds[i]] += part.Len()
	}
	var list []bunch
	for i, part := range parts {
		if n := alike[kinds[i]]; n > mostAlike {
			list, alike[kinds[i]] = append(list, bunch{part, n}), 0
		} else if n > 0 {
			list = append(list, bunch{part, part.Len()})
		}
	}
	return list
}

// more tells how many siblings a bunch hides.
func (b bunch) more() string {
	if b.count == 1 {
		return ""
	}
	return "and " + grouped(b.count-1) + " more"
}
