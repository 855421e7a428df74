package record

import (
	"math"
	"math/rand/v2"
	"strconv"
	"strings"
	"testing"
)

func TestNumbersLookLikeJavaFloats(t *testing.T) {
	for x, want := range map[float64]string{
		0: "0.0", -0.07: "-0.07", 0.001: "0.001", 9999999: "9999999.0", 1e-5: "1.0E-5", 9.999e-4: "9.999E-4", 1e7: "1.0E7",
		1.0 / 3: "0.33333334", -2.5e-12: "-2.5E-12", 1.5e100: "1.5E100", math.Inf(-1): "-Infinity", math.NaN(): "NaN",
	} {
		if got := string(appendSingle(nil, x)); got != want {
			t.Errorf("%v: got %s, want %s", x, got, want)
		}
	}
}

func TestPlainNumbersHaveTheShortestDigits(t *testing.T) {
	check := func(x float32) {
		want := strconv.FormatFloat(float64(x), 'f', -1, 32)
		if !strings.Contains(want, ".") {
			want += ".0"
		}
		if got := string(appendSingle(nil, float64(x))); got != want {
			t.Fatalf("got %s, want %s", got, want)
		}
	}
	for bits := math.Float32bits(1e-3) + 0xff; bits < math.Float32bits(1e7); bits += 499 {
		check(math.Float32frombits(bits))
		check(-math.Float32frombits(bits &^ 0xff)) // these can lie halfway between two decimals
	}
	for i := 100; i < 100_000; i++ {
		check(float32(float64(i) * 1e-5))
	}
}

func TestDoublesHaveTheShortestDigits(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	for range 200_000 {
		x, power := math.Ldexp(1+r.Float64(), r.IntN(110)-50), math.Pow10(r.IntN(30)-15)
		short := math.Float64frombits(math.Float64bits(x) &^ (1<<r.IntN(53) - 1)) // these can lie halfway between two decimals
		for _, x := range []float64{x, -short, float64(r.IntN(1000)) * power, math.Nextafter(power, 0), math.Nextafter(power, 1e30)} {
			if got, want := string(appendDouble(nil, x)), strconv.FormatFloat(x, 'g', -1, 64); got != want {
				t.Fatalf("got %s, want %s", got, want)
			}
		}
	}
}

func BenchmarkNumbers(b *testing.B) {
	for name, write := range map[string]func([]byte, float64) []byte{
		"single": appendSingle, "double": appendDouble,
		"strconv": func(out []byte, x float64) []byte { return strconv.AppendFloat(out, x, 'g', -1, 64) },
	} {
		b.Run(name, func(b *testing.B) {
			for out, x := make([]byte, 0, 32), 0.01; b.Loop(); x += 1.234567e-7 {
				write(out, x)
			}
		})
	}
}
