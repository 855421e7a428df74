package conformance_test

import (
	"errors"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/beevik/etree"

	"lemshub/conformance/testenv"
	"lemshub/conformance/tools"
	"lemshub/importers"
)

func sbmlFixtures(t *testing.T) map[string]subject {
	return map[string]subject{
		"formulas":   fixture(t, "sbml/formulas.xml"),
		"conditions": fixture(t, "sbml/conditions.xml"),
		"triggers":   fixture(t, "sbml/triggers.xml"),
		"cells":      cellsFixture(t),
		"network":    networkFixture(t),
	}
}

// sbmlBeyondRoadRunner has what only our own importer can run.
func sbmlBeyondRoadRunner(t *testing.T) map[string]subject {
	return map[string]subject{
		"algebraic": fixture(t, "sbml/triggers.xml",
			"<!-- more -->", `<hub:Equation unknown="extra" zero="extra^3 + extra - level * size"/>`,
			"</OnStart>", `<StateAssignment variable="amount" value="3 * extra"/></OnStart>`),
		"delay": fixture(t, "sbml/triggers.xml", "<!-- more -->",
			`<hub:DelayedVariable name="earlier" dimension="none" value="level" delay="0.4 * SEC"/><TimeDerivative variable="extra" value="earlier / SEC"/>`),
	}
}

func TestSBMLExportIsValid(t *testing.T) {
	var paths []string
	for _, cases := range []map[string]subject{sbmlFixtures(t), sbmlBeyondRoadRunner(t)} {
		for _, c := range cases {
			paths = append(paths, c.export(t, "sbml").Files...)
		}
	}
	mustValidate(t, paths...)
	sbmlMustBeValid(t, paths...)
}

func TestSBMLExportInRoadRunner(t *testing.T) {
	for name, c := range sbmlFixtures(t) {
		t.Run(name, func(t *testing.T) { c.mustRunAndAgree(t, "sbml", c.export(t, "sbml")) })
	}
}

func TestSBMLExportBeyondRoadRunner(t *testing.T) {
	for name, c := range sbmlBeyondRoadRunner(t) {
		_, err := runExport(t, "sbml", c.export(t, "sbml"), nil)
		if limit, ok := errors.AsType[*tools.LimitError](err); !ok || !strings.Contains(limit.What, name) {
			t.Errorf("%s: got %v, want a limit of the tool", name, err)
		}
	}
}

func TestSBMLExportFailureIsReported(t *testing.T) {
	c := fixture(t, "sbml/triggers.xml", "<!-- more -->", `<TimeDerivative variable="extra" value="(1 + extra^2) / SEC"/>`)
	_, err := runExport(t, "sbml", c.export(t, "sbml"), nil)
	if _, limit := errors.AsType[*tools.LimitError](err); err == nil || limit || !strings.Contains(err.Error(), "CVODE") {
		t.Errorf("got %v for a solution that leaves for infinity", err)
	}
}

// sbmlImported reads an export back, and runs it as its annotation says.
func sbmlImported(t *testing.T, path string) [][]float64 {
	t.Helper()
	doc := etree.NewDocument()
	if err := doc.ReadFromFile(path); err != nil {
		t.Fatal(err)
	}
	experiment := doc.FindElement("//hub:experiment")
	end, _ := strconv.ParseFloat(experiment.SelectAttrValue("end", ""), 64)
	steps, _ := strconv.ParseFloat(experiment.SelectAttrValue("steps", ""), 64)
	options := importers.Options{Duration: strconv.FormatFloat(end, 'g', -1, 64), Step: strconv.FormatFloat(end/steps, 'g', 12, 64), Output: "back.dat"}
	for _, column := range experiment.FindElements("hub:dataFile[1]/hub:column") {
		options.Record = append(options.Record, column.SelectAttrValue("value", ""))
	}
	return importedCase(t, path, options).firstTable(t)
}

func (c subject) firstTable(t *testing.T) [][]float64 {
	return readColumns(t, filepath.Join(c.simulate(t), c.sys.Experiment.DataFiles[0].Name))
}

func TestSBMLExportRoundTrip(t *testing.T) {
	for _, cases := range []map[string]subject{sbmlFixtures(t), sbmlBeyondRoadRunner(t)} {
		for name, c := range cases {
			t.Run(name, func(t *testing.T) {
				mustMatch(t, sbmlImported(t, c.export(t, "sbml").Files[0]), c.firstTable(t), closely)
			})
		}
	}
}

// Derived parameters and starting values keep their formulas.
func TestSBMLExportFollowsAChangedParameter(t *testing.T) {
	export := fixture(t, "sbml/formulas.xml").export(t, "sbml")
	text, err := os.ReadFile(export.Files[0])
	if err != nil {
		t.Fatal(err)
	}
	if err := os.WriteFile(export.Files[0], []byte(strings.Replace(string(text), `name="pi" value="4"`, `name="pi" value="3"`, 1)), 0o666); err != nil {
		t.Fatal(err)
	}
	fixture(t, "sbml/formulas.xml", `pi="4"`, `pi="3"`).mustRunAndAgree(t, "sbml", export)
}

// Conditions that cannot tell an edge from a level stay one event each.
func TestSBMLExportKeepsPlainEventsPlain(t *testing.T) {
	text, err := os.ReadFile(cellsFixture(t).export(t, "sbml").Files[0])
	if err != nil || !strings.Contains(string(text), "<event ") || strings.Contains(string(text), "the turns") {
		t.Errorf("spikes and pulses take turns, or have no events: %v", err)
	}
}

func TestSBMLExportRefusals(t *testing.T) {
	for why, more := range map[string]string{
		"conditions that act on every step":  `<OnCondition test="t .gt. SEC"><StateAssignment variable="extra" value="extra + 1"/></OnCondition>`,
		"random numbers drawn on every step": `<TimeDerivative variable="extra" value="random(1) / SEC"/>`,
		"drawn during the run":               `<hub:Event trigger="t .gt. SEC"><StateAssignment variable="extra" value="random(1)"/></hub:Event>`,
	} {
		fixture(t, "sbml/triggers.xml", "<!-- more -->", more).mustRefuse(t, "sbml", why)
	}
	fixture(t, "sbml/conditions.xml",
		`<EventPort name="in" direction="in"/>`, `<EventPort name="in" direction="in"/><EventPort name="on" direction="out"/>`,
		`value="y + 1"/>`, `value="y + 1"/><EventOut port="on"/>`,
		"</World>", `<Wire from="q[0]" to="q[0]" delay="0ms"/></World>`).mustRefuse(t, "sbml", "go round in a circle")
	fixture(t, "sbml/conditions.xml", `size="2"`, `size="300000"`).mustRefuse(t, "sbml", "more than 500,000 variables")
}

func TestSBMLExportTakesARandomStart(t *testing.T) {
	c := fixture(t, "sbml/formulas.xml", `value="pi / 8"`, `value="0.4 + random(0.2)"`)
	c.mustRunAndAgree(t, "sbml", c.export(t, "sbml"))
}

// sbmlMustBeValid asks libSBML or libSEDML, and takes not even a warning.
func sbmlMustBeValid(t *testing.T, paths ...string) {
	t.Helper()
	output, err := exec.CommandContext(t.Context(), testenv.Python(t, "libsbml", "libsedml"), append([]string{"testdata/sbml/check.py"}, paths...)...).CombinedOutput()
	if err != nil {
		t.Fatalf("%v\n%s", err, output)
	}
	for fault := range strings.Lines(string(output)) {
		// NeuroML's channelDensityGHK2 declares a voltage that its formula does not have, and the export keeps both.
		if !strings.Contains(fault, "Warning 10513") || !strings.Contains(fault, "pOpen") {
			t.Error(fault)
		}
	}
}
