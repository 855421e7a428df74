package circuit

import (
	"cmp"
	"slices"

	"lemshub/core/system"
	"lemshub/core/units"
)

// placement is a group that holds some of a unit's instances, or with a nil index all of them in order.
type placement struct {
	*Group
	index []int32
}

// bundle is attached instances that are wired alike, each to its host and to one instance of a source.
type bundle struct {
	source, host                     *unit
	fromSource, fromTarget, toTarget []*link
	instances, from                  []int32
	delays                           []float64
}

// arrange makes the classes, populations and projections of the units that were included.
func (b *builder) arrange(c *Circuit) {
	var included []*unit
	touching := map[*unit][]*link{}
	for _, p := range b.System.Populations {
		if u := b.units[p]; u != nil && u.included {
			u.name()
			included = append(included, u)
		}
	}
	for _, l := range b.links {
		if touching[l.source] = append(touching[l.source], l); l.target != l.source {
			touching[l.target] = append(touching[l.target], l)
		}
	}
	synapses := map[*unit][]*bundle{}
	for _, u := range included {
		if synapses[u] = u.bundles(touching[u]); synapses[u] == nil {
			g := &Group{Name: c.Names.Claim(u.groupName()), Size: u.population.Count}
			u.places, c.Populations = []placement{{Group: g}}, append(c.Populations, g)
		}
	}
	for _, u := range included {
		for _, bundle := range synapses[u] {
			u.project(c, bundle)
		}
	}
	for _, l := range b.links {
		if synapses[l.source] == nil && synapses[l.target] == nil {
			b.projectLink(c, l)
		}
	}
	for _, u := range included {
		class := c.share(u, u.class(synapses[u] != nil))
		for _, place := range u.places {
			place.Class = class
			u.fillValues(place.Group, place.index)
		}
	}
}

// groupName is the id of the population, projection or list of inputs, or else is made from the component's.
func (u *unit) groupName() string {
	p := u.population
	own := cmp.Or(idOf(p.Unit.Component), stem(p.Unit.Component.Type.Name), "group")
	switch {
	case p.Role == system.Root:
		return own
	case p.Role == system.Members || p.Origin != u.System.Populations[0].Unit.Component:
		return cmp.Or(idOf(p.Origin), own)
	}
	return own
}

// bundles sorts attached instances by the source that feeds each. It returns nil unless all can be synapses of
// projections: each must speak only to its host, and hear only its host and one other cell.
func (u *unit) bundles(links []*link) []*bundle {
	p := u.population
	host := u.units[p.Host]
	if p.Role != system.Attached || p.Host.Role == system.Attached || !host.included {
		return nil
	}
	shared := bundle{source: host, host: host}
	var others []*link
	for _, l := range links {
		switch {
		case l.source == u && l.target == host && u.joinsHost(l, l.from, l.to):
			shared.toTarget = append(shared.toTarget, l)
		case l.source == u || l.source.population.Role == system.Attached:
			return nil
		case l.source == host && u.joinsHost(l, l.to, l.from):
			shared.fromTarget = append(shared.fromTarget, l)
		default:
			others = append(others, l)
		}
	}
	bundles := u.sortByFeed(shared, others)
	for _, b := range bundles {
		if b.fromSource == nil && !u.Takes(b.wiring()) && b.fromTarget != nil {
			// Each is joined to one cell alone, which can as well count as its source.
			b.fromSource, b.fromTarget = b.fromTarget[:1], b.fromTarget[1:]
		}
		if !u.Takes(b.wiring()) {
			return nil
		}
	}
	return bundles
}

// joinsHost reports whether a link joins each instance to its own host, once and at once.
func (u *unit) joinsHost(l *link, own, hosts []int32) bool {
	if len(own) != u.population.Count || l.delays != nil {
		return false
	}
	met := make([]bool, len(own))
	for k, i := range own {
		if met[i] || hosts[k] != u.population.HostIndex[i] {
			return false
		}
		met[i] = true
	}
	return true
}

// sortByFeed returns nil if an instance hears two cells, or one cell with two delays or twice through one link.
func (u *unit) sortByFeed(shared bundle, links []*link) (used []*bundle) {
	n := u.population.Count
	all, of := []*bundle{&shared}, make([]int32, n)
	from, delays := slices.Clone(u.population.HostIndex), make([]float64, n)
	for _, l := range links {
		grown, made := map[int32]int32{}, int32(len(all)) // what each bundle becomes with this link
		for k, i := range l.to {
			old, delay := all[of[i]], 0.0
			if l.delays != nil {
				delay = l.delays[k]
			}
			if of[i] >= made || old.fromSource != nil && (old.source != l.source || from[i] != l.from[k] || delays[i] != delay) {
				return nil
			}
			if grown[of[i]] == 0 {
				next := *old
				next.source, next.fromSource = l.source, append(slices.Clip(old.fromSource), l)
				grown[of[i]], all = int32(len(all)), append(all, &next)
			}
			of[i], from[i], delays[i] = grown[of[i]], l.from[k], delay
		}
	}
	for i, k := range of {
		all[k].instances = append(all[k].instances, int32(i))
	}
	for _, b := range all {
		if b.instances != nil {
			b.from, b.delays, used = pick(from, b.instances), subset(delays, b.instances), append(used, b)
		}
	}
	return used
}

func (b *bundle) wiring() Wiring {
	return Wiring{FromSource: wires(b.fromSource...), FromTarget: wires(b.fromTarget...), ToTarget: wires(b.toTarget...)}
}

func wires(links ...*link) (made []Wire) {
	for _, l := range links {
		made = append(made, Wire{Send: l.source.names[l.send], Receive: l.target.names[l.receive], Event: l.event, Dimension: l.receive.Dimension})
	}
	return made
}

func (u *unit) project(c *Circuit, b *bundle) {
	to := pick(u.population.HostIndex, b.instances)
	for _, layer := range layers(b.from, to) {
		p := u.newProjection(c, u.groupName(), b.source, b.host, b.delays, layer)
		p.From, p.To, p.Wiring, p.Synapse = pick(b.from, layer), pick(to, layer), b.wiring(), &Group{Name: p.Name, Size: len(layer)}
		u.places = append(u.places, placement{p.Synapse, pick(b.instances, layer)})
	}
}

func (b *builder) projectLink(c *Circuit, l *link) {
	name, delays := cmp.Or(l.origin, l.source.places[0].Name+"_to_"+l.target.places[0].Name), l.delays
	if delays == nil {
		delays = []float64{0}
	}
	for _, layer := range layers(l.from, l.to) {
		p := b.newProjection(c, name, l.source, l.target, delays, layer)
		p.From, p.To, p.FromSource = pick(l.from, layer), pick(l.to, layer), wires(l)
	}
}

func (b *builder) newProjection(c *Circuit, name string, source, target *unit, delays []float64, layer []int32) *Projection {
	p := &Projection{
		Name: c.Names.Claim(name), Source: source.places[0].Group, Target: target.places[0].Group,
		Delays: b.inUnits(subset(delays, layer), units.Time),
	}
	c.Projections = append(c.Projections, p)
	return p
}

// layers sorts connections by source and target, and parts them so that no list has a pair twice: NineML orders a
// projection's values in that way, and its pairs are either connected or not.
func layers(from, to []int32) (lists [][]int32) {
	if len(from) == 0 {
		return nil
	}
	order := sortedBy(from, sortedBy(to, count(len(from))))
	depth := 0
	for n, k := range order {
		if depth++; n == 0 || from[k] != from[order[n-1]] || to[k] != to[order[n-1]] {
			depth = 0
		}
		if depth == len(lists) {
			lists = append(lists, nil)
		}
		lists[depth] = append(lists[depth], k)
	}
	return lists
}

// sortedBy is a stable counting sort, since a projection may have many millions of connections.
func sortedBy(keys, order []int32) []int32 {
	next := make([]int32, slices.Max(keys)+2)
	for _, key := range keys {
		next[key+1]++
	}
	for key := 1; key < len(next); key++ {
		next[key] += next[key-1]
	}
	sorted := make([]int32, len(order))
	for _, k := range order {
		sorted[next[keys[k]]] = k
		next[keys[k]]++
	}
	return sorted
}
