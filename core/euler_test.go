package core_test

import (
	"math"
	"slices"
	"strings"
	"testing"

	"lemshub/core/internal/lcg"
)

const stateX = `<StateVariable name="x" dimension="none"/>`

func TestTimeIsTheEndOfTheStep(t *testing.T) {
	got := simulate(t, experiment(solo("", stateX+`<DerivedVariable name="twice" dimension="none" value="2*x"/>
		<TimeDerivative variable="x" value="t/SEC/SEC"/>`), "3s", "1s", "x", "twice", "t"))
	expect(t, got[0], 0, 1, 3, 6)
	expect(t, got[1], 0, 0, 2, 6) // a row late
	expect(t, got[2], 0, 1, 2, 3)
}

func TestTimeIsSummed(t *testing.T) {
	got := simulate(t, experiment(solo("", stateX+`<OnCondition test="t .geq. SEC"><StateAssignment variable="x" value="x+1"/></OnCondition>`), "1.2s", "0.1s", "x"))
	expect(t, got[0][10:], 0, 1, 2)
}

func TestDerivedVariablesAreNotSorted(t *testing.T) {
	got := simulate(t, experiment(solo("", `<DerivedVariable name="early" dimension="time" value="late"/>
		<DerivedVariable name="late" dimension="time" value="t"/>`), "2s", "1s", "early"))
	expect(t, got[0], 0, 0, 1)
}

func TestEachRequiringLevelLagsAStep(t *testing.T) {
	got := simulate(t, experiment(`
		<ComponentType name="level"><Requirement name="x" dimension="none"/><Children name="inner" type="level"/>
			<Dynamics><DerivedVariable name="seen" dimension="none" value="x"/></Dynamics></ComponentType>
		<ComponentType name="top"><Constant name="SEC" dimension="time" value="1s"/><Children name="inner" type="level"/>
			<Dynamics>`+stateX+`<TimeDerivative variable="x" value="1/SEC"/></Dynamics></ComponentType>
		<top id="it"><level id="a"><level id="b"/></level></top>`, "3s", "1s", "a/seen", "a/b/seen"))
	expect(t, got[0], 0, 0, 1, 2)
	expect(t, got[1], 0, 0, 0, 1)
}

func TestRegimeChangesArePublishedARowLate(t *testing.T) {
	got := simulate(t, experiment(solo(`<Exposure name="x" dimension="none"/>`, `<StateVariable name="x" dimension="none" exposure="x"/>
		<StateVariable name="y" dimension="none"/>
		<Regime name="rise" initial="true"><TimeDerivative variable="x" value="1/SEC"/><TimeDerivative variable="y" value="x/SEC"/>
			<OnCondition test="x .geq. 2"><Transition regime="rest"/></OnCondition></Regime>
		<Regime name="rest"><OnEntry><StateAssignment variable="x" value="-1"/></OnEntry></Regime>`), "3s", "1s", "x", "y"))
	expect(t, got[0], 0, 0, 1, -1)
	expect(t, got[1], 0, 1, 3, 3) // sees x already updated
}

func TestOnStartIsRepeatedByDepth(t *testing.T) {
	got := simulate(t, experiment(`
		<ComponentType name="tally" extends="baseCell"><Dynamics>`+stateX+`<OnStart><StateAssignment variable="x" value="x+1"/></OnStart></Dynamics></ComponentType>
		<tally id="c"/><network id="it"><population id="p" component="c" size="2"/>
		<population id="q" component="c" type="populationList"><instance id="7"/></population></network>`, "0s", "1s", "p[1]/x", "q/7/c/x", "q[7]/x", "p/1/c/x"))
	expect(t, slices.Concat(got...), 24, 48, 48, 24)
}

func TestRandomStreamFollowsTheInstanceTree(t *testing.T) {
	got := simulate(t, experiment(`
		<spikeGeneratorPoisson id="g" averageRate="1Hz"/><expOneSynapse id="s" gbase="1nS" erev="0mV" tauDecay="1ms"/>
		<poissonFiringSynapse id="in" averageRate="1Hz" synapse="s" spikeTarget="./s"/>
		<iafCell id="c" C="1pF" thresh="0mV" reset="0mV" leakConductance="1nS" leakReversal="-1mV"/>
		<network id="it"><population id="a" component="g" size="2"/>
		<population id="b" component="g" type="populationList"><instance id="0"/></population>
		<population id="cells" component="c" size="1"/><explicitInput target="cells[0]" input="in" destination="synapses"/></network>`,
		"0s", "1s", "a[0]/isi", "a[1]/isi", "b/0/g/isi", "cells[0]/in/isi"))
	var want []float64
	for stream := lcg.New(1234); stream.Draws < 144; {
		if u := stream.Next(); slices.Contains([]int{90, 96, 120, 144}, stream.Draws) {
			want = append(want, -math.Log(u))
		}
	}
	expect(t, slices.Concat(got...), want...)
}

const pingTypes = `
	<ComponentType name="pinger" extends="baseCell"><Parameter name="at" dimension="time"/><Constant name="SEC" dimension="time" value="1s"/>
		<EventPort name="out" direction="out"/><EventPort name="in" direction="in"/>
		<Dynamics><StateVariable name="heard" dimension="none"/><StateVariable name="sum" dimension="none"/>
			<TimeDerivative variable="sum" value="heard/SEC"/>
			<OnEvent port="in"><StateAssignment variable="heard" value="heard+1"/>RELAY</OnEvent>
			<OnCondition test="t .eq. at"><EventOut port="out"/></OnCondition></Dynamics></ComponentType>
	<ComponentType name="wire" extends="explicitConnection"><Parameter name="lag" dimension="time"/>
		<Structure><With instance="from" as="a"/><With instance="to" as="b"/><EventConnection from="a" to="b" delay="lag"/></Structure></ComponentType>
	<pinger id="c" at="1s"/>`

func pings(relay, wires string, paths ...string) string {
	return experiment(strings.Replace(pingTypes, "RELAY", relay, 1)+`<network id="it"><population id="p" component="c" size="6"/>`+wires+`</network>`, "4s", "1s", paths...)
}

func TestEventsWithoutDelayReachLaterCellsInTheSameStep(t *testing.T) {
	got := simulate(t, pings("", `<wire from="p[2]" to="p[0]" lag="0s"/><wire from="p[2]" to="p[4]" lag="0s"/><wire from="p[2]" to="p[5]" lag="1.5s"/>`,
		"p[0]/sum", "p[4]/sum", "p[5]/sum"))
	expect(t, got[0], 0, 0, 1, 2, 3)
	expect(t, got[1], 0, 1, 2, 3, 4)
	expect(t, got[2], 0, 0, 0, 1, 2)
}

func TestDelayedEventsCanBeRelayed(t *testing.T) {
	got := simulate(t, pings(`<EventOut port="out"/>`, `<wire from="p[0]" to="p[0]" lag="1s"/>`, "p[0]/heard"))
	expect(t, got[0], 0, 0, 1, 2, 3)
}

func TestEndlessEventsAreStopped(t *testing.T) {
	err := simulateIn(t, t.TempDir(), pings(`<EventOut port="out"/>`, `<wire from="p[0]" to="p[1]" lag="0s"/><wire from="p[1]" to="p[0]" lag="0s"/>`))
	if err == nil || !strings.Contains(err.Error(), "at t = 1 s, events without delay go round in a circle") {
		t.Errorf("got %v", err)
	}
}

func TestKineticSchemeIsExact(t *testing.T) {
	for _, step := range []string{"0.01s", "1s"} { // a small and a large multiple of the time constant
		got := simulate(t, experiment(`
			<ComponentType name="hop" extends="KSTransition"><Parameter name="up" dimension="per_time"/><Parameter name="down" dimension="per_time"/>
				<Dynamics><DerivedVariable name="rf" dimension="per_time" exposure="rf" value="up"/><DerivedVariable name="rr" dimension="per_time" exposure="rr" value="down"/></Dynamics></ComponentType>
			<gateKS id="it" instances="1"><closedState id="c"/><openState id="o"/><hop from="c" to="o" up="3per_s" down="1per_s"/></gateKS>`, "2s", step, "o/occupancy"))[0]
		elapsed := 2 - 2/float64(len(got)-1) // occupancies are a row late
		expect(t, []float64{got[1], got[len(got)-1]}, 0, 0.75*(1-math.Exp(-4*elapsed)))
	}
}

func TestSimultaneousKeepsTimeAndConditions(t *testing.T) {
	model := experiment(solo("", stateX+`<TimeDerivative variable="x" value="3*(t/SEC)^2/SEC"/>
		<OnCondition test="x .gt. 20"><StateAssignment variable="x" value="0"/></OnCondition>`), "3s", "1s", "x")
	expect(t, simulate(t, strings.Replace(model, "<Dynamics>", `<Dynamics simultaneous="true">`, 1))[0], 0, 1, 8, 0)
}

func TestExposureUnderAnotherName(t *testing.T) {
	got := simulate(t, experiment(solo(`<Exposure name="shown" dimension="time"/>`,
		`<DerivedVariable name="inner" dimension="time" exposure="shown" value="t"/>`), "1s", "1s", "shown", "inner"))
	expect(t, slices.Concat(got...), 0, 1, 0, 1)
}

func TestTransitionOutsideARegime(t *testing.T) {
	got := simulate(t, experiment(solo("", stateX+`<OnCondition test="t .eq. 2*SEC"><Transition regime="on"/></OnCondition>
		<Regime name="off" initial="true"/><Regime name="on"><TimeDerivative variable="x" value="1/SEC"/></Regime>`), "3s", "1s", "x"))
	expect(t, got[0], 0, 0, 1, 2)
}

func TestACellsSpikesDoNotTriggerItsTimedInput(t *testing.T) {
	got := simulate(t, experiment(`<expOneSynapse id="s" gbase="1nS" erev="0mV" tauDecay="1s"/>
		<timedSynapticInput id="in" synapse="s" spikeTarget="./s"><spike id="0" time="9s"/></timedSynapticInput>
		<iafCell id="c" C="1pF" thresh="-2mV" reset="-1mV" leakConductance="0nS" leakReversal="-1mV"/>
		<network id="it"><population id="p" component="c" size="1"/><explicitInput target="p[0]" input="in" destination="synapses"/></network>`,
		"3ms", "1ms", "p[0]/in/s/g"))
	expect(t, got[0], 0, 0, 0, 0)
}

func TestPredicatesSelectAmongAttachments(t *testing.T) {
	got := simulate(t, experiment(`
		<ComponentType name="tap" extends="basePointCurrent"><Parameter name="i" dimension="current"/><Text name="ion"/></ComponentType>
		<ComponentType name="sink" extends="baseCell"><Attachments name="taps" type="tap"/>
			<Dynamics><DerivedVariable name="ca" dimension="current" select="taps[ion='ca']/i" reduce="add"/></Dynamics></ComponentType>
		<tap id="a" i="1A" ion="ca"/><tap id="b" i="10A" ion="k"/><sink id="c"/>
		<network id="it"><population id="p" component="c" size="2"/><explicitInput target="p[1]" input="a"/>
		<explicitInput target="p[1]" input="b"/><explicitInput target="p[0]" input="a"/><explicitInput target="p[1]" input="a"/></network>`, "0s", "1s", "p[0]/ca", "p[1]/ca"))
	expect(t, slices.Concat(got...), 1, 2)
}

func TestInfinityOnPurposeIsAValue(t *testing.T) {
	got := simulate(t, experiment(solo("", stateX+`<StateVariable name="y" dimension="none"/>
		<TimeDerivative variable="x" value="1/SEC"/><TimeDerivative variable="y" value="exp(1000+y)/SEC"/>
		<OnStart><StateAssignment variable="x" value="1/0"/></OnStart>
		<OnCondition test="y .gt. 1"><StateAssignment variable="y" value="-2"/></OnCondition>`), "1s", "1s", "x", "y"))
	expect(t, got[0], math.Inf(1), math.Inf(1))
	expect(t, got[1], 0, -2) // the overflow is reset within the step
}
