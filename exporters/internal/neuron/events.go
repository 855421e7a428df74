package neuron

import (
	"slices"

	"lemshub/core/expr"
	"lemshub/core/neuroml"
	"lemshub/core/system"
	"lemshub/exporters/internal/neuron/nmodl"
)

// behaviour translates what happens at the start and on conditions. Nested scopes' conditions come first, as in LEMS.
func (t *translator) behaviour() {
	for _, s := range t.scopes() {
		t.start(s)
	}
	var visit func(s *system.Scope)
	visit = func(s *system.Scope) {
		for _, child := range s.Children {
			visit(child)
		}
		if t.group.owner(s) == t.part {
			t.conditions(s)
		}
	}
	visit(t.root)
}

func (t *translator) start(s *system.Scope) {
	var blocks []*system.Block
	for _, regime := range s.Regimes {
		blocks = append(blocks, regime.OnStart...)
	}
	blocks = append(blocks, s.OnStart...)
	if s.Start != nil {
		t.m.Start = append(t.m.Start, t.setRegime(s, s.Start)...)
		blocks = append(blocks, s.Start.OnEntry...)
	}
	for _, b := range blocks {
		t.m.Start = append(t.m.Start, t.assignments(b)...)
		t.m.AtStart = append(t.m.AtStart, t.effects(s, b)...)
	}
}

func (t *translator) conditions(s *system.Scope) {
	for _, c := range conditionsOf(s) {
		if len(c.Assignments) > 0 && t.group.followers[c.Assignments[0].Var] != nil {
			continue
		}
		body := t.block(s, &c.Block)
		if body == nil {
			continue
		}
		if time, ok := t.group.alarm(s, c); ok && t.assignments(&c.Block) == nil {
			t.m.Alarms = append(t.m.Alarms, nmodl.Alarm{Time: time, Body: body})
			continue
		}
		t.m.Conditions = append(t.m.Conditions, nmodl.If{Test: t.expression(c.test), Then: body})
		if c.Kind == system.StepDependent || c.Kind == system.Held && t.isPoint() {
			t.x.needFixedStep("a condition of " + nameOf(s.Component) + " acts on every step")
		}
	}
}

func (t *translator) assignments(b *system.Block) nmodl.Block {
	var list nmodl.Block
	for _, a := range b.Assignments {
		if g := t.group; g.needs[a.Var] != unneeded || a.Var == g.potential && !g.split {
			list = append(list, nmodl.Assignment{Var: t.variable(a.Var), Value: t.expression(a.Value)})
		}
	}
	return list
}

func (t *translator) setRegime(s *system.Scope, r *system.Regime) nmodl.Block {
	return nmodl.Block{{Var: t.variable(s.Active), Value: expr.Num(float64(r.Index))}}
}

func (t *translator) block(s *system.Scope, b *system.Block) []nmodl.Statement {
	var body []nmodl.Statement
	if list := t.assignments(b); list != nil {
		body = append(body, list)
	}
	return append(body, t.effects(s, b)...)
}

// effects translates a block's events and transition.
func (t *translator) effects(s *system.Scope, b *system.Block) []nmodl.Statement {
	var body []nmodl.Statement
	for _, port := range b.Sends {
		body = append(body, t.send(port)...)
	}
	if b.Transition == nil {
		return body
	}
	if slices.Contains(t.entering, b.Transition) {
		t.x.refuse(s.Component.Pos, "regimes that enter one another in a circle at one instant")
		return body
	}
	t.entering = append(t.entering, b.Transition)
	body = append(body, t.setRegime(s, b.Transition))
	for _, entry := range b.Transition.OnEntry {
		body = append(body, t.block(s, entry)...)
	}
	t.entering = t.entering[:len(t.entering)-1]
	return body
}

// send emits an event, and writes out the handlers that it reaches within the mechanism.
func (t *translator) send(port *system.Port) []nmodl.Statement {
	var body []nmodl.Statement
	for _, link := range t.group.Unit.Links {
		if link.From == port {
			body = append(body, t.receive(link.To)...)
		}
	}
	switch i := slices.Index(t.group.sent, port); {
	case i == 0:
		body = append(body, nmodl.Send{})
	case i > 0:
		if t.counters[port] == nil {
			t.counters[port] = t.add(&nmodl.Var{Name: "sent_" + port.Name, Class: nmodl.State, Note: "counts events for a relay to emit"})
		}
		counter := t.counters[port]
		body = append(body, nmodl.Block{{Var: counter, Value: expr.New(expr.Add, counter.Ref(), expr.Num(1))}})
	}
	return body
}

func (t *translator) receive(port *system.Port) []nmodl.Statement {
	s := port.Scope
	if slices.Contains(t.open, port) {
		t.x.refuse(s.Component.Pos, "events that go round in a circle within one component, without a delay")
		return nil
	}
	t.open = append(t.open, port)
	defer func() { t.open = t.open[:len(t.open)-1] }()
	handle := func(b *system.Behaviour) (body []nmodl.Statement) {
		for _, h := range b.Handlers {
			if h.Port == port {
				body = append(body, t.block(s, &h.Block)...)
			}
		}
		return body
	}
	always := handle(&s.Behaviour)
	var inRegimes []nmodl.Statement
	for _, regime := range slices.Backward(s.Regimes) {
		if body := handle(&regime.Behaviour); body != nil {
			inRegimes = []nmodl.Statement{nmodl.If{Test: t.expression(s.InRegime(regime)), Then: body, Else: inRegimes}}
		}
	}
	return append(always, inRegimes...)
}

func (t *translator) ports() {
	for _, port := range t.group.received {
		made := nmodl.Port{Name: port.Name, Body: t.receive(port)}
		if into := t.group.impulses[port]; into != nil {
			made.Impulse = t.variable(into)
		}
		t.m.Ports = append(t.m.Ports, made)
	}
	if v := offered(t.root, neuroml.Weight); v != nil && v.Kind == system.Property && v.Dimension.IsNone() && t.m.Ports != nil {
		t.weight = t.variable(v)
		t.m.Weight = t.weight
	}
}

// relay is a point process that emits an event for each count of another's, since one can emit only one kind.
func relay() (m *nmodl.Mechanism, counter *nmodl.Var) {
	counter = &nmodl.Var{Name: "sent", Class: nmodl.Pointer, Note: "set by the script"}
	done := &nmodl.Var{Name: "relayed", Class: nmodl.State}
	return &nmodl.Mechanism{
		Notes: []string{"Emits the events of a second port of another point process, one step late.", "Written by jnml."},
		Point: true, Vars: []*nmodl.Var{counter, done},
		Conditions: []nmodl.If{{
			Test: expr.New(expr.Greater, counter.Ref(), done.Ref()),
			Then: []nmodl.Statement{nmodl.Block{{Var: done, Value: expr.New(expr.Add, done.Ref(), expr.Num(1))}}, nmodl.Send{}},
		}},
	}, counter
}
