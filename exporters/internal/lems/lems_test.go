package lems

import (
	"testing"

	"lemshub/core/lems"
	coretypes "lemshub/neuroml2-coretypes"

	"lemshub/exporters/internal/target"
)

func TestExportStandsAlone(t *testing.T) {
	source := `<neuroml><pulseGenerator id="step" delay="2ms" duration="1s" amplitude="0.25nA"/></neuroml>`
	model, err := lems.Parse("step.nml", []byte(source), lems.LoadOptions{Library: coretypes.Files()})
	if err != nil {
		t.Fatal(err)
	}
	output, err := Target.Build(target.Input{Model: model, Base: "step.nml"})
	if err != nil || len(output.Files) != 1 || output.Files[0].Name != "step.nml_canonical.xml" {
		t.Fatalf("got %v, %v", output.Files, err)
	}
	again, err := lems.Parse(output.Files[0].Name, output.Files[0].Data, lems.LoadOptions{})
	if err != nil {
		t.Fatal(err)
	}
	if delay, _ := again.Components[0].Value("delay"); delay != 0.002 {
		t.Errorf("delay is %v", delay)
	}
}
