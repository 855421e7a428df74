package units

import (
	"math"
	"slices"
	"strconv"
)

// None names the dimension of a pure number, which every table knows.
const None = "none"

// Unit is a symbol for a multiple of an SI unit.
type Unit struct {
	Symbol        string
	DimensionName string
	Dimension     Dimension
	Power         int // of ten
	Scale         float64
	Offset        float64
}

// ToSI converts a number of this unit. The order of the arithmetic is jLEMS's: its rounding decides ties such as
// t .geq. delay.
func (u *Unit) ToSI(number float64) float64 {
	return float64(float64((number+u.Offset)*u.Scale) * powerOfTen(u.Power))
}

// powerOfTen is the nearest number to 10^n. math.Pow10 gives that only where 10^|n| is exact.
func powerOfTen(n int) float64 {
	const largestExact = 22
	if n >= -largestExact && n <= largestExact {
		return math.Pow10(n)
	}
	nearest, _ := strconv.ParseFloat("1e"+strconv.Itoa(n), 64) // beyond the range, it gives 0 or infinity
	return nearest
}

// Table is a model's named dimensions and units. The zero Table is empty and ready to use.
type Table struct {
	names      []string
	dimensions map[string]Dimension
	units      []*Unit
	bySymbol   map[string]*Unit
}

// AddDimension names a dimension. It fails if the name already means another.
func (t *Table) AddDimension(name string, d Dimension) bool {
	if earlier, known := t.Dimension(name); known {
		return earlier == d
	}
	if t.dimensions == nil {
		t.dimensions = map[string]Dimension{}
	}
	t.names, t.dimensions[name] = append(t.names, name), d
	return true
}

// AddUnit defines a unit. It fails if the symbol already means another.
func (t *Table) AddUnit(u Unit) bool {
	if earlier := t.Unit(u.Symbol); earlier != nil {
		return earlier.Dimension == u.Dimension && earlier.ToSI(0) == u.ToSI(0) && earlier.ToSI(1) == u.ToSI(1)
	}
	if t.bySymbol == nil {
		t.bySymbol = map[string]*Unit{}
	}
	t.units, t.bySymbol[u.Symbol] = append(t.units, &u), &u
	return true
}

// Dimension looks a name up.
func (t *Table) Dimension(name string) (d Dimension, known bool) {
	d, known = t.dimensions[name]
	return d, known || name == None
}

// Unit looks a symbol up, and returns nil if it is unknown.
func (t *Table) Unit(symbol string) *Unit { return t.bySymbol[symbol] }

// DimensionNames lists the names that were added, in that order.
func (t *Table) DimensionNames() []string { return slices.Clone(t.names) }

// Units lists the units in the order in which they were added.
func (t *Table) Units() []*Unit { return slices.Clone(t.units) }

// Name returns the first name that was given to a dimension.
func (t *Table) Name(d Dimension) (name string, named bool) {
	if d.IsNone() {
		return None, true
	}
	for _, name := range t.names {
		if t.dimensions[name] == d {
			return name, true
		}
	}
	return "", false
}

// Describe words a dimension for a message: by its name, as a named one per or times time, or in SI base units.
func (t *Table) Describe(d Dimension) string {
	if name, named := t.Name(d); named {
		return name
	}
	if name, named := t.Name(d.Times(Time)); named && name != None {
		return name + " per time"
	}
	if name, named := t.Name(d.Over(Time)); named && name != None {
		return name + " times time"
	}
	return d.String()
}
