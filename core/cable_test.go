package core_test

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"lemshub/core"
)

func implicitly(model string) string {
	return strings.Replace(model, "<OutputFile", `<Meta for="jnml" method="implicit"/><OutputFile`, 1)
}

// passiveCell has 1 uF/cm2, 100 ohm cm and, unless other densities are given, a leak of 1 S/m2 that rests at 0.
func passiveCell(morphology, densities string) string {
	if densities == "" {
		densities = `<channelDensity id="leak" ionChannel="pas" condDensity="1S_per_m2" erev="0mV" ion="non_specific"/>`
	}
	return `<ionChannelPassive id="pas" conductance="1pS"/><cell id="c"><morphology id="m">` + "\n" + morphology + `</morphology>
<biophysicalProperties id="bio"><membraneProperties>` + densities + `<spikeThresh value="1V"/><specificCapacitance value="1uF_per_cm2"/><initMembPotential value="0mV"/>
</membraneProperties><intracellularProperties><resistivity value="100ohm_cm"/></intracellularProperties></biophysicalProperties></cell>`
}

// injected makes a network of two such cells, the second of which gets 0.1 nA at a place.
func injected(cell, place string) string {
	return cell + `<pulseGenerator id="in" delay="0ms" duration="9s" amplitude="0.1nA"/><network id="it"><population id="p" component="c" size="2"/>
<inputList id="l" population="p" component="in"><input id="0" target="../p[1]" ` + place + ` destination="synapses"/></inputList></network>`
}

// cylinder is a segment that is a section of its own. Lengths are in micrometres, and it starts at x.
func cylinder(id int, parent string, x, length, diameter float64, divisions int) string {
	return fmt.Sprintf(`<segment id="%[1]d">%[2]s<proximal x="%[3]g" y="0" z="0" diameter="%[5]g"/><distal x="%[4]g" y="0" z="0" diameter="%[5]g"/></segment>
<segmentGroup id="g%[1]d" neuroLexId="sao864921383"><property tag="numberInternalDivisions" value="%[6]d"/><member segment="%[1]d"/></segmentGroup>
`, id, parent, x, x+length, diameter, divisions)
}

// A cable of 4 um has a space constant of 1 mm, and the time constant is 10 ms.
const scaleOfCable = 1e-10 * 1e-3 / (math.Pi * 4e-12) // the current times the axial resistance of a space constant

// sealedCable is the potential X space constants along a cable that is one long, T time constants after a current is
// switched on at its start.
func sealedCable(X, T float64) float64 {
	v := math.Cosh(1-X)/math.Sinh(1) - math.Exp(-T)
	for n := 1.0; n < 200; n++ {
		rate := 1 + n*n*math.Pi*math.Pi
		v -= 2 * math.Cos(n*math.Pi*X) * math.Exp(-rate*T) / rate
	}
	return scaleOfCable * v
}

func TestASealedCableCharges(t *testing.T) {
	got := simulate(t, experiment(injected(passiveCell(cylinder(0, "", 0, 500, 4, 25)+cylinder(1, `<parent segment="0"/>`, 500, 500, 4, 25), ""), `fractionAlong="0"`),
		"20ms", "0.005ms", "p[1]/0.0/v", "p/1/c/1/v", "p[0]/1/v"))
	for _, row := range []int{500, 2000, 4000} {
		within(t, got[0][row], sealedCable(0, float64(row)/2000), 1e-3)
		within(t, got[1][row], sealedCable(0.75, float64(row)/2000), 1e-3)
	}
	expect(t, got[2][4000:], 0)
}

// Daughters whose diameters to the power 3/2 add up to their parent's are, by Rall's rule, one cylinder.
func TestRallsEquivalentCylinder(t *testing.T) {
	diameter := 4 / math.Pow(2, 2.0/3)
	length := 500 * math.Sqrt(diameter/4)
	tree := cylinder(0, "", 0, 500, 4, 25) + cylinder(1, `<parent segment="0"/>`, 500, length, diameter, 25) + cylinder(2, `<parent segment="0"/>`, 500, length, diameter, 25)
	got := simulate(t, experiment(injected(passiveCell(tree, ""), `segmentId="0" fractionAlong="0"`), "1s", "20ms", "p[1]/0.0/v", "p[1]/2/v"))
	within(t, last(got[0]), sealedCable(0, 100), 1e-4) // at twice the time constant a step, only a stable method gets here
	within(t, last(got[1]), sealedCable(0.75, 100), 1e-4)
}

func TestGroupsConesAndSpheres(t *testing.T) {
	const shape = `<segment id="3"><parent segment="2"/><distal x="30" y="0" z="0" diameter="2"/></segment>
		<segment id="0"><proximal x="0" y="0" z="0" diameter="10"/><distal x="0" y="0" z="0" diameter="10"/></segment>
		<segment id="1"><parent segment="0"/><proximal x="0" y="0" z="0" diameter="8"/><distal x="4" y="0" z="0" diameter="2"/></segment>
		<segment id="2"><parent segment="1"/><distal x="10" y="0" z="0" diameter="2"/></segment>
		<segment id="4"><parent segment="2" fractionAlong="0.5"/><distal x="7" y="9" z="0" diameter="2"/></segment>
		<segmentGroup id="both"><include segmentGroup="way"/><include segmentGroup="both"/></segmentGroup>
		<segmentGroup id="stem" neuroLexId="sao864921383"><subTree><from segment="2"/></subTree></segmentGroup>
		<segmentGroup id="way"><path><from segment="4"/><to segment="1"/></path></segmentGroup>`
	got := simulate(t, experiment(injected(passiveCell(shape, `
		<channelDensity id="a" ionChannel="pas" condDensity="1S_per_m2" erev="1V" segmentGroup="both"/>
		<channelPopulation id="b" ionChannel="pas" number="5" erev="1V" segment="3"/>`), ""), "0s", "1ms",
		"p[0]/0/surfaceArea", "p[0]/1/surfaceArea", "p[0]/4/surfaceArea", "p[0]/0/iChannels", "p[0]/2/iChannels", "p[0]/3/iChannels"))
	const unit = math.Pi * 1e-12
	for i, want := range []float64{100 * unit, 25 * unit, 18 * unit, 0, 12 * unit, 5e-12} {
		expect(t, got[i], want)
	}
}

func TestDensityByPathLength(t *testing.T) {
	shape := cylinder(0, "", 0, 100, 4, 1) + strings.Replace(cylinder(1, `<parent segment="0"/>`, 100, 400, 4, 4), "<member",
		`<inhomogeneousParameter id="raw" variable="p" metric="Path Length from root"/>
		<inhomogeneousParameter id="unit" variable="q" metric="Path Length from root"><proximal translationStart="0"/><distal normalizationEnd="1"/></inhomogeneousParameter><member`, 1)
	density := func(id, parameter, value string) string {
		return `<channelDensityNonUniform id="` + id + `" ionChannel="pas" erev="0mV"><variableParameter parameter="condDensity" segmentGroup="g1">
			<inhomogeneousValue inhomogeneousParameter="` + parameter + `" value="` + value + `"/></variableParameter></channelDensityNonUniform>`
	}
	got := simulate(t, experiment(injected(passiveCell(shape, density("a", "raw", "2*p")+density("b", "unit", "8*q")), ""), "0s", "1ms",
		"p[0]/1.3/bio/membraneProperties/a/gDensity", "p[0]/1.8/bio/membraneProperties/b/gDensity"))
	expect(t, got[0], 500)
	expect(t, got[1], 7)
}

func TestFaultsOfMorphologies(t *testing.T) {
	root, child := cylinder(0, "", 0, 10, 4, 1), func(id, parent int) string {
		return cylinder(id, fmt.Sprintf(`<parent segment="%d"/>`, parent), 10, 10, 4, 1)
	}
	sound := injected(passiveCell(root+child(1, 0), ""), "")
	for want, model := range map[string]string{
		"5:1: segment 1 is its own ancestor":              injected(passiveCell(root+child(1, 1), ""), ""),
		"5:1: segments 0 and 1 are both without a parent": injected(passiveCell(root+cylinder(1, "", 0, 1, 1, 1), ""), ""),
		"the parent 7 of segment 1 does not exist":        injected(passiveCell(root+child(1, 7), ""), ""),
		"5:1: segment 1 has a diameter of zero":           injected(passiveCell(root+cylinder(1, `<parent segment="0"/>`, 10, 10, 0, 1), ""), ""),
		"the segment group g2 does not exist":             strings.Replace(sound, `ion="non_specific"`, `segmentGroup="g2"`, 1),
		"the segment 9 does not exist":                    strings.Replace(sound, `<member segment="1"`, `<member segment="9"`, 1),
		"segment 1 has no specificCapacitance":            strings.Replace(sound, `<specificCapacitance`, `<specificCapacitance segmentGroup="g0"`, 1),
		"the cell has no segment 2":                       strings.Replace(sound, ` destination`, `segmentId="2" destination`, 1),
		`the fraction "1.5" is not between 0 and 1`:       strings.Replace(sound, ` destination`, `fractionAlong="1.5" destination`, 1),
		"the segment has no leak":                         strings.Replace(sound, `ion="non_specific"`, `segmentGroup="g0"`, 1),
	} {
		err := simulateIn(t, t.TempDir(), experiment(model, "0s", "1ms", "p[0]/1/bio/membraneProperties/leak/iDensity"))
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v\nwant %s", err, want)
		}
	}
}

func TestImplicitIsExactForALinearRateAndStableUnderAClamp(t *testing.T) {
	expect(t, simulate(t, implicitly(experiment(odes("x=1", "x'=-3*x"), "2s", "1s", "x")))[0], 1, math.Exp(-3), math.Exp(-6))
	got := simulate(t, implicitly(experiment(`<iafCell id="c" C="1pF" thresh="1V" reset="0V" leakConductance="0nS" leakReversal="0V"/>
		<voltageClamp id="in" delay="0s" duration="1s" targetVoltage="10mV" simpleSeriesResistance="1ohm"/>
		<network id="it"><population id="p" component="c" size="1"/><explicitInput target="p[0]" input="in"/></network>`, "3ms", "1ms", "p[0]/v")))
	expect(t, got[0], 0, 0.01, 0.01, 0.01)
}

// With a gate, a kinetic scheme, a pool, a delayed synapse and a gap junction, halving the step halves the error.
func TestImplicitConvergesToAdaptive(t *testing.T) {
	const network = `
		<ionChannelHH id="ca" conductance="1pS"><gateHHtauInf id="m" instances="2"><timeCourse type="fixedTimeCourse" tau="2ms"/>
			<steadyState type="HHSigmoidVariable" rate="1" midpoint="20mV" scale="10mV"/></gateHHtauInf></ionChannelHH>
		<ionChannelKS id="k" conductance="1pS"><gateKS id="n" instances="1"><closedState id="c"/><openState id="o"/>
			<vHalfTransition from="c" to="o" vHalf="20mV" z="2" gamma="0.5" tau="3ms" tauMin="0.1ms"/></gateKS></ionChannelKS>
		<fixedFactorConcentrationModel id="pool" ion="ca" restingConc="0mM" decayConstant="5ms" rho="1mol_per_m_per_A_per_s"/>
		<expTwoSynapse id="s" gbase="2nS" erev="50mV" tauRise="1ms" tauDecay="4ms"/><gapJunction id="gap" conductance="1nS"/><spikeGenerator id="g" period="4ms"/>`
	cell := strings.Replace(passiveCell(cylinder(0, "", 0, 20, 20, 1), `<channelDensity id="a" ionChannel="ca" condDensity="3S_per_m2" erev="80mV" ion="ca"/>
		<channelDensity id="b" ionChannel="k" condDensity="9S_per_m2" erev="-20mV" ion="k"/>`), "<resistivity",
		`<species id="ca" ion="ca" concentrationModel="pool" initialConcentration="0mM" initialExtConcentration="2mM"/><resistivity`, 1)
	wired := strings.Replace(injected(cell, ""), "<inputList", `<population id="q" component="g" size="1"/>
		<projection id="j" synapse="s"><connectionWD id="0" preCellId="../q[0]" postCellId="../p[0]" weight="2" delay="1ms"/></projection>
		<electricalProjection id="e" presynapticPopulation="p" postsynapticPopulation="p"><electricalConnection id="0" preCell="0" postCell="1" synapse="gap"/></electricalProjection><inputList`, 1)
	model := func(step string) string { return experiment(network+wired, "15ms", step, "p[0]/v", "p[1]/caConc") }
	exact, usual := simulate(t, adaptively(model("15ms"))), simulate(t, implicitly(model("0.01ms")))
	coarse, fine := simulate(t, implicitly(model("0.02ms")), exactGates), simulate(t, implicitly(model("0.01ms")), exactGates)
	for i := range exact {
		within(t, last(usual[i]), last(exact[i]), 3e-3)
		within(t, last(fine[i]), last(exact[i]), 3e-3)
		within(t, (last(coarse[i])-last(exact[i]))/(last(fine[i])-last(exact[i])), 2, 0.05)
	}
}

func exactGates(options *core.SimulateOptions) { options.ExactGates = true }

func TestHowGatesStep(t *testing.T) {
	// The gate opens towards 1 from 0, and the channel carries no current that would move the potential.
	gate := func(tau string, change ...func(*core.SimulateOptions)) []float64 {
		return simulate(t, implicitly(experiment(`<ComponentType name="shut" extends="gate"><Parameter name="tau" dimension="time"/><Dynamics>
			<StateVariable name="q" dimension="none" exposure="q"/><DerivedVariable name="fcond" dimension="none" exposure="fcond" value="q"/>
			<TimeDerivative variable="q" value="(1-q)/tau"/></Dynamics></ComponentType><ionChannelHH id="k" conductance="1pS"><shut id="n" instances="1" tau="`+tau+`"/></ionChannelHH>`+
			injected(passiveCell(cylinder(0, "", 0, 20, 20, 1), `<channelDensity id="a" ionChannel="k" condDensity="1S_per_m2" erev="0mV"/>`), ""),
			"2ms", "1ms", "p[0]/bio/membraneProperties/a/k/n/q")), change...)[0]
	}
	expect(t, gate("2ms"), 0, 0.5, 0.75)
	expect(t, gate("2ms", exactGates), 0, 1-math.Exp(-0.5), 1-math.Exp(-1))
	expect(t, gate("0.2ms"), 0, 1-math.Exp(-5), 1-math.Exp(-10)) // where a linear step would blow up
}
