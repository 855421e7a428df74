package conformance_test

import (
	"bytes"
	"encoding/json"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"lemshub/core/expr"
	"lemshub/schemas"
)

// This file is a reader of dLEMS that knows only what docs/targets/dlems.md says.

// dlemsFormulas is a JSON object in its order.
type dlemsFormulas [][2]string

func (f *dlemsFormulas) UnmarshalJSON(data []byte) error {
	decoder := json.NewDecoder(bytes.NewReader(data))
	_, err := decoder.Token()
	for err == nil && decoder.More() {
		var key, value any
		key, _ = decoder.Token()
		value, err = decoder.Token()
		*f = append(*f, [2]string{fmt.Sprint(key), fmt.Sprint(value)})
	}
	return err
}

type dlemsDocument struct {
	Step                        float64 `json:"dt,string"`
	End                         float64 `json:"t_end,string"`
	Parameters, State, Dynamics dlemsFormulas
	Functions                   dlemsFormulas `json:"state_functions"`
	Events                      []struct {
		Test, Condition, Direction string
		Effect                     struct{ State dlemsFormulas }
	}
	Outputs []struct {
		Name    string                      `json:"file_name"`
		Columns []struct{ Variable string } `json:"output_columns"`
	} `json:"output_file"`
	Spikes []struct {
		Name       string `json:"file_name"`
		Format     string `json:"spike_file_format"`
		Selections []struct {
			ID    string `json:"event_selection_id"`
			Count string
		} `json:"event_selections"`
	} `json:"spike_file"`
}

type dlemsMachine struct {
	t      *testing.T
	values map[string]*float64
	tokens []string
}

var (
	dlemsToken     = regexp.MustCompile(`[0-9.]+(e-?[0-9]+)?|\w+|[<>=!]=|&&|\|\||\S`)
	dlemsOperators = []map[string]expr.Op{
		{"||": expr.Or}, {"&&": expr.And},
		{"<": expr.Less, "<=": expr.LessEq, ">": expr.Greater, ">=": expr.GreaterEq, "==": expr.Equal, "!=": expr.NotEqual},
		{"+": expr.Add, "-": expr.Sub}, {"*": expr.Mul, "/": expr.Div}, {"^": expr.Pow},
	}
)

// compile fails on a name that is not defined yet, which checks the order of the definitions.
func (m *dlemsMachine) compile(text string) func() float64 {
	m.tokens = append(dlemsToken.FindAllString(text, -1), "end")
	f := m.choice()
	if len(m.tokens) != 1 {
		m.t.Fatalf("cannot read %q", text)
	}
	return f
}

func (m *dlemsMachine) take() (token string) {
	token, m.tokens = m.tokens[0], m.tokens[1:]
	return token
}

func (m *dlemsMachine) choice() func() float64 {
	test := m.binary(0)
	if m.tokens[0] != "?" {
		return test
	}
	_, yes, _, no := m.take(), m.choice(), m.take(), m.choice()
	return func() float64 {
		if test() != 0 {
			return yes()
		}
		return no()
	}
}

func (m *dlemsMachine) binary(level int) func() float64 {
	if level == len(dlemsOperators) {
		return m.operand()
	}
	f := m.binary(level + 1)
	for dlemsOperators[level][m.tokens[0]] != 0 {
		left, op, right := f, dlemsOperators[level][m.take()], m.binary(level+1)
		f = func() float64 { return expr.Binary(op, left(), right()) }
	}
	return f
}

func (m *dlemsMachine) operand() func() float64 {
	token := m.take()
	if token == "(" {
		defer m.take()
		return m.choice()
	}
	if token == "-" {
		f := m.operand()
		return func() float64 { return -f() }
	}
	if function := expr.Function(token); function != nil {
		f := m.operand()
		return func() float64 { return function(f()) }
	}
	x, err := strconv.ParseFloat(token, 64)
	if err == nil {
		return func() float64 { return x }
	}
	value := m.values[token]
	if value == nil {
		m.t.Fatalf("%s is read before it is defined", token)
	}
	return func() float64 { return *value }
}

// assignments compiles a list, and returns what runs it in order.
func (m *dlemsMachine) assignments(list dlemsFormulas) func() {
	var steps []func()
	for _, pair := range list {
		f := m.compile(pair[1])
		if m.values[pair[0]] == nil {
			m.values[pair[0]] = new(float64)
		}
		value := m.values[pair[0]]
		steps = append(steps, func() { *value = f() })
	}
	return func() {
		for _, step := range steps {
			step()
		}
	}
}

// dlemsIntegrate runs a document by the classical Runge-Kutta method, and writes its files beside it.
func dlemsIntegrate(t *testing.T, path string, substeps int) {
	var doc dlemsDocument
	if data, err := os.ReadFile(path); err != nil || json.Unmarshal(data, &doc) != nil {
		t.Fatalf("cannot read %s: %v", path, err)
	}
	now := new(float64)
	m := &dlemsMachine{t: t, values: map[string]*float64{"t": now}}
	m.assignments(doc.Parameters)()
	m.assignments(doc.State)()
	derive := m.assignments(doc.Functions)
	states, rates := []*float64{now}, []func() float64{m.compile("1")}
	for _, pair := range doc.Dynamics {
		states, rates = append(states, m.values[pair[0]]), append(rates, m.compile(pair[1]))
	}
	var tests, conditions []func() float64
	var effects []func()
	for _, e := range doc.Events {
		tests, conditions = append(tests, m.compile(e.Test)), append(conditions, m.compile(e.Condition))
		effects = append(effects, m.assignments(e.Effect.State))
	}

	// advance goes a time h from start, and reports whether a test has changed.
	start, held := make([]float64, len(states)), make([]bool, len(tests))
	advance := func(h float64) (changed bool) {
		slope, mean := make([]float64, len(states)), make([]float64, len(states))
		move := func(along []float64, by float64) {
			for i, x := range states {
				*x = start[i] + by*along[i]
			}
			derive()
		}
		for stage, at := range []float64{0, 0.5, 0.5, 1} {
			move(slope, at*h)
			for i, rate := range rates {
				slope[i] = rate()
				mean[i] += slope[i] * []float64{1, 2, 2, 1}[stage] / 6
			}
		}
		move(mean, h)
		for i, test := range tests {
			changed = changed || held[i] != (test() != 0)
		}
		return changed
	}
	files, counted := map[string][]byte{}, map[[2]string]float64{}
	settle := func() {
		for due := map[int]bool{}; ; {
			derive()
			for i, test := range tests {
				holds := test() != 0
				if side := map[string]float64{"+": 1, "-": -1}[doc.Events[i].Direction] * conditions[i](); side != 0 && side > 0 != holds {
					t.Fatalf("the condition and direction of %q say otherwise", doc.Events[i].Test)
				}
				if !holds {
					delete(due, i)
				} else if !held[i] {
					due[i] = true
				}
				held[i] = holds
			}
			if len(due) == 0 {
				break
			}
			first := slices.Min(slices.Collect(maps.Keys(due)))
			effects[first]()
			delete(due, first)
		}
		for _, file := range doc.Spikes {
			layout := map[string]string{"ID_TIME": "%s\t%g\n", "TIME_ID": "%[2]g\t%[1]s\n"}[file.Format]
			for _, s := range file.Selections {
				for key := [2]string{file.Name, s.ID}; counted[key] < *m.values[s.Count]; counted[key]++ {
					files[file.Name] = fmt.Appendf(files[file.Name], layout, s.ID, *now)
				}
			}
		}
	}

	settle()
	for row := 0.0; row <= doc.End/doc.Step+0.5; row++ {
		for left := row*doc.Step - *now; left > 1e-9*doc.Step; left = row*doc.Step - *now {
			for i, x := range states {
				start[i] = *x
			}
			if low, high := 0.0, min(left, doc.Step/float64(substeps)); advance(high) {
				for range 30 {
					if middle := (low + high) / 2; advance(middle) {
						high = middle
					} else {
						low = middle
					}
				}
				advance(high)
				settle()
			}
		}
		for _, file := range doc.Outputs {
			for _, column := range file.Columns {
				files[file.Name] = fmt.Appendf(files[file.Name], "%g\t", *m.values[column.Variable])
			}
			files[file.Name] = append(files[file.Name], '\n')
		}
	}
	for name, data := range files {
		name = filepath.Join(filepath.Dir(path), name)
		if err := os.MkdirAll(filepath.Dir(name), 0o777); err != nil || os.WriteFile(name, data, 0o666) != nil {
			t.Fatalf("cannot write %s: %v", name, err)
		}
	}
}

func TestDLEMSIntegrates(t *testing.T) {
	for name, c := range map[string]subject{
		"formulas":   fixture(t, "sbml/formulas.xml"),
		"conditions": fixture(t, "sbml/conditions.xml", `delay="1.9ms"`, `delay="0ms"`),
		"cells":      cellsFixture(t),
		"network":    networkFixture(t, `delay="2.5ms"`, `delay="0ms"`, `delay="1ms"`, `delay="0ms"`),
	} {
		t.Run(name, func(t *testing.T) {
			path := c.export(t, "dlems").Files[0]
			dlemsIntegrate(t, path, 10)
			c.mustAgree(t, filepath.Dir(path))
		})
	}
}

func TestDLEMSRefusals(t *testing.T) {
	fixture(t, "sbml/conditions.xml").mustRefuse(t, "dlems", "connection delays")
	fixture(t, "sbml/triggers.xml").mustRefuse(t, "dlems", "events with SBML's delays")
}

// The stored document is of format version 1, and must stay valid in every later release.
func TestDLEMSSchema(t *testing.T) {
	stored, err := os.ReadFile("testdata/sbml/dlems-1.json")
	if err != nil {
		t.Fatal(err)
	}
	if err := schemas.Validate(schemas.DLEMS, stored); err != nil {
		t.Fatal(err)
	}
	for _, c := range []struct{ old, changed, want string }{
		{`"format_version": 1`, `"format_version": 2`, "format_version"},
		{`"direction": "+"`, `"direction": "up"`, "direction"},
		{`"t_start": "0"`, `"t_start": "0ms"`, "t_start"},
		{`"dynamics"`, `"rates"`, "dynamics is required"},
	} {
		err := schemas.Validate(schemas.DLEMS, []byte(strings.Replace(string(stored), c.old, c.changed, 1)))
		if err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("with %s: got %v, want %q", c.changed, err, c.want)
		}
	}
}
