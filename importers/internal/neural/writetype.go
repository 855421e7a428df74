package neural

import (
	"slices"

	"github.com/beevik/etree"

	"lemshub/core/expr"
	"lemshub/core/units"
	"lemshub/importers/internal/formula"
	"lemshub/importers/internal/lemsdoc"
)

// setting is a parameter or a first value, as the type takes it from a component.
type setting struct {
	name string
	of   *Variable
	// varies makes it a Property, which each instance has for itself.
	varies bool
}

func (x *translation) writeType() {
	description := ""
	if x.Customary {
		description = "Its equations are in plain numbers, with time in ms."
	}
	x.definition, x.typeName = x.doc.AddType(x.Name, description, x.Class.Pos)
	x.claimNames()
	dynamics, start := lemsdoc.Element("Dynamics"), lemsdoc.Element("OnStart")
	for _, v := range x.Variables {
		x.writeDeclaration(v, dynamics, start)
	}
	for _, port := range x.Ports {
		x.doc.Add(x.definition, port.Pos, "EventPort", "name", x.portNames[port], "direction", map[bool]string{false: "in", true: "out"}[port.Out])
	}
	x.writeDerived(dynamics)
	if x.writeAssignments(start, x.onStart); len(start.Child) > 0 {
		dynamics.AddChild(start)
	}
	x.writeBehaviour(dynamics, &x.always)
	regimeNames := map[*Regime]string{}
	free := lemsdoc.NewNames("")
	for _, regime := range x.Regimes {
		regimeNames[regime] = free.Claim(regime.Name)
	}
	for _, regime := range x.Regimes {
		e := x.doc.Add(dynamics, regime.Pos, "Regime", "name", regimeNames[regime])
		if regime == x.Start {
			e.CreateAttr("initial", "true")
		}
		for i, block := range x.writeBehaviour(e, regime) {
			if t := regime.Transitions[i]; t.To != regime {
				x.doc.Add(block, t.Pos, "Transition", "regime", regimeNames[t.To])
			}
		}
	}
	x.definition.AddChild(dynamics)
}

// declare adds an element that has a variable's name and dimension.
func (x *translation) declare(parent *etree.Element, tag, name string, v *Variable, more ...string) *etree.Element {
	attributes := append([]string{"name", name, "dimension", x.doc.Dimension(v.Dimension)}, more...)
	if v.Label != "" && tag != "Exposure" {
		attributes = append(attributes, "description", lemsdoc.Prose("labelled "+v.Label))
	}
	return x.doc.Add(parent, v.Pos, tag, attributes...)
}

// expose publishes a send port, and returns the exposure's name. Other components and recordings can read any
// variable, but would get an exposed one that regimes change a step late, so that is exposed only in a bare type.
func (x *translation) expose(v *Variable) string {
	if !v.Sent || v.Role == State && len(x.Regimes) > 0 && len(x.uses) > 0 {
		return ""
	}
	x.declare(x.definition, "Exposure", x.names[v], v)
	return x.names[v]
}

func (x *translation) writeDeclaration(v *Variable, dynamics, start *etree.Element) {
	name := x.names[v]
	switch v.Role {
	case Constant:
		x.declare(x.definition, "Constant", name, v, "value", x.amount(v.Value, v.Dimension))
	case Parameter:
		x.writeSetting(name, v)
	case State, Impulse:
		x.declare(dynamics, "StateVariable", name, v, "exposure", x.expose(v))
		if slices.ContainsFunc(x.uses, func(c *Component) bool { return !c.Values[v].IsZero() }) {
			first := x.free.Claim(name + "_initial")
			x.writeSetting(first, v)
			x.doc.Add(start, v.Pos, "StateAssignment", "variable", name, "value", first)
		}
	case Receive:
		if !x.summed[v] {
			x.declare(x.definition, "Requirement", name, v)
		}
	}
}

func (x *translation) writeSetting(name string, v *Variable) {
	varying := find(x.uses, func(c *Component) bool { return c.Values[v] != nil && c.Values[v].Varies() })
	x.settings = append(x.settings, setting{name, v, varying != nil})
	if varying == nil {
		x.declare(x.definition, "Parameter", name, v)
	} else {
		x.declare(x.definition, "Property", name, v, "defaultValue", lemsdoc.Number(varying.Values[v].typical()))
	}
}

// writeDerived keeps to jLEMS's order: sums, plain variables, and last the conditional ones with all that read them.
// An alias that draws a number is left out if only transitions read it, since they draw their own.
func (x *translation) writeDerived(dynamics *etree.Element) {
	var sorted [2][]*Variable
	stages := map[*Variable]int{}
	var stageOf func(e *expr.Expr) int
	stageOf = func(e *expr.Expr) (stage int) {
		if v := variableOf(e); v != nil && v.Role == Alias {
			if _, known := stages[v]; !known {
				stages[v] = stageOf(v.Expr)
				sorted[stages[v]] = append(sorted[stages[v]], v)
			}
			return stages[v]
		}
		if e.Op == expr.If {
			stage = 1
		}
		for _, operand := range e.Args {
			stage = max(stage, stageOf(operand))
		}
		return stage
	}
	var draws func(*expr.Expr) bool
	draws = formula.Finder(func(e *expr.Expr) bool { v := variableOf(e); return isDraw(e) || v != nil && draws(v.Expr) })
	for _, v := range x.Variables {
		if v.Role == Reduce || x.summed[v] {
			x.writeSum(v, dynamics)
		} else if v.Sent || !draws(v.Expr) {
			stageOf(v.Ref())
		}
	}
	for _, regime := range append([]*Regime{&x.always}, x.Regimes...) {
		for _, rate := range regime.Rates {
			stageOf(rate.Value)
		}
	}
	for _, v := range sorted[0] {
		if v.Expr.Op == expr.Delay {
			x.doc.Extend(1, "delayed values")
			x.declare(dynamics, "hub:DelayedVariable", x.names[v], v, "exposure", x.expose(v),
				"value", x.text(v.Expr.Args[0], v.Dimension, v.Pos), "delay", x.text(v.Expr.Args[1], units.Time, v.Pos))
			continue
		}
		x.declare(dynamics, "DerivedVariable", x.names[v], v, "exposure", x.expose(v), "value", x.text(v.Expr, v.Dimension, v.Pos))
	}
	for _, v := range sorted[1] {
		cases, rest := x.declare(dynamics, "ConditionalDerivedVariable", x.names[v], v, "exposure", x.expose(v)), v.Expr
		for ; rest.Op == expr.If; rest = rest.Args[2] {
			x.doc.Add(cases, v.Pos, "Case", "condition", x.text(rest.Args[0], units.Dimension{}, v.Pos), "value", x.text(rest.Args[1], v.Dimension, v.Pos))
		}
		x.doc.Add(cases, v.Pos, "Case", "value", x.text(rest, v.Dimension, v.Pos))
	}
}

// writeSum adds up a reduce port. Currents are named as in NeuroML, so that its synapses and inputs can be attached.
func (x *translation) writeSum(v *Variable, dynamics *etree.Element) {
	name := x.names[v]
	set, read := name+"_inputs", name
	if v.Dimension == (units.Dimension{I: 1}) {
		set, read = "synapses", "i"
	}
	if v.addend != "" {
		read = lemsdoc.VariableNames().Claim(v.addend)
	}
	if x.inputType == "" { // jLEMS wants a type for them, although it never checks it
		_, x.inputType = x.doc.AddType(x.typeName+"_input", "Stands for whatever is attached to an instance of "+x.typeName+".", v.Pos)
	}
	x.sets[v] = x.free.Claim(set)
	x.doc.Add(x.definition, v.Pos, "Attachments", "name", x.sets[v], "type", x.inputType)
	x.declare(dynamics, "DerivedVariable", name, v, "select", x.sets[v]+"[*]/"+read, "reduce", "add")
}

// writeBehaviour returns the element of each transition.
func (x *translation) writeBehaviour(parent *etree.Element, regime *Regime) (blocks []*etree.Element) {
	for _, rate := range regime.Rates {
		x.doc.Add(parent, rate.Pos, "TimeDerivative", "variable", x.names[rate.State], "value", x.rateText(rate))
	}
	for _, t := range regime.Transitions {
		var block *etree.Element
		if t.Port != nil {
			block = x.doc.Add(parent, t.Pos, "OnEvent", "port", x.portNames[t.Port])
		} else {
			block = x.doc.Add(parent, t.Pos, "OnCondition", "test", x.text(t.Trigger, units.Dimension{}, t.Pos))
		}
		x.writeAssignments(block, t.Assignments)
		for _, port := range t.Sends {
			x.doc.Add(block, t.Pos, "EventOut", "port", x.portNames[port])
		}
		blocks = append(blocks, block)
	}
	return blocks
}

func (x *translation) writeAssignments(block *etree.Element, assignments []*Equation) {
	for _, a := range assignments {
		x.doc.Add(block, a.Pos, "StateAssignment", "variable", x.names[a.State], "value", x.text(a.Value, a.State.Dimension, a.Pos))
	}
}

// writeComponent returns the component's id. What varies between instances is written with each group.
func (x *translation) writeComponent(c *Component) string {
	e, id := x.doc.AddComponent(c.Name, x.typeName, c.Pos)
	for _, s := range x.settings {
		if !s.varies {
			e.CreateAttr(s.name, x.amount(c.Values[s.of], s.of.Dimension))
		}
	}
	return id
}
