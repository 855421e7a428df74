package spineml

import (
	"slices"
	"strconv"
	"strings"

	"github.com/beevik/etree"

	"lemshub/importers/internal/neural"
)

// placed is a group with the element that defines it.
type placed struct {
	*neural.Group
	element *etree.Element
}

// network reads either layer. Projections and generic inputs may name what comes later, so each kind has a pass.
func (r *reader) network(f *neural.File) {
	var cells, all []placed
	for _, e := range f.Children(f.Root, "Population Group") {
		if e.Tag == "Population" {
			f.Children(e, "Neuron Layout Projection")
			e = f.One(e, "Neuron")
		}
		if e == nil {
			continue
		}
		if c := r.component(f, e); c != nil {
			g := &neural.Group{Component: c, Name: c.Name, Pos: c.Pos, Size: f.Count(e, "size", neural.SizeAtMost)}
			r.model.Populations, cells = append(r.model.Populations, g), append(cells, r.place(f, e, g))
		}
	}
	if len(cells) == 0 && !f.Failed() {
		f.Fail(f.Root, "", "this file has no population").Hintf("a network has a <Population> or <Group>")
	}
	if f.Failed() {
		return
	}
	for _, source := range cells {
		if all = append(all, source); source.element.Tag == "Neuron" {
			for _, e := range source.element.Parent().SelectElements("Projection") {
				all = append(all, r.projection(f, e, source.Group)...)
			}
		}
	}
	for _, target := range all {
		for _, e := range target.element.SelectElements("Input") {
			if !f.Failed() {
				r.genericInput(f, e, target.Group)
			}
		}
	}
	if !f.Failed() {
		r.model.ReadAnnotation(f, "Annotation")
	}
}

// component finds the class of a Neuron, Group, WeightUpdate or PostSynapse. It is nil after a fault.
func (r *reader) component(f *neural.File, e *etree.Element) *neural.Component {
	c := &neural.Component{Name: f.Required(e, "name"), Pos: f.Pos(e), Values: map[*neural.Variable]*neural.Value{}}
	if neural.Attribute(e, "url") == SpikeSource {
		c.Class = r.spikeSourceClass(f, e)
	} else if file := f.Open(e, "url"); file != nil {
		c.Class = r.class(file)
	}
	if c.Class == nil {
		return nil
	}
	return c
}

// place enters a group, whose size is known, and reads its properties and the experiment's changes to them.
func (r *reader) place(f *neural.File, e *etree.Element, g *neural.Group) placed {
	if r.groups[g.Name] != nil {
		f.Fail(e, "name", "the name %q is taken", g.Name).Hintf("choose another")
	}
	r.groups[g.Name] = g
	for _, child := range f.Children(e, "Property Input Layout") {
		if child.Tag == "Property" {
			setProperty(f, child, g)
		}
	}
	r.changes.configure(g)
	unset := slices.DeleteFunc(g.Lacking(neural.Parameter), func(name string) bool { return !g.Class.Uses(g.Class.Variable(name)) })
	if len(unset) > 0 {
		f.Warnf(g.Pos, "%s has no value for %s, so 0 is taken", g.Name, strings.Join(unset, ", ")).Hintf("add a <Property> for each parameter")
	}
	return placed{g, e}
}

// projection reads each synapse as a projection of its own, and returns their parts.
func (r *reader) projection(f *neural.File, e *etree.Element, source *neural.Group) (parts []placed) {
	target := neural.Named(f, e, "dst_population", "population", r.groups)
	if target == nil {
		return nil
	}
	for i, synapse := range f.Children(e, "Synapse") {
		f.Children(synapse, connectivities+" WeightUpdate PostSynapse")
		connectivity, update, post := f.One(synapse, connectivities), f.One(synapse, "WeightUpdate"), f.One(synapse, "PostSynapse")
		if connectivity == nil || update == nil || post == nil {
			continue
		}
		if r.changes.find("Lesion", "src_population", source.Name, "dst_population", target.Name) != nil {
			r.changes.remove(neural.Attribute(update, "name"), neural.Attribute(post, "name"))
			continue
		}
		p := newProjection(f, synapse, source, target)
		readConnectivity(f, connectivity, p)
		r.changes.changeDelay(p, "ProjectionDelayChange", "src", source.Name, "dst", target.Name, "synapse", strconv.Itoa(i))
		updater, responder := r.component(f, update), r.component(f, post)
		if updater == nil || responder == nil || f.Failed() {
			continue
		}
		weight, response := neural.Side{Part: p.AddPart(updater.Name, updater, false)}, neural.Side{Part: p.AddPart(responder.Name, responder, true)}
		parts = append(parts, r.place(f, update, weight.Part), r.place(f, post, response.Part))
		connect(f, update, "input_", p, neural.Source, weight)
		connect(f, post, "input_", p, weight, response)
		connect(f, post, "output_", p, response, neural.Target)
		if neural.Attribute(update, "feedback_src_port", "feedback_dst_port") != "" {
			connect(f, update, "feedback_", p, neural.Target, weight)
		}
		r.model.Projections = append(r.model.Projections, p)
	}
	return parts
}

func newProjection(f *neural.File, e *etree.Element, source, target *neural.Group) *neural.Projection {
	return &neural.Projection{
		Name: source.Name + "_to_" + target.Name, Pos: f.Pos(e), Source: []*neural.Group{source}, Target: []*neural.Group{target},
		Rule: neural.Rule{Kind: neural.OneToOne, Pos: f.Pos(e)},
	}
}

// connect wires the two ports that a pair of attributes names.
func connect(f *neural.File, e *etree.Element, prefix string, p *neural.Projection, from, to neural.Side) {
	if sent, received := f.Required(e, prefix+"src_port"), f.Required(e, prefix+"dst_port"); sent != "" && received != "" {
		p.Connect(f.Report, neural.End{Side: from, Port: sent}, neural.End{Side: to, Port: received}, f.At(e, prefix+"src_port"))
	}
}

func (r *reader) genericInput(f *neural.File, e *etree.Element, target *neural.Group) {
	place := []string{"src", neural.Attribute(e, "src"), "dst", target.Name, "src_port", neural.Attribute(e, "src_port"), "dst_port", neural.Attribute(e, "dst_port")}
	if r.changes.find("GenericInputLesion", place...) != nil || r.changes.removed[neural.Attribute(e, "src")] {
		return
	}
	source := neural.Named(f, e, "src", "population, group, weight update or post-synapse", r.groups)
	if source == nil {
		return
	}
	p := newProjection(f, e, source, target)
	f.Children(e, connectivities)
	if connectivity := f.Optional(e, connectivities); connectivity != nil {
		readConnectivity(f, connectivity, p)
	}
	r.changes.changeDelay(p, "GenericInputDelayChange", place...)
	if owner, from, to, ok := withinSynapse(p); ok {
		connect(f, e, "", owner, from, to)
		return
	}
	if source.Size == neural.UnknownSize || target.Size == neural.UnknownSize {
		f.Fail(e, "", "an input cannot number the connections of a projection that is drawn at random").Hintf("list that projection's connections")
	}
	connect(f, e, "", p, neural.Source, neural.Target)
	r.model.Projections = append(r.model.Projections, p)
}

// withinSynapse recognises an input, one to one and without delay, between the members of one synapse: its parts and the
// neuron that it ends on. A weight update is thus joined to its own target, whatever the number of connections.
func withinSynapse(input *neural.Projection) (owner *neural.Projection, from, to neural.Side, ok bool) {
	source, target := input.Source[0], input.Target[0]
	if owner = target.Owner; owner == nil {
		owner = source.Owner
	}
	if owner == nil || input.Rule.Kind != neural.OneToOne || !input.Delay.IsZero() {
		return nil, from, to, false
	}
	side := func(g *neural.Group) (neural.Side, bool) {
		if g.Owner == owner {
			return neural.Side{Part: g}, true
		}
		return neural.Target, g == owner.Target[0]
	}
	from, fromWithin := side(source)
	to, toWithin := side(target)
	return owner, from, to, fromWithin && toWithin
}
