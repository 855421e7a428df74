package main

import (
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
)

// goal is the share of models that must agree: of the deterministic ones for these targets, and of the
// deterministic single-cell ones for those. Models beyond the checking tool do not count.
const goal = 0.9

var (
	networkTargets = []string{"brian2", "matlab", "cvode", "nineml", "spineml"}
	cellTargets    = []string{"xpp", "modelica", "sbml"}
)

// share is how many models of a subset agree.
type share struct{ agree, of int }

func (s *share) add(counts, agrees bool) {
	if counts {
		s.of++
		if agrees {
			s.agree++
		}
	}
}

func (s share) String() string {
	if s.of == 0 {
		return "-"
	}
	return fmt.Sprintf("%d of %d (%d%%)", s.agree, s.of, 100*s.agree/s.of)
}

// tally is the counts of one target.
type tally struct {
	target                    string
	ours, peers               map[string]int // by label, less its basis
	deterministic, singleCell share
}

type counts struct {
	tallies []tally
	notes   []string // on each of our pairs that does not agree
}

const notRun = "not run"

func (m *matrix) count(models []model) counts {
	var c counts
	for _, target := range m.targets {
		t := tally{target: target, ours: map[string]int{}, peers: map[string]int{}}
		for _, model := range models {
			if r, stored := m.store.get(peers, model, target); stored {
				t.peers[r.Label]++
			}
			r, stored := m.store.get(ours, model, target)
			label, _, _ := strings.Cut(r.Label, " (")
			if !stored || label == "tool missing" {
				t.ours[notRun]++
				continue
			}
			t.ours[label]++
			counted := r.Deterministic && label != "tool limit"
			t.deterministic.add(counted, label == "agrees")
			t.singleCell.add(counted && r.SingleCell, label == "agrees")
			if label != "agrees" {
				headline, _, _ := strings.Cut(r.Reason, "\n")
				c.notes = append(c.notes, fmt.Sprintf("%s %s: %s: %s", target, model.name, r.Label, headline))
			}
		}
		c.tallies = append(c.tallies, t)
	}
	return c
}

// write prints the notes, and then the tables in Markdown.
func (c counts) write(w io.Writer) {
	for _, note := range c.notes {
		fmt.Fprintln(w, note)
	}
	table := func(side string, labels, more []string, row func(tally) (map[string]int, []share)) {
		headings := append(append([]string{side}, labels...), more...)
		fmt.Fprintf(w, "\n| %s |\n%s|\n", strings.Join(headings, " | "), strings.Repeat("|---", len(headings)))
		for _, t := range c.tallies {
			numbers, shares := row(t)
			if len(numbers) == 0 {
				continue
			}
			fmt.Fprintf(w, "| %s |", t.target)
			for _, label := range labels {
				fmt.Fprintf(w, " %d |", numbers[label])
			}
			for _, s := range shares {
				fmt.Fprintf(w, " %v |", s)
			}
			fmt.Fprintln(w)
		}
	}
	table(ours, []string{"agrees", "refused", "undecided", "disagrees", "failed", "tool limit", notRun},
		[]string{"deterministic that agree", "single-cell ones"},
		func(t tally) (map[string]int, []share) { return t.ours, []share{t.deterministic, t.singleCell} })
	table(peers, []string{"agrees", "disagrees", peerRuns, peerSlow, peerFails, peerNoExport}, nil,
		func(t tally) (map[string]int, []share) { return t.peers, nil })
}

func (c counts) err() error {
	var faults []error
	for _, t := range c.tallies {
		for _, label := range []string{"disagrees", "failed", notRun} {
			if n := t.ours[label]; n > 0 {
				faults = append(faults, fmt.Errorf("%s: %s: %d", t.target, label, n))
			}
		}
		var judged share
		if slices.Contains(networkTargets, t.target) {
			judged = t.deterministic
		} else if slices.Contains(cellTargets, t.target) {
			judged = t.singleCell
		}
		if float64(judged.agree) < goal*float64(judged.of) {
			faults = append(faults, fmt.Errorf("%s: %v agree, which is under the goal of %g%%", t.target, judged, 100*goal))
		}
	}
	return errors.Join(faults...)
}
