package verify

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"slices"
	"strings"
	"text/tabwriter"

	"lemshub/core"
	"lemshub/core/diag"
	"lemshub/schemas"
)

const (
	formatVersion = 1
	// mostLines is the number of series that the text lists for a target.
	mostLines = 12
)

// Report is what Verify found.
type Report struct {
	Model    string
	Outcomes []Outcome
	Warnings diag.List // of lowering the model

	reference *reference
	named     bool // the caller chose the targets
}

// ErrRefused is wrapped by the error of a report whose only fault is that targets cannot represent the model.
var ErrRefused = errors.New("cannot represent the model")

// Err tells whether the verification failed: a target disagrees or did not come to a comparison, or none was
// compared. Targets that the caller did not name may be refused, missing or beyond their tool.
func (r *Report) Err() error {
	var faults, refused []string
	compared := false
	for _, o := range r.Outcomes {
		switch {
		case o.Verdict == Agrees || o.Basis == Random || o.Basis == Sensitive:
			compared = true
		case o.Verdict == Refused:
			refused = append(refused, o.Target)
		case r.named || o.Verdict != ToolMissing && o.Basis != ToolLimit:
			faults = append(faults, o.Target+": "+o.label())
		}
	}
	switch {
	case faults != nil:
		return fmt.Errorf("not verified: %s", strings.Join(faults, "; "))
	case refused != nil && (r.named || len(refused) == len(r.Outcomes)):
		return fmt.Errorf("%s %w", strings.Join(refused, ", "), ErrRefused)
	case !compared:
		return errors.New("not verified: no installed tool ran this model")
	}
	return nil
}

func (o Outcome) label() string {
	if o.Verdict == Undecided {
		return fmt.Sprintf("%s (%s)", o.Verdict, o.Basis)
	}
	return string(o.Verdict)
}

// JSON is the report as a document of the schema schemas.Verification.
func (r *Report) JSON() ([]byte, error) {
	document, err := json.MarshalIndent(struct {
		Format         string    `json:"format"`
		FormatVersion  int       `json:"formatVersion"`
		LemshubVersion string    `json:"lemshubVersion"`
		Model          string    `json:"model"`
		Reference      string    `json:"reference,omitempty"`
		Tolerance      float64   `json:"tolerance"`
		Targets        []Outcome `json:"targets"`
	}{schemas.Verification, formatVersion, core.Version, r.Model, r.reference.method, tolerance, r.Outcomes}, "", "  ")
	if err != nil {
		return nil, err
	}
	return append(document, '\n'), schemas.Validate(schemas.Verification, document)
}

// Text gives each target's reason and series, and then the table of verdicts.
func (r *Report) Text() string {
	var b strings.Builder
	for _, o := range r.Outcomes {
		fmt.Fprintf(&b, "%s: %s\n  %s\n", o.Target, o.label(), strings.ReplaceAll(o.Reason, "\n", "\n  "))
		writeSeries(&b, o.Series)
		b.WriteString("\n")
	}
	table := tabwriter.NewWriter(&b, 0, 0, 2, ' ', 0)
	fmt.Fprintln(table, "Target\tVerdict\tError\tRefined\tTook")
	for _, o := range r.Outcomes {
		exported, refined := "-", "-"
		if slices.ContainsFunc(o.Series, func(s Series) bool { return s.Horizon == nil || *s.Horizon > 0 }) {
			exported = fmt.Sprintf("%.2g", o.Runs[0].Error)
		}
		if n := len(o.Runs); n > 1 {
			refined = fmt.Sprintf("%.2g", o.Runs[n-1].Error)
		}
		fmt.Fprintf(table, "%s\t%s\t%s\t%s\t%.1f s\n", o.Target, o.label(), exported, refined, o.Seconds)
	}
	table.Flush()
	if method := r.reference.method; method != "" {
		fmt.Fprintf(&b, "Errors are shares of each series' range in the reference, which is by the method %s.\n", method)
	}
	return b.String()
}

// writeSeries lists the series in their order or, if they are many, the worst.
func writeSeries(b *strings.Builder, all []Series) {
	if len(all) == 0 {
		return
	}
	listed := all
	if len(all) > mostLines {
		last := func(s Series) float64 { return cmp.Or(s.Refined, &s.Exported).Error }
		listed = slices.SortedStableFunc(slices.Values(all), func(x, y Series) int { return cmp.Compare(last(y), last(x)) })[:mostLines]
	}
	table := tabwriter.NewWriter(b, 0, 0, 2, ' ', 0)
	fmt.Fprintln(table, "  Series\tError\tParts at\tSpikes\tShift\tRefined")
	for _, s := range listed {
		name, parts, spikes, shift, refined := s.Name, "-", "-", "-", "-"
		if s.Events {
			name += " (events)"
		}
		if s.Random {
			name += " (random)"
		} else if s.Horizon != nil {
			name += fmt.Sprintf(" (horizon %.4g s)", *s.Horizon)
		}
		if t := s.Exported.PartsAt; t != nil {
			parts = fmt.Sprintf("%.6g s", *t)
		}
		if found := s.Exported.Spikes; found != nil {
			spikes, shift = fmt.Sprintf("%d of %d", len(found.Target), len(found.Reference)), fmt.Sprintf("%.2g s", found.Shift)
		}
		if s.Refined != nil {
			refined = fmt.Sprintf("%.2g", s.Refined.Error)
		}
		fmt.Fprintf(table, "  %s\t%.2g\t%s\t%s\t%s\t%s\n", name, s.Exported.Error, parts, spikes, shift, refined)
	}
	table.Flush()
	if len(listed) < len(all) {
		fmt.Fprintf(b, "  and %d series with smaller errors, which --json lists\n", len(all)-len(listed))
	}
}
