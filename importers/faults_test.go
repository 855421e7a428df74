package importers

import (
	"errors"
	"fmt"
	"strings"
	"testing"

	"lemshub/core/diag"
)

func requiring(name, required string) string {
	return with(level3(plus(decay, `<reaction id="r"><listOfReactants><speciesReference species="S" stoichiometry="1"/></listOfReactants></reaction>`)...),
		"sbml", `xmlns:p="http://www.sbml.org/sbml/level3/version1/`+name+`/version1" p:required="`+required+`"`)
}

// doubling has functions that each call the one before twice.
func doubling() string {
	elements := []string{unset("p"), assign("p", "@f60 time"), function("f0", "(bvar x) x")}
	for i := range 60 {
		elements = append(elements, function(fmt.Sprint("f", i+1), fmt.Sprintf("(bvar x) (plus (@f%d x) (@f%[1]d x))", i)))
	}
	return level3(elements...)
}

// nested has models that each contain the next twice.
func nested() string {
	submodels := func(i int) []string {
		return []string{fmt.Sprintf(`<comp:submodel comp:id="A" comp:modelRef="d%d"/>`, i), fmt.Sprintf(`<comp:submodel comp:id="B" comp:modelRef="d%d"/>`, i)}
	}
	models := []string{definition("d60")}
	for i := range 60 {
		models = append(models, definition(fmt.Sprint("d", i), submodels(i+1)...))
	}
	return document(3, 2, mainModel(submodels(0)...)+definitions(models...))
}

func externally(source string) string {
	return document(3, 2, mainModel(`<comp:submodel comp:id="A" comp:modelRef="e"/>`)+
		`<comp:listOfExternalModelDefinitions><comp:externalModelDefinition comp:id="e" `+source+`/></comp:listOfExternalModelDefinitions>`)
}

func level1(formula string) string {
	return document(1, 2, `<model name="m">`+grouped(`<parameter name="p"/>`, `<parameterRule name="p" formula="`+formula+`"/>`)+"</model>")
}

func TestBadInput(t *testing.T) {
	x := variable("x", 1)
	for _, c := range []struct{ name, sbml, says, at string }{
		{"not XML", `<sbml level="3" version="2"><model></sbml>`, "model", ""},
		{"not SBML", "<Lems/>", "root is <Lems>", "<Lems"},
		{"level", document(4, 1, mainModel()), "known level", "<sbml"},
		{"no model", document(3, 2, ""), "no model", "<sbml"},
		{"required package", requiring("qual", "true"), `package "qual"`, "true"},
		{"flux balance", requiring("fbc", "false"), "package fbc", "<reaction"},
		{"unknown element", strings.ReplaceAll(level3(x, rate("x", "1")), "rateRule", "ratRule"), `did you mean "rateRule"`, "<ratRule"},
		{"repeated element", level3(x, event("true", "<trigger>{false}</trigger>", "x", "1")), "second <trigger>", "<trigger"},
		{"repeated id", level3(x, compartment(1), species("x", "")), `the id "x" is taken`, `x"`},
		{"number", level3(`<parameter id="k" value="1,5"/>`), "not a number", "1,5"},
		{"flag", level3(`<parameter id="k" value="1" constant="no"/>`), `write "true" or "false"`, `no"`},
		{"undefined symbol", level3(x, constant("speed", 1), rate("x", "sped")), `did you mean "speed"`, "<ci>sped"},
		{"undefined variable", level3(rate("y", "1")), `"y" is not defined`, `y"`},
		{"undefined compartment", level3(species("S", `initialAmount="1"`)), `"C" is not defined`, `C"`},
		{"not a species", level3(x, reaction(`id="r"`, "x", "", "1")), `the parameter "x" is not a species`, `x"`},
		{"undefined function", level3(x, rate("x", "@f 1")), `the function "f" is not defined`, "<ci>f"},
		{"unknown operator", level3(x, rate("x", "gcd 4 6")), "<gcd> is not an operator", "<gcd"},
		{"operands", level3(x, rate("x", "divide 1 2 3")), "divide cannot take 3", "<divide"},
		{"arguments", level3(x, function("f", "(bvar a) a"), rate("x", "@f 1 2")), `"f" cannot take 2`, "<ci>f"},
		{"recursion", level3(x, function("f", "(bvar a) (@g a)"), function("g", "(bvar a) (@f a)"), rate("x", "@f 1")), "calls itself", "<ci>f"},
		{"huge expansion", doubling(), "limit of 2000000 terms", "<ci>f60"},
		{"Level 1 syntax", level1("2 * (3 + )"), "needs a number or a name", `)"`},
		{"Level 1 nesting", level1(strings.Repeat("(", 5000)), "nested more than", "("},
		{"Level 1 rate law", level1("1 + uui(1, 2, 3)"), `"uui" is not defined`, "uui"},
		{"no kinetic law", level3(plus(decay, `<reaction id="r"><listOfProducts><speciesReference species="S" stoichiometry="1"/></listOfProducts></reaction>`)...),
			`"r" has no kinetic law`, "<reaction"},
		{"no stoichiometry", strings.Replace(level3(plus(decay, reaction(`id="r"`, "S", "", "1"))...), ` stoichiometry="1"`, "", 1), "no stoichiometry", "<speciesReference"},
		{"no value", level3(x, unset("k"), rate("x", "k")), `the parameter "k" has no value`, `<parameter id="k"`},
		{"no initial amount", level3(compartment(1), species("P", ""), reaction(`id="r"`, "", "P", "1")), `"P" has no initial amount`, "<species"},
		{"no initial amount in Level 2", document(2, 4, mainModel(compartment(1), species("S", ""), reaction(`id="r"`, "S", "", "1"))), `"S" has no initial amount`, "<species"},
		{"no size", level3(`<compartment id="C"/>`, species("S", `initialAmount="1"`)), `"C" has no size`, "<compartment"},
		{"two rules", level3(x, rate("x", "1"), assign("x", "2")), "over-determined", "<assignmentRule"},
		{"rule and reaction", level3(plus(decay, rate("S", "1"), reaction(`id="r"`, "S", "", "1"))...), "over-determined", "<speciesReference"},
		{"rule and event", level3(x, assign("x", "1"), event("true", "", "x", "2")), "over-determined", "<eventAssignment"},
		{"changed constant", level3(constant("k", 1), rate("k", "1")), `"k" is constant`, `k"`},
		{"over-determined", level3(x, rate("x", "1"), algebraic("minus x 2")), `no unknown of its own among "x"`, "<algebraicRule"},
		{"under-determined", level3(x, variable("y", 1), algebraic("minus x y")), `both the parameter "x" and the parameter "y"`, "<algebraicRule"},
		{"circle of rules", level3(unset("a"), unset("b"), assign("a", "b"), assign("b", "plus a 1")), "a -> b -> a", "<assignmentRule"},
		{"circle of initial values", level3(x, unset("a"), assign("a", "x"), initial("x", "plus a 1")), "x -> a -> x", "<parameter"},
		{"circle of rates", level3(x, unset("y"), rate("x", "rateOf y"), assign("y", "times 2 (rateOf x)")), "depends on itself", "<"},
		{"rate of an unknown", level3(x, unset("y"), algebraic("minus (times x x) 2"), assign("y", "rateOf x")), `the rate of "x"`, "<algebraicRule"},
		{"unknown model", level3(`<comp:submodel comp:id="A" comp:modelRef="other"/>`), `no model "other"`, "other"},
		{"model in itself", level3(`<comp:submodel comp:id="A" comp:modelRef="m"/>`), "contains itself", `m"`},
		{"huge hierarchy", nested(), "more than 500000 elements", "<comp:submodel"},
		{"missing file", externally(`comp:source="https://models.invalid/other.xml"`), "nothing is fetched", "https"},
		{"circle of files", externally(`comp:source="m.xml" comp:modelRef="e"`), "leads back to itself", "m.xml"},
		{"unknown port", document(3, 2, mainModel(`<comp:submodel comp:id="A" comp:modelRef="d"><comp:listOfDeletions><comp:deletion comp:portRef="p"/>`+
			`</comp:listOfDeletions></comp:submodel>`)+definitions(definition("d"))), `portRef "p"`, `p"`},
		{"use of what is deleted", document(3, 2, mainModel(`<comp:submodel comp:id="A" comp:modelRef="d"><comp:listOfDeletions><comp:deletion comp:idRef="k"/>`+
			`</comp:listOfDeletions></comp:submodel>`)+definitions(definition("d", x, constant("k", 1), rate("x", "k")))), "has been deleted", "<ci>k"},
	} {
		t.Run(c.name, func(t *testing.T) {
			result, err := Import(write(t, t.TempDir(), "m.xml", c.sbml), Options{Duration: "1"})
			message, found := errors.AsType[*diag.Message](err)
			if result != nil || !found || message.Pos.File == nil || message.Hint == "" {
				t.Fatalf("want a message with a place and a hint, got %v", err)
			}
			if !strings.Contains(message.Text+" "+message.Hint, c.says) || !strings.HasPrefix(c.sbml[message.Pos.Offset:], c.at) {
				t.Errorf("want %q at %q, got\n%v", c.says, c.at, err)
			}
		})
	}
}

func TestBadOptions(t *testing.T) {
	path := write(t, t.TempDir(), "m.xml", inMinutes)
	for says, options := range map[string]Options{
		`did you mean "S"`:     {Record: []string{"s"}},
		"has no concentration": {Record: []string{"[p]"}},
		"is not a time":        {Duration: "10mV"},
		"a decimal comma":      {Duration: "1,5"},
		"must be positive":     {Duration: "-1"},
		"no longer than":       {Duration: "1", Step: "2"},
		"no duration":          {Step: "1"},
	} {
		_, err := Import(path, options)
		wantText(t, fmt.Sprint(err), says)
	}
	_, err := Import(path+".absent", Options{})
	wantText(t, fmt.Sprint(err), "cannot read")
}
