package lems

import (
	"maps"
	"slices"
	"strings"

	"lemshub/core/diag"
	"lemshub/core/xmlread"
)

func (l *loader) resolveReferences() {
	for _, top := range l.model.Components {
		top.walk(func(c *Component) {
			l.resolveParts(c)
			for i := range c.attributes {
				if slot := find(c.Type.References, c.attributes[i].name); slot != nil {
					l.resolveReference(c, i, slot)
				}
			}
		})
	}
}

func (l *loader) resolveReference(c *Component, index int, slot *Slot) {
	a := &c.attributes[index]
	a.reference = l.referent(c, slot, a.text, func() diag.Pos { return c.TextPos(a.name) })
	if c.run == nil {
		return
	}
	rows, column := c.run.rows, &c.run.columns[index]
	if a.reference != nil && uniform(rows, column.source) {
		return
	}
	column.references = make([]*Component, rows.Len())
	cursor := rows.Cursor()
	for row := 0; row < rows.Len() && !l.overflowed; row++ {
		at := func() diag.Pos { return xmlread.ValuePos(rows.Pos(row), a.name, 0) }
		column.references[row] = l.referent(c, slot, strings.TrimSpace(cursor.Value(row, column.source)), at)
	}
}

func (l *loader) referent(c *Component, slot *Slot, id string, at func() diag.Pos) *Component {
	if !slot.Local || c.Parent == nil {
		if top := l.named[id]; top != nil {
			return top.component
		}
		return l.lookUp(id, at())
	}
	siblings := l.childrenByID(c.Parent)
	// A sibling that failed to build is missing too, and that has been reported.
	if siblings[id] == nil && !c.Parent.lostChild {
		ids := func() []string { return slices.Sorted(maps.Keys(siblings)) }
		l.report(diag.Errorf(at(), "unknown component %q in %s", id, c.Parent.label()).
			Hintf("%s", l.suggest(id, ids, "name a component that stands beside this one")))
	}
	return siblings[id]
}

func (l *loader) childrenByID(parent *Component) map[string]*Component {
	if l.siblings[parent] == nil {
		byID := map[string]*Component{}
		for _, child := range slices.Backward(parent.Children) {
			if child.ID != "" {
				byID[child.ID] = child
			}
		}
		l.siblings[parent] = byID
	}
	return l.siblings[parent]
}

// eachReference visits what the component's references name, in all of its rows.
func (c *Component) eachReference(visit func(name string, target *Component)) {
	for i, a := range c.attributes {
		targets := []*Component{a.reference}
		if c.run != nil && c.run.columns[i].references != nil {
			targets = c.run.columns[i].references
		}
		for _, target := range targets {
			if target != nil {
				visit(a.name, target)
			}
		}
	}
}

// checkInstantiation checks what each Structure makes instances of. A reference must not make an instance of a
// component inside its own instance; other circles of references are harmless.
func (l *loader) checkInstantiation() {
	state := map[*Component]progress{}
	var visit func(c *Component)
	visit = func(c *Component) {
		if len(c.Children) == 0 && len(c.Type.Structure) == 0 || state[c] != waiting {
			return
		}
		state[c] = underway
		for _, child := range c.Children {
			visit(child)
		}
		c.eachInstantiated(func(b *Builder, holder *Component, name string, target *Component) {
			l.checkAssigns(b, target)
			if state[target] == underway {
				l.report(diag.Errorf(holder.TextPos(name), "%s would contain an instance of itself, without end", target.label()).
					Hintf("make %s name another component", name))
			}
			visit(target)
		})
		state[c] = done
	}
	for _, top := range l.model.Components {
		if top.simulated {
			visit(top)
		}
	}
}

// eachInstantiated visits the references of which the component's Structure makes instances.
func (c *Component) eachInstantiated(visit func(b *Builder, holder *Component, name string, target *Component)) {
	walkBuilders(c.Type.Structure, func(b *Builder) {
		for _, attribute := range [...]string{"component", "receiver", "componentA", "componentB"} {
			holder, path := c, b.Attributes[attribute]
			for ; strings.HasPrefix(path, "../") && holder != nil; path = path[len("../"):] {
				holder = holder.Parent
			}
			if path == "" || holder == nil {
				continue
			}
			holder.eachReference(func(name string, target *Component) {
				if name == path {
					visit(b, holder, name, target)
				}
			})
		}
	})
}
