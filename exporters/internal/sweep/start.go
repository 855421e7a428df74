package sweep

import (
	"math"
	"slices"

	"lemshub/core/expr"
	"lemshub/core/flat"
	"lemshub/exporters/internal/scalar"
)

const (
	maxIterations = 200
	// maxUnknowns bounds the dense solution of the algebraic equations.
	maxUnknowns = 400
)

func (p *Program) derive() {
	for _, v := range p.Derived {
		v.Value = scalar.Value(v.Expr)
	}
}

// solveStart solves the algebraic equations, in turn with the assignments of OnStart that rest on them.
func (p *Program) solveStart() {
	if len(p.Unknowns) == 0 {
		return
	}
	if len(p.Unknowns) > maxUnknowns {
		p.Refuse("more than 400 algebraic equations", p.Unknowns[0].Pos)
		return
	}
	for range maxIterations {
		if !p.solve() {
			break
		}
		moved := false
		for _, step := range p.Start {
			if step.Var.Kind != flat.Unknown && !step.Value.Calls(expr.Random) && !slices.Contains(Reads(step.Value), step.Var) {
				x := scalar.Value(step.Value)
				moved, step.Var.Value = moved || !(math.Abs(x-step.Var.Value) <= 1e-13*math.Abs(x)), x
				p.derive()
			}
		}
		if !moved {
			return
		}
	}
	p.Refuse("algebraic equations that have no clear solution at the start", p.Unknowns[0].Pos)
}

// solve is Newton's method, with derivatives by differences.
func (p *Program) solve() bool {
	n := len(p.Unknowns)
	residuals := func() []float64 {
		p.derive()
		r := make([]float64, n)
		for i, v := range p.Unknowns {
			r[i] = scalar.Value(v.Expr)
		}
		return r
	}
	sizes := p.Sizes()
	for range maxIterations {
		r, rows := residuals(), make([][]float64, n)
		for _, v := range p.Unknowns {
			x, h := v.Value, 1e-7*max(math.Abs(v.Value), sizes[v])
			v.Value += h
			for i, moved := range residuals() {
				rows[i] = append(rows[i], (moved-r[i])/h)
			}
			v.Value = x
		}
		converged := true
		for i, change := range eliminate(rows, r) {
			v := p.Unknowns[i]
			if v.Value -= change; math.IsNaN(v.Value) || math.IsInf(v.Value, 0) {
				return false
			}
			converged = converged && math.Abs(change) <= 1e-12*max(math.Abs(v.Value), sizes[v])
		}
		if converged {
			p.derive()
			return true
		}
	}
	return false
}

// eliminate solves a linear system in place. If it is singular, the solution is not finite.
func eliminate(rows [][]float64, right []float64) []float64 {
	for k := range rows {
		for i := k + 1; i < len(rows); i++ {
			if math.Abs(rows[i][k]) > math.Abs(rows[k][k]) {
				rows[i], rows[k], right[i], right[k] = rows[k], rows[i], right[k], right[i]
			}
		}
		for i, row := range rows {
			if factor := row[k] / rows[k][k]; i != k && factor != 0 {
				for j := k; j < len(row); j++ {
					row[j] -= factor * rows[k][j]
				}
				right[i] -= factor * right[k]
			}
		}
	}
	for k := range rows {
		right[k] /= rows[k][k]
	}
	return right
}

// Settle makes the sweeps of time 0, for a target that cannot make them before its first row.
func (p *Program) Settle() {
	for range maxIterations + len(p.Rules) {
		if !p.solve() {
			p.Refuse("algebraic equations that have no clear solution at the start", p.Unknowns[0].Pos)
		}
		due := slices.DeleteFunc(slices.Clone(p.Rules), func(rule *Rule) bool { return rule.Enablers == nil && scalar.Value(rule.Test) == 0 })
		if !slices.ContainsFunc(due, func(rule *Rule) bool { return scalar.Value(rule.Test) != 0 }) {
			return
		}
		for _, rule := range due {
			if scalar.Value(rule.Test) == 0 {
				continue
			}
			for _, step := range rule.Steps {
				step.Var.Value = scalar.Value(step.Value.Rewrite(computeModulo))
			}
		}
	}
	i := slices.IndexFunc(p.Rules, func(rule *Rule) bool { return scalar.Value(rule.Test) != 0 })
	p.Refuse("events that set each other off without end at the start", p.Rules[max(i, 0)].Pos)
}

func computeModulo(node *expr.Expr) *expr.Expr {
	if node.Op == expr.Call && node.Name == Modulo {
		return expr.Num(math.Mod(scalar.Value(node.Args[0]), scalar.Value(node.Args[1])))
	}
	return node
}

// Sizes gives the typical size of each state and unknown, as a power of ten.
func (p *Program) Sizes() map[*flat.Var]float64 {
	vars := slices.Concat(p.States, p.Unknowns)
	typical, sizes := flat.TypicalSize(vars, p.Parameters), map[*flat.Var]float64{}
	for _, v := range vars {
		sizes[v] = math.Pow(10, math.Round(math.Log10(max(typical(v), 1e-30))))
	}
	return sizes
}
