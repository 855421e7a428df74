package sbml

import (
	"cmp"
	"slices"

	"lemshub/core/expr"
	"lemshub/importers/internal/formula"
	"lemshub/importers/internal/lemsdoc"
	"lemshub/importers/internal/sbml/model"
)

// isFree reports whether nothing but an algebraic rule could determine the symbol.
func (x *translator) isFree(s *model.Symbol) bool {
	return !s.Constant && s.Kind != model.Rate && !x.changes(s)
}

// preference ranks a free symbol as an unknown, lowest first. SBML lets a symbol that nothing changes be called
// variable, so the unknown is the one that the model says least about.
func (x *translator) preference(s *model.Symbol) int {
	switch {
	case s.Value == nil && s.Initial == nil:
		return 0
	case s.Initial != nil:
		return 4
	case x.model.Level == 1 && s.Kind == model.Compartment: // Level 1 cannot call anything constant
		return 3
	case x.model.Level == 1 && s.Kind == model.Parameter:
		return 2
	}
	return 1
}

// freeSymbols lists those that a rule depends on at the same instant, also through assignment rules.
func (x *translator) freeSymbols(rule *model.Rule) []*model.Symbol {
	var free []*model.Symbol
	var walk func(*expr.Expr)
	walk = formula.Walker(func(e *expr.Expr) bool {
		if s := model.SymbolOf(e); s != nil && s.Assignment != nil {
			walk(s.Assignment.Math)
		} else if s != nil && x.isFree(s) {
			free = append(free, s)
		} else if e.Op == expr.Delay {
			walk(e.Args[1])
		}
		return e.Op != expr.Delay && (e.Op != expr.Call || e.Name != model.RateOf)
	})
	walk(rule.Math)
	return free
}

// matching pairs algebraic rules with their unknowns.
type matching struct {
	rules   map[*model.Symbol][]*model.Rule // that have the symbol
	unknown map[*model.Rule]*model.Symbol
}

// place finds a rule for a symbol, moving others if need be. It lists the symbols that it tried to move.
func (m *matching) place(s *model.Symbol, tried map[*model.Rule]bool, rivals *[]*model.Symbol) bool {
	for _, rule := range m.rules[s] {
		if tried[rule] {
			continue
		}
		tried[rule] = true
		rival := m.unknown[rule]
		if rival != nil {
			*rivals = append(*rivals, rival)
		}
		if rival == nil || m.place(rival, tried, rivals) {
			m.unknown[rule] = s
			return true
		}
	}
	return false
}

func (x *translator) matchAlgebraicRules() {
	m := &matching{map[*model.Symbol][]*model.Rule{}, map[*model.Rule]*model.Symbol{}}
	var candidates []*model.Symbol
	for _, rule := range x.model.Algebraic {
		for _, s := range x.freeSymbols(rule) {
			if m.rules[s] == nil {
				candidates = append(candidates, s)
			}
			m.rules[s] = append(m.rules[s], rule)
		}
	}
	slices.SortStableFunc(candidates, func(a, b *model.Symbol) int { return cmp.Compare(x.preference(a), x.preference(b)) })
	for _, s := range candidates {
		var rivals []*model.Symbol
		if m.place(s, map[*model.Rule]bool{}, &rivals) {
			continue
		}
		if i := slices.IndexFunc(rivals, func(rival *model.Symbol) bool { return x.preference(rival) == x.preference(s) }); i >= 0 {
			x.Errorf(m.rules[s][0].Pos, "the model is under-determined: the algebraic rules cannot determine both %s and %s", rivals[i], s).
				Hintf(`add a rule, or give one of them a value and constant="true"`)
		}
	}
	for _, rule := range x.model.Algebraic {
		if s := m.unknown[rule]; s != nil {
			x.unknowns[s] = rule
			continue
		}
		x.Errorf(rule.Pos, "the model is over-determined: this algebraic rule has no unknown of its own%s", symbolsIn(rule)).
			Hintf("each rule needs a symbol that is not constant, and that no other rule, reaction or event changes")
	}
}

// symbolsIn words the first few ids of a rule.
func symbolsIn(rule *model.Rule) string {
	words, joint, room := "", " among ", 8
	formula.Walker(func(e *expr.Expr) bool {
		if s := model.SymbolOf(e); s != nil && room > 0 {
			words, joint, room = words+joint+`"`+s.ID+`"`, ", ", room-1
		}
		return true
	})(rule.Math)
	return words
}

// solveLinearRules gives an unknown its formula, which is plain LEMS, if its rule is linear in it and is not coupled.
func (x *translator) solveLinearRules() {
	for _, q := range x.t.Quantities {
		if q.Zero == nil || q.Relaxes {
			continue
		}
		value := formula.Solve(q.Zero, q.Ref())
		if value != nil && !slices.Contains(statesBehind(value), q) {
			q.Kind, q.Expr, q.Zero = lemsdoc.Derived, value, nil
			delete(x.start, q)
		}
	}
}

// statesBehind lists the states that formulas depend on at one instant: through derived quantities, and through
// the equations of unknowns.
func statesBehind(formulas ...*expr.Expr) []*quantity {
	var states []*quantity
	var walk func(*expr.Expr)
	walk = formula.Walker(func(e *expr.Expr) bool {
		if q := lemsdoc.QuantityOf(e); q != nil {
			if q.Kind == lemsdoc.State {
				states = append(states, q)
			}
			walk(q.Expr)
			walk(q.Zero)
		}
		return true
	})
	for _, e := range formulas {
		walk(e)
	}
	return states
}
