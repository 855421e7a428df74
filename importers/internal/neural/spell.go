package neural

import (
	"github.com/beevik/etree"

	"lemshub/core/diag"
	"lemshub/core/expr"
	"lemshub/core/units"
	"lemshub/importers/internal/formula"
	"lemshub/importers/internal/lemsdoc"
)

// spelling has the names that a class's parts get in LEMS.
type spelling struct {
	inputType  string
	typeName   string
	definition *etree.Element
	free       *lemsdoc.Names
	names      map[*Variable]string
	portNames  map[*Port]string
	sets       map[*Variable]string // the Attachments of each sum
	settings   []setting

	unitNames map[units.Dimension]*expr.Expr
	measurer  *measurer
	spell     func(*expr.Expr) *expr.Expr
}

// claimNames lets the source's names go first.
func (x *translation) claimNames() {
	x.free, x.names, x.portNames = lemsdoc.VariableNames(), map[*Variable]string{x.time: "t"}, map[*Port]string{}
	x.sets = map[*Variable]string{}
	x.unitNames, x.measurer, x.spell = map[units.Dimension]*expr.Expr{}, newMeasurer(), formula.Mapper(x.spellNode)
	for _, added := range []bool{false, true} {
		for _, v := range x.Variables {
			if v.added == added {
				x.names[v] = x.free.Claim(v.Name)
			}
		}
	}
	ports := lemsdoc.NewNames("")
	for _, out := range []bool{true, false} {
		for _, port := range x.Ports {
			if port.Out == out {
				x.portNames[port] = ports.Claim(port.Name)
			}
		}
	}
}

// unit returns a constant that is one of the unit in which the class's expressions count a dimension.
func (x *translation) unit(dimension units.Dimension) *expr.Expr {
	if x.unitNames[dimension] == nil {
		size := 1.0
		if x.Customary {
			size = customaryScale(dimension)
		}
		name := x.free.Claim("unit_" + x.doc.Dimension(dimension))
		x.definition.InsertChildAt(len(x.unitNames), lemsdoc.Element("Constant",
			"name", name, "dimension", x.doc.Dimension(dimension), "value", x.doc.Amount(size, x.doc.SI(dimension))))
		x.unitNames[dimension] = expr.Ref(name)
	}
	return x.unitNames[dimension]
}

func (x *translation) scaled(op expr.Op, e *expr.Expr, dimension units.Dimension) *expr.Expr {
	if dimension.IsNone() || e.IsNumber(0) {
		return e
	}
	return expr.New(op, e, x.unit(dimension))
}

func (x *translation) spellNode(e *expr.Expr) *expr.Expr {
	x.doc.NoteFunction(e)
	switch v := variableOf(e); {
	case v != nil && v.Role == Alias && v.Expr.IsNumber(0):
		return v.Expr // which fits any dimension
	case v != nil && x.Customary:
		return x.scaled(expr.Div, expr.Ref(x.names[v]), v.Dimension)
	case v != nil:
		return expr.Ref(x.names[v])
	case e.Op == expr.Call && !x.Customary: // jLEMS's functions take only pure numbers
		pure := x.scaled(expr.Div, x.spell(e.Args[0]), x.measurer.of(e.Args[0]).Dimension)
		return x.scaled(expr.Mul, expr.Apply(e.Name, pure), x.measurer.of(e).Dimension)
	}
	return nil
}

// spelt gives an expression the names of the file, and its value a dimension.
func (x *translation) spelt(e *expr.Expr, dimension units.Dimension, pos diag.Pos) *expr.Expr {
	if formula.Finder(isCount)(e) {
		x.Errorf(pos, "a Poisson or binomial number can be drawn only for a StateAssignment").Hintf("assign it to a state variable, and read that")
	}
	switch v := variableOf(e); {
	case v != nil && v.Dimension == dimension:
		return expr.Ref(x.names[v])
	case x.Customary:
		return x.scaled(expr.Mul, x.spell(e), dimension)
	}
	return x.spell(e)
}

func (x *translation) text(e *expr.Expr, dimension units.Dimension, pos diag.Pos) string {
	return x.spelt(e, dimension, pos).String()
}

func (x *translation) rateText(rate *Equation) string {
	if x.Customary {
		return x.scaled(expr.Div, x.spelt(rate.Value, rate.State.Dimension, rate.Pos), units.Time).String()
	}
	return x.text(rate.Value, rate.State.Dimension.Over(units.Time), rate.Pos)
}

// amount spells a single value in its own unit, or else in SI.
func (x *translation) amount(value *Value, dimension units.Dimension) string {
	switch {
	case value == nil:
		return x.doc.Amount(0, x.doc.SI(dimension))
	case value.Unit == nil:
		return x.doc.Amount(value.Single, x.doc.SI(dimension))
	}
	return x.doc.Amount(value.Single, value.Unit)
}
