package core_test

import (
	"bytes"
	"errors"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"lemshub/core"
	"lemshub/core/diag"
	"lemshub/core/system"
)

// networkTypes has a cell that fires once, at its time, and adds up its inputs; and parts for its projections.
const networkTypes = `
<ComponentType name="unit"><Property name="at" dimension="time" defaultValue="1"/><Property name="size" dimension="none" defaultValue="1"/>
  <EventPort name="spike" direction="out"/><EventPort name="in" direction="in"/><Attachments name="inputs"/>
  <Dynamics><StateVariable name="fired" dimension="none"/><StateVariable name="amount" dimension="none"/><StateVariable name="total" dimension="none"/>
    <DerivedVariable name="sum" dimension="none" select="inputs[*]/x" reduce="add"/>
    <OnCondition test="t .gt. at .and. fired .lt. 0.5"><StateAssignment variable="fired" value="size"/><EventOut port="spike"/></OnCondition>
    <OnEvent port="in"><StateAssignment variable="total" value="total + amount"/></OnEvent></Dynamics></ComponentType>
<ComponentType name="relay"><Property name="w" dimension="none" defaultValue="1"/><EventPort name="in" direction="in"/><EventPort name="out" direction="out"/>
  <Dynamics><DerivedVariable name="twice" dimension="none" value="2 * w"/><OnEvent port="in"><EventOut port="out"/></OnEvent></Dynamics></ComponentType>
<ComponentType name="store"><Requirement name="weight" dimension="none"/><EventPort name="in" direction="in"/>
  <Dynamics><StateVariable name="x" dimension="none"/><OnEvent port="in"><StateAssignment variable="x" value="x + weight"/></OnEvent></Dynamics></ComponentType>
<ComponentType name="passer"><EventPort name="in" direction="in"/><EventPort name="out" direction="out"/>
  <Dynamics><StateVariable name="got" dimension="none"/><StateVariable name="sent" dimension="none"/>
    <OnEvent port="in"><StateAssignment variable="sent" value="10 * got"/><EventOut port="out"/></OnEvent></Dynamics></ComponentType>
<ComponentType name="gain"><Property name="w" dimension="none" defaultValue="1"/><Requirement name="pre" dimension="none"/>
  <Dynamics><DerivedVariable name="y" dimension="none" value="w * pre"/></Dynamics></ComponentType>
<ComponentType name="adder"><Attachments name="terms"/><Dynamics><DerivedVariable name="all" dimension="none" select="terms[*]/y" reduce="add"/></Dynamics></ComponentType>
<unit id="cell"/><relay id="relay"/><store id="store"/><passer id="passer"/><gain id="gain"/><adder id="adder"/>`

// ruled makes a model in which a[0], a[1] and b[0] fire at 1.5, 2.5 and 3.5 s, with the sizes 1, 2 and 4.
func ruled(projections string, paths ...string) string {
	return strings.Replace(experiment(networkTypes+`<network id="it">
<population id="a" component="cell" size="2"><hub:Values property="at" unit="ms">1500 2500</hub:Values><hub:Values property="size">1 2</hub:Values></population>
<population id="b" component="cell" size="1"><hub:Values property="at" value="3.5"/><hub:Values property="size" value="4"/></population>
<population id="many" component="cell" size="200"/>
`+projections+`</network>`, "10s", "0.2s", paths...), "<Lems", `<Lems xmlns:hub="urn:lemshub:lems" hub:version="2"`, 1)
}

const (
	// Pair k of these has the weight 10^k.
	crossed    = `<hub:Projection id="p" source="a b" target="b a" rule="list"><hub:Pairs>2 2  0 0  1 2  1 0  0 2</hub:Pairs>`
	weights    = `<hub:Values property="w">1 10 100 1000 10000</hub:Values>`
	relayPart  = `<hub:Part name="update" component="relay" per="connection">` + weights + `</hub:Part>`
	relayed    = relayPart + `<hub:EventWire from="source.spike" to="update.in"/>`
	stored     = `<hub:Part name="response" component="store" per="connection"/><hub:EventWire from="source.spike" to="response.in"/><hub:Wire from="response.x" to="target.sum"/>`
	projection = `</hub:Projection>`
)

func TestProjectionsInEveryMethod(t *testing.T) {
	totals, sums := []string{"b[0]/total", "a[0]/total", "a[1]/total"}, []string{"b[0]/sum", "a[0]/sum", "a[1]/sum"}
	for name, c := range map[string]struct {
		body  string
		paths []string
		want  []float64
	}{
		"impulses of a weight": {relayed + `<hub:EventWire from="update.out" to="target.in" value="w" into="amount"/>`, totals, []float64{1010, 0, 10101}},
		"a recorded relay": {relayed + `<hub:EventWire from="update.out" to="target.in" value="twice" into="amount"/>`,
			[]string{"b[0]/total", "p.update[3]/w", "a[1]/amount"}, []float64{2020, 1000, 2}},
		"impulses of a state":    {`<hub:EventWire from="source.spike" to="target.in" value="fired" into="amount"/>`, totals, []float64{3, 0, 7}},
		"impulses of a property": {`<hub:EventWire from="source.spike" to="target.in" value="size" into="amount"/><hub:Delay value="1"/>`, totals, []float64{3, 0, 7}},
		"delays, one beyond the end": {relayed + `<hub:Delay>1 9 0 2 3</hub:Delay><hub:EventWire from="update.out" to="target.in" value="w" into="amount"/>`,
			totals, []float64{1000, 0, 10101}},
		"through a part on each target": {relayed + `<hub:Part name="post" component="passer" per="target"/><hub:Delay value="1"/>
			<hub:EventWire from="update.out" to="post.in" value="w" into="got"/><hub:EventWire from="post.out" to="target.in" value="sent" into="amount"/>`,
			totals, []float64{10100, 0, 101010}},
		"a static weight":          {relayPart + stored + `<hub:Wire from="update.twice" to="response.weight"/>`, sums, []float64{2020, 0, 20202}},
		"a recorded synapse":       {relayPart + stored + `<hub:Wire from="update.w" to="response.weight"/>`, []string{"a[1]/sum", "p.response[2]/x", "p.response[2]/weight"}, []float64{10101, 100, 100}},
		"a weight from the source": {stored + `<hub:Wire from="source.size" to="response.weight"/>`, sums, []float64{3, 0, 7}},
		"a weight from the target": {stored + `<hub:Wire from="target.size" to="response.weight"/>`, sums, []float64{8, 0, 6}},
		"values straight across":   {`<hub:Wire from="source.fired" to="target.sum"/>`, sums, []float64{3, 0, 7}},
		"values back":              {`<hub:Wire from="target.fired" to="source.sum"/>`, sums, []float64{2, 6, 6}},
		"values through two parts": {`<hub:Part name="scale" component="gain" per="connection">` + weights + `</hub:Part><hub:Part name="post" component="adder" per="target"/>
			<hub:Wire from="source.fired" to="scale.pre"/><hub:Wire from="scale.y" to="post.all"/><hub:Wire from="post.all" to="target.sum"/>`, sums, []float64{2010, 0, 10204}},
		"from a part of another": {relayPart + projection + `<hub:Projection id="q" source="p.update" target="b" rule="list"><hub:Pairs>4 0  1 0</hub:Pairs><hub:Wire from="source.w" to="target.sum"/>`,
			sums, []float64{10010, 0, 0}},
	} {
		for _, method := range []string{"euler", "implicit", "adaptive"} {
			t.Run(name+"/"+method, func(t *testing.T) {
				var last []float64
				for _, column := range simulate(t, ruled(crossed+c.body+projection, c.paths...), func(o *core.SimulateOptions) { o.Method = method }) {
					last = append(last, column[len(column)-1])
				}
				expect(t, last, c.want...)
			})
		}
	}
}

func TestPartsThatOnlyPassEventsOnAreLeftOut(t *testing.T) {
	model := strings.Replace(ruled(crossed+relayed+`<hub:Part name="post" component="passer" per="target"/><hub:Delay value="1"/>
		<hub:EventWire from="update.out" to="post.in" value="w" into="got"/><hub:EventWire from="post.out" to="target.in" value="sent" into="amount"/>`+projection,
		"b[0]/total", "a[1]/total"), "10 * got", "got", 1)
	sys, err := lower(t, t.TempDir(), model)
	if err != nil {
		t.Fatal(err)
	}
	if pos, attached := sys.Uses(system.Attachments); attached {
		t.Errorf("the part at %v is left", pos)
	}
	got := simulate(t, model)
	expect(t, []float64{got[0][12], got[0][13], got[0][50], got[1][50]}, 0, 10, 1010, 10101)
}

func TestDelayedImpulseKeepsTheValueThatWasSent(t *testing.T) {
	model := ruled(crossed+`<hub:Delay value="4"/><hub:EventWire from="source.spike" to="target.in" value="total" into="amount"/>`+projection+
		`<hub:Projection id="q" source="a" target="b" rule="allToAll"><hub:EventWire from="source.spike" to="target.in" value="size" into="amount"/>`+projection, "a[1]/total")
	// When b[0] fires its total is 3; the others send 0. Later arrivals raise it no further than that.
	got := simulate(t, strings.Replace(model, `<hub:Pairs>2 2`, `<hub:Pairs>2 0  2 2`, 1))[0]
	expect(t, []float64{got[37], got[len(got)-1]}, 0, 3)
	err := simulateIn(t, t.TempDir(), model, func(o *core.SimulateOptions) { o.Method = "adaptive" })
	if err == nil || !strings.Contains(err.Error(), string(system.QueuedValues)) {
		t.Errorf("adaptive gave %v", err)
	}
}

func pairsOf(t *testing.T, attributes string, change ...string) (pairs [][2]int32) {
	t.Helper()
	model := ruled(`<hub:Projection id="p" source="many" target="many" ` + attributes + `><hub:EventWire from="source.spike" to="target.in"/>` + projection)
	sys, err := lower(t, t.TempDir(), strings.NewReplacer(change...).Replace(model))
	if err != nil {
		t.Fatal(err)
	}
	for _, p := range sys.Projections {
		for k := range p.From {
			pairs = append(pairs, [2]int32{p.From[k], p.To[k]})
		}
	}
	return pairs
}

func TestRules(t *testing.T) {
	for attributes, c := range map[string]struct {
		out, in [2]int // the range of the numbers of partners
		repeats bool
	}{
		`rule="allToAll"`:                          {[2]int{200, 200}, [2]int{200, 200}, false},
		`rule="oneToOne"`:                          {[2]int{1, 1}, [2]int{1, 1}, false},
		`rule="probability" probability="0"`:       {[2]int{0, 0}, [2]int{0, 0}, false},
		`rule="probability" probability="1"`:       {[2]int{200, 200}, [2]int{200, 200}, false},
		`rule="probability" probability="0.5"`:     {[2]int{70, 130}, [2]int{70, 130}, false},
		`rule="fanIn" number="100"`:                {[2]int{70, 130}, [2]int{100, 100}, false},
		`rule="fanOut" number="100"`:               {[2]int{100, 100}, [2]int{70, 130}, false},
		`rule="fanIn" number="300" repeats="true"`: {[2]int{230, 370}, [2]int{300, 300}, true},
	} {
		pairs := pairsOf(t, attributes)
		out, in, distinct := make([]int, 200), make([]int, 200), map[[2]int32]bool{}
		for _, pair := range pairs {
			out[pair[0]]++
			in[pair[1]]++
			distinct[pair] = true
		}
		if slices.Min(out) < c.out[0] || slices.Max(out) > c.out[1] || slices.Min(in) < c.in[0] || slices.Max(in) > c.in[1] || len(distinct) < len(pairs) != c.repeats {
			t.Errorf("%s: %d to %d out, %d to %d in, %d of %d distinct", attributes, slices.Min(out), slices.Max(out), slices.Min(in), slices.Max(in), len(distinct), len(pairs))
		}
	}
}

func TestSeedsOfRules(t *testing.T) {
	const rule = `rule="probability" probability="0.01"`
	reseeded := []string{`<Simulation id="sim"`, `<Simulation id="sim" seed="5"`}
	own, shared := pairsOf(t, rule+` seed="7"`), pairsOf(t, rule)
	if !slices.Equal(own, pairsOf(t, rule+` seed="7"`, reseeded...)) || slices.Equal(shared, pairsOf(t, rule, reseeded...)) {
		t.Error("the simulation's seed must count exactly where the rule has none")
	}
	if slices.Equal(own, pairsOf(t, rule+` seed="7"`, `id="p"`, `id="q"`)) {
		t.Error("two projections with one seed are alike")
	}
}

// The stored file pins the format and the random streams: a later release must make the same network of it.
func TestStoredVersion2GivesTheSameNetwork(t *testing.T) {
	model, err := core.Load("testdata/networks_version2.xml", core.LoadOptions{})
	if err != nil {
		t.Fatal(err)
	}
	canonical, err := model.Canonical()
	if err != nil || !bytes.Contains(canonical, []byte(`hub:version="2"`)) {
		t.Fatal(err, string(canonical))
	}
	for _, text := range []string{read(t, "testdata", "networks_version2.xml"), string(canonical)} {
		sys, err := lower(t, t.TempDir(), text)
		if err != nil {
			t.Fatal(err)
		}
		var got strings.Builder
		for _, p := range sys.Populations {
			for _, v := range p.Unit.Vars {
				if values := p.Properties[v]; values != nil {
					fmt.Fprintf(&got, "%s %s %.6g\n", p.Origin.ID, v.Name, values)
				}
			}
		}
		for _, p := range sys.Projections {
			fmt.Fprintf(&got, "%s %v %v %.6g\n", p.Origin.ID, p.From, p.To, p.Delays)
		}
		if want := read(t, "testdata", "networks_version2.txt"); got.String() != want {
			t.Errorf("got\n%s", &got)
		}
	}
	path := filepath.Join(t.TempDir(), "again.xml")
	if err := os.WriteFile(path, canonical, 0o666); err != nil {
		t.Fatal(err)
	}
	if model, err = core.Load(path, core.LoadOptions{}); err != nil {
		t.Fatal(err)
	}
	if again, _ := model.Canonical(); !bytes.Equal(again, canonical) {
		t.Errorf("the canonical form changed to\n%s", again)
	}
}

func TestFaultsOfNetworks(t *testing.T) {
	const all = `<hub:Projection id="p" source="a" target="b" rule="allToAll">`
	const wire = `<hub:EventWire from="source.spike" to="target.in"/>`
	values := func(element string) string {
		return `<population id="c" component="cell" size="2">` + element + `</population>`
	}
	for body, want := range map[string]string{
		`<hub:Projection id="p" source="a" target="b" rule="fanin"/>`:                                                                                          `unknown rule "fanin"`,
		`<hub:Projection id="p" source="a" target="b" rule="fanIn"/>`:                                                                                          `needs the attribute "number"`,
		`<hub:Projection id="p" source="a" target="b" rule="fanIn" number="3"/>`:                                                                               "3 sources, but there are 2",
		`<hub:Projection id="p" source="a" target="b" rule="fanIn" number="0.5"/>`:                                                                             "not a number of connections",
		`<hub:Projection id="p" source="a" target="b" rule="fanIn" number="2e9" repeats="true"/>`:                                                              "more than",
		`<hub:Projection id="p" source="a" target="b" rule="allToAll" probability="1"/>`:                                                                       `takes no attribute "probability"`,
		`<hub:Projection id="p" source="a" target="b" rule="probability" probability="2"/>`:                                                                    "the probability is 2",
		`<hub:Projection id="p" source="a" target="b" rule="oneToOne"/>`:                                                                                       "2 sources, but 1 targets",
		`<hub:Projection id="p" source="a" target="c" rule="oneToOne"/>`:                                                                                       `"c" names no population`,
		`<hub:Projection id="p" source="a a" target="b" rule="allToAll"/>`:                                                                                     "has a twice",
		`<population id="c" component="cell" size="1">` + all + projection + `</population>`:                                                                   "not the target of the simulation",
		all + projection + all + projection:                                                                                                                    "two projections",
		all + `<hub:Pairs>0 0</hub:Pairs>` + projection:                                                                                                        "cannot stand here",
		crossed + `<hub:Pairs>0</hub:Pairs>` + projection:                                                                                                      "odd number",
		crossed + `<hub:Pairs>0 -1</hub:Pairs>` + projection:                                                                                                   "not an index",
		crossed + `<hub:Pairs>0 3</hub:Pairs>` + projection:                                                                                                    "names the target 3",
		all + relayPart + projection:                                                                                                                           "5 values, but 2 are needed",
		all + `<hub:Part name="x" component="none" per="target"/>` + projection:                                                                                `unknown component "none"`,
		all + `<hub:Part name="x" component="relay" per="cell"/>` + projection:                                                                                 `unknown per "cell"`,
		all + `<hub:Part name="x" component="it" per="target"/>` + projection:                                                                                  "cannot be a part",
		all + stored + projection:                                                                                                                              "requires weight",
		all + `<hub:Delay value="1"/>` + projection:                                                                                                            "no effect",
		all + wire + `<hub:Delay value="-1"/>` + projection:                                                                                                    "a delay here comes to -1",
		all + wire + `<hub:Delay value="1" unit="mV"/>` + projection:                                                                                           "no unit of time",
		all + `<hub:EventWire from="pre.spike" to="target.in"/>` + projection:                                                                                  "names no port or variable",
		all + `<hub:EventWire from="source.in" to="target.in"/>` + projection:                                                                                  `no out port "in"`,
		all + strings.Replace(wire, "/>", ` value="size"/>`, 1) + projection:                                                                                   `needs the attribute "into"`,
		all + strings.Replace(wire, "/>", ` value="size" into="total"/>`, 1) + projection:                                                                      "cannot take an impulse",
		all + strings.Replace(wire, "/>", ` value="sum" into="amount"/>`, 1) + projection:                                                                      "cannot be sent",
		all + `<hub:Wire from="source.at" to="target.sum"/>` + projection:                                                                                      "dimension mismatch",
		all + `<hub:Wire from="source.size" to="target.total"/>` + projection:                                                                                  "cannot take a value",
		all + `<hub:Wire from="source.sise" to="target.sum"/>` + projection:                                                                                    `no variable "sise"`,
		all + `<hub:Part name="x" component="gain" per="target"/><hub:Wire from="source.size" to="x.pre"/><hub:Wire from="x.y" to="target.sum"/>` + projection: "exactly one wire",
		`<hub:Values property="size" value="1"/>`:                                                                                                              "no population",
		values(`<hub:Values property="total" value="1"/>`):                                                                                                     "not a Property",
		values(`<hub:Values property="size" value="1" unit="ms"/>`):                                                                                            "the unit ms is one of time",
		values(`<hub:Values property="size">1 x</hub:Values>`):                                                                                                 `item 2 of the list is "x"`,
		values(`<hub:Values property="size" value="1">1 2</hub:Values>`):                                                                                       "both a list",
		values(`<hub:Values property="size" distribution="gauss"/>`):                                                                                           `unknown distribution "gauss"`,
		values(`<hub:Values property="size" distribution="normal" mean="0"/>`):                                                                                 `needs the attribute "variance"`,
		values(`<hub:Values property="size" distribution="exponential" rate="0"/>`):                                                                            "needs positive numbers",
		values(`<hub:Values property="size" distribution="pareto" shape="1e-9" scale="1"/>`):                                                                   "comes to +Inf",
	} {
		expectFault(t, ruled(body), want)
	}
	expectFault(t, ruled(crossed+relayPart+projection, "p.update[5]/w"), "has no instance 5")
	expectFault(t, strings.Replace(ruled(""), `hub:version="2"`, `hub:version="1"`, 1), "elements of format version 2")
}

func expectFault(t *testing.T, text, want string) {
	t.Helper()
	path := filepath.Join(t.TempDir(), "model.xml")
	if err := os.WriteFile(path, []byte(text), 0o666); err != nil {
		t.Fatal(err)
	}
	model, err := core.Load(path, core.LoadOptions{})
	if err == nil {
		_, err = system.Lower(model, system.Options{})
	}
	faults, _ := errors.AsType[diag.List](err)
	if !slices.ContainsFunc(faults, func(m *diag.Message) bool { return strings.Contains(m.Text, want) && m.Pos.File != nil && m.Hint != "" }) {
		t.Errorf("wanted %q, got %v", want, err)
	}
}

// synapses makes a model in which three spike trains reach one cell through synapses of three weights.
func synapses(synapse string, paths ...string) string {
	connections := ""
	for i, weight := range []float64{0.5, 2, 1.25} {
		connections += fmt.Sprintf(`<connectionWD id="%d" preCellId="../pre[%d]" postCellId="../post[0]" weight="%g" delay="%dms"/>`, i, i%2, weight, i)
	}
	return experiment(synapse+`<spikeGenerator id="train" period="3ms"/>
<iafCell id="cell" leakReversal="-60mV" thresh="0mV" reset="-60mV" C="100pF" leakConductance="5nS"/>
<network id="it"><population id="pre" component="train" size="2"/><population id="post" component="cell" size="1"/>
<projection id="p" presynapticPopulation="pre" postsynapticPopulation="post" synapse="syn">`+connections+`</projection></network>`, "12ms", "0.1ms", paths...)
}

func TestMergingSynapsesChangesNoResult(t *testing.T) {
	own := func(current, rate, event string) string {
		return `<ComponentType name="own" extends="baseVoltageDepSynapse"><Property name="weight" dimension="none" defaultValue="1"/>
<Constant name="I" dimension="current" value="10pA"/><Constant name="T" dimension="time" value="4ms"/>
<Dynamics><StateVariable name="x" dimension="none"/><DerivedVariable name="gain" dimension="none" value="2 * weight"/><DerivedVariable name="i" exposure="i" dimension="current" value="` + current + `"/>
<TimeDerivative variable="x" value="` + rate + `"/><OnEvent port="in"><StateAssignment variable="x" value="` + event + `"/></OnEvent></Dynamics></ComponentType><own id="syn"/>`
	}
	const plain = `gbase="1nS" erev="0mV" tauRise="0.5ms" tauDecay="3ms"`
	for synapse, instances := range map[string]int{
		`<expOneSynapse id="syn" gbase="1nS" erev="0mV" tauDecay="3ms"/>`: 1,
		`<expTwoSynapse id="syn" ` + plain + `/>`:                         1,
		`<alphaCurrentSynapse id="syn" tau="1ms" ibase="0.01nA"/>`:        1,
		`<blockingPlasticSynapse id="syn" ` + plain + `><blockMechanism type="voltageConcDepBlockMechanism" species="mg" blockConcentration="1.2mM" scalingConc="1.9mM" scalingVolt="16mV"/></blockingPlasticSynapse>`: 1,
		`<blockingPlasticSynapse id="syn" ` + plain + `><plasticityMechanism type="tsodyksMarkramDepMechanism" initReleaseProb="0.5" tauRec="20ms"/></blockingPlasticSynapse>`:                                         3,
		own("I * x", "-x / T", "x - weight * exp(t / T)"): 1,
		own("I * x * weight", "-x / T", "x + 1"):          3,
		own("I * (x + 1)", "-x / T", "x + weight"):        3,
		own("I * x * x", "-x / T", "x + weight"):          3,
		own("I * x", "(1 - x) / T", "x + weight"):         3,
		own("I * x", "-x / T", "weight"):                  3,
		own("I * x", "-x / T", "x + weight * (1 - x)"):    3,
		own("I * x", "-x / T", "x + gain"):                3,
	} {
		sys, err := lower(t, t.TempDir(), synapses(synapse))
		if err != nil {
			t.Fatal(err)
		}
		if got := sys.Merged().Populations[3].Count; got != instances || sys.Populations[3].Count != 3 {
			t.Errorf("%d instances are left of %s", got, synapse)
		}
		for _, method := range []string{"euler", "implicit"} {
			choose := func(o *core.SimulateOptions) { o.Method = method }
			// Recording two of the three keeps them all apart.
			apart := simulate(t, synapses(synapse, "post[0]/v", "post[0]/synapses:syn:0/i", "post[0]/synapses:syn:2/i"), choose)
			expect(t, simulate(t, synapses(synapse, "post[0]/v"), choose)[0], apart[0]...)
			expect(t, simulate(t, synapses(synapse, "post[0]/synapses:syn:2/i"), choose)[0], apart[2]...)
			if math.Abs(apart[0][120]+0.06) < 1e-4 {
				t.Errorf("nothing comes through %s", synapse)
			}
		}
	}
}

func TestDelayedValuesWithAFixedStep(t *testing.T) {
	whole := func(delay string) string {
		model := ruled(`<population id="c" component="late" size="3"><hub:Values property="lag">0 0.41 100</hub:Values></population>`, "c[0]/then", "c[1]/then", "c[2]/then")
		return strings.Replace(model, "<network", `<ComponentType name="late"><Property name="lag" dimension="time" defaultValue="0"/><Dynamics><StateVariable name="x" dimension="time"/>
<hub:DelayedVariable name="then" dimension="time" value="lag + t" delay="`+delay+`"/></Dynamics></ComponentType><late id="late"/><network`, 1)
	}
	for _, method := range []string{"euler", "implicit"} {
		choose := func(o *core.SimulateOptions) { o.Method = method }
		got := simulate(t, whole("lag"), choose)
		expect(t, got[0][:4], 0, 0.2, 0.4, 0.6)
		expect(t, got[1][:6], 0.41, 0.41, 0.41, 0.61, 0.81, 1.01)
		expect(t, got[2][49:], 100, 100)
		if err := simulateIn(t, t.TempDir(), whole("x"), choose); err == nil || !strings.Contains(err.Error(), "must be made of parameters") {
			t.Errorf("a delay that may vary gave %v", err)
		}
	}
	// Unasked, the delay is not rounded.
	expect(t, simulate(t, whole("lag"))[1][5:6], 1)
}
