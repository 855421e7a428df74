package fixedstep

import (
	"math"
	"slices"
	"sort"

	"lemshub/core/internal/kernel"
)

// exclusive reports whether a task must have a round to itself: its lanes meet, or what it sets off reaches
// beyond the queue and its own lanes' blocks.
func (t task) exclusive() bool {
	alone := t.stage.send != nil || t.stage.kernel != nil && !t.stage.kernel.Divisible()
	eachStage(t.stage.then, func(st *stage) {
		alone = alone || st.send != nil && (st.send.immediate() || len(st.send.links) > 0 ||
			slices.ContainsFunc(st.send.fans, func(f *fan) bool { return f.from != noColumn }))
	})
	return alone
}

// eachAccess visits the columns that a task uses, with the elements.
func (t task) eachAccess(visit func(c kernel.Column, access kernel.Access, lo, hi int)) {
	lo, hi := t.lo, t.hi
	if _, byCell := t.stage.solver.(*cableSolver); byCell {
		lo, hi = 0, math.MaxInt
	}
	eachStage([]stage{*t.stage}, func(st *stage) {
		if st.kernel != nil {
			st.kernel.EachAccess(t.lo, t.hi, visit)
		} else if st.solver != nil {
			st.solver.eachAccess(func(c kernel.Column, access kernel.Access) { visit(c, access, lo, hi) })
		}
	})
}

// sortIntoRounds puts each task in the first round after all that it must follow.
func sortIntoRounds(tasks []task) (rounds [][]task) {
	reads, writes := map[kernel.Column]usage{}, map[kernel.Column]usage{}
	floor, lastBlocks := 0, 0
	for _, t := range tasks {
		at := floor
		t.eachAccess(func(c kernel.Column, access kernel.Access, lo, hi int) {
			if at = max(at, writes[c].free(lo, hi)); access == kernel.Writes {
				at = max(at, reads[c].free(lo, hi))
			}
		})
		if t.exclusive() {
			at, floor = len(rounds), len(rounds)+1
		} else if t.stage.then != nil {
			at = max(at, lastBlocks)
			lastBlocks = at
		}
		t.eachAccess(func(c kernel.Column, access kernel.Access, lo, hi int) {
			if access == kernel.Writes {
				writes[c] = writes[c].with(at, lo, hi)
			} else {
				reads[c] = reads[c].with(at, lo, hi)
			}
		})
		if at == len(rounds) {
			rounds = append(rounds, nil)
		}
		rounds[at] = append(rounds[at], t)
	}
	return rounds
}

// usage tells when a column's reads, or its writes, are over. Its spans are apart, and in order.
type usage []span

// span is the elements lo to hi, with the first round in which they are free.
type span struct{ lo, hi, free int }

// within gives the spans that have some of the elements lo to hi.
func (u usage) within(lo, hi int) (first, end int) {
	first = sort.Search(len(u), func(i int) bool { return u[i].hi > lo })
	return first, sort.Search(len(u), func(i int) bool { return u[i].lo >= hi })
}

func (u usage) free(lo, hi int) (round int) {
	if lo == hi {
		return 0
	}
	first, end := u.within(lo, hi)
	for _, s := range u[first:end] {
		round = max(round, s.free)
	}
	return round
}

// with adds a use of the elements lo to hi in a round.
func (u usage) with(round, lo, hi int) usage {
	if lo == hi {
		return u
	}
	first, end := u.within(lo, hi)
	spans := []span{{lo, hi, max(round+1, u.free(lo, hi))}}
	if first < end && u[first].lo < lo {
		spans = slices.Insert(spans, 0, span{u[first].lo, lo, u[first].free})
	}
	if first < end && u[end-1].hi > hi {
		spans = append(spans, span{hi, u[end-1].hi, u[end-1].free})
	}
	return slices.Replace(u, first, end, spans...)
}
