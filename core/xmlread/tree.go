package xmlread

import (
	"strings"

	"github.com/beevik/etree"

	"lemshub/core/diag"
)

// This file turns the tags that the parser has read into elements and runs.

// takeBlocks adds to the run the rows that were cut from the text after the latest tag, and modelled on it.
func (p *parser) takeBlocks() {
	for ; len(p.blocks) > 0 && p.blocks[0].at <= p.at; p.blocks = p.blocks[1:] {
		if b := p.blocks[0]; b.at == p.at && b.model == p.at-p.tag.start && p.depth > 0 && !p.expanded {
			p.run.addBlock(b)
			p.shift = b.shift()
		}
	}
}

func splitName(name string) (prefix, local string) {
	if colon := strings.IndexByte(name, ':'); colon >= 0 {
		return name[:colon], name[colon+1:]
	}
	return "", name
}

func (d *Document) newElement(name string, offset, attributes int) *etree.Element {
	e := &etree.Element{Attr: make([]etree.Attr, 0, attributes)}
	e.Space, e.Tag = splitName(name)
	d.offsets[e] = offset
	return e
}

func (d *Document) rowElement(run *Run, row int) *etree.Element {
	e := d.newElement(run.tag, run.Pos(row).Offset, len(run.names))
	for i, name := range run.names {
		addAttribute(e, name, run.Value(row, i))
	}
	return e
}

// addAttribute is CreateAttr without its search. Copying the first attribute keeps its hidden link to the element.
func addAttribute(e *etree.Element, name, value string) {
	if len(e.Attr) == 0 {
		e.CreateAttr(name, value)
		return
	}
	attr := e.Attr[0]
	attr.Space, attr.Key = splitName(name)
	attr.Value = value
	e.Attr = append(e.Attr, attr)
}

func (p *parser) setAttributes(e *etree.Element) *diag.Message {
	seen := make(map[string]string, 8)
	for _, span := range p.tag.attributes {
		value := p.text[span.from:span.to]
		if !span.plain {
			value = p.unescape(span.from, span.to, true)
		}
		switch earlier, repeated := seen[span.name]; {
		case !repeated:
			seen[span.name] = value
			addAttribute(e, span.name, value)
		case earlier == value:
			p.tolerate(span.nameAt, "a repeated attribute is not valid XML", "remove one of the two")
		default:
			return diag.Errorf(p.pos(span.nameAt), "the attribute %q is given twice, as %q and as %q", span.name, earlier, value).
				Hintf("remove one of the two")
		}
	}
	return nil
}

// endRun keeps the latest siblings as a Run, or else adds them to the tree.
func (p *parser) endRun() {
	run := &p.run
	if run.Len() < 2 {
		run.clear()
		return
	}
	run.file, run.text = p.file, p.text
	parent := p.head.Parent()
	if run.Len() >= shortestRun && p.options.Compact(parent) {
		kept := *run
		p.doc.runs[p.head], p.run = &kept, Run{}
		return
	}
	for row := 1; row < run.Len(); row++ {
		parent.AddChild(p.doc.rowElement(run, row))
	}
	run.clear()
}
