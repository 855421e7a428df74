package xmlread

import (
	"strings"

	"lemshub/core/diag"
)

const (
	// maxExpansion bounds the text that a document's own entities may stand for, in all.
	maxExpansion = 16 << 20
	// maxEntityDepth bounds entities within entities, and so ends a circle of them.
	maxEntityDepth = 32
)

// entity is what a document type declares.
type entity struct {
	text     string
	external bool
}

// doctype passes over the <!DOCTYPE ...> that starts here, and returns the entities that it declares.
func (s *scanner) doctype() (map[string]entity, *diag.Message) {
	start, entities, inSubset := s.at, map[string]entity{}, false
	until := func(end string) string {
		body, _, _ := strings.Cut(s.text[s.at:], end)
		s.at = min(s.at+len(body)+len(end), len(s.text))
		return body
	}
	quoted := func() string {
		s.at++
		return until(s.text[s.at-1 : s.at])
	}
	for s.at < len(s.text) {
		switch c := s.text[s.at]; {
		case s.sees("<!--"):
			until("-->")
		case s.sees("<!ENTITY"):
			s.at += len("<!ENTITY")
			s.skip(space)
			name := s.skip(nameByte)
			s.skip(space)
			declared := entity{external: !s.sees(`"`) && !s.sees("'")}
			if !declared.external {
				declared.text = quoted()
			}
			if _, repeated := entities[name]; !repeated && name != "" && !predefined(name) {
				entities[name] = declared
			}
		case c == '"' || c == '\'':
			quoted()
		case c == '>' && !inSubset:
			s.at++
			return entities, nil
		default:
			inSubset = c == '[' || inSubset && c != ']'
			s.at++
		}
	}
	return nil, diag.Errorf(s.pos(start), "this document type is never closed").Hintf("end it with >, and a list of entities with ]>")
}

func predefined(name string) bool {
	return name == "lt" || name == "gt" || name == "amp" || name == "quot" || name == "apos"
}

// expansion writes a text with its entities replaced.
type expansion struct {
	entities map[string]entity
	out      []byte
	added    int
	tolerate func(offset int, text, hint string)
}

// expandEntities replaces the entities in the rest of the file's text. Every line keeps its number.
func (p *parser) expandEntities(entities map[string]entity) *diag.Message {
	// A line break in an entity would shift the lines after it, and a quote would end the attribute that it is used in.
	oneLine := strings.NewReplacer("\r", " ", "\n", " ")
	noQuotes := strings.NewReplacer(`"`, "&quot;", "'", "&apos;")
	for name, e := range entities {
		if e.text = oneLine.Replace(e.text); !strings.Contains(e.text, "<") {
			e.text = noQuotes.Replace(e.text)
		}
		entities[name] = e
	}
	x := &expansion{entities: entities, out: []byte(p.text[:p.at]), tolerate: p.tolerate}
	if offset, fault := x.write(p.text[p.at:], 0); fault != nil {
		fault.Pos = p.pos(p.at + offset)
		return fault
	}
	p.file.Text, p.text = x.out, view(x.out)
	return nil
}

// write returns, with a fault, the offset of the reference that led to it.
func (x *expansion) write(text string, depth int) (int, *diag.Message) {
	for at := 0; at < len(text); {
		length := literalLength(text[at:])
		if text[at] == '&' {
			s := scanner{text: text, at: at + 1}
			name := s.skip(nameByte)
			if e, declared := x.entities[name]; declared && s.sees(";") {
				if fault := x.replace(name, e, depth); fault != nil {
					return at, fault
				}
				at = s.at + 1
				continue
			}
		}
		x.out = append(x.out, text[at:at+length]...)
		at += length
	}
	return 0, nil
}

func (x *expansion) replace(name string, e entity, depth int) *diag.Message {
	switch x.added += len(e.text) + 1; {
	case e.external:
		x.tolerate(len(x.out), "this entity stands for another file, which is never read", "put its content here, or include the file")
		x.out = append(x.out, "&amp;"+name+";"...)
	case depth == maxEntityDepth:
		return diag.Errorf(diag.Pos{}, "entities are nested deeper than the limit of %d", maxEntityDepth).Hintf("see that &%s; does not refer to itself", name)
	case x.added > maxExpansion:
		return diag.Errorf(diag.Pos{}, "entities expand to more than the limit of %d MB", maxExpansion>>20).Hintf("write their text out")
	}
	_, fault := x.write(e.text, depth+1)
	return fault
}

// literalLength measures the start of a text in which no reference begins, other than at its first byte.
func literalLength(text string) int {
	for _, section := range [...][2]string{{"<!--", "-->"}, {"<![CDATA[", "]]>"}} {
		if strings.HasPrefix(text, section[0]) {
			body, _, _ := strings.Cut(text, section[1])
			return len(body)
		}
	}
	if next := strings.IndexAny(text[1:], "&<"); next >= 0 {
		return next + 1
	}
	return len(text)
}
