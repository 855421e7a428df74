package verify

import (
	"math"
	"math/rand/v2"
	"testing"
)

func TestTheSearchOfAGraphFindsWhatTryingEverySegmentDoes(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for length := 1; length < 300; length++ {
		rows := make([]float64, length)
		for i := range rows {
			rows[i] = math.Sin(float64(i)/9) + random.Float64()/10
		}
		rows[random.IntN(length)] = math.NaN()
		g := newGraph(rows, 2, 0.003)
		x, row, want := 3*random.Float64()-1.5, random.IntN(length), 0.9
		for start := range length - 1 {
			if d := g.toSegment(x, row, start); d < want {
				want = d
			}
		}
		if got := g.nearest(x, row, 0.9, 0); math.Abs(got-want) > 1e-15 {
			t.Fatalf("%d rows: the distance is %g, want %g", length, got, want)
		}
	}
}
