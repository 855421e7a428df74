package importers

import (
	"bytes"
	"compress/gzip"
	"fmt"
	"math"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

func TestDetect(t *testing.T) {
	var packed bytes.Buffer
	writer := gzip.NewWriter(&packed)
	_, _ = writer.Write([]byte(level3()))
	_ = writer.Close()
	for text, want := range map[string]string{
		level3(): "sbml", packed.String(): "sbml", `<?xml version="1.0"?><s:sbml xmlns:s="x"><model`: "sbml",
		"<!--" + strings.Repeat("<Lems> ", 2000) + "-->" + level3(): "sbml",
		"<!-- <sbml> --><Lems><sbml/></Lems>":                       "", "sbml": "", "": "",
	} {
		if got, ok := Detect([]byte(text)); got != want || ok != (want != "") {
			t.Errorf("%.40q is taken for %q", text, got)
		}
	}
}

func wantText(t *testing.T, got string, wanted ...string) {
	t.Helper()
	for _, want := range wanted {
		if !strings.Contains(got, want) {
			t.Errorf("no %s in\n%s", want, got)
		}
	}
}

// inMinutes decays by a tenth of its amount each minute.
var inMinutes = document(2, 4, mainModel(
	`<unitDefinition id="time"><listOfUnits><unit kind="second" multiplier="60"/></listOfUnits></unitDefinition>`,
	`<unitDefinition id="substance"><listOfUnits><unit kind="mole" scale="-3"/></listOfUnits></unitDefinition>`,
	`<unitDefinition id="per_minute"><listOfUnits><unit kind="second" multiplier="60" exponent="-1"/></listOfUnits></unitDefinition>`,
	`<compartment id="C" size="2"/>`, variable("p", 7), constant("q", 8), species("T", `initialConcentration="5"`),
	`<species id="S" name="Sugar" compartment="C" initialAmount="6"><notes><p>Very <b>swe</b>et.</p></notes></species>`,
	`<reaction id="r"><listOfReactants><speciesReference species="S"/></listOfReactants><kineticLaw>{times C k S}`+
		`<listOfParameters><parameter id="k" value="0.1" units="per_minute"/></listOfParameters></kineticLaw></reaction>`))

func TestExperiments(t *testing.T) {
	left := math.Exp(-1)
	for name, c := range map[string]struct {
		options Options
		last    values
		text    []string
	}{
		"the model's unit": {Options{Duration: "10", Output: "out/a.b.xml"}, values{600, 5, 3 * left, 7},
			[]string{`fileName="a.b.dat"`, `step="0.6 s"`, `description="Sugar: Very sweet. (concentration in millimole_per_litre)"`}},
		"a unit of its own": {Options{Duration: "600s", Step: "1 min", Record: []string{"S"}}, values{600, 6 * left}, []string{`fileName="m.dat"`}},
		"classic": {Options{Duration: "10", Step: "1", Classic: true}, values{10, 5, 6 * left, 7},
			[]string{`id="m_0"`, `"tscale"`, `init_S="6"`, `"rate__r"`, `k_r="0.1"`, `"os_S"`, `"op_p"`, `"S__S"`, `"disp1"`, `"outputFile1"`}},
		"classic with units": {Options{Duration: "600", Step: "1", Classic: true, Units: true}, values{600, 5, 6e-3 * left, 7},
			[]string{`name="k_r" dimension="per_time"`, `init_S="6 millimole"`}},
	} {
		t.Run(name, func(t *testing.T) {
			result := mustImport(t, inMinutes, c.options)
			wantText(t, string(result.LEMS), c.text...)
			rows := mustSimulate(t, result)
			if last := rows[len(rows)-1]; !slices.EqualFunc(last, c.last, func(a, b float64) bool { return near(a/b, 1, 1e-6) }) {
				t.Errorf("the last row is %v, want %v", last, c.last)
			}
		})
	}
}

func TestUnitsInJNeuroML(t *testing.T) {
	result, err := translate("m.xml", []byte(inMinutes), Options{Duration: "600", Step: "0.1", Classic: true, Units: true})
	if err != nil {
		t.Fatal(err)
	}
	if got := runPeer(t, result)[6000][2]; !near(got/6e-3, math.Exp(-1), 1e-3) {
		t.Errorf("S is %v mol", got)
	}
}

func TestNoSimulation(t *testing.T) {
	for _, options := range []Options{{}, {Duration: "0", Step: "1", Classic: true}} {
		if model, err := mustImport(t, inMinutes, options).Load(); err != nil || model.Target != nil || len(model.Types) != 1 {
			t.Errorf("%+v: %v, %v", options, model, err)
		}
	}
}

func TestExternalModels(t *testing.T) {
	folder, library := t.TempDir(), t.TempDir()
	external := func(source string) string {
		return `<comp:listOfExternalModelDefinitions><comp:externalModelDefinition comp:id="e" comp:source="` + source + `"/></comp:listOfExternalModelDefinitions>`
	}
	submodel := mainModel(`<comp:submodel comp:id="A" comp:modelRef="e"/>`)
	sources := []string{
		write(t, folder, "top.xml", document(3, 2, submodel+external("file:the%20middle.xml"))),
		write(t, folder, "the middle.xml", document(3, 1, submodel+external("https://models.invalid/inner.xml"))),
		write(t, library, "inner.xml", document(2, 4, mainModel(variable("x", 1), rate("x", "2")))),
	}
	result, err := Import(sources[0], Options{Duration: "1", Step: "1", Record: []string{"A__A__x"}, IncludeDirs: []string{library}})
	if err != nil {
		t.Fatal(err)
	}
	if got := mustSimulate(t, result)[1][1]; !near(got, 3, 1e-9) || !slices.Equal(result.Sources, sources) {
		t.Errorf("x is %v, from %v", got, result.Sources)
	}
}

func TestMessagesOfARunShowTheSBML(t *testing.T) {
	_, _, err := simulate(t, mustImport(t, level3(variable("x", 1), rate("x", "times x x")), Options{Duration: "2"}))
	wantText(t, fmt.Sprint(err), "m.xml:4:1: ", `<parameter id="x"`)

	broken := level3(`<constraint>{lt time 1.5}<message><p>too late</p></message></constraint>`)
	_, warnings, _ := simulate(t, mustImport(t, broken, Options{Duration: "2"}))
	wantText(t, warnings.Error(), "m.xml:4:1: ", "too late", "<constraint>")
}

func TestAssumedValuesOfLevel2(t *testing.T) {
	result := mustImport(t, document(2, 1, mainModel(`<compartment id="C"/>`, species("P", ""), reaction(`id="r"`, "", "P", "2"))), Options{Duration: "1", Step: "1"})
	wantText(t, result.Warnings.Error(), `"C" has no size, so that is taken to be 1`, `"P" has no initial amount or concentration, so that is taken to be 0`)
	if got := mustSimulate(t, result)[1][1]; !near(got, 2, 1e-9) {
		t.Errorf("P is %v", got)
	}
}

func TestOptionalPackagesDoNoHarm(t *testing.T) {
	text := with(level3(variable("x", 1)), "sbml", `xmlns:layout="http://www.sbml.org/sbml/level3/version1/layout/version1" layout:required="false"`)
	text = strings.Replace(text, "</model>", `<annotation><x id="x">a & b</x></annotation><layout:listOfLayouts><layout:layout layout:id="x"/></layout:listOfLayouts></model>`, 1)
	if got := mustSimulate(t, mustImport(t, text, Options{Duration: "1"}))[0][1]; got != 1 {
		t.Errorf("x is %v", got)
	}
}

// chain is a pathway of so many reactions.
func chain(length int) string {
	elements := []string{compartment(1), constant("k", 1), function("law", "(bvar v) (bvar s) (divide (times v s) (plus 1 s))")}
	for i := range length {
		from, to := fmt.Sprint("S", i), fmt.Sprint("S", (i+1)%length)
		elements = append(elements, species(from, `initialConcentration="1"`), reaction(fmt.Sprintf(`id="r%d"`, i), from, to, "times C (@law k "+from+")"))
	}
	return level3(elements...)
}

func BenchmarkImport(b *testing.B) {
	path := write(b, b.TempDir(), "m.xml", chain(1000))
	for b.Loop() {
		if _, err := Import(path, Options{Duration: "1"}); err != nil {
			b.Fatal(err)
		}
	}
}

// FuzzImport checks that any input gives a message, or LEMS that loads.
func FuzzImport(f *testing.F) {
	for _, c := range closedForms {
		f.Add(c.sbml, false)
	}
	f.Add(inMinutes, true)
	path := filepath.Join(f.TempDir(), "m.xml")
	f.Fuzz(func(t *testing.T, text string, classic bool) {
		structureOf(path, []byte(text), nil)
		result, err := translate(path, []byte(text), Options{Duration: "1", Step: "1", Classic: classic, Units: classic})
		if err != nil {
			if err.Error() == "" {
				t.Error("an empty message")
			}
			return
		}
		if _, err := result.Load(); err != nil {
			t.Errorf("%v\n%s", err, result.LEMS)
		}
	})
}
