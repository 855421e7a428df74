package xmlread

import (
	"bytes"
	"slices"
	"strings"

	"lemshub/core/diag"
)

// folder is written a file's text, and keeps all of it but the tags that repeat the one before them with other values.
// Those go into blocks. It knows nothing of comments or nesting: it is the parser that tells whether a block holds elements.
type folder struct {
	pieceSize  int
	fewestRows int // that are worth a block

	kept   bytes.Buffer
	blocks []*block
	marked bool // the text began with a byte order mark, which is dropped

	piece  []byte     // what has come and has not been looked at
	place  diag.Place // of its start
	layout *layout    // of the tag that has just passed, if the next may repeat it
	values [][]string // of the rows in hand, for each attribute
	tags   parser
}

func (f *folder) Write(text []byte) (int, error) {
	for rest := text; len(rest) > 0; {
		n := min(len(rest), f.pieceSize-len(f.piece))
		if f.piece, rest = append(f.piece, rest[:n]...), rest[n:]; len(f.piece) == f.pieceSize {
			f.pass(f.pieceSize - min(f.pieceSize/2, longestLayout)) // the end waits for the rest of its tag
		}
	}
	return len(text), nil
}

// finish passes what is left, once all has been written.
func (f *folder) finish() {
	if f.pass(len(f.piece)); f.kept.Len() < f.kept.Available() {
		f.kept = *bytes.NewBuffer(bytes.Clone(f.kept.Bytes())) // the model would hold on to the spare room
	}
}

// pass takes at least so many bytes from the piece.
func (f *folder) pass(least int) {
	at := 0
	if f.place.Offset == 0 && !f.marked && bytes.HasPrefix(f.piece, []byte(byteOrderMark)) {
		at, f.marked = len(byteOrderMark), true
	}
	for at < least {
		if f.layout != nil {
			at += f.takeRows(f.piece[at:])
		} else {
			at += f.takeTag(f.piece[at:])
		}
	}
	f.piece = append(f.piece[:0], f.piece[at:]...)
}

func (f *folder) keep(text []byte) int {
	f.kept.Write(text)
	f.place = f.place.After(text)
	return len(text)
}

// takeTag keeps the text up to the end of the next tag that could be a row, and notes its layout.
func (f *folder) takeTag(piece []byte) int {
	text, p := view(piece), &f.tags
	next := func(from int) int {
		if i := strings.IndexByte(text[min(from, len(text)):], '<'); i >= 0 {
			return from + i
		}
		return len(text)
	}
	start := next(0)
	if start > len(text)/2 || start == len(text) {
		return f.keep(piece[:start]) // the tag may be cut short, so the piece is filled first
	}
	// A row has no < but its own and that of its end tag, which bounds the work.
	second := next(start + 1)
	third := next(second + 1)
	p.text, p.at = text[:third], start+1
	name := text[start : start+1+len(p.skip(nameByte))]
	repeats := strings.HasPrefix(text[second:], name) || strings.HasPrefix(text[third:], name)
	if p.at = start; !repeats || !p.seesStartTag() || p.startTag() != nil || !p.tag.fitsRun() {
		return f.keep(piece[:second])
	}
	f.layout = newLayout(text, &p.tag, p.at)
	return f.keep(piece[:p.at])
}

// newLayout returns nil unless the next tag starts as this one does.
func newLayout(text string, t *startTag, end int) *layout {
	if len(t.attributes) == 0 || len(t.attributes) > mostAttributes {
		return nil
	}
	s := scanner{text: text, at: end}
	margin := s.skip(space)
	if s.at-t.start > longestLayout || !s.sees(text[t.start:t.attributes[0].from]) {
		return nil
	}
	l := &layout{margin: len(margin), model: end - t.start}
	row, from := strings.Clone(text[t.start:end]), 0
	l.size = len(margin) + len(row)
	for _, a := range t.attributes {
		l.glue, from = append(l.glue, row[from:a.from-t.start]), a.to-t.start
		l.size -= a.to - a.from
	}
	l.glue = append(l.glue, row[from:])
	l.glue[0] = margin + l.glue[0]
	return l
}

// takeRows makes a block of the rows that have the layout, and returns their length.
func (f *folder) takeRows(piece []byte) int {
	count := len(f.layout.glue) - 1
	for len(f.values) < count {
		f.values = append(f.values, make([]string, blockRows))
	}
	rows, length := 0, 0
	for ; rows < blockRows; rows++ {
		n := f.layout.match(view(piece[length:]), f.values[:count], rows)
		if n == 0 {
			break
		}
		length += n
	}
	continues := len(f.blocks) > 0 && f.blocks[len(f.blocks)-1].layout == f.layout
	if rows == 0 || rows < f.fewestRows && !continues {
		f.layout = nil
		return f.keep(piece[:length])
	}
	b := &block{layout: f.layout, rows: rows, columns: make([]column, count), from: f.place, to: f.place.After(piece[:length]), at: f.kept.Len()}
	for i := range b.columns {
		b.columns[i] = newColumn(f.values[i][:rows])
	}
	f.blocks, f.place = append(f.blocks, b), b.to
	return length
}

// match sets the values of the row that starts the text, and returns its length, or 0 if it has another layout.
func (l *layout) match(text string, values [][]string, row int) int {
	at := 0
	for i, glue := range l.glue {
		if !strings.HasPrefix(text[at:], glue) {
			return 0
		}
		if at += len(glue); i < len(values) {
			from := at
			for at < len(text) && classes[text[at]]&inert != 0 {
				at++
			}
			if at-from > longestValue {
				return 0
			}
			values[i][row] = text[from:at]
		}
	}
	return at
}

// unfold puts the blocks that are in no Run back into the text, and reports whether there were any.
func (f *folder) unfold() bool {
	stray := func(b *block) bool { return b.firstRow == 0 }
	if !slices.ContainsFunc(f.blocks, stray) {
		return false
	}
	old, from := f.kept.Bytes(), 0
	f.kept = bytes.Buffer{}
	for _, b := range f.blocks {
		f.kept.Write(old[from:b.at])
		if from, b.at = b.at, f.kept.Len(); stray(b) {
			f.kept.Write(b.text())
		}
	}
	f.kept.Write(old[from:])
	f.blocks = slices.DeleteFunc(f.blocks, stray)
	for _, b := range f.blocks {
		b.firstRow = 0
	}
	return true
}

// pieces lists the kept text and the blocks, in the order of the file.
func (f *folder) pieces() []diag.Piece {
	var pieces []diag.Piece
	place, from := diag.Place{}, 0
	addKept := func(to int) {
		if text := f.kept.Bytes()[from:to]; len(text) > 0 {
			pieces = append(pieces, diag.Piece{Start: place, Text: func() []byte { return text }})
		}
	}
	for _, b := range f.blocks {
		addKept(b.at)
		pieces, place, from = append(pieces, diag.Piece{Start: b.from, Text: b.text}), b.to, b.at
	}
	addKept(f.kept.Len())
	return pieces
}
