package core_test

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"lemshub/core"
)

// adaptively makes an experiment choose the adaptive method, and lets it use the extensions.
func adaptively(model string) string {
	return strings.NewReplacer("<OutputFile", `<Meta for="jnml" method="adaptive"/><OutputFile`,
		"<Lems>", `<Lems xmlns:hub="urn:lemshub:lems" hub:version="1">`).Replace(model)
}

// odes writes dynamics from statements: "x=1" starts a state, "x'=-x" gives its rate per second, and anything else is XML.
// T is the time in seconds.
func odes(statements ...string) string {
	dynamics, start := `<DerivedVariable name="T" dimension="none" value="t/SEC"/>`, ""
	for _, statement := range statements {
		switch name, value, _ := strings.Cut(statement, "="); {
		case strings.HasPrefix(statement, "<"):
			dynamics += statement
		case strings.HasSuffix(name, "'"):
			dynamics += `<TimeDerivative variable="` + name[:len(name)-1] + `" value="(` + value + `)/SEC"/>`
		default:
			dynamics += `<StateVariable name="` + name + `" dimension="none"/>`
			start += set(name, value)
		}
	}
	return solo("", dynamics+"<OnStart>"+start+"</OnStart>")
}

func set(name, value string) string {
	return `<StateAssignment variable="` + name + `" value="` + value + `"/>`
}

func piecewise(name, test, yes, no string) string {
	return `<ConditionalDerivedVariable name="` + name + `" dimension="none"><Case condition="` + test + `" value="` + yes + `"/><Case value="` + no + `"/></ConditionalDerivedVariable>`
}

func onCondition(test, body string) string {
	return `<OnCondition test="` + test + `">` + body + `</OnCondition>`
}

func last(column []float64) float64 { return column[len(column)-1] }

func within(t *testing.T, got, want, relative float64) {
	t.Helper()
	if t.Logf("relative error %.2g", math.Abs(got/want-1)); !(math.Abs(got-want) <= relative*math.Abs(want)) {
		t.Errorf("got %.15g, want %.15g", got, want)
	}
}

// Both stiff problems have the parameters and end points at which solvers are commonly compared.
func TestRobertson(t *testing.T) {
	got := simulate(t, adaptively(experiment(odes("a=1", "b=0", "c=0", "a'=-0.04*a+1e4*b*c", "b'=0.04*a-1e4*b*c-3e7*b^2", "c'=3e7*b^2"), "1e11s", "1e10s", "a", "b", "c")))
	within(t, last(got[0]), 0.2083340149701255e-7, 1e-6)
	within(t, last(got[1]), 0.8333360770334713e-13, 1e-6)
	within(t, last(got[2]), 0.9999999791665050, 1e-10)
}

func TestVanDerPol(t *testing.T) {
	got := simulate(t, adaptively(experiment(odes("x=2", "y=0", "x'=y", "y'=((1-x^2)*y-x)/1e-6"), "2s", "0.5s", "x", "y")))
	within(t, last(got[0]), 1.706167732170483, 1e-8)
	within(t, last(got[1]), -0.8928097010247975, 1e-8)
}

func TestClosedFormsAtEveryRow(t *testing.T) {
	sawtooth := func(t float64) float64 { return math.Exp(math.Mod(t, math.Ln2)) }
	for name, c := range map[string]struct {
		model     string
		x         func(t float64) float64
		tolerance float64
	}{
		"oscillator":          {odes("x=0", "y=1", "x'=y", "y'=-x"), math.Sin, 1e-8},
		"stiff slave":         {odes("x=0", "x'=1e9*(sin(T)-x)+cos(T)"), math.Sin, 1e-7},
		"0/0 on a threshold":  {odes("x=-1", "n=0", "x'=x/(1-exp(-x))*(1-exp(-x))/x", onCondition("x .geq. 0 .and. n .lt. 1", set("n", "1"))), func(t float64) float64 { return t - 1 }, 1e-8},
		"switch at the start": {odes("x=0", piecewise("r", "T .gt. 0", "1", "0"), "x'=r"), func(t float64) float64 { return t }, 1e-12},
		"no state":            {odes(`<DerivedVariable name="x" dimension="none" value="T^2"/>`), func(t float64) float64 { return t * t }, 1e-12},
		"reset":               {odes("x=1", "x'=x", onCondition("x .gt. 2", set("x", "1"))), sawtooth, 1e-7},
		"root of zero":        {odes("x=1", piecewise("r", "x .gt. 0", "-sqrt(x)", "0"), "x'=r"), func(t float64) float64 { return math.Pow(max(1-t/2, 0), 2) }, 1e-7},
		"clamp left slowly": {odes("x=0", "x'=sin(T)-0.4", onCondition("x .lt. 0", set("x", "0"))), func(t float64) float64 {
			free := math.Asin(0.4)
			t = max(t, free)
			return max(math.Cos(free)-math.Cos(t)-0.4*(t-free), 0)
		}, 1e-7},
		"clamp": {odes("x=0.5", "x'=T-2", onCondition("x .lt. 0", set("x", "0"))), func(t float64) float64 {
			return max(0.5+t*t/2-2*t, 0)*max(math.Copysign(1, 1-t), 0) + math.Pow(max(t-2, 0), 2)/2
		}, 1e-8},
		"held": {odes("x=0", "x'=1", onCondition("T .gt. 1.05 .and. T .lt. 2.05", set("x", "5*T"))), func(t float64) float64 {
			return map[bool]float64{true: t, false: 5*min(t, 2.05) + max(t-2.05, 0)}[t < 1.05]
		}, 1e-8},
		"sliding":   {odes("x=1", piecewise("r", "x .gt. 0", "-1", "2"), "x'=r"), func(t float64) float64 { return max(1-t, 0) }, 2e-4},
		"algebraic": {odes("x=1", "y=1", "y'=1", `<hub:Equation unknown="x" zero="x^3-8*y"/>`), func(t float64) float64 { return 2 * math.Cbrt(1+t) }, 1e-7},
		"delay": {odes("x=1", `<hub:DelayedVariable name="old" dimension="none" value="x" delay="2*SEC"/>`, "x'=-old"), func(t float64) float64 {
			return 1 - t + math.Pow(max(t-2, 0), 2)/2 - math.Pow(max(t-4, 0), 3)/6
		}, 1e-8},
		"vanishing delay": {odes("x=0", "y=0", "y'=2*T", `<hub:DelayedVariable name="old" dimension="none" value="y" delay="t/2"/>`, "x'=old"),
			func(t float64) float64 { return t * t * t / 12 }, 1e-7},
	} {
		t.Run(name, func(t *testing.T) {
			rows := simulate(t, adaptively(experiment(c.model, "5s", "0.1s", "x")))[0]
			for n, x := range rows {
				if want := c.x(float64(n) / 10); len(rows) != 51 || !(math.Abs(x-want) <= c.tolerance*max(math.Abs(want), 1)) {
					t.Fatalf("row %d of %d is %.12g, want %.12g", n, len(rows), x, want)
				}
			}
		})
	}
}

func TestShortPulsesAreNotSteppedOver(t *testing.T) {
	for name, c := range map[string]struct {
		pulse string
		area  float64
	}{
		"window":         {piecewise("r", "T .gt. 613 .and. T .lt. 613.0001", "1", "0"), 1e-4},
		"periodic":       {piecewise("r", "T + 100*ceil(-T/100) .gt. 99.999", "1", "0"), 1e-2},
		"crest of time":  {piecewise("r", "sin(T/200) .gt. cos(1e-4)", "1", "0"), 4e-2},
		"crest of state": {piecewise("r", "sin(clock/20) .gt. cos(1e-2)", "1", "0"), 8 * 0.4},
		"state window":   {piecewise("r", "clock .gt. 613 .and. clock .lt. 613.0001", "1", "0"), 1e-4},
		"steps":          {`<DerivedVariable name="r" dimension="none" value="H(T-613)*H(613.0001-T)"/>`, 1e-4},
		"bell":           {`<DerivedVariable name="r" dimension="none" value="exp(-((T-613)/1e-3)^2)"/>`, 1e-3 * math.SqrtPi},
		"bell in a sum":  {`<DerivedVariable name="r" dimension="none" value="(T+1)-(T-1)-2+exp(-((T-613)/0.1)^2)"/>`, 0.1 * math.SqrtPi},
	} {
		t.Run(name, func(t *testing.T) {
			within(t, last(simulate(t, adaptively(experiment(odes("x=0", "clock=0", "clock'=1", c.pulse, "x'=r"), "1000s", "1000s", "x")))[0]), c.area, 1e-6)
		})
	}
}

func TestTriggersFollowPrioritiesAndDelays(t *testing.T) {
	event := func(attributes, value string) string {
		return `<hub:Event ` + attributes + `>` + set("x", value) + `</hub:Event>`
	}
	got := simulate(t, adaptively(experiment(odes("x=1",
		event(`trigger="T .geq. 0" initialValue="false"`, "2"),
		event(`trigger="T .geq. 1" priority="1" useValuesFromTriggerTime="false"`, "x+1"),
		event(`trigger="T .geq. 1" priority="2"`, "x*10"),
		event(`trigger="T .geq. 1" priority="0" delay="SEC"`, "x+100"), // from x at the time of triggering
		event(`trigger="T .gt. 2.1 .and. T .lt. 2.2" delay="SEC/2" persistent="false"`, "-1"),
		event(`trigger="x .gt. 100" delay="2*SEC"`, "7"),
	), "4s", "1s", "x")))
	expect(t, got[0], 2, 21, 102, 102, 7)
}

func TestAdaptiveNetworkHasExactSpikeTimes(t *testing.T) {
	got := simulate(t, adaptively(experiment(`
		<iafRefCell id="c" C="100pF" thresh="-50mV" reset="-60mV" leakConductance="10nS" leakReversal="-60mV" refract="2ms"/>
		<expOneSynapse id="s" gbase="1nS" erev="-60mV" tauDecay="5ms"/><pulseGenerator id="in" delay="1ms" duration="1s" amplitude="0.2nA"/>
		<network id="it"><population id="p" component="c" size="2"/><projection id="j" presynapticPopulation="p" postsynapticPopulation="p" synapse="s">
		<connectionWD id="0" preCellId="../p[0]" postCellId="../p[1]" weight="3" delay="0.5ms"/></projection><explicitInput target="p[0]" input="in"/></network>`,
		"20ms", "20ms", "p[0]/lastSpikeTime", "p[1]/s/g")))
	first := 1 + 10*math.Ln2
	second := first + 2 + 10*math.Ln2
	within(t, last(got[0]), second/1000, 1e-7)
	within(t, last(got[1]), 3e-9*(math.Exp((first+0.5-20)/5)+math.Exp((second+0.5-20)/5)), 1e-7)
}

// Each of 40 variables relaxes to the mean of all, which fills the Jacobian, so that factorisations are kept long.
func TestADenseStiffSystem(t *testing.T) {
	const n = 40
	var dynamics, start, terms string
	for i := range n {
		dynamics += fmt.Sprintf(`<StateVariable name="x%d" dimension="none"/><TimeDerivative variable="x%[1]d" value="(1000*(mean - x%[1]d) - mean^2) / SEC"/>`, i)
		start += fmt.Sprintf(`<StateAssignment variable="x%d" value="%d"/>`, i, 2*(i%2))
		terms += fmt.Sprintf(" + x%d", i)
	}
	dynamics += fmt.Sprintf(`<DerivedVariable name="mean" dimension="none" value="(%s) / %d"/><OnStart>%s</OnStart>`, terms[3:], n, start)
	got := simulate(t, experiment(solo("", dynamics), "4s", "1s", "x39"), func(o *core.SimulateOptions) { o.Method = "adaptive" })
	expect(t, got[0], 2, 1.0/2, 1.0/3, 1.0/4, 1.0/5)
}

func TestALoopOfDerivedVariablesIsSolved(t *testing.T) {
	within(t, last(simulate(t, adaptively(experiment(echoingCave, "1s", "1s", "x")))[0]), 2, 1e-9)
}

func TestTheSolverSaysWhyItStops(t *testing.T) {
	for want, model := range map[string]string{
		"at t = 1 the solver cannot go on: x": odes("x=1", "x'=x^2"),
		"the rate of x is not finite":         odes("x=0", "x'=sqrt(1-T)"),
		"have no solution for x":              odes("x=1", `<hub:Equation unknown="x" zero="x^2+1"/>`),
		"set each other off without end":      odes("x=0", `<hub:Event trigger="x .lt. 1" initialValue="false">`+set("x", "2")+`</hub:Event><hub:Event trigger="x .gt. 1">`+set("x", "0")+`</hub:Event>`),
		"follow each other ever more closely": odes("x=0", "x'=1", onCondition("x .gt. 1", set("x", "1-1e-13")+set("n", "n+1")), "n=0"),
		"conditions that act on every step":   odes("x=0", onCondition("T .gt. 1", set("x", "x+1"))),
		"random numbers drawn on every step":  odes("x=0", "x'=random(1)"),
	} {
		if err := simulateIn(t, t.TempDir(), adaptively(experiment(model, "2s", "1s", "x"))); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v\nwant %s", err, want)
		}
	}
}

func TestAnAbsoluteToleranceAboveTheValueIsBlamed(t *testing.T) {
	err := simulateIn(t, t.TempDir(), adaptively(experiment(odes("x=1e-14", "x'=1e14*x^2"), "2s", "1s", "x")), func(o *core.SimulateOptions) { o.AbsTolerance = 1e-12 })
	if err == nil || !strings.Contains(err.Error(), "starts at 1e-14, below the absolute tolerance") {
		t.Errorf("got %v", err)
	}
}
