package robust

import (
	"fmt"
	"net/http"
	"net/http/httptest"
	"strings"
	"sync/atomic"
	"testing"

	"lemshub/core/system"
	"lemshub/importers"
)

func numbered(count int, format string) string {
	var b strings.Builder
	for i := range count {
		fmt.Fprintf(&b, format, i, i+1)
	}
	return b.String()
}

func simulationOf(definitions string) files {
	return files{"main.xml": `<Lems><Target component="sim"/><Include file="Cells.xml"/><Include file="Networks.xml"/><Include file="Simulation.xml"/>
		<spikeGenerator id="clock" period="1ms"/>` + definitions + `<Simulation id="sim" target="it" length="1ms" step="1ms"/></Lems>`}
}

func withFormula(formula string) files {
	return simulationOf(`<ComponentType name="T"><Dynamics><DerivedVariable name="x" value="` + formula + `"/></Dynamics></ComponentType><T id="it"/>`)
}

func sbmlOf(content string) files {
	return files{"main.xml": `<sbml xmlns="http://www.sbml.org/sbml/level3/version2/core" level="3" version="2"><model id="m">` + content + `</model></sbml>`}
}

func includeChain(length int) files {
	all := simulationOf(`<Include file="0.xml"/>`)
	for i := range length {
		all[fmt.Sprint(i, ".xml")] = fmt.Sprintf(`<Lems><Include file="%d.xml"/></Lems>`, i+1)
	}
	return all
}

func refusal(t *testing.T, all files) error {
	model, _, err := load(all.save(t, "main.xml"), importers.Options{Duration: "1"})
	if err == nil {
		_, err = system.Lower(model, system.Options{})
	}
	return err
}

func TestWhatIsBeyondALimitIsRefusedByItsName(t *testing.T) {
	const math = `<math xmlns="http://www.w3.org/1998/Math/MathML">`
	type excess struct {
		files
		says string
	}
	cases := map[string]excess{
		"includes":    {includeChain(300), "includes are nested deeper than the limit of 200"},
		"brackets":    {withFormula(strings.Repeat("(", 1e4) + "1"), "limit of 1000"},
		"signs":       {withFormula(strings.Repeat("-", 1e4) + "1"), "limit of 1000"},
		"a long sum":  {withFormula(strings.Repeat("1+", 1e6) + "1"), "limit of 200000 symbols"},
		"one size":    {simulationOf(`<network id="it"><population id="p" component="clock" size="1e12"/></network>`), "limit of 200000000"},
		"many sizes":  {simulationOf(`<network id="it">` + numbered(3, `<population id="p%d_%d" component="clock" size="1e8"/>`) + `</network>`), "limit of 200000000 instances"},
		"sizes times": {simulationOf(`<network id="n"><population id="p" component="clock" size="1e5"/></network><network id="it"><population id="q" component="n" size="1e5"/></network>`), "limit of 200000000 instances"},
		"loops": {simulationOf(`<ComponentType name="all" extends="projection"><Structure><ForEach instances="p" as="a"><ForEach instances="p" as="b">
			<EventConnection from="a" to="b"/></ForEach></ForEach></Structure></ComponentType>
			<network id="it"><population id="p" component="clock" size="1e5"/><all id="j"/></network>`), "limit of 200000000 instances or connections"},
		"SBML functions": {sbmlOf(`<listOfFunctionDefinitions><functionDefinition id="f0">` + math + `<lambda><bvar><ci>x</ci></bvar><ci>x</ci></lambda></math></functionDefinition>` +
			numbered(60, `<functionDefinition id="f%[2]d">`+math+`<lambda><bvar><ci>x</ci></bvar><apply><plus/><apply><ci>f%[1]d</ci><ci>x</ci></apply>
				<apply><ci>f%[1]d</ci><ci>x</ci></apply></apply></lambda></math></functionDefinition>`) + `</listOfFunctionDefinitions>
			<listOfParameters><parameter id="p" value="1" constant="false"/></listOfParameters>
			<listOfRules><rateRule variable="p">` + math + `<apply><ci>f60</ci><ci>p</ci></apply></math></rateRule></listOfRules>`), "limit of"},
	}
	doubling := `<!DOCTYPE a [<!ENTITY e0 "` + strings.Repeat("a", 100) + `">` + numbered(30, `<!ENTITY e%[2]d "&e%[1]d;&e%[1]d;">`) + "]>"
	for _, root := range []string{"Lems", "neuroml", "sbml", "NineML", "SpineML"} {
		cases["nesting in "+root] = excess{files{"main.xml": "<" + root + ">" + strings.Repeat("<a>", 1e6)}, "nested deeper than the limit of 2000"}
		cases["entities in "+root] = excess{files{"main.xml": doubling + "<" + root + ` id="&e30;"/>`}, "entities expand to more than the limit of 16 MB"}
	}
	for name, c := range cases {
		t.Run(name, func(t *testing.T) {
			if err := refusal(t, c.files); err == nil || !strings.Contains(err.Error(), c.says) {
				t.Errorf("want %q, got %.600v", c.says, err)
			}
		})
	}
}

func TestTheLongestSumIsStillRead(t *testing.T) {
	if err := refusal(t, withFormula(strings.Repeat("1+", 99_000)+"1")); err != nil {
		t.Errorf("%.300v", err)
	}
}

func TestNothingIsFetchedAndNoEntityReadsAFile(t *testing.T) {
	var requests atomic.Int32
	server := httptest.NewServer(http.HandlerFunc(func(http.ResponseWriter, *http.Request) { requests.Add(1) }))
	defer server.Close()
	for _, sample := range samples {
		remote := readFolder(sample.dir)
		for path, text := range remote {
			remote[path] = strings.ReplaceAll(text, `"`+sample.subfolder+"/", `"`+server.URL+"/gone-")
		}
		if _, _, err := load(remote.save(t, sample.main), sample.options); err == nil || !strings.Contains(err.Error(), "network") {
			t.Errorf("%s with an address for a path gives %v", sample.format, err)
		}

		all := readFolder(sample.dir)
		all["private.txt"] = "<unclosed"
		text := strings.Replace(all[sample.main], "?>", fmt.Sprintf(`?><!DOCTYPE a SYSTEM "%s" [<!ENTITY %% p SYSTEM "%[1]s"> %%p;
			<!ENTITY far SYSTEM "%[1]s"> <!ENTITY near SYSTEM "private.txt">]>`, server.URL), 1)
		end := strings.LastIndex(text, "</")
		all[sample.main] = text[:end] + "&far;&near;" + text[end:]
		if _, warnings, err := load(all.save(t, sample.main), sample.options); err != nil || !strings.Contains(warnings.Error(), "never read") {
			t.Errorf("%s with external entities gives %v, %v", sample.format, warnings, err)
		}
	}
	if requests.Load() > 0 {
		t.Error("the server was called")
	}
}
