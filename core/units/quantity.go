package units

import (
	"fmt"
	"math"
	"strconv"
	"strings"
	"unicode"

	"lemshub/core/diag"
)

// Problem is a fault at a byte offset in a quantity's text.
type Problem struct {
	Offset int
	Text   string
	Hint   string
}

func (p *Problem) Error() string { return p.Text }

// Split parts a quantity into its number and its unit's symbol, without white space. Either may be empty.
func Split(text string) (number, symbol string) {
	text = strings.TrimSpace(text)
	end := numberLength(text)
	return text[:end], strings.TrimSpace(text[end:])
}

func numberLength(text string) int {
	start := skipSign(text, 0)
	end := skipDigits(text, start)
	digits := end - start
	if end < len(text) && text[end] == '.' {
		end = skipDigits(text, end+1)
		digits = end - start - 1
	}
	if digits == 0 {
		for _, word := range [...]string{"NaN", "Infinity"} {
			if strings.HasPrefix(text[start:], word) {
				return start + len(word)
			}
		}
		return 0
	}
	// An e that no digit follows starts the symbol, as in 2e for two elementary charges.
	if end < len(text) && (text[end] == 'e' || text[end] == 'E') {
		exponent := skipSign(text, end+1)
		if stop := skipDigits(text, exponent); stop > exponent {
			return stop
		}
	}
	return end
}

func skipSign(text string, at int) int {
	if at < len(text) && (text[at] == '+' || text[at] == '-') {
		return at + 1
	}
	return at
}

func skipDigits(text string, at int) int {
	for at < len(text) && text[at] >= '0' && text[at] <= '9' {
		at++
	}
	return at
}

// Parse reads a number with or without a unit, and gives it in SI units. If want is not nil, the quantity must
// have that dimension; a bare number, even 0, has none.
func (t *Table) Parse(text string, want *Dimension) (float64, Dimension, *Problem) {
	number, symbol := Split(text)
	value, err := strconv.ParseFloat(number, 64)
	unit := &pureNumber
	if symbol != "" {
		unit = t.Unit(symbol)
	}
	if err != nil || unit == nil || want != nil && unit.Dimension != *want {
		return 0, Dimension{}, t.explain(text, want)
	}
	converted := unit.ToSI(value)
	if math.IsInf(converted, 0) && !math.IsInf(value, 0) {
		return 0, Dimension{}, tooLarge(text)
	}
	return converted, unit.Dimension, nil
}

var pureNumber = Unit{Scale: 1}

func tooLarge(text string) *Problem {
	return &Problem{Text: fmt.Sprintf("%q is too large", text), Hint: "use a value below 1.8e308"}
}

// explain says why Parse refuses a text.
func (t *Table) explain(text string, want *Dimension) *Problem {
	number, symbol := Split(text)
	at := len(strings.TrimRightFunc(text, unicode.IsSpace)) - len(symbol)
	fitting := t.symbols(want)
	mend := "write a plain number"
	if want == nil {
		mend = "write a number, with a unit if it has one"
	} else if !want.IsNone() && len(fitting) == 0 {
		mend = "define a <Unit> of " + t.Describe(*want) + " and write it after the number"
	} else if !want.IsNone() {
		mend = "write a number with a unit of " + t.Describe(*want) + ": " + strings.Join(fitting, ", ")
	}
	_, err := strconv.ParseFloat(number, 64)
	switch {
	case number == "" || err != nil && strings.HasSuffix(number, "NaN"):
		return &Problem{Text: fmt.Sprintf("%q does not start with a number", text), Hint: mend}
	case err != nil:
		return tooLarge(text)
	case strings.HasPrefix(symbol, ",") && skipDigits(symbol, 1) > 1:
		return &Problem{Offset: at, Text: fmt.Sprintf("%q has a comma in its number", text), Hint: "write a decimal point, and no separator of thousands"}
	case symbol == "":
		return &Problem{Text: fmt.Sprintf("%q has no unit, so its dimension is none, but %s is needed", text, t.Describe(*want)), Hint: mend}
	case t.Unit(symbol) == nil:
		hint := diag.Suggest(symbol, fitting, "")
		if !strings.HasSuffix(hint, "?") {
			hint = mend
		}
		return &Problem{Offset: at, Text: fmt.Sprintf("unknown unit %q", symbol), Hint: hint}
	}
	found := t.Describe(t.Unit(symbol).Dimension)
	return &Problem{Offset: at, Text: fmt.Sprintf("%q has dimension %s, but %s is needed", text, found, t.Describe(*want)), Hint: mend}
}

// symbols lists the units of a dimension, or all if it is nil.
func (t *Table) symbols(d *Dimension) []string {
	var symbols []string
	for _, unit := range t.units {
		if d == nil || unit.Dimension == *d {
			symbols = append(symbols, unit.Symbol)
		}
	}
	return symbols
}
