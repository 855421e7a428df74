package conformance_test

import (
	"encoding/json"
	"errors"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/beevik/etree"

	"lemshub/conformance/testenv"
	"lemshub/exporters"
)

func TestNineMLAndSpineMLAreValid(t *testing.T) {
	var files []string
	for _, c := range circuitFixtures(t) {
		for _, to := range circuitTargets {
			files = append(files, c.export(t, to).Files...)
		}
	}
	mustBeValidCircuits(t, files)
}

func TestNineMLAndSpineMLOfTheCorpusAreValid(t *testing.T) {
	if testing.Short() {
		t.Skip("it takes minutes")
	}
	corpus := testenv.Corpus(t)
	var cases []struct{ Model string }
	data, err := os.ReadFile(filepath.Join(corpus, "expected", "traces.json"))
	if err = errors.Join(err, json.Unmarshal(data, &cases)); err != nil {
		t.Fatal(err)
	}
	var files []string
	taken := map[string]int{}
	for _, c := range cases {
		lowered := load(t, filepath.Join(corpus, "models", c.Model))
		for _, to := range circuitTargets {
			export, err := exporters.ExportSystem(t.Context(), lowered.model, lowered.sys, to, exporters.Options{Dir: t.TempDir()})
			if _, refused := errors.AsType[*exporters.Refusal](err); refused {
				continue
			} else if err != nil {
				t.Fatal(err)
			}
			files, taken[to] = append(files, export.Files...), taken[to]+1
		}
	}
	t.Logf("of %d models, these are exported: %v", len(cases), taken)
	mustBeValidCircuits(t, files)
}

// mustBeValidCircuits checks exported files by our own rules and against their schemas, and has NineML's library read its own.
func mustBeValidCircuits(t *testing.T, files []string) {
	t.Helper()
	mustValidate(t, slices.DeleteFunc(slices.Clone(files), func(path string) bool { return !slices.Contains([]string{".9ml", ".proj"}, filepath.Ext(path)) })...)
	schemas, bySchema := filepath.Join(testenv.Corpus(t), "xsd"), map[string][]string{}
	nineml, experiment := mendedNineMLSchema(t, schemas), mendedExperimentSchema(t, schemas)
	for _, path := range files {
		schema := filepath.Join(schemas, "spineml", "SpineMLComponentLayer.xsd")
		switch name := filepath.Base(path); {
		case strings.HasSuffix(name, ".9ml"):
			schema = nineml
		case !strings.HasSuffix(name, ".spineml"):
			continue
		case strings.HasPrefix(name, "NetLayer_"):
			schema = filepath.Join(schemas, "spineml", "SpineMLLowLevelNetworkLayer.xsd")
		case strings.HasPrefix(name, "Experiment_"):
			schema = experiment
		}
		bySchema[schema] = append(bySchema[schema], path)
	}
	for schema, paths := range bySchema {
		mustRun(t, "xmllint", slices.Concat([]string{"--noout", "--quiet", "--schema", schema}, paths)...)
	}
	mustRun(t, "nineml-python", slices.Concat([]string{"-W", "ignore", "testdata/circuit/read.py"}, bySchema[nineml])...)
}

func mustRun(t *testing.T, tool string, args ...string) {
	t.Helper()
	if output, err := exec.CommandContext(t.Context(), testenv.Tool(t, tool), args...).CombinedOutput(); err != nil {
		t.Errorf("%s: %v\n%s", tool, err, output[max(0, len(output)-3000):])
	}
}

// mendSchema writes a changed copy of a schema.
func mendSchema(t *testing.T, path string, mend func(schema *etree.Element)) string {
	t.Helper()
	doc, copied := etree.NewDocument(), filepath.Join(t.TempDir(), filepath.Base(path))
	if err := doc.ReadFromFile(path); err != nil {
		t.Fatal(err)
	}
	mend(doc.Root())
	if err := doc.WriteToFile(copied); err != nil {
		t.Fatal(err)
	}
	return copied
}

// mendedExperimentSchema moves one sequence before the attributes of its type. As published, it does not compile.
func mendedExperimentSchema(t *testing.T, schemas string) string {
	return mendSchema(t, filepath.Join(schemas, "spineml", "SpineMLExperimentLayer.xsd"), func(schema *etree.Element) {
		change := schema.FindElement("complexType[@name='DelayChangeType']")
		change.InsertChildAt(0, change.RemoveChild(change.SelectElement("sequence")))
		network, err := filepath.Abs(filepath.Join(schemas, "spineml", "SpineMLNetworkLayer.xsd"))
		if err != nil {
			t.Fatal(err)
		}
		schema.SelectElement("import").CreateAttr("schemaLocation", network)
	})
}

// mendedNineMLSchema follows NineML's catalogue and library. As published, the schema declares no root element, so
// that no document is valid, and it is of a draft: it has other names, and wants exactly one of most elements.
func mendedNineMLSchema(t *testing.T, schemas string) string {
	return mendSchema(t, filepath.Join(schemas, "nineml", "NineML.xsd"), func(schema *etree.Element) {
		add := func(parent *etree.Element, text string) {
			doc := etree.NewDocument()
			if err := doc.ReadFromString(text); err != nil {
				t.Fatal(err)
			}
			for _, element := range doc.ChildElements() {
				parent.AddChild(element)
			}
		}
		named := func(name string) *etree.Element { return schema.FindElement("complexType[@name='" + name + "']") }
		add(schema, `<xs:element name="NineML" type="NineML"/>`)

		// Children come in any number and order.
		for _, name := range strings.Fields("NineML ComponentClass Dynamics Regime OnCondition OnEvent Component ArrayValue Concatenate") {
			sequence := named(name).SelectElement("sequence")
			sequence.Tag = "choice"
			sequence.CreateAttr("minOccurs", "0")
			sequence.CreateAttr("maxOccurs", "unbounded")
		}
		for _, group := range named("Projection").FindElements("all/element/complexType//sequence") {
			group.Tag = "choice"
			group.CreateAttr("maxOccurs", "unbounded")
		}
		named("Projection").FindElement("all/element[@name='Plasticity']").CreateAttr("minOccurs", "0")

		for old, now := range map[string]string{"targetRegime": "target_regime", "sender": "send_port", "receiver": "receive_port", "Number": "Size"} {
			for _, declaration := range schema.FindElements("//*[@name='" + old + "']") {
				declaration.CreateAttr("name", now)
			}
		}

		const text = `<xs:simpleContent><xs:extension base="xs:%">@</xs:extension></xs:simpleContent>`
		named("Reference").Child = nil
		add(named("Reference"), strings.NewReplacer("%", "string", "@", `<xs:attribute name="url"/>`).Replace(text))
		add(named("Dynamics").SelectElement("choice"), `<xs:element name="Constant"><xs:complexType>`+
			strings.NewReplacer("%", "double", "@", `<xs:attribute name="name" use="required"/><xs:attribute name="units" use="required"/>`).Replace(text)+
			`</xs:complexType></xs:element>`)
		add(named("NineML").SelectElement("choice"), `<xs:element name="Annotations"/>`)
		add(named("Component").SelectElement("choice"), `<xs:element name="Initial" type="Property"/>`)
		add(named("Alias"), `<xs:attribute name="name" use="required"/>`)
		add(named("OnEvent"), `<xs:attribute name="port" use="required"/>`)
		add(named("ArrayValueRow"), `<xs:attribute name="value" type="xs:double" use="required"/>`)
		add(named("Projection").FindElement("all/element[@name='Delay']/complexType"), `<xs:attribute name="units" use="required"/>`)
	})
}

// The mended schema is only worth checking against if it takes the catalogue, which the published one does not.
func TestMendedNineMLSchemaFollowsTheCatalogue(t *testing.T) {
	corpus := testenv.Corpus(t)
	schemas := filepath.Join(corpus, "xsd")
	files, _ := filepath.Glob(filepath.Join(corpus, "nineml", "catalog", "[nc]*", "*.xml"))
	networks, _ := filepath.Glob(filepath.Join(corpus, "nineml", "catalog", "network", "*", "*.xml"))
	if len(files) == 0 || len(networks) == 0 {
		t.Fatal("the corpus lacks NineML's catalogue")
	}
	mustRun(t, "xmllint", slices.Concat([]string{"--noout", "--quiet", "--schema", mendedNineMLSchema(t, schemas)}, files, networks)...)
	published := exec.CommandContext(t.Context(), testenv.Tool(t, "xmllint"), "--noout", "--schema", filepath.Join(schemas, "nineml", "NineML.xsd"), files[0])
	if published.Run() == nil {
		t.Error("the published schema now takes the catalogue, so exports should be checked against it")
	}
}
