package sbmlsuite

import (
	"encoding/json"
	"fmt"
	"maps"
	"slices"
	"strings"

	"lemshub/core"
	"lemshub/schemas"
)

const formatVersion = 1

type status string

const (
	passed  status = "passed"
	failed  status = "failed"
	refused status = "refused" // by the import
	skipped status = "skipped" // no time course
)

// outcome is what became of one SBML file.
type outcome struct {
	Case   string   `json:"case"`
	File   string   `json:"file"`
	Tags   []string `json:"tags"`
	Status status   `json:"status"`
	Reason string   `json:"reason,omitempty"`
}

type counts map[status]int

func newCounts() counts { return counts{passed: 0, failed: 0, refused: 0, skipped: 0} }

// Report tells what became of each file of a suite.
type Report struct {
	outcomes []outcome
}

func (r *Report) count() (total counts, byTag map[string]counts) {
	total, byTag = newCounts(), map[string]counts{}
	for _, o := range r.outcomes {
		total[o.Status]++
		for _, tag := range o.Tags {
			if byTag[tag] == nil {
				byTag[tag] = newCounts()
			}
			byTag[tag][o.Status]++
		}
	}
	return total, byTag
}

// Err is nil if there were time courses, and all of them passed.
func (r *Report) Err() error {
	total, _ := r.count()
	switch missed := total[failed] + total[refused]; {
	case missed > 0:
		return fmt.Errorf("%d of %d time courses did not pass", missed, missed+total[passed])
	case total[passed] == 0:
		return fmt.Errorf("none of the %d files is a time course", total[skipped])
	}
	return nil
}

// Text lists the files that did not pass, the counts by tag, and the total.
func (r *Report) Text() string {
	var b strings.Builder
	for _, o := range r.outcomes {
		if o.Status != passed {
			headline, _, _ := strings.Cut(o.Reason, "\n")
			fmt.Fprintf(&b, "%-7s %s: %s\n", o.Status, o.File, headline)
		}
	}
	if b.Len() > 0 {
		b.WriteString("\n")
	}
	total, byTag := r.count()
	width := len("Tag")
	for tag := range byTag {
		width = max(width, len(tag))
	}
	const row = "%-*s %7v %7v %7v %7v\n"
	fmt.Fprintf(&b, row, width, "Tag", passed, failed, refused, skipped)
	for _, tag := range slices.Sorted(maps.Keys(byTag)) {
		c := byTag[tag]
		fmt.Fprintf(&b, row, width, tag, c[passed], c[failed], c[refused], c[skipped])
	}
	fmt.Fprintf(&b, "\n%d of %d files passed; %d failed, %d refused, %d skipped\n",
		total[passed], len(r.outcomes), total[failed], total[refused], total[skipped])
	return b.String()
}

// JSON is the report as a document of the schema schemas.SBMLConformance.
func (r *Report) JSON() ([]byte, error) {
	total, byTag := r.count()
	document, err := json.MarshalIndent(struct {
		Format         string            `json:"format"`
		FormatVersion  int               `json:"formatVersion"`
		LemshubVersion string            `json:"lemshubVersion"`
		Total          counts            `json:"total"`
		Tags           map[string]counts `json:"tags"`
		Files          []outcome         `json:"files"`
	}{schemas.SBMLConformance, formatVersion, core.Version, total, byTag, r.outcomes}, "", "  ")
	if err != nil {
		return nil, err
	}
	if err := schemas.Validate(schemas.SBMLConformance, document); err != nil {
		return nil, err
	}
	return append(document, '\n'), nil
}
