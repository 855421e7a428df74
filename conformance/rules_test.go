package conformance_test

import (
	"path/filepath"
	"testing"
	"time"

	"lemshub/conformance/testenv"
	"lemshub/conformance/verify"
)

// The example has impulses of one size and of many, and values that pass through two parts.
func TestEveryTargetTakesANetworkByRule(t *testing.T) {
	if testing.Short() {
		t.Skip("it runs every tool")
	}
	brianPython(t)
	load(t, filepath.Join(testenv.Root(t), "examples", "LEMS_rules.xml")).mustVerify(t, verify.Options{Budget: 10 * time.Minute})
}
