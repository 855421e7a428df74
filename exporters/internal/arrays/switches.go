package arrays

import (
	"cmp"
	"math/bits"
	"slices"

	"lemshub/core/expr"
	"lemshub/core/flat"
)

// switchFinder takes the switches out of all that the tests and the rates depend on.
type switchFinder struct {
	*builder
	tested  bool
	visited map[*Var]bool
	known   map[string]*Var
}

func (b *builder) tests() (tests []*expr.Expr) {
	for _, rule := range b.Rules {
		tests = append(tests, rule.Test)
	}
	for _, trigger := range b.Triggers {
		tests = append(tests, trigger.Test)
	}
	return tests
}

func (b *builder) findSwitches() {
	f := &switchFinder{builder: b, tested: true, visited: map[*Var]bool{}, known: map[string]*Var{}}
	// A test keeps its comparisons, since it must see what was assigned earlier in a sweep.
	for _, rule := range b.Rules {
		owner := b.source.Time
		if i := slices.IndexFunc(rule.Steps, func(step Step) bool { return step.Var != nil }); i >= 0 {
			owner = rule.Steps[i].Var.origin
		}
		f.extract(rule.Test, owner, "test")
	}
	for _, trigger := range b.Triggers {
		f.extract(trigger.Test, b.source.Time, "test")
	}
	f.tested = false
	for _, v := range b.Integrated() {
		v.Expr = f.extract(v.Expr, v.origin, v.origin.Name+"_test")
	}
}

func (f *switchFinder) extract(e *expr.Expr, owner *flat.Var, name string) *expr.Expr {
	take := func(op expr.Op, args ...*expr.Expr) *expr.Expr { return f.take(expr.New(op, args...), owner, name) }
	return e.Rewrite(func(node *expr.Expr) *expr.Expr {
		call := func(names ...string) bool { return node.Op == expr.Call && slices.Contains(names, node.Name) }
		switch {
		case node.Op == expr.Name:
			f.visit(RefOf(node).Var)
		case node.Op == expr.Equal || node.Op == expr.NotEqual:
			// In a rate an equality guards a single point, as against 0/0, and must see that point. A test waits for it.
			if f.tested && varies(node) {
				take(expr.Less, node.Args...)
				take(expr.Greater, node.Args...)
			}
		case (node.Op.IsComparison() || call("ceil", "epoch")) && varies(node):
			return f.take(node, owner, name)
		case call("H") && varies(node):
			x, zero := node.Args[0], expr.Num(0)
			return expr.New(expr.Mul, expr.Num(0.5), expr.New(expr.Add, take(expr.Greater, x, zero), take(expr.GreaterEq, x, zero)))
		case call("past"), call("sin", "cos", "tan") && f.tested && varies(node), bendsTime(node):
			f.Forced = true
		}
		return node
	})
}

func timed(e *expr.Expr) (some bool) {
	eachRef(e, func(ref *Ref) { some = some || ref.Var.timed })
	return some
}

// bendsTime reports whether a node is a function of time that is not a straight line.
func bendsTime(node *expr.Expr) bool {
	switch node.Op {
	case expr.Call, expr.Pow:
		return timed(node)
	case expr.Div:
		return timed(node.Args[1])
	case expr.Mul:
		return timed(node.Args[0]) && timed(node.Args[1])
	}
	return false
}

func (f *switchFinder) visit(v *Var) {
	if v.Kind == flat.Derived && !f.visited[v] {
		f.visited[v] = true
		v.Expr = f.extract(v.Expr, v.origin, v.origin.Name+"_test")
		v.timed = timed(v.Expr)
	}
}

func (f *switchFinder) take(e *expr.Expr, owner *flat.Var, name string) *expr.Expr {
	v := f.known[key(e)]
	if v == nil {
		v = f.helper(owner, name, e)
		v.Switch, v.Tested = true, f.tested
		f.known[key(e)], f.Switches = v, append(f.Switches, v)
	}
	return v.Ref()
}

// eachStep visits the steps of all rules, inlets and triggers.
func (m *Model) eachStep(visit func(Step)) {
	rules := slices.Concat(m.Rules, m.Start)
	for _, inlet := range m.Inlets {
		rules = append(append(rules, &Rule{Steps: inlet.Steps}), inlet.ByRegime...)
	}
	for _, t := range m.Triggers {
		rules = append(rules, &Rule{Steps: slices.Concat(t.Assignments, t.Afterwards)})
	}
	for _, rule := range rules {
		for _, step := range rule.Steps {
			visit(step)
		}
	}
}

// order lists the parameters, derived variables and tables that are needed, and gives out the offsets.
func (b *builder) order() {
	listed := map[*Table]bool{nil: true}
	list := func(tables ...*Table) {
		for _, table := range tables {
			if !listed[table] && len(table.Values) > 1 { // a single index is written in place
				listed[table], b.Tables = true, append(b.Tables, table)
			}
		}
	}
	var need func(*expr.Expr, Need)
	need = func(e *expr.Expr, why Need) {
		eachRef(e, func(ref *Ref) {
			v := ref.Var
			list(ref.Via, ref.Sets)
			if v.Kind != flat.Derived && v.Kind != flat.Parameter || v.needs&why != 0 {
				return
			}
			need(v.Expr, why)
			if v.needs == 0 && v.Kind == flat.Derived {
				b.derived = append(b.derived, v)
			} else if v.needs == 0 {
				b.Parameters = append(b.Parameters, v)
			}
			v.needs |= why
		})
	}
	offset := 0
	for _, v := range b.Integrated() {
		need(v.Expr, ForRates)
		v.Offset, offset = offset, offset+v.Size
	}
	offset = 0
	for _, v := range b.Switches {
		need(v.Ref(), ForSwitches)
		v.Offset, offset = offset, offset+v.Size
	}
	for _, file := range slices.Concat(b.DataFiles, b.Displays) {
		for _, column := range file.Columns {
			need(column.Var.Ref(), ForOutputs)
		}
	}
	for _, test := range b.tests() {
		need(test, ForInstants)
	}
	for _, t := range b.Triggers {
		need(t.Delay, ForInstants)
		need(t.Priority, ForInstants)
	}
	b.eachStep(func(step Step) { need(step.Value, ForInstants) })
	b.group()
}

// group forms the blocks. What a variable reads has all of its needs, so blocks with more needs can go first.
func (b *builder) group() {
	for _, v := range b.derived {
		v.needs |= ForInstants
	}
	slices.SortStableFunc(b.derived, func(x, y *Var) int {
		return cmp.Or(bits.OnesCount8(uint8(y.needs))-bits.OnesCount8(uint8(x.needs)), cmp.Compare(x.needs, y.needs))
	})
	for _, v := range b.derived {
		if len(b.Blocks) == 0 || b.Blocks[len(b.Blocks)-1].Needs != v.needs {
			b.Blocks = append(b.Blocks, Block{Needs: v.needs})
		}
		last := &b.Blocks[len(b.Blocks)-1]
		last.Vars = append(last.Vars, v)
	}
}

// ReadAtInstants lists the derived variables that tests and steps name.
func (m *Model) ReadAtInstants() []*Var {
	read := map[*Var]bool{}
	note := func(e *expr.Expr) { eachRef(e, func(ref *Ref) { read[ref.Var] = true }) }
	for _, rule := range m.Rules {
		note(rule.Test)
	}
	for _, t := range m.Triggers {
		note(t.Test)
		note(t.Delay)
		note(t.Priority)
	}
	m.eachStep(func(step Step) { note(step.Value) })
	return slices.DeleteFunc(m.Derived(), func(v *Var) bool { return !read[v] })
}
