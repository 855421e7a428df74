package exporters

import (
	"slices"

	"lemshub/exporters/internal/brian2"
	"lemshub/exporters/internal/cvode"
	"lemshub/exporters/internal/dlems"
	"lemshub/exporters/internal/lems"
	"lemshub/exporters/internal/matlab"
	"lemshub/exporters/internal/modelica"
	"lemshub/exporters/internal/neuron"
	"lemshub/exporters/internal/nineml"
	"lemshub/exporters/internal/omex"
	"lemshub/exporters/internal/sbml"
	"lemshub/exporters/internal/sedml"
	"lemshub/exporters/internal/spineml"
	"lemshub/exporters/internal/target"
	"lemshub/exporters/internal/xpp"
)

// registry lists the export formats, in the order in which users see them.
type registry []target.Target

func builtin() registry {
	return registry{neuron.Target, brian2.Target, xpp.Target, modelica.Target, matlab.Target, cvode.Target, sbml.Target, sedml.Target, sedml.PairTarget, omex.Target, nineml.Target, spineml.Target, dlems.Target, lems.Target}
}

// Targets returns the names that Export takes.
func Targets() []string { return builtin().names() }

func (r registry) names() []string {
	names := make([]string, len(r))
	for i, t := range r {
		names[i] = t.Name
	}
	return names
}

func (r registry) find(name string) (target.Target, bool) {
	i := slices.IndexFunc(r, func(t target.Target) bool { return t.Name == name })
	if i < 0 {
		return target.Target{}, false
	}
	return r[i], true
}
