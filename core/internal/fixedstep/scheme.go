package fixedstep

import (
	"math"
	"time"

	"lemshub/core/internal/kernel"
	"lemshub/core/system"
)

// scheme advances the occupancies p of a kinetic scheme by p = exp(Q step) p.
type scheme struct {
	occupancies []kernel.Column
	flows       []flow
	step        float64
}

// flow is one direction of an edge.
type flow struct {
	from, to int
	column   kernel.Column // of its rate
}

// schemeStep is the step of one lane.
type schemeStep struct {
	flows           []flow
	shares          []float64 // each flow's rate times the part of the step being taken
	p, term, next   []float64
	matrix, product []float64
}

func (s *Simulation) newScheme(g *group, declared *system.Scheme) *scheme {
	k := &scheme{step: s.system.Experiment.Step}
	for _, v := range declared.Occupancies {
		k.occupancies = append(k.occupancies, g.own[v.Index])
		s.integrated[g.own[v.Index]] = groupVar{g, v}
	}
	for _, edge := range declared.Edges {
		k.flows = append(k.flows,
			flow{from: edge.From, to: edge.To, column: s.columnOf(g, edge.Forward)},
			flow{from: edge.To, to: edge.From, column: s.columnOf(g, edge.Reverse)})
	}
	return k
}

func (k *scheme) eachAccess(visit func(kernel.Column, kernel.Access)) {
	for _, f := range k.flows {
		visit(f.column, kernel.Reads)
	}
	for _, column := range k.occupancies {
		visit(column, kernel.Writes)
	}
}

func (k *scheme) duration(lanes int) time.Duration { return time.Duration(20 * lanes * len(k.flows)) }

func (k *scheme) solve(m *kernel.Machine, w *worker, lo, hi int) {
	n := len(k.occupancies)
	if size := len(k.flows) + 3*n + 2*n*n; len(w.numbers) < size {
		w.numbers = make([]float64, size)
	}
	room := w.numbers
	take := func(n int) (part []float64) {
		part, room = room[:n], room[n:]
		return part
	}
	step := schemeStep{k.flows, take(len(k.flows)), take(n), take(n), take(n), take(n * n), take(n * n)}
	for lane := lo; lane < hi; lane++ {
		total := 0.0
		for i, f := range k.flows {
			step.shares[i] = m.Values(f.column, hi)[lane] * k.step
			total += math.Abs(step.shares[i])
		}
		for i, column := range k.occupancies {
			step.p[i] = m.Values(column, hi)[lane]
		}
		switch {
		case total <= 1:
			step.series(step.p)
		case total <= math.MaxFloat64:
			step.scaleAndSquare(total)
		default:
			step.p[0] = math.NaN()
			w.Overflows = append(w.Overflows, kernel.Overflow{Column: k.occupancies[0], Lane: lane})
		}
		for i, column := range k.occupancies {
			m.Values(column, hi)[lane] = step.p[i]
		}
	}
}

// series applies the exponential by its Taylor series, which converges fast while the shares sum to at most 1.
func (k *schemeStep) series(p []float64) {
	term, next := k.term, k.next
	copy(term, p)
	for order, size := 1.0, 1.0; size > 1e-17; order++ {
		clear(next)
		inverse := 1 / order
		for i, f := range k.flows {
			moved := k.shares[i] * inverse * term[f.from]
			next[f.from] -= moved
			next[f.to] += moved
		}
		size = 0
		for i, x := range next {
			p[i] += x
			size += math.Abs(x)
		}
		term, next = next, term
	}
}

// scaleAndSquare takes the exponential over a small part of the step, as a matrix, and squares it up to the whole.
func (k *schemeStep) scaleAndSquare(total float64) {
	n := len(k.p)
	_, squarings := math.Frexp(total)
	scale := math.Ldexp(1, -squarings)
	for i := range k.shares {
		k.shares[i] *= scale
	}
	// Row i of the matrix is where the occupancy of state i goes.
	matrix, product := k.matrix, k.product
	clear(matrix)
	for i := range n {
		matrix[i*n+i] = 1
		k.series(matrix[i*n:][:n])
	}
	for range squarings {
		for i := range n {
			spread(product[i*n:][:n], matrix[i*n:][:n], matrix)
		}
		matrix, product = product, matrix
	}
	copy(k.term, k.p)
	spread(k.p, k.term, matrix)
}

// spread multiplies a row vector by a square matrix.
func spread(result, row, matrix []float64) {
	clear(result)
	for i, x := range row {
		for j, y := range matrix[i*len(row):][:len(row)] {
			result[j] += x * y
		}
	}
}
