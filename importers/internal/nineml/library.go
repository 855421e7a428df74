package nineml

import (
	"maps"
	"path"
	"slices"
	"strings"

	"github.com/beevik/etree"

	"lemshub/core/diag"
	"lemshub/importers/internal/neural"
)

// standard is a connection rule or a distribution of NineML's standard library.
type standard struct {
	name       string   // in our extension elements; "" if a value cannot be drawn from it
	parameters []string // each may have other spellings, after a |
}

var rules = map[string]standard{
	"alltoall": {name: neural.AllToAll}, "onetoone": {name: neural.OneToOne},
	"probabilistic": {neural.Probability, []string{"probability"}},
	"randomfanin":   {neural.FanIn, []string{"number"}}, "randomfanout": {neural.FanOut, []string{"number"}},
	"explicit": {neural.List, []string{"sourceIndices|sourceIndicies", "destinationIndices|destinationIndicies"}},
}

var distributions = map[string]standard{
	"bernoulli":        {"bernoulli", []string{"probability|probabilities"}},
	"beta":             {"beta", []string{"alpha", "beta"}},
	"binomial":         {"binomial", []string{"numberOfTrials", "probabilityOfSuccess"}},
	"cauchy":           {"cauchy", []string{"location", "scale"}},
	"chisquare":        {"chiSquare", []string{"degreesOfFreedom"}},
	"dirichlet":        {},
	"exponential":      {"exponential", []string{"rate"}},
	"f":                {"f", []string{"numerator", "denominator"}},
	"gamma":            {"gamma", []string{"shape", "scale"}},
	"geometric":        {"geometric", []string{"probability"}},
	"hypergeometric":   {"hypergeometric", []string{"populationSize", "numberOfSuccesses", "numberOfTrials"}},
	"laplace":          {"laplace", []string{"location", "scale"}},
	"logistic":         {"logistic", []string{"location", "scale"}},
	"lognormal":        {"logNormal", []string{"logScale", "shape"}},
	"multinomial":      {},
	"negativebinomial": {"negativeBinomial", []string{"numberOfFailures", "probability"}},
	"normal":           {"normal", []string{"mean", "variance"}},
	"pareto":           {"pareto", []string{"shape", "scale"}},
	"poisson":          {"poisson", []string{"rate"}},
	"uniform":          {"uniform", []string{"minimum", "maximum"}},
	"weibull":          {"weibull", []string{"shape", "scale"}},
}

// readStandard finds a class's entry in the library by the end of its URL, and checks its parameters.
func (d *document) readStandard(c *class, body *etree.Element) {
	library := rules
	if c.kind == distribution {
		library = distributions
	}
	address := d.Required(body, "standard_library", "standardLibrary")
	key := strings.NewReplacer("-", "", "_", "", "distribution", "").Replace(strings.ToLower(path.Base(address)))
	entry, known := library[key]
	if !known && address != "" {
		names := slices.Sorted(maps.Keys(library))
		d.Fail(body, "standard_library", "unknown %s %q", c.kind, path.Base(address)).
			Hintf("%s", diag.Suggest(key, names, "the standard library has "+strings.Join(names, ", ")))
	}
	c.standard, c.arguments = entry.name, map[string]*neural.Variable{}
	for _, parameter := range entry.parameters {
		spellings := strings.Split(parameter, "|")
		i := slices.IndexFunc(spellings, func(name string) bool { return c.Variable(name) != nil })
		if i < 0 {
			d.Fail(body, "", "%s needs a parameter %s", c.Name, spellings[0]).Hintf("add a <Parameter> of that name")
			continue
		}
		c.arguments[spellings[0]] = c.Variable(spellings[i])
	}
}
