// Package elementary has the exponential, the logarithm and the power. They are written with operations that vector
// units have, so that machine code can repeat them bit for bit, and they give the same result on every processor
// that has a fused multiply-add.
package elementary

import (
	"math"
	"runtime"

	"golang.org/x/sys/cpu"
)

// The numbers that package native needs to repeat the functions.
const (
	// Ln2High has 40 bits, so that its product with any exponent is exact.
	Ln2High = 0x1.62e42fefa2p-1
	Ln2Low  = 0x1.9ef35793c7673p-41
	// Adding Rounder leaves the nearest whole number, plus twice the exponent's bias, in the lowest bits.
	Rounder = 0x1.8p52 + 2*1023
	// Beyond these the exponential is 0 or infinite.
	ExpLowest, ExpHighest = -746, 710
	// PowReach bounds the logarithm of a power that is computed here; package math takes the others.
	PowReach       = 700
	SmallestNormal = 0x1p-1022
	// MaxSmallPower is the largest whole exponent that is multiplied out.
	MaxSmallPower = 8

	OneBits      = 0x3ff0000000000000
	SqrtHalfBits = 0x3fe6a09e667f3bcd
)

// The coefficients of two Chebyshev fits, lowest power first.
var (
	// ExpSeries is (exp(r) - 1 - r) / r² for |r| <= ln(2)/2.
	ExpSeries = [...]float64{
		0.5000000000000001, 0.16666666666666669, 0.04166666666662413, 0.008333333333330062, 0.0013888888917213717,
		0.00019841269863053618, 2.4801521295954376e-05, 2.7557268459997064e-06, 2.7620088445409746e-07, 2.510038549551032e-08,
	}
	// LogSeries is (2 atanh(s) - 2s) / s³ as a function of s², for |s| <= 0.1716.
	LogSeries = [...]float64{
		0.6666666666666666, 0.40000000000000885, 0.28571428570799784, 0.22222222392581045, 0.18181795547521137,
		0.15386244737621665, 0.13268638369266825, 0.13088034850927555,
	}
)

// Without the instruction, math.FMA is a hundred times slower, and package math's functions are used instead.
var fused = runtime.GOARCH != "amd64" || cpu.X86.HasFMA

// Exp is the exponential, to within one unit in the last place.
func Exp(x float64) float64 {
	if !fused || !(x >= ExpLowest && x <= ExpHighest) {
		return math.Exp(x)
	}
	return scaledSeries(reduce(x))
}

// reduce splits x into r + k ln(2), and gives k as Rounder leaves it.
func reduce(x float64) (r, rounded float64) {
	rounded = math.FMA(x, math.Log2E, Rounder)
	k := rounded - Rounder
	return math.FMA(k, -Ln2Low, math.FMA(k, -Ln2High, x)), rounded
}

func scaledSeries(r, rounded float64) float64 {
	c, square := &ExpSeries, float64(r*r)
	even := math.FMA(math.FMA(math.FMA(math.FMA(c[8], square, c[6]), square, c[4]), square, c[2]), square, c[0])
	odd := math.FMA(math.FMA(math.FMA(math.FMA(c[9], square, c[7]), square, c[5]), square, c[3]), square, c[1])
	series := math.FMA(math.FMA(odd, r, even), square, r) + 1
	// Two factors reach the results that overflow or are subnormal.
	k := math.Float64bits(rounded)
	return float64(float64(series*math.Float64frombits(k>>1<<52)) * math.Float64frombits((k-k>>1)<<52))
}

func ordinary(x float64) bool { return fused && x >= SmallestNormal && x <= math.MaxFloat64 }

// Log is the natural logarithm, to within one unit in the last place.
func Log(x float64) float64 {
	switch {
	case ordinary(x):
		high, _ := longLog(x)
		return high
	case x > 0 && x < SmallestNormal:
		return Log(x*0x1p54) - 54*math.Ln2
	}
	return math.Log(x)
}

// longLog gives the logarithm as a sum of two numbers, from x = 2^k (1 + s) / (1 - s).
func longLog(x float64) (high, low float64) {
	exponent := (math.Float64bits(x) + (OneBits - SqrtHalfBits)) >> 52
	k, m := float64(int(exponent)-1023), math.Float64frombits(math.Float64bits(x)+OneBits-exponent<<52)
	above, below := m-1, m+1
	s := above / below
	rest := math.FMA(-s, m-(below-1), math.FMA(-s, below, above))
	rest = math.FMA(-rest, s, rest) // twice what s lacks
	square, series := float64(s*s), LogSeries[len(LogSeries)-1]
	for i := len(LogSeries) - 2; i >= 0; i-- {
		series = math.FMA(series, square, LogSeries[i])
	}
	whole, twice := float64(k*Ln2High), s+s
	sum := whole + twice
	tail := math.FMA(math.FMA(series, s, rest), square, math.FMA(k, Ln2Low, rest)+(whole-sum+twice))
	high = sum + tail
	return high, sum - high + tail
}

// Pow is x to the power y, with the special cases of math.Pow.
func Pow(x, y float64) float64 {
	whole := math.Ceil(y) == y
	switch {
	case whole && y >= 2 && y <= MaxSmallPower:
		return smallPower(x, int(y))
	case y == -1:
		return 1 / x
	case whole || y == 0.5 || !ordinary(x):
		return math.Pow(x, y)
	}
	high, low := longLog(x)
	product := float64(y * high)
	if !(math.Abs(product) <= PowReach) {
		return math.Pow(x, y)
	}
	r, rounded := reduce(product)
	return scaledSeries(r+math.FMA(y, low, math.FMA(y, high, -product)), rounded)
}

// smallPower rounds once, as a correctly rounded pow does and math.Pow does not: chaotic models follow jLEMS
// only if these agree to the last bit.
func smallPower(x float64, n int) float64 {
	high := float64(x * x)
	if n == 2 {
		return high
	}
	low := math.FMA(x, x, -high)
	for range n - 2 {
		product := float64(high * x)
		high, low = product, math.FMA(low, x, math.FMA(high, x, -product))
	}
	if sum := high + low; !math.IsNaN(sum) && high != 0 {
		return sum
	}
	return high
}
