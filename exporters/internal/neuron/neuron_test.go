package neuron

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"

	"lemshub/core"
	"lemshub/core/system"
	"lemshub/exporters/internal/target"
)

// The numbers that exports give are tested in NEURON itself, by the conformance tests.

func exportModel(t *testing.T, body, simulation string) (target.Output, error) {
	t.Helper()
	return exportRun(t, body, `length="1ms" step="0.1ms"`, simulation)
}

func exportRun(t *testing.T, body, times, simulation string) (target.Output, error) {
	t.Helper()
	path := filepath.Join(t.TempDir(), "m.xml")
	text := `<Lems><Target component="sim"/><Include file="Cells.xml"/><Include file="Networks.xml"/><Include file="Simulation.xml"/>
` + body + `<Simulation id="sim" ` + times + ` target="net">` + simulation + `</Simulation></Lems>`
	if err := os.WriteFile(path, []byte(text), 0o666); err != nil {
		t.Fatal(err)
	}
	model, err := core.Load(path, core.LoadOptions{})
	if err != nil {
		t.Fatal(err)
	}
	sys, err := system.Lower(model, system.Options{})
	if err != nil {
		t.Fatal(err)
	}
	return Target.Build(target.Input{Model: model, System: sys, Base: "m", NoGUI: true})
}

// ball is a cell with more in its morphology, on the second line of the body, and in its membrane, on the third.
func ball(morphology, membrane string) string {
	return `<ionChannelPassive id="leak" conductance="1pS"/><cell id="c"><morphology id="m"><segment id="0"><proximal x="0" y="0" z="0" diameter="9"/><distal x="9" y="0" z="0" diameter="9"/></segment>
` + morphology + `</morphology><biophysicalProperties id="b"><membraneProperties>
` + membrane + `
<spikeThresh value="0mV"/><specificCapacitance value="1uF_per_cm2"/><initMembPotential value="-65mV"/></membraneProperties><intracellularProperties/></biophysicalProperties></cell>
<network id="net"><population id="p" component="c" size="1"/></network>`
}

const nowhere = `<channelDensity id="d" ionChannel="leak" condDensity="1S_per_m2" erev="0mV" ion="non_specific" segmentGroup="none"/>`

func TestRefusals(t *testing.T) {
	for _, test := range []struct {
		what             string
		line             int
		body, simulation string
	}{
		{"round in a circle", 5, `<ComponentType name="echo"><EventPort name="in" direction="in"/><EventPort name="out" direction="out"/>
			<Dynamics><OnEvent port="in"><EventOut port="out"/></OnEvent></Dynamics>
			<Structure><With instance="this" as="a"/><EventConnection from="a" to="a"/></Structure></ComponentType>
			<echo id="net"/>`, ""},
	} {
		_, err := exportModel(t, test.body, test.simulation)
		limits, _ := errors.AsType[target.Unsupported](err)
		if len(limits) != 1 || !strings.Contains(limits[0].What, test.what) {
			t.Errorf("got %v, want a refusal with %q", err, test.what)
		} else if line, _ := limits[0].Pos.LineColumn(); line != test.line {
			t.Errorf("%v: want line %d", err, test.line)
		}
	}
}

func TestWarnings(t *testing.T) {
	counter := `<ComponentType name="counter"><Dynamics><StateVariable name="n" dimension="none"/>
		<OnCondition test="t .gt. 0"><StateAssignment variable="n" value="n + 1"/></OnCondition></Dynamics></ComponentType><counter id="net"/>`
	for _, test := range []struct{ want, body, simulation string }{
		{"lies on no segment", ball(`<segmentGroup id="none"/>`, nowhere), ""},
		{"last specific capacitance", ball("", `<specificCapacitance value="2uF_per_cm2"/>`), ""},
		{"truncated cone", strings.Replace(ball("", ""), `diameter="9"`, `diameter="5"`, 1), ""},
		{"acts on every step", counter, `<Meta for="neuron" method="cvode" abs_tolerance="1e-6" rel_tolerance="1e-6"/>`},
	} {
		output, err := exportModel(t, test.body, test.simulation)
		if err != nil || len(output.Warnings) != 1 || !strings.Contains(output.Warnings[0].Text, test.want) {
			t.Errorf("got %v and %v, want one warning with %q", output.Warnings, err, test.want)
		}
	}
}

func TestVeryLongVariableStepRunIsWarnedOf(t *testing.T) {
	const meta = `<Meta for="jnml" method="adaptive"/>`
	for _, test := range []struct{ length, simulation, want string }{{"1e8s", meta, "1000000 times"}, {"1e6s", meta, ""}, {"1e8s", "", ""}} {
		output, err := exportRun(t, `<spikeGenerator id="net" period="1e5s"/>`, `length="`+test.length+`" step="1e4s"`, test.simulation)
		if said := output.Warnings.Error(); err != nil || !strings.Contains(said, test.want) || (said == "") != (test.want == "") {
			t.Errorf("%s with %q: got %q and %v, want %q", test.length, test.simulation, said, err, test.want)
		}
	}
}

func TestLongListsStayOutOfTheScript(t *testing.T) {
	var connections strings.Builder
	for i := range 20000 {
		fmt.Fprintf(&connections, `<connectionWD id="%d" preCellId="../p[%d]" postCellId="../p[%d]" weight="%d" delay="%dms"/>`, i, i%97, i%89, i, i%7)
	}
	body := `<iafCell id="c" C="1nF" leakConductance="1nS" leakReversal="0mV" thresh="1mV" reset="0mV"/>
		<expOneSynapse id="s" gbase="1nS" erev="0mV" tauDecay="1ms"/><network id="net"><population id="p" component="c" size="100"/>
		<projection id="j" presynapticPopulation="p" postsynapticPopulation="p" synapse="s">` + connections.String() + `</projection></network>`
	output, err := exportModel(t, body, "")
	if err != nil {
		t.Fatal(err)
	}
	if script := output.Files[0]; script.Name != "m_nrn.py" || len(script.Data) > 2*20000 { // a list in it would take two bytes a connection
		t.Errorf("%s has %d bytes", script.Name, len(script.Data))
	}
	if again, _ := exportModel(t, body, ""); !reflect.DeepEqual(output.Files, again.Files) {
		t.Error("two exports of one model differ")
	}
}
