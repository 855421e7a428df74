package lems

import (
	"cmp"
	"slices"
	"strings"

	"lemshub/core/diag"
	"lemshub/core/expr"
	"lemshub/core/units"
	"lemshub/core/xmlread"
)

// checkStructure checks the builders, within the names that those around them have bound.
func (c *checker) checkStructure(builders []*Builder, bound []string) {
	t := c.t
	for _, b := range builders {
		if b.Kind == With {
			bound = append(slices.Clip(bound), b.Attributes["as"])
		}
	}
	for _, b := range builders {
		given := b.Attributes
		if byList := given["list"] != "" && given["index"] != ""; b.Kind == With && byList == (given["instance"] != "") {
			c.note(fatal, diag.Errorf(b.Pos, "<With> needs either an instance, or a list and an index").Hintf("give one of the two"))
		}
		for _, end := range []string{"from", "to", "endA", "endB"} {
			if name := given[end]; name != "" && !slices.Contains(bound, name) {
				c.unknown(fatalIfRun, b.Pos, end, "With or ForEach that binds", name, bound, `add <With instance="..." as="`+name+`"/>`)
			}
		}
		for _, made := range []string{"component", "receiver", "componentA", "componentB"} {
			known := slices.Concat(names(t.References), names(t.Child), names(t.Links))
			if name := given[made]; name != "" && !strings.Contains(name, "/") && !slices.Contains(known, name) {
				c.unknown(fatalIfRun, b.Pos, made, "ComponentReference", name, known, "declare it with <ComponentReference>")
			}
		}
		c.checkNamedValue(b.Pos, "number", given["number"], units.Dimension{})
		if c.scope[given["delay"]] != nil {
			c.checkNamedValue(b.Pos, "delay", given["delay"], units.Time)
		}
		for _, assign := range b.Assigns {
			c.checkAssign(b, assign)
		}
		if b.Kind == ForEach {
			c.checkStructure(b.Body, append(slices.Clip(bound), given["as"]))
		}
	}
}

// checkNamedValue checks an attribute, if it is given, that names a value of the type.
func (c *checker) checkNamedValue(element diag.Pos, attribute, name string, want units.Dimension) {
	if q := c.scope[name]; q == nil && name != "" {
		c.unknown(fatalIfRun, element, attribute, "parameter", name, names(c.t.Parameters), "declare it with <Parameter>")
	} else if q != nil && dimensionOf(q).conflicts(inferred{Dimension: want}) {
		table := c.model.Units
		c.note(fatalIfRun, diag.Errorf(xmlread.ValuePos(element, attribute, 0), "dimension mismatch: %s is %s, but %s must be %s",
			name, table.Describe(q.Dimension), attribute, table.Describe(want)).Hintf("correct the dimension of %s", name))
	}
}

func (c *checker) checkAssign(b *Builder, assign *Assignment) {
	f := c.formula(assign.Value, assign.Pos, "value", fatalIfRun)
	if b.Kind == MultiInstantiate && assign.Value != nil {
		// The new instance's own variables are in scope, and only a component knows its type.
		f.scope = map[string]*Quantity{"index": {}}
		assign.Value.Walk(func(e *expr.Expr) {
			if e.Op == expr.Name && e.Name != "index" {
				f.scope[e.Name] = cmp.Or(c.scope[e.Name], &Quantity{AnyDimension: true})
			}
		})
	}
	assign.dimension = new(f.dimension())
}

func (c *checker) checkDirectives() {
	for _, d := range c.t.Simulation {
		if d.Kind != "Run" || c.t.Base != nil && slices.Contains(c.t.Base.Simulation, d) {
			continue
		}
		if name := d.Attributes["component"]; find(c.t.References, name) == nil && find(c.t.Child, name) == nil {
			c.unknown(fatalIfRun, d.Pos, "component", "ComponentReference", name, names(c.t.References), "declare it with <ComponentReference>")
		}
		c.checkNamedValue(d.Pos, "increment", d.Attributes["increment"], units.Time)
		c.checkNamedValue(d.Pos, "total", d.Attributes["total"], units.Time)
	}
}

// checkAssigns compares each Assign with the property that it sets, which only a component's references tell.
func (l *loader) checkAssigns(b *Builder, target *Component) {
	for _, assign := range b.Assigns {
		property := find(target.Type.Properties, assign.Variable)
		if property == nil || assign.dimension == nil || !assign.dimension.conflicts(dimensionOf(&property.Quantity)) {
			continue
		}
		table := l.model.Units
		l.report(diag.Errorf(xmlread.ValuePos(assign.Pos, "value", 0), "dimension mismatch: the property %s of %s is %s, but this value is %s",
			property.Name, target.Type.Name, table.Describe(property.Dimension), table.Describe(assign.dimension.Dimension)).
			Hintf("correct the value, or the property's dimension"))
	}
}
