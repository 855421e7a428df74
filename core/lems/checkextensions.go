package lems

import (
	"slices"

	"lemshub/core/diag"
	"lemshub/core/expr"
	"lemshub/core/units"
	"lemshub/core/xmlread"
)

func (c *checker) checkExtensions(d *Dynamics) {
	x := &d.Extensions
	for i, equation := range x.Equations {
		c.checkEquation(d, equation, x.Equations[:i])
	}
	for i, e := range x.Events {
		c.checkEvent(d, e)
		if e.Name != "" && slices.ContainsFunc(x.Events[:i], func(other *Event) bool { return other.Name == e.Name }) {
			c.note(fatalIfRun, diag.Errorf(e.Pos, "there are two events named %q", e.Name).Hintf("rename one"))
		}
	}
	for _, check := range x.Checks {
		c.formula(check.Test, check.Pos, "test", fatal).dimension()
	}
}

func changes(variable string) func(*Assignment) bool {
	return func(a *Assignment) bool { return a.Variable == variable }
}

func (c *checker) checkEquation(d *Dynamics, equation *Assignment, earlier []*Assignment) {
	c.formula(equation.Value, equation.Pos, "zero", fatal).dimension()
	unknown, at := equation.Variable, xmlread.ValuePos(equation.Pos, "unknown", 0)
	hasRate := func(b *Behaviour) bool { return slices.ContainsFunc(b.Derivatives, changes(unknown)) }
	switch {
	case find(d.States, unknown) == nil:
		c.unknown(fatal, equation.Pos, "unknown", "state variable", unknown, names(d.States), "declare it with <StateVariable>")
	case slices.ContainsFunc(d.behaviours(), hasRate):
		c.note(fatal, diag.Errorf(at, "%s has a TimeDerivative, so it cannot be the unknown of an equation", unknown).Hintf("remove one of the two"))
	case slices.ContainsFunc(earlier, changes(unknown)):
		c.note(fatal, diag.Errorf(at, "%s is the unknown of two equations", unknown).Hintf("give each equation an unknown of its own"))
	}
}

func (c *checker) checkEvent(d *Dynamics, e *Event) {
	c.formula(e.Trigger, e.Pos, "trigger", fatal).dimension()
	c.checkDimension(e.Delay, e.Pos, "delay", units.Time)
	c.checkDimension(e.Priority, e.Pos, "priority", units.Dimension{})
	for _, together := range [][]*Assignment{e.Assignments, e.Afterwards} {
		for i, a := range together {
			c.checkAssignment(d, a, false, fatal)
			if slices.ContainsFunc(together[:i], changes(a.Variable)) {
				c.note(fatal, diag.Errorf(a.Pos, "the event gives %s two values at once", a.Variable).Hintf("remove one of the two"))
			}
		}
	}
}

// checkDimension checks an attribute whose dimension is fixed.
func (c *checker) checkDimension(e *expr.Expr, element diag.Pos, attribute string, want units.Dimension) {
	f := c.formula(e, element, attribute, fatal)
	f.define(&Quantity{Member: Member{Name: "the " + attribute}, Dimension: want}, f.dimension(), fatal)
}

func (c *checker) checkDelayed(v *DerivedVariable) {
	f := c.formula(v.Value.Args[0], v.Pos, "value", fatal)
	f.define(&v.Quantity, f.dimension(), fatal)
	c.checkDimension(v.Value.Args[1], v.Pos, "delay", units.Time)
}
