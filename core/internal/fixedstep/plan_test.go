package fixedstep

import (
	"math/rand/v2"
	"slices"
	"testing"
	"time"

	"lemshub/core/internal/kernel"
)

// copier stands for work that reads one column and writes another, in a microsecond a lane.
type copier struct{ from, to kernel.Column }

func (copier) solve(*kernel.Machine, *worker, int, int) {}
func (copier) duration(lanes int) time.Duration         { return time.Duration(lanes) * time.Microsecond }

func (c copier) eachAccess(visit func(kernel.Column, kernel.Access)) {
	visit(c.from, kernel.Reads)
	visit(c.to, kernel.Writes)
}

// chunked has some stages run for one chunk of 100 lanes after another.
func chunked(chunks int, stages ...copier) (tasks []task) {
	for k := range chunks {
		for _, c := range stages {
			tasks = append(tasks, task{&stage{solver: c}, 100 * k, 100 * (k + 1)})
		}
	}
	return tasks
}

func TestManyShortTasksAreSharedEvenly(t *testing.T) {
	tasks := chunked(9, copier{1, 2})
	for thread, share := range divide(tasks, 2, totalDuration(tasks)) {
		lanes := 0
		for _, p := range share {
			lanes += p.hi - p.lo
		}
		if lanes < 449 || lanes > 451 {
			t.Errorf("thread %d has %d of 900 lanes", thread, lanes)
		}
	}
}

func TestChunksDoNotWaitForOneAnother(t *testing.T) {
	var sizes []int
	for _, round := range sortIntoRounds(chunked(5, copier{1, 2}, copier{2, 1}, copier{1, 2})) {
		sizes = append(sizes, len(round))
	}
	if !slices.Equal(sizes, []int{5, 5, 5}) {
		t.Errorf("the rounds have %v tasks, want a round of 5 for each stage", sizes)
	}
}

func TestNoElementIsFreeBeforeItsUsesAreOver(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 200 {
		var u usage
		free := make([]int, 40)
		for range 30 {
			lo, round := random.IntN(len(free)), random.IntN(20)
			hi := min(lo+random.IntN(8), len(free))
			u = u.with(round, lo, hi)
			for i := range free {
				if lo <= i && i < hi {
					free[i] = max(free[i], round+1)
				}
				if got := u.free(i, i+1); got < free[i] || free[i] == 0 && got != 0 {
					t.Fatalf("element %d is free in round %d, but its last use ends before round %d", i, got, free[i])
				}
			}
		}
	}
}
