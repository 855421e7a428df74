package xmlread

import (
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/beevik/etree"

	"lemshub/core/diag"
)

// maxDepth bounds the nesting of elements. MathML sums written as nested pairs reach the hundreds.
const maxDepth = 2000

type parser struct {
	scanner
	doc      *Document
	options  Options
	depth    int
	inProse  bool
	expanded bool           // the document's own entities have been replaced
	tag      startTag       // the latest; its slice is reused
	run      Run            // the latest siblings, of which only the first is in the tree yet
	head     *etree.Element // that first one
	blocks   []*block       // those of a streamed file that lie ahead
}

func newParser(doc *Document, options Options, blocks []*block) *parser {
	expected := min(len(doc.File.Text)/80, 1024)
	if options.Defer != "" {
		expected = 0
	}
	doc.offsets, doc.runs, doc.options = make(map[*etree.Element]int, expected), map[*etree.Element]*Run{}, options
	p := &parser{scanner: scanner{file: doc.File, text: view(doc.File.Text), strict: options.Strict}, doc: doc, options: options, blocks: blocks}
	p.lenient = p.warnOnce
	return p
}

type startTag struct {
	name       string
	start      int
	attributes []attributeSpan
	empty      bool // closed at once, or after nothing but white space
}

func (p *parser) warnOnce(offset int, text, hint string) {
	if !slices.ContainsFunc(p.doc.Warnings, func(m *diag.Message) bool { return m.Text == text }) {
		p.doc.Warnings = append(p.doc.Warnings, &diag.Message{Pos: p.pos(offset), Text: text, Hint: hint, Warning: true})
	}
}

func (p *parser) seesStartTag() bool { return p.sees("<") && p.is(p.at+1, nameStart) }

func (p *parser) document() *diag.Message {
	stray, fault := p.skipToElement()
	switch {
	case fault != nil:
		return fault
	case p.at == len(p.text) && stray < 0:
		return diag.Errorf(p.pos(0), "the file has no XML element").Hintf("it is empty; check its name, or save it again")
	case stray < 0:
		return p.root()
	case p.at < len(p.text):
		p.tolerate(stray, "text before the root element is ignored", "remove it, or put it in a comment")
		// In a picture or an archive, what looks like a tag is there by chance.
		if fault := p.root(); fault == nil || !strings.ContainsRune(p.text, 0) {
			return fault
		}
	}
	return diag.Errorf(p.pos(stray), "the file is not XML").Hintf("an XML file starts with <; check the file's name")
}

// root reads the root element and what follows it.
func (p *parser) root() *diag.Message {
	// An etree document is the root's parent, as etree's own reader has it.
	top := &etree.NewDocument().Element
	if fault := p.element(top); fault != nil {
		return fault
	}
	p.doc.Root = top.ChildElements()[0]
	stray, fault := p.skipToElement()
	if fault != nil {
		return fault
	}
	if p.at < len(p.text) {
		return diag.Errorf(p.pos(p.at), "this element stands after the end of the root element <%s>", p.doc.Root.FullTag()).
			Hintf("move it inside, or remove the end tag that comes too early")
	}
	if stray >= 0 {
		p.tolerate(stray, "text after the root element is ignored", "remove it, or put it in a comment")
	}
	return nil
}

// skipToElement passes over what stands outside the root. It returns the offset of the first stray text, or -1.
func (p *parser) skipToElement() (stray int, fault *diag.Message) {
	stray = -1
	for p.skip(space); p.at < len(p.text) && !p.seesStartTag(); p.skip(space) {
		skipped, fault := p.skipAside()
		if fault != nil {
			return stray, fault
		}
		if !skipped {
			if stray < 0 {
				stray = p.at
			}
			p.at++
		}
	}
	return stray, nil
}

// skipAside passes over a comment, processing instruction or document type, if one starts here.
func (p *parser) skipAside() (skipped bool, fault *diag.Message) {
	start := p.at
	switch {
	case p.sees("<!--"):
		body, fault := p.delimited("<!--", "-->", "comment")
		if dashes := strings.Index(body, "--"); dashes >= 0 {
			p.tolerate(start+len("<!--")+dashes, "-- inside a comment is not valid XML", "other tools will refuse the file; write - - instead")
		}
		return true, fault
	case p.sees("<?"):
		body, fault := p.delimited("<?", "?>", "declaration")
		if p.strict {
			p.checkInstruction(start, body)
		}
		return true, fault
	case p.sees("<!DOCTYPE"):
		entities, fault := p.doctype()
		if len(entities) > 0 && !p.expanded && p.depth == 0 && p.doc.Root == nil {
			fault, p.expanded = p.expandEntities(entities), true
		}
		return true, fault
	}
	return false, nil
}

func (p *parser) delimited(open, end, what string) (string, *diag.Message) {
	body, _, closed := strings.Cut(p.text[p.at+len(open):], end)
	if !closed {
		return "", diag.Errorf(p.pos(p.at), "this %s is never closed", what).Hintf("end it with %s", end)
	}
	p.at += len(open) + len(body) + len(end)
	return body, nil
}

func (p *parser) startTag() *diag.Message {
	t := &p.tag
	t.start, t.attributes = p.at, t.attributes[:0]
	p.at++
	t.name = p.skip(nameByte)
	for p.skip(space); p.is(p.at, nameStart); p.skip(space) {
		t.attributes = append(t.attributes, attributeSpan{})
		if fault := p.attribute(&t.attributes[len(t.attributes)-1]); fault != nil {
			return fault
		}
	}
	if p.strict {
		p.checkSpacing(t)
	}
	switch {
	case p.sees("/>"):
		p.at += len("/>")
		t.empty = true
	case p.sees(">"):
		p.at++
		content := p.at
		p.skip(space)
		if t.empty = p.endTag(t.name); !t.empty {
			p.at = content
		}
	case p.at == len(p.text) || p.sees("<"):
		return diag.Errorf(p.pos(t.start), "the tag <%s is never closed", t.name).Hintf("end it with > or />")
	default:
		r, _ := utf8.DecodeRuneInString(p.text[p.at:])
		return diag.Errorf(p.pos(p.at), "unexpected %q in the tag <%s>", r, t.name).
			Hintf(`a tag holds only name="value" pairs; check the quotes before this point`)
	}
	return nil
}

// endTag passes over </name>, if that stands here.
func (p *parser) endTag(name string) bool {
	start := p.at
	if p.sees("</") {
		p.at += len("</")
		if p.skip(nameByte) == name {
			if p.skip(space); p.sees(">") {
				p.at++
				return true
			}
		}
	}
	p.at = start
	return false
}

// skipContent passes over all up to and with the first </name>.
func (p *parser) skipContent(name string) bool {
	end := "</" + name + ">"
	length := strings.Index(p.text[p.at:], end)
	if length >= 0 {
		p.at += length + len(end)
	}
	return length >= 0
}

func (p *parser) element(parent *etree.Element) *diag.Message {
	if fault := p.startTag(); fault != nil {
		return fault
	}
	t := &p.tag
	if p.run.continuesWith(t) {
		p.run.add(t)
		p.takeBlocks()
		return nil
	}
	p.endRun()
	e := p.doc.newElement(t.name, t.start+p.shift, len(t.attributes))
	parent.AddChild(e)
	if fault := p.setAttributes(e); fault != nil {
		return fault
	}
	if t.empty {
		if p.options.Compact != nil && !p.inProse && t.fitsRun() && len(e.Attr) == len(t.attributes) {
			p.run.restart(t, p.shift)
			p.head = e
			p.takeBlocks()
		}
		return nil
	}
	if t.name == p.options.Defer && p.skipContent(t.name) {
		return nil
	}
	if p.depth++; p.depth > maxDepth {
		return diag.Errorf(p.pos(t.start), "elements are nested deeper than the limit of %d", maxDepth).Hintf("check for missing end tags")
	}
	defer func() { p.depth-- }()
	if !p.inProse && p.options.Prose != nil && p.options.Prose(e.Tag) {
		return p.prose(e, t.name)
	}
	return p.content(e, t.name)
}

// content reads up to the element's end tag.
func (p *parser) content(e *etree.Element, name string) *diag.Message {
	var text []byte // since the last child; comments and CDATA sections do not split it
	flush := func() {
		if len(text) > 0 && (p.inProse || strings.TrimSpace(view(text)) != "") {
			p.endRun()
			e.CreateText(string(text))
		}
		text = text[:0]
	}
	for {
		start := p.at
		if p.skip(space); p.inProse || len(text) > 0 || !p.sees("<") {
			length := strings.IndexByte(p.text[p.at:], '<')
			if length < 0 {
				return diag.Errorf(p.doc.Pos(e), "<%s> is never closed", name).Hintf("add </%s>, or end the tag with />", name)
			}
			if p.at += length; p.strict {
				p.checkText(start, p.at)
			}
			text = append(text, p.unescape(start, p.at, false)...)
		}
		var fault *diag.Message
		switch {
		case p.seesStartTag():
			flush()
			fault = p.element(e)
		case p.sees("</"):
			flush()
			p.endRun()
			if !p.endTag(name) {
				return p.wrongEndTag(e, name)
			}
			return nil
		case p.sees("<![CDATA["):
			var body string
			body, fault = p.delimited("<![CDATA[", "]]>", "CDATA section")
			text = append(text, strings.ReplaceAll(body, "\r\n", "\n")...)
		default:
			var skipped bool
			if skipped, fault = p.skipAside(); !skipped && !p.inProse {
				return diag.Errorf(p.pos(p.at), "this < starts no tag").Hintf("a name must follow it at once; in text, write &lt;")
			} else if !skipped {
				p.tolerate(p.at, "a bare < in text is not valid XML", "write &lt;")
				text = append(text, '<')
				p.at++
			}
		}
		if fault != nil {
			return fault
		}
	}
}

func (p *parser) wrongEndTag(open *etree.Element, name string) *diag.Message {
	pos := p.pos(p.at)
	p.at += len("</")
	found := p.skip(nameByte)
	if found == name {
		return diag.Errorf(pos, "the end tag </%s is never closed", name).Hintf("end it with >")
	}
	line, _ := p.doc.Pos(open).LineColumn()
	return diag.Errorf(pos, "</%s> does not match <%s>, which is open since line %d", found, name, line).
		Hintf("write </%s> here, or end the tag on line %d with />", name, line)
}

// prose reads content that need not be well-formed.
func (p *parser) prose(e *etree.Element, name string) *diag.Message {
	start := p.at
	p.inProse = true
	fault := p.content(e, name)
	p.inProse = false
	if fault == nil {
		return nil
	}
	// A second start tag means that this element's end tag is missing, and that model elements would be swallowed.
	body, _, _ := strings.Cut(p.text[start:], "</"+name)
	if p.at = start + len(body); strings.Contains(body, "<"+name) || !p.endTag(name) {
		return fault
	}
	p.tolerate(fault.Pos.Offset-p.shift, "the content of <"+name+"> is not valid XML, so it is read as plain text", "write &lt; for a < that starts no element")
	e.Child = nil
	e.CreateText(p.unescape(start, start+len(body), false))
	return nil
}
