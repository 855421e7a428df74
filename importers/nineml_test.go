package importers

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"lemshub/core"
	"lemshub/core/system"
)

const fire = `<OutputEvent port="spike"/>`

// nineCell is a component whose class has the constant ms, an event port and these dynamics. Pairs of a state and a
// number give first values.
func nineCell(dynamics []string, first ...any) files {
	var initials string
	for pair := range slices.Chunk(first, 2) {
		initials += fmt.Sprintf(`<Initial name=%q><SingleValue>%v</SingleValue></Initial>`, pair...)
	}
	return files{"m.9ml": inline(`<NineML xmlns="http://nineml.net/9ML/1.0">
<ComponentClass name="Cell"><EventSendPort name="spike"/><Dynamics><Constant name="ms" units="ms">1</Constant>
` + strings.Join(dynamics, "\n") + `
</Dynamics></ComponentClass>
<Component name="cell"><Definition>Cell</Definition>` + initials + `</Component>
<Dimension name="time" t="1"/><Unit symbol="ms" dimension="time" power="-3"/>
</NineML>`)}
}

func TestNineMLTransitions(t *testing.T) {
	const due = `<StateVariable name="due" dimension="time"/>`
	for _, c := range []struct {
		name     string
		dynamics []string
		first    []any
		record   string
		want     []float64 // after 10 ms
		latched  bool
	}{
		{"a trigger that stays true fires once", []string{states("n"), regime("r", on("t > ms", "r", "n := n + 1"))}, nil, "n", []float64{1}, true},
		{"it fires again after being false", []string{states("n"), regime("r", on("sin(2*t/ms) > 0.5", "r", "n := n + 1"))}, nil, "n", []float64{4}, true},
		{"true at the start is no edge", []string{states("x n"), regime("r", on("x > 0", "r", "n := n + 1", "x := -1"))}, []any{"x", 1}, "x n", []float64{1, 0}, true},
		{"a reset that leaves it true does not fire it again",
			[]string{states("x n"), regime("r", derivative("x", "1/ms"), on("x > 3", "r", "n := n + 1", "x := 4"))}, nil, "n", []float64{1}, true},
		{"a reset below the threshold needs no latch",
			[]string{states("x n"), regime("r", derivative("x", "1/ms"), on("x > 3", "r", "n := n + 1", "x := 0"))}, nil, "n", []float64{3}, false},
		{"true on entering a regime is no edge", []string{states("x n"), due,
			regime("up", derivative("x", "1/ms"), on("x > 1", "rest", "n := n + 1", "due := t + ms")), regime("rest", on("t > due", "up"))},
			nil, "n", []float64{1}, true},
		{"false on entering it and true a step later is one", []string{states("x n"),
			regime("a", derivative("x", "1/ms"), on("x > 1.001", "b")), regime("b", derivative("x", "1/ms"), on("x > 1.015", "b", "n := n + 1"))},
			nil, "n", []float64{1}, true},
		{"a refractory cell needs no latch", []string{states("x n"), due,
			regime("rest", on("t > due", "up")), regime("up", derivative("x", "1/ms"), on("x > 2", "rest", "x := 0", "n := n + 1", "due := t + ms"))},
			nil, "n", []float64{3}, false},
		{"a pulse does not start again", []string{states("x n"),
			regime("off", on("t > 2*ms", "on", "n := n + 1")), regime("on", on("t > 4*ms", "off"))}, nil, "n", []float64{1}, true},
		{"one trigger toggles two regimes", []string{states("n"),
			regime("a", on("sin(2*t/ms) > 0.5", "b", "n := n + 1")), regime("b", on("sin(2*t/ms) > 0.5", "a"))}, nil, "n", []float64{2}, true},
		{"the only way out is taken although its time has passed", []string{states("x n"),
			regime("rest", on("t >= ms", "up")), regime("up", derivative("x", "1/ms"), on("x > 3", "rest", "x := 0", "n := n + 1"))},
			nil, "n", []float64{3}, false},
		{"a guessed first regime is put right", []string{states("x y"),
			regime("low", derivative("y", "0"), on("x > 0", "high")), regime("high", derivative("y", "1/ms"), on("x < 0", "low"))},
			[]any{"x", 1}, "y", []float64{10}, false},
		{"assignments read the values from before", []string{states("a b c"), regime("r", on("t > ms", "r", "a := b", "b := c", "c := a + b"))},
			[]any{"a", 1, "b", 2, "c", 4}, "a b c", []float64{2, 4, 3}, true},
		{"and so do their aliases", []string{states("a b"), alias("twice", "2*a"), regime("r", on("t > ms", "r", "a := 7", "b := twice"))},
			[]any{"a", 1}, "a b", []float64{7, 2}, true},
		{"a choice in an assignment", []string{states("a b c"), regime("r", on("t > ms", "r", "a := a > 1 ? 5 : 6", "b := a >= 1 && b == 0", "c := max(a, 3) + (a != 1 || b < 0)"))},
			[]any{"a", 1}, "a b c", []float64{6, 1, 3}, true},
	} {
		t.Run(c.name, func(t *testing.T) {
			result := nineCell(c.dynamics, c.first...).mustImport(t, "m.9ml", columns(10, c.record))
			if latched := strings.Contains(string(result.LEMS), "armed"); latched != c.latched || len(result.Extensions) > 0 {
				t.Errorf("latched is %v, with the extensions %v\n%s", latched, result.Extensions, result.LEMS)
			}
			for _, method := range []string{"euler", "adaptive"} {
				o := runImport(t, result, method)
				expectNear(t, method, o.last(), 0.011, c.want...)
				_, repeated := o.sys.Uses(system.StepDependence)
				if _, held := o.sys.Uses(system.HeldAssignments); repeated || held {
					t.Errorf("a condition is not an event\n%s", result.LEMS)
				}
			}
		})
	}
}

func TestRatesInRegimesAreForwardEuler(t *testing.T) {
	o := runImport(t, nineCell([]string{states("x y"),
		regime("a", derivative("x", "y/ms"), derivative("y", "-x/ms"), on("x > 9", "b")), regime("b")}, "x", 1).
		mustImport(t, "m.9ml", columns(10, "x y")), "euler")
	expectNear(t, "the radius", []float64{math.Hypot(o.last()[0], o.last()[1])}, 1e-9, math.Pow(1+0.01*0.01, 500))
}

func TestNineMLSpikeSourceKeepsItsRate(t *testing.T) {
	for _, c := range []struct {
		interval        string
		want, tolerance float64
	}{{"0.025*ms", 4000, 1}, {"0.003*ms", 33334, 3}, {"ms*random.exponential(200)", 20000, 500}} {
		result := nineCell([]string{`<StateVariable name="due" dimension="time"/>`, regime("r", on("t > due", "r", "due := t + "+c.interval, fire))}).
			mustImport(t, "m.9ml", columns(100, "spike"))
		expectNear(t, c.interval, []float64{float64(len(runImport(t, result, "euler").spikes(0)))}, c.tolerance, c.want)
	}
}

func TestNineMLRandomNumbers(t *testing.T) {
	for draw, moments := range map[string][2]float64{
		"random.uniform()": {0.5, 1.0 / 12}, "random.normal()": {0, 1}, "random.exponential(2)": {0.5, 0.25},
		"random.poisson(3)": {3, 3}, "random.binomial(8, 0.25)": {2, 1.5}, "max(random.uniform, 0.5)": {0.625, 5.0 / 192},
	} {
		const n = 5000
		o := runImport(t, nineCell([]string{states("sum squares"), `<StateVariable name="due" dimension="time"/>`, alias("drawn", draw),
			regime("r", on("t > due", "r", "due := t + 0.02*ms", "sum := sum + drawn", "squares := squares + drawn*drawn"))}).
			mustImport(t, "m.9ml", columns(n*0.02, "sum squares")), "euler")
		mean := o.last()[0] / n
		expectNear(t, draw+": mean", []float64{mean}, 4*math.Sqrt(moments[1]/n), moments[0])
		expectNear(t, draw+": variance", []float64{o.last()[1]/n - mean*mean}, 0.15*moments[1], moments[1])
	}
}

func TestCExpressions(t *testing.T) {
	want := map[string]float64{
		"1/2": 0.5, "-x*x": -4, "-x^2": -4, "x**-1": 0.5, "pow(x, 3)": 8, "8/x/x": 2, "8 - x - 1": 5, "1e-1f + .5": 0.6, "7 % x": 1,
		"log(x)": math.Ln2, "log10(100*x/2)": 2, "floor(-x/3)": -1, "round(-1.25*x)": -3, "fabs(-x)": 2, "fmod(-7, x)": -1, "pi": math.Pi,
		"x > 1 || x > 3 && x > 4": 1, "!(x > 1)": 0, "!x + 3": 3, "x < 1 ? 1 : x < 3 ? 2 : 3": 2, "(x == 2) * 5": 5, "min(x, 1)": 1,
		"atan2(-x, -x)": -0.75 * math.Pi, "asinh(x)": math.Asinh(2), "sqrt(x*x*ms*ms)/ms": 2, "fabs(-x*ms)/ms": 2,
	}
	dynamics, names, values := []string{states("x"), regime("r")}, "", []float64{}
	for text, value := range want {
		name := fmt.Sprint("a", len(values))
		dynamics, names, values = append(dynamics, alias(name, text)), names+" "+name, append(values, value)
	}
	for i, got := range runImport(t, nineCell(dynamics, "x", 2).mustImport(t, "m.9ml", columns(0.02, names)), "euler").last() {
		expectNear(t, dynamics[i+2], []float64{got}, 1e-14, values[i])
	}
}

// NineML 0.1 lets dimensions disagree. Such a class counts ms and mV, and its type can be used like any other.
func TestEarlyNineMLClassBecomesAType(t *testing.T) {
	result := files{"m.xml": inline(`<NineML xmlns="http://nineml.org/9ML/0.1"><ComponentClass name="ramp">
<Parameter name="slope" dimension="none"/><Parameter name="top" dimension="voltage"/>
<AnalogPort name="extra" mode="reduce" reduce_op="+" dimension="current"/><AnalogPort name="V" mode="send" dimension="voltage"/>
<EventPort name="spike" mode="send"/>
<Dynamics><StateVariable name="V" dimension="voltage"/><Regime name="r">` + derivative("V", "slope + extra") + `
<OnCondition><Trigger>{V > top}</Trigger>` + actions("V := -4") + `<EventOut port="spike"/></OnCondition></Regime></Dynamics>
</ComponentClass></NineML>`)}.mustImport(t, "m.xml", Options{})
	expectWarning(t, result, "plain numbers of ms, mV and nA")
	model, err := core.Load(files{"ramp.xml": string(result.LEMS), "run.xml": `<Lems><Target component="sim"/>
<Include file="Simulation.xml"/><Include file="NeuroMLCoreDimensions.xml"/><Include file="ramp.xml"/><ramp id="r" slope="2" top="10mV"/>
<Simulation id="sim" length="8ms" step="1ms" target="r"><OutputFile id="f" fileName="f"><OutputColumn id="V" quantity="V"/></OutputFile></Simulation>
</Lems>`}.save(t, "run.xml"), core.LoadOptions{})
	if err != nil {
		t.Fatal(err)
	}
	expectNear(t, "V", runModel(t, model, "adaptive").last(), 1e-9, 0.002)
}

func rows(values ...float64) (text string) {
	for i, value := range slices.Backward(values) {
		text += fmt.Sprintf(`<ArrayValueRow index="%d">%g</ArrayValueRow>`, i, value)
	}
	return "<ArrayValue>" + text + "</ArrayValue>"
}

// standardComponent returns the edits that put a component of the standard library in a place, and its class at the end.
func standardComponent(place, body, address string, properties ...string) []string {
	var parameters, values string
	for pair := range slices.Chunk(properties, 2) {
		if !strings.HasPrefix(pair[1], "<") {
			pair[1] = "<SingleValue>" + pair[1] + "</SingleValue>"
		}
		parameters += fmt.Sprintf(`<Parameter name=%q dimension="dimensionless"/>`, pair[0])
		values += fmt.Sprintf(`<Property name=%q>%s</Property>`, pair[0], pair[1])
	}
	component := "<Definition>" + body + "</Definition>" + values
	if body == "RandomDistribution" {
		component = `<RandomDistributionValue><Component name="drawn">` + component + "</Component></RandomDistributionValue>"
	}
	return []string{place, component, "</NineML>",
		fmt.Sprintf(`<ComponentClass name=%q>%s<%[1]s standard_library=%[3]q/></ComponentClass></NineML>`, body, parameters, address)}
}

func nineRule(name string, properties ...string) []string {
	return standardComponent(`<Definition url="lib/classes.xml">Everyone</Definition>`, "ConnectionRule", "http://nineml.net/9ML/1.0/connectionrules/"+name, properties...)
}

const (
	nineWeight   = "<SingleValue>2</SingleValue>"
	nineDelay    = "<SingleValue>3</SingleValue>"
	nineVoltages = "small/u large/u"
)

func TestNineMLNetworks(t *testing.T) {
	manyClocks := []string{"<Size>2</Size>", "<Size>2000</Size>"}
	for _, c := range []struct {
		name      string
		edits     []string
		early     []float64 // mV, after 3.9 ms
		want      []float64 // mV, after 20 ms
		tolerance float64
	}{
		{"all to all", nil, []float64{0, 0}, []float64{2, 1}, 1e-6},
		{"one to one, in the selection's order", append(nineRule("OneToOne"), nineWeight, rows(2, 8)), nil, []float64{1, 2}, 1e-6},
		{"arrays go source by source", []string{nineWeight, rows(2, 4, 8, 16), nineDelay, rows(3, 3, 3, 30)}, nil, []float64{5, 1}, 1e-6},
		{"also for explicit pairs", append(nineRule("Explicit", "sourceIndices", rows(1, 0), "destinationIndices", rows(0, 1)), nineWeight, rows(4, 6)), nil, []float64{3, 1}, 1e-6},
		{"an external array", []string{nineWeight, `<ExternalArrayValue url="w.txt" mimeType="text/plain" columnName="w"/>`}, nil, []float64{4, 3}, 1e-6},
		{"a probability for each pair", nineRule("Probabilistic", "probability", rows(1, 0, 0, 0)), nil, []float64{1, 0}, 1e-6},
		{"fan in", append(nineRule("RandomFanIn", "number", "30"), manyClocks...), nil, []float64{30, 15}, 1e-6},
		{"fan out", append(nineRule("RandomFanOut", "number", "1"), manyClocks...), nil, []float64{1000, 500}, 90},
		{"probabilistic", append(nineRule("Probabilistic", "probability", "0.1"), manyClocks...), nil, []float64{200, 100}, 54},
		{"drawn weights", append(standardComponent(nineWeight, "RandomDistribution", "http://www.uncertml.org/distributions/normal", "mean", "4", "variance", "1"), manyClocks...),
			nil, []float64{4000, 2000}, 90},
		{"a forgotten connection from the source", []string{`<FromSource send_port="tick" receive_port="arrival"/>`, ""}, nil, []float64{2, 1}, 1e-6},
	} {
		t.Run(c.name, func(t *testing.T) {
			model := fixture(t, "nineml").edit(t, "net.9ml", c.edits...)
			model["w.txt"] = "other w\r\n0 2\r\n0 4\r\n0 6\r\n0 8\r\n"
			result := model.mustImport(t, "net.9ml", columns(20, nineVoltages))
			if len(result.LEMS) > 12000 {
				t.Errorf("the import has %d bytes", len(result.LEMS))
			}
			o := runImport(t, result, "euler")
			expectNear(t, "at the end", []float64{o.last()[0] * 1000, o.last()[1] * 1000}, c.tolerance, c.want...)
			if c.early != nil {
				expectNear(t, "before the delay is over", o.at(3.9), 0, c.early...)
			}
			expectNear(t, "a second run", runImport(t, result, "euler").last(), 0, o.last()...)
		})
	}
}

// The large capacitor follows the small one, which stays at 10 mV, with a time constant of 2 ms.
func TestNineMLAnalogueProjection(t *testing.T) {
	for _, delay := range []string{"0", "3"} {
		model := fixture(t, "nineml")
		text := model["net.9ml"]
		response := text[strings.Index(text, "<Response>"):strings.Index(text, "<Delay")]
		model.edit(t, "net.9ml", "<Reference>clocks", "<Reference>small", "<Reference>both", "<Reference>large", nineDelay, "<SingleValue>"+delay+"</SingleValue>",
			response, `<Response><Component name="leak"><Definition url="lib/classes.xml">Leak</Definition><Property name="g" units="uS"><SingleValue>1</SingleValue></Property></Component>
<FromSource sender="u" receiver="there"/><FromDestination sender="u" receiver="here"/></Response>`,
			`<Property name="C" units="pF">`, `<Initial name="u" units="mV"><SingleValue>0</SingleValue></Initial><Property name="C" units="pF">`,
			"</NineML>", `<Dimension name="g" m="-1" l="-2" t="3" i="2"/><Unit symbol="uS" dimension="g" power="-6"/>
<Dimension name="u" m="1" l="2" t="-3" i="-1"/><Unit symbol="mV" dimension="u" power="-3"/></NineML>`)
		model.edit(t, "lib/classes.xml", "<SingleValue>0<", "<SingleValue>10<")
		o := runImport(t, model.mustImport(t, "net.9ml", columns(2, nineVoltages)), "")
		expectNear(t, "delay "+delay, o.last(), 5e-5, 0.01, 0.01*(1-math.Exp(-1)))
	}
}

// The weight grows by itself at each tick of the target, which is every 4 ms from 1 ms on. The source is a capacitor that
// the weight charges, so a value goes back to it.
func TestNineMLPlasticityHearsItsTarget(t *testing.T) {
	model := fixture(t, "nineml")
	text := model["net.9ml"]
	model.edit(t, "net.9ml", "<SingleValue>1000<", "<SingleValue>4<",
		text[strings.Index(text, "<Source>"):strings.Index(text, "<Connectivity>")],
		`<Source><Reference>small</Reference><FromPlasticity sender="level" receiver="inflow"/></Source><Destination><Reference>clocks</Reference></Destination>`,
		`<FromSource send_port="tick" receive_port="arrival"/>`, "", "</Plasticity>", `<FromDestination sender="tick" receiver="grow"/></Plasticity>`)
	model.edit(t, "lib/classes.xml", `<AnalogSendPort name="level"`, `<EventReceivePort name="grow"/><AnalogSendPort name="level"`,
		`<Alias name="level"><MathInline>strength</MathInline></Alias>`, `<StateVariable name="level" dimension="current"/>`,
		`<Regime name="still"/>`, inline(regime("still", `<OnEvent port="grow">`+actions("level := level + strength")+"</OnEvent>")))
	result := model.mustImport(t, "net.9ml", columns(10, "drive_Plasticity[1]/level small/u"))
	for _, method := range []string{"euler", "adaptive"} {
		last := runImport(t, result, method).last()
		expectNear(t, method+": nA and mV", []float64{last[0] * 1e9, last[1] * 1e3}, 0.25, 6, 2*2*(9+5+1))
	}
}

func TestNineMLDefaultRecording(t *testing.T) {
	result := fixture(t, "nineml").mustImport(t, "net.9ml", Options{DefaultDuration: "0.02"})
	o := runImport(t, result, "")
	expectNear(t, "the states of each first cell", o.last(), 1e-9, 1.001, 0.002, 0.001)
	if !result.DurationAssumed || len(result.Sources) != 2 || len(o.table) != 2001 {
		t.Errorf("assumed %v, sources %v, %d rows", result.DurationAssumed, result.Sources, len(o.table))
	}
}

func TestURLIsLookedForInFolders(t *testing.T) {
	model := fixture(t, "nineml")
	library := files{"lib/classes.xml": model["lib/classes.xml"]}.save(t, "")
	model = files{"net.9ml": strings.ReplaceAll(model["net.9ml"], "lib/", "https://models.invalid/v1/lib/")}
	options := columns(20, nineVoltages)
	options.IncludeDirs = []string{library}
	expectNear(t, "voltages", runImport(t, model.mustImport(t, "net.9ml", options), "").last(), 1e-9, 0.002, 0.001)
}
