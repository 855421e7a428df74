package draw

import (
	"maps"
	"math"
	"slices"
)

// Distribution is a family of distributions, with UncertML's parameters.
type Distribution struct {
	Parameters []string
	Needs      string // what Valid asks of them, in words
	Valid      func(p []float64) bool
	Sample     func(s *Stream, p []float64) float64
}

// Named returns a distribution, or nil.
func Named(name string) *Distribution { return distributions[name] }

// Names lists the distributions.
func Names() []string { return slices.Sorted(maps.Keys(distributions)) }

// maxCount bounds a number of trials.
const maxCount = 1e9

func isCount(x float64) bool       { return x >= 0 && x <= maxCount && x == math.Floor(x) }
func isProbability(x float64) bool { return x >= 0 && x <= 1 }

// positive makes a distribution whose parameters must all be positive.
func positive(sample func(*Stream, []float64) float64, parameters ...string) *Distribution {
	return &Distribution{parameters, "positive numbers", func(p []float64) bool { return slices.Min(p) > 0 }, sample}
}

// shifted makes a distribution of a location and a scale from its standard form.
func shifted(standard func(u float64) float64) *Distribution {
	return &Distribution{
		[]string{"location", "scale"}, "a positive scale", func(p []float64) bool { return p[1] > 0 },
		func(s *Stream, p []float64) float64 { return p[0] + p[1]*standard(s.Uniform()) },
	}
}

func normal(s *Stream, p []float64) float64 { return p[0] + math.Sqrt(p[1])*s.normal() }

var distributions = map[string]*Distribution{
	"uniform": {
		[]string{"minimum", "maximum"}, "a minimum that is not above the maximum", func(p []float64) bool { return p[0] <= p[1] },
		func(s *Stream, p []float64) float64 { return p[0] + (p[1]-p[0])*s.Uniform() },
	},
	"normal": {[]string{"mean", "variance"}, "a variance that is not negative", func(p []float64) bool { return p[1] >= 0 }, normal},
	"logNormal": {
		[]string{"logScale", "shape"}, "a shape that is not negative", func(p []float64) bool { return p[1] >= 0 },
		func(s *Stream, p []float64) float64 { return math.Exp(normal(s, p)) },
	},
	"exponential": positive(func(s *Stream, p []float64) float64 { return s.exponential() / p[0] }, "rate"),
	"gamma":       positive(func(s *Stream, p []float64) float64 { return s.gamma(p[0]) * p[1] }, "shape", "scale"),
	"weibull":     positive(func(s *Stream, p []float64) float64 { return math.Pow(s.exponential(), 1/p[0]) * p[1] }, "shape", "scale"),
	"pareto":      positive(func(s *Stream, p []float64) float64 { return math.Exp(s.exponential()/p[0]) * p[1] }, "shape", "scale"),
	"beta":        positive(func(s *Stream, p []float64) float64 { return s.beta(p[0], p[1]) }, "alpha", "beta"),
	"chiSquare":   positive(func(s *Stream, p []float64) float64 { return 2 * s.gamma(p[0]/2) }, "degreesOfFreedom"),
	"f": positive(func(s *Stream, p []float64) float64 { return s.gamma(p[0]/2) / p[0] / (s.gamma(p[1]/2) / p[1]) },
		"numerator", "denominator"),
	"cauchy":   shifted(func(u float64) float64 { return math.Tan(math.Pi * (u - 0.5)) }),
	"laplace":  shifted(func(u float64) float64 { return math.Copysign(math.Log(2*min(u, 1-u)), u-0.5) }),
	"logistic": shifted(func(u float64) float64 { return math.Log(u / (1 - u)) }),
	"poisson": {
		[]string{"rate"}, "a rate that is not negative", func(p []float64) bool { return p[0] >= 0 },
		func(s *Stream, p []float64) float64 { return s.poisson(p[0]) },
	},
	"bernoulli": {
		[]string{"probability"}, "a probability from 0 to 1", func(p []float64) bool { return isProbability(p[0]) },
		func(s *Stream, p []float64) float64 { return s.binomial(1, p[0]) },
	},
	"geometric": {
		[]string{"probability"}, "a probability above 0, up to 1", func(p []float64) bool { return p[0] > 0 && p[0] <= 1 },
		func(s *Stream, p []float64) float64 { return s.Failures(p[0]) },
	},
	"binomial": {
		[]string{"numberOfTrials", "probabilityOfSuccess"}, "a whole number of trials and a probability from 0 to 1",
		func(p []float64) bool { return isCount(p[0]) && isProbability(p[1]) },
		func(s *Stream, p []float64) float64 { return s.binomial(p[0], p[1]) },
	},
	"negativeBinomial": {
		[]string{"numberOfFailures", "probability"}, "a positive number of failures and a probability from 0 to below 1",
		func(p []float64) bool { return p[0] > 0 && p[0] <= maxCount && p[1] >= 0 && p[1] < 1 },
		func(s *Stream, p []float64) float64 { return s.poisson(s.gamma(p[0]) * p[1] / (1 - p[1])) },
	},
	"hypergeometric": {
		[]string{"populationSize", "numberOfSuccesses", "numberOfTrials"}, "whole numbers, none above the population's size",
		func(p []float64) bool {
			return isCount(p[0]) && isCount(p[1]) && isCount(p[2]) && max(p[1], p[2]) <= p[0]
		},
		func(s *Stream, p []float64) float64 { return s.hypergeometric(p[0], p[1], p[2]) },
	},
}
