package expr

import (
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"
)

type tokenKind uint8

const (
	endToken tokenKind = iota
	numberToken
	nameToken
	operatorToken
	openToken
	closeToken
)

type token struct {
	kind   tokenKind
	op     Op
	value  float64
	text   string
	offset int
}

var operators = map[string]Op{
	"+": Add, "-": Sub, "*": Mul, "/": Div, "^": Pow,
	".lt.": Less, ".leq.": LessEq, ".gt.": Greater, ".geq.": GreaterEq, ".eq.": Equal, ".neq.": NotEqual,
	".and.": And, ".or.": Or,
}

// foreignOperators are other languages' spellings, longest first, each with ours.
var foreignOperators = [][2]string{
	{".ge.", ".geq."}, {".le.", ".leq."}, {".ne.", ".neq."}, {">=", ".geq."}, {"<=", ".leq."}, {"==", ".eq."},
	{"!=", ".neq."}, {"&&", ".and."}, {"||", ".or."}, {"**", "^"}, {">", ".gt."}, {"<", ".lt."},
}

// scan appends the tokens of a text.
func scan(tokens []token, text string) ([]token, *Problem) {
	for at := 0; at < len(text); {
		r, size := utf8.DecodeRuneInString(text[at:])
		if unicode.IsSpace(r) {
			at += size
			continue
		}
		next, problem := scanToken(text[at:], r)
		if problem != nil {
			problem.Offset = at
			return nil, problem
		}
		next.offset = at
		tokens = append(tokens, next)
		at += len(next.text)
	}
	return append(tokens, token{kind: endToken, offset: len(text)}), nil
}

func scanToken(rest string, first rune) (token, *Problem) {
	if first == '_' || unicode.IsLetter(first) {
		end := strings.IndexFunc(rest, func(r rune) bool { return r != '_' && !unicode.IsLetter(r) && !unicode.IsDigit(r) })
		if end < 0 {
			end = len(rest)
		}
		return token{kind: nameToken, text: rest[:end]}, nil
	}
	if length := numberLength(rest); length > 0 {
		value, err := strconv.ParseFloat(rest[:length], 64)
		if err != nil {
			return token{}, &Problem{Text: "the number " + rest[:length] + " is too large", Hint: "use a number below 1.8e308"}
		}
		return token{kind: numberToken, value: value, text: rest[:length]}, nil
	}
	for _, spelling := range foreignOperators {
		if strings.HasPrefix(rest, spelling[0]) {
			return token{}, &Problem{Text: "LEMS has no operator " + spelling[0], Hint: "write " + spelling[1]}
		}
	}
	switch first {
	case '(':
		return token{kind: openToken, text: "("}, nil
	case ')':
		return token{kind: closeToken, text: ")"}, nil
	}
	if text := operatorAt(rest); text != "" {
		return token{kind: operatorToken, op: operators[text], text: text}, nil
	}
	return token{}, &Problem{
		Text: "unexpected character " + strconv.QuoteRune(first),
		Hint: "an expression has numbers, names, + - * / ^, comparisons such as .gt., and functions of one argument",
	}
}

func operatorAt(rest string) string {
	length := 1
	if rest[0] == '.' {
		length = strings.IndexByte(rest[1:], '.') + 2
	}
	if _, known := operators[rest[:length]]; known {
		return rest[:length]
	}
	return ""
}

// numberLength measures the number that starts the text; the dot of "1.gt.x" belongs to the operator.
func numberLength(text string) int {
	end := skipDigits(text, 0)
	digits := end
	if end < len(text) && text[end] == '.' && operatorAt(text[end:]) == "" {
		end = skipDigits(text, end+1)
		digits = end - 1
	}
	if digits == 0 {
		return 0
	}
	if end < len(text) && (text[end] == 'e' || text[end] == 'E') {
		start := end + 1
		if start < len(text) && (text[start] == '+' || text[start] == '-') {
			start++
		}
		if stop := skipDigits(text, start); stop > start {
			return stop
		}
	}
	return end
}

func skipDigits(text string, at int) int {
	for at < len(text) && text[at] >= '0' && text[at] <= '9' {
		at++
	}
	return at
}
