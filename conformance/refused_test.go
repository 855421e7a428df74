package conformance_test

import (
	"errors"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"lemshub/conformance/testenv"
	"lemshub/core"
	"lemshub/core/system"
	"lemshub/exporters"
)

// A case may stay out of the neuron suite for its segments only while the exporter refuses it for them.
func TestCasesLeftOutForTheirSegmentsAreRefused(t *testing.T) {
	corpus := testenv.Corpus(t)
	list, err := os.ReadFile("cases/neuron-except-segments.txt")
	if err != nil {
		t.Fatal(err)
	}
	for line := range strings.Lines(string(list)) {
		name, _, _ := strings.Cut(line, "#")
		if name = strings.TrimSpace(name); name == "" {
			continue
		}
		t.Run(name, func(t *testing.T) {
			model, err := core.Load(filepath.Join(corpus, "models", name), core.LoadOptions{})
			if err != nil {
				t.Fatal(err)
			}
			_, err = exporters.Export(t.Context(), model, "neuron", exporters.Options{Dir: t.TempDir()})
			if _, ok := errors.AsType[*exporters.Refusal](err); !ok || !strings.Contains(err.Error(), string(system.Compartments)) {
				t.Errorf("got %v, want a refusal of %s", err, system.Compartments)
			}
		})
	}
}
