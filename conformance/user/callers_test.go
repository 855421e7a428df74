package user

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"lemshub/conformance/testenv"
)

// OSB Model Validation installs an engine that it does not find, so this asks first, in omv's own way.
const enginesAreFound = `
import sys
from omv.engines import OMVEngines
print(OMVEngines["jNeuroML"].get_executable())
sys.exit(not all(OMVEngines["jNeuroML" + e].is_installed() for e in ["", "_NEURON", "_Brian2", "_validate"]))
`

func TestOSBModelValidation(t *testing.T) {
	s := newShell(t)
	omv, jnml := testenv.Tool(t, "omv"), s.build()
	t.Setenv("JNML_HOME", "")
	os.Unsetenv("JNML_HOME")
	s = s.withTools(filepath.Dir(jnml)).with("NEURON_HOME=" + filepath.Dir(filepath.Dir(testenv.Tool(t, "nrnivmodl"))))
	if found := s.run(testenv.Tool(t, "callers-python"), "-c", enginesAreFound); !strings.Contains(found, jnml+"\n") {
		t.Fatalf("omv does not find %s:\n%s", jnml, found)
	}
	s.copyIn(examples(t))
	s.copyIn("testdata/omv")
	if report := s.run(omv, "all"); !strings.Contains(report, "4 test(s) run") || !strings.Contains(report, "All tests passing") ||
		strings.Contains(report, "Will fetch") || strings.Contains(report, "Will install") {
		t.Errorf("omv did not run four engines as they were installed:\n%s", report)
	}

	// A weaker synapse changes the spikes, and a population of an unknown cell is not valid.
	model := s.read("relay.net.nml")
	for test, change := range map[string][2]string{"jnml": {`"4nS"`, `"3nS"`}, "validate": {`component="squid"`, `component="squib"`}} {
		if err := os.WriteFile(filepath.Join(s.dir, "relay.net.nml"), []byte(strings.Replace(model, change[0], change[1], 1)), 0o666); err != nil {
			t.Fatal(err)
		}
		if report, err := s.try(omv, "test", "relay."+test+".omt"); err == nil || !strings.Contains(report, "Test failed") {
			t.Errorf("the test %s passes with %s:\n%s", test, change[1], report)
		}
	}
}

const reload = `
from datetime import datetime, timedelta
from pyneuroml.runners import reload_saved_data
traces, events = reload_saved_data("LEMS_relay.xml", t_run=datetime.now() - timedelta(hours=1), reload_events=True)
print(sorted(traces), len(traces["t"]), traces["t"][-1], traces["follower[0]/v"][0], events["follower[0]"])
`

func TestPyNeuroMLReadsTheResults(t *testing.T) {
	s := newShell(t)
	python := testenv.Tool(t, "callers-python")
	s.copyIn(examples(t))
	s.run(s.build(), "LEMS_relay.xml", "-nogui", "-I", "")
	// The spike times are jNeuroML 0.14.0's.
	const want = "['follower[0]/v', 'sender[0]/v', 't'] 10001 0.1 -0.065 [0.01574, 0.03114, 0.0462, 0.06123, 0.07627]\n"
	if got := s.run(python, "-c", reload); !strings.Contains(got, want) {
		t.Errorf("got %s\nwant %s", got, want)
	}
}
