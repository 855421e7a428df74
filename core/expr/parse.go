package expr

import (
	"fmt"
	"sync"

	"lemshub/core/diag"
)

// maxDepth bounds the nesting of parentheses, calls and signs, so that no input can exhaust the stack.
const maxDepth = 1000

// maxSymbols bounds an expression's length, since a long sum is a deep tree too.
const maxSymbols = 200_000

// Problem is a syntax error, or a warning, at a byte offset in an expression's text.
type Problem struct {
	Offset int
	Text   string
	Hint   string
}

func (p *Problem) Error() string { return p.Text }

// The binding levels of jLEMS, loosest first. Each is left-associative. That - binds tighter than + and /
// tighter than * changes rounding alone, but rounding decides when a threshold is crossed.
const (
	logicLevel = iota
	comparisonLevel
	addLevel
	subLevel
	mulLevel
	divLevel
	powLevel
	operandLevel
)

func level(op Op) int {
	switch op {
	case And, Or:
		return logicLevel
	case Add:
		return addLevel
	case Sub, Neg:
		return subLevel
	case Mul:
		return mulLevel
	case Div:
		return divLevel
	case Pow:
		return powLevel
	}
	if op.IsComparison() {
		return comparisonLevel
	}
	return operandLevel
}

// Parse reads a number-valued expression as jLEMS does. The warnings mark where mathematics would read it
// otherwise. An error is a *Problem.
func Parse(text string) (*Expr, []Problem, error) { return parse(text, false) }

// ParseTest is Parse for a condition.
func ParseTest(text string) (*Expr, []Problem, error) { return parse(text, true) }

// tokenRooms spares each expression an allocation that is larger than its tree.
var tokenRooms = sync.Pool{New: func() any { return new([64]token) }}

func parse(text string, wantTruth bool) (*Expr, []Problem, error) {
	room := tokenRooms.Get().(*[64]token)
	defer tokenRooms.Put(room)
	tokens, problem := scan(room[:0], text)
	if problem != nil {
		return nil, nil, problem
	}
	p := &parser{tokens: tokens}
	if len(tokens) > maxSymbols {
		p.fail(tokens[maxSymbols], fmt.Sprintf("the expression is longer than the limit of %d symbols", maxSymbols), "split it into derived variables")
	}
	e := p.binary(logicLevel)
	if next := p.peek(); next.kind == closeToken {
		p.fail(next, "this ) closes nothing", "remove it, or add the ( that it should close")
	} else if next.kind != endToken {
		p.failMissingOperator(next)
	}
	p.expectKind(e, wantTruth, tokens[0])
	if p.problem != nil {
		return nil, nil, p.problem
	}
	return e, p.warnings, nil
}

type parser struct {
	tokens   []token
	at       int
	depth    int
	problem  *Problem
	warnings []Problem
}

func (p *parser) peek() token { return p.tokens[p.at] }

func (p *parser) nextIs(op Op) bool { return p.peek().kind == operatorToken && p.peek().op == op }

// fail keeps the first fault and skips to the end, so that callers need not check.
func (p *parser) fail(at token, text, hint string) *Expr {
	if p.problem == nil {
		p.problem = &Problem{Offset: at.offset, Text: text, Hint: hint}
	}
	p.at = len(p.tokens) - 1
	return Num(0)
}

func (p *parser) failMissingOperator(at token) {
	p.fail(at, fmt.Sprintf("an operator is missing before %q", at.text),
		"write * for a product; a unit cannot stand in an expression, so make the quantity a Constant")
}

func (p *parser) warn(at token, text, hint string) {
	p.warnings = append(p.warnings, Problem{Offset: at.offset, Text: text, Hint: hint})
}

func (p *parser) expectKind(e *Expr, wantTruth bool, at token) {
	switch {
	case wantTruth && !e.Op.IsTruth():
		p.fail(at, "a condition is needed here, not a number", "compare it with something, as in x .gt. 0")
	case !wantTruth && e.Op.IsTruth():
		p.fail(at, "a number is needed here, not a condition", "use a ConditionalDerivedVariable or H(x)")
	}
}

func (p *parser) binary(at int) *Expr {
	if at == operandLevel {
		return p.operand()
	}
	left := p.first(at)
	for previous := Number; p.peek().kind == operatorToken && level(p.peek().op) == at; {
		operator := p.peek()
		p.at++
		if operator.op == Pow && previous == Pow {
			p.warn(operator, "a^b^c is read as (a^b)^c", "add parentheses to say which is meant")
		} else if operator.op == And && previous == Or {
			p.warn(operator, "p .or. q .and. r is read as (p .or. q) .and. r", "add parentheses to say which is meant")
		}
		right := p.binary(at + 1)
		p.expectKind(left, at == logicLevel, operator)
		p.expectKind(right, at == logicLevel, operator)
		left, previous = New(operator.op, left, right), operator.op
	}
	return left
}

// first reads a level's first operand. A sign at the start or after ( binds as loosely as subtraction.
func (p *parser) first(at int) *Expr {
	leading := p.at == 0 || p.tokens[p.at-1].kind == openToken
	if at != subLevel || !leading || !p.nextIs(Sub) {
		return p.binary(at + 1)
	}
	sign := p.peek()
	p.at++
	return p.negate(p.binary(mulLevel), sign)
}

func (p *parser) negate(e *Expr, sign token) *Expr {
	p.expectKind(e, false, sign)
	if e.Op == Number {
		return Num(0 - e.Value)
	}
	return New(Neg, e)
}

func (p *parser) operand() *Expr {
	next := p.peek()
	if p.depth++; p.depth > maxDepth {
		return p.fail(next, fmt.Sprintf("the expression is nested deeper than the limit of %d", maxDepth), "split it into derived variables")
	}
	defer func() { p.depth-- }()
	switch {
	case next.kind == numberToken:
		p.at++
		return Num(next.value)
	case next.kind == nameToken && p.tokens[p.at+1].kind == openToken:
		return p.call()
	case next.kind == nameToken:
		p.at++
		return Ref(next.text)
	case next.kind == openToken:
		return p.parenthesised()
	case p.nextIs(Add):
		p.at++
		return p.operand()
	case p.nextIs(Sub):
		p.at++
		e := p.negate(p.operand(), next)
		if p.nextIs(Pow) {
			p.warn(next, "a minus after an operator binds tighter than ^, so -x^y is read as (-x)^y",
				"write (-x)^y or -(x^y) to say which is meant")
		}
		return e
	case next.kind == endToken:
		return p.fail(next, "the expression ends where a value is needed", "complete it with a number or a name")
	}
	return p.fail(next, fmt.Sprintf("a value is needed before %q", next.text), "add a number or a name")
}

func (p *parser) call() *Expr {
	name := p.peek()
	if functions[name.text] == nil && name.text != Random {
		return p.fail(name, fmt.Sprintf("unknown function %q", name.text),
			diag.Suggest(name.text, functionNames(), fmt.Sprint("the functions are ", functionNames())))
	}
	p.at++
	argument := p.parenthesised()
	p.expectKind(argument, false, name)
	return Apply(name.text, argument)
}

func (p *parser) parenthesised() *Expr {
	open := p.peek()
	p.at++
	e := p.binary(logicLevel)
	switch next := p.peek(); next.kind {
	case closeToken:
		p.at++
	case endToken:
		p.fail(open, "this ( is never closed", "add the )")
	default:
		p.failMissingOperator(next)
	}
	return e
}
