package lems

import (
	"cmp"
	"slices"

	"github.com/beevik/etree"

	"lemshub/core/expr"
)

// typeDefinitions writes the main file's types, those of the components, and all that these name.
func (w *writer) typeDefinitions() []*etree.Element {
	written := map[*Type]*etree.Element{}
	var need func(t *Type)
	need = func(t *Type) {
		if t == nil || written[t] != nil {
			return
		}
		var named []*Type
		written[t], named = w.typeDefinition(t)
		for _, other := range named {
			need(other)
		}
	}
	for _, t := range w.model.Types {
		if w.types[t] || t.Pos.File == w.model.Pos.File {
			need(t)
		}
	}
	var list []*etree.Element
	for _, t := range w.model.Types {
		if written[t] != nil {
			list = append(list, written[t])
		}
	}
	return list
}

// own keeps the members that a type declares itself.
func own[M declaration](t *Type, members []M) []M {
	return slices.DeleteFunc(slices.Clone(members), func(m M) bool { return m.member().Owner != t })
}

// member writes a declaration: its name, the pairs, and its description.
func member(parent *etree.Element, tag string, m *Member, pairs ...string) *etree.Element {
	return element(parent, tag, slices.Concat([]string{"name", m.Name}, pairs, []string{"description", flow(m.Description)})...)
}

func (w *writer) quantityMember(parent *etree.Element, tag string, q *Quantity, pairs ...string) *etree.Element {
	return member(parent, tag, &q.Member, append([]string{"dimension", w.dimension(q.dimensionName)}, pairs...)...)
}

func expression(e *expr.Expr) string {
	switch {
	case e == nil:
		return ""
	// In jLEMS .eq. binds as loosely as these two, so their operands need parentheses.
	case e.Op == expr.And:
		return "(" + expression(e.Args[0]) + ") .and. (" + expression(e.Args[1]) + ")"
	case e.Op == expr.Or:
		return "(" + expression(e.Args[0]) + ") .or. (" + expression(e.Args[1]) + ")"
	}
	return e.String()
}

// typeDefinition also returns the types that the definition names. What jLEMS does not inherit is repeated:
// properties, attachments, texts, Structure and Simulation.
func (w *writer) typeDefinition(t *Type) (*etree.Element, []*Type) {
	e := element(nil, "ComponentType", "name", t.Name, "extends", when(t.Base != nil, t.baseName), "description", flow(t.Description))
	if t.usesExtensions() {
		w.version = max(w.version, equationsVersion)
	}
	w.writeValues(e, t)
	named := append(w.writeSlots(e, t), t.Base)
	for _, port := range own(t, t.EventPorts) {
		member(e, "EventPort", &port.Member, "direction", cmp.Or(when(port.Out, "out"), "in"))
	}
	for _, q := range own(t, t.Exposures) {
		w.quantityMember(e, "Exposure", q)
	}
	for _, q := range own(t, t.Requirements) {
		w.quantityMember(e, "Requirement", q)
	}
	for _, text := range t.texts {
		member(e, text.tag, &text.Member, "type", text.typeName)
		named = append(named, w.byName[text.typeName])
	}
	if d := t.ownDynamics(); d != nil {
		w.writeDynamics(e, d)
	}
	if hidesParents := t.ownDynamics() == nil && t.Base != nil && len(t.Base.Structure) > 0; len(t.Structure) > 0 || hidesParents {
		writeBuilders(element(e, "Structure"), t.Structure)
	}
	if len(t.Simulation) > 0 {
		section := element(e, "Simulation")
		for _, d := range t.Simulation {
			writeAttributes(section, d.Kind, d.Attributes)
		}
	}
	return e, named
}

func (w *writer) writeValues(e *etree.Element, t *Type) {
	for _, p := range t.Properties {
		member(e, "Property", &p.Member, "dimension", w.plainDimension(&p.Quantity), "defaultValue", when(p.text != "", formatNumber(p.Value)))
	}
	for _, q := range own(t, t.Parameters) {
		w.quantityMember(e, "Parameter", q)
	}
	for _, fixed := range own(t, t.fixed) {
		element(e, "Fixed", "parameter", fixed.Name, "value", w.quantity(fixed.text))
	}
	for _, p := range own(t, t.DerivedParameters) {
		w.quantityMember(e, "DerivedParameter", &p.Quantity, "value", expression(p.Value), "select", p.Select)
	}
	for _, c := range own(t, t.Constants) {
		w.quantityMember(e, "Constant", &c.Quantity, "value", w.quantity(c.text))
	}
}

func (w *writer) writeSlots(e *etree.Element, t *Type) (named []*Type) {
	write := func(tag string, slots []*Slot) {
		for _, slot := range slots {
			typeName := slot.typeName
			if slot.Type == nil { // any type, or one from a core file that the model does not include
				if tag == "Children" && typeName != anyComponent {
					continue
				}
				typeName = anyComponent
			}
			member(e, tag, &slot.Member, "type", typeName, "local", when(slot.Local, "true"))
			named = append(named, slot.Type)
		}
	}
	// The many types of RDF's elements would be most of a file that has no use for them.
	if !t.isAnnotation() || w.annotated {
		write("Child", own(t, t.Child))
	}
	write("Children", own(t, t.Children))
	write("Link", own(t, t.Links))
	write("ComponentReference", own(t, t.References))
	write("Attachments", t.Attachments)
	return named
}

func writeAttributes(parent *etree.Element, tag string, attributes map[string]string) *etree.Element {
	var pairs []string
	for _, name := range definitions[tag].attributes() {
		pairs = append(pairs, name, attributes[name])
	}
	return element(parent, tag, pairs...)
}

func writeBuilders(parent *etree.Element, builders []*Builder) {
	for _, b := range builders {
		e := writeAttributes(parent, string(b.Kind), b.Attributes)
		writeAssignments(e, "Assign", "property", b.Assigns)
		writeBuilders(e, b.Body)
	}
}

func writeAssignments(parent *etree.Element, tag, target string, assignments []*Assignment) {
	for _, a := range assignments {
		element(parent, tag, target, a.Variable, "value", expression(a.Value))
	}
}

func (w *writer) writeDynamics(parent *etree.Element, d *Dynamics) {
	e := element(parent, "Dynamics", "simultaneous", when(d.Simultaneous, "true"))
	w.writeBehaviour(e, &d.Behaviour, nil)
	for _, r := range d.Regimes {
		w.writeBehaviour(element(e, "Regime", "name", r.Name, "initial", when(r.Initial, "true")), &r.Behaviour, r.OnEntry)
	}
	for _, k := range d.KineticSchemes {
		element(e, "KineticScheme", "name", k.Name, "nodes", k.Nodes, "stateVariable", k.StateVariable, "edges", k.Edges,
			"edgeSource", k.EdgeSource, "edgeTarget", k.EdgeTarget, "forwardRate", k.ForwardRate, "reverseRate", k.ReverseRate)
	}
	writeExtensions(e, &d.Extensions)
}

func (w *writer) writeBehaviour(e *etree.Element, b *Behaviour, onEntry []*Block) {
	for _, v := range b.States {
		w.quantityMember(e, "StateVariable", &v.Quantity, "exposure", v.Exposure)
	}
	for _, v := range b.Derived {
		if v.delayed() {
			w.quantityMember(e, "hub:DelayedVariable", &v.Quantity, "exposure", v.Exposure,
				"value", expression(v.Value.Args[0]), "delay", expression(v.Value.Args[1]))
			continue
		}
		if v.Cases == nil {
			w.quantityMember(e, "DerivedVariable", &v.Quantity, "exposure", v.Exposure, "value", expression(v.Value),
				"select", v.Select, "reduce", v.Reduce, "required", when(v.Optional, "false"))
			continue
		}
		conditional := w.quantityMember(e, "ConditionalDerivedVariable", &v.Quantity, "exposure", v.Exposure)
		for _, c := range v.Cases {
			element(conditional, "Case", "condition", expression(c.Condition), "value", expression(c.Value))
		}
	}
	writeAssignments(e, "TimeDerivative", "variable", b.Derivatives)
	writeBlocks(e, "OnStart", b.OnStart)
	writeBlocks(e, "OnEntry", onEntry)
	writeBlocks(e, "OnEvent", b.OnEvents)
	writeBlocks(e, "OnCondition", b.OnConditions)
}

func writeBlocks(parent *etree.Element, tag string, blocks []*Block) {
	for _, b := range blocks {
		e := element(parent, tag, "port", b.Port, "test", expression(b.Test))
		writeAssignments(e, "StateAssignment", "variable", b.Assignments)
		for _, port := range b.EventOuts {
			element(e, "EventOut", "port", port)
		}
		if b.Transition != "" {
			element(e, "Transition", "regime", b.Transition)
		}
	}
}
