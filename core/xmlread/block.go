package xmlread

import (
	"strings"

	"lemshub/core/diag"
)

// These bounds let a column count its bytes in 16 bits, and keep every row short enough for a Run.
const (
	blockRows      = 256
	longestValue   = 255
	longestLayout  = 4096
	mostAttributes = 64
)

// layout is what the rows of a list repeat: all their text but the values of their attributes.
type layout struct {
	glue   []string // before each value, and after the last
	margin int      // the white space with which the first glue starts
	size   int      // of all the glue
	model  int      // the length of the tag that it was taken from
}

// block is some rows of one layout, as a column for each attribute. Their text can be written out again to the byte.
type block struct {
	*layout
	rows     int
	columns  []column
	from, to diag.Place // in the file
	at       int        // where it was cut from the text that is kept

	firstRow int // in its Run; 0 if the parser found it to be in none
	keptRows int // how many of the earlier rows of its Run are in no block
}

// shift is the length of all the text that was cut, up to the block's end.
func (b *block) shift() int { return b.to.Offset - b.at }

// rowOffset is where a row's tag begins in the file.
func (b *block) rowOffset(row int) int {
	offset := b.from.Offset + row*b.size + b.margin
	for i := range b.columns {
		c := &b.columns[i]
		offset += row*(len(c.prefix)+len(c.suffix)) + c.start(row)
	}
	return offset
}

func (b *block) text() []byte {
	text := make([]byte, 0, b.to.Offset-b.from.Offset)
	for row := range b.rows {
		for i := range b.columns {
			text = b.columns[i].appendValue(append(text, b.glue[i]...), row)
		}
		text = append(text, b.glue[len(b.columns)]...)
	}
	return text
}

// column holds the values of one attribute. What all of them start and end with, such as a path or a unit, is there once.
type column struct {
	prefix, suffix string
	middles        string
	width          int      // of every middle, if starts is nil
	starts         []uint16 // of each middle, and the end of the last
}

// newColumn copies the values.
func newColumn(values []string) column {
	prefix, suffix, shortest, total := values[0], values[0], len(values[0]), 0
	for _, value := range values {
		for prefix != "" && !strings.HasPrefix(value, prefix) {
			prefix = prefix[:len(prefix)-1]
		}
		for suffix != "" && !strings.HasSuffix(value, suffix) {
			suffix = suffix[1:]
		}
		shortest, total = min(shortest, len(value)), total+len(value)
	}
	suffix = suffix[max(len(prefix)+len(suffix)-shortest, 0):] // the two must not overlap
	shared := len(prefix) + len(suffix)
	c := column{width: shortest - shared}
	if total > shortest*len(values) {
		c.starts = make([]uint16, len(values)+1)
	}
	text := make([]byte, 0, total-shared*(len(values)-1))
	text = append(append(text, prefix...), suffix...)
	for row, value := range values {
		if text = append(text, value[len(prefix):len(value)-len(suffix)]...); c.starts != nil {
			c.starts[row+1] = uint16(len(text) - shared)
		}
	}
	c.prefix, c.suffix, c.middles = view(text[:len(prefix)]), view(text[len(prefix):shared]), view(text[shared:])
	return c
}

func (c *column) start(row int) int {
	if c.starts == nil {
		return row * c.width
	}
	return int(c.starts[row])
}

func (c *column) middle(row int) string { return c.middles[c.start(row):c.start(row+1)] }

func (c *column) appendValue(text []byte, row int) []byte {
	return append(append(append(text, c.prefix...), c.middle(row)...), c.suffix...)
}

// spell sets each row's value, with at most one allocation for all.
func (c *column) spell(values []string) {
	shared := len(c.prefix) + len(c.suffix)
	if shared == 0 || c.middles == "" {
		same := c.prefix + c.suffix
		for row := range values {
			values[row] = same + c.middle(row)
		}
		return
	}
	text := make([]byte, 0, len(c.middles)+shared*len(values))
	for row := range values {
		from := len(text)
		text = c.appendValue(text, row)
		values[row] = view(text[from:])
	}
}
