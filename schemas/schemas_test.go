package schemas

import (
	"os"
	"strings"
	"testing"
)

// The stored documents are of format version 1, and must stay valid in every later release.
func TestStoredDocumentsPassAndDamagedOnesDoNot(t *testing.T) {
	for _, c := range []struct{ schema, old, changed, want string }{
		{SBMLConformance, `"formatVersion": 1`, `"formatVersion": 2`, "formatVersion"},
		{SBMLConformance, `"status": "passed"`, `"status": "fine"`, "files.0.status"},
		{SBMLConformance, `"reason"`, `"why"`, "reason is required"},
		{SBMLConformance, `"failed": 1`, `"failed": -1`, "total.failed"},
		{SBMLConformance, `{`, `[`, "cannot check"},
		{Verification, `"runs"`, `"other"`, "runs is required"},
		{Verification, `"agrees"`, `"fine"`, "verdict"},
		{Validation, `"severity": "error"`, `"severity": "grave"`, "severity"},
		{Formats, `"takes": true`, `"takes": false`, "obstacles is required"},
	} {
		stored, err := os.ReadFile("testdata/" + c.schema + "-1.json")
		if err == nil {
			err = Validate(c.schema, stored)
		}
		if err != nil {
			t.Fatal(err)
		}
		err = Validate(c.schema, []byte(strings.Replace(string(stored), c.old, c.changed, 1)))
		if err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("with %s: got %v, want %q", c.changed, err, c.want)
		}
	}
	if Validate("other", []byte("{}")) == nil {
		t.Error("an unknown schema accepts a document")
	}
}
