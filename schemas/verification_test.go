package schemas

import (
	"os"
	"strings"
	"testing"
)

// The stored documents are of format version 1, and must stay valid in every later release.
func TestVerificationAndFormats(t *testing.T) {
	for _, c := range []struct{ schema, old, changed, want string }{
		{Verification, `"runs"`, `"other"`, "runs is required"},
		{Verification, `"agrees"`, `"fine"`, "verdict"},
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
}
