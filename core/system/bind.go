package system

import (
	"slices"

	"lemshub/core/diag"
	"lemshub/core/expr"
	"lemshub/core/lems"
)

// bindDynamics turns a type's equations into the scope's, with every name tied to its variable.
func (l *lowering) bindDynamics(s *Scope) {
	for _, p := range s.Component.Type.DerivedParameters {
		if v := s.named[p.Name]; v.Kind == DerivedParameter && v.Expr == nil {
			v.Expr = l.bind(s, p.Value, p.Pos)
		}
	}
	d := s.Component.Type.Dynamics
	if d == nil {
		return
	}
	for _, v := range slices.Clone(s.Vars) {
		if v.Kind == Required {
			provider := s.Parent.read(v.Name)
			if provider == nil {
				provider = s.Unit.hostInput(v.Name, v)
			}
			l.checkDimension(v, provider)
			v.Expr = provider.Ref()
		}
	}
	s.Behaviour = l.bindBehaviour(s, &d.Behaviour)
	for _, computed := range s.Computed {
		computed.Var.Expr = computed.Value
	}
	for i, declared := range d.Regimes {
		regime := s.Regimes[i]
		regime.Behaviour = l.bindBehaviour(s, &declared.Behaviour)
		regime.OnEntry = l.bindBlocks(s, declared.OnEntry)
		for _, computed := range regime.Computed {
			elsewhere := computed.Var.Expr
			if elsewhere == nil {
				elsewhere = expr.Num(0)
			}
			computed.Var.Expr = expr.New(expr.If, s.InRegime(regime), computed.Value, elsewhere)
		}
	}
	for _, scheme := range d.KineticSchemes {
		l.bindScheme(s, scheme)
	}
	l.bindExtensions(s, &d.Extensions)
}

// hostInput returns the Input through which the unit reads a name from whatever holds it.
func (u *Unit) hostInput(name string, reader *Var) *Var {
	if u.hostInputs[name] == nil {
		u.hostInputs[name] = u.Scopes[0].addInput("host_"+name, reader, &InputOrigin{Kind: FromHost, Name: name})
	}
	return u.hostInputs[name]
}

func (s *Scope) addInput(name string, reader *Var, origin *InputOrigin) *Var {
	origin.reader = reader
	return s.add(&Var{Name: name, Kind: Input, Dimension: reader.Dimension, AnyDimension: reader.AnyDimension, Origin: origin, Pos: reader.Pos})
}

// checkDimension compares a variable with the one that it copies or sums, and settles its dimension if it had none.
func (l *lowering) checkDimension(reader, provider *Var) {
	switch {
	case provider.AnyDimension:
	case reader.AnyDimension:
		reader.Dimension, reader.AnyDimension = provider.Dimension, false
	case reader.Dimension != provider.Dimension:
		l.report(diag.Errorf(blame(reader.Pos, reader.Scope), "dimension mismatch: %s of %s is %s, but it takes its value from %s of %s, which is %s",
			reader.Name, describe(reader.Scope.Component), l.model.Units.Describe(reader.Dimension),
			provider.Name, describe(provider.Scope.Component), l.model.Units.Describe(provider.Dimension)).
			Hintf("declare both with the same dimension"))
	}
}

func (l *lowering) bindBehaviour(s *Scope, declared *lems.Behaviour) Behaviour {
	var b Behaviour
	stage := func(d *lems.DerivedVariable) int {
		switch {
		case d.Select != "":
			return 0
		case d.Value != nil:
			return 1
		}
		return 2
	}
	for _, d := range slices.SortedStableFunc(slices.Values(declared.Derived), func(a, b *lems.DerivedVariable) int { return stage(a) - stage(b) }) {
		if v := s.named[d.Name]; v.Kind == Derived {
			b.Computed = append(b.Computed, &Assignment{Var: v, Value: l.bindDerived(v, d), Pos: d.Pos})
		}
	}
	b.Derivatives = l.bindAssignments(s, declared.Derivatives)
	b.OnStart = l.bindBlocks(s, declared.OnStart)
	for _, block := range declared.OnEvents {
		b.Handlers = append(b.Handlers, &Handler{Block: *l.bindBlock(s, block), Port: s.port(block.Port, false)})
	}
	for _, block := range declared.OnConditions {
		b.Conditions = append(b.Conditions, &Condition{Block: *l.bindBlock(s, block), Test: l.bind(s, block.Test, block.Pos)})
	}
	return b
}

func (l *lowering) bindDerived(v *Var, d *lems.DerivedVariable) *expr.Expr {
	switch {
	case d.Select != "":
		return l.bindSelect(v, d)
	case d.Value != nil:
		return l.bind(v.Scope, d.Value, d.Pos)
	}
	value := expr.Num(0)
	for _, c := range slices.Backward(d.Cases) {
		if c.Condition == nil {
			value = l.bind(v.Scope, c.Value, c.Pos)
		} else {
			value = expr.New(expr.If, l.bind(v.Scope, c.Condition, c.Pos), l.bind(v.Scope, c.Value, c.Pos), value)
		}
	}
	return value
}

func (l *lowering) bindBlocks(s *Scope, declared []*lems.Block) []*Block {
	var blocks []*Block
	for _, block := range declared {
		blocks = append(blocks, l.bindBlock(s, block))
	}
	return blocks
}

func (l *lowering) bindBlock(s *Scope, declared *lems.Block) *Block {
	block := &Block{Assignments: l.bindAssignments(s, declared.Assignments), Pos: declared.Pos}
	for _, port := range declared.EventOuts {
		block.Sends = append(block.Sends, s.port(port, true))
	}
	if i := slices.IndexFunc(s.Regimes, func(r *Regime) bool { return r.Name == declared.Transition }); i >= 0 {
		block.Transition = s.Regimes[i]
	}
	return block
}

func (l *lowering) bindAssignments(s *Scope, declared []*lems.Assignment) []*Assignment {
	var assignments []*Assignment
	for _, a := range declared {
		switch v := s.named[a.Variable]; {
		case v != nil && v.Kind == State:
			assignments = append(assignments, &Assignment{Var: v, Value: l.bind(s, a.Value, a.Pos), Pos: a.Pos, Relaxes: a.Relaxes})
		case v == nil && a.Variable == "t":
			l.report(diag.Errorf(a.Pos, "t is the time, which only the simulation changes").Hintf("give the variable another name"))
		default:
			l.report(diag.Errorf(a.Pos, "%s is not a state variable of %s", a.Variable, s.Component.Type.Name).
				Hintf("declare it as a StateVariable, and as nothing else"))
		}
	}
	return assignments
}

func (l *lowering) bind(s *Scope, e *expr.Expr, pos diag.Pos) *expr.Expr {
	return e.Rewrite(func(node *expr.Expr) *expr.Expr {
		if node.Op != expr.Name {
			return node
		}
		if v := l.lookUp(s, node.Name); v != nil {
			return v.Ref()
		}
		l.report(diag.Errorf(blame(pos, s), "%s has no variable %q", describe(s.Component), node.Name).
			Hintf("%s", diag.Suggest(node.Name, s.variableNames(), "declare it in the type")))
		return expr.Num(0)
	})
}

// lookUp resolves a name in an expression: a parameter beats a top-level constant, which beats any other variable.
func (l *lowering) lookUp(s *Scope, name string) *Var {
	v := s.named[name]
	if k := l.constants[name]; k != nil && (v == nil || !v.Fixed() && !v.Pos.Builtin()) {
		i := slices.IndexFunc(s.Vars, func(v *Var) bool { return v.Kind == Constant && v.Name == name })
		if i >= 0 {
			return s.Vars[i]
		}
		v = s.add(newVar(&k.Quantity, Constant))
		v.Value = k.Value
	}
	if v == nil && name == "t" {
		return s.Unit.time
	}
	return v
}

func (l *lowering) bindScheme(s *Scope, declared *lems.KineticScheme) {
	scheme := &Scheme{Name: declared.Name, Pos: declared.Pos}
	variable := func(holder *Scope, name string) *Var {
		v := holder.own(name)
		if v == nil {
			l.report(diag.Errorf(holder.Component.Pos, "%s has no variable %q, which the kinetic scheme %s needs", describe(holder.Component), name, declared.Name).
				Hintf("use a type that defines it"))
		}
		return v
	}
	var ids []string
	for _, node := range s.list(declared.Nodes) {
		v := variable(node, declared.StateVariable)
		if v != nil && v.Kind != State {
			l.report(diag.Errorf(blame(v.Pos, node), "the occupancy %s is not a state variable", v.Name).Hintf("declare it as a StateVariable"))
		}
		ids, scheme.Occupancies = append(ids, node.Component.ID), append(scheme.Occupancies, v)
	}
	end := func(edge *lems.Component, attribute string) int {
		id, _ := edge.Text(attribute)
		i := slices.Index(ids, id)
		if i < 0 {
			l.report(diag.Errorf(edge.TextPos(attribute), "%s has no state %q", describe(s.Component), id).
				Hintf("%s", diag.Suggest(id, ids, "set "+attribute+" to the id of a state")))
		}
		return i
	}
	for _, edge := range s.list(declared.Edges) {
		scheme.Edges = append(scheme.Edges, Edge{
			From: end(edge.Component, declared.EdgeSource), To: end(edge.Component, declared.EdgeTarget),
			Forward: variable(edge, declared.ForwardRate), Reverse: variable(edge, declared.ReverseRate), Scope: edge,
		})
	}
	if len(ids) > 0 {
		s.Schemes = append(s.Schemes, scheme)
	}
}

// list returns the members of a Children list.
func (s *Scope) list(name string) []*Scope {
	var members []*Scope
	for _, child := range s.Children {
		if child.Place == InList && child.Member == name {
			members = append(members, child)
		}
	}
	return members
}

// sortDerived fills Unit.Derived. A loop is cut where it closes, and found again by findFeatures.
func (u *Unit) sortDerived() {
	seen := make([]bool, len(u.Vars))
	var visit func(v *Var)
	visit = func(v *Var) {
		if seen[v.Index] || v.Kind != Derived && v.Kind != Required {
			return
		}
		seen[v.Index] = true
		eachVar(v.Expr, visit)
		u.Derived = append(u.Derived, v)
	}
	for _, v := range u.Vars {
		visit(v)
	}
}

func eachVar(e *expr.Expr, visit func(*Var)) {
	e.Walk(func(node *expr.Expr) {
		if v := VarOf(node); v != nil {
			visit(v)
		}
	})
}
