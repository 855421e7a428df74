package job

import (
	"slices"
	"strings"

	"lemshub/core/diag"
	"lemshub/core/xmlread"
	"lemshub/internal/grammar"
)

// ListedAtMost is how many faults, and how many warnings, a report keeps.
const ListedAtMost = 100

// Report gathers an import's faults and warnings. The zero Report is ready to use.
type Report struct {
	faults, warnings diag.List
}

// Errorf notes a fault, and returns its message for a hint to be added.
func (r *Report) Errorf(pos diag.Pos, format string, args ...any) *diag.Message {
	return r.Add(diag.Errorf(pos, format, args...))
}

// Warnf notes a warning, and returns its message for a hint to be added.
func (r *Report) Warnf(pos diag.Pos, format string, args ...any) *diag.Message {
	return r.Add(diag.Warnf(pos, format, args...))
}

// Add notes a message, unless the report has the same one already.
func (r *Report) Add(m *diag.Message) *diag.Message {
	list := &r.faults
	if m.Warning {
		list = &r.warnings
	}
	same := func(other *diag.Message) bool { return other.Pos == m.Pos && other.Text == m.Text }
	if !r.Full() && len(*list) < ListedAtMost && !slices.ContainsFunc(*list, same) {
		*list = append(*list, m)
	}
	return m
}

// WarnOf notes what was let pass in reading a document, and the attributes and elements that its format does not
// have. A misspelt one would otherwise change the model without a word.
func (r *Report) WarnOf(doc *xmlread.Document) {
	for _, m := range slices.Concat(doc.Warnings, grammar.Check(grammar.Root(doc), grammar.Options{Limit: ListedAtMost, OnlyUnknown: true})) {
		m.Warning = true
		r.Add(m)
	}
}

// Failed reports whether there is a fault.
func (r *Report) Failed() bool { return len(r.faults) > 0 }

// Full reports whether further messages are dropped, so that no effort need go into them.
func (r *Report) Full() bool { return len(r.faults) >= ListedAtMost }

// Err returns the faults in reading order, or nil.
func (r *Report) Err() error { return inOrder(r.faults).Err() }

// Warnings returns the warnings in reading order.
func (r *Report) Warnings() diag.List { return inOrder(r.warnings) }

func inOrder(list diag.List) diag.List {
	slices.SortStableFunc(list, func(a, b *diag.Message) int { return a.Pos.Compare(b.Pos) })
	return list
}

// NumberHint says how to mend a text that is no number.
func NumberHint(text, otherwise string) string {
	if strings.Contains(text, ",") {
		return "write a decimal point, not a decimal comma"
	}
	return otherwise
}
