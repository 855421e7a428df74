package importers

import (
	"encoding/binary"
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"
)

// spineCell is a network of one cell, which has these dynamics and starts in the regime r.
func spineCell(dynamics ...string) files {
	return files{
		"cell.xml": inline(`<SpineML><ComponentClass name="a cell"><Dynamics initial_regime="r">` + strings.Join(dynamics, "\n") + `</Dynamics>
<Parameter name="tau" dimension="s"/></ComponentClass></SpineML>`),
		"net.xml": `<SpineML><Population><Neuron name="cell" size="1" url="cell.xml"><Property name="tau" dimension="s"><FixedValue value="5"/></Property></Neuron></Population></SpineML>`,
	}
}

func TestSpineMLMeaning(t *testing.T) {
	for _, c := range []struct {
		name     string
		dynamics []string
		record   string
		want     []float64 // after 10 ms
	}{
		{"time is in ms, whatever the labels say", []string{states("x"), alias("now", "t"), regime("r", derivative("x", "1/tau"))}, "x now", []float64{2, 10}},
		{"a trigger holds by level", []string{states("n"), regime("r", on("t > 5.005", "r", "n := n + 1"))}, "n", []float64{500}},
		{"a number is a trigger, and dt is the step", []string{states("n"), regime("r", on("1", "r", "n := n + dt"))}, "n", []float64{10}},
		{"assignments run in order, and aliases follow them", []string{states("a b c"), alias("twice", "2*b"),
			regime("r", on("a < 1", "r", "a := a = 3", "b := a + 1", "c := twice"))}, "a b c", []float64{3, 4, 8}},
		{"the named regime is the first", []string{states("x"), regime("other", derivative("x", "1")), regime("r", on("t > 6.005", "other"))}, "x", []float64{3.99}},
		{"a trigger sees an alias of this step", []string{states("x"), alias("over", "x - 2.005"),
			regime("r", derivative("x", "1"), on("over > 0", "done")), regime("done")}, "x", []float64{2.01}},
	} {
		t.Run(c.name, func(t *testing.T) {
			result := spineCell(c.dynamics...).mustImport(t, "net.xml", columns(10, c.record))
			if expectNear(t, c.record, runImport(t, result, "").last(), 1e-9, c.want...); len(result.Extensions) > 0 {
				t.Errorf("it uses %v", result.Extensions)
			}
		})
	}
}

// A clamp is held, and not an event, even if the cell starts beyond its bound.
func TestSpineMLClamp(t *testing.T) {
	result := spineCell(states("x"), regime("r", derivative("x", "t - 5"), on("x < 0.2", "r", "x := 0.2"))).mustImport(t, "net.xml", columns(10, "x"))
	o := runImport(t, result, "adaptive")
	expectNear(t, "x", []float64{o.at(4)[0], o.last()[0]}, 1e-6, 0.2, 12.7)
}

func packed(t testing.TB, values ...any) string {
	var data []byte
	for _, value := range values {
		if index, isIndex := value.(int); isIndex {
			value = int32(index)
		}
		var err error
		if data, err = binary.Append(data, binary.LittleEndian, value); err != nil {
			t.Fatal(err)
		}
	}
	return string(data)
}

const (
	spineRule   = `<AllToAllConnection><Delay dimension="ms"><FixedValue value="3"/></Delay></AllToAllConnection>`
	spineWeight = `<FixedValue value="2"/>`
	spineInput  = `<TimeVaryingInput name="volley" target="spike source" port="spike"><TimePointValue time="1"/></TimeVaryingInput>`
	spineEnd    = "</LL:SpineML>"
)

func spineProject(t testing.TB) files {
	project := fixture(t, "spineml")
	project["pairs.bin"] = packed(t, 0, 1, 1, 1)
	project["delayed.bin"] = packed(t, 0, 0, float32(1), 1, 1, float32(100))
	project["values.bin"] = packed(t, 3, 8.0, 0, 4.0)
	return project
}

func change(content string) []string { return []string{"</Model>", content + "</Model>"} }

func configure(target, name, value string) []string {
	return change(fmt.Sprintf(`<Configuration target=%q><UL:Property name=%q>%s</UL:Property></Configuration>`, target, name, value))
}

// follower is a group of two buckets, which fill at the level of their sources.
func follower(source, port, connectivity string) []string {
	return []string{spineEnd, fmt.Sprintf(`<LL:Group name="followers" size="2" url="parts/bucket.xml"><Property name="gain"><FixedValue value="1"/></Property>
<LL:Input src=%q src_port=%q dst_port="inflow">%s</LL:Input></LL:Group>`, source, port, connectivity) + spineEnd}
}

func TestSpineMLProjects(t *testing.T) {
	logFollowers := []string{`target="buckets" port="level"`, `target="followers" port="level"`}
	fullFirst := append(configure("buckets", "level", `<UL:ValueList><UL:Value index="0" value="1"/></UL:ValueList>`), spineInput, "")
	current := func(input string) []string {
		return []string{spineInput, strings.ReplaceAll(input, "@", `name="in" target="buckets" port="inflow"`)}
	}
	manySources := []string{`size="2"`, `size="2000"`}
	for _, c := range []struct {
		name                string
		network, experiment []string
		want                []float64 // after 20 ms
		tolerance           float64
	}{
		{"all to all", nil, nil, []float64{2, 2}, 0},
		{"one to one", []string{spineRule, "<OneToOneConnection/>"}, nil, []float64{1, 1}, 0},
		{"by probability", append([]string{spineRule, `<FixedProbabilityConnection probability="0.1" seed="5"/>`}, manySources...), nil, []float64{200, 200}, 54},
		{"a list with delays", []string{spineRule, `<ConnectionList><Delay><FixedValue value="50"/></Delay>
<Connection src_neuron="0" dst_neuron="1" delay="2"/><Connection src_neuron="1" dst_neuron="0"/></ConnectionList>`}, nil, []float64{0, 1}, 0},
		{"a binary list", []string{spineRule, `<ConnectionList><BinaryFile file_name="pairs.bin" num_connections="2" explicit_delay_flag="0"/></ConnectionList>`}, nil, []float64{0, 2}, 0},
		{"a binary list with delays", []string{spineRule, `<ConnectionList><BinaryFile file_name="delayed.bin" num_connections="2" explicit_delay_flag="1"/></ConnectionList>`}, nil, []float64{1, 0}, 0},
		{"binary values, source by source", []string{spineWeight, `<ValueList><BinaryFile file_name="values.bin" num_elements="2"/></ValueList>`}, nil, []float64{2, 4}, 0},
		{"uniform weights", append([]string{spineWeight, `<UniformDistribution minimum="2" maximum="6" seed="1"/>`}, manySources...), nil, []float64{4000, 4000}, 110},
		{"normal weights", append([]string{spineWeight, `<NormalDistribution mean="4" variance="1"/>`}, manySources...), nil, []float64{4000, 4000}, 90},
		{"Poisson weights", append([]string{spineWeight, `<PoissonDistribution mean="4"/>`}, manySources...), nil, []float64{4000, 4000}, 180},
		{"a changed property", nil, configure("weights", "w", `<UL:FixedValue value="6"/>`), []float64{6, 6}, 0},
		{"a property changed in one cell", nil, configure("buckets", "gain", `<UL:ValueList><UL:Value index="1" value="5"/></UL:ValueList>`), []float64{2, 10}, 0},
		{"a lesion", nil, change(`<Lesion src_population="spike source" dst_population="buckets"/>`), []float64{0, 0}, 0},
		{"a changed delay", nil, change(`<ProjectionDelayChange src="spike source" dst="buckets" synapse="0"><UL:Delay><UL:FixedValue value="30"/></UL:Delay></ProjectionDelayChange>`), []float64{0, 0}, 0},

		{"a generic input", follower("buckets", "level", ""), slices.Concat(logFollowers, fullFirst), []float64{20, 0}, 0.03},
		{"a listed one", follower("buckets", "level", `<ConnectionList><Connection src_neuron="0" dst_neuron="1"/></ConnectionList>`), slices.Concat(logFollowers, fullFirst), []float64{0, 20}, 0.03},
		{"a delayed one", follower("buckets", "level", `<OneToOneConnection><Delay><FixedValue value="0.5"/></Delay></OneToOneConnection>`),
			slices.Concat(logFollowers, []string{spineInput, `<ConstantInput name="in" target="buckets" port="inflow" value="1"/>`}), []float64{19.5 * 19.5 / 2, 19.5 * 19.5 / 2}, 0.4},
		{"one delayed by many steps", follower("buckets", "level", `<OneToOneConnection><Delay><FixedValue value="10"/></Delay></OneToOneConnection>`),
			slices.Concat(logFollowers, []string{spineInput, `<ConstantInput name="in" target="buckets" port="inflow" value="1"/>`}), []float64{50, 50}, 0.3},
		{"one from a post-synapse", follower("pulses", "flow", "<AllToAllConnection/>"), logFollowers, []float64{4, 4}, 0.1},
		{"a lesioned one", follower("buckets", "level", ""),
			slices.Concat(logFollowers, change(`<GenericInputLesion src="buckets" dst="followers" src_port="level" dst_port="inflow"/>`)), []float64{0, 0}, 0},

		{"a constant input in a window", nil, current(`<ConstantInput @ value="2" target_indices="1" start_time="5" duration="4"/>`), []float64{0, 8}, 0.021},
		{"a constant array", nil, current(`<ConstantArrayInput @ array_size="2" array_value="1, -2"/>`), []float64{20, -40}, 0},
		{"steps", nil, current(`<TimeVaryingInput @><TimePointValue time="10" value="1"/><TimePointValue time="2" value="3"/></TimeVaryingInput>`), []float64{34, 34}, 0.051},
		{"an array of steps", nil, current(`<TimeVaryingArrayInput @><TimePointArrayValue index="1" array_time="0,5,6" array_value="1,0,2"/>
<TimePointArrayValue index="0" array_time="15" array_value="1"/></TimeVaryingArrayInput>`), []float64{5, 33}, 0.031},
		{"impulses", nil, []string{spineInput, `<TimeVaryingInput name="in" target="pulses" port="kick" target_indices="0"><TimePointValue time="1" value="6"/></TimeVaryingInput>`}, []float64{3, 0}, 0},
	} {
		t.Run(c.name, func(t *testing.T) {
			result := spineProject(t).edit(t, "net.xml", c.network...).edit(t, "experiment.xml", c.experiment...).mustImport(t, "buckets.proj", Options{})
			expectNear(t, "levels", runImport(t, result, "").last(), max(c.tolerance, 1e-6), c.want...)
		})
	}
}

func TestSpineMLSpikeInputs(t *testing.T) {
	run := func(input string) *outcome {
		input = strings.ReplaceAll(input, "@", `name="in" target="spike source" port="spike_in"`)
		return runImport(t, spineProject(t).edit(t, "experiment.xml", spineInput, input).mustImport(t, "experiment.xml", Options{}), "")
	}
	o := run(`<TimeVaryingArrayInput @><TimePointArrayValue index="1" array_time="7,2,2"/><TimePointArrayValue index="0" array_time="4"/></TimeVaryingArrayInput>`)
	expectNear(t, "listed times", append(o.spikes(0), o.spikes(1)...), 0.011, 4, 2, 2, 7)
	expectNear(t, "before the delay is over", o.at(4.9), 0, 0, 0)
	o = run(`<TimeVaryingInput @ rate_based_input="regular"><TimePointValue time="1" value="400"/><TimePointValue time="7" value="0"/><TimePointValue time="10" value="250"/></TimeVaryingInput>`)
	expectNear(t, "regular rates", o.spikes(1), 0.011, 3.5, 6, 14, 18)
	o = run(`<ConstantInput @ rate_based_distribution="poisson" value="200000"/>`)
	expectNear(t, "Poisson counts", []float64{float64(len(o.spikes(0))), float64(len(o.spikes(1)))}, 260, 4000, 4000)
	if slices.Equal(o.spikes(0), o.spikes(1)) {
		t.Error("two cells have the same Poisson train")
	}
}

// The weight doubles with each spike and goes out by way of an alias; the post-synapse also reads its cell's level.
func TestSpineMLSynapsesWithState(t *testing.T) {
	project := spineProject(t).
		edit(t, "parts/weight.xml", `<ImpulseOut port="w"/>`, inline(actions("w := 2*w"))+`<ImpulseOut port="half"/>`, `<ImpulseSendPort name="w"/>`, `<ImpulseSendPort name="half"/>`,
			`<Parameter name="w" dimension="nA"/>`, "", "</Dynamics>", `<StateVariable name="w"/>`+inline(alias("half", "w/2"))+"</Dynamics>").
		edit(t, "parts/pulse.xml", "<Parameter", `<AnalogReceivePort name="level"/><Parameter`, "</Dynamics>", inline(alias("seen", "level + 100*kick"))+"</Dynamics>").
		edit(t, "net.xml", `input_src_port="w"`, `input_src_port="half"`, "</LL:PostSynapse>", `<LL:Input src="buckets" src_port="level" dst_port="level"/></LL:PostSynapse>`).
		edit(t, "experiment.xml", `<TimePointValue time="1"/>`, `<TimePointValue time="1"/><TimePointValue time="2"/>`)
	o := runImport(t, project.mustImport(t, "buckets.proj", Options{Record: []string{"buckets[1]/level", "weights[3]/w", "pulses/seen"}}), "")
	expectNear(t, "level, weight, and the level with the last impulse", o.last(), 1e-6, 6, 8, 406)
}

// Each connection carries w times its source's level, less its target's, which comes back by the feedback ports.
func TestSpineMLAnalogueSynapses(t *testing.T) {
	part := func(dynamics, ports string) string {
		return inline(`<SpineML><ComponentClass name="part"><Dynamics initial_regime="r"><Regime name="r"/>` + dynamics + `</Dynamics>` + ports + `<AnalogSendPort name="out"/></ComponentClass></SpineML>`)
	}
	project := spineProject(t)
	project["update.xml"] = part(alias("out", "w*pre - post"), `<Parameter name="w"/><AnalogReceivePort name="pre"/><AnalogReceivePort name="post"/>`)
	project["sum.xml"] = part(alias("out", "in"), `<AnalogReducePort name="in" reduce_op="+"/>`)
	project["high.xml"] = `<SpineML xmlns="http://www.shef.ac.uk/SpineMLNetworkLayer">
<Population><Neuron name="full" size="2" url="parts/bucket.xml"><Property name="gain"><FixedValue value="0"/></Property>
<Property name="level"><ValueList><Value index="0" value="1"/><Value index="1" value="3"/></ValueList></Property></Neuron>
<Projection dst_population="empty"><Synapse><AllToAllConnection/>
<WeightUpdate name="u" url="update.xml" input_src_port="level" input_dst_port="pre" feedback_src_port="level" feedback_dst_port="post"><Property name="w"><FixedValue value="5"/></Property></WeightUpdate>
<PostSynapse name="s" url="sum.xml" input_src_port="out" input_dst_port="in" output_src_port="out" output_dst_port="inflow"/></Synapse></Projection></Population>
<Population><Neuron name="empty" size="3" url="parts/bucket.xml"><Property name="gain"><FixedValue value="0.1"/></Property></Neuron></Population></SpineML>`
	o := runImport(t, project.mustImport(t, "high.xml", columns(5, "empty[2]/level")), "adaptive")
	expectNear(t, "the level", o.last(), 1e-6, 10*(1-math.Exp(-1)))
}

func TestSpineMLFromEachKindOfFile(t *testing.T) {
	project := spineProject(t)
	for name, runs := range map[string]bool{"buckets.proj": true, "experiment.xml": true, "net.xml": false, "parts/pulse.xml": false} {
		model, err := project.mustImport(t, name, Options{DefaultDuration: map[bool]string{true: "1"}[runs]}).Load()
		if err != nil || (model.Target != nil) != runs {
			t.Fatalf("%s: %v, %v", name, model, err)
		}
		if runs {
			expectNear(t, name, []float64{runModel(t, model, "").sys.Experiment.Length}, 0, 0.02)
		}
	}
	o := runImport(t, project.mustImport(t, "buckets.proj", Options{Duration: "4.5", Step: "0.001"}), "")
	expectNear(t, "a shorter run", o.last(), 0.01, 2*(1-math.Exp(-1)), 2*(1-math.Exp(-1)))
}
