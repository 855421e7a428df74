package flat

import (
	"slices"

	"lemshub/core/diag"
	"lemshub/core/expr"
	"lemshub/core/internal/fixedstep"
	"lemshub/core/system"
)

// maxVars keeps a network that is too large to be written out from filling the memory.
const maxVars = 10_000_000

// Build writes a system out. It starts from the state that jLEMS's initialisation gives.
func Build(sys *system.System) (*Model, error) {
	if err := check(sys); err != nil {
		return nil, err
	}
	start, err := fixedstep.Initialise(sys)
	if err != nil {
		return nil, err
	}
	b := &builder{Model: &Model{System: sys, Draws: start.Draws}, start: start, instances: map[*system.Population][]*instance{}, clamps: map[*Rule]bool{}}
	for _, p := range sys.Populations {
		for i := range p.Count {
			b.instances[p] = append(b.instances[p], &instance{builder: b, population: p, index: i, vars: make([]*Var, len(p.Unit.Vars))})
		}
	}
	root := b.instances[sys.Populations[0]][0]
	b.Time = root.newVar(root.population.Unit.Scopes[0], "t", Time)
	b.Time.Dimension.T = 1
	b.connect()
	b.eachInstance((*instance).declare)
	b.eachInstance((*instance).define)
	if err := b.releaseBeforeJumps(); err != nil {
		return nil, err
	}
	b.defineImpulses()
	for _, file := range sys.Experiment.DataFiles {
		b.Columns = append(b.Columns, b.probed(file.Columns))
	}
	for _, display := range sys.Experiment.Displays {
		b.Lines = append(b.Lines, b.probed(display.Lines))
	}
	b.sort()
	return b.Model, nil
}

func check(sys *system.System) error {
	var faults diag.List
	for _, feature := range Beyond() {
		if pos, used := sys.Uses(feature); used {
			faults = append(faults, diag.Errorf(pos, "%s have no form as equations in continuous time", feature).Hintf("use a method with a fixed step"))
		}
	}
	total := 0
	for _, p := range sys.Populations {
		if total += p.Count * len(p.Unit.Vars); total > maxVars {
			return append(faults, diag.Errorf(p.Pos, "the model has more than %d variables, too many to write out one by one", maxVars).Hintf("use the method euler"))
		}
	}
	return faults.Err()
}

type builder struct {
	*Model
	start     *fixedstep.Start
	impulses  []impulse
	instances map[*system.Population][]*instance
	tick      *Var // Vectors.Tick
	byLevel   bool // see BuildStepwise
	holds     []*hold
	clamps    map[*Rule]bool
	allInlets []*Inlet
}

// instance is one member of a population, being written out.
type instance struct {
	*builder
	population *system.Population
	index      int
	vars       []*Var // by system.Var.Index: what reading each gives
	// stored has, for a state with held assignments, the variable that keeps its value while none holds.
	stored  map[*system.Var]*Var
	flags   map[*system.Condition]*Var
	active  map[*system.Scope]*Var
	outlets map[*system.Port]*Outlet
	inlets  map[*system.Port]*Inlet
}

func (b *builder) eachInstance(visit func(*instance)) {
	for _, p := range b.System.Populations {
		for _, in := range b.instances[p] {
			visit(in)
		}
	}
}

func (b *builder) probed(probes []*system.Probe) []*Var {
	vars := make([]*Var, len(probes))
	for i, probe := range probes {
		vars[i] = b.instances[probe.Population][probe.Index].variable(probe.Var)
	}
	return vars
}

func (in *instance) newVar(scope *system.Scope, name string, kind Kind) *Var {
	v := &Var{Name: name, Kind: kind, Index: len(in.Vars), Population: in.population, Instance: in.index, Scope: scope, Pos: scope.Component.Pos}
	in.Vars = append(in.Vars, v)
	return v
}

// helper makes a variable that the model does not have, under a name that it does not use.
func (in *instance) helper(scope *system.Scope, name string, kind Kind) *Var {
	for slices.ContainsFunc(scope.Vars, func(v *system.Var) bool { return v.Name == name }) {
		name += "_"
	}
	return in.newVar(scope, name, kind)
}

var kinds = map[system.Kind]Kind{system.State: Discrete, system.ActiveRegime: Discrete, system.Derived: Derived, system.Input: Derived}

func (in *instance) declare() {
	for _, v := range in.population.Unit.Vars {
		if v.Kind == system.Time || v.Kind == system.Required || v.Kind == system.Input && in.soleSource(v) != nil {
			continue
		}
		made := in.newVar(v.Scope, v.Name, kinds[v.Kind])
		made.Description, made.Dimension, made.AnyDimension, made.Value = v.Description, v.Dimension, v.AnyDimension, v.Value
		if !v.Pos.Builtin() && v.Pos.File != nil {
			made.Pos = v.Pos
		}
		if made.Kind == Discrete {
			made.Value = in.start.Values(in.population, v)[in.index]
		} else if values := in.population.Properties[v]; values != nil {
			made.Value = values[in.index]
		}
		in.vars[v.Index] = made
	}
}

func (in *instance) soleSource(v *system.Var) *system.Source {
	if sources := in.population.Sources[v]; len(sources) == 1 && sources[0].Index != nil {
		return &sources[0]
	}
	return nil
}

// variable follows requirements and plain inputs to what they stand for.
func (in *instance) variable(v *system.Var) *Var {
	switch {
	case in.vars[v.Index] != nil:
		return in.vars[v.Index]
	case v.Kind == system.Time:
		return in.Time
	case v.Kind == system.Required:
		return in.variable(system.VarOf(v.Expr))
	}
	source := in.soleSource(v)
	return in.instances[source.Population][source.Index[in.index]].variable(source.Var)
}

func (in *instance) bind(e *expr.Expr) *expr.Expr {
	if e == nil {
		return nil
	}
	return e.Rewrite(func(node *expr.Expr) *expr.Expr {
		if v := system.VarOf(node); v != nil {
			return in.variable(v).Ref()
		}
		return node
	})
}

func (in *instance) define() {
	for _, v := range in.population.Unit.Vars {
		switch made := in.vars[v.Index]; {
		case made == nil:
		case v.Kind == system.Input:
			made.Expr = in.gathered(v)
		default:
			made.Expr = in.bind(v.Expr)
		}
	}
	in.defineScope(in.population.Unit.Scopes[0])
}

// gathered writes out the sum or product that an input stands for.
func (in *instance) gathered(v *system.Var) *expr.Expr {
	var total *expr.Expr
	for _, source := range in.population.Sources[v] {
		first, end := 0, 0
		if source.Index != nil {
			first = int(source.Index[in.index])
			end = first + 1
		} else {
			first, _ = slices.BinarySearch(source.Population.HostIndex, int32(in.index))
			end, _ = slices.BinarySearch(source.Population.HostIndex, int32(in.index+1))
		}
		for _, other := range in.instances[source.Population][first:end] {
			total = join(v.Origin.Reduce, total, other.variable(source.Var).Ref())
		}
	}
	if total == nil {
		return expr.Num(v.Value)
	}
	return total
}

// join applies an operator, unless there is no first operand yet.
func join(op expr.Op, first, second *expr.Expr) *expr.Expr {
	if first == nil {
		return second
	}
	return expr.New(op, first, second)
}

// defineScope goes children first, so that rules come in the order in which jLEMS tests them.
func (in *instance) defineScope(scope *system.Scope) {
	for _, child := range scope.Children {
		in.defineScope(child)
	}
	if !in.byLevel {
		in.separateHeld(scope)
	}
	in.defineRates(scope)
	in.defineRules(scope)
	in.defineExtensions(scope)
	for _, block := range scope.OnStart {
		in.Start = append(in.Start, in.assignments(block.Assignments)...)
	}
}

func (in *instance) addRate(v *Var, op expr.Op, term *expr.Expr) {
	if v.Kind = State; v.Expr == nil && op == expr.Sub {
		v.Expr = expr.New(expr.Neg, term)
	} else {
		v.Expr = join(op, v.Expr, term)
	}
}

func (in *instance) defineRates(scope *system.Scope) {
	for _, d := range scope.Derivatives {
		if !d.Value.IsNumber(0) {
			in.addRate(in.target(d.Var), expr.Add, in.bind(d.Value))
		}
	}
	for _, regime := range scope.Regimes {
		for _, d := range regime.Derivatives {
			in.addRate(in.target(d.Var), expr.Add, expr.New(expr.If, in.bind(scope.InRegime(regime)), in.bind(d.Value), expr.Num(0)))
		}
	}
	for _, scheme := range scope.Schemes {
		for _, edge := range scheme.Edges {
			from, to := scheme.Occupancies[edge.From], scheme.Occupancies[edge.To]
			flux := in.bind(expr.New(expr.Sub, expr.New(expr.Mul, edge.Forward.Ref(), from.Ref()), expr.New(expr.Mul, edge.Reverse.Ref(), to.Ref())))
			in.addRate(in.target(from), expr.Sub, flux)
			in.addRate(in.target(to), expr.Add, flux)
		}
	}
}

func (in *instance) defineExtensions(scope *system.Scope) {
	for _, equation := range scope.Equations {
		v := in.target(equation.Var)
		v.Kind, v.Expr, v.Relaxes = Unknown, in.bind(equation.Value), equation.Relaxes
	}
	for _, t := range scope.Triggers {
		in.Triggers = append(in.Triggers, &Trigger{
			Name: t.Name, Test: in.bind(t.Test), Delay: in.bind(t.Delay), Priority: in.bind(t.Priority),
			InitialValue: t.InitialValue, Persistent: t.Persistent, UseTriggerTime: t.UseTriggerTime,
			Assignments: in.assignments(t.Assignments), Afterwards: in.assignments(t.Afterwards), Pos: t.Pos,
		})
	}
	for _, c := range scope.Checks {
		in.Checks = append(in.Checks, &Check{Test: in.bind(c.Test), Message: c.Message, Pos: c.Pos})
	}
}
