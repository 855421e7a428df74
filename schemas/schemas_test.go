package schemas

import (
	"os"
	"strings"
	"testing"
)

// The stored report is of format version 1, and must stay valid in every later release.
func TestSBMLConformance(t *testing.T) {
	stored, err := os.ReadFile("testdata/sbml-conformance-1.json")
	if err != nil {
		t.Fatal(err)
	}
	if err := Validate(SBMLConformance, stored); err != nil {
		t.Fatal(err)
	}
	for _, c := range []struct{ old, changed, want string }{
		{`"formatVersion": 1`, `"formatVersion": 2`, "formatVersion"},
		{`"status": "passed"`, `"status": "fine"`, "files.0.status"},
		{`"reason"`, `"why"`, "reason is required"},
		{`"failed": 1`, `"failed": -1`, "total.failed"},
		{`{`, `[`, "cannot check"},
	} {
		err := Validate(SBMLConformance, []byte(strings.Replace(string(stored), c.old, c.changed, 1)))
		if err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("with %s: got %v, want %q", c.changed, err, c.want)
		}
	}
	if Validate("other", stored) == nil {
		t.Error("an unknown schema accepts the document")
	}
}
