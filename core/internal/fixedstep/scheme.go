package fixedstep

import (
	"math"
	"slices"

	"lemshub/core/internal/kernel"
	"lemshub/core/system"
)

// scheme advances the occupancies p of a kinetic scheme by p = exp(Q step) p.
type scheme struct {
	occupancies []kernel.Column
	flows       []flow
	step        float64

	p, term, next   []float64
	matrix, product []float64
}

// flow is one direction of an edge.
type flow struct {
	from, to int
	column   kernel.Column // of its rate
	share    float64       // the rate times the part of the step being taken
}

func (s *Simulation) newScheme(g *group, declared *system.Scheme) *scheme {
	n := len(declared.Occupancies)
	k := &scheme{
		step: s.system.Experiment.Step, p: make([]float64, n), term: make([]float64, n), next: make([]float64, n),
		matrix: make([]float64, n*n), product: make([]float64, n*n),
	}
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

func (k *scheme) columns() []kernel.Column {
	columns := slices.Clone(k.occupancies)
	for _, f := range k.flows {
		columns = append(columns, f.column)
	}
	return columns
}

func (k *scheme) advance(m *kernel.Machine, lane int) {
	total := 0.0
	for i := range k.flows {
		f := &k.flows[i]
		f.share = m.Values(f.column, lane+1)[lane] * k.step
		total += math.Abs(f.share)
	}
	for i, column := range k.occupancies {
		k.p[i] = m.Values(column, lane+1)[lane]
	}
	switch {
	case total <= 1:
		k.series(k.p)
	case total <= math.MaxFloat64:
		k.scaleAndSquare(total)
	default:
		k.p[0] = math.NaN()
		m.Overflows = append(m.Overflows, kernel.Overflow{Column: k.occupancies[0], Lane: lane})
	}
	for i, column := range k.occupancies {
		m.Values(column, lane+1)[lane] = k.p[i]
	}
}

// series applies the exponential by its Taylor series, which converges fast while the shares sum to at most 1.
func (k *scheme) series(p []float64) {
	term, next := k.term, k.next
	copy(term, p)
	for order, size := 1.0, 1.0; size > 1e-17; order++ {
		clear(next)
		for _, f := range k.flows {
			moved := f.share * term[f.from] / order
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
func (k *scheme) scaleAndSquare(total float64) {
	n := len(k.p)
	_, squarings := math.Frexp(total)
	for i := range k.flows {
		k.flows[i].share = math.Ldexp(k.flows[i].share, -squarings)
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
