package neuron

import (
	"maps"
	"math"
	"slices"

	"lemshub/core/expr"
	"lemshub/core/system"
	"lemshub/core/units"
)

func eachVar(e *expr.Expr, visit func(*system.Var)) {
	e.Walk(func(node *expr.Expr) {
		if v := system.VarOf(node); v != nil {
			visit(v)
		}
	})
}

func hasFormula(v *system.Var) bool { return v.Kind == system.Derived || v.Kind == system.Required }

func has(v *system.Var, d units.Dimension) bool {
	return v != nil && !v.AnyDimension && v.Dimension == d
}

// offered finds what a scope offers under a name: an exposure, or else a variable.
func offered(s *system.Scope, name string) *system.Var {
	i := slices.IndexFunc(s.Vars, func(v *system.Var) bool { return v.Exposure == name })
	if i < 0 {
		i = slices.IndexFunc(s.Vars, func(v *system.Var) bool { return v.Name == name })
	}
	if i < 0 {
		return nil
	}
	return s.Vars[i]
}

// original follows variables that only copy another, within a unit.
func original(v *system.Var) *system.Var {
	for v != nil && hasFormula(v) && v.Expr.Op == expr.Name {
		v = system.VarOf(v.Expr)
	}
	return v
}

// combination is an expression as a constant, plus constant multiples of chosen variables, plus a rest that depends
// on none of those.
type combination struct {
	constant float64
	factors  map[*system.Var]float64
	rest     bool // there is a rest
	tangled  bool // the expression has no such form
}

func (c combination) isConstant() bool { return !c.rest && c.free() }
func (c combination) free() bool       { return !c.tangled && len(c.factors) == 0 }

func (c combination) times(k float64) combination {
	c.constant, c.factors = c.constant*k, maps.Clone(c.factors)
	for v := range c.factors {
		c.factors[v] *= k
	}
	return c
}

func (c combination) plus(o combination) combination {
	sum := combination{c.constant + o.constant, map[*system.Var]float64{}, c.rest || o.rest, c.tangled || o.tangled}
	maps.Copy(sum.factors, c.factors)
	for v, k := range o.factors {
		sum.factors[v] += k
	}
	return sum
}

// analysis writes the expressions of a unit as combinations of the chosen variables.
type analysis struct {
	chosen []*system.Var
	known  map[*system.Var]combination
}

func analyse(chosen ...*system.Var) *analysis {
	return &analysis{chosen: chosen, known: map[*system.Var]combination{}}
}

// constant returns the value of an expression that is the same at all times and in all instances.
func (a *analysis) constant(e *expr.Expr) (float64, bool) {
	c := a.of(e)
	return c.constant, c.isConstant()
}

func (a *analysis) ofVar(v *system.Var) combination {
	switch {
	case slices.Contains(a.chosen, v):
		return combination{factors: map[*system.Var]float64{v: 1}}
	case v.Fixed() && v.Kind != system.Property:
		return combination{constant: v.Value}
	case !hasFormula(v):
		return combination{rest: true}
	}
	c, ok := a.known[v]
	if !ok {
		c = a.of(v.Expr)
		a.known[v] = c
	}
	return c
}

func (a *analysis) of(e *expr.Expr) combination {
	if v := system.VarOf(e); v != nil {
		return a.ofVar(v)
	}
	args, folded := make([]combination, len(e.Args)), *e
	folded.Args = make([]*expr.Expr, len(e.Args))
	constant, free := e.Op != expr.Call || e.Name != expr.Random, true
	for i, arg := range e.Args {
		args[i] = a.of(arg)
		folded.Args[i] = expr.Num(args[i].constant)
		constant, free = constant && args[i].isConstant(), free && args[i].free()
	}
	switch {
	case constant:
		return combination{constant: folded.Eval(nil, nil)}
	case free:
		return combination{rest: true}
	case e.Op == expr.Neg:
		return args[0].times(-1)
	case e.Op == expr.Add:
		return args[0].plus(args[1])
	case e.Op == expr.Sub:
		return args[0].plus(args[1].times(-1))
	case e.Op == expr.Mul && args[0].isConstant():
		return args[1].times(args[0].constant)
	case e.Op == expr.Mul && args[1].isConstant():
		return args[0].times(args[1].constant)
	case e.Op == expr.Div && args[1].isConstant():
		return args[0].times(1 / args[1].constant)
	}
	return combination{tangled: true}
}

// near reports whether two numbers differ by no more than rounding.
func near(a, b float64) bool { return math.Abs(a-b) <= 1e-12*math.Abs(a) }

// ratesOf gives a state's derivative in each regime of its scope, or its only one. It is nil where there is none.
func ratesOf(v *system.Var) []*expr.Expr {
	sum := func(rate *expr.Expr, b *system.Behaviour) *expr.Expr {
		for _, d := range b.Derivatives {
			switch {
			case d.Var != v || d.Value.IsNumber(0):
			case rate == nil:
				rate = d.Value
			default:
				rate = expr.New(expr.Add, rate, d.Value)
			}
		}
		return rate
	}
	always := sum(nil, &v.Scope.Behaviour)
	var rates []*expr.Expr
	for _, regime := range v.Scope.Regimes {
		rates = append(rates, sum(always, &regime.Behaviour))
	}
	if !slices.ContainsFunc(rates, func(rate *expr.Expr) bool { return rate != always }) {
		return []*expr.Expr{always}
	}
	return rates
}

// rateOf gives a state's derivative as one expression, or nil.
func rateOf(v *system.Var) *expr.Expr {
	rates := ratesOf(v)
	if len(v.Scope.Regimes) == 0 || len(rates) == 1 {
		return rates[0]
	}
	all := expr.Num(0)
	for i, rate := range slices.Backward(rates) {
		if rate != nil {
			all = expr.New(expr.If, v.Scope.InRegime(v.Scope.Regimes[i]), rate, all)
		}
	}
	return all
}

// schemeOf returns the kinetic scheme that a state is an occupancy of, or nil.
func schemeOf(v *system.Var) *system.Scheme {
	if v.Scope.Parent != nil {
		for _, scheme := range v.Scope.Parent.Schemes {
			if slices.Contains(scheme.Occupancies, v) {
				return scheme
			}
		}
	}
	return nil
}
