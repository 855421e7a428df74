// Package schemas holds the JSON Schema of every JSON document that jnml reads or writes.
package schemas

import (
	"embed"
	"fmt"
	"strings"

	"github.com/xeipuuv/gojsonschema"
)

//go:embed *.schema.json
var files embed.FS

// SBMLConformance names the schema of the report of `jnml conformance sbml --json`.
const SBMLConformance = "sbml-conformance"

// Verification names the schema of the report of `jnml verify --json`.
const Verification = "verification"

// Formats names the schema of the answer of `jnml formats --json`.
const Formats = "formats"

// Validate checks a document against the schema of that name. The error lists every fault.
func Validate(name string, document []byte) error {
	schema, err := files.ReadFile(name + ".schema.json")
	if err != nil {
		return fmt.Errorf("there is no schema named %q", name)
	}
	result, err := gojsonschema.Validate(gojsonschema.NewBytesLoader(schema), gojsonschema.NewBytesLoader(document))
	if err != nil {
		return fmt.Errorf("cannot check the %s document: %w", name, err)
	}
	if result.Valid() {
		return nil
	}
	var faults strings.Builder
	for _, fault := range result.Errors() {
		fmt.Fprintf(&faults, "\n  %v", fault)
	}
	return fmt.Errorf("this is not a valid %s document:%s", name, &faults)
}
