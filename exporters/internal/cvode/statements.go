package cvode

import (
	"fmt"
	"strings"

	"lemshub/core/expr"
	"lemshub/exporters/internal/arrays"
	"lemshub/exporters/internal/printer"
)

// Throughout the generated code, i is the instance.

func member(holder string, v *arrays.Var) string {
	if v.Size == 1 {
		return holder + "." + v.Name
	}
	return holder + "." + v.Name + "[i]"
}

// Address points to the first instance of a variable in the struct m or d.
func (*program) Address(holder string, v *arrays.Var) string { return address(holder, v) }

func address(holder string, v *arrays.Var) string {
	if v.Size == 1 {
		return "&" + holder + "." + v.Name
	}
	return holder + "." + v.Name
}

func spell(name *expr.Expr) string {
	ref := arrays.RefOf(name)
	instance := "i"
	if ref.Size() == 1 {
		instance = "0"
	}
	switch {
	case ref.Sets != nil:
		function := map[expr.Op]string{expr.Add: "sum_over", expr.Mul: "product_over"}[ref.Reduce]
		return fmt.Sprintf("%s(%s, m.%s, %s)", function, address("m", ref.Var), ref.Sets.Name, instance)
	case ref.Via != nil && ref.Size() == 1:
		return fmt.Sprintf("m.%s[%d]", ref.Var.Name, int(ref.Via.Values[0]))
	case ref.Via != nil:
		return fmt.Sprintf("m.%s[m.%s[i]]", ref.Var.Name, ref.Via.Name)
	}
	return member("m", ref.Var)
}

// Expr prints an expression.
func (*program) Expr(e *expr.Expr) (string, error) {
	return printer.C.Print(arrays.TruthsAsNumbers(e), spell)
}

// Each starts a statement that is run for each of a number of instances.
func (*program) Each(size int) string {
	if size == 1 {
		return ""
	}
	return fmt.Sprintf("EACH(%d) ", size)
}

func offset(first, size int) string {
	if size == 1 {
		return fmt.Sprint(first)
	}
	return fmt.Sprint(first, " + i")
}

var watchers = map[expr.Op]string{expr.Less: "below", expr.LessEq: "at_most", expr.Greater: "above", expr.GreaterEq: "at_least"}

// Equation sets a variable of the struct m, or its rate in d, from its Expr.
func (p *program) Equation(holder string, v *arrays.Var) (string, error) {
	function, operands := "", []*expr.Expr{v.Expr}
	if v.Switch {
		if function = "stairs"; v.Expr.Op.IsComparison() {
			function, operands = watchers[v.Expr.Op], v.Expr.Args
		}
	}
	texts := make([]string, len(operands))
	for i, operand := range operands {
		var err error
		if texts[i], err = p.Expr(operand); err != nil {
			return "", err
		}
	}
	value := strings.Join(texts, ", ")
	if v.Switch {
		value = fmt.Sprintf("%s(%s, %s)", function, offset(v.Offset, v.Size), value)
	}
	return fmt.Sprintf("%s%s = %s;", p.Each(v.Size), member(holder, v), value), nil
}

// Setting gives a parameter its value, or another variable its first.
func (p *program) Setting(v *arrays.Var) string {
	if v.Table != nil {
		return p.Fill("m."+v.Name, v.Table)
	}
	return fmt.Sprintf("%s%s = %s;", p.Each(v.Size), member("m", v), printer.C.Number(v.Value))
}

// Fill copies a table to an array, from the text or, for a long one, from the data file.
func (p *program) Fill(array string, t *arrays.Table) string {
	function := "fill"
	if t.Kind != arrays.Numbers {
		function = "fill_indices"
	}
	if t.Long() {
		p.data.Add(t)
		return fmt.Sprintf("%s(%s, %d, FROM_FILE);", function, array, len(t.Values))
	}
	texts := make([]string, len(t.Values))
	for i, x := range t.Values {
		texts[i] = strings.TrimSuffix(printer.C.Number(x), ".0")
	}
	return fmt.Sprintf("%s(%s, %d, (const double[]){%s});", function, array, len(t.Values), strings.Join(texts, ", "))
}

// Steps writes the steps of a number of instances, one a line.
func (p *program) Steps(steps []arrays.Step, size int) (lines []string, err error) {
	for _, step := range steps {
		if step.Var == nil {
			lines = append(lines, fmt.Sprintf("send_event(%s); // %s", offset(step.Outlet, size), comment(step.Note)))
			continue
		}
		value, err := p.Expr(step.Value)
		if err != nil {
			return nil, err
		}
		lines = append(lines, fmt.Sprintf("%s = %s;", member("m", step.Var), value))
	}
	return lines, nil
}

// Condition is the test of whether a block of equations is needed.
func (*program) Condition(needs arrays.Need) string {
	var words []string
	for i, word := range []string{"RATES", "SWITCHES", "OUTPUTS", "INSTANTS"} {
		if needs>>i&1 != 0 {
			words = append(words, word)
		}
	}
	return "need & (" + strings.Join(words, " | ") + ")"
}

// Iterative reports whether the model is a network so large that a dense Jacobian would cost more than it gives.
func (p *program) Iterative() bool {
	size := arrays.Length(p.States)
	return size > 2000 || size > 200 && size > len(p.States)
}
