// Package neuron exports a system to NEURON: a Python script, hoc cell templates and NMODL mechanisms.
package neuron

import (
	"errors"

	"lemshub/exporters/internal/target"
)

// Target is the NEURON exporter.
var Target = target.Target{
	Name:    "neuron",
	Summary: "NEURON: a Python script with hoc templates and NMODL mechanisms",
	Build:   func(target.Input) (target.Output, error) { return target.Output{}, errors.ErrUnsupported },
}
