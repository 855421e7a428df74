package lemsdoc

import (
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
	{M: 1, L: 2, T: -3, I: -1}: "voltage",
}

// unitTable is what a document has declared so far.
type unitTable struct {
	dimensions map[units.Dimension]string
	symbols    map[Unit]string
	names      *Names
}

func newUnitTable() unitTable {
	return unitTable{map[units.Dimension]string{{}: units.None}, map[Unit]string{}, newNames(Second.Name)}
}

// dimension declares a dimension, and returns its name.
func (d *Document) dimension(dimension units.Dimension) string {
	name := d.table.dimensions[dimension]
	if name != "" {
		return name
	}
	var above, below []string
	e := element("Dimension", "name", "-")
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

// symbol declares a unit, and returns its symbol.
func (d *Document) symbol(unit Unit) string {
	symbol := d.table.symbols[unit]
	if symbol != "" {
		return symbol
	}
	if symbol = unit.Name; unit != Second {
		symbol = d.table.names.Claim(symbol)
	}
	e := element("Unit", "symbol", symbol, "dimension", d.dimension(unit.Dimension), "power", "0")
	if unit.Scale != 1 {
		e.CreateAttr("scale", number(unit.Scale))
	}
	d.table.symbols[unit] = symbol
	d.units = append(d.units, e)
	return symbol
}

// quantity writes a number of a unit, which is nil for a pure number.
func (d *Document) quantity(value float64, unit *Unit) string {
	if unit == nil {
		return number(value)
	}
	return number(value) + " " + d.symbol(*unit)
}
