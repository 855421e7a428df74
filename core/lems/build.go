package lems

import (
	"cmp"
	"maps"
	"slices"
	"strings"

	"lemshub/core/diag"
)

// topLevel is a top-level component, which another may need before its turn.
type topLevel struct {
	node      node
	component *Component // nil if it could not be built
	progress  progress
}

func (l *loader) buildComponents(nodes []node) {
	var tops []*topLevel
	for _, n := range nodes {
		if isProse(n.Tag) && l.types[n.Tag] == nil {
			l.model.remarks = append(l.model.remarks, n)
			l.prepareProse(n.Element)
			continue
		}
		top, id := &topLevel{node: n}, n.attr("id")
		if earlier := l.named[id]; earlier != nil {
			l.report(diag.Errorf(n.valuePos("id"), "the id %q is already taken, at %s", id, earlier.node.pos()).
				Hintf("top-level components need different ids; rename or remove one"))
		} else if id != "" {
			l.named[id] = top
		}
		tops = append(tops, top)
	}
	for _, top := range tops {
		if c := l.buildTop(top); c != nil {
			l.model.Components = append(l.model.Components, c)
		}
	}
}

func (l *loader) buildTop(top *topLevel) *Component {
	if top.progress == waiting {
		top.progress = underway
		l.depth++
		if c := l.start(top.node, nil); c != nil {
			l.complete(c, top.node)
			top.component = c
		}
		l.depth--
		top.progress = done
	}
	return top.component
}

// lookUp returns the top-level component with that id. Where it returns nil, a fault has been reported.
func (l *loader) lookUp(id string, at diag.Pos) *Component {
	top := l.named[id]
	switch {
	case top == nil:
		ids := func() []string { return slices.Sorted(maps.Keys(l.named)) }
		l.report(diag.Errorf(at, "unknown component %q", id).
			Hintf("%s", l.suggest(id, ids, "define a top-level component with this id, or include the file that does")))
	case top.progress == underway:
		l.report(diag.Errorf(at, "the component %q is made from itself", id).Hintf("break the circle of extends and insertions"))
	case l.depth > maxLineage:
		l.report(diag.Errorf(at, "components are made from each other deeper than the limit of %d", maxLineage).Hintf("shorten the chain"))
	default:
		return l.buildTop(top)
	}
	return nil
}

// start makes a component with its type and its place in the parent, or reports why it cannot.
func (l *loader) start(n node, parent *Component) *Component {
	c := &Component{ID: n.attr("id"), Element: cmp.Or(roleOf(n, parent), n.Tag), Parent: parent, Pos: n.pos(), extras: noExtras}
	if parent != nil {
		c.Member = find(parent.Type.Child, c.Element)
	}
	if id := n.attr("extends"); id != "" {
		if c.ownExtras().prototype = l.lookUp(id, n.valuePos("extends")); c.prototype == nil {
			return nil
		}
	}
	if c.Type = l.typeOf(c, n); c.Type == nil {
		return nil
	}
	if parent != nil && c.Member == nil {
		if c.Member = l.listFor(c, c.Pos); c.Member == nil {
			return nil
		}
	}
	return c
}

func (l *loader) typeOf(c *Component, n node) *Type {
	name := n.attr("type")
	switch {
	case name != "" && name != anyComponent:
		t := l.typeNamed(name)
		if t == nil {
			l.report(l.unknownType(name, n.valuePos("type")))
		} else if c.prototype != nil && !t.Is(c.prototype.Type.Name) {
			l.report(diag.Errorf(n.valuePos("type"), "a %s cannot extend %s", name, c.prototype.label()).
				Hintf("remove the type attribute, or extend a component of this type"))
			return nil
		}
		return t
	case c.prototype != nil:
		return c.prototype.Type
	case c.Member != nil && c.Member.Type != nil:
		return l.typeNamed(c.Member.Type.Name)
	case c.Element == anyComponent:
		l.report(diag.Errorf(c.Pos, "this <Component> has no type").Hintf(`add type="..." or extends="..."`))
	case l.types[c.Element] == nil:
		l.report(l.unknownElement(c, n))
	}
	return l.typeNamed(c.Element)
}

// fittingList returns the Children list that takes a type: of several the last, as in jLEMS.
func (t *Type) fittingList(member *Type) *Slot {
	for _, list := range slices.Backward(t.Children) {
		if list.accepts(member) {
			return list
		}
	}
	return nil
}

func (l *loader) listFor(c *Component, at diag.Pos) *Slot {
	owner := c.Parent.Type
	list := owner.fittingList(c.Type)
	if list == nil && !owner.incomplete && !c.Type.incomplete {
		allowed := names(owner.Child)
		for _, list := range owner.Children {
			allowed = append(allowed, list.typeName)
		}
		hint := "the type " + owner.Name + " declares no children"
		if isNear(c.Element, allowed) {
			hint = diag.Suggest(c.Element, allowed, "")
		} else if len(allowed) > 0 {
			hint = "what can stand there is " + strings.Join(slices.Compact(slices.Sorted(slices.Values(allowed))), ", ")
		}
		l.report(diag.Errorf(at, "%s has no place for %s", c.Parent.label(), c.label()).Hintf("%s", hint))
	}
	return list
}

// complete reads a component's attributes and children.
func (l *loader) complete(c *Component, n node) {
	l.readAttributes(c, n)
	if isProse(n.Tag) && len(c.Type.Parameters) == 0 {
		c.ownExtras().prose = n
		l.prepareProse(n.Element)
		return
	}
	var insertions []node
	for _, child := range l.children(n) {
		switch {
		case child.kind() != child.Tag:
			for _, row := range child.rows() {
				l.readNetworkElement(c, row)
			}
		case child.Tag == "Insertion":
			insertions = append(insertions, child.rows()...)
		case isProse(child.Tag) && !l.hasPlaceFor(c.Type, child.Tag):
			c.ownExtras().remarks = append(c.remarks, child.rows()...)
			l.prepareProse(child.Element)
		case !l.isInert(c.Type, child):
			l.addChild(c, child)
		}
	}
	for _, insertion := range insertions {
		if source := l.lookUp(insertion.attr("component"), insertion.valuePos("component")); source != nil {
			l.insert(c, source, insertion.pos())
		}
	}
	l.copyPrototype(c)
	l.fillSlotsByID(c)
	l.requireParameters(c)
}

// isInert tells the elements that NeuroML's schema allows, its LEMS types leave out, and no run can depend on.
func (l *loader) isInert(owner *Type, n node) bool {
	switch n.Tag {
	case "space", "cellSet":
		return l.types[n.Tag] == nil && owner.Is("network")
	case "layout": // of a list, it might stand for the instances
		return l.types[n.Tag] == nil && owner.Is("population")
	case "extracellularProperties":
		return l.types[n.Tag] == nil && len(n.ChildElements()) == 0 && slices.ContainsFunc([]string{"network", "biophysicalProperties", "biophysicalProperties2CaPools"}, owner.Is)
	}
	return false
}

func (l *loader) hasPlaceFor(owner *Type, tag string) bool {
	slot := find(owner.Child, tag)
	return slot != nil && slot.Type != nil || l.types[tag] != nil && owner.fittingList(l.typeNamed(tag)) != nil
}

func (l *loader) addChild(parent *Component, n node) {
	if rows := n.doc.Run(n.Element); rows != nil && l.addRun(parent, n, rows) {
		return
	}
	for _, row := range n.rows() {
		if c := l.start(row, parent); c != nil {
			l.complete(c, row)
			l.adopt(c)
		} else {
			parent.ownExtras().lostChild = true
		}
	}
}

// adopt adds a component to its parent's children. In a Child slot the last one wins, as in jLEMS.
func (l *loader) adopt(c *Component) {
	parent := c.Parent
	if slices.Contains(parent.Type.Child, c.Member) {
		if earlier := parent.firstIn(c.Member); earlier != nil {
			parent.Children = slices.DeleteFunc(parent.Children, func(child *Component) bool { return child == earlier })
			if earlier.prose.Element != nil {
				parent.ownExtras().remarks = append(parent.remarks, earlier.prose)
			} else {
				l.report(diag.Warnf(earlier.Pos, "%s takes one <%s>, so this one is ignored for a later one", parent.label(), c.Element).
					Hintf("remove one of them"))
			}
		}
	}
	parent.Children = append(parent.Children, c)
}
