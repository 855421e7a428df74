package lems

import (
	"maps"
	"math"
	"slices"
	"unicode"
	"unicode/utf8"

	"lemshub/core/diag"
	"lemshub/core/expr"
	"lemshub/core/units"
	"lemshub/core/xmlread"
)

// inferred is what is known of an expression's dimension.
type inferred struct {
	units.Dimension
	// free is set where any dimension fits: for the literal 0, for dimension="*", and after a fault.
	free bool
}

var anyDimension = inferred{free: true}

func dimensionOf(q *Quantity) inferred { return inferred{q.Dimension, q.AnyDimension} }

func (d inferred) conflicts(other inferred) bool {
	return !d.free && !other.free && d.Dimension != other.Dimension
}

// formula checks one expression, which stands in an attribute of an element.
type formula struct {
	*loader
	scope     map[string]*Quantity
	note      func(gravity, *diag.Message)
	gravity   gravity    // of a fault inside the expression
	expr      *expr.Expr // nil if it did not parse
	element   diag.Pos
	attribute string
}

// dimension checks the expression's names and its inner consistency, and returns its dimension.
func (f formula) dimension() inferred {
	if f.expr == nil {
		return anyDimension
	}
	return f.infer(f.expr)
}

func (f formula) describe(d inferred) string { return f.model.Units.Describe(d.Dimension) }

// define compares the expression's dimension with the one that is declared for it, or supplies that.
func (f formula) define(q *Quantity, found inferred, g gravity) {
	if q.dimensionName == "" && q.AnyDimension && !found.free {
		q.Dimension, q.AnyDimension = found.Dimension, false
	}
	if declared := dimensionOf(q); found.conflicts(declared) {
		f.note(g, diag.Errorf(f.pos(nil), "dimension mismatch: %s is %s, but this value is %s", q.Name, f.describe(declared), f.describe(found)).
			Hintf("%s", f.mend(found, declared)))
	}
}

// mend says what factor an expression lacks.
func (f formula) mend(found, wanted inferred) string {
	lacking := wanted.Over(found.Dimension)
	if _, named := f.model.Units.Name(lacking); !named {
		if name, named := f.model.Units.Name(found.Over(wanted.Dimension)); named {
			return "divide it by a quantity of dimension " + name + ", or correct the declarations"
		}
	}
	return "multiply it by a quantity of dimension " + f.model.Units.Describe(lacking) + ", or correct the declarations"
}

func (f formula) infer(e *expr.Expr) inferred {
	switch e.Op {
	case expr.Number:
		return inferred{free: e.Value == 0}
	case expr.Name:
		return f.name(e)
	case expr.Neg:
		return f.infer(e.Args[0])
	case expr.Call:
		return f.call(e)
	case expr.Pow:
		return f.power(e)
	}
	left, right := f.infer(e.Args[0]), f.infer(e.Args[1])
	switch {
	case e.Op == expr.Mul:
		return inferred{left.Times(right.Dimension), left.free || right.free}
	case e.Op == expr.Div:
		return inferred{left.Over(right.Dimension), left.free || right.free}
	case left.conflicts(right):
		return f.mismatch(e, left, right)
	case e.Op.IsTruth():
		return anyDimension
	case left.free:
		return right
	}
	return left
}

func (f formula) name(e *expr.Expr) inferred {
	if q := f.scope[e.Name]; q != nil {
		return dimensionOf(q)
	}
	known := func() []string { return slices.Sorted(maps.Keys(f.scope)) }
	f.note(f.gravity, diag.Errorf(f.pos(e), "unknown name %q", e.Name).
		Hintf("%s", f.suggest(e.Name, known, "declare it as a Parameter, Constant, Requirement or variable")))
	return anyDimension
}

func (f formula) mismatch(e *expr.Expr, left, right inferred) inferred {
	verb := "compared with"
	if e.Op == expr.Add {
		verb = "added to"
	} else if e.Op == expr.Sub {
		verb = "subtracted from"
	}
	at := e.Args[1]
	if firstWord(at) == nil {
		at = e.Args[0]
	}
	f.note(f.gravity, diag.Errorf(f.pos(at), "dimension mismatch: %s (%s) is %s %s (%s)",
		brief(e.Args[1]), f.describe(right), verb, brief(e.Args[0]), f.describe(left)).
		Hintf("both need the same dimension; a number with a unit goes in a Constant"))
	return anyDimension
}

func brief(e *expr.Expr) string {
	const longest = 60
	text := []rune(e.String())
	if len(text) > longest {
		return string(text[:longest]) + "..."
	}
	return string(text)
}

// call lets through the functions whose result does not depend on the unit of their argument.
func (f formula) call(e *expr.Expr) inferred {
	argument := f.infer(e.Args[0])
	root, whole := argument.Pow(0.5)
	switch {
	case e.Name == "abs", e.Name == expr.Random:
		return argument
	case e.Name == "sqrt" && (whole || argument.free):
		return inferred{root, argument.free}
	case e.Name != "H" && argument.conflicts(inferred{}):
		f.note(f.gravity, diag.Errorf(f.pos(e), "dimension mismatch: the argument of %s is %s, but must have dimension none", e.Name, f.describe(argument)).
			Hintf("divide it by a Constant of dimension %s", f.describe(argument)))
		return anyDimension
	}
	return inferred{}
}

func (f formula) power(e *expr.Expr) inferred {
	base, exponent := f.infer(e.Args[0]), f.infer(e.Args[1])
	if exponent.conflicts(inferred{}) {
		g := f.gravity
		if g == fatalIfRun {
			g = advisory // the core types of 2014 have q10^(temperature / 10), and models have copied that
		}
		f.note(g, diag.Errorf(f.pos(e.Args[1]), "dimension mismatch: an exponent is %s, but must have dimension none", f.describe(exponent)).
			Hintf("divide it by a Constant of dimension %s", f.describe(exponent)))
		return anyDimension
	}
	if base.free || base.IsNone() {
		return base
	}
	result, whole := base.Pow(e.Args[1].Eval(func(*expr.Expr) float64 { return math.NaN() }, nil))
	if !whole {
		f.note(f.gravity, diag.Errorf(f.pos(e), "dimension mismatch: %s is %s, so its exponent must be a whole number that is written out", brief(e.Args[0]), f.describe(base)).
			Hintf("divide the base by a Constant of dimension %s, which leaves dimension none", f.describe(base)))
		return anyDimension
	}
	return inferred{Dimension: result}
}

func isWord(e *expr.Expr) bool { return e.Op == expr.Name || e.Op == expr.Call }

// firstWord returns the first name or function in e, or nil.
func firstWord(e *expr.Expr) (first *expr.Expr) {
	e.Walk(func(node *expr.Expr) {
		if first == nil && isWord(node) {
			first = node
		}
	})
	return first
}

// pos returns the position of the first word in a part of the expression, or of the whole for nil. Nodes keep no
// positions, but a walk meets the words in the order of the text.
func (f formula) pos(part *expr.Expr) diag.Pos {
	var word *expr.Expr
	if part != nil {
		word = firstWord(part)
	}
	if word == nil {
		return xmlread.ValuePos(f.element, f.attribute, 0)
	}
	earlier, passed := 0, false
	f.expr.Walk(func(node *expr.Expr) {
		if passed = passed || node == word; !passed && isWord(node) && node.Name == word.Name {
			earlier++
		}
	})
	text, _ := xmlread.Attribute(f.element, f.attribute)
	return xmlread.ValuePos(f.element, f.attribute, wordOffset(text, word.Name, earlier))
}

// wordOffset finds a whole word, after skipping some of its occurrences.
func wordOffset(text, word string, skip int) int {
	inWord := func(r rune) bool { return r == '_' || unicode.IsLetter(r) || unicode.IsDigit(r) }
	start := 0
	for i, r := range text + " " {
		if inWord(r) {
			continue
		}
		if text[start:i] == word {
			if skip--; skip < 0 {
				return start
			}
		}
		start = min(i+utf8.RuneLen(r), len(text))
	}
	return 0
}
