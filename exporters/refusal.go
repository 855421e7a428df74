package exporters

import (
	"strings"

	"lemshub/core/diag"
	"lemshub/exporters/internal/target"
)

// Refusal is the error of an export whose target cannot represent the model. Nothing was written.
type Refusal struct {
	Target       string
	Reasons      diag.List // each thing that the target cannot represent, and where the model has it
	Alternatives []string  // the targets that take the model
}

func newRefusal(name string, limits target.Unsupported, alternatives []string) *Refusal {
	refusal := &Refusal{Target: name, Alternatives: alternatives}
	seen := map[target.Limit]bool{}
	for _, limit := range limits {
		if !seen[limit] {
			seen[limit] = true
			refusal.Reasons = append(refusal.Reasons, diag.Errorf(limit.Pos, "target %s cannot represent %s", name, limit.What))
		}
	}
	return refusal
}

func (r *Refusal) Error() string {
	advice := "No other target takes this model."
	if len(r.Alternatives) > 0 {
		advice = "Targets that take this model: " + strings.Join(r.Alternatives, ", ") + "."
	}
	return r.Reasons.Error() + "\nNothing was written. " + advice
}
