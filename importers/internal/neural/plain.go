package neural

import (
	"fmt"
	"maps"
	"slices"
)

// A small network of ordinary synapses and inputs needs no extension element: plain LEMS can attach a component to a
// cell, send it a source's events, and let the two read each other. This file decides whether that is enough.

// plainAtMost is the most connections of one projection that are written out one by one.
const plainAtMost = 200

// link is a projection in the terms of plain LEMS.
type link struct {
	*Projection
	body   *Group // the one part that is left, or nil
	events *Wire  // from the source, or from a body that is a spike source; it may be nil
	share  *Wire  // from the body to a sum in its target; it may be nil
	// fixed has the body's ports that always get the same number, and required those that read the target.
	fixed    map[*Variable]*Value
	required map[*Variable]string
}

func (l *link) isSpikeSource() bool { return l.events != nil && l.events.From.Part != nil }

// findLinks returns a link for each projection, or nil unless the whole network is plain.
func (w *writer) findLinks() (links []*link) {
	drawn := func(v *Value) bool { return v != nil && v.Distribution != "" }
	for _, g := range w.Groups() {
		for _, value := range g.Values {
			if drawn(value) || g.Owner == nil && value.Varies() {
				return nil
			}
		}
	}
	for _, file := range w.Experiment.Files {
		if slices.ContainsFunc(file.Probes, func(p Probe) bool { return p.Group.Owner != nil }) {
			return nil
		}
	}
	// A class is written once, so all its uses must change it in the same way.
	changes := map[*Class]string{}
	for _, g := range w.Populations {
		changes[g.Class] = ""
	}
	for _, p := range w.Projections {
		l := &link{Projection: p, fixed: map[*Variable]*Value{}, required: map[*Variable]string{}}
		isPart := func(g *Group) bool { return g.Owner != nil }
		if count := p.Count(); count == UnknownSize || count > plainAtMost || drawn(p.Delay) ||
			slices.ContainsFunc(slices.Concat(p.Source, p.Target), isPart) || !l.simplify() {
			return nil
		}
		if links = append(links, l); l.body == nil {
			continue
		}
		if earlier, known := changes[l.body.Class]; known && earlier != l.changes() {
			return nil
		}
		changes[l.body.Class] = l.changes()
	}
	return links
}

func (l *link) changes() (text string) {
	if l.share != nil {
		text = fmt.Sprintln(l.share.From.Port, l.share.To.Port)
	}
	for _, v := range l.body.Class.Variables {
		if _, fixed := l.fixed[v]; fixed || l.required[v] != "" {
			text += fmt.Sprintln(v.Name, l.required[v])
		}
	}
	return text
}

// simplify drops the parts that only hold a weight, and reports whether plain LEMS can say the rest.
func (l *link) simplify() bool {
	wires := slices.Clone(l.Wires)
	for _, part := range l.Parts {
		var in, out, others []*Wire
		for _, wire := range wires {
			switch {
			case wire.To.Part == part:
				in = append(in, wire)
			case wire.From.Part == part:
				out = append(out, wire)
			default:
				others = append(others, wire)
			}
		}
		switch {
		case len(in) == 0 && len(out) == 1 && l.takeWeight(part, out[0]):
			wires = others
		case len(in) == 1 && len(out) == 1 && l.takeRelay(part, in[0], out[0]):
			wires = append(others, &Wire{From: in[0].From, To: out[0].To, Events: true, Pos: in[0].Pos})
		case l.body == nil:
			l.body = part
		default:
			return false
		}
	}
	if slices.ContainsFunc(wires, func(wire *Wire) bool { return !l.take(wire) }) {
		return false
	}
	if l.isSpikeSource() {
		return len(wires) == 1 && !l.body.PerTarget && !slices.ContainsFunc(slices.Collect(maps.Values(l.body.Values)), (*Value).Varies)
	}
	return l.share != nil || l.body == nil && l.events != nil
}

// fix notes that the port at the end of a wire always gets a parameter of a part.
func (l *link) fix(wire *Wire, part *Group, sent *Variable) bool {
	if sent.Role == Alias {
		sent = variableOf(sent.Expr)
	}
	receiver := wire.To.Part
	if sent == nil || sent.Role != Parameter || receiver == nil {
		return false
	}
	v, value := receiver.Class.Variable(wire.To.Port), part.Values[sent]
	if _, fed := l.fixed[v]; fed || v.Role == Reduce || receiver.PerTarget && !wire.Events ||
		value != nil && value.Varies() && receiver.PerTarget != part.PerTarget || v.Role == Impulse && receiver.Class.usesOutside(v, receiver.Class.Port(v.Name, false)) {
		return false
	}
	l.fixed[v] = value
	return true
}

func (l *link) takeWeight(part *Group, out *Wire) bool {
	return !out.Events && l.fix(out, part, part.Class.Variable(out.From.Port))
}

// takeRelay recognises a part that passes each event on, perhaps with a parameter as its impulse.
func (l *link) takeRelay(part *Group, in, out *Wire) bool {
	all := part.Class.transitions()
	if !in.Events || !out.Events || len(part.Class.Regimes) > 1 || len(all) != 1 || len(all[0].Assignments) > 0 {
		return false
	}
	received, sent := part.Class.Port(in.To.Port, false), part.Class.Port(out.From.Port, true)
	return all[0].Port == received && received.Payload == nil && slices.Equal(all[0].Sends, []*Port{sent}) &&
		(sent.Payload == nil || l.fix(out, part, sent.Payload))
}

// take gives a wire its place in the link.
func (l *link) take(wire *Wire) bool {
	body := Side{Part: l.body} // which is the target if there is none
	switch {
	case wire.Events && l.events == nil && (wire.From.Side == Source && wire.To.Side == body || wire.From.Part != nil && wire.To.Side == Target):
		l.events = wire
		impulse := l.Groups(wire.To.Side)[0].Class.Port(wire.To.Port, false).Payload
		_, fixed := l.fixed[impulse]
		return impulse == nil || fixed
	case wire.Events || l.body == nil:
		return false
	case wire.From.Side == body && wire.To.Side == Target && l.share == nil:
		l.share = wire
		return !slices.ContainsFunc(l.Target, func(g *Group) bool { return g.Class.Variable(wire.To.Port).Role != Reduce })
	case wire.From.Side == Target && wire.To.Side == body:
		// A requirement is met by name, so the port takes that of the target's variable.
		v, namesake := l.body.Class.Variable(wire.To.Port), l.body.Class.Variable(wire.From.Port)
		taken := slices.Contains(slices.Collect(maps.Values(l.required)), wire.From.Port)
		l.required[v] = wire.From.Port
		return v.Role == Receive && !taken && (namesake == nil || namesake == v)
	}
	return false
}

// makePlain changes the model to suit its links, if it has them.
func (w *writer) makePlain() {
	w.links = w.findLinks()
	for _, l := range w.links {
		if l.Parts = nil; l.body == nil {
			continue
		}
		own, c := *l.body.Component, l.body.Class
		own.Values, l.Parts, l.body.Component = maps.Clone(own.Values), []*Group{l.body}, &own
		for v, value := range l.fixed {
			if v.Role == Impulse {
				c.Port(v.Name, false).Payload = nil
			}
			v.Role, own.Values[v] = Parameter, value
		}
		for v, name := range l.required {
			v.Name = name
		}
		if l.isSpikeSource() {
			w.Populations, l.Parts = append(w.Populations, l.body), nil
			continue
		}
		// All that are added into one port expose their shares under one name.
		name := l.share.To.Port + "_share"
		c.before(c.Variable(l.share.From.Port), name).Sent = true
		for _, g := range l.Target {
			g.Class.Variable(l.share.To.Port).addend = name
			if l.events == nil || l.body.PerTarget {
				c.idlePort()
				g.Class.sendingPort()
			}
		}
	}
}

// idlePort returns a port on which events do nothing. jLEMS attaches a component only by a connection of events, so
// one that takes none gets its target's own there.
func (c *Class) idlePort() *Port {
	if c.idle == nil {
		c.idle = &Port{Name: "unused"}
		c.Ports = append(c.Ports, c.idle)
	}
	return c.idle
}

// sendingPort returns a port that a transition sends on, which for that same connection even a silent class must have.
func (c *Class) sendingPort() *Port {
	if c.sending != nil {
		return c.sending
	}
	if t := find(c.transitions(), func(t *Transition) bool { return len(t.Sends) > 0 }); t != nil {
		c.sending = t.Sends[0]
	} else {
		c.sending = &Port{Name: "silent", Out: true}
		c.Ports = append(c.Ports, c.sending)
		for _, regime := range c.Regimes {
			regime.Transitions = append(regime.Transitions, &Transition{Port: c.idlePort(), Sends: []*Port{c.sending}, From: regime, To: regime})
		}
	}
	return c.sending
}
