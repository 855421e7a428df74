package conformance_test

import (
	"context"
	"math"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"lemshub/conformance/testenv"
	"lemshub/conformance/verify"
	"lemshub/core"
	"lemshub/core/system"
	"lemshub/importers"
)

var circuitTargets = []string{"nineml", "spineml"}

func circuitFixtures(t *testing.T) map[string]subject {
	return map[string]subject{
		"conditions": fixture(t, "sbml/conditions.xml"),
		"choices":    fixture(t, "circuit/choices.xml"),
		"network":    fixture(t, "circuit/network.xml"),
		"rules":      fixture(t, "circuit/rules.xml"),
		"cells":      cellsFixture(t),
	}
}

func (c subject) mustRoundTrip(t *testing.T, targets ...string) {
	t.Helper()
	for _, o := range c.mustVerify(t, verify.Options{Targets: targets}) {
		if len(o.Runs) != 1 || o.Runs[0].Error > 1e-4 {
			t.Errorf("%s: got the runs %v, want one with an error under 1e-4", o.Target, o.Runs)
		}
	}
}

func TestNineMLAndSpineMLRoundTrip(t *testing.T) {
	for name, c := range circuitFixtures(t) {
		t.Run(name, func(t *testing.T) { c.mustRoundTrip(t, circuitTargets...) })
	}
}

func TestNineMLAndSpineMLExportToEachOther(t *testing.T) {
	for _, name := range []string{"circuit/network.xml", "circuit/choices.xml"} {
		for i, from := range circuitTargets {
			t.Run(name+" from "+from, func(t *testing.T) {
				importedCase(t, fixture(t, name).export(t, from).Files[0], importers.Options{}).mustRoundTrip(t, circuitTargets[1-i])
			})
		}
	}
}

// An import runs by a fixed step unless told otherwise, and an edge that it missed would never be made up.
func TestNineMLAndSpineMLConvergeWithAFixedStep(t *testing.T) {
	c := fixture(t, "circuit/network.xml")
	c.mustVerify(t, verify.Options{Targets: circuitTargets, Produce: func(ctx context.Context, sys *system.System, to, dir string) error {
		export := subject{c.model, sys}.export(t, to)
		_, err := core.Simulate(ctx, importedCase(t, export.Files[0], importers.Options{}).sys, core.SimulateOptions{Method: "euler", Dir: dir})
		return err
	}})
}

func TestNineMLAndSpineMLNeedNoAnnotation(t *testing.T) {
	c := fixture(t, "circuit/network.xml")
	want := readColumns(t, filepath.Join(c.simulate(t), "results", "network.dat"))
	for to, test := range map[string]struct {
		options importers.Options
		column  int
		unit    float64
	}{
		"nineml":  {importers.Options{Duration: "0.030003", Step: "0.0137ms", Record: []string{"cells[2]/v"}}, 1, 1},
		"spineml": {importers.Options{}, 4, 1e-3}, // its experiment logs the potentials, in mV
	} {
		files := c.export(t, to).Files
		for _, path := range files {
			data, err := os.ReadFile(path)
			if err == nil {
				err = os.WriteFile(path, regexp.MustCompile(`(?s)<(LL:)?Annotations?>.*</(LL:)?Annotations?>`).ReplaceAll(data, nil), 0o666)
			}
			if err != nil {
				t.Fatal(err)
			}
		}
		got := readColumns(t, filepath.Join(importedCase(t, files[0], test.options).simulate(t), "network.dat"))[test.column]
		for i := range got {
			got[i] *= test.unit
		}
		if where := difference(got, want[4], closely); where != "" {
			t.Errorf("%s: the potential %s", to, where)
		}
	}
}

func TestSpineMLFilesAreNamedAsJNeuroMLs(t *testing.T) {
	var names []string
	for _, path := range fixture(t, "circuit/choices.xml").export(t, "spineml").Files {
		names = append(names, filepath.Base(path))
	}
	const want = "choices.proj choices.spineml NetLayer_choices.spineml Experiment_choices.spineml choices.metadata.xml"
	if got := strings.Join(names, " "); got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func TestSpineMLKeepsLongListsInBinaryFiles(t *testing.T) {
	c := fixture(t, "circuit/rules.xml", `size="5"`, `size="10001"`, `length="10ms"`, `length="3ms"`)
	export := c.export(t, "spineml")
	if names := strings.Join(export.Files, " "); !strings.Contains(names, "rules_connections") || !strings.Contains(names, "rules_values") {
		t.Fatalf("got the files %s, want binary lists of connections and of values", names)
	}
	run := func(sys *system.System) [][]float64 {
		dir := t.TempDir()
		if _, err := core.Simulate(t.Context(), sys, core.SimulateOptions{Dir: dir}); err != nil {
			t.Fatal(err)
		}
		return readColumns(t, filepath.Join(dir, "rules.dat"))
	}
	got, want := run(importedCase(t, export.Files[0], importers.Options{}).sys), run(c.sys)
	for k := range want {
		if last := len(want[k]) - 1; want[k][last] == 0 || math.Abs(got[k][last]/want[k][last]-1) > 0.02 {
			t.Errorf("column %d ends at %g, want %g", k, got[k][last], want[k][last])
		}
	}
}

// SpineML tests its conditions on each step as LEMS does, so it takes what NineML's edges cannot say.
func TestWhatOnlySpineMLTakes(t *testing.T) {
	for why, c := range map[string]subject{
		"conditions that act on every step": fixture(t, "circuit/choices.xml",
			"</OnStart>", `</OnStart><OnCondition test="t .gt. 9 * MS"><StateAssignment variable="V" value="V + 1"/></OnCondition>`),
		"the function ceil": fixture(t, "circuit/choices.xml", "ceil(lambda / MV)", "ceil(x)"),
		"a held assignment that an event can end": fixture(t, "sbml/conditions.xml",
			`t .gt. 2 * MS .and. t .lt. 7 * MS`, `x .gt. 0.5`, `value="cos(t / MS)"`, `value="x * x"`),
	} {
		t.Run(why, func(t *testing.T) {
			c.mustRefuse(t, "nineml", why)
			c.mustVerify(t, verify.Options{Targets: []string{"spineml"}})
		})
	}
}

func TestWhatNineMLAndSpineMLRefuse(t *testing.T) {
	var ordered strings.Builder
	for _, name := range strings.Fields("stock x peak a b go early late level") {
		ordered.WriteString(`<OnCondition test="` + name + ` .gt. 77"><StateAssignment variable="` + name + `" value="0"/>
			<StateAssignment variable="seen" value="2 * seen + ` + name + `"/></OnCondition>`)
	}
	const marker = "<!-- A clamp that holds at the start, and a held assignment. -->"
	for why, c := range map[string]subject{
		"the function factorial":        fixture(t, "circuit/choices.xml", "ceil(lambda / MV)", "factorial(a)"),
		"depend on their order":         fixture(t, "sbml/conditions.xml", marker, ordered.String()),
		"two events from one port":      fixture(t, "sbml/conditions.xml", `<EventOut port="out"/>`, `<EventOut port="out"/><EventOut port="out"/>`),
		"more than 64 different values": fixture(t, "circuit/rules.xml", `size="5"`, `size="50"`, `<hub:Values property="w" value="0.5"/>`, `<hub:Values property="w" distribution="normal" mean="1" variance="1"/>`),
		string(system.Triggers):         fixture(t, "sbml/triggers.xml"),
	} {
		for _, to := range circuitTargets {
			t.Run(to+" "+why, func(t *testing.T) { c.mustRefuse(t, to, why) })
		}
	}
}

// Random models cannot be compared row by row. A Poisson source must keep its rate, and its instances must differ.
func TestNineMLAndSpineMLKeepRandomSources(t *testing.T) {
	c := fixture(t, "circuit/network.xml", `<spikeGenerator id="clock" period="7.3ms"/>`, `<spikeGeneratorPoisson id="clock" averageRate="2000 Hz"/>`,
		`component="clock" size="1"`, `component="clock" size="2"`, `select="cells[1]"`, `select="ticks[0]"`, `select="listed[0]"`, `select="ticks[1]"`,
		`length="30ms"`, `length="500ms"`)
	for _, to := range circuitTargets {
		events := readEvents(t, mustRunExport(t, to, c.export(t, to)), c.sys.Experiment.EventFiles[0])
		first, second := events["5"], events["9"]
		if math.Abs(float64(len(first))-1000) > 130 || math.Abs(float64(len(second))-1000) > 130 || first[1]-first[0] == second[1]-second[0] {
			t.Errorf("%s: got %d and %d events, want different ones and 1,000 of each within four deviations", to, len(first), len(second))
		}
	}
}

// The corpus's projects and cells, each to the other language.
func TestCorpusOfNineMLAndSpineMLExportsToTheOther(t *testing.T) {
	corpus := testenv.Corpus(t)
	cells, _ := filepath.Glob(filepath.Join(corpus, "nineml", "catalog", "neuron", "*.xml"))
	projects, _ := filepath.Glob(filepath.Join(corpus, "spineml", "Basal*", "*.proj"))
	if len(cells) == 0 || len(projects) == 0 {
		t.Fatal("the corpus lacks NineML or SpineML")
	}
	for _, path := range cells {
		importedCase(t, path, importers.Options{Duration: "0.05"}).mustRoundTrip(t, "spineml")
	}
	var files []string
	for _, path := range projects {
		files = append(files, importedCase(t, path, importers.Options{}).export(t, "nineml").Files...)
	}
	mustBeValidCircuits(t, files)
}
