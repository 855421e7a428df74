// Package decimal brings computed times back to the decimal numbers that a model means.
package decimal

import "strconv"

// Tidy rounds to 15 digits, so that three steps of 0.1 end at 0.3.
func Tidy(t float64) float64 {
	var buffer [32]byte
	rounded, _ := strconv.ParseFloat(string(strconv.AppendFloat(buffer[:0], t, 'e', 14, 64)), 64)
	return rounded
}
