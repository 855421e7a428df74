package xpp

import (
	"fmt"
	"slices"
	"strings"

	"lemshub/core/expr"
	"lemshub/core/flat"
	"lemshub/exporters/internal/printer"
)

// XPP compiles an equation into 1024 cells, and any other formula into 256, without checking. These bound the
// weight of a formula, which is at least its cells and about its characters.
const longFormula, shortFormula = 700, 230

func (x *export) print(e *expr.Expr) string {
	text, err := printer.XPP.Print(e.Rewrite(x.spell), func(name *expr.Expr) string {
		if v := flat.VarOf(name); v != nil {
			return x.names[v]
		}
		return name.Name
	})
	if err != nil {
		x.Refuse("a formula, since "+err.Error(), x.System.Populations[0].Pos)
	}
	return strings.ReplaceAll(text, " ", "")
}

// spell puts numbers for literal parameters, and brackets round each if that is an operand, and round arithmetic
// within & and |, which bind as * and + do.
func (x *export) spell(node *expr.Expr) *expr.Expr {
	if v := flat.VarOf(node); x.literals[v] {
		return expr.Num(v.Value)
	}
	if node.Op == expr.Call {
		x.called[node.Name] = true
	}
	for i, arg := range node.Args {
		calculated := (node.Op == expr.And || node.Op == expr.Or) && len(arg.Args) > 0 && arg.Op != expr.Call && !arg.Op.IsTruth()
		if calculated || arg.Op == expr.If && node.Op != expr.If && node.Op != expr.Call {
			node.Args[i] = expr.Apply("group", arg)
		}
	}
	return node
}

// long prints an equation's formula, with parts of it in fixed variables if need be.
func (x *export) long(e *expr.Expr) string { return x.print(x.fit(e, longFormula, x.asFixed)) }

// short prints any other formula, with parts of it in functions if need be.
func (x *export) short(e *expr.Expr) string { return x.print(x.fit(e, shortFormula, x.asFunction)) }

func (x *export) asFixed(e *expr.Expr) *expr.Expr {
	name := x.table.Claim("part")
	x.file.Fixed = append(x.file.Fixed, entry{"part of a long formula", []string{name + "=" + x.print(e)}})
	return expr.Ref(name)
}

func (x *export) asFunction(e *expr.Expr) *expr.Expr {
	text := x.print(e)
	if x.spilled[text] == "" {
		x.spilled[text] = x.table.Claim("part")
		x.file.Functions = append(x.file.Functions, entry{"part of a long formula", []string{x.spilled[text] + "(arg1)=" + text}})
	}
	return expr.Ref(x.spilled[text] + "(0)")
}

// fit moves parts of a formula elsewhere until its weight is within a limit.
func (x *export) fit(e *expr.Expr, limit int, move func(*expr.Expr) *expr.Expr) *expr.Expr {
	e = e.Rewrite(func(node *expr.Expr) *expr.Expr {
		for len(node.Args) > 0 && x.weight(node) > max(limit, shortFormula) {
			heaviest := slices.MaxFunc(node.Args, func(a, b *expr.Expr) int { return x.weight(a) - x.weight(b) })
			node.Args[slices.Index(node.Args, heaviest)] = move(heaviest)
		}
		return node
	})
	if x.weight(e) > limit {
		return move(e)
	}
	return e
}

func (x *export) weight(e *expr.Expr) (weight int) {
	e.Walk(func(node *expr.Expr) {
		switch v := flat.VarOf(node); {
		case x.literals[v]:
			weight += len(number(v.Value)) + 2
		case v != nil:
			weight += len(x.names[v])
		case node.Op == expr.Number:
			weight += len(number(node.Value)) + 2
		case node.Op == expr.If:
			weight += len("(if()then()else())")
		default:
			weight += len(node.Name) + 3
		}
	})
	return weight
}

// identity is a text that only equal expressions share.
func identity(e *expr.Expr) string {
	var text strings.Builder
	e.Walk(func(node *expr.Expr) {
		fmt.Fprintf(&text, "%d %v %s %p;", node.Op, node.Value, node.Name, flat.VarOf(node))
	})
	return text.String()
}
