package fixedstep

import (
	"slices"

	"lemshub/core/internal/kernel"
)

// hoist takes out of the step what is computed from columns that never change, or change only at events. The
// former is computed now; the latter now, and after each block that changes what it is made from.
func (s *Simulation) hoist(steps []program) {
	// Only the model's variables may be found quiet. The time, and what else the run keeps, changes outside the stages.
	quiet, atEvents := map[kernel.Column]bool{}, map[kernel.Column]*group{}
	for _, g := range s.groups {
		for i := range g.own {
			quiet[g.own[i]], quiet[g.published[i]] = true, true
		}
	}
	for _, column := range s.deliveryColumns() {
		delete(quiet, column)
	}
	blocks := map[*group][]*[]stage{}
	for _, in := range s.inlets {
		blocks[in.group] = append(blocks[in.group], &in.stages)
	}
	graphs := map[*group][]*kernel.Graph{}
	for _, p := range steps {
		for i := range p.stages {
			st := &p.stages[i]
			st.eachWritten(func(c kernel.Column) { delete(quiet, c) })
			if st.graph != nil {
				graphs[p.group], blocks[p.group] = append(graphs[p.group], st.graph), append(blocks[p.group], &st.then)
			}
		}
	}
	for g, all := range blocks {
		for _, block := range all {
			eachStage(*block, func(st *stage) { st.eachWritten(func(c kernel.Column) { atEvents[c] = g }) })
		}
	}
	for _, g := range s.groups {
		h := s.machine.NewHoister(g.Count, func(c kernel.Column) kernel.Pace {
			switch {
			case !quiet[c] || atEvents[c] != nil && atEvents[c] != g:
				return kernel.Always
			case atEvents[c] == g:
				return kernel.AtEvents
			}
			return kernel.Never
		})
		for _, graph := range graphs[g] {
			h.Hoist(graph)
		}
		once, afterEvents := h.Graphs()
		refresh := s.compile([]stage{{graph: once}, {graph: afterEvents}})
		s.runStages(refresh, 0, g.Count)
		for _, block := range blocks[g] {
			if writesInto(*block, refresh[1].kernel) {
				*block = append(slices.Clip(*block), refresh[1])
			}
		}
	}
}

// eachWritten visits the columns that a stage writes itself.
func (st *stage) eachWritten(visit func(kernel.Column)) {
	switch {
	case st.graph != nil:
		for _, store := range st.graph.Stores {
			visit(store.Column)
		}
	case st.solver != nil:
		st.solver.eachAccess(func(c kernel.Column, access kernel.Access) {
			if access == kernel.Writes {
				visit(c)
			}
		})
	}
}

func writesInto(block []stage, reader *kernel.Kernel) (writes bool) {
	reader.EachAccess(0, 0, func(read kernel.Column, _ kernel.Access, _, _ int) {
		eachStage(block, func(st *stage) { st.eachWritten(func(c kernel.Column) { writes = writes || c == read }) })
	})
	return writes
}

// deliveryColumns lists those that the delivery of events uses without a kernel.
func (s *Simulation) deliveryColumns() []kernel.Column {
	columns := s.impulseColumns()
	for _, g := range s.groups {
		for _, out := range g.outlets {
			for _, f := range out.fans {
				for _, in := range f.increments {
					columns = append(columns, in.column)
				}
			}
		}
	}
	return columns
}
