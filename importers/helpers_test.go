package importers

import (
	"fmt"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"lemshub/conformance/testenv"
	"lemshub/core"
	"lemshub/core/diag"
	"lemshub/core/system"
)

// Fixtures are SBML with a shorthand for mathematics: {times k S} is a <math> element, with (…) for inner calls.

var (
	braces = regexp.MustCompile(`\{[^}]*\}`)
	words  = regexp.MustCompile(`[()]|[^\s()]+`)
)

func expand(text string) string {
	return braces.ReplaceAllStringFunc(text, func(match string) string {
		tokens := words.FindAllString(match[1:len(match)-1], -1)
		if len(tokens) > 1 && tokens[0] != "(" {
			tokens = append(append([]string{"("}, tokens...), ")")
		}
		return `<math xmlns="http://www.w3.org/1998/Math/MathML">` + mathML(&tokens) + "</math>"
	})
}

func csymbol(name string) string {
	return `<csymbol definitionURL="http://www.sbml.org/sbml/symbols/` + name + `">s</csymbol>`
}

func mathML(tokens *[]string) string {
	next := func() string {
		token := (*tokens)[0]
		*tokens = (*tokens)[1:]
		return token
	}
	switch token := next(); token {
	case "(":
	case "time", "avogadro":
		return csymbol(token)
	case "true", "false", "pi", "exponentiale", "infinity", "notanumber":
		return "<" + token + "/>"
	default:
		if _, err := strconv.ParseFloat(token, 64); err == nil {
			return "<cn>" + token + "</cn>"
		}
		return "<ci>" + token + "</ci>"
	}
	head, operands := next(), ""
	for (*tokens)[0] != ")" {
		operands += mathML(tokens)
	}
	next()
	switch name, isCall := strings.CutPrefix(head, "@"); {
	case isCall:
		return "<apply><ci>" + name + "</ci>" + operands + "</apply>"
	case head == "delay" || head == "rateOf":
		return "<apply>" + csymbol(head) + operands + "</apply>"
	case strings.Contains(" lambda bvar piecewise piece otherwise degree logbase ", " "+head+" "):
		return "<" + head + ">" + operands + "</" + head + ">"
	}
	return "<apply><" + head + "/>" + operands + "</apply>"
}

var lists = []struct{ list, tags string }{
	{"listOfFunctionDefinitions", "functionDefinition"}, {"listOfUnitDefinitions", "unitDefinition"},
	{"listOfCompartments", "compartment"}, {"listOfSpecies", "species specie"}, {"listOfParameters", "parameter"},
	{"listOfInitialAssignments", "initialAssignment"},
	{"listOfRules", "assignmentRule rateRule algebraicRule parameterRule compartmentVolumeRule"},
	{"listOfConstraints", "constraint"}, {"listOfReactions", "reaction"}, {"listOfEvents", "event"},
	{"comp:listOfSubmodels", "comp:submodel"}, {"comp:listOfPorts", "comp:port"},
}

// grouped puts elements into their lists, one a line.
func grouped(elements ...string) string {
	var text strings.Builder
	for _, l := range lists {
		var members []string
		for _, e := range elements {
			if tag := strings.FieldsFunc(e, func(r rune) bool { return strings.ContainsRune("<> /", r) })[0]; strings.Contains(" "+l.tags+" ", " "+tag+" ") {
				members = append(members, e)
			}
		}
		if members != nil {
			fmt.Fprintf(&text, "<%s>\n%s\n</%[1]s>\n", l.list, strings.Join(members, "\n"))
		}
	}
	return text.String()
}

func document(level, version int, content string) string {
	comp := ""
	if strings.Contains(content, "comp:") {
		comp = ` xmlns:comp="http://www.sbml.org/sbml/level3/version1/comp/version1" comp:required="true"`
	}
	return expand(fmt.Sprintf(`<sbml xmlns="http://www.sbml.org/sbml/level%d/version%d/core" level="%[1]d" version="%[2]d"%s>`+"\n%s</sbml>\n",
		level, version, comp, content))
}

func mainModel(elements ...string) string {
	return `<model id="m">` + "\n" + grouped(elements...) + "</model>\n"
}

func level3(elements ...string) string { return document(3, 2, mainModel(elements...)) }

func definitions(models ...string) string {
	return "<comp:listOfModelDefinitions>\n" + strings.Join(models, "") + "</comp:listOfModelDefinitions>\n"
}

func definition(id string, elements ...string) string {
	return `<comp:modelDefinition id="` + id + `">` + "\n" + grouped(elements...) + "</comp:modelDefinition>\n"
}

func constant(id string, value float64) string {
	return fmt.Sprintf(`<parameter id="%s" value="%g" constant="true"/>`, id, value)
}

func variable(id string, value float64) string {
	return fmt.Sprintf(`<parameter id="%s" value="%g" constant="false"/>`, id, value)
}

func unset(id string) string { return `<parameter id="` + id + `" constant="false"/>` }

func compartment(size float64) string {
	return fmt.Sprintf(`<compartment id="C" size="%g" constant="false"/>`, size)
}

func species(id, attributes string) string {
	return `<species id="` + id + `" compartment="C" ` + attributes + "/>"
}

func function(id, lambda string) string {
	return `<functionDefinition id="` + id + `">{lambda ` + lambda + "}</functionDefinition>"
}

func assign(id, math string) string {
	return `<assignmentRule variable="` + id + `">{` + math + "}</assignmentRule>"
}

func rate(id, math string) string { return `<rateRule variable="` + id + `">{` + math + "}</rateRule>" }

func initial(id, math string) string {
	return `<initialAssignment symbol="` + id + `">{` + math + "}</initialAssignment>"
}

func algebraic(math string) string { return "<algebraicRule>{" + math + "}</algebraicRule>" }

// reaction turns one species into another; either may be empty.
func reaction(attributes, from, to, law string) string {
	side := func(list, id string) string {
		if id == "" {
			return ""
		}
		return fmt.Sprintf(`<%s><speciesReference species="%s" stoichiometry="1"/></%[1]s>`, list, id)
	}
	return "<reaction " + attributes + ">" + side("listOfReactants", from) + side("listOfProducts", to) + "<kineticLaw>{" + law + "}</kineticLaw></reaction>"
}

// event takes a trigger, further children, and pairs of a variable and its value.
func event(trigger, more string, assignments ...string) string {
	text := "<event><trigger>{" + trigger + "}</trigger>" + more + "<listOfEventAssignments>"
	for i := 0; i < len(assignments); i += 2 {
		text += `<eventAssignment variable="` + assignments[i] + `">{` + assignments[i+1] + "}</eventAssignment>"
	}
	return text + "</listOfEventAssignments></event>"
}

// with gives the first element of that tag more attributes.
func with(text, tag, attributes string) string {
	return strings.Replace(text, "<"+tag, "<"+tag+" "+attributes, 1)
}

func write(t testing.TB, folder, name, text string) string {
	t.Helper()
	path := filepath.Join(folder, name)
	if err := os.WriteFile(path, []byte(text), 0o666); err != nil {
		t.Fatal(err)
	}
	return path
}

func mustImport(t testing.TB, text string, options Options) *Result {
	t.Helper()
	result, err := Import(write(t, t.TempDir(), "m.xml", text), options)
	if err != nil {
		t.Fatal(err)
	}
	return result
}

// table has a row for each time, which is its first column.
type table [][]float64

func (rows *table) Row(t float64, values []float64) error {
	*rows = append(*rows, append([]float64{t}, values...))
	return nil
}

func (*table) Event(int, int, float64) {}

func simulate(t testing.TB, result *Result) (rows table, warnings diag.List, err error) {
	t.Helper()
	model, err := result.Load()
	if err != nil || len(model.Warnings) > 0 {
		t.Fatalf("%v %v\n%s", err, model, result.LEMS)
	}
	sys, err := system.Lower(model, system.Options{})
	if err != nil {
		t.Fatalf("%v\n%s", err, result.LEMS)
	}
	run, err := core.Stream(t.Context(), sys, &rows, core.SimulateOptions{})
	if err != nil {
		return nil, nil, err
	}
	return rows, run.Warnings, nil
}

func mustSimulate(t testing.TB, result *Result) table {
	t.Helper()
	rows, _, err := simulate(t, result)
	if err != nil {
		t.Fatalf("%v\n%s", err, result.LEMS)
	}
	return rows
}

// runPeer runs an import that has one data file in jNeuroML.
func runPeer(t *testing.T, result *Result) table {
	t.Helper()
	folder := t.TempDir()
	command := exec.CommandContext(t.Context(), testenv.Tool(t, "jneuroml"), write(t, folder, "m_LEMS.xml", string(result.LEMS)), "-nogui")
	command.Dir = folder
	said, err := command.CombinedOutput()
	written, _ := filepath.Glob(filepath.Join(folder, "*.dat"))
	if err != nil || len(written) != 1 {
		t.Fatalf("%v\n%s\n%s", err, said, result.LEMS)
	}
	data, _ := os.ReadFile(written[0])
	var rows table
	for line := range strings.Lines(strings.TrimSpace(string(data))) {
		var row []float64
		for field := range strings.FieldsSeq(line) {
			value, err := strconv.ParseFloat(field, 64)
			if err != nil {
				t.Fatal(err)
			}
			row = append(row, value)
		}
		rows = append(rows, row)
	}
	return rows
}

func near(got, want, tolerance float64) bool {
	return got == want || math.IsNaN(got) && math.IsNaN(want) || !math.IsInf(want, 0) && math.Abs(got-want) <= tolerance*(1+math.Abs(want))
}
