package lems

import (
	"fmt"
	"path/filepath"
	"runtime"
	"strings"
	"testing"
)

var lean = LoadOptions{Library: withLibrary.Library, Lean: true}

// outcome is all that a user gets from loading: the faults, or else the warnings and the canonical form.
func outcome(m *Model, err error) string {
	if err != nil {
		return err.Error()
	}
	canonical, err := m.Canonical()
	return fmt.Sprintln(m.Warnings, string(canonical), err)
}

func TestLeanLoadingGivesTheSameMessages(t *testing.T) {
	sources := []string{
		`<neuroml><annotation><rdf:RDF><iafCell/></rdf:RDF></annotation></neuroml>`,
		`<neuroml><annotation><other/></annotation></neuroml>`,
		`<neuroml><Component type="annotation"><Component role="rdf:RDF"><rdf_Description/></Component></Component></neuroml>`,
		`<neuroml><population id="a" size="1" ion="ca" seed="1"/><population extends="a"/></neuroml>`,
		`<neuroml><ComponentType name="mine" extends="iafCell"><InstanceRequirement name="p" type="gapJunction"/><Dynamics><Super/></Dynamics></ComponentType></neuroml>`,
	}
	for _, c := range append(warningCases, faultCases...) {
		sources = append(sources, complete(strings.ReplaceAll(c.source, mark, "")))
	}
	for _, source := range sources {
		sameLines(t, "the lean model", outcome(Parse("m.xml", []byte(source), lean)), outcome(Parse("m.xml", []byte(source), withLibrary)))
	}
}

func TestEachCoreTypeIsTheSameWhenReadAlone(t *testing.T) {
	all := mustParse(t, `<neuroml/>`)
	for _, want := range all.Types {
		l := newLoader(readSources("m.xml", fromMemory([]byte(`<neuroml/>`)), lean, false), "m.xml")
		l.readDefinitions()
		sameLines(t, want.Name, fieldsOf(l.typeNamed(want.Name)), fieldsOf(want))
	}
}

func TestLeanModelHasOnlyTheTypesThatItLeadsTo(t *testing.T) {
	m, err := Parse("m.xml", []byte(`<neuroml><channelDensityNonUniform erev="0mV"/></neuroml>`), lean)
	if err != nil {
		t.Fatal(err)
	}
	for name, want := range map[string]bool{"baseChannelDensity": true, "variableParameter": true, "channelDensity": true, "iafCell": false, "rdf_RDF": false} {
		expect(t, "that it has "+name, typeNamed(m, name) != nil, want)
	}
}

func TestStreamedFilesGiveTheSameModelAndMessages(t *testing.T) {
	const rows = 3500
	sound, faulty := projection(rows, nil), projection(rows, map[int]string{3000: `weight="1" delay="2mV"`})
	twice := `<neuroml><include href="n.nml"/><include href="sub/m.nml"/></neuroml>`
	for want, files := range map[string]map[string]string{
		`id="3499"`:        {"m.nml": sound},
		"m.nml:3002:":      {"m.nml": faulty},
		"m.nml:1:":         {"m.nml": strings.ReplaceAll(faulty, "\n", "")},
		"never closed":     {"m.nml": sound[:len(sound)-40]},
		`<network id="n">`: {"m.nml": twice, "n.nml": sound, "sub/m.nml": `<neuroml><include href="n.nml"/></neuroml>`, "sub/n.nml": sound},
		"but differs":      {"m.nml": twice, "n.nml": sound, "sub/m.nml": `<neuroml><include href="n.nml"/></neuroml>`, "sub/n.nml": faulty},
	} {
		path := filepath.Join(writeFiles(t, files), "m.nml")
		got := outcome(Load(path, lean))
		sameLines(t, "the streamed model", got, outcome(Load(path, withLibrary)))
		if len(sound) < streamedFrom || !strings.Contains(got, want) {
			t.Errorf("no %s in %.500s", want, got)
		}
	}
}

func TestStreamedRowsCostLessThanTheirText(t *testing.T) {
	const rows = 100_000
	path := filepath.Join(writeFiles(t, map[string]string{"m.nml": projection(rows, nil)}), "m.nml")
	before := liveHeap()
	m, err := Load(path, lean)
	if perRow := (liveHeap() - before) / rows; err != nil || perRow > 45 {
		t.Errorf("a row takes %d bytes: %v", perRow, err)
	}
	runtime.KeepAlive(m)
}
