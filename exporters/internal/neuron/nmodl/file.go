package nmodl

import (
	"bytes"
	"cmp"
	_ "embed"
	"fmt"
	"math"
	"slices"
	"strings"
	"sync"
	"text/template"

	"github.com/Masterminds/sprig/v3"

	"lemshub/core/expr"
	"lemshub/core/units"
	"lemshub/exporters/internal/printer"
)

//go:embed mod.tmpl
var modText string

var modTemplate = sync.OnceValue(func() *template.Template {
	return template.Must(template.New("mod").Funcs(sprig.HermeticTxtFuncMap()).
		Funcs(template.FuncMap{"comment": printer.Comment}).Parse(modText))
})

// File is a mechanism that lacks only its name.
type File struct {
	Vars []*Var // with their settled names
	// Random is set if each instance needs its random_stream seeded.
	Random bool
	// Sends is set if the mechanism emits events.
	Sends bool
	// FixedStepOnly is set if NEURON's variable-step method cannot run the mechanism.
	FixedStepOnly bool
	// Polled is set if a long variable step could pass over a change.
	Polled bool
	// Acted, if not nil, becomes 1 when the mechanism does something that the variable-step method ignores.
	Acted *Var
	// Lag, if not nil, is the global parameter that Mechanism.MayLag asks for. It is off by default.
	Lag *Var

	layout layout
}

// layout is what the template reads.
type layout struct {
	Name                         string
	Notes                        []string
	Point                        bool
	Interface                    []string
	Parameters, Assigned, States []declaration
	Initial, BeforeBreakpoint    []string
	Breakpoint, AfterStep        []string
	UsesStep                     bool // the equations name dt
	Derivatives, Kinetics        []string
	Procedures                   []namedLines
	Ports                        []namedLines
	VStart, Due                  string
	AtStart, Conditions          []string
	AfterEvent                   []string
	Alarms                       []alarm
	Functions                    map[string]bool
}

type declaration struct {
	Text, Note string
	setting    string // the name, if the default does not matter
}

// alarm is statements with all the times at which they run.
type alarm struct {
	Times, Lines []string
}

type namedLines struct {
	Name  string
	Lines []string
}

// Prepare settles a mechanism's names, in place, and prints its statements.
func Prepare(m *Mechanism) (*File, error) {
	w := &writer{plan: newPlan(m), converter: converter{functions: map[string]bool{}}}
	l := layout{
		Notes: m.Notes, Point: m.Point, Interface: w.neuronBlock(), Functions: w.functions,
		Initial: w.initial(), BeforeBreakpoint: w.beforeBreakpoint(), Breakpoint: w.breakpoint(), AfterStep: w.afterStep(),
		UsesStep: w.lag != nil, Derivatives: w.derivatives(), Kinetics: w.kinetics(), Procedures: w.procedures(),
	}
	w.declare(&l)
	if m.Point {
		w.events(&l)
	}
	_, complete := w.switchingTimes()
	return &File{
		Vars: m.Vars, Random: w.functions[expr.Random], Sends: w.sends, Acted: w.acted, Lag: w.lag, layout: l,
		FixedStepOnly: len(w.draws) > 0 || len(w.equations) > 0 && len(w.reactionRates()) > 0,
		Polled:        !complete || m.Point && len(m.Conditions) > 0,
	}, w.err
}

// Text returns the mod file.
func (f *File) Text(name string) ([]byte, error) {
	l := f.layout
	l.Name = name
	var b bytes.Buffer
	err := modTemplate().Execute(&b, l)
	return b.Bytes(), err
}

// Key is equal for files that differ only in the defaults of their settings, so that one can stand for the other.
func (f *File) Key() string {
	l := f.layout
	l.Parameters = slices.Clone(l.Parameters)
	for i, d := range l.Parameters {
		if d.setting != "" {
			l.Parameters[i] = declaration{setting: d.setting}
		}
	}
	return fmt.Sprintf("%#v", l)
}

func (w *writer) events(l *layout) {
	for _, port := range w.Ports {
		lines := w.statements(port.Body)
		if weight := cmp.Or(port.Impulse, w.Weight); weight != nil {
			lines = slices.Insert(lines, 0, weight.Name+" = event_weight")
		}
		l.Ports = append(l.Ports, namedLines{port.Name, lines})
	}
	name := func(v *Var) string {
		if v == nil {
			return ""
		}
		return v.Name
	}
	l.VStart, l.Due = name(w.vStart), name(w.due)
	l.AtStart, l.AfterEvent = w.statements(w.AtStart), w.assignments(w.AfterEvent)
	for _, a := range w.Alarms {
		lines := w.statements(a.Body)
		i := slices.IndexFunc(l.Alarms, func(known alarm) bool { return slices.Equal(known.Lines, lines) })
		if i < 0 {
			i, l.Alarms = len(l.Alarms), append(l.Alarms, alarm{Lines: lines})
		}
		l.Alarms[i].Times = append(l.Alarms[i].Times, printer.NMODL.Number(UnitOf(units.Time).FromSI(a.Time)))
	}
	for _, condition := range w.Conditions {
		l.Conditions = append(l.Conditions, w.statements([]Statement{condition})...)
	}
}

func (w *writer) procedures() []namedLines {
	var bodies [len(procedureNames)][]Assignment
	for _, v := range w.derived {
		bodies[w.procedure[v]] = append(bodies[w.procedure[v]], Assignment{v, v.Formula})
	}
	var list []namedLines
	for i, body := range bodies {
		if body != nil {
			list = append(list, namedLines{procedureNames[i], w.assignments(body)})
		}
	}
	return list
}

// neuronBlock lists what the mechanism shares with NEURON.
func (w *writer) neuronBlock() []string {
	var lines []string
	list := func(keyword string, vars []*Var) string {
		names := make([]string, len(vars))
		for i, v := range vars {
			names[i] = v.Name
		}
		if len(names) == 0 {
			return ""
		}
		return " " + keyword + " " + strings.Join(names, ", ")
	}
	for _, ion := range w.Ions {
		lines = append(lines, fmt.Sprintf("USEION %s%s%s VALENCE %d", ion.Name, list("READ", ion.Reads), list("WRITE", ion.Writes), ion.Valence))
	}
	for _, current := range w.Currents {
		if current.Kind != Ionic {
			lines = append(lines, string(current.Kind)+" "+current.Var.Name)
		}
	}
	var ranges, pointers []*Var
	for _, v := range w.Vars {
		switch {
		case v.Class == Pointer:
			pointers = append(pointers, v)
		case v == w.lag:
			lines = append(lines, "GLOBAL "+v.Name)
		case v.Naming != Builtin && !w.integrated[v]:
			ranges = append(ranges, v)
		}
	}
	for _, text := range []string{list("RANGE", ranges), list("POINTER", pointers)} {
		if text != "" {
			lines = append(lines, wrap(text)...)
		}
	}
	return lines
}

func (w *writer) declare(l *layout) {
	for _, v := range w.Vars {
		d := declaration{Text: v.Name, Note: v.Note}
		if value := v.Unit.FromSI(v.Value); v.OffByDefault {
			d.Text += " = 0"
		} else if v.Class == Parameter && !math.IsNaN(value*0) {
			d.Text += " = " + printer.NMODL.Number(value)
		}
		if v.Unit.text != "" {
			d.Text += " (" + v.Unit.text + ")"
		}
		switch {
		case v.Class == Parameter && v.Setting:
			d.setting = v.Name + " " + v.Unit.text
			l.Parameters = append(l.Parameters, d)
		case v.Class == Parameter:
			l.Parameters = append(l.Parameters, d)
		case w.integrated[v]:
			l.States = append(l.States, d)
		case v.Naming != Builtin || v.Name != "t":
			l.Assigned = append(l.Assigned, d)
		}
	}
}
