package matlab

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"lemshub/core/expr"
	"lemshub/core/flat"
	"lemshub/exporters/internal/arrays"
	"lemshub/exporters/internal/printer"
)

// In the equations a variable has a row for each instance, and either one column or one for each time that is asked
// for. At an instant there is one column, and steps pick the instances k.

// spans reports whether an expression is sure to have a whole dimension, given the names that have it. A choice
// may give just one of its branches.
func spans(e *expr.Expr, has func(*arrays.Ref) bool) bool {
	if ref := arrays.RefOf(e); ref != nil {
		return has(ref)
	}
	if e.Op == expr.If {
		return spans(e.Args[1], has) && spans(e.Args[2], has)
	}
	return slices.ContainsFunc(e.Args, func(arg *expr.Expr) bool { return spans(arg, has) })
}

func hasRows(e *expr.Expr, size int) bool {
	return size == 1 || spans(e, func(ref *arrays.Ref) bool { return ref.Size() == size })
}

func (p *program) hasColumns(e *expr.Expr) bool {
	return spans(e, func(ref *arrays.Ref) bool { return p.wide[ref.Var] })
}

// findWide notes the variables that are sure to have a column for each time.
func (p *program) findWide() {
	p.wide = map[*arrays.Var]bool{p.Time: true}
	for _, v := range p.Integrated() {
		p.wide[v] = true
	}
	for _, v := range p.Derived() {
		p.wide[v] = !v.Switch && p.hasColumns(v.Expr)
	}
}

func plus(e *expr.Expr, format string, args ...any) *expr.Expr {
	return expr.New(expr.Add, e, expr.Ref(fmt.Sprintf(format, args...)))
}

func withRows(e *expr.Expr, size int) *expr.Expr {
	if hasRows(e, size) {
		return e
	}
	return plus(e, "zeros(%d, 1)", size)
}

func whole(name *expr.Expr) string {
	switch ref := arrays.RefOf(name); {
	case ref == nil:
		return name.Name
	case ref.Sets != nil && ref.Reduce == expr.Mul:
		return fmt.Sprintf("product_over(%s, %s)", ref.Sets.Name, ref.Var.Name)
	case ref.Sets != nil:
		return fmt.Sprintf("full(%s * %s)", ref.Sets.Name, ref.Var.Name)
	case ref.Via != nil && ref.Size() == 1:
		return fmt.Sprintf("%s(%d, :)", ref.Var.Name, int(ref.Via.Values[0])+1)
	case ref.Via != nil:
		return fmt.Sprintf("%s(%s, :)", ref.Var.Name, ref.Via.Name)
	default:
		return ref.Var.Name
	}
}

func picked(name *expr.Expr) string {
	switch ref := arrays.RefOf(name); {
	case ref == nil || ref.Size() == 1:
		return whole(name)
	case ref.Via != nil:
		return fmt.Sprintf("%s(%s(k))", ref.Var.Name, ref.Via.Name)
	default:
		return ref.Var.Name + "(k)"
	}
}

// isWhole reports whether an exponent is one whole number for good.
func isWhole(e *expr.Expr) bool {
	if ref := arrays.RefOf(e); ref != nil {
		v := ref.Var
		return v.Kind == flat.Parameter && v.Size == 1 && v.Expr == nil && v.Value == math.Trunc(v.Value)
	}
	return e.Op == expr.Number && e.Value == math.Trunc(e.Value) || e.Op == expr.Neg && isWhole(e.Args[0])
}

func (p *program) print(e *expr.Expr, spell func(*expr.Expr) string) (string, error) {
	return printer.MATLAB.Print(arrays.TruthsAsNumbers(e).Rewrite(func(node *expr.Expr) *expr.Expr {
		if node.Op == expr.Pow && !isWhole(node.Args[1]) {
			node = expr.Apply("real_power", node.Args...)
		}
		if ref := arrays.RefOf(node); ref != nil && ref.Reduce == expr.Mul {
			p.calls["product_over"] = true
		} else if node.Op == expr.If {
			p.calls["choose"] = true
		} else if node.Op == expr.Call {
			p.calls[printer.MATLAB.Functions[node.Name]] = true
		}
		return node
	}), spell)
}

// Calls reports whether what was printed so far needs a helper function.
func (p *program) Calls(function string) bool { return p.calls[function] }

// Expr prints an expression for all instances.
func (p *program) Expr(e *expr.Expr) (string, error) { return p.print(e, whole) }

// Picked prints an expression for the instances k.
func (p *program) Picked(e *expr.Expr) (string, error) { return p.print(e, picked) }

// Test prints a test so that it has a row for each instance.
func (p *program) Test(rule *arrays.Rule) (string, error) {
	if rule.Size == 1 { // in an if, Octave warns of & and |
		text, err := p.Expr(rule.Test)
		return strings.NewReplacer(" & ", " && ", " | ", " || ").Replace(text), err
	}
	if hasRows(rule.Test, rule.Size) {
		return p.Expr(rule.Test)
	}
	return p.Expr(expr.New(expr.And, rule.Test, expr.Ref(fmt.Sprintf("true(%d, 1)", rule.Size))))
}

func asNumber(e *expr.Expr) *expr.Expr {
	if e.Op.IsTruth() {
		return expr.Apply("double", e)
	}
	return e
}

// Rows is the range of a variable in the solver's vector, or among the switches.
func (*program) Rows(v *arrays.Var) string {
	if v.Size == 1 {
		return fmt.Sprint(v.Offset + 1)
	}
	return fmt.Sprint(v.Offset+1, ":", v.Offset+v.Size)
}

// Equation sets a derived variable or a parameter. A switch that the rates depend on may be held.
func (p *program) Equation(v *arrays.Var, needs arrays.Need) (string, error) {
	e := v.Expr
	if !v.Switch {
		e = asNumber(e)
	}
	value, err := p.Expr(withRows(e, v.Size))
	if v.Switch && needs&arrays.ForRates != 0 {
		return fmt.Sprintf("if live, %[1]s = %s; else, %[1]s = held(%[3]s); end", v.Name, value, p.Rows(v)), err
	}
	return fmt.Sprintf("%s = %s;", v.Name, value), err
}

// Stacked prints an expression with all its rows and columns, to be stacked with others.
func (p *program) Stacked(e *expr.Expr, size int) (string, error) {
	if e = withRows(e, size); !p.hasColumns(e) {
		e = plus(e, "blank")
	}
	return p.Expr(e)
}

// Column prints one instance of a variable, to be stacked with others.
func (p *program) Column(c arrays.Column) string {
	text := c.Var.Name
	if c.Var.Size > 1 {
		text += fmt.Sprintf("(%d, :)", c.Instance+1)
	}
	if !p.wide[c.Var] {
		text += " + blank"
	}
	return text
}

// Value is a parameter's value, or another variable's first.
func (p *program) Value(v *arrays.Var) string {
	switch {
	case v.Table != nil:
		return p.Table(v.Table)
	case v.Size == 1:
		return printer.MATLAB.Number(v.Value)
	case v.Value == 0:
		return fmt.Sprintf("zeros(%d, 1)", v.Size)
	}
	return fmt.Sprintf("%s * ones(%d, 1)", printer.MATLAB.Number(v.Value), v.Size)
}

// Table is a matrix in the text or, for a long one, from the data file. All tables count from 0.
func (p *program) Table(t *arrays.Table) string {
	var text string
	if t.Long() {
		p.data.Add(t)
		text = fmt.Sprintf("read_table(table_file, %d, %d)", t.Rows(), t.Width)
	} else if len(t.Values) == 0 {
		text = fmt.Sprintf("zeros(0, %d)", t.Width)
	} else {
		var rows []string
		for row := range slices.Chunk(t.Values, t.Width) {
			var numbers []string
			for _, x := range row {
				numbers = append(numbers, printer.MATLAB.Number(x))
			}
			rows = append(rows, strings.Join(numbers, ", "))
		}
		text = "[" + strings.Join(rows, "; ") + "]"
	}
	switch t.Kind {
	case arrays.Indices:
		return "1 + " + text
	case arrays.Bounds:
		p.calls["set_matrix"] = true
		return "set_matrix(" + text + ")"
	}
	return text
}

// HasLongTables reports whether there is a data file.
func (p *program) HasLongTables() bool {
	tables := append([]*arrays.Table{p.Wires, p.Listeners}, p.Tables...)
	for _, v := range slices.Concat(p.Parameters, p.Integrated(), p.Discretes) {
		tables = append(tables, v.Table)
	}
	return slices.ContainsFunc(tables, func(t *arrays.Table) bool { return t != nil && t.Long() })
}

// Steps writes the steps of the instances k or, if there is only one, of that.
func (p *program) Steps(steps []arrays.Step, size int) (lines []string, err error) {
	for _, step := range steps {
		if step.Var == nil {
			outlet := fmt.Sprint(step.Outlet + 1)
			if size > 1 {
				outlet = fmt.Sprint(step.Outlet, " + k")
			}
			lines = append(lines, fmt.Sprintf("solver.send_event(%s); %% %s", outlet, printer.Comment(step.Note)))
			continue
		}
		value, err := p.Picked(asNumber(step.Value).Rewrite(func(node *expr.Expr) *expr.Expr {
			if node.Op == expr.Call && node.Name == expr.Random && size > 1 {
				return expr.Apply(expr.Random, plus(node.Args[0], "zeros(size(k))"))
			}
			return node
		}))
		if err != nil {
			return nil, err
		}
		lines = append(lines, fmt.Sprintf("%s = %s;", picked(step.Var.Ref()), value))
	}
	return lines, nil
}

// Condition is the test of whether a block of equations is needed.
func (*program) Condition(needs arrays.Need) string {
	var tests []string
	for i, word := range []string{"RATES", "SWITCHES", "OUTPUTS", "INSTANTS"} {
		if needs>>i&1 != 0 {
			tests = append(tests, "need == "+word)
		}
	}
	return strings.Join(tests, " || ")
}

// Place is where the function variables has a variable, counted from 1.
func (p *program) Place(v *arrays.Var) int {
	all := slices.Concat(p.Integrated(), p.Discretes)
	return 1 + arrays.Length(all[:slices.Index(all, v)])
}
