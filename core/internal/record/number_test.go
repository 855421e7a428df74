package record

import (
	"math"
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
