package lems

import (
	"bytes"
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"lemshub/conformance/testenv"
	"lemshub/core/diag"
)

// unloadable are the simulations of the corpus that must be refused, with the reason.
var unloadable = map[string]string{
	"LEMS_Fig3a.xml":                        `the id "LP" is already taken`,
	"LEMS_NML2_Ex5_DetCell_unformatted.xml": "cannot find the included file",
}

// incompleteAlone matches the faults of a file that is only meant to be included.
var incompleteAlone = regexp.MustCompile(`unknown (type|dimension|unit|component)`)

func TestCorpusLoadsAndRoundTrips(t *testing.T) {
	root, simulations := filepath.Join(testenv.Corpus(t), "models"), 0
	err := filepath.WalkDir(root, func(path string, entry fs.DirEntry, err error) error {
		if extension := filepath.Ext(path); err != nil || entry.IsDir() || extension != ".xml" && extension != ".nml" {
			return err
		}
		data, err := os.ReadFile(path)
		if err != nil || !bytes.Contains(data, []byte("<Lems")) && !bytes.Contains(data, []byte("<neuroml")) {
			return err
		}
		runs := bytes.Contains(data, []byte("<Target"))
		if runs {
			simulations++
		}
		t.Run(strings.TrimPrefix(path, root+"/"), func(t *testing.T) { checkCorpusFile(t, path, runs) })
		return nil
	})
	if err != nil || simulations == 0 {
		t.Fatalf("found %d simulations: %v", simulations, err)
	}
}

func checkCorpusFile(t *testing.T, path string, runs bool) {
	t.Parallel()
	m, err := Load(path, withLibrary)
	sameLines(t, "the lean model", outcome(Load(path, lean)), outcome(m, err))
	faults, _ := errors.AsType[diag.List](err)
	switch reason := unloadable[filepath.Base(path)]; {
	case reason != "":
		if err == nil || !strings.Contains(err.Error(), reason) {
			t.Errorf("got %v, want %s", err, reason)
		}
	case err == nil:
		roundTrip(t, m)
	case runs || !incompleteAlone.MatchString(faults[0].Text):
		t.Error(err)
	}
}
