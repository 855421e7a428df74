package fixedstep

import (
	"slices"
	"time"

	"lemshub/core/internal/kernel"
)

// cableSolver takes the backward Euler step of cells' potentials with their axial currents. The matrix is a tree
// whose nodes come after their parents, so Hines's elimination from the tips to the root takes linear time.
// Its units of work are cells.
type cableSolver struct {
	count                  int
	potential, rate, slope kernel.Column
	step                   float64
	// The nodes are in order of their distance from the root, so that neighbours lie on different branches and
	// the processor need not wait for one's division before it starts the next.
	nodes []cableNode
	lanes []int32 // cell by cell, of each node
}

type cableNode struct {
	parent                int
	coupling, capacitance float64
}

// cableRow is a node's equation while it is being solved.
type cableRow struct{ diagonal, imbalance, potential float64 }

func newCableSolver(g *group, m *membrane, step float64) *cableSolver {
	c := &cableSolver{count: g.Count, potential: g.own[m.potential.Index], rate: m.rate, slope: m.slope, step: step}
	n := len(g.Cable.Nodes)
	depths, order, places := make([]int, n), make([]int, n), make([]int, n)
	for k := 1; k < n; k++ {
		depths[k], order[k] = depths[g.Cable.Nodes[k].Parent]+1, k
	}
	slices.SortStableFunc(order, func(a, b int) int { return depths[a] - depths[b] })
	for place, k := range order {
		node := g.Cable.Nodes[k]
		places[k] = place
		c.nodes = append(c.nodes, cableNode{places[max(node.Parent, 0)], node.Coupling, g.Cable.Capacitances[k]})
	}
	for cell := range g.Cable.Cells {
		for _, k := range order {
			c.lanes = append(c.lanes, g.Cable.Instances[cell*n+k])
		}
	}
	return c
}

func (c *cableSolver) eachAccess(visit func(kernel.Column, kernel.Access)) {
	visit(c.potential, kernel.Reads)
	visit(c.slope, kernel.Reads)
	visit(c.rate, kernel.Writes)
}

func (c *cableSolver) duration(cells int) time.Duration {
	return time.Duration(4 * cells * len(c.nodes))
}

// solve replaces each compartment's own rate by the mean rate that it has over the step.
func (c *cableSolver) solve(m *kernel.Machine, w *worker, lo, hi int) {
	v, rate, slope := m.Values(c.potential, c.count), m.Values(c.rate, c.count), m.Values(c.slope, c.count)
	nodes, perStep := c.nodes, 1/c.step
	if len(w.rows) < len(nodes) {
		w.rows = make([]cableRow, len(nodes))
	}
	rows := w.rows[:len(nodes)]
	for cell := lo; cell < hi; cell++ {
		lanes := c.lanes[cell*len(nodes):][:len(nodes)]
		for k, lane := range lanes {
			capacitance := nodes[k].capacitance
			rows[k] = cableRow{capacitance * (perStep - slope[lane]), capacitance * rate[lane], v[lane]}
		}
		for k := len(nodes) - 1; k > 0; k-- {
			row, parent, g := &rows[k], &rows[nodes[k].parent], nodes[k].coupling
			flow, inverse := g*(parent.potential-row.potential), 1/(row.diagonal+g)
			// Written so that nothing cancels where a node has next to no membrane.
			parent.diagonal += g * row.diagonal * inverse
			parent.imbalance += (g*row.imbalance - row.diagonal*flow) * inverse
			row.diagonal, row.imbalance = g*inverse, (row.imbalance+flow)*inverse
		}
		rows[0].imbalance /= rows[0].diagonal
		rate[lanes[0]] = rows[0].imbalance * perStep
		for k := 1; k < len(nodes); k++ {
			row := &rows[k]
			row.imbalance += row.diagonal * rows[nodes[k].parent].imbalance
			rate[lanes[k]] = row.imbalance * perStep
		}
	}
}
