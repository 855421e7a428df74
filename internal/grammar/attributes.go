package grammar

import (
	"slices"
	"strings"

	"github.com/beevik/etree"

	"lemshub/core/diag"
	"lemshub/core/xmlread"
)

const instanceNamespace = "http://www.w3.org/2001/XMLSchema-instance"

// isOwn tells the attributes that an element's rule speaks of. Those of SBML's packages have their element's prefix.
func (c *checker) isOwn(e Element, a *etree.Attr) bool {
	return a.Space == "" || !c.literal && a.Space == e.Space
}

func (c *checker) has(e Element, name string) bool {
	return slices.ContainsFunc(e.Attr, func(a etree.Attr) bool { return a.Key == name && c.isOwn(e, &a) })
}

func (c *checker) attributes(e Element, r *rule) {
	var meant []string // by unknown attributes, which so account for missing ones
	for i := range e.Attr {
		given := &e.Attr[i]
		switch declared := r.attribute(given.Key); {
		case given.Space == "xmlns", given.Space == "" && given.Key == "xmlns":
		case given.Space != "" && given.Space != "xml" && given.NamespaceURI() == "":
			c.undeclared(e.ValuePos(given.FullKey()), given.Space)
		case declared >= 0 && c.isOwn(e, given):
			c.value(e, &r.attributes[declared], e.value(i))
		case given.NamespaceURI() == instanceNamespace && slices.Contains([]string{"schemaLocation", "noNamespaceSchemaLocation", "type"}, given.Key):
		case c.literal || c.isOwn(e, given):
			meant = append(meant, c.strangeAttribute(e, i, r))
		}
	}
	for _, a := range r.attributes {
		if !a.optional && !c.OnlyUnknown && !c.has(e, a.name) && !slices.Contains(meant, a.name) {
			hint := `add ` + a.name + `="..."`
			if a.kind.what != "" {
				hint += " with " + a.kind.what
			}
			c.fault(e.Pos(), hint, "<%s> needs the attribute %q", e.Tag, a.name)
		}
	}
}

// strangeAttribute reports one that the element cannot have, and returns the name that was probably meant, or "".
func (c *checker) strangeAttribute(e Element, index int, r *rule) (meant string) {
	given := &e.Attr[index]
	m, name := diag.Errorf(e.ValuePos(given.FullKey()), "<%s> has no attribute %q", e.Tag, given.FullKey()), given.FullKey()
	if c.isOwn(e, given) {
		name = given.Key
	}
	if slices.Contains(r.elsewhere, name) {
		m.Text, m.Hint = "in "+c.name+", "+m.Text, otherVersion
	} else {
		absent := slices.DeleteFunc(r.attributeNames(), func(name string) bool { return c.has(e, name) })
		m.Hint, meant = nearest(name, absent, "remove it")
	}
	m.Warning = c.extensible && meant == ""
	c.unknown(m)
	if meant != "" {
		c.guessing++
		c.value(e, &r.attributes[r.attribute(meant)], e.value(index))
		c.guessing--
	}
	return meant
}

// value checks an attribute's value, or an element's text.
func (c *checker) value(e Element, a *attribute, value string) {
	if c.OnlyUnknown {
		return
	}
	if !c.literal {
		value = strings.TrimSpace(value)
	}
	switch {
	case !a.kind.admits(value):
		problem := a.kind.explain(value, c.Units)
		pos, name := e.place(a), a.name
		if name == "" {
			name = e.Tag
		} else if problem.Offset > 0 {
			pos = xmlread.ValuePos(e.Pos(), name, problem.Offset)
		}
		c.fault(pos, problem.Hint, "%s: %s", name, problem.Text)
		if a.declares != "" {
			c.note(e, a, value)
		}
	case a.kind.link && c.Follow != nil && value != "":
		c.Follow(value, e.place(a))
	default:
		c.note(e, a, value)
	}
}
