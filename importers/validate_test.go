package importers

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"lemshub/conformance/testenv"
	"lemshub/core/validate"
)

func validatePath(t *testing.T, path string) *validate.Report {
	data, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return Validate(path, data, nil)
}

// expectFindings wants all of them, in order, each as "file:line: words of its text and hint".
func expectFindings(t *testing.T, report *validate.Report, want ...string) {
	t.Helper()
	var got []string
	for _, f := range report.Findings {
		line, _ := f.Pos.LineColumn()
		got = append(got, fmt.Sprintf("%s:%d: %s%s; %s", filepath.Base(f.Pos.Source().File.Path), line, map[bool]string{true: "warning: "}[f.Warning], f.Text, f.Hint))
	}
	if !slices.EqualFunc(got, want, func(got, want string) bool {
		place, words, _ := strings.Cut(want, " ")
		return strings.HasPrefix(got, place) && strings.Contains(got, words)
	}) {
		t.Errorf("got\n%s\nwant\n%s", strings.Join(got, "\n"), strings.Join(want, "\n"))
	}
}

func soundSBML() files {
	return files{"m.xml": expand(`<sbml xmlns="http://www.sbml.org/sbml/level3/version2/core" level="3" version="2">
<model id="m" timeUnits="minute" conversionFactor="k">
<listOfUnitDefinitions><unitDefinition id="minute"><listOfUnits><unit kind="second" multiplier="60" scale="0" exponent="1"/></listOfUnits></unitDefinition></listOfUnitDefinitions>
<listOfCompartments><compartment id="C" metaid="a" size="2" constant="true"/></listOfCompartments>
<listOfSpecies><species id="Sugar" metaid="b" compartment="C" initialAmount="6" hasOnlySubstanceUnits="false" boundaryCondition="true" constant="false"/></listOfSpecies>
<listOfParameters><parameter id="k" value="1" constant="true"/></listOfParameters>
<listOfFunctionDefinitions>` + function("unused", "(bvar x) (times x x)") + `</listOfFunctionDefinitions>
<listOfReactions><reaction id="r" reversible="false"><listOfReactants><speciesReference species="Sugar" stoichiometry="1" constant="true"/></listOfReactants>
<kineticLaw>{times k Sugar}<listOfLocalParameters><localParameter id="k" value="3"/></listOfLocalParameters></kineticLaw></reaction></listOfReactions>
</model></sbml>`)}
}

func TestValidateSBML(t *testing.T) {
	for name, c := range map[string]struct{ edits, want []string }{
		"sound": {},
		"all in one pass": {[]string{`"minute"`, `"minutes"`, `size="2"`, `size="2,5"`, "boundaryCondition", "boundarycondition", `id="r"`, `id="1r"`, "<ci>Sugar", "<ci>Suger"},
			[]string{`m.xml:2: did you mean "minute"`, "m.xml:4: decimal point", `m.xml:5: did you mean "boundaryCondition"`, "m.xml:8: no digit first", `m.xml:9: did you mean "Sugar"`}},
		"a missing attribute":             {[]string{` reversible="false"`, ""}, []string{`m.xml:8: needs the attribute "reversible"`}},
		"of another version":              {[]string{`id="r"`, `id="r" fast="false"`}, []string{`m.xml:8: in SBML Level 3 Version 2, <reaction> has no attribute "fast"`}},
		"a repeated metaid":               {[]string{`metaid="b"`, `metaid="a"`}, []string{"m.xml:5: taken by the <compartment> on line 4"}},
		"the wrong kind":                  {[]string{`conversionFactor="k"`, `conversionFactor="C"`}, []string{`m.xml:2: "C" is a <compartment>`}},
		"in an unused function":           {[]string{"<times/><ci>x", "<times/><ci>y"}, []string{`m.xml:7: "y" is not defined`}},
		"a misspelt element keeps its id": {[]string{"<compartment ", "<compartmnt "}, []string{`m.xml:4: did you mean "compartment"`}},
		"MathML without its namespace":    {[]string{`<math xmlns="http://www.w3.org/1998/Math/MathML">`, "<math>"}, []string{"m.xml:7: wrong namespace"}},
		"another level's namespace":       {[]string{"level3/version2/core", "level2"}, []string{"m.xml:1: not in the namespace of SBML Level 3 Version 2"}},
		"prose and other packages are free": {[]string{"</model>", `<notes>a <b c="d">word</b></notes>` +
			`<listOfLayouts xmlns="http://www.sbml.org/sbml/level3/version1/layout/version1"><layout id="k"/></listOfLayouts></model>`}, nil},
	} {
		t.Run(name, func(t *testing.T) {
			expectFindings(t, validatePath(t, soundSBML().edit(t, "m.xml", c.edits...).save(t, "m.xml")), c.want...)
		})
	}
}

func TestValidateFollowsFiles(t *testing.T) {
	nine := fixture(t, "nineml")
	expectFindings(t, validatePath(t, nine.save(t, "net.9ml")))
	nine.edit(t, "net.9ml", `power="-12"`, `pover="-12"`, `index="0"`, `index="1"`).edit(t, "lib/classes.xml", "<OnCondition>", `<OnCondition target_regim="ticking">`)
	expectFindings(t, validatePath(t, nine.save(t, "net.9ml")),
		`classes.xml:9: did you mean "target_regime"`, `net.9ml:30: the index "1" is taken`, `net.9ml:61: did you mean "power"`)

	// The import reads neither the second experiment nor a component that the network does not use.
	spine := spineProject(t)
	expectFindings(t, validatePath(t, spine.save(t, "buckets.proj")))
	spine["second.xml"], spine["spare.xml"] = spine["experiment.xml"], spine["parts/bucket.xml"]
	spine.edit(t, "buckets.proj", "</Experiments>", `<File name="second.xml"/></Experiments>`, "</Components>", `<File name="spare.xml"/><File name="lost.xml"/></Components>`).
		edit(t, "second.xml", `port="level"`, `port="level" indeces="0"`, `port="spike"/>`, `port="spike" colour="red"/>`).
		edit(t, "spare.xml", `variable="level"`, `variable="gain"`)
	expectFindings(t, validatePath(t, spine.save(t, "buckets.proj")), `spare.xml:6: "gain" is a <Parameter>`, `buckets.proj:4: cannot find the file "lost.xml"`,
		"buckets.proj:5: warning: the project has 2 experiments", `second.xml:7: did you mean "indices"`, `second.xml:8: warning: <LogOutput> has no attribute "colour"`)
}

func TestAnImportWarnsOfWhatItWouldPassOver(t *testing.T) {
	expectWarning(t, soundSBML().edit(t, "m.xml", "boundaryCondition", "boundarycondition").mustImport(t, "m.xml", Options{}), `did you mean "boundaryCondition"`)
	expectWarning(t, fixture(t, "nineml").edit(t, "lib/classes.xml", `power="-9"`, `pover="-9"`).mustImport(t, "net.9ml", Options{}), `did you mean "power"`)
	lax := soundSBML().edit(t, "m.xml", ` reversible="false"`, "", `metaid="b"`, `metaid="a"`).mustImport(t, "m.xml", Options{})
	if len(lax.Warnings) > 0 {
		t.Errorf("faults that change nothing give %v", lax.Warnings)
	}
}

// libSBML rejects the two exceptions too: one has an undefined unit, and the other a unit of a later Level.
func TestTheCorpusKeepsTheRulesOfItsFormats(t *testing.T) {
	corpus, checked := testenv.Corpus(t), 0
	var rejected []string
	for _, pattern := range []string{"sbml-test-suite/*/*-sbml-*.xml", "biomodels/*/*.xml", "nineml/catalog/*/*.xml", "nineml/catalog/*/*/*.xml", "spineml/*/*.xml", "spineml/*/*.proj"} {
		paths, _ := filepath.Glob(filepath.Join(corpus, pattern))
		for _, path := range paths {
			data, _ := os.ReadFile(path)
			if checked++; len(structureOf(path, data, nil)) > 0 {
				rejected = append(rejected, filepath.Base(filepath.Dir(path)))
			}
		}
	}
	if !slices.Equal(rejected, []string{"00959", "BIOMD0000000965"}) || checked < 2100 {
		t.Errorf("of %d files, those of %q have findings", checked, rejected)
	}
}
