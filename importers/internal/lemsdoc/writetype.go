package lemsdoc

import (
	"slices"
	"strconv"

	"github.com/beevik/etree"

	"lemshub/core/expr"
	"lemshub/core/units"
	"lemshub/importers/internal/formula"
)

// typeWriter writes one ComponentType.
type typeWriter struct {
	*Document
	t         *Type
	names     *Names
	timeUnit  *expr.Expr
	constants []*etree.Element
	unitNames map[Unit]*expr.Expr
	pure      func(*expr.Expr) *expr.Expr // spells an expression over pure numbers with the names of the file
	exposures []*etree.Element
	dynamics  *etree.Element
}

// AddModel writes a type and one component of it, and returns the component's id. The type is used up, but its
// quantities then have their final names.
func (d *Document) AddModel(t *Type) (id string) {
	used := t.Used()
	t.Quantities = slices.DeleteFunc(t.Quantities, func(q *Quantity) bool { return !used[q] })
	t.split()
	w := &typeWriter{Document: d, t: t, names: VariableNames(), unitNames: map[Unit]*expr.Expr{}, dynamics: Element("Dynamics")}
	w.pure = formula.Mapper(w.spell)
	w.claimNames()

	definition, name := d.AddType(t.Name, t.Description, t.Pos)
	component, id := d.AddComponent(name+"_0", name, t.Pos)

	stages := t.stages()
	for _, q := range t.Quantities {
		if q.Kind == Parameter {
			w.declare(definition, "Parameter", q)
			component.CreateAttr(q.Name, d.Amount(q.Value, q.Unit))
		}
	}
	for _, q := range stages[derivedParameter] {
		w.declare(definition, "DerivedParameter", q, "value", w.valueOf(q, q.Expr).String())
	}
	w.writeVariables(stages[derivedVariable], stages[conditionalVariable])
	w.writeEquations()
	w.writeActions()
	for i, constant := range w.constants {
		definition.InsertChildAt(i, constant)
	}
	for _, e := range append(w.exposures, w.dynamics) {
		definition.AddChild(e)
	}
	return id
}

// claimNames lets the source's names that need no change go first.
func (w *typeWriter) claimNames() {
	var later []*Quantity
	for _, q := range w.t.Quantities {
		if q.Own && w.names.free(q.Name) {
			w.names.Claim(q.Name)
		} else {
			later = append(later, q)
		}
	}
	for _, q := range later {
		q.Name = w.names.Claim(q.Name)
	}
	if w.t.TimeScale {
		w.timeUnit = w.constant("tscale", 1/w.t.TimeUnit, Unit{"per_s", units.Dimension{T: -1}, 1})
	} else {
		w.timeUnit = w.constant("time_unit", w.t.TimeUnit, Second)
	}
}

func (w *typeWriter) constant(wanted string, value float64, unit Unit) *expr.Expr {
	name := w.names.Claim(wanted)
	w.constants = append(w.constants,
		Element("Constant", "name", name, "dimension", w.Dimension(unit.Dimension), "value", w.Amount(value, &unit)))
	return expr.Ref(name)
}

// unit returns a constant that is one of the unit.
func (w *typeWriter) unit(unit Unit) *expr.Expr {
	if w.unitNames[unit] == nil {
		w.unitNames[unit] = w.constant("unit_"+unit.Name, 1, unit)
	}
	return w.unitNames[unit]
}

// NoteFunction notes a node that calls a function which plain LEMS lacks.
func (d *Document) NoteFunction(e *expr.Expr) {
	if e.Op == expr.Call && (e.Name == "asin" || e.Name == "acos" || e.Name == "atan") {
		d.Extend(1, "inverse trigonometric functions")
	}
}

func (w *typeWriter) spell(e *expr.Expr) *expr.Expr {
	w.NoteFunction(e)
	switch q := QuantityOf(e); {
	case q == nil:
		return nil
	case q.Unit != nil:
		return expr.New(expr.Div, expr.Ref(q.Name), w.unit(*q.Unit))
	default:
		return expr.Ref(q.Name)
	}
}

// valueOf spells an expression that gives q its value.
func (w *typeWriter) valueOf(q *Quantity, e *expr.Expr) *expr.Expr {
	if q.Unit == nil {
		return w.pure(e)
	}
	if other := QuantityOf(e); other != nil && other.Unit != nil && *other.Unit == *q.Unit {
		return expr.Ref(other.Name)
	}
	return expr.New(expr.Mul, w.pure(e), w.unit(*q.Unit))
}

func (w *typeWriter) text(e *expr.Expr) string {
	if e == nil {
		return ""
	}
	return w.pure(e).String()
}

func (w *typeWriter) perTimeUnit(e *expr.Expr) string {
	if w.t.TimeScale {
		return expr.New(expr.Mul, w.timeUnit, e).String()
	}
	return expr.New(expr.Div, e, w.timeUnit).String()
}

func (w *typeWriter) duration(e *expr.Expr) string {
	switch {
	case e == nil:
		return ""
	case w.t.TimeScale:
		return expr.New(expr.Div, w.pure(e), w.timeUnit).String()
	}
	return expr.New(expr.Mul, w.pure(e), w.timeUnit).String()
}

func (w *typeWriter) declare(parent *etree.Element, tag string, q *Quantity, attributes ...string) *etree.Element {
	dimension, exposure, pos := units.None, "", q.Pos
	if q.Unit != nil {
		dimension = w.Dimension(q.Unit.Dimension)
	}
	if parent == w.dynamics && (q.Own || q.Recorded) {
		exposure = q.Name
		w.exposures = append(w.exposures, Element("Exposure", "name", q.Name, "dimension", dimension))
	}
	if q.Kind == Derived {
		pos = q.EquationPos()
	}
	return w.Add(parent, pos, tag, slices.Concat(
		[]string{"name", q.Name, "dimension", dimension, "exposure", exposure}, attributes, []string{"description", Prose(q.Description)})...)
}

func (w *typeWriter) writeVariables(plain, conditional []*Quantity) {
	for _, q := range w.t.Quantities {
		if q.Kind == State {
			w.declare(w.dynamics, "StateVariable", q)
		}
	}
	for _, q := range w.t.Quantities {
		if q.Kind == Clock {
			w.declare(w.dynamics, "DerivedVariable", q, "value", w.perTimeUnit(expr.Ref("t")))
		}
	}
	for _, q := range slices.Concat(plain, conditional) {
		switch {
		case q.Expr.Op == expr.Delay:
			w.Extend(1, "delayed values")
			w.declare(w.dynamics, "hub:DelayedVariable", q, "value", w.valueOf(q, q.Expr.Args[0]).String(), "delay", w.duration(q.Expr.Args[1]))
		case len(plain) > 0:
			w.declare(w.dynamics, "DerivedVariable", q, "value", w.valueOf(q, q.Expr).String())
		default:
			variable, rest := w.declare(w.dynamics, "ConditionalDerivedVariable", q), q.Expr
			for ; rest.Op == expr.If; rest = rest.Args[2] {
				variable.AddChild(Element("Case", "condition", w.text(rest.Args[0]), "value", w.valueOf(q, rest.Args[1]).String()))
			}
			variable.AddChild(Element("Case", "value", w.valueOf(q, rest).String()))
		}
		plain = plain[min(1, len(plain)):]
	}
}

func (w *typeWriter) writeEquations() {
	start := Element("OnStart")
	for _, q := range w.t.Quantities {
		if q.Rate != nil {
			w.Add(w.dynamics, q.EquationPos(), "TimeDerivative", "variable", q.Name, "value", w.perTimeUnit(w.valueOf(q, q.Rate)))
		}
		if q.Zero != nil {
			equation := w.Add(w.dynamics, q.EquationPos(), "hub:Equation", "unknown", q.Name, "zero", w.text(q.Zero))
			if q.Relaxes {
				w.Extend(1, "fast reactions")
				equation.CreateAttr("relaxes", "true")
			} else {
				w.Extend(1, "algebraic equations")
			}
		}
		if q.Initial != nil {
			w.assign(start, "StateAssignment", &Assignment{q, q.Initial, q.Pos})
		}
	}
	if len(start.Child) > 0 {
		w.dynamics.AddChild(start)
	}
}

func (w *typeWriter) assign(block *etree.Element, tag string, assignments ...*Assignment) {
	for _, a := range assignments {
		w.Add(block, a.Pos, tag, "variable", a.State.Name, "value", w.valueOf(a.State, a.Value).String())
	}
}

func (w *typeWriter) writeActions() {
	for _, c := range w.t.Conditions {
		w.assign(w.Add(w.dynamics, c.Pos, "OnCondition", "test", w.text(c.Test)), "StateAssignment", c.Assignments...)
	}
	for _, e := range w.t.Events {
		w.Extend(1, "events with delays, priorities or effects on each other")
		event := w.Add(w.dynamics, e.Pos, "hub:Event", "name", e.Name, "trigger", w.text(e.Trigger),
			"delay", w.duration(e.Delay), "priority", w.text(e.Priority),
			"initialValue", strconv.FormatBool(e.InitialValue), "persistent", strconv.FormatBool(e.Persistent),
			"useValuesFromTriggerTime", strconv.FormatBool(e.UseTriggerTime), "description", Prose(e.Description))
		w.assign(event, "StateAssignment", e.Assignments...)
		w.assign(event, "hub:Assignment", e.Afterwards...)
	}
	for _, c := range w.t.Checks {
		w.Extend(1, "constraints")
		w.Add(w.dynamics, c.Pos, "hub:Check", "test", w.text(c.Test), "message", Prose(c.Message))
	}
}
