package lemsdoc

import (
	"math"
	"strconv"
	"strings"

	"lemshub/core/units"
)

// Unit is a multiple of an SI unit. Name is the source's word for it.
type Unit struct {
	Name      string
	Dimension units.Dimension
	Scale     float64
}

// Second is the unit of LEMS's time.
var Second = Unit{"s", units.Time, 1}

// dimensionNames are those of the NeuroML types, so that an import can be included beside them.
var dimensionNames = map[units.Dimension]string{
	{T: 1}: "time", {T: -1}: "per_time", {L: 1}: "length", {L: 2}: "area", {L: 3}: "volume",
	{N: 1}: "substance", {N: 1, L: -3}: "concentration", {I: 1}: "current", {K: 1}: "temperature",
	{M: 1, L: 2, T: -3, I: -1}: "voltage", {M: -1, L: -2, T: 4, I: 2}: "capacitance",
	{M: -1, L: -2, T: 3, I: 2}: "conductance", {M: 1, L: 2, T: -3, I: -2}: "resistance",
}

// unitTable is what a document has declared so far.
type unitTable struct {
	dimensions map[units.Dimension]string
	symbols    map[Unit]string
	names      *Names
}

func newUnitTable() unitTable {
	return unitTable{map[units.Dimension]string{{}: units.None}, map[Unit]string{}, NewNames(Second.Name)}
}

// Dimension declares a dimension, and returns its name.
func (d *Document) Dimension(dimension units.Dimension) string {
	name := d.table.dimensions[dimension]
	if name != "" {
		return name
	}
	var above, below []string
	e := Element("Dimension", "name", "-")
	for i, exponent := range dimension.Exponents() {
		if exponent == 0 {
			continue
		}
		e.CreateAttr("mltiknj"[i:i+1], strconv.Itoa(exponent))
		word := [...]string{"mass", "length", "time", "current", "temperature", "substance", "intensity"}[i]
		if size := max(exponent, -exponent); size > 1 {
			word += strconv.Itoa(size)
		}
		if exponent > 0 {
			above = append(above, word)
		} else {
			below = append(below, "per_"+word)
		}
	}
	if name = dimensionNames[dimension]; name == "" {
		name = strings.Join(append(above, below...), "_")
	}
	e.CreateAttr("name", name)
	d.table.dimensions[dimension] = name
	d.dimensions = append(d.dimensions, e)
	return name
}

// Symbol declares a unit, and returns its symbol.
func (d *Document) Symbol(unit Unit) string {
	symbol := d.table.symbols[unit]
	if symbol != "" {
		return symbol
	}
	if symbol = unit.Name; unit != Second {
		symbol = d.table.names.Claim(symbol)
	}
	e := Element("Unit", "symbol", symbol, "dimension", d.Dimension(unit.Dimension), "power", "0")
	if power := int(math.Round(math.Log10(unit.Scale))); unit.Scale == math.Pow10(power) {
		e.CreateAttr("power", strconv.Itoa(power)) // as the NeuroML types write it, so that the two agree
	} else {
		e.CreateAttr("scale", Number(unit.Scale))
	}
	d.table.symbols[unit] = symbol
	d.units = append(d.units, e)
	return symbol
}

// SI returns the SI unit of a dimension, which is nil for a pure number.
func (d *Document) SI(dimension units.Dimension) *Unit {
	switch dimension {
	case units.Dimension{}:
		return nil
	case units.Time:
		return &Second
	}
	return &Unit{"SI_" + d.Dimension(dimension), dimension, 1}
}

// Amount writes a number of a unit, which is nil for a pure number.
func (d *Document) Amount(value float64, unit *Unit) string {
	if unit == nil {
		return Number(value)
	}
	return Number(value) + " " + d.Symbol(*unit)
}
