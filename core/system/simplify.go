package system

import "slices"

// Most parts of a projection that there is one of for each connection only hold a weight. Leaving those out
// changes no result, saves their memory, and gives the forms that targets know: a synapse with a weight, or
// an event with one.

func (j *projecting) simplify() {
	for _, part := range j.parts {
		if !part.shared {
			j.bypass(part)
		}
	}
	for _, part := range j.parts {
		if !part.PerTarget {
			j.takeConstants(part)
		}
	}
	j.parts = slices.DeleteFunc(j.parts, func(part *rulePart) bool {
		unheard := !part.shared && !slices.ContainsFunc(j.wires, func(w *ruleWire) bool { return w.from == part })
		if unheard {
			j.wires = slices.DeleteFunc(j.wires, func(w *ruleWire) bool { return w.to == part })
		}
		return unheard
	})
}

func (j *projecting) wiresWhere(test func(*ruleWire) bool) []*ruleWire {
	return slices.DeleteFunc(slices.Clone(j.wires), func(w *ruleWire) bool { return !test(w) })
}

// bypass leads events around a part that does nothing but pass them on, with their own values or its fixed one.
func (j *projecting) bypass(part *rulePart) {
	top, inward := part.unit.Scopes[0], j.wiresWhere(func(w *ruleWire) bool { return w.to == part })
	if len(part.unit.Scopes) > 1 || len(top.Handlers) != 1 || len(top.Blocks()) != 1+len(top.OnStart) || len(top.Regimes)+len(top.Triggers) > 0 || len(inward) != 1 {
		return
	}
	relay, in := top.Handlers[0], inward[0]
	if len(relay.Sends) != 1 || !in.Events || in.To.Name != relay.Port.Name || in.from == part ||
		slices.ContainsFunc(top.OnStart, func(b *Block) bool { return len(b.Sends) > 0 }) {
		return
	}
	// echoes reports whether a variable has the value of the impulse when the event goes on.
	echoes := func(v *Var) bool {
		into := top.named[in.Into]
		return into != nil && (v == into || len(relay.Assignments) == 1 && relay.Assignments[0].Var == v && VarOf(relay.Assignments[0].Value) == into)
	}
	for _, w := range j.wires {
		if w.from != part || !w.Events || w.From.Name != relay.Sends[0].Name {
			continue
		}
		switch value := top.own(w.Value); {
		case part.PerTarget && !w.perTarget: // each event would have to reach all connections of the target
			continue
		case w.Into == "" || w.fixed != nil:
		case echoes(value):
			w.Value, w.fixed = in.Value, in.fixed
		case unchanging(value) && !part.PerTarget:
			w.fixed = new(fixedColumn(value, part.count, part.values))
		default:
			continue
		}
		w.From, w.from, w.perTarget = in.From, in.from, w.perTarget && in.perTarget
	}
}

// takeConstants turns into properties the inputs of a part that get an unchanging value from another.
func (j *projecting) takeConstants(part *rulePart) {
	if part.targeted {
		return
	}
	var given []*Var
	for _, w := range j.wiresWhere(func(w *ruleWire) bool { return w.to == part && !w.Events && w.from != nil && !w.from.PerTarget }) {
		value := w.from.unit.Scopes[0].own(w.From.Name)
		if !unchanging(value) || len(j.wiresWhere(func(other *ruleWire) bool { return other.To == w.To && !other.Events })) > 1 {
			continue
		}
		values := fixedColumn(value, part.count, w.from.values)
		property := *part.unit.Scopes[0].named[w.To.Name]
		property.Kind, property.Expr, property.Value = Property, nil, values.one
		if len(values.all) > 0 {
			property.Value = values.all[0]
		}
		given, part.values[&property] = append(given, &property), values
		j.wires = slices.DeleteFunc(j.wires, func(other *ruleWire) bool { return other == w })
	}
	if given == nil {
		return
	}
	part.unit = j.newUnit(part.Component, given)
	values := map[*Var]column{}
	for v, c := range part.values {
		values[part.unit.Scopes[0].named[v.Name]] = c
	}
	part.values = values
}
