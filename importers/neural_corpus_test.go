package importers

import (
	"fmt"
	"math"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"lemshub/conformance/testenv"
	"lemshub/core"
)

// Every file imports and loads, and runs for a moment if it has anything to run.
func TestNeuralCorpus(t *testing.T) {
	corpus, runs := testenv.Corpus(t), 0
	var paths []string
	for _, pattern := range []string{"nineml/catalog/*/*.xml", "nineml/catalog/*/*/*.xml", "spineml/*/*.xml", "spineml/*/*.proj"} {
		found, _ := filepath.Glob(filepath.Join(corpus, pattern))
		paths = append(paths, found...)
	}
	for _, path := range paths {
		data, _ := os.ReadFile(path)
		if _, known := Detect(data); !known || strings.Contains(string(data), "<LayoutClass") {
			continue // SpineCreator's drawings
		}
		t.Run(path[len(corpus):], func(t *testing.T) {
			result, err := Import(path, Options{Duration: "2ms"})
			if err != nil {
				t.Fatal(err)
			}
			model, err := result.Load()
			if err != nil || len(model.Warnings) > 0 {
				t.Fatal(err, model.Warnings)
			}
			if model.Target == nil {
				return
			}
			if runs++; testing.Short() && (strings.Contains(path, "Brunel") || len(data) > 1e6) {
				return
			}
			if o := runModel(t, model, ""); len(o.last()) == 0 || slices.ContainsFunc(o.last(), math.IsNaN) {
				t.Errorf("the last row is %v", o.last())
			}
		})
	}
	if runs != 28 {
		t.Errorf("%d files have something to run", runs)
	}
}

// In the rate-coded basal ganglia the strongest input is selected: its channel of the output nucleus falls silent.
func TestBasalGangliaSelects(t *testing.T) {
	result, err := Import(filepath.Join(testenv.Corpus(t), "spineml/Basal Ganglia Rate Coded/experiment0.xml"), Options{Duration: "3s", Record: []string{"GPi[*]/out"}})
	if err != nil {
		t.Fatal(err)
	}
	o := runImport(t, result, "")
	if rest, first, second := o.at(990), o.at(1990), o.at(2990); rest[0] != rest[1] || first[1] > rest[1]/2 || first[0] < rest[0] || second[0] > rest[0]/2 || second[1] < rest[1] {
		t.Errorf("at rest %v, with input 1 %v, with a stronger input 0 %v", rest, first, second)
	}
}

// catalogueCell gives a component of the catalogue a steady current, and changes some of its values.
func catalogueCell(t *testing.T, file, name, port string, picoamperes float64, changes string, options Options) *outcome {
	t.Helper()
	changes = regexp.MustCompile(`(Property|Initial) (\w+) (\S+) (\w+)`).ReplaceAllString(changes, `<$1 name="$2" units="$4"><SingleValue>$3</SingleValue></$1>`)
	model := fixture(t, "nineml")
	model["m.9ml"] = fmt.Sprintf(`<NineML xmlns="http://nineml.net/9ML/1.0">
<Population name="cell"><Size>1</Size><Cell><Component name="c"><Prototype url="neuron/%s.xml">%s</Prototype>%s</Component></Cell></Population>
<Projection name="clamp"><Source><Reference>cell</Reference></Source>
<Destination><Reference>cell</Reference><FromResponse sender="level" receiver=%q/></Destination>
<Connectivity><Component name="r"><Definition url="connectionrule/OneToOne.xml">OneToOne</Definition></Component></Connectivity>
<Response><Component name="i"><Definition url="lib/classes.xml">Steady</Definition><Property name="strength" units="pA"><SingleValue>%g</SingleValue></Property></Component></Response>
</Projection>
<Dimension name="i" i="1"/><Unit symbol="pA" dimension="i" power="-12"/><Dimension name="k" k="1"/><Unit symbol="K" dimension="k"/>
<Dimension name="v" m="1" l="2" t="-3" i="-1"/><Unit symbol="mV" dimension="v" power="-3"/><Unit symbol="one" dimension="dimensionless"/>
<Dimension name="r" m="1" l="2" t="-4" i="-1"/><Unit symbol="V_per_s" dimension="r"/><Dimension name="p" m="-1" l="-2" t="3" i="1"/><Unit symbol="per_V" dimension="p"/>
</NineML>`, file, name, changes, port, picoamperes)
	options.IncludeDirs = []string{filepath.Join(testenv.Corpus(t), "nineml", "catalog")}
	return runImport(t, model.mustImport(t, "m.9ml", options), "adaptive")
}

func TestCatalogueFollowsClosedForms(t *testing.T) {
	o := catalogueCell(t, "LeakyIntegrateAndFire", "SampleLeakyIntegrateAndFire", "i_synaptic", 20000, "", columns(80, "spike_output"))
	first, interval := 20*math.Log(100.0/10), 2+20*math.Log(20.0/10)
	expectNear(t, "the leaky cell", o.spikes(0), 1e-5, first, first+interval, first+2*interval)

	o = catalogueCell(t, "LeakyIntegrateAndFire", "PyNNLeakyIntegrateAndFireProperties", "i_synaptic", 500, "Initial v -70 mV", columns(40, "spike_output"))
	first = 10 * math.Log(20.0/5)
	expectNear(t, "PyNN's leaky cell", o.spikes(0), 1e-5, first, 2*first+2)

	// Below Vb and with U = 0, (V - Vt) / (V - Vr) grows as exp(k (Vt - Vr) t / Cm).
	o = catalogueCell(t, "Izhikevich", "SampleIzhikevichFastSpiking", "iSyn", 0, "Initial U 0 pA", columns(2, "V"))
	ratio := 2 * math.Exp(15*2.0/20)
	expectNear(t, "the fast-spiking cell", o.last(), 1e-9, (-0.040+0.055*ratio)/(1-ratio))
}

func TestCatalogueFollowsNeuroML(t *testing.T) {
	gate := func(id string, power int, forward, reverse string) string {
		rate := func(text string) string {
			return fmt.Sprintf(`type="HH%sRate" rate="%sper_ms" midpoint="%smV" scale="%smV"/>`, strings.Fields(text)[0], strings.Fields(text)[1], strings.Fields(text)[2], strings.Fields(text)[3])
		}
		return fmt.Sprintf(`<gateHHrates id=%q instances="%d"><q10Settings type="q10Fixed" fixedQ10="%v"/><forwardRate %s<reverseRate %s</gateHHrates>`,
			id, power, math.Pow(3, 1.37), rate(forward), rate(reverse))
	}
	squid := `<ionChannelHH id="leak" conductance="0.3nS"/><ionChannelHH id="na" conductance="130nS">` +
		gate("m", 3, "ExpLinear 1 -40 10", "Exp 4 -65 -18") + gate("h", 1, "Exp 0.07 -65 -20", "Sigmoid 1 -35 10") +
		`</ionChannelHH><ionChannelHH id="k" conductance="30nS">` + gate("n", 4, "ExpLinear 0.1 -55 10", "Exp 0.125 -65 -80") + `</ionChannelHH>
<pointCellCondBased id="twin" C="1pF" v0="-65mV" thresh="0mV"><channelPopulation id="l" ionChannel="leak" number="1" erev="-65mV"/>
<channelPopulation id="n" ionChannel="na" number="1" erev="80mV"/><channelPopulation id="p" ionChannel="k" number="1" erev="-90mV"/></pointCellCondBased>`
	atRest := func(alpha, beta float64) float64 { return alpha / (alpha + beta) }
	squidStart := fmt.Sprintf("Property tendegrees 10 K Initial V -65 mV Initial m %v one Initial h %v one Initial n %v one",
		atRest(2.5/math.Expm1(2.5), 4), atRest(0.07, 1/(1+math.Exp(3))), atRest(0.1/math.Expm1(1), 0.125))
	current := func(amplitude string) string {
		return `<pulseGenerator id="in" delay="0ms" duration="1s" amplitude="` + amplitude + `"/>`
	}
	for _, c := range []struct {
		file, name, port, voltage string
		picoamperes               float64
		changes, twin             string
	}{
		{"Izhikevich", "SampleIzhikevich", "Isyn", "V", 20, "Initial U -1.75 V_per_s",
			`<izhikevichCell id="twin" v0="-70mV" thresh="-50mV" a="0.2" b="0.025" c="-75" d="0.2"/><pulseGeneratorDL id="in" delay="0ms" duration="1s" amplitude="20"/>`},
		// The catalogue's adaptation scales the exponential, so the two are twins only without it.
		{"AdaptiveExpIntegrateAndFire", "SampleAdaptiveExpIntegrateAndFire", "Isyn", "V", 3, "Property a 0 per_V Property b 0 one Initial w 0 one Initial V -65 mV",
			`<adExIaFCell id="twin" C="1pF" gL="0.1nS" EL="-65mV" reset="-65mV" VT="-58mV" thresh="-58mV" delT="1mV" tauw="4ms" refract="0ms" a="0nS" b="0pA"/>` + current("3pA")},
		{"HodgkinHuxley", "SampleHodgkinHuxley", "isyn", "V", 30, squidStart, squid + current("30pA")},
		{"HodgkinHuxley", "PyNNHodgkinHuxleyProperties", "iExt", "v", 500, "Initial v -65 mV",
			`<HH_cond_exp id="twin" cm="0.2" e_rev_E="0" e_rev_I="-80" e_rev_K="-90" e_rev_Na="50" e_rev_leak="-60" g_leak="0.01" gbar_K="6" gbar_Na="20"
i_offset="0" tau_syn_E="1" tau_syn_I="1" v_init="-65" v_offset="-63"/>` + current("500pA")},
	} {
		t.Run(c.name, func(t *testing.T) {
			got := catalogueCell(t, c.file, c.name, c.port, c.picoamperes, c.changes, columns(30, c.voltage))
			model, err := core.Load(write(t, t.TempDir(), "twin.xml", `<Lems><Target component="sim"/><Include file="Cells.xml"/><Include file="PyNN.xml"/>
<Include file="Networks.xml"/><Include file="Simulation.xml"/>`+c.twin+`
<network id="net"><population id="p" component="twin" size="1"/><explicitInput target="p[0]" input="in" destination="synapses"/></network>
<Simulation id="sim" length="30ms" step="0.01ms" target="net"><OutputFile id="f" fileName="f"><OutputColumn id="v" quantity="p[0]/v"/></OutputFile></Simulation></Lems>`), core.LoadOptions{})
			if err != nil {
				t.Fatal(err)
			}
			worst, peaks, twin := 0.0, 0, runModel(t, model, "adaptive").table
			for i, row := range twin {
				worst = max(worst, math.Abs(row[1]-got.table[i][1]))
				if i > 1 && twin[i-1][1] > max(row[1], twin[i-2][1], -0.059) {
					peaks++
				}
			}
			if t.Logf("%d spikes, and at most %.2g V apart", peaks, worst); !(worst < 2e-9) || peaks < 2 {
				t.Fail()
			}
		})
	}
}
