package lems

import (
	"slices"

	"lemshub/core/diag"
	"lemshub/core/xmlread"
)

// maxLineage bounds a chain of types, or of components, that extend each other.
const maxLineage = 1000

// resolveType links a type to the types that it names, and gives it what it inherits.
func (l *loader) resolveType(t *Type) {
	if t == nil || t.progress != waiting {
		return
	}
	t.progress, l.unchecked = underway, append(l.unchecked, t)
	if t.unread.Element != nil {
		l.readUnread(t)
	}
	for _, slots := range t.slots() {
		for _, slot := range slots {
			slot.Type = l.types[slot.typeName]
			// The library's files name types from files that a model need not include.
			if slot.Type == nil && slot.typeName != anyComponent && !t.Pos.Builtin() {
				t.note(fatal, l.unknownType(slot.typeName, xmlread.ValuePos(slot.Pos, "type", 0)))
			}
		}
	}
	if t.Base = l.baseOf(t); t.Base != nil {
		t.inherit(t.Base)
	}
	if t.legacy {
		t.declareImplied()
	}
	l.resolveFixed(t)
	t.linkExposures()
	t.progress = done
}

func (t *Type) slots() [5][]*Slot {
	return [...][]*Slot{t.Child, t.Children, t.Attachments, t.References, t.Links}
}

func (l *loader) baseOf(t *Type) *Type {
	base := l.types[t.baseName]
	if t.baseName == "" || base == nil && t.baseName == anyComponent {
		return nil
	}
	fail := func(m *diag.Message) *Type {
		m.Pos = xmlread.ValuePos(t.Pos, "extends", 0)
		t.note(fatal, m)
		t.incomplete = true
		return nil
	}
	switch {
	case base == nil:
		return fail(l.unknownType(t.baseName, t.Pos))
	case base.progress == underway:
		circle := t.Name
		for next := base; next != t; next = l.types[next.baseName] {
			circle += " -> " + next.Name
		}
		return fail(diag.Errorf(t.Pos, "the type %s extends itself: %s -> %[1]s", t.Name, circle).Hintf("remove one of these extends"))
	}
	l.resolveType(base)
	if t.lineage = base.lineage + 1; t.lineage > maxLineage {
		t.lineage = 0
		return fail(diag.Errorf(t.Pos, "types extend each other deeper than the limit of %d", maxLineage).Hintf("shorten the chain"))
	}
	t.incomplete = base.incomplete
	return base
}

// withInherited appends the members of the parent's list whose names the subtype does not declare.
func withInherited[M declaration](own, parents []M, declares func(name string) bool) []M {
	var none M
	all := slices.Grow(own, len(parents))
	for _, m := range parents {
		if name := m.member().Name; find(own, name) == none && (declares == nil || !declares(name)) {
			all = append(all, m)
		}
	}
	return all
}

func (t *Type) inherit(base *Type) {
	// A value of any kind hides an inherited one of any kind.
	own := *t
	t.Parameters = withInherited(t.Parameters, base.Parameters, own.hasValue)
	t.DerivedParameters = withInherited(t.DerivedParameters, base.DerivedParameters, own.hasValue)
	t.Constants = withInherited(t.Constants, base.Constants, own.hasValue)
	t.Properties = withInherited(t.Properties, base.Properties, own.hasValue)
	t.fixed = withInherited(t.fixed, base.fixed, own.hasValue)

	t.Requirements = withInherited(t.Requirements, base.Requirements, nil)
	t.Exposures = withInherited(t.Exposures, base.Exposures, nil)
	t.Child = withInherited(t.Child, base.Child, nil)
	t.Children = withInherited(t.Children, base.Children, nil)
	t.Attachments = withInherited(t.Attachments, base.Attachments, nil)
	t.References = withInherited(t.References, base.References, nil)
	t.Links = withInherited(t.Links, base.Links, nil)
	t.texts = withInherited(t.texts, base.texts, nil)
	for _, port := range base.EventPorts {
		if !slices.ContainsFunc(own.EventPorts, port.same) {
			t.EventPorts = append(t.EventPorts, port)
		}
	}

	if t.Structure == nil && (t.Dynamics == nil || t.super) {
		t.Structure = slices.Clip(base.Structure)
	}
	if t.Simulation == nil {
		t.Simulation = base.Simulation
	}
	if t.Dynamics == nil {
		t.Dynamics = base.Dynamics
	} else if t.super && base.Dynamics != nil {
		t.Dynamics.merge(base.Dynamics)
	}
}

func (t *Type) hasValue(name string) bool {
	return find(t.Parameters, name) != nil || find(t.DerivedParameters, name) != nil ||
		find(t.Constants, name) != nil || find(t.Properties, name) != nil
}

// settled returns the Fixed value or the Constant of that name, or nil.
func (t *Type) settled(name string) *Constant {
	if fixed := find(t.fixed, name); fixed != nil {
		return fixed
	}
	return find(t.Constants, name)
}

// overlay is the parent's items and then the subtype's; one with the key of the parent's takes its place.
// An empty key matches none.
func overlay[T any](parents, own []T, key func(T) string) []T {
	merged := slices.Clone(parents)
	for _, item := range own {
		if i := slices.IndexFunc(parents, func(other T) bool { return key(other) == key(item) }); i >= 0 && key(item) != "" {
			merged[i] = item
		} else {
			merged = append(merged, item)
		}
	}
	return merged
}

// merge does what <Super/> asks for.
func (d *Dynamics) merge(parent *Dynamics) {
	// The variables are copied because the subtype may expose them otherwise.
	var states []*Variable
	for _, v := range parent.States {
		if find(d.Derived, v.Name) == nil {
			states = append(states, new(*v))
		}
	}
	var derived []*DerivedVariable
	for _, v := range parent.Derived {
		if find(d.States, v.Name) == nil {
			derived = append(derived, new(*v))
		}
	}
	d.States = overlay(states, d.States, func(v *Variable) string { return v.Name })
	d.Derived = overlay(derived, d.Derived, func(v *DerivedVariable) string { return v.Name })
	d.Derivatives = overlay(parent.Derivatives, d.Derivatives, func(a *Assignment) string { return a.Variable })
	d.Regimes = overlay(parent.Regimes, d.Regimes, func(r *Regime) string { return r.Name })
	d.KineticSchemes = overlay(parent.KineticSchemes, d.KineticSchemes, func(k *KineticScheme) string { return k.Nodes })
	d.OnStart = slices.Concat(parent.OnStart, d.OnStart)
	d.OnEvents = slices.Concat(parent.OnEvents, d.OnEvents)
	d.OnConditions = slices.Concat(parent.OnConditions, d.OnConditions)
	d.Extensions.merge(&parent.Extensions)
	d.Simultaneous = d.Simultaneous || parent.Simultaneous
}

func (l *loader) resolveFixed(t *Type) {
	for _, fixed := range t.fixed {
		if fixed.Owner != t {
			continue
		}
		parameter := find(t.Parameters, fixed.Name)
		if parameter == nil {
			if !t.incomplete {
				t.note(fatal, diag.Errorf(xmlread.ValuePos(fixed.Pos, "parameter", 0), "%s has no parameter %q to fix", t.Name, fixed.Name).
					Hintf("%s", diag.Suggest(fixed.Name, names(t.Parameters), "declare it with <Parameter>")))
			}
			continue
		}
		fixed.Dimension, fixed.AnyDimension = parameter.Dimension, parameter.AnyDimension
		if fault := l.setValue(fixed, "value", false); fault != nil {
			t.note(fatal, fault)
		}
	}
}

// ownDynamics is nil for a type that only inherits its dynamics.
func (t *Type) ownDynamics() *Dynamics {
	if t.Dynamics == nil || t.Dynamics.Owner != t {
		return nil
	}
	return t.Dynamics
}

// variables lists the state variables and then the derived ones, of every regime too.
func (d *Dynamics) variables() []*Variable {
	var list []*Variable
	for _, b := range d.behaviours() {
		list = append(list, b.States...)
	}
	for _, b := range d.behaviours() {
		for _, v := range b.Derived {
			list = append(list, &v.Variable)
		}
	}
	return list
}

// linkExposures exposes a variable that is named like an Exposure, and gives one without a dimension its Exposure's.
func (t *Type) linkExposures() {
	variables, exposureNamed := t.ownDynamics().variables(), finder(t.Exposures)
	for _, v := range variables {
		if v.Exposure == "" && exposureNamed(v.Name) != nil &&
			!slices.ContainsFunc(variables, func(other *Variable) bool { return other.Exposure == v.Name && other.Name != v.Name }) {
			v.Exposure = v.Name
		}
		if exposure := exposureNamed(v.Exposure); exposure != nil && v.dimensionName == "" {
			v.Dimension, v.AnyDimension = exposure.Dimension, exposure.AnyDimension
		}
	}
}
