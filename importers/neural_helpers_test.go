package importers

import (
	"fmt"
	"html"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"lemshub/core"
	"lemshub/core/lems"
	"lemshub/core/system"
)

// NineML and SpineML fixtures have a shorthand too: {v > 0} is a <MathInline>.

func inline(text string) string {
	return braces.ReplaceAllStringFunc(text, func(match string) string {
		return "<MathInline>" + html.EscapeString(match[1:len(match)-1]) + "</MathInline>"
	})
}

// files are the texts of a model by their paths.
type files map[string]string

// save writes the files, and returns the path of one.
func (all files) save(t testing.TB, main string) string {
	t.Helper()
	folder := filepath.Join(t.TempDir(), "mes modèles")
	for name, text := range all {
		if err := os.MkdirAll(filepath.Dir(filepath.Join(folder, name)), 0o777); err != nil {
			t.Fatal(err)
		}
		write(t, folder, name, text)
	}
	return filepath.Join(folder, main)
}

// fixture reads a folder of testdata.
func fixture(t testing.TB, name string) files {
	t.Helper()
	all, folder := files{}, filepath.Join("testdata", name)
	err := filepath.WalkDir(folder, func(path string, entry os.DirEntry, err error) error {
		if err == nil && !entry.IsDir() {
			data, err := os.ReadFile(path)
			all[filepath.ToSlash(path[len(folder)+1:])] = string(data)
			return err
		}
		return err
	})
	if err != nil {
		t.Fatal(err)
	}
	return all
}

// edit replaces the first occurrence of each text, in one file, by the text after it.
func (all files) edit(t testing.TB, name string, pairs ...string) files {
	t.Helper()
	for pair := range slices.Chunk(pairs, 2) {
		if !strings.Contains(all[name], pair[0]) {
			t.Fatalf("%s has no %q", name, pair[0])
		}
		all[name] = strings.Replace(all[name], pair[0], pair[1], 1)
	}
	return all
}

func (all files) mustImport(t testing.TB, main string, options Options) *Result {
	t.Helper()
	result, err := Import(all.save(t, main), options)
	if err != nil {
		t.Fatal(err)
	}
	return result
}

// outcome is what a run recorded, with the times of events by file and then by source.
type outcome struct {
	table
	events map[[2]int][]float64
	sys    *system.System
}

func (o *outcome) Event(file, source int, t float64) {
	o.events[[2]int{file, source}] = append(o.events[[2]int{file, source}], t)
}

// last is the last row, without its time.
func (o *outcome) last() []float64 { return o.table[len(o.table)-1][1:] }

// at is the row nearest to a time in ms, without its time.
func (o *outcome) at(ms float64) []float64 {
	return o.table[int(math.Round(ms/1000/o.sys.Experiment.Step))][1:]
}

// spikes are those of the first file, in ms.
func (o *outcome) spikes(source int) (times []float64) {
	for _, t := range o.events[[2]int{0, source}] {
		times = append(times, t*1000)
	}
	return times
}

func runModel(t testing.TB, model *lems.Model, method string) *outcome {
	t.Helper()
	sys, err := system.Lower(model, system.Options{})
	if err != nil {
		t.Fatal(err)
	}
	o := &outcome{events: map[[2]int][]float64{}, sys: sys}
	if _, err := core.Stream(t.Context(), sys, o, core.SimulateOptions{Method: method}); err != nil {
		t.Fatal(err)
	}
	return o
}

func runImport(t testing.TB, result *Result, method string) *outcome {
	t.Helper()
	model, err := result.Load()
	if err != nil {
		t.Fatalf("%v\n%s", err, result.LEMS)
	}
	if len(model.Warnings) > 0 {
		t.Errorf("%v\n%s", model.Warnings, result.LEMS)
	}
	return runModel(t, model, method)
}

func expectNear(t testing.TB, what string, got []float64, tolerance float64, want ...float64) {
	t.Helper()
	if !slices.EqualFunc(got, want, func(a, b float64) bool { return math.Abs(a-b) <= tolerance }) {
		t.Errorf("%s: got %v, want %v within %g", what, got, want, tolerance)
	}
}

func expectWarning(t testing.TB, result *Result, text string) {
	t.Helper()
	if !strings.Contains(result.Warnings.Error(), text) {
		t.Errorf("no warning says %q: %v", text, result.Warnings)
	}
}

func derivative(state, rate string) string {
	return fmt.Sprintf(`<TimeDerivative variable=%q>{%s}</TimeDerivative>`, state, rate)
}

func alias(name, value string) string { return fmt.Sprintf(`<Alias name=%q>{%s}</Alias>`, name, value) }

func regime(name string, content ...string) string {
	return fmt.Sprintf("<Regime name=%q>\n%s\n</Regime>", name, strings.Join(content, "\n"))
}

// actions takes assignments such as "x := 1", and XML as it is.
func actions(all ...string) (text string) {
	for _, action := range all {
		if state, value, assigns := strings.Cut(action, " := "); assigns {
			action = fmt.Sprintf(`<StateAssignment variable=%q>{%s}</StateAssignment>`, state, value)
		}
		text += action
	}
	return text
}

func on(trigger, target string, all ...string) string {
	return fmt.Sprintf(`<OnCondition target_regime=%q><Trigger>{%s}</Trigger>%s</OnCondition>`, target, trigger, actions(all...))
}

func states(names string) (text string) {
	for name := range strings.FieldsSeq(names) {
		text += fmt.Sprintf(`<StateVariable name=%q dimension="dimensionless"/>`, name)
	}
	return text
}

// columns asks for a run of some ms that records these space-separated names.
func columns(ms float64, names string) Options {
	return Options{Duration: fmt.Sprint(ms, "ms"), Step: "0.01ms", Record: strings.Fields(names)}
}
