package system

import (
	"errors"
	"math"
	"slices"
	"strconv"
	"strings"

	"lemshub/core/diag"
	"lemshub/core/lems"
	"lemshub/core/neuroml"
)

// maxScopes bounds flattening, which references that share a component can make exponential.
const maxScopes = 2_000_000

// part is something that a scope holds and that may have connections to build: a nested scope, a number of
// members, or a connector, which is a component that only makes connections and so needs no scope.
type part struct {
	scope     *Scope
	members   *memberSet
	connector *lems.Component
	holder    *Scope // of the connector
}

// memberSet is the instances that each instance of a scope holds as a population.
type memberSet struct {
	scope    *Scope
	unit     *Unit
	count    int
	builder  *lems.Builder
	list     string            // of listed members
	listed   []*lems.Component // nil for MultiInstantiate
	numbered bool              // the id of each listed member is its index
	byID     map[string]int32
}

func (l *lowering) unitOf(c *lems.Component) *Unit {
	if unit := l.units[c]; unit != nil {
		return unit
	}
	l.units[c] = l.newUnit(c, nil)
	return l.units[c]
}

// newUnit flattens a component. The given variables take the place of those of their names in its type.
func (l *lowering) newUnit(c *lems.Component, given []*Var) *Unit {
	unit := &Unit{Component: c, hostInputs: map[string]*Var{}}
	var err error
	if l.outline {
		unit.anySegment = c.Child("morphology") != nil
	} else if unit.Cell, err = neuroml.ReadCell(l.model, c); err != nil {
		l.reportError(err, c.Pos)
		return unit
	}
	root := l.flatten(unit, c, nil, Top, "")
	root.Name = c.ID
	unit.collect(root)

	unit.time = root.add(&Var{Name: "t", Kind: Time, Dimension: timeDimension, Pos: c.Pos})
	for _, scope := range unit.Scopes {
		scope.named, scope.exposed = map[string]*Var{}, map[string]*Var{}
	}
	for _, v := range given {
		root.named[v.Name] = root.add(v)
	}
	for _, scope := range unit.Scopes {
		l.declare(scope)
	}
	if l.outline {
		return unit
	}
	for _, scope := range unit.Scopes {
		l.bindDynamics(scope)
	}
	if len(l.errors) == 0 {
		unit.sortDerived()
		l.planStructure(root)
		classifyConditions(unit)
	}
	return unit
}

func (l *lowering) reportError(err error, pos diag.Pos) {
	var list diag.List
	var message *diag.Message
	switch {
	case errors.As(err, &list):
		for _, m := range list {
			l.report(m)
		}
	case errors.As(err, &message):
		l.report(message)
	case err != nil:
		l.report(diag.Errorf(pos, "%v", err))
	}
}

func (u *Unit) collect(scope *Scope) {
	u.Scopes = append(u.Scopes, scope)
	for _, child := range scope.Children {
		u.collect(child)
	}
}

func (l *lowering) flatten(unit *Unit, c *lems.Component, parent *Scope, place Place, member string) *Scope {
	scope := &Scope{Name: c.ID, Component: c, Unit: unit, Parent: parent, Place: place, Member: member}
	if place == InChild {
		scope.Name = member
	}
	if dynamics := c.Type.Dynamics; dynamics != nil {
		scope.Dynamic, scope.Simultaneous = true, dynamics.Simultaneous
	}
	for _, set := range hashOrder(c.Type.Attachments, func(s *lems.Slot) string { return s.Name }) {
		scope.Sets = append(scope.Sets, set.Name)
	}
	if l.scopeCount++; l.scopeCount > maxScopes {
		l.report(diag.Errorf(unit.Component.Pos, "%s has more than the limit of %d nested instances", describe(unit.Component), maxScopes).
			Hintf("make populations of the repeated parts"))
		return scope
	}
	if projections := c.Projections(); len(projections) > 0 && (parent != nil || c != l.simulated) {
		l.report(diag.Errorf(projections[0].Pos, "a projection cannot stand in %s, which is not the target of the simulation", describe(c)).
			Hintf("move it, with its populations, into %s", describe(l.simulated)))
	}
	l.open = append(l.open, c)
	defer func() { l.open = l.open[:len(l.open)-1] }()

	slotted, listed := splitChildren(c)
	for _, child := range slotted {
		l.addChild(scope, child, InChild)
	}
	for _, builder := range c.Type.Structure {
		l.addBuilt(scope, builder)
	}
	l.addLists(scope, listed)
	return scope
}

func splitChildren(c *lems.Component) (slotted, listed []*lems.Component) {
	for _, child := range c.Children {
		switch {
		case child.Member == nil:
		case !slices.Contains(c.Type.Child, child.Member):
			listed = append(listed, child)
		case c.Child(child.Member.Name) == child:
			slotted = append(slotted, child)
		}
	}
	return hashOrder(slotted, func(child *lems.Component) string { return child.Member.Name }), listed
}

func (l *lowering) addChild(scope *Scope, c *lems.Component, place Place) {
	if cell := scope.Unit.Cell; cell != nil {
		c = cell.Equivalent(c)
	}
	switch {
	case inert(c):
	case isConnector(c):
		scope.parts = append(scope.parts, part{connector: c, holder: scope})
	default:
		scope.nest(l.flatten(scope.Unit, c, scope, place, c.Member.Name))
	}
}

func (s *Scope) nest(child *Scope) {
	s.Children = append(s.Children, child)
	s.parts = append(s.parts, part{scope: child})
}

// addLists builds list members in document order, but leaves them list by list in Children, as they are stepped.
func (l *lowering) addLists(scope *Scope, listed []*lems.Component) {
	lists := map[string][]*lems.Component{}
	rank := map[string]int{}
	for _, c := range listed {
		if _, seen := rank[c.Member.Name]; !seen {
			rank[c.Member.Name] = len(rank)
		}
		lists[c.Member.Name] = append(lists[c.Member.Name], c)
	}
	first := len(scope.Children)
	isPopulation := map[string]bool{}
	for _, c := range listed {
		name := c.Member.Name
		if lists[name][0] == c {
			isPopulation[name] = l.addListedMembers(scope, name, lists[name])
		}
		if !isPopulation[name] {
			l.addChild(scope, c, InList)
		}
	}
	slices.SortStableFunc(scope.Children[first:], func(a, b *Scope) int { return rank[a.Member] - rank[b.Member] })
}

// addListedMembers makes a population of a list whose members each do nothing but hold one instance of a
// component that their parent names, as the instances of a populationList do.
func (l *lowering) addListedMembers(scope *Scope, list string, members []*lems.Component) bool {
	kind := members[0].Type
	if hasVariables(kind) || len(kind.Structure) != 1 || kind.Structure[0].Kind != lems.ChildInstance ||
		!strings.HasPrefix(kind.Structure[0].Attributes["component"], "../") {
		return false
	}
	byID, numbered := make(map[string]int32, len(members)), true
	for i, member := range members {
		if member.Type != kind || slices.ContainsFunc(member.Children, acts) {
			return false
		}
		byID[member.ID], numbered = int32(i), numbered && member.ID == strconv.Itoa(i)
	}
	if c := l.instantiable(members[0], kind.Structure[0]); c != nil {
		scope.hold(&memberSet{unit: l.unitOf(c), count: len(members), builder: kind.Structure[0], list: list, listed: members, byID: byID, numbered: numbered})
	}
	return true
}

func (s *Scope) hold(set *memberSet) {
	set.scope = s
	s.members = append(s.members, set)
	s.parts = append(s.parts, part{members: set})
	s.Unit.members = append(s.Unit.members, set)
}

func (l *lowering) addBuilt(scope *Scope, builder *lems.Builder) {
	if !instantiates(builder) {
		return
	}
	c := l.instantiable(scope.Component, builder)
	if c == nil {
		return
	}
	if builder.Kind == lems.ChildInstance {
		scope.nest(l.flatten(scope.Unit, c, scope, InChildInstance, builder.Attributes["component"]))
		return
	}
	name := builder.Attributes["number"]
	number, known := l.valueOf(scope.Component, name)
	count := math.Floor(number + 0.5)
	if !known || !(count >= 0 && count <= maxInstances) {
		l.report(diag.Errorf(scope.Component.TextPos(name), "%s of %s is not a number of instances", name, describe(scope.Component)).
			Hintf("give a number from 0 to the limit of %d", maxInstances))
		return
	}
	scope.hold(&memberSet{unit: l.unitOf(c), count: int(count), builder: builder})
}

// instantiable returns the component that a builder makes instances of, unless it would contain itself.
func (l *lowering) instantiable(owner *lems.Component, builder *lems.Builder) *lems.Component {
	c := l.referenced(owner, builder.Attributes["component"])
	if slices.Contains(l.open, c) {
		l.report(diag.Errorf(owner.Pos, "%s contains an instance of itself", describe(c)).Hintf("refer to another component here"))
		return nil
	}
	return c
}

// referenced follows a Structure's name for a component: a reference or Child, of an ancestor after each "../".
func (l *lowering) referenced(owner *lems.Component, name string) *lems.Component {
	for strings.HasPrefix(name, "../") && owner.Parent != nil {
		owner, name = owner.Parent, name[len("../"):]
	}
	if c := owner.Reference(name); c != nil {
		return c
	}
	if c := owner.Child(name); c != nil {
		return c
	}
	l.report(diag.Errorf(owner.Pos, "%s names no %s", describe(owner), name).Hintf(`add %s="…" with the id of a component`, name))
	return nil
}

func instantiates(b *lems.Builder) bool {
	return b.Kind == lems.ChildInstance || b.Kind == lems.MultiInstantiate
}

func hasEquations(t *lems.Type) bool {
	d := t.Dynamics
	return d != nil && len(d.States)+len(d.Derived)+len(d.OnStart)+len(d.OnEvents)+len(d.OnConditions)+
		len(d.Regimes)+len(d.KineticSchemes) > 0
}

func hasVariables(t *lems.Type) bool {
	return hasEquations(t) || len(t.Parameters)+len(t.DerivedParameters)+len(t.Constants)+len(t.Properties)+
		len(t.Attachments)+len(t.EventPorts) > 0
}

// acts reports whether a component, or one within it, computes or builds anything.
func acts(c *lems.Component) bool {
	return hasEquations(c.Type) || len(c.Type.Structure) > 0 || slices.ContainsFunc(c.Children, acts)
}

// inert components, such as notes, have nothing that a path or an equation could use.
func inert(c *lems.Component) bool {
	return !hasVariables(c.Type) && len(c.Type.Structure)+len(c.Projections()) == 0 && allInert(c.Children)
}

func allInert(components []*lems.Component) bool {
	return !slices.ContainsFunc(components, func(c *lems.Component) bool { return !inert(c) })
}

func isConnector(c *lems.Component) bool {
	return !hasEquations(c.Type) && len(c.Type.Structure) > 0 && !slices.ContainsFunc(c.Type.Structure, instantiates) &&
		len(c.Projections()) == 0 && allInert(c.Children)
}
