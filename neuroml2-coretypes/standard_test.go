package coretypes

import (
	"fmt"
	"io/fs"
	"maps"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/beevik/etree"

	"lemshub/conformance/testenv"
)

var standardNames = []string{
	"Cells.xml", "Channels.xml", "Inputs.xml", "Networks.xml", "NeuroML2CoreTypes.xml",
	"NeuroMLCoreCompTypes.xml", "NeuroMLCoreDimensions.xml", "PyNN.xml", "Simulation.xml", "Synapses.xml",
}

func standardFiles(t *testing.T) fs.FS {
	t.Helper()
	return os.DirFS(filepath.Join(testenv.Corpus(t), "models", "NeuroML2", "NeuroML2CoreTypes"))
}

func glob(t *testing.T, library fs.FS, pattern string) []string {
	t.Helper()
	names, err := fs.Glob(library, pattern)
	if err != nil {
		t.Fatal(err)
	}
	return names
}

func parse(t *testing.T, library fs.FS, name string) *etree.Element {
	t.Helper()
	data, err := fs.ReadFile(library, name)
	if err != nil {
		t.Fatal(err)
	}
	doc := etree.NewDocument()
	if err := doc.ReadFromBytes(data); err != nil {
		t.Fatalf("%s: %v", name, err)
	}
	return doc.Root()
}

// whole returns a file's content, with the parts from sub-folders in place of their Includes.
// The root is bare, since its namespace and schema attributes are no part of the types.
func whole(t *testing.T, library fs.FS, name string) *etree.Element {
	t.Helper()
	root := etree.NewElement("Lems")
	for _, e := range parse(t, library, name).ChildElements() {
		if file := e.SelectAttrValue("file", ""); e.Tag == "Include" && path.Dir(file) != "." {
			for _, member := range whole(t, library, file).ChildElements() {
				root.AddChild(member)
			}
		} else {
			root.AddChild(e)
		}
	}
	return root
}

// facts returns an element's attributes but for its description, without the spacing of expressions and quantities.
func facts(e *etree.Element) map[string]string {
	attributes := map[string]string{}
	for _, a := range e.Attr {
		switch a.FullKey() {
		case "description":
		case "value", "test", "condition":
			attributes[a.FullKey()] = strings.Join(strings.Fields(a.Value), "")
		default:
			attributes[a.FullKey()] = a.Value
		}
	}
	return attributes
}

// differences compares two elements and all that they hold. Order counts only among children of one kind.
func differences(where string, ours, standard *etree.Element) []string {
	var found []string
	if got, want := facts(ours), facts(standard); !maps.Equal(got, want) {
		found = append(found, fmt.Sprintf("%s: ours has %v, the standard %v", where, got, want))
	}
	kinds := map[string]bool{}
	for _, e := range slices.Concat(ours.ChildElements(), standard.ChildElements()) {
		kinds[e.FullTag()] = true
	}
	for _, kind := range slices.Sorted(maps.Keys(kinds)) {
		got, want := ours.SelectElements(kind), standard.SelectElements(kind)
		if len(got) != len(want) {
			found = append(found, fmt.Sprintf("%s: ours has %d of %s, the standard %d", where, len(got), kind, len(want)))
		}
		for i := range min(len(got), len(want)) {
			label := want[i].SelectAttrValue("name", fmt.Sprint(i+1))
			found = append(found, differences(fmt.Sprintf("%s/%s[%s]", where, kind, label), got[i], want[i])...)
		}
	}
	return found
}

func TestLibraryMatchesStandard(t *testing.T) {
	standard := standardFiles(t)
	if names := glob(t, standard, "*.xml"); !slices.Equal(names, standardNames) {
		t.Errorf("the standard's files are %v, want %v", names, standardNames)
	}
	for _, name := range standardNames {
		for _, difference := range differences(name, whole(t, Files(), name), whole(t, standard, name)) {
			t.Error(difference)
		}
	}
}

func TestComparisonFindsPlantedChanges(t *testing.T) {
	set := func(key, value string) func(*etree.Element) {
		return func(e *etree.Element) { e.CreateAttr(key, value) }
	}
	remove := func(e *etree.Element) { e.Parent().RemoveChild(e) }
	moveLast := func(e *etree.Element) { e.Parent().AddChild(e) }
	const cell = "ComponentType[@name='iafRefCell']"
	for _, c := range []struct {
		name, file, element string
		plant               func(*etree.Element)
		want                string
	}{
		{"unit's power", "NeuroMLCoreDimensions.xml", "Unit[@symbol='mV']", set("power", "-2"), "symbol:mV"},
		{"include missing", "Cells.xml", "Include[@file='Inputs.xml']", remove, "of Include"},
		{"type missing", "Cells.xml", cell, remove, "of ComponentType"},
		{"supertype", "Cells.xml", cell, set("extends", "baseIaf"), "extends:baseIaf"},
		{"extra attribute", "Cells.xml", cell + "/Dynamics/Regime", set("initial", "true"), "Regime[refractory]"},
		{"extra kind of member", "Cells.xml", cell, func(e *etree.Element) { e.CreateElement("Text") }, "of Text"},
		{"equation in a regime", "Cells.xml", cell + "//TimeDerivative", set("value", "iMemb * (1 / C)"), "TimeDerivative[1]"},
		{"order of assignments", "Cells.xml", cell + "//OnEntry/StateAssignment", moveLast, "OnEntry[1]/StateAssignment[1]"},
		{"structure", "Networks.xml", "ComponentType[@name='inputW']//Assign", remove, "of Assign"},
		{"simulation", "Simulation.xml", "ComponentType/Simulation/Run", set("total", "step"), "Run[1]"},
	} {
		t.Run(c.name, func(t *testing.T) {
			changed := whole(t, Files(), c.file)
			c.plant(changed.FindElement(c.element))
			found := differences(c.file, changed, whole(t, Files(), c.file))
			if !strings.Contains(strings.Join(found, "\n"), c.want) {
				t.Errorf("no difference mentions %q: %q", c.want, found)
			}
		})
	}
}

// descriptions returns all that are in a library, without case, spacing or a final stop.
func descriptions(t *testing.T, library fs.FS) map[string]bool {
	t.Helper()
	texts := map[string]bool{}
	for _, name := range standardNames {
		for _, e := range whole(t, library, name).FindElements("//*[@description]") {
			words := strings.Fields(strings.ToLower(e.SelectAttrValue("description", "")))
			texts[strings.TrimSuffix(strings.Join(words, " "), ".")] = true
		}
	}
	if len(texts) == 0 {
		t.Fatal("found no descriptions")
	}
	return texts
}

func TestDescriptionsAreOurOwn(t *testing.T) {
	standard := descriptions(t, standardFiles(t))
	for text := range descriptions(t, Files()) {
		if standard[text] {
			t.Errorf("the standard also says %q", text)
		}
	}
}

func TestEveryTypeIsDescribed(t *testing.T) {
	for _, name := range standardNames {
		for _, e := range whole(t, Files(), name).SelectElements("ComponentType") {
			if e.SelectAttrValue("description", "") == "" {
				t.Errorf("%s: %s has no description", name, e.SelectAttrValue("name", ""))
			}
		}
	}
}

// Any other name at the root could clash with a user's file of that name.
func TestRootHoldsOnlyStandardNames(t *testing.T) {
	if names := glob(t, Files(), "*.xml"); !slices.Equal(names, standardNames) {
		t.Errorf("our files are %v, want %v", names, standardNames)
	}
}

func TestEveryPartIsIncludedOnce(t *testing.T) {
	includes := map[string]int{}
	for _, name := range standardNames {
		for _, e := range parse(t, Files(), name).SelectElements("Include") {
			includes[e.SelectAttrValue("file", "")]++
		}
	}
	for _, part := range glob(t, Files(), "*/*.xml") {
		if includes[part] != 1 {
			t.Errorf("%s is included %d times", part, includes[part])
		}
	}
}
