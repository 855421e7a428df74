package brian2

import (
	"bytes"
	"embed"
	"fmt"
	"math"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"text/template"

	"github.com/Masterminds/sprig/v3"

	"lemshub/core/expr"
	"lemshub/core/system"
	"lemshub/core/units"
	"lemshub/exporters/internal/names"
	"lemshub/exporters/internal/printer"
	"lemshub/exporters/internal/target"
)

//go:embed templates
var templates embed.FS

// script is what the templates lay out. Its strings are Python, or Brian's language, unless they are the model's text.
type script struct {
	Source     string
	Experiment *system.Experiment
	Step       string
	Seed       int64
	NoGUI      bool
	method
	Groups      []groupText
	Connections []connectionText
	Files       []table
	Displays    []table
	EventFiles  []eventFile
	ListsFile   string
	// These tell which helpers the script needs.
	Chooses, Factorials, Controlled, Queues bool

	network *network
	namer   *namer
	objects *names.Table
	lists   bytes.Buffer
	lines   int // of lists
	fault   error
}

// table is a data file or a display.
type table struct {
	Name    string
	Columns []column
}

// column is a variable of one instance of a group or, if there is no group, a value.
type column struct {
	Path, Group, Variable, Value string
	Index                        int
}

type eventFile struct {
	Name      string
	TimeFirst bool
	Sources   []column // Path is the id, and Variable the event
}

func writeScript(n *network, base string, noGUI bool) ([]target.File, error) {
	run := &n.sys.Experiment
	s := &script{
		Source: filepath.Base(n.sys.Source), Experiment: run, Step: quantity(run.Step, units.Time), Seed: run.Seed & math.MaxUint32,
		NoGUI: noGUI, method: chooseMethod(n), network: n, namer: newNamer(),
	}
	n.scheduleWires()
	groups := s.nameAll()
	for _, g := range groups {
		s.Groups = append(s.Groups, s.group(g))
	}
	s.connect()
	s.record()
	if s.fault != nil {
		return nil, s.fault
	}
	if s.lists.Len() > 0 {
		s.ListsFile = base + ".lists"
	}
	functions := template.FuncMap{"text": strconv.QuoteToASCII, "comment": printer.Comment, "number": printer.Brian.Number}
	layout, err := template.New("").Funcs(sprig.TxtFuncMap()).Funcs(functions).ParseFS(templates, "templates/*")
	if err != nil {
		return nil, err
	}
	var text bytes.Buffer
	if err := layout.ExecuteTemplate(&text, "script.py.tmpl", s); err != nil {
		return nil, err
	}
	files := []target.File{{Name: base + ".py", Data: text.Bytes()}}
	if s.ListsFile != "" {
		files = append(files, target.File{Name: s.ListsFile, Data: s.lists.Bytes()})
	}
	return files, nil
}

// nameAll settles every name, and returns the groups that the script makes, each after those that it joins.
func (s *script) nameAll() []*group {
	var cells, synapses []*group
	for _, g := range s.network.groups {
		switch {
		case g.population.Count == 0 || !g.exists():
		case g.synapse == nil:
			cells = append(cells, g)
		default:
			synapses = append(synapses, g)
		}
	}
	groups := slices.Concat(cells, synapses)
	s.objects = s.namer.empty.Inner()
	for _, g := range groups {
		g.name = s.namer.claim(s.objects, populationID(g.population))
	}
	for _, g := range groups {
		g.namespace = s.objects.Claim(g.name + "_parameters")
		eventNames := s.namer.empty.Inner()
		for _, e := range g.events {
			if e.name = "spike"; len(g.events) > 1 {
				e.name = s.namer.claim(eventNames, e.port.Name)
			}
		}
	}
	s.namer.nameVariables(s.network, groups)
	return groups
}

// print writes an expression whose units are complete. The variables of its own group get a suffix.
func (s *script) print(e *expr.Expr, suffix string) string {
	e.Walk(func(node *expr.Expr) {
		s.Chooses = s.Chooses || node.Op == expr.If
		s.Factorials = s.Factorials || node.Op == expr.Call && node.Name == "factorial"
	})
	text, err := printer.Brian.Print(e, func(name *expr.Expr) string {
		v := variableOf(name)
		if v.kind == builtin || v.kind == constant {
			return v.name
		}
		return v.spelling() + suffix
	})
	if err != nil {
		s.fault = err
	}
	return text
}

func (s *script) record() {
	columns := func(probes []*system.Probe) []column {
		list := make([]column, len(probes))
		for i, probe := range probes {
			list[i] = s.column(probe)
		}
		return list
	}
	for _, file := range s.Experiment.DataFiles {
		s.Files = append(s.Files, table{file.Name, columns(file.Columns)})
	}
	for _, display := range s.Experiment.Displays {
		s.Displays = append(s.Displays, table{display.Title, columns(display.Lines)})
	}
	for _, file := range s.Experiment.EventFiles {
		made := eventFile{Name: file.Name, TimeFirst: file.TimeFirst}
		for _, probe := range file.Sources {
			g := s.network.groupOf[probe.Population]
			made.Sources = append(made.Sources, column{Path: probe.ID, Group: g.name, Variable: g.event(probe.Port), Index: probe.Index})
		}
		s.EventFiles = append(s.EventFiles, made)
	}
}

func (g *group) event(port *system.Port) string {
	return g.events[slices.IndexFunc(g.events, func(e *event) bool { return e.port == port })].name
}

func (s *script) column(probe *system.Probe) column {
	g, index := s.network.groupOf[probe.Population], probe.Index
	v := g.variable(probe.Var)
	if x, fixed := fixedValue(v.ref()); fixed {
		return column{Path: probe.Path, Value: printer.Brian.Number(x)}
	}
	switch {
	case v == now:
		return column{Path: probe.Path, Value: "None"}
	case v.suffix == "_pre":
		g, v, index = g.synapse.pre, v.of, int(g.synapse.preIndex[index])
	case v.suffix == "_post":
		g, v, index = g.synapse.post, v.of, int(g.population.HostIndex[index])
	}
	return column{Path: probe.Path, Group: g.name, Variable: v.name, Index: index}
}

// maxInline is the length of the longest list that stands in the script itself.
const maxInline = 12

// list writes a list as Python. A long one goes on a line of the data file.
func (s *script) list(pythonType string, n int, item func(i int) string) string {
	items := make([]string, n)
	for i := range items {
		items[i] = item(i)
	}
	if n <= maxInline {
		return "[" + strings.Join(items, ", ") + "]"
	}
	s.lists.WriteString(strings.Join(items, " ") + "\n")
	s.lines++
	return fmt.Sprintf("_read_list(%d, %s)", s.lines, pythonType)
}

func (s *script) indices(values []int32) string {
	if len(values) > 3 && slices.Equal(values, identity(len(values))) {
		return fmt.Sprintf("np.arange(%d)", len(values))
	}
	return s.list("int", len(values), func(i int) string { return strconv.Itoa(int(values[i])) })
}

func (s *script) quantities(values []float64, d units.Dimension) string {
	if allEqual(values) {
		return quantity(values[0], d)
	}
	return withUnit(s.list("float", len(values), func(i int) string { return printer.Brian.Number(values[i]) }), d)
}
