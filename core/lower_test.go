package core_test

import (
	"fmt"
	"maps"
	"slices"
	"strings"
	"testing"

	"lemshub/core/system"
)

const smallNetwork = `<iafCell id="c" C="1pF" thresh="0mV" reset="-1mV" leakConductance="1nS" leakReversal="-1mV"/>
<expOneSynapse id="s" gbase="1nS" erev="0mV" tauDecay="1ms"/>
<network id="it"><population id="p" component="c" size="3"/>
<projection id="proj" presynapticPopulation="p" postsynapticPopulation="p" synapse="s">
<connectionWD id="4" preCellId="../p[0]" postCellId="../p[2]" weight="2" delay="1ms"/>
<connectionWD id="5" preCellId="../p[2]" postCellId="../p[1]" weight="3" delay="2ms"/>
</projection></network>`

func TestConnectionsBecomeArraysInOrderOfTheirHosts(t *testing.T) {
	sys, err := lower(t, t.TempDir(), experiment(smallNetwork, "1ms", "1ms", "p[2]/synapses:s:0/weight"))
	if err != nil {
		t.Fatal(err)
	}
	synapses, projection, probe := sys.Populations[2], sys.Projections[0], sys.Experiment.DataFiles[0].Columns[0]
	got := slices.Concat(synapses.HostIndex, synapses.IDs, projection.From, projection.To)
	if want := []int32{1, 2, 5, 4, 0, 2, 1, 0}; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
	expect(t, slices.Concat(synapses.Properties[probe.Var], projection.Delays), 3, 2, 0.001, 0.002)
	if path := synapses.Path(probe.Index, probe.Var); path != probe.Path {
		t.Errorf("the probe is at %s", path)
	}
	var features []system.Feature
	for _, use := range sys.Features {
		features = append(features, use.Feature)
	}
	if want := []system.Feature{system.Populations, system.Events, system.Attachments, system.EventConnections, system.Delays}; !slices.Equal(features, want) {
		t.Errorf("the features are %q", features)
	}
}

func TestFaultsOfLowering(t *testing.T) {
	network := func(old, replacement string) string {
		return experiment(strings.Replace(smallNetwork, old, replacement, 1), "1ms", "1ms")
	}
	holder := func(child, select_ string) string {
		return experiment(`<ComponentType name="inner">`+child+`</ComponentType>`+"\n"+`<ComponentType name="outer"><Child name="a" type="inner"/><Children name="bs" type="inner"/>
<Dynamics><DerivedVariable name="x" dimension="time" select="`+select_+`"/></Dynamics></ComponentType><outer id="it"><a/><inner/><inner/></outer>`, "1ms", "1ms")
	}
	const timeK = `<Constant name="k" dimension="time" value="1s"/>`
	for model, want := range map[string]string{
		`<Lems/>`:                              "1:1: the model has no simulation",
		experiment(smallNetwork, "1ms", "0ms"): "9:41: the step is not a positive time",
		experiment(smallNetwork, "1ms", "1ms", "p[3]/v"):   `selects nothing: population "p" has no member [3]`,
		experiment(smallNetwork, "1ms", "1ms", "p[0]/V"):   `did you mean "v"?`,
		experiment(smallNetwork, "1ms", "1ms", "p[0]/s/g"): `iafCell "c" has no s`,
		network("../p[1]", "../q[1]"):                      `7:54: the path "../q[1]" selects nothing`,
		network(`size="3"`, `size="-3"`):                   "not a number of instances",
		network(`<iafCell id="c" C="1pF" thresh="0mV" reset="-1mV" leakConductance="1nS"`, `<iafTauCell id="c" tau="1s" thresh="0mV" reset="-1mV"`): "has no Attachments",
		holder(timeK, "a/z"):     `4:11: the path "a/z" of x selects nothing`,
		holder(timeK, "b/k"):     `outer "it" has no b`,
		holder(timeK, "bs[*]/k"): "can select several values",
		holder(`<Constant name="k" dimension="voltage" value="1V"/>`, "a/k"):                     "is time, but it takes its value from k of this inner, which is voltage",
		experiment(`<q10ExpTemp id="it" q10Factor="3" experimentalTemp="6degC"/>`, "1ms", "1ms"): "2:1: q10ExpTemp \"it\" requires temperature",
	} {
		if _, err := lower(t, t.TempDir(), model); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v\nwant %s", err, want)
		}
	}
}

func TestARequirementThatNothingUsesNeedNotBeMet(t *testing.T) {
	expect(t, simulate(t, experiment(`<q10Fixed id="it" fixedQ10="3"/>`, "0s", "1s", "q10"))[0], 3)
}

func TestConditionsAreSorted(t *testing.T) {
	const event, held, counting = system.Event, system.Held, system.StepDependent
	user := func(dynamics string) string {
		return solo(`<EventPort name="out" direction="out"/>`, stateX+`<StateVariable name="y" dimension="none"/>`+dynamics)
	}
	when := func(test string, actions ...string) string {
		block := `<OnCondition test="` + test + `">`
		for _, action := range actions {
			if variable, value, ok := strings.Cut(action, "="); ok {
				block += `<StateAssignment variable="` + variable + `" value="` + value + `"/>`
			} else {
				block += `<EventOut port="out"/>`
			}
		}
		return block + `</OnCondition>`
	}
	const rising = `<TimeDerivative variable="x" value="1/SEC"/>`
	for definition, want := range map[string][]system.ConditionKind{
		`<pulseGenerator id="it" delay="1ms" duration="1ms" amplitude="1nA"/>`:                       {event, event, event},
		`<sineGenerator id="it" delay="1ms" duration="1ms" amplitude="1nA" phase="0" period="1ms"/>`: {event, held, event},
		`<spikeGenerator id="it" period="1ms"/>`:                                                     {event},
		`<spikeGeneratorPoisson id="it" averageRate="10Hz"/>`:                                        {event},
		`<spikeGeneratorRandom id="it" minISI="1ms" maxISI="2ms"/>`:                                  {event},
		`<iafTauCell id="it" tau="1ms" thresh="-50mV" reset="-60mV" leakReversal="-70mV"/>`:          {event},
		`<iafTauCell id="it" tau="1ms" thresh="-50mV" reset="-40mV" leakReversal="-70mV"/>`:          {counting},
		`<pointCellCondBased id="it" C="1pF" v0="-60mV" thresh="0mV"/>`:                              {event, event},
		user(when("t .gt. SEC", "x=x+1")):                                                            {counting},
		user(when("t .gt. SEC .and. x .lt. 10", "x=x+1")):                                            {counting},
		user(when("t .gt. SEC .and. x .lt. 1", "x=x+1")):                                             {event},
		user(when("t .gt. SEC", "send")):                                                             {}, // nothing listens
		user(when("t .gt. SEC", "x=1", "send")):                                                      {counting},
		user(when("t .gt. SEC", "x=random(1)")):                                                      {counting},
		user(rising + when("t .gt. SEC", "x=0")):                                                     {held},
		user(rising + when("x .gt. 1", "x=1")):                                                       {held},
		user(rising + when("x .gt. 1+y", "x=0", "y=y+1", "send")):                                    {event},
		user(when("t .gt. SEC", "x=1") + when("t .gt. 2*SEC .and. t .lt. 3*SEC", "x=2")):             {held, held},
	} {
		sys, err := lower(t, t.TempDir(), experiment(definition, "1ms", "1ms"))
		if err != nil {
			t.Fatal(err)
		}
		var got []system.ConditionKind
		for _, c := range sys.Populations[0].Unit.Scopes[0].Conditions {
			got = append(got, c.Kind)
		}
		if !slices.Equal(got, want) {
			t.Errorf("got %v, want %v, for %s", got, want, definition)
		}
	}
}

const echoingCave = `
		<ComponentType name="echo"><Requirement name="x" dimension="none"/><Dynamics><DerivedVariable name="y" dimension="none" value="x/2+1"/></Dynamics></ComponentType>
		<ComponentType name="cave"><Child name="e" type="echo"/><Dynamics><DerivedVariable name="x" dimension="none" select="e/y"/></Dynamics></ComponentType>
		<cave id="it"><e/></cave>`

func TestALoopAcrossComponentsIsAFeature(t *testing.T) {
	sys, err := lower(t, t.TempDir(), experiment(echoingCave, "1ms", "1ms"))
	if err != nil {
		t.Fatal(err)
	}
	if _, used := sys.Uses(system.AlgebraicLoop); !used {
		t.Error("the loop was not found")
	}
}

// A long list takes a shorter way than single elements do, for the rows that are like its first.
func TestLongListsConnectAsSingleElementsDo(t *testing.T) {
	var results [2]string
	for k, closing := range []string{"/>", "><notes>x</notes></connectionWD>"} {
		var rows strings.Builder
		for i := range 40 {
			pre, post := fmt.Sprintf("../plain[%d]", i%7), fmt.Sprintf("../listed/%d/cell", []int{5, 1, 0}[i%3])
			if i%9 == 4 {
				pre, post = post, fmt.Sprintf("../plain/%d/cell", i%5)
			}
			fmt.Fprintf(&rows, `<connectionWD id="%d" preCellId="%s" postCellId="%s" weight="%d" delay="%dms"%s`, 2*i, pre, post, i, i%4, closing)
		}
		sys, err := lower(t, t.TempDir(), experiment(`<expOneSynapse id="syn" gbase="1nS" erev="0mV" tauDecay="3ms"/>
<iafCell id="cell" leakReversal="-60mV" thresh="0mV" reset="-60mV" C="100pF" leakConductance="5nS"/>
<network id="it"><population id="plain" component="cell" size="7"/>
<population id="listed" type="populationList" component="cell"><instance id="5"/><instance id="1"/><instance id="0"/></population>
<projection id="p" presynapticPopulation="plain" postsynapticPopulation="listed" synapse="syn">`+rows.String()+`</projection></network>`, "1ms", "1ms"))
		if err != nil {
			t.Fatal(err)
		}
		for _, p := range sys.Projections {
			results[k] += fmt.Sprintln(p.From, p.To, p.Delays, p.Target.HostIndex, p.Target.IDs, p.Target.Serial, slices.Collect(maps.Values(p.Target.Properties)))
		}
	}
	if results[0] != results[1] || strings.Count(results[0], "\n") != 2 {
		t.Errorf("the list gives\n%ssingle elements give\n%s", results[0], results[1])
	}
}

func TestNeuroMLsElementsOfLayoutAreSkipped(t *testing.T) {
	laidOut := strings.Replace(smallNetwork, `<population id="p" component="c" size="3"/>`, `<space id="s"><structure xSpacing="1"/></space><extracellularProperties id="e"/>
		<population id="p" component="c" size="3"><layout space="s"><grid xSize="3"/></layout></population><cellSet id="all" select="p"/>`, 1)
	expect(t, simulate(t, experiment(laidOut, "1ms", "1ms", "p[2]/v"))[0], -0.001, -0.001)
	expectFault(t, experiment(strings.Replace(laidOut, `size="3"`, `type="populationList" size="3"`, 1), "1ms", "1ms"), `unknown type "layout"`)
}
