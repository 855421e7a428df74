package neuron

import (
	"fmt"
	"math"
	"strings"

	"lemshub/core/neuroml"
	"lemshub/core/system"
	"lemshub/exporters/internal/neuron/nmodl"
	"lemshub/exporters/internal/printer"
	"lemshub/exporters/internal/target"
)

// cellTemplate is the hoc template of a cell with a morphology.
type cellTemplate struct {
	Name, Origin string
	Sections     []section
	Lists        []sectionList
	Cable        []setting // cm and Ra
	Inserts      []insertion
	Potential    float64
	Ions         []setting // the initial concentrations
}

type section struct {
	Name   string
	Points []neuroml.Point
	Sphere bool
}

type sectionList struct {
	Name     string
	Sections []string
}

type insertion struct {
	Mechanism, For string
	Settings       []setting
}

// Number prints a value for hoc, which has no word for those that are not finite.
func (cellTemplate) Number(x float64) string {
	switch {
	case math.IsNaN(x):
		return "(1e999 - 1e999)"
	case math.IsInf(x, 0):
		return strings.Replace(printer.NMODL.Number(math.Copysign(1, x)), "1", "1e999", 1)
	}
	return printer.NMODL.Number(x)
}

func (x *export) writeCells() error {
	known := map[string]*cellTemplate{}
	var owners []*group
	for _, g := range x.groups {
		if !g.hasMorphology() {
			continue
		}
		cell := x.describeCell(g)
		key := fmt.Sprintf("%p %v", g.Unit, cell)
		if known[key] == nil {
			cell.Name = x.hoc.ClaimWith(nameOf(g.Unit.Component), func(name string) []string { return []string{strings.ToLower(name) + ".hoc"} })
			known[key], owners = cell, append(owners, g)
		}
		g.template = known[key]
	}
	for _, g := range owners { // only now, since a template sees the names of the others
		x.addGeometry(g.template, g.Unit.Cell)
		text, err := render("cell.hoc.tmpl", g.template)
		if err != nil {
			return err
		}
		x.files = append(x.files, target.File{Name: g.template.Name + ".hoc", Data: text})
	}
	return nil
}

// ohmCentimetres is the number of them in an ohm metre.
const ohmCentimetres = 100

func (x *export) describeCell(g *group) *cellTemplate {
	cell := g.Unit.Cell
	specific, _ := onSegment(cell, cell.Capacitances)
	perArea := nmodl.UnitOf(nmodl.Capacitance.Over(nmodl.Area))
	t := &cellTemplate{
		Origin: x.origin(g.Unit.Component), Potential: nmodl.UnitOf(nmodl.Voltage).FromSI(g.startingFrom),
		Cable: []setting{{"cm", perArea.FromSI(specific), perArea.String()}}, Inserts: g.insertions(),
	}
	if resistivity, ok := onSegment(cell, cell.Resistivities); ok && resistivity > 0 {
		t.Cable = append(t.Cable, setting{"Ra", resistivity * ohmCentimetres, "ohm-cm"})
	}
	for _, p := range g.parts {
		for _, v := range []*system.Var{p.inner, p.outer} {
			if value, ok := g.initialValue(v); ok {
				t.Ions = append(t.Ions, setting{p.concentrationName(v, x), unitOf(v).FromSI(value), unitOf(v).String()})
			}
		}
	}
	return t
}

func (g *group) insertions() []insertion {
	var list []insertion
	for _, p := range g.parts {
		if p.active {
			list = append(list, insertion{p.mechanism.name, nameOf(p.root.Component), p.settings()})
		}
	}
	return list
}

// initialValue returns what a state is given at the start, if that is fixed.
func (g *group) initialValue(v *system.Var) (value float64, fixed bool) {
	if v == nil || g.needs[v] == unneeded {
		return 0, false
	}
	for _, block := range v.Scope.OnStart {
		for _, a := range block.Assignments {
			if a.Var == v {
				value, fixed = g.constants.constant(a.Value)
			}
		}
	}
	return value, fixed
}

func (x *export) addGeometry(t *cellTemplate, cell *neuroml.Cell) {
	table := x.hoc.Inner()
	segment := cell.Segments[0]
	name := segment.Name
	if name == "" {
		name = "section_" + segment.ID
	}
	var lists []*neuroml.Group
	named := false
	for _, group := range cell.Groups {
		if !named && group.Unbranched && cell.Covers(neuroml.Region{Group: group.ID}, segment) {
			name, named = group.ID, true
		} else if group.ID != "all" {
			lists = append(lists, group)
		}
	}
	s := section{Name: table.Claim(name), Points: []neuroml.Point{*segment.Proximal, segment.Distal}, Sphere: segment.Length() == 0}
	if s.Sphere { // a cylinder as long as it is wide has the same area
		s.Points[0] = segment.Distal
		s.Points[1].Y += segment.Distal.Diameter
	}
	t.Sections = []section{s}
	t.Lists = []sectionList{{"all", []string{s.Name}}}
	for _, group := range lists {
		list := sectionList{Name: table.Claim(group.ID)}
		if cell.Covers(neuroml.Region{Group: group.ID}, segment) {
			list.Sections = []string{s.Name}
		}
		t.Lists = append(t.Lists, list)
	}
}
