package model

import (
	"cmp"
	"math"

	"github.com/beevik/etree"

	"lemshub/core/units"
	"lemshub/importers/internal/lemsdoc"
)

type dimension = units.Dimension

// kinds has SBML's units that are multiples of an SI unit, all but celsius.
var kinds = map[string]lemsdoc.Unit{
	"dimensionless": {Scale: 1}, "item": {Scale: 1}, "radian": {Scale: 1}, "steradian": {Scale: 1}, "avogadro": {Scale: 6.02214179e23},
	"kilogram": si(dimension{M: 1}), "gram": {Dimension: dimension{M: 1}, Scale: 1e-3},
	"metre": si(dimension{L: 1}), "meter": si(dimension{L: 1}),
	"litre": {Dimension: dimension{L: 3}, Scale: 1e-3}, "liter": {Dimension: dimension{L: 3}, Scale: 1e-3},
	"second": si(dimension{T: 1}), "hertz": si(dimension{T: -1}), "becquerel": si(dimension{T: -1}),
	"ampere": si(dimension{I: 1}), "coulomb": si(dimension{I: 1, T: 1}), "kelvin": si(dimension{K: 1}),
	"mole": si(dimension{N: 1}), "katal": si(dimension{N: 1, T: -1}),
	"candela": si(dimension{J: 1}), "lumen": si(dimension{J: 1}), "lux": si(dimension{J: 1, L: -2}),
	"newton": si(dimension{M: 1, L: 1, T: -2}), "pascal": si(dimension{M: 1, L: -1, T: -2}),
	"joule": si(dimension{M: 1, L: 2, T: -2}), "watt": si(dimension{M: 1, L: 2, T: -3}),
	"gray": si(dimension{L: 2, T: -2}), "sievert": si(dimension{L: 2, T: -2}),
	"volt": si(dimension{M: 1, L: 2, T: -3, I: -1}), "farad": si(dimension{M: -1, L: -2, T: 4, I: 2}),
	"ohm": si(dimension{M: 1, L: 2, T: -3, I: -2}), "siemens": si(dimension{M: -1, L: -2, T: 3, I: 2}),
	"weber": si(dimension{M: 1, L: 2, T: -2, I: -1}), "tesla": si(dimension{M: 1, T: -2, I: -1}),
	"henry": si(dimension{M: 1, L: 2, T: -2, I: -2}),
}

func si(d dimension) lemsdoc.Unit { return lemsdoc.Unit{Dimension: d, Scale: 1} }

// builtIn has the units that Levels 1 and 2 define unless a model does.
var builtIn = map[string]lemsdoc.Unit{
	"substance": {Name: "mole", Dimension: dimension{N: 1}, Scale: 1},
	"volume":    {Name: "litre", Dimension: dimension{L: 3}, Scale: 1e-3},
	"area":      {Name: "square_metre", Dimension: dimension{L: 2}, Scale: 1},
	"length":    {Name: "metre", Dimension: dimension{L: 1}, Scale: 1},
	"time":      lemsdoc.Second,
}

// unit finds a unit by its id or, without one, the model's unit for a role such as "substance". Units never change a
// model's numbers, so one that is unknown, or has no dimension that LEMS can write, is just nil.
func (d *definition) unit(id, role string) *lemsdoc.Unit {
	if id == "" && role != "" && d.level == 3 {
		id = attribute(d.element, role+"Units")
	} else if id == "" {
		id = role
	}
	unit, known := kinds[id]
	unit.Name = id
	if definition := d.units[id]; definition != nil {
		unit, known = d.product(definition)
	} else if !known && d.level < 3 {
		unit, known = builtIn[id]
	}
	if !known || !(unit.Scale > 0) || math.IsInf(unit.Scale, 0) || unit.Dimension.IsNone() {
		return nil
	}
	return &unit
}

func (d *definition) product(definition *etree.Element) (product lemsdoc.Unit, known bool) {
	product = lemsdoc.Unit{Name: d.id(definition), Scale: 1}
	list := definition.SelectElement("listOfUnits")
	if list == nil {
		return product, false
	}
	for _, e := range list.SelectElements("unit") {
		kind, known := kinds[attribute(e, "kind")]
		exponent, _ := d.number(e, "exponent", 1)
		scale, _ := d.number(e, "scale", 0)
		multiplier, _ := d.number(e, "multiplier", 1)
		offset, _ := d.number(e, "offset", 0)
		power, whole := kind.Dimension.Pow(exponent)
		if !known || !whole || offset != 0 || !(math.Abs(exponent) < 100) {
			return product, false
		}
		product.Dimension = product.Dimension.Times(power)
		product.Scale *= math.Pow(multiplier*kind.Scale*math.Pow10(int(scale)), exponent)
		// The id of a redefined unit, such as substance, does not tell its size.
		if _, redefines := builtIn[product.Name]; redefines && exponent == 1 && len(list.ChildElements()) == 1 {
			product.Name = cmp.Or(multipleName(attribute(e, "kind"), multiplier*math.Pow10(int(scale))), product.Name)
		}
	}
	return product, true
}

var (
	prefixes = map[float64]string{1e-15: "femto", 1e-12: "pico", 1e-9: "nano", 1e-6: "micro", 1e-3: "milli", 1: ""}
	periods  = map[float64]string{60: "minute", 3600: "hour", 86400: "day"}
)

// multipleName is the word for a multiple of a unit, or "".
func multipleName(kind string, multiple float64) string {
	if prefix, known := prefixes[multiple]; known {
		return prefix + kind
	} else if kind == "second" {
		return periods[multiple]
	}
	return ""
}

func (d *definition) sizeUnit(compartment *etree.Element, dimensions float64) *lemsdoc.Unit {
	return d.unit(attribute(compartment, "units"), map[float64]string{1: "length", 2: "area", 3: "volume"}[dimensions])
}

func (d *definition) timeUnit() float64 {
	if unit := d.unit("", "time"); unit != nil && unit.Dimension == units.Time {
		return unit.Scale
	}
	return 1
}

// rateUnit is that of every reaction in the flat model.
func (in *instance) rateUnit() *lemsdoc.Unit {
	if in.parent != nil {
		return in.parent.rateUnit()
	}
	role := "substance"
	if in.level == 3 {
		role = "extent"
	}
	return Quotient(in.unit("", role), cmp.Or(in.unit("", "time"), &lemsdoc.Second))
}

// Quotient is the unit a / b, or nil if either is.
func Quotient(a, b *lemsdoc.Unit) *lemsdoc.Unit {
	if a == nil || b == nil || a.Dimension == b.Dimension {
		return nil
	}
	return &lemsdoc.Unit{Name: a.Name + "_per_" + b.Name, Dimension: a.Dimension.Over(b.Dimension), Scale: a.Scale / b.Scale}
}
