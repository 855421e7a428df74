package printer

import (
	"fmt"
	"strings"
)

// commentLength keeps a comment within the line length of the strictest reader, NMODL's 511 characters.
const commentLength = 300

// Comment makes a user's text fit for a comment that ends with the line. Whatever could end the comment, join the
// next line to it, or confuse a translator that copies it into C is replaced.
func Comment(text string) string {
	var b strings.Builder
	// In a script's first lines, Python takes coding= or coding: for its encoding, in which other text can be a line break.
	text = strings.NewReplacer("coding=", "coding =", "coding:", "coding :").Replace(text)
	for _, r := range strings.Join(strings.Fields(text), " ") {
		switch {
		case b.Len() >= commentLength:
			return b.String() + "..."
		case r == '"':
			b.WriteByte('\'')
		case r < ' ' || r > '~' || r == '\\':
			fmt.Fprintf(&b, "<U+%04X>", r)
		default:
			b.WriteRune(r)
		}
	}
	return b.String()
}
