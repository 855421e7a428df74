package job

import (
	"cmp"
	"slices"

	"lemshub/core/diag"
)

// listedAtMost is how many faults, and how many warnings, a report keeps.
const listedAtMost = 100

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
	if !r.Full() && len(*list) < listedAtMost && !slices.ContainsFunc(*list, same) {
		*list = append(*list, m)
	}
	return m
}

// Failed reports whether there is a fault.
func (r *Report) Failed() bool { return len(r.faults) > 0 }

// Full reports whether further messages are dropped, so that no effort need go into them.
func (r *Report) Full() bool { return len(r.faults) >= listedAtMost }

// Err returns the faults in reading order, or nil.
func (r *Report) Err() error { return inOrder(r.faults).Err() }

// Warnings returns the warnings in reading order.
func (r *Report) Warnings() diag.List { return inOrder(r.warnings) }

func inOrder(list diag.List) diag.List {
	path := func(m *diag.Message) string {
		if m.Pos.File == nil {
			return ""
		}
		return m.Pos.File.Path
	}
	slices.SortStableFunc(list, func(a, b *diag.Message) int {
		return cmp.Or(cmp.Compare(path(a), path(b)), cmp.Compare(a.Pos.Offset, b.Pos.Offset))
	})
	return list
}
