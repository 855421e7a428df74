package validate

import (
	"slices"
	"strings"

	"lemshub/core/diag"
	"lemshub/internal/grammar"
)

// typedParts are the elements whose type attribute chooses equations, and with them the attributes that are needed.
var typedParts = []string{"forwardRate", "reverseRate", "steadyState", "timeCourse", "q10Settings", "plasticityMechanism"}

// excuse turns into warnings those of the loader's faults that leave a NeuroML file valid: what the schema allows
// and the standard's LEMS types lack, and a type that the simulation which includes the file may yet define.
// beyondSchema are the faults against the schema that were not reported.
func excuse(messages diag.List, roots []element, beyondSchema diag.List) {
	if !slices.ContainsFunc(messages, func(m *diag.Message) bool { return !m.Warning }) {
		return
	}
	bySpot := map[spot]diag.List{}
	for _, m := range messages {
		here := spotOf(m.Pos).wholeTag()
		bySpot[here] = append(bySpot[here], m)
	}
	invalid := map[spot]bool{}
	for _, m := range beyondSchema {
		invalid[spotOf(m.Pos).wholeTag()] = true
	}
	var visit func(e element)
	visit = func(e element) {
		pos := e.Pos()
		here := spot{path: pos.File.Path, tag: pos.Offset}
		for _, m := range bySpot[here] {
			switch {
			case m.Warning:
			case m.Pos.Offset == pos.Offset && !invalid[here] && grammar.Knows(e.Tag) && !slices.Contains(typedParts, e.Tag):
				m.Warning, m.Text = true, "this is valid NeuroML, but cannot be simulated: "+m.Text
			case strings.HasPrefix(m.Text, "unknown type") && !strings.HasSuffix(m.Hint, "?"):
				m.Warning, m.Hint = true, "include the file that defines it, here or in the simulation"
			}
		}
		for inner := range e.Children() {
			if inner.Tag != "ComponentType" {
				visit(inner)
			}
		}
	}
	for _, root := range roots {
		if root.Tag == "neuroml" {
			visit(root)
		}
	}
}

// extendsNeuroML tells whether a file defines or uses types of its own, which the schema cannot know.
func extendsNeuroML(e element) bool {
	if e.Tag == "ComponentType" || !grammar.Knows(e.Tag) || e.Tag == "gate" && !grammar.Knows(e.Get("type")) {
		return true
	}
	for inner := range e.Children() {
		if inner.Tag != "annotation" && inner.Tag != "notes" && extendsNeuroML(inner) {
			return true
		}
	}
	return false
}
