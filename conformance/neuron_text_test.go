package conformance_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"lemshub/conformance/testenv"
	"lemshub/core/expr"
)

// oneType is a model whose root is a type with the given members and dynamics, and which records some variables.
func oneType(members, dynamics, values string, recorded []string) string {
	var columns strings.Builder
	for i, name := range recorded {
		fmt.Fprintf(&columns, "<OutputColumn id=\"c%d\" quantity=%q/>\n", i, name)
	}
	return `<Lems><Target component="sim"/><Include file="Simulation.xml"/>
<ComponentType name="Subject">` + members + `<Dynamics>` + dynamics + `</Dynamics></ComponentType>
<Subject id="subject" ` + values + `/>
<Simulation id="sim" length="1ms" step="0.1ms" target="subject"><OutputFile id="out" fileName="out.dat">` + columns.String() + `</OutputFile></Simulation></Lems>`
}

func randomFormula(r *rand.Rand, depth int) *expr.Expr {
	switch pick := r.IntN(6); {
	case depth == 0 && pick < 3:
		return expr.Num([]float64{-2, 3, 0.25}[pick])
	case depth == 0:
		return expr.Ref([]string{"a", "b", "c"}[pick-3])
	case pick == 0:
		return expr.New(expr.Neg, randomFormula(r, depth-1))
	}
	return expr.New(expr.Add+expr.Op(r.IntN(5)), randomFormula(r, r.IntN(depth)), randomFormula(r, r.IntN(depth)))
}

func TestNeuronComputesEveryOperatorAndFunction(t *testing.T) {
	given := map[string]float64{"a": 1.2345678901234, "b": -0.7, "c": 4, "volts": -0.0625, "span": 0.004, "size": 3e-6, "flow": 2.5}
	members := `<Parameter name="a" dimension="none"/><Parameter name="b" dimension="none"/><Parameter name="c" dimension="none"/>
		<Parameter name="volts" dimension="voltage"/><Parameter name="span" dimension="time"/>
		<Parameter name="size" dimension="length"/><Parameter name="flow" dimension="currentDensity"/>`
	values := `a="1.2345678901234" b="-0.7" c="4" volts="-62.5mV" span="4ms" size="3um" flow="2.5A_per_m2"`
	evaluate := func(e *expr.Expr) float64 {
		return e.Eval(func(name *expr.Expr) float64 { return given[name.Name] }, nil)
	}
	parse := func(text string) *expr.Expr {
		e, _, err := expr.Parse(text)
		if err != nil {
			e, _, err = expr.ParseTest(text)
		}
		if err != nil {
			t.Fatal(err)
		}
		return e
	}

	var dynamics strings.Builder
	var recorded, texts []string
	var want []float64
	name := func(text string, value float64) string {
		recorded, texts, want = append(recorded, fmt.Sprintf("r%d", len(want))), append(texts, text), append(want, value)
		return recorded[len(recorded)-1]
	}
	formulas := strings.Split(`1/2; 7/2*2; a^b^c; -a^2; 2*-a^2; b^3; a - -b; a*b/c; 1e-300*1e290; sin(a); cos(a); tan(a); sinh(b); cosh(b);
		tanh(b); exp(b); sqrt(a); abs(b); ceil(a); ceil(b); ln(a); log(c); H(a); H(b); H(c - 4); factorial(c); factorial(0); factorial(b);
		volts / span; volts^2 * size^-1; flow * size^2; flow * size^2 / volts * span; size / span + size / span; 1 / (volts * volts);
		a`+strings.Repeat(" + a * b", 200), ";")
	for r := rand.New(rand.NewPCG(3, 4)); len(formulas) < 150; {
		e, moderate := randomFormula(r, 4), true
		if e.Walk(func(node *expr.Expr) { moderate = moderate && math.Abs(evaluate(node)) < 1e3 }); moderate {
			formulas = append(formulas, e.String())
		}
	}
	for _, text := range formulas {
		text = strings.TrimSpace(text)
		fmt.Fprintf(&dynamics, "<DerivedVariable name=%q value=%q/>\n", name(text, evaluate(parse(text))), text)
	}
	tests := []string{"a .gt. b .or. b .gt. a .and. c .lt. a", "a .gt. b .or. (b .gt. a .and. c .lt. a)", "volts .lt. 0"}
	for _, op := range strings.Fields(".lt. .leq. .gt. .geq. .eq. .neq.") {
		tests = append(tests, "a "+op+" c", "c "+op+" 4", "c "+op+" b")
	}
	for _, text := range tests {
		fmt.Fprintf(&dynamics, `<ConditionalDerivedVariable name=%q dimension="none"><Case condition=%q value="1"/></ConditionalDerivedVariable>`,
			name(text, evaluate(parse(text))), text)
	}

	e := exportToNeuron(t, writeModel(t, "formulas.xml", oneType(members, dynamics.String(), values, recorded)), noGUI)
	e.checkUnits(t)
	e.run(t)
	for i, column := range readColumns(t, filepath.Join(e.job.Dir, "out.dat"))[1:] {
		for _, got := range []float64{column[0], column[10]} {
			if !(math.Abs(got-want[i]) <= 1e-10*math.Abs(want[i])) && !(math.IsNaN(got) && math.IsNaN(want[i])) {
				t.Errorf("%s is %v in NEURON, want %v", texts[i], got, want[i])
			}
		}
	}
}

// awkwardWords are words that need care, and every nth of those that the exporter knows to avoid.
func awkwardWords(t *testing.T, nth int) []string {
	words := strings.Fields(`lambda def None self range str lists math h i e x y j x0 y0 Dx x_columnindex nrn_init hoc_lookup T Args PI NAN errno
		v dt area if double gamma time index exp1 log1 due rate_x weight _under a_very` + strings.Repeat("_long", 120))
	for _, list := range []string{"reserved.txt", "nmodl/reserved.txt"} {
		text, err := os.ReadFile(filepath.Join(testenv.Root(t), "exporters", "internal", "neuron", list))
		if err != nil {
			t.Fatal(err)
		}
		for chunk := range slices.Chunk(strings.Fields(regexp.MustCompile("(?m)^#.*").ReplaceAllString(string(text), "")), nth) {
			words = append(words, chunk[0])
		}
	}
	slices.Sort(words)
	return slices.DeleteFunc(slices.Compact(words), func(word string) bool { return word == "t" })
}

func TestNeuronTakesAnyNameForAVariable(t *testing.T) {
	words := awkwardWords(t, 12) // the compiler takes minutes over a thousand states
	dynamics := ""
	for i, word := range words {
		dynamics += fmt.Sprintf(`<StateVariable name=%q dimension="none"/><TimeDerivative variable=%[1]q value="%d * PACE"/>`, word, i+1)
	}
	e := exportToNeuron(t, writeModel(t, "words.xml", oneType(`<Constant name="PACE" dimension="per_time" value="1per_ms"/>`, dynamics, "", words)), noGUI)
	e.checkUnits(t)
	e.run(t)
	for i, column := range readColumns(t, filepath.Join(e.job.Dir, "out.dat"))[1:] {
		if math.Abs(column[10]-float64(i+1)) > 1e-6 {
			t.Errorf("%s ends at %v, want %d", words[i], column[10], i+1)
		}
	}
}

func TestNeuronTakesAnyID(t *testing.T) {
	var more strings.Builder
	for _, word := range awkwardWords(t, 1) { // each names a population; there are many lists, and so a data file
		fmt.Fprintf(&more, "<population id=%q component=\"IClamp\" size=\"1\"/>\n", word)
	}
	for i := range 20 {
		fmt.Fprintf(&more, `<synapticConnectionWD from="lambda[0]" to="a-b[%d]" synapse="class" weight="%d" delay="0.%dms"/>`, i*i%3, i%5, i)
		fmt.Fprintf(&more, `<explicitInput target="a.b[%d]" input="Class" destination="synapses"/>`, i*i%3)
	}
	text := strings.Replace(readFixture(t, "ids.xml"), "<!-- more -->", more.String(), 1)
	e := exportToNeuron(t, writeModel(t, `it's "a" model.xml`, text), noGUI)
	if !slices.ContainsFunc(e.job.Files, func(file string) bool { return strings.HasSuffix(file, "_lists.txt") }) {
		t.Error("there is no file of lists")
	}
	e.checkUnits(t)
	e.run(t)
	e.mustAgree(t, fine)
	e.mustVary(t, 0)
}
