// Package damage makes copies of XML files with one fault each, for the tests of validation.
package damage

import (
	"encoding/xml"
	"io"
	"maps"
	"math/rand/v2"
	"regexp"
	"slices"
	"strings"
)

// tag is an element as it stands in a text.
type tag struct {
	name                string
	start, content, end int // of the start tag, of what follows it, and of the whole element
	parent              *tag
	attributes          [][]int // for each, where it, its name and its value begin and end
}

var prose = []string{"notes", "annotation", "message", "Annotation", "Annotations"}

var attributeForm = regexp.MustCompile(`\s([\w:]+)\s*=\s*"([^"]*)"`)

// tagsOf lists a text's elements, less those in notes and annotations. It uses Go's XML reader, and not ours.
func tagsOf(text string) []*tag {
	decoder := xml.NewDecoder(strings.NewReader(text))
	decoder.CharsetReader = func(_ string, input io.Reader) (io.Reader, error) { return input, nil }
	var tags []*tag
	var open *tag
	for {
		start := int(decoder.InputOffset())
		token, err := decoder.RawToken()
		if err != nil {
			return tags
		}
		switch token := token.(type) {
		case xml.StartElement:
			open = &tag{name: token.Name.Local, start: start, content: int(decoder.InputOffset()), parent: open}
			for _, match := range attributeForm.FindAllStringSubmatchIndex(text[start:open.content], -1) {
				for i := range match {
					match[i] += start
				}
				open.attributes = append(open.attributes, match)
			}
			if !open.within(func(t *tag) bool { return slices.Contains(prose, t.name) }) {
				tags = append(tags, open)
			}
		case xml.EndElement:
			open.end, open = int(decoder.InputOffset()), open.parent
		}
	}
}

func (t *tag) within(is func(*tag) bool) bool {
	return t.parent != nil && (is(t.parent) || t.parent.within(is))
}

// Copy is a text with one fault.
type Copy struct {
	Original, Kind string
	damaged
}

type damaged struct {
	Text   string
	places []int  // offsets in the tags that a message may point at
	lost   string // a name that is no longer defined; a message may point at a use of it
}

// Tag is the start tag that was damaged.
func (c Copy) Tag() string {
	start, _, _ := strings.Cut(c.Text[c.places[0]:], ">")
	return start + ">"
}

// Shows tells whether a line is in a damaged tag, in that of the line which another program blames, or at a use of
// a lost name. blamed is 0 if there is no such line.
func (c Copy) Shows(line, blamed int) bool {
	first, at := 1, 0
	for _, t := range tagsOf(c.Text) {
		first, at = first+strings.Count(c.Text[at:t.start], "\n"), t.start
		last, own := first+strings.Count(c.Text[t.start:t.content], "\n"), c.Text[t.start:max(t.content, t.end)]
		if inner := strings.IndexByte(own[1:], '<'); inner >= 0 {
			own = own[:inner+1]
		}
		usesLost := blamed == 0 && c.lost != "" && strings.Contains(own, c.lost)
		if first <= line && line <= last && (slices.Contains(c.places, t.start) || first <= blamed && blamed <= last || usesLost) {
			return true
		}
	}
	return false
}

// Original is a file that has no fault.
type Original struct{ Path, Text string }

// Make damages the originals in each of the ways in turn.
func Make(seed uint64, count int, originals []Original, kinds Kinds) (copies []Copy) {
	type place struct {
		Original
		all []*tag
		tag *tag
	}
	byName := map[string][]place{} // a name is drawn first, so that rare elements get their share
	for _, original := range originals {
		all := tagsOf(original.Text)
		for _, tag := range all {
			byName[tag.name] = append(byName[tag.name], place{original, all, tag})
		}
	}
	r, tagNames, kindNames := rand.New(rand.NewPCG(seed, 0)), slices.Sorted(maps.Keys(byName)), slices.Sorted(maps.Keys(kinds))
	for len(copies) < count {
		kind, at := kindNames[len(copies)%len(kindNames)], pick(r, byName[pick(r, tagNames...)]...)
		if d, ok := kinds[kind](r, at.Text, at.tag, at.all); ok {
			copies = append(copies, Copy{at.Path, kind, d})
		}
	}
	return copies
}

// Kinds are ways to damage a text, by their names.
type Kinds map[string]damage

// damage gives false if the tag does not lend itself to it.
type damage func(r *rand.Rand, text string, t *tag, all []*tag) (damaged, bool)

func pick[T any](r *rand.Rand, items ...T) T { return items[r.IntN(len(items))] }

// inAttribute makes a damage that replaces one attribute, if change gives another name and value for it.
func inAttribute(change func(r *rand.Rand, name, value string) (string, string)) damage {
	return func(r *rand.Rand, text string, t *tag, _ []*tag) (damaged, bool) {
		if len(t.attributes) == 0 {
			return damaged{}, false
		}
		a := pick(r, t.attributes...)
		name, value := text[a[2]:a[3]], text[a[4]:a[5]]
		newName, newValue := change(r, name, value)
		d := damaged{Text: text[:a[2]] + text[a[1]:], places: []int{t.start}}
		if newName != "" {
			d.Text = text[:a[2]] + newName + `="` + newValue + `"` + text[a[1]:]
		}
		d.lost = value
		return d, newName != name || newValue != value
	}
}

// Common has those for a language in which the attribute key names an element, and the referring ones use such names.
func Common(key, referring string) Kinds {
	return Kinds{
		"attribute dropped": inAttribute(func(*rand.Rand, string, string) (string, string) { return "", "" }),
		"attribute renamed": inAttribute(func(r *rand.Rand, name, value string) (string, string) {
			return pick(r, name+"s", strings.ToUpper(name), name[:len(name)-1]+"_"), value
		}),
		"attribute mistyped": inAttribute(func(r *rand.Rand, name, value string) (string, string) {
			return name, pick(r, value+"x", "-"+value, "+"+value, value+" ", "", "0", "1.5", strings.ToLower(value), strings.ToUpper(value),
				strings.Replace(value, ".", ",", 1), strings.TrimRight(value, "mVsSAF_perc2 "))
		}),
		"reference broken": inAttribute(func(r *rand.Rand, name, value string) (string, string) {
			digits := regexp.MustCompile(`\b\d+\b`)
			switch {
			case !slices.Contains(strings.Fields(referring), name):
				return name, value
			case digits.MatchString(value) && r.IntN(3) > 0:
				return name, digits.ReplaceAllString(value, "987")
			}
			return name, value + "2"
		}),
		"id repeated": func(r *rand.Rand, text string, t *tag, all []*tag) (damaged, bool) {
			id := func(t *tag) []int {
				if i := slices.IndexFunc(t.attributes, func(a []int) bool { return text[a[2]:a[3]] == key }); i >= 0 {
					return t.attributes[i]
				}
				return nil
			}
			earlier := slices.DeleteFunc(slices.Clone(all), func(o *tag) bool { return o.parent != t.parent || o.start >= t.start || id(o) == nil })
			if id(t) == nil || len(earlier) == 0 {
				return damaged{}, false
			}
			own, other := id(t), id(pick(r, earlier...))
			return damaged{text[:own[4]] + text[other[4]:other[5]] + text[own[5]:], []int{t.start}, text[own[4]:own[5]]}, true
		},
		"element moved": func(r *rand.Rand, text string, t *tag, all []*tag) (damaged, bool) {
			nearby := r.IntN(3) > 0
			others := slices.DeleteFunc(slices.Clone(all), func(o *tag) bool {
				return o.parent == nil || o.name == t.name || o.start >= t.start && o.end <= t.end || nearby && o.parent != t.parent
			})
			if t.parent == nil || len(others) == 0 {
				return damaged{}, false
			}
			other := pick(r, others...)
			to, element := pick(r, other.start, other.end), "\n"+text[t.start:t.end]+"\n"
			if to >= t.end {
				rest := text[:t.start] + text[t.end:to]
				return damaged{Text: rest + element + text[to:], places: []int{len(rest) + 1, t.parent.start}}, true
			}
			parent := t.parent.start
			if parent >= to {
				parent += len(element)
			}
			return damaged{Text: text[:to] + element + text[to:t.start] + text[t.end:], places: []int{to + 1, parent}}, true
		},
	}
}

// Misspelt gives an element another name.
func Misspelt(r *rand.Rand, text string, t *tag, _ []*tag) (damaged, bool) {
	whole := text[t.start:t.end]
	at := strings.IndexAny(whole, " \t\r\n/>")
	slip := pick(r, "s", "_")
	if end := strings.LastIndex(whole, "</"); end >= 0 {
		whole = whole[:end+1+at] + slip + whole[end+1+at:]
	}
	return damaged{Text: text[:t.start] + whole[:at] + slip + whole[at:] + text[t.end:], places: []int{t.start}}, t.parent != nil
}
