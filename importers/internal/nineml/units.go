package nineml

import (
	"math"

	"github.com/beevik/etree"

	"lemshub/core/units"
	"lemshub/importers/internal/lemsdoc"
	"lemshub/importers/internal/neural"
)

type dimension = units.Dimension

// unit has an offset, in SI, which is added after scaling.
type unit struct {
	lemsdoc.Unit
	offset float64
}

var pure = &unit{Unit: lemsdoc.Unit{Name: "no unit", Scale: 1}}

// earlyDimensions are the names that NineML 0.1 uses without defining them.
var earlyDimensions = map[string]dimension{
	"none": {}, "dimensionless": {}, "time": units.Time, "per_time": {T: -1}, "frequency": {T: -1}, "current": {I: 1},
	"voltage": {M: 1, L: 2, T: -3, I: -1}, "conductance": {M: -1, L: -2, T: 3, I: 2}, "capacitance": {M: -1, L: -2, T: 4, I: 2},
	"resistance": {M: 1, L: 2, T: -3, I: -2}, "charge": {T: 1, I: 1},
}

func (d *document) readUnits() {
	d.dimensions, d.units = map[string]*dimension{"dimensionless": {}}, map[string]*unit{}
	if d.early {
		for name, known := range earlyDimensions {
			d.dimensions[name] = &known
		}
	}
	for _, e := range d.Root.SelectElements("Dimension") {
		exponent := func(name string) int { return d.exponent(e, name) }
		d.dimensions[d.Required(e, "name")] = &dimension{
			M: exponent("m"), L: exponent("l"), T: exponent("t"), I: exponent("i"), K: exponent("k"), N: exponent("n"), J: exponent("j"),
		}
	}
	for _, e := range d.Root.SelectElements("Unit") {
		symbol := d.Required(e, "symbol", "name")
		d.units[symbol] = &unit{lemsdoc.Unit{Name: symbol, Dimension: d.dimension(e), Scale: math.Pow10(d.exponent(e, "power"))}, d.NumberOr(e, "offset", 0)}
	}
}

func (d *document) exponent(e *etree.Element, attribute string) int {
	const largest = 99
	value := d.NumberOr(e, attribute, 0)
	if !neural.IsIndex(math.Abs(value), largest+1) {
		d.Fail(e, attribute, "%g is not a whole number from -%d to %[2]d", value, largest).Hintf("give a whole exponent")
		return 0
	}
	return int(value)
}

// dimension reads an element's attribute of that name. NineML 0.1 has no list of them, so there an unknown one is none.
func (d *document) dimension(e *etree.Element) dimension {
	if d.early && d.dimensions[neural.Attribute(e, "dimension")] == nil {
		return dimension{}
	}
	if found := neural.Named(d.File, e, "dimension", "Dimension", d.dimensions); found != nil {
		return *found
	}
	return dimension{}
}

// unit reads an element's units. It is nil after a fault.
func (d *document) unit(e *etree.Element) *unit {
	if neural.Attribute(e, "units") == "" {
		return pure
	}
	return neural.Named(d.File, e, "units", "Unit", d.units)
}
