package neuron

import (
	"cmp"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/beevik/etree"

	"lemshub/core/lems"
	"lemshub/core/neuroml"
	"lemshub/exporters/internal/markup"
	"lemshub/neuroml2-coretypes"
)

// A mechanism's equations depend on where it is placed. So the components of a file without a simulation are put on
// a stage, a network that uses each of them once, and only their own files are kept.

// stageSuffix makes the name of the stage's file, which exists only in memory.
const stageSuffix = " (as placed for NEURON)"

// The concentrations that NEURON itself starts with.
const (
	innerCalcium = "5e-5mM"
	outerCalcium = "2mM"
)

type stage struct {
	root, network *etree.Element
	prefix        string // of the stage's own ids; none of the model's starts with it
	ids           int
}

// putOnStage returns a model that simulates the cells, channels, pools, synapses and inputs of one that has no
// simulation. It returns nil if there are none.
func putOnStage(model *lems.Model, includeDirs []string) (*lems.Model, error) {
	path, err := filepath.Abs(model.Path)
	if err != nil || slices.ContainsFunc(model.Components, func(c *lems.Component) bool { return c.Type.Is("Simulation") }) {
		return nil, err
	}
	document := etree.NewDocument()
	s := &stage{root: document.CreateElement("Lems"), network: etree.NewElement("network"), prefix: "stage"}
	for slices.ContainsFunc(model.Components, func(c *lems.Component) bool { return strings.HasPrefix(c.ID, s.prefix) }) {
		s.prefix += "_"
	}
	for _, file := range []string{"Cells.xml", "PyNN.xml", "Networks.xml", "Simulation.xml", path} {
		markup.Add(s.root, "Include", "file", file)
	}
	// Cells go first, and what they place keeps the current law that they give it.
	placed := map[*lems.Component]bool{}
	for _, c := range model.Components {
		if c.Type.Is("baseCell") || c.Type.Is("baseSpikeSource") && !c.Type.Is("basePointCurrent") {
			s.population(c.ID)
			visit(c, func(part *lems.Component) { placed[part] = true })
		}
	}
	for _, c := range model.Components {
		if !placed[c] {
			s.place(c)
		}
	}
	if len(s.network.Child) == 0 {
		return nil, nil
	}
	network, simulation := s.id(), s.id()
	markup.SetAttrs(s.network, "id", network, "type", "networkWithTemperature", "temperature", "6.3degC")
	s.root.AddChild(s.network)
	markup.Add(s.root, "Simulation", "id", simulation, "length", "1ms", "step", "0.025ms", "target", network)
	markup.Add(s.root, "Target", "component", simulation)
	text, err := document.WriteToBytes()
	if err != nil {
		return nil, err
	}
	return lems.Parse(model.Path+stageSuffix, text, lems.LoadOptions{IncludeDirs: includeDirs, Library: coretypes.Files()})
}

// isProp reports whether a component is the stage's own.
func (x *export) isProp(c *lems.Component) bool {
	return x.Staged && c.Pos.File == x.Model.Pos.File
}

// visit calls a function for a component, for all within it, and for all that these refer to.
func visit(c *lems.Component, f func(*lems.Component)) {
	seen := map[*lems.Component]bool{nil: true}
	for waiting := []*lems.Component{c}; len(waiting) > 0; {
		if c, waiting = waiting[0], waiting[1:]; seen[c] {
			continue
		}
		f(c)
		seen[c], waiting = true, append(waiting, c.Children...)
		for _, slot := range c.Type.References {
			waiting = append(waiting, c.Reference(slot.Name))
		}
	}
}

func requires(c *lems.Component, names ...string) (found bool) {
	visit(c, func(part *lems.Component) {
		found = found || slices.ContainsFunc(part.Type.Requirements, func(q *lems.Quantity) bool { return slices.Contains(names, q.Name) })
	})
	return found
}

func (s *stage) id() string {
	s.ids++
	return fmt.Sprint(s.prefix, s.ids)
}

// define adds a top-level component, and returns its id.
func (s *stage) define(tag string, pairs ...string) string {
	id := s.id()
	markup.Add(s.root, tag, append([]string{"id", id}, pairs...)...)
	return id
}

func (s *stage) population(component string) string {
	id := s.id()
	markup.Add(s.network, "population", "id", id, "component", component, "size", "1")
	return id
}

func (s *stage) place(c *lems.Component) {
	switch t := c.Type; {
	case t.Is("baseIonChannel"):
		s.placeChannel(c)
	case t.Is("concentrationModel"):
		ion, _ := c.Text("ion")
		resting, _ := c.Text("restingConc")
		s.host(c).pool(c.ID, cmp.Or(ion, "ca"), cmp.Or(resting, innerCalcium))
	case t.Is("gapJunction"):
		s.connect("electricalProjection", "electricalConnection", "synapse", c.ID)
	case t.Is("baseGradedSynapse"):
		s.connect("continuousProjection", "continuousConnection", "preComponent", s.define("silentSynapse"), "postComponent", c.ID)
	case neuroml.IsSynapse(c) || t.Is("basePointCurrent"):
		markup.Add(s.network, "explicitInput", "target", s.host(c).population+"[0]", "input", c.ID, "destination", "synapses")
	case t.Is("basePointCurrentDL"):
		host := s.population(s.define("izhikevichCell", "v0", "-70mV", "thresh", "30mV", "a", "0", "b", "0", "c", "-70", "d", "0"))
		markup.Add(s.network, "explicitInput", "target", host+"[0]", "input", c.ID, "destination", "synapses")
	}
}

func (s *stage) connect(projection, connection string, pairs ...string) {
	holder := markup.Add(s.network, projection, "id", s.id(), "presynapticPopulation", s.host(nil).population, "postsynapticPopulation", s.host(nil).population)
	markup.Add(holder, connection, append([]string{"id", "0", "preCell", "0", "postCell", "0"}, pairs...)...)
}

func (s *stage) placeChannel(c *lems.Component) {
	h := s.host(c)
	ion, _ := c.Text("species")
	density := h.density(c.ID, cmp.Or(ion, "non_specific"))
	if _, own := c.Value("vShift"); !own && requires(c, "vShift") {
		density.Tag = "channelDensityVShift"
		density.CreateAttr("vShift", "0mV")
	}
	for _, pool := range [][]string{{"ca", "caConc", "caConcExt"}, {"ca2", "caConc2", "caConcExt2"}} {
		if requires(c, pool[1:]...) {
			model := s.define("decayingPoolConcentrationModel", "ion", pool[0], "restingConc", innerCalcium, "decayConstant", "1ms", "shellThickness", "0.1um")
			h.pool(model, pool[0], innerCalcium)
		}
	}
}

// host is a cell of one segment, made to carry one component.
type host struct {
	*stage
	population         string
	membrane, interior *etree.Element
}

func (s *stage) host(guest *lems.Component) host {
	kind, id := "", s.id()
	if guest != nil && requires(guest, "caConc2", "caConcExt2", "iCa2") {
		kind = "2CaPools"
	}
	cell := markup.Add(s.root, "cell"+kind, "id", id)
	segment := markup.Add(markup.Add(cell, "morphology", "id", "shape"), "segment", "id", "0")
	markup.Add(segment, "proximal", "x", "0", "y", "0", "z", "0", "diameter", "10")
	markup.Add(segment, "distal", "x", "10", "y", "0", "z", "0", "diameter", "10")
	properties := markup.Add(cell, "biophysicalProperties"+kind, "id", "properties")
	h := host{s, s.population(id), markup.Add(properties, "membraneProperties"+kind), markup.Add(properties, "intracellularProperties"+kind)}
	markup.Add(h.membrane, "spikeThresh", "value", "0mV")
	markup.Add(h.membrane, "specificCapacitance", "value", "1uF_per_cm2")
	markup.Add(h.membrane, "initMembPotential", "value", "-65mV")
	return h
}

func (h host) density(channel, ion string) *etree.Element {
	return markup.Add(h.membrane, "channelDensity", "id", h.id(), "ionChannel", channel, "condDensity", "1S_per_m2", "erev", "0mV", "ion", ion)
}

// pool also adds a channel of the ion, without which the pool's current would be the constant 0.
func (h host) pool(model, ion, concentration string) {
	markup.Add(h.interior, "species", "id", h.id(), "ion", ion, "concentrationModel", model,
		"initialConcentration", concentration, "initialExtConcentration", outerCalcium)
	h.density(h.define("ionChannelPassive", "conductance", "1pS"), ion)
}
