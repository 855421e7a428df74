package modelica

import (
	"cmp"
	"fmt"
	"slices"

	"lemshub/core/expr"
	"lemshub/core/flat"
	"lemshub/exporters/internal/formula"
	"lemshub/exporters/internal/sweep"
)

// Modelica lets only one when-clause assign each variable, so one clause makes a whole sweep. Each rule has a Boolean
// for its test. A sweep takes every other round of the event iteration and reads those from the round before, in
// which nothing was assigned: so it sees settled values, and makes no algebraic loop with them.

// rule is the Boolean of one rule.
type rule struct{ Name, Test, About string }

// clause turns the steps of a sweep, which are sequential, into equations.
type clause struct {
	*export
	values map[*flat.Var]*expr.Expr // what has been assigned so far
	before map[*flat.Var]*expr.Expr // variables at the start of the sweep
	// results names, for each state that the sweep both reads and assigns, the variable that keeps its new value.
	results map[*flat.Var]string
	last    string // the variable that keeps the time of the last sweep
}

func (x *export) writeEvents() {
	p := x.program
	if len(p.Rules) == 0 {
		return
	}
	x.Sweep = x.table.Claim("sweep")
	c := &clause{export: x, values: map[*flat.Var]*expr.Expr{}, before: map[*flat.Var]*expr.Expr{}}
	c.findResults()
	if x.timeMovesTestedState() {
		clock := x.table.Claim("clock")
		x.Variables = append(x.Variables, declaration{Type: "Real", Name: clock, Attributes: append(unitOf(p.Time), fixedStart(0)...), About: "time, as events read it"})
		x.Rates, x.names[p.Time] = append(x.Rates, "der("+clock+") = 1.0"), clock
		defer func() { x.names[p.Time] = "time" }()
	}
	running := map[*sweep.Rule]*expr.Expr{}
	anyRuns := func(rules []*sweep.Rule) (some *expr.Expr) {
		for _, r := range rules {
			some = formula.Join(expr.Or, some, running[r])
		}
		return some
	}
	for i, r := range p.Rules {
		name := x.table.Claim(fmt.Sprint("test", i+1))
		x.Rules = append(x.Rules, rule{name, x.printWatched(r.Test.Rewrite(x.asTimeEvent)), r.About})
		runs := pre(name)
		if r.Recheck != nil {
			test, recheck := runs, c.bind(r.Recheck)
			if r.Rivals != nil {
				test = expr.New(expr.And, test, expr.New(expr.Or, expr.Apply("not", anyRuns(r.Rivals)), recheck))
			}
			if r.Enablers != nil {
				var rest *expr.Expr
				if r.Rest != nil {
					rest = c.watch(name+"_rest", r.Rest, "the part of "+name+" that earlier events cannot change")
				}
				test = expr.New(expr.Or, test, formula.Join(expr.And, anyRuns(r.Enablers), rest, recheck))
			}
			// A number, since Rumoca confuses the relations of a Boolean in a when-clause with those outside it.
			runs = expr.New(expr.Greater, c.define(declaration{
				Type: "discrete Real", Name: x.table.Claim(fmt.Sprint("runs", i+1)), Attributes: fixedStart(0),
				About: "1 if " + name + " holds after the events before it",
			}, expr.New(expr.If, test, expr.Num(1), expr.Num(0))), expr.Num(0.5))
		}
		running[r] = runs
		for _, step := range r.Steps {
			value := c.bind(step.Value)
			c.values[step.Var] = expr.New(expr.If, runs, value, c.current(step.Var))
		}
	}
	for _, v := range slices.Concat(p.Discretes, p.States) {
		if value := c.values[v]; value != nil && v.Kind == flat.State {
			if name := c.results[v]; name != "" {
				value = c.define(c.discrete(v, name, " after the last sweep"), value)
			}
			x.Assignments = append(x.Assignments, "reinit("+x.names[v]+", "+x.print(value)+")")
		} else if value != nil {
			x.Assignments = append(x.Assignments, x.names[v]+" = "+x.print(value))
		}
	}
}

// timeMovesTestedState reports whether an event on time assigns a state that some test reads. Rumoca goes through a
// time event twice, the second time with the states that the first left; so such events are made state events.
func (x *export) timeMovesTestedState() bool {
	tested, moved := map[*flat.Var]bool{}, []flat.Step(nil)
	for _, r := range x.program.Rules {
		for _, v := range x.program.Sources(r.Test) {
			if tested[v] = true; v.Kind == flat.Time {
				moved = append(moved, r.Steps...)
			}
		}
	}
	return slices.ContainsFunc(moved, func(step flat.Step) bool { return step.Var.Kind == flat.State && tested[step.Var] })
}

// watch makes a Boolean that sets off no sweep, and gives its value from before the sweep.
func (c *clause) watch(name string, test *expr.Expr, about string) *expr.Expr {
	name = c.table.Claim(name)
	c.Helpers = append(c.Helpers, declaration{Type: "Boolean", Name: name, Attributes: []string{"start = false", "fixed = true"}, About: about})
	c.Definitions = append(c.Definitions, name+" = "+c.print(test.Rewrite(c.asTimeEvent)))
	return pre(name)
}

// asTimeEvent gives a comparison of time with a moment that events set the form of a Modelica time event. It then
// also changes if that moment is the present one, as after a refractory period of 0.
func (x *export) asTimeEvent(node *expr.Expr) *expr.Expr {
	if op, ok := map[expr.Op]expr.Op{expr.Greater: expr.GreaterEq, expr.LessEq: expr.Less}[node.Op]; ok {
		if moment := node.Args[1]; flat.VarOf(node.Args[0]) == x.program.Time && !x.program.Drifts(moment) && x.program.Sources(moment) != nil {
			return expr.New(op, node.Args...)
		}
	}
	return node
}

func (c *clause) findResults() {
	read := map[*flat.Var]bool{}
	for _, r := range c.program.Rules {
		for _, step := range append([]flat.Step{{Value: cmp.Or(r.Recheck, expr.Num(0))}}, r.Steps...) {
			for _, v := range c.program.Sources(step.Value) {
				read[v] = true
			}
		}
	}
	c.results = map[*flat.Var]string{}
	for _, r := range c.program.Rules {
		for _, step := range r.Steps {
			if v := step.Var; v.Kind == flat.State && read[v] && c.results[v] == "" {
				c.results[v] = c.table.Claim(c.names[v] + "_new")
			}
		}
	}
	if len(c.results) > 0 {
		c.last = c.table.Claim("lastSweep")
		attributes := append([]string{`unit = "s"`}, fixedStart(-1)...)
		c.define(declaration{Type: "discrete Real", Name: c.last, Attributes: attributes, About: "the time of the last sweep"}, c.program.Time.Ref())
	}
}

func (c *clause) define(d declaration, value *expr.Expr) *expr.Expr {
	c.Helpers, c.Assignments = append(c.Helpers, d), append(c.Assignments, d.Name+" = "+c.print(value))
	return expr.Ref(d.Name)
}

func (c *clause) discrete(v *flat.Var, name, about string) declaration {
	return declaration{Type: "discrete Real", Name: name, Attributes: append(unitOf(v), fixedStart(0)...), About: c.names[v] + about}
}

func (c *clause) keep(v *flat.Var, suffix, about string, value *expr.Expr) *expr.Expr {
	return c.define(c.discrete(v, c.table.Claim(c.names[v]+suffix), about), value)
}

func pre(name string) *expr.Expr { return expr.Ref("pre(" + name + ")") }

func (c *clause) current(v *flat.Var) *expr.Expr {
	if value := c.values[v]; value != nil {
		return value
	}
	return c.atStart(v)
}

// atStart gives a variable as it was at the start of the sweep. Tools differ on whether a state and its pre show an
// earlier reinit of the same instant, so after an instant's first sweep a state is read from the result kept.
func (c *clause) atStart(v *flat.Var) *expr.Expr {
	assigned := func(source *flat.Var) bool {
		return source.Kind == flat.Discrete || source.Kind == flat.Unknown || c.results[source] != ""
	}
	var value *expr.Expr
	switch {
	case c.before[v] != nil:
		return c.before[v]
	case !slices.ContainsFunc(c.program.Sources(v.Ref()), assigned):
		return v.Ref()
	case v.Kind == flat.State:
		// A tool may go through one instant twice, a rounding error apart.
		first := expr.New(expr.Less, expr.New(expr.Add, pre(c.last), expr.Num(c.Experiment.Step/1e7)), expr.Ref("time"))
		value = expr.New(expr.If, first, pre(c.names[v]), pre(c.results[v]))
	case v.Kind != flat.Derived || v.Expr.Op == expr.Delay:
		return pre(c.names[v])
	default:
		value = v.Expr.Rewrite(func(node *expr.Expr) *expr.Expr {
			if read := flat.VarOf(node); read != nil {
				return c.atStart(read)
			}
			return node
		})
	}
	c.before[v] = c.keep(v, "_was", " at the start of the last sweep", value)
	return c.before[v]
}

// bind has an expression read what the sweep has assigned so far.
func (c *clause) bind(e *expr.Expr) *expr.Expr {
	return e.Rewrite(func(node *expr.Expr) *expr.Expr {
		v := flat.VarOf(node)
		if v == nil {
			return node
		}
		if value := c.values[v]; value != nil && value.Op != expr.Name {
			c.values[v] = c.keep(v, "_step", " part of the way through the last sweep", value)
		}
		return c.current(v)
	})
}
