// Package xpp exports a system as an .ode file for XPPAUT.
package xpp

import (
	"bytes"
	_ "embed"
	"fmt"
	"math"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"text/template"

	"github.com/Masterminds/sprig/v3"

	"lemshub/core/expr"
	"lemshub/core/flat"
	"lemshub/exporters/internal/names"
	"lemshub/exporters/internal/printer"
	"lemshub/exporters/internal/scalar"
	"lemshub/exporters/internal/sweep"
	"lemshub/exporters/internal/target"
)

// Target is the XPP exporter.
var Target = target.Target{Name: "xpp", Summary: "XPPAUT: an .ode file", Features: sweep.Features(), Build: build}

// The limits of XPPAUT 6.11. Beyond some of them it crashes, or drops things without a word.
const (
	maxName       = 9
	maxVariables  = 1940
	maxParameters = 290
	maxComputed   = 200 // parameters with a formula
	maxFunctions  = 46  // beside our four
	maxGlobals    = 499
	maxColumns    = 990
	maxLines      = 4900
	maxLine       = 1000
)

const reserved = `t pi sin cos tan asin acos atan atan2 sinh cosh tanh abs exp ln log log10 sqrt heav sign flr mod max min
	delay ran if then else not normal besselj bessely besseli erf erfc sum of shift del_shft hom_bcs ishift poisson
	set lgamma start end nxxqq int done arret out_put no_interp mouse_x mouse_y mouse_vx mouse_vy
	halfstep ceil factorial when`

//go:embed ode.tmpl
var layout string

// export is the state of one export.
type export struct {
	*sweep.Program
	method      string
	rowsPerStep int
	dt          float64
	longestLag  float64
	sizes       map[*flat.Var]float64
	history     map[*flat.Var]float64 // of the variables whose past is read
	instant     *flat.Var             // the time of the last event
	mirrors     map[*flat.Var]*flat.Var
	flags       []flag
	marks       []*flat.Var // cleared after each sweep

	table    *names.Table
	names    map[*flat.Var]string
	literals map[*flat.Var]bool // parameters that there is no room for
	columns  map[*flat.Var]string
	called   map[string]bool
	spilled  map[string]string // the name of the function for each text
	file     file
}

// file is what the template lays out.
type file struct {
	Source, Method, Output                           string
	Parameters, Computed, Functions, Fixed, Unknowns []entry
	States, Discretes, Aux, Globals                  []entry
	Only, Layout, Options                            []string
	Called                                           map[string]bool
}

// entry is some lines under a comment.
type entry struct {
	About string
	Lines []string
}

func build(input target.Input) (target.Output, error) {
	p, err := sweep.Lower(input.System)
	if err != nil {
		return target.Output{}, err
	}
	x := &export{
		Program: p, sizes: p.Sizes(), history: map[*flat.Var]float64{}, mirrors: map[*flat.Var]*flat.Var{},
		literals: map[*flat.Var]bool{}, columns: map[*flat.Var]string{}, called: map[string]bool{}, spilled: map[string]string{},
	}
	x.checkCount(len(p.States)+len(p.Discretes)+len(p.Derived), maxVariables, "variables")
	x.checkCount(len(p.Rules), maxGlobals, "global conditions")
	if p.Err() != nil {
		return target.Output{}, p.Err()
	}
	x.prepare()
	x.name()
	x.write()
	text, err := x.render()
	if err != nil {
		return target.Output{}, err
	}
	return target.Output{Files: []target.File{{Name: input.Base + ".ode", Data: text}}, Warnings: p.Warnings}, p.Err()
}

func (x *export) checkCount(count, limit int, what string) {
	if count > limit {
		x.Refuse(fmt.Sprintf("more than %d %s", limit, what), x.System.Populations[0].Pos)
	}
}

func (x *export) name() {
	words := strings.Fields(reserved)
	for k := 1; k <= 20; k++ {
		words = append(words, fmt.Sprint("arg", k))
	}
	x.table = names.New(names.Rules{Reserved: words, MaxLength: maxName, CaseBlind: true})
	x.names = scalar.Names(slices.DeleteFunc(scalar.Vars(x.Model), func(v *flat.Var) bool { return x.literals[v] }), x.table, maxName)
	x.names[x.Time] = "t"
}

// comment also replaces square brackets, which XPP expands as arrays wherever they stand.
func comment(text string) string {
	return strings.NewReplacer("[", "(", "]", ")").Replace(printer.Comment(text))
}

func about(v *flat.Var) string {
	text := v.Path()
	if unit := sweep.Unit(v); unit != "" && unit != "1" {
		text += ", in " + unit
	}
	if v.Description != "" {
		text += ": " + v.Description
	}
	return text
}

func number(value float64) string { return printer.XPP.Number(value) }

func (x *export) write() {
	f := &x.file
	for _, v := range x.Parameters {
		if x.literals[v] {
			continue
		}
		if v.Expr == nil {
			f.Parameters = append(f.Parameters, entry{about(v), []string{"par " + x.names[v] + "=" + number(v.Value)}})
		} else {
			f.Computed = append(f.Computed, entry{about(v), []string{"!" + x.names[v] + "=" + x.short(v.Expr)}})
		}
	}
	for _, v := range x.Derived {
		line := x.names[v] + "=" + x.long(v.Expr)
		f.Fixed = append(f.Fixed, entry{about(v), []string{line}})
	}
	for _, v := range x.Unknowns {
		f.Unknowns = append(f.Unknowns, entry{about(v), []string{"solve " + x.names[v] + "=" + number(v.Value), "0=" + x.short(v.Expr)}})
	}
	for _, v := range x.States {
		f.States = append(f.States, x.equation(v, x.long(v.Expr)))
	}
	for _, v := range x.Discretes {
		f.Discretes = append(f.Discretes, x.equation(v, "0"))
	}
	for _, flag := range x.flags {
		f.Globals = append(f.Globals, x.global(flag))
	}
	f.Source, f.Method, f.Called = filepath.Base(x.System.Source), x.method, x.called
	f.Layout = x.Layout(x.rowsPerStep, x.column)
	x.writeOptions()
	globals := 0
	for _, global := range f.Globals {
		globals += len(global.Lines)
	}
	x.checkCount(globals, maxGlobals, "global conditions")
	x.checkCount(len(f.Fixed)+len(f.Unknowns)+len(f.States)+len(f.Discretes)+len(f.Aux), maxVariables, "variables")
	x.checkCount(len(f.Functions), maxFunctions, "functions, which its long event conditions need")
	x.checkCount(len(f.Only), maxColumns, "output columns")
}

func (x *export) equation(v *flat.Var, rate string) entry {
	lines := []string{x.names[v] + "'=" + rate}
	if before, read := x.history[v]; read {
		lines = append(lines, x.names[v]+"(0)="+number(before))
	}
	return entry{about(v), append(lines, "init "+x.names[v]+"="+number(v.Value))}
}

// column adds a variable to the output, and returns its place there.
func (x *export) column(v *flat.Var) string {
	x.file.Only = append(x.file.Only, x.plottable(v))
	return fmt.Sprint(len(x.file.Only))
}

func (x *export) plottable(v *flat.Var) string {
	if v.Kind == flat.State || v.Kind == flat.Discrete || v.Kind == flat.Time {
		return x.names[v]
	}
	if x.columns[v] == "" {
		x.columns[v] = x.table.Claim(v.Name + "_out")
		x.file.Aux = append(x.file.Aux, entry{about(v), []string{"aux " + x.columns[v] + "=" + x.print(v.Ref())}})
	}
	return x.columns[v]
}

func (x *export) writeOptions() {
	e, f := &x.System.Experiment, &x.file
	least := 1.0
	for _, size := range x.sizes {
		least = min(least, size)
	}
	total := float64(e.Steps) * e.Step
	toler, atoler := x.Tolerance()/10, x.Tolerance()*least/1000
	if x.method == "cvode" { // XPP hands these to CVODE the wrong way round
		toler, atoler = atoler, toler
	}
	f.Options = []string{
		fmt.Sprintf("total=%.15g,dt=%s,maxstor=%d", total, number(x.dt), e.Steps*x.rowsPerStep+10),
		fmt.Sprintf("meth=%s,toler=%.3g,atoler=%.3g,dtmin=1e-30,bound=1e38", x.method, toler, atoler),
	}
	if len(x.history) > 0 {
		f.Options = append(f.Options, "delay="+number(x.longestLag+5*x.dt))
	}
	if len(x.Unknowns) > 0 {
		f.Options = append(f.Options, "newt_tol=1e-11,newt_iter=200,jac_eps=1e-5")
	}
	if shown := slices.Concat(slices.Concat(x.Lines...), slices.Concat(x.Columns...)); len(shown) > 0 {
		reach := 1.5 * math.Abs(shown[0].Value)
		if !(reach > 0 && reach < 1e30) {
			reach = 1
		}
		f.Options = append(f.Options, fmt.Sprintf("xp=t,yp=%s,xlo=0,xhi=%.6g,ylo=%.3g,yhi=%.3g", x.plottable(shown[0]), total, -reach, reach))
	}
	f.Output = "output.dat"
	plain := regexp.MustCompile(`^\w[\w.-]{0,60}$`)
	if len(e.DataFiles) == 1 && x.rowsPerStep == 1 && len(f.Only) == len(x.Columns[0]) && plain.MatchString(e.DataFiles[0].Name) {
		f.Output = e.DataFiles[0].Name
	}
}

// render leaves out the comment on each variable if the file is too long with them.
func (x *export) render() ([]byte, error) {
	var text bytes.Buffer
	for _, annotated := range []bool{true, false} {
		functions := template.FuncMap{"comment": comment, "annotated": func() bool { return annotated }}
		t, err := template.New("ode").Funcs(sprig.HermeticTxtFuncMap()).Funcs(functions).Parse(layout)
		if err != nil {
			return nil, err
		}
		text.Reset()
		if err := t.Execute(&text, x.file); err != nil {
			return nil, err
		}
		if bytes.Count(text.Bytes(), []byte("\n")) <= maxLines {
			break
		}
	}
	x.checkCount(bytes.Count(text.Bytes(), []byte("\n")), maxLines, "lines")
	for line := range bytes.Lines(text.Bytes()) {
		x.checkCount(len(line), maxLine, "characters in a line")
	}
	return text.Bytes(), nil
}

// eachFormula replaces the formulas that XPP computes between events.
func (x *export) eachFormula(change func(*expr.Expr) *expr.Expr) {
	for _, v := range slices.Concat(x.Derived, x.States, x.Unknowns) {
		v.Expr = change(v.Expr)
	}
}
