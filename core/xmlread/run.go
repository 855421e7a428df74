package xmlread

import (
	"math"
	"slices"
	"sort"

	"lemshub/core/diag"
)

// shortestRun is the fewest siblings that are kept as a Run.
const shortestRun = 16

// Run is a series of empty sibling elements that have the same tag and the same attribute names in the same
// order. Of a row in the text it holds only where each value lies: 8 bytes a row and 4 an attribute.
type Run struct {
	file   *diag.File
	text   string
	tag    string
	names  []string
	rows   int
	starts []int    // of the rows in the text
	spans  []uint16 // for each of those and each attribute, where its value begins and ends, from the row's start
	blocks []*block // the other rows, of a streamed file
	shift  int      // from an offset in the text to that in the file, before the first block
}

// Len is the number of rows.
func (r *Run) Len() int { return r.rows }

// locate returns a row's index in its block, or else its index among the rows in the text and their shift there.
func (r *Run) locate(row int) (b *block, index, shift int) {
	later := sort.Search(len(r.blocks), func(i int) bool { return r.blocks[i].firstRow > row })
	if later == 0 {
		return nil, row, r.shift
	}
	b = r.blocks[later-1]
	if index = row - b.firstRow; index < b.rows {
		return b, index, 0
	}
	return nil, b.keptRows + index - b.rows, b.shift()
}

// Pos is where a row's tag begins.
func (r *Run) Pos(row int) diag.Pos {
	b, index, shift := r.locate(row)
	if b != nil {
		return diag.Pos{File: r.file, Offset: b.rowOffset(index)}
	}
	return diag.Pos{File: r.file, Offset: r.starts[index] + shift}
}

// Value returns a row's value for the attribute with that index in the first row's element.
func (r *Run) Value(row, attribute int) string {
	b, index, _ := r.locate(row)
	if b != nil {
		c := &b.columns[attribute]
		return c.prefix + c.middle(index) + c.suffix
	}
	start, at := r.starts[index], 2*(index*len(r.names)+attribute)
	return r.text[start+int(r.spans[at]) : start+int(r.spans[at+1])]
}

// Cursor reads a Run, and is faster than the Run itself for rows that are taken in order.
type Cursor struct {
	run    *Run
	block  *block     // that of the latest row
	values [][]string // its values for each attribute; empty until they are asked for
}

// Cursor returns a new cursor, which is for one goroutine.
func (r *Run) Cursor() *Cursor { return &Cursor{run: r, values: make([][]string, len(r.names))} }

// seek returns a row's block, or nil if the row is in the text.
func (c *Cursor) seek(row int) *block {
	if b := c.block; b != nil && row >= b.firstRow && row < b.firstRow+b.rows {
		return b
	}
	b, _, _ := c.run.locate(row)
	if b != nil {
		c.block = b
		for i := range c.values {
			c.values[i] = c.values[i][:0]
		}
	}
	return b
}

// Pos is Run.Pos.
func (c *Cursor) Pos(row int) diag.Pos {
	if b := c.seek(row); b != nil {
		return diag.Pos{File: c.run.file, Offset: b.rowOffset(row - b.firstRow)}
	}
	return c.run.Pos(row)
}

// Value is Run.Value.
func (c *Cursor) Value(row, attribute int) string {
	b := c.seek(row)
	if b == nil {
		return c.run.Value(row, attribute)
	}
	values := &c.values[attribute]
	if len(*values) == 0 {
		*values = slices.Grow(*values, b.rows)[:b.rows]
		b.columns[attribute].spell(*values)
	}
	return (*values)[row-b.firstRow]
}

func (t *startTag) fitsRun() bool {
	for i := range t.attributes {
		if span := &t.attributes[i]; !span.plain || span.to-t.start > math.MaxUint16 {
			return false
		}
	}
	return t.empty
}

// clear drops the rows, and keeps their arrays for the next attempt.
func (r *Run) clear() {
	r.rows, r.starts, r.spans, r.blocks = 0, r.starts[:0], r.spans[:0], r.blocks[:0]
}

// restart makes the tag the first row.
func (r *Run) restart(t *startTag, shift int) {
	r.clear()
	r.tag, r.names, r.shift = t.name, r.names[:0], shift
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
	r.rows, r.starts = r.rows+1, append(r.starts, t.start)
	for i := range t.attributes {
		span := &t.attributes[i]
		r.spans = append(r.spans, uint16(span.from-t.start), uint16(span.to-t.start))
	}
}

func (r *Run) addBlock(b *block) {
	b.firstRow, b.keptRows = r.rows, len(r.starts)
	r.rows, r.blocks = r.rows+b.rows, append(r.blocks, b)
}
