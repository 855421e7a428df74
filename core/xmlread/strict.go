package xmlread

import (
	"regexp"
	"strings"
	"sync"
)

// This file has what Options.Strict adds: faults that change no meaning, but for which other tools refuse a file.

var declarationForm = sync.OnceValue(func() *regexp.Regexp {
	pair := func(name, value string) string { return `\s+` + name + `\s*=\s*("` + value + `"|'` + value + `')` }
	return regexp.MustCompile(`^xml` + pair("version", `1\.\d+`) + `(` + pair("encoding", `[A-Za-z][\w.-]*`) + `)?(` + pair("standalone", `(yes|no)`) + `)?\s*$`)
})

// checkInstruction looks at what stands between <? and ?>.
func (p *parser) checkInstruction(start int, body string) {
	s := scanner{text: body}
	switch {
	case !strings.EqualFold(s.skip(nameByte), "xml"):
	case start > 0:
		p.tolerate(start, "in valid XML nothing comes before <?xml", "remove what does, even an empty line")
	case !declarationForm().MatchString(body):
		p.tolerate(start, "this declaration is not valid XML", `write <?xml version="1.0" encoding="UTF-8"?>`)
	}
}

func (p *parser) checkCharacters() {
	if at := strings.IndexFunc(p.text, func(r rune) bool { return r < ' ' && classes[r]&space == 0 }); at >= 0 {
		p.tolerate(at, "a control character is not valid XML", "remove it; it may be invisible in an editor")
	}
}

func (p *parser) checkSpacing(t *startTag) {
	for _, span := range t.attributes {
		if !p.is(span.nameAt-1, space) {
			p.tolerate(span.nameAt, "attributes without a space between them are not valid XML", "add a space")
		}
	}
}

func (p *parser) checkText(from, to int) {
	if at := strings.Index(p.text[from:to], "]]>"); at >= 0 {
		p.tolerate(from+at, "]]> in text is not valid XML", "write ]]&gt;")
	}
}

func (s *scanner) checkReference(at int, reference string) {
	if name := strings.Trim(reference, "&;"); !predefined(name) && !strings.HasPrefix(name, "#") {
		s.tolerate(at, "an entity of HTML is not valid XML", "write the character itself")
	}
}
