package grammar

import (
	"cmp"
	"slices"
	"strings"

	"lemshub/core/diag"
	"lemshub/core/units"
)

// Options are the settings of Check.
type Options struct {
	Units *units.Table // NeuroML's, to word what is wrong with a quantity
	Limit int          // the check ends after this many faults
	// AnyOrder lets the root's children come in any order, for a format that does not keep it.
	AnyOrder bool
	// OnlyUnknown looks just for attributes and elements that the language does not have, and not into MathML.
	OnlyUnknown bool
	// Follow, unless it is nil, is told of each attribute that names another file of the language.
	Follow func(file string, pos diag.Pos)
}

type checker struct {
	Options
	*language
	faults diag.List
	// strays has the wrong namespaces of the open elements, so that each is a single fault.
	strays []string
	// guessing counts the open elements that are unknown or misplaced. They are read only for the names in them.
	guessing   int
	scopes     map[string]*scope
	references []reference
}

// Check returns what breaks the rules in a document. That is nothing if its language or version is not known.
func Check(root Element, options Options) diag.List {
	c := &checker{Options: options, language: languageOf(root), scopes: map[string]*scope{}}
	if c.language == nil {
		return nil
	}
	top := *c.rules[root.Tag]()
	top.unordered = top.unordered || options.AnyOrder
	if !c.inNamespace(root, &top) {
		c.fault(root.ValuePos("xmlns"), `write xmlns="`+c.namespaces["root"][0]+`"`, "<%s> is not in the namespace of %s", root.Tag, c.name)
		c.strays = append(c.strays, root.NamespaceURI())
	}
	c.element(root, &top)
	for _, r := range c.references {
		if !c.full() {
			c.resolve(r)
		}
	}
	return c.faults
}

func (c *checker) full() bool { return len(c.faults) >= c.Limit }

func (c *checker) fault(pos diag.Pos, hint, format string, args ...any) {
	if !c.OnlyUnknown {
		c.unknown(diag.Errorf(pos, format, args...).Hintf("%s", hint))
	}
}

// unknown notes the kind of fault that is always wanted.
func (c *checker) unknown(m *diag.Message) {
	if c.guessing == 0 {
		c.faults = append(c.faults, m)
	}
}

func (c *checker) inNamespace(e Element, r *rule) bool {
	addresses := c.namespaces[cmp.Or(r.namespace, "root")]
	if len(addresses) == 0 || e.row > 0 || c.OnlyUnknown {
		return true
	}
	namespace := e.NamespaceURI()
	return slices.Contains(addresses, namespace) || slices.Contains(c.strays, namespace)
}

func (c *checker) element(e Element, r *rule) {
	earlier := len(c.references)
	c.attributes(e, r)
	if c.OnlyUnknown && r.namespace == "mathml" {
		return // its reader refuses what it does not know
	}
	c.enter(r.scopes, c.references[earlier:])
	defer c.leave(r.scopes)
	onlyText := r.text && !r.anything && r.places == nil
	switch {
	case onlyText:
		for inner := range e.Children() {
			c.fault(inner.Pos(), "write &lt; for <, or move it into an <annotation>", "<%s> holds only text, not <%s>", e.Tag, inner.FullTag())
			break
		}
		if r.content != nil {
			c.value(e, r.content, e.Text())
		}
	case r.text:
	case e.hasText():
		c.fault(e.Pos(), "remove it, or put it in "+c.prosePlace(), "<%s> cannot hold text", e.Tag)
	case c.literal && !r.anything && r.places == nil && len(e.Child) == 0 && e.startsWithSpace():
		c.fault(e.Pos(), "end the tag with />", "<%s> must be empty, even of white space", e.Tag)
	}
	switch {
	case r.anything && !c.OnlyUnknown:
		c.prefixes(e)
	case !r.anything && !onlyText && (r.places != nil || len(e.Child) > 0):
		c.children(e, r)
	}
}

func (c *checker) prosePlace() string {
	if c.rules["notes"] == nil {
		return "a comment"
	}
	return "<notes> or a comment"
}

// prefixes checks the one thing that holds for content of any kind.
func (c *checker) prefixes(parent Element) {
	for e := range parent.Children() {
		if c.full() {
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
	c.fault(pos, `add xmlns:`+prefix+`="..." to the root element`, "the prefix %q is not declared", prefix)
}

func (c *checker) children(parent Element, r *rule) {
	first := make([]string, len(r.places)) // the name that took each place
	var meant []string
	var previous Element
	previousPlace := -1
	for e := range parent.Children() {
		if c.full() {
			return
		}
		if c.isForeign(e, parent) || c.OnlyUnknown && e.row > 0 {
			continue
		}
		at, allowed := r.find(e.Tag)
		if at < 0 {
			meant = append(meant, c.stranger(e, parent, r))
			continue
		}
		own, strays := c.rules.of(parent.Tag, e.Tag), c.strays
		awaited, early := r.awaited(parent, at, first)
		switch {
		case !c.inNamespace(e, own):
			c.stray(e, own)
		case first[at] != "" && first[at] != e.Tag && !r.paired && !allowed.mixes:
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
		c.element(e, own)
		c.strays = strays
	}
	for i, p := range r.places {
		if first[i] == "" && !p.optional() && !slices.ContainsFunc(p, func(c child) bool { return slices.Contains(meant, c.name) }) {
			c.fault(parent.Pos(), "add one", "<%s> needs a <%s>", parent.Tag, strings.Join(p.names(), "> or <"))
		}
	}
	if r.paired {
		choice := r.places[len(r.places)-1]
		c.pairs(parent, choice[0].name, choice[1].name)
	}
}

func (c *checker) isForeign(e, parent Element) bool {
	return c.foreign != nil && (e.Space != parent.Space || e.index("xmlns") >= 0) && c.foreign(e.NamespaceURI())
}

// stray reports an element that is in the wrong namespace.
func (c *checker) stray(e Element, r *rule) {
	if r.namespace == "" && e.Parent().Space == "" {
		c.fault(e.Pos(), "remove its prefix or its xmlns", "<%s> is not in the namespace of %s", e.FullTag(), c.name)
	} else {
		c.fault(e.Pos(), "give it the prefix or the xmlns of "+c.namespaces[cmp.Or(r.namespace, "root")][0], "<%s> is in the wrong namespace", e.FullTag())
	}
	c.strays = append(c.strays, e.NamespaceURI())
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
	c.fault(e.Pos(), c.name+" fixes the order of elements; move one of the two", "<%s> must come %s the <%s> of line %d", e.Tag, side, other.Tag, line)
}

func mixingHint(tag string) string {
	if strings.HasPrefix(tag, "gate") {
		return `write each as <gate type="..."> instead`
	}
	return "keep one of the two kinds"
}

// stranger reports a child that has no place, and returns the name that was probably meant, or "".
func (c *checker) stranger(e, parent Element, r *rule) (meant string) {
	m := diag.Errorf(e.Pos(), "%s has no element <%s> in <%s>", c.name, e.FullTag(), parent.Tag)
	if homes := c.rules.parentsOf(e.Tag); slices.Contains(r.elsewhere, e.Tag) {
		m.Hint = otherVersion
	} else if homes != nil {
		m = diag.Errorf(e.Pos(), "<%s> cannot stand in <%s>", e.Tag, parent.Tag).Hintf("move it into <%s>", strings.Join(homes, "> or <"))
	} else {
		m.Hint, meant = nearest(e.Tag, r.childNames(), c.unknownHint)
	}
	c.unknown(m)
	if guess := c.rules.of(parent.Tag, cmp.Or(meant, e.Tag)); guess != nil {
		c.guessing++
		c.element(e, guess)
		c.guessing--
	}
	return meant
}

const otherVersion = "it belongs to another version or layer of the language; remove it"

// nearest gives the hint for an unknown name, and the known name that it suggests, or "".
func nearest(name string, known []string, fallback string) (hint, meant string) {
	hint = diag.Suggest(name, known, fallback)
	if i := slices.IndexFunc(known, func(other string) bool { return strings.HasSuffix(hint, `"`+other+`"?`) }); i >= 0 {
		meant = known[i]
	}
	return hint, meant
}

func (s ruleSet) parentsOf(name string) []string {
	var parents []string
	for parent, r := range s {
		if at, _ := r().find(name); at >= 0 && parent[0] != '_' {
			parents = append(parents, parent[strings.IndexByte(parent, '/')+1:])
		}
	}
	slices.Sort(parents)
	parents = slices.Compact(parents)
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
