package fixedstep

import (
	"slices"

	"lemshub/core/diag"
	"lemshub/core/internal/kernel"
	"lemshub/core/system"
)

// maxRelays bounds a chain of events without delay, which is endless if the connections form a circle.
const maxRelays = 10_000

// inlet is an in port of a group, with the program of its handlers.
type inlet struct {
	group  *group
	port   *system.Port
	stages []stage
}

// outlet is an out port of a group that something listens to.
type outlet struct {
	group      *group
	port       *system.Port
	links      []*inlet // in the same lane
	fans       []*fan
	listeners  map[int][]listener
	onlyQueues bool // it has no links, and its fans have delays and fixed values
}

// listener is one selection of an event file.
type listener struct{ file, source int }

func (s *Simulation) inlet(g *group, port *system.Port) *inlet {
	if g.inlets[port] == nil {
		g.inlets[port] = &inlet{group: g, port: port}
		s.inlets = append(s.inlets, g.inlets[port])
	}
	return g.inlets[port]
}

func (g *group) outlet(port *system.Port) *outlet {
	if g.outlets[port] == nil {
		g.outlets[port] = &outlet{group: g, port: port, listeners: map[int][]listener{}}
	}
	return g.outlets[port]
}

func (s *Simulation) connect() {
	for _, g := range s.groups {
		for _, link := range g.Unit.Links {
			out := g.outlet(link.From)
			out.links = append(out.links, s.inlet(g, link.To))
		}
	}
	for i, file := range s.system.Experiment.EventFiles {
		for k, probe := range file.Sources {
			out := s.groupOf[probe.Population].outlet(probe.Port)
			out.listeners[probe.Index] = append(out.listeners[probe.Index], listener{i, k})
		}
	}
	read := observed(s.system)
	for _, p := range s.system.Projections {
		out := s.groupOf[p.Source].outlet(p.SourcePort)
		f := s.newFan(p, read)
		out.onlyQueues = (out.onlyQueues || len(out.links)+len(out.fans) == 0) && !f.immediate && f.from == noColumn
		out.fans = append(out.fans, f)
	}
}

// immediate reports whether some connection from the outlet has no delay.
func (o *outlet) immediate() bool {
	return slices.ContainsFunc(o.fans, func(f *fan) bool { return f.immediate })
}

// relays reports whether an event that arrives here can at once go on to another instance.
func (in *inlet) relays(seen map[*inlet]bool) bool {
	if seen[in] {
		return false
	}
	seen[in] = true
	found := false
	eachStage(in.stages, func(st *stage) {
		found = found || st.send != nil && (st.send.immediate() || slices.ContainsFunc(st.send.links, func(next *inlet) bool { return next.relays(seen) }))
	})
	return found
}

// send delivers an event at once where there is no delay, depth first, and queues it elsewhere.
func (s *Simulation) send(out *outlet, lane int) {
	if s.relays >= maxRelays && s.fault == nil {
		s.fault = diag.Errorf(out.port.Scope.Component.Pos, "at t = %g s, events without delay go round in a circle through the port %s", s.now, out.port.Name).
			Hintf("give one of the connections a delay")
	}
	if s.fault != nil {
		return
	}
	if len(out.listeners) > 0 {
		for _, l := range out.listeners[lane] {
			s.recorder.Event(l.file, l.source, s.now)
		}
	}
	if out.onlyQueues {
		for _, f := range out.fans {
			s.enqueue(delivery{f, f.starts[lane], f.starts[lane+1], f.value})
		}
	} else {
		s.relays++
		s.relay(out, lane)
		s.relays--
	}
}

func (s *Simulation) relay(out *outlet, lane int) {
	// What the event sets off may change the sender, so its values are read first.
	base := len(s.sending)
	for _, f := range out.fans {
		if d := (delivery{f, f.starts[lane], f.starts[lane+1], f.value}); d.lo < d.hi {
			if f.from != noColumn {
				d.value = s.machine.Values(f.from, lane+1)[lane]
			}
			s.sending = append(s.sending, d)
		}
	}
	end := len(s.sending)
	for _, in := range out.links {
		s.runStages(in.stages, lane, lane+1)
	}
	for i := base; i < end; i++ {
		if d := s.sending[i]; d.fan.immediate && d.delay() == 0 {
			s.deliver(s.sending[i].takeFirst())
		}
	}
	for _, d := range s.sending[base:end] {
		s.enqueue(d)
	}
	s.sending = s.sending[:base]
}

func (s *Simulation) enqueue(d delivery) {
	for d.lo < d.hi {
		due := s.now + d.delay()
		s.queue.add(due, d.takeFirst())
	}
}

func (s *Simulation) deliver(d delivery) {
	f := d.fan
	lanes, count := f.lanes[d.lo:d.hi], f.to.group.Count
	for i := range f.increments {
		f.increments[i].apply(s.machine.Values(f.increments[i].column, count), lanes, d.lo)
	}
	if f.increments != nil {
		return
	}
	for k, lane := range lanes {
		if f.values != nil {
			d.value = f.values[int(d.lo)+k]
		}
		if f.into != noColumn {
			s.machine.Values(f.into, count)[lane] = d.value
		}
		s.runStages(f.to.stages, int(lane), int(lane)+1)
	}
}

// deliverDue delivers the queued events whose time has come. Those that they cause in turn wait for a later step.
func (s *Simulation) deliverDue(until float64) { s.queue.drain(until, s.deliver) }

// impulseColumns lists the columns that impulses are put into, and those that they are read from.
func (s *Simulation) impulseColumns() (columns []kernel.Column) {
	for _, g := range s.groups {
		for _, out := range g.outlets {
			for _, f := range out.fans {
				columns = append(columns, f.into, f.from)
			}
		}
	}
	return slices.DeleteFunc(columns, func(c kernel.Column) bool { return c == noColumn })
}
