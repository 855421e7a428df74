package neuron

import "lemshub/core/system"

// dealer decides which cells must share an MPI rank. NEURON exchanges potentials, and spikes that take at least a
// step or two; cells that are joined in any other way form one cluster. The script deals the clusters out in turn.
type dealer struct {
	first   map[*group]int32 // the number of each group's first cell
	leaders []int32          // a forest, whose trees are the clusters
	numbers map[int32]int32  // of the clusters that have been dealt, by leader
}

func (x *export) newDealer() *dealer {
	d := &dealer{first: map[*group]int32{}, numbers: map[int32]int32{}}
	for _, g := range x.groups {
		if g.Role != system.Attached {
			d.first[g] = int32(len(d.leaders))
			for range g.cells() {
				d.leaders = append(d.leaders, int32(len(d.leaders)))
			}
		}
	}
	for _, g := range x.groups {
		for _, p := range g.allParts() {
			for _, l := range p.links {
				for i := 0; i < len(l.index) && !l.isExchanged(); i++ {
					d.join(g, i, l.group, int(l.index[i]))
				}
			}
		}
	}
	for _, p := range x.projections() {
		for k, from := range p.From {
			if p.Delays == nil || p.Delays[k] < 2*x.System.Experiment.Step {
				d.join(x.groupOf[p.Source], int(from), x.groupOf[p.Target], int(p.To[k]))
			}
		}
	}
	return d
}

// isExchanged tells a pointer to the potential of another section, as a gap junction has.
func (l link) isExchanged() bool { return l.remote && !l.inbox && l.v == l.group.potential }

func (d *dealer) leader(cell int32) int32 {
	for d.leaders[cell] != cell {
		d.leaders[cell] = d.leaders[d.leaders[cell]]
		cell = d.leaders[cell]
	}
	return cell
}

func (d *dealer) join(a *group, i int, b *group, j int) {
	a, i, _ = a.cellOf(i)
	b, j, _ = b.cellOf(j)
	d.leaders[d.leader(d.first[a]+int32(i))] = d.leader(d.first[b] + int32(j))
}

// clusters numbers the cluster of each of a group's cells.
func (d *dealer) clusters(g *group) []int32 {
	clusters := make([]int32, g.cells())
	for i := range clusters {
		leader := d.leader(d.first[g] + int32(i))
		if _, dealt := d.numbers[leader]; !dealt {
			d.numbers[leader] = int32(len(d.numbers))
		}
		clusters[i] = d.numbers[leader]
	}
	return clusters
}
