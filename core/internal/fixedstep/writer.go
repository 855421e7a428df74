package fixedstep

import (
	"slices"

	"lemshub/core/expr"
	"lemshub/core/internal/kernel"
	"lemshub/core/system"
)

// writer turns a group's equations into stages. It keeps adding to one graph until something else must run.
type writer struct {
	*kernel.Builder
	sim           *Simulation
	group         *group
	stages        []stage
	handling      bool // the code is a handler's, and sees the time of the scope's latest step
	countingSteps bool // conditions that depend on the step are tested
	entering      int  // how many transitions deep the code is
}

func (s *Simulation) newWriter(g *group) *writer {
	return &writer{Builder: kernel.NewBuilder(), sim: s, group: g, countingSteps: true}
}

func (w *writer) cut(result *kernel.Value, then []stage) {
	if graph := w.Finish(result); !graph.Empty() {
		w.sim.checkAssumptions(graph)
		w.stages = append(w.stages, stage{graph: graph, then: then})
	}
	w.Builder = kernel.NewBuilder()
}

func (w *writer) then(next stage) {
	w.cut(nil, nil)
	w.stages = append(w.stages, next)
}

func (w *writer) finish() []stage {
	w.cut(nil, nil)
	return w.stages
}

func (w *writer) always() *kernel.Value { return w.Number(1) }

func (w *writer) load(c kernel.Column) *kernel.Value {
	if x, steady := w.sim.steady[c]; steady && w.Stored(c) == nil {
		return w.Number(x)
	}
	return w.Load(c)
}

// read gives a variable as one scope sees it: its own as they are, and others' as they were published.
func (w *writer) read(v *system.Var, reader *system.Scope) *kernel.Value {
	g := w.group
	switch {
	case v.Kind == system.Time && w.handling:
		return w.load(g.scopes[reader].clock)
	case v.Kind == system.Time:
		return w.Shared(w.sim.time)
	case v.Kind == system.Input:
		return w.input(v)
	case g.own[v.Index] == noColumn:
		return w.Number(v.Value)
	case v.Scope == reader:
		return w.load(g.own[v.Index])
	}
	return w.load(g.published[v.Index])
}

func (w *writer) input(v *system.Var) *kernel.Value {
	sources := w.group.Sources[v]
	if len(sources) == 0 {
		return w.Number(v.Value)
	}
	if v.Origin.Kind == system.FromSet {
		var terms []kernel.Term
		for _, source := range sources {
			if from := w.sim.groupOf[source.Population]; from != nil {
				terms = append(terms, from.term(w.sim.columnOf(from, source.Var)))
			}
		}
		return w.Reduce(v.Origin.Reduce, v.Value, terms)
	}
	total := w.gather(sources[0])
	for _, source := range sources[1:] {
		total = w.Binary(v.Origin.Reduce, total, w.gather(source))
	}
	return total
}

// term is one of a group's columns as its host sums it.
func (g *group) term(column kernel.Column) kernel.Term {
	return kernel.Term{Column: column, Starts: g.starts, Lanes: g.HostIndex}
}

func (w *writer) gather(source system.Source) *kernel.Value {
	column := w.sim.groupOf[source.Population].published[source.Var.Index]
	x, steady := w.sim.steady[column]
	switch {
	case source.Var.Kind == system.Time:
		return w.Shared(w.sim.time)
	case column == noColumn:
		return w.Number(source.Var.Value)
	case steady:
		return w.Number(x)
	case source.Population.Count == 1:
		return w.Shared(column)
	}
	return w.Gather(column, source.Index)
}

func (w *writer) value(e *expr.Expr, scope *system.Scope, guard *kernel.Value) *kernel.Value {
	return w.Expr(e, guard, func(name *expr.Expr) *kernel.Value { return w.read(system.VarOf(name), scope) })
}

func (w *writer) set(v *system.Var, value, guard *kernel.Value) {
	column := w.group.own[v.Index]
	w.Store(column, w.Select(guard, value, w.load(column)))
}

// assign makes assignments one after another in the lanes where the guard holds.
func (w *writer) assign(assignments []*system.Assignment, guard *kernel.Value) {
	for _, a := range assignments {
		if w.group.Properties[a.Var] == nil { // a compartment's area is given, not derived
			w.set(a.Var, w.derive(a.Var, a.Value, func(e *expr.Expr) *kernel.Value { return w.value(e, a.Var.Scope, guard) }), guard)
		}
	}
}

// refresh copies each Requirement from its provider. A descendant reads the copy before this happens, which is
// how each level that requires a name comes to add one step of lag.
func (w *writer) refresh(scope *system.Scope) {
	for _, v := range scope.Vars {
		if v.Kind == system.Required {
			w.set(v, w.value(v.Expr, scope, w.always()), w.always())
		}
	}
}

func (w *writer) publish(scope *system.Scope) {
	for _, v := range scope.Vars {
		if own, published := w.group.own[v.Index], w.group.published[v.Index]; own != published {
			w.Store(published, w.load(own))
		}
	}
}

// guarded runs a block where the guard holds. One that only assigns becomes selections in the current graph;
// one that sends or draws runs afterwards, lane by lane.
func (w *writer) guarded(block *system.Block, scope *system.Scope, guard *kernel.Value) {
	holds, known := guard.Constant()
	switch {
	case known && holds == 0:
	case known || !w.hasEffects(block):
		w.block(block, scope, guard)
	default:
		inner := w.sim.newWriter(w.group)
		inner.handling = w.handling
		inner.block(block, scope, inner.always())
		w.cut(guard, inner.finish())
	}
}

func (w *writer) hasEffects(block *system.Block) bool {
	blocks := []*system.Block{block}
	if block.Transition != nil {
		blocks = append(blocks, block.Transition.OnEntry...)
	}
	return slices.ContainsFunc(blocks, func(b *system.Block) bool {
		return b != block && b.Transition != nil ||
			slices.ContainsFunc(b.Sends, func(port *system.Port) bool { return w.group.outlets[port] != nil }) ||
			slices.ContainsFunc(b.Assignments, func(a *system.Assignment) bool { return a.Value.Calls(expr.Random) })
	})
}

// block writes a block in line. If it has effects, the guard must hold everywhere.
func (w *writer) block(block *system.Block, scope *system.Scope, guard *kernel.Value) {
	w.assign(block.Assignments, guard)
	for _, port := range block.Sends {
		if out := w.group.outlets[port]; out != nil {
			w.then(stage{send: out})
			guard = w.always()
		}
	}
	if block.Transition == nil || w.entering > len(scope.Regimes) {
		return
	}
	w.set(scope.Active, w.Number(float64(block.Transition.Index)), guard)
	w.entering++
	for _, entry := range block.Transition.OnEntry {
		builder := w.Builder
		if w.block(entry, scope, guard); builder != w.Builder {
			guard = w.always()
		}
	}
	w.entering--
}

// inRegime tests a column that holds a regime's index.
func (w *writer) inRegime(column kernel.Column, regime *system.Regime) *kernel.Value {
	return w.Binary(expr.Equal, w.load(column), w.Number(float64(regime.Index)))
}
