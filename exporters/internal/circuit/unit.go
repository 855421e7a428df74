package circuit

import (
	"slices"
	"strconv"

	"lemshub/core/expr"
	"lemshub/core/flat"
	"lemshub/core/system"
	"lemshub/core/units"
	"lemshub/exporters/internal/scalar"
)

// unit is one population of the system, on its way to being a class and its groups.
type unit struct {
	*builder
	population *system.Population
	vars       []*flat.Var
	rules      []*flat.Rule
	inlets     []*flat.Inlet
	routes     []flat.Route // from other instances
	arrivals   []arrival

	included bool
	regimes  []*regime
	// active is the variable that the regimes stand for, or nil if there is only one; now is its value in the
	// regime that is being written.
	active *flat.Var
	now    int
	// lastTime is when a transition last ran after which triggers must turn true anew.
	lastTime *flat.Var

	// assigned has what transitions change, and switches those of them that are only ever 0 or 1.
	assigned, switches scalar.Set
	// summed has the inputs that add up any number of values, and sent the variables that are send ports.
	summed, sent scalar.Set
	optional     scalar.Set // the states that are left out unless something reads them
	literal      scalar.Set // the constants, if the language has any
	// needed lists what the class has, each alias after what it reads.
	needed    []*flat.Var
	formulas  map[*flat.Var]*expr.Expr // of each variable that was needed; nil unless it is an alias
	constants map[constantKey]*flat.Var
	choices   []*flat.Var // the aliases that stand for comparisons
	sendPorts map[reading]*flat.Var
	eventsIn  map[entry]*flat.Var
	eventsOut map[*flat.Outlet]*flat.Var
	ports     []*flat.Var // of eventsIn and eventsOut, in order

	names  map[*flat.Var]string
	places []placement
}

func newUnit(b *builder, p *system.Population) *unit {
	return &unit{
		builder: b, population: p, assigned: scalar.Set{}, switches: scalar.Set{}, summed: scalar.Set{}, sent: scalar.Set{},
		literal: scalar.Set{}, optional: scalar.Set{},
		formulas: map[*flat.Var]*expr.Expr{}, constants: map[constantKey]*flat.Var{}, sendPorts: map[reading]*flat.Var{},
		eventsIn: map[entry]*flat.Var{}, eventsOut: map[*flat.Outlet]*flat.Var{},
	}
}

// role is what a variable is in a class.
type role uint8

const (
	builtIn role = iota
	constant
	parameter
	state
	alias
	input
)

func (u *unit) roleOf(v *flat.Var) role {
	switch {
	case v.Kind == flat.Time:
		return builtIn
	case u.literal[v]:
		return constant
	case u.summed[v] || u.isInput(v):
		return input
	case v.Kind == flat.State || u.assigned[v]:
		return state
	case v.Expr != nil:
		return alias
	}
	return parameter
}

// changes reports whether the unit has any dynamics of its own.
func (u *unit) changes() bool {
	return len(u.rules) > 0 || slices.ContainsFunc(u.vars, func(v *flat.Var) bool { return v.Kind == flat.State })
}

// include makes the unit a part of the circuit, with all its states and whatever they depend on.
func (u *unit) include() {
	if u.included {
		return
	}
	u.included = true
	u.findRoles()
	u.findArrivals()
	u.findRegimes()
	for _, v := range u.vars {
		if u.roleOf(v) == state && !u.optional[v] {
			u.need(v)
		}
	}
	for _, r := range u.regimes {
		for i, rate := range r.rates {
			r.rates[i].Value = u.write(rate.Value, rate.Var.Dimension.Over(units.Time))
		}
		for _, t := range r.transitions {
			if t.trigger != nil {
				t.trigger = u.write(t.trigger, units.Dimension{})
			}
			for i, step := range t.steps {
				t.steps[i].Value = u.write(step.Value, step.Var.Dimension)
			}
		}
	}
	u.connectEvents()
}

// findRoles marks the constants, and keeps a sum over attachments as a port even if nothing is attached, so that
// the class can be reused.
func (u *unit) findRoles() {
	for _, v := range u.population.Unit.Vars {
		switch {
		case v.Kind == system.Constant && u.Power == nil:
			u.literal[u.find(v)] = true
		case v.Kind == system.Input && v.Origin.Kind == system.FromSet && v.Origin.Reduce == expr.Add && len(u.population.Sources[v]) == 0:
			u.summed[u.find(v)] = true
		}
	}
}

func (u *unit) find(v *system.Var) *flat.Var {
	return u.vars[slices.IndexFunc(u.vars, func(made *flat.Var) bool { return made.Scope == v.Scope && made.Name == v.Name })]
}

// need adds a variable to the class.
func (u *unit) need(v *flat.Var) {
	if _, known := u.formulas[v]; known || v.Kind == flat.Time {
		return
	}
	u.formulas[v] = nil
	switch {
	case u.isInput(v):
		u.connectInput(v)
	case u.roleOf(v) == alias:
		u.formulas[v] = u.write(v.Expr, v.Dimension)
	}
	u.needed = append(u.needed, v)
}

// write returns an expression as the language can print it, and adds what it reads to the class.
func (u *unit) write(e *expr.Expr, dimension units.Dimension) *expr.Expr {
	e = u.measured(u.spell(u.tidy(e)), dimension)
	scalar.EachVar(e, u.need)
	return e
}

// tidy takes out copies and what is known without computing.
func (u *unit) tidy(e *expr.Expr) *expr.Expr {
	return fold(e.Rewrite(func(node *expr.Expr) *expr.Expr {
		if v := flat.VarOf(node); v != nil {
			return u.uncopied(v).Ref()
		}
		if node.Op == expr.Call && u.Language.Functions[node.Name] == "" && (node.Name == "ceil" || node.Name == "factorial") {
			return u.withoutWholeNumbers(node)
		}
		return u.testOfSwitch(node)
	}))
}

// uncopied skips the variables that only hand a value from one nested component to the next under the same name.
func (u *unit) uncopied(v *flat.Var) *flat.Var {
	for u.roleOf(v) == alias && v.Expr.Op == expr.Name {
		original := flat.VarOf(v.Expr)
		if original.Name != v.Name || original.Dimension != v.Dimension {
			break
		}
		v = original
	}
	return v
}

// testOfSwitch turns any comparison of a switch with a number into one with 0.5.
func (u *unit) testOfSwitch(e *expr.Expr) *expr.Expr {
	if !e.Op.IsComparison() || !u.switches[flat.VarOf(e.Args[0])] || e.Args[1].Op != expr.Number {
		return e
	}
	switch off, on := expr.Binary(e.Op, 0, e.Args[1].Value), expr.Binary(e.Op, 1, e.Args[1].Value); {
	case on > off:
		return expr.New(expr.Greater, e.Args[0], expr.Num(0.5))
	case on < off:
		return expr.New(expr.Less, e.Args[0], expr.Num(0.5))
	}
	return e
}

// helper makes a variable that the model does not have. It starts at 0.
func (u *unit) helper(name string, kind flat.Kind, dimension units.Dimension) *flat.Var {
	top := u.population.Unit.Scopes[0]
	v := &flat.Var{Name: name, Kind: kind, Dimension: dimension, Population: u.population, Scope: top, Pos: top.Component.Pos}
	u.vars = append(u.vars, v)
	return v
}

// drawAhead gives each random number of some steps a state that holds it ready, and that is drawn again once it is
// used. A number can then be read twice when steps are folded into one another.
func (u *unit) drawAhead(steps []flat.Step) (ahead []flat.Step) {
	for _, step := range steps {
		var draws []flat.Step
		if step.Value != nil && step.Value.Calls(expr.Random) {
			step.Value = step.Value.Rewrite(func(node *expr.Expr) *expr.Expr {
				if node.Op != expr.Call || node.Name != expr.Random {
					return node
				}
				held := u.helper("draw"+strconv.Itoa(len(draws)+1)+"_"+step.Var.Name, flat.Discrete, units.Dimension{})
				for range u.population.Count {
					u.starts[held] = append(u.starts[held], u.seeds.Float64())
				}
				draws = append(draws, flat.Step{Var: held, Value: u.chance.Ref()})
				return expr.New(expr.Mul, node.Args[0], held.Ref())
			})
		}
		ahead = append(append(ahead, step), draws...)
	}
	return ahead
}

// reads returns the states and inputs that an expression depends on, directly or through derived variables.
func (b *builder) reads(e *expr.Expr) scalar.Set {
	found := scalar.Set{}
	scalar.EachVar(e, func(v *flat.Var) {
		switch {
		case v.Kind == flat.Parameter:
		case v.Kind != flat.Derived || b.isInput(v):
			found[v] = true
		default:
			if b.sources[v] == nil {
				b.sources[v] = b.reads(v.Expr)
			}
			for source := range b.sources[v] {
				found[source] = true
			}
		}
	})
	return found
}
