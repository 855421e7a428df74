package neuroml

import (
	"testing"

	"lemshub/core/lems"
	coretypes "lemshub/neuroml2-coretypes"
)

func TestDivisionsCountInAnAnnotationToo(t *testing.T) {
	const seven = `<property tag="numberInternalDivisions" value="7"/>`
	for content, want := range map[string]int{
		"": 1, seven: 7, "<annotation>" + seven + "</annotation>": 7, "<notes>" + seven + "</notes>": 1,
		`<property tag="numberInternalDivisions" value="3"/><annotation>` + seven + "</annotation>": 3,
	} {
		model, err := lems.Parse("m.nml", []byte(`<neuroml><morphology id="m">
			<segment id="0"><proximal x="0" y="0" z="0" diameter="1"/><distal x="9" y="0" z="0" diameter="1"/></segment>
			<segmentGroup id="g">`+content+`<member segment="0"/></segmentGroup></morphology></neuroml>`), lems.LoadOptions{Library: coretypes.Files()})
		if err != nil {
			t.Fatal(err)
		}
		if cell, err := ReadShape(model.Components[0]); err != nil || cell.Groups[0].Divisions != want {
			t.Errorf("%s gives %+v, %v; want %d divisions", content, cell.Groups[0], err, want)
		}
	}
}
