package brian2

import (
	"slices"

	"lemshub/core/expr"
	"lemshub/core/system"
	"lemshub/core/units"
	"lemshub/exporters/internal/formula"
	"lemshub/exporters/internal/names"
)

// group is a population in Brian's terms.
type group struct {
	network    *network
	population *system.Population
	synapse    *synapse // set if the group is a Synapses object
	variables  []*variable
	bySource   map[*system.Var]*variable
	schedule
	handlers map[*system.Port][]statement

	name, namespace string // in the script
	names           *names.Table
}

func newGroup(n *network, p *system.Population) *group {
	return &group{
		network: n, population: p, bySource: map[*system.Var]*variable{},
		handlers: map[*system.Port][]statement{},
	}
}

func (g *group) isLive(v *system.Var) bool { return g.network.live.vars[reading{g.population, v}] }

func (g *group) add(v *variable) *variable {
	g.variables = append(g.variables, v)
	return v
}

func (g *group) translate() {
	for _, v := range g.population.Unit.Vars {
		if g.isLive(v) && v.Kind == system.State {
			g.variable(v)
		}
	}
	for _, scope := range g.population.Unit.Scopes {
		g.translateRates(scope)
	}
	g.translateConditions()
	for _, p := range g.network.sys.Projections {
		if _, done := g.handlers[p.TargetPort]; p.Target == g.population && g.network.live.carries(p) && !done {
			g.handlers[p.TargetPort] = g.translateHandlers(p.TargetPort)
		}
	}
	for _, probe := range probes(g.network.sys) {
		if probe.Population == g.population {
			g.variable(probe.Var)
		}
	}
}

// variable translates a variable, with all that it is computed from.
func (g *group) variable(v *system.Var) *variable {
	if g.bySource[v] == nil {
		g.bySource[v] = g.declare(v)
	}
	return g.bySource[v]
}

func (g *group) declare(v *system.Var) *variable {
	made := &variable{kind: constant, scope: v.Scope, id: v.Name, note: v.Description, dimension: v.Dimension, values: []float64{v.Value}}
	switch v.Kind {
	case system.Time:
		return now
	case system.Required:
		return g.variable(system.VarOf(v.Expr))
	case system.Input:
		return g.input(v, made)
	case system.State:
		made.kind, made.values = state, g.network.initial(g.population, v)
	case system.ActiveRegime:
		made.kind, made.values, made.id, made.note = state, g.network.initial(g.population, v), "regime", regimeNote(v.Scope)
	case system.Property:
		if values := g.population.Properties[v]; values != nil {
			if made.values = values; !allEqual(values) {
				made.kind = property
			}
		}
	case system.DerivedParameter:
		// It stays an expression, so that it follows a parameter that the user changes in the script.
		if v.Expr != nil && readsOnlyParameters(v.Expr) {
			made.kind, made.value = subexpression, g.bind(v.Expr, nil)
		}
	case system.Derived:
		if selected := system.VarOf(v.Expr); selected != nil && selected.Scope != v.Scope && selected.Dimension == v.Dimension {
			return g.variable(selected)
		}
		made.define(g.bind(v.Expr, g.drawEachStep))
	}
	return g.add(made)
}

func (v *variable) define(value *expr.Expr) {
	v.kind, v.value, v.values = subexpression, value, nil
	if x, fixed := fixedValue(value); fixed {
		v.values = []float64{x}
	}
}

func readsOnlyParameters(e *expr.Expr) bool {
	only := !e.Calls(expr.Random)
	e.Walk(func(node *expr.Expr) {
		if v := system.VarOf(node); v != nil && v.Kind > system.DerivedParameter {
			only = false
		}
	})
	return only
}

func regimeNote(scope *system.Scope) string {
	note := "counting from 0:"
	for _, regime := range scope.Regimes {
		note += " " + regime.Name
	}
	return note
}

func (g *group) drawEachStep() *variable { return g.add(&variable{kind: noise, id: "draw"}) }

// bind translates an expression. Each call of random takes a variable from draw, since Brian allows one rand() in
// an expression, and none in an equation.
func (g *group) bind(e *expr.Expr, draw func() *variable) *expr.Expr {
	return e.Rewrite(func(node *expr.Expr) *expr.Expr {
		switch v := system.VarOf(node); {
		case v != nil:
			return g.variable(v).ref()
		case node.Op == expr.Call && node.Name == expr.Random:
			return expr.New(expr.Mul, node.Args[0], draw().ref())
		case node.Op == expr.Call && node.Name == "H":
			return formula.Heaviside(node.Args[0])
		}
		return node
	})
}

func (g *group) translateRates(scope *system.Scope) {
	addRate := func(v *system.Var, op expr.Op, term *expr.Expr) {
		if !g.isLive(v) {
			return
		}
		x, bound := g.variable(v), g.bind(term, g.drawEachStep)
		if x.rate == nil && op == expr.Sub {
			bound = expr.New(expr.Neg, bound)
		}
		x.rate = formula.Join(op, x.rate, bound)
	}
	for i, behaviour := range scope.Behaviours() {
		for _, d := range behaviour.Derivatives {
			switch {
			case d.Value.IsNumber(0):
			case i == 0:
				addRate(d.Var, expr.Add, d.Value)
			default:
				addRate(d.Var, expr.Add, expr.New(expr.If, scope.InRegime(scope.Regimes[i-1]), d.Value, expr.Num(0)))
			}
		}
	}
	for _, scheme := range scope.Schemes {
		for _, edge := range scheme.Edges {
			addRate(scheme.Occupancies[edge.From], expr.Sub, flux(scheme, edge))
			addRate(scheme.Occupancies[edge.To], expr.Add, flux(scheme, edge))
		}
	}
}

func rateDimension(v *variable) units.Dimension { return v.dimension.Over(units.Time) }

// exists reports whether the group needs an object in Brian. One of constants alone does not.
func (g *group) exists() bool {
	return len(g.events)+len(g.handlers) > 0 || g.wired() || slices.ContainsFunc(g.variables, func(v *variable) bool {
		return v.kind != constant && (v.kind != subexpression || v.values == nil)
	})
}

func (g *group) wired() bool {
	return slices.ContainsFunc(g.network.wires, func(w *wire) bool { return w.from == g }) ||
		slices.ContainsFunc(g.network.groups, func(s *group) bool { return s.synapse != nil && (s.synapse.pre == g || s.synapse.post == g) })
}
