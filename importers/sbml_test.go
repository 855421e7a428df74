package importers

import (
	"fmt"
	"math"
	"strings"
	"testing"
)

// closedForm is a model whose recorded values are known. It is looked at every 0.5 up to 4.
type closedForm struct {
	name, sbml, record string
	want               func(t float64) []float64
	extension          string // a word of the one that it needs
}

type values = []float64

func step(t, at, before, after float64) float64 {
	if t < at {
		return before
	}
	return after
}

var decay = []string{compartment(2), species("S", `initialAmount="6"`), species("P", `initialAmount="0"`)}

func plus(base []string, more ...string) []string { return append(more, base...) }

var closedForms = []closedForm{
	{"amounts and concentrations", level3(plus(decay, reaction(`id="r"`, "S", "P", "times C S"))...), "S,[S],[P],r",
		func(t float64) values { s := 6 * math.Exp(-t); return values{s, s / 2, 3 - s/2, s} }, ""},
	{"growing compartment", level3(compartment(1), rate("C", "1"),
		species("S", `initialConcentration="4" constant="true"`), species("B", `initialConcentration="1" boundaryCondition="true"`), rate("B", "2"),
		species("N", `initialConcentration="3" hasOnlySubstanceUnits="true"`), reaction(`id="r"`, "N", "B", "N")), "S,[S],B,N",
		func(t float64) values { return values{4, 4 / (1 + t), (1 + 2*t) * (1 + t), 3 * math.Exp(-t)} }, ""},
	{"conversion factors", with(level3(compartment(1), constant("f", 2), constant("g", 3), species("S", `initialAmount="20"`),
		species("P", `initialAmount="0" conversionFactor="g"`), reaction(`id="r"`, "S", "P", "1")), "model", `conversionFactor="f"`), "S,P",
		func(t float64) values { return values{20 - 2*t, 3 * t} }, ""},
	{"local parameter and variable stoichiometry", level3(compartment(1), species("P", `initialAmount="0"`), constant("k", 100), assign("n", "time"),
		`<reaction id="r"><listOfProducts><speciesReference id="n" species="P" constant="false"/></listOfProducts>`+
			`<kineticLaw>{k}<listOfLocalParameters><localParameter id="k" value="2"/></listOfLocalParameters></kineticLaw></reaction>`), "P,n,r.k",
		func(t float64) values { return values{t * t, t, 2} }, ""},
	{"Level 2 stoichiometry", document(2, 4, mainModel(compartment(1), species("P", `initialAmount="0"`), species("Q", `initialAmount="0"`),
		`<reaction id="r"><listOfProducts><speciesReference species="P"><stoichiometryMath>{times 2 time}</stoichiometryMath></speciesReference>`+
			`<speciesReference species="Q"/></listOfProducts><kineticLaw>{1}</kineticLaw></reaction>`)), "P,Q",
		func(t float64) values { return values{t * t, t} }, ""},
	{"Level 1", document(1, 1, `<model name="m">`+grouped(`<compartment name="C"/>`, `<specie name="S" compartment="C" initialAmount="9"/>`,
		`<parameter name="p"/>`, `<parameter name="q" value="0"/>`, `<parameterRule name="q" type="rate" formula="log(exp(2))"/>`,
		`<parameterRule name="p" formula="-2^2 + sqr(3) * log10(100) / pow(2, 1) - 2^3^2 + 1e-1"/>`,
		`<reaction name="r"><listOfReactants><specieReference specie="S" stoichiometry="3" denominator="2"/></listOfReactants>`+
			`<kineticLaw formula="k"><listOfParameters><parameter name="k" value="1"/></listOfParameters></kineticLaw></reaction>`)+"</model>"), "S,p,q",
		func(t float64) values { return values{9 - 1.5*t, 4 + 9 - 64 + 0.1, 2 * t} }, ""},
	{"initial values in any order", level3(compartment(1), species("S", `initialConcentration="3"`), unset("a"), unset("b"), variable("x", 7), constant("k", 0),
		initial("k", "piecewise (piece a (gt a 5)) (otherwise 0)"), assign("a", "plus b time"), assign("b", "times 2 x"), initial("x", "S"),
		initial("C", "plus S 1"), rate("C", "0"), rate("x", "k")), "k,x,a,S",
		func(t float64) values { return values{6, 3 + 6*t, 6 + 13*t, 12} }, ""},
	{"functions hide the model's ids", level3(constant("x", 5), unset("y"), function("f", "(bvar x) (bvar y) (minus (@g x) y)"),
		function("g", "(bvar x) (times x x)"), assign("y", "@f time x")), "y", func(t float64) values { return values{t*t - 5} }, ""},
	{"ids that LEMS has a use for", level3(variable("t", 1), constant("H", 2), constant("exp", 3), constant("type", 4), constant("t_", 5),
		constant("init_t", 6), constant("time_unit", 7), rate("t", "plus H exp type t_ init_t time_unit")), "t,H,t_",
		func(t float64) values { return values{1 + 27*t, 2, 5} }, ""},
	{"rateOf", level3(compartment(1), rate("C", "1"), species("S", `initialAmount="0"`), reaction(`id="r"`, "", "S", "2"), constant("k", 1),
		unset("a"), unset("b"), assign("a", "rateOf S"), assign("b", "rateOf k")), "a,b",
		func(t float64) values { return values{2 / ((1 + t) * (1 + t)), 0} }, ""},

	{"linear algebraic rules", level3(variable("x", 1), rate("x", "1"), unset("y"), variable("z", 0), constant("k", 0), initial("k", "z"),
		algebraic("minus (plus z y) 10"), algebraic("minus (times 2 y) x")), "y,z,k",
		func(t float64) values { return values{(1 + t) / 2, 10 - (1+t)/2, 9.5} }, ""},
	{"nonlinear algebraic rule", level3(variable("y", 1), unset("square"), assign("square", "times y y"), constant("k", 0), initial("k", "y"),
		algebraic("minus square (plus 4 time)")), "y,k", func(t float64) values { return values{math.Sqrt(4 + t), 2} }, "algebraic"},
	{"coupled algebraic rules", level3(unset("x"), unset("y"), algebraic("minus (plus x y) time"), algebraic("minus (minus x y) 1")), "x,y",
		func(t float64) values { return values{(t + 1) / 2, (t - 1) / 2} }, "algebraic"},

	{"fast equilibrium", document(3, 1, mainModel(plus(decay, reaction(`id="f" fast="true"`, "S", "P", "minus (times 2 S) P"),
		reaction(`id="r"`, "P", "", "times 3 P"), event("geq time 2.25", "", "S", "3"))...)), "S,P",
		func(t float64) values {
			total := step(t, 2.25, 6*math.Exp(-t), (6+4*math.Exp(-2.25))*math.Exp(2.25-t))
			return values{total / 3, 2 * total / 3}
		}, "fast"},
	{"fast reaction goes its own way", document(3, 1, mainModel(compartment(1), species("S", `initialAmount="1"`), species("P", `initialAmount="4"`),
		variable("k", 0), event("geq time 1.25", "", "k", "-1"), reaction(`id="f" fast="true"`, "S", "P", "times k S P"))), "S,P",
		func(t float64) values { return values{step(t, 1.25, 1, 5), step(t, 1.25, 4, 0)} }, "fast"},
	{"parallel fast reactions", document(3, 1, mainModel(plus(decay, species("Q", `initialAmount="0"`), reaction(`id="r"`, "", "S", "3"),
		reaction(`id="f" fast="true"`, "S", "P", "S"), reaction(`id="g" fast="true"`, "S", "Q", "times 2 S"))...)), "S,P,Q",
		func(t float64) values { return values{0, 2 + t, 4 + 2*t} }, "fast"},
	{"fast reaction with a drifting stoichiometry", document(3, 1, mainModel(plus(decay, reaction(`id="r"`, "", "S", "1"), rate("n", "2"),
		`<reaction id="f" fast="true"><listOfReactants><speciesReference species="S" stoichiometry="1"/></listOfReactants><listOfProducts>`+
			`<speciesReference id="n" species="P" stoichiometry="1" constant="false"/></listOfProducts><kineticLaw>{S}</kineticLaw></reaction>`)...)), "P",
		func(t float64) values { return values{6 + t + t*t} }, "fast"},

	{"delays and the time before 0", level3(unset("x"), initial("x", "times 3 time"), rate("x", "1"), unset("y"), unset("z"), constant("k", 0),
		assign("y", "delay x 1.25"), assign("z", "piecewise (piece (delay (rateOf x) 1.25) (gt x -1)) (otherwise 9)"), initial("k", "delay y 1")), "y,z,k",
		func(t float64) values { return values{step(t, 1.25, 3, 1) * (t - 1.25), step(t, 1.25, 0, 1), -6.75} }, "delayed"},

	{"event fires on each rise", level3(variable("x", 0.1), rate("x", "1"), variable("n", 0), event("gt x 1.32", "", "x", "0", "n", "plus n x")), "x,n",
		func(t float64) values { n := math.Floor((t + 0.1) / 1.32); return values{t + 0.1 - 1.32*n, 1.32 * n} }, ""},
	{"event fires once while true", level3(variable("n", 0), event("gt time 0", "", "n", "plus n 1"), event("eq time 1.2", "", "n", "plus n 10")), "n",
		func(t float64) values { return values{step(t, 0.1, 0, step(t, 1.2, 1, 11))} }, ""},
	{"triggers that hold at the start", level3(variable("x", 1), rate("x", "-1"), variable("a", 0), variable("b", 0),
		event("geq x 1", "", "a", "1"), with(event("geq x 1", "", "b", "1"), "trigger", `initialValue="false"`)), "a,b",
		func(float64) values { return values{0, 1} }, ""},
	{"simultaneous events swap", level3(variable("a", 1), variable("b", 2), event("geq time 1.2", "", "a", "b"), event("geq time 1.2", "", "b", "a")), "a,b",
		func(t float64) values { return values{step(t, 1.2, 1, 2), step(t, 1.2, 2, 1)} }, ""},
	{"cascade", level3(variable("a", 0), variable("b", 0), unset("c"), assign("c", "times 2 a"),
		event("geq time 1.2", "", "a", "3"), event("gt a 1", "", "b", "c")), "b", func(t float64) values { return values{step(t, 1.2, 0, 6)} }, ""},
	{"event resizes a compartment", level3(plus(decay, species("B", `initialConcentration="1" boundaryCondition="true"`), rate("B", "0"),
		event("geq time 1.2", "", "C", "4", "P", "5"))...), "[S],P,[B]",
		func(t float64) values { return values{step(t, 1.2, 3, 1.5), step(t, 1.2, 0, 10), step(t, 1.2, 1, 0.5)} }, ""},
	{"delayed event converts late", level3(compartment(1), rate("C", "1"), species("S", `initialAmount="0"`),
		event("geq time 1.25", "<delay>{1}</delay>", "S", "time")), "S", func(t float64) values { return values{step(t, 2.25, 0, 1.25*3.25)} }, "events"},
	{"priorities", level3(variable("x", 1), with(event("geq time 1.2", "<priority>{1}</priority>", "x", "plus x 1"), "event", `useValuesFromTriggerTime="false"`),
		event("geq time 1.2", "<priority>{2}</priority>", "x", "times x 5")), "x", func(t float64) values { return values{step(t, 1.2, 1, 6)} }, "events"},
	{"an event cancels another", level3(variable("x", 0), variable("y", 0), event("geq time 1.2", "", "x", "1"),
		with(event("and (geq time 1.2) (lt x 1)", "", "y", "1"), "trigger", `persistent="false"`)), "x,y",
		func(t float64) values { return values{step(t, 1.2, 0, 1), 0} }, "events"},
	{"a trigger that is true between two events", level3(variable("x", 0), variable("y", 0), event("geq time 1.2", "", "x", "1"),
		event("geq time 1.2", "", "x", "0"), event("gt x 0", "", "y", "1")), "y", func(t float64) values { return values{step(t, 1.2, 0, 1)} }, "events"},
	{"mathematics that is left out", level3(variable("x", 3), `<functionDefinition id="f"/>`, `<initialAssignment symbol="x"/>`, `<rateRule variable="x"/>`,
		"<algebraicRule/>", "<constraint/>", `<reaction id="r"/>`, unset("unused"),
		`<event><trigger/><listOfEventAssignments><eventAssignment variable="x">{1}</eventAssignment></listOfEventAssignments></event>`), "x",
		func(float64) values { return values{3} }, ""},

	{"submodels with ports, deletions and replacements", document(3, 2, mainModel(
		`<parameter id="k" value="2" constant="true"><comp:listOfReplacedElements><comp:replacedElement comp:submodelRef="A" comp:portRef="in"/>`+
			`</comp:listOfReplacedElements></parameter>`,
		`<parameter id="out" constant="false"><comp:replacedBy comp:submodelRef="A" comp:idRef="x"/></parameter>`,
		`<comp:submodel comp:id="A" comp:modelRef="ramp"/>`, `<comp:submodel comp:id="B" comp:modelRef="ramp"/>`,
		`<comp:submodel comp:id="D" comp:modelRef="ramp"><comp:listOfDeletions><comp:deletion comp:metaIdRef="rule"/></comp:listOfDeletions></comp:submodel>`)+
		definitions(definition("ramp", constant("k", 5), variable("x", 1), with(rate("x", "k"), "rateRule", `metaid="rule"`),
			`<comp:port comp:id="in" comp:idRef="k"/>`))), "out,A__x,B__x,D__x",
		func(t float64) values { return values{1 + 2*t, 1 + 2*t, 1 + 5*t, 1} }, ""},
	{"conversions of nested submodels", document(3, 2, mainModel(constant("two", 2), constant("ten", 10),
		`<parameter id="big" value="0" constant="false"><comp:listOfReplacedElements><comp:replacedElement comp:submodelRef="A" comp:idRef="B" `+
			`comp:conversionFactor="ten"><comp:sBaseRef comp:idRef="x"/></comp:replacedElement></comp:listOfReplacedElements></parameter>`,
		`<comp:submodel comp:id="A" comp:modelRef="middle" comp:timeConversionFactor="two"/>`)+definitions(
		definition("middle", constant("three", 3), `<comp:submodel comp:id="B" comp:modelRef="inner" comp:extentConversionFactor="three"/>`),
		definition("inner", compartment(1), species("S", `initialAmount="0"`), reaction(`id="r"`, "", "S", "4"), variable("x", 0), rate("x", "1"),
			unset("y"), assign("y", "plus r x time (rateOf x)")))), "big,A__B__S,A__B__y",
		func(t float64) values { return values{5 * t, 6 * t, 5 + t} }, ""},
}

func (c closedForm) compare(t *testing.T, rows table, stride int, tolerance float64) {
	t.Helper()
	if len(rows) != 8*stride+1 {
		t.Fatalf("%d rows", len(rows))
	}
	for i := min(stride-1, 1); i <= 8; i++ { // a fixed step does what happens at time 0 in its first step
		row, names := rows[i*stride], strings.Split(c.record, ",")
		for k, want := range c.want(float64(i) / 2) {
			if !near(row[k+1], want, tolerance) {
				t.Errorf("%s at %g is %.9g, want %.9g", names[k], row[0], row[k+1], want)
			}
		}
	}
}

func TestClosedForms(t *testing.T) {
	for _, c := range closedForms {
		t.Run(c.name, func(t *testing.T) {
			result := mustImport(t, c.sbml, Options{Duration: "4", Step: "0.5", Record: strings.Split(c.record, ",")})
			needed := strings.Join(result.Extensions, ", ")
			if !strings.Contains(needed, c.extension) || c.extension == "" && (needed != "" || strings.Contains(string(result.LEMS), "hub:")) {
				t.Errorf("it needs the extensions %q, want %q", needed, c.extension)
			}
			if c.compare(t, mustSimulate(t, result), 1, 1e-6); t.Failed() {
				t.Logf("%s", result.LEMS)
			}
		})
	}
}

func TestPlainImportsRunInJNeuroML(t *testing.T) {
	if testing.Short() {
		t.Skip("starts Java for each model")
	}
	for _, c := range closedForms {
		if c.extension != "" {
			continue
		}
		t.Run(c.name, func(t *testing.T) {
			t.Parallel()
			// These are the characters that jLEMS's reader has trouble with.
			sbml := strings.Replace(c.sbml, "<listOf", `<notes><p>A &lt;=> B, if x >= 1 &amp; "y's" è \</p></notes><listOf`, 1)
			result := mustImport(t, sbml, Options{Duration: "4", Step: "0.0005", Record: strings.Split(c.record, ",")})
			c.compare(t, runPeer(t, result), 1000, 3e-3)
		})
	}
}

// The operand x is 0.5, and yes is 1; they are states, so that nothing is computed by the import.
var operatorValues = []struct {
	math string
	want float64
}{
	{"(plus)", 0}, {"(times)", 1}, {"minus x", -0.5}, {"minus (minus 1 x) (minus x 2)", 2}, {"divide 1 (divide x 4)", 8},
	{"power (minus x) 2", 0.25}, {"minus (power x 2)", -0.25}, {"power 2 (power x -1)", 4}, {"times 3 -2 x", -3},
	{"root x", math.Sqrt(0.5)}, {"root (degree 3) (times -16 x)", -2}, {"root (degree x) 3", 9},
	{"log (times 200 x)", 2}, {"log (logbase 2) x", -1}, {"ln exponentiale", 1}, {"exp x", math.Exp(0.5)}, {"abs (minus x)", 0.5},
	{"floor x", 0}, {"floor (minus x)", -1}, {"floor yes", 1}, {"ceiling (minus x)", 0}, {"factorial (times 8 x)", 24},
	{"quotient -7 (times 4 x)", -3}, {"rem -7 (times 4 x)", -1}, {"rem 7 (times -4 x)", 1}, {"max 0 x -1", 0.5}, {"min 2 x 1", 0.5}, {"max x", 0.5},
	{"sin x", math.Sin(0.5)}, {"cos pi", -1}, {"tan x", math.Tan(0.5)}, {"sec x", 1 / math.Cos(0.5)}, {"csc x", 1 / math.Sin(0.5)},
	{"cot x", 1 / math.Tan(0.5)}, {"sinh x", math.Sinh(0.5)}, {"cosh x", math.Cosh(0.5)}, {"tanh x", math.Tanh(0.5)},
	{"sech x", 1 / math.Cosh(0.5)}, {"csch x", 1 / math.Sinh(0.5)}, {"coth x", 1 / math.Tanh(0.5)}, {"arccos -1", math.Pi},
	{"arcsinh (times -2e9 x)", math.Asinh(-1e9)}, {"arcsinh x", math.Asinh(0.5)}, {"arccosh (plus 1 x)", math.Acosh(1.5)}, {"arctanh x", math.Atanh(0.5)},
	{"arcsech x", math.Acosh(2)}, {"arccsch (minus x)", math.Asinh(-2)}, {"arccoth (plus 1.5 x)", math.Atanh(0.5)},
	{"divide avogadro 1e23", 6.02214179}, {"lt 0 x 1", 1}, {"lt 0 x 0.25", 0}, {"geq x x 0", 1}, {"neq x 1", 1},
	{"and (gt x 0) (eq x 0.5) yes", 1}, {"or (lt x 0) (eq x 1)", 0}, {"(and)", 1}, {"xor yes x (gt x 0)", 1}, {"xor yes x", 0},
	{"not (or (lt x 0) (and yes false))", 1}, {"implies (lt x 0) false", 1}, {"implies yes (lt x 0)", 0}, {"plus (gt x 0) true", 2},
	{"piecewise (piece 1 (lt x 0)) (piece (piecewise (piece 2 (lt x 0)) (otherwise 3)) yes) (otherwise 4)", 3},
	{"plus" + strings.Repeat(" x", 3000), 1500}, {"max" + strings.Repeat(" (minus x) x", 40), 0.5},
	{"not (and" + strings.Repeat(" (gt x 0)", 200) + ")", 0},
}

// jLEMS has no inverse trigonometric functions, and stops at values that are not finite.
var extendedValues = []struct {
	math string
	want float64
}{
	{"arcsin x", math.Pi / 6}, {"arccos x", math.Pi / 3}, {"arctan yes", math.Pi / 4}, {"arcsec (times 4 x)", math.Pi / 3},
	{"arccsc (times 4 x)", math.Pi / 6}, {"arccot (minus yes)", -math.Pi / 4}, {"minus infinity", math.Inf(-1)},
	{"notanumber", math.NaN()}, {"piecewise (piece 1 (lt x 0))", math.NaN()}, {"ln (minus yes 1)", math.Inf(-1)},
}

func checkOperators(t *testing.T, extended bool, tolerance float64, run func(*Result) table) {
	cases := operatorValues
	if extended {
		cases = append(extendedValues, cases...)
	}
	elements, options := []string{variable("x", 0.5), rate("x", "0"), variable("yes", 1), rate("yes", "0")}, Options{Duration: "1", Step: "1"}
	for i, c := range cases {
		id := fmt.Sprint("p", i)
		elements, options.Record = append(elements, unset(id), assign(id, c.math)), append(options.Record, id)
	}
	for _, row := range run(mustImport(t, level3(elements...), options)) {
		for i, c := range cases {
			if !near(row[i+1], c.want, tolerance) {
				t.Errorf("%.60s is %v at %g, want %v", c.math, row[i+1], row[0], c.want)
			}
		}
	}
}

func TestOperators(t *testing.T) {
	checkOperators(t, true, 1e-14, func(result *Result) table { return mustSimulate(t, result) })
}

func TestOperatorsInJNeuroML(t *testing.T) {
	checkOperators(t, false, 1e-6, func(result *Result) table { return runPeer(t, result) })
}

func TestRateOfEachFunction(t *testing.T) {
	elements, options := []string{variable("x", 0.3), rate("x", "1")}, Options{Duration: "0.0002", Step: "0.0001"}
	formulas := []string{"sin x", "cos x", "tan x", "sinh x", "cosh x", "tanh x", "exp x", "ln x", "root x", "abs (minus x)", "arcsin x", "arccos x",
		"arctan x", "power x x", "divide time x", "times x x", "max x 0", "floor x"}
	for i, formula := range formulas {
		value, slope := fmt.Sprint("value", i), fmt.Sprint("slope", i)
		elements = append(elements, unset(value), unset(slope), assign(value, formula), assign(slope, "rateOf "+value))
		options.Record = append(options.Record, value, slope)
	}
	rows := mustSimulate(t, mustImport(t, level3(elements...), options))
	for i, formula := range formulas {
		if got, want := rows[1][2*i+2], (rows[2][2*i+1]-rows[0][2*i+1])/0.0002; !near(got, want, 1e-6) {
			t.Errorf("the rate of %s is %v, want %v", formula, got, want)
		}
	}
}

func TestNumbers(t *testing.T) {
	for cn, want := range map[string]float64{
		`<cn type="e-notation"> 1.1 <sep/> -3 </cn>`: 1.1e-3, `<cn type="rational">-1<sep/>4</cn>`: -0.25, `<cn type="integer"> 7 </cn>`: 7,
		`<semantics><cn>2</cn><annotation>two</annotation></semantics>`: 2, `<cn>1e999</cn>`: math.Inf(1),
	} {
		text := level3(unset("p"), `<assignmentRule variable="p"><math>`+cn+"</math></assignmentRule>")
		if got := mustSimulate(t, mustImport(t, text, Options{Duration: "1"}))[0][1]; got != want {
			t.Errorf("%s is %v, want %v", cn, got, want)
		}
	}
}
