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
	invert  func(T) T
	values  []T // the diagonal holds reciprocals
	work    []T

	isDense bool
	dense   []T
	swaps   []int
}

// NewReal prepares to factor real matrices.
func NewReal(p *Pattern) *LU[float64] {
	return newLU(p, func(x float64) float64 { return x }, math.Abs, func(x float64) float64 { return 1 / x })
}

// NewComplex prepares to factor matrices with a complex shift.
func NewComplex(p *Pattern) *LU[complex128] {
	return newLU(p, func(x float64) complex128 { return complex(x, 0) }, func(x complex128) float64 { return math.Abs(real(x)) + math.Abs(imag(x)) }, reciprocal)
}

// reciprocal leaves only extreme sizes to the division of complex numbers, which is slow.
func reciprocal(z complex128) complex128 {
	if square := real(z)*real(z) + imag(z)*imag(z); square > 1e-300 && square < 1e300 {
		return complex(real(z)/square, -imag(z)/square)
	}
	return 1 / z
}

func newLU[T Number](p *Pattern, convert func(float64) T, size func(T) float64, invert func(T) T) *LU[T] {
	return &LU[T]{pattern: p, convert: convert, size: size, invert: invert, values: make([]T, len(p.columns)), work: make([]T, p.size)}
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
		row, columns := values[start:end], p.columns[start:end]
		for i, column := range columns {
			work[column] = row[i]
		}
		for _, pivot := range p.columns[start:diagonal] {
			from, run, to := p.diagonal[pivot], p.runs[pivot], p.starts[pivot+1]
			factor := work[pivot] * values[from]
			if work[pivot] = factor; factor == 0 {
				continue
			}
			scattered := values[from+1 : run]
			for i, column := range p.columns[from+1 : run] {
				work[column] -= factor * scattered[i]
			}
			if run < to {
				subtract(work[p.columns[run]:], factor, values[run:to])
			}
		}
		for i, column := range columns {
			row[i] = work[column]
		}
		if !(f.size(values[diagonal]) > 1e-13*before) {
			if p.size > maxDense {
				return int(variable)
			}
			return f.factorDense(shift, jacobian)
		}
		values[diagonal] = f.invert(values[diagonal])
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
		from, to := p.starts[k], p.diagonal[k]
		work[k] = lessProducts(b[variable], values[from:to], p.columns[from:to], work)
	}
	for k := p.size - 1; k >= 0; k-- {
		from, to := p.diagonal[k]+1, p.starts[k+1]
		work[k] = lessProducts(work[k], values[from:to], p.columns[from:to], work) * values[from-1]
		b[p.order[k]] = work[k]
	}
}

func lessProducts[T Number](x T, row []T, columns []int32, vector []T) T {
	for i, column := range columns[:len(row)] {
		x -= row[i] * vector[column]
	}
	return x
}

// subtract takes a multiple of a row from the start of another. Inlined, its loop would run out of registers.
//
//go:noinline
func subtract[T Number](from []T, factor T, row []T) {
	for len(row) >= 4 && len(from) >= 4 {
		from[0] -= factor * row[0]
		from[1] -= factor * row[1]
		from[2] -= factor * row[2]
		from[3] -= factor * row[3]
		from, row = from[4:], row[4:]
	}
	for i, x := range row {
		from[i] -= factor * x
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
			subtract(a[i*n+k+1:], a[i*n+k], a[k*n+k+1:(k+1)*n])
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
