package record

import (
	"bytes"
	"math"
	"strconv"
)

// appendDouble writes the shortest digits that identify x.
func appendDouble(out []byte, x float64) []byte {
	if math.IsNaN(x) || math.IsInf(x, 0) {
		return appendSingle(out, x)
	}
	return strconv.AppendFloat(out, x, 'g', -1, 64)
}

// appendSingle writes x as Java writes a float: the shortest digits that identify it, plainly from 0.001 up to
// ten million and as 1.0E-5 otherwise. A finite value beyond single precision keeps all its digits instead.
func appendSingle(out []byte, x float64) []byte {
	single := float64(float32(x))
	size := math.Abs(single)
	switch {
	case math.IsNaN(x):
		return append(out, "NaN"...)
	case math.IsInf(x, 1):
		return append(out, "Infinity"...)
	case math.IsInf(x, -1):
		return append(out, "-Infinity"...)
	case math.IsInf(single, 0):
		return appendScientific(out, x, 64)
	case size != 0 && (size < 1e-3 || size >= 1e7):
		return appendScientific(out, single, 32)
	}
	if text, ok := appendPlain(out, float32(x)); ok {
		return text
	}
	start := len(out)
	out = strconv.AppendFloat(out, single, 'f', -1, 32)
	if bytes.IndexByte(out[start:], '.') < 0 {
		out = append(out, ".0"...)
	}
	return out
}

var powersOfTen = [...]uint64{1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10}

// appendPlain is a short cut for sizes from 0.001 up to ten million, as times and potentials have. There the digits
// come from exact arithmetic in 64 bits. It declines 0 and powers of two, whose neighbours are not equally far.
func appendPlain(out []byte, x float32) ([]byte, bool) {
	bits := math.Float32bits(x)
	fraction := uint64(bits & (1<<23 - 1))
	if fraction == 0 {
		return out, false
	}
	// x is mantissa / 2^shift. With so many decimals, from 1 to 10 numbers of the last place round to x.
	mantissa, shift := fraction|1<<23, 150-bits>>23&0xff
	decimals := (shift*1233 + 4095) >> 12 // shift * log10(2), rounded up
	unit := powersOfTen[decimals]
	middle := 2 * mantissa * unit
	lowest, highest := (middle-unit)>>(shift+1)+1, (middle+unit)>>(shift+1)
	digits := highest - highest%10
	if digits < lowest { // none is shorter, so take the nearest, and of two the even one
		digits = (middle + 1<<shift - 1 + middle>>(shift+1)&1) >> (shift + 1)
	}
	if decimals == 0 {
		digits, decimals = 10*digits, 1
	}
	for decimals > 1 && digits%10 == 0 {
		digits, decimals = digits/10, decimals-1
	}
	var buffer [16]byte
	at := len(buffer)
	for range decimals {
		at--
		buffer[at], digits = '0'+byte(digits%10), digits/10
	}
	at--
	buffer[at] = '.'
	for more := true; more; more = digits > 0 {
		at--
		buffer[at], digits = '0'+byte(digits%10), digits/10
	}
	if x < 0 {
		at--
		buffer[at] = '-'
	}
	return append(out, buffer[at:]...), true
}

func appendScientific(out []byte, x float64, bits int) []byte {
	var buffer [32]byte
	digits, exponent, _ := bytes.Cut(strconv.AppendFloat(buffer[:0], x, 'e', -1, bits), []byte{'e'})
	out = append(out, digits...)
	if bytes.IndexByte(digits, '.') < 0 {
		out = append(out, ".0"...)
	}
	out = append(out, 'E')
	if exponent[0] == '-' {
		out = append(out, '-')
	}
	if exponent[1] == '0' {
		return append(out, exponent[2:]...)
	}
	return append(out, exponent[1:]...)
}
