package fixedstep

import (
	"lemshub/core/internal/kernel"
	"lemshub/core/system"
)

// cableSolver takes the backward Euler step of cells' potentials with their axial currents. The matrix is a tree
// whose nodes come after their parents, so Hines's elimination from the tips to the root takes linear time.
type cableSolver struct {
	*system.Cable
	count                  int
	potential, rate, slope kernel.Column
	step                   float64

	parents             []int32
	couplings           []float64
	diagonal, imbalance []float64
}

func newCableSolver(g *group, m *membrane, step float64) *cableSolver {
	n := len(g.Cable.Nodes)
	c := &cableSolver{
		Cable: g.Cable, count: g.Count, potential: g.own[m.potential.Index], rate: m.rate, slope: m.slope, step: step,
		diagonal: make([]float64, n), imbalance: make([]float64, n),
	}
	for _, node := range c.Nodes {
		c.parents, c.couplings = append(c.parents, int32(node.Parent)), append(c.couplings, node.Coupling)
	}
	return c
}

// solve replaces each compartment's own rate by the mean rate that it has over the step.
func (c *cableSolver) solve(m *kernel.Machine) {
	v, rate, slope := m.Values(c.potential, c.count), m.Values(c.rate, c.count), m.Values(c.slope, c.count)
	n, perStep := len(c.parents), 1/c.step
	diagonal, imbalance := c.diagonal[:n], c.imbalance[:n]
	for cell := range c.Cells {
		lanes := c.Instances[cell*n:][:n]
		for k, lane := range lanes {
			diagonal[k], imbalance[k] = c.Capacitances[k]*(perStep-slope[lane]), c.Capacitances[k]*rate[lane]
		}
		for k := n - 1; k > 0; k-- {
			parent, g := c.parents[k], c.couplings[k]
			flow := g * (v[lanes[parent]] - v[lanes[k]])
			inverse := 1 / (diagonal[k] + g)
			// Written so that nothing cancels where a node has next to no membrane.
			diagonal[parent] += g * diagonal[k] * inverse
			imbalance[parent] += (g*imbalance[k] - diagonal[k]*flow) * inverse
			diagonal[k], imbalance[k] = g*inverse, (imbalance[k]+flow)*inverse
		}
		imbalance[0] /= diagonal[0]
		rate[lanes[0]] = imbalance[0] * perStep
		for k := 1; k < n; k++ {
			imbalance[k] += diagonal[k] * imbalance[c.parents[k]]
			rate[lanes[k]] = imbalance[k] * perStep
		}
	}
}
