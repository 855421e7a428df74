package lems

import (
	"strings"

	"github.com/beevik/etree"
)

func (w *writer) components() []*etree.Element {
	var list []*etree.Element
	for _, remark := range w.model.remarks {
		list = append(list, w.prose(remark))
	}
	for _, c := range w.model.Components {
		list = append(list, w.component(c))
	}
	return list
}

// component writes a component whole, with what it got from a prototype or an insertion in place.
func (w *writer) component(c *Component) *etree.Element {
	w.needFor(c)
	if c.prose.Element != nil && c.prototype == nil && c.prose.Tag == c.Element {
		return w.prose(c.prose)
	}
	e := startTag(c)
	for _, remark := range c.remarks {
		e.AddChild(w.prose(remark))
	}
	for _, child := range c.Children {
		if child.run == nil {
			e.AddChild(w.component(child))
		} else {
			w.needFor(child)
			e.AddChild(&rowsToken{CharData: etree.NewText(""), run: child})
		}
	}
	w.network(e, c)
	return e
}

func (w *writer) needFor(c *Component) {
	w.types[c.Type] = true
	for row := range c.Rows() {
		for _, a := range row.attributes {
			w.needUnit(a.text)
		}
	}
}

func startTag(c *Component) *etree.Element {
	implied := c.Element
	if c.Parent != nil {
		if slot := find(c.Parent.Type.Child, c.Element); slot != nil && slot.Type != nil {
			implied = slot.Type.Name
		}
	}
	e := element(nil, c.Element, "id", c.ID, "type", when(implied != c.Type.Name, c.Type.Name))
	for _, a := range c.attributes {
		switch {
		case a.numeric:
			e.CreateAttr(a.name, quantityText(a.text))
		case !c.Type.namesChild(&a):
			e.CreateAttr(a.name, oneLine(a.text))
		}
	}
	return e
}

// rowsToken writes the rows of a run one at a time, so that they are never all in the tree.
type rowsToken struct {
	*etree.CharData // makes it a Token
	run             *Component
	margin          string
}

func (t *rowsToken) WriteTo(out etree.Writer, settings *etree.WriteSettings) {
	separator := ""
	for row := range t.run.Rows() {
		etree.NewText(separator).WriteTo(out, settings)
		startTag(row).WriteTo(out, settings)
		separator = t.margin
	}
}

// prose copies notes or an annotation, with the namespaces that it uses from around it.
func (w *writer) prose(n node) *etree.Element {
	e := n.Copy()
	e.Space = ""
	w.verbatim[e] = true
	w.annotated = w.annotated || n.Tag == "annotation" && len(n.ChildElements()) > 0
	declare := func(prefix string) {
		key := "xmlns:" + prefix
		for outer := n.Parent(); prefix != "" && outer != nil && e.SelectAttr(key) == nil; outer = outer.Parent() {
			if declaration := outer.SelectAttr(key); declaration != nil {
				e.CreateAttr(key, oneLine(declaration.Value))
			}
		}
	}
	var visit func(part *etree.Element)
	visit = func(part *etree.Element) {
		declare(part.Space)
		for i := range len(part.Attr) {
			part.Attr[i].Value = oneLine(part.Attr[i].Value)
			declare(part.Attr[i].Space)
		}
		for _, token := range part.Child {
			switch token := token.(type) {
			case *etree.CharData:
				token.Data = strings.ReplaceAll(token.Data, "\r", "\n")
			case *etree.Element:
				if t := w.byName[proseTypeName(token)]; t != nil {
					w.types[t] = true
				}
				visit(token)
			}
		}
	}
	visit(e)
	return e
}
