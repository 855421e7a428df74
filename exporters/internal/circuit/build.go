package circuit

import (
	"math/rand/v2"
	"slices"

	"lemshub/core/diag"
	"lemshub/core/expr"
	"lemshub/core/flat"
	"lemshub/core/system"
	"lemshub/core/units"
	"lemshub/exporters/internal/names"
	"lemshub/exporters/internal/scalar"
	"lemshub/exporters/internal/target"
)

type builder struct {
	*flat.Vectors
	Dialect
	units  map[*system.Population]*unit
	links  []*link
	limits target.Unsupported

	starts  map[*flat.Var][]float64
	sources map[*flat.Var]scalar.Set
	// inner has the inlets that an outlet reaches within its own instance; outer is set if it reaches anything else.
	inner map[*flat.Outlet][]*flat.Inlet
	outer map[*flat.Outlet]bool
	// chance stands for a fresh random number, and seeds gives the first of each.
	chance *flat.Var
	seeds  *rand.Rand
}

// link is one port feeding another, for some pairs of instances. A port is a variable; that of an event only has a name.
type link struct {
	source, target *unit
	send, receive  *flat.Var
	event          bool
	from, to       []int32
	delays         []float64 // nil if all are 0
	origin         string    // the id of the element that made it
}

// Build rewrites a system that has only the Features. Its error may be a target.Unsupported.
func Build(sys *system.System, dialect Dialect) (*Circuit, error) {
	writeOut := flat.BuildStepwise
	if dialect.Edges {
		writeOut = flat.BuildVectors
	}
	vectors, err := writeOut(withOpenPorts(sys))
	if err != nil {
		return nil, err
	}
	if pos, _ := sys.Uses(system.HeldAssignments); vectors.HeldThroughJumps {
		return nil, target.Unsupported{{What: "a held assignment that an event can end while it changes its value", Pos: pos}}
	}
	if len(vectors.Unknowns) > 0 {
		return nil, target.Unsupported{{What: "a derived variable that rests on itself through a connection", Pos: vectors.Unknowns[0].Pos}}
	}
	b := &builder{
		Vectors: vectors, Dialect: dialect, units: map[*system.Population]*unit{},
		starts: map[*flat.Var][]float64{}, sources: map[*flat.Var]scalar.Set{},
		inner: map[*flat.Outlet][]*flat.Inlet{}, outer: map[*flat.Outlet]bool{},
		chance: &flat.Var{Kind: flat.Time}, seeds: rand.New(rand.NewPCG(uint64(sys.Experiment.Seed), 0)),
	}
	b.settleParameters()
	b.sortParts()
	for _, p := range sys.Populations {
		if u := b.units[p]; u != nil && (p.Role == system.Members || p.Role == system.Root && u.changes()) {
			u.include()
		}
	}
	recorded := b.record(&sys.Experiment)
	rules := b.nameRules()
	rules.CaseBlind = true // a class may name a file
	c := &Circuit{Names: names.New(rules), experiment: &sys.Experiment}
	if b.limits == nil {
		b.arrange(c)
	}
	switch {
	case b.limits != nil:
		return nil, b.limits
	case len(c.Populations) == 0:
		return nil, target.Unsupported{{What: "a model in which nothing changes or is recorded", Pos: sys.Experiment.Simulation.Pos}}
	}
	recorded.place(c)
	return c, nil
}

// NineML's names must differ in more than case, and must not end with an underscore.
func (b *builder) nameRules() names.Rules {
	return names.Rules{Reserved: b.Reserved, Escape: "_1", CaseBlind: b.Edges}
}

func (b *builder) refuse(what string, pos diag.Pos) {
	if limit := (target.Limit{What: what, Pos: pos}); !slices.Contains(b.limits, limit) {
		b.limits = append(b.limits, limit)
	}
}

// withOpenPorts has every cell's own out ports listened to, so that a cell which nothing hears still has its spike.
func withOpenPorts(sys *system.System) *system.System {
	listener := &system.EventFile{}
	for _, p := range sys.Populations {
		for _, port := range p.Unit.Scopes[0].Ports {
			if port.Out && p.Role != system.Attached && p.Count > 0 {
				listener.Sources = append(listener.Sources, &system.EventProbe{Population: p, Port: port})
			}
		}
	}
	copied := *sys
	copied.Experiment.EventFiles = append(slices.Clip(sys.Experiment.EventFiles), listener)
	return &copied
}

// sortParts hands each variable, rule and route to the unit of its population.
func (b *builder) sortParts() {
	for _, p := range b.System.Populations {
		if p.Count > 0 {
			b.units[p] = newUnit(b, p)
		}
	}
	for _, v := range b.Vars {
		b.units[v.Population].vars = append(b.units[v.Population].vars, v)
	}
	for _, rule := range b.Rules {
		u := b.units[b.RuleOwners[rule]]
		u.rules = append(u.rules, rule)
	}
	for _, out := range b.Outlets {
		b.outer[out] = len(out.Listeners) > 0
	}
	for _, route := range b.Routes {
		u := b.units[b.InletOwners[route.To]]
		if !slices.Contains(u.inlets, route.To) {
			u.inlets = append(u.inlets, route.To)
		}
		if route.Projection == nil {
			b.inner[route.From] = append(b.inner[route.From], route.To)
		} else {
			b.outer[route.From], u.routes = true, append(u.routes, route)
		}
	}
}

// connectInput links the variables of other instances that an input reads or adds up.
func (u *unit) connectInput(input *flat.Var) {
	input.Expr.Walk(func(name *expr.Expr) {
		across, ok := u.Across[name]
		if !ok {
			return
		}
		v, from, to := flat.VarOf(name), across.Index, count(u.population.Count)
		if from == nil {
			from, to = count(across.Population.Count), across.Population.HostIndex
		} else {
			v, from = u.origin(v, from)
		}
		if across.Reduce == expr.Mul && (across.Index == nil || name != input.Expr) {
			u.refuse("a product over connected components", input.Pos)
		}
		if name != input.Expr || across.Index == nil {
			if u.summed[input] = true; v.Kind == flat.Parameter && v.Value == 0 {
				return
			}
		}
		source := u.units[v.Population]
		u.links = append(u.links, &link{source: source, target: u, send: source.sendPort(v, input.Dimension), receive: input, from: from, to: to})
	})
}

// origin follows a value that some instances only pass on, as one end of a gap junction passes on its cell's potential.
func (b *builder) origin(v *flat.Var, index []int32) (*flat.Var, []int32) {
	last := v
	for last.Kind == flat.Derived && last.Expr.Op == expr.Name {
		across, isInput := b.Across[last.Expr]
		if isInput && across.Index == nil {
			break
		}
		if last = flat.VarOf(last.Expr); isInput && last != b.Time {
			v, index = last, pick(across.Index, index)
		}
	}
	return v, index
}

// sendPort returns the state or alias through which other instances or a recording read a variable.
func (u *unit) sendPort(v *flat.Var, dimension units.Dimension) *flat.Var {
	u.include()
	v = u.uncopied(v)
	key := reading{v, dimension}
	if u.sendPorts[key] == nil {
		port := v
		if kind := u.roleOf(v); kind != state && kind != alias || v.Dimension != dimension {
			port = u.helper(v.Name+"_out", flat.Derived, dimension)
			port.Expr = v.Ref()
		}
		u.sendPorts[key], u.sent[port] = port, true
		u.need(port)
	}
	return u.sendPorts[key]
}

// reading is a variable in the dimension that a reader gives it.
type reading struct {
	v         *flat.Var
	dimension units.Dimension
}

func count(n int) []int32 {
	index := make([]int32, n)
	for i := range index {
		index[i] = int32(i)
	}
	return index
}

func pick[T any](all []T, index []int32) []T {
	picked := make([]T, len(index))
	for i, k := range index {
		picked[i] = all[k]
	}
	return picked
}
