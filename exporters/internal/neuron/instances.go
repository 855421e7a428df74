package neuron

import (
	"fmt"
	"math"
	"slices"

	"lemshub/core/neuroml"
	"lemshub/core/system"
	"lemshub/exporters/internal/neuron/nmodl"
)

// pointArea is that of a point cell's section, 10 um long and wide, in square metres.
const pointArea = math.Pi * 1e-10

// label is what a group that has sections is called.
type label struct {
	id    string
	array string // the hoc array of its sections or cells
}

func (w *scriptWriter) makeInstances(g *group) {
	if g.Role == system.Attached {
		w.attach(g)
	} else if !w.makeSections(g) {
		return
	}
	for _, p := range g.allParts() {
		if p.active {
			w.configure(p)
		}
	}
}

func (w *scriptWriter) declare(g *group, id string, value string) {
	w.variables[g] = w.python.Claim(id)
	w.say(w.variables[g] + " = " + value)
}

func (w *scriptWriter) method(g *group, name string, args ...string) {
	w.say(call(w.variables[g]+"."+name, args...))
}

// makeSections builds cells, or a root that needs a place. It reports whether there was anything to build.
func (w *scriptWriter) makeSections(g *group) bool {
	attached := slices.ContainsFunc(g.Children, func(p *system.Population) bool { return p.Role == system.Attached })
	if g.Role == system.Root && !g.own.active && !g.split && !attached {
		return false
	}
	id, component := nameOf(g.Origin), nameOf(g.Unit.Component)
	w.begin("%s: %d of %s", id, g.cells(), component)
	count, size := w.integers(w.dealer.clusters(g)), "size="+pythonString(w.hoc.Claim("n_"+id))
	if g.hasMorphology() {
		w.labelled[g] = label{id, w.hoc.Claim("a_" + id)}
		w.declare(g, id, call("self._cells", pythonString(w.labelled[g].array), count, size,
			"template="+pythonString(g.template.Name), w.compartments(g)))
		w.position(g)
	} else {
		w.labelled[g] = label{id, w.hoc.Claim(id)}
		capacitance := spareCapacitance
		if g.potential != nil {
			capacitance = g.capacitance
		}
		args := []string{pythonString(w.labelled[g].array), count, size,
			"cm=" + pythonNumber(nmodl.UnitOf(nmodl.Capacitance.Over(nmodl.Area)).FromSI(capacitance/pointArea))}
		if g.split {
			args = append(args, "v="+pythonNumber(nmodl.UnitOf(nmodl.Voltage).FromSI(g.startingFrom)))
		}
		w.declare(g, id, call("self._sections", args...))
		for _, p := range g.activeParts() {
			w.method(g, "insert", pythonString(p.mechanism.name))
			w.apply(w.variables[g]+".segments", p.settings())
		}
	}
	if g.own.active {
		w.method(g, "place", pythonString(g.own.mechanism.name))
		w.say(call("_array", pythonString(w.hoc.Claim("m_"+component+"_"+id)), w.variables[g]+".objects"))
	}
	return true
}

// compartments describes the segments of a cell in the order of the cable's instances: zone by zone.
func (w *scriptWriter) compartments(g *group) string {
	var sections []string
	var places []float64
	var sizes []int32
	for _, zone := range g.Cable.Zones {
		size := (zone.End - zone.First) / g.Cable.Cells
		for instance := range size {
			_, node := g.Cable.Locate(zone.First + instance)
			sections, places = append(sections, g.template.Sections[g.Cable.Nodes[node].Section.Index]), append(places, g.Cable.Nodes[node].X)
		}
		sizes = append(sizes, int32(size))
	}
	return fmt.Sprintf("sections=%s, places=%s, zones=%s", w.identifiers(sections), w.numbers(places, func(x float64) float64 { return x }), w.integers(sizes))
}

func (w *scriptWriter) position(g *group) {
	if g.Listed == nil {
		return
	}
	var x, y, z []float64
	for i := range g.cells() {
		at := neuroml.Location(g.Listed[i%len(g.Listed)])
		x, y, z = append(x, at.X), append(y, at.Y), append(z, at.Z)
	}
	same := func(value float64) float64 { return value }
	w.method(g, "position", w.numbers(x, same), w.numbers(y, same), w.numbers(z, same))
}

func (w *scriptWriter) attach(g *group) {
	id := nameOf(g.Origin) + "_" + nameOf(g.Unit.Component)
	w.begin("%s: %d of %s on %s", nameOf(g.Origin), g.Count, nameOf(g.Unit.Component), w.labelled[g.sectionOwner()].id)
	w.declare(g, id, call("self._attach", pythonString(g.own.mechanism.name), w.variables[g.host], w.integers(g.HostIndex)))
	w.nameAttached(g)
}

// holders is the Python list of the objects that have a part's variables as attributes.
func (w *scriptWriter) holders(p *part) string {
	if p.isPoint() {
		return w.variables[p.group] + ".objects"
	}
	return w.having(p.group, p.mechanism.name)
}

// having is the Python list of a group's segments, with a stand-in for each that lacks a mechanism or ion.
func (w *scriptWriter) having(g *group, mechanism string) string {
	if g.Cable == nil || len(g.Cable.Zones) == 1 {
		return w.variables[g] + ".segments"
	}
	return call(w.variables[g]+".having", pythonString(mechanism))
}

func (w *scriptWriter) apply(holders string, settings []setting) {
	for _, s := range settings {
		w.say(call("_set", holders, pythonString(s.Name), pythonNumber(s.Value)) + unitComment(s.Unit))
	}
}

func unitComment(unit string) string {
	if unit == "" {
		return ""
	}
	return "  # " + unit
}

// configure sets what a part's instances need beyond the defaults and the template.
func (w *scriptWriter) configure(p *part) {
	holders := w.holders(p)
	if p.isPoint() {
		w.apply(holders, p.settings())
	}
	for _, v := range p.file.Vars {
		values := p.perInstance[v]
		isDefault := len(values) == 1 && values[0] == 1 && p.mechanism.defaults(v.Name, 1)
		if values != nil && !isDefault {
			w.say(call("_set", holders, pythonString(p.hocName(v)), w.numbers(values, v.Unit.FromSI)) + unitComment(v.Unit.String()))
		}
	}
	if p.file.Random {
		w.seed(p)
	}
	if p.file.Acted != nil {
		w.say(call("self._fixed_step_signs.append", fmt.Sprintf("(%s, %s)", holders, pythonString(p.hocName(p.file.Acted)))))
	}
}

// defaults reports whether a parameter without a unit has that value in the file.
func (m *mechanism) defaults(name string, value float64) bool {
	return slices.ContainsFunc(m.file.Vars, func(v *nmodl.Var) bool { return v.Name == name && v.Value == value && v.Unit.Power == 0 })
}

// locate gives the Python list of the objects that hold a variable, and the variable as they have it.
func (w *scriptWriter) locate(at place) (holders, name string, unit nmodl.Unit) {
	if at.v == at.group.potential {
		return w.variables[at.group] + ".segments", "v", nmodl.UnitOf(nmodl.Voltage)
	}
	p := at.group.owner(at.v.Scope)
	if holders = w.holders(p); at.v == p.inner || at.v == p.outer {
		holders = w.having(at.group, w.ion(p.species.Ion)+"_ion")
	}
	return holders, p.hocName(p.vars[at.v]), p.vars[at.v].Unit
}

func (w *scriptWriter) setPointers(g *group) {
	begun := false
	for _, p := range g.allParts() {
		for _, l := range p.links {
			if !begun {
				begun = true
				w.begin("What %s reads from, or gives to, other mechanisms", w.variables[g])
			}
			holders, name, _ := w.locate(l.place)
			if l.inbox {
				name = l.group.own.vars[l.v].Inbox.Name
			}
			index := fmt.Sprintf("range(%d)", g.Count)
			if l.index != nil {
				index = w.integers(l.index)
			}
			if pointer := pythonString(p.hocName(l.pointer)); l.isExchanged() {
				w.say(call("self._ranks.follow", w.holders(p), pointer, holders, index))
			} else {
				w.say(call("_point", w.holders(p), pointer, holders, pythonString(name), index))
			}
		}
	}
}
