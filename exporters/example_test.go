package exporters_test

import (
	"context"
	"errors"
	"fmt"
	"log"
	"os"
	"path/filepath"

	"lemshub/core"
	"lemshub/exporters"
)

func ExampleExport() {
	model, err := core.Load("../examples/LEMS_relay.xml", core.LoadOptions{})
	if err != nil {
		log.Fatal(err)
	}
	dir, err := os.MkdirTemp("", "relay")
	if err != nil {
		log.Fatal(err)
	}
	defer os.RemoveAll(dir)

	result, err := exporters.Export(context.Background(), model, "neuron", exporters.Options{Dir: dir, NoGUI: true})
	if refusal, ok := errors.AsType[*exporters.Refusal](err); ok {
		log.Fatal("NEURON cannot represent the model; these can: ", refusal.Alternatives)
	} else if err != nil {
		log.Fatal(err)
	}
	fmt.Println("run", filepath.Base(result.Files[0]))
	// Output:
	// run LEMS_relay_nrn.py
}
