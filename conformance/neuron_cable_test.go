package conformance_test

import (
	"fmt"
	"maps"
	"strings"
	"testing"
)

// sameMethod is what NEURON and our implicit method must meet, since they discretise alike.
var sameMethod = closeness{value: 0.002}

func TestNeuronBranchedCells(t *testing.T) {
	e := exportToNeuron(t, neuronFixture("branched.xml"), noGUI)
	e.checkUnits(t)
	e.run(t)
	e.mustVary(t, 0)
	byChance := e.dependOnTheSeed(t)
	notInStep := maps.Clone(byChance)
	for _, probe := range e.sys.Experiment.DataFiles[0].Columns {
		// NEURON records a channel's current with the lagging conductance, and the simulator with the gates' newest values.
		if strings.HasSuffix(probe.Path, "/iDensity") || strings.HasSuffix(probe.Path, "/i") {
			notInStep[probe] = true
		}
		if byChance[probe] != strings.HasPrefix(probe.Path, "noisy") {
			t.Errorf("%s depends on the seed: %v", probe.Path, byChance[probe])
		}
	}
	reference := e.reference(t)
	for _, difference := range append(e.differences(t, reference, sameMethod, notInStep), e.differences(t, reference, fine, byChance)...) {
		t.Error(difference)
	}

	t.Run("two ranks", func(t *testing.T) {
		e.mustRepeatOnTwoRanks(t, "simulation = export.NeuronSimulation(tstop=12, dt=0.04)") // ranks meet on every step, which is slow on a busy machine
	})
	t.Run("a failure on one rank ends the other", func(t *testing.T) {
		err := e.onRanks(t, 2).drive(t, `
def stumble(self):
    raise RuntimeError("the second rank stumbled")
if export.h.ParallelContext().id() == 1:
    export.NeuronSimulation.run = stumble
export._main()`)
		if err == nil || !strings.Contains(err.Error(), "the second rank stumbled") || strings.Contains(err.Error(), "time limit") {
			t.Errorf("got %v, want that rank's failure, and at once", err)
		}
	})
}

// hoc limits the length of a procedure.
func TestNeuronLoadsAHugeCell(t *testing.T) {
	if testing.Short() {
		t.Skip("a long test")
	}
	const segments = 30000
	var tree strings.Builder
	for i := 1; i < segments; i++ {
		fmt.Fprintf(&tree, "<segment id=\"%d\"><parent segment=\"%d\"/><distal x=\"%d\" y=\"1\" z=\"0\" diameter=\"1\"/></segment>\n", i, (i-1)/2, i+1)
	}
	e := exportToNeuron(t, writeModel(t, "huge.xml", `<Lems><Target component="sim"/>
<Include file="Cells.xml"/><Include file="Networks.xml"/><Include file="Simulation.xml"/>
<cell id="huge"><morphology id="m"><segment id="0"><proximal x="0" y="1" z="0" diameter="1"/><distal x="1" y="1" z="0" diameter="1"/></segment>
`+tree.String()+`</morphology><biophysicalProperties id="b">
<membraneProperties><spikeThresh value="0mV"/><specificCapacitance value="2uF_per_cm2"/><initMembPotential value="-60mV"/></membraneProperties>
<intracellularProperties><resistivity value="0.1kohm_cm"/></intracellularProperties></biophysicalProperties></cell>
<network id="net"><population id="p" component="huge" size="1"/></network>
<Simulation id="sim" length="1ms" step="0.1ms" target="net"/></Lems>`), noGUI)
	e.mustDrive(t, fmt.Sprintf(`
simulation = export.NeuronSimulation(tstop=1)
cell = export.h.a_p[0]
assert len(list(cell.all)) == len(cell.section_0.wholetree()) == %d
assert (cell.section_29999.L, cell.section_29999.cm) == (15000, 2)
assert cell.section_29999.parentseg().sec == cell.section_14999`, segments))
}
