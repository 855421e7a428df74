package fixedstep

import (
	"slices"
	"testing"
)

func TestAnEventSentDuringADrainHoldsUpNoneThatIsDue(t *testing.T) {
	var q queue
	var got []float64
	q.add(1, delivery{value: 1})
	q.add(3, delivery{value: 3})
	for _, want := range [][]float64{{1, 3}, {1, 3, 2}} {
		q.drain(4, func(d delivery) {
			if got = append(got, d.value); d.value == 1 {
				q.add(2, delivery{value: 2})
			}
		})
		if !slices.Equal(got, want) {
			t.Errorf("delivered %v, want %v", got, want)
		}
	}
}
