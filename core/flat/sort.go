package flat

import "lemshub/core/expr"

// sort fills the lists of variables. A derived variable of parameters alone becomes a parameter, and one that
// closes a loop becomes an unknown.
func (m *Model) sort() {
	const open, done = 1, 2
	state := make([]uint8, len(m.Vars))
	closesLoop := make([]bool, len(m.Vars))
	var visit func(v *Var)
	visit = func(v *Var) {
		if state[v.Index] == open {
			closesLoop[v.Index] = true
		}
		if state[v.Index] != 0 || v.Kind != Derived && v.Kind != Parameter {
			return
		}
		state[v.Index] = open
		fixed := true
		if v.Expr != nil {
			v.Expr.Walk(func(node *expr.Expr) {
				if read := VarOf(node); read != nil {
					visit(read)
					fixed = fixed && read.Kind == Parameter
				}
				fixed = fixed && node.Op != expr.Delay
			})
		}
		state[v.Index] = done
		if v.Kind == Derived {
			v.Value = v.Expr.Eval(func(name *expr.Expr) float64 { return VarOf(name).Value }, nil)
		}
		switch {
		case closesLoop[v.Index]:
			v.Kind, v.Expr = Unknown, expr.New(expr.Sub, v.Expr, v.Ref())
		case fixed:
			v.Kind, m.Parameters = Parameter, append(m.Parameters, v)
		default:
			m.Derived = append(m.Derived, v)
		}
	}
	for _, v := range m.Vars {
		visit(v)
	}
	lists := map[Kind]*[]*Var{State: &m.States, Discrete: &m.Discretes, Unknown: &m.Unknowns}
	for _, v := range m.Vars {
		if list := lists[v.Kind]; list != nil {
			*list = append(*list, v)
		}
	}
}
