package nineml

import (
	"cmp"
	"hash/fnv"
	"math"
	"math/rand/v2"
	"slices"
	"strings"

	"github.com/beevik/etree"

	"lemshub/core/units"
	"lemshub/importers/internal/neural"
)

// members returns the populations of a Population or a Selection. It is empty after a fault.
func (d *document) members(e *etree.Element) []*neural.Group {
	if known, read := d.groups[e]; read {
		return known
	}
	d.reading[e] = true
	defer delete(d.reading, e)
	if e.Tag == "Selection" {
		d.groups[e] = d.selection(e)
	} else {
		d.groups[e] = d.population(e)
	}
	return d.groups[e]
}

func (d *document) population(e *etree.Element) []*neural.Group {
	d.Children(e, "Size Number Cell")
	size, cell := d.One(e, "Size Number"), d.One(e, "Cell")
	if size == nil || cell == nil {
		return nil
	}
	c := d.componentIn(cell, dynamics)
	if c == nil {
		return nil
	}
	g := &neural.Group{Component: c.Component, Name: neural.Attribute(e, "name"), Pos: d.Pos(e), Size: d.Count(size, "", neural.SizeAtMost)}
	d.model.Populations = append(d.model.Populations, g)
	return []*neural.Group{g}
}

func (d *document) selection(e *etree.Element) (groups []*neural.Group) {
	const populationsAtMost = 10000
	list := d.One(e, "Concatenate")
	if list == nil {
		return nil
	}
	items := d.Children(list, "Item")
	slices.SortStableFunc(items, func(a, b *etree.Element) int {
		return cmp.Compare(d.NumberOr(a, "index", 0), d.NumberOr(b, "index", 0))
	})
	for _, item := range items {
		if groups = append(groups, d.referred(item)...); len(groups) > populationsAtMost {
			d.Fail(e, "", "the selection has more populations than the limit of %d", populationsAtMost).Hintf("split it")
			return nil
		}
	}
	if len(items) == 0 {
		d.Fail(list, "", "the selection is empty").Hintf("add an <Item>")
	}
	return groups
}

func (d *document) referred(holder *etree.Element) []*neural.Group {
	if reference := d.One(holder, "Reference"); reference != nil {
		if home, e := d.follow(reference, "Population"); e != nil {
			return home.members(e)
		}
	}
	return nil
}

func (d *document) projection(e *etree.Element) {
	d.Children(e, "Source Destination Connectivity Response Plasticity Delay")
	source, destination, connectivity := d.One(e, "Source"), d.One(e, "Destination"), d.One(e, "Connectivity")
	if source == nil || destination == nil || connectivity == nil {
		return
	}
	p := &neural.Projection{Name: neural.Attribute(e, "name"), Pos: d.Pos(e), Source: d.referred(source), Target: d.referred(destination)}
	if delay := d.Optional(e, "Delay"); delay != nil {
		p.Delay = d.delay(delay)
	}
	c := d.componentIn(connectivity, rule)
	if c == nil || d.Failed() {
		return
	}
	d.readRule(p, c)
	sides := map[string]neural.Side{"Source": neural.Source, "Destination": neural.Target}
	for _, tag := range []string{"Plasticity", "Response"} {
		if holder := d.Optional(e, tag); holder != nil {
			part := d.componentIn(holder, dynamics)
			if part == nil {
				return
			}
			// The response goes by the projection's own name.
			sides[tag] = neural.Side{Part: p.AddPart(strings.TrimSuffix(p.Name+"_"+tag, "_Response"), part.Component, false)}
		}
	}
	for _, holder := range e.ChildElements() {
		if to, isSide := sides[holder.Tag]; isSide {
			d.wire(p, holder, to, sides)
		}
	}
	d.connectSilentSource(p, sides["Response"])
	d.model.Projections = append(d.model.Projections, p)
}

func (d *document) delay(e *etree.Element) *neural.Value {
	u := d.unit(e)
	if u != nil && u.Dimension != units.Time {
		d.Fail(e, "units", "a delay cannot be given in %s", u.Name).Hintf("give it in a unit of time")
	}
	return d.value(e, cmp.Or(u, pure))
}

// wire reads the port connections that end at one side.
func (d *document) wire(p *neural.Projection, holder *etree.Element, to neural.Side, sides map[string]neural.Side) {
	for _, e := range d.Children(holder, "Component Reference FromSource FromDestination FromResponse FromPlasticity") {
		tag, isWire := strings.CutPrefix(e.Tag, "From")
		if from, there := sides[tag]; there && isWire {
			p.Connect(d.Report, neural.End{Side: from, Port: d.Required(e, "send_port", "sender")},
				neural.End{Side: to, Port: d.Required(e, "receive_port", "receiver")}, d.Pos(e))
		} else if isWire {
			d.Fail(e, "", "the projection has no <%s>", tag).Hintf("add one, or remove this connection")
		}
	}
}

// connectSilentSource mends a projection that takes nothing from its source, although its response waits for events.
// NineML requires that port to be connected, and one of the catalogue's networks forgets it.
func (d *document) connectSilentSource(p *neural.Projection, response neural.Side) {
	if response.Part == nil || slices.ContainsFunc(p.Wires, func(w *neural.Wire) bool { return w.From.Source || w.Events && w.To.Side == response }) {
		return
	}
	in, out := response.Part.Class.EventPorts(false), p.Source[0].Class.EventPorts(true)
	attachesInput := slices.Equal(p.Source, p.Target) && p.Rule.Kind != neural.AllToAll && p.Count() != neural.UnknownSize
	if len(in) != 1 || len(out) != 1 || attachesInput {
		return
	}
	d.Warnf(p.Pos, "%s takes nothing from its source, so %s is connected to the response's idle port %s", p.Name, out[0], in[0]).
		Hintf(`add <FromSource send_port=%q receive_port=%q/> to the <Response>`, out[0], in[0])
	p.Connect(d.Report, neural.End{Side: neural.Source, Port: out[0]}, neural.End{Side: response, Port: in[0]}, p.Pos)
}

func (d *document) readRule(p *neural.Projection, c *component) {
	p.Rule = neural.Rule{Kind: c.class.standard, Pos: c.Pos}
	arguments := c.class.arguments
	switch p.Rule.Kind {
	case neural.FanIn, neural.FanOut:
		p.Rule.Number = d.single(c, arguments["number"])
	case neural.List:
		d.readPairs(p, c.Values[arguments["sourceIndices"]], c.Values[arguments["destinationIndices"]])
	case neural.Probability:
		if chances := c.Values[arguments["probability"]]; chances.List != nil {
			d.drawPairs(p, chances)
		} else {
			p.Rule.Number = d.single(c, arguments["probability"])
		}
	}
}

// readPairs sorts the connections by source and then by target, which is the order of a projection's arrays.
func (d *document) readPairs(p *neural.Projection, sources, targets *neural.Value) {
	var lists [2][]float64
	for i, value := range []*neural.Value{sources, targets} {
		if lists[i] = value.List; !value.Varies() {
			lists[i] = slices.Repeat([]float64{value.Single}, max(1, len(sources.List), len(targets.List)))
		}
		if value.Distribution != "" || slices.ContainsFunc(lists[i], func(index float64) bool { return !neural.IsIndex(index, math.MaxInt32) }) {
			d.Errorf(value.Pos, "these are not all indices").Hintf("list whole numbers, counted from 0")
			return
		}
	}
	if len(lists[0]) != len(lists[1]) {
		d.Errorf(targets.Pos, "%d destinations are listed for %d sources", len(lists[1]), len(lists[0])).Hintf("give one for each")
		return
	}
	for i, source := range lists[0] {
		p.Rule.Pairs = append(p.Rule.Pairs, [2]int32{int32(source), int32(lists[1][i])})
	}
	slices.SortStableFunc(p.Rule.Pairs, func(a, b [2]int32) int { return slices.Compare(a[:], b[:]) })
}

// drawPairs makes the connections at once where each pair has a probability of its own. The list is no longer than those.
func (d *document) drawPairs(p *neural.Projection, chances *neural.Value) {
	targets := neural.Size(p.Target)
	if pairs := neural.Size(p.Source) * targets; len(chances.List) != pairs {
		d.Errorf(chances.Pos, "%d probabilities are listed for %d pairs", len(chances.List), pairs).Hintf("give one for each, source by source")
		return
	}
	seed := fnv.New64a()
	seed.Write([]byte(p.Name))
	random := rand.New(rand.NewPCG(seed.Sum64(), 0))
	p.Rule.Kind = neural.List
	for i, chance := range chances.List {
		if random.Float64() < chance {
			p.Rule.Pairs = append(p.Rule.Pairs, [2]int32{int32(i / targets), int32(i % targets)})
		}
	}
}
