package sweep

import (
	"lemshub/core/expr"
	"lemshub/core/flat"
	"lemshub/exporters/internal/formula"
	"lemshub/exporters/internal/scalar"
)

// momentLasts is how long, as a share of a step, a test that the time equals something holds.
const momentLasts = 1e-4

// withoutMoments rewrites each test that the time equals something, on which no solver would stop. A rule waits
// for that time, and a flag stands for the equality until just after it.
func (p *Program) withoutMoments() {
	var known, replacements []*expr.Expr
	replace := func(node *expr.Expr) *expr.Expr {
		if node.Op != expr.Equal && node.Op != expr.NotEqual {
			return node
		}
		clock, moment := node.Args[0], node.Args[1]
		if !p.isClock(clock) {
			clock, moment = moment, clock
		}
		if !p.isClock(clock) || p.Drifts(moment) {
			return node
		}
		equal, i := expr.New(expr.Equal, clock, moment), 0
		for i < len(known) && !formula.Identical(known[i], equal) {
			i++
		}
		if i == len(known) {
			known, replacements = append(known, equal), append(replacements, p.await(clock, moment))
		}
		if node.Op == expr.NotEqual {
			return flat.Negate(replacements[i])
		}
		return replacements[i]
	}
	for _, rule := range p.Model.Rules {
		rule.Test = rule.Test.Rewrite(replace)
	}
	for _, t := range p.Triggers {
		t.Test = t.Test.Rewrite(replace)
	}
}

// isClock recognises the time, in any unit.
func (p *Program) isClock(e *expr.Expr) bool {
	v := flat.VarOf(e)
	switch {
	case v != nil && v.Kind == flat.Derived:
		return p.isClock(v.Expr)
	case e.Op == expr.Div || e.Op == expr.Mul:
		return p.isClock(e.Args[0]) && len(p.Sources(e.Args[1])) == 0 && scalar.Value(e.Args[1]) > 0
	}
	return v == p.Time
}

// await adds the rules for one moment, and returns the test that it is now.
func (p *Program) await(clock, moment *expr.Expr) *expr.Expr {
	newMoment := func(name, description string) *flat.Var {
		v := p.NewDiscrete(p.Time, name, description)
		v.AnyDimension, v.Value = true, never
		return v
	}
	due, met := newMoment("moment_due", "the time that a test waits for"), newMoment("moment_met", "the last such time that came")
	until := p.newTime(p.Time, "moment_end", "when that test stops holding", never)
	holds := expr.New(expr.Less, until.Ref(), expr.Num(never/2))
	differs := func(v *flat.Var) *expr.Expr { return expr.New(expr.NotEqual, v.Ref(), moment) }
	if scalar.Value(moment) >= 0 {
		due.Value = scalar.Value(moment)
	}
	// In this order no rule bears on a later one's test of the time, which XPP could not repeat at an interpolated time.
	p.Add(&Rule{About: "that time has passed", Pos: p.Time.Pos, Test: expr.New(expr.Greater, p.Time.Ref(), until.Ref()), Steps: []flat.Step{Set(until, never)}})
	p.Add(&Rule{
		About: "the time that a test waits for has come", Pos: p.Time.Pos,
		Test: expr.New(expr.GreaterEq, clock, due.Ref()),
		Steps: []flat.Step{
			{Var: met, Value: due.Ref()}, Set(due, never),
			{Var: until, Value: expr.New(expr.Add, p.Time.Ref(), expr.Num(momentLasts*p.System.Experiment.Step))},
		},
	})
	p.Add(&Rule{
		About: "a test waits for another time", Pos: p.Time.Pos,
		Test:  formula.Join(expr.And, differs(due), differs(met), expr.New(expr.LessEq, clock, moment)),
		Steps: []flat.Step{{Var: due, Value: moment}},
	})
	return expr.New(expr.And, holds, expr.New(expr.Equal, met.Ref(), moment))
}
