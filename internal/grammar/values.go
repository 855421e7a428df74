package grammar

import (
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"sync"

	"lemshub/core/diag"
	"lemshub/core/units"
)

// kind is a set of values that an attribute may have.
type kind struct {
	admits func(value string) bool
	what   string   // completes "it must be ..."
	words  []string // all of its values, if they are few
	units  []string // of a quantity; empty for a pure number and nil for what is no quantity
	link   bool     // it names a file
}

const anyUnit = "*"

func builtinKinds() map[string]*kind {
	wholeNumber := matches(`\+?\d+|-0+`)
	realNumber := matches(`[+-]?(\d+\.?\d*|\.\d+)([eE][+-]?\d+)?|-?INF|NaN`)
	number := func(what string, form func(string) bool, within func(float64) bool) *kind {
		return &kind{what: what, admits: func(value string) bool {
			value = strings.Trim(value, " \t\r\n")
			x, _ := strconv.ParseFloat(value, 64)
			return form(value) && within(x)
		}}
	}
	always := func(float64) bool { return true }
	return map[string]*kind{
		"text":     {admits: func(string) bool { return true }},
		"link":     {admits: func(string) bool { return true }, link: true},
		"integer":  number("a whole number", matches(`[+-]?\d+`), always),
		"number":   number("a plain number", realNumber, always),
		"positive": number("a plain number above 0", realNumber, func(x float64) bool { return x > 0 }),
		"fraction": number("a number from 0 to 1", realNumber, func(x float64) bool { return x >= 0 && x <= 1 }),
		"switch":   number("0 or 1", realNumber, func(x float64) bool { return x == 0 || x == 1 }),
		"index":    number("a whole number from 0", wholeNumber, always),
		"count":    number("a whole number from 1", wholeNumber, func(x float64) bool { return x >= 1 }),
	}
}

// matches compiles its pattern at the first use, since an import checks no values.
func matches(pattern string) func(string) bool {
	form := sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile("^(" + pattern + ")$") })
	return func(value string) bool { return form().MatchString(value) }
}

func newKind(form string, words []string) *kind {
	switch form {
	case "pattern":
		return &kind{admits: matches(words[0]), what: strings.Join(words[1:], " ")}
	case "words":
		words = strings.Split(strings.ReplaceAll(strings.Join(words, " "), " |", "|"), "|")
		return &kind{admits: func(value string) bool { return slices.Contains(words, value) }, what: alternatives(words), words: words}
	}
	const number = `-?\d*(\.\d+)?([eE]-?\d+)?`
	switch {
	case len(words) == 0:
		return &kind{admits: matches(number), what: "a plain number", units: []string{}}
	case words[0] == anyUnit:
		return &kind{admits: matches(number + `\s*\w*`), what: "a number, with a unit if it has one", units: words}
	}
	return &kind{admits: matches(number + `\s*(` + strings.Join(words, "|") + ")"), what: "a number in " + alternatives(words), units: words}
}

func alternatives(words []string) string {
	last := len(words) - 1
	if last == 0 {
		return words[0]
	}
	return strings.Join(words[:last], ", ") + " or " + words[last]
}

func hasDecimalComma(value string) bool {
	number, rest := units.Split(value)
	return number != "" && len(rest) > 1 && rest[0] == ',' && rest[1] >= '0' && rest[1] <= '9'
}

// explain says why a value is not of the kind, and where in it.
func (k *kind) explain(value string, table *units.Table) *units.Problem {
	problem := &units.Problem{Text: fmt.Sprintf("%q is not allowed", value), Hint: "it must be " + k.what}
	switch {
	case k.admits(strings.TrimSpace(value)):
		problem.Text, problem.Hint = fmt.Sprintf("NeuroML allows no space around %q", value), "remove the space"
	case hasDecimalComma(value):
		problem.Text, problem.Hint = fmt.Sprintf("%q has a comma in its number", value), "write a decimal point, and no separator of thousands"
	case k.words != nil:
		if hint := diag.Suggest(value, k.words, ""); strings.HasSuffix(hint, "?") {
			problem.Hint = hint
		}
	case k.units != nil:
		return k.explainQuantity(value, table)
	}
	return problem
}

func (k *kind) explainQuantity(value string, table *units.Table) *units.Problem {
	want := &units.Dimension{}
	if slices.Contains(k.units, anyUnit) {
		want = nil
	} else if len(k.units) > 0 {
		want = &table.Unit(k.units[0]).Dimension
	}
	_, _, problem := table.Parse(value, want)
	_, symbol := units.Split(value)
	switch {
	case problem != nil && !strings.HasSuffix(problem.Hint, "?"):
		problem.Hint = "it must be " + k.what
	case problem != nil:
	case !k.admits("1" + symbol):
		problem = &units.Problem{Offset: strings.LastIndex(value, symbol), Text: fmt.Sprintf("NeuroML does not allow the unit %q here", symbol), Hint: "it must be " + k.what}
	default:
		problem = &units.Problem{Text: fmt.Sprintf("NeuroML does not allow the number in %q to be written so", value), Hint: "write no + sign, and a digit after a decimal point"}
	}
	return problem
}
