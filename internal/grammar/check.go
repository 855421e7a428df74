package grammar

import (
	"slices"
	"strings"

	"lemshub/core/diag"
	"lemshub/core/units"
	"lemshub/core/xmlread"
)

const (
	namespace         = "http://www.neuroml.org/schema/neuroml2"
	instanceNamespace = "http://www.w3.org/2001/XMLSchema-instance"
)

// Options are the settings of Check.
type Options struct {
	Units *units.Table // NeuroML's, to word what is wrong with a quantity
	Limit int          // the check ends after this many faults
	// AnyOrder lets the root's children come in any order, for a format that does not keep it.
	AnyOrder bool
}

type checker struct {
	Options
	rules     ruleSet
	namespace string // the root's, so that a wrong one is a single fault
	faults    diag.List
}

// Check returns what breaks the rules in a document whose root is <neuroml>.
func Check(root Element, options Options) diag.List {
	c := &checker{Options: options, rules: rules(), namespace: root.NamespaceURI()}
	if c.namespace != namespace {
		c.fault(root.ValuePos("xmlns"), `write xmlns="`+namespace+`"`, "<neuroml> is not in NeuroML 2's namespace")
	}
	top := *c.rules["neuroml"]
	top.unordered = options.AnyOrder
	c.element(root, &top)
	return c.faults
}

func (c *checker) fault(pos diag.Pos, hint, format string, args ...any) {
	c.faults = append(c.faults, diag.Errorf(pos, format, args...).Hintf("%s", hint))
}

func (c *checker) element(e Element, r *rule) {
	c.attributes(e, r)
	switch {
	case r.text:
		for inner := range e.Children() {
			c.fault(inner.Pos(), "write &lt; for <, or move it into an <annotation>", "<%s> holds only text, not <%s>", e.Tag, inner.FullTag())
			break
		}
	case e.hasText():
		c.fault(e.Pos(), "remove it, or put it in <notes> or a comment", "<%s> cannot hold text", e.Tag)
	case !r.anything && r.places == nil && len(e.Child) == 0 && e.startsWithSpace():
		c.fault(e.Pos(), "end the tag with />", "<%s> must be empty, even of white space", e.Tag)
	}
	if r.anything {
		c.prefixes(e)
	} else if !r.text && (r.places != nil || len(e.Child) > 0) {
		c.children(e, r)
	}
}

// prefixes checks the one thing that holds for content of any kind.
func (c *checker) prefixes(parent Element) {
	for e := range parent.Children() {
		if len(c.faults) >= c.Limit {
			return
		}
		if e.Space != "" && e.NamespaceURI() == "" {
			c.undeclared(e.Pos(), e.Space)
		}
		for _, a := range e.Attr {
			if a.Space != "" && a.Space != "xmlns" && a.Space != "xml" && a.NamespaceURI() == "" {
				c.undeclared(e.ValuePos(a.FullKey()), a.Space)
			}
		}
		c.prefixes(e)
	}
}

func (c *checker) undeclared(pos diag.Pos, prefix string) {
	c.fault(pos, `add xmlns:`+prefix+`="..." to <neuroml>`, "the prefix %q is not declared", prefix)
}

func (c *checker) attributes(e Element, r *rule) {
	var meant []string // the hints for unknown attributes, which may account for a missing one
	for i := range e.Attr {
		given := &e.Attr[i]
		declared := slices.IndexFunc(r.attributes, func(a attribute) bool { return a.name == given.Key })
		switch {
		case given.Space == "xmlns", given.Space == "" && given.Key == "xmlns":
		case given.Space != "" && given.NamespaceURI() == instanceNamespace && slices.Contains([]string{"schemaLocation", "noNamespaceSchemaLocation", "type"}, given.Key):
		case given.Space != "" && given.Space != "xml" && given.NamespaceURI() == "":
			c.undeclared(e.ValuePos(given.FullKey()), given.Space)
		case given.Space != "" || declared < 0:
			var absent []string
			for _, a := range r.attributes {
				if e.index(a.name) < 0 {
					absent = append(absent, a.name)
				}
			}
			hint := diag.Suggest(given.FullKey(), absent, "remove it")
			meant = append(meant, hint)
			c.fault(e.ValuePos(given.FullKey()), hint, "<%s> has no attribute %q", e.Tag, given.FullKey())
		case !r.attributes[declared].kind.admits(e.value(i)):
			problem := r.attributes[declared].kind.explain(e.value(i), c.Units)
			c.fault(xmlread.ValuePos(e.Pos(), given.Key, problem.Offset), problem.Hint, "%s: %s", given.Key, problem.Text)
		}
	}
	for _, a := range r.attributes {
		if !a.optional && e.index(a.name) < 0 && !suggested(meant, a.name) {
			hint := `add ` + a.name + `="..."`
			if a.kind.what != "" {
				hint += " with " + a.kind.what
			}
			c.fault(e.Pos(), hint, "<%s> needs the attribute %q", e.Tag, a.name)
		}
	}
}

func suggested(hints []string, name string) bool {
	return slices.ContainsFunc(hints, func(hint string) bool { return strings.HasSuffix(hint, `"`+name+`"?`) })
}

func (c *checker) children(parent Element, r *rule) {
	first := make([]string, len(r.places)) // the name that took each place
	var meant []string
	var previous Element
	previousPlace := -1
	for e := range parent.Children() {
		if len(c.faults) >= c.Limit {
			return
		}
		at, allowed := r.find(e.Tag)
		if at < 0 {
			meant = append(meant, c.unknown(e, parent, r))
			continue
		}
		awaited, early := r.awaited(parent, at, first)
		switch {
		case e.row == 0 && e.NamespaceURI() != c.namespace:
			c.fault(e.Pos(), "remove its prefix or its xmlns", "<%s> is not in NeuroML 2's namespace", e.FullTag())
		case first[at] != "" && first[at] != e.Tag && !r.paired:
			c.fault(e.Pos(), mixingHint(e.Tag), "<%s> cannot hold both <%s> and <%s>", parent.Tag, first[at], e.Tag)
		case first[at] != "" && !allowed.repeats:
			c.fault(e.Pos(), "remove one of them", "<%s> takes only one <%s>", parent.Tag, e.Tag)
		case early:
			c.misplaced(e, "after", awaited)
		case at < previousPlace && !r.unordered:
			c.misplaced(e, "before", previous)
		}
		if first[at] == "" {
			first[at] = e.Tag
		}
		if !early {
			previous, previousPlace = e, at
		}
		c.element(e, c.rules.of(parent.Tag, e.Tag))
	}
	for i, p := range r.places {
		if first[i] == "" && !p.optional() && !suggested(meant, p[0].name) {
			c.fault(parent.Pos(), "add one", "<%s> needs a <%s>", parent.Tag, strings.Join(p.names(), "> or <"))
		}
	}
	if r.paired {
		choice := r.places[len(r.places)-1]
		c.pairs(parent, choice[0].name, choice[1].name)
	}
}

// awaited finds a required child that should have come before the one that first takes a place, but is still to come.
func (r *rule) awaited(parent Element, at int, first []string) (Element, bool) {
	for i := 0; i < at && first[at] == "" && !r.unordered; i++ {
		if first[i] != "" || r.places[i].optional() {
			continue
		}
		for e := range parent.Children() {
			if e.Tag == r.places[i][0].name {
				return e, true
			}
		}
	}
	return Element{}, false
}

func (c *checker) misplaced(e Element, side string, other Element) {
	line, _ := other.Pos().LineColumn()
	c.fault(e.Pos(), "NeuroML fixes the order of elements; move one of the two", "<%s> must come %s the <%s> of line %d", e.Tag, side, other.Tag, line)
}

func mixingHint(tag string) string {
	if strings.HasPrefix(tag, "gate") {
		return `write each as <gate type="..."> instead`
	}
	return "keep one of the two kinds"
}

// unknown reports a child that has no place, and returns the hint.
func (c *checker) unknown(e, parent Element, r *rule) string {
	var known []string
	for _, p := range r.places {
		known = append(known, p.names()...)
	}
	if homes := c.rules.parentsOf(e.Tag); homes != nil {
		hint := "move it into <" + strings.Join(homes, "> or <") + ">"
		c.fault(e.Pos(), hint, "<%s> cannot stand in <%s>", e.Tag, parent.Tag)
		return hint
	}
	hint := diag.Suggest(e.Tag, known, "a component of a type of your own can stand in a LEMS file, but not in valid NeuroML")
	c.fault(e.Pos(), hint, "NeuroML has no element <%s> in <%s>", e.FullTag(), parent.Tag)
	return hint
}

func (s ruleSet) parentsOf(name string) []string {
	var parents []string
	for parent, r := range s {
		if at, _ := r.find(name); at >= 0 && parent[0] != '_' {
			parents = append(parents, parent)
		}
	}
	slices.Sort(parents)
	return parents[:min(len(parents), 4)]
}

func (c *checker) pairs(parent Element, opener, closer string) {
	elements := slices.Collect(parent.Children())
	for i, e := range elements {
		switch {
		case e.Tag == opener && (i+1 == len(elements) || elements[i+1].Tag != closer):
			c.fault(e.Pos(), "add one, or move it here", "a <%s> must follow this <%s>", closer, opener)
		case e.Tag == closer && (i == 0 || elements[i-1].Tag != opener):
			c.fault(e.Pos(), "add one, or move it here", "a <%s> must come just before this <%s>", opener, closer)
		}
	}
}
