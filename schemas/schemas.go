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

// The names of the schemas.
const (
	SBMLConformance = "sbml-conformance" // of `jnml conformance sbml --json`
	Verification    = "verification"     // of `jnml verify --json`
	Validation      = "validation"       // of `jnml validate --json`
	Formats         = "formats"          // of `jnml formats --json`
	DLEMS           = "dlems"            // of an export to the target dlems
)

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
