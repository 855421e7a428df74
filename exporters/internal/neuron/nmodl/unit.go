package nmodl

import (
	"math"
	"strconv"
	"strings"

	"lemshub/core/units"
)

// Unit is what a variable is measured in: 10^Power of the SI unit of its dimension.
type Unit struct {
	Power     int
	text      string
	dimension units.Dimension
	unknown   bool
}

// The dimensions that NEURON has variables of.
var (
	Voltage        = units.Dimension{M: 1, L: 2, T: -3, I: -1}
	Charging       = units.Dimension{I: 1}
	CurrentDensity = units.Dimension{L: -2, I: 1}
	Conductance    = Charging.Over(Voltage)
	Capacitance    = Conductance.Times(units.Time)
	Concentration  = units.Dimension{L: -3, N: 1}
	Temperature    = units.Dimension{K: 1}
	Area           = units.Dimension{L: 2}
)

// Units outside the rule of UnitOf.
var (
	// Unknown is for a variable of unknown dimension, which stays in SI units.
	Unknown            = Unit{unknown: true}
	SquareMicrometres  = Unit{Power: -12, text: "um2", dimension: Area}
	DegreesCelsiusStep = Unit{text: "degC", dimension: Temperature}
)

var customary = map[units.Dimension]Unit{
	Conductance:            {Power: -6, text: "uS"},
	Capacitance:            {Power: -9, text: "nF"},
	Voltage.Over(Charging): {Power: 6, text: "megohm"},
	CurrentDensity:         {Power: 1, text: "mA/cm2"},
	Conductance.Over(Area): {Power: 4, text: "S/cm2"},
	Capacitance.Over(Area): {Power: -2, text: "uF/cm2"},
	{L: 1, T: -1}:          {Power: -2, text: "cm/s"},
}

// UnitOf gives NEURON's customary unit for a dimension, or else the one made of mV, nA, ms, mM, cm and K.
func UnitOf(d units.Dimension) Unit {
	unit, ok := customary[d]
	unit.dimension = d
	if ok {
		return unit
	}
	var above, below []string
	for _, base := range []struct {
		symbol          string
		power, exponent int
	}{
		{"mV", -3, d.M}, {"nA", -9, d.I + d.M}, {"mM", 0, d.N}, {"cm", -2, d.L - 2*d.M + 3*d.N},
		{"ms", -3, d.T + 3*d.M}, {"K", 0, d.K}, {"candela", 0, d.J},
	} {
		unit.Power += base.power * base.exponent
		side, n := &above, base.exponent
		if n < 0 {
			side, n = &below, -n
		}
		for ; n > 0; n -= 9 { // an exponent has one digit
			*side = append(*side, base.symbol+strings.TrimPrefix(strconv.Itoa(min(n, 9)), "1"))
		}
	}
	unit.text = strings.Join(above, "-")
	if below != nil {
		unit.text += "/" + strings.Join(below, "-")
	}
	return unit
}

// String gives the unit as NMODL spells it, without parentheses; it is empty for a pure number.
func (u Unit) String() string { return u.text }

// perTime is the unit of a derivative, as NEURON takes it.
func (u Unit) perTime() Unit {
	return Unit{Power: u.Power + 3, dimension: u.dimension.Over(units.Time), unknown: u.unknown}
}

// FromSI converts a value to the unit.
func (u Unit) FromSI(x float64) float64 { return shift(x, -u.Power) }

// shift multiplies by a power of ten. It moves the decimal point, and drops the last-place error that the
// conversion to SI has left, so that 1.1mV comes out as 1.1 again.
func shift(x float64, power int) float64 {
	if x == 0 || math.IsInf(x, 0) || math.IsNaN(x) {
		return x
	}
	text := strconv.FormatFloat(x, 'e', -1, 64)
	short := strconv.FormatFloat(x, 'e', 11, 64)
	if rounded, _ := strconv.ParseFloat(short, 64); math.Abs(rounded-x) <= 3e-16*math.Abs(x) {
		text = short
	}
	mantissa, exponent, _ := strings.Cut(text, "e")
	n, _ := strconv.Atoi(exponent)
	x, _ = strconv.ParseFloat(mantissa+"e"+strconv.Itoa(n+power), 64) // out of range gives an infinity, rightly
	return x
}

// NeedsSetting reports whether a parameter must be set after the mechanism is made. The translator rounds a
// default to six digits.
func (v *Var) NeedsSetting() bool {
	x := v.Unit.FromSI(v.Value)
	rounded, _ := strconv.ParseFloat(strconv.FormatFloat(x, 'g', 6, 64), 64)
	return v.Class == Parameter && (v.Setting || rounded != x || math.IsInf(x, 0))
}
