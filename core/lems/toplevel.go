package lems

import (
	"errors"
	"math"
	"slices"
	"strconv"

	"lemshub/core/diag"
	"lemshub/core/expr"
	"lemshub/core/units"
	"lemshub/core/xmlread"
)

// note reports a fault outside a type, where use makes no difference.
func (l *loader) note(_ gravity, m *diag.Message) { l.report(m) }

// number reads an optional attribute that is a plain number.
func (l *loader) number(n node, name string, fallback float64) float64 {
	text := n.attr(name)
	if text == "" {
		return fallback
	}
	value, err := strconv.ParseFloat(text, 64)
	if err != nil || math.IsNaN(value) || math.IsInf(value, 0) {
		l.report(diag.Errorf(n.valuePos(name), "%s is %q, which is not a number", name, text).Hintf("write a plain number"))
		return fallback
	}
	return value
}

// exponent reads an optional attribute that is a small whole number.
func (l *loader) exponent(n node, name string) int {
	const largest = 300
	value := l.number(n, name, 0)
	if value != math.Trunc(value) || math.Abs(value) > largest {
		l.report(diag.Errorf(n.valuePos(name), "the exponent %s is %s", name, n.attr(name)).Hintf("write a whole number from -%d to %[1]d", largest))
		return 0
	}
	return int(value)
}

func (l *loader) readDimension(n node) {
	if !n.wellFormed(l.note) {
		return
	}
	name := n.attr("name")
	d := units.Dimension{
		M: l.exponent(n, "m"), L: l.exponent(n, "l"), T: l.exponent(n, "t"), I: l.exponent(n, "i"),
		K: l.exponent(n, "k"), N: l.exponent(n, "n"), J: l.exponent(n, "j"),
	}
	if !l.model.Units.AddDimension(name, d) {
		earlier, _ := l.model.Units.Dimension(name)
		l.report(diag.Errorf(l.clashPos(n, "name"), "the dimension %q is defined both as %v and as %v", name, earlier, d).
			Hintf("make the definitions agree, or rename one"))
	}
}

// clashPos is the place to blame when a definition repeats an earlier one: the user's, if the later is the library's.
func (l *loader) clashPos(later node, key string) diag.Pos {
	if later.builtin() {
		for _, n := range l.top {
			if n.Tag == later.Tag && n.attr(key) == later.attr(key) {
				return n.valuePos(key)
			}
		}
	}
	return later.valuePos(key)
}

func (l *loader) readUnit(n node) {
	if !n.wellFormed(l.note) {
		return
	}
	q := l.quantity(n, nil, l.note)
	unit := units.Unit{
		Symbol: n.attr("symbol"), DimensionName: q.dimensionName, Dimension: q.Dimension,
		Power: l.exponent(n, "power"), Scale: l.number(n, "scale", 1), Offset: l.number(n, "offset", 0),
	}
	if !l.model.Units.AddUnit(unit) {
		l.report(diag.Errorf(l.clashPos(n, "symbol"), "the unit %q is defined twice, with different meanings", unit.Symbol).
			Hintf("make the definitions agree, or rename one"))
	}
}

func newMember(n node, owner *Type) Member {
	return Member{Name: n.attr("name"), Description: n.attr("description"), Owner: owner, Pos: n.pos()}
}

// quantity reads a declaration with a name and a dimension.
func (l *loader) quantity(n node, owner *Type, note func(gravity, *diag.Message)) Quantity {
	q := Quantity{Member: newMember(n, owner), dimensionName: n.attr("dimension")}
	var known bool
	q.Dimension, known = l.model.Units.Dimension(q.dimensionName)
	q.AnyDimension = !known
	if !known && q.dimensionName != "" && q.dimensionName != "*" {
		dimensions := func() []string { return append(l.model.Units.DimensionNames(), units.None) }
		note(fatal, diag.Errorf(n.valuePos("dimension"), "unknown dimension %q", q.dimensionName).
			Hintf("%s", l.suggest(q.dimensionName, dimensions, "define it with <Dimension>, or include the file that does")))
	}
	return q
}

// setValue gives a constant the quantity in an attribute, and that quantity's dimension if it declares none.
func (l *loader) setValue(c *Constant, attribute string, plainIsSI bool) *diag.Message {
	want := c.wanted()
	_, symbol := units.Split(c.text)
	if plainIsSI && symbol == "" {
		want = nil
	}
	value, dimension, problem := l.model.Units.Parse(c.text, want)
	if problem != nil {
		return quantityFault(c.Name, xmlread.ValuePos(c.Pos, attribute, problem.Offset), problem)
	}
	c.Value = value
	if c.dimensionName == "" && (symbol != "" || !plainIsSI) {
		c.Dimension, c.AnyDimension = dimension, false
	}
	return nil
}

func quantityFault(name string, pos diag.Pos, problem *units.Problem) *diag.Message {
	return diag.Errorf(pos, "%s: %s", name, problem.Text).Hintf("%s", problem.Hint)
}

// parseExpression reads an attribute. What does not parse is noted and gives nil.
func parseExpression(n node, attribute string, test bool, note func(gravity, *diag.Message)) *expr.Expr {
	parse := expr.Parse
	if test {
		parse = expr.ParseTest
	}
	text, _ := n.raw(attribute)
	e, warnings, err := parse(text)
	if problem, failed := errors.AsType[*expr.Problem](err); failed {
		note(fatal, &diag.Message{Pos: xmlread.ValuePos(n.pos(), attribute, problem.Offset), Text: problem.Text, Hint: problem.Hint})
	} else {
		n.checkFunctions(e, attribute, note)
	}
	for _, w := range warnings {
		note(advisory, &diag.Message{Pos: xmlread.ValuePos(n.pos(), attribute, w.Offset), Text: w.Text, Hint: w.Hint, Warning: true})
	}
	return e
}

// readGlobalConstant reads a top-level Constant: a quantity, a plain SI number, or an expression over earlier ones.
func (l *loader) readGlobalConstant(n node) {
	if !n.wellFormed(l.note) {
		return
	}
	c := &Constant{Quantity: l.quantity(n, nil, l.note)}
	c.text, _ = n.raw("value")
	if symbol := n.attr("symbol"); symbol != "" {
		c.Name = symbol
	}
	if c.Name == "" {
		l.report(diag.Errorf(c.Pos, "this <Constant> has no name").Hintf(`add name="..."`))
		return
	}
	if fault := l.setValue(c, "value", true); fault != nil {
		if e, _, err := expr.Parse(c.text); err == nil {
			n.checkFunctions(e, "value", l.note)
			l.evaluateConstant(c, e)
		} else {
			l.report(fault)
		}
	}
	if earlier := find(l.model.Constants, c.Name); earlier == nil {
		l.model.Constants = append(l.model.Constants, c)
	} else if earlier.Value != c.Value || earlier.Dimension != c.Dimension {
		l.report(diag.Errorf(c.Pos, "the constant %q is already defined otherwise, at %s", c.Name, earlier.Pos).Hintf("remove or rename one"))
	}
}

func (l *loader) evaluateConstant(c *Constant, e *expr.Expr) {
	scope := map[string]*Quantity{}
	for _, earlier := range l.model.Constants {
		scope[earlier.Name] = &earlier.Quantity
	}
	if e.Calls(expr.Random) {
		l.report(diag.Errorf(xmlread.ValuePos(c.Pos, "value", 0), "a constant cannot be random").Hintf("draw the number in an OnStart"))
	}
	f := formula{loader: l, scope: scope, note: l.note, expr: e, element: c.Pos, attribute: "value"}
	hasNames := false
	c.Value = e.Eval(func(name *expr.Expr) float64 {
		hasNames = true
		if earlier := find(l.model.Constants, name.Name); earlier != nil {
			return earlier.Value
		}
		return math.NaN()
	}, nil)
	// Plain numbers are in SI units, so arithmetic on them alone fits any dimension.
	if found := f.dimension(); hasNames {
		f.define(&c.Quantity, found, fatal)
	}
}

func (l *loader) checkAssertion(n node) {
	if !n.wellFormed(l.note) {
		return
	}
	scope := map[string]*Quantity{}
	for _, name := range append(l.model.Units.DimensionNames(), units.None) {
		d, _ := l.model.Units.Dimension(name)
		scope[name] = &Quantity{Dimension: d}
	}
	claimed := l.quantity(n, nil, l.note)
	f := formula{loader: l, scope: scope, note: l.note, expr: parseExpression(n, "matches", false, l.note), element: n.pos(), attribute: "matches"}
	if found := f.dimension(); found.conflicts(dimensionOf(&claimed)) {
		l.report(diag.Errorf(n.valuePos("matches"), "the assertion fails: this has dimension %s, not %s", f.describe(found), claimed.dimensionName).
			Hintf("correct the exponents of the dimensions, or the assertion"))
	}
}

// readTarget takes the first Target, as jLEMS does.
func (l *loader) readTarget(targets []node) {
	if len(targets) == 0 {
		l.model.Target = l.impliedTarget()
		return
	}
	n := targets[0]
	if !n.wellFormed(l.note) {
		return
	}
	if c := l.lookUp(n.attr("component"), n.valuePos("component")); c != nil {
		l.model.Target = &Target{Component: c, ReportFile: n.attr("reportFile"), TimesFile: n.attr("timesFile"), Pos: n.pos()}
	}
}

func (t *Type) runs() bool {
	return slices.ContainsFunc(t.Simulation, func(d *Directive) bool { return d.Kind == "Run" })
}
