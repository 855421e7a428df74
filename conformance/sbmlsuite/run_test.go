package sbmlsuite

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"
)

const (
	// growth has x = t.
	growth = `<sbml xmlns="http://www.sbml.org/sbml/level3/version2/core" level="3" version="2"><model id="m">
		<listOfParameters><parameter id="x" value="0" constant="false"/></listOfParameters>
		<listOfRules><rateRule variable="x"><math xmlns="http://www.w3.org/1998/Math/MathML"><cn>1</cn></math></rateRule></listOfRules>
		</model></sbml>`
	fromTime1 = "start: 1\r\nduration: 2\r\nsteps: 2\r\nvariables: x\r\nabsolute: 1e-6\r\nrelative: 1e-4\r\namount:\r\nconcentration:\r\n"
)

// writeSuite makes a case of each map, which gives the files that differ from those of one that passes.
func writeSuite(t *testing.T, cases ...map[string]string) string {
	dir := t.TempDir()
	for i, changed := range cases {
		files := map[string]string{
			"sbml-l3v2.xml": growth, "sbml-l3v2-sedml.xml": "<sedML/>", "settings.txt": fromTime1, "results.csv": "time,x\n1,1\n2,2\n3,3\n",
			"model.m": "(*\ncomponentTags: Parameter, RateRule\ntestTags:\ntestType: TimeCourse\n\nSome prose.\ntestType: other\n*)",
		}
		for name, text := range changed {
			files[name] = text
		}
		number := fmt.Sprintf("%05d", i+1)
		for name, text := range files {
			path := filepath.Join(dir, number, number+"-"+name)
			if err := errors.Join(os.MkdirAll(filepath.Dir(path), 0o777), os.WriteFile(path, []byte(text), 0o666)); err != nil {
				t.Fatal(err)
			}
		}
	}
	return dir
}

func expectOutcomes(t *testing.T, report *Report, err error, want ...string) {
	t.Helper()
	if err != nil || len(report.outcomes) != len(want) {
		t.Fatalf("got %v, %v", report, err)
	}
	for i, o := range report.outcomes {
		if kind, reason, _ := strings.Cut(want[i], ": "); string(o.Status) != kind || !strings.Contains(o.Reason, reason) {
			t.Errorf("%s is %s: %s; want %s", o.File, o.Status, o.Reason, want[i])
		}
	}
}

func TestOutcomes(t *testing.T) {
	dir := writeSuite(t,
		map[string]string{"sbml-l3v1.xml": strings.Replace(growth, "<cn>1</cn>", "<ci>k</ci>", 1)},
		map[string]string{"results.csv": "1,1\n2,2.0003\n3,3\n"},
		map[string]string{"results.csv": "1,1\n2,2\n"},
		map[string]string{"results.csv": "1,1\n2,two\n3,3\n"},
		map[string]string{"settings.txt": "start:\n"},
		map[string]string{"settings.txt": "start:\n", "model.m": "componentTags: fbc:Objective\ntestType: FluxBalanceSteadyState\n"},
	)
	calls := 0
	report, err := Run(t.Context(), dir, Options{Progress: func(done, total int) {
		if calls++; done != calls || total != 7 {
			t.Errorf("progress is %d of %d at call %d", done, total, calls)
		}
	}})
	expectOutcomes(t, report, err, `refused: "k"`, "passed", "failed: x is 2 at time 2, not 2.0003", "failed: has 3 rows",
		`failed: :2: "two" is not a number`, `failed: start is ""`, "skipped: FluxBalanceSteadyState")
	if err := report.Err(); calls != 7 || err == nil || err.Error() != "5 of 6 time courses did not pass" {
		t.Errorf("after %d calls of Progress: %v", calls, err)
	}

	text, err := report.JSON()
	var document struct{ Tags map[string]counts }
	if err := errors.Join(err, json.Unmarshal(text, &document)); err != nil {
		t.Fatal(err)
	}
	if got := fmt.Sprint(document.Tags["RateRule"], document.Tags["fbc:Objective"][skipped]); got != "map[failed:4 passed:1 refused:1 skipped:0] 1" {
		t.Errorf("the counts by tag are %s", got)
	}

	report, err = Run(t.Context(), filepath.Join(dir, "00006"), Options{})
	if err != nil || report.Err() == nil {
		t.Errorf("a suite without a time course passes, or gives %v", err)
	}
}

func TestAPanicOrAHangFailsAlone(t *testing.T) {
	release := make(chan struct{})
	defer close(release)
	r := runner{Options{Timeout: time.Second}, func(_ context.Context, model string, _ *settings, _ string) ([][]float64, error) {
		switch caseOf(model) {
		case "00001":
			panic("oh dear")
		case "00002":
			<-release
		}
		return [][]float64{{0, 0}, {1, 1}, {2, 2}, {3, 3}}, nil
	}}
	report, err := r.run(t.Context(), writeSuite(t, nil, nil, nil))
	expectOutcomes(t, report, err, "failed: internal error: oh dear", "failed: no result in 1s", "passed")
}

func TestAnInterruptGivesNoReport(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if report, err := Run(ctx, writeSuite(t, nil), Options{}); report != nil || !errors.Is(err, context.Canceled) {
		t.Errorf("got %v, %v", report, err)
	}
}

func TestPassRule(t *testing.T) {
	s, nan, inf := &settings{absolute: 0.5, relative: 0.25}, math.NaN(), math.Inf(1)
	for _, c := range []struct {
		got, want float64
		passes    bool
	}{
		{-5.5, -4, true}, {-5.51, -4, false}, {-2.49, -4, false}, {0.5, 0, true},
		{nan, nan, true}, {nan, 1, false}, {1, nan, false}, {inf, inf, true}, {-inf, inf, false}, {1, inf, false},
	} {
		if s.close(c.got, c.want) != c.passes {
			t.Errorf("%g for %g: want %t", c.got, c.want, c.passes)
		}
	}
}
