package lems

import (
	"slices"

	"lemshub/core/diag"
)

var (
	dynamicsTags = append([]string{
		"StateVariable", "DerivedVariable", "ConditionalDerivedVariable", "TimeDerivative",
		"OnStart", "OnEvent", "OnCondition", "Regime", "KineticScheme", "Super",
	}, extensionTags...)
	regimeTags = []string{
		"StateVariable", "DerivedVariable", "ConditionalDerivedVariable", "TimeDerivative",
		"OnStart", "OnEvent", "OnCondition", "OnEntry",
	}
)

func (r typeReader) readDynamics(parent node) {
	if r.t.Dynamics != nil {
		r.t.note(fatalIfRun, diag.Errorf(parent.pos(), "the type %s has a second <Dynamics>", r.t.Name).Hintf("join the two"))
		return
	}
	d := &Dynamics{Owner: r.t, Simultaneous: r.flag(parent, "simultaneous", false), Pos: parent.pos()}
	r.t.Dynamics = d
	for _, n := range r.parts(parent, dynamicsTags...) {
		if slices.Contains(extensionTags, n.kind()) {
			r.readExtension(d, n)
			continue
		}
		switch n.Tag {
		case "Super":
			r.t.super = true
		case "Regime":
			d.Regimes = append(d.Regimes, r.regime(n))
		case "KineticScheme":
			d.KineticSchemes = append(d.KineticSchemes, &KineticScheme{
				Name: n.attr("name"), Nodes: n.attr("nodes"), StateVariable: n.attr("stateVariable"),
				Edges: n.attr("edges"), EdgeSource: n.attr("edgeSource"), EdgeTarget: n.attr("edgeTarget"),
				ForwardRate: n.attr("forwardRate"), ReverseRate: n.attr("reverseRate"), Pos: n.pos(),
			})
		default:
			r.readBehaviour(&d.Behaviour, n)
		}
	}
}

func (r typeReader) regime(parent node) *Regime {
	regime := &Regime{Name: parent.attr("name"), Initial: r.flag(parent, "initial", false), Pos: parent.pos()}
	for _, n := range r.parts(parent, regimeTags...) {
		if n.Tag == "OnEntry" {
			regime.OnEntry = append(regime.OnEntry, r.block(n))
		} else {
			r.readBehaviour(&regime.Behaviour, n)
		}
	}
	return regime
}

func (r typeReader) readBehaviour(b *Behaviour, n node) {
	switch n.Tag {
	case "StateVariable":
		b.States = declare(r.t, b.States, new(r.variable(n)))
	case "DerivedVariable":
		v := &DerivedVariable{Variable: r.variable(n), Reduce: r.choice(n, "reduce", "add", "multiply"), Optional: !r.flag(n, "required", true)}
		v.Value, v.Select = r.valueOrSelect(n)
		b.Derived = declare(r.t, b.Derived, v)
	case "ConditionalDerivedVariable":
		v := &DerivedVariable{Variable: r.variable(n), Cases: r.cases(n)}
		if earlier := findDeclared(r.t, b.Derived, v.Name); earlier != nil {
			r.t.note(fatalIfRun, declaredTwice(&v.Member, &earlier.Member))
		} else {
			b.Derived = append(b.Derived, v)
		}
	case "TimeDerivative":
		b.Derivatives = append(b.Derivatives, r.assignment(n, "variable"))
	case "OnStart":
		b.OnStart = append(b.OnStart, r.block(n))
	case "OnEvent":
		block := r.block(n)
		block.Port = n.attr("port")
		b.OnEvents = append(b.OnEvents, block)
	case "OnCondition":
		block := r.block(n)
		block.Test = parseExpression(n, "test", true, r.t.note)
		b.OnConditions = append(b.OnConditions, block)
	}
}

func (r typeReader) variable(n node) Variable {
	return Variable{Quantity: r.quantity(n, r.t, r.t.note), Exposure: n.attr("exposure")}
}

func (r typeReader) cases(parent node) []*Case {
	if parent.SelectElement("Case") == nil {
		r.t.note(fatal, diag.Errorf(parent.pos(), "<%s> has no <Case>", parent.Tag).Hintf(`add <Case condition="..." value="..."/>`))
	}
	var cases []*Case
	for _, n := range r.parts(parent, "Case") {
		c := &Case{Value: parseExpression(n, "value", false, r.t.note), Pos: n.pos()}
		if n.attr("condition") != "" {
			c.Condition = parseExpression(n, "condition", true, r.t.note)
		}
		cases = append(cases, c)
	}
	return cases
}

func (r typeReader) assignment(n node, target string) *Assignment {
	return &Assignment{Variable: n.attr(target), Value: parseExpression(n, "value", false, r.t.note), Pos: n.pos()}
}

func (r typeReader) block(parent node) *Block {
	b := &Block{Pos: parent.pos()}
	for _, n := range r.parts(parent, "StateAssignment", "EventOut", "Transition") {
		switch {
		case n.Tag == "StateAssignment":
			b.Assignments = append(b.Assignments, r.assignment(n, "variable"))
		case n.Tag == "EventOut":
			b.EventOuts, b.eventOutPos = append(b.EventOuts, n.attr("port")), append(b.eventOutPos, n.pos())
		case b.Transition != "":
			r.t.note(fatalIfRun, diag.Errorf(n.pos(), "<%s> has a second <Transition>", parent.Tag).Hintf("keep one"))
		default:
			b.Transition, b.transitionPos = n.attr("regime"), n.pos()
		}
	}
	return b
}
