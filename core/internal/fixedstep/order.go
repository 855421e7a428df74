package fixedstep

import (
	"slices"

	"lemshub/core/system"
)

// jLEMS steps one whole instance after another, whereas a kernel steps one piece of many instances at once.
// The results differ only where two instances meet within a step: through an event without delay, a tunnel, or
// the random stream. This file finds those pairs, and cuts the lanes into chunks that keep them in jLEMS's order.

// maxChunk keeps a chunk of cells, with their synapses, in the cache.
const maxChunk = 2048

// laneOrder says which lanes of a group may run together. The zero value lets them all.
type laneOrder struct {
	after []int32 // for each lane, 1 + the latest lane that must have run before it starts
	// serial marks lanes whose attachments must run in the order in which they were attached.
	serial map[int32]bool
}

func (o *laneOrder) separate(g *group, a, b int32) {
	first, second := min(a, b), max(a, b)
	if first < 0 || int(second) >= g.Count {
		return
	}
	if o.after == nil {
		o.after = make([]int32, g.Count)
	}
	o.after[second] = max(o.after[second], first+1)
}

// isolate makes a lane run alone, and its attachments in their order.
func (o *laneOrder) isolate(g *group, lane int32) {
	o.separate(g, lane-1, lane)
	o.separate(g, lane, lane+1)
	if o.serial == nil {
		o.serial = map[int32]bool{}
	}
	o.serial[lane] = true
}

// eachChunk visits, in order, the runs of lanes that a slot holds for lanes lo to hi of its host.
func eachChunk(host *group, slot []*group, lo, hi int, orderOf func(*group) *laneOrder, visit func(g *group, lo, hi int)) {
	runs := make([]laneRun, 0, len(slot))
	for _, g := range slot {
		runs = append(runs, laneRun{g, int(g.starts[lo]), int(g.starts[hi])})
	}
	if len(slot) > 1 && orderOf(host).serial[int32(lo)] {
		runs = inAttachingOrder(runs)
	}
	for _, run := range runs {
		after := orderOf(run.group).after
		for start := run.lo; start < run.hi; {
			end := start + 1
			for end < run.hi && (after == nil || int(after[end]) <= start) && (end-start < maxChunk || len(run.group.Children) == 0) {
				end++
			}
			visit(run.group, start, end)
			start = end
		}
	}
}

type laneRun struct {
	group  *group
	lo, hi int
}

func inAttachingOrder(runs []laneRun) []laneRun {
	var singles, merged []laneRun
	for _, run := range runs {
		for lane := run.lo; lane < run.hi; lane++ {
			singles = append(singles, laneRun{run.group, lane, lane + 1})
		}
	}
	slices.SortFunc(singles, func(a, b laneRun) int { return int(a.group.Serial[a.lo] - b.group.Serial[b.lo]) })
	for _, single := range singles {
		if last := len(merged) - 1; last >= 0 && merged[last].group == single.group {
			merged[last].hi = single.hi
		} else {
			merged = append(merged, single)
		}
	}
	return merged
}

// task is one stage for a run of lanes, or of a solver's units. A step is a fixed list of them.
type task struct {
	stage  *stage
	lo, hi int
}

func (s *Simulation) schedule() (tasks []task) {
	s.orderEvents()
	s.orderWires()
	for _, g := range s.groups {
		if g.Peer != nil && g.Peer.First {
			for lane, other := range g.Peer.Index {
				keepOrder(g, int32(lane), s.groupOf[g.Peer.Population], other)
			}
		}
	}
	s.orderDraws(s.groups[0], stepOrder, func(g *group) int { return s.drawsIn(g.step) })
	var add func(g *group, lo, hi int)
	add = func(g *group, lo, hi int) {
		for i := range g.step {
			if st := &g.step[i]; st.slot != nil {
				eachChunk(g, st.slot, lo, hi, stepOrder, add)
			} else {
				tasks = append(tasks, task{st, lo, hi})
			}
		}
	}
	add(s.groups[0], 0, 1)
	return tasks
}

func stepOrder(g *group) *laneOrder { return &g.stepOrder }

// keepOrder makes two instances run in the order of the instance tree.
func keepOrder(a *group, i int32, b *group, j int32) {
	attachedA, attachedB := false, false
	for a != b {
		if a.depth >= b.depth {
			a, i, attachedA = a.host, a.HostIndex[i], a.Role == system.Attached
		} else {
			b, j, attachedB = b.host, b.HostIndex[j], b.Role == system.Attached
		}
	}
	if i != j {
		a.stepOrder.separate(a, i, j)
	} else if attachedA && attachedB {
		a.stepOrder.isolate(a, i)
	}
}

// wires lists what the group reads from other instances than its hosts, peers and attachments.
func (g *group) wires() (wired []system.Source) {
	for _, sources := range g.Sources {
		if len(sources) > 0 && sources[0].Wired {
			wired = append(wired, sources[0])
		}
	}
	return wired
}

func (s *Simulation) orderWires() {
	for _, g := range s.groups {
		for _, source := range g.wires() {
			for lane, other := range source.Index {
				keepOrder(g, int32(lane), s.groupOf[source.Population], other)
			}
		}
	}
}

func (s *Simulation) orderEvents() {
	for _, p := range s.system.Projections {
		from, to := s.groupOf[p.Source], s.groupOf[p.Target]
		relayed := to.inlets[p.TargetPort].relays(map[*inlet]bool{})
		for k, i := range p.From {
			if p.Delays != nil && p.Delays[k] > 0 {
				continue
			}
			keepOrder(from, i, to, p.To[k])
			// A relayed event can reach anything, so its sender runs alone.
			for g, lane := from, i; relayed && g.host != nil; g, lane = g.host, g.HostIndex[lane] {
				g.stepOrder.isolate(g, lane)
				g.host.stepOrder.isolate(g.host, g.HostIndex[lane])
			}
		}
	}
}

// drawsIn counts the places in a program that use the random stream. Running one such place for many lanes
// keeps the draws in order; running two does not.
func (s *Simulation) drawsIn(stages []stage) int {
	count := 0
	for _, st := range stages {
		if st.graph != nil {
			count += st.graph.Draws
		}
		if s.drawsIn(st.then) > 0 || st.send != nil && s.handlersDraw {
			count++
		}
	}
	return count
}

// orderDraws isolates the lanes that draw, wherever a group and what it holds have more than one place that does.
// It returns the number of such places and the lanes.
func (s *Simulation) orderDraws(g *group, orderOf func(*group) *laneOrder, own func(*group) int) (int, []bool) {
	places := own(g)
	draws := slices.Repeat([]bool{places > 0}, g.Count)
	for _, p := range g.Children {
		if child := s.groupOf[p]; child != nil {
			inner, lanes := s.orderDraws(child, orderOf, own)
			places += inner
			for lane, drawing := range lanes {
				draws[child.HostIndex[lane]] = draws[child.HostIndex[lane]] || drawing
			}
		}
	}
	for lane, drawing := range draws {
		if drawing && places > 1 && !s.system.Ruled {
			orderOf(g).isolate(g, int32(lane))
		}
	}
	return places, draws
}

func (s *Simulation) orderInitialisation() {
	for _, in := range s.inlets {
		eachStage(in.stages, func(st *stage) { s.handlersDraw = s.handlersDraw || st.graph != nil && st.graph.Draws > 0 })
	}
	for _, g := range s.groups {
		for _, zone := range g.zones() {
			g.initOrder.separate(g, int32(zone.First-1), int32(zone.First))
		}
	}
	s.orderDraws(s.groups[0], func(g *group) *laneOrder { return &g.initOrder }, func(g *group) int {
		places := 0
		for _, state := range g.scopes {
			places += s.drawsIn(state.firstPass) + s.drawsIn(state.fullPass) // each pass is repeated, so one is never alone
		}
		return 2 * places
	})
}
