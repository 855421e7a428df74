package nineml

import (
	"cmp"
	"slices"
	"strings"

	"github.com/beevik/etree"

	"lemshub/core/diag"
	"lemshub/importers/internal/neural"
)

// The kinds of class, in words.
const (
	dynamics     = "dynamic component"
	rule         = "connection rule"
	distribution = "random distribution"
)

type class struct {
	*neural.Class
	kind string
	// Of a rule or distribution: its name in our extension elements, and its parameters by their names there.
	standard  string
	arguments map[string]*neural.Variable

	home    *document
	element *etree.Element
}

// classKey tells apart the uses of a class that start in different regimes, since each needs a LEMS type.
type classKey struct {
	element *etree.Element
	start   string
}

type component struct {
	*neural.Component
	class *class
}

func (d *document) class(e *etree.Element, start string) *class {
	key := classKey{e, start}
	if known := d.classes[key]; known != nil {
		return known
	}
	dialect := neural.Dialect{Edges: true, Bodies: "ConnectionRule RandomDistribution", Declare: d.declare}
	c := &class{Class: neural.ReadClass(d.File, e, dialect, start), kind: dynamics, home: d, element: e}
	d.classes[key] = c
	for tag, kind := range map[string]string{"ConnectionRule": rule, "RandomDistribution": distribution} {
		if body := e.SelectElement(tag); body != nil {
			c.kind = kind
			d.readStandard(c, body)
		}
	}
	if d.Failed() {
		return c
	}
	if fault := c.CheckDimensions(); fault != nil && d.early {
		c.Customary = true
		d.Warnf(fault.Pos, "the dimensions of %s do not agree, so its equations are read as plain numbers of ms, mV and nA", c.Name).
			Hintf("NineML 0.1 allows that; correct the dimensions if other units are meant")
	} else if fault != nil {
		d.Add(fault)
	}
	return c
}

func (d *document) declare(e *etree.Element, v *neural.Variable) {
	switch {
	case v.Role == neural.Constant:
		u, text := cmp.Or(d.unit(e), pure), ""
		if neural.Text(e) == "" {
			text = "value"
		}
		v.Dimension, v.Value = u.Dimension, u.apply(&neural.Value{Pos: d.Pos(e), Single: d.Number(e, text)})
	case e.Tag != "Alias" || d.early:
		v.Dimension = d.dimension(e)
	}
}

// componentIn reads the Component or Reference that an element holds. It is nil after a fault.
func (d *document) componentIn(holder *etree.Element, kind string) *component {
	home, e := d, d.One(holder, "Component Reference")
	if e != nil && e.Tag == "Reference" {
		home, e = d.follow(e, "Component")
	}
	if e == nil {
		return nil
	}
	c := home.component(e)
	if c != nil && c.class.kind != kind {
		d.Fail(holder, "", "<%s> needs a %s, but %s is a %s", holder.Tag, kind, c.Name, c.class.kind).Hintf("name another component")
		return nil
	}
	return c
}

// component is nil if not even its class is known.
func (d *document) component(e *etree.Element) *component {
	if known, read := d.components[e]; read {
		return known
	}
	d.reading[e] = true
	defer delete(d.reading, e)
	c := d.inherit(e)
	if d.components[e] = c; c == nil {
		return nil
	}
	given := map[*neural.Variable]bool{}
	for _, child := range d.Children(e, "Definition Prototype Property Initial") {
		if child.Tag != "Property" && child.Tag != "Initial" {
			continue
		}
		if v := d.variableOf(child, c.Class); v != nil && given[v] {
			d.Fail(child, "name", "%s is given a second value", v.Name).Hintf("keep one of the two")
		} else if v != nil {
			given[v], c.Values[v] = true, d.valueOf(child, v, c.class)
		}
	}
	if names := c.Lacking(neural.Parameter); len(names) > 0 {
		d.Fail(e, "", "%s has no value for %s", c.Name, strings.Join(names, ", ")).Hintf("add a <Property> for each parameter")
	}
	return c
}

// inherit starts a component from its class or its prototype.
func (d *document) inherit(e *etree.Element) *component {
	base, start := d.One(e, "Definition Prototype"), neural.Attribute(e, "initial_regime")
	if base == nil {
		return nil
	}
	c := &component{Component: &neural.Component{Name: d.Required(e, "name"), Pos: d.Pos(e), Values: map[*neural.Variable]*neural.Value{}}}
	if base.Tag == "Definition" {
		home, definition := d.follow(base, "ComponentClass")
		if definition == nil {
			return nil
		}
		c.class = home.class(definition, start)
	} else {
		home, definition := d.follow(base, "Component")
		if definition == nil || home.component(definition) == nil {
			return nil
		}
		prototype := home.component(definition)
		if c.class = prototype.class; start != "" {
			c.class = c.class.home.class(c.class.element, start)
		}
		for v, value := range prototype.Values {
			c.Values[c.class.Variable(v.Name)] = value
		}
	}
	c.Class = c.class.Class
	return c
}

// variableOf finds what a Property or Initial is for. The catalogue itself has an Initial in the wrong case.
func (d *document) variableOf(e *etree.Element, c *neural.Class) *neural.Variable {
	name, role, what := d.Required(e, "name"), neural.Parameter, "parameter"
	if e.Tag == "Initial" {
		role, what = neural.State, "state variable"
	}
	known := c.Names(role)
	alike := slices.DeleteFunc(slices.Clone(known), func(other string) bool { return !strings.EqualFold(other, name) })
	switch {
	case slices.Contains(known, name):
		return c.Variable(name)
	case role == neural.State && len(alike) == 1:
		d.Warnf(d.At(e, "name"), "%s has no %s %q, so this is taken for %s", c.Name, what, name, alike[0]).Hintf("write %q", alike[0])
		return c.Variable(alike[0])
	case name != "":
		d.Fail(e, "name", "%s has no %s %q", c.Name, what, name).Hintf("%s", diag.Suggest(name, known, "remove this <"+e.Tag+">"))
	}
	return nil
}
