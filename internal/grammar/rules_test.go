package grammar

import (
	"fmt"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/beevik/etree"

	"lemshub/conformance/testenv"
)

// probes are values that tell the kinds apart.
func probes(schema *etree.Element) []string {
	values := []string{"", " 1", "0", "1", "2", "-1", "+1", "0.5", "1.", ".5", "1e3", "1e+3", "a", "a b", "1a", "a:b", "a[0]", "../a/0/b", "a/0/", "1 mV", "mV"}
	for _, e := range schema.FindElements("//enumeration") {
		values = append(values, e.SelectAttrValue("value", ""))
	}
	for _, e := range schema.FindElements("//pattern") {
		for _, word := range regexp.MustCompile(`[A-Za-z]\w*`).FindAllString(e.SelectAttrValue("value", ""), -1) {
			values = append(values, "1"+word)
		}
	}
	return values
}

// published reads the standard's own schema.
type published struct {
	*etree.Element
	t       *testing.T
	probes  []string
	visited map[string]bool
}

func (p published) named(tag, name string) *etree.Element {
	return p.FindElement(fmt.Sprintf("%s[@name='%s']", tag, name))
}

// admits is the test of a type that has a pattern or a list of words, else that of our kind with the same bounds.
func (p published) admits(name string) func(string) bool {
	numbers := map[string]string{
		"xs:string": "text", "xs:anyURI": "text", "xs:float": "number", "xs:double": "number", "DoubleGreaterThanZero": "positive", "ZeroToOne": "fraction",
		"ZeroOrOne": "switch", "NonNegativeInteger": "index", "xs:nonNegativeInteger": "index", "PositiveInteger": "count",
	}
	if ours := numbers[name]; ours != "" {
		return builtinKinds()[ours].admits
	}
	var forms []string
	for _, facet := range p.named("simpleType", name).FindElements("restriction/*[@value]") {
		forms = append(forms, facet.SelectAttrValue("value", ""))
	}
	return regexp.MustCompile("^(" + strings.Join(forms, "|") + ")$").MatchString
}

// flatten lists the attributes, elements and wildcards of a type, with those that it inherits.
func (p published) flatten(e *etree.Element) (parts []*etree.Element) {
	switch e.Tag {
	case "attribute", "element", "any":
		return []*etree.Element{e}
	case "annotation":
		return nil
	case "extension":
		parts = p.flatten(p.named("complexType", e.SelectAttrValue("base", "")))
	case "group":
		if ref := e.SelectAttrValue("ref", ""); ref != "" {
			return p.flatten(p.named("group", ref))
		}
	}
	for _, inner := range e.ChildElements() {
		parts = append(parts, p.flatten(inner)...)
	}
	return parts
}

func (p published) compare(name, typeName string, r *rule) {
	if p.visited[name+" "+typeName] || typeName == "Notes" {
		return
	}
	p.visited[name+" "+typeName] = true
	var want, got []string
	attributes, anything, unordered := 0, false, false
	for _, part := range p.flatten(p.named("complexType", typeName)) {
		own, kind := part.SelectAttrValue("name", ""), part.SelectAttrValue("type", "")
		switch part.Tag {
		case "any":
			anything = true
		case "element":
			unordered = unordered || part.Parent().Tag == "all"
			repeats := part.SelectAttrValue("maxOccurs", "1") != "1" || strings.HasSuffix(own, "Transition") && name == "gateKS"
			want = append(want, fmt.Sprint(child{own, part.SelectAttrValue("minOccurs", "1") == "0", repeats, false}, part.Parent().Tag == "choice" || r.paired && strings.HasSuffix(own, "Transition")))
			p.compare(own, kind, neuroML().rules.of(name, own))
		case "attribute":
			attributes++
			i, admits := slices.IndexFunc(r.attributes, func(a attribute) bool { return a.name == own }), p.admits(kind)
			if i < 0 || r.attributes[i].optional == (part.SelectAttrValue("use", "") == "required") ||
				slices.ContainsFunc(p.probes, func(value string) bool { return r.attributes[i].kind.admits(value) != admits(value) }) {
				p.t.Errorf("<%s> differs in its attribute %s", name, own)
			}
		}
	}
	for _, place := range r.places {
		for _, c := range place {
			got = append(got, fmt.Sprint(c, len(place) > 1))
		}
	}
	if unordered {
		slices.Sort(want)
		slices.Sort(got)
	}
	if !slices.Equal(got, want) || attributes != len(r.attributes) || anything != r.anything || unordered != r.unordered {
		p.t.Errorf("<%s> differs: it has %d attributes and %v, want %d and %v", name, len(r.attributes), got, attributes, want)
	}
}

func TestRulesAreThoseOfThePublishedSchema(t *testing.T) {
	doc := etree.NewDocument()
	if err := doc.ReadFromFile(filepath.Join(testenv.Corpus(t), "xsd", "neuroml", "NeuroML_v2.3.1.xsd")); err != nil {
		t.Fatal(err)
	}
	p := published{doc.Root(), t, probes(doc.Root()), map[string]bool{}}
	if p.compare("neuroml", "NeuroMLDocument", neuroML().rules["neuroml"]()); len(p.visited) < 150 {
		t.Errorf("only %d elements were compared", len(p.visited))
	}
}
