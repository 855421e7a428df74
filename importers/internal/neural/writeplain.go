package neural

import (
	"slices"

	"github.com/beevik/etree"

	"lemshub/core/units"
	"lemshub/importers/internal/lemsdoc"
)

// pairs lists the connections of a rule that draws nothing.
func (p *Projection) pairs() [][2]int32 {
	pairs, targets := p.Rule.Pairs, int32(Size(p.Target))
	for i := range int32(p.Count() - len(pairs)) {
		if p.Rule.Kind == OneToOne {
			pairs = append(pairs, [2]int32{i, i})
		} else {
			pairs = append(pairs, [2]int32{i / targets, i % targets})
		}
	}
	return pairs
}

// member finds an instance by its number among some groups.
func (w *writer) member(groups []*Group, index int) (path string, x *translation) {
	for index >= groups[0].Size {
		index, groups = index-groups[0].Size, groups[1:]
	}
	return w.path(groups[0], index), w.types[groups[0].Class]
}

// of picks the value of one instance.
func (v *Value) of(index int) *Value {
	if v == nil || v.List == nil {
		return v
	}
	return &Value{Unit: v.Unit, Single: v.List[index]}
}

// linkWriter writes the connections of one link.
type linkWriter struct {
	*writer
	*link
	network *etree.Element
	base    string // the type that all connections extend
}

func (l linkWriter) write() {
	perConnection := l.share != nil && !l.body.PerTarget
	if l.share != nil && l.body.PerTarget {
		attachment := l.connectionType("_attachment", false, true)
		for target := range Size(l.Target) {
			l.attach(l.doc.Add(l.network, l.body.Pos, attachment), target, target)
		}
	}
	if l.events == nil && !perConnection {
		return
	}
	connection := l.connectionType("_connection", l.events != nil, perConnection)
	for i, pair := range l.pairs() {
		e := l.doc.Add(l.network, l.link.Pos, connection)
		if perConnection {
			l.attach(e, int(pair[1]), i)
		}
		if l.events != nil {
			l.send(e, pair, i)
		}
	}
}

// connectionType writes a type that sends events, attaches the body, or does both.
func (l linkWriter) connectionType(suffix string, sends, attaches bool) string {
	pos := l.link.Pos
	definition, name := l.doc.AddType(l.Name+suffix, "", pos)
	definition.CreateAttr("extends", l.base)
	structure, connection := lemsdoc.Element("Structure"), lemsdoc.Element("EventConnection", "from", "a", "to", "b")
	declare := func(tag, name string, more ...string) {
		l.doc.Add(definition, pos, tag, append([]string{"name", name}, more...)...)
	}
	declare("Path", "to")
	from := "to"
	if sends {
		from = "from"
		declare("Path", from)
		declare("Parameter", "delay", "dimension", l.doc.Dimension(units.Time))
		connection.CreateAttr("delay", "delay")
	}
	for _, port := range []string{"sourcePort", "targetPort"} {
		declare("Text", port)
		connection.CreateAttr(port, port)
	}
	if attaches {
		declare("ComponentReference", "receiver", "type", "Component")
		declare("Text", "destination")
		connection.CreateAttr("receiver", "receiver")
		connection.CreateAttr("receiverContainer", "destination")
		for _, s := range l.varying() {
			declare("Parameter", ownPrefix+s.name, "dimension", l.doc.Dimension(s.of.Dimension))
			l.doc.Add(connection, pos, "Assign", "property", s.name, "value", ownPrefix+s.name)
		}
	}
	l.doc.Add(structure, pos, "With", "instance", from, "as", "a")
	l.doc.Add(structure, pos, "With", "instance", "to", "as", "b")
	structure.AddChild(connection)
	definition.AddChild(structure)
	return name
}

// ownPrefix keeps the values for one instance of the body apart from a connection's other attributes.
const ownPrefix = "own_"

func (l linkWriter) varying() []setting {
	return slices.DeleteFunc(slices.Clone(l.types[l.body.Class].settings), func(s setting) bool { return !s.varies })
}

// attach makes an element put one instance of the body on a target.
func (l linkWriter) attach(e *etree.Element, target, instance int) {
	path, x := l.member(l.Target, target)
	e.CreateAttr("to", path)
	e.CreateAttr("receiver", l.components[l.body.Component])
	e.CreateAttr("destination", x.sets[x.Variable(l.share.To.Port)])
	body := l.types[l.body.Class]
	if l.events == nil || l.body.PerTarget {
		e.CreateAttr("sourcePort", x.portNames[x.sending])
		e.CreateAttr("targetPort", body.portNames[body.idle])
	}
	for _, s := range l.varying() {
		e.CreateAttr(ownPrefix+s.name, body.amount(l.body.Values[s.of].of(instance), s.of.Dimension))
	}
}

// send makes an element carry the events of one connection.
func (l linkWriter) send(e *etree.Element, pair [2]int32, index int) {
	from, sender := l.member(l.link.Source, int(pair[0]))
	to, receiver := l.member(l.Target, int(pair[1]))
	delay := l.Delay.of(index)
	switch {
	case l.isSpikeSource():
		from, sender = l.member([]*Group{l.body}, index)
		delay = nil
	case l.body != nil:
		if receiver = l.types[l.body.Class]; l.body.PerTarget {
			to += "/" + l.components[l.body.Component]
		}
	}
	e.CreateAttr("from", from)
	e.CreateAttr("to", to)
	e.CreateAttr("sourcePort", sender.portNames[sender.Port(l.events.From.Port, true)])
	e.CreateAttr("targetPort", receiver.portNames[receiver.Port(l.events.To.Port, false)])
	e.CreateAttr("delay", sender.amount(delay, units.Time))
}
