package conformance_test

import (
	"flag"
	"fmt"
	"maps"
	"net/url"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"lemshub/conformance/testenv"
	"lemshub/core/validate"
	"lemshub/importers"
	"lemshub/internal/damage"
)

var (
	trialSeed   = flag.Uint64("seed", 1, "of the damage trial")
	trialCopies = flag.Int("copies", 700, "how many damaged files of each format the trial makes")
)

// verdict is what another program says of a file. The line is that of its first fault, or 0.
type verdict struct {
	rejected bool
	line     int
	text     string
}

// judge runs a program that reports on files as xmllint does.
func judge(t *testing.T, paths []string, tool string, args ...string) map[string]verdict {
	output, _ := exec.CommandContext(t.Context(), tool, append(args, paths...)...).CombinedOutput()
	verdicts := map[string]verdict{}
	for _, match := range regexp.MustCompile(`(?m)^(.*?\.xml)(?: validates$|:(\d+): (.*error.*))`).FindAllStringSubmatch(string(output), -1) {
		path, _ := url.PathUnescape(match[1])
		if line, _ := strconv.Atoi(match[2]); slices.Contains(paths, path) && !verdicts[path].rejected {
			verdicts[path] = verdict{match[3] != "", line, match[3]}
		}
	}
	if len(verdicts) != len(paths) {
		t.Fatalf("%s judged %d of %d files:\n%s", tool, len(verdicts), len(paths), output[max(0, len(output)-2000):])
	}
	return verdicts
}

// judgeBySchema has xmllint judge each file by the schema that its text calls for.
func judgeBySchema(t *testing.T, paths []string, schemaOf func(text string) string) map[string]verdict {
	groups, verdicts := map[string][]string{}, map[string]verdict{}
	for _, path := range paths {
		text, _ := os.ReadFile(path)
		groups[schemaOf(string(text))] = append(groups[schemaOf(string(text))], path)
	}
	for schema, group := range groups {
		maps.Copy(verdicts, judge(t, group, testenv.Tool(t, "xmllint"), "--noout", "--nonet", "--schema", schema))
	}
	return verdicts
}

func validateImported(t *testing.T, path string) *validate.Report {
	data, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return importers.Validate(path, data, nil)
}

// mustValidate wants no finding against the rules of the files' formats.
func mustValidate(t *testing.T, paths ...string) {
	for _, path := range paths {
		for _, f := range validateImported(t, path).Findings {
			if !f.Warning || f.Check.Number == 3 {
				t.Error(f.Message)
			}
		}
	}
}

// damageTrial compares our verdicts on damaged copies of the corpus's files with those of another program.
type damageTrial struct {
	patterns       []string
	key, referring string
	peer           func(paths []string) map[string]verdict
	// tolerated has, for each kind of fault that we let pass on purpose, a pattern of the kind of damage, the tag and the
	// other program's words.
	tolerated map[string]string
}

// originals copies the folders of the files that both we and the other program accept, with a tag on each line.
func (trial damageTrial) originals(t *testing.T) (originals []damage.Original) {
	const largest = 60_000
	corpus, dir := testenv.Corpus(t), t.TempDir()
	var paths []string
	for _, pattern := range trial.patterns {
		top, _, _ := strings.Cut(pattern, "/")
		if _, err := os.Stat(filepath.Join(dir, top)); err != nil {
			if err := os.CopyFS(filepath.Join(dir, top), os.DirFS(filepath.Join(corpus, top))); err != nil {
				t.Fatal(err)
			}
		}
		found, _ := filepath.Glob(filepath.Join(dir, pattern))
		paths = append(paths, found...)
	}
	paths = slices.DeleteFunc(paths, func(path string) bool {
		data, _ := os.ReadFile(path)
		_, known := importers.Detect(data)
		return !known || len(data) > largest || strings.Contains(string(data), "<LayoutClass")
	})
	verdicts := trial.peer(paths)
	for _, path := range paths {
		switch report := validateImported(t, path); {
		case verdicts[path].rejected, !report.Valid() && strings.Contains(report.Findings[0].Text, "requires the SBML package"):
		case !report.Valid():
			t.Errorf("a false alarm: %v", report.Findings[0].Message)
		default:
			data, _ := os.ReadFile(path)
			originals = append(originals, damage.Original{Path: path, Text: strings.ReplaceAll(string(data), "><", ">\n<")})
		}
	}
	t.Logf("%d of %d files are valid", len(originals), len(paths))
	return originals
}

func (trial damageTrial) run(t *testing.T) {
	kinds := damage.Common(trial.key, trial.referring)
	kinds["element misspelt"] = damage.Misspelt
	copies := damage.Make(*trialSeed, *trialCopies, trial.originals(t), kinds)
	var paths []string
	for i, c := range copies {
		paths = append(paths, fmt.Sprintf("%s.%d.xml", c.Original, i))
		if err := os.WriteFile(paths[i], []byte(c.Text), 0o666); err != nil {
			t.Fatal(err)
		}
	}
	verdicts, counts := trial.peer(paths), map[string]int{}
	for i, c := range copies {
		theirs, report := verdicts[paths[i]], validateImported(t, paths[i])
		rightLine := slices.ContainsFunc(report.Findings, func(f validate.Finding) bool {
			line, _ := f.Pos.LineColumn()
			other := 0 // of two elements in the wrong order, a message names both
			if _, number, found := strings.Cut(f.Text, "> of line "); found {
				other, _ = strconv.Atoi(number)
			}
			return !f.Warning && f.Pos.File != nil && f.Pos.Source().File.Path == paths[i] &&
				(c.Shows(line, theirs.line) || c.Shows(line, 0) || c.Shows(other, theirs.line))
		})
		outcome := "MISSED OR MISPLACED"
		switch {
		case theirs.rejected && rightLine:
			outcome = "rejected by both, at the right line"
		case !theirs.rejected && report.Valid():
			outcome = "accepted by both"
		case !theirs.rejected:
			outcome = "rejected by us alone"
			t.Logf("ours alone, %s: %s", c.Kind, report.Findings[0].Text)
		}
		for what, words := range trial.tolerated {
			if theirs.rejected && report.Valid() && regexp.MustCompile(words).MatchString(c.Kind+" "+c.Tag()+" "+theirs.text) {
				outcome = "let pass: " + what
			}
		}
		if counts[outcome]++; outcome == "MISSED OR MISPLACED" {
			t.Errorf("%s, %s in %.200s\nthe other says, of line %d: %s\nwe say: %v", filepath.Base(paths[i]), c.Kind, c.Tag(), theirs.line, theirs.text, report.Findings)
		}
	}
	t.Logf("of %d damaged files: %v", len(copies), counts)
}

func TestDamagedFilesOfImportedFormats(t *testing.T) {
	if testing.Short() {
		t.Skip("it runs libSBML and xmllint on thousands of files")
	}
	const spaced, reordered = `^attribute mistyped <[^>]*\S "`, `(?s)^element moved .* is not expected`
	schemas := filepath.Join(testenv.Corpus(t), "xsd")
	t.Run("SBML", func(t *testing.T) {
		damageTrial{
			patterns: []string{"sbml-test-suite/*/*-sbml-*.xml", "biomodels/*/*.xml"},
			key:      "id",
			referring: "compartment species variable symbol units substanceUnits timeUnits extentUnits volumeUnits conversionFactor outside " +
				"comp:idRef comp:portRef comp:metaIdRef comp:submodelRef comp:modelRef comp:conversionFactor comp:timeConversionFactor comp:source",
			tolerated: map[string]string{"a space around a name": spaced},
			peer: func(paths []string) map[string]verdict {
				return judge(t, paths, testenv.Python(t, "libsbml"), "testdata/sbml/faults.py")
			},
		}.run(t)
	})
	t.Run("NineML", func(t *testing.T) {
		schema := mendedNineMLSchema(t, schemas)
		damageTrial{
			patterns:  []string{"nineml/catalog/*/*.xml", "nineml/catalog/*/*/*.xml"},
			key:       "name",
			referring: "dimension units variable port target_regime send_port receive_port url",
			tolerated: map[string]string{"an address that is no URI": "xs:anyURI", "the order of elements": reordered},
			peer: func(paths []string) map[string]verdict {
				return judgeBySchema(t, paths, func(string) string { return schema })
			},
		}.run(t)
	})
	t.Run("SpineML", func(t *testing.T) {
		experiment := mendedExperimentSchema(t, schemas)
		schemaOf := func(text string) string {
			layer := "Network"
			switch {
			case strings.Contains(text, "<Experiment"):
				return experiment
			case strings.Contains(text, "<ComponentClass"):
				layer = "Component"
			case strings.Contains(text, "<LL:"):
				layer = "LowLevelNetwork"
			}
			return filepath.Join(schemas, "spineml", "SpineML"+layer+"Layer.xsd")
		}
		damageTrial{
			patterns:  []string{"spineml/*/*.xml"},
			key:       "name",
			referring: "url variable port src_port dst_port target_regime initial_regime src dst_population target input_src_port output_dst_port network_layer_url",
			peer:      func(paths []string) map[string]verdict { return judgeBySchema(t, paths, schemaOf) },
			tolerated: map[string]string{
				"a space around a name": spaced, "the order of elements": reordered,
				"an unused namespace": "namespace error : xmlns:xsi",
			},
		}.run(t)
	})
}
