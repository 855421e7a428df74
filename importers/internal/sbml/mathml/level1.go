package mathml

import (
	"regexp"
	"strings"

	"github.com/beevik/etree"

	"lemshub/core/expr"
	"lemshub/core/xmlread"
	"lemshub/importers/internal/formula"
)

// maxNesting bounds the brackets and signs within a formula.
const maxNesting = 1000

var token = regexp.MustCompile(`^(?:(?:\d+\.?\d*|\.\d+)(?:[eE][+-]?\d+)?|\w+|.)`)

// level1Operators are the functions that Level 1 names otherwise than MathML does.
var level1Operators = map[string]operator{
	"log": {1, 1, formula.Number, func(x []*expr.Expr) *expr.Expr { return expr.Apply("ln", x[0]) }},
	"sqr": {1, 1, formula.Number, func(x []*expr.Expr) *expr.Expr { return expr.New(expr.Pow, x[0], expr.Num(2)) }},
	"pow": operators["power"],
	// This one is libSBML's, which writes it when it converts from a later level.
	"piecewise": {1, many, formula.Number, piecewise},
}

// levels has the binary operators, loosest first. All group from the left, and a sign binds tighter than any.
var levels = []map[string]expr.Op{{"+": expr.Add, "-": expr.Sub}, {"*": expr.Mul, "/": expr.Div}, {"^": expr.Pow}}

type formulaParser struct {
	frame
	holder  *etree.Element
	defined func(id string) bool
	text    string
	at      int    // where next starts
	next    string // empty at the end
	nesting int
	failed  bool
}

// ReadFormula returns the value of an element's formula attribute, or nil if it has none. Names such as pi have
// their usual meaning unless the model has defined them.
func (r *Reader) ReadFormula(holder *etree.Element, scope Scope, defined func(id string) bool) *expr.Expr {
	p := &formulaParser{frame: frame{Reader: r, Scope: scope}, holder: holder, defined: defined, text: holder.SelectAttrValue("formula", "")}
	if p.advance(); p.next == "" {
		return nil
	}
	value := p.binary(0)
	if p.next != "" {
		return p.expected("an operator")
	}
	return value
}

func (p *formulaParser) advance() (passed string) {
	passed = p.next
	rest := strings.TrimSpace(p.text[p.at+len(passed):])
	p.at += len(passed) + strings.Index(p.text[p.at+len(passed):], rest)
	p.next = token.FindString(rest)
	return passed
}

func (p *formulaParser) accept(text string) bool {
	found := p.next == text
	if found {
		p.advance()
	}
	return found
}

// stop reports the first fault, and skips the rest of the formula.
func (p *formulaParser) stop(at int, hint, format string, args ...any) *expr.Expr {
	if !p.failed {
		p.Report.Errorf(xmlread.ValuePos(p.Pos(p.holder), "formula", at), format, args...).Hintf("%s", hint)
	}
	p.failed, p.at, p.next = true, len(p.text), ""
	return unknown
}

func (p *formulaParser) expected(what string) *expr.Expr {
	return p.stop(p.at, "a formula has numbers, names, + - * / ^, brackets and functions", "the formula needs %s here", what)
}

func (p *formulaParser) binary(level int) *expr.Expr {
	if level == len(levels) {
		return p.operand()
	}
	left := p.binary(level + 1)
	for {
		op, found := levels[level][p.next]
		if !found {
			return left
		}
		p.advance()
		left = expr.New(op, formula.Number(left), formula.Number(p.binary(level+1)))
	}
}

func (p *formulaParser) operand() *expr.Expr {
	if p.nesting++; p.nesting > maxNesting || !p.spend(p.holder) {
		return p.stop(p.at, "split it into rules", "the formula is too long, or nested more than %d deep", maxNesting)
	}
	defer func() { p.nesting-- }()
	switch {
	case p.accept("-"):
		return formula.Negative(formula.Number(p.operand()))
	case p.accept("+"):
		return p.operand()
	case p.accept("("):
		value := p.binary(0)
		if !p.accept(")") {
			return p.expected(`a ")"`)
		}
		return value
	case p.next != "" && isLetter(p.next[0]):
		return p.word()
	}
	value, ok := ParseNumber(p.next)
	if !ok {
		return p.expected("a number or a name")
	}
	p.advance()
	return expr.Num(value)
}

func isLetter(c byte) bool { return c == '_' || c >= 'a' && c <= 'z' || c >= 'A' && c <= 'Z' }

func (p *formulaParser) word() *expr.Expr {
	start := p.at
	name := p.advance()
	if !p.accept("(") {
		if !p.defined(name) {
			if constant := constants[name]; constant != nil {
				return constant
			} else if value, ok := ParseNumber(name); ok { // INF and NaN
				return expr.Num(value)
			}
		}
		return p.Name(name, p.holder)
	}
	var operands []*expr.Expr
	for !p.accept(")") {
		if len(operands) > 0 && !p.accept(",") {
			return p.expected(`a "," or a ")"`)
		}
		operands = append(operands, p.binary(0))
	}
	o, known := level1Operators[name]
	if !known {
		o, known = operatorOf(name)
	}
	if !known {
		return p.stop(start, "write out its formula, as for the named rate laws of Level 1", "the function %q is not defined", name)
	}
	return p.operate(o, name, p.holder, operands)
}
