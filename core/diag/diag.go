// Package diag holds source positions and the messages that point at them.
package diag

import "fmt"

// File is a source text, already decoded to UTF-8.
type File struct {
	Path    string
	Text    []byte
	Builtin bool // part of the embedded type library
	// IncludedAt is the directive that brought the file in; it is zero for the main file.
	IncludedAt Pos
	// Origin, in a text that was made from other files, tells where the part at an offset came from.
	Origin func(offset int) Pos
	// Pieces stand in for Text in a large file that was streamed. TextAt reads either.
	Pieces []Piece
}

// Pos is a byte offset in a file. The zero Pos is nowhere.
type Pos struct {
	File   *File
	Offset int
}

// Builtin reports whether the position lies in the embedded type library.
func (p Pos) Builtin() bool { return p.File != nil && p.File.Builtin }

// Source is the position that people are shown: p itself, or in an imported text, what it was made from.
func (p Pos) Source() Pos {
	if p.File != nil && p.File.Origin != nil {
		if origin := p.File.Origin(p.Offset); origin.File != nil {
			return origin
		}
	}
	return p
}

// LineColumn counts both from 1, the column in characters, at the Source. It scans the file, so it is for messages only.
func (p Pos) LineColumn() (line, column int) {
	p = p.Source()
	if p.File == nil {
		return 0, 0
	}
	before, _, start := p.split()
	place := start.After(before)
	return place.Lines + 1, place.Runes + 1
}

// String gives file:line:column.
func (p Pos) String() string {
	if p.File == nil {
		return ""
	}
	p = p.Source()
	line, column := p.LineColumn()
	return fmt.Sprintf("%s:%d:%d", p.File.Path, line, column)
}

// Message is one fault or warning about a model. It is an error.
type Message struct {
	Pos     Pos
	Text    string // what is wrong
	Hint    string // what would mend it
	Warning bool
}

// Errorf makes an error message.
func Errorf(pos Pos, format string, args ...any) *Message {
	return &Message{Pos: pos, Text: fmt.Sprintf(format, args...)}
}

// Warnf makes a warning.
func Warnf(pos Pos, format string, args ...any) *Message {
	return &Message{Pos: pos, Text: fmt.Sprintf(format, args...), Warning: true}
}

// Hintf sets the hint and returns the message.
func (m *Message) Hintf(format string, args ...any) *Message {
	m.Hint = fmt.Sprintf(format, args...)
	return m
}

// List is several messages as one error.
type List []*Message

// Err returns the list as an error, or nil if it is empty.
func (l List) Err() error {
	if len(l) == 0 {
		return nil
	}
	return l
}
