package grammar

import (
	"maps"
	"slices"
	"strings"

	"lemshub/core/diag"
)

// scope has the names of one space that are declared within an element.
type scope struct {
	names map[string]Element
	outer *scope
}

// reference is a use of a name, which may be declared later.
type reference struct {
	from  Element
	by    *attribute
	name  string
	scope *scope
}

// enter opens an element's scopes. Its own references look into them, but its own name stays outside.
func (c *checker) enter(spaces []string, own []reference) {
	for _, space := range spaces {
		c.scopes[space] = &scope{map[string]Element{}, c.scope(space)}
	}
	for i := range own {
		own[i].scope = c.scope(own[i].by.refers)
	}
}

func (c *checker) leave(spaces []string) {
	for _, space := range spaces {
		c.scopes[space] = c.scopes[space].outer
	}
}

func (c *checker) scope(space string) *scope {
	if c.scopes[space] == nil {
		c.scopes[space] = &scope{names: map[string]Element{}}
	}
	return c.scopes[space]
}

// note keeps what an attribute or a text declares or refers to.
func (c *checker) note(e Element, a *attribute, name string) {
	switch {
	case name == "" && a.optional:
	case a.declares != "":
		names := c.scope(a.declares).names
		if earlier, taken := names[name]; taken && earlier != e { // libSBML writes both id and comp:id
			line, _ := earlier.Pos().LineColumn()
			c.fault(e.place(a), "rename one", "the %s %q is taken by the <%s> on line %d", a.label(), name, earlier.Tag, line)
		} else {
			names[name] = e
		}
	case a.refers != "" && c.guessing == 0:
		c.references = append(c.references, reference{e, a, name, c.scope(a.refers)})
	}
}

func (a *attribute) label() string {
	if a.name == "" {
		return "name"
	}
	return a.name
}

func (c *checker) resolve(r reference) {
	for s := r.scope; s != nil; s = s.outer {
		if target, found := s.names[r.name]; found {
			if !c.suits(target, r.by) {
				c.fault(r.from.place(r.by), "name a <"+strings.Join(r.by.targets, "> or <")+">", "%s: %q is a <%s>", r.by.label(), r.name, target.Tag)
			}
			return
		}
	}
	if slices.Contains(c.given[r.by.refers], r.name) {
		return
	}
	known := slices.Clone(c.given[r.by.refers])
	for s := r.scope; s != nil; s = s.outer {
		for _, name := range slices.Sorted(maps.Keys(s.names)) {
			if c.suits(s.names[name], r.by) {
				known = append(known, name)
			}
		}
	}
	what := r.by.refers
	if len(r.by.targets) == 1 {
		what = r.by.targets[0]
	}
	c.fault(r.from.place(r.by), diag.Suggest(r.name, known, "define it, or name another"), "the %s %q is not defined", what, r.name)
}

// suits gives a misspelt element the benefit of the doubt.
func (c *checker) suits(target Element, a *attribute) bool {
	return a.targets == nil || slices.Contains(a.targets, target.Tag) || c.rules[target.Tag] == nil
}
