package sbml

import (
	"math"
	"slices"

	"lemshub/core/expr"
	"lemshub/importers/internal/formula"
	"lemshub/importers/internal/lemsdoc"
)

// maxEarlyTerms bounds the formulas for times before 0, which delays within delays multiply.
const maxEarlyTerms = 1_000_000

// origin gives values at and before time 0. There SBML's initial assignments and rules all hold together, whereas
// LEMS assigns in turn, so each value is written as a closed formula: one that reads no state but an unknown.
type origin struct {
	atStart func(*expr.Expr) *expr.Expr
	// varies tells whether a formula changes during the run; timed, whether it does so before.
	varies, timed func(*expr.Expr) bool
	underway      []*quantity
	isUnderway    map[*quantity]bool
	earlyTerms    int
}

// earlyFormula is what holds for a quantity up to time 0. It is nil for a parameter or an unknown.
func (x *translator) earlyFormula(q *quantity) *expr.Expr {
	switch {
	case q.Zero != nil && !q.Relaxes:
		return nil
	case x.start[q] != nil:
		return x.start[q]
	}
	return q.Expr
}

func (x *translator) closeInitialValues() {
	x.isUnderway = map[*quantity]bool{}
	x.varies = formula.Finder(func(e *expr.Expr) bool {
		q := lemsdoc.QuantityOf(e)
		return q != nil && (q.Kind == lemsdoc.State || q.Kind == lemsdoc.Clock || x.varies(q.Expr))
	})
	x.timed = formula.Finder(func(e *expr.Expr) bool {
		q := lemsdoc.QuantityOf(e)
		return q != nil && (q.Kind == lemsdoc.Clock || x.rates.of[q] != nil || x.timed(x.earlyFormula(q)))
	})
	x.atStart = x.at(expr.Num(0))
	for _, q := range x.t.Quantities {
		if q.Kind != lemsdoc.State {
			continue
		}
		initial := x.atStart(q.Ref())
		if q.Zero != nil {
			initial = x.atStart(x.start[q])
		}
		if q.Kind == lemsdoc.State {
			q.Initial = initial
		}
	}
}

// at returns a function that closes formulas for a time that is not after 0.
func (x *translator) at(time *expr.Expr) func(*expr.Expr) *expr.Expr {
	isStart := time.IsNumber(0)
	var closed func(*expr.Expr) *expr.Expr
	closed = formula.Mapper(func(e *expr.Expr) *expr.Expr {
		if !isStart {
			if x.earlyTerms++; x.earlyTerms == maxEarlyTerms {
				x.Errorf(x.model.Pos, "the delayed values before time 0 come to more than %d terms", maxEarlyTerms).Hintf("use fewer delays of delayed values")
			}
		}
		q := lemsdoc.QuantityOf(e)
		switch {
		case x.Failed():
			return expr.Num(math.NaN())
		case !isStart && !x.timed(e):
			return x.atStart(e)
		case e.Op == expr.Delay:
			return x.at(formula.Minus(time, closed(e.Args[1])))(e.Args[0])
		case q == nil:
			return nil
		case q.Kind == lemsdoc.Clock:
			return time
		case x.earlyFormula(q) == nil:
			return e
		case x.isUnderway[q]:
			x.reportCircle(x.underway[slices.Index(x.underway, q):], "initial value")
			return e
		}
		x.underway, x.isUnderway[q] = append(x.underway, q), true
		value := closed(x.earlyFormula(q))
		x.underway, x.isUnderway[q] = x.underway[:len(x.underway)-1], false
		switch {
		case isStart:
			return x.nameInitialValue(q, value)
		case x.rates.of[q] != nil: // nothing changes before time 0
			return formula.If(expr.New(expr.Less, time, expr.Num(0)), expr.Num(0), value)
		}
		return value
	})
	return closed
}

// nameInitialValue returns what stands for a quantity's closed initial value. A state that never changes becomes that value.
func (x *translator) nameInitialValue(q *quantity, value *expr.Expr) *expr.Expr {
	isGiven := formula.IsFinite(value) && x.start[q] != nil
	switch {
	case value == q.Expr:
		return q.Ref()
	case q.Kind == lemsdoc.State && q.Rate == nil && q.Zero == nil && !x.jumps[q] && !x.varies(value):
	case q.Relaxes, len(value.Args) == 0 && !isGiven:
		return value
	default:
		q = x.t.Add(&quantity{Name: "init_" + q.Name, Pos: q.Pos, Unit: q.Unit})
	}
	if isGiven {
		q.Kind, q.Value = lemsdoc.Parameter, value.Value
	} else {
		q.Kind, q.Expr = lemsdoc.Derived, value
	}
	return q.Ref()
}

// translateHistories makes delayed values right before time 0. There a LEMS state keeps its initial value, while in
// SBML an initial assignment that has the time in it goes on holding, and every rate is 0.
func (x *translator) translateHistories() {
	isEarly := expr.New(expr.Less, x.clock.Ref(), expr.Num(0))
	early := x.at(x.clock.Ref())
	histories := map[*quantity]bool{}
	var history func(*expr.Expr) *expr.Expr
	history = formula.Mapper(func(e *expr.Expr) *expr.Expr {
		q := lemsdoc.QuantityOf(e)
		var value *expr.Expr
		switch {
		case q == nil:
			return nil
		case histories[q] || q.Kind == lemsdoc.Clock:
			return e
		case x.rates.of[q] != nil:
			value = formula.If(isEarly, expr.Num(0), e)
		case x.start[q] != nil && x.timed(e):
			value = formula.If(isEarly, early(e), e)
		default:
			if value = history(q.Expr); value == q.Expr {
				return e
			}
		}
		q = x.t.Add(&quantity{Name: q.Name + "_history", Description: q.Name + ", also before time 0", Pos: q.Pos, Kind: lemsdoc.Derived, Expr: value})
		histories[q] = true
		return q.Ref()
	})
	var transform func(*expr.Expr) *expr.Expr
	transform = formula.Mapper(func(e *expr.Expr) *expr.Expr {
		if e.Op == expr.Delay {
			return expr.New(expr.Delay, history(e.Args[0]), transform(e.Args[1]))
		}
		return nil
	})
	x.t.Transform(transform)
}
