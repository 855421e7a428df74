package brian2

import (
	"maps"
	"slices"

	"lemshub/core/expr"
	"lemshub/core/system"
	"lemshub/exporters/internal/formula"
)

// statement is an assignment in one of Brian's blocks of code.
type statement struct {
	target *variable
	value  *expr.Expr
}

// event is an out port as an event of Brian's.
type event struct {
	port  *system.Port
	name  string
	test  *expr.Expr
	reset []statement
	// pending counts the events that statements have sent and Brian has not; it is nil if a condition is the threshold.
	pending *variable
}

// schedule is what a group does at each step besides integrating, in this order.
type schedule struct {
	before []statement
	events []*event
	after  []statement
}

func (g *group) blocks() [][]statement {
	blocks := [][]statement{g.before, g.after}
	for _, e := range g.events {
		blocks = append(blocks, e.reset)
	}
	return slices.AppendSeq(blocks, maps.Values(g.handlers))
}

// condition is a condition with its place.
type condition struct {
	*system.Condition
	scope  *system.Scope
	regime *system.Regime
}

// conditions lists those that matter, children first, as jLEMS tests them.
func (g *group) conditions(scope *system.Scope) []condition {
	var list []condition
	for _, child := range scope.Children {
		list = append(list, g.conditions(child)...)
	}
	for i, behaviour := range scope.Behaviours() {
		for _, c := range behaviour.Conditions {
			if found := (condition{Condition: c, scope: scope}); g.network.live.matters(g.population, scope, &c.Block, 0) {
				if i > 0 {
					found.regime = scope.Regimes[i-1]
				}
				list = append(list, found)
			}
		}
	}
	return list
}

// translateConditions tests every condition at every step, as LEMS does, so that events, held assignments and
// step-dependent conditions need no telling apart. Where it can, it makes one of them Brian's threshold and reset.
func (g *group) translateConditions() {
	for _, scope := range g.population.Unit.Scopes {
		for _, port := range scope.Ports {
			if g.network.live.external[terminal{g.population, port}] {
				g.events = append(g.events, &event{port: port})
			}
		}
	}
	list := g.conditions(g.population.Unit.Scopes[0])
	if k := g.soleSender(list); k >= 0 && g.splitAt(list, k) {
		return
	}
	for _, e := range g.events {
		e.pending = g.add(&variable{kind: state, scope: e.port.Scope, id: e.port.Name + "_pending", note: "events still to be sent"})
		e.test = expr.New(expr.Greater, e.pending.ref(), expr.Num(0))
		e.reset = []statement{{e.pending, expr.New(expr.Sub, e.pending.ref(), expr.Num(1))}}
	}
	g.before = g.sweep(list).finish()
}

// soleSender finds the one condition that sends the group's one event, if nothing else sends it; else it returns -1.
func (g *group) soleSender(list []condition) int {
	if len(g.events) != 1 {
		return -1
	}
	port, senders := g.events[0].port, 0
	for _, block := range port.Scope.Blocks() {
		for _, sent := range block.Sends {
			if sent == port {
				senders++
			}
		}
	}
	if senders != 1 {
		return -1
	}
	return slices.IndexFunc(list, func(c condition) bool { return slices.Contains(c.Sends, port) && !c.Test.Calls(expr.Random) })
}

// splitAt makes one condition the threshold. That fails if a later part would see, in a subexpression, what an
// earlier part has changed: LEMS computes derived variables once for all the conditions.
func (g *group) splitAt(list []condition, k int) bool {
	variables := len(g.variables)
	before, reset, after := g.sweep(list[:k]), &block{group: g}, g.sweep(list[k+1:])
	test := reset.test(list[k])
	reset.run(nil, list[k].scope, &list[k].Block, 0)
	written := before.written()
	fits := !readsStale(test, written) && !reset.readsStale(written)
	maps.Copy(written, reset.written())
	if !fits || after.readsStale(written) {
		g.variables = append(g.variables[:variables], slices.DeleteFunc(g.variables[variables:], func(v *variable) bool { return v.kind == temporary })...)
		return false
	}
	g.before, g.after = before.finish(), after.finish()
	g.events[0].test, g.events[0].reset = test, reset.finish()
	return true
}

func (g *group) sweep(list []condition) *block {
	b := &block{group: g}
	// A regime's conditions wait for the next step after it is entered, when they see fresh derived variables.
	was := map[*system.Scope]*expr.Expr{}
	for _, c := range list {
		if c.regime != nil && was[c.scope] == nil && len(list) > 1 {
			was[c.scope] = b.hold("regime_before", g.variable(c.scope.Active).ref()).ref()
		}
	}
	b.regimes = was
	for _, c := range list {
		b.run(b.hold("holds", b.test(c)).ref(), c.scope, &c.Block, 0)
	}
	return b
}

func (g *group) translateHandlers(port *system.Port) []statement {
	b := &block{group: g}
	b.receive(nil, port, 0)
	return b.finish()
}

// block is statements being written. Brian has no if, so an assignment under a guard chooses between the new value
// and the old. A nil guard always holds.
type block struct {
	group      *group
	statements []statement
	regimes    map[*system.Scope]*expr.Expr // the regime at the block's start, where that may change within it
}

func (b *block) hold(id string, value *expr.Expr) *variable {
	v := b.group.add(&variable{kind: temporary, id: id, truth: value.Op.IsTruth()})
	b.statements = append(b.statements, statement{v, value})
	return v
}

func (b *block) bind(e *expr.Expr) *expr.Expr {
	return b.group.bind(e, func() *variable { return b.hold("draw", uniform.ref()) })
}

func (b *block) test(c condition) *expr.Expr {
	test := catchInstants(b.bind(c.Test))
	if b.group.network.stepped { // as in jLEMS, conditions are first tested after a step
		test = expr.New(expr.And, expr.New(expr.Greater, now.ref(), expr.New(expr.Div, timeStep.ref(), expr.Num(2))), test)
	}
	if c.regime == nil {
		return test
	}
	active := b.regimes[c.scope]
	if active == nil {
		active = b.group.variable(c.scope.Active).ref()
	}
	return expr.New(expr.And, expr.New(expr.Equal, active, expr.Num(float64(c.regime.Index))), test)
}

func (b *block) assign(guard *expr.Expr, v *variable, value *expr.Expr) {
	if guard != nil {
		value = expr.New(expr.If, guard, value, v.ref())
	}
	b.statements = append(b.statements, statement{v, value})
}

// maxDepth is how many events and transitions may follow from one another within a component.
const maxDepth = 64

func (b *block) run(guard *expr.Expr, scope *system.Scope, source *system.Block, depth int) {
	g := b.group
	if depth > maxDepth || g.network.limits != nil {
		if g.network.limits == nil {
			g.network.refuse("a loop of events or transitions within one component", source.Pos, scope)
		}
		return
	}
	for _, a := range source.Assignments {
		if g.isLive(a.Var) && system.VarOf(a.Value) != a.Var {
			b.assign(guard, g.variable(a.Var), b.bind(a.Value))
		}
	}
	for _, port := range source.Sends {
		b.send(guard, port, depth)
	}
	if to := source.Transition; to != nil {
		if g.isLive(scope.Active) {
			b.assign(guard, g.variable(scope.Active), expr.Num(float64(to.Index)))
		}
		for _, entry := range to.OnEntry {
			b.run(guard, scope, entry, depth+1)
		}
	}
}

func (b *block) send(guard *expr.Expr, port *system.Port, depth int) {
	for _, link := range b.group.population.Unit.Links {
		if link.From == port {
			b.receive(guard, link.To, depth+1)
		}
	}
	for _, e := range b.group.events {
		if e.port == port && e.pending != nil {
			b.assign(guard, e.pending, expr.New(expr.Add, e.pending.ref(), expr.Num(1)))
		}
	}
}

// receive runs a port's own handlers, and then those of the regime that is active after them.
func (b *block) receive(guard *expr.Expr, port *system.Port, depth int) {
	g, scope := b.group, port.Scope
	handlers := func(behaviour *system.Behaviour) []*system.Handler {
		return slices.DeleteFunc(slices.Clone(behaviour.Handlers), func(h *system.Handler) bool {
			return h.Port != port || !g.network.live.matters(g.population, scope, &h.Block, 0)
		})
	}
	for _, h := range handlers(&scope.Behaviour) {
		b.run(guard, scope, &h.Block, depth)
	}
	guards := make([]*expr.Expr, len(scope.Regimes))
	for i, regime := range scope.Regimes {
		if len(handlers(&regime.Behaviour)) > 0 {
			guards[i] = b.hold("in_"+regime.Name, formula.Join(expr.And, guard, b.bind(scope.InRegime(regime)))).ref()
		}
	}
	for i, regime := range scope.Regimes {
		for _, h := range handlers(&regime.Behaviour) {
			b.run(guards[i], scope, &h.Block, depth)
		}
	}
}

func (b *block) written() map[*variable]bool {
	written := map[*variable]bool{}
	for _, s := range b.statements {
		written[s.target] = true
	}
	return written
}

func isStale(node *expr.Expr, written map[*variable]bool) bool {
	v := variableOf(node)
	return v != nil && v.kind == subexpression && anyDependency(v.value, func(read *variable) bool { return written[read] })
}

func readsStale(e *expr.Expr, written map[*variable]bool) bool {
	stale := false
	e.Walk(func(node *expr.Expr) { stale = stale || isStale(node, written) })
	return stale
}

func (b *block) readsStale(written map[*variable]bool) bool {
	return slices.ContainsFunc(b.statements, func(s statement) bool { return readsStale(s.value, written) })
}

// finish returns the statements. Brian computes a subexpression anew when what it reads has changed, and LEMS does
// not, so such ones are kept from the start of the block.
func (b *block) finish() []statement {
	var start []statement
	written, kept := map[*variable]bool{}, map[*variable]*variable{}
	for i, s := range b.statements {
		b.statements[i].value = s.value.Rewrite(func(node *expr.Expr) *expr.Expr {
			if !isStale(node, written) {
				return node
			}
			v := variableOf(node)
			if kept[v] == nil {
				kept[v] = b.group.add(&variable{kind: temporary, scope: v.scope, id: v.id + "_before", dimension: v.dimension})
				start = append(start, statement{kept[v], node})
			}
			return kept[v].ref()
		})
		written[s.target] = true
	}
	return append(start, b.statements...)
}

// catchInstants lets a test such as t == 5 hold at the first step that reaches its instant, which no step may hit exactly.
func catchInstants(test *expr.Expr) *expr.Expr {
	return test.Rewrite(func(node *expr.Expr) *expr.Expr {
		if node.Op != expr.Equal || !dependencies(node)[now] || anyDependency(node, func(v *variable) bool { return v.rate != nil }) {
			return node
		}
		gap := expr.New(expr.Sub, node.Args...)
		if jumps(gap) {
			return node
		}
		return expr.New(expr.Or, node, expr.New(expr.Less, expr.New(expr.Mul, gap, stepEarlier(gap)), expr.Num(0)))
	})
}

// jumps reports whether an expression may change sign in time without passing through zero.
func jumps(e *expr.Expr) bool {
	found := false
	e.Walk(func(node *expr.Expr) {
		if v := variableOf(node); v != nil && v.kind == subexpression {
			found = found || dependencies(v.value)[now] && jumps(v.value)
		} else if node.Op == expr.If || node.Op == expr.Call && node.Name == "ceil" {
			found = found || dependencies(node)[now]
		}
	})
	return found
}

func stepEarlier(e *expr.Expr) *expr.Expr {
	return e.Rewrite(func(node *expr.Expr) *expr.Expr {
		switch v := variableOf(node); {
		case v == now:
			return expr.New(expr.Sub, node, timeStep.ref())
		case v != nil && v.kind == subexpression && dependencies(v.value)[now]:
			return stepEarlier(v.value)
		}
		return node
	})
}
