package sweep

import (
	"strconv"
	"strings"

	"lemshub/core/flat"
	"lemshub/core/units"
)

// Unit spells a variable's SI unit as Modelica does, such as S.m-2. It is "1" for a pure number, and empty if the
// dimension is not known.
func Unit(v *flat.Var) string {
	if v.AnyDimension {
		return ""
	}
	best := factors(v.Dimension)
	for _, named := range []struct {
		symbol string
		units.Dimension
	}{
		{"V", units.Dimension{M: 1, L: 2, T: -3, I: -1}}, {"S", units.Dimension{M: -1, L: -2, T: 3, I: 2}},
		{"F", units.Dimension{M: -1, L: -2, T: 4, I: 2}}, {"Ohm", units.Dimension{M: 1, L: 2, T: -3, I: -2}},
		{"J", units.Dimension{M: 1, L: 2, T: -2}}, {"C", units.Dimension{T: 1, I: 1}},
	} {
		if spelt := append([]string{named.symbol}, factors(v.Dimension.Over(named.Dimension))...); len(spelt) < len(best) {
			best = spelt
		}
	}
	if best == nil {
		return "1"
	}
	return strings.Join(best, ".")
}

// factors lists the base units of a dimension, those with positive powers first.
func factors(d units.Dimension) []string {
	var above, below []string
	for i, power := range d.Exponents() {
		switch symbol := [...]string{"kg", "m", "s", "A", "K", "mol", "cd"}[i]; {
		case power == 1:
			above = append(above, symbol)
		case power > 0:
			above = append(above, symbol+strconv.Itoa(power))
		case power < 0:
			below = append(below, symbol+strconv.Itoa(power))
		}
	}
	return append(above, below...)
}
