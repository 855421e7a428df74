package verify

import (
	"cmp"
	"errors"
	"slices"

	"lemshub/core/chart"
)

// mostPanels is the number of series that a plot shows.
const mostPanels = 12

type curve struct{ x, y []float64 }

// thin keeps of a run what a plot can show.
func thin(r *recording) []curve {
	curves := make([]curve, 0, r.series())
	for _, column := range r.columns {
		x, y := chart.Thin(r.interval, column)
		curves = append(curves, curve{x, y})
	}
	for _, times := range r.events { // as a running count
		c := curve{[]float64{0}, []float64{0}}
		for i, t := range times {
			c.x, c.y = append(c.x, t, t), append(c.y, float64(i), float64(i+1))
		}
		curves = append(curves, curve{append(c.x, r.length), append(c.y, float64(len(times)))})
	}
	return curves
}

// Plot draws each series of the reference with that of every target, as exported, over it. Of many series it
// takes those with the greatest errors. The name's ending gives the format, as for chart.Save.
func (r *Report) Plot(path string) error {
	if r.reference.first == nil {
		return errors.New("there is nothing to plot, since no comparison ran")
	}
	series, reference := nameSeries(r.reference.sys), thin(r.reference.first.recording)
	worst, chosen := make([]float64, len(series)), make([]int, len(series))
	for i := range series {
		chosen[i] = i
		for _, o := range r.Outcomes {
			if o.trace != nil {
				worst[i] = max(worst[i], o.Series[i].Exported.Error)
			}
		}
	}
	slices.SortStableFunc(chosen, func(a, b int) int { return cmp.Compare(worst[b], worst[a]) })

	var panels []chart.Panel
	for _, i := range slices.Sorted(slices.Values(chosen[:min(len(chosen), mostPanels)])) {
		panel := chart.Panel{Title: series[i].Name, Lines: []chart.Line{{Name: "reference", X: reference[i].x, Y: reference[i].y, Backdrop: true}}}
		if series[i].Events {
			panel.Title += ": events so far"
		}
		for _, o := range r.Outcomes {
			if o.trace != nil {
				panel.Lines = append(panel.Lines, chart.Line{Name: o.Target + ": " + o.label(), X: o.trace[i].x, Y: o.trace[i].y})
			}
		}
		panels = append(panels, panel)
	}
	return chart.Save(path, panels)
}
