package neuron

import (
	"slices"

	"lemshub/core/expr"
	"lemshub/core/neuroml"
	"lemshub/core/system"
	"lemshub/core/units"
	"lemshub/exporters/internal/neuron/nmodl"
)

func (t *translator) useIon(ion string) *nmodl.Ion {
	name := t.x.ion(ion)
	i := slices.IndexFunc(t.m.Ions, func(used *nmodl.Ion) bool { return used.Name == name })
	if i < 0 {
		i, t.m.Ions = len(t.m.Ions), append(t.m.Ions, &nmodl.Ion{Name: name, Valence: neuroml.Valence(ion)})
	}
	return t.m.Ions[i]
}

func (t *translator) readIon(ion, name string, d units.Dimension) *nmodl.Var {
	used, v := t.useIon(ion), t.builtin(name, nmodl.UnitOf(d))
	if !slices.Contains(used.Reads, v) {
		used.Reads = append(used.Reads, v)
	}
	return v
}

func (p *part) concentrationName(v *system.Var, x *export) string {
	if v == p.inner {
		return x.ion(p.species.Ion) + "i"
	}
	return x.ion(p.species.Ion) + "o"
}

// adoptConventions gives the variables of channels and pools the names and homes that NEURON's users expect.
func (t *translator) adoptConventions(v *system.Var, made *nmodl.Var) {
	if v == t.inner || v == t.outer {
		made.Name, made.Naming, made.Note = t.concentrationName(v, t.x), nmodl.Builtin, v.Name
		used := t.useIon(t.species.Ion)
		used.Writes = append(used.Writes, made)
	}
	if t.placement == nil || v.Scope != t.root {
		return
	}
	rename := func(name string) { made.Name, made.Naming, made.Note = name, nmodl.Interface, v.Name }
	switch parameter := v.Kind == system.Parameter; {
	case v == t.current:
		rename("i__" + nameOf(t.subject.Component))
		made.Note += ", inward"
	case v.Name == neuroml.OpenConductance:
		rename("gion")
	case parameter && v.Name == neuroml.MaximalConductance:
		rename("gmax")
		made.Setting, made.OffByDefault = true, true
	case parameter && v.Name == neuroml.Permeability:
		made.Naming, made.Setting, made.OffByDefault = nmodl.Interface, true, true
	case v == t.reversal() && t.sharesReversal():
		made.Name, made.Naming, made.Class = "e"+t.x.ion(t.placement.Ion), nmodl.Builtin, nmodl.Provided
		used := t.useIon(t.placement.Ion)
		used.Reads, t.ionSettings = append(used.Reads, made), append(t.ionSettings, made)
	case v == t.reversal():
		rename("e")
	}
}

// reversal returns a placement's reversal potential if that is a parameter.
func (p *part) reversal() *system.Var {
	if v := offered(p.root, neuroml.ReversalPotential); p.placement != nil && has(v, nmodl.Voltage) && v.Kind == system.Parameter {
		return v
	}
	return nil
}

// sharesReversal reports whether a channel can keep its reversal potential in its ion. A section has one for each
// ion, and where a pool changes the concentrations NEURON computes it.
func (p *part) sharesReversal() bool {
	ion := p.placement.Ion
	earlier := p.group.parts[:slices.Index(p.group.parts, p)]
	return ion != "" && p.group.poolOf(ion) == nil && p.group.Properties[p.reversal()] == nil && !slices.ContainsFunc(earlier, func(other *part) bool {
		return other.reversal() != nil && other.placement.Ion == ion && other.reversal().Value != p.reversal().Value && p.meets(other)
	})
}

func (t *translator) channelCurrent() {
	outward := expr.New(expr.Neg, t.variable(t.current).Ref())
	if !t.placement.PerArea {
		outward = expr.New(expr.Div, outward, t.area().Ref())
	}
	current := t.add(&nmodl.Var{Name: "i", Class: nmodl.Derived, Unit: nmodl.UnitOf(nmodl.CurrentDensity), Formula: outward, Note: "outward"})
	kind := nmodl.Nonspecific
	if ion := t.placement.Ion; ion != "" {
		used := t.useIon(ion)
		current.Name, current.Naming, kind = "i"+used.Name, nmodl.Builtin, nmodl.Ionic
		used.Writes = append(used.Writes, current)
	}
	t.m.Currents = append(t.m.Currents, nmodl.Current{Var: current, Kind: kind})
}

func (t *translator) pointCurrent(name string, formula *expr.Expr, kind nmodl.CurrentKind) {
	note := map[nmodl.CurrentKind]string{nmodl.Electrode: "inward", nmodl.Nonspecific: "outward"}[kind]
	current := t.add(&nmodl.Var{Name: name, Class: nmodl.Derived, Unit: nmodl.UnitOf(nmodl.Charging), Formula: formula, Note: note})
	t.m.Currents = append(t.m.Currents, nmodl.Current{Var: current, Kind: kind})
}

func (t *translator) injectedCurrent() {
	g := t.group
	inward := t.variable(g.injected[0]).Ref()
	for _, v := range g.injected[1:] {
		inward = expr.New(expr.Add, inward, t.variable(v).Ref())
	}
	if neuroml.IsSynapse(g.Unit.Component) {
		t.pointCurrent("i_synapse", expr.New(expr.Neg, inward), nmodl.Nonspecific)
	} else {
		t.pointCurrent("i_electrode", inward, nmodl.Electrode)
	}
}

// holdingRate is how fast a clamp draws the potential back, per second. A current that would move a free membrane by
// 1 mV in a millisecond moves a held one by 1e-9 mV.
const holdingRate = 1e12

// ownMembrane drives the section's v by the model's equation. The current for it is fixed over a step, which makes
// the method forward Euler; NEURON's implicit step would turn the runaway of a spike's upstroke around.
func (t *translator) ownMembrane() {
	g, v := t.group, t.potential()
	t.m.OwnsPotential = true
	if rateOf(g.potential) == nil {
		return
	}
	capacitance := t.add(&nmodl.Var{Name: "c_section", Class: nmodl.Parameter, Unit: nmodl.UnitOf(nmodl.Capacitance), Value: g.capacitance, Note: "must be the section's capacitance"})
	rate := t.add(&nmodl.Var{Name: "rate_v", Class: nmodl.Derived, Unit: nmodl.UnitOf(nmodl.Voltage.Over(units.Time)), Formula: t.expression(rateOf(g.potential))})
	own := t.add(&nmodl.Var{Name: "i_own", Class: nmodl.State, Unit: nmodl.UnitOf(nmodl.Charging), Note: "outward, over this step"})
	outward := expr.New(expr.Mul, expr.New(expr.Neg, capacitance.Ref()), rate.Ref())
	for _, total := range g.natural {
		if g.gathered[total] { // it is in the rate, and NEURON adds it as well
			outward = expr.New(expr.Add, outward, t.variable(total).Ref())
		}
	}
	t.m.Begin = []nmodl.Assignment{{Var: own, Value: outward}}

	formula := own.Ref()
	if rates := ratesOf(g.potential); slices.Contains(rates, nil) {
		held := t.add(&nmodl.Var{Name: "v_held", Class: nmodl.State, Unit: v.Unit, Note: "where v stays in a regime without an equation for it"})
		speed := t.add(&nmodl.Var{Name: "holding_rate", Class: nmodl.Constant, Unit: nmodl.UnitOf(units.Dimension{T: -1}), Value: holdingRate})
		clamp := expr.New(expr.Mul, expr.New(expr.Mul, capacitance.Ref(), speed.Ref()), expr.New(expr.Sub, v.Ref(), held.Ref()))
		for i, regime := range g.own.root.Regimes {
			if rates[i] == nil {
				formula = expr.New(expr.If, t.expression(g.own.root.InRegime(regime)), clamp, formula)
			}
		}
		t.m.AfterEvent = []nmodl.Assignment{{Var: held, Value: v.Ref()}}
	}
	t.pointCurrent("i_section", formula, nmodl.Nonspecific)
}
