// Package mathml reads SBML's mathematics, as MathML or as the formulas of Level 1, into expression trees.
// Function definitions are expanded where they are called.
package mathml

import (
	"errors"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/beevik/etree"

	"lemshub/core/diag"
	"lemshub/core/expr"
	"lemshub/importers/internal/formula"
	"lemshub/importers/internal/job"
)

const (
	// maxNodes bounds what the mathematics of one model may expand to.
	maxNodes = 2_000_000
	// maxCalls bounds how deep function definitions may call each other.
	maxCalls = 200
	// avogadro is the value that SBML fixes.
	avogadro = 6.02214179e23
	symbols  = "http://www.sbml.org/sbml/symbols/"
)

// Scope is the model that a formula stands in. Its methods report their own faults.
type Scope interface {
	Pos(e *etree.Element) diag.Pos
	// Name returns the value of an id, which is used in an element.
	Name(id string, used *etree.Element) *expr.Expr
	// Function returns the definition of that id, or nil.
	Function(id string) *Function
	Time() *expr.Expr
	Delay(value, delay *expr.Expr) *expr.Expr
	RateOf(value *expr.Expr) *expr.Expr
}

// Function is a function definition.
type Function struct {
	Math  *etree.Element // nil if it has none
	Scope Scope
	// IsRateOf marks the stand-in that COPASI and libSBML write for rateOf before Level 3 Version 2.
	IsRateOf bool
}

// Reader reads the formulas of one model. After a fault, it goes on with NaN.
type Reader struct {
	Report *job.Report
	nodes  int
	calls  []*etree.Element // the definitions that are being expanded
	// outermost is the call that began the expansion.
	outermost diag.Pos
}

// frame is a scope, with the arguments of the function that is being expanded.
type frame struct {
	*Reader
	Scope
	arguments map[string]*expr.Expr
}

var unknown = expr.Num(math.NaN())

// Read returns the number or truth value in a math element, or nil if that is absent or empty.
func (r *Reader) Read(math *etree.Element, scope Scope) *expr.Expr {
	f := frame{Reader: r, Scope: scope}
	if content := f.content(math); content != nil {
		return f.read(content)
	}
	return nil
}

func (f frame) fail(at *etree.Element, hint, format string, args ...any) *expr.Expr {
	f.Report.Errorf(f.Pos(at), format, args...).Hintf("%s", hint)
	return unknown
}

// content returns the one expression in an element, or nil.
func (f frame) content(e *etree.Element) *etree.Element {
	if e == nil {
		return nil
	}
	children := e.ChildElements()
	if e.Tag == "semantics" {
		children = slices.DeleteFunc(children, func(c *etree.Element) bool { return strings.HasPrefix(c.Tag, "annotation") })
	}
	switch {
	case len(children) == 0 && strings.TrimSpace(e.Text()) != "":
		f.fail(e, "write it as MathML, with <ci>, <cn> and <apply>", "<%s> holds plain text", e.Tag)
		return nil
	case len(children) == 0:
		return nil
	case len(children) > 1:
		f.fail(children[1], "join them with an <apply>", "<%s> holds more than one expression", e.Tag)
	case children[0].Tag == "semantics":
		return f.content(children[0])
	}
	return children[0]
}

func (f frame) readContent(e *etree.Element) *expr.Expr {
	if content := f.content(e); content != nil {
		return f.read(content)
	}
	return f.fail(e, "put an expression in it", "<%s> is empty", e.Tag)
}

// spend counts a node, and reports whether the model is still within bounds.
func (f frame) spend(at *etree.Element) bool {
	if f.nodes++; f.nodes == maxNodes {
		pos := f.Pos(at)
		if len(f.calls) > 0 {
			pos = f.outermost
		}
		f.Report.Errorf(pos, "with its functions written out, the model's mathematics has more than the limit of %d terms", maxNodes).
			Hintf("give the repeated calls to assignment rules")
	}
	return f.nodes < maxNodes && !f.Report.Full()
}

func (f frame) read(e *etree.Element) *expr.Expr {
	if !f.spend(e) {
		return unknown
	}
	switch e.Tag {
	case "apply":
		return f.apply(e)
	case "ci":
		id := strings.TrimSpace(e.Text())
		if argument := f.arguments[id]; argument != nil {
			return argument
		}
		return f.Name(id, e)
	case "cn":
		return f.number(e)
	case "piecewise":
		return f.piecewise(e)
	case "semantics":
		return f.readContent(e)
	case "csymbol":
		switch csymbol(e) {
		case "time":
			return f.Time()
		case "avogadro":
			return expr.Num(avogadro)
		}
		return f.fail(e, "SBML has the values time and avogadro, and the functions delay and rateOf", "unknown value %q", csymbol(e))
	}
	if constant := constants[e.Tag]; constant != nil {
		return constant
	}
	return f.fail(e, "use the subset of MathML that SBML defines", "<%s> is not a value in SBML's MathML", e.Tag)
}

func csymbol(e *etree.Element) string {
	return strings.TrimPrefix(strings.TrimSpace(e.SelectAttrValue("definitionURL", "")), symbols)
}

// ParseNumber reads a number as XML Schema writes it. One that is too large is infinite.
func ParseNumber(text string) (value float64, ok bool) {
	value, err := strconv.ParseFloat(strings.TrimSpace(text), 64)
	return value, (err == nil || errors.Is(err, strconv.ErrRange)) && !strings.ContainsAny(text, "xX_")
}

func (f frame) number(e *etree.Element) *expr.Expr {
	parts := []string{""}
	for _, child := range e.Child {
		switch child := child.(type) {
		case *etree.CharData:
			parts[len(parts)-1] += strings.TrimSpace(child.Data)
		case *etree.Element:
			parts = append(parts, "")
		}
	}
	value, ok := ParseNumber(parts[0])
	switch kind := strings.TrimSpace(e.SelectAttrValue("type", "real")); {
	case strings.TrimSpace(e.SelectAttrValue("base", "10")) != "10":
		return f.fail(e, "write it in base 10", "SBML has no numbers in other bases")
	case kind == "e-notation" && len(parts) == 2:
		exponent, whole := ParseNumber(parts[1])
		// Read as one text, it is rounded once.
		if joined, plain := ParseNumber(parts[0] + "e" + parts[1]); plain {
			value = joined
		} else {
			value, ok = value*math.Pow(10, exponent), ok && whole
		}
	case kind == "rational" && len(parts) == 2:
		if denominator, valid := ParseNumber(parts[1]); ok && valid {
			return expr.New(expr.Div, expr.Num(value), expr.Num(denominator))
		}
		ok = false
	default:
		ok = ok && len(parts) == 1 && (kind == "real" || kind == "integer" || kind == "double")
	}
	if !ok {
		text := strings.Join(parts, " ")
		return f.fail(e, job.NumberHint(text, "write a real, integer, rational or e-notation number"), "%q is not a number of this type", text)
	}
	return expr.Num(value)
}

func (f frame) piecewise(e *etree.Element) *expr.Expr {
	var pieces, otherwise []*expr.Expr
	for _, child := range e.ChildElements() {
		switch parts := child.ChildElements(); {
		case child.Tag == "piece" && len(parts) == 2:
			pieces = append(pieces, f.read(parts[0]), f.read(parts[1]))
		case child.Tag == "otherwise" && otherwise == nil:
			otherwise = append(otherwise, f.readContent(child))
		default:
			return f.fail(child, "it holds each <piece> with a value and a test, and one <otherwise>", "this <%s> does not fit in a <piecewise>", child.Tag)
		}
	}
	return piecewise(append(pieces, otherwise...))
}

func (f frame) apply(e *etree.Element) *expr.Expr {
	children := e.ChildElements()
	if len(children) == 0 {
		return f.fail(e, "put an operator and its operands in it", "<apply> is empty")
	}
	head, name := children[0], children[0].Tag
	if name == "piecewise" && len(children) == 1 { // as some programs write it
		return f.read(head)
	}
	var operands []*expr.Expr
	qualifier := qualifiers[name]
	for _, child := range children[1:] {
		if child.Tag == qualifier.tag {
			qualifier.value = formula.Number(f.readContent(child))
		} else {
			operands = append(operands, f.read(child))
		}
	}
	switch {
	case name == "ci":
		return f.call(strings.TrimSpace(head.Text()), head, operands)
	case name == "csymbol":
		return f.applySymbol(head, operands)
	case qualifier.tag != "" && f.counted(head, name, len(operands), 1, 1):
		return qualifier.build(qualifier.value, formula.Number(operands[0]))
	case qualifier.tag != "":
		return unknown
	}
	o, known := operatorOf(name)
	if !known {
		return f.fail(head, "use the subset of MathML that SBML defines", "<%s> is not an operator in SBML's MathML", name)
	}
	return f.operate(o, name, head, operands)
}

func (f frame) operate(o operator, name string, at *etree.Element, operands []*expr.Expr) *expr.Expr {
	if !f.counted(at, name, len(operands), o.least, o.most) {
		return unknown
	}
	for i, operand := range operands {
		operands[i] = o.operand(operand)
	}
	return o.build(operands)
}

// counted checks the number of operands.
func (f frame) counted(at *etree.Element, name string, given, least, most int) bool {
	if given >= least && given <= most {
		return true
	}
	wanted := strconv.Itoa(least)
	if most == many {
		wanted += " or more"
	} else if most > least {
		wanted += " or " + strconv.Itoa(most)
	}
	f.fail(at, "give it "+wanted, "%s cannot take %d arguments", name, given)
	return false
}

func (f frame) applySymbol(head *etree.Element, operands []*expr.Expr) *expr.Expr {
	switch name := csymbol(head); {
	case name != "delay" && name != "rateOf":
		return f.fail(head, "SBML has the functions delay and rateOf; those of packages such as distrib are not supported", "unknown function %q", name)
	case name == "delay" && f.counted(head, name, len(operands), 2, 2):
		return f.Delay(formula.Number(operands[0]), formula.Number(operands[1]))
	case name == "rateOf" && f.counted(head, name, len(operands), 1, 1):
		return f.RateOf(formula.Number(operands[0]))
	}
	return unknown
}

func (f frame) call(id string, at *etree.Element, operands []*expr.Expr) *expr.Expr {
	function := f.Function(id)
	if function == nil {
		return f.fail(at, "add a <functionDefinition> with this id", "the function %q is not defined", id)
	}
	if len(f.calls) > 0 && f.Report.Failed() { // going on could find the same fault a million times
		return unknown
	}
	if function.IsRateOf && len(operands) == 1 {
		return f.RateOf(formula.Number(operands[0]))
	}
	inner := frame{f.Reader, function.Scope, make(map[string]*expr.Expr, len(operands))}
	lambda := inner.content(function.Math)
	var parts []*etree.Element
	if lambda != nil && lambda.Tag == "lambda" {
		parts = lambda.ChildElements()
	}
	count := slices.IndexFunc(parts, func(e *etree.Element) bool { return e.Tag != "bvar" })
	switch {
	case count < 0 || count != len(parts)-1:
		return f.fail(at, "give its definition a <lambda> with each <bvar> and then one expression", "the function %q has no body", id)
	case slices.Contains(f.calls, lambda):
		return f.fail(at, "SBML allows no recursion; write the result out", "the function %q calls itself", id)
	case len(f.calls) >= maxCalls:
		return f.fail(at, "join some of them", "functions call each other more than %d deep", maxCalls)
	case !f.counted(at, "the function "+strconv.Quote(id), len(operands), count, count):
		return unknown
	}
	for i, bvar := range parts[:count] {
		name := inner.content(bvar)
		if name == nil || name.Tag != "ci" {
			return inner.fail(bvar, "put a <ci> in it", "an argument of the function %q has no name", id)
		}
		inner.arguments[strings.TrimSpace(name.Text())] = operands[i]
	}
	if len(f.calls) == 0 {
		f.outermost = f.Pos(at)
	}
	f.calls = append(f.calls, lambda)
	value := inner.read(parts[count])
	f.calls = f.calls[:len(f.calls)-1]
	return value
}
