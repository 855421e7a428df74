package verify

import "math"

// leafSegments is how many segments, each from a row to the next, are tried one by one.
const leafSegments = 8

// graph finds the point of a column's line that is nearest to another point. Runs that have parted are far from
// each other on each of millions of rows, so it keeps the range of values in each half, quarter and so on.
type graph struct {
	rows          []float64
	scale, perRow float64      // what a value is divided by; the distance that one row counts for
	ranges        [][2]float64 // of node i, whose halves are the nodes 2i and 2i+1
	found         int          // the segment that was nearest last time, which is mostly near enough for the next row
}

func newGraph(rows []float64, scale, perRow float64) *graph {
	g := &graph{rows: rows, scale: scale, perRow: perRow, ranges: make([][2]float64, 4*(len(rows)/leafSegments+1))}
	g.measure(1, 0, len(rows)-1)
	return g
}

func (g *graph) measure(node, first, last int) [2]float64 {
	span := [2]float64{math.Inf(1), math.Inf(-1)}
	if last-first <= leafSegments {
		for _, x := range g.rows[first : last+1] {
			if !math.IsNaN(x) {
				span = [2]float64{min(span[0], x), max(span[1], x)}
			}
		}
	} else {
		a, b := g.measure(2*node, first, (first+last)/2), g.measure(2*node+1, (first+last)/2, last)
		span = [2]float64{min(a[0], b[0]), max(a[1], b[1])}
	}
	g.ranges[node] = span
	return span
}

// nearest returns the distance from a value at a row to the graph, as the larger of those in value and in time, if
// that is less than best. It may stop at any distance that is small enough.
func (g *graph) nearest(x float64, row int, best, enough float64) float64 {
	try := func(first, last int) {
		for start := first; start < last; start++ {
			if d := g.toSegment(x, row, start); d < best && math.Abs(float64(start-row))*g.perRow < 1 {
				best, g.found = d, start
			}
		}
	}
	try(g.found, min(g.found+2, len(g.rows)-1))
	var search func(node, first, last int)
	search = func(node, first, last int) {
		shift := float64(max(first-row, row-last, 0)) * g.perRow
		if best <= enough || shift >= min(best, 1) || max(g.ranges[node][0]-x, x-g.ranges[node][1])/g.scale >= best {
			return
		}
		switch middle := (first + last) / 2; {
		case last-first <= leafSegments:
			try(first, last)
		case row < middle:
			search(2*node, first, middle)
			search(2*node+1, middle, last)
		default:
			search(2*node+1, middle, last)
			search(2*node, first, middle)
		}
	}
	search(1, 0, len(g.rows)-1)
	return best
}

// toSegment returns the distance from a value at a row to the segment that starts at another.
func (g *graph) toSegment(x float64, row, start int) float64 {
	near, far := start, start+1
	if start < row {
		near, far = far, near
	}
	shift := math.Abs(float64(near-row)) * g.perRow
	from, to := (g.rows[near]-x)/g.scale, (g.rows[far]-x)/g.scale
	if from < 0 {
		from, to = -from, -to
	}
	// Along the segment the shift grows; the best point is where it meets the falling difference.
	share := 0.0
	if to < from {
		share = max(0, min(1, (from-shift)/(from-to+g.perRow)))
	}
	return max(math.Abs(from+share*(to-from)), shift+share*g.perRow)
}
