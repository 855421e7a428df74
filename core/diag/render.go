package diag

import (
	"bytes"
	"slices"
	"strings"
	"unicode"
)

// excerptReach is how many characters of a long line are shown on each side of the caret.
const excerptReach = 100

// The terminal's codes for the parts of a message.
const bold, red, yellow, green = "1", "1;31", "1;33", "1;32"

// chainAtMost is how many includes are shown for a message.
const chainAtMost = 8

// Error gives "file:line:column: what is wrong", the source line with a caret, the hint and the chain of includes.
func (m *Message) Error() string { return m.render(func(_, text string) string { return text }) }

// Coloured is an error's text for a terminal, with each message in it in colour.
func Coloured(err error) string {
	text := err.Error()
	switch e := err.(type) {
	case *Message:
		return e.render(func(code, text string) string { return "\x1b[" + code + "m" + text + "\x1b[0m" })
	case interface{ Unwrap() []error }:
		for _, inner := range e.Unwrap() {
			text = strings.Replace(text, inner.Error(), Coloured(inner), 1)
		}
	case interface{ Unwrap() error }:
		if inner := e.Unwrap(); inner != nil {
			text = strings.Replace(text, inner.Error(), Coloured(inner), 1)
		}
	}
	return text
}

func (m *Message) render(paint func(code, text string) string) string {
	var b strings.Builder
	if m.Pos.File != nil {
		b.WriteString(paint(bold, printable(m.Pos.String())+":") + " ")
	}
	if m.Warning {
		b.WriteString(paint(yellow, "warning:") + " " + printable(m.Text))
	} else {
		b.WriteString(paint(red, printable(m.Text)))
	}
	if m.Pos.File != nil && len(m.Pos.File.Text)+len(m.Pos.File.Pieces) > 0 {
		line, caret := excerpt(m.Pos.Source())
		b.WriteString("\n    " + line + "\n    " + strings.Repeat(" ", caret) + paint(green, "^"))
	}
	if m.Hint != "" {
		b.WriteString("\n  " + printable(m.Hint))
	}
	for i, directive := range m.Pos.Includers() {
		if i == chainAtMost {
			b.WriteString("\n  ...")
			break
		}
		b.WriteString("\n  included from " + printable(directive.String()))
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
	head, tail, start := p.split()
	// The line may go on in the pieces on either side.
	var before, after []rune
	end := start.Offset + len(head) + len(tail)
	for from := start.Offset; ; {
		lineBreak := bytes.LastIndexByte(head, '\n')
		before = []rune(strings.TrimLeft(printable(string(head[lineBreak+1:])), " "))
		if lineBreak >= 0 || from == 0 || len(before) > excerptReach {
			break
		}
		earlier, start := p.File.TextAt(from - 1)
		head, from = slices.Concat(earlier, head), start.Offset
	}
	for {
		rest, _, ends := bytes.Cut(tail, []byte{'\n'})
		after = []rune(strings.TrimRight(printable(string(rest)), " "))
		_, later, _ := Pos{p.File, end}.split()
		if ends || len(later) == 0 || len(after) > excerptReach {
			break
		}
		tail, end = slices.Concat(tail, later), end+len(later)
	}
	if len(before) > excerptReach {
		before = append([]rune("..."), before[len(before)-excerptReach:]...)
	}
	if len(after) > excerptReach {
		after = append(after[:excerptReach], []rune("...")...)
	}
	return string(before) + string(after), len(before)
}

// printable keeps a file's control characters away from the terminal.
func printable(text string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsControl(r) && r != '\n' {
			return ' '
		}
		return r
	}, text)
}
