package system

import (
	"slices"
	"strings"

	"lemshub/core/diag"
	"lemshub/core/lems"
)

// CheckRecordings finds the faults in what a simulation records, where Lower would stop earlier or cannot be called:
// the model may be an Inspection's Draft. Only the nesting of components is built, with their variables, so a path
// is passed over if it could lead to a synapse, an input, or something that a fault has lost.
func CheckRecordings(model *lems.Model, simulation *lems.Component) diag.List {
	run := directive(simulation, "Run")
	if run == nil {
		return nil
	}
	l := newLowering(model)
	l.outline, l.sys.Experiment.Simulation = true, simulation
	if l.simulated = l.referenced(simulation, run["component"]); l.simulated == nil {
		return nil
	}
	unit := l.unitOf(l.simulated)
	if l.scopeCount > maxScopes || unit.size(map[*Unit]float64{}) > maxInstances {
		return nil
	}
	l.addPopulation(&Population{Role: Root, Unit: unit})
	l.errors, l.reported = nil, map[reportKey]bool{}
	l.readOutputs()
	return l.errors
}

// undecided reports whether an outline can say nothing of a path, which led to an instance or failed there.
func (l *lowering) undecided(at instance, fault *pathFault) bool {
	switch {
	case !l.outline:
		return false
	case fault != nil:
		return l.mayHold(at.scope, fault.step)
	}
	return at.scope.Component.Type.LostMember()
}

// mayHold reports whether a step that an outline lacks might be there in the whole system of a mended model.
func (l *lowering) mayHold(s *Scope, step string) bool {
	c := s.Component
	isTopLevel := func(other *lems.Component) bool { return other.ID == step }
	attached := len(s.Sets) > 0 && (strings.ContainsAny(step, ":[") || slices.ContainsFunc(l.model.Components, isTopLevel))
	if attached || len(c.Projections()) > 0 || incomplete(c) {
		return true
	}
	unfilled := func(slot *lems.Slot) bool { return text(c, slot.Name) != "" && c.Child(slot.Name) == nil }
	unresolved := func(slot *lems.Slot) bool { return c.Reference(slot.Name) == nil }
	unsized := slices.ContainsFunc(c.Type.Structure, func(b *lems.Builder) bool { return b.Kind == lems.MultiInstantiate }) &&
		(len(s.members) == 0 || s.members[0].count == 0)
	return unsized || slices.ContainsFunc(c.Type.Child, unfilled) || slices.ContainsFunc(c.Type.References, unresolved)
}

// incomplete also looks into the children that get no scope, as a fault may be why they seem to hold nothing.
func incomplete(c *lems.Component) bool {
	return c.LostChild() || c.Type.LostMember() ||
		slices.ContainsFunc(c.Children, func(child *lems.Component) bool { return inert(child) && incomplete(child) })
}
