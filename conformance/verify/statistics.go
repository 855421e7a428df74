package verify

import (
	"cmp"
	"context"
	"math"
	"slices"
)

const (
	referenceSeeds, mostTargetSeeds = 16, 8
	// margin is the share by which a statistic may differ.
	margin = 0.1
	// A statistic agrees if it is inside the margin by this many standard errors, and disagrees if it is outside by
	// that many. With 15 degrees of freedom, chance reaches them once in 200 and once in 1,000,000 times.
	toAgree, toDisagree = 3, 7.5
)

// statistic is one number that describes a series in a run.
type statistic struct {
	series int
	name   string
	value  float64
	scale  float64 // what the margin is a share of
	grain  float64 // the least spread to assume
}

// ensemble is the reference's runs with other seeds.
type ensemble struct {
	random  []bool        // by series
	samples [][]statistic // by run
}

func (g *gauge) statistics(r *recording) []statistic {
	var all []statistic
	for i := range g.series() {
		if i < len(r.columns) {
			mean, spread := moments(r.columns[i])
			grain := tolerance * g.shapes[i].scale
			scale := max(spread, 10*grain/margin)
			all = append(all, statistic{i, "mean", mean, scale, grain}, statistic{i, "standard deviation", spread, scale, grain})
		} else {
			count := float64(len(g.spikesIn(r, i)))
			all = append(all, statistic{i, "number of events", count, count, 0.5})
		}
	}
	return all
}

func moments(values []float64) (mean, spread float64) {
	for _, x := range values {
		mean += x / float64(len(values))
	}
	for _, x := range values {
		spread += (x - mean) * (x - mean) / float64(max(len(values)-1, 1))
	}
	return mean, math.Sqrt(spread)
}

// sample prefers a fixed step. It is far quicker where random events abound, and it repeats to the last digit
// whatever the seed does not reach.
func (r *reference) sample(ctx context.Context, g grid) (*ensemble, error) {
	var err error
	for _, method := range slices.Backward(referenceMethods(r.sys)) {
		if r.ensemble == nil {
			r.ensemble, err = r.sampleBy(ctx, method, g)
		}
	}
	return r.ensemble, err
}

func (r *reference) sampleBy(ctx context.Context, method string, g grid) (*ensemble, error) {
	e, own := &ensemble{random: make([]bool, r.first.series())}, r.own(method, g)
	var first *recording
	for seed := 1; seed <= referenceSeeds; seed++ {
		// These seeds are not the target's, whose stream may be ours.
		run, err := r.run(ctx, method, variant(r.sys, own.factor, -seed), own.stride, 0)
		if err != nil {
			return nil, err
		}
		first = cmp.Or(first, run)
		for i := range e.random {
			e.random[i] = e.random[i] || !r.first.alike(first, run, i)
		}
		e.samples = append(e.samples, r.first.statistics(run))
	}
	return e, nil
}

// alike reports whether two runs have the same series, well within the tolerance and with no shift.
func (g *gauge) alike(a, b *recording, series int) bool {
	within := func(scale float64) func(x, y float64) bool {
		return func(x, y float64) bool { return gap(x, y) <= scale*tolerance/10 }
	}
	if k := series - len(a.columns); k >= 0 {
		return slices.EqualFunc(a.events[k], b.events[k], within(g.timeScale))
	}
	return slices.EqualFunc(a.columns[series], b.columns[series], within(g.shapes[series].scale))
}

// findRandomSeries takes the series that depend on the seed out of the comparison point by point.
func (t *trial) findRandomSeries(ctx context.Context) error {
	e, err := t.ref.sample(ctx, t.first.grid)
	if err != nil || !slices.Contains(e.random, true) {
		return err
	}
	t.random = e.random
	for i, random := range e.random {
		if random {
			t.horizon[i] = 0
		}
	}
	return nil
}

// weighing is what the runs so far say of the statistics of the random series.
type weighing struct {
	open      int  // statistics that are not shown to be inside the margin
	hopeless  bool // one of them varies too much ever to be
	suspect   bool // one of them lies outside, if not surely
	outside   *statistic
	got, want float64
}

func (t *trial) weigh(samples [][]statistic) weighing {
	reference := t.ref.ensemble.samples
	across := func(runs [][]statistic, k int, field func(statistic) float64) (mean, spread float64) {
		values := make([]float64, len(runs))
		for i, run := range runs {
			values[i] = field(run[k])
		}
		return moments(values)
	}
	value := func(s statistic) float64 { return s.value }
	var w weighing
	for k, s := range reference[0] {
		if !t.random[s.series] {
			continue
		}
		want, spread := across(reference, k, value)
		got, ownSpread := across(samples, k, value)
		scale, _ := across(reference, k, func(s statistic) float64 { return s.scale })
		standardError := func(runs int) float64 {
			return max(spread, ownSpread, s.grain) * math.Sqrt(1/float64(len(reference))+1/float64(runs))
		}
		difference, allowed := math.Abs(got-want), margin*scale
		if !(difference+toAgree*standardError(len(samples)) <= allowed) {
			w.open++
			w.hopeless = w.hopeless || !(toAgree*standardError(mostTargetSeeds) <= allowed)
		}
		w.suspect = w.suspect || difference-toAgree*standardError(len(samples)) > allowed
		if difference-toDisagree*standardError(len(samples)) > allowed && w.outside == nil {
			w.outside, w.got, w.want = &s, got, want
		}
	}
	return w
}

// compareStatistics runs the target with more seeds for as long as they may decide.
func (t *trial) compareStatistics(ctx context.Context) error {
	random := 0
	for _, r := range t.random {
		if r {
			random++
		}
	}
	const others = "%d of %d series depend on the seed, and any others agree; "
	gauge := t.ref.first
	samples := [][]statistic{gauge.statistics(t.first.run)}
	for {
		// One run cannot show the spread of a skewed statistic, so a disagreement takes three.
		switch w := t.weigh(samples); {
		case w.outside != nil && len(samples) >= 3:
			t.conclude(Disagrees, Statistics, "the %s of %s is %.4g over %d seeds, but %.4g over %d in the reference",
				w.outside.name, t.Series[w.outside.series].Name, w.got, len(samples), w.want, referenceSeeds)
			return nil
		case w.open == 0:
			t.conclude(Agrees, Statistics, others+"their means, deviations and event counts are within %g%% (runs of the target: %d)",
				random, len(t.random), 100*margin, len(samples))
			return nil
		case w.hopeless && !w.suspect || len(samples) == mostTargetSeeds:
			t.conclude(Undecided, Random, others+"their statistics show no fault, but vary too much to be matched within %g%%",
				random, len(t.random), 100*margin)
			if w.suspect {
				t.conclude(Undecided, Random, others+"their statistics look different, but vary too much to be sure", random, len(t.random))
			}
			return nil
		}
		run, err := t.produce(ctx, variant(t.ref.sys, 1, mostRuns+len(samples)), t.first.stride)
		if err != nil {
			return err
		}
		samples = append(samples, gauge.statistics(run))
	}
}
