package robust

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"lemshub/core"
	"lemshub/exporters"
	"lemshub/importers"
)

var states = []string{"x", "y", "z"}

// randomFormula is bounded and smooth wherever its states are, and leaves out brackets at random.
func randomFormula(r *rand.Rand, depth int) string {
	if depth == 0 {
		return []string{"x", "y", "z", "a", "b", "alias", "0.25", "3", "1e-1"}[r.IntN(9)]
	}
	forms := []string{
		"%s + %s", "%s - %s", "%s * %s", "%s - (%s)", "(%s) * (%s)", "(%s) / (2 + cos(%s))", "(-(%s)) + sin(%s)", "tanh(%s)^2 * %s",
		"exp(-abs(%s)) - %s", "sqrt(1 + (%s)^2) / 2 * %s", "log(2 + sin(%s)) + %s", "2^cos(%s) - %s",
	}
	return fmt.Sprintf(forms[r.IntN(len(forms))], randomFormula(r, r.IntN(depth)), randomFormula(r, depth-1))
}

// randomModel has three coupled states that relax, and a timer that kicks one of them.
func randomModel(r *rand.Rand) string {
	var dynamics, start, columns strings.Builder
	for _, name := range states {
		fmt.Fprintf(&dynamics, `<StateVariable name="%s" dimension="none" exposure="%[1]s"/><TimeDerivative variable="%[1]s" value="(tanh(%s) - %[1]s) / tau"/>`+"\n", name, randomFormula(r, 3))
		fmt.Fprintf(&start, `<StateAssignment variable="%s" value="%.3f"/>`, name, r.Float64())
		fmt.Fprintf(&columns, `<OutputColumn id="%s" quantity="%[1]s"/>`, name)
	}
	return fmt.Sprintf(`<Lems><Target component="sim"/><Include file="Simulation.xml"/>
<ComponentType name="Random"><Parameter name="a" dimension="none"/><Parameter name="b" dimension="none"/><Parameter name="tau" dimension="time"/>
<Exposure name="x" dimension="none"/><Exposure name="y" dimension="none"/><Exposure name="z" dimension="none"/>
<Dynamics>%s<StateVariable name="due" dimension="time"/>
<ConditionalDerivedVariable name="alias" dimension="none"><Case condition="x .gt. y" value="x - y"/><Case value="(y - x) * b"/></ConditionalDerivedVariable>
<OnStart>%s<StateAssignment variable="due" value="tau"/></OnStart>
<OnCondition test="t .gt. due"><StateAssignment variable="due" value="due + tau"/><StateAssignment variable="%s" value="sin(%s)"/></OnCondition>
</Dynamics></ComponentType><Random id="it" a="%g" b="%g" tau="%gms"/>
<Simulation id="sim" target="it" length="10ms" step="0.5ms"><OutputFile id="out" fileName="out.dat">%s</OutputFile></Simulation></Lems>`,
		&dynamics, &start, states[r.IntN(3)], randomFormula(r, 2), r.NormFloat64(), r.NormFloat64(), 2+2*r.Float64(), &columns)
}

func TestRandomModelsSurviveEachRoundTrip(t *testing.T) {
	exact := core.SimulateOptions{Method: "adaptive", RelTolerance: 1e-9, AbsTolerance: 1e-11}
	trips := []struct {
		target    string
		back      importers.Options
		tolerance float64
	}{
		{"lems", importers.Options{}, 0},
		{"sbml", importers.Options{Duration: "10ms", Step: "0.5ms", Record: states}, 1e-6},
		{"nineml", importers.Options{}, 1e-6},
		{"spineml", importers.Options{}, 1e-6},
	}
	for seed := range uint64(25) {
		text := randomModel(rand.New(rand.NewPCG(seed, 0)))
		model, _, err := load(files{"random.xml": text}.save(t, "random.xml"), importers.Options{})
		if err != nil {
			t.Fatalf("%v\n%s", err, text)
		}
		want := simulate(t, model, exact)
		for _, trip := range trips {
			t.Run(fmt.Sprint(trip.target, "/", seed), func(t *testing.T) {
				exported, err := exporters.Export(t.Context(), model, trip.target, exporters.Options{Dir: t.TempDir()})
				if err != nil {
					t.Fatal(err)
				}
				back, _, err := load(exported.Files[0], trip.back)
				if err != nil {
					t.Fatal(err)
				}
				got := simulate(t, back, exact)
				near := func(a, b float64) bool { return math.Abs(a-b) <= trip.tolerance }
				if !slices.EqualFunc(got.rows, want.rows, func(a, b []float64) bool { return slices.EqualFunc(a, b, near) }) {
					t.Errorf("the run ends with %v, want %v, for\n%s", got.rows[len(got.rows)-1], want.rows[len(want.rows)-1], text)
				}
			})
		}
	}
}
