package core_test

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"lemshub/core"
)

const ticking = `<Lems><Target component="sim" timesFile="times.dat" reportFile="report.__SIMULATOR__.txt"/>
<Include file="Cells.xml"/><Include file="Networks.xml"/><Include file="Simulation.xml"/>
<spikeGenerator id="g" period="1ms"/><network id="it"><population id="p" component="g" size="2"/></network>
<Simulation id="sim" length="2ms" step="0.5ms" target="it">
<OutputFile id="a" path="new folder" fileName="a.dat"><OutputColumn id="c" quantity="p[1]/period"/></OutputFile>
<EventOutputFile id="b" fileName="b.spikes" format="TIME_ID"><EventSelection id="7" select="p[1]" eventPort="spike"/></EventOutputFile>
<EventOutputFile id="c" fileName="c.spikes" format="ID_TIME"><EventSelection id="8" select="p[0]" eventPort="spike"/></EventOutputFile>
</Simulation></Lems>`

func TestOutputFiles(t *testing.T) {
	dir := t.TempDir()
	if err := simulateIn(t, dir, ticking); err != nil {
		t.Fatal(err)
	}
	for name, want := range map[string]string{
		"new folder/a.dat": "0.0\t0.001\t\n5.0E-4\t0.001\t\n0.001\t0.001\t\n0.0015\t0.001\t\n0.002\t0.001\t\n",
		"b.spikes":         "0.001\t7\n0.002\t7\n",
		"c.spikes":         "8\t0.001\n8\t0.002\n",
		"times.dat":        "0.0\n5.0E-4\n0.001\n0.0015\n0.002\n",
	} {
		if got := read(t, dir, name); got != want {
			t.Errorf("%s: got %q, want %q", name, got, want)
		}
	}
	if report := read(t, dir, "report.jLEMS.txt"); !strings.Contains(report, "\nSimulationFile="+filepath.Join(dir, "model.xml")+"\n") {
		t.Errorf("the report is %q", report)
	}
}

const counting = `<Lems><Target component="sim"/><Include file="Cells.xml"/><Include file="Networks.xml"/><Include file="Simulation.xml"/>
<spikeGenerator id="g" period="1s"/><network id="it"><population id="p" component="g" size="1"/></network>
<Simulation id="sim" length="50000s" step="1s" target="it">
<OutputFile id="a" fileName="a.dat"><OutputColumn id="c" quantity="p[0]/period"/></OutputFile>
<EventOutputFile id="b" fileName="b.spikes" format="TIME_ID"><EventSelection id="7" select="p[0]" eventPort="spike"/></EventOutputFile>
</Simulation></Lems>`

func TestALongRecordingStaysInOrder(t *testing.T) {
	dir := t.TempDir()
	if err := simulateIn(t, dir, counting); err != nil {
		t.Fatal(err)
	}
	var rows, spikes strings.Builder
	for n := range 50001 {
		if fmt.Fprintf(&rows, "%d.0\t1.0\t\n", n); n > 0 {
			fmt.Fprintf(&spikes, "%d.0\t7\n", n)
		}
	}
	if read(t, dir, "a.dat") != rows.String() || read(t, dir, "b.spikes") != spikes.String() {
		t.Error("the files do not have one line for each second, in order")
	}
}

func TestABlowUpIsNamedAndKeepsEarlierResults(t *testing.T) {
	dir := t.TempDir()
	if err := os.WriteFile(filepath.Join(dir, "out.dat"), []byte("earlier"), 0o666); err != nil {
		t.Fatal(err)
	}
	err := simulateIn(t, dir, experiment(`<ComponentType name="fuse" extends="baseCell"><Constant name="SEC" dimension="time" value="1s"/>
		<Dynamics>`+stateX+`<TimeDerivative variable="x" value="1/(t - 2*SEC)"/></Dynamics></ComponentType>
		<fuse id="c"/><network id="it"><population id="p" component="c" size="5"/></network>`, "5s", "1s", "p[0]/x"))
	if err == nil || !strings.Contains(err.Error(), "model.xml:4:3: the run blew up at t = 2 s: p[0]/x became +Inf") {
		t.Errorf("got %v", err)
	}
	if entries, _ := os.ReadDir(dir); len(entries) != 2 || read(t, dir, "out.dat") != "earlier" {
		t.Errorf("the folder holds %v", entries)
	}
}

func TestAnOutputNeverReplacesTheModel(t *testing.T) {
	dir, model := t.TempDir(), strings.Replace(ticking, "b.spikes", "./model.xml", 1)
	if err := simulateIn(t, dir, model); err == nil || !strings.Contains(err.Error(), "would overwrite") || read(t, dir, "model.xml") != model {
		t.Errorf("got %v", err)
	}
}

func TestCancelling(t *testing.T) {
	dir := t.TempDir()
	sys, err := lower(t, dir, ticking)
	if err != nil {
		t.Fatal(err)
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := core.Simulate(ctx, sys, core.SimulateOptions{Dir: dir}); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
	if _, err := os.Stat(filepath.Join(dir, "b.spikes")); err == nil {
		t.Error("a cancelled run left a result")
	}
}

func TestOptionsOfAnotherMethodAreWarnedOf(t *testing.T) {
	sys := mustLower(t, ticking)
	for method, want := range map[string]int{"euler": 2, "implicit": 1, "adaptive": 1} {
		result, err := core.Stream(t.Context(), sys, &transcript{}, core.SimulateOptions{Method: method, RelTolerance: 1e-6, ExactGates: true})
		if err != nil || len(result.Warnings) != want {
			t.Errorf("%s: got %v, %v", method, result, err)
		}
	}
}
