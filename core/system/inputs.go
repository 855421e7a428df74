package system

import (
	"slices"

	"lemshub/core/diag"
	"lemshub/core/expr"
)

// feedInputs finds, for each population, what its unit's Input variables read.
func (l *lowering) feedInputs() {
	var unmet []reading
	for _, p := range l.sys.Populations {
		p.Sources = map[*Var][]Source{}
		for _, v := range p.Unit.Vars {
			if v.Kind != Input {
				continue
			}
			if wired := p.wired[v]; wired != nil {
				p.Sources[v] = slices.Clone(wired)
			}
			switch v.Origin.Kind {
			case FromHost:
				if p.Sources[v] != nil {
					continue
				}
				if source, ok := readAbove(p, identity(p.Count), v.Origin.Name); ok {
					l.checkDimension(v.Origin.reader, source.Var)
					p.Sources[v] = []Source{source}
				} else {
					unmet = append(unmet, reading{p, v})
				}
			case FromPeer:
				l.feedFromPeer(p, v)
			case FromSet:
				l.feedFromSet(p, v)
			}
		}
	}
	if len(unmet) == 0 {
		return
	}
	used := l.usedVariables()
	for _, r := range unmet {
		if reader := r.v.Origin.reader; used[r] && r.population.Count > 0 {
			l.report(diag.Errorf(reader.Scope.Component.Pos, "%s requires %s, which nothing around it provides", describe(reader.Scope.Component), r.v.Origin.Name).
				Hintf("put it inside a component that has a parameter or variable %s%s", r.v.Origin.Name, providerHint[r.v.Origin.Name]))
		}
	}
}

var providerHint = map[string]string{"temperature": `, such as <network type="networkWithTemperature" temperature="6.3degC">`}

// reading is one variable in one population.
type reading struct {
	population *Population
	v          *Var
}

// usedVariables finds what some equation reads, so that a Requirement that nothing uses need not be met.
func (l *lowering) usedVariables() map[reading]bool {
	used := map[reading]bool{}
	var use func(r reading)
	use = func(r reading) {
		if !used[r] {
			used[r] = true
			r.eachDependency(use)
		}
	}
	for _, p := range l.sys.Populations {
		for _, scope := range p.Unit.Scopes {
			scope.eachExpr(func(e *expr.Expr, _ diag.Pos) { eachVar(e, func(v *Var) { use(reading{p, v}) }) })
		}
	}
	return used
}

// eachDependency visits what the variable is computed from at the same instant.
func (r reading) eachDependency(visit func(reading)) {
	switch r.v.Kind {
	case Derived, Required:
		eachVar(r.v.Expr, func(v *Var) { visit(reading{r.population, v}) })
	case Input:
		for _, source := range r.population.Sources[r.v] {
			visit(reading{source.Population, source.Var})
		}
	}
}

func identity(n int) []int32 {
	index := make([]int32, n)
	for i := range index {
		index[i] = int32(i)
	}
	return index
}

// readAbove looks for a name in the hosts of some instances of p, and turns their indices into the provider's.
func readAbove(p *Population, index []int32, name string) (Source, bool) {
	for ; p.Host != nil; p = p.Host {
		for i, instance := range index {
			index[i] = p.HostIndex[instance]
		}
		if v := p.HostScope.read(name); v != nil {
			return Source{Population: p.Host, Var: v, Index: index}, true
		}
	}
	return Source{}, false
}

func (l *lowering) foreignSelection(input *Var) *selection {
	return &selection{lowering: l, reader: input.Origin.reader, declared: input.Origin.declared, foreign: true}
}

func (l *lowering) feedFromPeer(p *Population, v *Var) {
	s, peer, steps := l.foreignSelection(v), p.Peer, v.Origin.steps[1:]
	if peer == nil || peer.Name != v.Origin.Via {
		s.missingStep(v.Scope, v.Origin.Via)
		return
	}
	other := peer.Population
	if len(steps) == 1 && other.Unit.Scopes[0].own(v.Origin.Name) == nil {
		if source, ok := readAbove(other, slices.Clone(peer.Index), v.Origin.Name); ok {
			l.checkDimension(s.reader, source.Var)
			p.Sources[v] = []Source{source}
			return
		}
	}
	s.walk(other.Unit.Scopes[0], steps)
	for _, found := range s.found {
		p.Sources[v] = append(p.Sources[v], Source{Population: other, Var: found, Index: peer.Index})
	}
}

func (l *lowering) feedFromSet(p *Population, v *Var) {
	for _, child := range p.Children {
		steps := v.Origin.steps
		if child.ruled || child.HostScope != v.Scope || child.Set != v.Origin.Via || !steps[0].admits(child.Unit.Component) {
			continue
		}
		steps = steps[1:]
		if child.Listed != nil && len(steps) > 1 && child.Unit.Scopes[0].child(steps[0].name) == nil {
			steps = steps[1:] // from the listing element to the instance that it holds
		}
		s := l.foreignSelection(v)
		s.walk(child.Unit.Scopes[0], steps)
		for _, found := range s.found {
			p.Sources[v] = append(p.Sources[v], Source{Population: child, Var: found})
		}
	}
}
