package neuron

import (
	"fmt"
	"slices"
	"strings"

	"lemshub/core/expr"
	"lemshub/core/neuroml"
	"lemshub/core/system"
	"lemshub/core/units"
	"lemshub/exporters/internal/neuron/nmodl"
)

// translation is what became of a part.
type translation struct {
	mechanism *mechanism
	file      *nmodl.File
	vars      map[*system.Var]*nmodl.Var
	// perInstance has the parameters whose values the script sets, in SI units: one for all, or one each.
	perInstance map[*nmodl.Var][]float64
	ionSettings []*nmodl.Var // variables of ions, with the Value that the section is to have
	links       []link
	counters    map[*system.Port]*nmodl.Var // of the ports whose events a relay emits
	weight      *nmodl.Var
}

// link is a pointer and what it is to point at.
type link struct {
	pointer *nmodl.Var
	place
	inbox bool
}

// translator turns a part's scopes into a mechanism.
type translator struct {
	*part
	x        *export
	m        *nmodl.Mechanism
	builtins map[string]*nmodl.Var
	open     []*system.Port   // whose handlers are being written out
	entering []*system.Regime // whose entry is being written out
}

func (x *export) translate(p *part) *nmodl.Mechanism {
	g := p.group
	p.translation = translation{
		vars: map[*system.Var]*nmodl.Var{}, perInstance: map[*nmodl.Var][]float64{}, counters: map[*system.Port]*nmodl.Var{},
	}
	t := &translator{part: p, x: x, builtins: map[string]*nmodl.Var{}, m: &nmodl.Mechanism{
		Notes: x.notes(p), Point: p.isPoint(), MayLag: p.placement != nil, Explicit: p.isPoint() && g.Role != system.Attached,
	}}
	for _, s := range p.scopes() {
		for _, v := range s.Vars {
			if g.needs[v] != unneeded {
				t.variable(v)
			}
		}
	}
	switch {
	case p.placement != nil:
		t.channelCurrent()
	case g.potential != nil && !g.split:
		t.ownMembrane()
	case g.injected != nil:
		t.injectedCurrent()
	}
	t.schemes()
	t.behaviour()
	if p.isPoint() {
		t.ports()
		t.gifts()
	}
	return t.m
}

func (x *export) notes(p *part) []string {
	notes := []string{x.origin(p.subject.Component) + "."}
	if p.subject != p.root {
		notes = append(notes, "The equations include those of the type "+p.root.Component.Type.Name+", which puts it on a cell.")
	}
	if p.group.split && p.isPoint() {
		notes = append(notes, "This is what the cell does beside its channels and its potential, which are the section's.")
	}
	return append(notes, "Written by jnml; change the model rather than this file.")
}

func unitOf(v *system.Var) nmodl.Unit {
	if v.AnyDimension {
		return nmodl.Unknown
	}
	return nmodl.UnitOf(v.Dimension)
}

// nameFor joins the names of the scopes that lead to a variable: gate m has the state m_q.
func (p *part) nameFor(v *system.Var) string {
	name := v.Name
	for s := v.Scope; s != nil && s != p.subject && s != p.root && p.group.owner(s) == p; s = s.Parent {
		if s.Name != "" {
			name = s.Name + "_" + name
		} else {
			name = nameOf(s.Component) + "_" + name
		}
	}
	return name
}

func (t *translator) add(v *nmodl.Var) *nmodl.Var {
	t.m.Vars = append(t.m.Vars, v)
	return v
}

func (t *translator) builtin(name string, unit nmodl.Unit) *nmodl.Var {
	if t.builtins[name] == nil {
		t.builtins[name] = t.add(&nmodl.Var{Name: name, Naming: nmodl.Builtin, Class: nmodl.Provided, Unit: unit})
	}
	return t.builtins[name]
}

func (t *translator) potential() *nmodl.Var { return t.builtin("v", nmodl.UnitOf(nmodl.Voltage)) }

func (t *translator) area() *nmodl.Var { return t.builtin("area", nmodl.SquareMicrometres) }

func (t *translator) expression(e *expr.Expr) *expr.Expr {
	if e == nil {
		return nil
	}
	return e.Rewrite(func(node *expr.Expr) *expr.Expr {
		if v := system.VarOf(node); v != nil {
			return t.variable(v).Ref()
		}
		return node
	})
}

func (t *translator) variable(v *system.Var) *nmodl.Var { return t.variableAs(v, "") }

// variableAs is variable with a name for an input, which has no good one of its own.
func (t *translator) variableAs(v *system.Var, name string) *nmodl.Var {
	for v.Kind == system.Required {
		v = system.VarOf(v.Expr)
	}
	if known := t.vars[v]; known != nil {
		return known
	}
	switch b := t.x.bind(t.part, v); {
	case b.access != ownVariable:
		t.vars[v] = t.foreign(v, b, name)
	case b.v != v:
		t.vars[v] = t.variable(b.v)
	case v.Kind == system.Derived && v.Expr.Op == expr.Name && system.VarOf(v.Expr).Kind == system.Input && v != t.current:
		t.vars[v] = t.variableAs(system.VarOf(v.Expr), t.nameFor(v))
	default:
		t.own(v, name)
	}
	return t.vars[v]
}

func (t *translator) own(v *system.Var, name string) {
	g := t.group
	if name == "" {
		name = t.nameFor(v)
	}
	made := &nmodl.Var{Name: name, Unit: unitOf(v), Note: v.Description, Value: v.Value}
	made.Published = t.x.published[publication{t.subject.Component, t.nameFor(v)}]
	t.vars[v] = t.add(made)
	switch v.Kind {
	case system.Constant:
		made.Class = nmodl.Constant
	case system.DerivedParameter:
		made.Class, made.Formula = nmodl.Constant, t.expression(v.Expr)
	case system.Parameter:
		made.Class, made.Setting = nmodl.Parameter, v.Scope == t.root && t.root != t.subject
	case system.Property:
		made.Class, made.Setting = nmodl.Parameter, true
		t.perInstance[made], _ = place{group: g, v: v}.fixedValues()
	case system.Derived:
		made.Class, made.Formula = nmodl.Derived, t.expression(v.Expr)
	case system.ActiveRegime:
		made.Class, made.Note = nmodl.State, regimeNote(v.Scope)
	case system.State:
		made.Class = nmodl.State
		if formula := g.followers[v]; formula != nil {
			made.Class, made.Formula = nmodl.Follower, t.expression(formula)
		}
		made.Rate = t.expression(rateOf(v))
	case system.Input:
		t.total(v, made)
	}
	t.adoptConventions(v, made)
}

func regimeNote(s *system.Scope) string {
	var parts []string
	for _, regime := range s.Regimes {
		parts = append(parts, fmt.Sprintf("%d is %s", regime.Index, regime.Name))
	}
	return strings.Join(parts, ", ")
}

// total fills in a sum or product over attachments or members.
func (t *translator) total(v *system.Var, made *nmodl.Var) {
	multiplies := v.Origin.Reduce == expr.Mul
	made.Note = "over " + v.Origin.Via
	switch g := t.group; {
	case g.gathered[v] && multiplies:
		made.Class = nmodl.Product
	case g.gathered[v]:
		made.Class = nmodl.Sum
	case slices.Contains(g.natural, v):
		made.Class, made.Note = nmodl.Constant, "0 here, as NEURON adds the currents of "+v.Origin.Via+" itself"
	case multiplies:
		made.Class, made.Value = nmodl.Constant, 1
	default:
		made.Class = nmodl.Constant
	}
}

// foreign declares a variable that lies outside the part.
func (t *translator) foreign(v *system.Var, b binding, name string) *nmodl.Var {
	switch {
	case name != "":
	case v.Kind == system.Input:
		name = v.Origin.Name
	case t.isPoint():
		name = nameOf(b.group.owner(v.Scope).root.Component) + "_" + v.Name
	default:
		name = v.Name
	}
	made := &nmodl.Var{Name: name, Unit: unitOf(b.v)}
	switch b.access {
	case clock:
		return t.builtin("t", nmodl.UnitOf(units.Time))
	case sectionPotential:
		return t.potential()
	case ionConcentration:
		return t.readIon(b.ion, b.group.owner(b.v.Scope).concentrationName(b.v, t.x), nmodl.Concentration)
	case sectionArea:
		made.Class, made.Formula = nmodl.Derived, t.area().Ref()
	case ionCurrent:
		outward := t.readIon(b.ion, "i"+t.x.ion(b.ion), nmodl.CurrentDensity)
		made.Class, made.Formula = nmodl.Derived, expr.New(expr.Mul, expr.New(expr.Neg, outward.Ref()), t.area().Ref())
	case globalTemperature:
		freezing := t.add(&nmodl.Var{Name: "zero_celsius", Class: nmodl.Constant, Unit: made.Unit, Value: zeroCelsius})
		made.Class, made.Formula = nmodl.Derived, expr.New(expr.Add, t.builtin("celsius", nmodl.DegreesCelsiusStep).Ref(), freezing.Ref())
	case copiedValue:
		values, _ := b.fixedValues()
		made.Class, made.Setting, made.Value = nmodl.Parameter, true, values[0]
		if b.index != nil || b.group.Properties[b.v] != nil || b.v.Kind == system.Property {
			t.perInstance[made] = values
		}
	case pointer:
		made.Class, made.Note = nmodl.Pointer, "set by the script"
		t.links = append(t.links, link{pointer: made, place: b.place})
	}
	return t.add(made)
}

const zeroCelsius = 273.15

func (t *translator) schemes() {
	for _, s := range t.scopes() {
		for _, scheme := range s.Schemes {
			if t.group.needs[scheme.Occupancies[0]] == unneeded {
				continue
			}
			var made nmodl.Scheme
			for _, v := range scheme.Occupancies {
				made.States = append(made.States, t.variable(v))
				if rateOf(v) != nil {
					t.x.refuse(v.Scope.Component.Pos, "a state of a kinetic scheme that also has a derivative")
				}
			}
			for _, edge := range scheme.Edges {
				if edge.From != edge.To {
					made.Reactions = append(made.Reactions, nmodl.Reaction{
						From: made.States[edge.From], To: made.States[edge.To],
						Forward: t.variable(edge.Forward).Ref(), Reverse: t.variable(edge.Reverse).Ref(),
					})
				}
			}
			t.m.Schemes = append(t.m.Schemes, made)
			t.m.Start = append(t.m.Start, nmodl.Assignment{Var: made.States[0], Value: expr.Num(1)})
		}
	}
}

func (t *translator) gifts() {
	g := t.group
	for _, gift := range g.gifts {
		to := t.add(&nmodl.Var{Name: "host_total", Class: nmodl.Pointer, Unit: unitOf(gift.total), Note: "the host's inbox; set by the script"})
		t.links = append(t.links, link{to, place{group: g.host, v: gift.total, index: g.HostIndex}, true})
		t.m.Gifts = append(t.m.Gifts, nmodl.Gift{To: to, Op: gift.total.Origin.Reduce, Value: t.variable(gift.value).Ref()})
	}
}

// isInput reports whether attached instances are electrodes or the like, rather than synapses.
func (g *group) isInput() bool {
	switch neuroml.HolderOf(g.Origin) {
	case neuroml.InputList:
		return true
	case neuroml.OtherHolder:
		return g.Peer == nil && !g.listener && !neuroml.IsSynapse(g.Unit.Component)
	}
	return false
}
