// Package neuron exports a system to NEURON: a Python script, hoc cell templates and NMODL mechanisms.
//
// An export goes in four passes. Each population is cut into parts, one a mechanism (layout.go). What each part must
// compute for itself, for other parts and for the recordings is gathered (demand.go). Each part's equations become a
// mechanism (translate.go and the package nmodl). Last, the templates and the script put the mechanisms together.
package neuron

import (
	"bytes"
	"embed"
	"fmt"
	"path/filepath"
	"slices"
	"sync"
	"text/template"

	"github.com/Masterminds/sprig/v3"

	"lemshub/core/diag"
	"lemshub/core/lems"
	"lemshub/core/system"
	"lemshub/exporters/internal/names"
	"lemshub/exporters/internal/printer"
	"lemshub/exporters/internal/target"
)

// Target is the NEURON exporter.
var Target = target.Target{
	Name:    "neuron",
	Summary: "NEURON: a Python script with hoc templates and NMODL mechanisms",
	Features: []system.Feature{
		system.Events, system.HeldAssignments, system.StepDependence, system.Regimes, system.KineticSchemes,
		system.RandomNumbers, system.Populations, system.NestedPopulations, system.Attachments,
		system.EventConnections, system.Delays, system.Tunnels, system.EventFiles, system.Noise,
		system.Compartments, system.NonUniformChannels, system.Impulses, system.Wires,
	},
	Build: build,
	Stage: putOnStage,
}

//go:embed templates
var templateFiles embed.FS

var templates = sync.OnceValue(func() *template.Template {
	return template.Must(template.New("").Funcs(sprig.HermeticTxtFuncMap()).
		Funcs(template.FuncMap{"comment": printer.Comment, "str": pythonString}).ParseFS(templateFiles, "templates/*"))
})

// export is the state of one export.
type export struct {
	target.Input
	groups  []*group // hosts first; empty populations have none
	groupOf map[*system.Population]*group
	// celsius is the model's fixed temperature, which NEURON keeps in a global; nil if it has none.
	celsius   *system.Var
	published map[publication]bool
	// fixedStepOnly says why the variable-step method cannot run the model; it is empty if it can.
	fixedStepOnly string

	hoc        *names.Table // the top-level names of hoc, mechanisms among them
	ions       map[string]string
	mechanisms map[mechanismKey]*mechanism
	origins    map[*lems.Component]string

	files    []target.File
	warnings diag.List
	limits   target.Unsupported
}

func build(input target.Input) (target.Output, error) {
	var err error
	if input.System, err = input.System.Discretise(); err != nil {
		return target.Output{}, err
	}
	x := &export{
		Input: input, groupOf: map[*system.Population]*group{}, published: map[publication]bool{},
		hoc: newHocNames(), ions: map[string]string{}, mechanisms: map[mechanismKey]*mechanism{},
		origins: map[*lems.Component]string{},
	}
	passes := []func() error{x.layOut, x.gatherDemands, x.writeMechanisms, x.writeCells}
	if !x.Staged {
		passes = append(passes, x.writeScript)
	}
	for _, pass := range passes {
		if err := pass(); err != nil {
			return target.Output{}, err
		}
		if x.limits != nil {
			return target.Output{}, x.limits
		}
	}
	return target.Output{Files: x.files, Warnings: x.warnings}, nil
}

func (x *export) refuse(pos diag.Pos, format string, args ...any) {
	if limit := (target.Limit{What: fmt.Sprintf(format, args...), Pos: pos}); !slices.Contains(x.limits, limit) {
		x.limits = append(x.limits, limit)
	}
}

func (x *export) warn(message *diag.Message) {
	if !slices.ContainsFunc(x.warnings, func(m *diag.Message) bool { return *m == *message }) {
		x.warnings = append(x.warnings, message)
	}
}

func (x *export) needFixedStep(why string) {
	if x.fixedStepOnly == "" {
		x.fixedStepOnly = why
	}
}

// origin describes a component and where it stands, for the head of a file.
func (x *export) origin(c *lems.Component) string {
	if x.origins[c] == "" {
		x.origins[c] = fmt.Sprintf("%s, of type %s", nameOf(c), c.Type.Name)
		if c.Pos.File != nil {
			line, _ := c.Pos.LineColumn()
			x.origins[c] += fmt.Sprintf(", from %s line %d", filepath.Base(c.Pos.Source().File.Path), line)
		}
	}
	return x.origins[c]
}

// nameOf is a component's id, or else its element's name.
func nameOf(c *lems.Component) string {
	if c.ID != "" {
		return c.ID
	}
	return c.Element
}

func render(name string, data any) ([]byte, error) {
	var b bytes.Buffer
	err := templates().ExecuteTemplate(&b, name, data)
	return b.Bytes(), err
}
