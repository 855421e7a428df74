package neural

import (
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/beevik/etree"

	"lemshub/core/units"
	"lemshub/importers/internal/lemsdoc"
)

// networkVersion is that of the extension elements for networks.
const networkVersion = 2

// writeNetwork returns the id of the component to simulate, which is "" if there is none.
func (w *writer) writeNetwork() string {
	if len(w.Populations) == 0 {
		return ""
	}
	population, populationType := w.doc.AddType("Population", "Instances of one component.", w.Pos)
	w.doc.Add(population, w.Pos, "Parameter", "name", "size", "dimension", units.None)
	w.doc.Add(population, w.Pos, "ComponentReference", "name", "component", "type", "Component")
	w.doc.Add(population.CreateElement("Structure"), w.Pos, "MultiInstantiate", "component", "component", "number", "size")
	definition, networkType := w.doc.AddType("Network", "Populations and their connections.", w.Pos)
	w.doc.Add(definition, w.Pos, "Children", "name", "populations", "type", populationType)

	network, id := w.doc.AddComponent("network", networkType, w.Pos)
	ids := lemsdoc.NewNames("")
	for _, g := range w.Populations {
		w.paths[g] = ids.Claim(g.Name)
		e := w.doc.Add(network, g.Pos, populationType, "id", w.paths[g], "component", w.components[g.Component], "size", strconv.Itoa(g.Size))
		w.writeSettings(e, g)
	}
	if w.links != nil {
		_, base := w.doc.AddType("Connection", "What joins instances.", w.Pos)
		w.doc.Add(definition, w.Pos, "Children", "name", "connections", "type", base)
		for _, l := range w.links {
			linkWriter{w, l, network, base}.write()
		}
		return id
	}
	for _, p := range w.Projections {
		w.writeProjection(network, p, ids.Claim(p.Name))
	}
	return id
}

// writeSettings gives each instance the values that its type does not take from the component.
func (w *writer) writeSettings(holder *etree.Element, g *Group) {
	for _, s := range w.types[g.Class].settings {
		if s.varies {
			w.doc.Extend(networkVersion, "values that differ between instances")
			w.writeValue(holder, "hub:Values", g.Values[s.of], "property", s.name)
		}
	}
}

func (w *writer) writeValue(holder *etree.Element, tag string, value *Value, attributes ...string) {
	if value == nil {
		value = &Value{}
	}
	e := w.doc.Add(holder, value.Pos, tag, append(attributes, "distribution", value.Distribution, "seed", value.Seed)...)
	switch {
	case value.Distribution != "":
		for _, name := range slices.Sorted(maps.Keys(value.Arguments)) {
			e.CreateAttr(name, lemsdoc.Number(value.Arguments[name]))
		}
	case len(value.List) > 0:
		e.SetText(lines(value.List, lemsdoc.Number))
	default:
		e.CreateAttr("value", lemsdoc.Number(value.Single))
	}
	if value.Unit != nil {
		e.CreateAttr("unit", w.doc.Symbol(*value.Unit))
	}
}

func lines[T any](entries []T, spell func(T) string) string {
	const perLine = 12
	var text strings.Builder
	for i, entry := range entries {
		if i%perLine == 0 && len(entries) > perLine {
			text.WriteString("\n        ")
		} else if i > 0 {
			text.WriteString("  ")
		}
		text.WriteString(spell(entry))
	}
	return text.String()
}

func (w *writer) writeProjection(network *etree.Element, p *Projection, id string) {
	w.doc.Extend(networkVersion, "projections")
	list := func(groups []*Group) string {
		var paths []string
		for _, g := range groups {
			paths = append(paths, w.paths[g])
		}
		return strings.Join(paths, " ")
	}
	e := w.doc.Add(network, p.Pos, "hub:Projection", "id", id, "source", list(p.Source), "target", list(p.Target), "rule", p.Rule.Kind, "seed", p.Rule.Seed)
	switch p.Rule.Kind {
	case Probability:
		e.CreateAttr("probability", lemsdoc.Number(p.Rule.Number))
	case FanIn, FanOut:
		e.CreateAttr("number", strconv.Itoa(int(p.Rule.Number)))
	case List:
		w.doc.Add(e, p.Rule.Pos, "hub:Pairs").SetText(lines(p.Rule.Pairs, func(pair [2]int32) string {
			return strconv.Itoa(int(pair[0])) + " " + strconv.Itoa(int(pair[1]))
		}))
	}
	if !p.Delay.IsZero() && slices.ContainsFunc(p.Wires, func(wire *Wire) bool { return wire.Events && wire.From.Source }) {
		w.writeValue(e, "hub:Delay", p.Delay)
	}
	sides, names := map[Side]string{Source: "source", Target: "target"}, lemsdoc.NewNames("source target")
	for _, part := range p.Parts {
		name := names.Claim(part.Name)
		sides[Side{Part: part}], w.paths[part] = name, id+"."+name
		per := map[bool]string{false: "connection", true: "target"}[part.PerTarget]
		w.writeSettings(w.doc.Add(e, part.Pos, "hub:Part", "name", name, "component", w.components[part.Component], "per", per), part)
	}
	for _, wire := range p.Wires {
		from, value := w.endNames(p, wire, wire.From, true)
		to, into := w.endNames(p, wire, wire.To, false)
		tag := map[bool]string{false: "hub:Wire", true: "hub:EventWire"}[wire.Events]
		w.doc.Add(e, wire.Pos, tag, "from", sides[wire.From.Side]+"."+from, "to", sides[wire.To.Side]+"."+to, "value", value, "into", into)
	}
}

// endNames gives the LEMS names of a wire's port and, if it has one, of the port's impulse.
func (w *writer) endNames(p *Projection, wire *Wire, end End, out bool) (name, impulse string) {
	x := w.types[p.Groups(end.Side)[0].Class]
	if out && wire.sent != nil {
		return x.names[wire.sent], ""
	} else if !wire.Events {
		return x.names[x.Variable(end.Port)], ""
	}
	port := x.Port(end.Port, out)
	return x.portNames[port], x.names[port.Payload]
}
