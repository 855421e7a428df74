package expr

import (
	"errors"
	"math"
	"math/big"
	"math/rand/v2"
	"reflect"
	"strings"
	"testing"
)

func eval(e *Expr) float64 {
	return e.Eval(func(name *Expr) float64 { return map[string]float64{"x": 3, "rate": 5}[name.Name] }, func() float64 { return 0.25 })
}

func TestValuesAndWarnings(t *testing.T) {
	for _, c := range []struct {
		text  string
		want  float64
		warns bool
	}{
		{"-x^2", -9, false}, {"(-x^2)", -9, false}, {"2*-x^2", 18, true}, {"2^-1", 0.5, false}, {"2^3^2", 64, true},
		{"10-4-3", 3, false}, {"12/2/3", 2, false}, {"12/2*3", 18, false}, {"1-2+3", 2, false}, {"+x", 3, false},
		{"rate-1", 4, false}, {".5+1.+2E+1+1e-1", 21.6, false}, {"ln(exp(2))", 2, false}, {"log(exp(2))", 2, false},
		{"H(-1)+10*H(0)+100*H(x)", 105, false}, {"factorial(13)", 6227020800, false}, {"random(8)", 2, false},
		{"ceil(-1.5)+abs(-2)", 1, false},
	} {
		e, warnings, err := Parse(c.text)
		if err != nil {
			t.Errorf("%s: %v", c.text, err)
		} else if got := eval(e); math.Abs(got-c.want) > 1e-14 || (len(warnings) > 0) != c.warns {
			t.Errorf("%s = %v with warnings %v, want %v", c.text, got, warnings, c.want)
		}
	}
}

func TestConditions(t *testing.T) {
	for text, want := range map[string]float64{
		"1.lt.x": 1, "x .geq. 3 .and. x .neq. 3": 0, "x .gt. 1 .and. rate .eq. 5": 1,
		"x .gt. 1 .or. x .lt. 1 .and. x .lt. 0": 0, // read from the left
	} {
		if e, _, err := ParseTest(text); err != nil || eval(e) != want {
			t.Errorf("%s: error %v, or not %v", text, err, want)
		}
	}
}

func TestGroupingDecidesRounding(t *testing.T) {
	for text, want := range map[string]string{"a*b/c": "a*(b/c)", "a+b-c": "a+(b-c)", "-a*b": "-(a*b)"} {
		got, _, _ := Parse(text)
		if grouped, _, _ := Parse(want); !reflect.DeepEqual(got, grouped) {
			t.Errorf("%s is not read as %s", text, want)
		}
	}
}

func TestSyntaxErrors(t *testing.T) {
	for _, c := range []struct {
		text   string
		offset int
		says   string
	}{
		{"", 0, "ends where"}, {"x +", 3, "ends where"}, {"(x", 0, "never closed"}, {"x)", 1, "closes nothing"},
		{"2 mV", 2, "operator is missing"}, {"x > 1", 2, "no operator >"}, {"x % 2", 2, "unexpected character"},
		{"1 + epx(x)", 4, "unknown function"}, {"x .gt. 1", 0, "a number is needed"}, {"1e999", 0, "too large"},
		{strings.Repeat("(", 5000), maxDepth, "nested deeper than the limit"},
	} {
		_, _, err := Parse(c.text)
		if p, ok := errors.AsType[*Problem](err); !ok || p.Offset != c.offset || !strings.Contains(p.Text, c.says) || p.Hint == "" {
			t.Errorf("%.20q: got %+v, want %q at %d", c.text, p, c.says, c.offset)
		}
	}
}

func randomTree(r *rand.Rand, depth int) *Expr {
	switch k := r.IntN(9); {
	case depth == 0 && k < 5:
		return Num(float64(r.IntN(9)-4) * math.Pow10(r.IntN(60)-30))
	case depth == 0:
		return Ref("x")
	case k == 0:
		return New(Neg, New(Add, randomTree(r, depth-1), Ref("x")))
	case k == 1:
		return New(Neg, New(Mul, Ref("x"), randomTree(r, depth-1)))
	case k == 2:
		return Apply("exp", randomTree(r, depth-1))
	}
	return New(Add+Op(r.IntN(5)), randomTree(r, r.IntN(depth)), randomTree(r, r.IntN(depth)))
}

func TestTextParsesBackToTheSameTree(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	for range 5000 {
		e := randomTree(r, 5)
		back, warnings, err := Parse(e.String())
		if err != nil || len(warnings) > 0 || !reflect.DeepEqual(back, e) {
			t.Fatalf("%s came back as %v, with %v and %v", e, back, warnings, err)
		}
	}
}

func TestWholePowersAreRoundedOnce(t *testing.T) {
	r := rand.New(rand.NewPCG(3, 4))
	for range 2000 {
		x, n := r.NormFloat64(), 2+r.IntN(7)
		exact := new(big.Float).SetPrec(500).SetInt64(1)
		for range n {
			exact.Mul(exact, big.NewFloat(x))
		}
		if want, _ := exact.Float64(); Binary(Pow, x, float64(n)) != want {
			t.Fatalf("%v^%d = %v, want %v", x, n, Binary(Pow, x, float64(n)), want)
		}
	}
}

func FuzzParse(f *testing.F) {
	f.Add("-a*b/(2^-x) + exp(1e-3)")
	f.Fuzz(func(t *testing.T, text string) {
		if e, _, err := Parse(text); err == nil && len(text) < 500 {
			if back, _, err := Parse(e.String()); err != nil || back.String() != e.String() {
				t.Errorf("%q is written as %q, which reads back as %v (%v)", text, e, back, err)
			}
		}
	})
}
