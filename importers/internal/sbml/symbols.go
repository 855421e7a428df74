package sbml

import (
	"math"
	"slices"
	"strings"

	"lemshub/core/diag"
	"lemshub/core/expr"
	"lemshub/importers/internal/formula"
	"lemshub/importers/internal/lemsdoc"
	"lemshub/importers/internal/sbml/model"
)

// species has both measures of a species. One of them is kept by a state or a rule, and the other follows from it.
type species struct {
	amount, concentration *quantity // the latter is nil in a pointlike compartment
	size                  *quantity
	kept                  *quantity
	// A species of fast reactions keeps its amount as the sum of a slow state and of what they have moved.
	slow  *quantity
	moved *expr.Expr
}

// convert turns a value of one measure into the other, or the same.
func (s *species) convert(value *expr.Expr, from, to *quantity) *expr.Expr {
	switch {
	case from == to:
		return value
	case to == s.amount:
		return formula.Times(value, s.size.Ref())
	}
	return formula.Over(value, s.size.Ref())
}

// findChanges notes what events and reactions change, and refuses what something else already determines.
func (x *translator) findChanges() {
	for _, e := range x.model.Events {
		for _, a := range e.Assignments {
			x.assigned[a.Target] = true
			if rule := a.Target.Assignment; rule != nil {
				x.Errorf(a.Pos, "the model is over-determined: an event sets %s, which follows the rule at %s", a.Target, rule.Pos).
					Hintf("let the event set something that the rule uses")
			}
		}
	}
	for _, r := range x.model.Reactions {
		for _, p := range r.Participants {
			s := p.Species
			if x.reacting[s] = !s.Boundary; !s.Boundary && (s.Constant || s.Assignment != nil || s.Rate != nil) {
				x.Errorf(p.Pos, "the model is over-determined: %s changes %s, which is constant or has a rule", r, s).
					Hintf(`give the species boundaryCondition="true"`)
			}
		}
	}
}

// ruled reports whether a rule of any kind determines the symbol.
func (x *translator) ruled(s *model.Symbol) bool {
	return s.Assignment != nil || s.Rate != nil || x.unknowns[s] != nil
}

func (x *translator) changes(s *model.Symbol) bool {
	return x.ruled(s) || x.assigned[s] || x.reacting[s]
}

// add makes a state for a symbol. It becomes a parameter later if nothing changes it.
func (x *translator) add(s *model.Symbol, name, measure string, unit *lemsdoc.Unit) *quantity {
	if unit != nil {
		measure = strings.TrimSpace(measure + " in " + unit.Name)
	}
	description := measure
	if s.Description != "" && measure != "" {
		description = s.Description + " (" + measure + ")"
	} else if measure == "" {
		description = s.Description
	}
	if !x.options.Units {
		unit = nil
	}
	return x.t.Add(&quantity{Name: name, Description: description, Pos: s.Pos, Kind: lemsdoc.State, Unit: unit, Own: true})
}

func (x *translator) declare() {
	var locals []*model.Symbol
	for _, s := range x.model.Symbols {
		name := s.ID
		switch {
		case s.Kind == model.Species:
			x.declareSpecies(s)
			continue
		case s.Kind == model.LocalParameter && strings.Contains(s.ID, "."):
			locals = append(locals, s)
			continue
		case s.Kind == model.Rate && x.options.Classic:
			name = "rate__" + s.ID
		}
		x.values[s] = x.add(s, name, map[model.Kind]string{model.Rate: "rate", model.Compartment: "size"}[s.Kind], s.Unit)
	}
	// These come last, so that a name that is made up puts out no id of the model.
	for _, s := range locals {
		reaction, id, _ := strings.Cut(s.ID, ".")
		x.values[s] = x.add(s, id+"_"+reaction, "", s.Unit)
	}
}

// declareSpecies gives the id to the measure that formulas mean by it; jNeuroML gives it to that of the initial value.
func (x *translator) declareSpecies(s *model.Symbol) {
	sp := &species{amount: x.add(s, s.ID, "amount", s.Unit)}
	x.species[s], x.values[s] = sp, sp.amount
	if s.Compartment.Pointlike {
		return
	}
	sp.concentration = x.add(s, s.ID, "concentration", model.Quotient(s.Unit, s.Compartment.Unit))
	isConcentration := !s.OnlySubstance
	if isConcentration {
		x.values[s] = sp.concentration
	}
	if x.options.Classic && s.Value != nil {
		isConcentration = s.ValueIsConcentration
	}
	other, measure := sp.concentration, "concentration"
	if isConcentration {
		other, measure = sp.amount, "amount"
	}
	other.Name, other.Own, other.Description = s.ID+"_"+measure, false, "the "+measure+" of "+s.ID
}

// named returns the measure that has the species' id.
func (s *species) named() *quantity {
	if s.amount.Own || s.concentration == nil {
		return s.amount
	}
	return s.concentration
}

func (x *translator) defineValues() {
	for _, s := range x.model.Symbols {
		q := x.values[s]
		switch unknown := x.unknowns[s]; {
		case s.Assignment != nil:
			q.Kind, q.Expr, q.RulePos = lemsdoc.Derived, x.bind(s.Assignment.Math), s.Assignment.Pos
		case s.Rate != nil:
			q.Rate, q.RulePos = x.bind(s.Rate.Math), s.Rate.Pos
		case unknown != nil:
			q.Zero, q.RulePos = x.bind(unknown.Math), unknown.Pos
		}
		x.jumps[q] = x.assigned[s]
		if s.Kind == model.Species {
			x.defineSpecies(s)
		} else if s.Assignment == nil {
			x.start[q] = x.initialValue(s)
		}
	}
}

func (x *translator) defineSpecies(s *model.Symbol) {
	sp, meant := x.species[s], x.values[s]
	sp.size = x.values[s.Compartment]
	switch size := s.Compartment.Value; {
	case x.ruled(s):
		sp.kept = meant
	case x.changes(s.Compartment) || size != nil && size.IsNumber(0): // it is the amount that stays the same
		sp.kept = sp.amount
	default:
		sp.kept = sp.named()
	}
	x.jumps[sp.kept] = x.assigned[s]
	for _, q := range []*quantity{sp.amount, sp.concentration} {
		if q != nil && q != sp.kept {
			q.Kind, q.Expr = lemsdoc.Derived, sp.convert(sp.kept.Ref(), sp.kept, q)
		}
	}
	if s.Assignment != nil {
		return
	}
	given := sp.amount
	if s.Initial != nil || s.Value == nil {
		given = meant
	} else if s.ValueIsConcentration && sp.concentration != nil {
		given = sp.concentration
	}
	value := x.initialValue(s)
	if given != sp.kept && x.unknowns[s] == nil {
		// The given measure has a start of its own, since the compartment's initial size may depend on it.
		x.start[given], value = value, given.Ref()
	}
	x.start[sp.kept] = sp.convert(value, given, sp.kept)
}

func (x *translator) initialValue(s *model.Symbol) *expr.Expr {
	switch {
	case s.Initial != nil:
		return x.bind(s.Initial.Math)
	case s.Value != nil:
		return s.Value
	case x.unknowns[s] != nil:
		return expr.Num(1) // a first guess at which fewer equations are singular than at 0
	}
	x.lacking = append(x.lacking, s)
	if value, assumed := x.assumedValue(s); assumed {
		return expr.Num(value)
	}
	return expr.Num(math.NaN())
}

// assumedValue gives the two defaults that Level 2 does not have, but that models published in it rely on.
func (x *translator) assumedValue(s *model.Symbol) (value float64, assumed bool) {
	if x.model.Level > 2 || s.Kind == model.Compartment {
		return 1, x.model.Level <= 2
	}
	consumes := func(r *model.Reaction) bool {
		return slices.ContainsFunc(r.Participants, func(p model.Participant) bool { return p.Species == s && !p.IsProduct })
	}
	return 0, x.reacting[s] && !slices.ContainsFunc(x.model.Reactions, consumes)
}

// checkLackingValues leaves out a symbol without a value if nothing needs it.
func (x *translator) checkLackingValues() {
	if len(x.lacking) == 0 {
		return
	}
	quantities := func(s *model.Symbol) []*quantity {
		if sp := x.species[s]; sp != nil {
			return []*quantity{sp.named(), sp.kept}
		}
		return []*quantity{x.values[s]}
	}
	for _, s := range x.lacking {
		quantities(s)[0].Own = false
	}
	used := x.t.Used()
	for _, s := range x.lacking {
		own := quantities(s)
		if !slices.ContainsFunc(own, func(q *quantity) bool { return used[q] }) {
			continue
		}
		own[0].Own = true
		what := map[model.Kind]string{model.Compartment: "size", model.Species: "initial amount or concentration",
			model.Stoichiometry: "stoichiometry", model.Rate: "kinetic law"}[s.Kind]
		if what == "" {
			what = "value"
		}
		message := diag.Errorf(s.Pos, "%s has no %s", s, what).Hintf("give it one")
		if value, assumed := x.assumedValue(s); assumed {
			message = diag.Warnf(s.Pos, "%s has no %s, so that is taken to be %g", s, what, value).Hintf("give it one")
		}
		x.Add(message)
	}
}

// refuseCircles reports quantities that are defined through themselves.
func (x *translator) refuseCircles() {
	var path []*quantity
	done := map[*expr.Expr]bool{}
	var visit func(e *expr.Expr)
	visit = func(e *expr.Expr) {
		finished, seen := done[e]
		q := lemsdoc.QuantityOf(e)
		switch {
		case finished || x.Failed():
			return
		case seen && q != nil:
			x.reportCircle(path[slices.Index(path, q):], "value")
			return
		}
		done[e] = false
		if q != nil && q.Kind == lemsdoc.Derived {
			path = append(path, q)
			visit(q.Expr)
			path = path[:len(path)-1]
		}
		for _, operand := range e.Args {
			visit(operand)
		}
		done[e] = true
	}
	for _, q := range x.t.Quantities {
		visit(q.Ref())
	}
}

func (x *translator) reportCircle(circle []*quantity, what string) {
	var names []string
	for _, q := range circle {
		names = append(names, q.Name)
	}
	x.Errorf(circle[0].EquationPos(), "the %s of %q depends on itself: %s -> %[2]s", what, names[0], strings.Join(names, " -> ")).
		Hintf("give one of them a value of its own, or state the relation as an algebraic rule")
}
