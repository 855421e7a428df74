package verify

import (
	"context"
	"errors"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"lemshub/conformance/tools"
	"lemshub/core/diag"
	"lemshub/core/system"
	"lemshub/exporters"
)

const (
	decay  = `<TimeDerivative variable="x" value="-k * x / S"/><OnStart><StateAssignment variable="x" value="1"/></OnStart>`
	lorenz = `<TimeDerivative variable="x" value="10 * (y - x) / S"/><TimeDerivative variable="y" value="(x * (27 + k - z) - y) / S"/>
<TimeDerivative variable="z" value="(x * y - 8 * z / 3) / S"/><OnStart><StateAssignment variable="x" value="1"/></OnStart>`
	latch   = `<OnCondition test="t .geq. 5 * S"><StateAssignment variable="x" value="k"/></OnCondition>`
	counter = `<OnCondition test="t .gt. S / 3"><StateAssignment variable="x" value="x + 1"/></OnCondition>`
	noisy   = decay + `<OnCondition test="t .geq. 0"><StateAssignment variable="r" value="random(1)"/></OnCondition>`
	rare    = `<OnStart><StateAssignment variable="r" value="random(1)"/></OnStart><TimeDerivative variable="r" value="1 / S"/>`
)

func TestVerdicts(t *testing.T) {
	cell := cellText(t)
	type example struct {
		model, method string
		fault         []string
		verdict       Verdict
		basis         Basis
	}
	examples := map[string]example{
		"the same solution":      {cell, "adaptive", nil, Agrees, Direct},
		"a coarse step":          {edited(t, cell, "0.05ms", "1ms"), "euler", nil, Agrees, Refinement},
		"spikes that drift":      {edited(t, cell, "100ms", "2000ms"), "euler", nil, Agrees, Refinement},
		"an unstable step":       {plainText(decay, 60, 2, "x"), "euler", nil, Agrees, Refinement},
		"2% under a coarse step": {plainText(decay, 10, 0.1, "x"), "euler", []string{"1.1", "1.078"}, Disagrees, Refinement},
		"2% in a quick decay":    {plainText(decay, 100, 0.1, "x"), "adaptive", []string{"1.1", "1.122"}, Disagrees, Refinement},
		"a run that explodes":    {plainText(decay, 60, 0.01, "x"), "euler", []string{"-k", "k"}, Disagrees, Refinement},
		"a jump on a row":        {plainText(latch, 10, 0.1, "x"), "adaptive", []string{"5 * S", "5.0000001 * S"}, Agrees, Refinement},
		"a jump a row late":      {plainText(latch, 10, 0.1, "x"), "adaptive", []string{"5 * S", "5.1 * S"}, Disagrees, Refinement},
		"chaos":                  {plainText(lorenz, 40, 0.01, "x", "y", "z"), "adaptive", []string{"1.1", "1.10000001"}, Undecided, Sensitive},
		"2% under chaos":         {plainText(lorenz, 40, 0.01, "x", "y", "z"), "adaptive", []string{"10 *", "10.2 *"}, Disagrees, Refinement},
		"counted steps":          {plainText(counter, 1, 0.001, "x"), "euler", nil, Agrees, Direct},
		"noise":                  {plainText(noisy, 5, 0.001, "x", "r"), "euler", nil, Agrees, Statistics},
		"noise of another size":  {plainText(noisy, 5, 0.001, "x", "r"), "euler", []string{"random(1)", "random(1.3)"}, Disagrees, Statistics},
		"2% beside noise":        {plainText(noisy, 5, 0.001, "x", "r"), "euler", []string{"1.1", "1.122"}, Disagrees, Refinement},
		"one random number":      {plainText(rare, 1, 0.001, "r"), "euler", nil, Undecided, Random},
	}
	for name, fault := range faults {
		examples[name] = example{cell, "euler", fault, Disagrees, Refinement}
	}
	for name, e := range examples {
		t.Run(name, func(t *testing.T) {
			report := reportOf(t, load(t, e.model), Options{Produce: simulator(load(t, edited(t, e.model, e.fault...)), e.method)})
			expect(t, report, e.verdict, e.basis)
			if failed := report.Err() != nil; failed != (e.verdict == Disagrees) {
				t.Errorf("the report's error is %v", report.Err())
			}
		})
	}
}

// Twenty times over, two events of one priority race to double x and to add 1.
func TestEventsOfEqualPriorityAreRandom(t *testing.T) {
	var events string
	for k := 1; k <= 20; k++ {
		for _, value := range []string{"2 * x", "x + 1"} {
			events += fmt.Sprintf(`<hub:Event trigger="t .gt. %d.05 * S" priority="1" useValuesFromTriggerTime="false"><StateAssignment variable="x" value=%q/></hub:Event>`, k, value)
		}
	}
	model := load(t, edited(t, plainText(events, 21, 0.1, "x"), "<Lems>", `<Lems xmlns:hub="urn:lemshub:lems" hub:version="1">`))
	expect(t, reportOf(t, model, Options{Produce: simulator(model, "adaptive")}), Undecided, Random)
}

// x starts at 5, and a condition that holds at time 0 sets it to 1.
func TestOnlyTheFirstRowMayBeFromBeforeTheConditions(t *testing.T) {
	text := plainText(`<OnStart><StateAssignment variable="x" value="5"/></OnStart><TimeDerivative variable="x" value="-k * x / S"/>
<OnCondition test="x .gt. 2"><StateAssignment variable="x" value="1"/></OnCondition>`, 1, 0.0001, "x")
	for _, e := range []struct {
		target, start string
		want          float64
	}{{"neuron", "5", 0}, {"xpp", "5", 6}, {"neuron", "3", 3}} {
		produce := simulator(load(t, edited(t, text, `value="5"`, `value="`+e.start+`"`)), "euler")
		o := reportOf(t, load(t, text), Options{Targets: []string{e.target}, Produce: produce}).Outcomes[0]
		if got := o.Runs[0].Error; math.Abs(got-e.want) > 0.01 || (o.Verdict == Agrees) != (e.want == 0) {
			t.Errorf("%s from %s: %s with the error %g, want %g", e.target, e.start, o.Verdict, got, e.want)
		}
	}
}

// The runs hardly move in the first stretch, which would pass for having settled, but their greatest error may still fall.
func TestRunsHaveNotSettledWhileTheirErrorFalls(t *testing.T) {
	with := func(early, late float64) *level {
		l := &level{errors: make([]profile, 1), moved: make([]profile, 1), referenceMoved: make([]profile, 1)}
		l.errors[0].in[0], l.errors[0].in[50] = early, late
		return l
	}
	work := &trial{ref: &reference{sys: &system.System{}}, horizon: []int{stretches}, drift: make([]profile, 1)}
	for late, want := range map[float64]int{0.74: -1, 0.76: 0} {
		if got := work.settledElsewhere(with(0.1, late), with(0.1, 1)); got != want {
			t.Errorf("with an error that fell from 1 to %g, the series is %d, want %d", late, got, want)
		}
	}
}

func TestSpikesAndTheTimeOfParting(t *testing.T) {
	text := edited(t, cellText(t), "</Simulation>",
		`<EventOutputFile id="e" fileName="spikes" format="ID_TIME"><EventSelection id="7" select="." eventPort="spike"/></EventOutputFile></Simulation>`)
	unadapting := load(t, edited(t, text, `kick="2mV"`, `kick="0mV"`))
	o := expect(t, reportOf(t, load(t, text), Options{Produce: simulator(unadapting, "adaptive")}), Disagrees, Refinement)

	interval := 0.011 * math.Log(33.0/13)
	v, w, events := o.Series[0].Exported, o.Series[1].Exported, o.Series[2].Exported
	if math.Abs(*w.PartsAt-interval) > 1e-4 {
		t.Errorf("w parts at %g, want the first spike at %g", *w.PartsAt, interval)
	}
	if got := events.Spikes.Target; len(got) != 9 || math.Abs(got[8]-9*interval) > 1e-7 || len(events.Spikes.Reference) >= 9 {
		t.Errorf("events at %v, and at %v in the reference", got, events.Spikes.Reference)
	}
	if got := len(v.Spikes.Target); got != 10 { // the last rise is cut short of its spike
		t.Errorf("v crosses its threshold %d times", got)
	}
}

func TestARunThatDoesNotHappenNeverAgrees(t *testing.T) {
	model := load(t, plainText(decay, 1, 0.5, "x"))
	fails := func(err error) producer {
		return func(context.Context, *system.System, string, string) error { return err }
	}
	writes := func(text string) producer {
		return func(_ context.Context, _ *system.System, _, dir string) error {
			return os.WriteFile(filepath.Join(dir, "o.dat"), []byte(text), 0o666)
		}
	}
	for want, e := range map[string]struct {
		produce producer
		verdict Verdict
		basis   Basis
	}{
		"crashed":               {fails(errors.New("crashed")), Undecided, Failed},
		"without writing o.dat": {fails(nil), Undecided, Failed},
		"pip install":           {fails(&tools.MissingError{Install: "pip install"}), ToolMissing, ""},
		"delays":                {fails(&tools.LimitError{What: "delays"}), Undecided, ToolLimit},
		"has 2 rows, not 3":     {writes("0 1\n0.5 0.57695\n"), Disagrees, Shape},
		"has 3 columns, not 2":  {writes("0 1 1\n"), Disagrees, Shape},
		"the time 500, not 0.5": {writes("0 1\n500 0.57695\n1000 0.33287\n"), Disagrees, Shape},
		"no number":             {writes("0 one\n"), Disagrees, Shape},
		"budget": {func(ctx context.Context, _ *system.System, _, _ string) error {
			<-ctx.Done()
			return context.Cause(ctx)
		}, Undecided, Time},
	} {
		report := reportOf(t, model, Options{Produce: e.produce, Budget: 50 * time.Millisecond})
		if o := expect(t, report, e.verdict, e.basis); !strings.Contains(o.Reason, want) || report.Err() == nil {
			t.Errorf("got %q and the error %v, want %q", o.Reason, report.Err(), want)
		}
	}
}

func TestNaNDisagrees(t *testing.T) {
	text := edited(t, plainText(decay+`<DerivedVariable name="y" dimension="none" value="sqrt(x)"/>`, 1, 0.001, "x"), `quantity="x"`, `quantity="y"`)
	expect(t, reportOf(t, load(t, text), Options{Produce: simulator(load(t, edited(t, text, "sqrt(x)", "sqrt(-x)")), "adaptive")}), Disagrees, Refinement)
}

func TestWhichOutcomesFailAReport(t *testing.T) {
	agrees, refused, missing := Outcome{Verdict: Agrees}, Outcome{Verdict: Refused}, Outcome{Verdict: ToolMissing}
	limit, late := Outcome{Verdict: Undecided, Basis: ToolLimit}, Outcome{Verdict: Undecided, Basis: Time}
	for i, e := range []struct {
		report           Report
		fails, asRefusal bool
	}{
		{Report{Outcomes: []Outcome{agrees, refused, missing, limit}}, false, false},
		{Report{Outcomes: []Outcome{agrees, late}}, true, false},
		{Report{Outcomes: []Outcome{refused, missing}}, true, false},
		{Report{Outcomes: []Outcome{refused, refused}}, true, true},
		{Report{Outcomes: []Outcome{agrees, refused}, named: true}, true, true},
		{Report{Outcomes: []Outcome{agrees, missing}, named: true}, true, false},
	} {
		if err := e.report.Err(); (err != nil) != e.fails || errors.Is(err, ErrRefused) != e.asRefusal {
			t.Errorf("case %d: got %v", i, err)
		}
	}
	report := reportOf(t, load(t, cellText(t)), Options{Produce: func(context.Context, *system.System, string, string) error {
		return &exporters.Refusal{Reasons: diag.List{diag.Errorf(diag.Pos{}, "no regimes")}}
	}})
	expect(t, report, Refused, "")
}

func TestTheUsersResultsAreLeftAlone(t *testing.T) {
	precious := filepath.Join(t.TempDir(), "precious.dat")
	if err := os.WriteFile(precious, []byte("earlier work"), 0o666); err != nil {
		t.Fatal(err)
	}
	model := load(t, edited(t, cellText(t), "results/cell.dat", precious))
	expect(t, reportOf(t, model, Options{Produce: simulator(model, "adaptive")}), Agrees, Direct)
	if text, _ := os.ReadFile(precious); string(text) != "earlier work" {
		t.Errorf("the file now holds %.20q", text)
	}
}

func TestAModelThatOnlyDrawsIsComparedByItsLines(t *testing.T) {
	const file = `<OutputFile id="o" fileName="o.dat"><OutputColumn id="x" quantity="x"/></OutputFile>`
	text := plainText(decay, 1, 0.01, "x")
	model := load(t, edited(t, text, file, `<Display id="d" title="x" timeScale="1s" xmin="0" xmax="1" ymin="0" ymax="1">
<Line id="x" quantity="x" scale="1" timeScale="1s" color="#000000"/></Display>`))
	expect(t, reportOf(t, model, Options{Produce: simulator(model, "adaptive")}), Agrees, Direct)

	if _, err := Verify(t.Context(), load(t, edited(t, text, file, "")), Options{}); err == nil || !strings.Contains(err.Error(), "records nothing") {
		t.Errorf("with nothing recorded: %v", err)
	}
}
