package system

import (
	"slices"

	"lemshub/core/diag"
	"lemshub/core/expr"
	"lemshub/core/lems"
)

// maxInstances keeps every instance index within 32 bits, and a mistyped size from filling the memory.
const maxInstances = 200_000_000

func (l *lowering) instantiate(target *lems.Component) {
	unit := l.unitOf(target)
	if len(l.errors) > 0 {
		return
	}
	if unit.size(map[*Unit]float64{}) > maxInstances {
		l.tooMany(target.Pos)
		return
	}
	root := l.addPopulation(&Population{Role: Root, Unit: unit, Origin: target, Pos: target.Pos})
	l.build(root.instance(l.grow(root, 0)))
}

// size counts one instance with all its members, so that too many are refused before any is made.
func (u *Unit) size(known map[*Unit]float64) float64 {
	if known[u] == 0 {
		known[u] = 1
		for _, set := range u.members {
			if set.count > 0 {
				known[u] += float64(set.count) * set.unit.size(known)
			}
		}
	}
	return known[u]
}

func (l *lowering) tooMany(pos diag.Pos) {
	l.report(diag.Errorf(pos, "the model has more than the limit of %d instances or connections", maxInstances).Hintf("make its populations smaller"))
}

// addPopulation registers an empty population, and those of its members.
func (l *lowering) addPopulation(p *Population) *Population {
	l.sys.Populations = append(l.sys.Populations, p)
	p.Properties, p.members = map[*Var][]float64{}, map[*memberSet]*Population{}
	if p.Host != nil {
		p.Host.Children = append(p.Host.Children, p)
	}
	for _, set := range p.Unit.members {
		p.members[set] = l.addPopulation(&Population{
			Role: Members, Unit: set.unit, Origin: set.scope.Component, Pos: set.scope.Component.Pos,
			Host: p, HostScope: set.scope, Set: set.list, Listed: set.listed,
		})
	}
	return p
}

// grow adds one instance with all its members, and returns its index.
func (l *lowering) grow(p *Population, host int32) int32 {
	index := int32(p.Count)
	p.Count++
	if p.Host != nil {
		p.unsorted = p.unsorted || index > 0 && host < p.HostIndex[index-1]
		p.HostIndex = append(p.HostIndex, host)
	}
	if l.instances++; l.instances > maxInstances {
		l.tooMany(p.Pos)
		return index
	}
	for _, set := range p.Unit.members {
		members := p.members[set]
		for i := 0; i < set.count && l.instances <= maxInstances; i++ {
			member := l.grow(members, index)
			for _, assign := range set.builder.Assigns {
				l.setProperty(members.instance(member), assign, l.memberValue(set, i, assign.Value), set.scope.Component)
			}
		}
	}
	return index
}

// memberValue computes a MultiInstantiate's Assign over the member's index, its own values and its owner's.
func (l *lowering) memberValue(set *memberSet, index int, e *expr.Expr) float64 {
	return e.Eval(func(name *expr.Expr) float64 {
		if name.Name == "index" {
			return float64(index)
		}
		if v := set.unit.Scopes[0].named[name.Name]; v != nil && v.Kind < Property {
			return v.Value
		}
		return l.mustValue(set.scope.Component, name.Name)
	}, l.draw)
}

func (l *lowering) setProperty(at instance, assign *lems.Assignment, value float64, by *lems.Component) {
	v, p := at.scope.named[assign.Variable], at.population
	switch {
	case v != nil && v.Kind == Property:
		p.Properties[v] = append(padded(p.Properties[v], int(at.index), v.Value), value)
	case v != nil && !v.Fixed():
		l.report(diag.Errorf(by.Pos, "%s assigns to %s of %s, which is not a Property", describe(by), v.Name, describe(p.Unit.Component)).
			Hintf("assign to a Property, and use that in the equations or in OnStart"))
	case v != nil && value != v.Value, v == nil && value != 1:
		l.report(diag.Warnf(p.Pos, "%s has no effect, as %s has no Property of that name", assign.Variable, describe(p.Unit.Component)).
			Hintf("declare <Property name=%q …/> in the type %s, and use it", assign.Variable, p.Unit.Component.Type.Name))
	}
}

// padded makes a column exactly n long, filling it up with a value.
func padded(column []float64, n int, value float64) []float64 {
	for len(column) < n {
		column = append(column, value)
	}
	return column[:n]
}

// planStructure turns the connections that stay within the unit into links, and lists the rest in Unit.plan.
func (l *lowering) planStructure(scope *Scope) {
	unit := scope.Unit
	plan := func(p part, c *lems.Component) {
		if links, local := l.localLinks(site{component: c, at: instance{scope: scope}, connector: p.connector != nil}); local {
			unit.Links = append(unit.Links, links...)
		} else {
			unit.plan = append(unit.plan, p)
		}
	}
	plan(part{scope: scope}, scope.Component)
	for _, p := range scope.parts {
		switch {
		case p.scope != nil:
			l.planStructure(p.scope)
		case p.connector != nil:
			plan(p, p.connector)
		case len(p.members.unit.plan) > 0:
			unit.plan = append(unit.plan, p)
		}
	}
}

// build makes the connections of one instance of a unit.
func (l *lowering) build(at instance) {
	for _, p := range at.population.Unit.plan {
		if len(l.errors) > 0 && at.population.Role != Root || l.instances > maxInstances {
			return
		}
		switch {
		case p.scope != nil:
			l.connect(site{component: p.scope.Component, at: at.in(p.scope)}, p.scope.Component.Type.Structure, nil)
		case p.members != nil:
			for i := range p.members.count {
				l.build(at.member(p.members, i))
			}
		default:
			l.connectRows(p.connector, at.in(p.holder))
		}
	}
}

// sortInstances puts each population in the order of its hosts, so that one host's instances lie together.
// It returns each instance's new index, for the populations that changed.
func (s *System) sortInstances() map[*Population][]int32 {
	moved := map[*Population][]int32{}
	renumber := func(indices []int32, of *Population) {
		if to := moved[of]; to != nil {
			for i, index := range indices {
				indices[i] = to[index]
			}
		}
	}
	for _, p := range s.Populations {
		for v, column := range p.Properties {
			p.Properties[v] = padded(column, p.Count, v.Value)
		}
		renumber(p.HostIndex, p.Host)
		p.unsorted = false
		if slices.IsSorted(p.HostIndex) {
			continue
		}
		to := stablePlaces(p.HostIndex, p.Host.Count)
		moved[p] = to
		p.HostIndex, p.Serial, p.IDs = permuted(p.HostIndex, to), permuted(p.Serial, to), permuted(p.IDs, to)
		p.Sites = permuted(p.Sites, to)
		for v, column := range p.Properties {
			p.Properties[v] = permuted(column, to)
		}
		if p.Peer != nil {
			p.Peer.Index = permuted(p.Peer.Index, to)
		}
	}
	for _, p := range s.Populations {
		if p.Peer != nil {
			renumber(p.Peer.Index, p.Peer.Population)
		}
	}
	for _, projection := range s.Projections {
		renumber(projection.From, projection.Source)
		renumber(projection.To, projection.Target)
	}
	return moved
}

// stablePlaces gives each key's place after a stable counting sort.
func stablePlaces(keys []int32, limit int) []int32 {
	next := make([]int32, limit+1)
	for _, key := range keys {
		next[key+1]++
	}
	for i := range limit {
		next[i+1] += next[i]
	}
	places := make([]int32, len(keys))
	for i, key := range keys {
		places[i] = next[key]
		next[key]++
	}
	return places
}

func permuted[T any](items []T, to []int32) []T {
	if items == nil {
		return nil
	}
	result := make([]T, len(items))
	for i, item := range items {
		result[to[i]] = item
	}
	return result
}
