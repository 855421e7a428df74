package exporters_test

import (
	"errors"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"lemshub/core"
	"lemshub/core/lems"
	"lemshub/core/system"
	"lemshub/exporters"
)

// counter acts on every step. Its Target has more attributes, and its simulation an output.
func counter(t *testing.T, attributes, output string) *lems.Model {
	t.Helper()
	path := filepath.Join(t.TempDir(), "m.xml")
	text := `<Lems><Target component="sim" ` + attributes + `/><Include file="Simulation.xml"/>
<ComponentType name="counter"><Exposure name="n" dimension="none"/><EventPort name="tick" direction="out"/>
<Dynamics><StateVariable name="n" dimension="none" exposure="n"/>
<OnCondition test="t .gt. 0"><StateAssignment variable="n" value="n + 1"/><EventOut port="tick"/></OnCondition></Dynamics></ComponentType>
<counter id="it"/><Simulation id="sim" target="it" length="1ms" step="0.1ms">` + output + `</Simulation></Lems>`
	if err := os.WriteFile(path, []byte(text), 0o666); err != nil {
		t.Fatal(err)
	}
	model, err := core.Load(path, core.LoadOptions{})
	if err != nil {
		t.Fatal(err)
	}
	return model
}

func dataFile(name string) string {
	return `<OutputFile id="out" fileName="` + name + `"><OutputColumn id="n" quantity="n"/></OutputFile>`
}

func TestSurveyForetellsEachExportAndWritesNothing(t *testing.T) {
	model := counter(t, "", dataFile("n.dat"))
	fits, features, err := exporters.Survey(model)
	if err != nil || len(fits) != len(exporters.Targets()) {
		t.Fatalf("got %v, %v; want a fit for each target", fits, err)
	}
	if !slices.ContainsFunc(features, func(use system.FeatureUse) bool { return use.Feature == system.StepDependence }) {
		t.Errorf("the features are %v", features)
	}
	if entries, _ := os.ReadDir(filepath.Dir(model.Path)); len(entries) != 1 {
		t.Errorf("the model's folder holds %v", entries)
	}
	said := map[string]string{}
	for _, fit := range fits {
		said[fit.Target] = fit.Obstacles.Error()
		if _, err := exporters.Export(t.Context(), model, fit.Target, exporters.Options{Dir: t.TempDir()}); (err == nil) != (len(fit.Obstacles) == 0) {
			t.Errorf("%s has the obstacles %v, but its export gives %v", fit.Target, fit.Obstacles, err)
		}
	}
	if said["neuron"] != "" || !strings.Contains(said["xpp"], "m.xml:4:1: target xpp cannot represent conditions that act on every step") {
		t.Errorf("the obstacles are %q", said)
	}
}

func TestAnExportWhoseRunWouldOverwriteTheModelIsRefused(t *testing.T) {
	for name, model := range map[string]*lems.Model{
		"data":   counter(t, "", dataFile("./m.xml")),
		"events": counter(t, "", `<EventOutputFile id="out" fileName="m.xml" format="TIME_ID"/>`),
		"times":  counter(t, `timesFile="m.xml"`, ""),
		"report": counter(t, `reportFile="m.xml"`, ""),
	} {
		_, err := exporters.Export(t.Context(), model, "neuron", exporters.Options{})
		refusal, ok := errors.AsType[*exporters.Refusal](err)
		if !ok || !strings.Contains(err.Error(), "would overwrite a file of the model") || !slices.Equal(refusal.Alternatives, []string{"lems"}) {
			t.Errorf("%s: got %v, want a refusal by every target that runs", name, err)
		}
		if _, err := exporters.Export(t.Context(), model, "neuron", exporters.Options{Dir: t.TempDir()}); err != nil {
			t.Errorf("%s, in another folder: %v", name, err)
		}
	}
	model := counter(t, "", dataFile("../m.xml"))
	if _, err := exporters.Export(t.Context(), model, "cvode", exporters.Options{Dir: filepath.Join(filepath.Dir(model.Path), "c")}); err == nil {
		t.Error("an output that leads back from a new folder was taken")
	}
}
