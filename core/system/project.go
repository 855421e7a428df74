package system

import (
	"maps"
	"slices"
	"strconv"
	"strings"

	"lemshub/core/diag"
	"lemshub/core/lems"
	"lemshub/core/xmlread"
)

// roster is whole populations whose instances are numbered together: an end of a hub:Projection, or a part of one.
type roster []numbered

// numbered has the number of each instance of a population.
type numbered struct {
	*Population
	numbers []int32
}

func (r roster) size() (count int) {
	for _, p := range r {
		count += p.Count
	}
	return count
}

// places gives, for each number, which of the populations has it and at which index.
func (r roster) places() (which, index []int32) {
	which, index = make([]int32, r.size()), make([]int32, r.size())
	for k, p := range r {
		for i, number := range p.numbers {
			which[number], index[number] = int32(k), int32(i)
		}
	}
	return which, index
}

// bundle is the connections from one population to one other, in the order of their targets; or, without a
// source, the instances of one target population. It has a population of each part that there is one of for each.
type bundle struct {
	source, target    *Population
	from, to, numbers []int32
	parts             map[*rulePart]*Population
	perTarget         *bundle
	delays            []float64
}

// projecting is the work of lowering one hub:Projection.
type projecting struct {
	*lowering
	*lems.Projection
	sources, targets      roster
	count                 int
	connected, perTargets []*bundle
	parts                 []*rulePart
	wires                 []*ruleWire
}

// rulePart is a hub:Part being lowered.
type rulePart struct {
	*lems.Part
	unit   *Unit
	count  int
	values map[*Var]column
	// A part is shared if another projection or a recording names it, and targeted if a projection does.
	shared, targeted bool
}

// project lowers the hub:Projection elements. It makes its populations sorted, so they may share arrays.
func (l *lowering) project() {
	declared := l.sys.Populations[0].Unit.Component.Projections()
	if len(declared) == 0 {
		return
	}
	recorded, ends := namesIn(l.sys.Experiment.Simulation, map[string]bool{}), map[string]bool{}
	for _, p := range declared {
		for _, name := range slices.Concat(p.Source, p.Target) {
			ends[name] = true
		}
	}
	l.rosters, l.sys.Ruled = map[string]roster{}, true
	for _, p := range declared {
		j := &projecting{lowering: l, Projection: p}
		for _, phase := range []func(){j.findEnds, j.bundleUp, func() { j.readParts(recorded, ends) }, j.readWires, j.simplify, j.makeParts, j.makeWires} {
			if phase(); len(l.errors) > 0 {
				return
			}
		}
	}
}

// namesIn adds the names with which the paths of recordings begin.
func namesIn(c *lems.Component, names map[string]bool) map[string]bool {
	for _, kind := range []string{"Record", "EventRecord"} {
		if record := directive(c, kind); record != nil {
			name, _, _ := strings.Cut(text(c, record["quantity"]), "[")
			names[strings.TrimSpace(name)] = true
		}
	}
	for _, child := range c.Children {
		namesIn(child, names)
	}
	return names
}

// locate follows the path of a recording, which may begin with an instance of a part: projection.part[3].
func (l *lowering) locate(path string) (instance, *pathFault) {
	name, rest, _ := strings.Cut(path, "[")
	part, isPart := l.rosters[strings.TrimSpace(name)]
	if !isPart {
		return l.sys.Populations[0].instance(0).follow(path)
	}
	digits, rest, _ := strings.Cut(rest, "]")
	if number, err := strconv.ParseInt(strings.TrimSpace(digits), 10, 32); err == nil {
		for _, p := range part {
			if i := slices.Index(p.numbers, int32(number)); i >= 0 {
				return p.instance(int32(i)).follow(strings.TrimPrefix(rest, "/"))
			}
		}
	}
	return instance{}, noSuch(name+" has no instance "+digits, "it has "+strconv.Itoa(part.size())+", counted from 0")
}

func (j *projecting) findEnds() {
	j.sources, j.targets = j.rosterOf("source", j.Source), j.rosterOf("target", j.Target)
}

func (j *projecting) rosterOf(attribute string, names []string) (all roster) {
	root, at := j.sys.Populations[0], xmlread.ValuePos(j.Pos, attribute, 0)
	for i, name := range names {
		found, known := j.rosters[name]
		if holder := root.Unit.Scopes[0].child(name); !known && holder != nil && len(holder.members) == 1 {
			p := root.members[holder.members[0]]
			found, known = roster{{p, identity(p.Count)}}, true
		}
		if !known {
			j.report(diag.Errorf(at, "%q names no population, and no part of an earlier projection", name).
				Hintf("%s", diag.Suggest(name, slices.AppendSeq(root.Unit.Scopes[0].childNames(), maps.Keys(j.rosters)), "give the id of a population")))
		} else if slices.Contains(names[:i], name) {
			j.report(diag.Errorf(at, "the %s has %s twice", attribute, name).Hintf("remove one"))
		}
		first := int32(all.size())
		for _, p := range found {
			if p.Unit.extended() {
				j.report(diag.Errorf(at, "the cells of %s have several compartments, and a rule cannot choose among them", name).Hintf("connect them with a NeuroML <projection>"))
			}
			p.numbers = slices.Clone(p.numbers)
			for k := range p.numbers {
				p.numbers[k] += first
			}
			all = append(all, p)
		}
	}
	return all
}

func (j *projecting) bundleUp() {
	from, to := j.pairsOf(j.Projection, j.sources.size(), j.targets.size())
	j.count = len(from)
	sourceOf, sourceIndex := j.sources.places()
	targetOf, targetIndex := j.targets.places()
	bundleOf := func(k int) int { return int(targetOf[to[k]])*len(j.sources) + int(sourceOf[from[k]]) }
	// A counting sort by the target's index, within each bundle.
	next := make([][]int32, len(j.sources)*len(j.targets))
	for k := range from {
		b := bundleOf(k)
		if next[b] == nil {
			next[b] = make([]int32, j.targets[b/len(j.sources)].Count+1)
		}
		next[b][targetIndex[to[k]]+1]++
	}
	for _, target := range j.targets {
		j.perTargets = append(j.perTargets, &bundle{target: target.Population, to: identity(target.Count), numbers: target.numbers, parts: map[*rulePart]*Population{}})
	}
	bundles := make([]*bundle, len(next))
	for b, starts := range next {
		if starts == nil {
			continue
		}
		for i := range len(starts) - 1 {
			starts[i+1] += starts[i]
		}
		n, perTarget := starts[len(starts)-1], j.perTargets[b/len(j.sources)]
		bundles[b] = &bundle{
			source: j.sources[b%len(j.sources)].Population, target: perTarget.target, perTarget: perTarget,
			from: make([]int32, n), to: make([]int32, n), numbers: make([]int32, n), parts: map[*rulePart]*Population{},
		}
		j.connected = append(j.connected, bundles[b])
	}
	for k := range from {
		b, target := bundleOf(k), targetIndex[to[k]]
		into, place := bundles[b], next[b][target]
		into.from[place], into.to[place], into.numbers[place] = sourceIndex[from[k]], target, int32(k)
		next[b][target]++
	}
	if len(j.errors) == 0 && j.Delay != nil {
		j.readDelays()
	}
}

func (j *projecting) readDelays() {
	delays := j.columnOf(j.Delay, j.count, j.ID+" delay")
	for _, b := range j.connected {
		b.delays = delays.pick(b.numbers)
		if least := slices.Min(b.delays); least < 0 {
			j.report(diag.Errorf(j.Delay.Pos, "a delay here comes to %g s", least).Hintf("give values, or a distribution, that cannot be negative"))
		} else if slices.Max(b.delays) == 0 {
			b.delays = nil
		}
	}
}

func (j *projecting) readParts(recorded, ends map[string]bool) {
	for _, declared := range j.Parts {
		name := j.ID + "." + declared.Name
		part := &rulePart{Part: declared, unit: j.unitOf(declared.Component), count: j.count, values: map[*Var]column{}}
		part.shared, part.targeted = recorded[name] || ends[name], ends[name]
		if len(j.errors) > 0 {
			return
		}
		if len(part.unit.members)+len(part.unit.plan) > 0 || part.unit.Cell != nil {
			j.report(diag.Errorf(part.Pos, "%s cannot be a part, since it has a morphology, populations or connections of its own", describe(part.Component)).
				Hintf("use a component that only has equations, ports and children"))
		}
		if part.PerTarget {
			part.count = j.targets.size()
		}
		for _, values := range declared.Values {
			if v := j.propertyFor(values, part.unit); v != nil {
				part.values[v] = j.columnOf(values, part.count, name+" "+v.Name)
			}
		}
		j.parts = append(j.parts, part)
	}
}

func (j *projecting) bundles(perTarget bool) []*bundle {
	if perTarget {
		return j.perTargets
	}
	return j.connected
}

func (j *projecting) makeParts() {
	for _, part := range j.parts {
		var made roster
		for _, b := range j.bundles(part.PerTarget) {
			p := j.attachAll(part.unit, b.target, b.to, b.numbers, part.Pos)
			for v, values := range part.values {
				if values.all != nil || values.one != v.Value {
					p.Properties[v] = values.pick(b.numbers)
				}
			}
			b.parts[part], made = p, append(made, numbered{p, b.numbers})
		}
		j.rosters[j.ID+"."+part.Name] = made
	}
}

// attachAll makes a population with an instance on each of some hosts, which are in order.
func (j *projecting) attachAll(unit *Unit, host *Population, hosts, ids []int32, pos diag.Pos) *Population {
	p := j.addPopulation(&Population{
		Role: Attached, Unit: unit, Count: len(hosts), Origin: j.Origin, Pos: pos, Plain: true, ruled: true,
		Host: host, HostScope: host.Unit.Scopes[0], HostIndex: hosts, IDs: ids, Serial: make([]int32, len(hosts)),
	})
	for i := range p.Serial {
		p.Serial[i] = j.serial
		j.serial++
	}
	return p
}
