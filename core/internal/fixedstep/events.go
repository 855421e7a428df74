package fixedstep

import (
	"cmp"
	"container/heap"
	"slices"

	"lemshub/core/diag"
	"lemshub/core/system"
)

// maxRelays bounds a chain of events without delay, which is endless if the connections form a circle.
const maxRelays = 10_000

// inlet is an in port of a group, with the program of its handlers.
type inlet struct {
	group  *group
	port   *system.Port
	number int32 // in Simulation.inlets
	stages []stage
}

// outlet is an out port of a group that something listens to.
type outlet struct {
	group     *group
	port      *system.Port
	links     []*inlet // in the same lane
	starts    []int32  // lane i has the wires starts[i] to starts[i+1], in order of delay
	wires     []wire
	listeners map[int][]listener
}

type wire struct {
	inlet, lane int32
	delay       float64
}

// listener is one selection of an event file.
type listener struct{ file, source int }

func (s *Simulation) inlet(g *group, port *system.Port) *inlet {
	if g.inlets[port] == nil {
		g.inlets[port] = &inlet{group: g, port: port, number: int32(len(s.inlets))}
		s.inlets = append(s.inlets, g.inlets[port])
	}
	return g.inlets[port]
}

func (g *group) outlet(port *system.Port) *outlet {
	if g.outlets[port] == nil {
		g.outlets[port] = &outlet{group: g, port: port, starts: make([]int32, g.Count+1), listeners: map[int][]listener{}}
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
	var outlets []*outlet
	leaving := map[*outlet][]*system.Projection{}
	for _, p := range s.system.Projections {
		out := s.groupOf[p.Source].outlet(p.SourcePort)
		if leaving[out] == nil {
			outlets = append(outlets, out)
		}
		leaving[out] = append(leaving[out], p)
	}
	for _, out := range outlets {
		s.wireUp(out, leaving[out])
	}
}

func (s *Simulation) wireUp(out *outlet, projections []*system.Projection) {
	for _, p := range projections {
		for lane, count := range startsOf(p.From, out.group.Count) {
			out.starts[lane] += count
		}
	}
	out.wires = make([]wire, out.starts[out.group.Count])
	next := slices.Clone(out.starts)
	for _, p := range projections {
		in := s.inlet(s.groupOf[p.Target], p.TargetPort)
		for k, lane := range p.From {
			out.wires[next[lane]] = wire{inlet: in.number, lane: p.To[k]}
			if p.Delays != nil {
				out.wires[next[lane]].delay = p.Delays[k]
			}
			next[lane]++
		}
	}
	for lane := range out.group.Count {
		slices.SortStableFunc(out.wires[out.starts[lane]:out.starts[lane+1]], func(a, b wire) int { return cmp.Compare(a.delay, b.delay) })
	}
}

// relays reports whether an event that arrives here can at once go on to another instance.
func (in *inlet) relays(seen map[*inlet]bool) bool {
	if seen[in] {
		return false
	}
	seen[in] = true
	found := false
	eachStage(in.stages, func(st *stage) {
		found = found || st.send != nil && (slices.ContainsFunc(st.send.wires, func(w wire) bool { return w.delay == 0 }) ||
			slices.ContainsFunc(st.send.links, func(next *inlet) bool { return next.relays(seen) }))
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
	s.relays++
	if len(out.listeners) > 0 {
		for _, l := range out.listeners[lane] {
			s.recorder.Event(l.file, l.source, s.now)
		}
	}
	for _, in := range out.links {
		s.runStages(in.stages, lane, lane+1)
	}
	for wires := out.wires[out.starts[lane]:out.starts[lane+1]]; len(wires) > 0; {
		n := 1
		for n < len(wires) && wires[n].delay == wires[0].delay {
			n++
		}
		if delay := wires[0].delay; delay == 0 {
			s.deliver(wires[:n])
		} else {
			s.queued++
			heap.Push(&s.queue, delivery{s.now + delay, s.queued, wires[:n]})
		}
		wires = wires[n:]
	}
	s.relays--
}

func (s *Simulation) deliver(wires []wire) {
	for _, w := range wires {
		s.runStages(s.inlets[w.inlet].stages, int(w.lane), int(w.lane)+1)
	}
}

// deliverDue delivers the queued events whose time has come. Those that they cause in turn wait for a later step.
func (s *Simulation) deliverDue(until float64) {
	for last := s.queued; len(s.queue) > 0 && s.queue[0].due <= until && s.queue[0].serial <= last; {
		s.deliver(heap.Pop(&s.queue).(delivery).wires)
	}
}

// delivery is one event on its way along wires of one delay.
type delivery struct {
	due    float64
	serial uint64
	wires  []wire
}

// queue is a heap of deliveries: the earliest first, and of equally early ones the first sent.
type queue []delivery

func (q queue) Len() int      { return len(q) }
func (q queue) Swap(i, j int) { q[i], q[j] = q[j], q[i] }
func (q *queue) Push(x any)   { *q = append(*q, x.(delivery)) }

func (q queue) Less(i, j int) bool {
	return q[i].due < q[j].due || q[i].due == q[j].due && q[i].serial < q[j].serial
}

func (q *queue) Pop() any {
	last := (*q)[len(*q)-1]
	*q = (*q)[:len(*q)-1]
	return last
}
