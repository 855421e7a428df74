package validate_test

import (
	"encoding/json"
	"flag"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"lemshub/conformance/testenv"
	"lemshub/core"
	"lemshub/core/validate"
	"lemshub/internal/damage"
)

var (
	trialSeed   = flag.Uint64("seed", 1, "of the damage trial")
	trialCopies = flag.Int("copies", 900, "how many damaged files the trial makes")
)

// largestOriginal keeps the trial cheap.
const largestOriginal = 30_000

type specimen struct {
	damage.Copy
	path   string
	report *validate.Report
}

const referring = `href component ionChannel segment segmentGroup concentrationModel synapse input target population
	presynapticPopulation postsynapticPopulation preCellId postCellId preSegmentId postSegmentId preCell postCell segmentId from to
	preComponent postComponent morphology biophysicalProperties size`

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// makeSpecimens damages files that their authors validate, in a copy of the corpus so that their includes are found.
func makeSpecimens(t *testing.T) []*specimen {
	corpus, dir := testenv.Corpus(t), t.TempDir()
	var names []string
	if err := json.Unmarshal(must(os.ReadFile(filepath.Join(corpus, "expected", "validate.json"))), &names); err != nil {
		t.Fatal(err)
	}
	if err := os.CopyFS(dir, os.DirFS(filepath.Join(corpus, "models"))); err != nil {
		t.Fatal(err)
	}
	var originals []damage.Original
	for _, name := range names {
		path := filepath.Join(dir, name)
		if text := string(must(os.ReadFile(path))); len(text) <= largestOriginal {
			originals = append(originals, damage.Original{Path: path, Text: text})
		}
	}
	var specimens []*specimen
	for i, c := range damage.Make(*trialSeed, *trialCopies, originals, damage.Common("id", referring)) {
		path := fmt.Sprintf("%s.%d.nml", c.Original, i)
		if err := os.WriteFile(path, []byte(c.Text), 0o666); err != nil {
			t.Fatal(err)
		}
		specimens = append(specimens, &specimen{c, path, validate.Document(path, []byte(c.Text), core.LoadOptions{})})
	}
	return specimens
}

// askXmllint gives the line of the first fault in each file that it rejects.
func askXmllint(t *testing.T, paths []string) map[string]int {
	schema := filepath.Join(testenv.Corpus(t), "xsd", "neuroml", "NeuroML_v2.3.1.xsd")
	output, _ := exec.Command(testenv.Tool(t, "xmllint"), append([]string{"--noout", "--nonet", "--schema", schema}, paths...)...).CombinedOutput()
	lines := map[string]int{}
	for _, match := range regexp.MustCompile(`(?m)^(.*\.nml):(\d+): .*error`).FindAllStringSubmatch(string(output), -1) {
		if lines[match[1]] == 0 {
			lines[match[1]] = must(strconv.Atoi(match[2]))
		}
	}
	for _, path := range paths {
		if lines[path] == 0 && !strings.Contains(string(output), path+" validates") {
			t.Fatalf("xmllint gave no verdict on %s:\n%.2000s", path, output)
		}
	}
	return lines
}

// askJNeuroML gives what it said of each file that it rejects. It stops at some faults, and is started again.
func askJNeuroML(t *testing.T, paths []string) map[string]string {
	rejected := map[string]string{}
	for len(paths) > 0 {
		output, _ := exec.Command(testenv.Tool(t, "jneuroml"), append([]string{"-validate"}, paths...)...).CombinedOutput()
		verdicts := strings.Split(string(output), "Validating: ")[1:]
		if len(verdicts) == 0 {
			t.Fatalf("jNeuroML did not start:\n%.2000s", output)
		}
		for i, verdict := range verdicts {
			if !strings.Contains(verdict, "Valid against schema and all tests") {
				rejected[paths[i]] = verdict
			}
		}
		paths = paths[len(verdicts):]
	}
	return rejected
}

// pointsRight tells whether a fault is in a damaged tag, in the one that xmllint blames, or at a use of a lost name.
func (s *specimen) pointsRight(blamed int) bool {
	return slices.ContainsFunc(s.report.Findings, func(f validate.Finding) bool {
		line, _ := f.Pos.LineColumn()
		return !f.Warning && f.Pos.File.Path == s.path && s.Shows(line, blamed)
	})
}

func TestDamagedFilesAreRejectedAtTheRightLine(t *testing.T) {
	if testing.Short() {
		t.Skip("it runs xmllint and jNeuroML")
	}
	specimens := makeSpecimens(t)
	var all, doubtful []string
	for _, s := range specimens {
		all = append(all, s.path)
	}
	byXmllint := askXmllint(t, all)
	for _, s := range specimens {
		if byXmllint[s.path] == 0 && !s.pointsRight(0) {
			doubtful = append(doubtful, s.path)
		}
	}
	byJNeuroML := askJNeuroML(t, doubtful)
	counts := map[string]int{}
	for _, s := range specimens {
		blamed := byXmllint[s.path]
		breaksSchema := slices.ContainsFunc(s.report.Findings, func(f validate.Finding) bool { return f.Check == validate.Schema && !f.Warning })
		fail := func(format string, args ...any) {
			t.Errorf("%s, %s in %s: %s\n%s", filepath.Base(s.path), s.Kind, s.Tag(), fmt.Sprintf(format, args...), words(s.report))
		}
		switch {
		case breaksSchema != (blamed > 0):
			fail("we differ on the schema from xmllint, which blames line %d", blamed)
		case byJNeuroML[s.path] != "":
			fail("jNeuroML rejects it, and we have no fault at that line: %.400s", byJNeuroML[s.path])
		case s.report.Valid():
			counts["accepted by all three"]++
		case blamed == 0 && !s.pointsRight(0):
			counts["rejected by us alone, where the damage shows"]++
		case !s.pointsRight(blamed):
			fail("no fault is at the right line")
		case blamed > 0:
			counts["rejected, as by xmllint"]++
		default:
			counts["rejected, though the schema holds"]++
		}
	}
	t.Logf("of %d damaged files: %v", len(specimens), counts)
}
