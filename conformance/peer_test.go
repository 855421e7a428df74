package conformance_test

import (
	"bytes"
	"os"
	"os/exec"
	"path/filepath"
	"testing"

	"lemshub/conformance/testenv"
	"lemshub/core"
)

// The models in testdata/order depend on the order in which instances are stepped, which the simulator must keep
// although it steps many at once.
func TestOrderIsJNeuroMLs(t *testing.T) {
	peer := testenv.Tool(t, "jneuroml")
	models, _ := filepath.Glob(filepath.Join(testenv.Root(t), "conformance", "testdata", "order", "*.xml"))
	if len(models) == 0 {
		t.Fatal("no models")
	}
	for _, path := range models {
		t.Run(filepath.Base(path), func(t *testing.T) {
			command := exec.CommandContext(t.Context(), peer, path, "-nogui")
			command.Dir = t.TempDir()
			if said, err := command.CombinedOutput(); err != nil {
				t.Fatalf("%v\n%s", err, said)
			}
			result, err := core.Simulate(t.Context(), load(t, path).sys, core.SimulateOptions{Dir: t.TempDir()})
			if err != nil || len(result.Files) == 0 {
				t.Fatalf("wrote %v: %v", result, err)
			}
			for _, file := range result.Files {
				ours, _ := os.ReadFile(file)
				theirs, _ := os.ReadFile(filepath.Join(command.Dir, filepath.Base(file)))
				if len(ours) == 0 || !bytes.Equal(ours, theirs) {
					t.Errorf("%s differs from jNeuroML's", filepath.Base(file))
				}
			}
		})
	}
}
