// Package grammar checks a document against the rules of NeuroML 2.3: which attributes and children each element
// takes, in which order, and with which values.
//
// The rules stand in neuroml.rules. An entry starts in the first column, and indented lines continue it.
//
//	:kind pattern|units|words ...   a kind of value; values.go has those that are numbers, and text
//	a b = ...                       the rule of <a> and <b>; parent/a holds only there, and _a is only a part of others
//
// A rule is a list of these:
//
//	other         all that the rule of that name says
//	x,y?:kind     the attribute x, and the optional y
//	<a> <a>? <a>* <a>+   a child: once, at most once, any number of times, at least once; <a,b>* is <a>* <b>*
//	<a>*|<b>*     children of one of these names only
//	UNORDERED     the children may come in any order
//	PAIRED        the last choice may mix its names, but each of the first must be followed by one of the second
//	TEXT          text, and no elements
//	ANYTHING      any elements, which are not checked
package grammar

import (
	_ "embed"
	"slices"
	"strings"
	"sync"
)

//go:embed neuroml.rules
var rulesText string

type rule struct {
	attributes []attribute
	places     []place

	unordered, paired, text, anything bool
}

type attribute struct {
	name     string
	kind     *kind
	optional bool
}

// place is one step in the order of an element's children, with the names that may stand there.
type place []child

type child struct {
	name              string
	optional, repeats bool
}

type ruleSet map[string]*rule

var rules = sync.OnceValue(func() ruleSet {
	set, kinds := ruleSet{}, builtinKinds()
	for entry := range strings.Lines(strings.ReplaceAll(rulesText, "\n ", " ")) {
		switch words := strings.Fields(entry); {
		case len(words) == 0 || words[0] == "#":
		case words[0][0] == ':':
			kinds[words[0][1:]] = newKind(words[1], words[2:])
		default:
			equals, r := slices.Index(words, "="), &rule{}
			for _, word := range words[equals+1:] {
				r.add(word, set, kinds)
			}
			for _, name := range words[:equals] {
				set[name] = r
			}
		}
	}
	return set
})

// of returns the rule of an element in a parent that allows it.
func (s ruleSet) of(parent, name string) *rule {
	if r := s[parent+"/"+name]; r != nil {
		return r
	}
	return s[name]
}

func (r *rule) add(word string, earlier ruleSet, kinds map[string]*kind) {
	flags := map[string]*bool{"UNORDERED": &r.unordered, "PAIRED": &r.paired, "TEXT": &r.text, "ANYTHING": &r.anything}
	names, kindName, isAttribute := strings.Cut(word, ":")
	switch {
	case flags[word] != nil:
		*flags[word] = true
	case isAttribute:
		for name := range strings.SplitSeq(names, ",") {
			name, optional := strings.CutSuffix(name, "?")
			r.attributes = append(r.attributes, attribute{name, kinds[kindName], optional})
		}
	case strings.Contains(word, "|"):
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
		*r = *earlier[word]
		r.attributes, r.places = slices.Clone(r.attributes), slices.Clone(r.places)
	}
}

func readChildren(word string) []child {
	names, count, _ := strings.Cut(word[1:], ">")
	var list []child
	for name := range strings.SplitSeq(names, ",") {
		list = append(list, child{name, count == "?" || count == "*", count == "+" || count == "*"})
	}
	return list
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

// Knows tells whether NeuroML has an element of this name.
func Knows(name string) bool { return rules()[name] != nil }
