// Package cmath parses the C-style expressions of NineML and SpineML. All numbers are real, so 1/2 is a half.
package cmath

import (
	"fmt"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"lemshub/core/expr"
	"lemshub/importers/internal/formula"
)

const (
	nestedAtMost = 200
	tokensAtMost = 20000
)

// Fault is what is wrong at a byte offset of the text.
type Fault struct {
	Offset     int
	Text, Hint string
}

// Scope gives names their meaning.
type Scope interface {
	// Lookup returns nil for an unknown name.
	Lookup(name string) *expr.Expr
	// Suggest says what would mend an unknown name.
	Suggest(name string) string
}

// Parse reads an expression, which may be a number or a truth value. Its tree may share nodes.
func Parse(text string, scope Scope) (*expr.Expr, *Fault) {
	p := &parser{text: text, scope: scope}
	p.next()
	e := p.conditional()
	if p.token == ";" {
		p.next()
	}
	if p.token != "" {
		p.unexpected("an operator")
	}
	if p.fault != nil {
		return nil, p.fault
	}
	return e, nil
}

// parser has one token in hand, which is empty at the end and after a fault.
type parser struct {
	text          string
	scope         Scope
	token         string
	start, end    int
	depth, tokens int
	fault         *Fault
}

func (p *parser) fail(offset int, hint, format string, args ...any) *expr.Expr {
	if p.fault == nil {
		p.fault = &Fault{offset, fmt.Sprintf(format, args...), hint}
	}
	p.token, p.end = "", len(p.text)
	return expr.Num(0)
}

func (p *parser) unexpected(wanted string) *expr.Expr {
	switch p.token {
	case "":
		return p.fail(p.start, "complete the expression", "the expression ends where %s is expected", wanted)
	case ",":
		return p.fail(p.start, "write a decimal point, not a decimal comma", "a comma stands where %s is expected", wanted)
	}
	return p.fail(p.start, "write the expression as in C", "%q stands where %s is expected", p.token, wanted)
}

func isDigit(r rune) bool  { return r >= '0' && r <= '9' }
func isLetter(r rune) bool { return r == '_' || unicode.IsLetter(r) }

func (p *parser) next() {
	rest := strings.TrimLeftFunc(p.text[p.end:], unicode.IsSpace)
	p.start = len(p.text) - len(rest)
	first, length := utf8.DecodeRuneInString(rest)
	switch {
	case isLetter(first), isDigit(first), first == '.':
		length = wordLength(rest, !isLetter(first))
	case len(rest) > 1 && (binaries[rest[:2]].level > 0 || rest[:2] == "**"):
		length = 2
	}
	p.token, p.end = rest[:length], p.start+length
	if p.tokens++; p.tokens > tokensAtMost {
		p.fail(p.start, "split it with aliases", "the expression is longer than the limit of %d symbols", tokensAtMost)
	}
}

// wordLength measures a name, which may have dots, or a number, whose exponent may have a sign.
func wordLength(text string, number bool) int {
	for i, r := range text {
		exponentSign := number && (r == '+' || r == '-') && (text[i-1] == 'e' || text[i-1] == 'E')
		if !isLetter(r) && !isDigit(r) && r != '.' && !exponentSign {
			return i
		}
	}
	return len(text)
}

func (p *parser) accept(token string) bool {
	if p.token != token {
		return false
	}
	p.next()
	return true
}

func (p *parser) expect(token string) {
	if !p.accept(token) {
		p.unexpected(strconv.Quote(token))
	}
}

func (p *parser) nested(part func() *expr.Expr) *expr.Expr {
	if p.depth++; p.depth > nestedAtMost {
		return p.fail(p.start, "split it with aliases", "the expression is nested deeper than the limit of %d", nestedAtMost)
	}
	defer func() { p.depth-- }()
	return part()
}

func (p *parser) conditional() *expr.Expr {
	test := p.binary(1)
	if !p.accept("?") {
		return test
	}
	then := p.nested(p.conditional)
	p.expect(":")
	return formula.If(test, then, p.nested(p.conditional))
}

var binaries = map[string]struct {
	level int
	op    expr.Op
}{
	"||": {1, expr.Or}, "&&": {2, expr.And}, "==": {3, expr.Equal}, "!=": {3, expr.NotEqual},
	"<": {4, expr.Less}, "<=": {4, expr.LessEq}, ">": {4, expr.Greater}, ">=": {4, expr.GreaterEq},
	"+": {5, expr.Add}, "-": {5, expr.Sub}, "*": {6, expr.Mul}, "/": {6, expr.Div}, "%": {6, expr.Call},
}

func (p *parser) binary(lowest int) *expr.Expr {
	left := p.unary()
	for b := binaries[p.token]; b.level >= lowest; b = binaries[p.token] {
		p.next()
		switch right := p.binary(b.level + 1); b.op {
		case expr.And, expr.Or:
			left = expr.New(b.op, formula.Truth(left), formula.Truth(right))
		case expr.Call:
			left = formula.Remainder(formula.Number(left), formula.Number(right))
		default:
			left = expr.New(b.op, formula.Number(left), formula.Number(right))
		}
	}
	return left
}

func (p *parser) unary() *expr.Expr {
	switch {
	case p.accept("-"):
		return formula.Negative(formula.Number(p.nested(p.unary)))
	case p.accept("+"):
		return formula.Number(p.nested(p.unary))
	case p.accept("!"):
		return formula.Not(p.nested(p.unary))
	}
	// C has no power operator, but NineML's library reads these two, as mathematics does.
	base := p.primary()
	if p.accept("^") || p.accept("**") {
		return expr.New(expr.Pow, formula.Number(base), formula.Number(p.nested(p.unary)))
	}
	return base
}

func (p *parser) primary() *expr.Expr {
	word, offset := p.token, p.start
	first, _ := utf8.DecodeRuneInString(word)
	switch {
	case p.accept("("):
		defer p.expect(")")
		return p.nested(p.conditional)
	case isDigit(first) || first == '.':
		value, err := strconv.ParseFloat(strings.TrimRight(word, "fFlL"), 64)
		if err != nil {
			return p.fail(offset, "write a number such as 1.5e-3, without a unit", "%q is not a number", word)
		}
		p.next()
		return expr.Num(value)
	case !isLetter(first):
		return p.unexpected("a value")
	}
	if p.next(); p.accept("(") {
		return p.call(word, offset, p.arguments())
	}
	if e := p.scope.Lookup(word); e != nil {
		return e
	}
	if e := builtin(word, nil); e != nil {
		return e
	}
	return p.fail(offset, p.scope.Suggest(word), "unknown name %q", word)
}

func (p *parser) arguments() []*expr.Expr {
	var arguments []*expr.Expr
	for more := p.token != ")"; more; more = p.accept(",") {
		arguments = append(arguments, formula.Number(p.nested(p.conditional)))
	}
	p.expect(")")
	return arguments
}

func (p *parser) call(name string, offset int, arguments []*expr.Expr) *expr.Expr {
	if e := builtin(name, arguments); e != nil {
		return e
	}
	zero := expr.Num(0)
	for count := range 3 {
		if builtin(name, []*expr.Expr{zero, zero}[:count]) != nil {
			return p.fail(offset, fmt.Sprintf("give it %d", count), "%s does not take %d arguments", name, len(arguments))
		}
	}
	return p.fail(offset, "use a function of C's math.h, such as exp, log, pow or sqrt", "unknown function %q", name)
}
