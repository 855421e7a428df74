package xmlread

import (
	"math"
	"slices"

	"lemshub/core/diag"
)

// shortestRun is the fewest siblings that are kept as a Run.
const shortestRun = 16

// Run is a series of empty sibling elements that have the same tag and the same attribute names in the same
// order. It holds only where each value lies in the text: 8 bytes a row and 4 an attribute.
type Run struct {
	file   *diag.File
	text   string
	tag    string
	names  []string
	starts []int
	spans  []uint16 // for each row and attribute, where its value begins and ends, from the row's start
}

// Len is the number of rows.
func (r *Run) Len() int { return len(r.starts) }

// Pos is where a row's tag begins.
func (r *Run) Pos(row int) diag.Pos { return diag.Pos{File: r.file, Offset: r.starts[row]} }

// Value returns a row's value for the attribute with that index in the first row's element.
func (r *Run) Value(row, attribute int) string {
	start, at := r.starts[row], 2*(row*len(r.names)+attribute)
	return r.text[start+int(r.spans[at]) : start+int(r.spans[at+1])]
}

func (t *startTag) fitsRun() bool {
	for i := range t.attributes {
		if span := &t.attributes[i]; !span.plain || span.to-t.start > math.MaxUint16 {
			return false
		}
	}
	return t.empty
}

// restart makes the tag the first row, and keeps the arrays of the last attempt.
func (r *Run) restart(t *startTag) {
	r.tag, r.names, r.starts, r.spans = t.name, r.names[:0], r.starts[:0], r.spans[:0]
	for i := range t.attributes {
		r.names = append(r.names, t.attributes[i].name)
	}
	r.add(t)
}

func (r *Run) continuesWith(t *startTag) bool {
	if r.Len() == 0 || t.name != r.tag || len(t.attributes) != len(r.names) {
		return false
	}
	for i, name := range r.names {
		if t.attributes[i].name != name {
			return false
		}
	}
	return t.fitsRun()
}

func (r *Run) add(t *startTag) {
	if len(r.starts) == cap(r.starts) { // append's own small steps would copy a long run five times over
		r.starts, r.spans = slices.Grow(r.starts, len(r.starts)), slices.Grow(r.spans, len(r.spans))
	}
	r.starts = append(r.starts, t.start)
	for i := range t.attributes {
		span := &t.attributes[i]
		r.spans = append(r.spans, uint16(span.from-t.start), uint16(span.to-t.start))
	}
}
