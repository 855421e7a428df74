// Package exporters writes a model in the formats of other tools. An export is all or nothing: it represents the
// whole model, or it is refused and the disk stays as it was.
package exporters

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"lemshub/core/diag"
	"lemshub/core/lems"
	"lemshub/core/outfile"
	"lemshub/core/system"
	"lemshub/exporters/internal/target"
)

// Options are the settings of Export. The zero value is ready to use.
type Options struct {
	// Dir is the folder to write to, created if it is missing; by default, that of the model's main file.
	Dir string
	// NoGUI asks for an export that runs without windows.
	NoGUI bool
	// Variant is another name by which jNeuroML knows the target, and after which it names the files: "brian".
	Variant string
	// IncludeDirs are those with which the model was loaded. NEURON's export of a file without a simulation needs them.
	IncludeDirs []string
}

// Result tells what an export wrote.
type Result struct {
	Files    []string  // absolute paths, all in one folder; the first is the one to run or open
	Warnings diag.List // beyond the model's own
}

// Export writes a model in the format of one of the Targets. If that cannot represent it, the error is a *Refusal.
func Export(ctx context.Context, model *lems.Model, to string, options Options) (*Result, error) {
	formats := builtin()
	format, err := formats.named(to)
	if err != nil {
		return nil, err
	}
	input, err := options.prepare(format, model)
	if err != nil {
		return nil, err
	}
	if input.Staged { // no other format takes a model without a simulation
		formats = registry{format}
	}
	return formats.export(ctx, format, input, options.dir(input.Model))
}

// prepare lowers a model as far as a format needs. Without a simulation, a format may bring one for the components.
func (o Options) prepare(format target.Target, model *lems.Model) (target.Input, error) {
	if format.WritesModel {
		return o.input(model, nil), nil
	}
	var staged *lems.Model
	if model.Target == nil && format.Stage != nil {
		var err error
		if staged, err = format.Stage(model, o.IncludeDirs); err != nil {
			return target.Input{}, err
		}
	}
	model = cmp.Or(staged, model)
	sys, err := system.Lower(model, system.Options{})
	if faults, ok := errors.AsType[diag.List](err); ok && staged != nil {
		err = append(faults, diag.Errorf(diag.Pos{}, "the model has no simulation, so each component was tried on stand-ins named stage1, stage2 and so on").
			Hintf("if one needs a particular cell or peer, export a LEMS file that simulates it"))
	}
	input := o.input(model, sys)
	input.Staged = staged != nil
	return input, err
}

// ExportSystem is Export for a model that is lowered already, perhaps with a changed experiment. A *Refusal lists
// no alternatives.
func ExportSystem(ctx context.Context, model *lems.Model, sys *system.System, to string, options Options) (*Result, error) {
	format, err := builtin().named(to)
	if err != nil {
		return nil, err
	}
	return registry{format}.export(ctx, format, options.input(model, sys), options.dir(model))
}

func (o Options) input(model *lems.Model, sys *system.System) target.Input {
	base := filepath.Base(model.Path)
	if ending := filepath.Ext(base); slices.Contains([]string{".xml", ".9ml", ".spineml", ".proj"}, ending) {
		base = strings.TrimSuffix(base, ending)
	}
	return target.Input{Model: model, System: sys, Base: base, NoGUI: o.NoGUI, Variant: o.Variant}
}

func (o Options) dir(model *lems.Model) string { return cmp.Or(o.Dir, filepath.Dir(model.Path)) }

func (r registry) named(name string) (target.Target, error) {
	format, ok := r.find(name)
	if !ok {
		return format, fmt.Errorf("unknown export target %q; the targets are %s", name, strings.Join(r.names(), ", "))
	}
	return format, nil
}

func (r registry) export(ctx context.Context, format target.Target, input target.Input, dir string) (*Result, error) {
	input.Dir = dir
	output, err := build(format, input)
	if limits, ok := errors.AsType[target.Unsupported](err); ok {
		return nil, newRefusal(format.Name, limits, r.takers(input, format.Name))
	}
	if err != nil {
		return nil, err
	}
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	paths, err := writeAll(dir, output.Files, input.Model.Sources)
	if err != nil {
		return nil, err
	}
	result := &Result{Files: paths, Warnings: output.Warnings}
	if input.System != nil {
		result.Warnings = slices.Concat(input.System.Warnings, output.Warnings)
	}
	return result, nil
}

// build makes a format's files in memory, provided that it declares every feature of the system and a run would
// harm no source.
func build(format target.Target, input target.Input) (target.Output, error) {
	var limits target.Unsupported
	if !format.WritesModel {
		for _, use := range input.System.Features {
			if !slices.Contains(format.Features, use.Feature) {
				limits = append(limits, target.Limit{What: string(use.Feature), Pos: use.Pos})
			}
		}
		limits = append(limits, overwrites(input.System, input.Dir)...)
	}
	if limits != nil {
		return target.Output{}, limits
	}
	return format.Build(input)
}

// overwrites finds the outputs that would replace a file of the model, were an export run in dir.
func overwrites(sys *system.System, dir string) (limits target.Unsupported) {
	check := func(name string, pos diag.Pos) {
		path := filepath.FromSlash(name)
		if !filepath.IsAbs(path) {
			path = filepath.Join(dir, path)
		}
		if name != "" && outfile.IsAmong(path, sys.SourceFiles) {
			limits = append(limits, target.Limit{What: "an output file that would overwrite a file of the model", Pos: pos})
		}
	}
	e := &sys.Experiment
	for _, file := range e.DataFiles {
		check(file.Name, file.Pos)
	}
	for _, file := range e.EventFiles {
		check(file.Name, file.Pos)
	}
	if e.Simulation != nil {
		check(e.TimesFile, e.Simulation.Pos)
		check(e.ReportFile, e.Simulation.Pos)
	}
	return limits
}

// takers names the other formats that take the input. Each is built, since declarations do not cover every limit.
func (r registry) takers(input target.Input, except string) []string {
	var names []string
	for _, format := range r {
		if format.Name == except || (input.System == nil && !format.WritesModel) {
			continue
		}
		if _, err := build(format, input); err == nil {
			names = append(names, format.Name)
		}
	}
	return names
}
