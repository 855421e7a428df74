package kernel

// Pace tells when a column changes.
type Pace uint8

// The paces, slowest first.
const (
	Never    Pace = iota
	AtEvents      // and only in the lane of the event
	Always
)

// worthHoisting is the cost from which a value is cheaper to load than to compute.
const worthHoisting = 4

// Hoister moves what seldom changes out of the graphs of one population, into columns of its own.
type Hoister struct {
	machine *Machine
	lanes   int
	paceOf  func(Column) Pace
	// The values that never change, and those that change at events.
	builders [Always]*Builder
	columns  map[*Value]Column
}

// NewHoister makes a hoister for graphs of so many lanes.
func (m *Machine) NewHoister(lanes int, paceOf func(Column) Pace) *Hoister {
	return &Hoister{m, lanes, paceOf, [...]*Builder{NewBuilder(), NewBuilder()}, map[*Value]Column{}}
}

// Graphs returns what fills the new columns. The first must run once before the graphs that were changed; the
// second then too, and again in each lane in which an event has changed what it reads.
func (h *Hoister) Graphs() (once, afterEvents *Graph) {
	return h.builders[Never].Finish(nil), h.builders[AtEvents].Finish(nil)
}

// Hoist changes a graph, which must share its values with no other, to load its largest slow parts.
func (h *Hoister) Hoist(g *Graph) {
	roots := g.effects()
	for _, store := range g.Stores {
		roots = append(roots, store.Value)
	}
	paces, costs := make([]Pace, len(g.values)+1), make([]int, len(g.values)+1)
	for _, v := range g.needed(roots) {
		paces[v.id], costs[v.id] = h.ownPace(v), v.cost()
		for _, arg := range v.args {
			if arg != nil {
				paces[v.id], costs[v.id] = max(paces[v.id], paces[arg.id]), min(costs[v.id]+costs[arg.id], worthHoisting)
			}
		}
		for _, arg := range v.args {
			if arg != nil && paces[v.id] == Always {
				roots = append(roots, arg)
			}
		}
	}
	// All are copied before any is replaced, since one may be part of another.
	loads, copies := map[*Value]Column{}, [...]map[*Value]*Value{{}, {}}
	for _, v := range roots {
		if pace := paces[v.id]; pace != Always && costs[v.id] >= worthHoisting && !v.uniform {
			loads[v] = h.columnOf(h.builders[pace], h.builders[pace].adopt(v, copies[pace]))
		}
	}
	for v, column := range loads {
		*v = Value{op: opLoad, id: v.id, column: column}
	}
}

func (h *Hoister) ownPace(v *Value) (pace Pace) {
	v.eachColumn(func(c Column) { pace = max(pace, h.paceOf(c)) })
	if v.op == opAdvance || v.op == opRandom || v.op == opPast || v.op == opFeed && pace != Never {
		return Always
	}
	return pace
}

func (h *Hoister) columnOf(b *Builder, v *Value) Column {
	if _, allotted := h.columns[v]; !allotted {
		h.columns[v] = h.machine.NewColumn(h.lanes)
		b.Store(h.columns[v], v)
	}
	return h.columns[v]
}

// adopt copies another builder's value.
func (b *Builder) adopt(v *Value, copies map[*Value]*Value) *Value {
	switch {
	case v == nil || copies[v] != nil:
	case v.op == opFeed:
		copies[v] = b.addFeed(*v.feed)
	default:
		twin := *v
		for i, arg := range v.args {
			twin.args[i] = b.adopt(arg, copies)
		}
		copies[v] = b.add(twin)
	}
	return copies[v]
}
