package circuit

import (
	"math"
	"slices"

	"lemshub/core/expr"
	"lemshub/core/flat"
)

// settleParameters leaves the kind Parameter only to what is the same in all instances, so that reasoning from
// Var.Value holds for each. A parameter keeps its formula if that can be written within its own class.
func (b *builder) settleParameters() {
	for _, v := range b.Parameters {
		if v.Expr != nil && (v.Expr.Calls(expr.Random) || b.Values[v] != nil) {
			v.Expr = nil
		}
		values := b.start(v)
		if v.Value = values[0]; v.Expr != nil && (b.isInput(v) || v.Expr.Op == expr.Number || len(values) > 1 && (v.Expr.Calls("ceil") || v.Expr.Calls("factorial"))) {
			v.Expr = nil
		}
		switch {
		case len(values) == 1:
		case v.Expr == nil:
			v.Kind = flat.Discrete
		default:
			v.Kind = flat.Derived
		}
	}
}

// isInput reports whether a variable reads other instances.
func (b *builder) isInput(v *flat.Var) bool {
	if v.Expr == nil || v.Kind == flat.State {
		return false
	}
	last := v.Expr
	if len(last.Args) == 2 {
		last = last.Args[1]
	}
	_, across := b.Across[last]
	return across
}

// start returns a variable's value at time 0 in each instance, or just one if they agree.
func (b *builder) start(v *flat.Var) []float64 {
	if b.starts[v] == nil {
		switch {
		case b.Values[v] != nil:
			b.starts[v] = compact(b.Values[v])
		case v.Expr == nil || v.Kind == flat.State:
			b.starts[v] = []float64{v.Value}
		default:
			b.starts[v] = b.atStart(v.Expr, v.Population.Count)
		}
	}
	return b.starts[v]
}

// atStart is start for an expression of a population of the given size.
func (b *builder) atStart(e *expr.Expr, size int) []float64 {
	operands, needed := map[*expr.Expr][]float64{}, 1
	e.Walk(func(node *expr.Expr) {
		if node.Op == expr.Name {
			operands[node] = b.operandAtStart(node, size)
			needed = max(needed, len(operands[node]))
		}
	})
	values := make([]float64, needed)
	for i := range values {
		values[i] = e.Eval(func(name *expr.Expr) float64 { return nth(operands[name], i) }, nil)
	}
	return compact(values)
}

func (b *builder) operandAtStart(name *expr.Expr, size int) []float64 {
	values := b.start(flat.VarOf(name))
	across, ok := b.Across[name]
	switch {
	case !ok:
		return values
	case across.Index != nil:
		return subset(values, across.Index)
	}
	op, totals := expr.Add, make([]float64, size)
	if across.Reduce == expr.Mul {
		op, totals = expr.Mul, slices.Repeat([]float64{1}, size)
	}
	for i, host := range across.Population.HostIndex {
		totals[host] = expr.Binary(op, totals[host], nth(values, i))
	}
	return totals
}

// nth reads a list that may have one value for all.
func nth(values []float64, i int) float64 { return values[min(i, len(values)-1)] }

// subset picks from a list that may have one value for all.
func subset(values []float64, index []int32) []float64 {
	if len(values) == 1 {
		return values
	}
	return compact(pick(values, index))
}

// compact shortens a list of equal values to one.
func compact(values []float64) []float64 {
	first := values[0]
	if slices.ContainsFunc(values, func(x float64) bool { return x != first && !(math.IsNaN(x) && math.IsNaN(first)) }) {
		return values
	}
	return values[:1]
}
