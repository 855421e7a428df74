package sbml

import (
	"cmp"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/beevik/etree"

	"lemshub/core/expr"
	"lemshub/core/flat"
	"lemshub/core/units"
	"lemshub/exporters/internal/markup"
	"lemshub/exporters/internal/names"
	"lemshub/exporters/internal/scalar"
)

// predefined has those of SBML's own units that are the one usual name of a dimension.
var predefined = map[units.Dimension]string{
	{}: "dimensionless", {M: 1}: "kilogram", {L: 1}: "metre", {T: 1}: "second", {I: 1}: "ampere", {K: 1}: "kelvin",
	{N: 1}: "mole", {J: 1}: "candela", {T: 1, I: 1}: "coulomb", {M: 1, L: 2, T: -3, I: -1}: "volt",
	{M: 1, L: 2, T: -3, I: -2}: "ohm", {M: -1, L: -2, T: 3, I: 2}: "siemens", {M: -1, L: -2, T: 4, I: 2}: "farad",
}

var otherPredefined = strings.Fields(`avogadro becquerel celsius Celsius gram gray henry hertz item joule katal liter litre lumen
	lux meter newton pascal radian sievert steradian tesla watt weber`)

// baseUnits is in the order of a dimension's exponents.
var baseUnits = [7]string{"kilogram", "metre", "second", "ampere", "kelvin", "mole", "candela"}

// unitTable defines a unit for each dimension that is used, under the model's name for it if there is one.
type unitTable struct {
	named *units.Table
	ids   *names.Table
	idOf  map[units.Dimension]string
	used  []units.Dimension
}

func newUnitTable(named *units.Table) *unitTable {
	reserved := slices.AppendSeq(slices.Clone(otherPredefined), maps.Values(predefined))
	return &unitTable{named: named, ids: names.New(names.Rules{Reserved: reserved}), idOf: maps.Clone(predefined)}
}

func (t *unitTable) id(d units.Dimension) string {
	if t.idOf[d] == "" {
		name := strings.NewReplacer("^-", "_minus", "^", "").Replace(t.named.Describe(d))
		t.idOf[d], t.used = t.ids.Claim(name), append(t.used, d)
	}
	return t.idOf[d]
}

func (t *unitTable) write(list *etree.Element) {
	for _, d := range t.used {
		factors := markup.Add(markup.Add(list, "unitDefinition", "id", t.idOf[d], "name", d.String()), "listOfUnits")
		for i, exponent := range d.Exponents() {
			if exponent != 0 {
				markup.Add(factors, "unit", "kind", baseUnits[i], "exponent", strconv.Itoa(exponent), "scale", "0", "multiplier", "1")
			}
		}
	}
}

// LEMS lets 0 stand for any dimension, while SBML wants the unit of each number. Below, nil is a dimension that
// is free or unknown.

func dimensionOf(v *flat.Var) *units.Dimension {
	if v.AnyDimension {
		return nil
	}
	return &v.Dimension
}

func rateOf(v *flat.Var) *units.Dimension {
	if v.AnyDimension {
		return nil
	}
	return new(v.Dimension.Over(units.Time))
}

// operandDimension returns the dimension that an operator's operands share, if they do.
func operandDimension(e *expr.Expr, wanted *units.Dimension) *units.Dimension {
	switch {
	case e.Op.IsComparison():
		return cmp.Or(infer(e.Args[0]), infer(e.Args[1]))
	case e.Op == expr.Add, e.Op == expr.Sub, e.Op == expr.Neg:
		return cmp.Or(infer(e), wanted)
	}
	return nil
}

func infer(e *expr.Expr) *units.Dimension {
	switch e.Op {
	case expr.Number:
		return nil
	case expr.Name:
		return dimensionOf(flat.VarOf(e))
	case expr.Neg, expr.Delay:
		return infer(e.Args[0])
	case expr.Add, expr.Sub, expr.If:
		if last := infer(e.Args[len(e.Args)-1]); last != nil {
			return last
		}
		return infer(e.Args[len(e.Args)-2])
	}
	operand := func(i int) units.Dimension { return *cmp.Or(infer(e.Args[i]), &units.Dimension{}) }
	var d units.Dimension
	switch {
	case e.Op == expr.Mul:
		d = operand(0).Times(operand(1))
	case e.Op == expr.Div:
		d = operand(0).Over(operand(1))
	case e.Op == expr.Pow:
		d, _ = operand(0).Pow(scalar.Value(e.Args[1]))
	case e.Name == "sqrt":
		d, _ = operand(0).Pow(0.5)
	case e.Name == "abs", e.Name == "ceil":
		d = operand(0)
	}
	return &d
}
