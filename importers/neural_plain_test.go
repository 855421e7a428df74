package importers

import (
	"math"
	"slices"
	"strings"
	"testing"
)

// plainModels need no extension element.
func plainModels(t *testing.T) map[string]*Result {
	const due = `<StateVariable name="due" dimension="time"/>`
	conductance := []string{"<Parameter", `<AnalogReceivePort name="there"/><Parameter`, "-flow / decay", "-flow * (1 + there) / decay"}
	return map[string]*Result{
		"regimes, latches and choices": nineCell([]string{states("x y n m"), due, alias("push", "x > 1 ? 2 : sqrt(ms*ms)/ms"),
			regime("up", derivative("x", "push/ms"), derivative("y", "x/ms"), on("x > 2", "rest", "x := y > 3 ? 0 : 0.5", "y := x", "due := t + ms"),
				on("y > 1 && t > due", "up", "n := n + random.uniform()", fire)),
			regime("rest", on("t > due", "up", "m := m + n"))}).mustImport(t, "m.9ml", columns(10, "x y n m")),
		"a NineML network": fixture(t, "nineml").edit(t, "net.9ml", nineWeight, rows(2, 4, 8, 16), nineDelay, rows(1, 2, 3, 4)).
			mustImport(t, "net.9ml", columns(10, nineVoltages)),
		"a SpineML project": spineProject(t).edit(t, "parts/pulse.xml", conductance...).
			edit(t, "net.xml", "</LL:PostSynapse>", `<LL:Input src="buckets" src_port="level" dst_port="there"/></LL:PostSynapse>`).
			edit(t, "experiment.xml", spineInput, spineInput+`<ConstantArrayInput name="in" target="buckets" port="inflow" array_value="0.1,0.2" start_time="2.005"/>`).
			mustImport(t, "buckets.proj", Options{}),
	}
}

func TestSmallNetworksArePlainLEMS(t *testing.T) {
	for name, result := range plainModels(t) {
		if len(result.Extensions) > 0 || strings.Contains(string(result.LEMS), "hub:") {
			t.Errorf("%s uses %v", name, result.Extensions)
		}
	}
}

// Recording a synapse needs the extension elements, which must give the same result.
func TestPlainAndExtendedNetworksAgree(t *testing.T) {
	for main, names := range map[string][2]string{"net.9ml": {nineVoltages, " drive[0]/flow"}, "buckets.proj": {"buckets[*]/level", " pulses/flow"}} {
		model := neuralFixtures(t)[main]
		plain, extended := model.mustImport(t, main, columns(5, names[0])), model.mustImport(t, main, columns(5, names[0]+names[1]))
		if len(plain.Extensions) > 0 || len(extended.Extensions) == 0 {
			t.Fatalf("%s: extensions %v and %v", main, plain.Extensions, extended.Extensions)
		}
		expectNear(t, main, runImport(t, plain, "").last(), 1e-12, runImport(t, extended, "").last()[:2]...)
	}
}

func TestJNeuroMLRunsPlainImports(t *testing.T) {
	if testing.Short() {
		t.Skip("jNeuroML takes seconds to start")
	}
	for name, result := range plainModels(t) {
		t.Run(name, func(t *testing.T) {
			theirs, ours := runPeer(t, result), runImport(t, result, "euler").table
			if len(theirs) != len(ours) {
				t.Fatalf("%d rows, and %d of ours", len(theirs), len(ours))
			}
			for i, row := range theirs {
				if !slices.EqualFunc(row, ours[i], func(a, b float64) bool { return math.Abs(a-b) <= 1e-6*math.Abs(a) }) {
					t.Fatalf("row %d is %v, and ours %v", i, row, ours[i])
				}
			}
		})
	}
}
