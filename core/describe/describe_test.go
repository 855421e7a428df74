package describe

import (
	"bytes"
	"fmt"
	"image/png"
	"regexp"
	"strings"
	"testing"

	"lemshub/core/internal/picture"
	"lemshub/core/lems"
	coretypes "lemshub/neuroml2-coretypes"
)

// ballAndStick has no biophysics. Its dendrite rises 100 µm from a soma of 20 µm.
const ballAndStick = `<cell id="stick"><notes>A "ball" &amp; a
	stick</notes><morphology id="m">
	<segment id="0"><proximal x="0" y="0" z="0" diameter="20"/><distal x="0" y="0" z="0" diameter="20"/></segment>
	<segment id="1" name="&quot;]; &lt;b>\"><parent segment="0"/><proximal x="0" y="10" z="0" diameter="4"/><distal x="0" y="110" z="0" diameter="4"/></segment>
	<segmentGroup id="soma_group"><member segment="0"/></segmentGroup>
	<segmentGroup id="dendrite_group"><member segment="1"/></segmentGroup>
	</morphology></cell>`

func parse(t *testing.T, content string) *lems.Model {
	t.Helper()
	model, err := lems.Parse("m.nml", []byte(`<neuroml id="m">`+content+`</neuroml>`), lems.LoadOptions{Library: coretypes.Files()})
	if err != nil {
		t.Fatal(err)
	}
	return model
}

func network() string {
	var instances, connections string
	for i := range 1200 {
		connections += fmt.Sprintf(`<connection id="%d" preCellId="../a/0/stick" postCellId="../a/1/stick"/>`, i)
		if i < 8 {
			instances += fmt.Sprintf(`<instance id="%d"><location x="%d" y="0" z="0"/></instance>`, i, 50*i)
		}
	}
	return ballAndStick + `<expOneSynapse id="fast" gbase="1nS" erev="0mV" tauDecay="2ms"/><network id="net">
		<population id="a" component="stick" type="populationList">` + instances + `</population><population id="b" component="stick" size="3"/>
		<projection id="p" presynapticPopulation="a" postsynapticPopulation="a" synapse="fast">` + connections + `</projection></network>`
}

func holds(t *testing.T, text string, wanted ...string) {
	t.Helper()
	for _, want := range wanted {
		if !strings.Contains(regexp.MustCompile(" +").ReplaceAllString(text, " "), want) {
			t.Errorf("%q is not in:\n%s", want, text)
		}
	}
}

func TestSummary(t *testing.T) {
	text, err := Summary(parse(t, network()+`<ionChannelHH id="k" conductance="10pS"><gateHHrates id="n" instances="4">
		<forwardRate type="HHExpRate" rate="1per_ms" midpoint="0mV" scale="10mV"/>
		<reverseRate type="HHExpRate" rate="2per_ms" midpoint="0mV" scale="-10mV"/></gateHHrates></ionChannelHH>`))
	if err != nil {
		t.Fatal(err)
	}
	// The sphere and the cylinder each have 400 π µm².
	holds(t, text, "Cell stick, m.nml:1\n A \"ball\" & a stick\n", "all 2 100.0 2513.3\n", "dendrite_group 1 100.0 1256.6\n",
		"11 cells, 1,200 listed connections, 0 inputs", "a 8 stick\n b 3 stick\n", "p 1,200 a a fast\n",
		"open fraction = n^4", "reverseRate (HHExpRate) rate = 2per_ms", "r = rate * exp((v - midpoint) / scale)")
}

func TestGraphShowsEachComponentOnce(t *testing.T) {
	graph, err := NewGraph(parse(t, network()))
	if err != nil {
		t.Fatal(err)
	}
	dot := string(graph.Dot())
	holds(t, dot, "0: connection, and 1,199 more", "0: instance, and 7 more", `name = \"]; <b>\\\l`)
	// Both populations name the cell, and the projection its synapse.
	if len(graph.roots) != 1 || strings.Count(dot, "stick: cell") != 1 || strings.Count(dot, "dashed") != 3 {
		t.Errorf("%d roots in:\n%s", len(graph.roots), dot)
	}
	svg, err := graph.Encode("g.svg")
	if holds(t, string(svg), "&lt;b&gt;", "fast: expOneSynapse"); err != nil {
		t.Error(err)
	}
}

func TestMorphologyIsToScale(t *testing.T) {
	data, err := Morphology(parse(t, ballAndStick), "m.png")
	if err != nil {
		t.Fatal(err)
	}
	image, err := png.Decode(bytes.NewReader(data))
	if err != nil {
		t.Fatal(err)
	}
	var soma, dendrite float64
	size := image.Bounds().Max
	for i := range size.X * size.Y {
		switch image.At(i%size.X, i/size.X) {
		case picture.Palette(1):
			soma++
		case picture.Palette(0):
			dendrite++
		}
	}
	// The soma shows three discs of 100 π µm², and the dendrite two strips of 400 µm².
	if ratio := dendrite / soma; !(ratio > 0.8 && ratio < 0.9) {
		t.Errorf("the dendrite has %g pixels and the soma %g", dendrite, soma)
	}

	svg, err := Morphology(parse(t, network()), "m.svg")
	if holds(t, string(svg), "net: 8 cells with a location", "stick: 2 segments", " µm<"); err != nil {
		t.Error(err)
	}
}
