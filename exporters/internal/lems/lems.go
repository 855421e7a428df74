// Package lems exports a model as canonical LEMS.
package lems

import "lemshub/exporters/internal/target"

// Target writes one LEMS file that stands alone.
var Target = target.Target{
	Name:        "lems",
	Summary:     "canonical LEMS: one file that includes nothing",
	WritesModel: true,
	Build:       build,
}

func build(input target.Input) (target.Output, error) {
	data, err := input.Model.Canonical()
	if err != nil {
		return target.Output{}, err
	}
	return target.Output{Files: []target.File{{Name: input.Base + "_canonical.xml", Data: data}}}, nil
}
