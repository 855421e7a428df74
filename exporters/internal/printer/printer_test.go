package printer

import (
	"math"
	"math/rand/v2"
	"os/exec"
	"strconv"
	"strings"
	"testing"

	"lemshub/conformance/testenv"
	"lemshub/core/expr"
)

func ownName(e *expr.Expr) string { return e.Name }

func TestParenthesesKeepTheTree(t *testing.T) {
	a, b, c := expr.Ref("a"), expr.Ref("b"), expr.Ref("c")
	op := expr.New
	less := op(expr.Less, a, b)
	for _, test := range []struct {
		e             *expr.Expr
		nmodl, python string
	}{
		{op(expr.Sub, op(expr.Sub, a, b), c), "a - b - c", "a - b - c"},
		{op(expr.Add, a, op(expr.Add, b, c)), "a + (b + c)", "a + (b + c)"},
		{op(expr.Div, a, op(expr.Mul, b, c)), "a / (b * c)", "a / (b * c)"},
		{op(expr.Mul, op(expr.Add, a, b), c), "(a + b) * c", "(a + b) * c"},
		{op(expr.Pow, op(expr.Pow, a, b), c), "(a^b)^c", "math.pow(math.pow(a, b), c)"},
		{op(expr.Pow, a, op(expr.Pow, b, c)), "a^(b^c)", "math.pow(a, math.pow(b, c))"},
		{op(expr.Pow, expr.Num(-2), op(expr.Neg, a)), "(-2)^(-a)", "math.pow(-2.0, -a)"},
		{op(expr.Neg, op(expr.Pow, a, b)), "-a^b", "-math.pow(a, b)"},
		{op(expr.Neg, op(expr.Neg, a)), "-(-a)", "-(-a)"},
		{op(expr.Sub, a, op(expr.Mul, op(expr.Neg, b), c)), "a - (-b * c)", "a - (-b * c)"},
		{op(expr.Less, a, expr.Num(-1)), "a < -1", "a < -1.0"},
		{op(expr.And, op(expr.Or, less, less), less), "(a < b || a < b) && a < b", "(a < b or a < b) and a < b"},
		{op(expr.Or, less, op(expr.And, less, less)), "a < b || (a < b && a < b)", "a < b or (a < b and a < b)"},
		{op(expr.Mul, op(expr.If, less, b, c), a), "choose(a < b, b, c) * a", "(b if a < b else c) * a"},
		{expr.Apply("abs", op(expr.Sub, a, b)), "fabs(a - b)", "math.fabs(a - b)"},
		{op(expr.Div, expr.Num(1e-7), expr.Num(math.Inf(-1))), "1e-7 / (-(1 / 0))", "1e-7 / (-math.inf)"},
		{expr.Num(0.30000000000000004), "0.30000000000000004", "0.30000000000000004"},
	} {
		for language, want := range map[*Language]string{NMODL: test.nmodl, Python: test.python} {
			if got, err := language.Print(test.e, ownName); got != want || err != nil {
				t.Errorf("%s: got %q, %v; want %q", language.Name, got, err, want)
			}
		}
	}
}

func TestWhatALanguageLacksIsAnError(t *testing.T) {
	bare := &Language{Name: "bare", Operators: map[expr.Op]Form{expr.Add: {"%s + %s", 1, true}}}
	one := expr.Num(1)
	for _, lacking := range []*expr.Expr{expr.Apply("exp", one), expr.New(expr.Mul, one, one)} {
		if text, err := bare.Print(expr.New(expr.Add, one, lacking), ownName); err == nil {
			t.Errorf("printed %q", text)
		}
	}
}

func TestCommentStaysOnItsLine(t *testing.T) {
	if got, want := Comment("a\r\n\"b\" µ\x00\\"), "a 'b' <U+00B5><U+0000><U+005C>"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
	if got := Comment(strings.Repeat("é", 1000)); len(got) > 400 {
		t.Errorf("a comment has %d characters", len(got))
	}
}

func randomNumber(r *rand.Rand, depth int) *expr.Expr {
	functions := strings.Fields("sin cos tan asin acos atan sinh cosh tanh exp sqrt abs ceil ln log H factorial")
	switch pick := r.IntN(9); {
	case depth == 0:
		return expr.Num([]float64{-2, -0.75, 0, 1, 3, 1.0 / 3}[r.IntN(6)])
	case pick == 0:
		return expr.New(expr.Neg, randomNumber(r, depth-1))
	case pick == 1:
		return expr.Apply(functions[r.IntN(len(functions))], randomNumber(r, depth-1))
	case pick == 2:
		return expr.New(expr.If, randomTruth(r, depth-1), randomNumber(r, depth-1), randomNumber(r, depth-1))
	}
	return expr.New(expr.Add+expr.Op(r.IntN(5)), randomNumber(r, r.IntN(depth)), randomNumber(r, r.IntN(depth)))
}

func randomTruth(r *rand.Rand, depth int) *expr.Expr {
	if depth > 0 && r.IntN(2) == 0 {
		return expr.New(expr.And+expr.Op(r.IntN(2)), randomTruth(r, depth-1), randomTruth(r, depth-1))
	}
	return expr.New(expr.Less+expr.Op(r.IntN(6)), randomNumber(r, 0), randomNumber(r, 0))
}

// NMODL's table is run in the same way by the conformance tests, in NEURON.
func TestPythonComputesTheSameNumbers(t *testing.T) {
	python := testenv.Tool(t, "python3")
	program := "import math\nheaviside = lambda x: 0.5 if x == 0 else float(x > 0)\nwhole_factorial = lambda x: math.gamma(x + 1)\n"
	var trees []*expr.Expr
	for r := rand.New(rand.NewPCG(1, 2)); len(trees) < 2000; {
		e, moderate := randomNumber(r, 4), true
		e.Walk(func(node *expr.Expr) { moderate = moderate && math.Abs(node.Eval(nil, nil)) < 100 })
		if text, err := Python.Print(e, ownName); err != nil {
			t.Fatal(err)
		} else if moderate {
			trees, program = append(trees, e), program+"print("+text+")\n"
		}
	}
	command := exec.CommandContext(t.Context(), python, "-")
	command.Stdin = strings.NewReader(program)
	said, err := command.CombinedOutput()
	results := strings.Fields(string(said))
	if err != nil || len(results) != len(trees) {
		t.Fatalf("%v\n%s", err, said[max(0, len(said)-500):])
	}
	for i, e := range trees {
		if got, _ := strconv.ParseFloat(results[i], 64); !(math.Abs(got-e.Eval(nil, nil)) < 1e-9) {
			t.Errorf("%s is %v in Python, want %v", e, got, e.Eval(nil, nil))
		}
	}
}
