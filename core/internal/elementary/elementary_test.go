package elementary

import (
	"math"
	"math/big"
	"math/rand/v2"
	"testing"
)

func long(x float64) *big.Float { return big.NewFloat(x).SetPrec(200) }

// longExp sums the Taylor series at x / 2^16, and squares it back.
func longExp(x *big.Float) *big.Float {
	small, sum, term := long(0).SetMantExp(x, -16), long(1), long(1)
	for n := 1.0; n < 20; n++ {
		sum.Add(sum, term.Quo(term.Mul(term, small), long(n)))
	}
	for range 16 {
		sum.Mul(sum, sum)
	}
	return sum
}

// longLn takes one step of Newton's method from package math's value.
func longLn(x float64) *big.Float {
	guess := long(math.Log(x))
	ratio := long(0).Quo(long(x), longExp(guess))
	return guess.Add(guess, ratio.Sub(ratio, long(1)))
}

func unitsOff(got float64, want *big.Float) float64 {
	off, _ := long(0).Quo(long(0).Sub(long(got), want), long(math.Nextafter(math.Abs(got), math.Inf(1))-math.Abs(got))).Float64()
	return math.Abs(off)
}

func TestAccuracy(t *testing.T) {
	if !fused {
		t.Skip("package math's functions are used on this processor")
	}
	r := rand.New(rand.NewPCG(1, 2))
	var exp, log, pow float64
	for i := range 4000 {
		reach := []float64{0.01, 1, 20, 700}[i%4]
		x := reach * (2*r.Float64() - 1)
		exp = max(exp, unitsOff(Exp(x), longExp(long(x))), unitsOff(Exp(-745+reach/20), longExp(long(-745+reach/20))))
		base := math.Exp(x) * (1 + r.Float64()/100)
		log = max(log, unitsOff(Log(base), longLn(base)))
		y := min(10, 700/reach) * (r.Float64() - 0.5)
		pow = max(pow, unitsOff(Pow(base, y), longExp(long(0).Mul(long(y), longLn(base)))))
	}
	t.Logf("units in the last place: exp %.2f, log %.2f, pow %.2f", exp, log, pow)
	if exp > 1 || log > 0.6 || pow > 1.2 {
		t.Error("too far off")
	}
}

func TestSpecialValuesAreThoseOfPackageMath(t *testing.T) {
	values := []float64{0, math.Copysign(0, -1), 1, -1, 2, -2, 3, 0.5, -0.5, 2.5, 1e300, -1e300, 709.9, -746.5, math.Inf(1), math.Inf(-1), math.NaN()}
	check := func(name string, x, y, got, want float64) {
		if math.Float64bits(got) != math.Float64bits(want) && !(math.IsNaN(got) && math.IsNaN(want)) && !(math.Abs(got/want-1) < 1e-12) {
			t.Errorf("%s of %v, %v is %v, want %v", name, x, y, got, want)
		}
	}
	for _, x := range values {
		check("exp", x, 0, Exp(x), math.Exp(x))
		check("log", x, 0, Log(x), math.Log(x))
		for _, y := range values {
			check("pow", x, y, Pow(x, y), math.Pow(x, y))
		}
	}
	check("log", 0x1p-1070, 0, Log(0x1p-1070), -1070*math.Ln2)
}
