package system

import (
	"slices"
	"strconv"
	"strings"

	"lemshub/core/diag"
	"lemshub/core/lems"
)

// site is a component whose Structure is being run.
type site struct {
	component *lems.Component
	at        instance // its own instance; for a connector, which has none, its parent's
	connector bool
	inLoop    bool
	rounds    int // that the loops around it make in all
}

func (s site) parent() (instance, bool) {
	if s.connector {
		return s.at, true
	}
	return s.at.parent()
}

func (s site) origin() *lems.Component {
	if s.connector {
		return s.component.Parent
	}
	return s.component
}

// end is an instance that a With or ForEach has named.
type end struct {
	name string
	instance
	attribute string // that held its path
}

// connect runs a Structure, and returns what its last EventConnection came to.
func (l *lowering) connect(s site, builders []*lems.Builder, ends []end) (made wiring) {
	for _, b := range builders {
		switch b.Kind {
		case lems.With:
			found, fault := l.with(s, b)
			if fault == nil && found.scope.Unit.extended() {
				found.site, fault = found.scope.Unit.Cell.SiteOf(s.component, found.attribute, found.site)
			}
			if fault != nil {
				l.report(fault)
				return wiring{}
			}
			ends = append(ends, found)
		case lems.ForEach:
			inner, members := s, l.forEach(s, b)
			inner.inLoop, inner.rounds = true, max(s.rounds, 1)*len(members)
			if inner.rounds > maxInstances {
				l.tooMany(s.component.Pos)
			}
			for _, member := range members {
				if len(l.errors) > 0 {
					break
				}
				l.connect(inner, b.Body, append(ends, end{name: b.Attributes["as"], instance: member}))
			}
		case lems.EventConnection:
			if from, to, ok := l.pair(b, ends, "from", "to"); ok {
				made = l.connectEvents(s, b, from, to)
			}
		case lems.Tunnel:
			if endA, endB, ok := l.pair(b, ends, "endA", "endB"); ok {
				l.tunnel(s, b, endA.instance, endB.instance)
			}
		}
	}
	return made
}

// localLinks returns a Structure's connections if all of them stay inside the unit and make no new instance.
func (l *lowering) localLinks(s site) (links []Link, local bool) {
	var ends []end
	for _, b := range s.component.Type.Structure {
		switch {
		case instantiates(b):
		case s.component.Len() > 1:
			return nil, false
		case b.Kind == lems.With:
			found, fault := l.with(s, b)
			if fault != nil {
				return nil, false
			}
			ends = append(ends, found)
		case b.Kind == lems.EventConnection && b.Attributes["receiver"] == "" && l.delay(s.component, b.Attributes["delay"]) == 0:
			if from, to, ok := l.pair(b, ends, "from", "to"); ok {
				if link, ok := l.link(s.component, b, from.scope, to.scope); ok {
					links = append(links, link)
				}
			}
		default:
			return nil, false
		}
	}
	return links, true
}

func (l *lowering) pair(b *lems.Builder, ends []end, first, second string) (one, other end, ok bool) {
	find := func(attribute string) (end, bool) {
		name := b.Attributes[attribute]
		for _, e := range slices.Backward(ends) {
			if e.name == name {
				return e, true
			}
		}
		l.report(diag.Errorf(b.Pos, "%s=%q names no instance", attribute, name).Hintf("add a With or ForEach with as=%q before it", name))
		return end{}, false
	}
	one, foundOne := find(first)
	other, foundOther := find(second)
	return one, other, foundOne && foundOther
}

func (l *lowering) with(s site, b *lems.Builder) (end, *diag.Message) {
	c, attribute := s.component, b.Attributes["instance"]
	if attribute == "" {
		return l.withIndex(s, b)
	}
	found := end{name: b.Attributes["as"], instance: s.at, attribute: attribute}
	path, given := c.Text(attribute)
	switch {
	case attribute == "this":
		return found, nil
	case attribute == "parent":
		path = ""
	case !given:
		return found, diag.Errorf(c.Pos, "%s has no %s", describe(c), attribute).Hintf(`add %s="…" with the path of an instance`, attribute)
	}
	if !strings.HasPrefix(path, "./") {
		var enclosed bool
		if found.instance, enclosed = s.parent(); !enclosed {
			return found, diag.Errorf(c.Pos, "%s connects to its surroundings, but nothing encloses it", describe(c)).Hintf("put it in another component")
		}
	}
	reached, fault := found.follow(path)
	if found.instance = reached; fault == nil {
		return found, nil
	}
	if !fault.misnamed || reached.population == nil {
		return found, fault.at(c.TextPos(attribute), path)
	}
	// jNeuroML's exports never read the last step of pop/3/cell, so published networks may have it wrong.
	l.report(diag.Warnf(s.origin().Pos, "a path in %s ends in another name than %s, the component of its population", describe(s.origin()), reached.scope.Component.ID).
		Hintf("the name is ignored; mend it, as in %q", path))
	return found, nil
}

// withIndex resolves With list= index=: an attribute names a population, and another the member.
func (l *lowering) withIndex(s site, b *lems.Builder) (end, *diag.Message) {
	list, index := b.Attributes["list"], b.Attributes["index"]
	found := end{name: b.Attributes["as"], attribute: index}
	holder := s.component
	id, given := holder.Text(list)
	for !given && holder.Parent != nil {
		holder = holder.Parent
		id, given = holder.Text(list)
	}
	population, ok := s.at.nearest(id)
	if !ok {
		return found, diag.Errorf(s.origin().TextPos(list), "%s=%q names no population", list, id).Hintf("give the id of a population")
	}
	number, _ := s.component.Text(index)
	if found.instance, ok = population.indexed(strings.TrimSpace(number)); !ok {
		return found, population.explain(number).at(s.component.TextPos(index), number)
	}
	return found, nil
}

// forEach lists the members of the population whose id is in the attribute that the path leads to.
func (l *lowering) forEach(s site, b *lems.Builder) []instance {
	holder, name := s.component, b.Attributes["instances"]
	for strings.HasPrefix(name, "../") && holder.Parent != nil {
		holder, name = holder.Parent, name[len("../"):]
	}
	id, given := holder.Text(name)
	if !given {
		id = name
	}
	population, ok := s.at.nearest(id)
	if !ok {
		l.report(diag.Errorf(holder.TextPos(name), "%s=%q names no population", name, id).Hintf("give the id of a population"))
		return nil
	}
	return population.onlyList()
}

// attachedKey gathers the attachments that can share a population.
type attachedKey struct {
	host      *Population
	hostScope *Scope
	set       string
	unit      *Unit
	origin    *lems.Component
	plain     bool
	tunnel    tunnelKey
}

// tunnelKey describes the other end of a tunnel.
type tunnelKey struct {
	name      string
	first     bool
	host      *Population
	hostScope *Scope
	unit      *Unit
}

// attach makes a new instance of a unit in one of a host's Attachments sets.
func (l *lowering) attach(s site, host instance, container string, unit *Unit, tunnel tunnelKey) (instance, bool) {
	set, ok := l.chooseSet(s.component, container, host.scope, unit.Component)
	if !ok {
		return instance{}, false
	}
	key := attachedKey{host.population, host.scope, set, unit, s.origin(), s.inLoop || tunnel.unit != nil, tunnel}
	p := l.attached[key]
	if p == nil {
		if host.population.contains(unit) {
			l.report(diag.Errorf(s.component.Pos, "%s is attached to an instance of itself", describe(unit.Component)).Hintf("attach another component"))
			return instance{}, false
		}
		p = l.addPopulation(&Population{
			Role: Attached, Unit: unit, Origin: key.origin, Pos: s.component.Pos,
			Host: host.population, HostScope: host.scope, Set: set, Plain: key.plain,
		})
		l.attached[key] = p
	}
	return l.attachTo(p, s, host), true
}

func (l *lowering) attachTo(p *Population, s site, host instance) instance {
	p.Serial, p.IDs = append(p.Serial, l.serial), append(p.IDs, wholeID(s.component.ID))
	if l.serial++; host.scope.Unit.extended() {
		p.Sites = append(p.Sites, host.site)
	}
	return p.instance(l.grow(p, host.index))
}

func (p *Population) contains(unit *Unit) bool {
	return p != nil && (p.Unit == unit || p.Host.contains(unit))
}

func wholeID(id string) int32 {
	if id == "" {
		return -1
	}
	number, err := strconv.ParseUint(id, 10, 31)
	if err != nil {
		return -1
	}
	return int32(number)
}

func (l *lowering) chooseSet(c *lems.Component, container string, host *Scope, attached *lems.Component) (string, bool) {
	name, given := c.Text(container)
	if i := slices.Index(host.Sets, name); i >= 0 {
		return host.Sets[i], true
	}
	if !given && len(host.Sets) == 1 {
		return host.Sets[0], true
	}
	var fitting []string
	for _, slot := range host.Component.Type.Attachments {
		if slot.Type == nil || attached.Type.Is(slot.Type.Name) {
			fitting = append(fitting, slot.Name)
		}
	}
	switch {
	case len(host.Sets) == 0:
		l.report(diag.Errorf(c.Pos, "%s cannot take %s, as it has no Attachments", describe(host.Component), describe(attached)).
			Hintf("use a type that declares Attachments for synapses and inputs"))
	case given:
		l.report(diag.Errorf(c.TextPos(container), "%s has no Attachments %q", describe(host.Component), name).
			Hintf("%s", diag.Suggest(name, host.Sets, "name one of its sets")))
	case len(fitting) == 1:
		return fitting[0], true
	default:
		l.report(diag.Errorf(c.Pos, "%s has several Attachments that could take %s", describe(host.Component), describe(attached)).
			Hintf("name one of %s as the destination", strings.Join(host.Sets, ", ")))
	}
	return "", false
}

// attachable returns the unit of the component that a builder's attribute names, or nil after a fault.
func (l *lowering) attachable(c *lems.Component, reference string) *Unit {
	named := l.referenced(c, reference)
	if named == nil {
		return nil
	}
	if unit := l.unitOf(named); len(l.errors) == 0 {
		return unit
	}
	return nil
}

func (l *lowering) assign(s site, b *lems.Builder, targets ...instance) {
	for _, assign := range b.Assigns {
		value := l.evaluate(s.component, assign.Value)
		for _, target := range targets {
			l.setProperty(target, assign, value, s.component)
		}
	}
}

func (l *lowering) tunnel(s site, b *lems.Builder, hostA, hostB instance) {
	name := b.Attributes["name"]
	unitA, unitB := l.attachable(s.component, b.Attributes["componentA"]), l.attachable(s.component, b.Attributes["componentB"])
	if unitA == nil || unitB == nil {
		return
	}
	endA, okA := l.attach(s, hostA, "", unitA, tunnelKey{name, true, hostB.population, hostB.scope, unitB})
	endB, okB := l.attach(s, hostB, "", unitB, tunnelKey{name, false, hostA.population, hostA.scope, unitA})
	if !okA || !okB {
		return
	}
	a, z := endA.population, endB.population
	if a.Peer == nil {
		a.Peer, z.Peer = &Peer{Name: name, First: true, Population: z}, &Peer{Name: name, Population: a}
	}
	a.Peer.Index, z.Peer.Index = append(a.Peer.Index, endB.index), append(z.Peer.Index, endA.index)
	l.assign(s, b, endA, endB)
	l.build(endA)
	l.build(endB)
}
