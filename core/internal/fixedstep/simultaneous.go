package fixedstep

import (
	"lemshub/core/expr"
	"lemshub/core/internal/kernel"
	"lemshub/core/system"
)

// stepSimultaneously integrates a scope and all within it as one system, by the classical Runge-Kutta method.
// What comes from outside stays as it is during the step.
func (w *writer) stepSimultaneously(top *system.Scope) {
	scopes := childrenFirst(top)
	inside := map[*system.Scope]bool{}
	for _, scope := range scopes {
		inside[scope] = true
		w.stepHeld(scope)
	}
	states, rates := ratesOf(scopes)
	dt := w.sim.system.Experiment.Step
	// at evaluates the equations a time after the start of the step, having followed slopes to get there.
	at := func(elapsed float64, slopes []*kernel.Value) *instant {
		i := &instant{writer: w, inside: inside, known: map[*system.Var]*kernel.Value{}}
		i.time = w.Binary(expr.Sub, w.Shared(w.sim.time), w.Number(dt-elapsed))
		for k, slope := range slopes {
			i.known[states[k]] = w.Binary(expr.Add, w.read(states[k], states[k].Scope), w.Binary(expr.Mul, slope, w.Number(elapsed)))
		}
		return i
	}
	k1 := at(0, nil).values(rates)
	k2 := at(dt/2, k1).values(rates)
	k3 := at(dt/2, k2).values(rates)
	k4 := at(dt, k3).values(rates)
	for k, v := range states {
		middle := w.Binary(expr.Mul, w.Binary(expr.Add, k2[k], k3[k]), w.Number(2))
		w.advance(v, w.Binary(expr.Div, w.Binary(expr.Add, w.Binary(expr.Add, k1[k], middle), k4[k]), w.Number(6)))
	}
	end := at(dt, nil)
	for _, v := range top.Unit.Derived {
		if inside[v.Scope] {
			w.set(v, end.variable(v), w.always())
		}
	}
	for _, scope := range scopes {
		w.testConditions(scope)
		w.stepRegimes(scope, func(*system.Regime, *kernel.Value) {})
		w.publish(scope)
	}
}

func childrenFirst(scope *system.Scope) []*system.Scope {
	var scopes []*system.Scope
	for _, child := range scope.Children {
		scopes = append(scopes, childrenFirst(child)...)
	}
	return append(scopes, scope)
}

// ratesOf lists the integrated states, each with its whole rate, whatever the regime.
func ratesOf(scopes []*system.Scope) (states []*system.Var, rates []*expr.Expr) {
	place := map[*system.Var]int{}
	add := func(v *system.Var, rate *expr.Expr) {
		if i, seen := place[v]; seen {
			rates[i] = expr.New(expr.Add, rates[i], rate)
			return
		}
		place[v], states, rates = len(states), append(states, v), append(rates, rate)
	}
	for _, scope := range scopes {
		for _, d := range scope.Derivatives {
			add(d.Var, d.Value)
		}
		for _, regime := range scope.Regimes {
			for _, d := range regime.Derivatives {
				add(d.Var, expr.New(expr.If, scope.InRegime(regime), d.Value, expr.Num(0)))
			}
		}
	}
	return states, rates
}

// instant is the variables of some scopes at one stage of a step.
type instant struct {
	*writer
	inside map[*system.Scope]bool
	time   *kernel.Value
	known  map[*system.Var]*kernel.Value
}

func (i *instant) values(list []*expr.Expr) []*kernel.Value {
	values := make([]*kernel.Value, len(list))
	for k, e := range list {
		values[k] = i.Expr(e, i.always(), func(name *expr.Expr) *kernel.Value { return i.variable(system.VarOf(name)) })
	}
	return values
}

func (i *instant) variable(v *system.Var) *kernel.Value {
	switch {
	case v.Kind == system.Time:
		return i.time
	case !i.inside[v.Scope]:
		return i.read(v, nil)
	case i.known[v] == nil:
		i.known[v] = i.read(v, v.Scope) // for a derived variable, this ends a loop with its last value
		if v.Kind == system.Derived || v.Kind == system.Required {
			i.known[v] = i.derive(v, v.Expr, func(e *expr.Expr) *kernel.Value { return i.values([]*expr.Expr{e})[0] })
		}
	}
	return i.known[v]
}
