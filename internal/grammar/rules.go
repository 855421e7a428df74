// Package grammar checks a document against the rules of NeuroML 2.3, SBML, NineML or SpineML: which attributes and
// children each element takes, in which order, with which values, and what its names must refer to.
//
// The rules stand in the files *.rules. An entry starts in the first column, and indented lines continue it.
//
//	:kind pattern|units|words ...   a kind of value; values.go has those that are numbers, text, and a link to a file
//	@name address ...               a namespace
//	!space name ...                 names that need no declaration
//	a b = ...                       the rule of <a> and <b>; parent/a holds only there, and _a is only a part of others
//
// In any entry, the words after [v] or [v-w] hold only for those versions, until the next such mark or []. A rule is a
// list of these:
//
//	other         all that the rule of that name says
//	x,y?:kind     the attribute x, and the optional y; it takes the place of an earlier one of its name
//	x:kind=space  x declares a name, which no other element in its scope may have in that space
//	x:kind>space  x refers to a name; with >space/a,b to that of an <a> or a <b>
//	<a> <a>? <a>* <a>+   a child: once, at most once, any number of times, at least once; <a,b>* is <a>* <b>*
//	<a>*|<b>*     children of one of these names only
//	<a/b>*        children of these names, mixed
//	UNORDERED     the children may come in any order
//	PAIRED        the last choice may mix its names, but each of the first must be followed by one of the second
//	TEXT          text; TEXT:kind is text that is checked as an attribute is
//	ANYTHING      any elements, which are not checked
//	IN(name)      the element is in that namespace, and not in the root's; in any, if that has no address
//	SCOPE(a,b)    the names that are declared within it, in these spaces, are its own
package grammar

import (
	"cmp"
	"slices"
	"strings"
	"sync"
)

type rule struct {
	attributes []attribute
	places     []place
	content    *attribute // what its text must be
	namespace  string
	scopes     []string
	// elsewhere has the attributes and children that only other versions have.
	elsewhere []string

	unordered, paired, text, anything bool
}

type attribute struct {
	name     string
	kind     *kind
	optional bool

	declares, refers string   // spaces of names
	targets          []string // the elements that it may refer to; nil for any
}

// place is one step in the order of an element's children, with the names that may stand there.
type place []child

type child struct {
	name                     string
	optional, repeats, mixes bool
}

// ruleSet makes each rule at its first use, since a file needs few of them.
type ruleSet map[string]func() *rule

func (l *language) read(text, version string) {
	l.rules, l.namespaces, l.given = ruleSet{}, map[string][]string{}, map[string][]string{}
	kinds := builtinKinds()
	for entry := range strings.Lines(strings.ReplaceAll(text, "\n ", " ")) {
		if names, body, isRule := strings.Cut(entry, " ="); isRule && !strings.ContainsAny(entry[:1], "#:@!") {
			made := sync.OnceValue(func() *rule { return l.rules.build(body, version, kinds) })
			for name := range strings.FieldsSeq(names) {
				l.rules[name] = made
			}
			continue
		}
		switch words, _ := forVersion(strings.Fields(entry), version); entry[0] {
		case ':':
			kinds[words[0][1:]] = newKind(words[1], words[2:])
		case '@':
			l.namespaces[words[0][1:]] = words[1:]
		case '!':
			l.given[words[0][1:]] = words[1:]
		}
	}
}

func (s ruleSet) build(body, version string, kinds map[string]*kind) *rule {
	words, others := forVersion(strings.Fields(body), version)
	r, other := &rule{}, &rule{}
	for _, word := range words {
		r.add(word, s, kinds)
	}
	for _, word := range others {
		other.add(word, s, kinds)
	}
	r.elsewhere = slices.Concat(r.elsewhere, other.elsewhere, other.attributeNames(), other.childNames())
	return r
}

// forVersion parts an entry's words into those that hold for a version and the others.
func forVersion(entry []string, version string) (words, others []string) {
	holds := true
	for _, word := range entry {
		switch {
		case word[0] == '[' && word[len(word)-1] == ']':
			first, last, _ := strings.Cut(word[1:len(word)-1], "-")
			holds = first == "" || first <= version && version <= cmp.Or(last, first)
		case holds:
			words = append(words, word)
		default:
			others = append(others, word)
		}
	}
	return words, others
}

// of returns the rule of an element in a parent, or nil if the language has no such element.
func (s ruleSet) of(parent, name string) *rule {
	if r := s[parent+"/"+name]; r != nil {
		return r()
	} else if r := s[name]; r != nil {
		return r()
	}
	return nil
}

func (r *rule) add(word string, set ruleSet, kinds map[string]*kind) {
	flags := map[string]*bool{"UNORDERED": &r.unordered, "PAIRED": &r.paired, "TEXT": &r.text, "ANYTHING": &r.anything}
	names, value, isAttribute := strings.Cut(word, ":")
	directive, argument, _ := strings.Cut(strings.TrimSuffix(word, ")"), "(")
	switch {
	case flags[word] != nil:
		*flags[word] = true
	case directive == "IN":
		r.namespace = argument
	case directive == "SCOPE":
		r.scopes = strings.Split(argument, ",")
	case names == "TEXT":
		r.text, r.content = true, new(readValue(value, kinds))
	case isAttribute:
		a := readValue(value, kinds)
		for name := range strings.SplitSeq(names, ",") {
			a.name, a.optional = strings.CutSuffix(name, "?")
			r.set(a)
		}
	case strings.ContainsAny(word, "|/"):
		var choice place
		for alternative := range strings.SplitSeq(word, "|") {
			choice = append(choice, readChildren(alternative)...)
		}
		r.places = append(r.places, choice)
	case word[0] == '<':
		for _, c := range readChildren(word) {
			r.places = append(r.places, place{c})
		}
	default:
		r.include(set[word]())
	}
}

func (r *rule) set(a attribute) {
	if i := r.attribute(a.name); i >= 0 {
		r.attributes[i] = a
	} else {
		r.attributes = append(r.attributes, a)
	}
}

func (r *rule) include(other *rule) {
	for _, a := range other.attributes {
		r.set(a)
	}
	r.places, r.scopes, r.elsewhere = append(r.places, other.places...), append(r.scopes, other.scopes...), append(r.elsewhere, other.elsewhere...)
	r.content, r.namespace = cmp.Or(other.content, r.content), cmp.Or(other.namespace, r.namespace)
	r.unordered, r.paired, r.text, r.anything = r.unordered || other.unordered, r.paired || other.paired, r.text || other.text, r.anything || other.anything
}

func readValue(word string, kinds map[string]*kind) (a attribute) {
	word, a.declares, _ = strings.Cut(word, "=")
	word, a.refers, _ = strings.Cut(word, ">")
	if space, targets, narrowed := strings.Cut(a.refers, "/"); narrowed {
		a.refers, a.targets = space, strings.Split(targets, ",")
	}
	a.kind = kinds[word]
	return a
}

func readChildren(word string) []child {
	names, count, _ := strings.Cut(word[1:], ">")
	var list []child
	for name := range strings.FieldsFuncSeq(names, func(r rune) bool { return r == ',' || r == '/' }) {
		list = append(list, child{name, count == "?" || count == "*", count == "+" || count == "*", strings.Contains(names, "/")})
	}
	return list
}

// attribute returns the index of the attribute of that name, or -1.
func (r *rule) attribute(name string) int {
	return slices.IndexFunc(r.attributes, func(a attribute) bool { return a.name == name })
}

// find returns the index of the place where a child may stand, or -1.
func (r *rule) find(name string) (int, child) {
	for i, p := range r.places {
		for _, c := range p {
			if c.name == name {
				return i, c
			}
		}
	}
	return -1, child{}
}

func (r *rule) attributeNames() (names []string) {
	for _, a := range r.attributes {
		names = append(names, a.name)
	}
	return names
}

func (r *rule) childNames() (names []string) {
	for _, p := range r.places {
		names = append(names, p.names()...)
	}
	return names
}

func (p place) optional() bool {
	return slices.ContainsFunc(p, func(c child) bool { return c.optional })
}

func (p place) names() []string {
	names := make([]string, len(p))
	for i, c := range p {
		names[i] = c.name
	}
	return names
}
