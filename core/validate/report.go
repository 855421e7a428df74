package validate

import (
	"bytes"
	"errors"
	"regexp"
	"slices"
	"sync"

	"lemshub/core/diag"
)

// maxFindings bounds the faults, and the warnings, of one stage: one slip can repeat in a million rows.
const maxFindings = 100

// Report is what validation found in a file and in those that it includes.
type Report struct {
	Format   string    // "neuroml", "lems" or that of an importer; empty if the file could not be read
	Findings []Finding // in reading order
}

// Finding is a fault or a warning, with the check that found it.
type Finding struct {
	*diag.Message
	Check Check
}

// Valid tells whether there are warnings at most.
func (r *Report) Valid() bool {
	return !slices.ContainsFunc(r.Findings, func(f Finding) bool { return !f.Warning })
}

// add takes the findings of a stage, less those that an earlier stage has made in other words.
func (r *Report) add(findings []Finding) {
	earlier := make([]spot, len(r.Findings))
	for i, f := range r.Findings {
		earlier[i] = spotOf(f.Pos)
	}
	superseded := map[*diag.Message]bool{}
next:
	for _, f := range findings {
		here := spotOf(f.Pos)
		for i, there := range earlier {
			switch old := r.Findings[i]; {
			case f.Pos.File == nil || !there.covers(here):
			case f.Warning || !old.Warning:
				continue next
			case here == there:
				superseded[old.Message] = true
			}
		}
		r.Findings = append(r.Findings, f)
	}
	r.Findings = slices.DeleteFunc(r.Findings, func(f Finding) bool { return superseded[f.Message] })
	slices.SortStableFunc(r.Findings, func(a, b Finding) int { return a.Pos.Compare(b.Pos) })
}

func found(check Check, messages diag.List) []Finding {
	findings := make([]Finding, len(messages))
	for i, m := range messages {
		findings[i] = Finding{m, check}
	}
	return findings
}

func messagesOf(err error) diag.List {
	if err == nil {
		return nil
	}
	if list, ok := errors.AsType[diag.List](err); ok {
		return list
	}
	if m, ok := errors.AsType[*diag.Message](err); ok {
		return diag.List{m}
	}
	return diag.List{diag.Errorf(diag.Pos{}, "%v", err)}
}

// graded makes all the messages warnings, or all faults.
func graded(messages diag.List, warning bool) diag.List {
	for _, m := range messages {
		m.Warning = warning
	}
	return messages
}

// spot is the tag, and the attribute in it, that a message is about.
type spot struct {
	path      string
	tag       int // its offset
	attribute int // counted from 1; 0 is the tag as a whole
}

var valueStart = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`=\s*["']`) })

func spotOf(pos diag.Pos) spot {
	if pos = pos.Source(); pos.File == nil {
		return spot{}
	}
	text := pos.File.Text
	at := min(pos.Offset, len(text))
	tag := max(bytes.LastIndexByte(text[:min(at+1, len(text))], '<'), 0)
	return spot{pos.File.Path, tag, len(valueStart().FindAllIndex(text[tag:at], -1))}
}

// covers tells whether a fault here accounts for one there, as a misspelt attribute does for a missing one.
func (s spot) covers(other spot) bool {
	return s == other || s.wholeTag() == other
}

func (s spot) wholeTag() spot { return spot{path: s.path, tag: s.tag} }
