package chart

import (
	"bytes"
	"encoding/xml"
	"fmt"
	"image/color"
	"math"
	"slices"
	"strings"
	"testing"

	"lemshub/core"
	"lemshub/core/lems"
	"lemshub/core/system"
	"lemshub/core/units"
	coretypes "lemshub/neuroml2-coretypes"
)

// plotted simulates 100 ms of 12 cells that rise towards -40 mV and are reset to -70 mV at -45 mV.
func plotted(t *testing.T, outputs string) *Plots {
	t.Helper()
	model, err := lems.Parse("m.xml", []byte(`<Lems><Target component="sim"/>
		<Include file="Cells.xml"/><Include file="Networks.xml"/><Include file="Simulation.xml"/>
		<iafTauCell id="cell" leakReversal="-40mV" thresh="-45mV" reset="-70mV" tau="10ms"/>
		<network id="net"><population id="pop" component="cell" size="12"/></network>
		<Simulation id="sim" target="net" length="100ms" step="0.01ms">`+outputs+`</Simulation></Lems>`),
		lems.LoadOptions{Library: coretypes.Files()})
	if err != nil {
		t.Fatal(err)
	}
	sys, err := system.Lower(model, system.Options{})
	if err != nil {
		t.Fatal(err)
	}
	plots, err := NewPlots(sys, model.Units)
	if err == nil {
		_, err = core.Simulate(t.Context(), sys, core.SimulateOptions{Dir: t.TempDir(), Watcher: plots})
	}
	if err != nil {
		t.Fatal(err)
	}
	return plots
}

func display(title string, low, high float64) string {
	return fmt.Sprintf(`<Display id="d" title=%q timeScale="1ms" xmin="0" xmax="100" ymin="%g" ymax="%g">
		<Line id="first" quantity="pop[0]/v" scale="1mV" timeScale="1ms" color="#804020"/></Display>`, title, low, high)
}

const voltageFile = `<OutputFile id="f" fileName="out/v.dat"><OutputColumn id="0" quantity="pop[1]/v"/></OutputFile>`

func textsOf(t *testing.T, plots *Plots) []string {
	t.Helper()
	data, err := plots.Encode("p.svg")
	var svg struct {
		Texts []string `xml:"text"`
	}
	if err != nil || xml.Unmarshal(data, &svg) != nil || bytes.Contains(data, []byte("<script")) {
		t.Fatalf("%v in %s", err, data)
	}
	return svg.Texts
}

func TestADisplayKeepsItsWordsUnitsAndColour(t *testing.T) {
	plots := plotted(t, voltageFile+display("&lt;/text>&lt;script>α &amp; β&lt;/script>", -80, -30))
	texts := textsOf(t, plots)
	for _, want := range []string{"</text><script>α & β</script>", "first", "voltage (mV)", "time (ms)", "−80", "100"} {
		if !slices.Contains(texts, want) {
			t.Errorf("%q is not among %q", want, texts)
		}
	}
	a := plots.displayAxes(plots.displays[0], plots.traces, 1e-3)
	x, y := extent(a.series[0].lines[0])
	if len(plots.displays) != 1 || a.series[0].pen.Colour != (color.RGBA{0x80, 0x40, 0x20, 255}) || math.Abs(x.high-100) > 1e-6 || math.Abs(y.low+70) > 0.1 {
		t.Errorf("the line is %v, over %v and %v", a.series[0].pen, x, y)
	}
	if pdf, err := plots.Encode("p.PDF"); err != nil || !bytes.HasPrefix(pdf, []byte("%PDF")) {
		t.Errorf("no PDF: %v", err)
	}
}

func TestADisplaysRangeHidesNothing(t *testing.T) {
	for _, c := range []struct{ given, want span }{
		{span{-80, -30}, span{-80, -30}},
		{span{-60, -30}, span{-72, -28}},      // widened
		{span{-1e4, 1e4}, span{-71.5, -38.5}}, // it would be flat
		{span{5, 5}, span{-71.5, -38.5}},
	} {
		plots := plotted(t, display("v", c.given.low, c.given.high))
		if got := plots.displayAxes(plots.displays[0], plots.traces, 1).y; math.Abs(got.low-c.want.low)+math.Abs(got.high-c.want.high) > 0.1 {
			t.Errorf("the limits %v give %v, want %v", c.given, got, c.want)
		}
	}
}

func TestADisplayShowsItsPartOfTheRun(t *testing.T) {
	for limits, want := range map[string]span{
		`xmin="20" xmax="30"`: {20, 30}, `xmin="90" xmax="500"`: {90, 100}, `xmin="-10" xmax="110"`: {0, 100},
		`xmin="200" xmax="300"`: {0, 100}, `xmin="5" xmax="5"`: {0, 100}, // these would show nothing
	} {
		plots := plotted(t, strings.Replace(display("v", -80, -30), `xmin="0" xmax="100"`, limits, 1))
		x, _ := extent(plots.displayAxes(plots.displays[0], plots.traces, 1e-3).series[0].lines[0])
		said := slices.Contains(textsOf(t, plots), "time (ms); xmin and xmax show only this part of the run of 100 ms")
		if math.Abs(x.low-want.low)+math.Abs(x.high-want.high) > 1e-6 || said != (want.size() < 100) {
			t.Errorf("%s shows %v, want %v; that it is a part is said: %v", limits, x, want, said)
		}
	}
}

func TestWithoutDisplaysTheFilesAreDrawn(t *testing.T) {
	var spikes strings.Builder
	for i := range 12 {
		fmt.Fprintf(&spikes, `<EventSelection id="%d" select="pop[%[1]d]" eventPort="spike"/>`, i)
	}
	plots := plotted(t, voltageFile+`<EventOutputFile id="e" fileName="s.txt" format="ID_TIME">`+spikes.String()+`</EventOutputFile>`)
	// A cell fires at once, and then every 10 ln 6 ms.
	texts := textsOf(t, plots)
	for _, want := range []string{"v.dat", "pop[1]/v", "voltage (mV)", "Events in s.txt: 72", "pop"} {
		if !slices.Contains(texts, want) {
			t.Errorf("%q is not among %q", want, texts)
		}
	}
	marks := plots.rasters[0].axes(1e-3).series[0].lines
	if last := marks[len(marks)-1]; len(marks) != 72 || math.Abs(last[0].X-50*math.Log(6)) > 0.1 || (last[0].Y+last[1].Y)/2 != 11 {
		t.Errorf("the last of %d marks is %v", len(marks), last)
	}
}

func TestScalesAreWorded(t *testing.T) {
	table := plotted(t, voltageFile).units
	for _, c := range []struct {
		dimension string
		size      float64
		want      string
	}{
		{"currentDensity", 0.01, "current density (µA/cm²)"}, {"per_time", 1000, "per time (1/ms)"},
		{"current", 1e-10, "current (units of 100 pA)"}, {"voltage", 1, "voltage (V)"}, {units.None, 1, ""}, {units.None, 0.1, "units of 0.1"},
	} {
		d, _ := table.Dimension(c.dimension)
		if got := scaledUnit(table, d, c.size).label(); got != c.want {
			t.Errorf("%g of %s is %q, want %q", c.size, c.dimension, got, c.want)
		}
	}
}
