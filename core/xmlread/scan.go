package xmlread

import (
	"html"
	"strings"

	"lemshub/core/diag"
)

// scanner reads the pieces of a tag.
type scanner struct {
	file  *diag.File
	text  string
	at    int
	shift int // from an offset in text to that in the file
	// lenient, if set, is told of each fault that is let pass.
	lenient func(offset int, text, hint string)
	strict  bool
}

func newScanner(pos diag.Pos) scanner {
	if pos.File == nil {
		return scanner{}
	}
	text, start := pos.File.TextAt(pos.Offset)
	return scanner{file: pos.File, text: view(text), at: pos.Offset - start.Offset, shift: start.Offset}
}

// attributeSpan is an attribute as it stands in the text.
type attributeSpan struct {
	name     string
	nameAt   int
	from, to int  // the value, without its quotes
	plain    bool // the value needs no unescaping
}

type byteClass uint8

const (
	space byteClass = 1 << iota
	nameStart
	nameByte
	valueStop // ends the fast scan of an attribute's value
	inert     // ASCII that means nothing to XML within a value
)

var classes = func() (table [256]byteClass) {
	for c := range table {
		switch {
		case c >= 'a' && c <= 'z', c >= 'A' && c <= 'Z', c == '_', c >= 0x80:
			table[c] = nameStart | nameByte
		case c >= '0' && c <= '9', c == '-', c == '.', c == ':':
			table[c] = nameByte
		case c == ' ':
			table[c] = space
		case c == '\t', c == '\n', c == '\r':
			table[c] = space | valueStop
		case c == '"', c == '\'', c == '&', c == '<':
			table[c] = valueStop
		}
		if c >= ' ' && c <= '~' && c != '>' && table[c]&valueStop == 0 {
			table[c] |= inert
		}
	}
	return table
}()

func (s *scanner) pos(offset int) diag.Pos { return diag.Pos{File: s.file, Offset: offset + s.shift} }

func (s *scanner) sees(prefix string) bool { return strings.HasPrefix(s.text[s.at:], prefix) }

func (s *scanner) is(offset int, class byteClass) bool {
	return offset < len(s.text) && classes[s.text[offset]]&class != 0
}

func (s *scanner) skip(class byteClass) string {
	text, from, at := s.text, s.at, s.at
	for at < len(text) && classes[text[at]]&class != 0 {
		at++
	}
	s.at = at
	return text[from:at]
}

func (s *scanner) tolerate(offset int, text, hint string) {
	if s.lenient != nil {
		s.lenient(offset, text, hint)
	}
}

// attribute reads the name="value" that starts here.
func (s *scanner) attribute(span *attributeSpan) *diag.Message {
	span.nameAt = s.at
	span.name = s.skip(nameByte)
	s.skip(space)
	if !s.sees("=") {
		return diag.Errorf(s.pos(span.nameAt), "the attribute %q has no value", span.name).
			Hintf(`write %s="...", or close the quotes of the value before it`, span.name)
	}
	s.at++
	s.skip(space)
	if !s.sees(`"`) && !s.sees("'") {
		return diag.Errorf(s.pos(s.at), "the value of %q is not in quotes", span.name).Hintf(`write %s="..." with straight quotes`, span.name)
	}
	text, quote := s.text, s.text[s.at]
	span.from, span.plain = s.at+1, true
	bracket := -1
	for at := span.from; at < len(text); at++ {
		c := text[at]
		switch {
		case classes[c]&valueStop == 0:
		case c == quote:
			span.to, s.at = at, at+1
			if bracket < 0 {
				return nil
			}
			if !s.is(s.at, space) && !s.sees("/>") && !s.sees(">") {
				return s.unclosedValue(span) // what looked like its end opens a value in a later tag
			}
			s.tolerate(bracket, "a bare < in an attribute's value is not valid XML", "write &lt;")
			return nil
		case c == '<':
			bracket = at
		case c != '"' && c != '\'':
			span.plain = false
		}
	}
	return s.unclosedValue(span)
}

func (s *scanner) unclosedValue(span *attributeSpan) *diag.Message {
	return diag.Errorf(s.pos(span.from-1), "the value of %q is never closed", span.name).Hintf("add the closing quote")
}

// find looks for an attribute in the start tag that begins here.
func (s *scanner) find(name string) (found attributeSpan, ok bool) {
	if s.at >= len(s.text) {
		return found, false
	}
	s.at++
	s.skip(nameByte)
	for s.skip(space); s.is(s.at, nameStart); s.skip(space) {
		var span attributeSpan
		if s.attribute(&span) != nil {
			break
		}
		if span.name == name {
			found, ok = span, true
		}
	}
	return found, ok
}

// unescape replaces references and normalises line ends, or in an attribute all white space.
func (s *scanner) unescape(from, to int, inAttribute bool) string {
	special := "&\r"
	if inAttribute {
		special = "&\r\n\t"
	}
	next := strings.IndexAny(s.text[from:to], special)
	if next < 0 {
		return s.text[from:to]
	}
	var b strings.Builder
	b.Grow(to - from)
	for ; next >= 0; next = strings.IndexAny(s.text[from:to], special) {
		b.WriteString(s.text[from : from+next])
		from += next
		text, length := nextPiece(s.text[from:to], inAttribute)
		if text == "&" && length == 1 {
			s.tolerate(from, "this & starts no entity that XML predefines, so it is read as it stands", "write &amp;")
		} else if s.strict && s.text[from] == '&' {
			s.checkReference(from, s.text[from:from+length])
		}
		b.WriteString(text)
		from += length
	}
	b.WriteString(s.text[from:to])
	return b.String()
}

// longestReference is the length of the longest character reference or entity name that is looked for.
const longestReference = 34

// nextPiece returns what the start of raw stands for, and how many bytes that took.
func nextPiece(raw string, inAttribute bool) (text string, length int) {
	switch c := raw[0]; {
	case c == '&':
		if end := strings.IndexByte(raw[:min(len(raw), longestReference)], ';'); end > 1 {
			// HTML's entities include XML's, and people use them in notes. A remaining ; means a partial match.
			reference := raw[:end+1]
			if text = html.UnescapeString(reference); text == ";" || !strings.HasSuffix(text, ";") {
				return text, len(reference)
			}
		}
	case classes[c]&space != 0:
		text, length = raw[:1], 1
		if strings.HasPrefix(raw, "\r\n") {
			length = 2
		}
		if inAttribute {
			return " ", length
		} else if c == '\r' {
			return "\n", length
		}
		return text, length
	}
	return raw[:1], 1
}
