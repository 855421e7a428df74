package main

import (
	"regexp"
	"slices"
	"strings"
	"testing"

	"lemshub/conformance/testenv"
)

func TestCountsAndResuming(t *testing.T) {
	m := &matrix{store: store(t.TempDir()), targets: []string{"xpp", "cvode"}}
	cell, network := kind{Deterministic: true, SingleCell: true}, kind{Deterministic: true}
	var models []model
	for i, r := range []result{
		{kind: cell, Label: "agrees"}, {kind: cell, Label: "tool limit"}, {kind: network, Label: "refused"},
		{kind: network, Label: "disagrees"}, {Label: "undecided (random)"},
	} {
		models = append(models, model{name: "folder/" + string(rune('a'+i))})
		if err := m.store.put(ours, models[i], "xpp", r); err != nil {
			t.Fatal(err)
		}
	}
	var text strings.Builder
	counts := m.count(models)
	counts.write(&text)
	for _, row := range []string{"| xpp | 1 | 1 | 1 | 1 | 0 | 1 | 0 | 1 of 3 (33%) | 1 of 1 (100%) |", "| cvode | 0 | 0 | 0 | 0 | 0 | 0 | 5 | - | - |"} {
		if !strings.Contains(text.String(), row) {
			t.Errorf("no row %q in:\n%s", row, &text)
		}
	}
	if err := counts.err(); err == nil || err.Error() != "xpp: disagrees: 1\ncvode: not run: 5" {
		t.Errorf("got the error %v", err)
	}

	m.redo = regexp.MustCompile("disagrees")
	if kept, redone := m.pending(ours, models[0]), m.pending(ours, models[3]); !slices.Equal(kept, []string{"cvode"}) || len(redone) != 2 {
		t.Errorf("pending: %q and %q", kept, redone)
	}
}

func TestTheCorpusGivesFiftyBioModels(t *testing.T) {
	models, err := listModels(testenv.Corpus(t))
	if err != nil {
		t.Fatal(err)
	}
	if bio := slices.DeleteFunc(models, func(m model) bool { return !m.isSBML }); len(bio) != 50 {
		t.Errorf("there are %d", len(bio))
	}
}
