package diag

import (
	"bytes"
	"strings"
	"unicode"
)

// excerptReach is how many characters of a long line are shown on each side of the caret.
const excerptReach = 100

// Error gives "file:line:column: what is wrong", the source line with a caret, and the hint.
func (m *Message) Error() string {
	var b strings.Builder
	if m.Pos.File != nil {
		b.WriteString(m.Pos.String() + ": ")
	}
	if m.Warning {
		b.WriteString("warning: ")
	}
	b.WriteString(m.Text)
	if m.Pos.File != nil && len(m.Pos.File.Text) > 0 {
		line, caret := excerpt(m.Pos.Source())
		b.WriteString("\n    " + line + "\n    " + strings.Repeat(" ", caret) + "^")
	}
	if m.Hint != "" {
		b.WriteString("\n  " + m.Hint)
	}
	return b.String()
}

func (l List) Error() string {
	parts := make([]string, len(l))
	for i, m := range l {
		parts[i] = m.Error()
	}
	return strings.Join(parts, "\n")
}

// Unwrap lets errors.As find the first message.
func (l List) Unwrap() []error {
	errs := make([]error, len(l))
	for i, m := range l {
		errs[i] = m
	}
	return errs
}

func excerpt(p Pos) (line string, caret int) {
	text := p.File.Text
	at := min(p.Offset, len(text))
	head := text[bytes.LastIndexByte(text[:at], '\n')+1 : at]
	tail, _, _ := bytes.Cut(text[at:], []byte{'\n'})
	before := []rune(strings.TrimLeft(printable(head), " "))
	after := []rune(strings.TrimRight(printable(tail), " "))
	if len(before) > excerptReach {
		before = append([]rune("..."), before[len(before)-excerptReach:]...)
	}
	if len(after) > excerptReach {
		after = append(after[:excerptReach], []rune("...")...)
	}
	return string(before) + string(after), len(before)
}

// printable keeps a file's control characters away from the terminal.
func printable(text []byte) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsControl(r) {
			return ' '
		}
		return r
	}, string(text))
}
