// Package sparse solves the linear systems of implicit methods: (shift*M - J) x = b, where J is a sparse Jacobian
// and M is diagonal, with ones for differential variables and zeros for algebraic ones.
package sparse

import (
	"container/heap"
	"maps"
	"slices"
)

// Entry is the place of one element of J.
type Entry struct{ Row, Column int }

// Pattern is an order of elimination, with the places that it fills.
type Pattern struct {
	size         int
	differential int // the first rows, in which M is 1
	entries      []Entry

	order    []int32 // the variable that is eliminated at each step
	starts   []int32 // row k, in that order, has the elements starts[k] to starts[k+1]
	columns  []int32 // ascending within a row
	diagonal []int32
	runs     []int32 // where the neighbouring columns begin in which a row ends, if they are many; else its end
	places   []int32 // of each entry
}

// Analyse chooses an order by minimum degree, which leaves a tree, such as a cell with its gates, without fill.
func Analyse(size, differential int, entries []Entry) *Pattern {
	p := &Pattern{size: size, differential: differential, entries: entries}
	later := p.eliminate()
	rank := make([]int32, size)
	for k, variable := range p.order {
		rank[variable] = int32(k)
	}
	// The order comes from the symmetric pattern; the rows take only what elimination really fills.
	rows := make([][]int32, size)
	for _, e := range entries {
		rows[rank[e.Row]] = append(rows[rank[e.Row]], rank[e.Column])
	}
	earlier := make([][]int32, size)
	for k, neighbours := range later {
		for _, variable := range neighbours {
			earlier[rank[variable]] = append(earlier[rank[variable]], int32(k))
		}
	}
	present := slices.Repeat([]int32{-1}, size)
	p.starts = []int32{0}
	for k := range int32(size) {
		var row []int32
		add := func(columns ...int32) {
			for _, column := range columns {
				if present[column] != k {
					present[column], row = k, append(row, column)
				}
			}
		}
		add(append(rows[k], k)...)
		for _, pivot := range earlier[k] {
			if present[pivot] == k {
				add(p.columns[p.diagonal[pivot]+1 : p.starts[pivot+1]]...)
			}
		}
		slices.Sort(row)
		p.diagonal = append(p.diagonal, p.starts[k]+int32(slices.Index(row, k)))
		p.columns = append(p.columns, row...)
		p.starts = append(p.starts, int32(len(p.columns)))
		p.runs = append(p.runs, p.finalRun(k))
	}
	for _, e := range entries {
		start, end := p.starts[rank[e.Row]], p.starts[rank[e.Row]+1]
		offset, _ := slices.BinarySearch(p.columns[start:end], rank[e.Column])
		p.places = append(p.places, start+int32(offset))
	}
	return p
}

// finalRun finds where a row is dense, as the last ones are once elimination has filled them.
func (p *Pattern) finalRun(k int32) int32 {
	const shortest = 8
	end := p.starts[k+1]
	run := end - 1
	for run > p.diagonal[k]+1 && p.columns[run-1] == p.columns[run]-1 {
		run--
	}
	if end-run < shortest {
		return end
	}
	return run
}

// Effort is how many solutions cost as much as one factorisation.
func (p *Pattern) Effort() float64 {
	products := 0
	for k, diagonal := range p.diagonal {
		for _, pivot := range p.columns[p.starts[k]:diagonal] {
			products += int(p.starts[pivot+1] - p.diagonal[pivot])
		}
	}
	return float64(products) / float64(max(len(p.columns), 1))
}

// eliminate sets the order, and returns for each step the neighbours that are still to come.
func (p *Pattern) eliminate() [][]int32 {
	neighbours := make([]map[int32]bool, p.size)
	for i := range neighbours {
		neighbours[i] = map[int32]bool{}
	}
	for _, e := range p.entries {
		if e.Row != e.Column {
			neighbours[e.Row][int32(e.Column)], neighbours[e.Column][int32(e.Row)] = true, true
		}
	}
	var waiting candidates
	for i := range neighbours {
		heap.Push(&waiting, candidate{len(neighbours[i]), int32(i)})
	}
	var later [][]int32
	for len(waiting) > 0 {
		next := heap.Pop(&waiting).(candidate)
		if neighbours[next.variable] == nil || len(neighbours[next.variable]) != next.degree {
			continue
		}
		around := slices.Sorted(maps.Keys(neighbours[next.variable]))
		neighbours[next.variable] = nil
		p.order, later = append(p.order, next.variable), append(later, around)
		for _, a := range around {
			delete(neighbours[a], next.variable)
			for _, b := range around {
				if a != b {
					neighbours[a][b] = true
				}
			}
			heap.Push(&waiting, candidate{len(neighbours[a]), a})
		}
	}
	return later
}

type candidate struct {
	degree   int
	variable int32
}

type candidates []candidate

func (c candidates) Len() int      { return len(c) }
func (c candidates) Swap(i, j int) { c[i], c[j] = c[j], c[i] }
func (c *candidates) Push(x any)   { *c = append(*c, x.(candidate)) }

func (c candidates) Less(i, j int) bool {
	return c[i].degree < c[j].degree || c[i].degree == c[j].degree && c[i].variable < c[j].variable
}

func (c *candidates) Pop() any {
	last := (*c)[len(*c)-1]
	*c = (*c)[:len(*c)-1]
	return last
}
