package lems

import (
	"slices"

	"lemshub/core/diag"
	"lemshub/core/expr"
	"lemshub/core/units"
	"lemshub/core/xmlread"
)

// checker checks what a type declares itself, and infers the dimensions that it leaves out.
type checker struct {
	*loader
	t     *Type
	scope map[string]*Quantity
}

func (l *loader) checkType(t *Type) {
	if t.incomplete || t.Pos.Builtin() && !t.lacksDimensions() {
		return
	}
	c := &checker{loader: l, t: t, scope: map[string]*Quantity{}}
	c.addToScope(nil)
	c.checkDerivedParameters()
	c.addToScope(t.Dynamics)
	if d := t.ownDynamics(); d != nil {
		c.checkDynamics(d)
	}
	if t.Base == nil || len(t.Structure) == 0 || len(t.Base.Structure) == 0 || t.Structure[0] != t.Base.Structure[0] {
		c.checkStructure(t.Structure, nil)
	}
	c.checkDirectives()
}

func (t *Type) lacksDimensions() bool {
	return slices.ContainsFunc(t.ownDynamics().variables(), func(v *Variable) bool { return v.dimensionName == "" }) ||
		slices.ContainsFunc(t.DerivedParameters, func(p *DerivedParameter) bool { return p.dimensionName == "" })
}

// note drops what is found in the library, also where <Super/> has brought it into a user's type.
func (c *checker) note(g gravity, m *diag.Message) {
	if !m.Pos.Builtin() {
		c.t.note(g, m)
	}
}

// addToScope makes the type's values visible, and with d its variables too. Later names hide earlier ones.
func (c *checker) addToScope(d *Dynamics) {
	t := c.t
	if d != nil {
		c.scope["t"] = &Quantity{Dimension: units.Time}
		for _, q := range t.Requirements {
			c.scope[q.Name] = q
		}
		for _, v := range d.variables() {
			c.scope[v.Name] = &v.Quantity
		}
	}
	for _, constant := range slices.Concat(c.model.Constants, t.Properties, t.Constants) {
		c.scope[constant.Name] = &constant.Quantity
	}
	for _, text := range t.texts {
		if text.tag == "IndexParameter" {
			c.scope[text.Name] = &Quantity{}
		}
	}
	for _, p := range t.DerivedParameters {
		c.scope[p.Name] = &p.Quantity
	}
	for _, q := range t.Parameters {
		c.scope[q.Name] = q
	}
}

func (c *checker) formula(e *expr.Expr, element diag.Pos, attribute string, g gravity) formula {
	return formula{loader: c.loader, scope: c.scope, note: c.note, gravity: g, expr: e, element: element, attribute: attribute}
}

// unknown notes that an attribute names nothing of the kind that it should.
func (c *checker) unknown(g gravity, element diag.Pos, attribute, kind, name string, known []string, mend string) {
	c.note(g, diag.Errorf(xmlread.ValuePos(element, attribute, 0), "%s has no %s %q", c.t.Name, kind, name).
		Hintf("%s", diag.Suggest(name, known, mend)))
}

func (c *checker) checkDerivedParameters() {
	var definitions []derivation
	for _, p := range c.t.DerivedParameters {
		if p.Value != nil {
			definitions = append(definitions, derivation{&p.Quantity, []*expr.Expr{p.Value}})
		}
	}
	for _, i := range c.dependencyOrder(definitions, "derived parameters") {
		if q := definitions[i].quantity; q.Owner == c.t {
			f := c.formula(definitions[i].expressions[0], q.Pos, "value", fatalIfRun)
			f.define(q, f.dimension(), fatalIfRun)
		}
	}
}

func (c *checker) checkDynamics(d *Dynamics) {
	c.checkDerived(d)
	exposureNamed := finder(c.t.Exposures)
	for _, v := range d.variables() {
		if v.Exposure != "" {
			c.checkExposure(v, exposureNamed(v.Exposure))
		}
	}
	c.checkBehaviour(d, &d.Behaviour, fatal)
	c.checkExtensions(d)
	initial := ""
	for i, regime := range d.Regimes {
		c.checkBehaviour(d, &regime.Behaviour, fatalIfRun)
		for _, block := range regime.OnEntry {
			c.checkBlock(d, block, fatalIfRun)
		}
		if slices.ContainsFunc(d.Regimes[:i], func(other *Regime) bool { return other.Name == regime.Name }) {
			c.note(fatalIfRun, diag.Errorf(regime.Pos, "there are two regimes named %q", regime.Name).Hintf("rename one"))
		} else if regime.Initial && initial != "" {
			c.note(fatalIfRun, diag.Errorf(regime.Pos, "both %s and %s are the initial regime", initial, regime.Name).Hintf(`keep initial="true" on one`))
		} else if regime.Initial {
			initial = regime.Name
		}
	}
	if initial == "" && len(d.Regimes) > 1 {
		c.note(advisory, diag.Warnf(d.Regimes[0].Pos, "no regime of %s is the initial one, so the start depends on their names", c.t.Name).
			Hintf(`add initial="true" to one`))
	}
	for _, scheme := range d.KineticSchemes {
		for _, list := range [][2]string{{"nodes", scheme.Nodes}, {"edges", scheme.Edges}} {
			if find(c.t.Children, list[1]) == nil {
				c.unknown(fatalIfRun, scheme.Pos, list[0], "Children list", list[1], names(c.t.Children), "declare it with <Children>")
			}
		}
	}
}

func (c *checker) checkDerived(d *Dynamics) {
	var variables []*DerivedVariable
	for _, b := range d.behaviours() {
		c.warnOfForwardReferences(b.Derived)
		variables = append(variables, b.Derived...)
	}
	definitions := make([]derivation, len(variables))
	for i, v := range variables {
		definitions[i] = derivation{&v.Quantity, v.expressions()}
	}
	for _, i := range c.dependencyOrder(definitions, "derived variables") {
		v := variables[i]
		if v.delayed() {
			c.checkDelayed(v)
		} else if v.Value != nil {
			f := c.formula(v.Value, v.Pos, "value", fatalIfRun)
			g := fatalIfRun
			if v.dimensionName == "" {
				g = advisory // it differs only from its Exposure, as in published models
			}
			f.define(&v.Quantity, f.dimension(), g)
		}
		for k, branch := range v.Cases {
			c.formula(branch.Condition, branch.Pos, "condition", fatalIfRun).dimension()
			f := c.formula(branch.Value, branch.Pos, "value", fatalIfRun)
			if k == 0 && slices.Contains(d.Derived, v) {
				f.gravity = fatal
			}
			found, g := f.dimension(), fatalIfRun
			if found.IsNone() {
				g = advisory // a bare number in SI units, as in the standard's channelDensityGHK2
			}
			f.define(&v.Quantity, found, g)
		}
	}
}

func (c *checker) checkExposure(v *Variable, exposure *Quantity) {
	if exposure == nil {
		c.unknown(fatalIfRun, v.Pos, "exposure", "Exposure", v.Exposure, names(c.t.Exposures), "declare it with <Exposure>")
	} else if dimensionOf(exposure).conflicts(dimensionOf(&v.Quantity)) {
		table := c.model.Units
		// Published models, and the standard's alphaCurrSynapse, have this fault.
		c.note(advisory, diag.Errorf(xmlread.ValuePos(v.Pos, "dimension", 0), "dimension mismatch: %s is %s, but the Exposure %s is %s",
			v.Name, table.Describe(v.Dimension), exposure.Name, table.Describe(exposure.Dimension)).Hintf("declare the same dimension for both"))
	}
}

// checkBehaviour checks the equations and blocks. jLEMS checks none inside a regime, hence the gravity.
func (c *checker) checkBehaviour(d *Dynamics, b *Behaviour, g gravity) {
	seen := map[string]bool{}
	for _, derivative := range b.Derivatives {
		c.checkAssignment(d, derivative, true, g)
		if seen[derivative.Variable] {
			c.note(advisory, diag.Warnf(derivative.Pos, "%s has a second TimeDerivative, so the two are added, as in jLEMS", derivative.Variable).Hintf("join the two into one"))
		}
		seen[derivative.Variable] = true
	}
	for _, block := range slices.Concat(b.OnStart, b.OnEvents, b.OnConditions) {
		c.checkBlock(d, block, g)
	}
}

func (c *checker) checkAssignment(d *Dynamics, a *Assignment, isRate bool, g gravity) {
	f := c.formula(a.Value, a.Pos, "value", g)
	found := f.dimension()
	var states []*Variable
	for _, b := range d.behaviours() {
		if state := find(b.States, a.Variable); state != nil {
			target := state.Quantity
			if isRate {
				target.Name, target.Dimension = "the rate of "+target.Name, target.Dimension.Over(units.Time)
				if found.IsNone() && isBareDecay(a.Value) {
					g = advisory
				}
			}
			f.define(&target, found, g)
			return
		}
		states = append(states, b.States...)
	}
	if c.scope[a.Variable] != nil {
		c.note(g, diag.Errorf(xmlread.ValuePos(a.Pos, "variable", 0), "%q is not a state variable, so it cannot be changed", a.Variable).
			Hintf("declare it with <StateVariable>"))
	} else {
		c.unknown(g, a.Pos, "variable", "state variable", a.Variable, names(states), "declare it with <StateVariable>")
	}
}

// isBareDecay tells -x / 150 and its like, whose time constant is a bare number of seconds. jLEMS happens to let
// that pass, and the standard's pinskyRinzelCA3Cell relies on it.
func isBareDecay(rate *expr.Expr) bool {
	if rate == nil || rate.Op != expr.Neg {
		return false
	}
	return slices.ContainsFunc(rate.Args[0].Args, func(e *expr.Expr) bool { return e.Op == expr.Number })
}

func (c *checker) checkBlock(d *Dynamics, b *Block, g gravity) {
	c.formula(b.Test, b.Pos, "test", g).dimension()
	if b.Port != "" {
		c.checkPort(b.Port, false, b.Pos)
	}
	for _, a := range b.Assignments {
		c.checkAssignment(d, a, false, g)
	}
	for i, port := range b.EventOuts {
		c.checkPort(port, true, b.eventOutPos[i])
	}
	var regimes []string
	for _, regime := range d.Regimes {
		regimes = append(regimes, regime.Name)
	}
	if b.Transition != "" && !slices.Contains(regimes, b.Transition) {
		c.unknown(fatalIfRun, b.transitionPos, "regime", "regime", b.Transition, regimes, "add a <Regime> of this name")
	}
}

func (c *checker) checkPort(name string, out bool, element diag.Pos) {
	var fitting []string
	for _, port := range c.t.EventPorts {
		if port.Out == out {
			fitting = append(fitting, port.Name)
		}
	}
	if !slices.Contains(fitting, name) {
		direction := "in"
		if out {
			direction = "out"
		}
		c.unknown(fatalIfRun, element, "port", direction+" port", name, fitting, `declare it with <EventPort direction="`+direction+`">`)
	}
}
