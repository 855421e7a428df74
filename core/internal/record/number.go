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
	var buffer digitBuffer
	bits := math.Float64bits(x)
	switch digits, point := buffer.shortest(bits&(1<<52-1), 52, 1075-int(bits>>52&0x7ff)); {
	case digits == nil || point > 6:
		return strconv.AppendFloat(out, x, 'g', -1, 64)
	case point < -3:
		exponent := byte(1 - point)
		return append(appendPlain(out, x < 0, digits, 1, ""), 'e', '-', '0'+exponent/10, '0'+exponent%10)
	default:
		return appendPlain(out, x < 0, digits, point, "")
	}
}

// appendSingle writes x as Java writes a float: the shortest digits that identify it, plainly from 0.001 up to
// ten million and as 1.0E-5 otherwise. A finite value beyond single precision keeps all its digits instead.
func appendSingle(out []byte, x float64) []byte {
	bits := math.Float32bits(float32(x))
	if size := bits &^ (1 << 31); size >= math.Float32bits(1e-3) && size < math.Float32bits(1e7) {
		var buffer digitBuffer
		if digits, point := buffer.shortest(uint64(size&(1<<23-1)), 23, 150-int(size>>23)); digits != nil {
			return appendPlain(out, x < 0, digits, point, ".0")
		}
	}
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
	start := len(out)
	out = strconv.AppendFloat(out, single, 'f', -1, 32)
	if bytes.IndexByte(out[start:], '.') < 0 {
		out = append(out, ".0"...)
	}
	return out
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
