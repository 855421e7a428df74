// Package decimal brings computed times back to the decimal numbers that a model means.
package decimal

import (
	"math"
	"strconv"
)

// Tidy rounds to 15 digits, so that three steps of 0.1 end at 0.3.
func Tidy(t float64) float64 {
	// With an exact power of ten, and a product far from a tie, two roundings give what the digits would.
	_, binary := math.Frexp(t)
	if decimals := 14 - (binary-1)*1233>>12; decimals >= 1 && decimals <= 22 { // 1233/4096 is log10(2)
		power := math.Pow10(decimals)
		if t*power >= 1e15 {
			power /= 10
		}
		scaled := t * power
		if whole := math.RoundToEven(scaled); scaled >= 1e14 && math.Abs(scaled-whole) < 0.3 {
			return whole / power
		}
	}
	var buffer [32]byte
	rounded, _ := strconv.ParseFloat(string(strconv.AppendFloat(buffer[:0], t, 'e', 14, 64)), 64)
	return rounded
}
