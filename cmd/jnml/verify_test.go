package main

import (
	"encoding/json"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"lemshub/conformance/testenv"
	"lemshub/conformance/verify"
)

// Figure 8 of the LEMS paper (Cannon and others, 2014): a circadian clock of two cells, from SBML to three simulators.
func TestFigure8(t *testing.T) {
	model := filepath.Join(testenv.Corpus(t), "biomodels", "BIOMD0000000185", "BIOMD0000000185_url.xml")
	t.Setenv("PATH", filepath.Join(testenv.Root(t), ".tools", "bin")+string(os.PathListSeparator)+os.Getenv("PATH"))
	picture := filepath.Join(t.TempDir(), "figure8.svg")
	var stdout, stderr strings.Builder
	c := console{out: &stdout, err: &stderr}
	status := c.statusOf(func() error {
		return c.dispatch(t.Context(), []string{"verify", model, "--duration", "100", "--step", "0.01", "--record", "[X1],[Y1],[X2],[Y2]",
			"--to", "brian2,matlab,neuron", "--json", "--plot", picture})
	})
	var report struct{ Targets []verify.Outcome }
	if err := json.Unmarshal([]byte(stdout.String()), &report); err != nil || len(report.Targets) != 3 {
		t.Fatalf("%v\n%s%s", err, &stdout, &stderr)
	}
	for _, o := range report.Targets {
		if o.Verdict == verify.ToolMissing {
			testenv.Skip(t, o.Reason)
		}
	}
	drawn, err := os.ReadFile(picture)
	if status != exitDone || err != nil {
		t.Errorf("exit status %d, %v: %s", status, err, &stderr)
	}
	for _, o := range report.Targets {
		if o.Verdict != verify.Agrees {
			t.Fatalf("%s: %s: %s", o.Target, o.Verdict, o.Reason)
		}
		if !strings.Contains(string(drawn), ">"+o.Target+": agrees<") {
			t.Errorf("the picture lacks %s", o.Target)
		}
		for _, series := range o.Series {
			rises := series.Exported.Spikes.Target
			if hours := (rises[len(rises)-1] - rises[len(rises)-2]) / 3600; hours < 22 || hours > 26 {
				t.Errorf("in %s, %s has a period of %g hours", o.Target, series.Name, hours)
			}
		}
	}
}
