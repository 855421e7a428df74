package neuron

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"lemshub/core/lems"
	"lemshub/core/neuroml"
	"lemshub/core/system"
)

// The hoc names here, and the way random streams are identified, are those of jNeuroML's export: users' code relies
// on the first, and published results on the second.

// family is the attached instances that are numbered together, in the order of the model's elements.
type family struct {
	familyKey
	serials []int32 // sorted
	array   string  // the hoc array that holds them, once it has a name
	stream  string
	netCons string // the hoc array of the connections to them
}

type familyKey struct {
	origin *lems.Component
	unit   *system.Unit // nil for inputs
	end    string       // of a tunnel
}

func (w *scriptWriter) findFamilies() {
	w.families = map[*group]*family{}
	known := map[familyKey]*family{}
	for _, g := range w.groups {
		if g.Role != system.Attached {
			continue
		}
		key := familyKey{origin: g.Origin, end: g.endName()}
		if !g.isInput() {
			key.unit = g.Unit
		}
		if known[key] == nil {
			known[key] = &family{familyKey: key}
		}
		w.families[g] = known[key]
		known[key].serials = append(known[key].serials, g.Serial...)
	}
	for _, f := range known {
		slices.Sort(f.serials)
	}
}

func (g *group) endName() string {
	switch continuous := neuroml.HolderOf(g.Origin) == neuroml.ContinuousProjection; {
	case g.Peer == nil:
		return ""
	case continuous && g.Peer.First:
		return "_pre"
	case continuous:
		return "_post"
	case g.Peer.First:
		return "_A"
	}
	return "_B"
}

// ranks gives each instance's number in its family.
func (f *family) ranks(g *group) []int32 {
	ranks := make([]int32, g.Count)
	for i, serial := range g.Serial {
		rank, _ := slices.BinarySearch(f.serials, serial)
		ranks[i] = int32(rank)
	}
	return ranks
}

func (f *family) stem() string { return nameOf(f.origin) + "_" + nameOf(f.unit.Component) + f.end }

func (w *scriptWriter) nameAttached(g *group) {
	f, objects := w.families[g], w.variables[g]+".objects"
	if !g.isInput() {
		if f.array == "" {
			f.array = w.hoc.Claim("syn_" + f.stem())
			w.say(call("_declare", pythonString(f.array), strconv.Itoa(len(f.serials))))
		}
		w.say(call("_fill", pythonString(f.array), w.integers(f.ranks(g)), objects))
		return
	}
	names := w.inputNames(g)
	for i, name := range names {
		names[i] = w.hoc.Claim(name)
	}
	w.say(call("_name", w.identifiers(names), objects))
}

// inputNames gives the wished names of a group of inputs.
func (w *scriptWriter) inputNames(g *group) []string {
	names, ranks := make([]string, g.Count), w.families[g].ranks(g)
	for i := range names {
		switch {
		case neuroml.HolderOf(g.Origin) != neuroml.InputList:
			names[i] = "explicitInput_" + nameOf(g.Unit.Component) + w.sectionName(g, i)
		case g.IDs[i] >= 0:
			names[i] = fmt.Sprintf("%s_%d", nameOf(g.Origin), g.IDs[i])
		default:
			names[i] = fmt.Sprintf("%s_%d", nameOf(g.Origin), ranks[i])
		}
	}
	return names
}

// sectionName is the name of an instance's section, with underscores for its brackets and dots.
func (w *scriptWriter) sectionName(g *group, i int) string {
	g, cell, node := g.cellOf(i)
	name := fmt.Sprintf("%s_%d_", w.labelled[g].array, cell)
	if g.hasMorphology() {
		name += "_" + g.template.Sections[g.Cable.Nodes[node].Section.Index]
	}
	return name
}

// spot is a cell and the id of one of its segments.
type spot struct {
	cell    int
	segment string
}

func (g *group) spotOf(instance int) spot {
	owner, cell, _ := g.cellOf(instance)
	switch {
	case g.Sites != nil:
		return spot{cell, owner.Unit.Cell.Segments[g.Sites[instance].Segment].ID}
	case owner.hasMorphology():
		return spot{cell, owner.Unit.Cell.Segments[0].ID}
	}
	return spot{cell, "0"}
}

// nameSynapses gives a name of its own to each synapse of a kind that is recorded, or made outside a projection.
func (w *scriptWriter) nameSynapses() {
	type kind struct {
		host *group
		unit *system.Unit
	}
	var kinds []kind
	groups := map[kind][]*group{}
	for _, g := range w.groups {
		if g.Role != system.Attached || g.host.Role == system.Attached || g.isInput() || g.Peer != nil {
			continue
		}
		k := kind{g.host, g.Unit}
		if groups[k] = append(groups[k], g); !slices.Contains(kinds, k) && (w.recorded[g.Unit] || neuroml.HolderOf(g.Origin) == neuroml.OtherHolder) {
			kinds = append(kinds, k)
		}
	}
	w.begin("Names for single synapses")
	for _, k := range kinds {
		onCell := map[spot][]int32{}
		for _, g := range groups[k] {
			for i, serial := range g.Serial {
				onCell[g.spotOf(i)] = append(onCell[g.spotOf(i)], serial)
			}
		}
		for _, serials := range onCell {
			slices.Sort(serials)
		}
		for _, g := range groups[k] {
			names := make([]string, g.Count)
			for i, serial := range g.Serial {
				at := g.spotOf(i)
				rank, _ := slices.BinarySearch(onCell[at], serial)
				names[i] = w.hoc.Claim(fmt.Sprintf("syn_%s_%d_%s_%s_%d", w.labelled[k.host].id, at.cell, at.segment, nameOf(k.unit.Component), rank))
			}
			w.say(call("_name", w.identifiers(names), w.variables[g]+".objects"))
		}
	}
}

// seed gives each instance a stream, identified by a name, a number and the run's seed.
func (w *scriptWriter) seed(p *part) {
	g, f := p.group, w.families[p.group]
	attribute, name, numbers := "random_stream", "", fmt.Sprintf("range(%d)", g.Count)
	switch {
	case !p.isPoint():
		attribute += "_" + p.mechanism.name
		name = w.newStream(nameOf(g.Origin) + "/" + p.mechanism.name)
	case f == nil:
		name = w.newStream(nameOf(g.Origin))
	case g.isInput() && neuroml.HolderOf(g.Origin) != neuroml.InputList:
		names := w.inputNames(g)
		for i, full := range names {
			names[i] = strings.Join(strings.Fields(full[:strings.LastIndexByte(full, '_')]), "_")
		}
		name, numbers = w.identifiers(names), w.integers(f.ranks(g))
	default:
		if f.stream == "" && f.unit == nil {
			f.stream = w.newStream(nameOf(g.Origin))
		} else if f.stream == "" {
			f.stream = w.newStream(f.stem())
		}
		name, numbers = f.stream, w.integers(f.ranks(g))
	}
	w.say(call("self._seed", w.holders(p), pythonString(attribute), name, numbers))
}

// newStream returns a name, as a Python string, that no other streams have.
func (w *scriptWriter) newStream(name string) string {
	for w.streams[name] {
		name += "+"
	}
	w.streams[name] = true
	return pythonString(name)
}
