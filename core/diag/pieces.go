package diag

import (
	"bytes"
	"encoding/binary"
	"math/bits"
	"sort"
	"unicode/utf8"
)

// Place is a point in a text, by what lies before it.
type Place struct {
	Offset int // bytes
	Lines  int // line breaks
	Runes  int // characters since the last line break
}

// After returns the place that is reached by passing over a text.
func (p Place) After(text []byte) Place {
	p.Offset += len(text)
	if breaks := bytes.Count(text, []byte{'\n'}); breaks > 0 {
		p.Lines, p.Runes, text = p.Lines+breaks, 0, text[bytes.LastIndexByte(text, '\n')+1:]
	}
	// Counting all but the bytes that continue a character lets a text end within one.
	p.Runes += len(text)
	for ; len(text) >= 8; text = text[8:] {
		word := binary.LittleEndian.Uint64(text)
		p.Runes -= bits.OnesCount64(word &^ (word << 1) & 0x8080808080808080)
	}
	for _, c := range text {
		if !utf8.RuneStart(c) {
			p.Runes--
		}
	}
	return p
}

// Piece is a stretch of a streamed file. No tag is split between two pieces.
type Piece struct {
	Start Place
	Text  func() []byte // which may have to write it out anew
}

// TextAt returns the piece of the text that holds an offset, and where that starts. A file that was not streamed is one piece.
func (f *File) TextAt(offset int) (text []byte, start Place) {
	if len(f.Pieces) == 0 {
		return f.Text, Place{}
	}
	later := sort.Search(len(f.Pieces), func(i int) bool { return f.Pieces[i].Start.Offset > offset })
	piece := f.Pieces[max(later-1, 0)]
	return piece.Text(), piece.Start
}

// split parts the piece of text that holds a position.
func (p Pos) split() (before, after []byte, start Place) {
	text, start := p.File.TextAt(p.Offset)
	at := min(p.Offset-start.Offset, len(text))
	return text[:at], text[at:], start
}
