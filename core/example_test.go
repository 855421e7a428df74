package core_test

import (
	"context"
	"errors"
	"fmt"
	"log"
	"os"
	"path/filepath"

	"lemshub/core"
	"lemshub/core/diag"
	"lemshub/core/system"
)

// A model is loaded, lowered to a system, and simulated into its output files.
func ExampleSimulate() {
	model, err := core.Load("../examples/LEMS_relay.xml", core.LoadOptions{})
	if err != nil {
		log.Fatal(err)
	}
	sys, err := system.Lower(model, system.Options{})
	if err != nil {
		log.Fatal(err)
	}
	dir, err := os.MkdirTemp("", "relay")
	if err != nil {
		log.Fatal(err)
	}
	defer os.RemoveAll(dir)

	result, err := core.Simulate(context.Background(), sys, core.SimulateOptions{Dir: dir})
	if err != nil {
		log.Fatal(err)
	}
	for _, file := range result.Files {
		fmt.Println(filepath.Base(file))
	}
	// Output:
	// relay.v.dat
	// relay.spikes
}

// firstSpikes is a Recorder that keeps the time of each source's first event.
type firstSpikes map[int]float64

func (firstSpikes) Row(t float64, values []float64) error { return nil }

func (f firstSpikes) Event(file, source int, t float64) {
	if _, seen := f[source]; !seen {
		f[source] = t
	}
}

// Stream gives the results to the program, and writes no file.
func ExampleStream() {
	model, err := core.Load("../examples/LEMS_relay.xml", core.LoadOptions{})
	if err != nil {
		log.Fatal(err)
	}
	sys, err := system.Lower(model, system.Options{})
	if err != nil {
		log.Fatal(err)
	}
	first := firstSpikes{}
	if _, err := core.Stream(context.Background(), sys, first, core.SimulateOptions{}); err != nil {
		log.Fatal(err)
	}
	for i, source := range sys.Experiment.EventFiles[0].Sources {
		fmt.Printf("%s first fires at %.2f ms\n", source.Path, 1000*first[i])
	}
	// Output:
	// sender[0] first fires at 12.04 ms
	// follower[0] first fires at 15.74 ms
}

// A fault in a model has a position, a text and a hint.
func ExampleLoad() {
	_, err := core.Load("testdata/misspelt.nml", core.LoadOptions{})
	if fault, ok := errors.AsType[*diag.Message](err); ok {
		line, _ := fault.Pos.LineColumn()
		fmt.Printf("line %d: %s\n", line, fault.Hint)
	}
	// Output:
	// line 2: did you mean "nA"?
}
