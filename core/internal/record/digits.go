package record

import (
	"encoding/binary"
	"math/bits"
)

// Writing numbers can take longer than computing them. For the usual sizes, exact arithmetic in 128 bits gives
// strconv's digits in under half its time.

// maxShift keeps the powers of five within 63 bits.
const maxShift = 89

var powersOfFive = func() (powers [28]uint64) {
	powers[0] = 1
	for i := 1; i < len(powers); i++ {
		powers[i] = 5 * powers[i-1]
	}
	return powers
}()

// digitBuffer has room for the 17 digits of a double, and zeros before them.
type digitBuffer [24]byte

// shortest gives the fewest digits that identify fraction|1<<width over 2^shift, and how many stand before the point.
// It declines extreme sizes, and the powers of two, whose neighbours are not equally far.
func (b *digitBuffer) shortest(fraction uint64, width, shift int) (digits []byte, point int) {
	if fraction == 0 || shift < 0 || shift > maxShift {
		return nil, 0
	}
	// With so many decimals, from 1 to 10 numbers of the last place round to the value.
	decimals := (shift*1233 + 4095) >> 12 // shift * log10(2), rounded up
	halfGap, scale := powersOfFive[decimals], uint(shift-decimals+1)%64
	high, low := bits.Mul64(2*(fraction|1<<width), halfGap)
	whole, rest := high<<(-scale%64)|low>>scale, low&(1<<scale-1)
	lowest, highest := whole+uint64(int64(rest-halfGap)>>scale)+1, whole+(rest+halfGap)>>scale
	n, nearest := highest-highest%10, whole+(rest+1<<scale>>1-1+whole&1)>>scale // of two, the even one
	if n < lowest {                                                             // none is shorter
		n = nearest
	}

	const zeros = 0x3030303030303030
	top, middle, bottom := uint64(0), n/1e8<<56, eightDigits(n%1e8)
	if n >= 1e9 {
		top, middle = n/1e16<<56, eightDigits(n/1e8%1e8)
	}
	binary.LittleEndian.PutUint64(b[0:], top|zeros)
	binary.LittleEndian.PutUint64(b[8:], middle|zeros)
	binary.LittleEndian.PutUint64(b[16:], bottom|zeros)
	first, end := 7, 24-bits.LeadingZeros64(bottom)/8
	if bottom == 0 {
		end -= bits.LeadingZeros64(middle) / 8
	}
	if top == 0 {
		if first = 8 + bits.TrailingZeros64(middle)/8; middle == 0 {
			first += bits.TrailingZeros64(bottom) / 8
		}
	}
	return b[first:end], len(b) - first - decimals
}

// eightDigits puts each digit of n in a byte, the first lowest. It divides all parts of the word at once.
func eightDigits(n uint64) uint64 {
	fours := n/1e4 | n%1e4<<32
	hundreds := fours * 10486 >> 20 & 0x7F0000007F
	twos := hundreds | (fours-100*hundreds)<<16
	tens := twos * 103 >> 10 & 0x000F000F000F000F
	return tens | (twos-10*tens)<<8
}

// appendPlain writes digits without an exponent. A whole number gets the ending.
func appendPlain(out []byte, negative bool, digits []byte, point int, ending string) []byte {
	if negative {
		out = append(out, '-')
	}
	switch {
	case point <= 0:
		return append(append(out, "0.000"...)[:len(out)+2-point], digits...)
	case point < len(digits):
		return append(append(append(out, digits[:point]...), '.'), digits[point:]...)
	}
	return append(append(append(out, digits...), "000000"[:point-len(digits)]...), ending...)
}
