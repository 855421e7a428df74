package validate

import (
	"html"
	"os"
	"regexp"
	"strings"
	"testing"

	"lemshub/core"
	"lemshub/core/diag"
	"lemshub/core/lems"
	"lemshub/internal/grammar"
)

// None of these targets loads the core types, which would take most of the time.

func seed(f *testing.F, name string) string {
	data, err := os.ReadFile("testdata/" + name)
	if err != nil {
		f.Fatal(err)
	}
	return string(data)
}

func mustSpeak(t *testing.T, findings []Finding) {
	for _, finding := range findings {
		if finding.Text == "" || finding.Error() == "" {
			t.Error("a finding says nothing")
		}
	}
}

// A large number could be a population's size, which is slow and no fault.
var largeNumber = regexp.MustCompile(`\d{4}|[\d.][eE]`)

// FuzzDocument gives NeuroML to the schema and the numbered checks, and LEMS to loading and lowering.
func FuzzDocument(f *testing.F) {
	f.Add(seed(f, "network.nml"))
	f.Add(seed(f, "parts.nml"))
	f.Add(seed(f, "plain.xml"))
	f.Fuzz(func(t *testing.T, text string) {
		doc, err := read(&diag.File{Path: "fuzzed.xml"}, []byte(text))
		switch {
		case err != nil:
		case doc.Root.Tag == "neuroml":
			report := &Report{}
			report.add(found(Schema, checkSchema(doc, false)))
			report.add(checkReferences([]element{grammar.Root(doc)}, &lems.Inspection{}))
			mustSpeak(t, report.Findings)
		case doc.Root.SelectElement("Target") != nil && !strings.Contains(string(doc.File.Text), "nclude") && !largeNumber.Match(doc.File.Text):
			mustSpeak(t, Document("fuzzed.xml", []byte(text), core.LoadOptions{}).Findings)
		}
	})
}

// FuzzPaths tries what lowering parses: the paths of selections, connections and recordings.
func FuzzPaths(f *testing.F) {
	const selection, connection, recording = "parts[id='q']/x", "u/1/c", "u[1]/in:d:0/x"
	model := seed(f, "plain.xml")
	if report := Document("plain.xml", []byte(model), core.LoadOptions{}); len(report.Findings) > 0 {
		f.Fatal(report.Findings[0].Message)
	}
	f.Add(selection, connection, recording)
	f.Add("in[*]/q/x", "./../u[ 1 ]", "u/0/../1/component/y")
	f.Add("../x", "u[0]/[0]", "u[1]/d/t")
	f.Fuzz(func(t *testing.T, s, c, r string) {
		text := strings.NewReplacer(selection, html.EscapeString(s), connection, html.EscapeString(c), recording, html.EscapeString(r)).Replace(model)
		mustSpeak(t, Document("fuzzed.xml", []byte(text), core.LoadOptions{}).Findings)
	})
}
