// Package modelica exports a system as one flat Modelica model, which needs no library, and a script for OpenModelica.
package modelica

import (
	"bytes"
	"embed"
	"fmt"
	"path/filepath"
	"slices"
	"strings"
	"text/template"

	"github.com/Masterminds/sprig/v3"

	"lemshub/core/expr"
	"lemshub/core/flat"
	"lemshub/core/system"
	"lemshub/exporters/internal/formula"
	"lemshub/exporters/internal/names"
	"lemshub/exporters/internal/printer"
	"lemshub/exporters/internal/scalar"
	"lemshub/exporters/internal/sweep"
	"lemshub/exporters/internal/target"
)

// Target is the Modelica exporter.
var Target = target.Target{Name: "modelica", Summary: "Modelica: a model and a script that runs it", Features: sweep.Features(), Build: build}

// reserved has the keywords, then the built-in types, operators and functions.
const reserved = `algorithm and annotation block break class connect connector constant constrainedby der discrete each
	else elseif elsewhen encapsulated end enumeration equation expandable extends external false final flow for function
	if import impure in initial inner input loop model not operator or outer output package parameter partial protected
	public pure record redeclare replaceable return stream then true type when while within
	Real Integer Boolean String Clock StateSelect AssertionLevel ExternalObject Connections Modelica time
	abs sign sqrt div mod rem ceil floor integer sin cos tan asin acos atan atan2 sinh cosh tanh exp log log10
	delay cardinality homotopy semiLinear inStream actualStream spatialDistribution getInstanceName terminal noEvent
	smooth sample pre edge change reinit assert terminate ndims size scalar vector matrix identity diagonal zeros ones
	fill linspace min max sum product transpose outerProduct symmetric cross skew cat array promote previous hold
	subSample superSample shiftSample backSample noClock interval firstTick transition initialState activeState
	ticksInState timeInState factorial`

// historyPoints is how often a model with delayed values stops the solver, since tools interpolate the past linearly.
const historyPoints = 2000

//go:embed templates
var templateFiles embed.FS

// export is the state of one export, and what the templates lay out.
type export struct {
	program *sweep.Program
	table   *names.Table
	names   map[*flat.Var]string
	edges   map[string]bool // the comparisons that have a Boolean of their own

	Name, Source                                 string
	Experiment                                   *system.Experiment
	StopTime, Tolerance                          string
	Stiff, Factorial                             bool
	Parameters, Variables, Helpers               []declaration
	Definitions, Constraints, Rates, Assignments []string
	Rules                                        []rule
	Sweep, Overflow, OverflowMessage             string
	Tick, TickInterval                           string
	Layout, Recorded                             []string
}

type declaration struct {
	Type, Name string
	Attributes []string
	Value      string
	About      string
}

func build(input target.Input) (target.Output, error) {
	p, err := sweep.Lower(input.System)
	if err != nil {
		return target.Output{}, err
	}
	e := &input.System.Experiment
	x := &export{
		program: p, edges: map[string]bool{}, table: names.New(names.Rules{Reserved: strings.Fields(reserved)}),
		Source: filepath.Base(input.System.Source), Experiment: e, Stiff: p.Stiff(), OverflowMessage: sweep.OverflowMessage,
		StopTime: fmt.Sprintf("%.15g", float64(e.Steps)*e.Step), Tolerance: fmt.Sprintf("%.3g", p.Tolerance()),
	}
	x.names = scalar.Names(scalar.Vars(p.Model), x.table, 0)
	x.names[p.Time], x.Overflow = "time", x.names[p.Overflow]
	x.Name = x.table.Claim(fmt.Sprintf("%.100s", input.System.Populations[0].Unit.Component.ID))
	x.writeEquations()
	x.writeEvents()
	x.Layout = p.Layout(1, func(v *flat.Var) string {
		if v.Kind == flat.Parameter { // tools keep no trace of those
			name := x.table.Claim(x.names[v] + "_out")
			x.Variables = append(x.Variables, declaration{Type: "output Real", Name: name, Attributes: unitOf(v), About: about(v)})
			x.Definitions, x.Recorded = append(x.Definitions, name+" = "+x.names[v]), append(x.Recorded, name)
			return name
		}
		x.Recorded = append(x.Recorded, x.names[v])
		return x.names[v]
	})
	if err := p.Err(); err != nil {
		return target.Output{}, err
	}
	return x.render(input.Base)
}

func (x *export) render(base string) (target.Output, error) {
	templates, err := template.New("").Funcs(sprig.HermeticTxtFuncMap()).
		Funcs(template.FuncMap{"comment": printer.Comment}).ParseFS(templateFiles, "templates/*")
	if err != nil {
		return target.Output{}, err
	}
	output := target.Output{Warnings: x.program.Warnings}
	for _, name := range []string{base + ".mos", x.Name + ".mo"} {
		var text bytes.Buffer
		if err := templates.ExecuteTemplate(&text, "model"+filepath.Ext(name)+".tmpl", x); err != nil {
			return target.Output{}, err
		}
		output.Files = append(output.Files, target.File{Name: name, Data: text.Bytes()})
	}
	return output, nil
}

func about(v *flat.Var) string {
	if v.Description == "" {
		return v.Path()
	}
	return v.Path() + ": " + v.Description
}

func unitOf(v *flat.Var) []string {
	if unit := sweep.Unit(v); unit != "" && unit != "1" {
		return []string{`unit = "` + unit + `"`}
	}
	return nil
}

func number(value float64) string { return printer.Modelica.Number(value) }

func fixedStart(value float64) []string { return []string{"start = " + number(value), "fixed = true"} }

func (x *export) writeEquations() {
	p, sizes := x.program, x.program.Sizes()
	declare := func(kind string, v *flat.Var, attributes ...string) declaration {
		if size := sizes[v]; size > 0 && size != 1 {
			attributes = append(attributes, fmt.Sprintf("nominal = %.1g", size))
		}
		return declaration{Type: kind, Name: x.names[v], Attributes: append(unitOf(v), attributes...), About: about(v)}
	}
	for _, v := range p.Parameters {
		d := declare("parameter Real", v)
		if d.Value = number(v.Value); v.Expr != nil {
			d.Value = x.print(v.Expr)
		}
		x.Parameters = append(x.Parameters, d)
	}
	for _, v := range p.States {
		x.Variables = append(x.Variables, declare("Real", v, fixedStart(v.Value)...))
		x.Rates = append(x.Rates, "der("+x.names[v]+") = "+x.continuous(v.Expr))
	}
	for _, v := range p.Unknowns {
		x.Variables = append(x.Variables, declare("Real", v, "start = "+number(v.Value)))
		x.Constraints = append(x.Constraints, "0 = "+x.continuous(v.Expr))
	}
	for _, v := range p.Discretes {
		x.Variables = append(x.Variables, declare("discrete Real", v, fixedStart(v.Value)...))
	}
	for _, v := range p.Derived {
		x.Variables = append(x.Variables, declare("Real", v))
		x.Definitions = append(x.Definitions, x.names[v]+" = "+x.continuous(v.Expr))
	}
}

// continuous prints a formula that holds between events. An equality of moving quantities only guards a singular
// point, which is no reason to stop the solver.
func (x *export) continuous(e *expr.Expr) string {
	return x.printWatched(e.Rewrite(func(node *expr.Expr) *expr.Expr {
		if node.Op == expr.Delay { // Rumoca keeps a true past only of formulas of states
			if x.Tick == "" {
				x.Tick, x.TickInterval = x.table.Claim("ticks"), fmt.Sprintf("%.6g", x.Experiment.Length/historyPoints)
			}
			return x.delayed(x.program.Inline(node.Args[0]), node.Args[1])
		}
		if (node.Op == expr.Equal || node.Op == expr.NotEqual) && x.program.Drifts(node) {
			return expr.Apply("noEvent", node)
		}
		return node
	}))
}

// delayed moves a delay inwards, past time: before the start Modelica holds time at 0, and the model does not.
func (x *export) delayed(e, lag *expr.Expr) *expr.Expr {
	sources := x.program.Sources(e)
	switch {
	case sources == nil:
		return e
	case !slices.Contains(sources, x.program.Time) && !e.Op.IsTruth():
		return expr.New(expr.Delay, e, lag)
	case e.Op == expr.Name:
		return expr.New(expr.Sub, e, lag)
	case e.Op == expr.Delay:
		return x.delayed(e.Args[0], expr.New(expr.Add, lag, x.delayed(e.Args[1], lag)))
	}
	node := *e
	node.Args = nil
	for _, arg := range e.Args {
		node.Args = append(node.Args, x.delayed(arg, lag))
	}
	return &node
}

func (x *export) print(e *expr.Expr) string {
	text, err := printer.Modelica.Print(e.Rewrite(x.spell), func(name *expr.Expr) string {
		if v := flat.VarOf(name); v != nil {
			return x.names[v]
		}
		return name.Name
	})
	if err != nil {
		x.program.Refuse("a formula, since "+err.Error(), x.program.System.Populations[0].Pos)
	}
	return text
}

// spell rewrites what Modelica lacks.
func (x *export) spell(node *expr.Expr) *expr.Expr {
	compare := func(op expr.Op) *expr.Expr { return expr.New(op, node.Args...) }
	switch {
	case node.Op == expr.Equal:
		return expr.New(expr.And, compare(expr.GreaterEq), compare(expr.LessEq))
	case node.Op == expr.NotEqual:
		return expr.New(expr.Or, compare(expr.Less), compare(expr.Greater))
	case node.Op == expr.Delay && len(x.program.Sources(node.Args[1])) == 0:
		return expr.Apply("delay", node.Args...)
	case node.Op == expr.Delay: // before time 0 nothing changes, so no delay need be longer than the run
		longest := expr.Num(1.01 * x.Experiment.Length)
		return expr.Apply("delay", node.Args[0], expr.Apply("min", node.Args[1], longest), longest)
	case node.Op == expr.Call && node.Name == "H":
		return formula.Heaviside(node.Args[0])
	}
	x.Factorial = x.Factorial || node.Op == expr.Call && node.Name == "factorial"
	return node
}
