package core

import (
	"cmp"
	"context"
	"slices"

	"lemshub/core/diag"
	"lemshub/core/flat"
	"lemshub/core/internal/adaptive"
	"lemshub/core/internal/fixedstep"
	"lemshub/core/internal/kernel"
	"lemshub/core/system"
)

// method is one way to integrate.
type method struct {
	name          string
	lacks         []system.Feature
	roundsDelays  bool // it takes delayed values, but a method that does not round them is preferred
	fullPrecision bool
	prepare       func(*system.System, Recorder, SimulateOptions) (runner, error)
}

// runner runs a prepared simulation, and returns its warnings.
type runner func(context.Context) (diag.List, error)

// methods is in order of preference, for a model that chooses none.
func methods() []method {
	return []method{
		{name: "euler", prepare: prepareEuler, roundsDelays: true, lacks: []system.Feature{
			system.Compartments, system.NonUniformChannels, system.AlgebraicEquations, system.Triggers,
		}},
		{name: "implicit", prepare: prepareImplicit, roundsDelays: true, lacks: []system.Feature{system.AlgebraicEquations, system.Triggers}},
		{name: "adaptive", prepare: prepareAdaptive, lacks: flat.Beyond(), fullPrecision: true},
	}
}

func chooseMethod(sys *system.System, options SimulateOptions) (method, error) {
	if err := kernel.CheckBackEnd(); err != nil {
		return method{}, err
	}
	choice := sys.Experiment.OwnMethod()
	if options.Method != "" {
		choice = system.MethodChoice{Method: options.Method}
	}
	if choice.Method == "" {
		return defaultMethod(sys), nil
	}
	var names []string
	for _, m := range methods() {
		if m.name == choice.Method {
			return m, nil
		}
		names = append(names, m.name)
	}
	return method{}, diag.Errorf(choice.Pos, "unknown method %q", choice.Method).Hintf("%s", diag.Suggest(choice.Method, names, "choose another"))
}

// ableMethod is chooseMethod for a run, which the method must be able to make.
func ableMethod(sys *system.System, options SimulateOptions) (method, error) {
	m, err := chooseMethod(sys, options)
	if err != nil {
		return m, err
	}
	return m, m.refusal(sys)
}

func defaultMethod(sys *system.System) method {
	able := slices.DeleteFunc(methods(), func(m method) bool { return !m.takes(sys) })
	_, delayed := sys.Uses(system.DelayedValues)
	if i := slices.IndexFunc(able, func(m method) bool { return !delayed || !m.roundsDelays }); i >= 0 {
		return able[i]
	}
	return append(able, methods()[0])[0]
}

func (m method) takes(sys *system.System) bool {
	return !slices.ContainsFunc(sys.Features, func(use system.FeatureUse) bool { return slices.Contains(m.lacks, use.Feature) })
}

// refusal names what a method would get wrong.
func (m method) refusal(sys *system.System) error {
	hint := "no method takes this model yet"
	for _, other := range slices.Backward(methods()) {
		if other.takes(sys) {
			hint = "use --method " + other.name
		}
	}
	var faults diag.List
	for _, feature := range m.lacks {
		if pos, used := sys.Uses(feature); used {
			faults = append(faults, diag.Errorf(pos, "the method %s does not support %s", m.name, feature).Hintf("%s", hint))
		}
	}
	return faults.Err()
}

// unheeded warns of the options that belong to another method.
func (m method) unheeded(options SimulateOptions) (warnings diag.List) {
	if m.name != "adaptive" && (options.RelTolerance != 0 || options.AbsTolerance != 0) {
		warnings = append(warnings, diag.Warnf(diag.Pos{}, "tolerances have no effect on a method with a fixed step").Hintf("add --method adaptive"))
	}
	if m.name != "implicit" && options.ExactGates {
		warnings = append(warnings, diag.Warnf(diag.Pos{}, "--exact-gates has no effect on the method %s", m.name).Hintf("add --method implicit"))
	}
	return warnings
}

func prepareEuler(sys *system.System, recorder Recorder, options SimulateOptions) (runner, error) {
	simulation, err := fixedstep.NewEuler(sys, recorder, fixedstep.Options{Threads: options.Threads})
	return fixedRunner(simulation), err
}

func prepareImplicit(sys *system.System, recorder Recorder, options SimulateOptions) (runner, error) {
	simulation, err := fixedstep.NewImplicit(sys, recorder, fixedstep.Options{Threads: options.Threads, ExactGates: options.ExactGates})
	return fixedRunner(simulation), err
}

func fixedRunner(simulation *fixedstep.Simulation) runner {
	return func(ctx context.Context) (diag.List, error) { return nil, simulation.Run(ctx) }
}

func prepareAdaptive(sys *system.System, recorder Recorder, options SimulateOptions) (runner, error) {
	model, err := flat.Build(sys.Merged())
	if err != nil {
		return nil, err
	}
	choice := sys.Experiment.OwnMethod()
	simulation := adaptive.New(model, recorder, adaptive.Options{
		RelTolerance: cmp.Or(options.RelTolerance, choice.RelTolerance), AbsTolerance: cmp.Or(options.AbsTolerance, choice.AbsTolerance),
	})
	return func(ctx context.Context) (diag.List, error) {
		err := simulation.Run(ctx)
		return simulation.Warnings, err
	}, nil
}
