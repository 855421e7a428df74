package fixedstep

import (
	"slices"

	"lemshub/core/expr"
	"lemshub/core/internal/kernel"
	"lemshub/core/system"
)

// moment is the part of an implicit step for which variables are computed.
type moment uint8

const (
	drawing   moment = iota // noise is drawn, once for the whole step
	charging                // currents are computed, with held assignments in force
	following               // everything after the potentials have moved
)

// evaluator computes derived variables from the states as they are, for one zone of one group.
type evaluator struct {
	*writer
	method *implicit
	zone   system.Zone
	moment moment
	known  map[*system.Var]*kernel.Value
	// imports lists the variables of other groups that have been read, and that must be computed beforehand.
	imports []groupVar
}

func (m *implicit) newEvaluator(g *group, zone system.Zone, at moment) *evaluator {
	return &evaluator{writer: m.newWriter(g), method: m, zone: zone, moment: at, known: map[*system.Var]*kernel.Value{}}
}

func (g *group) zones() []system.Zone {
	if g.Cable == nil {
		return []system.Zone{{End: g.Count}}
	}
	return g.Cable.Zones
}

// phase writes a body for each zone of each group, after the kernels that compute what the bodies import.
func (m *implicit) phase(at moment, body func(*evaluator)) []task {
	var before, bodies []task
	exported := map[groupVar]bool{}
	var export func(imports []groupVar)
	export = func(imports []groupVar) {
		for _, item := range imports {
			if exported[item] { // in a loop, the last step's value is read
				continue
			}
			exported[item] = true
			for _, zone := range item.group.zones() {
				e := m.newEvaluator(item.group, zone, at)
				e.set(item.v, e.variable(item.v), e.always())
				if export(e.imports); at == charging {
					m.noteSlope(e, item.v)
				}
				before = append(before, m.tasksOf(e.writer, zone.First, zone.End)...)
			}
		}
	}
	for _, g := range m.groups {
		for _, zone := range g.zones() {
			// The body is written twice, since it may use slopes that only its imports bring about.
			trial := m.newEvaluator(g, zone, at)
			body(trial)
			export(trial.imports)
			e := m.newEvaluator(g, zone, at)
			body(e)
			bodies = append(bodies, m.tasksOf(e.writer, zone.First, zone.End)...)
		}
	}
	return append(before, bodies...)
}

// scopes lists those that the zone has, children first.
func (e *evaluator) scopes() []*system.Scope {
	return slices.DeleteFunc(childrenFirst(e.group.Unit.Scopes[0]), func(s *system.Scope) bool { return e.zone.Absent[s] })
}

// computes reports whether a variable is worked out now, as against read from its column.
func (e *evaluator) computes(g *group, v *system.Var) bool {
	switch {
	case v.Kind == system.State:
		return e.moment == charging && len(holders(v)) > 0
	case v.Kind != system.Derived && v.Kind != system.Required || g.Properties[v] != nil:
		return false
	case isNoise(v):
		return e.moment == drawing
	}
	return e.moment != following || !isMembraneCurrent(g, v)
}

// holders lists the conditions outside regimes that keep a state equal to an expression.
func holders(v *system.Var) []*system.Condition {
	return slices.DeleteFunc(slices.Clone(v.Scope.Conditions), func(c *system.Condition) bool {
		return c.Kind != system.Held || len(c.Assignments) != 1 || c.Assignments[0].Var != v
	})
}

func (e *evaluator) value(x *expr.Expr) *kernel.Value {
	return e.Expr(x, e.always(), func(name *expr.Expr) *kernel.Value { return e.variable(system.VarOf(name)) })
}

func (e *evaluator) values(list []*expr.Expr) {
	for _, x := range list {
		eachVar(x, func(v *system.Var) { e.variable(v) })
	}
}

// keep stores the derived variables that some expressions name, for code that reads columns.
func (e *evaluator) keep(list []*expr.Expr) {
	for _, x := range list {
		eachVar(x, func(v *system.Var) {
			if value := e.variable(v); e.computes(e.group, v) {
				e.set(v, value, e.always())
			}
		})
	}
}

func eachVar(x *expr.Expr, visit func(*system.Var)) {
	x.Walk(func(node *expr.Expr) {
		if v := system.VarOf(node); v != nil {
			visit(v)
		}
	})
}

func (e *evaluator) variable(v *system.Var) *kernel.Value {
	if e.zone.Absent[v.Scope] {
		return e.Number(0)
	}
	if e.known[v] != nil {
		return e.known[v]
	}
	e.known[v] = e.read(v, v.Scope) // for a derived variable, this ends a loop with its last value
	for _, source := range e.group.Sources[v] {
		if from := e.sim.groupOf[source.Population]; from != nil && e.computes(from, source.Var) {
			e.imports = append(e.imports, groupVar{from, source.Var})
		}
	}
	switch {
	case !e.computes(e.group, v):
	case e.moment == charging && e.method.published && isGating(e.group, v):
		e.known[v] = e.Load(e.method.gatingColumn(e.group, v))
	case v.Kind == system.State:
		for _, c := range holders(v) {
			e.known[v] = e.Select(e.value(c.Test), e.value(c.Assignments[0].Value), e.known[v])
		}
	default:
		e.known[v] = e.derive(v, v.Expr, e.value)
	}
	return e.known[v]
}
