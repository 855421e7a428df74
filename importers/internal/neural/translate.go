package neural

import (
	"slices"

	"lemshub/core/expr"
	"lemshub/core/units"
	"lemshub/importers/internal/formula"
	"lemshub/importers/internal/job"
	"lemshub/importers/internal/lemsdoc"
)

// translation is a class on its way to a LEMS type. It changes the class until that means in LEMS what it meant
// in its own language.
type translation struct {
	*job.Report
	*Class
	doc      *lemsdoc.Document
	uses     []*Component
	summed   map[*Variable]bool
	stepSize float64 // in seconds; 0 if there is no experiment

	onStart []*Equation
	always  Regime // what holds in every regime
	spelling
}

func (w *writer) translate(class *Class, uses []*Component) *translation {
	x := &translation{Report: w.Report, Class: class, doc: w.doc, uses: uses, summed: w.summed, stepSize: w.Experiment.Step}
	if class.step != nil {
		class.step.Value = &Value{Single: x.stepSize / Millisecond.Scale}
		if x.stepSize == 0 {
			class.step.Role = Parameter
		}
	}
	for _, step := range []func(){
		x.checkLengths, x.carryImpulses, x.inlineAliases, x.translateTransitions, x.hoist, x.separateRates, x.splitChoices,
		x.showStates, x.writeType,
	} {
		if !x.Failed() {
			step()
		}
	}
	return x
}

// allBounds has one entry for each component, or one that knows no values if there is none.
func (x *translation) allBounds() []bounds {
	if len(x.uses) == 0 {
		return []bounds{{class: x.Class}}
	}
	var all []bounds
	for _, use := range x.uses {
		all = append(all, bounds{x.Class, use})
	}
	return all
}

func (x *translation) checkLengths() {
	for _, v := range x.Variables {
		if v.Role == Alias {
			x.fits(v.Expr, v.Pos)
		}
	}
	for _, regime := range x.Regimes {
		for _, rate := range regime.Rates {
			x.fits(rate.Value, rate.Pos)
		}
	}
}

func (x *translation) translateTransitions() {
	if x.Edges {
		latches := x.findLatches()
		for _, t := range x.transitions() {
			x.order(t)
		}
		for _, l := range latches {
			x.addLatch(l)
		}
	}
	plain := arithmetic()
	for _, a := range x.onStart {
		a.Value = plain(a.Value)
	}
	for _, t := range append(x.transitions(), x.always.Transitions...) {
		if t.Trigger = plain(t.Trigger); t.Trigger != nil {
			x.fits(t.Trigger, t.Pos)
		}
		for _, a := range t.Assignments {
			if a.Value = plain(a.Value); !x.fits(a.Value, a.Pos) {
				return
			}
		}
		x.keepDraws(t)
	}
	for _, t := range x.Timers {
		x.repeat(t)
	}
	for _, regime := range x.Regimes {
		joinHandlers(regime)
	}
}

// hoist moves out of the regimes the rates and handlers that all of them have, and so all of a sole regime.
func (x *translation) hoist() {
	first := x.Regimes[0]
	if len(x.Regimes) == 1 {
		x.always, x.Regimes = *first, nil
		return
	}
	if len(x.always.Transitions) == 0 { // a latch there must see the states before they move
		x.always.Rates = common(x.Regimes, func(r *Regime) *[]*Equation { return &r.Rates }, sameEquation)
	}
	handlers := common(x.Regimes, func(r *Regime) *[]*Transition { return &r.Transitions }, func(a, b *Transition) bool {
		return a.Port != nil && a.Port == b.Port && a.To == a.From && b.To == b.From &&
			slices.Equal(a.Sends, b.Sends) && slices.EqualFunc(a.Assignments, b.Assignments, sameEquation)
	})
	x.always.Transitions = append(x.always.Transitions, handlers...)
}

func sameEquation(a, b *Equation) bool { return a.State == b.State && same(a.Value, b.Value) }

// common removes from a list of each regime the members that all have, and returns them.
func common[T any](regimes []*Regime, list func(*Regime) *[]T, equal func(a, b T) bool) (shared []T) {
	for _, member := range slices.Clone(*list(regimes[0])) {
		twin := func(other T) bool { return equal(member, other) }
		if slices.ContainsFunc(regimes, func(r *Regime) bool { return !slices.ContainsFunc(*list(r), twin) }) {
			continue
		}
		shared = append(shared, member)
		for _, r := range regimes {
			*list(r) = slices.DeleteFunc(*list(r), twin)
		}
	}
	return shared
}

// alias names a part of an expression.
func (x *translation) alias(name string, value *expr.Expr, of *Equation) *expr.Expr {
	var dimension units.Dimension
	if !x.Customary {
		dimension = newMeasurer().of(value).Dimension
	}
	v := x.helper(of.State.Name+name, Alias, dimension, of.Pos)
	v.Expr = value
	return v.Ref()
}

// separateRates keeps a step a forward Euler one. In a regime LEMS moves each state at once, so a rate that reads a
// state which has moved already is computed beforehand, as a derived variable.
func (x *translation) separateRates() {
	for _, regime := range x.Regimes {
		moved := slices.Clone(x.always.Rates)
		for _, rate := range regime.Rates {
			if reads(rate.Value, func(v *Variable) bool { return equationOf(moved, v) != nil }) {
				rate.Value = x.alias("_rate", rate.Value, rate)
			}
			moved = append(moved, rate)
		}
	}
}

// splitChoices leaves choices only at the top of an alias, where they may chain through their last operand. It also
// gives an alias to each draw that is read twice.
func (x *translation) splitChoices() {
	splitter := func(of *Equation) (split, chain func(*expr.Expr) *expr.Expr) {
		shared := sharedDraws(of)
		chain = func(e *expr.Expr) *expr.Expr {
			if e.Op != expr.If {
				return split(e)
			}
			return expr.New(expr.If, split(e.Args[0]), split(e.Args[1]), chain(e.Args[2]))
		}
		split = formula.Mapper(func(e *expr.Expr) *expr.Expr {
			switch {
			case e.Op == expr.If:
				return x.alias("_case", chain(e), of)
			case shared[e]:
				return x.alias("_drawn", e, of)
			}
			return nil
		})
		return split, chain
	}
	for _, v := range x.Variables {
		if v.Role == Alias {
			_, chain := splitter(&Equation{v, v.Expr, v.Pos})
			v.Expr = chain(v.Expr)
		}
	}
	for _, regime := range append([]*Regime{&x.always}, x.Regimes...) {
		for _, rate := range regime.Rates {
			split, _ := splitter(rate)
			rate.Value = split(rate.Value)
		}
	}
}

// showStates assigns a state to itself where a regime only reads it, since jLEMS hides it from that regime otherwise.
func (x *translation) showStates() {
	for _, regime := range x.Regimes {
		for _, t := range regime.Transitions {
			for _, v := range x.Variables {
				read := readsVariable(t.Trigger, v) || slices.ContainsFunc(t.Assignments, func(a *Equation) bool { return readsVariable(a.Value, v) })
				assigns := func(other *Transition) bool { return other.assignment(v) != nil }
				if read && v.Role == State && equationOf(regime.Rates, v) == nil && !slices.ContainsFunc(regime.Transitions, assigns) {
					t.Assign(v, v.Ref())
				}
			}
		}
	}
}
