package adaptive

import "math"

// tableau is the three-stage Radau IIA method: collocation at c1, c2 and 1, of order 5, L-stable and stiffly accurate.
// Newton's iteration is carried out in the eigenvectors of the method's matrix, where it falls apart into one
// real and one complex system of the model's size (Hairer and Wanner, Solving Ordinary Differential Equations II, IV.8).
type tableau struct {
	nodes [3]float64
	// The inverse of the matrix has one real eigenvalue and a complex pair.
	realRoot            float64
	complexRoot         complex128
	realRight, realLeft [3]float64
	pairRight, pairLeft [3]complex128
	// powers[k][i] is the coefficient of θ^(k+1) in the polynomial that is 1 at node i, and 0 at the others and at 0.
	powers [3][3]float64
}

func newTableau() *tableau {
	r := math.Sqrt(6)
	t := &tableau{nodes: [3]float64{(4 - r) / 10, (4 + r) / 10, 1}}
	for i, c := range t.nodes {
		p, q := t.nodes[(i+1)%3], t.nodes[(i+2)%3]
		scale := 1 / (c * (c - p) * (c - q))
		t.powers[0][i], t.powers[1][i], t.powers[2][i] = p*q*scale, -(p+q)*scale, scale
	}
	// Row j of the inverse gives the slope at node j from the stage values.
	var inverse [3][3]complex128
	for j, c := range t.nodes {
		for i := range 3 {
			inverse[j][i] = complex(t.powers[0][i]+c*(2*t.powers[1][i]+3*c*t.powers[2][i]), 0)
		}
	}
	// The roots of z³ - 9z² + 36z - 60, the denominator of the method's stability function.
	u, v := math.Cbrt(9), math.Cbrt(3)
	t.realRoot, t.complexRoot = 3+u-v, complex(3-(u-v)/2, math.Sqrt(3)*(u+v)/2)
	t.pairRight, t.pairLeft = eigenvectors(inverse, t.complexRoot)
	right, left := eigenvectors(inverse, complex(t.realRoot, 0))
	for i := range 3 {
		t.realRight[i], t.realLeft[i] = real(right[i]), real(left[i])
	}
	return t
}

// eigenvectors returns a right one that ends in 1, and the left one whose product with it is 1.
func eigenvectors(m [3][3]complex128, root complex128) (right, left [3]complex128) {
	for i := range 3 {
		m[i][i] -= root
	}
	cross := func(a, b [3]complex128) [3]complex128 {
		return [3]complex128{a[1]*b[2] - a[2]*b[1], a[2]*b[0] - a[0]*b[2], a[0]*b[1] - a[1]*b[0]}
	}
	right = cross(m[0], m[1])
	left = cross([3]complex128{m[0][0], m[1][0], m[2][0]}, [3]complex128{m[0][1], m[1][1], m[2][1]})
	var product complex128
	for i := range 3 {
		right[i] /= right[2]
		product += right[i] * left[i]
	}
	for i := range 3 {
		left[i] /= product
	}
	return right, left
}

// weights gives the share of each stage in the collocation polynomial at θ, and in its derivative by θ.
func (t *tableau) weights(theta float64) (value, slope [3]float64) {
	for i := range 3 {
		a, b, c := t.powers[0][i], t.powers[1][i], t.powers[2][i]
		value[i], slope[i] = theta*(a+theta*(b+theta*c)), a+theta*(2*b+3*theta*c)
	}
	if theta == 1 {
		value = [3]float64{0, 0, 1}
	}
	return value, slope
}

// arc is the solution over one step: start plus a cubic through the three stages.
type arc struct {
	t, h   float64
	start  []float64
	stages [3][]float64 // less the start
}

func newArc(n int) *arc {
	return &arc{start: make([]float64, n), stages: [3][]float64{make([]float64, n), make([]float64, n), make([]float64, n)}}
}

// combine sums the stages with weights.
func (a *arc) combine(out []float64, w [3]float64) {
	z0, z1, z2, w0, w1, w2 := a.stages[0][:len(out)], a.stages[1][:len(out)], a.stages[2][:len(out)], w[0], w[1], w[2]
	for i := range out {
		out[i] = w0*z0[i] + w1*z1[i] + w2*z2[i]
	}
}

// at gives the solution where the stages have these weights.
func (a *arc) at(out []float64, w [3]float64) {
	a.combine(out, w)
	for i, y := range a.start[:len(out)] {
		out[i] += y
	}
}
