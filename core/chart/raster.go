package chart

import (
	"cmp"
	"fmt"
	"path"

	"lemshub/core/internal/picture"
	"lemshub/core/system"
)

const (
	// mostRows is about the pixels down a tall raster. Further sources share rows.
	mostRows = 400
	// namedRows is the number of sources up to which each has its path beside it.
	namedRows = 10
)

// raster keeps the first event in each row and slot of time, which hides any others.
type raster struct {
	file   *system.EventFile
	length float64
	free   []float64 // for each row, when its last mark's slot ends
	marks  []mark
	events int
}

type mark struct {
	source int
	time   float64
}

func newRaster(file *system.EventFile, length float64) *raster {
	return &raster{file: file, length: length, free: make([]float64, min(len(file.Sources), mostRows))}
}

func (r *raster) add(source int, t float64) {
	r.events++
	if row := source * len(r.free) / len(r.file.Sources); t >= r.free[row] {
		r.free[row], r.marks = t+r.length/slots, append(r.marks, mark{source, t})
	}
}

func (r *raster) axes(timeSize float64) axes {
	sources := r.file.Sources
	n := float64(max(len(sources), 1))
	a := axes{title: fmt.Sprintf("Events in %s: %d", path.Base(r.file.Name), r.events), y: span{-0.5, n - 0.5}, height: min(12+16*n, 200)}
	seriesOf := map[*system.Population]int{}
	for _, source := range sources {
		if _, seen := seriesOf[source.Population]; !seen {
			pen := picture.Pen{Colour: picture.Palette(len(a.series)), Width: 1}
			seriesOf[source.Population], a.series = len(a.series), append(a.series, series{pen: pen})
			if origin := source.Population.Origin; origin != nil && n > namedRows {
				a.legend = append(a.legend, picture.Key{Name: cmp.Or(origin.ID, origin.Type.Name), Pen: pen})
			}
		}
	}
	reach := max(0.35, 0.5*n/a.height) // a mark is at least a point high
	for _, m := range r.marks {
		s, x, y := &a.series[seriesOf[sources[m.source].Population]], m.time/timeSize, float64(m.source)
		s.lines = append(s.lines, []picture.Point{{X: x, Y: y - reach}, {X: x, Y: y + reach}})
	}
	if n > namedRows {
		a.yLabel = "source, in the file's order"
		return a
	}
	for i, source := range sources {
		a.yTicks = append(a.yTicks, tick{float64(i), picture.Label.Fit(source.Path, 110)})
	}
	return a
}
