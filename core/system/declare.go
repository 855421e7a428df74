package system

import (
	"math"
	"slices"

	"lemshub/core/diag"
	"lemshub/core/expr"
	"lemshub/core/lems"
	"lemshub/core/units"
)

var timeDimension = units.Dimension{T: 1}

// add makes a variable part of the scope, without making its name known.
func (s *Scope) add(v *Var) *Var {
	v.Scope, v.Index = s, len(s.Unit.Vars)
	s.Vars = append(s.Vars, v)
	s.Unit.Vars = append(s.Unit.Vars, v)
	return v
}

func newVar(q *lems.Quantity, kind Kind) *Var {
	return &Var{Name: q.Name, Description: q.Description, Kind: kind, Dimension: q.Dimension, AnyDimension: q.AnyDimension, Pos: q.Pos}
}

// define declares a variable, unless the name is taken; either way it returns the variable of that name.
func (s *Scope) define(q *lems.Quantity, kind Kind, value float64) *Var {
	if v := s.named[q.Name]; v != nil {
		return v
	}
	v := s.add(newVar(q, kind))
	v.Value = value
	s.named[q.Name] = v
	return v
}

// declare gives a scope its variables and ports. Where two declarations share a name, the first wins.
func (l *lowering) declare(s *Scope) {
	c := s.Component
	fixed := func(q *lems.Quantity, kind Kind) {
		value, given := l.valueOf(c, q.Name)
		if !given { // it differs from place to place on a cell
			value = 0
		}
		s.define(q, kind, value)
	}
	for _, p := range c.Type.Parameters {
		fixed(p, Parameter)
	}
	for _, k := range c.Type.Constants {
		fixed(&k.Quantity, Constant)
	}
	for _, p := range c.Type.DerivedParameters {
		if p.Value == nil || p.Value.Calls(expr.Random) {
			fixed(&p.Quantity, Parameter)
		} else {
			fixed(&p.Quantity, DerivedParameter)
		}
	}
	if dynamics := c.Type.Dynamics; dynamics != nil {
		s.declareDynamics(dynamics)
	}
	for _, p := range c.Type.Properties {
		s.define(&p.Quantity, Property, p.Value)
	}
	for _, port := range c.Type.EventPorts {
		s.port(port.Name, port.Out)
	}
}

func (s *Scope) declareDynamics(d *lems.Dynamics) {
	behaviours := []*lems.Behaviour{&d.Behaviour}
	for _, regime := range d.Regimes {
		behaviours = append(behaviours, &regime.Behaviour)
	}
	derived := map[string]bool{}
	for _, b := range behaviours {
		for _, v := range b.Derived {
			derived[v.Name] = true
		}
	}
	variable := func(declared *lems.Variable, kind Kind) {
		v := s.define(&declared.Quantity, kind, 0)
		if declared.Exposure != "" {
			v.Exposure = declared.Exposure
			s.exposed[declared.Exposure] = v
		}
	}
	for _, b := range behaviours {
		for _, v := range b.States {
			if derived[v.Name] {
				variable(v, Derived)
			} else if v.Name != "t" { // a state named t is how a type says that it uses the time
				variable(v, State)
			}
		}
	}
	for _, b := range behaviours {
		for _, v := range b.Derived {
			variable(&v.Variable, Derived)
		}
	}
	for _, q := range d.Owner.Requirements {
		if q.Name != "t" {
			s.define(q, Required, 0)
		}
	}
	for i, regime := range d.Regimes {
		s.Regimes = append(s.Regimes, &Regime{Name: regime.Name, Index: i})
		if regime.Initial {
			s.Start = s.Regimes[i]
		}
	}
	if len(s.Regimes) > 0 {
		if s.Start == nil {
			s.Start = hashOrder(s.Regimes, func(r *Regime) string { return r.Name })[0]
		}
		s.Active = s.add(&Var{Name: "regime", Kind: ActiveRegime, Value: float64(s.Start.Index), Pos: d.Pos})
	}
}

func (s *Scope) findPort(name string, out bool) *Port {
	if i := slices.IndexFunc(s.Ports, func(p *Port) bool { return p.Name == name && p.Out == out }); i >= 0 {
		return s.Ports[i]
	}
	return nil
}

func (s *Scope) port(name string, out bool) *Port {
	port := s.findPort(name, out)
	if port == nil {
		port = &Port{Name: name, Scope: s, Out: out}
		s.Ports = append(s.Ports, port)
	}
	return port
}

// own returns what the scope offers to others under a name: an exposure, or else a variable.
func (s *Scope) own(name string) *Var {
	if v := s.exposed[name]; v != nil {
		return v
	}
	if v := s.named[name]; v != nil || name != "t" {
		return v
	}
	return s.Unit.time
}

// read looks for a name in the scope and then in those around it, within the unit.
func (s *Scope) read(name string) *Var {
	for ; s != nil; s = s.Parent {
		if v := s.own(name); v != nil {
			return v
		}
	}
	return nil
}

func (s *Scope) variableNames() []string {
	var names []string
	for _, v := range s.Vars {
		if s.named[v.Name] == v {
			names = append(names, v.Name)
		}
	}
	return names
}

// drawnKey identifies a random derived parameter, which is drawn once for its component.
type drawnKey struct {
	pos  diag.Pos
	name string
}

// valueOf returns a parameter, derived parameter or constant of a component, or a top-level constant.
func (l *lowering) valueOf(c *lems.Component, name string) (float64, bool) {
	if value, ok := c.Value(name); ok {
		return value, true
	}
	for _, p := range c.Type.DerivedParameters {
		if p.Name != name || p.Value == nil || l.outline { // in a draft, such values may depend on each other in a circle
			continue
		}
		key := drawnKey{c.Pos, name}
		value, known := l.drawn[key]
		if !known {
			value = l.evaluate(c, p.Value)
			if p.Value.Calls(expr.Random) {
				l.drawn[key] = value
			}
		}
		return value, true
	}
	for _, p := range c.Type.Properties {
		if p.Name == name {
			return p.Value, true
		}
	}
	if k := l.constants[name]; k != nil {
		return k.Value, true
	}
	return math.NaN(), false
}

// evaluate computes an expression over a component's fixed values.
func (l *lowering) evaluate(c *lems.Component, e *expr.Expr) float64 {
	return e.Eval(func(name *expr.Expr) float64 { return l.mustValue(c, name.Name) }, l.draw)
}

func (l *lowering) mustValue(c *lems.Component, name string) float64 {
	value, known := l.valueOf(c, name)
	if !known {
		l.report(diag.Errorf(c.Pos, "%s has no parameter %q", describe(c), name).
			Hintf("only parameters and constants have values while a model is built"))
	}
	return value
}

func (l *lowering) draw() float64 { return l.random.Next() }
