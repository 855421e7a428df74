package draw

import (
	"math"
	"slices"
	"testing"
)

func TestMoments(t *testing.T) {
	const n = 40_000
	tested := map[string]bool{}
	for _, c := range []struct {
		name           string
		parameters     []float64
		mean, variance float64
	}{
		{"uniform", []float64{-1, 5}, 2, 3},
		{"normal", []float64{3, 4}, 3, 4},
		{"logNormal", []float64{1, 0.09}, math.Exp(1.045), (math.Exp(0.09) - 1) * math.Exp(2.09)},
		{"exponential", []float64{4}, 0.25, 0.0625},
		{"gamma", []float64{3, 2}, 6, 12},
		{"gamma", []float64{0.5, 2}, 1, 2},
		{"weibull", []float64{2, 3}, 1.5 * math.Sqrt(math.Pi), 9 * (1 - math.Pi/4)},
		{"pareto", []float64{20, 2}, 40.0 / 19, 80.0 / (19 * 19 * 18)},
		{"beta", []float64{2, 6}, 0.25, 12.0 / (64 * 9)},
		{"chiSquare", []float64{5}, 5, 10},
		{"f", []float64{8, 30}, 30.0 / 28, 2 * 900 * 36.0 / (8 * 784 * 26)},
		{"laplace", []float64{1, 2}, 1, 8},
		{"logistic", []float64{1, 2}, 1, 4 * math.Pi * math.Pi / 3},
		{"poisson", []float64{3}, 3, 3},
		{"poisson", []float64{500}, 500, 500},
		{"bernoulli", []float64{0.2}, 0.2, 0.16},
		{"geometric", []float64{0.25}, 3, 12},
		{"binomial", []float64{10, 0.3}, 3, 2.1},
		{"binomial", []float64{1000, 0.3}, 300, 210},
		{"negativeBinomial", []float64{4, 0.2}, 1, 1.25},
		{"hypergeometric", []float64{50, 20, 10}, 4, 2.4 * 40 / 49},
	} {
		d, s := Named(c.name), New(1, c.name)
		var sum, squares float64
		for range n {
			x := d.Sample(s, c.parameters) - c.mean
			sum, squares = sum+x, squares+x*x
		}
		if tested[c.name] = true; !d.Valid(c.parameters) || math.Abs(sum/n) > 4*math.Sqrt(c.variance/n) || math.Abs(squares/n/c.variance-1) > 0.07 {
			t.Errorf("%s%v: the mean is %g and the variance %g, not %g and %g", c.name, c.parameters, c.mean+sum/n, squares/n, c.mean, c.variance)
		}
	}
	// Cauchy's has no moments, but quartiles one scale from its location.
	s, sample := New(1, "cauchy"), make([]float64, n)
	for i := range sample {
		sample[i] = Named("cauchy").Sample(s, []float64{1, 2})
	}
	if slices.Sort(sample); math.Abs(sample[n/4]+1) > 0.1 || math.Abs(sample[3*n/4]-3) > 0.1 {
		t.Errorf("the quartiles of cauchy are %g and %g", sample[n/4], sample[3*n/4])
	}
	if len(tested)+1 != len(Names()) {
		t.Error("some distribution is not tested")
	}
}
