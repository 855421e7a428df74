package sbml

import (
	"lemshub/core/expr"
	"lemshub/importers/internal/formula"
	"lemshub/importers/internal/lemsdoc"
	"lemshub/importers/internal/sbml/model"
)

// term is a reaction's part in the change of a species.
type term struct {
	reaction      *model.Reaction
	stoichiometry *expr.Expr // negative if it consumes the species
}

// terms lists each species' reactions. Where both sides have a species a fixed number of times, only the difference counts.
func (x *translator) terms() map[*model.Symbol][]term {
	terms := map[*model.Symbol][]term{}
	for _, r := range x.model.Reactions {
		for _, p := range r.Participants {
			if p.Species.Boundary {
				continue
			}
			count, list := x.bind(p.Stoichiometry), terms[p.Species]
			if !p.IsProduct {
				count = formula.Negative(count)
			}
			if last := len(list) - 1; last >= 0 && list[last].reaction == r && count.Op == expr.Number && list[last].stoichiometry.Op == expr.Number {
				list[last].stoichiometry = expr.Num(list[last].stoichiometry.Value + count.Value)
			} else {
				terms[p.Species] = append(list, term{r, count})
			}
		}
	}
	return terms
}

func (x *translator) defineReactions() {
	terms, extents := x.terms(), map[*model.Reaction]*quantity{}
	for _, s := range x.model.Symbols {
		if terms[s] == nil {
			continue
		}
		sp, factor := x.species[s], x.bind(s.ConversionFactor)
		flow, moved, drift := expr.Num(0), expr.Num(0), expr.Num(0)
		for _, t := range terms[s] {
			if !t.reaction.Fast {
				flow = formula.Plus(flow, formula.Times(t.stoichiometry, x.values[t.reaction.Symbol].Ref()))
			} else if !t.stoichiometry.IsNumber(0) {
				if extents[t.reaction] == nil {
					extents[t.reaction] = x.extent(t.reaction)
				}
				extent := extents[t.reaction].Ref()
				moved = formula.Plus(moved, formula.Times(t.stoichiometry, extent))
				if t.stoichiometry.Op != expr.Number { // a changing stoichiometry does not change what has already moved
					drift = formula.Plus(drift, formula.Times(x.rateOf(t.stoichiometry, 1), extent))
				}
			}
		}
		state := sp.kept
		if !moved.IsNumber(0) {
			state = x.addSlowPart(s, sp.convert(formula.Times(factor, moved), sp.amount, sp.kept))
		}
		if flow = formula.Minus(flow, drift); !flow.IsNumber(0) {
			state.Rate = sp.convert(formula.Times(factor, flow), sp.amount, sp.kept)
		}
	}
}

// extent makes the unknown that keeps a fast reaction at rest.
func (x *translator) extent(r *model.Reaction) *quantity {
	q := x.t.Add(&quantity{
		Name: r.ID + "_extent", Description: "how far the fast reaction " + r.ID + " has gone", Pos: r.Pos,
		Kind: lemsdoc.State, Zero: x.values[r.Symbol].Ref(), Relaxes: true,
	})
	x.start[q] = expr.Num(0)
	return q
}

// addSlowPart splits a species into what fast reactions have moved and a state for the rest.
func (x *translator) addSlowPart(s *model.Symbol, moved *expr.Expr) *quantity {
	sp := x.species[s]
	sp.moved = moved
	sp.slow = x.t.Add(&quantity{
		Name: sp.kept.Name + "_slow", Description: sp.kept.Name + " without what the fast reactions have moved", Pos: s.Pos,
		Kind: lemsdoc.State, Unit: sp.kept.Unit,
	})
	sp.kept.Kind, sp.kept.Expr = lemsdoc.Derived, formula.Plus(sp.slow.Ref(), moved)
	x.start[sp.slow], x.jumps[sp.slow] = sp.kept.Ref(), len(x.model.Events) > 0
	return sp.slow
}
