package exporters

import (
	"errors"
	"slices"

	"lemshub/core/diag"
	"lemshub/core/lems"
	"lemshub/core/system"
	"lemshub/exporters/internal/target"
)

// Format is what one export target declares.
type Format struct {
	Name, Summary string
	Features      []system.Feature // those that it can represent, in the order of system.AllFeatures
}

// Formats returns the declarations of all the Targets.
func Formats() []Format {
	var formats []Format
	for _, t := range builtin() {
		format := Format{Name: t.Name, Summary: t.Summary}
		for _, feature := range system.AllFeatures() {
			if t.WritesModel || slices.Contains(t.Features, feature) {
				format.Features = append(format.Features, feature)
			}
		}
		formats = append(formats, format)
	}
	return formats
}

// Fit tells whether a target takes a model.
type Fit struct {
	Target    string
	Obstacles diag.List // empty if it does
}

// Survey builds a model's export to each of the Targets in memory, and writes nothing. It also returns the
// features that the model uses.
func Survey(model *lems.Model) ([]Fit, []system.FeatureUse, error) {
	return SurveyWith(model, Options{NoGUI: true})
}

// SurveyWith is Survey for exports with some options.
func SurveyWith(model *lems.Model, options Options) ([]Fit, []system.FeatureUse, error) {
	sys, fault := system.Lower(model, system.Options{})
	if fault != nil && model.Target != nil {
		return nil, nil, fault
	}
	var fits []Fit
	for _, format := range builtin() {
		input, err := options.input(model, sys), fault
		if fault != nil { // a model without a simulation may still be written as it is, or by its components
			input, err = options.prepare(format, model)
		}
		if err == nil {
			input.Dir = options.dir(model)
			_, err = build(format, input)
		}
		fits = append(fits, Fit{format.Name, obstacles(format.Name, err)})
	}
	if fault != nil {
		return fits, nil, nil
	}
	return fits, sys.Features, nil
}

func obstacles(name string, err error) diag.List {
	if limits, ok := errors.AsType[target.Unsupported](err); ok {
		return newRefusal(name, limits, nil).Reasons
	}
	if list, ok := errors.AsType[diag.List](err); ok {
		return list
	}
	if message, ok := errors.AsType[*diag.Message](err); ok {
		return diag.List{message}
	}
	if err != nil {
		return diag.List{diag.Errorf(diag.Pos{}, "%v", err)}
	}
	return nil
}
