package verify

import (
	"math"

	"lemshub/core/system"
)

// Verdict is the judgement on one target.
type Verdict string

// The verdicts. Only a comparison that ran can agree.
const (
	Agrees      Verdict = "agrees"
	Disagrees   Verdict = "disagrees"
	Undecided   Verdict = "undecided"
	Refused     Verdict = "refused"
	ToolMissing Verdict = "tool missing"
)

// Basis tells what a verdict rests on.
type Basis string

// The bases of Agrees and Disagrees, and then those of Undecided.
const (
	Direct     Basis = "direct"     // the export as it is
	Refinement Basis = "refinement" // where finer runs lead
	Statistics Basis = "statistics" // runs with several seeds
	Shape      Basis = "shape"      // the rows or columns of an output file

	Random      Basis = "random"       // statistics cannot decide
	Sensitive   Basis = "sensitive"    // the model is chaotic, or nearly
	Unsettled   Basis = "unsettled"    // the finest run still moves
	Time        Basis = "time"         // the budget is spent
	Failed      Basis = "failed"       // the export or its tool ended in an error
	ToolLimit   Basis = "tool limit"   // the tool lacks something that its language has
	NoReference Basis = "no reference" // our own simulator gave no result
)

// Outcome is what was found for one target. Times are in seconds.
type Outcome struct {
	Target  string  `json:"target"`
	Verdict Verdict `json:"verdict"`
	Basis   Basis   `json:"basis,omitempty"`
	Reason  string  `json:"reason"`
	Seconds float64 `json:"seconds"`
	// Runs are the compared runs: the export as it is, and then ever finer ones.
	Runs   []Run    `json:"runs,omitempty"`
	Series []Series `json:"series,omitempty"`

	trace []curve // of the first run, by column
}

// Run is one run of an export.
type Run struct {
	Step  float64 `json:"step"`
	Error float64 `json:"error"` // the greatest of any series, before its horizon
}

// Series is a column of a data file, or the events of one source.
type Series struct {
	File   string `json:"file"`
	Name   string `json:"name"`
	Events bool   `json:"events,omitempty"`
	Random bool   `json:"random,omitempty"` // it depends on the seed
	// Horizon is the time up to which a random or sensitive series is compared point by point.
	Horizon *float64 `json:"horizon,omitempty"`
	// Exported is the comparison of the first run, and Refined that of the last, if there are several.
	Exported Comparison  `json:"exported"`
	Refined  *Comparison `json:"refined,omitempty"`
}

// Comparison is one series of one run beside the reference's.
type Comparison struct {
	Error   float64  `json:"error"`             // as a share of the range, allowing for a small shift in time
	PartsAt *float64 `json:"partsAt,omitempty"` // the first time at which the error is beyond the tolerance
	Spikes  *Spikes  `json:"spikes,omitempty"`
}

// Spikes compares events, or a column's rises through a threshold.
type Spikes struct {
	Threshold *float64  `json:"threshold,omitempty"`
	Reference []float64 `json:"reference"`
	Target    []float64 `json:"target"`
	Shift     float64   `json:"shift"` // the greatest difference between times that are paired in order
}

func nameSeries(sys *system.System) []Series {
	var all []Series
	for _, file := range sys.Experiment.DataFiles {
		for _, column := range file.Columns {
			all = append(all, Series{File: file.Name, Name: column.Path})
		}
	}
	for _, file := range sys.Experiment.EventFiles {
		for _, source := range file.Sources {
			all = append(all, Series{File: file.Name, Name: source.Path, Events: true})
		}
	}
	return all
}

// describe puts the latest level into the outcome.
func (t *trial) describe(l *level) {
	if t.Series == nil {
		t.Series = nameSeries(t.ref.sys)
	}
	t.Runs[0].Error, t.Runs[len(t.Runs)-1].Error = t.worst(t.first), t.worst(l)
	for i := range t.Series {
		s := &t.Series[i]
		s.Random = t.random != nil && t.random[i]
		if t.horizon[i] < stretches {
			s.Horizon = new(l.run.length * float64(t.horizon[i]) / stretches)
		}
		if l == t.first {
			s.Exported = l.compare(i)
		} else {
			s.Refined = new(l.compare(i))
		}
	}
}

func (l *level) compare(series int) Comparison {
	p := &l.errors[series]
	c := Comparison{Error: p.within(0, stretches)}
	if finite(p.parts) {
		c.PartsAt = new(p.parts)
	}
	spikes := &Spikes{
		Reference: append([]float64{}, l.gauge.spikesIn(l.gauge.recording, series)...),
		Target:    append([]float64{}, l.gauge.spikesIn(l.run, series)...),
	}
	if series < len(l.run.columns) {
		if len(spikes.Reference)+len(spikes.Target) == 0 {
			return c
		}
		spikes.Threshold = new(l.gauge.shapes[series].threshold)
	}
	for i := range min(len(spikes.Reference), len(spikes.Target)) {
		spikes.Shift = max(spikes.Shift, math.Abs(spikes.Reference[i]-spikes.Target[i]))
	}
	c.Spikes = spikes
	return c
}
