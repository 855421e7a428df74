package sbml

import (
	"lemshub/core/expr"
	"lemshub/importers/internal/formula"
	"lemshub/importers/internal/lemsdoc"
)

// maxOrder bounds how often a quantity is differentiated, which a rate that depends on itself would have no end of.
const maxOrder = 4

// rates turns each use of rateOf into a quantity, whose formula is found once all the others are known.
type rates struct {
	byOperand map[*expr.Expr]*quantity
	of        map[*quantity]*rate
	pending   []*quantity
}

type rate struct {
	operand *expr.Expr
	order   int
}

func (x *translator) rateOf(operand *expr.Expr, order int) *expr.Expr {
	r := &x.rates
	if r.of == nil {
		r.byOperand, r.of = map[*expr.Expr]*quantity{}, map[*quantity]*rate{}
	}
	q := r.byOperand[operand]
	if q == nil {
		q = x.t.Add(&quantity{Name: "rateOf", Pos: x.model.Pos, Kind: lemsdoc.Derived})
		if named := lemsdoc.QuantityOf(operand); named != nil {
			q.Name, q.Pos = "rateOf_"+named.Name, named.EquationPos()
		}
		r.byOperand[operand], r.of[q], r.pending = q, &rate{operand, order}, append(r.pending, q)
	}
	return q.Ref()
}

func (x *translator) resolveRates() {
	for i := 0; i < len(x.rates.pending) && !x.Failed(); i++ {
		x.resolveRate(x.rates.pending[i])
	}
}

func (x *translator) resolveRate(q *quantity) {
	if q.Expr != nil {
		return
	}
	r, zero := x.rates.of[q], expr.Num(0)
	q.Expr = zero
	named := lemsdoc.QuantityOf(r.operand)
	operand, order := r.operand, r.order
	switch {
	case order > maxOrder:
		x.Errorf(q.Pos, "the rate in %q depends on itself", q.Name).Hintf("write out the rate in place of rateOf")
		return
	case named == nil:
	case named.Zero != nil:
		x.Errorf(q.Pos, "rateOf needs the rate of %q, which an algebraic rule or a fast reaction determines", named.Name).
			Hintf("SBML defines rateOf only for what reactions and rate rules change")
		return
	case named.Kind == lemsdoc.Clock:
		q.Expr = expr.Num(1)
		return
	case named.Kind == lemsdoc.State:
		if named.Rate != nil {
			q.Expr = named.Rate
		}
		return
	default:
		if inner := x.rates.of[named]; inner != nil {
			x.resolveRate(named)
			order = max(order, inner.order+1)
		}
		operand = named.Expr
	}
	q.Expr = formula.Differentiator(func(name *expr.Expr) *expr.Expr {
		used := lemsdoc.QuantityOf(name)
		if used.Kind == lemsdoc.State && used.Rate == nil && used.Zero == nil {
			return zero
		}
		if inner := x.rates.of[used]; inner != nil {
			return x.rateOf(name, max(order, inner.order+1))
		}
		return x.rateOf(name, order)
	})(operand)
}
