package importers_test

import (
	"context"
	"fmt"
	"log"

	"lemshub/core"
	"lemshub/core/system"
	"lemshub/importers"
)

// printer is a core.Recorder that prints each row.
type printer struct{}

func (printer) Row(t float64, values []float64) error {
	_, err := fmt.Printf("%g s: %.3f\n", t, values)
	return err
}

func (printer) Event(file, source int, t float64) {}

// An imported model is simulated or exported as any other. Here the amount is 20 (exp(-t/2) - exp(-t)).
func ExampleImport() {
	imported, err := importers.Import("../examples/absorption.sbml", importers.Options{Duration: "2", Step: "1", Record: []string{"drug"}})
	if err != nil {
		log.Fatal(err)
	}
	model, err := imported.Load() // imported.LEMS is its text
	if err != nil {
		log.Fatal(err)
	}
	sys, err := system.Lower(model, system.Options{})
	if err != nil {
		log.Fatal(err)
	}
	if _, err := core.Stream(context.Background(), sys, printer{}, core.SimulateOptions{}); err != nil {
		log.Fatal(err)
	}
	// Output:
	// 0 s: [0.000]
	// 1 s: [4.773]
	// 2 s: [4.651]
}
