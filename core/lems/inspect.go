package lems

import (
	"slices"

	"lemshub/core/diag"
)

// Inspection is all that loading found out, even of a model with faults.
type Inspection struct {
	// Model is nil if there is a fault, other than in a parameter's value that is no size. Such a value is 0.
	Model *Model
	// Draft has only the components that could be built, whatever the faults. Any reference in it may be nil.
	Draft *Model
	// Simulation is the component of the Draft that the Target names, or nil.
	Simulation *Component
	Included   []*diag.File // those on disk that were read
	Partial    bool         // one could not be found or read, so nothing else was checked
	Messages   diag.List    // the faults, then the warnings
}

// Inspect is Parse for a validator. With withCoreTypes, a LEMS file gets NeuroML's types as a NeuroML file does.
func Inspect(path string, data []byte, options LoadOptions, withCoreTypes bool) *Inspection {
	l := newLoader(readSources(path, fromMemory(data), options, withCoreTypes), path)
	inspection := &Inspection{Included: l.included, Partial: l.failed}
	if !l.failed {
		l.load()
	}
	faults, warnings := l.sorted()
	if !slices.ContainsFunc(faults, func(m *diag.Message) bool { return !l.ofValues[m] }) {
		inspection.Model = l.model
	}
	inspection.Draft = &Model{Path: path, Sources: l.model.Sources, Units: l.model.Units, Components: l.model.Components}
	if l.model.Target != nil {
		inspection.Simulation = l.model.Target.Component
	}
	inspection.Messages = slices.Concat(faults, warnings)
	return inspection
}

// LostChild tells whether a component of a Draft lacks a child that could not be built.
func (c *Component) LostChild() bool { return c.lostChild }

// LostMember tells whether a type lacks an ancestor, or a declaration that could not be read.
func (t *Type) LostMember() bool {
	return t != nil && (t.incomplete || t.lostMember || t.Base.LostMember())
}

// reportValue reports a fault in the value of a type's parameter. A number of instances is more than a value.
func (l *loader) reportValue(t *Type, parameter string, m *diag.Message) {
	counts := func(b *Builder) bool { return b.Kind == MultiInstantiate && b.Attributes["number"] == parameter }
	if !l.overflowed && !slices.ContainsFunc(t.Structure, counts) {
		l.ofValues[m] = true
	}
	l.report(m)
}
