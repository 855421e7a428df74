package native

import "slices"

// schedule orders the operations that are needed: those that can be done before the loop, and the others.
func (p *Program) schedule(width Width) (before, loop []Value) {
	needed := make([]bool, len(p.nodes))
	for v := len(p.nodes) - 1; v > 0; v-- {
		n := &p.nodes[v]
		if n.isLeaf() || !needed[v] && n.op != store && n.op != call {
			continue
		}
		for _, arg := range n.args {
			needed[arg] = true
		}
		if n.uniform && width != Scalar {
			before = append(before, Value(v))
		} else {
			loop = append(loop, Value(v))
		}
	}
	slices.Reverse(before)
	slices.Reverse(loop)
	return before, loop
}
