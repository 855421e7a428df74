package lems

import (
	"slices"
	"strings"

	"lemshub/core/diag"
	"lemshub/core/expr"
)

// maxCopies bounds the components that insertions and prototypes make, which can double at each step.
const maxCopies = 1_000_000

// clone copies a component, with all below it, into a parent. References are resolved later, in their new place.
func (l *loader) clone(source, parent *Component) *Component {
	c := *source
	c.Parent, c.attributes, c.Children = parent, slices.Clone(source.attributes), nil
	if c.extras != noExtras {
		c.extras = new(*c.extras)
	}
	if c.run != nil {
		c.run = &run{rows: c.run.rows, idColumn: c.run.idColumn, columns: slices.Clone(c.run.columns)}
	}
	if l.copies++; l.copies == maxCopies {
		l.report(diag.Errorf(parent.Pos, "insertions and extends copy more than the limit of %d components", maxCopies).
			Hintf("make many instances of one component with a population instead"))
	}
	for _, child := range source.Children {
		if l.copies < maxCopies {
			c.Children = append(c.Children, l.clone(child, &c))
		}
	}
	return &c
}

// insert adds a copy of a top-level component, as if it were written there.
func (l *loader) insert(parent, source *Component, at diag.Pos) {
	parent.ownExtras().inserted = append(parent.inserted, source)
	c := l.clone(source, parent)
	if c.Member = find(parent.Type.Child, c.Element); c.Member == nil {
		c.Member = l.listFor(c, at)
	}
	if c.Member != nil {
		c.ownExtras().isInsertion = true
		l.adopt(c)
	}
}

// namesChild tells whether an attribute has no other meaning than to fill a Child.
func (t *Type) namesChild(a *attribute) bool {
	return find(t.Child, a.name) != nil && !isProse(a.name) && !a.numeric && find(t.texts, a.name) == nil && find(t.References, a.name) == nil
}

// fillSlotsByID fills an empty Child with the top-level component that an attribute of its name identifies.
func (l *loader) fillSlotsByID(c *Component) {
	for _, slot := range c.Type.Child {
		a := c.attribute(slot.Name)
		if a == nil || !c.Type.namesChild(a) || c.firstIn(slot) != nil {
			continue
		}
		at := c.TextPos(slot.Name)
		source := l.lookUp(a.text, at)
		if source == nil {
			continue
		}
		if !slot.accepts(source.Type) {
			l.report(diag.Errorf(at, "%s is not a %s", source.label(), slot.typeName).Hintf("name a top-level %s", slot.typeName))
			continue
		}
		child := l.clone(source, c)
		child.Element, child.Member = slot.Name, slot
		l.adopt(child)
	}
}

// copyPrototype gives a component what it does not give itself. jLEMS copies only parameters and insertions, so
// whatever else would change a result that jLEMS produces is left out, with a warning.
func (l *loader) copyPrototype(c *Component) {
	prototype := c.prototype
	if prototype == nil {
		return
	}
	leaveOut := func(what string) {
		l.report(diag.Warnf(c.TextPos("extends"), "%s does not get %s from %q, as in jLEMS", c.label(), what, prototype.ID).
			Hintf("if it should, repeat that here"))
	}
	if len(prototype.values)+len(prototype.projections) > 0 {
		l.report(diag.Errorf(c.TextPos("extends"), "%s cannot extend %q, which has a hub:Values or hub:Projection", c.label(), prototype.ID).Hintf("write it out in full"))
	}
	given := slices.Clone(c.Children)
	gives := func(slot *Slot) bool {
		return c.attribute(slot.Name) != nil || slices.ContainsFunc(given, func(child *Component) bool { return child.Member.Name == slot.Name })
	}
	givesMembers := slices.ContainsFunc(given, func(child *Component) bool { return !isProse(child.Element) && child.Element != "property" })
	for _, child := range prototype.Children {
		slot := find(c.Type.Child, child.Member.Name)
		inList := !slices.Contains(prototype.Type.Child, child.Member)
		if inList {
			slot = c.Type.fittingList(child.Type)
		}
		switch selected := c.Type.selectsFrom(child.Member.Name); {
		case child.isInsertion, slot == nil, gives(slot):
		case inList && child.Element != "property" && (selected || givesMembers || c.Type.runs()):
			leaveOut("the list " + slot.Name)
		case !inList && !selected && child.acts():
			leaveOut("<" + slot.Name + ">")
		default:
			copied := l.clone(child, c)
			copied.Member = slot
			c.Children = append(c.Children, copied)
		}
	}
	for _, source := range prototype.inserted {
		l.insert(c, source, c.Pos)
	}
	for _, a := range prototype.attributes {
		switch member := c.Type.numericMember(a.name); {
		case c.attribute(a.name) != nil, find(c.Type.Child, a.name) != nil, member != nil && member.settled != nil:
		case member != nil && c.Type != prototype.Type:
			a.value, a.numeric = l.value(c.Type, member, a.text, prototype.Pos), true
			c.attributes = append(c.attributes, a)
		case !a.numeric && l.decidesResult(a.name):
			leaveOut(a.name + `="` + a.text + `"`)
		default:
			c.attributes = append(c.attributes, a)
		}
	}
}

// selectsFrom tells whether a path in the type starts with that member.
func (t *Type) selectsFrom(name string) bool {
	starts := func(path string) bool {
		rest, found := strings.CutPrefix(path, name)
		return found && rest != "" && (rest[0] == '/' || rest[0] == '[')
	}
	for _, b := range t.Dynamics.behaviours() {
		if slices.ContainsFunc(b.Derived, func(v *DerivedVariable) bool { return starts(v.Select) }) {
			return true
		}
	}
	return slices.ContainsFunc(t.DerivedParameters, func(p *DerivedParameter) bool { return starts(p.Select) })
}

// acts tells whether a component can change a result without being read: by connecting, or by drawing numbers.
func (c *Component) acts() bool {
	acts := false
	c.walk(func(part *Component) {
		walkBuilders(part.Type.Structure, func(b *Builder) { acts = acts || b.Kind == EventConnection || b.Kind == Tunnel })
		part.Type.Dynamics.eachExpression(func(e *expr.Expr) { acts = acts || e.Calls(expr.Random) })
	})
	return acts
}

// decidesResult tells the text attributes that jLEMS runs without, but with another result.
func (l *loader) decidesResult(name string) bool {
	if l.decisive == nil {
		l.decisive = map[string]bool{"seed": true}
		for _, t := range l.allTypes() {
			for _, b := range t.ownDynamics().behaviours() {
				for _, v := range b.Derived {
					for _, predicate := range strings.Split(v.Select, "[")[1:] {
						tested, _, _ := strings.Cut(predicate, "=")
						l.decisive[strings.TrimSpace(tested)] = true
					}
				}
			}
			walkBuilders(t.Structure, func(b *Builder) {
				for _, optional := range []string{"sourcePort", "targetPort"} {
					l.decisive[b.Attributes[optional]] = true
				}
			})
			for _, directive := range t.Simulation {
				l.decisive[directive.Attributes["path"]] = true
			}
		}
	}
	return l.decisive[name]
}
