package sparse

import "math"

// Number is an element of a matrix.
type Number interface{ float64 | complex128 }

// maxDense is the largest system that falls back on a dense factorisation.
const maxDense = 3000

// LU is the factors of one matrix. Pivots are taken from the diagonal, which a short step makes dominant. If one
// of them cancels, as it can in algebraic equations, the matrix is factored densely with row exchanges.
type LU[T Number] struct {
	pattern *Pattern
	convert func(float64) T
	size    func(T) float64
	values  []T // the diagonal holds reciprocals
	work    []T

	isDense bool
	dense   []T
	swaps   []int
}

// NewReal prepares to factor real matrices.
func NewReal(p *Pattern) *LU[float64] {
	return newLU(p, func(x float64) float64 { return x }, math.Abs)
}

// NewComplex prepares to factor matrices with a complex shift.
func NewComplex(p *Pattern) *LU[complex128] {
	return newLU(p, func(x float64) complex128 { return complex(x, 0) }, func(x complex128) float64 { return math.Abs(real(x)) + math.Abs(imag(x)) })
}

func newLU[T Number](p *Pattern, convert func(float64) T, size func(T) float64) *LU[T] {
	return &LU[T]{pattern: p, convert: convert, size: size, values: make([]T, len(p.columns)), work: make([]T, p.size)}
}

// Factor takes J's elements in the order of the pattern's entries. If the matrix is singular, it returns a
// variable that is not determined, and otherwise -1.
func (f *LU[T]) Factor(shift T, jacobian []float64) (singular int) {
	p, values, work := f.pattern, f.values, f.work
	f.isDense = false
	clear(values)
	for i, place := range p.places {
		values[place] = f.convert(-jacobian[i])
	}
	for k, variable := range p.order {
		start, diagonal, end := p.starts[k], p.diagonal[k], p.starts[k+1]
		if int(variable) < p.differential {
			values[diagonal] += shift
		}
		before := f.size(values[diagonal])
		for i := start; i < end; i++ {
			work[p.columns[i]] = values[i]
		}
		for _, pivot := range p.columns[start:diagonal] {
			factor := work[pivot] * values[p.diagonal[pivot]]
			work[pivot] = factor
			for i := p.diagonal[pivot] + 1; i < p.starts[pivot+1]; i++ {
				work[p.columns[i]] -= factor * values[i]
			}
		}
		for i := start; i < end; i++ {
			values[i] = work[p.columns[i]]
		}
		if !(f.size(values[diagonal]) > 1e-13*before) {
			if p.size > maxDense {
				return int(variable)
			}
			return f.factorDense(shift, jacobian)
		}
		values[diagonal] = 1 / values[diagonal]
	}
	return -1
}

// Solve replaces b by the solution.
func (f *LU[T]) Solve(b []T) {
	if f.isDense {
		f.solveDense(b)
		return
	}
	p, values, work := f.pattern, f.values, f.work
	for k, variable := range p.order {
		x := b[variable]
		for i := p.starts[k]; i < p.diagonal[k]; i++ {
			x -= values[i] * work[p.columns[i]]
		}
		work[k] = x
	}
	for k := p.size - 1; k >= 0; k-- {
		x := work[k]
		for i := p.diagonal[k] + 1; i < p.starts[k+1]; i++ {
			x -= values[i] * work[p.columns[i]]
		}
		work[k] = x * values[p.diagonal[k]]
		b[p.order[k]] = work[k]
	}
}

func (f *LU[T]) factorDense(shift T, jacobian []float64) (singular int) {
	p, n := f.pattern, f.pattern.size
	if f.isDense = true; f.dense == nil {
		f.dense, f.swaps = make([]T, n*n), make([]int, n)
	}
	a := f.dense
	clear(a)
	for i, e := range p.entries {
		a[e.Row*n+e.Column] = f.convert(-jacobian[i])
	}
	for i := range p.differential {
		a[i*n+i] += shift
	}
	for k := range n {
		best := k
		for i := k + 1; i < n; i++ {
			if f.size(a[i*n+k]) > f.size(a[best*n+k]) {
				best = i
			}
		}
		if !(f.size(a[best*n+k]) > 0) {
			return k
		}
		f.swaps[k] = best
		for j := range n {
			a[k*n+j], a[best*n+j] = a[best*n+j], a[k*n+j]
		}
		for i := k + 1; i < n; i++ {
			if a[i*n+k] == 0 {
				continue
			}
			a[i*n+k] /= a[k*n+k]
			for j := k + 1; j < n; j++ {
				a[i*n+j] -= a[i*n+k] * a[k*n+j]
			}
		}
	}
	return -1
}

func (f *LU[T]) solveDense(b []T) {
	a, n := f.dense, f.pattern.size
	for k, other := range f.swaps {
		b[k], b[other] = b[other], b[k]
		for j := range k {
			b[k] -= a[k*n+j] * b[j]
		}
	}
	for k := n - 1; k >= 0; k-- {
		for j := k + 1; j < n; j++ {
			b[k] -= a[k*n+j] * b[j]
		}
		b[k] /= a[k*n+k]
	}
}
