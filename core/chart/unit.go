package chart

import (
	"math"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"lemshub/core/units"
)

// axisUnit is what 1 on an axis stands for.
type axisUnit struct {
	quantity, symbol string  // either may be empty
	size             float64 // in SI units
}

func (u axisUnit) label() string {
	if u.quantity == "" || u.symbol == "" {
		return u.quantity + u.symbol
	}
	return u.quantity + " (" + u.symbol + ")"
}

// unitOfSize finds a unit by its dimension and its size in SI units, or returns nil.
func unitOfSize(table *units.Table, d units.Dimension, size float64) *units.Unit {
	for _, u := range table.Units() {
		if u.Dimension == d && u.Offset == 0 && math.Abs(u.ToSI(1)/size-1) < 1e-9 {
			return u
		}
	}
	return nil
}

// scaledUnit words a Line's scale. Its own dimension need not be the variable's, so only its size counts.
func scaledUnit(table *units.Table, d units.Dimension, size float64) axisUnit {
	result := axisUnit{size: size}
	if !d.IsNone() {
		name, _ := table.Name(d)
		result.quantity = spaced(name)
	}
	unit := unitOfSize(table, d, size)
	if unit == nil {
		unit = unitBelow(table, d, math.Abs(size))
	}
	factor := size
	if unit != nil {
		factor, result.symbol = size/unit.ToSI(1), typeset(unit.Symbol)
	} else if !d.IsNone() {
		result.symbol = d.String()
	}
	if number := strconv.FormatFloat(factor, 'g', 6, 64); number != "1" {
		result.symbol = strings.TrimSpace("units of " + number + " " + result.symbol)
	}
	return result
}

// handyUnit suits values up to a peak.
func handyUnit(table *units.Table, d units.Dimension, peak float64) axisUnit {
	if unit := unitBelow(table, d, peak); unit != nil && peak > 0 {
		return scaledUnit(table, d, unit.ToSI(1))
	}
	return scaledUnit(table, d, 1)
}

// unitBelow returns the greatest decimal unit of a dimension that does not exceed a size, or else the least, or nil.
func unitBelow(table *units.Table, d units.Dimension, size float64) *units.Unit {
	var best *units.Unit
	for _, u := range table.Units() {
		if d.IsNone() || u.Dimension != d || u.Offset != 0 || u.Scale != 1 {
			continue
		}
		if best == nil || u.Power > best.Power && u.ToSI(1) <= size || u.Power < best.Power && best.ToSI(1) > size {
			best = u
		}
	}
	return best
}

// typeset writes a symbol such as uA_per_cm2 as it is printed.
func typeset(symbol string) string {
	printed := strings.NewReplacer("m2", "m²", "m3", "m³", "ohm", "Ω")
	words := strings.Split(symbol, "_")
	for i, word := range words {
		if rest, ok := strings.CutPrefix(word, "u"); ok && slices.Contains(strings.Fields("A C F M S V m m2 m3 mol s"), rest) {
			word = "µ" + rest
		}
		words[i] = printed.Replace(word)
	}
	return strings.NewReplacer(" per ", "/", "per ", "1/").Replace(strings.Join(words, " "))
}

// spaced parts the words of a name such as currentDensity or per_time.
func spaced(name string) string {
	var words strings.Builder
	for _, r := range strings.ReplaceAll(name, "_", " ") {
		if unicode.IsUpper(r) {
			words.WriteByte(' ')
		}
		words.WriteRune(unicode.ToLower(r))
	}
	return strings.TrimSpace(words.String())
}
