package circuit

import (
	"cmp"
	"reflect"
	"slices"
	"strings"

	"lemshub/core/expr"
	"lemshub/core/flat"
	"lemshub/core/lems"
	"lemshub/exporters/internal/names"
	"lemshub/exporters/internal/scalar"
)

// stem makes an id fit to begin or to end a name.
func stem(id string) string {
	return strings.TrimRightFunc(id, func(r rune) bool { return !('0' <= r && r <= '9' || 'a' <= r && r <= 'z' || 'A' <= r && r <= 'Z') })
}

func idOf(c *lems.Component) string {
	if c == nil {
		return ""
	}
	return stem(c.ID)
}

// name settles the names of the variables and ports. Those of the model's outermost component choose first.
func (u *unit) name() {
	var vars []*flat.Var
	for _, v := range u.vars {
		if _, needed := u.formulas[v]; needed {
			vars = append(vars, v)
		}
	}
	vars = append(vars, u.ports...)
	// As variables of the root, they get no prefix that tells one instance from another.
	unplaced := make([]*flat.Var, len(vars))
	for i, v := range vars {
		unplaced[i] = &flat.Var{Name: cmp.Or(stem(v.Name), "x"), Scope: v.Scope, Population: u.System.Populations[0]}
	}
	claimed := scalar.Names(unplaced, names.New(u.nameRules()), 0)
	u.names = map[*flat.Var]string{u.Time: "t", u.chance: u.Random}
	for i, v := range vars {
		u.names[v] = claimed[unplaced[i]]
	}
}

func (u *unit) quantity(v *flat.Var) Quantity { return Quantity{u.names[v], v.Dimension} }

func (u *unit) print(e *expr.Expr, of *flat.Var) string {
	text, err := u.Language.Print(e, func(name *expr.Expr) string { return cmp.Or(u.names[flat.VarOf(name)], name.Name) })
	if err == nil {
		return text
	}
	e.Walk(func(node *expr.Expr) {
		if node.Op == expr.Call && u.Language.Functions[node.Name] == "" {
			u.refuse("the function "+node.Name+" of a value that changes", of.Pos)
		}
	})
	if u.limits == nil {
		u.refuse("the expression "+e.String(), of.Pos)
	}
	return ""
}

// class prints the unit. Only in a synapse is an input sure to have exactly one wire.
func (u *unit) class(isSynapse bool) *Class {
	c := &Class{}
	for _, v := range u.needed {
		q := u.quantity(v)
		switch role := u.roleOf(v); {
		case role == constant:
			c.Constants = append(c.Constants, Value{q, []float64{v.Value}})
		case role == parameter:
			c.Parameters = append(c.Parameters, q)
		case role == state:
			c.States = append(c.States, q)
		case role == alias:
			c.Aliases = append(c.Aliases, Formula{q, u.print(u.formulas[v], v)})
		case isSynapse && !u.summed[v]:
			c.Receives = append(c.Receives, q)
		default:
			c.Sums = append(c.Sums, q)
		}
		if u.sent[v] {
			c.Sends = append(c.Sends, q)
		}
	}
	table, regimeNames := names.New(u.nameRules()), map[int]string{}
	for _, r := range u.regimes {
		regimeNames[r.index] = table.Claim(cmp.Or(stem(r.name), "regime"))
	}
	for _, r := range u.regimes {
		made := Regime{Name: regimeNames[r.index], Rates: u.formulasOf(r.rates)}
		for _, t := range r.transitions {
			made.Transitions = append(made.Transitions, u.transition(t, regimeNames[t.target], c))
		}
		c.Regimes = append(c.Regimes, made)
	}
	return c
}

// formulasOf leaves out the assignments to optional states that nothing reads.
func (u *unit) formulasOf(steps []flat.Step) (formulas []Formula) {
	for _, step := range steps {
		if u.names[step.Var] != "" {
			formulas = append(formulas, Formula{u.quantity(step.Var), u.print(step.Value, step.Var)})
		}
	}
	return formulas
}

// transition prints one, and adds its ports to the class.
func (u *unit) transition(t *transition, target string, c *Class) Transition {
	made := Transition{Port: u.names[t.port], Assignments: u.formulasOf(t.steps), Target: target}
	if t.trigger != nil {
		made.Trigger = u.print(t.trigger, &flat.Var{Pos: u.population.Unit.Component.Pos})
	} else if !slices.Contains(c.EventsIn, made.Port) {
		c.EventsIn = append(c.EventsIn, made.Port)
	}
	for _, port := range t.sends {
		if made.Sends = append(made.Sends, u.names[port]); !slices.Contains(c.EventsOut, u.names[port]) {
			c.EventsOut = append(c.EventsOut, u.names[port])
		}
	}
	return made
}

// share returns the circuit's class that equals the unit's, which it adds if there is none. A class is named after
// its type or, if its equations also rest on what is nested in it, after its component.
func (c *Circuit) share(u *unit, class *Class) *Class {
	for _, other := range c.Classes {
		if class.Name = other.Name; reflect.DeepEqual(class, other) {
			return other
		}
	}
	component, id := u.population.Unit.Component, ""
	if len(u.population.Unit.Scopes) > 1 {
		id = idOf(component)
	}
	id = cmp.Or(id, stem(component.Type.Name), "component")
	if c.Names.Has(id) {
		id += "_class"
	}
	class.Name, c.Classes = c.Names.Claim(id), append(c.Classes, class)
	return class
}

// fillValues gives a group the values of some of the unit's instances, or with a nil index those of all.
func (u *unit) fillValues(g *Group, index []int32) {
	for _, v := range u.needed {
		list := map[role]*[]Value{parameter: &g.Parameters, state: &g.Initial}[u.roleOf(v)]
		if list == nil {
			continue
		}
		values := u.start(v)
		if index != nil {
			values = subset(values, index)
		}
		*list = append(*list, Value{u.quantity(v), u.inUnits(values, v.Dimension)})
	}
}
