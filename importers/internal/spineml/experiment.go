package spineml

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/beevik/etree"

	"lemshub/importers/internal/neural"
)

const inputs = "ConstantInput ConstantArrayInput TimeVaryingInput TimeVaryingArrayInput ExternalInput ExternalArrayInput"

func (r *reader) experiment(f *neural.File) {
	all := f.Children(f.Root, "Experiment")
	if len(all) == 0 {
		f.Fail(f.Root, "", "this file has no experiment").Hintf("name a file that has an <Experiment>")
		return
	}
	e := all[0]
	if len(all) > 1 {
		f.Warnf(f.Pos(e), "the file has %d experiments, and the first is taken", len(all)).Hintf("for another, put it in a file of its own")
	}
	children := f.Children(e, "Model Simulation LogOutput ExternalOutput "+inputs)
	model, simulation := f.One(e, "Model"), f.One(e, "Simulation")
	if model == nil || simulation == nil {
		return
	}
	r.simulation(f, simulation)
	r.changes = changes{f, f.Children(model, "Lesion GenericInputLesion Configuration ProjectionDelayChange GenericInputDelayChange"), map[*etree.Element]bool{}, map[string]bool{}}
	if network := f.Open(model, "network_layer_url"); network != nil {
		r.network(network)
	}
	if f.Failed() {
		return
	}
	r.changes.reportUnused(r.groups)
	logged := map[string]bool{}
	for _, child := range children {
		if child == model || child == simulation || r.changes.removed[neural.Attribute(child, "target")] {
			continue
		}
		switch g := neural.Named(f, child, "target", "population, group, weight update or post-synapse", r.groups); {
		case g == nil:
		case strings.HasSuffix(child.Tag, "Output"):
			r.log(f, child, g, logged)
		default:
			r.input(f, child, g)
		}
	}
}

func (r *reader) simulation(f *neural.File, e *etree.Element) {
	const methods = "EulerIntegration RungeKuttaIntegration"
	f.Children(e, methods)
	method, x := f.One(e, methods), &r.model.Experiment
	if method == nil {
		return
	}
	x.Duration, x.Step = f.Number(e, "duration"), f.Number(method, "dt")/1000
	if !(x.Step > 0 && x.Duration > 0) && !f.Failed() {
		f.Fail(e, "", "the duration and dt must be positive").Hintf("give the duration in s, and dt in ms")
	}
	if method.Tag != "EulerIntegration" {
		f.Warnf(f.Pos(method), "the steps are taken by forward Euler, not by Runge-Kutta").Hintf("for more accuracy, run with --method adaptive")
	}
}

// log records a port, once however often the experiment asks for it.
func (r *reader) log(f *neural.File, e *etree.Element, g *neural.Group, logged map[string]bool) {
	x := &r.model.Experiment
	log := neural.Log{Group: g, Indices: indices(f, e, "indices", g), Name: f.Required(e, "port"), Pos: f.Pos(e)}
	if key := fmt.Sprintf("%q %q %v", g.Name, log.Name, log.Indices); !logged[key] {
		logged[key], x.Logs = true, append(x.Logs, log)
	}
	start := f.NumberOr(e, "start_time", 0)
	if end := f.NumberOr(e, "end_time", start+f.NumberOr(e, "duration", math.Inf(1))); start > 0 || end < x.Duration*1000 {
		f.Warnf(log.Pos, "this log covers the whole run, not only its own stretch of time").Hintf("pick the rows by their times")
	}
}

// numbers reads a list that is parted by commas.
func numbers(f *neural.File, e *etree.Element, attribute string) (list []float64) {
	for _, text := range strings.Fields(strings.ReplaceAll(neural.Attribute(e, attribute), ",", " ")) {
		list = append(list, f.ParseNumber(text, e, attribute))
	}
	return list
}

// indices is nil if all instances are meant.
func indices(f *neural.File, e *etree.Element, attribute string, g *neural.Group) (list []int) {
	if neural.Attribute(e, attribute) == "all" {
		return nil
	}
	for _, index := range numbers(f, e, attribute) {
		if !neural.IsIndex(index, math.MaxInt32) || g.Size != neural.UnknownSize && int(index) >= g.Size {
			f.Fail(e, attribute, "%s has no instance %g", g.Name, index).Hintf("indices count from 0")
			return nil
		}
		list = append(list, int(index))
	}
	return list
}

// changes are what an experiment does to its network. The zero value has none.
type changes struct {
	*neural.File
	all  []*etree.Element
	used map[*etree.Element]bool
	// removed has the names of the parts of lesioned projections.
	removed map[string]bool
}

// find returns the changes of a kind that have these pairs of attribute names and values.
func (c changes) find(tag string, attributes ...string) (found []*etree.Element) {
	for _, e := range c.all {
		matches := e.Tag == tag
		for pair := range slices.Chunk(attributes, 2) {
			matches = matches && neural.Attribute(e, pair[0]) == pair[1]
		}
		if matches {
			c.used[e], found = true, append(found, e)
		}
	}
	return found
}

func (c changes) remove(names ...string) {
	for _, name := range names {
		c.removed[name] = true
		c.find("Configuration", "target", name)
	}
}

func (c changes) configure(g *neural.Group) {
	for _, e := range c.find("Configuration", "target", g.Name) {
		for _, property := range c.Children(e, "Property") {
			setProperty(c.File, property, g)
		}
	}
}

func (c changes) changeDelay(p *neural.Projection, tag string, attributes ...string) {
	for _, e := range c.find(tag, attributes...) {
		if delay := c.One(e, "Delay"); delay != nil {
			p.Delay = readDelay(c.File, delay)
		}
	}
}

// reportUnused lets pass a lesion that removes nothing, as SpineML says.
func (c changes) reportUnused(groups map[string]*neural.Group) {
	for _, e := range c.all {
		switch {
		case c.used[e]:
		case e.Tag == "Configuration":
			neural.Named(c.File, e, "target", "population, group, weight update or post-synapse", groups)
		default:
			c.Warnf(c.Pos(e), "this <%s> matches no connection of the network, so it changes nothing", e.Tag).Hintf("check its names")
		}
	}
}
