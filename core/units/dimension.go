// Package units holds dimensions, units and the reading of quantities.
package units

import (
	"strconv"
	"strings"
)

// Dimension is the exponents of mass, length, time, current, temperature, amount and luminous intensity.
// The zero Dimension is that of a pure number.
type Dimension struct{ M, L, T, I, K, N, J int }

// Time is the dimension of t.
var Time = Dimension{T: 1}

// IsNone reports whether d is the dimension of a pure number.
func (d Dimension) IsNone() bool { return d == Dimension{} }

// Times is the dimension of a product.
func (d Dimension) Times(o Dimension) Dimension {
	return Dimension{d.M + o.M, d.L + o.L, d.T + o.T, d.I + o.I, d.K + o.K, d.N + o.N, d.J + o.J}
}

// Over is the dimension of a quotient.
func (d Dimension) Over(o Dimension) Dimension {
	return Dimension{d.M - o.M, d.L - o.L, d.T - o.T, d.I - o.I, d.K - o.K, d.N - o.N, d.J - o.J}
}

// Pow is the dimension of a power. It fails if an exponent would not be whole.
func (d Dimension) Pow(power float64) (result Dimension, whole bool) {
	whole = true
	scale := func(exponent int) int {
		if exponent == 0 {
			return 0
		}
		product := float64(exponent) * power
		whole = whole && product == float64(int32(product))
		return int(product)
	}
	result = Dimension{scale(d.M), scale(d.L), scale(d.T), scale(d.I), scale(d.K), scale(d.N), scale(d.J)}
	return result, whole
}

// Exponents lists the exponents in the order of the fields.
func (d Dimension) Exponents() [7]int { return [7]int{d.M, d.L, d.T, d.I, d.K, d.N, d.J} }

// String gives the SI base units, as in "kg m^2 s^-3 A^-1", or "none".
func (d Dimension) String() string {
	symbols := [7]string{"kg", "m", "s", "A", "K", "mol", "cd"}
	var parts []string
	for i, exponent := range d.Exponents() {
		if exponent == 1 {
			parts = append(parts, symbols[i])
		} else if exponent != 0 {
			parts = append(parts, symbols[i]+"^"+strconv.Itoa(exponent))
		}
	}
	if parts == nil {
		return None
	}
	return strings.Join(parts, " ")
}
