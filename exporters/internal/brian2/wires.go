package brian2

import (
	"slices"

	"lemshub/core/expr"
	"lemshub/core/system"
	"lemshub/exporters/internal/formula"
)

// wire is a summed variable: once a step, each instance of one group gets the sum of a value over some instances of another.
type wire struct {
	from, to         *group
	value            *expr.Expr // in the terms of from
	target           *variable
	sources, targets []int32
	early            bool // it is brought up to date before the conditions and events of an instant, and not after
	order            int  // beyond that of each wire that it depends on; 0 until that is known
}

// synapse is what makes a group a Synapses object: each instance lies between two cells.
type synapse struct {
	pre, post  *group
	preIndex   []int32
	projection *system.Projection // nil for a gap junction or a continuous connection
	delays     []float64
}

// origin is where a value comes from, once requirements and plain inputs are followed to their end.
type origin struct {
	reading
	index []int32 // for each reading instance
}

func soleSource(p *system.Population, v *system.Var) *system.Source {
	if sources := p.Sources[v]; len(sources) == 1 && sources[0].Index != nil {
		return &sources[0]
	}
	return nil
}

func follow(source system.Source) origin {
	o := origin{reading{source.Population, source.Var}, source.Index}
	for {
		next := soleSource(o.population, o.v)
		switch {
		case o.v.Kind == system.Required, o.v.Kind == system.Derived && o.v.Expr.Op == expr.Name && system.VarOf(o.v.Expr).Dimension == o.v.Dimension:
			o.v = system.VarOf(o.v.Expr)
		case next != nil:
			index := make([]int32, len(o.index))
			for i, k := range o.index {
				index[i] = next.Index[k]
			}
			o = origin{reading{next.Population, next.Var}, index}
		default:
			return o
		}
	}
}

// findSynapses picks the attached populations that can be Synapses objects. The others become NeuronGroups, which can
// also send events, hold others, and be read from anywhere.
func (n *network) findSynapses() {
	needed := map[*system.Population]bool{}
	for t := range n.live.external {
		needed[t.population] = true
	}
	for _, probe := range probes(n.sys) {
		if probe.Var.Kind == system.Derived { // a monitor cannot record a subexpression that reads a synapse's cells
			needed[probe.Population] = true
		}
	}
	for r := range n.live.vars {
		if r.population.Host != nil {
			needed[r.population.Host] = true
		}
		for _, source := range r.population.Sources[r.v] {
			if source.Index != nil {
				needed[follow(source).population] = true
			}
		}
	}
	for _, g := range n.groups {
		if p := g.population; p.Role == system.Attached && p.Count > 0 && !needed[p] && p.Host.Role != system.Attached {
			g.synapse = g.asSynapse()
		}
	}
}

func (g *group) asSynapse() *synapse {
	n, p := g.network, g.population
	s := &synapse{post: n.groupOf[p.Host]}
	for _, projection := range n.sys.Projections {
		if projection.Target == p && n.live.carries(projection) && !s.takeProjection(projection, n) {
			return nil
		}
	}
	for _, v := range p.Unit.Vars {
		if !g.isLive(v) || len(p.Sources[v]) == 0 {
			continue
		}
		if soleSource(p, v) == nil {
			return nil
		}
		switch o := follow(p.Sources[v][0]); {
		case o.v.Kind <= system.DerivedParameter || o.v.Kind == system.Time:
		case o.v.Kind != system.State || o.population.Role == system.Attached:
			return nil
		case o.population == p.Host && slices.Equal(o.index, p.HostIndex):
		case s.pre == nil:
			s.pre, s.preIndex = n.groupOf[o.population], o.index
		case s.pre.population != o.population || !slices.Equal(s.preIndex, o.index):
			return nil
		}
	}
	if s.pre == nil {
		return nil
	}
	return s
}

// takeProjection succeeds for the first projection, if it has one connection to each instance.
func (s *synapse) takeProjection(p *system.Projection, n *network) bool {
	count := p.Target.Count
	if s.projection != nil || p.Impulse != nil || len(p.To) != count {
		return false
	}
	s.projection, s.pre, s.preIndex = p, n.groupOf[p.Source], slices.Repeat([]int32{-1}, count)
	if p.Delays != nil {
		s.delays = make([]float64, count)
	}
	for k, to := range p.To {
		if s.preIndex[to] = p.From[k]; p.Delays != nil {
			s.delays[to] = p.Delays[k]
		}
	}
	return !slices.Contains(s.preIndex, -1)
}

// input completes the variable that stands for an Input.
func (g *group) input(v *system.Var, made *variable) *variable {
	made.id = v.Origin.Name
	if v.Origin.Kind != system.FromHost {
		made.id = v.Origin.Via + "_" + v.Origin.Name
	}
	var total *expr.Expr
	for _, source := range g.population.Sources[v] {
		switch {
		case source.Population.Count == 0:
		case source.Index != nil:
			total = formula.Join(v.Origin.Reduce, total, g.read(follow(source), *made).ref())
		default:
			total = formula.Join(v.Origin.Reduce, total, g.gather(source, v.Origin.Reduce))
		}
	}
	switch {
	case total == nil:
	case total.Op == expr.Name:
		return variableOf(total)
	default:
		made.define(total)
	}
	return g.add(made)
}

// read makes a variable, after a pattern, that has the value of another group's.
func (g *group) read(o origin, pattern variable) *variable {
	from := g.network.groupOf[o.population]
	there := from.variable(o.v)
	if there == now {
		return now
	}
	if x, fixed := fixedValue(there.ref()); fixed {
		pattern.values = []float64{x}
		return g.add(&pattern)
	}
	if s := g.synapse; s != nil {
		pattern.kind, pattern.values, pattern.of, pattern.dimension, pattern.suffix = neighbour, nil, there, there.dimension, "_pre"
		if from == s.post && slices.Equal(o.index, g.population.HostIndex) {
			pattern.suffix = "_post"
		}
		return &pattern
	}
	return g.feed(&pattern, from, there.ref(), o.index, identity(len(o.index)))
}

// gather returns the sum or product of a variable over the instances that each of the group's holds.
func (g *group) gather(source system.Source, op expr.Op) *expr.Expr {
	p := source.Population
	from := g.network.groupOf[p]
	x := from.variable(source.Var)
	sum := func(made *variable, value *expr.Expr) *expr.Expr {
		made.id = populationID(p) + "_" + made.id
		return g.feed(made, from, value, identity(p.Count), p.HostIndex).ref()
	}
	if op != expr.Mul {
		return sum(&variable{id: source.Var.Name, dimension: x.dimension}, x.ref())
	}
	// Brian has only sums, so a product is made of its logarithm and a count of its negative factors.
	logarithm := sum(&variable{id: "log_" + source.Var.Name}, expr.Apply("ln", expr.Apply("abs", x.ref())))
	negatives := sum(&variable{id: "negative_" + source.Var.Name}, expr.New(expr.Less, x.ref(), expr.Num(0)))
	return expr.New(expr.Mul, expr.New(expr.Pow, expr.Num(-1), negatives), expr.Apply("exp", logarithm))
}

func (g *group) feed(v *variable, from *group, value *expr.Expr, sources, targets []int32) *variable {
	v.kind, v.values = fed, nil
	v.wire = &wire{from: from, to: g, value: value, target: v, sources: sources, targets: targets}
	g.network.wires = append(g.network.wires, v.wire)
	return g.add(v)
}

func identity(n int) []int32 {
	index := make([]int32, n)
	for i := range index {
		index[i] = int32(i)
	}
	return index
}

// scheduleWires puts first the wires that statements and thresholds read, and each wire after those that it reads.
func (n *network) scheduleWires() {
	var hasten func(exprs ...*expr.Expr)
	hasten = func(exprs ...*expr.Expr) {
		for v := range dependencies(exprs...) {
			if v.wire != nil && !v.wire.early {
				v.wire.early = true
				hasten(v.wire.value)
			}
		}
	}
	for _, g := range n.groups {
		for _, block := range g.blocks() {
			for _, s := range block {
				hasten(s.value)
			}
		}
		for _, e := range g.events {
			hasten(e.test)
		}
	}
	for _, w := range n.wires {
		w.settleOrder()
	}
}

func (w *wire) settleOrder() int {
	if w.order == 0 {
		w.order = 1
		for v := range dependencies(w.value) {
			if v.wire != nil {
				w.order = max(w.order, v.wire.settleOrder()+1)
			}
		}
	}
	return w.order
}
