package lems

import (
	"strings"
	"testing"
)

// FuzzParse wants, of any text, either faults that can be printed or a model that survives the canonical form.
func FuzzParse(f *testing.F) {
	f.Add(modelOf2011 + "</Lems>")
	f.Add(modelOfToday)
	for _, c := range append(warningCases, faultCases...) {
		f.Add(complete(strings.ReplaceAll(c.source, mark, "")))
	}
	f.Fuzz(func(t *testing.T, text string) {
		if strings.Contains(text, "nclude") || strings.ContainsAny(text, "\x00\x1f") {
			return // an include, perhaps encoded, could name any file on this machine
		}
		m, err := Parse("m.xml", []byte(text), withLibrary)
		if err != nil {
			if err.Error() == "" {
				t.Error("a fault has no text")
			}
			return
		}
		roundTrip(t, m)
	})
}
