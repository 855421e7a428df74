package conformance_test

// The C and the MATLAB export share their lowering, and so their tests.

import (
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"lemshub/core"
	"lemshub/exporters"
)

func arraysTargets(t *testing.T, test func(t *testing.T, to string)) {
	for _, to := range []string{"cvode", "matlab"} {
		t.Run(to, func(t *testing.T) { test(t, to) })
	}
}

func arraysExport(t *testing.T, to, path, dir string) *exporters.Result {
	t.Helper()
	return load(t, path).exportWith(t, to, exporters.Options{Dir: dir})
}

func arraysRun(t *testing.T, to string, result *exporters.Result) error {
	t.Helper()
	t.Setenv("CFLAGS", "-std=c99 -pedantic -Wall -Wextra -Werror")
	var said strings.Builder
	_, err := runExport(t, to, result, &said)
	if text := said.String(); err == nil && text != "" && !strings.Contains(text, "flips back and forth") {
		t.Errorf("the run printed:\n%.1000s", text)
	}
	return err
}

// arraysAgree runs an export, and compares every field of its files with the adaptive method's: numbers to within a
// share of the largest in their column, and all else exactly.
func arraysAgree(t *testing.T, to, path string, share float64) {
	t.Helper()
	dir, reference := t.TempDir(), t.TempDir()
	c := load(t, path)
	if err := arraysRun(t, to, c.exportWith(t, to, exporters.Options{Dir: dir})); err != nil {
		t.Fatal(err)
	}
	simulated, err := core.Simulate(t.Context(), c.sys, core.SimulateOptions{Method: "adaptive", RelTolerance: 1e-10, Dir: reference})
	if err != nil {
		t.Fatal(err)
	}
	for _, file := range simulated.Files {
		name, _ := filepath.Rel(reference, file)
		want, got := readFields(t, file), readFields(t, filepath.Join(dir, name))
		if len(want) == 0 || !slices.EqualFunc(want, got, func(a, b []string) bool { return len(a) == len(b) }) {
			t.Fatalf("%s has %d rows, and the simulator's %d; or their widths differ", name, len(got), len(want))
		}
		for column := range want[0] {
			size := 0.0
			for _, row := range want {
				x, _ := strconv.ParseFloat(row[column], 64)
				size = max(size, math.Abs(x))
			}
			for i, row := range want {
				x, _ := strconv.ParseFloat(row[column], 64)
				y, err := strconv.ParseFloat(got[i][column], 64)
				if got[i][column] != row[column] && (err != nil || !(math.Abs(x-y) <= share*size)) {
					t.Errorf("%s, row %d, column %d: got %s, want %s", name, i, column, got[i][column], row[column])
					break
				}
			}
		}
	}
}

// arraysModel writes a model of one type without dimensions, of which there are count instances. It runs for 4 s in
// steps of 0.01 s, and records the last instance. S is a second.
func arraysModel(t *testing.T, name string, count int, dynamics string, recorded ...string) string {
	t.Helper()
	var columns strings.Builder
	for i, variable := range recorded {
		fmt.Fprintf(&columns, `<OutputColumn id="c%d" quantity="all[%d]/%s"/>`, i, count-1, variable)
	}
	text := fmt.Sprintf(`<Lems xmlns:hub="urn:lemshub:lems" hub:version="1"><Target component="sim"/>
<Include file="Simulation.xml"/>
<ComponentType name="T"><Constant name="S" dimension="time" value="1s"/><Property name="rank" dimension="none" defaultValue="0"/>
<EventPort name="out" direction="out"/><Dynamics>%s</Dynamics></ComponentType>
<ComponentType name="Many"><Parameter name="size" dimension="none"/><ComponentReference name="of" type="T"/>
<Structure><MultiInstantiate number="size" component="of"><Assign property="rank" value="index"/></MultiInstantiate></Structure></ComponentType>
<ComponentType name="World"><Children name="parts" type="Many"/></ComponentType>
<T id="one"/><World id="world"><Many id="all" size="%d" of="one"/></World>
<Simulation id="sim" length="4s" step="0.01s" target="world"><OutputFile id="o" fileName="out.dat">%s</OutputFile></Simulation></Lems>`,
		dynamics, count, &columns)
	return writeModel(t, name, text)
}

func arraysState(name, start, rate string) string {
	text := fmt.Sprintf(`<StateVariable name="%s" dimension="none"/><OnStart><StateAssignment variable="%[1]s" value="%s"/></OnStart>`, name, start)
	if rate != "" {
		text += fmt.Sprintf(`<TimeDerivative variable="%s" value="(%s) / S"/>`, name, rate)
	}
	return text
}

func arraysWhen(test, variable, value string) string {
	return fmt.Sprintf(`<OnCondition test="%s"><StateAssignment variable="%s" value="%s"/></OnCondition>`, test, variable, value)
}

func arraysCases(name, test, yes, no string) string {
	return fmt.Sprintf(`<ConditionalDerivedVariable name="%s" dimension="none"><Case condition="%s" value="%s"/><Case value="%s"/></ConditionalDerivedVariable>`,
		name, test, yes, no)
}

// arraysResults runs an export, and returns the rows of its out.dat.
func arraysResults(t *testing.T, to, path string) (rows [][]float64) {
	t.Helper()
	dir := t.TempDir()
	result := arraysExport(t, to, path, dir)
	if err := arraysRun(t, to, result); err != nil {
		t.Fatal(err)
	}
	for _, fields := range readFields(t, filepath.Join(dir, "out.dat")) {
		row := make([]float64, len(fields)-1)
		for i := range row {
			row[i] = number(t, fields[i])
		}
		rows = append(rows, row)
	}
	return rows
}

func TestArraysOperatorsAndFunctions(t *testing.T) {
	// a is 2, b is 3, and z is 0.
	values := []struct {
		text string
		want float64
	}{
		{"0 - a^2", -4}, {"(0 - a)^b", -8}, {"a^(0 - b)", 0.125}, {"(a^b)^a", 64}, {"a^(b^a)", 512}, {"a^0.5", math.Sqrt2},
		{"a / 4 + 1 / 2", 1}, {"a - (b - a)", 1}, {"a / (b * a)", 1.0 / 3}, {"a - (-b)", 5}, {"a * (-b)", -6},
		{"ln(b)", math.Log(3)}, {"log(b)", math.Log(3)}, {"exp(a)", math.Exp(2)}, {"sqrt(a)", math.Sqrt2}, {"abs(0.5 - a)", 1.5},
		{"sin(a)", math.Sin(2)}, {"cos(a)", math.Cos(2)}, {"tan(a)", math.Tan(2)},
		{"sinh(a)", math.Sinh(2)}, {"cosh(a)", math.Cosh(2)}, {"tanh(a)", math.Tanh(2)},
		{"asin(1 / a)", math.Pi / 6}, {"acos(1 / a)", math.Pi / 3}, {"atan(a)", math.Atan(2)},
		{"ceil(a / b)", 1}, {"ceil(0 - b / a)", -1}, {"factorial(a + b)", 120}, {"H(z)", 0.5}, {"H(a)", 1}, {"H(0 - a)", 0},
		{"sqrt(0 - a)", math.NaN()}, {"ln(0 - a)", math.NaN()}, {"(0 - a)^0.5", math.NaN()}, {"asin(a)", math.NaN()},
		{"factorial(1 / a)", math.NaN()}, {"a / z", math.Inf(1)}, {"ln(z)", math.Inf(-1)},
		{"a .lt. b", 1}, {"a .lt. a", 0}, {"a .leq. a", 1}, {"a .gt. a", 0}, {"a .geq. a", 1}, {"a .eq. b", 0}, {"a .neq. b", 1},
		{"(a .lt. b) .and. (b .lt. a)", 0}, {"(a .lt. b) .or. ((b .lt. a) .and. (z .gt. a))", 1},
	}
	dynamics := arraysState("a", "2", "z") + arraysState("b", "3", "z") + arraysState("z", "0", "z")
	var recorded []string
	for i, value := range values {
		name := fmt.Sprint("f", i)
		if recorded = append(recorded, name); strings.Contains(value.text, " .") {
			dynamics += arraysCases(name, value.text, "1", "0")
		} else {
			dynamics += fmt.Sprintf(`<DerivedVariable name="%s" dimension="none" value="%s"/>`, name, value.text)
		}
	}
	arraysTargets(t, func(t *testing.T, to string) {
		row := arraysResults(t, to, arraysModel(t, "operators.xml", 2, dynamics, recorded...))[200]
		for i, value := range values {
			if got := row[i+1]; got != value.want && !(math.Abs(got-value.want) < 1e-8) && !(math.IsNaN(got) && math.IsNaN(value.want)) {
				t.Errorf("%s = %g, want %g", value.text, got, value.want)
			}
		}
	})
}

func TestArraysNetworks(t *testing.T) {
	paths := []string{"arrays/network.xml"}
	if !testing.Short() {
		paths = append(paths, "order/recurrent.xml")
	}
	arraysTargets(t, func(t *testing.T, to string) {
		for _, path := range paths {
			arraysAgree(t, to, filepath.Join("testdata", path), 1e-4)
		}
	})
}

func TestArraysHybridDynamics(t *testing.T) {
	regimes := `<StateVariable name="x" dimension="none"/>
<Regime name="up" initial="true"><TimeDerivative variable="x" value="(2 + rank - x) / S"/>
<OnCondition test="x .gt. 1"><Transition regime="down"/></OnCondition></Regime>
<Regime name="down"><TimeDerivative variable="x" value="-x / S"/>
<OnCondition test="x .lt. 0.3"><Transition regime="up"/></OnCondition></Regime>`
	trigger := func(attributes, value string) string {
		return `<hub:Event ` + attributes + `><StateAssignment variable="y" value="` + value + `"/></hub:Event>`
	}
	for name, test := range map[string]struct {
		count    int
		dynamics string
		recorded string
	}{
		"regimes, clamps and held values": {3, regimes + arraysState("c", "0.2", "2 * H(t / S - 1.005) - 1") + arraysWhen("c .lt. 0", "c", "0") +
			arraysState("h", "0", "") + arraysWhen("(t .geq. S) .and. (t .lt. 2.5 * S)", "h", "x * c"), "x c h"},
		"pulses much shorter than a step": {1, arraysCases("brief", "(t .gt. 1.2341 * S) .and. (t .lt. 1.2342 * S)", "10000", "0") +
			arraysState("x", "0", "brief") + arraysState("g", "0", "exp(0 - ((t / S - 3.01) / 0.003)^2)") +
			arraysState("e", "0", "") + arraysWhen("t .eq. 2 * S", "e", "1") + arraysState("s", "0", "ceil(t / S) + H(t / S - 3)"), "x g e s"},
		"stiff, and a root at its boundary": {1, arraysState("a", "1", "1e4 * b * c - 0.04 * a") + arraysState("c", "0", "3e7 * b^2") +
			arraysState("b", "0", "0.04 * a - 1e4 * b * c - 3e7 * b^2") +
			arraysCases("r", "x .gt. 0", "sqrt(x)", "0") + arraysState("x", "1", "-0.5") + arraysState("w", "0", "r"), "a b c w"},
		"an event where a rate is 0/0": {1, arraysState("v", "-0.07", "0.1 * cos(5 * t / S) + 0.02 + 0.01 * c") + arraysState("up", "0", "") +
			arraysState("c", "0", "80 * v / (1 - exp(-80 * v)) - c") + arraysWhen("(v .gt. 0) .and. (up .lt. 0.5)", "up", "1"), "v c"},
		"an unstable state that is exactly 0": {60, arraysState("x", "0", "30 * x * y - x^2") + arraysState("y", "1", "cos(3 * t / S) + 1e3 * x") +
			arraysWhen("y .gt. 1.2", "y", "1"), "x y"},
		"algebraic equations": {2, arraysState("total", "6 + rank", "0 - free") + arraysState("free", "1", "") +
			`<hub:Equation unknown="free" zero="free + free^3 - total"/>` + arraysWhen("free .lt. 1", "total", "8"), "total free"},
		"fast flows": {1, arraysState("x", "0", "") + `<hub:Equation unknown="x" zero="(2 + x) * (3 + t / S - x)" relaxes="true"/>`, "x"},
		"delayed values": {2, `<hub:DelayedVariable name="old" dimension="none" value="x + d + t / S" delay="0.703 * S"/>` +
			arraysState("x", "1 + rank", "0 - old") + arraysState("d", "0", "") + arraysWhen("t .geq. S", "d", "2"), "x old"},
		"triggers": {2, arraysState("x", "0", "1 + rank / 7") + arraysState("y", "1", "") +
			trigger(`trigger="x .gt. 1" priority="1"`, "y + 1") + trigger(`trigger="x .gt. 1" priority="2"`, "10 * y") +
			trigger(`trigger="x .gt. 2" priority="1" useValuesFromTriggerTime="false" delay="0.5 * S"`, "y + x") +
			trigger(`trigger="(x .gt. 3) .and. (x .lt. 3.2)" persistent="false" delay="0.5 * S"`, "0") +
			trigger(`trigger="x .geq. 0" initialValue="false"`, "3"), "y"},
	} {
		t.Run(name, func(t *testing.T) {
			arraysTargets(t, func(t *testing.T, to string) {
				arraysAgree(t, to, arraysModel(t, "model.xml", test.count, test.dynamics, strings.Fields(test.recorded)...), 1e-5)
			})
		})
	}
}

func TestArraysActOnEveryStep(t *testing.T) {
	counter := arraysState("n", "0", "") + arraysWhen("t .gt. (2.995 + rank / 2) * S", "n", "n + 1")
	noise := `<DerivedVariable name="r" dimension="none" value="random(2)"/>` + arraysState("x", "0", "r")
	arraysTargets(t, func(t *testing.T, to string) {
		if rows := arraysResults(t, to, arraysModel(t, "counter.xml", 2, counter, "n")); rows[349][1] != 0 || rows[400][1] != 51 {
			t.Errorf("counted %g and %g steps, want 0 and 51", rows[349][1], rows[400][1])
		}
		rows := arraysResults(t, to, arraysModel(t, "noise.xml", 2, noise, "r", "x"))
		sum, squares := 0.0, 0.0
		for _, row := range rows[:400] {
			sum, squares = sum+row[1], squares+(row[1]-1)*(row[1]-1)
		}
		if math.Abs(sum/400-1) > 0.1 || math.Abs(squares/400-1.0/3) > 0.06 || math.Abs(rows[400][2]-sum/100) > 1e-5 {
			t.Errorf("the noise has the mean %g, variance %g and integral %g", sum/400, squares/400, rows[400][2])
		}
	})
}

func TestArraysKeepTextAsText(t *testing.T) {
	recorded := strings.Fields("end int k y t_ exp_ zeros M_PI NAN solver m d i results model a_name_that_is_longer_than_the_sixty_three_letters_which_MATLAB_allows")
	var dynamics string
	for i, name := range recorded {
		dynamics += arraysState(name, fmt.Sprint(i), "0 - "+name)
	}
	dynamics = strings.Replace(dynamics, "<StateVariable ", `<StateVariable description="*/ %{ ... '&#10;quit ??/ é \" `, 1)
	dynamics += `<OnCondition test="k .lt. 1"><StateAssignment variable="k" value="2"/><EventOut port="out"/></OnCondition>`
	arraysTargets(t, func(t *testing.T, to string) {
		path := arraysModel(t, "1 it's $(a-b).xml", 2, dynamics, recorded...)
		text, _ := os.ReadFile(path)
		text = []byte(strings.NewReplacer(`"out.dat"`, `"a 'b'/$(c) &quot;100%d&quot; [é] ??! \n.dat"`, "</Simulation>",
			`<EventOutputFile id="e" fileName="e*" format="ID_TIME"><EventSelection id="'%s\n&quot;" select="all[1]" eventPort="out"/></EventOutputFile></Simulation>`,
		).Replace(string(text)))
		if err := os.WriteFile(path, text, 0o666); err != nil {
			t.Fatal(err)
		}
		arraysAgree(t, to, path, 1e-5)
	})
}

func TestArraysFailedRunKeepsEarlierResults(t *testing.T) {
	arraysTargets(t, func(t *testing.T, to string) {
		dir := t.TempDir()
		if err := os.WriteFile(filepath.Join(dir, "out.dat"), []byte("old"), 0o666); err != nil {
			t.Fatal(err)
		}
		result := arraysExport(t, to, arraysModel(t, "root.xml", 1, arraysState("x", "1", "-1")+arraysState("w", "0", "sqrt(x)"), "w"), dir)
		if err := arraysRun(t, to, result); err == nil || !strings.Contains(err.Error(), "at t = 1") {
			t.Errorf("got %v, want a failure at t = 1", err)
		}
		left, _ := filepath.Glob(filepath.Join(dir, "out.dat*"))
		if rows := readFields(t, filepath.Join(dir, "out.dat")); len(left) != 1 || rows[0][0] != "old" {
			t.Errorf("the run left %q, starting with %q", left, rows[0])
		}
	})
}

func TestCVODEKeepsAUsersMakefile(t *testing.T) {
	dir, path := t.TempDir(), arraysModel(t, "decay.xml", 1, arraysState("x", "1", "-x"), "x")
	for range 2 {
		if result := arraysExport(t, "cvode", path, dir); filepath.Base(result.Files[2]) != "Makefile" || len(result.Warnings) > 0 {
			t.Fatalf("wrote %q with the warnings %v, want its own Makefile replaced", result.Files, result.Warnings)
		}
	}
	makefile := filepath.Join(dir, "Makefile")
	if err := os.WriteFile(makefile, []byte("mine:"), 0o666); err != nil {
		t.Fatal(err)
	}
	result := arraysExport(t, "cvode", path, dir)
	if got := readFields(t, makefile)[0][0]; got != "mine:" || !strings.Contains(fmt.Sprint(result.Warnings), "make -f decay.mk") {
		t.Errorf("the Makefile starts with %q, and the warnings are %v", got, result.Warnings)
	}
	if err := arraysRun(t, "cvode", result); err != nil {
		t.Fatal(err)
	}
}

func TestMatlabReturnsItsResults(t *testing.T) {
	dir := t.TempDir()
	result := arraysExport(t, "matlab", arraysModel(t, "decay.xml", 1, arraysState("x", "1", "-x"), "x"), dir)
	caller := "r = decay(1e-10); x = r.data_files(1).data; assert(size(x), [401, 2]); assert(x(:, 2), exp(-x(:, 1)), 1e-10);"
	result.Files[0] = filepath.Join(dir, "caller.m")
	if err := os.WriteFile(result.Files[0], []byte(caller), 0o666); err != nil {
		t.Fatal(err)
	}
	if err := arraysRun(t, "matlab", result); err != nil {
		t.Fatal(err)
	}
}
