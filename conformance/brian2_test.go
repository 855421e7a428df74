package conformance_test

import (
	"fmt"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"lemshub/conformance/testenv"
	"lemshub/conformance/tools"
	"lemshub/conformance/verify"
	"lemshub/core/expr"
	"lemshub/exporters"
)

// brianPython returns a Python that has Brian 2, and puts it first on PATH.
func brianPython(t *testing.T) string {
	t.Helper()
	testenv.Tool(t, "c++")
	return testenv.Python(t, "brian2")
}

func brianExport(t *testing.T, path string, options exporters.Options) tools.Job {
	t.Helper()
	options.Dir = t.TempDir()
	return tools.Job{Dir: options.Dir, Files: load(t, path).exportWith(t, "brian2", options).Files}
}

// brianRun exports and runs a model, and returns the folder of its results.
func brianRun(t *testing.T, path string) string {
	t.Helper()
	brianPython(t)
	job := brianExport(t, path, exporters.Options{NoGUI: true})
	if err := tools.Run(t.Context(), "brian2", job); err != nil {
		t.Fatal(err)
	}
	return job.Dir
}

func brianSkipShort(t *testing.T) {
	if testing.Short() {
		t.Skip("each run of Brian compiles for seconds")
	}
}

// brianModel writes a model of one component. Each recorded name is exposed.
func brianModel(t *testing.T, dynamics, simulation string, recorded ...string) string {
	var exposures, columns string
	for _, name := range recorded {
		exposures += fmt.Sprintf(`<Exposure name="%s" dimension="none"/>`, name)
		columns += fmt.Sprintf(`<OutputColumn id="%[1]s" quantity="%[1]s"/>`, name)
	}
	return writeModel(t, "m.xml", `<Lems xmlns:hub="urn:lemshub:lems" hub:version="1"><Target component="sim"/><Include file="Simulation.xml"/>
		<ComponentType name="T"><Constant name="S" dimension="time" value="1s"/>`+exposures+`
		<Dynamics>`+dynamics+`</Dynamics></ComponentType><T id="it"/>
		<Simulation id="sim" target="it" `+simulation+`<OutputFile id="o" fileName="m.dat">`+columns+`</OutputFile></Simulation></Lems>`)
}

func brianState(name, start, rate string) string {
	text := fmt.Sprintf(`<StateVariable name="%[1]s" exposure="%[1]s" dimension="none"/>
		<OnStart><StateAssignment variable="%[1]s" value="%s"/></OnStart>`, name, start)
	if rate != "" {
		text += fmt.Sprintf(`<TimeDerivative variable="%s" value="(%s) / S"/>`, name, rate)
	}
	return text
}

const brianAdaptive = `><Meta for="jnml" method="adaptive"/>`

func brianWant(t *testing.T, what string, got, want, within float64) {
	t.Helper()
	if !(math.Abs(got-want) <= within) {
		t.Errorf("%s is %.12g, want %.12g", what, got, want)
	}
}

// Each expression is computed both as a subexpression and as a rate, which are compiled apart.
func TestBrianOperators(t *testing.T) {
	cases := []string{
		"-x^2", "(-x)^2", "2^-x", "x^y^2", "x^(y^2)", "x - (y - 1)", "x - -y", "1/3", "7/2*x", "x/y/2", "x/(y*2)", "x^3", "x^0.5",
		"ln(x)", "log(x)", "exp(y)", "sqrt(x)", "abs(y - x)", "ceil(y)", "ceil(-y)", "factorial(x)", "H(x - 3)", "H(x)", "H(-x)",
		"sin(x)", "cos(x)", "tan(x)", "sinh(y)", "cosh(y)", "tanh(y)", "asin(1/x)", "acos(1/x)", "atan(x)",
	}
	tests := map[string]float64{
		"x .gt. 3": 0, "x .geq. 3": 1, "x .lt. 3": 0, "x .leq. 3": 1, "x .eq. 3": 1, "x .neq. 3": 0,
		"(x .gt. y) .and. (y .gt. x)": 0, "(x .gt. y) .or. (y .gt. x)": 1, "((x .gt. y) .or. (x .gt. 0)) .and. (x .lt. 0)": 0,
	}
	dynamics, recorded := brianState("x", "3", "")+brianState("y", "1.5", ""), []string{"x", "y"}
	var want []float64
	add := func(definition string, value float64) {
		name := fmt.Sprint("d", len(want))
		dynamics += fmt.Sprintf(definition, fmt.Sprintf(`name="%[1]s" exposure="%[1]s" dimension="none"`, name)) + brianState(name+"_sum", "0", name)
		recorded, want = append(recorded, name, name+"_sum"), append(want, value)
	}
	for _, text := range cases {
		e, _, err := expr.Parse(strings.NewReplacer("asin(1/x)", "0.3398369094541219", "acos(1/x)", "1.2309594173407747", "atan(x)", "1.2490457723982544").Replace(text))
		if err != nil {
			t.Fatal(err)
		}
		add(`<DerivedVariable %s value="`+text+`"/>`, e.Eval(func(name *expr.Expr) float64 { return map[string]float64{"x": 3, "y": 1.5}[name.Name] }, nil))
	}
	for test, holds := range tests {
		cases = append(cases, test)
		add(`<ConditionalDerivedVariable %s><Case condition="`+test+`" value="1"/><Case value="0"/></ConditionalDerivedVariable>`, holds)
	}
	cases = append(cases, "a choice that avoids 0/0")
	add(`<ConditionalDerivedVariable %s><Case condition="x .neq. 3" value="(x - 3) / (x - 3)"/><Case value="4"/></ConditionalDerivedVariable>`, 4)

	columns := readColumns(t, filepath.Join(brianRun(t, brianModel(t, dynamics, `length="1s" step="0.5s">`, recorded...)), "m.dat"))
	for i, text := range cases {
		brianWant(t, text, columns[3+2*i][2], want[i], 1e-10*(1+math.Abs(want[i])))
		brianWant(t, "the integral of "+text, columns[4+2*i][2], want[i], 1e-10*(1+math.Abs(want[i])))
	}
}

// Robertson's reactions are stiff, and the rows are far apart. The events need steps between the rows.
func TestBrianStiffModelWithEvents(t *testing.T) {
	dynamics := brianState("a", "1", "-0.04 * a + 1e4 * b * c") + brianState("b", "0", "0.04 * a - 1e4 * b * c - 3e7 * b^2") +
		brianState("c", "0", "3e7 * b^2") + brianState("dose", "0", "-dose / 10") + brianState("p", "1", "") + brianState("q", "2", "") +
		`<DerivedVariable name="oldP" dimension="none" value="p + 0"/>
		<OnCondition test="(t / S .eq. 13.37) .and. (p .lt. 1.5)">
			<StateAssignment variable="dose" value="1"/><StateAssignment variable="p" value="q"/><StateAssignment variable="q" value="oldP"/>
		</OnCondition>`
	model := brianModel(t, dynamics, `length="40s" step="10s"`+brianAdaptive, "a", "b", "c", "dose", "p", "q")
	columns := readColumns(t, filepath.Join(brianRun(t, model), "m.dat"))
	if !slices.Equal(columns[0], []float64{0, 10, 20, 30, 40}) {
		t.Fatalf("the times are %v", columns[0])
	}
	brianWant(t, "a", columns[1][4], 0.7158270687, 1e-7)
	brianWant(t, "b", columns[2][4], 9.185534765e-6, 1e-11)
	brianWant(t, "the dose", columns[4][2], math.Exp(-0.663), 2e-4)
	brianWant(t, "p, swapped with q,", columns[5][4], 2, 0)
	brianWant(t, "q, swapped with p,", columns[6][4], 1, 0)
}

// A rate jumps from zero on a row, at a time so late that the shortest steps would not move the clock.
func TestBrianRateThatJumpsOnARow(t *testing.T) {
	brianSkipShort(t)
	model := brianModel(t, brianState("w", "0", "H(t / S - 803520.0000000001)"), `length="864000s" step="8640s"`+brianAdaptive, "w")
	brianWant(t, "w", readColumns(t, filepath.Join(brianRun(t, model), "m.dat"))[1][100], 60480, 1e-3)
}

// The rate of w starts as the rounding error of a difference, and w at zero.
func TestBrianRateThatCancels(t *testing.T) {
	brianSkipShort(t)
	dynamics := brianState("v", "-0.06", "0.01") + brianState("w", "0", "v + 0.06")
	model := brianModel(t, dynamics, `length="1e-4s" step="1e-6s"><Meta for="jnml" method="adaptive" rel_tolerance="1e-10"/>`, "v", "w")
	brianWant(t, "w", readColumns(t, filepath.Join(brianRun(t, model), "m.dat"))[2][100], 5e-11, 1e-16)
}

func TestBrianAgreesWithTheReference(t *testing.T) {
	brianSkipShort(t)
	brianPython(t)
	for _, name := range []string{"brian2/network.xml", "neuron/cells.xml", "neuron/plain.xml"} {
		t.Run(name, func(t *testing.T) {
			load(t, filepath.Join("testdata", name)).mustVerify(t, verify.Options{Targets: []string{"brian2"}})
		})
	}
}

func TestBrianRandomSources(t *testing.T) {
	brianSkipShort(t)
	dir := brianRun(t, filepath.Join("testdata", "neuron", "random.xml"))
	counts := map[float64]float64{}
	for _, id := range readColumns(t, filepath.Join(dir, "random.spikes"))[1] {
		counts[id]++
	}
	brianWant(t, "the count at 200 Hz for 10 s", counts[0], 2000, 180)
	brianWant(t, "the count of the second source", counts[1], 2000, 180)
	brianWant(t, "the count at 2 to 6 ms apart", counts[2], 2500, 80)
	columns := readColumns(t, filepath.Join(dir, "random.dat"))
	mean, differing := 0.0, 0
	for i, v := range columns[1] {
		if mean += v / float64(len(columns[1])); v != columns[2][i] {
			differing++
		}
	}
	brianWant(t, "the mean potential under noise", mean, -0.05, 1e-4)
	brianWant(t, "the number of rows in which two noisy cells differ", float64(differing), 100000, 5)
}

// The ids are keywords, Brian's own names, units, macros and code. There are enough connections to need a data file.
func TestBrianAwkwardNamesAtImport(t *testing.T) {
	brianSkipShort(t)
	python := brianPython(t)
	ids := strings.Fields("lambda i N dt xi xi_1 mV volt kohm2 pi e delay name j x_post x_ double EOF linux M_PI choose rand order I")
	var declared, total string
	for k, id := range ids {
		declared += fmt.Sprintf(`<StateVariable name="%s" dimension="none" description="&quot;&quot;&quot; \ {x} é"/>
			<OnStart><StateAssignment variable="%[1]s" value="%d"/></OnStart><TimeDerivative variable="%[1]s" value="0 * exp(%[1]s) / S"/>`, id, k)
		total += " + " + id
	}
	var wires string
	for k := range 20 {
		wires += fmt.Sprintf(`<connectionWD id="%d" preCellId="../import[0]" postCellId="../a.b[%d]" weight="%[1]d" delay="%[1]dms"/>`, k, k%2)
	}
	model := writeModel(t, "m.xml", `<Lems><Target component="sim"/><Include file="Cells.xml"/><Include file="Networks.xml"/><Include file="Simulation.xml"/>
		<ComponentType name="Odd" extends="baseCell"><Constant name="S" dimension="time" value="1s"/><Exposure name="sum" dimension="none"/>
			<Dynamics>`+declared+`<DerivedVariable name="sum" exposure="sum" dimension="none" value="0`+total+`"/></Dynamics></ComponentType>
		<Odd id="&quot;&#10;quit()"/><spikeGenerator id="class" period="30ms"/><expOneSynapse id="for" gbase="1nS" erev="0mV" tauDecay="1e9s"/>
		<iafCell id="sum" C="1pF" leakConductance="0nS" leakReversal="0mV" thresh="10mV" reset="0mV"/>
		<network id="net"><population id="np" component="&quot;&#10;quit()" size="1"/><population id="import" component="class" size="1"/>
			<population id="a.b" component="sum" size="2"/>
			<projection id="a-b" presynapticPopulation="import" postsynapticPopulation="a.b" synapse="for">`+wires+`</projection></network>
		<Simulation id="sim" length="50ms" step="0.01ms" target="net">
			<OutputFile id="o" fileName="new/it's &quot;100%d&quot; é.dat"><OutputColumn id="s" quantity="np[0]/sum"/><OutputColumn id="g" quantity="a.b[1]/synapses:for:9/g"/></OutputFile>
			<EventOutputFile id="e" fileName="events" format="ID_TIME"><EventSelection id="{%s}&quot;" select="import[0]" eventPort="spike"/></EventOutputFile>
		</Simulation></Lems>`)
	job := brianExport(t, model, exporters.Options{Variant: "brian"})
	if len(job.Files) != 2 {
		t.Errorf("the files are %q, want a script and its lists", job.Files)
	}
	// The second import stands for another model in the same process.
	command := exec.CommandContext(t.Context(), python, "-c", "import importlib, m_brian; importlib.reload(m_brian)", "-nogui")
	command.Dir = job.Dir
	if said, err := command.CombinedOutput(); err != nil {
		t.Fatalf("%v\n%s", err, said)
	}
	columns := readColumns(t, filepath.Join(job.Dir, "new", `it's "100%d" é.dat`))
	brianWant(t, "the sum", columns[1][5000], float64(len(ids)*(len(ids)-1)/2), 0)
	brianWant(t, "g just before its event", columns[2][4899], 0, 0)
	brianWant(t, "g at its event", columns[2][4900], 19e-9, 1e-15)
	if events, _ := os.ReadFile(filepath.Join(job.Dir, "events")); string(events) != "{%s}\"\t0.03\n" {
		t.Errorf("the events are %q", events)
	}
}

func TestBrianWithoutACompiler(t *testing.T) {
	t.Setenv("CXX", "no-such-compiler")
	dynamics := brianState("x", "0", "exp(-x)") + brianState("n", "0", "") +
		`<OnCondition test="t / S .gt. 0.7505"><StateAssignment variable="n" value="n + 1"/></OnCondition>`
	columns := readColumns(t, filepath.Join(brianRun(t, brianModel(t, dynamics, `length="1s" step="1ms">`, "x", "n")), "m.dat"))
	brianWant(t, "x", columns[1][1000], math.Ln2, 1e-3)
	brianWant(t, "the count of steps", columns[2][1000], 250, 0)
}

func TestBrianRunawayFails(t *testing.T) {
	brianSkipShort(t)
	brianPython(t)
	job := brianExport(t, brianModel(t, brianState("x", "1", "x^2"), `length="2s" step="0.3s"`+brianAdaptive, "x"), exporters.Options{})
	if err := tools.Run(t.Context(), "brian2", job); err == nil || !strings.Contains(err.Error(), "x is no longer finite") {
		t.Errorf("got %v, want a failure that names x", err)
	}
	if _, err := os.Stat(filepath.Join(job.Dir, "m.dat")); err == nil {
		t.Error("the failed run wrote its results")
	}
}

func TestBrianRefusals(t *testing.T) {
	for feature, dynamics := range map[string]string{
		"algebraic equations": `<hub:Equation unknown="x" zero="x^3 - 2"/>`,
		"delayed values":      `<hub:DelayedVariable name="y" dimension="none" value="x" delay="S"/><TimeDerivative variable="x" value="y / S"/>`,
		"SBML's delays":       `<hub:Event trigger="t .gt. S" delay="S"><StateAssignment variable="x" value="2"/></hub:Event>`,
	} {
		load(t, brianModel(t, brianState("x", "1", "")+dynamics, `length="2s" step="1s"`+brianAdaptive, "x")).mustRefuse(t, "brian2", feature)
	}
}
