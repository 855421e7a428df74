package validate_test

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"lemshub/core"
	"lemshub/core/validate"
)

func sample(t testing.TB, name string) string {
	data, err := os.ReadFile(filepath.Join("testdata", name))
	if err != nil {
		t.Fatal(err)
	}
	return string(data)
}

func check(name, text string) *validate.Report {
	return validate.Document(filepath.Join("testdata", name), []byte(text), core.LoadOptions{})
}

// summary gives each finding as its check, with a w if it is a warning, and its line.
func summary(report *validate.Report) string {
	var parts []string
	for _, f := range report.Findings {
		line, _ := f.Pos.LineColumn()
		parts = append(parts, fmt.Sprintf("%s%d@%d", map[bool]string{true: "w"}[f.Warning], f.Check.Number, line))
	}
	return strings.Join(parts, " ")
}

func words(report *validate.Report) string {
	var b strings.Builder
	for _, f := range report.Findings {
		b.WriteString(f.Error() + "\n")
	}
	return b.String()
}

func edited(t *testing.T, text string, pairs ...string) string {
	t.Helper()
	for pair := range slices.Chunk(pairs, 2) {
		if !strings.Contains(text, pair[0]) {
			t.Fatalf("the sample has no %s", pair[0])
		}
		text = strings.Replace(text, pair[0], pair[1], 1)
	}
	return text
}

func TestEachFaultIsFoundOnceAtItsLine(t *testing.T) {
	network := sample(t, "network.nml")
	for _, c := range []struct{ old, new, want, says string }{
		{"", "", "", ""},
		// The schema
		{` xmlns="http://www.neuroml.org/schema/neuroml2"`, "", "1@1", "namespace"},
		{`C="1nF"`, `C="1pf"`, "1@21", `did you mean "pF"?`},
		{`C="1nF"`, `C="1mV"`, "1@21", "dimension voltage, but capacitance is needed"},
		{`C="1nF"`, `C="1,5nF"`, "1@21", "comma"},
		{`C="1nF"`, `C="+1nF"`, "1@21", "no + sign"},
		{`C="1nF"`, `C=" 1nF"`, "1@21", "no space around"},
		{`C="1nF"`, ``, "1@21", `needs the attribute "C"`},
		{`tauDecay="2ms"`, `tauDecay="2min"`, "1@4", `does not allow the unit "min"`},
		{`tauDecay=`, `tauDeacy=`, "1@4", `did you mean "tauDecay"?`},
		{`id="net"`, `id="2net"`, "1@23", "no digit first"},
		{`diameter="2"`, `diameter="0"`, "1@9", "above 0"},
		{`<member segment="1"/>`, `<member segment="1"> </member>`, "1@10", "must be empty"},
		{`<member segment="1"/>`, `<member segment="1"/>text`, "1@10", "cannot hold text"},
		{`<member segment="1"/>`, `<membre segment="1"/>`, "1@10", `did you mean "member"?`},
		{`<member segment="1"/>`, `<location x="0" y="0" z="0"/>`, "1@10", "move it into <instance>"},
		{`<parent segment="0"/>`, `<parent segment="0"/><parent segment="0"/>`, "w20000@9 1@9", "only one <parent>"},
		{`<spikeThresh value="0mV"/>`, ``, "1@14", "needs a <spikeThresh>"},
		{`<gapJunction`, `<ionChannel id="late" conductance="1pS"/><gapJunction`, "1@5", "before the <expOneSynapse> of line 4"},
		{`<population id="a"`, `<explicitInput target="a[1]" input="pulse"/><population id="a"`, "1@24", "must come after the <population>"},
		{`<gapJunction`, `<!-- a -- b --><gapJunction`, "1@5", "-- inside a comment"},
		{`<gapJunction id="gap" `, `<gapJunction id="gap"`, "1@5", "without a space"},
		{`<neuroml`, ` <?xml version="1.0"?><neuroml`, "1@1", "nothing comes before"},
		{`<member`, `<notes>&nbsp;</notes><member`, "1@10", "entity of HTML"},
		{`</cell>`, `</cel>`, "2@20", "does not match"},
		// jNeuroML's checks
		{`id="pulse"`, `id="gap"`, "5000@22 20010@33 20010@34", "already taken"},
		{`id="coupling"`, `id="drive"`, "5001@30", "already taken"},
		{`<instance id="4">`, `<instance id="0">`, "5001@25 10060@27 10060@28 20010@34", "already taken"},
		{`<segmentGroup id="tip">`, `<segment id="1"><parent segment="0"/><distal x="0" y="0" z="0" diameter="1"/></segment><segmentGroup id="tip">`, "10000@10", "already taken"},
		{`<parent segment="0"/>`, ``, "10002@9", "both without a parent"},
		{`<member segment="1"/>`, `<member segment="2"/>`, "10003@10", `unknown segment "2"`},
		{`id="whole"`, `id="tip"`, "10004@11", "already taken"},
		{`<include segmentGroup="tip"`, `<include segmentGroup="top"`, "10005@11", `did you mean "tip"?`},
		{`ion="k" segmentGroup="tip"`, `ion="k" segmentGroup="axon"`, "10006@15", "unknown segment group"},
		{`parts.nml`, `part.nml`, "10010@2", `did you mean "parts.nml"?`},
		{`component="point"`, `component="pont"`, "10020@24", `did you mean "point"?`},
		{`ionChannel="leak"`, `ionChannel="gap"`, "10025@15", "which is no ion channel"},
		{`size="2"`, `size="3"`, "10030@25", "lists 2 instances"},
		{`presynapticPopulation="a"`, `presynapticPopulation="c"`, "10040@26", "unknown population"},
		{`postSegmentId="1"`, `postSegmentId="2"`, "10050@27", "unknown segment"},
		{`preCellId="../a[2]"`, `preCellId="../a[3]"`, "10060@27", "has no cell 3"},
		{`../b/4/stick" postSeg`, `../b/4/point" postSeg`, "10060@27", "but the path has point"},
		{`synapse="ampa"`, `synapse="nmda"`, "10070@26", "unknown synapse"},
		{`<member segment="1"/>`, `<include segmentGroup="whole"/>`, "w100005@10", "before it is defined"},
		{`<member`, `<annotation><property tag="numberInternalDivisions" value="3"/></annotation><member`, "w10007@10", "annotation"},
		// What jNeuroML does not check
		{`concentrationModel="pool"`, `concentrationModel="puddle"`, "10026@18", "unknown concentration model"},
		{`preCellId="../a[1]"`, `preCellId="../b[1]"`, "10060@28", `does not lead into the population "a"`},
		{`postCell="2"`, `postCell="7"`, "10060@31", "has no cell 7"},
		{`postComponent="graded"`, `postComponent="steep"`, "10070@32", "unknown synapse"},
		{`target="a[0]"`, `target="a[9]"`, "20010@33", "has no cell 9"},
		{`target="../b/4/stick"`, `target="../b/1/stick"`, "20010@34", "has no instance 1"},
		{`<parent segment="0"/>`, `<parent segment="1"/>`, "20020@9", "its own ancestor"},
		{`<resistivity value="1ohm_m"/>`, ``, "w20020@8", "has no resistivity"},
		// Valid, but of no use to a simulation as it stands
		{`<population id="a"`, `<extracellularProperties id="e"><species id="ca" concentrationModel="gap" initialConcentration="1mM" initialExtConcentration="1mM"/></extracellularProperties><population id="a"`, "w20000@24", "valid NeuroML, but"},
		{` condDensity="1S_per_m2"`, ``, "w20000@15", "valid NeuroML, but"},
	} {
		report := check("network.nml", edited(t, network, c.old, c.new))
		if got := summary(report); got != c.want || !strings.Contains(words(report), c.says) {
			t.Errorf("%s in place of %s: got %q, want %q and %q in\n%s", c.new, c.old, got, c.want, c.says, words(report))
		}
	}
}

func TestAllFaultsComeInOnePassInOrder(t *testing.T) {
	text := edited(t, sample(t, "network.nml"), `target="a[0]"`, `target="a[9]"`, `C="1nF"`, `C="1nf"`, `<member segment="1"`, `<member segment="5"`, `gbase=`, `gBase=`)
	if report := check("network.nml", text); summary(report) != "1@4 10003@10 1@21 20010@33" || report.Valid() {
		t.Errorf("got %s", words(report))
	}
}

func TestRowsOfALongListAreChecked(t *testing.T) {
	var rows strings.Builder
	for i := range 40 {
		fmt.Fprintf(&rows, "<connection id=\"%d\" preCellId=\"../a[%d]\" postCellId=\"../b[0]\" postFractionAlong=\"%d\"/>\n", i, map[int]int{20: 5}[i], map[int]int{30: 2}[i])
	}
	report := check("network.nml", edited(t, sample(t, "network.nml"), `<connection id`, rows.String()+`<connection id`))
	if summary(report) != "10060@47 1@57" {
		t.Errorf("got %s", words(report))
	}
}

func TestSimulationIsCheckedWithItsIncludesAndPaths(t *testing.T) {
	simulation := sample(t, "simulation.xml")
	for _, c := range []struct {
		edits []string
		want  string
	}{
		{nil, ""},
		{[]string{"a[0]/v", "a[0]/w"}, "20000@8"},
		{[]string{"a[0]/v", "a[3]/v", `amplitude="1nA"`, `amplitude="1nV"`}, "20000@5 20000@8"},
		{[]string{`target="net"`, `target="nett"`}, "20000@6"},
		{[]string{"a[0]/v", "a[0]/w", "<pulseGenerator", "<pulsGenerator"}, "20000@5 20000@8"},
	} {
		if report := check("simulation.xml", edited(t, simulation, c.edits...)); summary(report) != c.want || report.Format != "lems" {
			t.Errorf("%q: want %q, got %s", c.edits, c.want, words(report))
		}
	}
}

func TestRecordingsAreCheckedBesideOtherFaults(t *testing.T) {
	const elsewhere = "20000@5"
	for _, c := range []struct{ old, new, path, want string }{
		{"", "", "a[0]/v", elsewhere},
		{"", "", "a[3]/v", elsewhere + " 20000@8"},
		{"", "", "c[0]/v", elsewhere + " 20000@8"},
		{"", "", "a[0]/../../b/4/stick/1/v", elsewhere},
		{"", "", "b/4/stick/1/w", elsewhere + " 20000@8"},
		{"", "", "b/4/stick/inside/membraneProperties/d/iDensity", elsewhere},
		{"", "", "b/4/stick/inside/membraneProperties/e/iDensity", elsewhere + " 20000@8"},
		{"", "", "b/4/stick/1/synapses:ampa:0/g", elsewhere},
		{"", "", "a[0]/pulse/i", elsewhere},
		// What a fault has lost is not missed again.
		{`component="point"`, `component="pont"`, "a[0]/v", "10020@24 " + elsewhere},
		{`component="stick"`, `component="stuck"`, "b/4/stick/v", "10020@25 10060@27 w10060@28 w20010@34 " + elsewhere},
		{`size="3"`, `size="three"`, "a[1]/v", "20000@24 " + elsewhere},
		{`<population id="a"`, `<populaton id="a"`, "a[1]/v", "20000@24 10040@26 10040@30 10040@30 10040@32 10040@32 20010@33 " + elsewhere},
		{`ionChannel="leak"`, `ionChannel="lek"`, "b/4/stick/inside/membraneProperties/d/leak/g", "10025@15 " + elsewhere},
	} {
		dir := t.TempDir()
		for name, text := range map[string]string{"parts.nml": sample(t, "parts.nml"), "network.nml": edited(t, sample(t, "network.nml"), c.old, c.new)} {
			if err := os.WriteFile(filepath.Join(dir, name), []byte(text), 0o666); err != nil {
				t.Fatal(err)
			}
		}
		text := edited(t, sample(t, "simulation.xml"), "<pulseGenerator", "<pulsGenerator", "a[0]/v", c.path)
		if report := validate.Document(filepath.Join(dir, "simulation.xml"), []byte(text), core.LoadOptions{}); summary(report) != c.want {
			t.Errorf("%s with %s: got %q, want %q in\n%s", c.path, c.new, summary(report), c.want, words(report))
		}
	}
}

func TestIncludedFiles(t *testing.T) {
	const custom = `<pool id="own" type="definedElsewhere"/></neuroml>`
	for _, c := range []struct{ old, new, want string }{
		{`conductance="1pS"`, `conductance="1pS" colour="red"`, "1@2"},
		{`</neuroml>`, `<gapJunction id="x"/><ComponentType name="own"/></neuroml>`, "20000@4"},
		{`</neuroml>`, custom, "w20000@4"},
		{`</neuroml>`, `<iafCel id="x"/></neuroml>`, "20000@4"},
	} {
		dir := t.TempDir()
		if err := os.WriteFile(filepath.Join(dir, "parts.nml"), []byte(edited(t, sample(t, "parts.nml"), c.old, c.new)), 0o666); err != nil {
			t.Fatal(err)
		}
		report := validate.Document(filepath.Join(dir, "network.nml"), []byte(sample(t, "network.nml")), core.LoadOptions{})
		if summary(report) != c.want || !strings.Contains(words(report), "included from "+filepath.Join(dir, "network.nml")+":2:") {
			t.Errorf("%s: want %q, got %s", c.new, c.want, words(report))
		}
	}
}

func TestAPartMayLeaveTheCoreTypesToItsIncluder(t *testing.T) {
	const part = `<Lems><ComponentType name="c" extends="baseCellMembPot"><Parameter name="e" dimension="voltage"/></ComponentType>
		<c id="one" e="1mV"/></Lems>`
	if report := check("part.xml", part); summary(report) != "w20000@1" {
		t.Errorf("got %s", words(report))
	}
	if report := check("part.xml", edited(t, part, "1mV", "1ms")); summary(report) != "w20000@1 20000@2" {
		t.Errorf("got %s", words(report))
	}
}
