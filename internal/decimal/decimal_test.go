package decimal

import (
	"math"
	"math/rand/v2"
	"strconv"
	"testing"
)

func TestTidyKeepsFifteenDigits(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	for range 20_000 {
		power := math.Pow10(r.IntN(40) - 20)
		for _, x := range []float64{r.NormFloat64() * power, float64(r.IntN(1e6)) * power, math.Nextafter(power, 0), power, 0, math.Inf(1)} {
			if want, _ := strconv.ParseFloat(strconv.FormatFloat(x, 'e', 14, 64), 64); Tidy(x) != want {
				t.Fatalf("%v became %v, want %v", x, Tidy(x), want)
			}
		}
	}
}
