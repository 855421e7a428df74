package verify

import (
	"math"
	"slices"
)

const (
	// tolerance is the distance within which two runs are the same.
	tolerance = 1e-3
	// stretches is the number of equal parts of a run, in each of which distances are taken apart, so that the
	// error at a spike cannot hide a fault elsewhere.
	stretches = 100
	// farthest is the distance of a value from one that is not finite, and the most that any counts for.
	farthest = 1e9
	// astray is the distance from which a run has left the reference for good.
	astray = 10
	// fineRows is the number of rows from which a jump may come a row early or late without counting.
	fineRows = 1000
)

// profile is how far apart two runs are in one series.
type profile struct {
	in    [stretches]float64
	parts float64 // the first time at which they are beyond the tolerance; +Inf if there is none
}

func (p *profile) note(stretch int, t, distance float64) {
	p.in[stretch] = max(p.in[stretch], min(distance, farthest))
	if distance > tolerance {
		p.parts = min(p.parts, t)
	}
}

// within returns the greatest distance from one stretch up to, but not in, another.
func (p *profile) within(from, to int) float64 {
	worst := 0.0
	for _, distance := range p.in[max(from, 0):min(to, stretches)] {
		worst = max(worst, distance)
	}
	return worst
}

// reaches returns the first stretch in which the distance is beyond a bound, or else their number.
func (p *profile) reaches(bound float64) int {
	if i := slices.IndexFunc(p.in[:], func(distance float64) bool { return distance > bound }); i >= 0 {
		return i
	}
	return stretches
}

func (g *gauge) stretchAt(t float64) int {
	if g.length == 0 {
		return 0
	}
	return int(max(0, min(t/g.length*stretches, stretches-1)))
}

// distances compares two runs, series by series. A column counts up to the row at which the first run goes astray:
// what follows is overflow, which would drown the evidence of how it began.
func (g *gauge) distances(a, b *recording) []profile {
	profiles := make([]profile, g.series())
	for i := range profiles {
		p := &profiles[i]
		p.parts = math.Inf(1)
		if k := i - len(g.columns); k >= 0 {
			g.eventDistances(p, a.events[k], b.events[k])
			continue
		}
		s, rows := &g.shapes[i], len(g.columns[i])
		for row, x := range a.columns[i] {
			if gap(x, g.columns[i][row]) > astray*s.scale && gap(a.columns[i][min(row+2, rows-1)], g.columns[i][min(row+2, rows-1)]) > astray*s.scale {
				rows = row + 1
				break
			}
		}
		g.columnDistances(p, s, a.columns[i], b.columns[i], rows)
		if s.sharp {
			g.columnDistances(p, s, b.columns[i], a.columns[i], rows)
		}
		if rows < len(g.columns[i]) {
			last := g.stretchAt(float64(rows-1) * g.interval)
			for stretch := last + 1; stretch < stretches; stretch++ {
				p.in[stretch] = p.in[last]
			}
		}
	}
	return profiles
}

// gap is the size of a difference, in which values that are not finite equal only their like.
func gap(x, y float64) float64 {
	switch d := math.Abs(x - y); {
	case !math.IsNaN(d):
		return d
	case x == y || math.IsNaN(x) && math.IsNaN(y):
		return 0
	}
	return math.Inf(1)
}

// eventDistances pairs events in order. One without a partner may have it just after the run's end.
func (g *gauge) eventDistances(p *profile, a, b []float64) {
	if len(a) < len(b) {
		a, b = b, a
	}
	for i, t := range a {
		other := g.length
		if i < len(b) {
			other = b[i]
		}
		first := min(t, other)
		p.note(g.stretchAt(first), first, math.Abs(t-other)/g.timeScale)
	}
}

// columnDistances notes how far each of a's first rows is from b: from the same row or, in a sharp column, from the
// nearest point of its graph.
func (g *gauge) columnDistances(p *profile, s *shape, a, b []float64, rows int) {
	var beside map[int]float64
	var other *graph
	if s.sharp {
		beside, other = g.jumpDistances(s, a, b), newGraph(b, s.scale, g.interval/g.timeScale)
	}
	for row, x := range a[:rows] {
		t := float64(row) * g.interval
		stretch, distance := g.stretchAt(t), gap(x, b[row])/s.scale
		known := p.in[stretch] // a smaller distance changes nothing, so it need not be exact
		if t < p.parts {
			known = min(known, tolerance)
		}
		if distance <= known {
			continue
		}
		if s.sharp && finite(x) {
			if d, ok := beside[row]; ok {
				distance = min(distance, d)
			}
			distance = other.nearest(x, row, distance, known)
		}
		p.note(stretch, t, distance)
	}
}

// jumpDistances pairs each jump of a with the nearest of b, and gives the distances of the rows on its two sides.
// Their values depend on where between the rows the jump fell, so they may differ by about a row's change.
func (g *gauge) jumpDistances(s *shape, a, b []float64) map[int]float64 {
	distances, others := map[int]float64{}, jumpsOf(b, s.scale)
	if len(a) <= fineRows || len(others) == 0 {
		return nil
	}
	for _, jump := range jumpsOf(a, s.scale) {
		i, _ := slices.BinarySearch(others, jump)
		if i == len(others) || i > 0 && jump-others[i-1] < others[i]-jump {
			i--
		}
		other := others[i]
		for side, outwards := range [2]int{-1, 1} {
			slack := 1.5 * max(math.Abs(change(a, jump+outwards)), math.Abs(change(b, other+outwards)))
			if excess := gap(a[jump+side], b[other+side]) - slack; finite(excess) {
				distances[jump+side] = max(excess/s.scale, float64(max(jump-other, other-jump)-1)*g.interval/g.timeScale, 0)
			}
		}
	}
	return distances
}
