package system

import (
	"math"
	"slices"

	"lemshub/core/diag"
	"lemshub/core/expr"
	"lemshub/core/internal/draw"
	"lemshub/core/lems"
	"lemshub/core/xmlread"
)

// column is a value for each of some instances or connections: all[i], or one where all is nil.
type column struct {
	one float64
	all []float64
}

func (c column) at(i int) float64 {
	if c.all == nil {
		return c.one
	}
	return c.all[i]
}

// pick lists the values of some of them.
func (c column) pick(numbers []int32) []float64 {
	values := make([]float64, len(numbers))
	for i, number := range numbers {
		values[i] = c.at(int(number))
	}
	return values
}

// columnOf works out a hub:Values for a number of instances or connections.
func (l *lowering) columnOf(v *lems.Values, count int, place string) column {
	c := column{one: v.Value, all: slices.Clone(v.List)}
	if v.List != nil && len(v.List) != count {
		l.report(diag.Errorf(v.Pos, "the list has %d values, but %d are needed", len(v.List), count).Hintf("give one for each instance or connection"))
		return column{}
	}
	if d := draw.Named(v.Distribution); d != nil {
		stream := l.stream(v.Seed, place)
		c.all = make([]float64, count)
		for i := range c.all {
			c.all[i] = d.Sample(stream, v.Parameters)
		}
	}
	inSI := func(x float64) float64 {
		if v.Unit != nil {
			x = v.Unit.ToSI(x)
		}
		if math.IsNaN(x) || math.IsInf(x, 0) {
			l.report(diag.Errorf(v.Pos, "a value here comes to %v", x).Hintf("check the numbers and the unit"))
		}
		return x
	}
	c.one = inSI(c.one)
	for i, x := range c.all {
		c.all[i] = inSI(x)
	}
	return c
}

// propertyFor finds the variable of a unit that a hub:Values is for, or reports why there is none.
func (l *lowering) propertyFor(values *lems.Values, unit *Unit) *Var {
	top := unit.Scopes[0]
	v, at := top.named[values.Property], xmlread.ValuePos(values.Pos, "property", 0)
	switch {
	case v == nil:
		l.report(diag.Errorf(at, "%s has no Property %q", describe(unit.Component), values.Property).
			Hintf("%s", diag.Suggest(values.Property, top.variableNames(), "declare it in the type")))
	case v.Kind != Property:
		l.report(diag.Errorf(at, "%s of %s is not a Property, so it cannot be given values", v.Name, describe(unit.Component)).
			Hintf("declare a Property, and use that in the equations or in OnStart"))
	case values.Unit != nil && !v.AnyDimension && values.Unit.Dimension != v.Dimension:
		l.report(diag.Errorf(xmlread.ValuePos(values.Pos, "unit", 0), "%s is %s, but the unit %s is one of %s", v.Name,
			l.model.Units.Describe(v.Dimension), values.Unit.Symbol, l.model.Units.Describe(values.Unit.Dimension)).Hintf("give a unit that fits"))
	case slices.ContainsFunc(top.Vars, func(d *Var) bool { return d.Kind == DerivedParameter && reads(d.Expr, v) }):
		l.report(diag.Errorf(at, "a DerivedParameter of %s uses %s, but has one value for all instances", describe(unit.Component), v.Name).
			Hintf("make it a DerivedVariable"))
	default:
		return v
	}
	return nil
}

func reads(e *expr.Expr, v *Var) (found bool) {
	eachVar(e, func(read *Var) { found = found || read == v })
	return found
}

// giveValues applies the hub:Values of populations.
func (l *lowering) giveValues() {
	for _, p := range l.sys.Populations {
		if p.Role != Members || p.Listed != nil {
			continue
		}
		for _, values := range p.Origin.Values() {
			l.sys.Ruled = true
			if v := l.propertyFor(values, p.Unit); v != nil {
				p.Properties[v] = l.columnOf(values, p.Count, p.Origin.ID+" "+v.Name).pick(identity(p.Count))
			}
		}
	}
}

// unchanging reports whether a variable is computed from fixed ones alone, without random numbers or a loop.
func unchanging(v *Var) bool {
	known := map[*Var]bool{}
	var visit func(v *Var) bool
	visit = func(v *Var) bool {
		if v.Kind != Derived && v.Kind != Required {
			return v.Fixed()
		}
		if _, seen := known[v]; !seen {
			known[v] = false
			all := !v.Expr.Calls(expr.Random)
			eachVar(v.Expr, func(read *Var) { all = all && visit(read) })
			known[v] = all
		}
		return known[v]
	}
	return visit(v)
}

// fixedColumn computes an unchanging variable from the properties of a number of instances.
func fixedColumn(v *Var, count int, properties map[*Var]column) column {
	if v.Fixed() {
		if given, ok := properties[v]; ok {
			return given
		}
		return column{one: v.Value}
	}
	operands, varies := map[*Var]column{}, false
	eachVar(v.Expr, func(read *Var) {
		operands[read] = fixedColumn(read, count, properties)
		varies = varies || operands[read].all != nil
	})
	at := func(i int) float64 {
		return v.Expr.Eval(func(name *expr.Expr) float64 { return operands[VarOf(name)].at(i) }, nil)
	}
	if !varies {
		return column{one: at(0)}
	}
	all := make([]float64, count)
	for i := range all {
		all[i] = at(i)
	}
	return column{all: all}
}
